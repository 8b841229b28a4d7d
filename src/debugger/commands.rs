//! The command language of the `:` prompt and of lessons: one table, and what each command does.

use std::path::PathBuf;

use super::{Bookmark, Breakpoint, Debugger, Motion, Outcomes, Question, Table, Why};
use crate::error::Error;
use crate::machine::parse_numbers;
use crate::snapshot::Snapshot;
use crate::source::text::suggestion;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verb {
    Goto,
    Break,
    Watch,
    Delete,
    Print,
    Mark,
    Jump,
    Predict,
    Reload,
    Export,
    Help,
    Quit,
    Input,
    Why,
    Table,
    Until,
    Step,
    End,
    Inside,
    View,
    Zoom,
    Card,
    Ask,
    Note,
    Save,
    Set,
    Unset,
    Versus,
    Outcomes,
    Choose,
}

pub struct Command {
    pub verb: Verb,
    pub name: &'static str,
    pub arguments: Words,
    pub purpose: Words,
}

type Words = &'static str;

const fn command(verb: Verb, name: Words, arguments: Words, purpose: Words) -> Command {
    Command { verb, name, arguments, purpose }
}

/// An abbreviation means the first command that starts with it, so a new one goes at the end.
#[rustfmt::skip]
pub const COMMANDS: &[Command] = &[
    command(Verb::Goto, "goto", "N", "go to step N"),
    command(Verb::Break, "break", "SPEC",
        "break on a kind, rule, line or \"statement\", perhaps `if CONDITION`"),
    command(Verb::Watch, "watch", "LHS [if CONDITION]", "stop when a variable or field is written"),
    command(Verb::Delete, "delete", "[N]", "delete breakpoint or watchpoint N, or all of them"),
    command(Verb::Print, "print", "EXPR", "evaluate an expression in the state on show"),
    command(Verb::Mark, "mark", "NAME", "bookmark this step"),
    command(Verb::Jump, "jump", "NAME", "go to a bookmark"),
    command(Verb::Predict, "predict", "", "start or stop the quiz"),
    command(Verb::Reload, "reload", "", "read the file again"),
    command(Verb::Export, "export", "FILE [FROM [TO]]",
        "write steps to .md, .tex, .html, .jsonl or .txt, or the screen to .svg"),
    command(Verb::Help, "help", "", "show the keys and signs"),
    command(Verb::Quit, "quit", "", "quit"),
    command(Verb::Input, "input", "VALUES", "give the program input"),
    command(Verb::Why, "why", "LHS", "show where a value came from"),
    command(Verb::Table, "table", "EXPR, … [at SPEC]", "show a trace table"),
    command(Verb::Until, "until", "SPEC", "run to where that breakpoint would stop"),
    command(Verb::Step, "step", "[N]", "take N steps, past any breakpoints"),
    command(Verb::End, "end", "", "go to the end"),
    command(Verb::Inside, "inside", "[N]", "go N moves into the next step"),
    command(Verb::View, "view", "PANE NAME", "choose a pane's view"),
    command(Verb::Zoom, "zoom", "PANE", "give one pane the whole screen"),
    command(Verb::Card, "card", "", "show the next rule's card"),
    command(Verb::Ask, "ask", "EXPR [after N]",
        "ask the class for a value; `ask rule` asks for the next rule"),
    command(Verb::Note, "note", "TEXT", "make this state and view a stop of a lesson"),
    command(Verb::Save, "save", "FILE.md",
        "write the program, stops, bookmarks and breakpoints as a lesson"),
    command(Verb::Set, "set", "LHS = EXPR", "write a cell of the state on show, as a step of its own"),
    command(Verb::Unset, "unset", "[all]", "take back the last edit or choice, or all of them"),
    command(Verb::Versus, "versus", "[OPTIONS | FILE | off]",
        "show a second run beside this one; with nothing, this run without its edits"),
    command(Verb::Outcomes, "outcomes", "", "list every way that the run can end from here"),
    command(Verb::Choose, "choose", "[N,…]", "decide the next choices of thread or side"),
];

