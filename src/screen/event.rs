//! All that passes between the screen and its host.

use std::path::PathBuf;

use ratatui::layout::Position;
use tui_input::InputRequest;

use crate::debugger::Direction;
use crate::debugger::document::Document;
use crate::error::Error;

pub enum Event {
    Key(Key),
    Mouse(Mouse, Position),
    Paste(String),
    /// Autoplay's next step is due.
    Beat,
    /// Nothing has happened for a while, so there is time for a slow look at the state.
    Idle,
    /// The user's own file as it is now.
    Saved(Result<Document, Error>),
    /// The reply to [`Request::Look`]: the file's bytes if it exists, or why it cannot be used.
    Looked(Result<Option<Vec<u8>>, String>),
    /// The reply to [`Request::Read`]: the file, and its bytes if it exists.
    Loaded(PathBuf, Result<Option<Vec<u8>>, String>),
    /// The reply to the last [`Request::Write`] of a file, or to one that failed.
    Written(Result<(), String>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Key {
    Char(char),
    Left,
    Right,
    Up,
    Down,
    PageUp,
    PageDown,
    Home,
    End,
    Tab,
    BackTab,
    Enter,
    Esc,
    Backspace,
    Delete,
    /// Ctrl-C.
    Interrupt,
    /// A chord that only a line being typed has a use for.
    Edit(InputRequest),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mouse {
    Down,
    /// The second click of a double click.
    #[cfg(any(feature = "web", test))]
    Again,
    Drag,
    Up,
    Wheel(Direction),
}

#[derive(Debug, PartialEq)]
#[rustfmt::skip]
pub enum Request {
    Quit,
    /// Read the user's own file again.
    Reload,
    /// Read another program, to compare with.
    Read(PathBuf),
    /// Say whether a file exists. Its bytes matter only if `reads`.
    Look { file: PathBuf, reads: bool },
    /// Add to a new version of a file, which replaces the old one when it is whole.
    Write { file: PathBuf, bytes: Vec<u8>, is_last: bool },
    /// Drop the version that is being written.
    Abandon,
}

impl Key {
    /// The readline meaning of a key that is held with Ctrl or Alt.
    pub fn chord(self, is_alt: bool) -> Option<Self> {
        use InputRequest::*;
        Some(Self::Edit(match (self, is_alt) {
            (Self::Char('c'), false) => return Some(Self::Interrupt),
            (Self::Char('a'), false) => GoToStart,
            (Self::Char('e'), false) => GoToEnd,
            (Self::Char('b'), false) => GoToPrevChar,
            (Self::Char('f'), false) => GoToNextChar,
            (Self::Char('h'), false) => DeletePrevChar,
            (Self::Char('d'), false) => DeleteNextChar,
            (Self::Char('k'), false) => DeleteTillEnd,
            (Self::Char('u'), false) => DeleteLine,
            (Self::Char('b'), true) | (Self::Left, _) => GoToPrevWord,
            (Self::Char('f'), true) | (Self::Right, _) => GoToNextWord,
            (Self::Char('w'), false) | (Self::Backspace, _) => DeletePrevWord,
            (Self::Char('d'), true) | (Self::Delete, _) => DeleteNextWord,
            _ => return None,
        }))
    }

    /// What it does to a line being typed.
    pub fn edit(self) -> Option<InputRequest> {
        Some(match self {
            Self::Char(c) if !c.is_control() => InputRequest::InsertChar(c),
            Self::Left => InputRequest::GoToPrevChar,
            Self::Right => InputRequest::GoToNextChar,
            Self::Home => InputRequest::GoToStart,
            Self::End => InputRequest::GoToEnd,
            Self::Backspace => InputRequest::DeletePrevChar,
            Self::Delete => InputRequest::DeleteNextChar,
            Self::Edit(request) => request,
            _ => return None,
        })
    }

    pub fn name(self) -> String {
        match self {
            Self::Right => "→".to_owned(),
            Self::Left => "←".to_owned(),
            Self::Up => "↑".to_owned(),
            Self::Down => "↓".to_owned(),
            Self::BackTab => "Shift-Tab".to_owned(),
            Self::Char(' ') => "Space".to_owned(),
            Self::Char(c) => c.to_string(),
            other => format!("{other:?}"),
        }
    }
}
