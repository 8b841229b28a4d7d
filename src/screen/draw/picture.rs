//! The Store pane as boxes and arrows.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::Span;

use super::parts;
use crate::screen::state::drawn::Shown;
use crate::screen::state::navigation::{Anchor, Cursor};
use crate::screen::theme::{self, ACCENT, BOLD, CHANGED, DIM, PLAIN, REVERSED};
use crate::view::View;
use crate::view::picture::{Ink, Picture};

pub fn draw(
    buffer: &mut Buffer,
    area: Rect,
    view: &View,
    cursor: Cursor,
    selected: Option<usize>,
    with_garbage: bool,
) -> Shown {
    let picked = selected.filter(|_| cursor.anchor != Anchor::Step);
    let picture = Picture::new(view, area.width.into(), picked, with_garbage);
    let row_of = |wanted: &dyn Fn(usize) -> bool| {
        picture.cells.iter().find(|cell| wanted(cell.address)).map(|cell| cell.row)
    };
    let (top, reveal) = match cursor.anchor {
        Anchor::Step => {
            (0, row_of(&|at| view.was_written(at)).or_else(|| row_of(&|at| view.is_read(at))))
        }
        Anchor::Selection => (cursor.top, row_of(&|at| at == cursor.selected)),
        Anchor::Top => (cursor.top, None),
    };
    let mut shown = Shown::scrolled(top, reveal, picture.rows.len(), area.height.into());
    let chosen = picture.cells.iter().find(|cell| Some(cell.address) == selected);
    let span = |row: usize, column: usize, &(symbol, ink): &(Option<char>, Ink)| {
        let style = match ink {
            Ink::Plain => PLAIN,
            Ink::Name => BOLD,
            Ink::Dim => DIM,
            Ink::Changed => CHANGED,
            Ink::Read => ACCENT,
            Ink::Arrow(number) => theme::arrow(number),
        };
        let is_chosen =
            chosen.is_some_and(|cell| cell.row == row && cell.columns.contains(&column));
        Some(Span::styled(
            symbol?.to_string(),
            if is_chosen { style.patch(REVERSED) } else { style },
        ))
    };
    let line = |row: usize| {
        picture.rows[row]
            .iter()
            .enumerate()
            .filter_map(|(column, cell)| span(row, column, cell))
            .collect()
    };
    parts::lines(buffer, area, shown.rows.clone().map(line));

    let in_view = picture.cells.iter().filter(|cell| shown.rows.contains(&cell.row));
    let place = |row: usize, column: usize| {
        Position::new(
            area.x.saturating_add(column as u16),
            area.y + (row - shown.rows.start) as u16,
        )
    };
    shown.items = in_view.map(|cell| (place(cell.row, cell.columns.start), cell.address)).collect();
    shown.boxes = picture.cells.iter().map(|cell| cell.address).collect();
    shown
}
