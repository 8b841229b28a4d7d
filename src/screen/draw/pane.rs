//! A pane's border and title, around whichever view of it is chosen.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};

use super::{Medium, control, parts, picture, rows};
use crate::screen::keys::{self, Action};
use crate::screen::state::App;
use crate::screen::state::drawn::Shown;
use crate::screen::state::navigation::{Cursor, Navigation};
use crate::screen::state::versus::Versus;
use crate::view::{Pane, View};

/// The columns of the gauge of a bounded store.
const GAUGE: usize = 6;

pub fn draw(buffer: &mut Buffer, area: Rect, app: &App, pane: Pane, medium: Medium) -> Shown {
    let view = app.view_of(pane);
    let navigation = &app.navigation;
    let inner = area.inner(Margin::new(1, 1));
    let has_focus =
        navigation.place.focus == pane && medium == Medium::Screen && app.modes.sheet.is_none();
    let cursor = navigation.place.cursors[pane as usize];
    let selected = app.selected(pane).filter(|_| has_focus);
    let points = &app.debugger.breakpoints;
    let mut shown = match app.view_name(pane) {
        _ if inner.is_empty() => Shown::default(),
        _ if pane == Pane::Control => control::draw(buffer, inner, view, points, cursor, selected),
        "picture" => {
            picture::draw(buffer, inner, view, cursor, selected, !navigation.hides_garbage)
        }
        "context" => {
            parts::paragraph(buffer, inner, &view.now.context().unwrap_or_default(), cursor.top)
        }
        _ => rows::draw(buffer, inner, view, pane, navigation, points, selected),
    };

    let mut notes =
        Vec::from_iter(navigation.opened(pane).map(|opened| format!("of the {}", opened.name)));
    notes.extend(view.title(pane));
    notes.extend((shown.folded > 0).then(|| format!("{} folded", shown.folded)));
    if pane == Pane::Store {
        notes.extend(store_notes(view, navigation.hides_garbage));
    }
    let applies = |action: &Action| match action {
        Action::ChangeView => app.view_names(pane).len() > 1,
        Action::Watch => view.store().is_some(),
        _ => true,
    };
    let mut name = pane.name();
    if let Some(versus) = app.versus.as_ref().filter(|_| pane == Pane::Control) {
        name = "First";
        notes = vec![versus.first_label.clone(), format!("step {}", app.debugger.step())];
    }
    parts::frame(buffer, area, name, &notes, has_focus);
    if has_focus {
        let hints = keys::hints(Some(pane)).filter(|hint| applies(&hint.0)).map(|hint| hint.1);
        shown.hints = parts::border_hints(buffer, area, hints.collect());
    }
    if medium == Medium::Screen {
        parts::more(buffer, area, &shown);
    }
    shown
}

/// A pane of the second run, which takes no keys.
pub fn draw_second(buffer: &mut Buffer, area: Rect, versus: &Versus, pane: Pane) -> Shown {
    let Versus { view, debugger, .. } = versus;
    let inner = area.inner(Margin::new(1, 1));
    let shown = match pane {
        _ if inner.is_empty() => Shown::default(),
        Pane::Control => {
            control::draw(buffer, inner, view, &debugger.breakpoints, Cursor::default(), None)
        }
        _ => rows::draw(
            buffer,
            inner,
            view,
            pane,
            &Navigation::default(),
            &debugger.breakpoints,
            None,
        ),
    };
    match pane {
        Pane::Control => parts::frame(
            buffer,
            area,
            "Second",
            &[versus.label.clone(), format!("step {}", debugger.step())],
            false,
        ),
        _ => parts::frame(buffer, area, pane.name(), &view.title(pane), false),
    };
    shown
}

fn store_notes(view: &View, hides_garbage: bool) -> Vec<String> {
    let Some(store) = view.store() else { return Vec::new() };
    let garbage = view.garbage();
    let garbage = (garbage > 0)
        .then(|| format!("{garbage} {}", if hides_garbage { "hidden" } else { "garbage" }));
    let gauge = store.quota().filter(|quota| quota.is_bounded()).map(|quota| {
        let full = (store.used() * GAUGE).div_ceil(quota.capacity().max(1)).min(GAUGE);
        "█".repeat(full) + &"░".repeat(GAUGE - full)
    });
    garbage.into_iter().chain(gauge).collect()
}
