//! A collection in progress: its roots and spaces, side by side.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use crate::machine::window;
use crate::tui::app::Viewing;
use crate::tui::theme::{BOLD, CHANGED, DIM, NOTICE, PLAIN};
use crate::view::{Row, align};

pub fn draw(frame: &mut Frame, area: Rect, viewing: &mut Viewing) {
    let collection = viewing.film.collection();
    let columns = collection.columns();
    let longest = columns.iter().map(|column| column.len).max().unwrap_or(0) as isize;
    viewing.scroll = viewing.scroll.clamp(-longest, longest);
    // The roots come first, and need less room.
    let widths = (0..columns.len()).map(|at| Constraint::Fill(if at == 0 { 3 } else { 4 }));
    for (at, (column, &area)) in
        columns.iter().zip(Layout::horizontal(widths).split(area).iter()).enumerate()
    {
        let block = super::border(&column.title, "", false);
        let inner = block.inner(area);
        frame.render_widget(block, area);
        let shown = window(
            column.len,
            column.focus.saturating_add_signed(viewing.scroll),
            inner.height.into(),
        );
        let rows = shown.clone().map(|row| collection.entry(at, row)).map(|entry| Row {
            key: entry.label,
            text: entry.text,
            note: entry.pointer.to_owned(),
            changed: entry.changed,
            dim: entry.dim,
            address: None,
        });
        let rows: Vec<Row> = rows.collect();
        let texts = align(&rows, usize::from(inner.width).saturating_sub(1));
        let lines = texts.into_iter().zip(&rows).map(|([key, text, note], row)| {
            let (sign, style) = match (row.changed, row.dim) {
                (true, _) => ("*", CHANGED),
                (_, true) => (" ", DIM),
                _ => (" ", PLAIN),
            };
            let key = Span::styled(
                format!("{sign}{key}"),
                if row.dim { style } else { style.patch(BOLD) },
            );
            Line::from(vec![key, Span::styled(text, style), Span::styled(note, NOTICE)])
        });
        super::lines(frame, inner, lines.collect());
        super::more(frame, area, &shown, column.len);
    }
}
