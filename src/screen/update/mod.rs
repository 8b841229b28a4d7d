//! How events change the screen's state. A key goes to each open mode in turn, and then to the key table.

mod actions;
mod commands;
mod files;
mod lessons;
mod mouse;
mod panes;
mod popups;
mod quiz;
mod reload;
mod sheets;
mod time;
mod versus;

pub use self::versus::Asker;
use super::event::{Event, Key};
use super::keys::{self, Action};
use super::state::App;
use super::state::mode::Modes;
use super::state::navigation::Zoom;
use super::state::prompt::paste;
use crate::debugger::Direction;
use crate::error::Error;

impl App {
    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Key(key) => self.key(key),
            Event::Mouse(mouse, at) => self.mouse(mouse, at),
            Event::Paste(text) => {
                if let Some(prompt) = self.modes.prompt.as_mut() {
                    paste(&mut prompt.line, &text);
                } else if let Some(quiz) = self.modes.quiz.as_mut() {
                    paste(&mut quiz.guess, &text);
                }
            }
            Event::Beat => self.play(),
            Event::Idle => self.find_garbage(),
            Event::Saved(document) => self.reload(document),
            Event::Loaded(file, found) => {
                let loaded = found
                    .map_err(Error::usage)
                    .and_then(|bytes| self.loaded(&file.to_string_lossy(), bytes));
                loaded.unwrap_or_else(|error| self.warn(error.one_line()));
            }
            Event::Looked(found) => self.looked(found),
            Event::Written(result) => self.written(result),
        }
    }

    pub(super) fn key(&mut self, key: Key) {
        match key {
            Key::Esc => return self.escape(),
            Key::Interrupt if self.is_at_work() => return self.escape(),
            Key::Interrupt => return self.act(Action::Quit, None),
            _ => {}
        }
        let is_taken = self.prompt_key(key)
            || self.popup_key(key)
            || self.sheet_key(key)
            || self.quiz_key(key);
        let count = self.count.take();
        match (key, keys::action(key)) {
            _ if is_taken => {}
            (Key::Char(digit @ '0'..='9'), _) => {
                self.count = Some(
                    count.unwrap_or(0).saturating_mul(10).saturating_add(digit as u64 - '0' as u64),
                );
            }
            (_, Some(action)) => {
                self.notice = None;
                self.act(action, count);
            }
            _ => {}
        }
    }

    /// Whether there is something for Ctrl-C to interrupt or cancel.
    fn is_at_work(&self) -> bool {
        let Modes { prompt, popup, writing, .. } = &self.modes;
        self.is_busy()
            || self.is_playing
            || prompt.is_some()
            || popup.is_some()
            || writing.is_some()
    }

    pub fn is_typing(&self) -> bool {
        self.modes.prompt.is_some()
            || self.modes.quiz.as_ref().is_some_and(|quiz| !quiz.guess.value().is_empty())
    }

    /// Ends one thing, the most pressing first.
    fn escape(&mut self) {
        let had_count = self.count.take().is_some();
        self.notice = None;
        match self.modes {
            Modes { prompt: Some(_), .. } => self.modes.prompt = None,
            Modes { popup: Some(_), .. } => self.close_popup(),
            Modes { writing: Some(_), .. } => self.cancel_writing(),
            _ if self.debugger.is_busy()
                || self.is_comparing()
                || self.is_playing
                || !self.progress.script.is_empty() =>
            {
                self.interrupt()
            }
            _ if had_count => {}
            _ if self.navigation.is_on_detour() => self.navigation.go_back(),
            Modes { inside: Some(_), .. } => self.close_inside(),
            Modes { sheet: Some(_), .. } => self.leave_sheet(),
            Modes { quiz: Some(_), .. } => self.end_quiz(),
            _ => self.navigation.zoom = Zoom::Off,
        }
    }

    fn prompt_key(&mut self, key: Key) -> bool {
        let Some(prompt) = self.modes.prompt.as_mut() else { return false };
        match key {
            Key::Enter => self.enter_line(),
            Key::Backspace if prompt.line.value().is_empty() => self.modes.prompt = None,
            Key::Tab if prompt.resumes.is_none() => prompt.complete(&self.debugger),
            Key::Up if prompt.resumes.is_none() => prompt.recall(&self.typed, Direction::Back),
            Key::Down if prompt.resumes.is_none() => prompt.recall(&self.typed, Direction::Forward),
            _ => key.edit().into_iter().for_each(|request| prompt.edit(request)),
        }
        true
    }

    fn enter_line(&mut self) {
        let Some(prompt) = self.modes.prompt.take() else { return };
        let line = prompt.line.value().trim().to_owned();
        self.notice = None;
        let outcome = match prompt.resumes {
            _ if line.is_empty() => Ok(()),
            None => {
                self.typed
                    .extend(Some(line.clone()).filter(|line| self.typed.last() != Some(line)));
                self.command(&line)
            }
            Some(motion) => {
                let given = self.command(&format!("input {line}"));
                if given.is_ok() {
                    self.travel(motion, 1)
                } else {
                    self.modes.prompt = Some(prompt)
                }
                given
            }
        };
        outcome.unwrap_or_else(|error| self.warn(error.cause()));
    }
}
