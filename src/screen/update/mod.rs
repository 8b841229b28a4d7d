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

use super::event::{Event, Key};
use super::keys::{self, Action};
use super::state::App;

use super::state::mode::{Layer, Quizzing};
use super::state::navigation::Zoom;
use super::state::prompt::{Prompt, paste};
use crate::debugger::Direction;

impl App {
    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Key(key) => self.key(key),
            Event::Mouse(mouse, at) => self.mouse(mouse, at),
            Event::Paste(text) => {
                if let Some(prompt) = self.modes.get_mut::<Prompt>() {
                    paste(&mut prompt.line, &text);
                } else if let Some(quiz) = self.modes.get_mut::<Quizzing>() {
                    paste(&mut quiz.guess, &text);
                }
            }
            Event::Beat => self.play(),
            Event::Idle => self.find_garbage(),
            Event::Saved(document) => self.reload(document),
            Event::Looked(found) => self.looked(found),
            Event::Written(result) => self.written(result),
        }
    }

    fn key(&mut self, key: Key) {
        match key {
            Key::Esc => return self.escape(),
            Key::Interrupt if self.is_at_work() => return self.escape(),
            Key::Interrupt => return self.act(Action::Quit, None),
            _ => {}
        }
        let is_taken = self.modes.layers().into_iter().any(|layer| match layer {
            Layer::Prompt => self.prompt_key(key),
            Layer::Popup => self.popup_key(key),
            Layer::Sheet => self.sheet_key(key),
            Layer::Quizzing => self.quiz_key(key),
            Layer::Writing | Layer::Inside => false,
        });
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
        self.is_busy()
            || self.is_playing
            || self.modes.layers().first().is_some_and(|&top| top <= Layer::Writing)
    }

    pub fn is_typing(&self) -> bool {
        self.modes.has::<Prompt>()
            || self.modes.get::<Quizzing>().is_some_and(|quiz| !quiz.guess.value().is_empty())
    }

    /// Ends one thing, the most pressing first.
    fn escape(&mut self) {
        let had_count = self.count.take().is_some();
        self.notice = None;
        match self.modes.layers().first() {
            Some(Layer::Prompt) => _ = self.modes.close::<Prompt>(),
            Some(Layer::Popup) => self.close_popup(),
            Some(Layer::Writing) => self.cancel_writing(),
            _ if self.debugger.is_busy() || self.is_playing || !self.course.script.is_empty() => {
                self.interrupt()
            }
            _ if had_count || self.navigation.go_back() => {}
            Some(Layer::Inside) => self.close_inside(),
            Some(Layer::Sheet) => self.leave_sheet(),
            Some(Layer::Quizzing) => self.end_quiz(),
            None => self.navigation.zoom = Zoom::Off,
        }
    }

    fn prompt_key(&mut self, key: Key) -> bool {
        let Some(prompt) = self.modes.get_mut::<Prompt>() else { return false };
        match key {
            Key::Enter => self.enter_line(),
            Key::Backspace if prompt.line.value().is_empty() => _ = self.modes.close::<Prompt>(),
            Key::Tab if prompt.resumes.is_none() => prompt.complete(&self.debugger),
            Key::Up if prompt.resumes.is_none() => prompt.recall(&self.typed, Direction::Back),
            Key::Down if prompt.resumes.is_none() => prompt.recall(&self.typed, Direction::Forward),
            _ => key.edit().into_iter().for_each(|request| prompt.edit(request)),
        }
        true
    }

    fn enter_line(&mut self) {
        let Some(prompt) = self.modes.close::<Prompt>() else { return };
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
                    self.modes.open(prompt)
                }
                given
            }
        };
        outcome.unwrap_or_else(|error| self.warn(error.cause()));
    }
}
