//! Runs a program without history, in batches, within the limits.

use crate::error::Error;
use crate::limits;
use crate::machine::{Peaks, State, Writes};
use crate::memory::meter;
use crate::snapshot::{Program, Snapshot};

pub struct Runner {
    program: Program,
    state: State,
    max_steps: u64,
    /// Memory that was held before this run, and so is not its own.
    held_by_others: usize,
    /// Measured only if present.
    pub peaks: Option<Peaks>,
}

impl Runner {
    pub fn new(program: Program, state: State, max_steps: Option<u64>) -> Self {
        let held_by_others = meter::held().saturating_sub(state.machine.footprint());
        let max_steps = max_steps.unwrap_or(u64::MAX);
        Self { program, state, max_steps, held_by_others, peaks: None }
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot::new(self.program.clone(), self.state.clone())
    }

    /// How many of `wanted` steps one batch may take.
    pub fn allowance(&self, wanted: u64) -> u64 {
        wanted.min(self.program.batch()).min(self.max_steps - self.state.step)
    }

    /// Takes one batch of at most `steps` steps.
    pub fn run(&mut self, steps: u64) {
        let steps = self.allowance(steps);
        meter::take_work();
        self.state.step += match &mut self.peaks {
            Some(peaks) => self.state.machine.run_measured(steps, peaks),
            None => self.state.machine.run(steps),
        };
    }

    /// Takes one short batch, and notes what it writes.
    pub fn record(&mut self, writes: &mut Writes) {
        meter::take_work();
        self.state.step += self.state.machine.run_recorded(self.allowance(1 << 12), writes);
    }

    /// Goes on to a step, or as far as the run goes.
    pub fn run_to(&mut self, step: u64) {
        while self.state.step < step && self.outcome().is_none() {
            self.run(step - self.state.step);
        }
    }

    /// The answer, the error or the limit that ends the run here; `None` if it can go on.
    pub fn outcome(&self) -> Option<Result<String, Error>> {
        self.program.outcome(&self.state).or_else(|| {
            if self.state.step == self.max_steps {
                return Some(Err(limits::steps(self.max_steps)));
            }
            if self.state.is_waiting() {
                return Some(Err(Error::usage(
                    "the program waits for input that has not been given yet",
                )));
            }
            let held = meter::held().saturating_sub(self.held_by_others);
            (held > limits::MEMORY_BYTES).then(|| Err(limits::memory()))
        })
    }

    /// Runs to the end. After each batch `attend` sees the state, and may give it input or end the run.
    pub fn finish<E: From<Error>>(
        &mut self,
        mut attend: impl FnMut(&State) -> Result<(), E>,
    ) -> Result<String, E> {
        loop {
            attend(&self.state)?;
            if let Some(outcome) = self.outcome() {
                return Ok(outcome?);
            }
            self.run(u64::MAX);
        }
    }
}
