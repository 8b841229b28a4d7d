//! What can lie over the panes, and which of those comes first.

use std::path::PathBuf;

use tui_input::Input;

use super::inside::Inside;
use super::prompt::Prompt;
use super::sheet::Sheet;
use crate::debugger::{Question, Quiz};
use crate::export::Trace;

/// An earlier field is offered each key first, and Esc closes it first.
#[derive(Default)]
pub struct Modes {
    pub prompt: Option<Prompt>,
    pub popup: Option<Popup>,
    pub writing: Option<Writing>,
    pub inside: Option<Inside>,
    pub sheet: Option<Sheet>,
    pub quiz: Option<Quizzing>,
}

pub struct Popup {
    pub content: Content,
    /// The first line on show or, in a menu, the selected one.
    pub row: usize,
}

pub enum Content {
    Help,
    /// The kinds' check boxes come first, then every other breakpoint and watchpoint.
    Breakpoints,
    Overwrite(Box<Writing>),
    /// All of a long value, and the cell that Enter goes on to.
    Value {
        title: String,
        text: String,
        leads_to: Option<usize>,
    },
}

/// A file on its way out, through the host.
pub struct Writing {
    pub file: PathBuf,
    pub stage: Stage,
}

pub enum Stage {
    /// The host is looking at what is there.
    Looking(Payload),
    Tracing(Box<Trace>),
    /// The host has it all. This is what to say if it can write it.
    Sent(String),
}

pub enum Payload {
    Trace(Box<Trace>),
    Picture(String),
    Lesson,
}

/// The quiz, or one question.
#[derive(Default)]
pub struct Quizzing {
    /// Only the quiz keeps a score, and goes on to another question.
    pub score: Option<Quiz>,
    pub question: Option<Question>,
    pub guess: Input,
}
