//! All of debugging, for any machine, with no terminal in it.
//!
//! A [`Motion`] becomes a job that [`Debugger::work`] advances a batch at a time, so that the
//! screen stays live and any run can be interrupted.

mod breakpoints;
mod collection;
pub mod commands;
mod comparison;
mod condition;
mod decisions;
mod derivation;
pub mod document;
mod execute;
mod history;
mod job;
pub mod lesson;
mod outcomes;
mod quiz;
mod reload;
mod route;
mod search;
mod table;
#[cfg(test)]
mod tests;
mod trigger;
mod why;

use std::collections::{BTreeMap, HashMap};

pub use breakpoints::{Breakpoint, Breakpoints};
pub use collection::CollectionPlayer;
pub use comparison::{Comparison, Difference, other_options};
pub use derivation::Derivation;
pub use job::{Direction, Motion};
pub use outcomes::{Outcome, Outcomes};
pub use quiz::{Question, Quiz, is_same_answer};
pub use reload::Bookmark;
pub use search::Reason;
pub use table::{Table, TableRow};
pub use why::{Node, Origin, Why};

use self::history::History;
use self::job::{Job, JobStatus};
use crate::error::Error;
use crate::machine::{CellId, Input, Machine, Options};
use crate::snapshot::{Moment, Program, Runner};

#[derive(Clone, Default)]
pub struct Settings {
    pub options: Options,
    pub max_steps: Option<u64>,
    pub history_bytes: usize,
}

pub struct Debugger {
    pub program: Program,
    pub breakpoints: Breakpoints,
    pub bookmarks: BTreeMap<String, Bookmark>,
    /// Why the last run stopped where it did, unless it simply arrived.
    pub reason: Option<Reason>,
    pub settings: Settings,
    history: History,
    moment: Moment,
    job: Option<Job>,
    /// The motion under way, and how many more times to make it.
    motion: (Motion, u64),
    /// The step at which it began.
    origin: u64,
    /// What [`Motion::Until`] heads for.
    target: Breakpoints,
    /// For each cell that `why` has searched for: from which step, and the last write before that.
    writes: HashMap<CellId, (u64, Option<u64>)>,
}

impl Debugger {
    pub fn new(program: Program, settings: Settings) -> Result<Self, Error> {
        Self::reading(program, settings, None)
    }

    /// A second run, which reads the same input.
    pub fn beside(&self, program: Program, options: Options) -> Result<Self, Error> {
        Self::reading(program, Settings { options, ..self.settings }, self.machine().input())
    }

    fn reading(program: Program, settings: Settings, input: Option<&Input>) -> Result<Self, Error> {
        let first = program.start(&Options { asks: true, ..settings.options.clone() })?;
        let program = first.program().clone();
        let mut now = first.state().clone();
        now.machine.input_mut().zip(input).into_iter().for_each(|(own, other)| own.share(other));
        Ok(Self {
            history: History::new(
                now.clone(),
                program.batch(),
                settings.history_bytes,
                settings.max_steps,
            ),
            moment: Moment::new(&program, None, now),
            program,
            breakpoints: Breakpoints::default(),
            bookmarks: BTreeMap::new(),
            reason: None,
            settings,
            job: None,
            motion: (Motion::Goto(0), 0),
            origin: 0,
            target: Breakpoints::default(),
            writes: HashMap::new(),
        })
    }

    pub fn step(&self) -> u64 {
        self.moment.now.step_number()
    }

    pub fn warnings(&self) -> Vec<Error> {
        self.program.warnings(&self.settings.options)
    }

    pub fn moment(&self) -> &Moment {
        &self.moment
    }

    pub fn machine(&self) -> &dyn Machine {
        self.moment.now.machine()
    }

    /// The furthest step reached, and whether the run ends there.
    pub fn horizon(&self) -> (u64, bool) {
        self.history.horizon()
    }

