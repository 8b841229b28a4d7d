//! The machines as library users see them: one immutable state after another.

mod details;
mod parts;
mod program;
mod runner;
mod threads;
mod tracker;

use std::rc::Rc;

pub use parts::{Control, Frame};
pub use program::Program;
pub use runner::Runner;
pub use threads::Thread;
pub use tracker::{Tracker, is_alike};

use crate::error::Error;
use crate::machine::{COLLECT, Machine, Narration, State, ValueKind};
use crate::source::text::count;

/// The state of a machine after some steps. It never changes, and cloning it is O(1).
///
/// Its parts are described as they are read, so a million cells cost only those that you look at.
///
/// ```
/// use cesk::{Options, Program, Snapshot};
///
/// let program = Program::parse("a.while", "let x = 5; { let y = x + 1; x = y }; x")?;
/// let mut states = std::iter::successors(Some(program.start(&Options::default())?), Snapshot::step);
/// let state = states.nth(4).expect("the run is that long");
///
/// println!("C: {}", state.control().text());
/// for binding in state.environment() {
///     println!("E: {} → {:?}", binding.name(), binding.address());
/// }
/// for cell in state.store() {
///     println!("S: @{} holds {}", cell.address(), cell.value());
/// }
/// for frame in state.continuation() {
///     println!("K: {}, which saved {} bindings", frame.kind(), frame.environment().len());
/// }
///
/// assert_eq!(state.control().text(), "x = y");
/// assert_eq!(Vec::from_iter(state.store().map(|cell| cell.value().as_i64())), [Some(5), Some(6)]);
/// assert_eq!(Vec::from_iter(state.continuation().map(|frame| frame.environment().len())), [1, 0]);
/// # Ok::<(), cesk::Error>(())
/// ```
///
/// Snapshots share their memory without locks, so they stay on one thread: they are neither `Send`
/// nor `Sync`. To work on several threads, parse the program on each.
#[derive(Clone)]
pub struct Snapshot {
    program: Program,
    state: Rc<State>,
}

/// A state with the one before it, which tells what the last step did.
#[derive(Clone)]
pub struct Moment {
    pub before: Option<Snapshot>,
    pub now: Snapshot,
}

impl Moment {
    pub fn new(program: &Program, before: Option<State>, now: State) -> Self {
        let keep = |state| Snapshot::new(program.clone(), state);
        Self { before: before.map(keep), now: keep(now) }
    }

    pub fn last_step(&self) -> Option<Narration> {
        let before = self.before.as_ref()?;
        let mut step = before.next_step()?;
        if let (COLLECT, Some(old), Some(new)) = (step.rule, before.memory(), self.now.memory()) {
            step.sentence +=
                &format!(": {} kept, {} freed", count(new.used(), "cell"), old.used() - new.used());
        }
        Some(step)
    }
}

/// What one step does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    rule: &'static str,
    sentence: String,
    reads: Vec<usize>,
    writes: Vec<usize>,
}

impl Snapshot {
    pub(crate) fn new(program: Program, state: State) -> Self {
        Self { program, state: Rc::new(state) }
    }

    pub(crate) fn program(&self) -> &Program {
        &self.program
    }

    pub(crate) fn state(&self) -> &State {
        &self.state
    }

    /// The working state, for its registers and to be searched from.
    pub(crate) fn machine(&self) -> &dyn Machine {
        &*self.state.machine
    }

    /// Another state at the same step, made only to be looked at.
    fn with(&self, machine: Box<dyn Machine>) -> Self {
        Self::new(self.program.clone(), State { step: self.state.step, machine })
    }

    /// The next state, or `None` if the run has ended.
    #[must_use]
    pub fn step(&self) -> Option<Self> {
        let mut state = State::clone(&self.state);
        state.advance().then(|| Self::new(self.program.clone(), state))
    }

    /// How many steps led here.
    pub fn step_number(&self) -> u64 {
        self.state.step
    }

    /// The rule that led here; `None` at step 0.
    pub fn rule(&self) -> Option<&str> {
        self.state.machine.rule()
    }

    /// What the next step does, or `None` if the run has ended.
    pub fn explain(&self) -> Option<Explanation> {
        let narration = self.next_step()?;
        let writes = narration.writes.into_iter().flatten().collect();
        let mut reads = Vec::from_iter(narration.reads.iter().filter_map(|read| read.address));
        reads.sort_unstable();
        Some(Explanation { rule: narration.rule, sentence: narration.sentence, reads, writes })
    }

    /// The value here of an expression in the program's language. An integer is exact; anything
    /// else is described briefly, for people.
    pub fn evaluate(&self, expression: &str) -> Result<String, Error> {
        let value = self.value_of(&*self.program.query(expression)?)?;
        Ok(match value.home() {
            Some(header) if value.kind() == ValueKind::Array => format!("{value} at @{header}"),
            _ => value.to_string(),
        })
    }

    /// The printed answer or the error, once the run has ended.
    pub fn outcome(&self) -> Option<Result<String, Error>> {
        self.program.outcome(&self.state)
    }
}

impl Explanation {
    /// The rule that fires.
    pub fn rule(&self) -> &str {
        self.rule
    }

    /// Why, in one sentence with the real values.
    pub fn sentence(&self) -> &str {
        &self.sentence
    }

    /// The addresses that the step reads.
    pub fn reads(&self) -> &[usize] {
        &self.reads
    }

    /// The addresses that the step writes.
    pub fn writes(&self) -> &[usize] {
        &self.writes
    }
}

impl std::fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Snapshot").field("step", &self.state.step).finish_non_exhaustive()
    }
}
