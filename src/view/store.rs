//! The rows of S. When they run short, arrays and lists fold, and cells that nothing mentions go.

use std::collections::BTreeSet;

use super::{Pane, Row, View, value};
use crate::machine::{BRIEF, Cell, Field, ROOMY};

/// A row of a folded store: an address, and whether it is one cell or the whole that starts there.
type Pick = (usize, Extent);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Extent {
    Whole,
    Cell,
}

impl View {
    pub fn cell(&self, address: usize) -> Row {
        let row = Row { item: address, key: format!("@{address}"), ..Row::default() };
        let Some(cell) = self.now.cell(address) else {
            return Row { text: "free".to_owned(), dim: true, ..row };
        };
        let id = self.now.cell_id(address);
        let changed = self.was_written(address);
        let read = self.is_read(address);
        let dim = self.is_garbage(address);
        let contents = self.value(&cell.value, id, ROOMY);
        let (mut text, mut aside) = match cell.value.home() {
            Some(home) => (
                format!("→ @{home}"),
                if cell.part.is_some() && !self.is_apart(&cell) { String::new() } else { contents },
            ),
            None => (
                cell.value
                    .captured()
                    .fold(contents, |text, link| format!("{text}  {}", value::link(link))),
                String::new(),
            ),
        };
        if let Some((cells, label)) = &cell.part {
            let bracket = match (address == cells.start, address + 1 == cells.end) {
                (true, true) => "",
                (true, false) => "┌",
                (false, true) => "└",
                (false, false) => "│",
            };
            text =
                format!("{bracket}{label}{}{text}", if *label == Field::Header { "" } else { " " });
        }
        let before = self.before.as_ref().filter(|before| changed && before.cell_id(address) == id);
        if let Some(old) =
            before.filter(|_| self.hidden_cell.is_none()).and_then(|it| it.cell(address))
        {
            aside = format!("(was {})", old.value.in_cell(BRIEF));
        }
        let is_cut = cell.value.home().is_none() && value::is_cut(&cell.value, ROOMY);
        let name = value::names(&cell).or(cell.place.filter(|_| changed || read));
        let notes = name.into_iter().chain(dim.then(|| "garbage".to_owned())).collect();
        Row { text, aside, notes, is_cut, changed, read, dim, address: Some(address), ..row }
    }

    /// A field's target is worth spelling out, unless it is the very next thing in the store.
    fn is_apart(&self, field: &Cell) -> bool {
        field.part.as_ref().is_none_or(|part| field.value.home() != Some(part.0.end))
    }

    /// An array, a vector or a list on one row.
    fn whole(&self, address: usize) -> Option<Row> {
        let value = self.store()?.whole(address)?;
        let first = self.cell(address);
        let cells = self.now.cell(address)?.part?.0;
        Some(Row {
            key: format!("@{address}–{}", cells.end - 1),
            text: self.value(&value, None, ROOMY),
            aside: String::new(),
            is_cut: value::is_cut(&value, ROOMY),
            changed: self
                .written
                .iter()
                .any(|range| range.start <= cells.start && cells.end <= range.end),
            read: false,
            ..first
        })
    }

    fn unit(&self, address: usize) -> Option<Pick> {
        Some(match self.now.cell(address)?.part {
            Some((cells, _)) if cells.len() > 1 => (cells.start, Extent::Whole),
            _ => (address, Extent::Cell),
        })
    }

    /// The work depends on `height` alone, however large the store is.
    pub(super) fn relevant_cells(&self, height: usize, selected: Option<usize>) -> Vec<Row> {
        let cell = |address: usize| (address, Extent::Cell);
        let mut wanted = Vec::from_iter(selected.map(cell));
        for range in self.written.iter().rev().take(height) {
            let ends = [range.end - 1, range.start].into_iter().chain(range.clone().take(height));
            wanted.extend(
                ends.filter_map(|at| if range.len() == 1 { Some(cell(at)) } else { self.unit(at) }),
            );
        }
        let is_path = |at: &usize| {
            self.next.as_ref().is_some_and(|next| {
                next.reads.iter().any(|read| read.address == Some(*at) && read.is_path)
            })
        };
        let (paths, values): (Vec<_>, Vec<_>) =
            self.reads.iter().filter_map(|read| read.1).take(4 * height).partition(is_path);
        wanted.extend(values.into_iter().chain(paths).map(cell));
        let did = self.did.iter().flat_map(|did| &did.reads).filter(|read| !read.is_path);
        let unmoved = did
            .filter_map(|read| read.address.filter(|&at| self.now.cell_id(at) == Some(read.cell)));
        wanted.extend(unmoved.take(height).map(cell));

        // E shows a variable's value already, so what it points to comes before its own cell.
        let bindings = self.relevant_rows(Pane::Environment, height, None);
        let named = Vec::from_iter(bindings.iter().rev().filter_map(|row| row.address));
        let uses = self.now.continuation().take(height).flat_map(|frame| frame.info.uses);
        let waiting = uses.filter_map(|binding| binding.address);
        let sources = Vec::from_iter(wanted.iter().map(|pick| pick.0).chain(named.iter().copied()));
        for source in sources.into_iter().filter_map(|at| self.now.cell(at)) {
            let captured = source.value.captured().filter_map(|link| link.address());
            let own = source.part.as_ref().map(|part| part.0.start);
            let near = own.into_iter().chain(source.value.home()).chain(captured);
            wanted.extend(near.filter_map(|at| self.unit(at)));
        }
        wanted.extend(named.into_iter().chain(waiting).map(cell));

        let mut chosen = BTreeSet::new();
        let newest = std::iter::successors(self.len(Pane::Store).checked_sub(1), |&at| {
            self.unit(at).map_or(at, |unit| unit.0).checked_sub(1)
        });
        let mut picks =
            wanted.into_iter().chain(newest.take(8 * height).filter_map(|at| self.unit(at)));
        while chosen.len() < height
            && let Some(pick) = picks.next()
        {
            chosen.insert(pick);
        }
        self.unfold(&mut chosen, height);
        let row = |(address, extent)| {
            if extent == Extent::Whole { self.whole(address) } else { Some(self.cell(address)) }
        };
        chosen.into_iter().filter_map(row).collect()
    }

    /// Spends the rows that are left on opening wholes, the newest first.
    fn unfold(&self, chosen: &mut BTreeSet<Pick>, height: usize) {
        for whole in
            Vec::from_iter(chosen.iter().rev().copied().filter(|pick| pick.1 == Extent::Whole))
        {
            let Some((cells, _)) = self.now.cell(whole.0).and_then(|cell| cell.part) else {
                continue;
            };
            let shown =
                chosen.range((cells.start, Extent::Whole)..(cells.end, Extent::Whole)).count();
            if chosen.len() - shown + cells.len() <= height {
                chosen.remove(&whole);
                chosen.extend(cells.map(|address| (address, Extent::Cell)));
            }
        }
    }
}
