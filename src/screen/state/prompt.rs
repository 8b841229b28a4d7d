//! The line being typed: a command, with history and completion, or the program's input.

use tui_input::{Input, InputRequest};

use crate::debugger::{Debugger, Direction, Motion};

/// A longer line is not typed but pasted by mistake.
const LONGEST: usize = 1 << 16;

#[derive(Default)]
pub struct Prompt {
    pub line: Input,
    /// For input: the motion that waits for it.
    pub resumes: Option<Motion>,
    /// The lines that Tab cycles through, and the one that it is at.
    pub completions: Option<(Vec<String>, usize)>,
    /// How far back in the history the line is from.
    recalled: usize,
}

/// Puts pasted lines in at the cursor, joined into one.
pub fn paste(line: &mut Input, text: &str) {
    let lines = text.split(['\n', '\r']).filter(|line| !line.is_empty());
    let joined = Vec::from_iter(lines).join(" ").replace('\t', " ");
    let added =
        joined.chars().filter(|c| !c.is_control()).take(LONGEST.saturating_sub(line.value().len()));
    let head = String::from_iter(line.value().chars().take(line.cursor()).chain(added));
    let whole = head.clone() + &String::from_iter(line.value().chars().skip(line.cursor()));
    *line = Input::new(whole).with_cursor(head.chars().count());
}

impl Prompt {
    pub fn new(start: &str, resumes: Option<Motion>) -> Self {
        Self { line: Input::new(start.to_owned()), resumes, ..Self::default() }
    }

    pub fn edit(&mut self, request: InputRequest) {
        self.completions = None;
        self.line.handle(request);
    }

    pub fn recall(&mut self, history: &[String], direction: Direction) {
        self.recalled = self.recalled.saturating_add_signed(-direction.sign()).min(history.len());
        let line = history.get(history.len() - self.recalled);
        self.line = Input::new(line.cloned().unwrap_or_default());
        self.completions = None;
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
