//! What the keys do to the panes and to the selection in them.

use super::actions::Done;
use crate::debugger::{Breakpoint, Direction, Motion};
use crate::machine::{Selection, no_store};
use crate::screen::state::App;
use crate::screen::state::inside::Inside;
use crate::screen::state::mode::{Content, Popup};
use crate::screen::state::navigation::{Anchor, OpenedPanes, Zoom};
use crate::source::Writer;
use crate::view::{Pane, View};

/// The columns of a value that Enter shows.
const WHOLE: usize = 100_000;

impl App {
    pub(super) fn select(&mut self, pane: Pane, item: usize, anchor: Anchor) {
        let view = self.view_of(pane).clone();
        self.navigation.select(pane, item, anchor, &view);
    }

    pub(super) fn move_focus(&mut self, direction: Direction) {
        let mut panes = Vec::from_iter(Pane::all(&self.debugger.program));
        let is_shown = |pane: &Pane| !self.drawn.areas[*pane as usize].is_empty();
        // With one pane on show, each takes its turn.
        if panes.iter().copied().filter(is_shown).count() > 1 && self.versus.is_none() {
            panes.retain(is_shown);
        }
        let at = panes.iter().position(|&pane| pane == self.navigation.place.focus).unwrap_or(0);
        let pane = panes[(at + panes.len()).saturating_add_signed(direction.sign()) % panes.len()];
        // A selection that has scrolled away comes to the rows in view, not they to it.
        let in_view = &self.drawn.panes[pane as usize].items;
        let selected = self
            .selected(pane)
            .filter(|&item| in_view.is_empty() || in_view.iter().any(|row| row.1 == item));
        let item = selected.or(in_view.first().map(|row| row.1)).unwrap_or(0);
        self.select(pane, item, self.navigation.place.cursors[pane as usize].anchor);
    }

    /// Scrolls what has taken the panes' place, if anything has.
    pub(super) fn scroll_whole(&mut self, by: isize) -> bool {
        match (self.modes.inside.as_mut(), &mut self.navigation.zoom) {
            (Some(inside), _) if inside.player().is_some() => {
                inside.scroll = inside.scroll.saturating_add(by)
            }
            (_, Zoom::Output(top)) => {
                *top = self.drawn.printed.rows.start.saturating_add_signed(by)
            }
            _ => return false,
        }
        true
    }

    pub(super) fn move_selection(&mut self, by: isize) {
        let pane = self.navigation.place.focus;
        if self.scroll_whole(by) {
            return;
        }
        let Some(selected) = self.selected(pane) else { return };
        let moved = |at: usize, len: usize| at.saturating_add_signed(by).min(len - 1);
        let boxes = &self.drawn.panes[pane as usize].boxes;
        let navigation = &self.navigation;
        let item = if self.view_name(pane) == "context" {
            let cursor = self.navigation.cursor(pane);
            return (cursor.top, cursor.anchor) =
                (cursor.top.saturating_add_signed(by), Anchor::Top);
        } else if boxes.is_empty() {
            navigation.item_at(
                pane,
                moved(navigation.row_of(pane, selected), navigation.rows(pane, self.view_of(pane))),
            )
        } else {
            boxes
                [boxes.iter().position(|&at| at == selected).map_or(0, |at| moved(at, boxes.len()))]
        };
        self.select(pane, item, Anchor::Selection);
    }

    /// Enter: opens a frame or a closure, shows all of a long value, or follows a reference.
    pub(super) fn follow(&mut self) -> Done {
        let pane = self.navigation.place.focus;
        let view = self.view_of(pane);
        let nowhere = "this leads nowhere: Enter opens a variable, a reference or a frame";
        let item = self.selected(pane).ok_or(nowhere)?;
        if let (Pane::Continuation, Some((_, rows))) = (pane, &view.derivation) {
            self.travel(Motion::Goto(rows[item].step.ok_or(nowhere)?), 1);
            return Ok(());
        }
        let selection = match pane {
            Pane::Control => {
                let answer = view.outcome(WHOLE).ok_or(nowhere)?;
                self.show_value(
                    if answer.is_ok() { "The answer" } else { "The error" },
                    answer.unwrap_or_else(|error| error),
                    None,
                );
                return Ok(());
            }
            Pane::Environment => Selection::Binding(item),
            Pane::Store => Selection::Cell(item),
            Pane::Continuation => Selection::Frame(item),
        };
        let is_frame = pane == Pane::Continuation;
        if let Some(inner) =
            view.now.open(selection).filter(|_| !is_frame || item + 1 < view.len(pane))
        {
            let panes: &[Pane] = if inner.is_continuation {
                &[Pane::Continuation]
            } else {
                &[Pane::Control, Pane::Environment]
            };
            let view = View::still(inner.state, view.listing);
            self.navigation.begin_detour(Some(OpenedPanes { name: inner.name, panes, view }));
            return Ok(());
        }
        let row = view.rows(pane, item..item + 1).pop().ok_or(nowhere)?;
        let held = row.address.and_then(|address| view.now.cell(address)?.value.home());
        let leads_to = if pane == Pane::Store { held } else { row.address };
        if !self.drawn.panes[pane as usize].cut.contains(&item) || self.question().is_some() {
            self.go_to_cell(leads_to.ok_or(nowhere)?);
            return Ok(());
        }
        let text = match view.store().zip(row.address) {
            Some((store, address)) => Writer::phrase(WHOLE, |out| store.write(address, out)),
            None if pane == Pane::Environment => {
                view.now.environment().nth(item).map(|it| it.value.to_string()).unwrap_or_default()
            }
            None => row.text,
        };
        self.show_value(&row.key, text, leads_to);
        Ok(())
    }

