//! The Environment, Store and Continuation panes as lists.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::parts;
use crate::debugger::Breakpoints;
use crate::screen::state::drawn::Shown;
use crate::screen::state::navigation::{Anchor, Navigation};
use crate::screen::theme::{ACCENT, BAD, BOLD, CHANGED, DIM, PLAIN, REVERSED};
use crate::view::{Laid, Pane, Row, View, grouped, lay_out};

pub fn draw(
    buffer: &mut Buffer,
    area: Rect,
    view: &View,
    pane: Pane,
    navigation: &Navigation,
    points: &Breakpoints,
    selected: Option<usize>,
) -> Shown {
    let room = usize::from(area.width).saturating_sub(2);
    let height = usize::from(area.height);
    let cursor = navigation.place.cursors[pane as usize];
    let total = navigation.rows(pane, view);
    let is_folded = cursor.anchor == Anchor::Step
        && (total > height || pane == Pane::Continuation && !view.threads.is_empty());
    let (mut shown, mut rows);
    if is_folded {
        rows = view.relevant_rows(pane, height, selected);
        rows.retain(|row| !(navigation.hides_garbage && pane == Pane::Store && row.dim));
        if pane == Pane::Store
            && !navigation.hides_garbage
            && height > 3
            && view.garbage_beyond(&rows) > 0
        {
            rows = view.relevant_rows(pane, height - 1, selected);
            rows.push(Row::label(total, format!("⋮ {} more garbage", view.garbage_beyond(&rows))));
        }
        let on_show = rows.iter().filter(|row| !row.is_label).map(|row| 1 + row.more_cells).sum();
        let all = view
            .store()
            .filter(|_| pane == Pane::Store && !navigation.hides_garbage)
            .map_or(total, |store| store.used());
        // In K, a row says what is left out.
        let is_told = pane == Pane::Continuation
            && (rows.iter().any(|row| row.is_label) || view.derivation.is_some());
        shown = Shown {
            rows: 0..total,
            total,
            folded: if is_told { 0 } else { all.saturating_sub(on_show) },
            ..Shown::default()
        };
    } else {
        let reveal = match cursor.anchor {
            Anchor::Step => Some(0),
            Anchor::Selection => Some(navigation.row_of(pane, cursor.selected)),
            Anchor::Top => None,
        };
        shown = Shown::scrolled(cursor.top, reveal, total, height);
        rows = match pane {
            Pane::Store => {
                shown.rows.clone().map(|row| view.cell(navigation.item_at(pane, row))).collect()
            }
            _ => view.rows(pane, shown.rows.clone()),
        };
    }
    for row in &mut rows {
        let cell =
            view.store().zip(row.address).and_then(|(store, address)| store.identify(address));
        if cell.is_some() && points.enabled().any(|point| point.cell() == cell) {
            row.notes.insert(0, "◉".to_owned());
        }
    }
    let rows = grouped(rows, height);
    let laid = lay_out(&rows, room, height);
    shown.cut = laid.iter().filter(|line| line.is_cut).map(|line| line.row.item).collect();
    shown.items = parts::items(
        buffer,
        area,
        laid.into_iter().map(|laid| (laid.row.item, line(laid, selected))),
    );
    shown.items.retain(|item| item.1 < view.len(pane));
    shown
}

pub fn line(
    Laid { row, is_first, parts: [key, text, notes], .. }: Laid,
    selected: Option<usize>,
) -> Line<'static> {
    let &Row { changed, read, dim, item, .. } = row;
    let is_selected = is_first && !row.is_label && selected == Some(item);
    let (sign, style) = match () {
        _ if changed => ("*", CHANGED),
        _ if read => ("›", ACCENT),
        _ if row.was_read => ("·", PLAIN),
        _ => (" ", if dim { DIM } else { PLAIN }),
    };
    let outer = match () {
        _ if is_selected => Span::styled("»", ACCENT),
        _ if is_first && row.differs => Span::styled("≠", BAD),
        _ => Span::styled(if is_first && changed && read { "›" } else { " " }, ACCENT),
    };
    let (name, gap) = key.split_at(key.trim_end().len());
    let key_style = if is_selected {
        style.patch(REVERSED)
    } else if dim {
        style
    } else {
        style.patch(BOLD)
    };
    Line::from(vec![
        outer,
        Span::styled(if is_first { sign } else { " " }, style),
        Span::styled(name.to_owned(), key_style),
        Span::styled(format!("{gap}{text}"), style),
        Span::styled(notes, if dim { DIM } else { PLAIN }),
    ])
}
