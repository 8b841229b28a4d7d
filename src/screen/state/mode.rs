//! What can lie over the panes, and which of those comes first.

use std::path::PathBuf;

use tui_input::Input;

use super::inside::Inside;
use super::prompt::Prompt;
use super::sheet::Sheet;
use crate::debugger::{Question, Quiz};
use crate::export::Trace;

/// At most one mode of each kind is open.
#[derive(Default)]
pub struct Modes(Vec<Mode>);

pub trait Kind: Sized {
    fn wrap(self) -> Mode;
    fn of(mode: &Mode) -> Option<&Self>;
    fn of_mut(mode: &mut Mode) -> Option<&mut Self>;
    fn unwrap(mode: Mode) -> Option<Self>;
}

macro_rules! modes {
    ($($kind:ident),*) => {
        pub enum Mode {
            $($kind(Box<$kind>)),*
        }

        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Layer {
            $($kind),*
        }

        impl Mode {
            fn layer(&self) -> Layer {
                match self {
                    $(Self::$kind(_) => Layer::$kind),*
                }
            }
        }

        $(impl Kind for $kind {
            fn wrap(self) -> Mode {
                Mode::$kind(Box::new(self))
            }

            fn of(mode: &Mode) -> Option<&Self> {
                if let Mode::$kind(it) = mode { Some(it) } else { None }
            }

            fn of_mut(mode: &mut Mode) -> Option<&mut Self> {
                if let Mode::$kind(it) = mode { Some(it) } else { None }
            }

            fn unwrap(mode: Mode) -> Option<Self> {
                if let Mode::$kind(it) = mode { Some(*it) } else { None }
            }
        })*
    };
}

// The one order: an earlier mode is offered each key first, and Esc closes it first.
modes!(Prompt, Popup, Writing, Inside, Sheet, Quizzing);

impl Modes {
    pub fn layers(&self) -> Vec<Layer> {
        self.0.iter().map(Mode::layer).collect()
    }

    pub fn open<K: Kind>(&mut self, mode: K) {
        self.close::<K>();
        self.0.push(mode.wrap());
        self.0.sort_by_key(Mode::layer);
    }

    pub fn close<K: Kind>(&mut self) -> Option<K> {
        K::unwrap(self.0.remove(self.0.iter().position(|mode| K::of(mode).is_some())?))
    }

    pub fn get<K: Kind>(&self) -> Option<&K> {
        self.0.iter().find_map(K::of)
    }

    pub fn get_mut<K: Kind>(&mut self) -> Option<&mut K> {
        self.0.iter_mut().find_map(K::of_mut)
    }

    pub fn has<K: Kind>(&self) -> bool {
        self.get::<K>().is_some()
    }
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
