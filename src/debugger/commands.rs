//! The `:` commands: one table for help and completion, and what each one does.

use std::path::PathBuf;

use super::{Bookmark, Breakpoint, Debugger};
use crate::error::Error;
use crate::source::text::suggestion;

/// Each command's name, arguments and purpose.
pub const COMMANDS: &[(&str, &str, &str)] = &[
    ("goto", "N", "go to step N"),
    ("break", "SPEC", "break on a kind, rule or line, perhaps `if EXPR == EXPR`"),
    ("watch", "LHS", "stop when a variable or field is written"),
    ("delete", "[N]", "delete breakpoint or watchpoint N, or all of them"),
    ("print", "EXPR", "evaluate an expression in this state"),
    ("mark", "NAME", "bookmark this step"),
    ("jump", "NAME", "go to a bookmark"),
    ("predict", "", "start or stop the quiz"),
    ("reload", "", "read the file again"),
    ("export", "FILE [FROM [TO]]", "write steps to a .md, .tex, .html, .jsonl or .txt file"),
    ("help", "", "show the keys and commands"),
    ("quit", "", "quit"),
    ("input", "VALUES", "give the program input"),
];

/// What is left for the front end to do.
#[derive(Debug, PartialEq)]
pub enum Reply {
    Nothing,
    Goto(u64),
    Say(String),
    Predict,
    Reload,
    Export(ExportRequest),
    Help,
    Quit,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ExportRequest {
    pub file: PathBuf,
    pub from: u64,
    pub to: Option<u64>,
}

impl Debugger {
    /// Runs a command line. Line numbers are those of listing `view`.
    pub fn execute(&mut self, line: &str, view: usize) -> Result<Reply, Error> {
        let line = line.trim().trim_start_matches(':');
        let (word, argument) = line.split_once(' ').map_or((line, ""), |(w, a)| (w, a.trim()));
        if line.is_empty() {
            return Ok(Reply::Nothing);
        }
        if word.starts_with(|c: char| c.is_ascii_digit()) {
            return self.execute(&format!("goto {line}"), view);
        }
        let (name, wanted, purpose) = command(word)?;
        if argument.is_empty() != wanted.is_empty() && !wanted.starts_with('[') {
            let usage = format!(":{name} {wanted}");
            return Err(Error::usage(format!("write `{}` to {purpose}", usage.trim_end())));
        }
        let (program, machine) = (&self.program, self.moment.now.machine());
        let said = match name {
            "goto" => return Ok(Reply::Goto(step_number(argument)?)),
            "jump" => return Ok(Reply::Goto(self.bookmark(argument)?)),
            "break" => {
                format!(
                    "set {}",
                    self.breakpoints.insert(Breakpoint::parse(argument, program, view, machine)?)
                )
            }
            "watch" => format!(
                "set {}",
                self.breakpoints.insert(Breakpoint::watch(argument, program, machine)?)
            ),
            "input" => {
                crate::machine::parse_input(argument)?;
                self.history.supply(argument);
                return Ok(Reply::Nothing);
            }
            "delete" => self.delete(argument)?,
            "print" => {
                format!("{argument} = {}", program.query(argument)?.value(machine)?.brief(400))
            }
            "mark" => {
                self.bookmarks.insert(
                    argument.to_owned(),
                    Bookmark { step: self.step(), site: machine.site() },
                );
                format!("step {} is bookmarked; `:jump {argument}` comes back", self.step())
            }
            "export" => return export(argument),
            "predict" => return Ok(Reply::Predict),
            "reload" => return Ok(Reply::Reload),
            "help" => return Ok(Reply::Help),
            _ => return Ok(Reply::Quit),
        };
        Ok(Reply::Say(said))
    }

    fn bookmark(&self, name: &str) -> Result<u64, Error> {
        self.bookmarks.get(name).map(|mark| mark.step).ok_or_else(|| {
            let names = Vec::from_iter(self.bookmarks.keys().map(String::as_str)).join(", ");
            let known = if names.is_empty() { "none yet (see :mark)" } else { &names };
            Error::usage(format!("no bookmark `{name}`; there are: {known}"))
        })
    }

