//! Turns a machine's rules into a [`Machine`]: the stepping that all of them share.

use std::hint::black_box;
use std::rc::Rc;

use super::{
    CellId, Chooser, Describe, Edit, Explain, Input, Machine, Move, Narration, Output, Peaks,
    Status, Tape, Trap, Write, Writes, Written, narration,
};
use crate::error::Error;
use crate::memory::{meter, seldom};
use crate::source::Site;

/// Why the rule for C did not fire.
pub enum NoStep {
    /// The rule's `need` fresh cells do not fit.
    Collect {
        need: usize,
    },
    Fail(Error),
    /// No rule applies: the state is final, or waits for input.
    Idle,
}

impl From<Error> for NoStep {
    fn from(error: Error) -> Self {
        Self::Fail(error)
    }
}

/// What the last step was, and where the run is on its tape.
#[derive(Clone)]
pub struct Log<R> {
    /// The rule, and where C was.
    pub last: Option<(R, Site)>,
    pub error: Option<Error>,
    pub step: u64,
    pub tape: Tape,
}

impl<R> Default for Log<R> {
    fn default() -> Self {
        Self { last: None, error: None, step: 0, tape: Tape::default() }
    }
}

/// The enum that [`rules!`](super::rules) declares.
pub trait RuleSet: Copy {
    const ERROR: Self;
    const EDIT: Self;
    fn number(self) -> usize;
    fn name(self) -> &'static str;
}

/// The facts about a state that are cheap enough to ask for at every step.
pub trait Registers: std::any::Any {
    /// Where C is.
    fn site(&self) -> Site;
    /// Which of [`Definition::kinds`](super::Definition) C is.
    fn kind(&self) -> &'static str;
    /// The number of frames in K.
    fn depth(&self) -> usize;
    /// Roughly the bytes that this state would hold if it shared nothing, or fewer.
    fn footprint(&self) -> usize;
    /// Whether the last step wrote this cell.
    fn wrote(&self, cell: CellId) -> bool;

    /// How deep C lies, for stepping over it. K's depth tells that, unless frames go early.
    fn level(&self) -> u64 {
        self.depth() as u64
    }

    /// Stepping out ends below this level.
    fn out_level(&self) -> u64 {
        self.level()
    }

    fn cells_used(&self) -> usize {
        0
    }

    /// Whether C has begun already, and a call in it has come back.
    fn is_resumed(&self) -> bool {
        false
    }

    /// Whether C is in a procedure that came with the language.
    fn is_in_library(&self) -> bool {
        false
    }

    fn input(&self) -> Option<&Input> {
        None
    }

    fn output(&self) -> Option<&Output> {
        None
    }

    fn input_mut(&mut self) -> Option<&mut Input> {
        None
    }

    fn chooser(&self) -> Option<&dyn Chooser> {
        None
    }

    fn chooser_mut(&mut self) -> Option<&mut dyn Chooser> {
        None
    }
}

/// A state and its rules.
pub trait Rules: Registers + Clone {
    type Rule: RuleSet;

    /// Fires the rule for C. A rule that stops has changed nothing.
    fn fire(&mut self) -> Result<Self::Rule, NoStep>;
    fn has_answer(&self) -> bool;
    fn log(&self) -> &Log<Self::Rule>;
    fn log_mut(&mut self) -> &mut Log<Self::Rule>;

    /// Answers [`NoStep::Collect`], which only a machine with a store returns.
    fn collect(&mut self, _need: usize) -> Self::Rule {
        Self::Rule::ERROR
    }

    /// Fires the rule that an error stands for, as a handler on K may give it one.
    fn recover(&mut self, error: Error) -> Result<Self::Rule, NoStep> {
        Err(NoStep::Fail(error))
    }

    /// Whether [`Rules::take_turn`] is to follow each step.
    fn has_threads(&self) -> bool {
        false
    }

    /// Makes C, E and K those of the thread that goes next.
    fn take_turn(&mut self) {}

