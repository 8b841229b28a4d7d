//! The debugger's screen as data. `draw` shows it, and `update` changes it.

pub mod drawn;
pub mod inside;
pub mod mode;
pub mod navigation;
pub mod picker;
pub mod progress;
pub mod prompt;
pub mod sheet;
pub mod sizes;
pub mod versus;

use self::drawn::Drawn;
use self::mode::Modes;
use self::navigation::Navigation;
use self::progress::Progress;
use self::sizes::PaneSizes;
use self::versus::Versus;
use super::event::Request;
use crate::debugger::document::Document;
use crate::debugger::{Debugger, Motion, Question, Settings};
use crate::error::Error;
use crate::view::{Pane, View};

/// Autoplay's speeds, in steps a second.
pub const SPEEDS: [f64; 8] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0];

pub struct App {
    pub debugger: Debugger,
    pub progress: Progress,
    /// The debugger's state, and the same for the Continuation pane while that has another view.
    pub view: View,
    pub machine_view: Option<View>,
    pub versus: Option<Versus>,
    pub navigation: Navigation,
    pub modes: Modes,
    pub sizes: PaneSizes,
    pub drawn: Drawn,
    pub notice: Option<Notice>,
    /// Why the file as last saved is not the one that is running.
    pub broken: Option<String>,
    /// The digits typed before a key.
    pub count: Option<u64>,
    /// The motion under way, and the step where it began. It goes on after a question for input.
    pub motion: Option<(Motion, u64)>,
    /// The step whose inside was last played to its end, so that `i` does not go back into it.
    pub left_inside: Option<u64>,
    pub is_playing: bool,
    pub speed: usize,
    pub is_dragging: bool,
    /// The commands typed so far.
    pub typed: Vec<String>,
    pub requests: Vec<Request>,
    pub wants_picker: bool,
}

pub struct Notice {
    pub text: String,
    pub tone: Tone,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Tone {
    Plain,
    Bad,
    /// A file has been written.
    Wrote,
    /// The verdict on an answer.
    Right,
    Wrong,
}

impl App {
    pub fn new(document: Document, settings: Settings) -> Result<Self, Error> {
        let progress = Progress::new(document, settings)?;
        let debugger = progress.start(0)?;
        let listing = debugger.program.definition().first_view;
        Ok(Self {
            view: View::new(debugger.moment(), listing),
            machine_view: None,
            versus: None,
            navigation: Navigation::new(listing),
            sizes: PaneSizes::of(&debugger),
            debugger,
            progress,
            modes: Modes::default(),
            drawn: Drawn::default(),
            notice: None,
            broken: None,
            count: None,
            motion: None,
            left_inside: None,
            is_playing: false,
            speed: 2,
            is_dragging: false,
            typed: Vec::new(),
            requests: Vec::new(),
            wants_picker: false,
        })
    }

    /// What a pane shows: what Enter has opened, the inside of a step, or the current state.
    pub fn view_of(&self, pane: Pane) -> &View {
        let inside = self.modes.inside.as_ref().map(|inside| &inside.view);
        let machine = self.machine_view.as_ref().filter(|_| pane == Pane::Continuation);
        self.navigation
            .opened(pane)
            .map(|opened| &opened.view)
            .or(machine)
            .or(inside)
            .unwrap_or(&self.view)
    }

    pub fn view_name(&self, pane: Pane) -> &'static str {
        let names = Vec::from_iter(self.view_names(pane));
        names.get(self.navigation.views[pane as usize]).copied().unwrap_or_default()
    }

    pub fn view_names(&self, pane: Pane) -> Vec<&'static str> {
        pane.view_names(&self.debugger.moment().now)
    }

    pub fn selected(&self, pane: Pane) -> Option<usize> {
        self.navigation.selected(pane, self.view_of(pane))
    }

    pub fn question(&self) -> Option<&Question> {
        self.modes.quiz.as_ref()?.question.as_ref().filter(|_| !self.debugger.is_busy())
    }

    /// The next frame starts from where this one has scrolled to.
    pub fn remember(&mut self, drawn: Drawn) {
        for ((cursor, shown), area) in
            self.navigation.place.cursors.iter_mut().zip(&drawn.panes).zip(drawn.areas)
        {
            cursor.top = if area.is_empty() { cursor.top } else { shown.rows.start };
        }
        self.drawn = drawn;
    }

    pub fn tell(&mut self, tone: Tone, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), tone });
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.tell(Tone::Plain, text);
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.tell(Tone::Bad, text);
    }
}
