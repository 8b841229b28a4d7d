//! A state as rows to show: the one thing that panes and exports read.

mod code;
pub mod picture;
mod row;

use std::ops::Range;

pub use row::{Row, align};

use crate::machine::{BRIEF, COLLECT, Datum, Machine, Narration, ROOMY, Status, StoreView};
use crate::memory::Bits;
use crate::snapshot::{Moment, Program};
use crate::source::Writer;
use crate::source::text::count;

/// A bigger store is not searched for garbage at every step.
pub const QUICK_CELLS: usize = 65_536;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pane {
    #[default]
    Control,
    Environment,
    Store,
    Continuation,
}

impl Pane {
    /// The panes that a program's machine has. One that never collects has no store.
    pub fn all(program: &Program) -> impl Iterator<Item = Self> + use<> {
        let has_store = program.definition().kinds.contains(&COLLECT);
        let all = [Self::Control, Self::Environment, Self::Store, Self::Continuation];
        all.into_iter().filter(move |&pane| has_store || pane != Self::Store)
    }

    pub fn letter(self) -> char {
        ['C', 'E', 'S', 'K'][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["Control", "Environment", "Store", "Continuation"][self as usize]
    }
}

impl Moment {
    pub fn view<'a>(&'a self, program: &'a Program) -> View<'a> {
        let before = self.before.as_ref().map(|state| state.machine());
        let written = self.now.machine().store().map(StoreView::written).unwrap_or_default();
        View { before, written, ..View::of(program, self.now.machine()) }
    }
}

pub struct View<'a> {
    pub program: &'a Program,
    pub machine: &'a dyn Machine,
    /// If this is known, the other cells are dimmed.
    pub reachable: Option<&'a Bits>,
    before: Option<&'a dyn Machine>,
    written: Vec<Range<usize>>,
}

impl<'a> View<'a> {
    /// A view with nothing marked as changed.
    pub fn of(program: &'a Program, machine: &'a dyn Machine) -> Self {
        Self { program, machine, reachable: None, before: None, written: Vec::new() }
    }

    /// What the last step did.
    pub fn did(&self) -> Option<Narration> {
        let before = self.before?;
        let mut narration = before.explain()?;
        if let (COLLECT, Some(old), Some(new)) =
            (narration.rule, before.store(), self.machine.store())
        {
            let (kept, freed) = (count(new.used(), "cell"), old.used() - new.used());
            narration.sentence += &format!(": {kept} kept, {freed} freed");
        }
        Some(narration)
    }

    /// The answer, cut to `room` columns, or the error; `None` while the machine runs.
    pub fn outcome(&self, room: usize) -> Option<Result<String, String>> {
        match self.machine.status() {
            Status::Running | Status::Waiting => None,
            Status::Answered => Some(Ok(Writer::phrase(room, |out| self.machine.answer(out)))),
            Status::Failed(error) => Some(Err(error.headline())),
        }
    }

    /// A note for the pane's title.
    pub fn size(&self, pane: Pane) -> String {
        let lost = |size: fn(&dyn Machine) -> usize, how: &str| match self
            .before
            .map_or(0, size)
            .saturating_sub(size(self.machine))
        {
            0 => String::new(),
            n => format!(", {n} {how}"),
        };
        match pane {
            Pane::Control => String::new(),
            Pane::Environment => {
                let names = count(self.machine.binding_count(), "name");
                names + &lost(|machine| machine.binding_count(), "gone")
            }
            Pane::Store => self.machine.store().map(usage).unwrap_or_default(),
            Pane::Continuation => {
                let frames = count(self.machine.depth(), "frame");
                frames + &lost(|machine| machine.depth(), "popped")
            }
        }
    }

    /// How many ways a pane has to show this state.
    pub fn view_count(&self, pane: Pane) -> usize {
        match pane {
            Pane::Control => self.program.view_count(),
            Pane::Environment => 1,
            Pane::Store => 2,
            Pane::Continuation => 1 + usize::from(self.machine.context().is_some()),
        }
    }

    /// The rows of a pane other than Control, which has [`View::code`].
    pub fn len(&self, pane: Pane) -> usize {
        match pane {
            Pane::Control => 0,
            Pane::Environment => self.machine.binding_count(),
            Pane::Store => self.machine.store().map_or(0, StoreView::extent),
            Pane::Continuation => self.machine.depth() + 1,
        }
    }

