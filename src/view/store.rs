//! The rows of S. When they run short, arrays and lists fold, and cells that nothing mentions go.

use std::collections::BTreeSet;

use super::{Pane, Row, View, value};
use crate::machine::{BRIEF, Cell, Field, ROOMY, ValueKind};
use crate::source::Writer;
use crate::source::text::fit;

const MOST_FIELDS: usize = 16;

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
        if let Some(old) = before.filter(|_| self.hidden.is_empty()).and_then(|it| it.cell(address))
        {
            aside = format!("(was {})", old.value.in_cell(BRIEF));
        }
        let is_cut = cell.value.home().is_none() && value::is_cut(&cell.value, ROOMY);
        let was_read = self.fields_read().any(|read| read.address == Some(address));
        let name = value::names(&cell)
            .or(cell.place.filter(|_| changed || read || was_read || self.asked == Some(address)));
        let garbage = if self.is_new_garbage(address) { "now garbage" } else { "garbage" };
        // One note, so that the word is never the part that is left out.
        let notes = Vec::from_iter(match (name, dim) {
            (Some(name), true) => Some(format!("{} {garbage}", fit(&name, 8))),
            (name, _) => name.or(dim.then(|| garbage.to_owned())),
        });
        Row {
            text,
            aside,
            notes,
            was_read,
            is_cut,
            changed,
            read,
            dim,
            address: Some(address),
            ..row
        }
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
        let fields = Vec::from_iter(self.fields(address));
        let [open, between, close] = match value.kind() {
            ValueKind::Pair => ["(", " . ", ")"],
            ValueKind::Vector => ["#(", " ", ")"],
            _ => ["[", ", ", "]"],
        };
        // A field that points elsewhere shows where, so that each node of a list has its own row.
        let text = match self.hidden.is_empty()
            && fields.iter().any(|field| field.value.home().is_some())
        {
            true => Writer::phrase(ROOMY, |out| {
                out.put(open);
                let more = fields
                    .last()
                    .filter(|last| last.address + 1 < cells.end)
                    .map(|_| "…".to_owned());
                let texts = fields.iter().map(|field| field.value.in_cell(BRIEF)).chain(more);
                out.list(texts, between, |out, text| out.put(&text));
                out.put(close);
            }),
            false => self.value(&value, None, ROOMY),
        };
        Some(Row {
            key: format!("@{address}–{}", cells.end - 1),
            text,
            more_cells: cells.len() - 1,
            was_read: false,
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

    /// The first fields of the whole that starts at an address.
    fn fields(&self, address: usize) -> impl Iterator<Item = Cell> {
        let cells = self.store().and_then(|store| store.parts(address)).into_iter().flatten();
        cells
            .filter_map(|at| self.now.cell(at))
            .filter(|cell| cell.value.kind() != ValueKind::ArrayHeader)
            .take(MOST_FIELDS)
    }

    fn unit(&self, address: usize) -> Option<Pick> {
        self.now.cell_id(address)?;
        Some(match self.store()?.parts(address) {
            Some(cells) if cells.len() > 1 => (cells.start, Extent::Whole),
            _ => (address, Extent::Cell),
        })
    }

    /// The work depends on `height` alone, however large the store is.
    pub(super) fn relevant_cells(&self, height: usize, selected: Option<usize>) -> Vec<Row> {
        let cell = |address: usize| (address, Extent::Cell);
        let mut wanted = Vec::from_iter(selected.into_iter().chain(self.asked).map(cell));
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
        wanted.extend(self.fields_read().filter_map(|read| read.address).take(height).map(cell));
        let lost =
            self.was_reachable.iter().flat_map(|old| old.iter()).filter(|&at| self.is_garbage(at));
        wanted.extend(lost.take(height / 2).filter_map(|at| self.unit(at)));

        // E shows a variable's value already, so what it points to comes before its own cell.
        let bindings = self.relevant_rows(Pane::Environment, height, None);
        let named = Vec::from_iter(bindings.iter().rev().filter_map(|row| row.address));
        let uses = self
            .now
            .continuation()
            .take(height)
            .flat_map(|frame| frame.info.saved.unwrap_or_default());
        let waiting = uses.filter_map(|binding| binding.address);
        let sources = Vec::from_iter(wanted.iter().map(|pick| pick.0).chain(named.iter().copied()));
        for source in sources.into_iter().filter_map(|at| self.now.cell(at)) {
            let captured = source.value.captured().filter_map(|link| link.address());
            let own = source.part.as_ref().map(|part| part.0.start);
            let near = own.into_iter().chain(source.value.home()).chain(captured);
            wanted.extend(near.filter_map(|at| self.unit(at)));
        }
        let mut next = 0;
        // Once the rows are spoken for, there is no use in following more locations.
        let is_short = |wanted: &[Pick]| BTreeSet::from_iter(wanted).len() < height;
        while let Some(&(address, extent)) =
            wanted.get(next).filter(|_| next < 8 * height && is_short(&wanted))
        {
            let fields =
                (extent == Extent::Whole).then(|| self.fields(address)).into_iter().flatten();
            let homes = fields.filter_map(|field| self.unit(field.value.home()?));
            let new = Vec::from_iter(homes.filter(|pick| !wanted.contains(pick)));
            wanted.extend(new);
            next += 1;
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
        // A cell shows once, so a whole gives way to those of its cells that are picked out.
        for whole in Vec::from_iter(chosen.iter().copied().filter(|pick| pick.1 == Extent::Whole)) {
            let end =
                self.store().and_then(|store| store.parts(whole.0)).map_or(0, |cells| cells.end);
            if chosen.range(cell(whole.0)..).next().is_some_and(|next| next.0 < end) {
                chosen.remove(&whole);
                chosen.insert(cell(whole.0));
            }
        }
        let row = |(address, extent)| {
            if extent == Extent::Whole { self.whole(address) } else { Some(self.cell(address)) }
        };
        chosen.into_iter().filter_map(row).collect()
    }

    /// The cells of garbage that some rows leave out.
    pub fn garbage_beyond(&self, rows: &[Row]) -> usize {
        let shown = rows.iter().filter(|row| row.dim && row.address.is_some());
        self.garbage().saturating_sub(shown.map(|row| 1 + row.more_cells).sum())
    }

    pub fn garbage(&self) -> usize {
        self.store()
            .zip(self.reachable.as_ref())
            .map_or(0, |(store, live)| store.used().saturating_sub(live.len()))
    }

    /// Spends the rows that are left on opening wholes, the newest first.
    fn unfold(&self, chosen: &mut BTreeSet<Pick>, height: usize) {
        for whole in
            Vec::from_iter(chosen.iter().rev().copied().filter(|pick| pick.1 == Extent::Whole))
        {
            let Some(cells) = self.store().and_then(|store| store.parts(whole.0)) else {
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