    /// What the last step, which took `rule`, has assigned.
    fn assigned(&self, _rule: Self::Rule) -> Option<Written> {
        None
    }

    /// Whether C reads input that has not been given yet.
    fn is_waiting(&self) -> bool {
        false
    }

    /// What the program's dialect calls a rule that fires at a site.
    fn rule_name(&self, rule: Self::Rule, _site: Site) -> &'static str {
        rule.name()
    }
}

/// What a run looks at after each step.
enum Watch<'a, M> {
    Nothing,
    Peaks(&'a mut Peaks),
    Trap(&'a Trap, fn(&M) -> &dyn Machine),
    Writes(&'a mut Writes),
}

impl<M: Rules> Watch<'_, M> {
    #[inline(always)]
    fn pauses(&mut self, machine: &M, rule: M::Rule) -> bool {
        if let Self::Trap(trap, as_machine) = self {
            return trap.catches(machine, rule.number(), *as_machine);
        }
        self.note(machine, rule);
        false
    }

    #[inline(never)]
    fn note(&mut self, machine: &M, rule: M::Rule) {
        match self {
            Self::Nothing | Self::Trap(..) => {}
            Self::Writes(writes) => record(machine, rule, writes),
            Self::Peaks(peaks) => {
                peaks.frames = peaks.frames.max(machine.depth());
                peaks.cells = peaks.cells.max(machine.cells_used());
            }
        }
    }
}

fn record<M: Rules>(machine: &M, rule: M::Rule, writes: &mut Writes) {
    writes.step += 1;
    let step = writes.step;
    if let Some(written) = machine.assigned(rule) {
        writes.list.push(Write { step, site: machine.log().last.map(|last| last.1), written });
    }
    while let Some(output) = machine.output().filter(|output| output.len() > writes.printed) {
        let written = Written { index: None, value: output.byte(writes.printed).into() };
        writes.list.push(Write { step, site: None, written });
        writes.printed += 1;
    }
}

/// Fires rules until one stops, the watch pauses or no `steps` are left. This is the only call of
/// [`Rules::fire`], so the compiler makes one loop of all the rules, and they need few hints.
#[inline(never)]
fn fire_rules<M: Rules>(
    machine: &mut M,
    steps: &mut u64,
    watch: &mut Watch<M>,
) -> Result<(), NoStep> {
    // One test serves both reasons to look up from the rules. Unhidden, it would be split in two.
    let look_at = black_box(if let Watch::Nothing = watch { meter::WORK_PER_PAUSE } else { 0 });
    let mut left = *steps;
    let mut outcome = Ok(());
    while left > 0 {
        let site = machine.site();
        let rule = match machine.fire() {
            Ok(rule) => rule,
            Err(stop) => {
                outcome = Err(stop);
                break;
            }
        };
        machine.log_mut().last = Some((rule, site));
        left -= 1;
        if meter::has_reached(look_at) {
            seldom();
            // The watch is hidden too, or each of its kinds would get a loop of its own.
            if black_box(&mut *watch).pauses(machine, rule) || meter::needs_pause() {
                break;
            }
        }
    }
    *steps = left;
    outcome
}

/// [`fire_rules`], and then the one rule that an error may stand for.
#[inline(always)]
fn fire_or_recover<M: Rules>(
    machine: &mut M,
    steps: &mut u64,
    watch: &mut Watch<M>,
) -> Result<(), NoStep> {
    match fire_rules(machine, steps, watch) {
        Err(NoStep::Fail(error)) => {
            let site = machine.site();
            let rule = machine.recover(error)?;
            machine.log_mut().last = Some((rule, site));
            *steps -= 1;
            watch.pauses(machine, rule);
            Ok(())
        }
        other => other,
    }
}

/// Fires one rule, but neither collects nor records an error.
pub fn try_rule<M: Rules>(machine: &mut M) -> Result<M::Rule, NoStep> {
    fire_or_recover(machine, &mut 1, &mut Watch::Nothing)?;
    Ok(machine.log().last.expect("a rule has fired").0)
}

/// [`fire_or_recover`], with a change of thread after each rule.
fn fire_in_turns<M: Rules>(
    machine: &mut M,
    steps: &mut u64,
    watch: &mut Watch<M>,
) -> Result<(), NoStep> {
    while *steps > 0 && machine.log().error.is_none() {
        let rule = try_rule(machine)?;
        machine.take_turn();
        *steps -= 1;
        if watch.pauses(machine, rule) || meter::needs_pause() {
            break;
        }
    }
    Ok(())
}

/// The edit that the next step is, if it is one.
pub(super) fn due_edit<M: Rules>(machine: &M) -> Option<Rc<Edit>> {
    let Log { tape, step, error, .. } = machine.log();
    tape.next_edit(*step).filter(|edit| edit.1 == 0 && error.is_none()).map(|edit| edit.0)
}

/// Takes an edit's step, or else the rules' steps up to the next edit, and returns how many.
fn run<M: Explain>(machine: &mut M, steps: u64, mut watch: Watch<M>) -> u64 {
    let Log { tape, step, error, .. } = machine.log();
    let taken = match tape.next_edit(*step) {
        Some((edit, 0)) if steps > 0 && error.is_none() => {
            let site = machine.site();
            machine.log_mut().error = edit.apply(machine).err();
            machine.log_mut().last = Some((M::Rule::EDIT, site));
            machine.take_turn();
            watch.pauses(machine, M::Rule::EDIT);
            1
        }
        later => run_rules(machine, later.map_or(steps, |edit| edit.1.min(steps)), watch),
    };
    machine.log_mut().step += taken;
    taken
}

/// Takes up to `steps` steps, `collect` and `error` included, and returns how many.
fn run_rules<M: Rules>(machine: &mut M, steps: u64, mut watch: Watch<M>) -> u64 {
    let mut left = steps;
    while machine.log().error.is_none() {
        let stop = if machine.has_threads() {
            fire_in_turns(machine, &mut left, &mut watch)
        } else {
            fire_or_recover(machine, &mut left, &mut watch)
        };
        let site = machine.site();
        let rule = match stop {
            Ok(()) | Err(NoStep::Idle) => break,
            Err(NoStep::Collect { need }) => machine.collect(need),
            Err(NoStep::Fail(error)) => {
                machine.log_mut().error = Some(error.at(site));
                M::Rule::ERROR
            }
        };
        machine.log_mut().last = Some((rule, site));
        left -= 1;
        if watch.pauses(machine, rule) || meter::needs_pause() {
            break;
        }
    }
    steps - left
}

impl<M: Explain> Machine for M {
    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }

    fn status(&self) -> Status<'_> {
        match &self.log().error {
            Some(error) => Status::Failed(error),
            None if self.has_answer() => Status::Answered,
            None if self.is_waiting() && due_edit(self).is_none() => Status::Waiting,
            None => Status::Running,
        }
    }

    fn rule(&self) -> Option<&'static str> {
        self.log().last.map(|(rule, site)| self.rule_name(rule, site))
    }

    fn run(&mut self, steps: u64) -> u64 {
        run(self, steps, Watch::Nothing)
    }

    fn run_measured(&mut self, steps: u64, peaks: &mut Peaks) -> u64 {
        run(self, steps, Watch::Peaks(peaks))
    }

    fn run_until(&mut self, steps: u64, trap: &Trap) -> u64 {
        run(self, steps, Watch::Trap(trap, |state| state))
    }

    fn run_recorded(&mut self, steps: u64, writes: &mut Writes) -> u64 {
        run(self, steps, Watch::Writes(writes))
    }

    fn tape(&self) -> &Tape {
        &self.log().tape
    }

    fn detach(&mut self) {
        self.log_mut().tape = Tape::default();
    }

    fn describe(&self) -> &dyn Describe {
        self
    }

    fn next_step(&self) -> Option<Narration> {
        narration::next_step(self)
    }

    fn moves(&self) -> Vec<Move> {
        narration::moves(self)
    }
}
