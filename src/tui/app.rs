//! The debugger screen's state, and how it moves on with time.

use std::time::{Duration, Instant};

use super::files::{Export, Origin};
use super::layout::Drawn;
use super::navigation::Navigation;
use super::popups::Popup;
use super::prompt::Prompt;
use super::{IDLE, SLICE};
use crate::debugger::{Debugger, Direction, Film, Motion, Question, Quiz, Settings};
use crate::error::Error;
use crate::machine::{Narration, Notation};
use crate::tui::input::Input;
use crate::view::{Pane, QUICK_CELLS, View};

/// Autoplay's speeds, in steps a second.
pub const SPEEDS: [f64; 8] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0];

pub struct App {
    pub(super) debugger: Debugger,
    pub(super) origin: Origin,
    pub(super) navigation: Navigation,
    pub(super) drawn: Drawn,
    /// What the last step did and what the next will do.
    pub(super) story: (Option<Narration>, Option<Narration>),
    /// The step that `story` and `navigation` are for.
    pub(super) shown: Option<u64>,
    pub(super) notice: Option<Notice>,
    pub(super) popup: Option<Popup>,
    pub(super) prompt: Prompt,
    /// The digits typed before a key.
    pub(super) count: Option<u64>,
    pub(super) film: Option<Viewing>,
    pub(super) quiz: Option<(Quiz, Option<Question>)>,
    pub(super) export: Option<Export>,
    /// When autoplay takes its next step.
    pub(super) autoplay: Option<Instant>,
    pub(super) speed: usize,
    pub(super) rule_card: bool,
    pub(super) exit: Option<Exit>,
}

/// A collection being watched, and the step before it.
pub struct Viewing {
    pub film: Film,
    pub step: u64,
    /// Rows scrolled away from where the collector is.
    pub scroll: isize,
}

pub struct Notice {
    pub text: String,
    pub is_bad: bool,
}

#[derive(Debug, PartialEq)]
pub enum Exit {
    Quit,
    Examples,
}

impl App {
    pub fn open(
        input: Input,
        notation: Option<&'static Notation>,
        settings: Settings,
    ) -> Result<Self, Error> {
        let origin = Origin::new(input, notation);
        let mut debugger = Debugger::new(origin.load()?, settings)?;
        debugger.scout();
        let mut app = Self {
            debugger,
            origin,
            navigation: Navigation::default(),
            drawn: Drawn::default(),
            story: (None, None),
            shown: None,
            notice: None,
            popup: None,
            prompt: Prompt::default(),
            count: None,
            film: None,
            quiz: None,
            export: None,
            autoplay: None,
            speed: 2,
            rule_card: false,
            exit: None,
        };
        app.catch_up();
        Ok(app)
    }

    /// Sets the command line's breakpoints, and heads for its step.
    pub fn prepare(&mut self, breakpoints: &[String], step: u64) -> Result<(), Error> {
        for spec in breakpoints {
            self.debugger.execute(&format!("break {spec}"), 0)?;
        }
        self.travel(Motion::Goto(step), 1);
        Ok(())
    }

    /// What a pane shows: the current state, or what Enter has opened.
    pub(super) fn view(&self, pane: Pane) -> View<'_> {
        let mut view = match self.navigation.opened(pane) {
            Some((_, machine)) => View::of(&self.debugger.program, machine),
            None => self.debugger.view(),
        };
        view.reachable = self.navigation.reachable.as_ref();
        view
    }

    pub(super) fn say(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_bad: false });
    }

    pub(super) fn warn(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_bad: true });
    }

    /// Starts a motion. A short one is over before the next key is read.
    pub(super) fn travel(&mut self, motion: Motion, times: u64) {
        self.film = None;
        self.debugger.start(motion, times);
        self.work();
    }

    pub(super) fn work(&mut self) {
        self.debugger.work(Instant::now() + SLICE);
        self.catch_up();
    }

    /// Works out, once for each state, what would cost too much for each frame.
    pub(super) fn catch_up(&mut self) {
        if self.shown.replace(self.debugger.step()) == Some(self.debugger.step()) {
            return;
        }
        let view = self.debugger.view();
        self.story = (view.did(), view.machine.explain());
        self.navigation.follow_step(&view);
        if view.machine.store().is_some_and(|store| store.extent() <= QUICK_CELLS) {
            self.navigation.find_garbage(&view);
        }
        self.ask();
    }

    pub(super) fn ask(&mut self) {
        if let Some((_, question)) = &mut self.quiz {
            let next = self.story.1.as_ref().filter(|_| self.debugger.limit().is_none());
            *question = next.map(|next| Question::new(next, self.debugger.program.definition()));
        }
    }

    pub(super) fn question(&self) -> Option<&Question> {
        self.quiz.as_ref()?.1.as_ref().filter(|_| self.film.is_none() && !self.debugger.is_busy())
    }

    pub(super) fn beat(&self) -> Duration {
        Duration::from_secs_f64(1.0 / SPEEDS[self.speed])
    }

    /// How long the screen may wait for a key.
    pub(super) fn patience(&self) -> Duration {
        match self.autoplay {
            _ if self.debugger.is_busy() || self.export.is_some() => Duration::ZERO,
            Some(due) => due.saturating_duration_since(Instant::now()).min(IDLE),
            None => IDLE,
        }
    }

    /// Does whatever needs no key, and says whether the screen has changed.
    pub(super) fn tick(&mut self, is_idle: bool) -> bool {
        if self.origin.was_saved() {
            self.reload();
        } else if self.export.is_some() {
            self.continue_export();
        } else if self.debugger.is_busy() {
            self.work();
        } else if self.autoplay.is_some_and(|due| due <= Instant::now()) {
            let position =
                |app: &Self| (app.debugger.step(), app.film.as_ref().map(|it| it.film.moves()));
            let before = position(self);
            self.step(Direction::Forward, 1);
            let goes_on = position(self) != before || self.debugger.is_busy();
            let goes_on = goes_on && self.debugger.reason.is_none() && self.story.1.is_some();
            self.autoplay = goes_on.then(|| Instant::now() + self.beat());
        } else {
            let is_due = is_idle && self.autoplay.is_none() && self.navigation.reachable.is_none();
            return is_due && self.navigation.find_garbage(&self.debugger.view());
        }
        true
    }
}
