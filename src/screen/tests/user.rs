//! Someone at the screen, and a host whose files are in memory.

use std::collections::HashMap;
use std::path::PathBuf;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use crate::debugger::Settings;
use crate::debugger::document::{Document, find};
use crate::export::drawing;
use crate::screen::state::App;
use crate::screen::{Event, Key, Mouse, Request, Screen};

pub struct User {
    pub screen: Screen,
    pub size: (u16, u16),
    pub files: HashMap<PathBuf, Vec<u8>>,
    unfinished: Vec<u8>,
}

pub fn key(c: char) -> Key {
    match c {
        '\n' => Key::Enter,
        '\t' => Key::Tab,
        '⎋' => Key::Esc,
        '↑' => Key::Up,
        '→' => Key::Right,
        '⇟' => Key::PageDown,
        c => Key::Char(c),
    }
}

impl User {
    pub fn new(document: Document, max_steps: Option<u64>) -> Self {
        let mut screen = Screen::new(
            Settings { history_bytes: 64 << 20, max_steps, ..Settings::default() },
            Vec::new(),
        );
        screen.open(document).unwrap_or_else(|error| panic!("{error}"));
        let mut user =
            Self { screen, size: (80, 24), files: HashMap::new(), unfinished: Vec::new() };
        user.settle();
        user
    }

    pub fn example(name: &str) -> Self {
        Self::new(Document::of(find(name).unwrap()), None)
    }

    pub fn file(name: &str, text: &str) -> Self {
        Self::new(Document::new(name, text.as_bytes()), None)
    }

    pub fn sized(self, width: u16, height: u16) -> Self {
        Self { size: (width, height), ..self }
    }

    pub fn app(&self) -> &App {
        self.screen.app.as_ref().unwrap()
    }

    /// Lets whatever has been started run to its end.
    pub fn settle(&mut self) -> &mut Self {
        loop {
            self.screen.work(&mut || true);
            let requests = self.screen.take_requests();
            if requests.is_empty() && !self.screen.is_busy() {
                return self;
            }
            for request in requests {
                match request {
                    Request::Look { file, .. } => {
                        self.screen.handle(Event::Looked(Ok(self.files.get(&file).cloned())))
                    }
                    Request::Write { file, bytes, is_last } => {
                        self.unfinished.extend(bytes);
                        if is_last {
                            self.files.insert(file, std::mem::take(&mut self.unfinished));
                            self.screen.handle(Event::Written(Ok(())));
                        }
                    }
                    Request::Read(file) => self
                        .screen
                        .handle(Event::Loaded(file.clone(), Ok(self.files.get(&file).cloned()))),
                    Request::Quit | Request::Reload | Request::Abandon => {}
                }
            }
        }
    }

    pub fn send(&mut self, event: Event) -> &mut Self {
        self.text();
        self.screen.handle(event);
        self.settle()
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        keys.chars().fold(self, |user, c| user.send(Event::Key(key(c))))
    }

    pub fn mouse(&mut self, mouse: Mouse, column: u16, row: u16) -> &mut Self {
        self.send(Event::Mouse(mouse, Position::new(column, row)))
    }

    pub fn text(&mut self) -> String {
        let mut buffer = Buffer::empty(Rect::new(0, 0, self.size.0, self.size.1));
        self.screen.draw(&mut buffer);
        drawing::text(&buffer)
    }

    pub fn written(&self, file: &str) -> String {
        String::from_utf8(self.files[&PathBuf::from(file)].clone()).unwrap()
    }

    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Self {
        let screen = self.text();
        assert!(screen.contains(text), "no `{text}` in:\n{screen}");
        self
    }

    #[track_caller]
    pub fn misses(&mut self, text: &str) -> &mut Self {
        let screen = self.text();
        assert!(!screen.contains(text), "`{text}` in:\n{screen}");
        self
    }
}
