//! What a language must offer so that it can be run, debugged and traced.
//!
//! A [`Notation`] reads text into [`Code`], which starts a state with [`Rules`]. The driver makes
//! that a [`Machine`], and [`Describe`] and [`Explain`] say what is in it.

mod derivation;
mod describe;
mod driver;
mod io;
mod lexical;
mod narration;
mod options;
mod query;
mod quota;
mod tape;
mod trap;
mod value;
mod writes;

use std::rc::Rc;

pub use derivation::*;
pub use describe::*;
pub use driver::*;
pub use io::*;
pub use lexical::*;
pub use narration::*;
pub use options::*;
pub use query::*;
pub use quota::Quota;
pub use tape::*;
pub use trap::*;
pub use value::*;
pub use writes::*;

use crate::error::Error;
use crate::source::{Site, Span, Spans};

/// The two rules that every machine calls by the same name.
pub const COLLECT: &str = "collect";
pub const ERROR: &str = "error";

/// One way to write programs.
pub struct Notation {
    /// The value of `--lang`.
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    /// A file may hold only definitions, and `--eval` adds a form to them.
    pub takes_last_form: bool,
    pub read: fn(&str) -> Result<Rc<dyn Code>, Error>,
}

/// A machine's fixed facts, in the words of one program's dialect.
#[derive(Clone, Default)]
pub struct Definition {
    pub title: &'static str,
    /// The `--lang` that reads the program as it was read.
    pub notation: &'static str,
    /// What C can be, for breakpoints.
    pub kinds: Vec<&'static str>,
    /// Those kinds whose step only opens a group of statements.
    pub groups: &'static [&'static str],
    pub rules: Vec<RuleCard>,
    /// The name of the empty continuation.
    pub halt: &'static str,
    /// The form of `cesk fmt` that the file is written in already.
    pub own_form: Option<&'static str>,
    /// A value may be written as a bare word.
    pub has_symbols: bool,
    /// Each procedure's name, and the site at which its body starts.
    pub procedures: Vec<(String, Site)>,
    /// The options that the program runs under, where they are not the default.
    pub variant: Vec<String>,
    /// The language's own expressions can compare, with `==` and `<`.
    pub compares: bool,
    /// The Control pane's first view.
    pub first_view: usize,
    /// The program has threads; and it has threads or a choice.
    pub has_threads: bool,
    pub chooses: bool,
    /// A run can be shown as a derivation.
    pub derives: bool,
    /// The program has something that can write output.
    pub prints: bool,
}

impl Definition {
    /// The words that a breakpoint can name.
    pub fn places(&self) -> impl Iterator<Item = &str> + Clone {
        let words = self.kinds.iter().copied().chain(self.rules.iter().map(|rule| rule.name));
        words.chain(self.procedures.iter().map(|procedure| &*procedure.0))
    }

    /// A machine that never collects has no store.
    pub fn has_store(&self) -> bool {
        self.kinds.contains(&COLLECT)
    }
}

/// A rule in formal notation.
#[derive(Clone)]
pub struct RuleCard {
    pub name: &'static str,
    /// The rule's [`RuleSet::number`].
    pub number: usize,
    /// The kind that C has whenever the rule fires, if that is always the same.
    pub kind: Option<&'static str>,
    /// The rule's name is also a kind, and a breakpoint on that kind stops where the rule fires.
    pub is_kind: bool,
    pub formal: Vec<String>,
}

impl RuleCard {
    /// `formal` is the card's lines. An empty `kind` is none.
    pub fn new(rule: impl RuleSet, kind: &'static str, formal: &str) -> Self {
        Self {
            name: rule.name(),
            number: rule.number(),
            kind: Some(kind).filter(|kind| !kind.is_empty()),
            is_kind: rule.name() == COLLECT,
            formal: formal.lines().map(str::to_owned).collect(),
        }
    }
}

/// Declares a machine's `Rule` enum together with each rule's name.
macro_rules! rules {
    ($($rule:ident $name:literal,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        // As wide as a word, a rule comes back from a step in a register.
        #[repr(usize)]
        pub enum Rule { $($rule,)* Edit }

        impl $crate::machine::RuleSet for Rule {
            const ERROR: Self = Self::Error;
            const EDIT: Self = Self::Edit;

            fn number(self) -> usize {
                self as usize
            }

            fn name(self) -> &'static str {
                [$($name,)* $crate::machine::EDIT][self as usize]
            }
        }
    };
}
pub(crate) use rules;