    fn show_value(&mut self, title: &str, text: String, leads_to: Option<usize>) {
        self.modes.popup = Some(Popup {
            content: Content::Value { title: title.to_owned(), text, leads_to },
            row: 0,
        });
    }

    pub(super) fn go_to_cell(&mut self, address: usize) {
        self.navigation.begin_detour(None);
        self.select(Pane::Store, address, Anchor::Selection);
    }

    pub(super) fn next_view(&mut self) -> Done {
        let pane = self.navigation.place.focus;
        match self.view_names(pane).len() {
            1 => {
                return Err(format!(
                    "the {} pane has no other view here; Tab goes to the next pane",
                    pane.name()
                ));
            }
            views => self.show_view(pane, (self.navigation.views[pane as usize] + 1) % views),
        }
        Ok(())
    }

    pub fn show_view(&mut self, pane: Pane, view: usize) {
        self.navigation.views[pane as usize] = view;
        self.navigation.cursor(pane).top = 0;
        if let Some(inside) = self.modes.inside.take() {
            let start = self
                .debugger
                .moment()
                .before
                .iter()
                .find(|before| before.step_number() == inside.view.now.step_number());
            let mut anew = Inside::new(
                start.unwrap_or(&self.debugger.moment().now),
                self.navigation.listing(),
            );
            anew.iter_mut().for_each(|anew| anew.goto(inside.made()));
            self.modes.inside = Some(anew.unwrap_or(inside));
        }
        self.refresh();
    }

    pub(super) fn toggle_garbage(&mut self) -> Done {
        self.view.store().ok_or("this machine has no store")?;
        self.navigation.hides_garbage ^= true;
        self.find_garbage();
        Ok(())
    }

    pub(super) fn toggle_line_breakpoint(&mut self) -> Done {
        let listing = self.navigation.listing();
        let line = self.selected(Pane::Control).unwrap_or(0);
        if !self.debugger.breakpoints.delete(|point| point.line() == Some((listing, line))) {
            return self
                .command(&format!("break {}", line + 1))
                .map_err(|error| error.cause().to_owned());
        }
        self.say(format!("deleted the breakpoint on line {}", line + 1));
        Ok(())
    }

    /// The address of the selected variable or cell.
    pub(super) fn selected_cell(&self) -> Result<usize, String> {
        let pane = self.navigation.place.focus;
        self.view.store().ok_or_else(|| no_store().cause().to_owned())?;
        let row = self
            .selected(pane)
            .and_then(|item| self.view_of(pane).rows(pane, item..item + 1).pop());
        let hint = if pane == Pane::Store && row.is_some() {
            "that address is free"
        } else {
            "first select a variable or a cell: Tab, then ↑ or ↓"
        };
        row.and_then(|row| row.address).ok_or(hint.to_owned())
    }

    pub(super) fn toggle_watch(&mut self) -> Done {
        let address = self.selected_cell()?;
        let shown = &self.view_of(self.navigation.place.focus).now;
        let mut point = Breakpoint::watch_cell(address, None, shown)
            .map_err(|error| error.cause().to_owned())?;
        point.since = shown.step_number();
        let said = match self.debugger.breakpoints.delete(|old| old.cell() == point.cell()) {
            true => format!("no longer watching {}", point.label()),
            false => format!("set {}", self.debugger.breakpoints.insert(point)),
        };
        self.say(said);
        Ok(())
    }

    pub(super) fn go_to_last_write(&mut self) -> Done {
        let address = self.selected_cell()?;
        let store = self.view_of(Pane::Store).store();
        let cell = store.and_then(|store| store.identify(address)).ok_or("that address is free")?;
        self.travel(Motion::LastWrite(cell), 1);
        Ok(())
    }
}
