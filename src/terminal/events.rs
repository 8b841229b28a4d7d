//! The terminal's events, as the screen's.

use crossterm::event::{
    self, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEventKind,
};
use ratatui::layout::Position;

use super::session;
use crate::debugger::Direction;
use crate::screen::{Event, Key, Mouse};

pub fn translate(event: event::Event, is_typing: bool) -> Vec<Event> {
    match event {
        event::Event::Key(key) if key.kind != KeyEventKind::Release => {
            keys(key, is_typing).into_iter().map(Event::Key).collect()
        }
        event::Event::Paste(text) => vec![Event::Paste(text)],
        event::Event::Mouse(mouse) => {
            let kind = match mouse.kind {
                MouseEventKind::Down(MouseButton::Left) => Mouse::Down,
                MouseEventKind::Drag(MouseButton::Left) => Mouse::Drag,
                MouseEventKind::Up(_) => Mouse::Up,
                MouseEventKind::ScrollDown => Mouse::Wheel(Direction::Forward),
                MouseEventKind::ScrollUp => Mouse::Wheel(Direction::Back),
                _ => return Vec::new(),
            };
            vec![Event::Mouse(kind, Position::new(mouse.column, mouse.row))]
        }
        event::Event::Resize(..) => {
            session::repaint();
            Vec::new()
        }
        _ => Vec::new(),
    }
}

fn keys(event: KeyEvent, is_typing: bool) -> Vec<Key> {
    let key = match event.code {
        KeyCode::Char(c) => Key::Char(c),
        KeyCode::Left => Key::Left,
        KeyCode::Right => Key::Right,
        KeyCode::Up => Key::Up,
        KeyCode::Down => Key::Down,
        KeyCode::PageUp => Key::PageUp,
        KeyCode::PageDown => Key::PageDown,
        KeyCode::Home => Key::Home,
        KeyCode::End => Key::End,
        KeyCode::Tab => Key::Tab,
        KeyCode::BackTab => Key::BackTab,
        KeyCode::Enter => Key::Enter,
        KeyCode::Esc => Key::Esc,
        KeyCode::Backspace => Key::Backspace,
        KeyCode::Delete => Key::Delete,
        _ => return Vec::new(),
    };
    match (
        event.modifiers.contains(KeyModifiers::CONTROL),
        event.modifiers.contains(KeyModifiers::ALT),
        key,
    ) {
        // Both at once are AltGr, which types a character.
        (false, false, _) | (true, true, _) => return vec![key],
        (true, _, Key::Char('j')) => return vec![Key::Enter],
        (true, _, Key::Char('l')) => session::repaint(),
        (true, _, Key::Char('z')) => session::suspend(),
        (true, ..) => return Vec::from_iter(key.chord(false)),
        // A key that follows Esc closely arrives as that key with Alt.
        (false, true, _) => {
            return key
                .chord(true)
                .filter(|_| is_typing)
                .map_or(vec![Key::Esc, key], |chord| vec![chord]);
        }
    }
    Vec::new()
}
