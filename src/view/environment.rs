//! The rows of E.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Pane, Row, View, value};
use crate::machine::{Binding, ROOMY, Reach, Tie};
use crate::snapshot::is_alike;
/// With no store, only this many of the newest bindings are searched for those that a step reads.
const READ_SEARCH: usize = 64;

impl View {
    pub(super) fn bindings(&self, range: Range<usize>) -> Vec<Row> {
        let bindings = self.now.environment().skip(range.start);
        let digits = self.len(Pane::Store).saturating_sub(1).to_string().len();
        let row = |(item, binding): (usize, Binding)| {
            let value = self.held(&binding, ROOMY);
            let notes = Vec::from_iter(binding.value.captured().map(value::link));
            let cell = binding.address.map(|at| format!("@{at:<digits$}  ")).unwrap_or_default();
            let shadowed = binding.shadowed.then(|| "shadowed".to_owned());
            let (text, tie) = match &binding.tie {
                Some(Tie::Code(code)) => (format!("is {code}"), "by name".to_owned()),
                Some(Tie::SameCell(place)) => {
                    (format!("→ {cell}{value}"), format!("same as {place}"))
                }
                Some(Tie::CopiedTo(place)) => {
                    (format!("→ {cell}{value}"), format!("goes to {place}"))
                }
                None => (format!("→ {cell}{value}"), String::new()),
            };
            Row {
                item,
                text,
                notes: shadowed
                    .into_iter()
                    .chain(binding.tie.is_some().then_some(tie))
                    .chain(notes)
                    .collect(),
                is_cut: value::is_cut(&binding.value, ROOMY),
                differs: self.differs(&binding),
                is_foreign: matches!(binding.reach, Reach::Of(_) | Reach::Global),
                group: match &binding.reach {
                    Reach::Top => String::new(),
                    Reach::Local => "locals".to_owned(),
                    Reach::Of(owner) => format!("from {owner}"),
                    Reach::Global => "globals".to_owned(),
                },
                changed: self.is_new(&binding),
                read: self.reads.iter().any(|read| read.0 == binding.cell),
                dim: binding.shadowed,
                address: binding.address,
                key: binding.spelling,
                ..Row::default()
            }
        };
        range.zip(bindings).map(row).collect()
    }

    /// What a binding's cell holds. For an array or a pair that is a location, and then what is there.
    pub(super) fn held(&self, binding: &Binding, room: usize) -> String {
        let value = self.value(&binding.value, Some(binding.cell), room);
        match binding.value.home() {
            Some(home) if !self.is_hidden(binding.cell) => format!("→ @{home} {value}"),
            _ => value,
        }
    }

    fn differs(&self, binding: &Binding) -> bool {
        let Some(other) =
            self.other.as_ref().filter(|_| !binding.shadowed && self.hidden.is_empty())
        else {
            return false;
        };
        let newest =
            other.environment().skip(other.environment().len().saturating_sub(READ_SEARCH));
        let twin = newest
            .filter(|twin| {
                twin.name == binding.name && twin.address.is_some() == binding.address.is_some()
            })
            .last();
        twin.is_some_and(|twin| {
            !is_alike((&binding.value, self.now.machine()), (&twin.value, other.machine()))
        })
    }

    /// An assignment changes S and not E, so a binding is new only if its cell is.
    fn is_new(&self, binding: &Binding) -> bool {
        let Some(before) = &self.before else { return false };
        let old_cell = binding.address.and_then(|address| before.cell_id(address));
        self.now.machine().wrote(binding.cell) && old_cell != Some(binding.cell)
    }

    pub(super) fn relevant_bindings(&self, height: usize, selected: Option<usize>) -> Vec<Row> {
        let len = self.len(Pane::Environment);
        let written = self.written.iter().rev().take(height).map(|range| range.end - 1);
        let touched = self
            .asked
            .into_iter()
            .chain(written)
            .chain(self.reads.iter().filter_map(|read| read.1));
        let searched = if self.store().is_none() && !self.reads.is_empty() {
            len.saturating_sub(READ_SEARCH)
        } else {
            len
        };
        let read =
            self.bindings(searched..len).into_iter().filter(|row| row.read).map(|row| row.item);
        let mut chosen = BTreeSet::new();
        let by_need = selected
            .into_iter()
            .chain(touched.filter_map(|at| self.now.binding_at(at)))
            .chain(read);
        for item in by_need.chain((0..len).rev()) {
            if chosen.len() == height {
                break;
            }
            chosen.insert(item);
        }
        chosen.into_iter().flat_map(|item| self.bindings(item..item + 1)).collect()
    }
}
