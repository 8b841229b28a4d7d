//! Getting to a step: by replay when its number is known, and by a search when it is not.

use super::breakpoints::Breakpoints;
use super::history::History;
use super::search::{Goal, Hit, Reason, Search};
use crate::machine::{CellId, State};
use crate::snapshot::Moment;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Forward,
    Back,
}

#[derive(Clone, Copy, Debug)]
pub enum Motion {
    Steps(Direction, u64),
    Continue(Direction),
    /// To the nearest state whose C lies no deeper than now.
    Over(Direction),
    /// To the nearest state that is outside the call or the group that C is in.
    Out(Direction),
    /// To a step, or to the end if there is no such step.
    Goto(u64),
    /// Forward to the one breakpoint that the job is given.
    Until,
    /// Back to the state just after the cell was last written.
    LastWrite(CellId),
}

impl Direction {
    pub fn sign(self) -> isize {
        if self == Self::Forward { 1 } else { -1 }
    }
}

impl Motion {
    pub fn stops_at_breakpoints(self) -> bool {
        !matches!(self, Self::Goto(_) | Self::Until | Self::LastWrite(_))
    }
}

pub enum JobStatus {
    Working,
    /// The step is known now, and a seek should fetch it.
    Found(u64, Option<Reason>),
    Arrived(Moment, Option<Reason>),
}

pub struct Job {
    cursor: State,
    kind: JobKind,
}

enum JobKind {
    /// Replay to `target`. The trail gets a state when no more than `trail_at` steps are left.
    Seek { target: u64, trail_at: u64, reason: Option<Reason> },
    /// `bound` is where to stop if nothing is found.
    Forward { search: Search, origin: u64, bound: u64 },
    /// Search one stretch between stored states after another, the latest first. Each is
    /// replayed forwards, and its last hit is the nearest.
    Back { search: Search, origin: u64, bound: u64, stretch: (u64, u64), hit: Option<Hit> },
}

impl Job {
    pub fn new(motion: Motion, shown: &Moment, history: &History, points: &Breakpoints) -> Self {
        let origin = shown.now.step_number();
        let machine = shown.now.machine();
        let (direction, distance, goal) = match motion {
            Motion::Goto(step) => return Self::seek(step, None, shown, history),
            Motion::Steps(direction, count) => (direction, count, Goal::Nothing),
            Motion::Continue(direction) => (direction, u64::MAX, Goal::Nothing),
            Motion::Until => (Direction::Forward, u64::MAX, Goal::Nothing),
            Motion::Over(direction) => (direction, u64::MAX, Goal::Shallower(machine.level() + 1)),
            Motion::Out(direction) => (direction, u64::MAX, Goal::Shallower(machine.out_level())),
            Motion::LastWrite(cell) => (Direction::Back, u64::MAX, Goal::Write(cell)),
        };
        let bound = match direction {
            Direction::Forward => origin.saturating_add(distance),
            Direction::Back => origin.saturating_sub(distance),
        };
        let search = Search::new(goal, points);
        match direction {
            _ if search.is_empty() || bound == origin => Self::seek(bound, None, shown, history),
            Direction::Forward => Self {
                cursor: shown.now.state().clone(),
                kind: JobKind::Forward { search, origin, bound },
            },
            Direction::Back => {
                let cursor = history.nearest(origin - 1, shown).clone();
                let stretch = (cursor.step, origin);
                Self { kind: JobKind::Back { search, origin, bound, stretch, hit: None }, cursor }
            }
        }
    }

    pub fn seek(step: u64, reason: Option<Reason>, shown: &Moment, history: &History) -> Self {
        let target = step.min(history.last());
        let cursor = history.nearest(target.saturating_sub(1), shown).clone();
        let trail_at = (target - cursor.step) / 2;
        Self { cursor, kind: JobKind::Seek { target, trail_at, reason } }
    }

    /// Ends a backward search at this step.
    pub fn no_earlier_than(mut self, step: u64) -> Self {
        if let JobKind::Back { bound, .. } = &mut self.kind {
            *bound = step;
        }
        self
    }

    pub fn progress(&self, shown: u64) -> (&'static str, u64) {
        let verb = match self.kind {
            JobKind::Back { .. } => "searching back",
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
        (self.cursor.step > shown && !matches!(self.kind, JobKind::Back { .. }))
            .then_some(&self.cursor)
    }

    /// A step that a backward search has cleared, and that is one step from a stored state.
    pub fn searched_to(&self) -> Option<u64> {
        let JobKind::Back { origin, stretch, .. } = self.kind else { return None };
        (stretch.1 < origin).then_some(stretch.1 + 1)
    }

    /// Takes one batch of at most `most` steps.
    pub fn advance(&mut self, most: u64, history: &mut History, shown: &Moment) -> JobStatus {
        let cursor = &mut self.cursor;
        let program = shown.now.program();
        match &mut self.kind {
            &mut JobKind::Seek { target: 0, reason, .. } => {
                JobStatus::Arrived(Moment::new(program, None, cursor.clone()), reason)
            }
            &mut JobKind::Seek { target, reason, .. } if cursor.step + 1 == target => {
                let before = cursor.clone();
                history.leave_trail(&before, target);
                history.run(cursor, 1);
                if cursor.step < target {
                    return JobStatus::Found(cursor.step, reason);
                }
                JobStatus::Arrived(Moment::new(program, Some(before), cursor.clone()), reason)
            }
            JobKind::Seek { target, trail_at, reason } => {
                if *target - cursor.step <= *trail_at {
                    history.leave_trail(cursor, *target);
                    *trail_at /= 2;
                }
                let steps = *target - cursor.step - (*trail_at).max(1);
                if history.run(cursor, steps.min(most)) {
                    return JobStatus::Working;
                }
                JobStatus::Found(cursor.step, *reason)
            }
            JobKind::Forward { search, origin, bound } => {
                let mut first = None;
                let steps = history.allowance(cursor, most.min(*bound - cursor.step));
                // A run always moves at least one step.
                search.scan(cursor, steps, |hit| {
                    first = Some(hit).filter(|hit| hit.0 != *origin);
                    first.is_none()
                });
                history.note(cursor);
                match first {
                    Some((step, reason)) => JobStatus::Found(step, reason),
                    None if cursor.step < history.last().min(*bound) => JobStatus::Working,
                    None => JobStatus::Found(cursor.step, None),
                }
            }
            JobKind::Back { search, origin, bound, stretch: (start, end), hit } => {
                let steps = history.allowance(cursor, *end - cursor.step);
                search.scan(cursor, steps, |found| {
                    *hit =
                        Some(found).filter(|found| (*bound..*origin).contains(&found.0)).or(*hit);
                    true
                });
                history.note(cursor);
                match (*hit, search.goal) {
                    _ if cursor.step < *end => JobStatus::Working,
                    (Some((step, reason)), _) => JobStatus::Found(step, reason),
                    _ if *start > bound.saturating_sub(1) => {
                        *cursor = history.nearest(*start - 1, shown).clone();
                        (*start, *end) = (cursor.step, *start);
                        JobStatus::Working
                    }
                    (_, Goal::Write(_)) => JobStatus::Found(*origin, Some(Reason::NotWritten)),
                    _ => JobStatus::Found(*bound, None),
                }
            }
        }
    }
}
