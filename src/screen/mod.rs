//! The debugger's screen: a state, events that change it, and a buffer that shows it.
//!
//! It has no terminal, clock or file. A host feeds it [`Event`]s, gives it time to work, shows what
//! it draws, and carries out its [`Request`]s.

mod draw;
mod event;
mod keys;
#[cfg(any(feature = "web", test))]
mod page;
mod present;
mod state;
#[cfg(test)]
mod tests;
mod theme;
mod update;

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

pub use self::event::{Event, Key, Mouse, Request};
pub use self::present::Presentation;
use self::state::picker::{Offer, Picked, Picker};
use self::state::progress::Task;
use self::state::{App, SPEEDS};
pub use self::theme::Look;
#[cfg(feature = "web")]
pub use self::{keys::Action, page::Route};
use crate::debugger::Settings;
use crate::debugger::document::Document;
use crate::error::Error;
use crate::machine::Options;
use crate::view::Pane;

pub struct Screen {
    settings: Settings,
    /// What the picker offers. Any other document is the user's own.
    offered: Vec<Offer>,
    app: Option<App>,
    /// The user's own document, kept as it was while an example is on show.
    parked: Option<App>,
    picker: Option<Picker>,
    requests: Vec<Request>,
    /// The size of the last frame, and whether anything has changed since.
    area: Rect,
    is_stale: bool,
}

fn is_own(offered: &[Offer], app: &App) -> bool {
    offered.iter().all(|entry| entry.document != app.progress.document)
}

impl Screen {
    /// A screen starts with the picker, which has these documents above the built-in ones.
    pub fn new(settings: Settings, documents: Vec<Document>) -> Self {
        let given = documents
            .into_iter()
            .map(|document| Offer::of_file(document, "It came with this page"));
        let offered = Vec::from_iter(given.chain(Offer::built_in()));
        let picker = Some(Picker::new(None, &offered, None));
        Self {
            settings,
            offered,
            app: None,
            parked: None,
            picker,
            requests: Vec::new(),
            area: Rect::new(0, 0, 80, 24),
            is_stale: true,
        }
    }

    pub fn open(&mut self, document: Document) -> Result<(), Error> {
        let mut settings = self.settings.clone();
        if self.app.is_some() {
            // These were given for the first program.
            settings.options =
                Options { input: Vec::new(), globals: Vec::new(), ..settings.options };
        }
        let mut app = App::new(document, settings)?;
        app.begin();
        app.refresh();
        let is_example = !is_own(&self.offered, &app);
        self.parked = self
            .app
            .replace(app)
            .filter(|old| is_own(&self.offered, old))
            .or(self.parked.take())
            .filter(|_| is_example);
        self.picker = None;
        self.is_stale = true;
        Ok(())
    }

    /// Does what the command line asks for. A bare line number there is one of the first listing.
    pub fn prepare(
        &mut self,
        view: Option<&str>,
        breakpoints: &[String],
        step: Option<u64>,
    ) -> Result<(), Error> {
        let Some(app) = &mut self.app else { return Ok(()) };
        view.map(|view| app.command(&format!("view control {view}"))).transpose()?;
        for spec in breakpoints {
            app.execute(&format!("break {spec}"), 0)?;
            if spec.split_whitespace().next().is_some_and(|word| word.parse::<usize>().is_ok())
                && app.navigation.listing() != 0
            {
                app.show_view(Pane::Control, 0);
                let line = spec.split_whitespace().next().unwrap_or_default();
                let file = app.debugger.program.file_name();
                app.say(format!("--break {line} is a line of this view; for the file's line, write --break {file}:{line}"));
            }
        }
        app.progress.script.extend(step.map(Task::Goto));
        Ok(())
    }

    /// Opens a second run, as `--versus` asks. `file` is its document, if it names a file.
    pub fn compare(&mut self, spec: &str, file: Option<Document>) -> Result<(), Error> {
        let Some(app) = &mut self.app else { return Ok(()) };
        match file {
            Some(file) => app.loaded(spec, Some(file.bytes.to_vec())),
            None => app.open_versus(spec, update::Asker::Link),
        }
    }

