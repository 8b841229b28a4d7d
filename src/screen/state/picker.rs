//! The list of what can be opened: the user's own file, the lessons and the examples.

use super::drawn::Shown;
use crate::debugger::document::{Document, built_in};
use crate::screen::event::{Event, Key, Mouse};
use crate::screen::keys::{self, Action};

pub struct Entry {
    pub document: Document,
    pub name: String,
    pub about: &'static str,
}

pub struct Picker {
    pub entries: Vec<Entry>,
    pub selected: usize,
    pub shown: Shown,
    /// Why the selected entry did not open with these settings.
    pub refusal: Option<String>,
}

pub enum Choice {
    Open(Document),
    Back,
    Quit,
}

impl Picker {
    /// It starts at the entry that is `current`.
    pub fn new(own: Option<&Document>, current: Option<&Document>) -> Self {
        let own = own.map(|document| Entry {
            name: document
                .name
                .rsplit(std::path::is_separator)
                .next()
                .unwrap_or_default()
                .to_owned(),
            document: document.clone(),
            about: "Your own file, as you left it",
        });
        let others = built_in().map(|it| Entry {
            document: Document::of(it),
            name: it.name().to_owned(),
            about: it.about,
        });
        let entries = Vec::from_iter(own.into_iter().chain(others));
        let selected = entries.iter().position(|entry| current == Some(&entry.document));
        Self { entries, selected: selected.unwrap_or(0), shown: Shown::default(), refusal: None }
    }

    pub fn handle(&mut self, event: &Event) -> Option<Choice> {
        let open = || Some(Choice::Open(self.entries[self.selected].document.clone()));
        let by = match *event {
            Event::Key(Key::Interrupt) => return Some(Choice::Quit),
            Event::Key(key) => match keys::action(key)? {
                Action::Quit => return Some(Choice::Quit),
                Action::Escape => return Some(Choice::Back),
                Action::Follow => return open(),
                Action::Select(way) | Action::Page(way) => way.sign(),
                Action::Far(way) => way.sign() * isize::MAX,
                _ => 0,
            },
            Event::Mouse(Mouse::Wheel(way), _) => way.sign(),
            Event::Mouse(Mouse::Down, at) => match self.shown.item_at(at)? {
                clicked if clicked == self.selected => return open(),
                clicked => clicked as isize - self.selected as isize,
            },
            _ => return None,
        };
        (self.selected, self.refusal) =
            (self.selected.saturating_add_signed(by).min(self.entries.len() - 1), None);
        None
    }
}
