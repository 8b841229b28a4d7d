//! All of debugging, for any machine, with no terminal in it.
//!
//! A [`Motion`] becomes a job that [`Debugger::work`] advances a slice at a time, so that the
//! screen stays live and any run can be interrupted.

mod breakpoints;
pub mod commands;
mod condition;
mod film;
mod history;
mod job;
mod quiz;
mod reload;
mod search;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

pub use breakpoints::{Breakpoint, Breakpoints};
pub use film::Film;
pub use job::{Direction, Motion};
pub use quiz::{Question, Quiz};
pub use reload::Bookmark;
pub use search::Reason;

use self::history::History;
use self::job::{Job, Progress};
use crate::error::Error;
use crate::machine::Machine;
use crate::machine::Options;
use crate::snapshot::Moment;
use crate::snapshot::Program;
use crate::snapshot::Runner;
use crate::view::View;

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
    settings: Settings,
    history: History,
    moment: Moment,
    job: Option<Job>,
    /// The motion under way, and how many more times to make it.
    motion: (Motion, u64),
    /// The step at which it began.
    origin: u64,
}

impl Debugger {
    pub fn new(program: Program, settings: Settings) -> Result<Self, Error> {
        let now = program.initial(&Options { asks: true, ..settings.options.clone() })?;
        Ok(Self {
            history: History::new(now.clone(), program.batch(), &settings),
            moment: Moment::new(&program, None, now),
            program,
            breakpoints: Breakpoints::default(),
            bookmarks: BTreeMap::new(),
            reason: None,
            settings,
            job: None,
            motion: (Motion::Goto(0), 0),
            origin: 0,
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

    pub fn view(&self) -> View<'_> {
        self.moment.view(&self.program)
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

    /// Looks a little ahead, so that a short program's length is known from the start.
    pub fn scout(&mut self) {
        let until = Instant::now() + Duration::from_millis(150);
        let mut cursor = self.moment.now.state().clone();
        while cursor.step < 1 << 16
            && self.history.run(&mut cursor, 1 << 12)
            && Instant::now() < until
        {}
    }

    /// Begins to make a motion `times` times. [`Debugger::work`] carries it out.
    pub fn start(&mut self, motion: Motion, times: u64) {
        self.reason = None;
        (self.motion, self.origin) = ((motion, times.saturating_sub(1)), self.step());
        self.job = Some(Job::new(motion, &self.moment, &self.history, &self.breakpoints));
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// What the job is doing, and the step that it has got to.
    pub fn progress(&self) -> Option<(&'static str, u64)> {
        self.job.as_ref().map(|job| job.progress(self.step()))
    }

    /// Works on the job until it is done or the time is up.
    pub fn work(&mut self, until: Instant) {
        while self.is_busy() {
            self.advance(u64::MAX);
            if Instant::now() >= until {
                return self.show_progress();
            }
        }
    }

    /// Carries the job out, however long it takes, and returns the step.
    pub fn finish(&mut self) -> u64 {
        while self.is_busy() {
            self.advance(u64::MAX);
        }
        self.step()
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
            Progress::Working
                if job.is_behind(self.moment.now.step_number()) && self.history.is_crowded() =>
            {
                self.moment = Moment::new(&self.program, None, self.history.first().clone());
            }
            Progress::Working => {}
            Progress::Found(step, reason) => {
                // The old cursor may hold gigabytes that the new one is about to need.
                self.job = None;
                self.job = Some(self.seek(step, reason));
            }
            Progress::Arrived(moment, reason) => self.arrive(moment, reason),
        }
    }

    fn arrive(&mut self, moment: Moment, reason: Option<Reason>) {
        let moved = moment.now.step_number() != self.origin;
        let (motion, again) = self.motion;
        (self.moment, self.job) = (moment, None);
        self.reason = reason.or_else(|| {
            let heeds = moved && motion.heeds_breakpoints();
            heeds.then(|| self.breakpoints.stop_at(&self.moment))?.map(Reason::Breakpoint)
        });
        if again > 0 && moved && (self.reason.is_none() || matches!(motion, Motion::Continue(_))) {
            self.start(motion, again);
        }
    }

    /// Moves the panes along with a forward run. That takes two states in a row.
    fn show_progress(&mut self) {
        let now = self.step();
        let ahead = |job: &Option<Job>| job.as_ref()?.ahead_of(now).cloned();
        let Some(before) = ahead(&self.job) else { return };
        self.advance(1);
        if let Some(now) = ahead(&self.job).filter(|now| now.step == before.step + 1) {
            self.moment = Moment::new(&self.program, Some(before), now);
        }
    }
}