    pub fn handle(&mut self, event: Event) {
        // What a key does may depend on what is in view.
        if self.is_stale && matches!(event, Event::Key(_) | Event::Mouse(..)) && !self.is_typing() {
            self.draw(&mut Buffer::empty(self.area));
        }
        self.is_stale = true;
        match (&mut self.picker, &mut self.parked, &mut self.app) {
            (_, Some(own), _) | (_, _, Some(own)) if matches!(event, Event::Saved(_)) => {
                let was_own = is_own(&self.offered, own);
                own.handle(event);
                self.picker
                    .iter_mut()
                    .filter(|_| was_own)
                    .for_each(|picker| picker.entries[0].document = own.progress.document.clone());
            }
            (Some(picker), ..)
                if matches!(event, Event::Key(_) | Event::Mouse(..) | Event::Paste(_)) =>
            {
                picker.handle(&event).into_iter().for_each(|choice| self.choose(choice));
            }
            (_, _, Some(app)) => {
                app.handle(event);
                self.open_picker_if_wanted();
            }
            _ => {}
        }
    }

    fn open_picker_if_wanted(&mut self) {
        let Some(app) = self.app.as_mut().filter(|app| app.wants_picker) else { return };
        app.wants_picker = false;
        app.is_playing = false;
        let own = self.parked.as_ref().or(Some(&*app).filter(|app| is_own(&self.offered, app)));
        let own = own.map(|own| &own.progress.document);
        self.picker = Some(Picker::new(own, &self.offered, Some(&app.progress.document)));
    }

    fn choose(&mut self, choice: Picked) {
        let is_in = |app: &Option<App>, document: &Document| {
            app.as_ref().is_some_and(|app| app.progress.document == *document)
        };
        match &choice {
            Picked::Open(document) if is_in(&self.parked, document) => {
                (self.app, self.picker) = (self.parked.take(), None)
            }
            Picked::Open(document)
                if is_in(&self.app, document)
                    && self.app.as_ref().is_some_and(|app| is_own(&self.offered, app)) =>
            {
                self.picker = None
            }
            Picked::Open(document) => {
                let refusal =
                    self.open(document.clone()).err().map(|error| error.cause().to_owned());
                self.picker.iter_mut().for_each(|picker| picker.refusal = refusal.clone());
            }
            Picked::Back if self.app.is_some() => self.picker = None,
            Picked::Back | Picked::Quit => self.requests.push(Request::Quit),
        }
    }

    fn shown(&self) -> Option<&App> {
        self.app.as_ref().filter(|_| self.picker.is_none())
    }

    pub fn is_typing(&self) -> bool {
        self.shown().is_some_and(App::is_typing)
    }

    pub fn is_busy(&self) -> bool {
        self.shown().is_some_and(App::is_busy)
    }

    /// Whether [`Event::Idle`] would be put to use.
    pub fn awaits_idle(&self) -> bool {
        self.shown().is_some_and(App::awaits_idle)
    }

    /// How long after the last one the next [`Event::Beat`] is due, while autoplay is on.
    pub fn beat(&self) -> Option<Duration> {
        self.shown()
            .filter(|app| app.is_playing)
            .map(|app| Duration::from_secs_f64(1.0 / SPEEDS[app.speed]))
    }

    /// Works until there is nothing to do, there is a request, or `has_time` says no.
    pub fn work(&mut self, has_time: &mut dyn FnMut() -> bool) {
        if self.is_busy() {
            self.is_stale = true;
            self.app.iter_mut().for_each(|app| app.work(has_time));
        }
    }

    pub fn take_requests(&mut self) -> Vec<Request> {
        if let Some(app) = &mut self.app {
            if self.parked.is_some() && app.requests.contains(&Request::Reload) {
                app.requests.retain(|request| *request != Request::Reload);
                app.warn("this program has no file to read again");
            }
            self.requests.append(&mut app.requests);
        }
        std::mem::take(&mut self.requests)
    }

    /// Tells the user of something that the host could not do.
    pub fn warn(&mut self, text: &str) {
        self.is_stale = true;
        self.picker.iter_mut().for_each(|picker| picker.refusal = Some(text.to_owned()));
        self.app.iter_mut().for_each(|app| app.warn(text));
    }

    pub fn is_stale(&self) -> bool {
        self.is_stale
    }

    /// Draws into a blank buffer. Returns where the cursor goes, if something is being typed.
    pub fn draw(&mut self, buffer: &mut Buffer) -> Option<Position> {
        self.area = buffer.area;
        self.is_stale = false;
        if let Some(picker) = &mut self.picker {
            picker.shown = draw::picker(buffer, picker);
            return None;
        }
        let app = self.app.as_mut()?;
        app.remember(draw::debugger(buffer, app, draw::Medium::Screen));
        app.drawn.cursor
    }
}
