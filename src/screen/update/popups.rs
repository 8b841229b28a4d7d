//! The keys of the pop-ups.

use crate::debugger::Breakpoint;
use crate::screen::event::Key;
use crate::screen::keys::{self, Action};
use crate::screen::state::App;
use crate::screen::state::mode::{Content, Popup};

impl App {
    pub(super) fn popup_key(&mut self, key: Key) -> bool {
        let Some(Popup { content, row }) = self.modes.popup.take() else { return false };
        let action = keys::action(key);
        let shown = &self.drawn.popup.1;
        let scrolled = |by: isize| shown.rows.start.saturating_add_signed(by);
        match (content, key, action) {
            (_, _, Some(Action::Quit)) => return false,
            (Content::Overwrite(writing), Key::Char('y' | 'Y'), _) => {
                self.begin_writing(*writing, None)
            }
            (Content::Overwrite(writing), Key::Char('n' | 'N') | Key::Enter, _) => {
                self.say(format!("{} was left as it is", writing.file.display()))
            }
            (content @ Content::Overwrite(_), ..) => {
                self.modes.popup = Some(Popup { content, row })
            }
            (Content::Breakpoints, _, Some(Action::Breakpoints)) => {}
            (content @ Content::Breakpoints, ..) => {
                let row = self.menu_key(key, row);
                self.modes.popup = Some(Popup { content, row });
            }
            (content, _, Some(Action::Select(way))) => {
                self.modes.popup = Some(Popup { content, row: scrolled(way.sign()) })
            }
            (content, _, Some(Action::Step(way) | Action::Page(way)))
                if shown.rows.len() < shown.total =>
            {
                self.modes.popup =
                    Some(Popup { content, row: scrolled(way.sign() * shown.rows.len() as isize) });
            }
            (Content::Value { leads_to: Some(address), .. }, Key::Enter, _) => {
                self.go_to_cell(address)
            }
            _ => {}
        }
        true
    }

    pub(super) fn close_popup(&mut self) {
        if let Some(Popup { content: Content::Overwrite(writing), .. }) = self.modes.popup.take() {
            self.say(format!("{} was left as it is", writing.file.display()));
        }
    }

    /// Returns the row that is selected afterwards.
    fn menu_key(&mut self, key: Key, selected: usize) -> usize {
        let kinds = self.debugger.program.definition().kinds.clone();
        let points = &mut self.debugger.breakpoints;
        let number = selected
            .checked_sub(kinds.len())
            .and_then(|at| points.beyond_kinds().nth(at))
            .map(|point| point.number);
        let kind = kinds.get(selected).copied();
        let is_selected = |point: &Breakpoint| {
            Some(point.number) == number || kind.is_some() && point.plain_kind() == kind
        };
        match (key, kind) {
            (Key::Char(' ') | Key::Enter, Some(kind)) if !points.delete(is_selected) => {
                _ = self.execute(&format!("break {kind}"), 0)
            }
            (Key::Char(' ') | Key::Enter, _) => points
                .list
                .iter_mut()
                .filter(|point| is_selected(point))
                .for_each(|point| point.enabled ^= true),
            (Key::Char('d') | Key::Delete, _) => _ = points.delete(is_selected),
            _ => {}
        }
        let by = if let Some(Action::Select(way)) = keys::action(key) { way.sign() } else { 0 };
        selected
            .saturating_add_signed(by)
            .min(kinds.len() + self.debugger.breakpoints.beyond_kinds().count() - 1)
    }
}
