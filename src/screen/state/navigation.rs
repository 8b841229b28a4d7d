//! Where the user is looking: the focus, each pane's selection and view, and what Enter opened.

use crate::machine::CellId;
use crate::view::{Pane, View};

#[derive(Default)]
pub struct Navigation {
    pub place: Place,
    pub zoom: Zoom,
    /// Each pane's view, as an index into its names. For Control it is a listing.
    pub views: [usize; 4],
    pub shows_card: bool,
    pub hides_garbage: bool,
    /// The Store pane's rows, while garbage is hidden.
    live: Option<Vec<u32>>,
    detours: Vec<Detour>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Zoom {
    #[default]
    Off,
    /// The pane that has the focus.
    Pane,
    /// From this row on.
    Output(usize),
}

#[derive(Clone, Copy, Default)]
pub struct Place {
    pub focus: Pane,
    pub cursors: [Cursor; 4],
    /// The Store pane's selection, which it follows through collections.
    cell: Option<CellId>,
}

#[derive(Clone, Copy, Default)]
pub struct Cursor {
    /// A line, an index or an address.
    pub selected: usize,
    pub top: usize,
    pub anchor: Anchor,
}

/// What decides the rows that a pane shows.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Anchor {
    /// Those that matter most to the step, with the rest folded away.
    #[default]
    Step,
    Selection,
    /// The user has scrolled.
    Top,
}

/// One press of Enter, and the place to go back to.
struct Detour {
    opened: Option<OpenedPanes>,
    from: Place,
}

/// A frame, closure or continuation, shown in the panes that it has parts for.
pub struct OpenedPanes {
    pub name: &'static str,
    pub panes: &'static [Pane],
    pub view: View,
}

impl Navigation {
    pub fn new(listing: usize) -> Self {
        Self { views: [listing, 0, 0, 0], ..Self::default() }
    }

    /// Keeps the choice of views, and drops all that belongs to a program's states.
    pub fn forget_program(&mut self) {
        let place = Place { focus: self.place.focus, ..Place::default() };
        *self = Self { place, live: None, detours: Vec::new(), ..*self };
    }

    pub fn cursor(&mut self, pane: Pane) -> &mut Cursor {
        &mut self.place.cursors[pane as usize]
    }

    pub fn listing(&self) -> usize {
        self.views[Pane::Control as usize]
    }

    pub fn shows_picture(&self) -> bool {
        self.views[Pane::Store as usize] == 1
    }

    /// The selection, kept within the pane's rows; `None` if there are none.
    pub fn selected(&self, pane: Pane, view: &View) -> Option<usize> {
        let row = self.row_of(pane, self.place.cursors[pane as usize].selected);
        Some(self.item_at(pane, row.min(self.rows(pane, view).checked_sub(1)?)))
    }

    pub fn rows(&self, pane: Pane, view: &View) -> usize {
        self.live(pane).map_or_else(|| view.len(pane), <[u32]>::len)
    }

    fn live(&self, pane: Pane) -> Option<&[u32]> {
        self.live.as_deref().filter(|_| pane == Pane::Store)
    }

    /// An item is its own row, except for an address while garbage is hidden.
    pub fn row_of(&self, pane: Pane, item: usize) -> usize {
        self.live(pane).map_or(item, |live| live.partition_point(|&at| (at as usize) < item))
    }

    pub fn item_at(&self, pane: Pane, row: usize) -> usize {
        self.live(pane).and_then(|live| live.get(row)).map_or(row, |&at| at as usize)
    }

    pub fn select(&mut self, pane: Pane, selected: usize, anchor: Anchor, view: &View) {
        self.place.focus = pane;
        *self.cursor(pane) = Cursor { selected, anchor, ..*self.cursor(pane) };
        if pane == Pane::Store {
            self.place.cell = view
                .store()
                .filter(|store| selected < store.extent())
                .and_then(|store| store.identify(selected));
        }
    }

    /// Brings the panes to a new state.
    pub fn follow_step(&mut self, view: &View) {
        if let Some(first) = self.detours.drain(..).next().filter(|first| first.opened.is_some()) {
            self.place = first.from;
        }
        self.place.cursors.iter_mut().for_each(|cursor| cursor.anchor = Anchor::Step);
        self.cursor(Pane::Control).selected = view.line();
        if let Some(address) = self.place.cell.and_then(|cell| view.store()?.find(cell)) {
            self.cursor(Pane::Store).selected = address;
        }
        self.note_garbage(view);
    }

    pub fn note_garbage(&mut self, view: &View) {
        let shown = view.reachable.as_ref().filter(|_| self.hides_garbage);
        self.live = shown.map(|live| live.iter().map(|address| address as u32).collect());
    }

    pub fn opened(&self, pane: Pane) -> Option<&OpenedPanes> {
        self.detours
            .iter()
            .rev()
            .filter_map(|detour| detour.opened.as_ref())
            .find(|opened| opened.panes.contains(&pane))
    }

    /// Remembers this place for Esc, and shows what has been opened.
    pub fn begin_detour(&mut self, opened: Option<OpenedPanes>) {
        let from = self.place;
        for (&pane, view) in
            opened.iter().flat_map(|opened| opened.panes.iter().map(|pane| (pane, &opened.view)))
        {
            let item = match pane {
                Pane::Control => view.line(),
                Pane::Environment => view.len(pane).saturating_sub(1),
                _ => 0,
            };
            self.select(pane, item, Anchor::Step, view);
        }
        self.detours.push(Detour { opened, from });
    }

    pub fn is_on_detour(&self) -> bool {
        !self.detours.is_empty()
    }

    /// Undoes the last Enter, if there is one.
    pub fn go_back(&mut self) {
        if let Some(detour) = self.detours.pop() {
            self.place = detour.from;
        }
    }
}
