//! What `cesk` writes for others to read: traces, tables, handouts and pictures of the screen.

pub mod derivation;
pub mod drawing;
pub mod handout;
mod html;
mod jsonl;
mod latex;
mod markdown;
mod page;
mod prose;
pub mod svg;
pub mod table;
mod text;

use std::io::{self, Write};
use std::path::Path;

use self::page::TracePage;
use crate::error::Error;
use crate::machine::State;
use crate::snapshot::{Moment, Program, Runner};

/// Without `--to`, a document stops this many steps after its first.
const DOCUMENT_STEPS: u64 = 1000;
/// The columns that an answer may take in a format for people.
const ANSWER_ROOM: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "terminal", derive(clap::ValueEnum))]
pub enum Format {
    Text,
    Jsonl,
    Markdown,
    Latex,
    Html,
}

impl Format {
    pub fn of_file(file: &Path) -> Option<Self> {
        Some(match file.extension()?.to_str()?.to_lowercase().as_str() {
            "txt" | "text" => Self::Text,
            "jsonl" => Self::Jsonl,
            "md" | "markdown" => Self::Markdown,
            "tex" | "latex" => Self::Latex,
            "html" | "htm" => Self::Html,
            _ => return None,
        })
    }

    pub fn is_document(self) -> bool {
        !matches!(self, Self::Text | Self::Jsonl)
    }

    fn printer(self) -> &'static dyn Printer {
        match self {
            Self::Text => &text::Text,
            Self::Jsonl => &jsonl::Jsonl,
            Self::Markdown => &markdown::Markdown,
            Self::Latex => &latex::Latex,
            Self::Html => &html::Html,
        }
    }
}

/// The answer or the error, which comes with the last state of a run.
type FinalOutcome<'a> = Option<&'a Result<String, Error>>;

trait Printer {
    fn begin(&self, _out: &mut dyn Write, _program: &Program) -> io::Result<()> {
        Ok(())
    }

    fn state(&self, out: &mut dyn Write, moment: &Moment, outcome: FinalOutcome) -> io::Result<()>;

    /// `closing` is the answer, the error, or why the trace stops short.
    fn end(&self, _out: &mut dyn Write, _closing: &str) -> io::Result<()> {
        Ok(())
    }
}

/// A range of steps being written, a state at a time.
pub struct Trace {
    program: Program,
    printer: &'static dyn Printer,
    runner: Runner,
    before: Option<State>,
    from: u64,
    to: u64,
    /// Nobody asked for `to`, so the document must say that it stops there.
    is_capped: bool,
    begun: bool,
}

/// How a trace ended.
pub struct Ending {
    /// The program's error, or the limit that it reached.
    pub error: Option<Error>,
    /// What the user should hear if the range was not what they may expect.
    pub note: Option<String>,
}

impl Trace {
    /// `runner` is at a step before `from`, or at step 0.
    pub fn new(runner: Runner, format: Format, from: u64, to: Option<u64>, cap: bool) -> Self {
        let is_capped = cap && to.is_none();
        let to = to.unwrap_or(if cap { from.saturating_add(DOCUMENT_STEPS) } else { u64::MAX });
        let program = runner.program().clone();
        let printer = format.printer();
        Self { program, printer, runner, before: None, from, to, is_capped, begun: false }
    }

    pub fn state(&self) -> &State {
        self.runner.state()
    }

    pub fn step(&self) -> u64 {
        self.runner.state().step
    }

    /// Writes one state, or runs one batch towards the first. Returns the ending when done.
    pub fn advance(&mut self, out: &mut dyn Write) -> io::Result<Option<Ending>> {
        if !std::mem::replace(&mut self.begun, true) {
            self.printer.begin(out, &self.program)?;
        }
        let step = self.step();
        let outcome = self.runner.outcome();
        let moment = Moment::new(&self.program, self.before.take(), self.runner.state().clone());
        if step >= self.from {
            self.printer.state(out, &moment, outcome.as_ref())?;
        }
        if outcome.is_none() && step < self.to {
            let ahead = self.from.saturating_sub(step + 1);
            self.before = (ahead == 0).then(|| self.runner.state().clone());
            self.runner.run(ahead.max(1));
            return Ok(None);
        }
        let note = match outcome {
            Some(_) if step < self.from => {
                Some(format!("The run stops at step {step}, before step {}.", self.from))
            }
            None if self.is_capped => Some(format!(
                "The trace stopped after 1,000 steps, at step {step}; the program goes on. \
                 Give a last step (--to) for more."
            )),
            _ => None,
        };
        let closing = match &outcome {
            Some(Ok(answer)) => {
                format!("Answer: {}", crate::source::text::fit(answer, ANSWER_ROOM))
            }
            Some(Err(error)) => format!("Error: {}", error.headline()),
            None => note.clone().unwrap_or(format!("The program goes on after step {step}.")),
        };
        self.printer.end(out, &closing)?;
        Ok(Some(Ending { error: outcome.and_then(Result::err), note }))
    }
}
