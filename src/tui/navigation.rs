//! Where the user is looking: the focus, each pane's selection and view, and what Enter opened.

use crate::machine::{CellId, Destination, Machine};
use crate::memory::Bits;
use crate::snapshot::Program;
use crate::view::{Pane, View};

#[derive(Default)]
pub struct Navigation {
    pub place: Place,
    pub zoomed: bool,
    /// Each pane's view. For Control it is a listing; for the others 1 is the second view.
    pub views: [usize; 4],
    pub hide_garbage: bool,
    /// `None` until it has been worked out for this state.
    pub reachable: Option<Bits>,
    /// The Store pane's rows, while garbage is hidden.
    live: Option<Vec<u32>>,
    detours: Vec<Detour>,
}

#[derive(Clone, Copy, Default)]
pub struct Place {
    pub focus: Pane,
    pub cursors: [Cursor; 4],
    /// The Store pane's selection, which it follows through collections.
    cell: Option<CellId>,
}

/// In the Store pane `selected` and `reveal` are addresses; elsewhere, and `top`, are rows.
#[derive(Clone, Copy, Default)]
pub struct Cursor {
    pub selected: usize,
    pub top: usize,
    /// What stays in view, whatever the pane's size, until the user scrolls.
    pub reveal: Option<usize>,
}

/// One press of Enter, and the place to go back to.
struct Detour {
    destination: Destination,
    from: Place,
}

impl Navigation {
    pub fn cursor(&mut self, pane: Pane) -> &mut Cursor {
        &mut self.place.cursors[pane as usize]
    }

    pub fn listing(&self) -> usize {
        self.views[Pane::Control as usize]
    }

    pub fn has_second_view(&self, pane: Pane) -> bool {
        self.views[pane as usize] == 1
    }

    /// The selection, kept within the pane's rows; `None` if there are none.
    pub fn selected(&self, pane: Pane, view: &View) -> Option<usize> {
        let selected = self.place.cursors[pane as usize].selected;
        let row = self.row_of(pane, selected).min(self.rows(pane, view).checked_sub(1)?);
        Some(self.item_at(pane, row))
    }

    pub fn rows(&self, pane: Pane, view: &View) -> usize {
        match (pane, &self.live) {
            (Pane::Control, _) => view.program.listing(self.listing()).len(),
            (Pane::Store, Some(live)) => live.len(),
            _ => view.len(pane),
        }
    }

    /// An item is its own row, except for an address while garbage is hidden.
    pub fn row_of(&self, pane: Pane, item: usize) -> usize {
        match (pane, &self.live) {
            (Pane::Store, Some(live)) => live.partition_point(|&at| (at as usize) < item),
            _ => item,
        }
    }

    pub fn item_at(&self, pane: Pane, row: usize) -> usize {
        match (pane, &self.live) {
            (Pane::Store, Some(live)) => live.get(row).map_or(usize::MAX, |&at| at as usize),
            _ => row,
        }
    }

    pub fn select(&mut self, pane: Pane, item: usize, machine: &dyn Machine) {
        self.place.focus = pane;
        *self.cursor(pane) = Cursor { selected: item, reveal: Some(item), ..*self.cursor(pane) };
        if pane == Pane::Store {
            self.place.cell = machine.store().and_then(|store| store.identify(item));
        }
    }

    /// Brings the panes to a new state: each scrolls to its change.
    pub fn follow_step(&mut self, view: &View) {
        (self.reachable, self.live) = (None, None);
        self.detours.clear();
        self.show_control(view);
        for pane in [Pane::Environment, Pane::Store, Pane::Continuation] {
            self.cursor(pane).reveal = view.focus(pane);
        }
        let address = self.cursor(Pane::Store).selected;
        if let (Some(store), Some(cell)) = (view.machine.store(), self.place.cell)
            && store.identify(address) != Some(cell)
            && let Some(address) = store.find(cell)
        {
            self.cursor(Pane::Store).selected = address;
            self.cursor(Pane::Store).reveal = Some(address);
        }
    }

    pub fn show_control(&mut self, view: &View) {
        let line = view.program.listing(self.listing()).line_of(view.site());
        *self.cursor(Pane::Control) =
            Cursor { selected: line, reveal: Some(line), ..*self.cursor(Pane::Control) };
    }

    /// Works out which cells are reachable. False for a machine with no store.
    pub fn find_garbage(&mut self, view: &View) -> bool {
        self.reachable = self.reachable.take().or_else(|| Some(view.machine.store()?.reachable()));
        let shown = self.reachable.as_ref().filter(|_| self.hide_garbage);
        self.live = shown.map(|live| live.iter().map(|address| address as u32).collect());
        self.reachable.is_some()
    }

    /// Forgets what does not suit a reloaded program, which may even be in another language.
    pub fn forget_program(&mut self, new: &Program) {
        self.place.cell = None;
        self.views[Pane::Control as usize] %= new.view_count();
        self.place.focus =
            Pane::all(new).find(|&pane| pane == self.place.focus).unwrap_or_default();
    }

    /// What Enter has opened in a pane, and what to call it.
    pub fn opened(&self, pane: Pane) -> Option<(&'static str, &dyn Machine)> {
        self.detours.iter().rev().find_map(|detour| match (&detour.destination, pane) {
            (Destination::Code(name, machine), Pane::Control | Pane::Environment) => {
                Some((*name, &**machine))
            }
            (Destination::Frames(machine), Pane::Continuation) => {
                Some(("continuation", &**machine))
            }
            _ => None,
        })
    }

    pub fn open(&mut self, destination: Destination, now: &View) {
        let from = self.place;
        match &destination {
            Destination::Cell(address) => self.select(Pane::Store, *address, now.machine),
            Destination::Code(_, machine) => {
                self.show_control(&View::of(now.program, &**machine));
                self.select(
                    Pane::Environment,
                    machine.binding_count().saturating_sub(1),
                    now.machine,
                );
            }
            Destination::Frames(_) => self.select(Pane::Continuation, 0, now.machine),
        }
        self.detours.push(Detour { destination, from });
    }

    pub fn is_on_detour(&self) -> bool {
        !self.detours.is_empty()
    }

    /// Undoes the last Enter, if there is one.
    pub fn go_back(&mut self) -> bool {
        self.detours.pop().map(|detour| self.place = detour.from).is_some()
    }
}

impl Cursor {
    /// Scrolls so that row `reveal` is in view, with a little around it, and returns the rows.
    pub fn scroll(
        &mut self,
        reveal: Option<usize>,
        rows: usize,
        height: usize,
    ) -> std::ops::Range<usize> {
        if let Some(row) = reveal.filter(|_| height > 0) {
            let margin = (height - 1) / 4;
            self.top = self
                .top
                .clamp((row + margin + 1).saturating_sub(height), row.saturating_sub(margin));
        }
        self.top = self.top.min(rows.saturating_sub(height));
        self.top..rows.min(self.top + height)
    }
}
