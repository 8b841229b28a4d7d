//! The Environment, Store and Continuation panes: rows of a key, a text and a note.

use std::ops::Range;

use ratatui::Frame;
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use crate::source::text::{clean, wrap};
use crate::tui::app::App;
use crate::tui::theme::{ACCENT, BAD, BOLD, CHANGED, DIM, PLAIN, REVERSED};
use crate::view::{Pane, align};

pub fn draw(frame: &mut Frame, area: Rect, app: &mut App, pane: Pane) -> (Range<usize>, usize) {
    let mut cursor = *app.navigation.cursor(pane);
    let (view, navigation) = (app.view(pane), &app.navigation);
    let total = navigation.rows(pane, &view);
    let reveal = cursor.reveal.map(|item| navigation.row_of(pane, item).min(total));
    let shown = cursor.scroll(reveal, total, area.height.into());
    let items: Vec<usize> = shown.clone().map(|row| navigation.item_at(pane, row)).collect();
    let rows = match pane {
        Pane::Store => items.iter().map(|&address| view.cell(address)).collect(),
        _ => view.rows(pane, shown.clone(), navigation.listing()),
    };
    let selected = navigation.selected(pane, &view).filter(|_| navigation.place.focus == pane);

    let texts = align(&rows, usize::from(area.width).saturating_sub(2));
    let lines =
        texts.into_iter().zip(&rows).zip(&items).map(|(([key, text, note], row), &item)| {
            let cell = row.address.and_then(|address| view.machine.store()?.identify(address));
            let is_watched = cell.is_some()
                && app.debugger.breakpoints.enabled().any(|point| point.cell() == cell);
            let lead = match () {
                _ if is_watched => Span::styled("◉", BAD),
                _ if selected == Some(item) => Span::raw("›"),
                _ => Span::raw(" "),
            };
            let (key_style, style) = match (row.changed, row.dim) {
                (true, _) => (CHANGED, CHANGED),
                (_, true) => (DIM, DIM),
                _ => (BOLD, PLAIN),
            };
            let note_style = if pane == Pane::Store && !row.dim { ACCENT } else { DIM };
            let sign = Span::styled(if row.changed { "*" } else { " " }, CHANGED);
            let key_style =
                if selected == Some(item) { key_style.patch(REVERSED) } else { key_style };
            let spans = [
                Span::styled(key, key_style),
                Span::styled(text, style),
                Span::styled(note, note_style),
            ];
            Line::from_iter([lead, sign].into_iter().chain(spans))
        });
    let lines = if total == 0 { vec![Line::styled("  empty", DIM)] } else { lines.collect() };
    super::lines(frame, area, lines);
    app.drawn.items[pane as usize] =
        (area.y..).map(|y| Position::new(area.x, y)).zip(items).collect();
    *app.navigation.cursor(pane) = cursor;
    (shown, total)
}

/// The Continuation pane's second view: the term with a hole.
pub fn context(frame: &mut Frame, area: Rect, app: &mut App) -> (Range<usize>, usize) {
    let view = app.view(Pane::Continuation);
    let term = clean(&view.machine.context().unwrap_or_default()).into_owned();
    let filler = clean(&format!("□ = {}", view.machine.control())).into_owned();
    let room = usize::from(area.width).saturating_sub(2);
    let rows = [wrap(&term, room), vec![""], wrap(&filler, room)].concat();
    let cursor = app.navigation.cursor(Pane::Continuation);
    let hole = cursor.reveal.and_then(|_| rows.iter().position(|row| row.contains('□')));
    let shown = cursor.scroll(hole, rows.len(), area.height.into());
    let lines = rows[shown.clone()].iter().map(|row| match row.split_once('□') {
        Some((before, after)) => vec![
            Span::raw(format!(" {before}")),
            Span::styled("□", ACCENT),
            Span::raw(after.to_owned()),
        ]
        .into(),
        None => Line::raw(format!(" {row}")),
    });
    super::lines(frame, area, lines.collect());
    (shown, rows.len())
}
