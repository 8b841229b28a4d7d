//! The screen's host in a browser: what the page in `assets/web` calls. Lists cross as JSON.

mod cells;
mod events;

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use serde_json::json;
use wasm_bindgen::prelude::wasm_bindgen;
use web_time::Instant;

use crate::debugger::Settings;
use crate::debugger::document::{self, Document};
use crate::limits;
use crate::screen::{Event, Place, Request, Screen};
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
}

#[wasm_bindgen]
impl Host {
    /// `files` are those that were built into the page.
    #[wasm_bindgen(constructor)]
    pub fn new(files: Vec<File>) -> Self {
        let settings = Settings { history_bytes: HISTORY_BYTES, ..Settings::default() };
        let screen = Screen::new(settings, files.into_iter().map(|file| file.0).collect());
        Self { screen, written: Vec::new(), downloads: Vec::new(), has_quit: false }
    }

    /// Like all that can fail here, it throws the error's text.
    pub fn open(&mut self, file: File) -> Result<(), String> {
        self.screen.open(file.0).map_err(|error| error.to_string())
    }

    pub fn edit(&mut self, file: File) -> Result<(), String> {
        self.screen.edit(file.0).map_err(|error| error.to_string())
    }

    pub fn go_to(&mut self, stop: Option<usize>, commands: Vec<String>) {
        self.screen.go_to(Place { stop, commands });
    }

    /// All that a link says.
    pub fn place(&self) -> String {
        let document = self.screen.document();
        let Place { stop, commands } = self.screen.place();
        let example = document::built_in().find(|example| document == Some(&Document::of(example)));
        json!({
            "example": example.map(|example| example.name()),
            "name": document.map(|document| &document.name),
            "text": document.map(|document| decode(&document.bytes)),
            "stop": stop,
            "commands": commands,
        })
        .to_string()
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
        self.screen.handle(event);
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
                self.screen.warn("a page has no file to read again; use Open or Edit")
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
        let mut buffer = Buffer::empty(Rect::new(0, 0, columns, rows));
        let cursor = self.screen.draw(&mut buffer);
        json!({
            "rows": cells::rows(&buffer, cursor),
            "isBusy": self.screen.is_busy(),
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

    pub fn example(name: &str) -> Result<Self, String> {
        let example =
            document::find(name).map_err(|_| "it names an example that this page does not have")?;
        Ok(Self(Document::of(example)))
    }

    pub fn text(&self) -> String {
        decode(&self.0.bytes)
    }
}
