//! The list of what can be opened: the user's own file, the lessons and the examples.

use super::drawn::{Shown, pressed};
use crate::debugger::document::{Document, built_in};
use crate::screen::event::{Event, Key, Mouse};
use crate::screen::keys::{self, Action};

#[derive(Clone)]
pub struct Offer {
    pub document: Document,
    pub name: String,
    pub about: &'static str,
}

pub struct Picker {
    pub entries: Vec<Offer>,
    pub selected: usize,
    pub shown: Shown,
    /// The list then stays put under the pointer, for a second click.
    pub was_clicked: bool,
    /// Why the selected entry did not open with these settings.
    pub refusal: Option<String>,
}

pub enum Picked {
    Open(Document),
    Back,
    Quit,
}

impl Offer {
    pub fn of_file(document: Document, about: &'static str) -> Self {
        let name =
            document.name.rsplit(std::path::is_separator).next().unwrap_or_default().to_owned();
        Self { document, name, about }
    }

    pub fn built_in() -> impl Iterator<Item = Self> {
        built_in().map(|it| Self {
            document: Document::of(it),
            name: it.name().to_owned(),
            about: it.about,
        })
    }
}

impl Picker {
    /// The picker starts at the entry that is `current`.
    pub fn new(own: Option<&Document>, offered: &[Offer], current: Option<&Document>) -> Self {
        let own = own.map(|own| Offer::of_file(own.clone(), "Your own file, as you left it"));
        let entries = Vec::from_iter(own.into_iter().chain(offered.iter().cloned()));
        let selected = entries.iter().position(|entry| current == Some(&entry.document));
        Self {
            entries,
            selected: selected.unwrap_or(0),
            shown: Shown::default(),
            was_clicked: false,
            refusal: None,
        }
    }

    pub fn handle(&mut self, event: &Event) -> Option<Picked> {
        if let Event::Mouse(Mouse::Down, at) = *event
            && let Some(key) = pressed(&self.shown.hints, at)
        {
            return self.handle(&Event::Key(key));
        }
        let open = || Some(Picked::Open(self.entries[self.selected].document.clone()));
        let by = match *event {
            Event::Key(Key::Interrupt) => return Some(Picked::Quit),
            Event::Key(key) => match keys::action(key)? {
                Action::Quit => return Some(Picked::Quit),
                Action::Escape => return Some(Picked::Back),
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
            #[cfg(any(feature = "web", test))]
            Event::Mouse(Mouse::Again, at) => return self.handle(&Event::Mouse(Mouse::Down, at)),
            _ => return None,
        };
        self.selected = self.selected.saturating_add_signed(by).min(self.entries.len() - 1);
        self.was_clicked = matches!(event, Event::Mouse(Mouse::Down, _));
        self.refusal = None;
        None
    }
}
