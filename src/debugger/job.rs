//! Getting to a step: by replay when its number is known, and by a search when it is not.

use super::breakpoints::Breakpoints;
use super::history::History;
use crate::machine::{CellId, Machine, State};
use crate::memory::meter;
use crate::view::Moment;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Forward,
    Back,
}

#[derive(Clone, Copy, Debug)]
pub enum Motion {
    Steps(Direction, u64),
    Continue(Direction),
    /// To the nearest state whose K is no deeper than now.
    Over(Direction),
    /// To the nearest state whose K is shallower.
    Out(Direction),
    /// To a step, or to the end if there is no such step.
    Goto(u64),
    /// Back to the state just after the cell was last written.
    LastWrite(CellId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    /// A breakpoint or watchpoint, by its number.
    Breakpoint(usize),
    Written,
    /// No earlier step wrote the cell.
    NotWritten,
    Interrupted,
}

impl Direction {
    pub fn sign(self) -> isize {
        if self == Self::Forward { 1 } else { -1 }
    }
}

impl Motion {
    pub fn heeds_breakpoints(self) -> bool {
        !matches!(self, Self::Goto(_) | Self::LastWrite(_))
    }
}

pub enum Progress {
    Working,
    /// The step is known now, and a seek should fetch it.
    Found(u64, Option<Reason>),
    Arrived(Moment, Option<Reason>),
}

pub struct Job {
    cursor: State,
    task: Task,
}

enum Task {
    /// Replay to `target`. The trail gets a state when no more than `trail_at` steps are left.
    Seek {
        target: u64,
        trail_at: u64,
        reason: Option<Reason>,
    },
    Forward(Search),
    /// Search one stretch between stored states after another, the latest first. Each is
    /// replayed forwards, and its last hit is the nearest.
    Back {
        search: Search,
        stretch: (u64, u64),
        hit: Option<Hit>,
    },
}

type Hit = (u64, Option<Reason>);

#[derive(Clone, Copy)]
struct Search {
    goal: Goal,
    origin: u64,
    /// Where to stop if nothing is found.
    bound: u64,
}

#[derive(Clone, Copy)]
enum Goal {
    Breakpoint,
    Shallower(usize),
    Write(CellId),
}

impl Job {
    pub fn new(motion: Motion, shown: &Moment, history: &History, points: &Breakpoints) -> Self {
        let (origin, depth) = (shown.now.step, shown.now.machine.depth());
        let (direction, distance, goal) = match motion {
            Motion::Goto(step) => return Self::seek(step, None, shown, history),
            Motion::Steps(direction, count) => (direction, count, Goal::Breakpoint),
            Motion::Continue(direction) => (direction, u64::MAX, Goal::Breakpoint),
            Motion::Over(direction) => (direction, u64::MAX, Goal::Shallower(depth + 1)),
            Motion::Out(direction) => (direction, u64::MAX, Goal::Shallower(depth)),
            Motion::LastWrite(cell) => (Direction::Back, u64::MAX, Goal::Write(cell)),
        };
        let bound = match direction {
            Direction::Forward => origin.saturating_add(distance),
            Direction::Back => origin.saturating_sub(distance),
        };
        let search = Search { goal, origin, bound };
        match (goal, direction) {
            (Goal::Breakpoint, _) if !points.any_enabled() => {
                Self::seek(bound, None, shown, history)
            }
            _ if bound == origin => Self::seek(bound, None, shown, history),
            (_, Direction::Forward) => {
                Self { cursor: shown.now.clone(), task: Task::Forward(search) }
            }
            (_, Direction::Back) => Self::back(search, origin, shown, history),
        }
    }

    pub fn seek(step: u64, reason: Option<Reason>, shown: &Moment, history: &History) -> Self {
        let target = step.min(history.last());
        let cursor = history.nearest(target.saturating_sub(1), shown).clone();
        let trail_at = (target - cursor.step) / 2;
        Self { cursor, task: Task::Seek { target, trail_at, reason } }
    }

    fn back(search: Search, end: u64, shown: &Moment, history: &History) -> Self {
        let cursor = history.nearest(end - 1, shown).clone();
        Self { task: Task::Back { search, stretch: (cursor.step, end), hit: None }, cursor }
    }

    pub fn progress(&self, shown: u64) -> (&'static str, u64) {
        let verb = match self.task {
            Task::Back { .. } => "searching back",
            _ if self.is_behind(shown) => "replaying",
            _ => "running",
        };
        (verb, self.cursor.step)
    }