    /// The row to keep in view: the one that the last step changed, if it changed any.
    pub fn focus(&self, pane: Pane) -> Option<usize> {
        let written = self.written.first().map(|range| range.end - 1);
        let last = self.len(pane).checked_sub(1);
        match pane {
            Pane::Control => None,
            Pane::Store => written,
            Pane::Continuation => Some(0),
            Pane::Environment => {
                let bound = written.and_then(|address| self.machine.binding_at(address));
                let same = self.before.is_some_and(|old| old.binding_count() == self.len(pane));
                bound.or(last.filter(|_| !same))
            }
        }
    }

    /// `view` picks the listing whose line numbers the frames give.
    pub fn rows(&self, pane: Pane, range: Range<usize>, view: usize) -> Vec<Row> {
        match pane {
            Pane::Control => Vec::new(),
            Pane::Environment => self.bindings(range),
            Pane::Store => range.map(|address| self.cell(address)).collect(),
            Pane::Continuation => self.frames(range, view),
        }
    }

    pub fn was_written(&self, address: usize) -> bool {
        self.written.iter().any(|range| range.contains(&address))
    }

    pub fn is_garbage(&self, address: usize) -> bool {
        self.reachable.is_some_and(|reachable| !reachable.contains(address))
    }

    fn bindings(&self, range: Range<usize>) -> Vec<Row> {
        let old = self.before.map(|before| {
            let end = before.binding_count();
            before.bindings(range.start.min(end)..range.end.min(end))
        });
        let bindings = self.machine.bindings(range);
        let addresses = bindings.iter().filter_map(|binding| binding.address);
        let digits = addresses.max().unwrap_or(0).to_string().len();
        let rows = bindings.iter().enumerate().map(|(at, binding)| {
            let value = binding.value.brief(ROOMY);
            let differs = old.as_ref().is_some_and(|old| {
                old.get(at).is_none_or(|old| {
                    (&old.name, old.address, &old.value)
                        != (&binding.name, binding.address, &binding.value)
                })
            });
            Row {
                key: binding.spelling.clone(),
                text: match binding.address {
                    Some(address) => format!("→ @{address:<digits$}  {value}"),
                    None => format!("→ {value}"),
                },
                note: if binding.shadowed { "shadowed" } else { "" }.to_owned(),
                changed: differs || binding.address.is_some_and(|at| self.was_written(at)),
                dim: binding.shadowed,
                address: binding.address,
            }
        });
        rows.collect()
    }

    pub fn cell(&self, address: usize) -> Row {
        let key = format!("@{address}");
        let Some(cell) = self.machine.store().and_then(|store| store.cell(address)) else {
            return Row { key, text: "free".to_owned(), dim: true, ..Row::default() };
        };
        let changed = self.was_written(address);
        let mut text = cell.value.brief(ROOMY);
        if let Some(index) = cell.field {
            text = format!("│ [{index}] {text}");
        }
        if let Some(old) = changed.then(|| self.old_value(address)).flatten() {
            text = format!("{text} (was {})", old.brief(BRIEF));
        }
        let dim = self.is_garbage(address);
        let note =
            if dim { format!("{} garbage", cell.names).trim().to_owned() } else { cell.names };
        Row { key, text, note, changed, dim, address: Some(address) }
    }

    fn old_value(&self, address: usize) -> Option<Datum> {
        let (old, new) = (self.before?.store()?, self.machine.store()?);
        (old.identify(address) == new.identify(address))
            .then(|| old.cell(address))?
            .map(|cell| cell.value)
    }

    fn frames(&self, range: Range<usize>, view: usize) -> Vec<Row> {
        let depth = self.machine.depth();
        // The same frame has the same height in both states; those above the old top are new.
        let old_depth = self.before.map_or(depth, |old| old.depth());
        let old_index = |index: usize| (index + old_depth).saturating_sub(depth);
        let old = self.before.map(|old| old.frames(old_index(range.start)..old_index(range.end)));
        let frames = self.machine.frames(range.clone());
        let listing = self.program.listing(view);
        let rows = frames.iter().zip(range.clone()).map(|(frame, index)| Row {
            key: frame.kind.to_owned(),
            text: frame.text.clone(),
            note: match &frame.saved {
                Some(names) => format!("E: {names}"),
                None => format!("line {}", listing.line_of(frame.site) + 1),
            },
            changed: old.as_ref().is_some_and(|old| {
                index + old_depth < depth
                    || old.get(old_index(index) - old_index(range.start)) != Some(frame)
            }),
            ..Row::default()
        });
        let halt = Row { key: self.program.definition().halt.to_owned(), ..Row::default() };
        rows.chain(range.contains(&depth).then_some(halt)).collect()
    }
}

fn usage(store: &dyn StoreView) -> String {
    match store.capacity() {
        Some(capacity) => format!("{} of {}", store.used(), count(capacity, "cell")),
        None => count(store.used(), "cell"),
    }
}