/// What is left for the front end to do.
pub enum Reply {
    Done,
    Say(String),
    /// An expression, and its value.
    Print(String, crate::Value),
    /// A motion has begun, which is meant to end at this step if it is known.
    Moving(Option<u64>),
    Export(ExportRequest),
    Why(Why),
    Table(Table),
    Ask(Question),
    Inside(u64),
    Predict,
    Reload,
    Help,
    Quit,
    View {
        pane: String,
        name: String,
    },
    Zoom(String),
    Card,
    Note(String),
    Save(PathBuf),
    /// The tape has changed, and a motion to this step has begun.
    Decided(u64),
    Versus(String),
    /// Go to where the two runs first differ.
    Difference,
    Outcomes(Box<Outcomes>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct ExportRequest {
    pub file: PathBuf,
    pub from: u64,
    pub to: Option<u64>,
}

impl Verb {
    /// People open other people's lessons, so none may touch a file or leave the lesson.
    pub fn suits_a_lesson(self) -> bool {
        use Verb::{Export, Help, Note, Predict, Quit, Reload, Save};
        !matches!(self, Predict | Reload | Export | Help | Quit | Note | Save)
    }

    /// Whether only an author of lessons needs the command, as everyone else has a key for it.
    pub fn is_for_lessons(self) -> bool {
        use Verb::{Ask, Card, End, Inside, Note, Save, Step, View, Zoom};
        matches!(self, Verb::Choose | Step | End | Inside | View | Zoom | Card | Ask | Note | Save)
    }

    /// Whether the command reads the state on show, and so must wait for a motion to end.
    pub fn reads_the_state(self) -> bool {
        use Verb::{Ask, Inside, Mark, Note, Print, Watch, Why};
        matches!(
            self,
            Print
                | Watch
                | Mark
                | Why
                | Ask
                | Inside
                | Note
                | Verb::Set
                | Verb::Choose
                | Verb::Outcomes
        )
    }
}

/// The command that a line starts with, and its argument. A bare number is a `goto`.
pub fn parse(line: &str) -> Result<(&'static Command, &str), Error> {
    let line = line.trim().trim_start_matches(':');
    let (word, argument) = match line.split_once(char::is_whitespace) {
        _ if line.starts_with(|c: char| c.is_ascii_digit()) => ("goto", line),
        Some((word, argument)) => (word, argument.trim()),
        None => (line, ""),
    };
    let command @ Command { name, arguments, purpose, .. } = named(word)?;
    if argument.is_empty() != arguments.is_empty() && !arguments.starts_with('[') {
        return Err(Error::usage(format!(
            "write `{}` to {purpose}",
            format!(":{name} {arguments}").trim_end()
        )));
    }
    Ok((command, argument))
}

pub fn named(word: &str) -> Result<&'static Command, Error> {
    COMMANDS.iter().find(|command| command.name.starts_with(word)).ok_or_else(|| {
        let names = COMMANDS.iter().map(|command| command.name);
        let help = match suggestion(word, names.clone()) {
            close if close.is_empty() => format!("; try {}", Vec::from_iter(names).join(", ")),
            close => close,
        };
        Error::usage(format!("unknown command `{word}`{help}"))
    })
}

impl Debugger {
    /// Runs a command line. Line numbers are those of listing `view`, and names those of `shown`:
    /// the current state, or a frame or closure that has been opened.
    pub fn execute(&mut self, line: &str, view: usize, shown: &Snapshot) -> Result<Reply, Error> {
        let (&Command { verb, .. }, argument) = parse(line)?;
        let count = || if argument.is_empty() { Ok(1) } else { step_number(argument) };
        Ok(match verb {
            Verb::Goto => self.head_for(step_number(argument)?),
            Verb::Step => self.head_for(self.step().saturating_add(count()?)),
            Verb::Jump => self.head_for(self.bookmark(argument)?),
            Verb::End => self.head_for(u64::MAX),
            Verb::Until => self.head_until(argument, view, shown, false)?,
            Verb::Break => {
                let point = Breakpoint::parse(argument, view, shown)?;
                Reply::Say(format!("set {}", self.breakpoints.insert(point)))
            }
            Verb::Watch => {
                let mut point = Breakpoint::watch(argument, shown)?;
                point.since = shown.step_number();
                Reply::Say(format!("set {}", self.breakpoints.insert(point)))
            }
            Verb::Delete => Reply::Say(self.delete(argument)?),
            Verb::Print => {
                Reply::Print(argument.to_owned(), shown.value_of(&*self.program.query(argument)?)?)
            }
            Verb::Mark => {
                let step = self.step();
                let mark = Bookmark { step, site: self.machine().site() };
                self.bookmarks.insert(argument.to_owned(), mark);
                Reply::Say(format!("step {step} is bookmarked; `:jump {argument}` comes back"))
            }
            Verb::Input => {
                self.machine()
                    .input()
                    .ok_or_else(|| Error::usage("this machine takes no input"))?;
                crate::machine::parse_input(argument)?;
                self.history.supply(argument);
                Reply::Done
            }
            Verb::Export => Reply::Export(export(argument)?),
            Verb::Why => Reply::Why(Why::of(argument, shown, self.moment())?),
            Verb::Table => Reply::Table(Table::parse(argument, view, self.runner_before(0))?),
            Verb::Ask => Reply::Ask(Question::asked(argument, &self.moment().now)?),
            Verb::Inside => Reply::Inside(count()?),
            Verb::Predict => Reply::Predict,
            Verb::Reload => Reply::Reload,
            Verb::Help => Reply::Help,
            Verb::Quit => Reply::Quit,
            Verb::View => {
                let (pane, name) = argument.split_once(' ').unwrap_or((argument, ""));
                Reply::View { pane: pane.to_owned(), name: name.trim().to_lowercase() }
            }
            Verb::Zoom => Reply::Zoom(argument.to_owned()),
            Verb::Card => Reply::Card,
            Verb::Set => self.set(argument).map(|step| self.redo(step))?,
            Verb::Unset if !["", "all"].contains(&argument) => {
                return Err(Error::usage("write `:unset`, or `:unset all`"));
            }
            Verb::Unset => self.unset(argument == "all").map(|step| self.redo(step))?,
            Verb::Choose => self.choose(parse_numbers(argument)?).map(|step| self.redo(step))?,
            Verb::Versus => Reply::Versus(argument.to_owned()),
            Verb::Outcomes => Reply::Outcomes(Box::new(Outcomes::new(
                &self.moment().now,
                self.settings.max_steps,
            )?)),
            Verb::Note => Reply::Note(argument.to_owned()),
            Verb::Save => Reply::Save(argument.trim_matches('"').into()),
        })
    }

