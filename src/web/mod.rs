//! The screen's host in a browser: what the page in `assets/web` calls. Lists cross as JSON.

mod cells;
mod events;

use std::rc::Rc;
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;
use web_time::Instant;

use crate::debugger::Settings;
use crate::debugger::document::{self, Document};
use crate::error::Error;
use crate::limits;
use crate::screen::{Event, Request, Route, Screen};
use crate::source::decode;

/// The longest that the page waits for a run.
const SLICE: Duration = Duration::from_millis(20);
const HISTORY_BYTES: usize = 128 << 20;

#[wasm_bindgen]
pub struct Host {
    screen: Screen,
    /// The file that is being written, and those that are ready to download.
    written: Vec<u8>,
    downloads: Vec<(String, String)>,
    has_quit: bool,
    /// The picker has opened another document since the last frame.
    has_picked: bool,
    last_frame: Buffer,
}

fn problem(error: &Error) -> Value {
    json!({ "message": error.to_string(), "cause": error.headline(), "position": error.position(), "isWarning": error.words() == "warning" })
}

#[wasm_bindgen]
impl Host {
    /// `files` are those that were built into the page.
    #[wasm_bindgen(constructor)]
    pub fn new(files: Vec<File>) -> Self {
        let settings = Settings { history_bytes: HISTORY_BYTES, ..Settings::default() };
        let screen = Screen::new(settings, files.into_iter().map(|file| file.0).collect());
        Self {
            screen,
            written: Vec::new(),
            downloads: Vec::new(),
            has_quit: false,
            has_picked: false,
            last_frame: Buffer::default(),
        }
    }

    /// Throws the problem, as does `edit`.
    pub fn open(&mut self, file: File) -> Result<(), String> {
        self.screen.open(file.0).map_err(|error| problem(&error).to_string())
    }

    pub fn edit(&mut self, file: File) -> Result<(), String> {
        self.screen.edit(file.0).map_err(|error| problem(&error).to_string())
    }

    pub fn go_to(&mut self, stop: Option<usize>, commands: Vec<String>) {
        self.screen.go_to(Route { stop, commands });
    }

    pub fn document(&self) -> Option<File> {
        self.screen.document().cloned().map(File)
    }

    pub fn problems(&self) -> String {
        Value::from_iter(self.screen.problems().iter().take(100).map(problem)).to_string()
    }

    /// What a selection on the screen stands for.
    pub fn copied(
        &self,
        from_column: u16,
        from_row: u16,
        to_column: u16,
        to_row: u16,
    ) -> Option<String> {
        let [from, to] = [(from_column, from_row), (to_column, to_row)].map(Position::from);
        self.screen.code_between(from, to).or_else(|| {
            Some(cells::between(&self.last_frame, from, to, self.screen.area_at(from)?))
        })
    }

    pub fn button(&mut self, name: &str) {
        events::button(name)
            .into_iter()
            .for_each(|action| self.change(|screen| screen.press(action)));
    }

    pub fn seek(&mut self, step: f64) {
        self.change(|screen| screen.seek(step as u64));
    }

    /// Takes a `KeyboardEvent.key`. Returns false for one that the browser should have instead.
    pub fn key(&mut self, name: &str, has_control: bool, has_alt: bool) -> bool {
        let key = events::key(name, has_control, has_alt, self.screen.is_typing());
        key.map(|key| self.handle(Event::Key(key))).is_some()
    }

    pub fn mouse(&mut self, what: &str, column: u16, row: u16) {
        if let Some(mouse) = events::mouse(what) {
            self.handle(Event::Mouse(mouse, Position::new(column, row)));
        }
    }

    pub fn paste(&mut self, text: String) {
        self.handle(Event::Paste(text));
    }

    pub fn beat(&mut self) {
        self.handle(Event::Beat);
    }

    pub fn idle(&mut self) {
        self.handle(Event::Idle);
    }

    fn handle(&mut self, event: Event) {
        self.change(|screen| screen.handle(event));
    }

