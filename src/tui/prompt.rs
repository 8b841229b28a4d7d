//! The line being typed: a command, with history and completion, or a guess in the quiz.

use crossterm::event::Event;
use tui_input::Input;
use tui_input::backend::crossterm::EventHandler;

use crate::debugger::{Debugger, Direction};

#[derive(Default)]
pub struct Prompt {
    pub line: Input,
    pub is_command: bool,
    /// The lines that Tab cycles through, and the one that it is at.
    pub completions: Option<(Vec<String>, usize)>,
    history: Vec<String>,
    /// How far back in the history the line is from.
    recalled: usize,
}

impl Prompt {
    pub fn edit(&mut self, event: &Event) {
        self.completions = None;
        self.line.handle_event(event);
    }

    /// Ends the line, and returns it.
    pub fn take(&mut self) -> String {
        (self.is_command, self.completions, self.recalled) = (false, None, 0);
        self.line.value_and_reset()
    }

    pub fn remember(&mut self, line: &str) {
        if !line.trim().is_empty() && self.history.last().is_none_or(|last| last != line) {
            self.history.push(line.to_owned());
        }
    }

    pub fn recall(&mut self, direction: Direction) {
        self.recalled = match direction {
            Direction::Back => (self.recalled + 1).min(self.history.len()),
            Direction::Forward => self.recalled.saturating_sub(1),
        };
        let line = self.history.get(self.history.len() - self.recalled);
        (self.line, self.completions) = (Input::new(line.cloned().unwrap_or_default()), None);
    }

    pub fn complete(&mut self, debugger: &Debugger) {
        let (lines, at) = match self.completions.take() {
            Some((lines, at)) => (lines, at + 1),
            None => (debugger.complete(self.line.value()), 0),
        };
        let Some(at) = at.checked_rem(lines.len()) else { return };
        self.line = Input::new(lines[at].clone());
        self.completions = (lines.len() > 1).then_some((lines, at));
    }
}