    fn delete(&mut self, which: &str) -> Result<String, Error> {
        if which.is_empty() {
            self.breakpoints.list.clear();
            return Ok("deleted every breakpoint and watchpoint".to_owned());
        }
        if self.breakpoints.delete(|point| which.parse() == Ok(point.number)) {
            return Ok(format!("deleted number {which}"));
        }
        Err(Error::usage(format!("no breakpoint has the number {which}; `b` lists them")))
    }

    /// Checks or clears a kind's box in the breakpoint menu.
    pub fn toggle_kind(&mut self, kind: &str) {
        if !self.breakpoints.delete(|point| point.plain_kind() == Some(kind)) {
            _ = self.execute(&format!("break {kind}"), 0);
        }
    }

    /// Starts or stops watching the cell at an address, and says which.
    pub fn toggle_watch(&mut self, address: usize) -> Result<String, Error> {
        let machine = self.moment.now.machine();
        let cell = machine.store().and_then(|store| store.identify(address));
        if cell.is_some() && self.breakpoints.delete(|point| point.cell() == cell) {
            return Ok(format!("@{address} is no longer watched"));
        }
        Ok(format!(
            "set {}",
            self.breakpoints.insert(Breakpoint::watch_cell(address, None, &self.program, machine)?)
        ))
    }

    /// The whole lines that `line` could be completed to.
    pub fn complete(&self, line: &str) -> Vec<String> {
        let is_break = |c: char| c.is_whitespace() || "([".contains(c);
        let (head, word) = line.split_at(line.trim_end_matches(|c| !is_break(c)).len());
        let first = head.split_whitespace().next().and_then(|word| command(word).ok());
        let definition = self.program.definition();
        let mut words: Vec<String> = match first.map(|command| command.0) {
            None if head.is_empty() => {
                COMMANDS.iter().map(|command| format!("{} ", command.0)).collect()
            }
            Some("jump" | "mark") => self.bookmarks.keys().cloned().collect(),
            Some("break") if head.split_whitespace().count() == 1 => {
                let rules = definition.rules.iter().map(|rule| rule.name);
                definition.kinds.iter().copied().chain(rules).map(str::to_owned).collect()
            }
            Some("break" | "watch" | "print") => {
                let bindings = self.machine().bindings(0..self.machine().binding_count());
                bindings.into_iter().map(|binding| binding.spelling).collect()
            }
            _ => Vec::new(),
        };
        words.retain(|candidate| candidate.starts_with(word));
        words.sort();
        words.dedup();
        words.iter().map(|word| format!("{head}{word}")).collect()
    }
}

/// The first command that starts with `word`: `p` is `print`, as in gdb.
fn command(word: &str) -> Result<(&'static str, &'static str, &'static str), Error> {
    COMMANDS.iter().find(|command| command.0.starts_with(word)).copied().ok_or_else(|| {
        let names = COMMANDS.iter().map(|command| command.0);
        let help = match suggestion(word, names.clone()) {
            close if close.is_empty() => format!("; try {}", Vec::from_iter(names).join(", ")),
            close => close,
        };
        Error::usage(format!("unknown command `{word}`{help}"))
    })
}

fn step_number(text: &str) -> Result<u64, Error> {
    let digits = text.replace([',', '_'], "");
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(Error::usage(format!("`{text}` is not a step number")));
    }
    Ok(digits.parse().unwrap_or(u64::MAX))
}

/// The range is read from the end, as the file's name may have spaces in it.
fn export(argument: &str) -> Result<Reply, Error> {
    let (mut file, mut numbers) = (argument, Vec::new());
    while let Some((rest, last)) = file.rsplit_once(' ').filter(|_| numbers.len() < 2)
        && let Ok(number) = step_number(last)
    {
        numbers.insert(0, number);
        file = rest.trim_end();
    }
    let (from, to) = (numbers.first().copied().unwrap_or(0), numbers.get(1).copied());
    if to.is_some_and(|to| to < from) {
        return Err(Error::usage("the range ends before it starts"));
    }
    let file = file.trim_matches('"');
    let home = file.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    Ok(Reply::Export(ExportRequest { file: home.unwrap_or_else(|| file.into()), from, to }))
}