    fn change(&mut self, change: impl FnOnce(&mut Screen)) {
        let text = |screen: &Screen| screen.document().map(|document| Rc::as_ptr(&document.bytes));
        let before = text(&self.screen);
        change(&mut self.screen);
        self.has_picked |= text(&self.screen) != before;
        self.work();
    }

    /// Gives the screen a slice of time, and answers what it asks for meanwhile.
    pub fn work(&mut self) {
        let started = Instant::now();
        loop {
            self.screen.work(&mut || started.elapsed() < SLICE);
            let requests = self.screen.take_requests();
            let is_done = requests.is_empty();
            requests.into_iter().for_each(|request| self.serve(request));
            if is_done || started.elapsed() >= SLICE {
                return;
            }
        }
    }

    fn serve(&mut self, request: Request) {
        match request {
            Request::Quit => self.has_quit = true,
            Request::Reload => {
                self.screen.warn("a page has no file to read again; use Open file or Edit")
            }
            Request::Read(file) => self.screen.handle(Event::Loaded(file, Ok(None))),
            // A download replaces no file.
            Request::Look { .. } => self.screen.handle(Event::Looked(Ok(None))),
            Request::Write { bytes, .. }
                if self.written.len() + bytes.len() > limits::ANSWER_BYTES =>
            {
                self.written = Vec::new();
                self.screen.handle(Event::Written(Err(
                    "it would be larger than 64 MiB, the limit in a browser".to_owned(),
                )));
            }
            Request::Write { file, bytes, is_last } => {
                self.written.extend(bytes);
                if is_last {
                    let name = file.file_name().unwrap_or_default().to_string_lossy().into_owned();
                    self.downloads.push((
                        name,
                        String::from_utf8_lossy(&std::mem::take(&mut self.written)).into_owned(),
                    ));
                    self.screen.handle(Event::Written(Ok(())));
                }
            }
            Request::Abandon => self.written = Vec::new(),
        }
    }

    /// The screen at this size, and what the page is to do next.
    pub fn frame(&mut self, columns: u16, rows: u16) -> String {
        self.last_frame = Buffer::empty(Rect::new(0, 0, columns, rows));
        let cursor = self.screen.draw(&mut self.last_frame);
        let is_at_rest = !self.screen.is_busy();
        let Route { stop, commands } = self.screen.route();
        json!({
            "rows": cells::rows(&self.last_frame, cursor),
            "spoken": is_at_rest.then(|| self.screen.spoken()),
            "place": is_at_rest.then(|| json!({ "stop": stop, "commands": commands })),
            "timeline": self.screen.missing_timeline(),
            "isBusy": !is_at_rest,
            "isPicking": self.screen.is_picking(),
            "hasPicked": std::mem::take(&mut self.has_picked),
            "isTyping": cursor.is_some(),
            "awaitsIdle": self.screen.awaits_idle(),
            "beat": self.screen.beat().map(|beat| beat.as_secs_f64() * 1000.0),
            "downloads": std::mem::take(&mut self.downloads),
            "hasQuit": std::mem::take(&mut self.has_quit),
        })
        .to_string()
    }
}

#[wasm_bindgen(js_name = SourceFile)]
pub struct File(Document);

#[wasm_bindgen(js_class = SourceFile)]
impl File {
    #[wasm_bindgen(constructor)]
    pub fn new(name: &str, bytes: &[u8]) -> Self {
        Self(Document::new(name, bytes))
    }

    /// The built-in lesson or example of this name.
    pub fn find(name: &str) -> Option<Self> {
        document::find(name).ok().map(|example| Self(Document::of(example)))
    }

    /// The name of the built-in lesson or example that it is.
    pub fn example(&self) -> Option<String> {
        document::built_in()
            .find(|example| self.0 == Document::of(example))
            .map(|example| example.name().to_owned())
    }

    pub fn name(&self) -> String {
        self.0.name.clone()
    }

    pub fn text(&self) -> String {
        decode(&self.0.bytes)
    }
}
