//! The Store pane's second view: boxes and arrows.

use std::ops::Range;

use ratatui::Frame;
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use crate::tui::app::App;
use crate::tui::theme::{self, BOLD, CHANGED, DIM, PLAIN, REVERSED};
use crate::view::Pane;
use crate::view::picture::{Ink, Picture};

pub fn draw(frame: &mut Frame, area: Rect, app: &mut App) -> (Range<usize>, usize) {
    let mut cursor = *app.navigation.cursor(Pane::Store);
    let view = app.view(Pane::Store);
    let selected = app.navigation.selected(Pane::Store, &view);
    let selected = selected.filter(|_| app.navigation.place.focus == Pane::Store);
    let around = selected.or(view.focus(Pane::Store));
    let mut heap = view.machine.store().map(|store| store.heap(around)).unwrap_or_default();
    if app.navigation.hide_garbage {
        heap.objects.retain(|object| !view.is_garbage(object.address));
        heap.variables.retain(|slot| !slot.address.is_some_and(|at| view.is_garbage(at)));
    }
    let picture = Picture::new(&mut heap, &view, area.width.into());
    let slot = |address| picture.slots.iter().find(|slot| Some(slot.address) == address);

    let height = usize::from(area.height).saturating_sub(heap.partial.into());
    let reveal = slot(cursor.reveal).map(|slot| slot.row);
    let shown = cursor.scroll(reveal, picture.rows.len(), height);
    let line = |row: usize| {
        let spans = picture.rows[row].iter().enumerate().map(|(column, (text, ink))| {
            let style = match *ink {
                Ink::Plain => PLAIN,
                Ink::Name => BOLD,
                Ink::Dim => DIM,
                Ink::Changed => CHANGED,
                Ink::Arrow(target) => theme::arrow(target),
            };
            let is_selected =
                slot(selected).is_some_and(|it| it.row == row && it.columns.contains(&column));
            Span::styled(text.clone(), if is_selected { style.patch(REVERSED) } else { style })
        });
        Line::from_iter(spans)
    };
    let mut lines: Vec<Line> = shown.clone().map(line).collect();
    if heap.partial || lines.is_empty() {
        let note = if heap.partial { " … only the part near the selection" } else { "  empty" };
        lines.push(Line::styled(note, DIM));
    }
    super::lines(frame, area, lines);

    let in_view = picture.slots.iter().filter(|slot| shown.contains(&slot.row));
    let position = |column: usize, row: usize| {
        Position::new(area.x + column as u16, area.y + (row - shown.start) as u16)
    };
    app.drawn.items[Pane::Store as usize] =
        in_view.map(|slot| (position(slot.columns.start, slot.row), slot.address)).collect();
    app.drawn.boxes = picture.slots.iter().map(|slot| slot.address).collect();
    *app.navigation.cursor(Pane::Store) = cursor;
    (shown, picture.rows.len())
}
