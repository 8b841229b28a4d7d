//! What each action of the key table does.

use std::time::Instant;

use super::app::{App, Exit, SPEEDS, Viewing};
use super::keys::Action;
use super::popups::Popup;
use crate::debugger::{Direction, Film, Motion};
use crate::machine::Spot;
use crate::view::Pane;

impl App {
    pub(super) fn act(&mut self, action: Action, count: Option<u64>) {
        let times = count.unwrap_or(1).max(1);
        if let Action::Step(_)
        | Action::Continue(_)
        | Action::Over(_)
        | Action::Out(_)
        | Action::Far(_) = action
        {
            self.autoplay = None;
        }
        match action {
            Action::Step(direction) => self.step(direction, times),
            Action::Far(direction) | Action::Continue(direction) if self.film.is_some() => {
                let end = if direction == Direction::Forward { u64::MAX } else { 0 };
                self.film.iter_mut().for_each(|viewing| viewing.film.goto(end));
            }
            Action::Continue(direction) => self.travel(Motion::Continue(direction), times),
            Action::Over(direction) => self.travel(Motion::Over(direction), times),
            Action::Out(direction) if self.film.is_some() => self.leave_film(direction),
            Action::Out(direction) => self.travel(Motion::Out(direction), times),
            Action::Far(Direction::Forward) => {
                self.travel(Motion::Goto(count.unwrap_or(u64::MAX)), 1)
            }
            Action::Far(Direction::Back) => self.travel(Motion::Goto(count.unwrap_or(0)), 1),
            Action::Breakpoints => self.popup = Some(Popup::Breakpoints { selected: 0 }),
            Action::LineBreakpoint => self.toggle_line_breakpoint(),
            Action::Watch => self.toggle_watch(),
            Action::LastWrite => self.go_to_last_write(),
            Action::Focus(direction) => self.move_focus(direction),
            Action::Select(direction) => {
                self.move_selection(
                    direction.sign() * isize::try_from(times).unwrap_or(isize::MAX),
                );
            }
            Action::Follow => self.follow(),
            Action::Zoom => self.navigation.zoomed ^= true,
            Action::ChangeView => self.change_view(),
            Action::HideGarbage => self.toggle_garbage(),
            Action::Collection => self.toggle_film(),
            Action::RuleCard => self.rule_card ^= true,
            Action::Autoplay => self.autoplay = self.autoplay.xor(Some(Instant::now())),
            Action::Speed(direction) => self.change_speed(direction),
            Action::Examples => self.exit = Some(Exit::Examples),
            Action::Command => {
                self.prompt.take();
                self.prompt.is_command = true;
            }
            Action::Help => self.popup = Some(Popup::Help { top: 0 }),
            Action::Escape if count.is_some() && !self.debugger.is_busy() => {}
            Action::Escape => self.escape(),
            Action::Quit => self.exit = Some(Exit::Quit),
        }
    }

    /// Steps the machine, or the collector while it is being watched.
    pub(super) fn step(&mut self, direction: Direction, count: u64) {
        let Some(Viewing { film, scroll, .. }) = &mut self.film else {
            return self.travel(Motion::Steps(direction, count), 1);
        };
        let before = film.moves();
        film.goto(match direction {
            Direction::Forward => before.saturating_add(count),
            Direction::Back => before.saturating_sub(count),
        });
        *scroll = 0;
        if film.moves() == before {
            self.leave_film(direction);
        }
    }

    fn toggle_film(&mut self) {
        if self.film.take().is_some() {
            return;
        }
        self.debugger.interrupt();
        self.work();
        let moment = self.debugger.moment();
        self.film =
            [Some(&moment.now), moment.before.as_ref()].into_iter().flatten().find_map(|state| {
                Some(Viewing {
                    film: Film::new(state.machine())?,
                    step: state.step_number(),
                    scroll: 0,
                })
            });
        match self.debugger.machine().store().map(|store| store.capacity()) {
            _ if self.film.is_some() => {}
            Some(Some(_)) => {
                self.warn("no collection at this step; `:break collect`, then c, finds the next")
            }
            _ => self.warn("this machine never collects"),
        }
    }

    fn leave_film(&mut self, direction: Direction) {
        if let Some(viewing) = self.film.take() {
            self.travel(Motion::Goto(viewing.step + u64::from(direction == Direction::Forward)), 1);
        }
    }

    /// Ends one thing, the most pressing first.
    fn escape(&mut self) {
        let was_playing = self.autoplay.take().is_some();
        if self.export.take().is_some() {
            self.warn("the export was cancelled; no file was changed");
        } else if self.debugger.is_busy() {
            self.debugger.interrupt();
            self.work();
        } else if !(was_playing || self.film.take().is_some() || self.navigation.go_back()) {
            if self.quiz.is_some() { self.toggle_quiz() } else { self.navigation.zoomed = false }
        }
    }

    fn change_speed(&mut self, direction: Direction) {
        self.speed = self.speed.saturating_add_signed(direction.sign()).min(SPEEDS.len() - 1);
        self.autoplay = self.autoplay.map(|due| due.min(Instant::now() + self.beat()));
        if self.autoplay.is_none() {
            self.say(format!("autoplay speed: {}/s; a starts it", SPEEDS[self.speed]));
        }
    }

