//! A collection in progress: its roots and spaces, side by side.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};

use super::{parts, rows};
use crate::screen::state::drawn::Shown;
use crate::screen::state::inside::Inside;
use crate::view::{Row, lay_out, window};

pub fn draw(buffer: &mut Buffer, area: Rect, inside: &Inside) {
    let Some(collection) = inside.player().map(|player| player.collection()) else { return };
    let columns = collection.columns();
    // The roots come first, and need less room.
    let widths = (0..columns.len()).map(|at| Constraint::Fill(if at == 0 { 3 } else { 4 }));
    for (at, (column, &area)) in
        columns.iter().zip(Layout::horizontal(widths).split(area).iter()).enumerate()
    {
        let inner = parts::frame(buffer, area, column.title, &[], false);
        let shown = window(
            column.len,
            column.focus.saturating_add_signed(inside.scroll).min(column.len),
            inner.height.into(),
        );
        let entries = shown.clone().map(|row| collection.entry(at, row)).map(|entry| Row {
            key: entry.label,
            text: entry.text,
            notes: Vec::from_iter((!entry.note.is_empty()).then(|| entry.note.to_owned())),
            changed: entry.changed,
            dim: entry.unreached,
            ..Row::default()
        });
        let entries = Vec::from_iter(entries);
        let laid =
            lay_out(&entries, usize::from(inner.width).saturating_sub(2), inner.height.into());
        parts::lines(buffer, inner, laid.into_iter().map(|laid| rows::line(laid, None)));
        parts::more(buffer, area, &Shown { rows: shown, total: column.len, ..Shown::default() });
    }
}
