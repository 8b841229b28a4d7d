//! What a language must offer so that it can be run, debugged and traced.
//!
//! A [`Notation`] reads text into [`Code`], which starts a [`Machine`]. The machine steps, and
//! through [`Inspect`] it tells what is in it.

mod heap;
mod inspect;
mod lexical;
mod memo;
mod options;
mod quota;

use std::rc::Rc;

pub use heap::*;
pub use inspect::*;
pub use lexical::*;
pub use memo::Memo;
pub(crate) use options::parse_space;
pub use options::{Options, StoreKind};
pub use quota::Quota;

use crate::error::Error;
use crate::memory::meter;
use crate::source::{Site, Spans, Writer};

/// The two rules that every machine calls by the same name.
pub const COLLECT: &str = "collect";
pub const ERROR: &str = "error";

/// One way to write programs.
pub struct Notation {
    /// The value of `--lang`.
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    /// For a text that no notation can read: does it seem meant for this one?
    /// `None` if only the extension or `--lang` may pick this notation.
    pub looks_like: Option<fn(&str) -> bool>,
    pub read: fn(&str) -> Result<Rc<dyn Code>, Error>,
}

/// A machine's fixed facts.
pub struct Manual {
    pub title: &'static str,
    /// What C can be, for breakpoints.
    pub kinds: &'static [&'static str],
    pub rules: &'static [RuleCard],
    /// The name of the empty continuation.
    pub halt: &'static str,
    /// Every answer is JSON. Otherwise only the integers are.
    pub answers_in_json: bool,
}

/// A rule in formal notation.
pub struct RuleCard {
    pub name: &'static str,
    pub formal: &'static [&'static str],
}

/// Declares a machine's `Rule` enum together with each rule's name and formal notation.
macro_rules! rules {
    ($($rule:ident $name:literal $formal:expr,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Rule { $($rule),* }

        const RULES: &[$crate::machine::RuleCard] =
            &[$($crate::machine::RuleCard { name: $name, formal: &$formal }),*];

        impl Rule {
            pub fn name(self) -> &'static str {
                RULES[self as usize].name
            }
        }
    };
}
pub(crate) use rules;

/// A program that has been read.
pub trait Code {
    fn manual(&self) -> &'static Manual;
    /// Where each site is in the source.
    fn spans(&self) -> &Spans;
    /// The sites that can be C, with their kinds.
    fn steps(&self) -> Vec<(Site, &'static str)>;
    /// The Control pane's views: a title, and the notation to print or `None` for the source.
    fn views(&self) -> &'static [(&'static str, Option<&'static str>)];
    /// The program in one of the notations of `cesk fmt`, if it has that form.
    fn print(&self, notation: &str) -> Option<(String, Spans)>;
    /// Step 0, unless the program fails a check or an option makes no sense for it.
    fn start(self: Rc<Self>, options: &Options) -> Result<Box<dyn Machine>, Error>;
}

/// Why the rule for C did not fire.
pub enum Stop {
    /// Its `need` fresh cells do not fit.
    Collect {
        need: usize,
    },
    Fail(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Fail(error)
    }
}

pub enum Status<'a> {
    Running,
    Answered,
    Failed(&'a Error),
}

impl<'a> Status<'a> {
    pub fn of<T>(outcome: &'a Option<Result<T, Error>>) -> Self {
        match outcome {
            None => Self::Running,
            Some(Ok(_)) => Self::Answered,
            Some(Err(error)) => Self::Failed(error),
        }
    }
}

/// The largest sizes met in a run.
#[derive(Default)]
pub struct Peaks {
    pub frames: usize,
    pub cells: usize,
}

/// A working state, which steps in place.
pub trait Machine: Inspect {
    /// A copy that shares all but a bounded part of its memory with this one.
    fn fork(&self) -> Box<dyn Machine>;
    /// Takes a step, or returns `false` if the run has ended.
    fn step(&mut self) -> bool;
    fn status(&self) -> Status<'_>;
    /// Writes the answer of a state that is [`Status::Answered`].
    fn answer(&self, out: &mut Writer);
    /// The rule that led here.
    fn rule(&self) -> Option<&'static str>;
    /// Where C is.
    fn site(&self) -> Site;
    /// Which of [`Manual::kinds`] C is.
    fn kind(&self) -> &'static str;
    /// The number of frames in K.
    fn depth(&self) -> usize;
    /// Roughly the bytes that this state would hold if it shared nothing, or fewer.
    fn footprint(&self) -> usize;

    /// Takes up to `steps` steps and returns how many. Pauses early after heavy work.
    fn run(&mut self, steps: u64) -> u64 {
        run(self, steps, |_| {})
    }

    /// [`Machine::run`], noting the peaks.
    fn run_measured(&mut self, steps: u64, peaks: &mut Peaks) -> u64 {
        run(self, steps, |machine| {
            peaks.frames = peaks.frames.max(machine.depth());
            peaks.cells = peaks.cells.max(machine.store().map_or(0, StoreView::used));
        })
    }
}

#[inline(always)]
fn run<M: Machine + ?Sized>(machine: &mut M, steps: u64, mut after_step: impl FnMut(&M)) -> u64 {
    let mut left = steps;
    while left > 0 && machine.step() {
        left -= 1;
        after_step(machine);
        if meter::is_tired() {
            break;
        }
    }
    steps - left
}

/// A machine and the number of steps that led to it.
pub struct State {
    pub step: u64,
    pub machine: Box<dyn Machine>,
}

impl State {
    pub fn has_ended(&self) -> bool {
        !matches!(self.machine.status(), Status::Running)
    }

    /// Takes a step, or returns `false` if the run has ended.
    pub fn advance(&mut self) -> bool {
        let stepped = self.machine.step();
        self.step += u64::from(stepped);
        stepped
    }
}

impl Clone for State {
    fn clone(&self) -> Self {
        Self { step: self.step, machine: self.machine.fork() }
    }
}