    pub fn is_behind(&self, shown: u64) -> bool {
        self.cursor.step < shown
    }

    /// The cursor, if it is running on past step `shown`.
    pub fn ahead_of(&self, shown: u64) -> Option<&State> {
        (self.cursor.step > shown && !matches!(self.task, Task::Back { .. }))
            .then_some(&self.cursor)
    }

    /// A step that a backward search has cleared, and that is one step from a stored state.
    pub fn searched_to(&self) -> Option<u64> {
        let Task::Back { search, stretch, .. } = self.task else { return None };
        (stretch.1 < search.origin).then_some(stretch.1 + 1)
    }

    /// Takes one batch of at most `most` steps.
    pub fn advance(
        &mut self,
        most: u64,
        history: &mut History,
        points: &Breakpoints,
        shown: &Moment,
    ) -> Progress {
        let cursor = &mut self.cursor;
        match &mut self.task {
            &mut Task::Seek { target: 0, reason, .. } => {
                Progress::Arrived(Moment { before: None, now: cursor.clone() }, reason)
            }
            &mut Task::Seek { target, reason, .. } if cursor.step + 1 == target => {
                let before = cursor.clone();
                history.leave_trail(&before, target);
                history.run(cursor, 1);
                Progress::Arrived(Moment { before: Some(before), now: cursor.clone() }, reason)
            }
            Task::Seek { target, trail_at, reason } => {
                if *target - cursor.step <= *trail_at {
                    history.leave_trail(cursor, *target);
                    *trail_at /= 2;
                }
                let steps = *target - cursor.step - (*trail_at).max(1);
                if history.run(cursor, steps.min(most)) {
                    return Progress::Working;
                }
                Progress::Found(cursor.step, *reason)
            }
            Task::Forward(search) => {
                let mut first = None;
                let steps = history.allowance(cursor, most.min(search.bound - cursor.step));
                search.scan(cursor, steps, points, |hit| {
                    first.get_or_insert(hit);
                    false
                });
                history.note(cursor);
                match first {
                    Some((step, reason)) => Progress::Found(step, reason),
                    None if cursor.step < search.bound.min(history.last()) => Progress::Working,
                    None => Progress::Found(cursor.step, None),
                }
            }
            Task::Back { search, stretch: (start, end), hit } => {
                let steps = history.allowance(cursor, *end - cursor.step);
                search.scan(cursor, steps, points, |found| {
                    *hit = Some(found).filter(|found| found.0 >= search.bound).or(*hit);
                    true
                });
                history.note(cursor);
                match (*hit, search.goal) {
                    _ if cursor.step < *end => Progress::Working,
                    (Some((step, reason)), _) => Progress::Found(step, reason),
                    _ if *start > search.bound.saturating_sub(1) => {
                        *self = Self::back(*search, *start, shown, history);
                        Progress::Working
                    }
                    (_, Goal::Write(_)) => Progress::Found(search.origin, Some(Reason::NotWritten)),
                    _ => Progress::Found(search.bound, None),
                }
            }
        }
    }
}

impl Search {
    /// Takes steps and reports the hits in order, for as long as `report` asks for more.
    fn scan(
        &self,
        cursor: &mut State,
        steps: u64,
        points: &Breakpoints,
        mut report: impl FnMut(Hit) -> bool,
    ) {
        let none = Breakpoints::default();
        let points = if let Goal::Write(_) = self.goal { &none } else { points };
        let mut armed = Vec::new();
        for _ in 0..steps {
            points.arm(&*cursor.machine, &mut armed);
            if !cursor.advance() {
                return;
            }
            let machine = &*cursor.machine;
            let stopped = |number| Some(Reason::Breakpoint(number));
            let before =
                points.fired(machine, &armed).map(|point| (cursor.step - 1, stopped(point)));
            let after = points.watched(machine).map(stopped).or_else(|| self.goal.met(machine));
            let hits = before.into_iter().chain(after.map(|reason| (cursor.step, reason)));
            // A run always moves at least one step.
            if !hits.filter(|hit| hit.0 != self.origin).all(&mut report) || meter::is_tired() {
                return;
            }
        }
    }
}

impl Goal {
    fn met(self, machine: &dyn Machine) -> Option<Option<Reason>> {
        match self {
            Self::Breakpoint => None,
            Self::Shallower(depth) => (machine.depth() < depth).then_some(None),
            Self::Write(cell) => machine.store()?.wrote(cell).then_some(Some(Reason::Written)),
        }
    }
}
