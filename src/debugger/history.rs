//! Stored states. Stepping is deterministic, so any step is a replay from the nearest of them.
//!
//! Checkpoints lie evenly over the whole run, and are thinned to stay within the budget. A trail
//! of states lies behind the step being looked at, dense nearby and sparse further off, so that
//! stepping back seldom replays more than a step or two.

use std::collections::BTreeMap;

use crate::error::Error;
use crate::limits;
use crate::machine::State;
use crate::memory::meter::{self, Weight};
use crate::snapshot::{Moment, Snapshot};

/// Effort is counted in steps; this many bytes of heavy work count as one more.
const BYTES_PER_STEP: u64 = 16;
/// The least effort between two checkpoints. It is small in tests, so that short runs have many.
const MIN_SPACING: u64 = if cfg!(test) { 1 << 3 } else { 1 << 16 };
/// A checkpoint that holds on to much memory delays the next, but by no more than this.
const MAX_DELAY: u64 = MIN_SPACING << 6;
const TRAIL: usize = 128;

/// A stored state. The weight is for the parts of it that the meter does not see.
struct Kept(State, #[expect(dead_code, reason = "it counts while it lives")] Weight);

pub struct History {
    first: State,
    checkpoints: BTreeMap<u64, Kept>,
    trail: BTreeMap<u64, Kept>,
    batch: u64,
    budget: usize,
    /// Memory of the running state that its footprint does not own up to.
    unlisted: usize,
    /// The furthest step reached, and whether the run ends there.
    frontier: u64,
    ended: bool,
    /// The run waits there for input.
    waits: bool,
    limit: Option<(u64, Error)>,
    max_steps: Option<u64>,
    effort: u64,
    spacing: u64,
    /// The effort and the memory held when the last checkpoint was taken.
    last_checkpoint: (u64, usize),
}

impl History {
    pub fn new(first: State, batch: u64, budget: usize, max_steps: Option<u64>) -> Self {
        Self {
            ended: first.has_ended(),
            waits: first.is_waiting(),
            first,
            checkpoints: BTreeMap::new(),
            trail: BTreeMap::new(),
            batch,
            budget,
            unlisted: meter::held(),
            frontier: 0,
            limit: max_steps.map(|max| (max, limits::steps(max))),
            max_steps,
            effort: 0,
            spacing: MIN_SPACING,
            last_checkpoint: (0, meter::held()),
        }
    }

    pub fn horizon(&self) -> (u64, bool) {
        (self.frontier, self.ended)
    }

    /// Looks a little ahead, so that a short program's length is known from the start.
    pub fn look_ahead(&mut self, mut cursor: State) {
        let start = self.effort;
        for _ in 0..64 {
            if self.effort - start >= 1 << 16 || !self.run(&mut cursor, 1 << 12) {
                break;
            }
        }
    }

    /// Drops the states from a step on, as the tape has changed there.
    pub fn forget_from(&mut self, step: u64) {
        self.checkpoints.split_off(&step);
        self.trail.split_off(&step);
        self.frontier = self.frontier.min(step.saturating_sub(1));
        self.ended = false;
        self.waits = false;
        self.limit = self.max_steps.map(|max| (max, limits::steps(max)));
    }

    pub fn first(&self) -> &State {
        &self.first
    }

    /// The states in use hold over half the memory that one run may take.
    pub fn is_crowded(&self) -> bool {
        meter::held() > (limits::MEMORY_BYTES / 2).saturating_add(self.budget)
    }

    pub fn limit_at(&self, step: u64) -> Option<&Error> {
        self.limit.as_ref().filter(|limit| limit.0 == step).map(|limit| &limit.1)
    }

    /// Adds to the input, which all the states of a run share.
    pub fn supply(&mut self, text: &str) {
        self.first.machine.input().into_iter().for_each(|input| input.supply(text));
        self.waits = false;
    }

    /// No step lies past this one, for now.
    pub fn last(&self) -> u64 {
        if self.ended || self.waits {
            self.frontier
        } else {
            self.limit.as_ref().map_or(u64::MAX, |limit| limit.0)
        }
    }

    /// How many of `wanted` steps the cursor should take in one go.
    pub fn allowance(&self, cursor: &State, wanted: u64) -> u64 {
        wanted.min(self.batch).min(self.last().saturating_sub(cursor.step))
    }

    /// The latest state at or before `step`, among the stored ones and those on show.
    pub fn nearest<'a>(&'a self, step: u64, shown: &'a Moment) -> &'a State {
        let stored = [&self.checkpoints, &self.trail].map(|kept| kept.range(..=step).next_back());
        let stored = stored.into_iter().flatten().map(|(_, kept)| &kept.0);
        let all = stored.chain(shown.before.iter().chain([&shown.now]).map(Snapshot::state));
        all.filter(|state| state.step <= step).max_by_key(|state| state.step).unwrap_or(&self.first)
    }

    /// Runs one batch of at most `steps`, and says whether the cursor can go further.
    pub fn run(&mut self, cursor: &mut State, steps: u64) -> bool {
        cursor.step += cursor.machine.run(self.allowance(cursor, steps));
        self.note(cursor);
        cursor.step < self.last()
    }

    /// Hears where a cursor has got to. Call it after every batch.
    pub fn note(&mut self, cursor: &State) {
        let work = meter::take_work() as u64;
        let is_new = cursor.step > self.frontier;
        if is_new {
            self.effort += cursor.step - self.frontier + work / BYTES_PER_STEP;
            self.frontier = cursor.step;
            self.ended = cursor.has_ended();
            let (effort, held) = self.last_checkpoint;
            // Fresh memory is slow to get, so hold on to it at a bounded rate.
            let delay = (4 * meter::held().saturating_sub(held) as u64).min(MAX_DELAY);
            if self.effort - effort >= self.spacing.max(delay) {
                self.checkpoints.insert(cursor.step, keep(cursor));
                self.last_checkpoint = (self.effort, meter::held());
            }
        }
        self.waits |= cursor.is_waiting();
        self.trim(cursor);
        if is_new && !self.ended && meter::held() > limits::MEMORY_BYTES.saturating_add(self.budget)
        {
            self.limit = Some((cursor.step, limits::memory()));
        }
    }

    /// Adds a state to the trail behind step `focus`.
    pub fn leave_trail(&mut self, state: &State, focus: u64) {
        self.trail.entry(state.step).or_insert_with(|| keep(state));
        if self.trail.len() > TRAIL {
            self.thin_trail(focus);
        }
    }

    /// Drops states until they hold no more than the budget beyond what the cursor needs.
    fn trim(&mut self, cursor: &State) {
        let excess = || meter::held().saturating_sub(cursor.machine.footprint());
        self.unlisted = self.unlisted.min(excess());
        while excess() > self.budget.saturating_add(self.unlisted) {
            if self.trail.len() > self.checkpoints.len() / 4 {
                self.thin_trail(cursor.step);
            } else if self.checkpoints.is_empty() {
                // Nothing is left to drop, so all that is held is the run's own.
                self.unlisted = excess();
                self.spacing = MIN_SPACING;
            } else {
                let mut keep = true;
                self.checkpoints.retain(|_, _| {
                    keep = !keep;
                    keep
                });
                self.spacing = MIN_SPACING.max(self.effort / (self.checkpoints.len() as u64 + 1));
            }
        }
    }

    /// Drops the state that is missed least: one ahead of `focus`, or else the one whose going
    /// leaves the smallest gap for its distance.
    fn thin_trail(&mut self, focus: u64) {
        let steps: Vec<u64> = self.trail.keys().copied().collect();
        let worth = |at: usize| {
            let earlier = at.checked_sub(1).map_or(0, |at| steps[at]);
            let later = steps.get(at + 1).map_or(focus, |&step| step.min(focus));
            match focus.checked_sub(steps[at]) {
                Some(distance) => (later - earlier) as f64 / (distance as f64 + 1.0),
                None => -(steps[at] as f64),
            }
        };
        if let Some(at) = (0..steps.len()).min_by(|&a, &b| worth(a).total_cmp(&worth(b))) {
            self.trail.remove(&steps[at]);
        }
    }
}

fn keep(state: &State) -> Kept {
    Kept(state.clone(), Weight::new(size_of_val(&*state.machine) + 256))
}