/// A program that has been read.
pub trait Code {
    fn definition(&self) -> Definition;
    /// Where each site is in the source.
    fn spans(&self) -> &Spans;
    /// The sites that can be C, with their kinds.
    fn steps(&self) -> Vec<(Site, &'static str)>;
    /// The Control pane's views: a title, and the notation to print or `None` for the source.
    fn views(&self) -> &'static [(&'static str, Option<&'static str>)];
    /// The program in one of the notations of `cesk fmt`, or why it has no such form.
    fn print(&self, notation: &str) -> Result<(String, Spans), Error>;
    /// Where the comments are in the source.
    fn comments(&self) -> &[Span];
    /// Step 0, unless the program fails a check or an option makes no sense for it.
    fn start(self: Rc<Self>, options: &Options) -> Result<Box<dyn Machine>, Error>;
    /// Reads an expression that is typed in the debugger.
    fn query(self: Rc<Self>, text: &str) -> Result<Box<dyn Query>, Error>;

    /// The sites at which C can be of this kind.
    fn sites_of(&self, kind: &str) -> Vec<Site> {
        self.steps().into_iter().filter(|step| step.1 == kind).map(|step| step.0).collect()
    }

    /// The sites of the procedures that came with the language. [`Code::steps`] leaves them out.
    fn library_sites(&self) -> Vec<Site> {
        Vec::new()
    }

    /// The sites that assign, each with the name that it spells.
    fn assignments(&self) -> Vec<(Site, String)> {
        Vec::new()
    }

    /// The program as these options have it read, if that differs. Its text stays the same.
    fn under(&self, _options: &Options) -> Result<Option<Rc<dyn Code>>, Error> {
        Ok(None)
    }

    /// What is legal, but probably a slip.
    fn warnings(&self, _options: &Options) -> Vec<Error> {
        Vec::new()
    }
}

/// The refusal of [`Code::print`] for a notation that belongs to another language.
pub fn no_such_form(title: &str, notation: &str) -> Error {
    let cure = "json and while are for While, anf for Scheme";
    Error::usage(format!("a {title} program has no {notation} form: {cure}"))
}

pub enum Status<'a> {
    Running,
    /// C reads input that has not been given yet.
    Waiting,
    Answered,
    Failed(&'a Error),
}

/// The largest sizes met in a run.
#[derive(Default)]
pub struct Peaks {
    pub frames: usize,
    pub cells: usize,
}

/// A working state, which steps in place. `driver.rs` has the one implementation.
pub trait Machine: Registers {
    /// A copy that shares all but a bounded part of its memory with this one.
    fn fork(&self) -> Box<dyn Machine>;
    fn status(&self) -> Status<'_>;
    /// The rule that led here.
    fn rule(&self) -> Option<&'static str>;
    /// Takes up to `steps` steps and returns how many. Pauses early after heavy work.
    fn run(&mut self, steps: u64) -> u64;
    /// [`Machine::run`], noting the peaks.
    fn run_measured(&mut self, steps: u64, peaks: &mut Peaks) -> u64;
    /// [`Machine::run`], up to the first state that springs the trap.
    fn run_until(&mut self, steps: u64, trap: &Trap) -> u64;

    /// [`Machine::run`], noting what is written and printed.
    fn run_recorded(&mut self, steps: u64, writes: &mut Writes) -> u64;
    fn tape(&self) -> &Tape;
    /// Leaves the run's tape, so that the default holds from here on.
    fn detach(&mut self);

    // Only a snapshot calls the rest.

    fn describe(&self) -> &dyn Describe;
    /// What the next step does, or `None` at the end.
    fn next_step(&self) -> Option<Narration>;
    /// The moves within the next step, of which the last is the rule's own.
    fn moves(&self) -> Vec<Move>;
}

/// A machine and the number of steps that led to it.
pub struct State {
    pub step: u64,
    pub machine: Box<dyn Machine>,
}

impl State {
    pub fn has_ended(&self) -> bool {
        matches!(self.machine.status(), Status::Answered | Status::Failed(_))
    }

    pub fn is_waiting(&self) -> bool {
        matches!(self.machine.status(), Status::Waiting)
    }

    /// Takes a step, or returns `false` if none can be taken.
    pub fn advance(&mut self) -> bool {
        let steps = self.machine.run(1);
        self.step += steps;
        steps == 1
    }
}

impl Clone for State {
    fn clone(&self) -> Self {
        Self { step: self.step, machine: self.machine.fork() }
    }
}