    /// The limit that bars the next step, if one does.
    pub fn limit(&self) -> Option<&Error> {
        self.history.limit_at(self.step()).filter(|_| !self.moment.now.state().has_ended())
    }

    /// A run of its own, from the last stored state before `step`.
    pub fn runner_before(&self, step: u64) -> Runner {
        let state = self.history.nearest(step.saturating_sub(1), &self.moment).clone();
        Runner::new(self.program.clone(), state, self.settings.max_steps)
    }

    /// Hears that the input has grown.
    pub fn wake(&mut self) {
        self.history.supply("");
    }

    pub fn look_ahead(&mut self) {
        self.history.look_ahead(self.moment.now.state().clone());
    }

    /// Begins to make a motion `times` times. [`Debugger::work`] carries it out.
    pub fn start(&mut self, motion: Motion, times: u64) {
        self.reason = None;
        self.motion = (motion, times.saturating_sub(1));
        self.origin = self.step();
        let points = if let Motion::Until = motion { &self.target } else { &self.breakpoints };
        self.job = Some(Job::new(motion, &self.moment, &self.history, points));
    }

    /// Heads for the next stop of this one breakpoint, past all the others.
    pub fn start_until(&mut self, point: Breakpoint, visits: u64) {
        self.target = Breakpoints::only(point);
        self.start(Motion::Until, visits);
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// What the job is doing, and the step that it has got to.
    pub fn progress(&self) -> Option<(&'static str, u64)> {
        self.job.as_ref().map(|job| job.progress(self.step()))
    }

    /// Takes one batch of the job's steps.
    pub fn work(&mut self) {
        self.advance(u64::MAX);
    }

    /// Stops a run about where it has got to.
    pub fn interrupt(&mut self) {
        let Some(job) = self.job.take() else { return };
        self.motion.1 = 0;
        self.reason = Some(Reason::Interrupted);
        self.job = job.searched_to().map(|step| self.seek(step, Some(Reason::Interrupted)));
    }

    fn seek(&self, step: u64, reason: Option<Reason>) -> Job {
        Job::seek(step, reason, &self.moment, &self.history)
    }

    fn advance(&mut self, most: u64) {
        let Some(job) = &mut self.job else { return };
        match job.advance(most, &mut self.history, &self.moment) {
            // There may be no room for a second huge state, so the one on show gives way.
            JobStatus::Working
                if job.is_behind(self.moment.now.step_number()) && self.history.is_crowded() =>
            {
                self.moment = Moment::new(&self.program, None, self.history.first().clone());
            }
            JobStatus::Working => {}
            JobStatus::Found(step, reason) => {
                // The old cursor may hold gigabytes that the new one is about to need.
                self.job = None;
                self.job = Some(self.seek(step, reason));
            }
            JobStatus::Arrived(moment, reason) => self.arrive(moment, reason),
        }
    }

    fn arrive(&mut self, moment: Moment, reason: Option<Reason>) {
        let moved = moment.now.step_number() != self.origin;
        let (motion, again) = self.motion;
        self.moment = moment;
        self.job = None;
        self.reason = reason.or_else(|| {
            let may_stop = moved && motion.stops_at_breakpoints();
            may_stop.then(|| self.breakpoints.stop_at(&self.moment))?.map(Reason::Breakpoint)
        });
        if again > 0
            && moved
            && (self.reason.is_none() || matches!(motion, Motion::Continue(_) | Motion::Until))
        {
            self.start(motion, again);
        }
    }

    /// Moves the panes along with a forward run. That takes two states in a row.
    pub fn show_progress(&mut self) {
        let now = self.step();
        let ahead = |job: &Option<Job>| job.as_ref()?.ahead_of(now).cloned();
        let Some(before) = ahead(&self.job) else { return };
        self.advance(1);
        if let Some(now) = ahead(&self.job).filter(|now| now.step == before.step + 1) {
            self.moment = Moment::new(&self.program, Some(before), now);
        }
    }
}
