//! The browser's events, as the screen's.

use crate::debugger::Direction;
use crate::screen::{Action, Key, Mouse};

pub fn button(name: &str) -> Option<Action> {
    Some(match name {
        "start" => Action::Far(Direction::Back),
        "end" => Action::Far(Direction::Forward),
        "run" => Action::Continue(Direction::Forward),
        "command" => Action::Command,
        "help" => Action::Help,
        "examples" => Action::Examples,
        _ => return None,
    })
}

pub fn key(name: &str, has_control: bool, has_alt: bool, is_typing: bool) -> Option<Key> {
    let key = match name {
        "ArrowLeft" => Key::Left,
        "ArrowRight" => Key::Right,
        "ArrowUp" => Key::Up,
        "ArrowDown" => Key::Down,
        "PageUp" => Key::PageUp,
        "PageDown" => Key::PageDown,
        "Home" => Key::Home,
        "End" => Key::End,
        "Tab" => Key::Tab,
        "BackTab" => Key::BackTab,
        "Enter" => Key::Enter,
        "Escape" => Key::Esc,
        "Backspace" => Key::Backspace,
        "Delete" => Key::Delete,
        _ => Key::Char(name.parse().ok()?),
    };
    match (has_control, has_alt, key) {
        // Both at once are AltGr, and a Mac types brackets and λ with Alt.
        (false, false, _) | (true, true, _) => Some(key),
        (false, true, Key::Char(c)) if !c.is_ascii_alphanumeric() => Some(key),
        // Ctrl-C copies, and the other chords are the browser's unless a line is being typed.
        _ => key.chord(has_alt).filter(|&chord| is_typing && chord != Key::Interrupt),
    }
}

pub fn mouse(what: &str) -> Option<Mouse> {
    Some(match what {
        "down" => Mouse::Down,
        "again" => Mouse::Again,
        "drag" => Mouse::Drag,
        "up" => Mouse::Up,
        "wheel-down" => Mouse::Wheel(Direction::Forward),
        "wheel-up" => Mouse::Wheel(Direction::Back),
        _ => return None,
    })
}
