//! Turns a machine's rules into a [`Machine`]: the stepping that all of them share.

use super::{Inspect, Machine, Peaks, Sites, Status, Trap};
use crate::error::Error;
use crate::memory::meter;
use crate::source::Site;

/// Why the rule for C did not fire.
pub enum Stop {
    /// Its `need` fresh cells do not fit.
    Collect {
        need: usize,
    },
    Fail(Error),
    /// No rule applies: the state is final, or waits for input.
    Idle,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Fail(error)
    }
}

/// What the last step was. No rule reads it.
#[derive(Clone)]
pub struct Log<R> {
    pub rule: Option<R>,
    /// Where C was.
    pub from: Site,
    pub error: Option<Error>,
}

impl<R> Default for Log<R> {
    fn default() -> Self {
        Self { rule: None, from: Site(0), error: None }
    }
}

/// The enum that [`rules!`](super::rules) declares.
pub trait RuleSet: Copy {
    const ERROR: Self;
    fn number(self) -> usize;
    fn name(self) -> &'static str;
}

/// A state and its rules.
pub trait Rules: Inspect + Clone + 'static {
    type Rule: RuleSet;

    /// Fires the rule for C. A rule that stops has changed nothing.
    fn fire(&mut self) -> Result<Self::Rule, Stop>;
    fn has_answer(&self) -> bool;
    fn log(&self) -> &Log<Self::Rule>;
    fn log_mut(&mut self) -> &mut Log<Self::Rule>;

    /// Answers [`Stop::Collect`], which only a machine with a store returns.
    fn collect(&mut self, _need: usize) -> Self::Rule {
        Self::Rule::ERROR
    }

    /// C reads input that has not been given yet.
    fn is_waiting(&self) -> bool {
        false
    }

    /// What the program's dialect calls the rule that has just fired.
    fn rule_name(&self, rule: Self::Rule) -> &'static str {
        rule.name()
    }
}

/// One step, with its two rare endings: `collect`, and `error`, which leaves E, S and K as they were.
#[inline(always)]
fn step<M: Rules>(machine: &mut M) -> Option<M::Rule> {
    #[cold]
    fn stopped<M: Rules>(machine: &mut M, stop: Stop) -> Option<M::Rule> {
        match stop {
            Stop::Collect { need } => Some(machine.collect(need)),
            Stop::Idle => None,
            Stop::Fail(error) => {
                machine.log_mut().error = Some(error.at(machine.site()));
                Some(M::Rule::ERROR)
            }
        }
    }
    let from = machine.site();
    let rule = match machine.fire() {
        Ok(rule) => rule,
        Err(stop) => stopped(machine, stop)?,
    };
    let log = machine.log_mut();
    (log.rule, log.from) = (Some(rule), from);
    Some(rule)
}

#[inline(always)]
fn run<M: Rules>(machine: &mut M, steps: u64, mut pauses: impl FnMut(&M, M::Rule) -> bool) -> u64 {
    let mut left = if machine.log().error.is_some() { return 0 } else { steps };
    while left > 0 {
        let Some(rule) = step(machine) else { break };
        left -= 1;
        if pauses(machine, rule) || rule.number() == M::Rule::ERROR.number() || meter::needs_pause()
        {
            break;
        }
    }
    steps - left
}

impl<M: Rules> Machine for M {
    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }

    fn status(&self) -> Status<'_> {
        match &self.log().error {
            Some(error) => Status::Failed(error),
            None if self.has_answer() => Status::Answered,
            None if self.is_waiting() => Status::Waiting,
            None => Status::Running,
        }
    }

    fn rule(&self) -> Option<&'static str> {
        self.log().rule.map(|rule| self.rule_name(rule))
    }

    fn last_site(&self) -> Option<Site> {
        self.log().rule.map(|_| self.log().from)
    }

    fn run(&mut self, steps: u64) -> u64 {
        run(self, steps, |_, _| false)
    }

    fn run_measured(&mut self, steps: u64, peaks: &mut Peaks) -> u64 {
        run(self, steps, |machine, _| {
            peaks.frames = peaks.frames.max(machine.depth());
            peaks.cells = peaks.cells.max(machine.store().map_or(0, |store| store.used()));
            false
        })
    }

    fn run_until(&mut self, steps: u64, trap: &Trap) -> u64 {
        let Trap { sites, rules, cells, depth } = trap;
        // The usual traps get loops of their own, which test only what they must.
        if cells.is_empty() && *depth == 0 {
            return run(self, steps, |machine, rule| {
                rules >> rule.number() & 1 == 1 || sites.contains(machine.site())
            });
        }
        if let (&[cell], 0, 0) = (&cells[..], depth, rules)
            && *sites == Sites::default()
        {
            return run(self, steps, |machine, _| machine.wrote(cell));
        }
        run(self, steps, |machine, rule| {
            rules >> rule.number() & 1 == 1
                || sites.contains(machine.site())
                || machine.depth() < *depth
                || cells.iter().any(|&cell| machine.wrote(cell))
        })
    }
}
