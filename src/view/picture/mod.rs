//! A state as on a blackboard: the environments on the left, the store's boxes on the right, and
//! an arrow for every reference.

mod arrows;
mod plan;

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use self::plan::Plan;
use super::View;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Ink {
    #[default]
    Plain,
    Name,
    Dim,
    Changed,
    Read,
    /// An arrow, numbered by its target.
    Arrow(usize),
}

#[derive(Default)]
pub struct Picture {
    /// A wide character is followed by `None`.
    pub rows: Vec<Vec<(Option<char>, Ink)>>,
    /// Each cell of the store that is drawn, in reading order.
    pub cells: Vec<PlacedCell>,
}

pub struct PlacedCell {
    pub address: usize,
    pub row: usize,
    pub columns: Range<usize>,
}

impl Picture {
    /// `selected` is drawn even if nothing else on show leads to it.
    pub fn new(view: &View, room: usize, selected: Option<usize>, with_garbage: bool) -> Self {
        // A reference that finds no way through is written as an address instead, which moves the boxes.
        let mut spelt_out = Vec::new();
        for attempt in 0.. {
            let plan =
                Plan::new(view, room, selected, with_garbage, (attempt < 6).then_some(&spelt_out));
            let (mut picture, arrows, boxes) = plan.draw();
            let lost = arrows::route(&mut picture, room, &arrows, &boxes);
            if lost.is_empty() {
                while picture
                    .rows
                    .last()
                    .is_some_and(|row| row.iter().all(|cell| cell.0 == Some(' ')))
                {
                    picture.rows.pop();
                }
                return picture;
            }
            spelt_out.extend(lost);
        }
        Self::default()
    }

    /// Returns the column after the text.
    fn put(&mut self, row: usize, mut column: usize, text: &str, ink: Ink) -> usize {
        self.rows.resize(self.rows.len().max(row + 1), Vec::new());
        let cells = &mut self.rows[row];
        for c in text.chars() {
            for offset in 0..c.width().unwrap_or(0) {
                cells.resize(cells.len().max(column + 1), (Some(' '), Ink::Plain));
                cells[column] = ((offset == 0).then_some(c), ink);
                column += 1;
            }
        }
        column
    }
}
