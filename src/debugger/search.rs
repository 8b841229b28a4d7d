//! Looks for the states at which a run stops. The machine runs freely up to a trap, and only the
//! states that spring it are looked at.

use super::breakpoints::{Breakpoint, Breakpoints};
use super::trigger::Trigger;
use crate::machine::{COLLECT, CellId, EDIT, Machine, State, Trap};
use crate::memory::meter;
use crate::snapshot::Moment;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    /// A breakpoint or watchpoint, by its number.
    Breakpoint(usize),
    Written,
    /// No earlier step wrote the cell.
    NotWritten,
    Interrupted,
}

/// What ends a search, besides the breakpoints.
#[derive(Clone, Copy)]
pub enum Goal {
    Nothing,
    /// C's level is below this, and C is in the user's own code.
    Shallower(u64),
    Write(CellId),
}

/// A step, and why a run stops there unless it has simply arrived.
pub type Hit = (u64, Option<Reason>);

pub struct Search {
    pub goal: Goal,
    points: Vec<Breakpoint>,
    trap: Trap,
    /// What each point made of the state before the step: see [`Breakpoint::arm`].
    armed: Vec<Armed>,
}

#[derive(Clone, Copy, PartialEq)]
enum Armed {
    No,
    Yes,
    /// For a left-hand side, its address.
    At(usize),
}

impl Breakpoint {
    /// Before a step: whether this stops here if the step takes a rule that suits it. Only the
    /// step itself can tell its rule.
    #[inline]
    fn arm(&self, machine: &dyn Machine) -> Armed {
        let is_marked = self.sites.contains(machine.site());
        let holds = || self.condition.as_ref().is_none_or(|test| test.holds(machine));
        match &self.trigger {
            // A statement that a call comes back to has had its stop.
            Trigger::Kind(_) | Trigger::Line { .. } | Trigger::Procedure(_) | Trigger::Text(_)
                if is_marked && machine.is_resumed() =>
            {
                Armed::No
            }
            // A body that starts with a loop comes back to its first statement.
            Trigger::Procedure(_)
                if is_marked && !matches!(machine.rule(), Some("call" | COLLECT | EDIT)) =>
            {
                Armed::No
            }
            Trigger::Kind(kind) if is_marked && holds() && *kind == machine.kind() => Armed::Yes,
            Trigger::Rule(..)
            | Trigger::Line { .. }
            | Trigger::Procedure(_)
            | Trigger::Text(_)
            | Trigger::Anywhere
                if is_marked && holds() =>
            {
                Armed::Yes
            }
            Trigger::Place(_, place) if is_marked => {
                place.address(machine).map_or(Armed::No, Armed::At)
            }
            _ => Armed::No,
        }
    }

    /// Whether the next step needs a look of its own.
    #[inline]
    fn needs_a_look(&self, armed: Armed, machine: &dyn Machine) -> bool {
        armed != Armed::No || self.is_watchpoint() && self.sites.contains(machine.site())
    }

    /// After the step: whether this stops in the state before it.
    #[inline]
    fn fired(&self, armed: Armed, machine: &dyn Machine) -> bool {
        match self.trigger {
            Trigger::Rule(ref rule) => {
                (armed == Armed::Yes || self.condition.is_none())
                    && machine.rule() == Some(rule.name)
            }
            _ => armed == Armed::Yes && !matches!(machine.rule(), Some(COLLECT | EDIT)),
        }
    }

    /// After the step: whether it wrote the cell that this watches.
    #[inline]
    fn saw_write(&self, armed: Armed, machine: &dyn Machine) -> bool {
        let is_written = match &self.trigger {
            Trigger::Cell { cell, .. } => machine.wrote(*cell),
            Trigger::Place(_, place) => place
                .was_written(if let Armed::At(aim) = armed { Some(aim) } else { None }, machine),
            _ => false,
        };
        is_written && self.condition.as_ref().is_none_or(|test| test.holds(machine))
    }
}

