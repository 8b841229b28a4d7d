//! The panes, and the frame that they share.

pub mod card;
mod control;
pub mod film;
mod heap;
mod table;

use std::ops::Range;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Paragraph};

use super::app::App;
use super::footer::hint_line;
use super::keys::{self, Action};
use super::theme::{ACCENT, BOLD, DIM};
use crate::source::text::{clean, width};
use crate::view::Pane;

pub fn draw(frame: &mut Frame, app: &mut App, pane: Pane) {
    let area = app.drawn.area(pane);
    app.drawn.items[pane as usize].clear();
    if area.is_empty() {
        return;
    }
    let is_focused = app.navigation.place.focus == pane;
    let mut block = border(pane.name(), &note(app, pane, area.width.into()), is_focused);
    if is_focused {
        let view = app.view(pane);
        let applies = |action: &Action| match action {
            Action::ChangeView => view.view_count(pane) > 1,
            Action::Watch | Action::LastWrite => view.machine.store().is_some(),
            _ => true,
        };
        let hints =
            keys::hints(Some(pane)).filter(|(action, _)| applies(action)).map(|(_, hint)| hint);
        block = block.title_bottom(hint_line(
            hints.collect(),
            0,
            usize::from(area.width).saturating_sub(4),
        ));
    }
    let inner = block.inner(area);
    frame.render_widget(block, area);
    let (shown, rows) = match (pane, app.navigation.has_second_view(pane)) {
        _ if inner.is_empty() => return,
        (Pane::Control, _) => control::draw(frame, inner, app),
        (Pane::Store, true) => heap::draw(frame, inner, app),
        (Pane::Continuation, true) => table::context(frame, inner, app),
        _ => table::draw(frame, inner, app, pane),
    };
    more(frame, area, &shown, rows);
}

/// What follows the pane's name in its title.
fn note(app: &App, pane: Pane, room: usize) -> String {
    let view = app.view(pane);
    let mut note = match (pane, view.machine.computed()) {
        (Pane::Control, Some(value)) => format!("the value {value}"),
        (Pane::Control, None) => view.program.listing(app.navigation.listing()).title.to_owned(),
        _ => view.size(pane),
    };
    if let Some((opened, _)) = app.navigation.opened(pane) {
        note = format!("of the {opened} · {note}");
    }
    let Some(store) = view.machine.store().filter(|_| pane == Pane::Store) else { return note };
    let garbage = view.reachable.map_or(0, |live| store.used() - live.len());
    if garbage > 0 {
        note += &format!(
            ", {garbage} {}",
            if app.navigation.hide_garbage { "hidden" } else { "garbage" }
        );
    }
    if width(&note) + 12 > room {
        note = note.replace(" of ", "/").replace(" cells", "");
    }
    let gauge = room.saturating_sub(width(&note) + 13).min(12);
    // A gauge that shows nothing but its empty part would only be noise.
    if let Some(capacity) =
        store.capacity().filter(|&cells| gauge >= 4 && store.used() >= cells / 50)
    {
        let full = (store.used() * gauge).div_ceil(capacity).min(gauge);
        note += &format!(" {}{}", "█".repeat(full), "░".repeat(gauge - full));
    }
    note
}

/// The focused pane's border is heavier as well as coloured.
pub fn border(name: &str, note: &str, is_focused: bool) -> Block<'static> {
    let (style, kind) =
        if is_focused { (ACCENT, BorderType::Thick) } else { (DIM, BorderType::Plain) };
    let name = Span::styled(format!(" {name} "), if is_focused { ACCENT } else { BOLD });
    let note =
        Span::raw(if note.is_empty() { String::new() } else { format!("· {} ", clean(note)) });
    let title = Line::from(vec![name, note]).style(ratatui::style::Style::reset());
    Block::bordered().border_type(kind).border_style(style).title(title)
}

pub fn lines(frame: &mut Frame, area: Rect, lines: Vec<Line<'static>>) {
    frame.render_widget(Paragraph::new(lines), area);
}

/// Arrows on the right border, for rows that are out of view.
pub fn more(frame: &mut Frame, area: Rect, shown: &Range<usize>, rows: usize) {
    if area.height < 3 || area.width == 0 {
        return;
    }
    for (is_hidden, y, arrow) in
        [(shown.start > 0, area.y + 1, "↑"), (shown.end < rows, area.bottom() - 2, "↓")]
    {
        if is_hidden {
            let style = ratatui::style::Style::reset().patch(BOLD);
            frame.render_widget(Span::styled(arrow, style), Rect::new(area.right() - 1, y, 1, 1));
        }
    }
}
