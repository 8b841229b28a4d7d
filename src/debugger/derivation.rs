//! A derivation of a stretch of a run.

use super::Debugger;
use crate::error::Error;
use crate::machine::{Deriver, Line, Style};
use crate::snapshot::Runner;

/// The debugger derives from a multiple of this, between one and two of them back.
const STRETCH: u64 = 512;

pub struct Derivation {
    pub runner: Runner,
    pub style: Style,
    deriver: Box<dyn Deriver>,
}

impl Derivation {
    /// It starts where the runner is.
    pub fn new(runner: Runner, style: Style) -> Result<Self, Error> {
        Ok(Self { deriver: runner.snapshot().deriver(style)?, runner, style })
    }

    pub fn lines(&self) -> &[Line] {
        self.deriver.lines()
    }

    /// Takes one step, unless the run has its outcome.
    pub fn advance(&mut self) -> Option<Result<String, Error>> {
        let outcome = self.runner.outcome();
        if outcome.is_none() {
            let before = self.runner.state().clone();
            self.runner.run(1);
            let after = self.runner.state();
            self.deriver.hear(&*before.machine, &*after.machine, after.step);
        }
        outcome
    }
}

impl Debugger {
    /// The derivation of the last steps, up to the one on show.
    pub fn derivation(&self, style: Style) -> Result<Derivation, Error> {
        let start = (self.step() / STRETCH).saturating_sub(1) * STRETCH;
        let mut runner = self.runner_before(start + 1);
        runner.run_to(start);
        let mut derivation = Derivation::new(runner, style)?;
        while derivation.runner.state().step < self.step() && derivation.advance().is_none() {}
        Ok(derivation)
    }
}