impl Breakpoints {
    /// The breakpoint or watchpoint that would stop a run in the state on show.
    pub(super) fn stop_at(&self, moment: &Moment) -> Option<usize> {
        let now = moment.now.machine();
        let watched = |point: &&Breakpoint| {
            point.is_watchpoint()
                && moment
                    .before
                    .as_ref()
                    .is_some_and(|before| point.saw_write(point.arm(before.machine()), now))
        };
        let after = std::cell::LazyCell::new(|| moment.now.step());
        let fires = |point: &&Breakpoint| {
            let armed = point.arm(now);
            let may_fire = armed == Armed::Yes || matches!(point.trigger, Trigger::Rule(..));
            may_fire && after.as_ref().is_some_and(|after| point.fired(armed, after.machine()))
        };
        self.enabled()
            .find(watched)
            .or_else(|| self.enabled().find(fires))
            .map(|point| point.number)
    }
}

impl Search {
    pub fn new(goal: Goal, points: &Breakpoints) -> Self {
        let points =
            Vec::from_iter(points.enabled().filter(|_| !matches!(goal, Goal::Write(_))).cloned());
        let conditional =
            points.iter().any(|point| point.condition.is_some()).then(|| points.clone());
        let mut trap = Trap {
            test: conditional.map(|points| -> Box<crate::machine::SiteTest> {
                Box::new(move |machine| {
                    points.iter().any(|point| point.needs_a_look(point.arm(machine), machine))
                })
            }),
            sites: points.iter().flat_map(|point| point.sites.iter()).collect(),
            ..Trap::default()
        };
        for point in &points {
            match point.trigger {
                Trigger::Rule(ref rule) if point.condition.is_none() => {
                    trap.rules |= 1 << rule.number
                }
                Trigger::Cell { cell, .. } => trap.cells.push(cell),
                _ => {}
            }
        }
        match goal {
            Goal::Nothing => {}
            Goal::Shallower(level) => trap.level = level,
            Goal::Write(cell) => trap.cells.push(cell),
        }
        Self { goal, armed: vec![Armed::No; points.len()], points, trap }
    }

    /// Nothing could ever stop it.
    pub fn is_empty(&self) -> bool {
        self.points.is_empty() && matches!(self.goal, Goal::Nothing)
    }

    /// Takes up to `steps` steps and reports the hits in order, for as long as `report` asks for more.
    pub fn scan(&mut self, cursor: &mut State, steps: u64, mut report: impl FnMut(Hit) -> bool) {
        let end = cursor.step + steps;
        while cursor.step < end {
            let mut is_armed = false;
            for (point, armed) in self.points.iter().zip(&mut self.armed) {
                *armed = point.arm(&*cursor.machine);
                is_armed |= point.needs_a_look(*armed, &*cursor.machine);
            }
            let taken =
                cursor.machine.run_until(if is_armed { 1 } else { end - cursor.step }, &self.trap);
            if taken == 0 {
                return;
            }
            cursor.step += taken;
            let machine = &*cursor.machine;
            let points = || self.points.iter().zip(&self.armed);
            let stop = |(point, _): (&Breakpoint, _)| Some(Reason::Breakpoint(point.number));
            let before = points().find(|(point, armed)| point.fired(**armed, machine));
            if before.is_some_and(|point| !report((cursor.step - 1, stop(point)))) {
                return;
            }
            let after = points()
                .find(|(point, armed)| point.saw_write(**armed, machine))
                .map(stop)
                .or_else(|| self.goal.met(machine));
            if after.is_some_and(|reason| !report((cursor.step, reason))) || meter::needs_pause() {
                return;
            }
        }
    }
}

impl Goal {
    #[inline]
    fn met(self, machine: &dyn Machine) -> Option<Option<Reason>> {
        match self {
            Self::Nothing => None,
            Self::Shallower(level) => {
                (machine.level() < level && !machine.is_in_library()).then_some(None)
            }
            Self::Write(cell) => machine.wrote(cell).then_some(Some(Reason::Written)),
        }
    }
}