    fn selected(&self, pane: Pane) -> Option<usize> {
        self.navigation.selected(pane, &self.view(pane))
    }

    fn move_focus(&mut self, direction: Direction) {
        let panes: Vec<Pane> = Pane::all(&self.debugger.program).collect();
        let at = panes.iter().position(|&pane| pane == self.navigation.place.focus).unwrap_or(0);
        let pane = panes[(at + panes.len()).saturating_add_signed(direction.sign()) % panes.len()];
        self.navigation.place.focus = pane;
        // A selection that has scrolled away comes to the rows in view, not they to it.
        let in_view = &self.drawn.items[pane as usize];
        let selected = self
            .selected(pane)
            .filter(|&at| in_view.is_empty() || in_view.iter().any(|row| row.1 == at));
        if let Some(item) = selected.or(in_view.first().map(|row| row.1)) {
            self.navigation.select(pane, item, self.debugger.machine());
        }
    }

    fn move_selection(&mut self, by: isize) {
        if let Some(viewing) = &mut self.film {
            viewing.scroll = viewing.scroll.saturating_add(by);
            return;
        }
        let pane = self.navigation.place.focus;
        let Some(selected) = self.selected(pane) else { return };
        let moved = |at: usize, len: usize| at.saturating_add_signed(by).min(len - 1);
        let boxes = &self.drawn.boxes;
        let item = if pane == Pane::Store
            && self.navigation.has_second_view(pane)
            && !boxes.is_empty()
        {
            boxes
                [boxes.iter().position(|&at| at == selected).map_or(0, |at| moved(at, boxes.len()))]
        } else {
            let row = moved(
                self.navigation.row_of(pane, selected),
                self.navigation.rows(pane, &self.view(pane)),
            );
            self.navigation.item_at(pane, row)
        };
        self.navigation.select(pane, item, self.debugger.machine());
    }

    fn follow(&mut self) {
        let pane = self.navigation.place.focus;
        let spot = self.selected(pane).and_then(|item| match pane {
            Pane::Control => None,
            Pane::Environment => Some(Spot::Binding(item)),
            Pane::Store => Some(Spot::Cell(item)),
            Pane::Continuation => Some(Spot::Frame(item)),
        });
        match spot.and_then(|spot| self.view(pane).machine.follow(spot)) {
            Some(destination) => self.navigation.open(destination, &self.debugger.view()),
            None => {
                self.warn("this leads nowhere: Enter follows a variable, a reference or a frame")
            }
        }
    }

    fn change_view(&mut self) {
        let pane = self.navigation.place.focus;
        let views = self.view(pane).view_count(pane);
        if views == 1 {
            return self.warn(format!("the {} pane has no other view here", pane.name()));
        }
        let view = &mut self.navigation.views[pane as usize];
        *view = (*view + 1) % views;
        let (selected, control) = (self.selected(pane), self.view(Pane::Control).site());
        let line = self.debugger.program.listing(self.navigation.listing()).line_of(control);
        let item = if pane == Pane::Control { Some(line) } else { selected };
        self.navigation.cursor(pane).top = 0;
        item.into_iter()
            .for_each(|item| self.navigation.select(pane, item, self.debugger.machine()));
    }

    fn toggle_garbage(&mut self) {
        self.navigation.hide_garbage ^= true;
        if !self.navigation.find_garbage(&self.debugger.view()) {
            self.warn("this machine has no store");
        }
    }

    fn toggle_line_breakpoint(&mut self) {
        let (view, line) = (self.navigation.listing(), self.selected(Pane::Control).unwrap_or(0));
        if self.debugger.breakpoints.delete(|point| point.line() == Some((view, line))) {
            return self.say(format!("deleted the breakpoint on line {}", line + 1));
        }
        self.command(&format!("break {}", line + 1));
    }

    /// The address of the selected variable or cell. Complains if there is none.
    fn selected_cell(&mut self) -> Option<usize> {
        let pane = self.navigation.place.focus;
        let address = self.selected(pane).and_then(|item| match pane {
            Pane::Environment => self.view(pane).machine.bindings(item..item + 1).first()?.address,
            Pane::Store => Some(item),
            Pane::Control | Pane::Continuation => None,
        });
        match self.debugger.machine().store() {
            None => self.warn("this machine has no store, so nothing is ever written"),
            Some(_) if address.is_none() => {
                self.warn("first select a variable or a cell: Tab, then ↑ or ↓")
            }
            Some(_) => {}
        }
        address
    }

    fn toggle_watch(&mut self) {
        let Some(address) = self.selected_cell() else { return };
        match self.debugger.toggle_watch(address) {
            Ok(text) => self.say(text),
            Err(error) => self.warn(error.cause()),
        }
    }

    fn go_to_last_write(&mut self) {
        let Some(address) = self.selected_cell() else { return };
        match self.debugger.machine().store().and_then(|store| store.identify(address)) {
            Some(cell) => self.travel(Motion::LastWrite(cell), 1),
            None => self.warn("that address is free"),
        }
    }
}
