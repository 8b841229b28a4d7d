//! The machines as library users see them: one immutable state after another.

mod program;
mod runner;

use std::rc::Rc;

pub use program::Program;
pub use runner::Runner;

use crate::error::Error;
use crate::machine::{Machine, ROOMY, State, StoreView};

/// The state of a machine after some steps. It never changes, and cloning it is O(1).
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

    pub(crate) fn machine(&self) -> &dyn Machine {
        &*self.state.machine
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
        let narration = self.state.machine.explain()?;
        let written = self.step()?.state.machine.store().map(StoreView::written);
        let writes = written.into_iter().flatten().flatten().collect();
        let (rule, sentence, reads) = (narration.rule, narration.sentence, narration.reads);
        Some(Explanation { rule, sentence, reads, writes })
    }

    /// The value here of an expression in the program's language. An integer is exact; anything
    /// else is described briefly, for people.
    pub fn evaluate(&self, expression: &str) -> Result<String, Error> {
        Ok(match self.program.query(expression)?.value(&*self.state.machine)? {
            crate::machine::Datum::Int(n) => n.to_string(),
            other => other.brief(ROOMY),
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