    /// Reads `SPEC`, or `"TEXT" N` for the Nth visit.
    pub fn head_until(
        &mut self,
        argument: &str,
        view: usize,
        shown: &Snapshot,
        is_in_lesson: bool,
    ) -> Result<Reply, Error> {
        if argument == "difference"
            && self.program.definition().places().all(|place| place != argument)
        {
            return Ok(Reply::Difference);
        }
        let counted = argument
            .rsplit_once(' ')
            .filter(|(text, _)| text.starts_with('"') && text.trim_end().ends_with('"'));
        let counted =
            counted.and_then(|(text, visits)| Some((text, step_number(visits).ok()?.max(1))));
        let (spec, visits) = counted.unwrap_or((argument, 1));
        let point = Breakpoint::parse(spec, view, shown)?;
        self.start_until(
            if is_in_lesson { point.with_groups(&self.program) } else { point },
            visits,
        );
        Ok(Reply::Moving(None))
    }

    pub fn redo(&mut self, step: u64) -> Reply {
        self.head_for(step);
        Reply::Decided(step)
    }

    fn head_for(&mut self, step: u64) -> Reply {
        self.start(Motion::Goto(step), 1);
        Reply::Moving(Some(step))
    }

    fn bookmark(&self, name: &str) -> Result<u64, Error> {
        self.bookmarks.get(name).map(|mark| mark.step).ok_or_else(|| {
            let names = Vec::from_iter(self.bookmarks.keys().map(String::as_str)).join(", ");
            let known = if names.is_empty() { "none yet (see :mark)" } else { &names };
            Error::usage(format!("no bookmark `{name}`; there are: {known}"))
        })
    }

    fn delete(&mut self, which: &str) -> Result<String, Error> {
        match self.breakpoints.delete(|point| which.is_empty() || which.parse() == Ok(point.number))
        {
            _ if which.is_empty() => Ok("deleted every breakpoint and watchpoint".to_owned()),
            true => Ok(format!("deleted number {which}")),
            false => {
                Err(Error::usage(format!("no breakpoint has the number {which}; `b` lists them")))
            }
        }
    }

    /// The whole lines that `line` could be completed to.
    pub fn complete(&self, line: &str) -> Vec<String> {
        let is_break = |c: char| c.is_whitespace() || "([,".contains(c);
        let (head, word) = line.split_at(line.trim_end_matches(|c| !is_break(c)).len());
        let definition = self.program.definition();
        use Verb::{Ask, Break, Jump, Mark, Print, Table, Until, Watch, Why};
        let command = head.split_whitespace().next().and_then(|word| named(word).ok());
        let is_first = head.split_whitespace().count() == 1;
        let mut words: Vec<String> = match command.map(|command| command.verb) {
            None if head.is_empty() => COMMANDS.iter().map(|it| format!("{} ", it.name)).collect(),
            Some(Jump | Mark) => self.bookmarks.keys().cloned().collect(),
            Some(verb) if head.ends_with(" at ") || matches!(verb, Break | Until) && is_first => {
                definition.places().map(str::to_owned).collect()
            }
            Some(Verb::Set | Break | Until | Watch | Print | Why | Table | Ask) => {
                self.moment().now.as_written().environment().map(|it| it.spelling).collect()
            }
            _ => Vec::new(),
        };
        words.retain(|candidate| candidate.starts_with(word));
        words.sort();
        words.dedup();
        words.iter().map(|word| format!("{head}{word}")).collect()
    }
}

pub fn step_number(text: &str) -> Result<u64, Error> {
    let digits = text.replace([',', '_'], "");
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(Error::usage(format!("`{text}` is not a step number")));
    }
    Ok(digits.parse().unwrap_or(u64::MAX))
}

/// The range is read from the end, as the file's name may have spaces in it.
fn export(argument: &str) -> Result<ExportRequest, Error> {
    let mut file = argument;
    let mut numbers = Vec::new();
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
    Ok(ExportRequest { file: file.trim_matches('"').into(), from, to })
}
