//! Clicking, scrolling, and dragging the timeline.

use ratatui::layout::Position;

use crate::debugger::{Direction, Motion};
use crate::screen::event::{Key, Mouse};
use crate::screen::keys::Action;
use crate::screen::state::App;
use crate::screen::state::navigation::{Anchor, Zoom};
use crate::view::Pane;

/// Rows for each notch of the wheel.
const WHEEL: isize = 3;

impl App {
    pub(super) fn mouse(&mut self, mouse: Mouse, at: Position) {
        let pane = Pane::all(&self.debugger.program)
            .find(|&pane| self.drawn.areas[pane as usize].contains(at));
        match (mouse, pane) {
            #[cfg(any(feature = "web", test))]
            (Mouse::Again, _) => self.click_again(pane, at),
            (Mouse::Down, _) if self.drawn.key_at(at).is_some() => {
                self.drawn.key_at(at).into_iter().for_each(|key| self.key(key))
            }
            (Mouse::Up, _) => self.is_dragging = false,
            (Mouse::Wheel(direction), _) if self.modes.popup.is_some() => {
                self.popup_key(if direction == Direction::Forward { Key::Down } else { Key::Up });
            }
            _ if self.modes.popup.is_some() => {}
            (Mouse::Wheel(direction), _) => self.wheel(pane, at, direction.sign() * WHEEL),
            (Mouse::Down, _) if self.drawn.timeline.contains(at) => self.drag(at.x),
            (Mouse::Drag, _) if self.is_dragging => self.drag(at.x),
            (Mouse::Down, Some(pane)) => self.click(pane, at),
            (Mouse::Down, None) if self.drawn.output.contains(at) => {
                self.navigation.zoom = Zoom::Output(usize::MAX)
            }
            (Mouse::Down, None) => {
                let row = self.drawn.sheet.1.item_at(at);
                self.modes
                    .sheet
                    .as_mut()
                    .into_iter()
                    .for_each(|sheet| sheet.selected = row.or(sheet.selected));
            }
            (Mouse::Drag, _) => {}
        }
    }

    fn click(&mut self, pane: Pane, at: Position) {
        let shown = &self.drawn.panes[pane as usize];
        let is_in_gutter = at.x < shown.code_column;
        let Some(item) = shown.item_at(at) else { return self.navigation.place.focus = pane };
        self.select(pane, item, self.navigation.place.cursors[pane as usize].anchor);
        if is_in_gutter {
            self.act(Action::LineBreakpoint, None);
        }
    }

    /// A double click presses a hint twice, and opens a row.
    #[cfg(any(feature = "web", test))]
    fn click_again(&mut self, pane: Option<Pane>, at: Position) {
        let list = pane.map_or(&self.drawn.sheet.1, |pane| &self.drawn.panes[pane as usize]);
        let opens = list.item_at(at).is_some()
            && pane != Some(Pane::Control)
            && self.modes.popup.is_none()
            && self.drawn.cursor.is_none();
        self.drawn
            .key_at(at)
            .or(opens.then_some(Key::Enter))
            .into_iter()
            .for_each(|key| self.key(key));
    }

    fn wheel(&mut self, pane: Option<Pane>, at: Position, rows: isize) {
        match pane {
            Some(pane) => {
                let cursor = self.navigation.cursor(pane);
                cursor.top = cursor.top.saturating_add_signed(rows);
                cursor.anchor = Anchor::Top;
            }
            None if self.drawn.text.0.contains(at) => {
                self.progress.top = self.drawn.text.1.rows.start.saturating_add_signed(rows)
            }
            None if self.drawn.sheet.0.contains(at) => self.move_in_sheet(rows),
            None => _ = self.scroll_whole(rows),
        }
    }

    fn drag(&mut self, column: u16) {
        let track = self.drawn.timeline;
        let last = u128::from(track.width.saturating_sub(1).max(1));
        let offset = u128::from(column.saturating_sub(track.x)).min(last);
        let step = (offset * u128::from(self.debugger.horizon().0) + last / 2) / last;
        self.is_dragging = true;
        self.seek(step as u64);
    }

    pub fn seek(&mut self, step: u64) {
        self.notice = None;
        self.is_playing = false;
        self.travel(Motion::Goto(step), 1);
    }
}
