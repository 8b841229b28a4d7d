//! What the last frame put where: for the mouse, and to keep the next frame steady.

use std::ops::Range;

use ratatui::layout::{Position, Rect};

use crate::screen::Key;

/// Where each hint is, and the key that a click on it presses.
pub type Buttons = Vec<(Rect, Key)>;

#[derive(Default)]
pub struct Drawn {
    pub screen: Rect,
    /// A pane that is not on show has an empty area.
    pub areas: [Rect; 4],
    pub panes: [Shown; 4],
    /// The panes of the second run.
    pub second: [Shown; 4],
    pub timeline: Rect,
    pub output: Rect,
    pub sheet: (Rect, Shown),
    /// The lesson's text, the pop-up's and the zoomed output's.
    pub text: (Rect, Shown),
    pub popup: (Rect, Shown),
    pub printed: Shown,
    pub bar: Buttons,
    pub cursor: Option<Position>,
}

impl Drawn {
    /// The key of the hint at a place. A pop-up's hints are the only ones while it is open.
    pub fn key_at(&self, at: Position) -> Option<Key> {
        if !self.popup.0.is_empty() {
            return pressed(&self.popup.1.hints, at);
        }
        let lists = self.panes.iter().chain([&self.sheet.1, &self.printed]);
        lists.map(|shown| &shown.hints).chain([&self.bar]).find_map(|hints| pressed(hints, at))
    }
}

pub fn pressed(hints: &Buttons, at: Position) -> Option<Key> {
    hints.iter().find(|hint| hint.0.contains(at)).map(|hint| hint.1)
}

/// The part of a list that is on show.
#[derive(Default)]
pub struct Shown {
    pub rows: Range<usize>,
    pub total: usize,
    /// Where each item starts.
    pub items: Vec<(Position, usize)>,
    /// The items whose text did not fit.
    pub cut: Vec<usize>,
    /// How many items are left out from between the others.
    pub folded: usize,
    /// In the picture, the cells in reading order.
    pub boxes: Vec<usize>,
    /// In Control, the column at which the code starts.
    pub code_column: u16,
    pub hints: Buttons,
}

impl Shown {
    /// Up to `height` rows from `top`, moved just enough to show row `reveal` with a little around it.
    pub fn scrolled(mut top: usize, reveal: Option<usize>, total: usize, height: usize) -> Self {
        if let Some(row) = reveal.filter(|_| height > 0) {
            let margin = (height - 1) / 4;
            top = top.clamp((row + margin + 1).saturating_sub(height), row.saturating_sub(margin));
        }
        let top = top.min(total.saturating_sub(height));
        Self { rows: top..total.min(top + height), total, ..Self::default() }
    }

    pub fn item_at(&self, at: Position) -> Option<usize> {
        self.items.iter().rfind(|(start, _)| start.y == at.y && start.x <= at.x).map(|item| item.1)
    }
}
