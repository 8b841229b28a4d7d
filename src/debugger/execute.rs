//! What each command does.

use super::commands::{COMMANDS, Command, ExportRequest, Reply, Verb, named, parse};
use super::{Bookmark, Breakpoint, Debugger, Motion, Outcomes, Question, Table, Why};
use crate::error::Error;
use crate::machine::parse_numbers;
use crate::snapshot::Snapshot;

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
