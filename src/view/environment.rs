//! The rows of E, and of K, whose frames show the bindings that they will use.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Pane, Row, View, value};
use crate::machine::{Binding, ROOMY, Tie};
use crate::snapshot::Frame;

/// The columns that a value gets in a frame's row.
const IN_FRAME: usize = 18;
/// With no store, only this many of the newest bindings are searched for those that a step reads.
const READ_SEARCH: usize = 64;

impl View {
    pub(super) fn bindings(&self, range: Range<usize>) -> Vec<Row> {
        let bindings = self.now.environment().skip(range.start);
        let digits = self.len(Pane::Store).saturating_sub(1).to_string().len();
        let row = |(item, binding): (usize, Binding)| {
            let value = self.value(&binding.value, Some(binding.cell), ROOMY);
            let notes = Vec::from_iter(value::pointing(&binding.value));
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
                is_note_minor: !binding.shadowed && binding.value.home().is_some(),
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

    /// An assignment changes S and not E, so a binding is new only if its cell is.
    fn is_new(&self, binding: &Binding) -> bool {
        let Some(before) = &self.before else { return false };
        let old_cell = binding.address.and_then(|address| before.cell_id(address));
        self.now.machine().wrote(binding.cell) && old_cell != Some(binding.cell)
    }

    pub(super) fn relevant_bindings(&self, height: usize, selected: Option<usize>) -> Vec<Row> {
        let len = self.len(Pane::Environment);
        let written = self.written.iter().rev().take(height).map(|range| range.end - 1);
        let touched = written.chain(self.reads.iter().filter_map(|read| read.1));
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

    pub(super) fn frames(&self, range: Range<usize>) -> Vec<Row> {
        let depth = self.now.continuation().len();
        // The same frame has the same height in both states; those above the old top are new.
        let is_new = |index: usize, frame: &Frame| {
            self.before.as_ref().is_some_and(|before| {
                let old = (index + before.continuation().len())
                    .checked_sub(depth)
                    .and_then(|index| before.continuation().nth(index));
                old.is_none_or(|old| old.info.site != frame.info.site || old.kind() != frame.kind())
            })
        };
        let listing = self.program().listing(self.listing);
        let row = |(item, frame): (usize, Frame)| {
            let mut uses = Vec::from_iter(&frame.info.uses);
            // What E does not show is what only this row can tell.
            uses.sort_by_key(|binding| !binding.shadowed);
            let line = self
                .store()
                .filter(|_| !frame.kind().is_empty())
                .map(|_| format!("line {}", listing.line_of(frame.info.site) + 1));
            let owner = frame.info.owner.as_ref().map(|owner| format!("in {owner}"));
            let plain = || (frame.kind().to_owned(), frame.text().to_owned());
            let (key, text) = frame.info.call.clone().unwrap_or_else(plain);
            Row {
                item,
                key,
                text,
                aside: owner.or(line).filter(|_| frame.info.call.is_none()).unwrap_or_default(),
                notes: uses.into_iter().map(|binding| self.used(binding)).collect(),
                changed: is_new(item, &frame),
                ..Row::default()
            }
        };
        let halt =
            Row { item: depth, key: self.program().definition().halt.to_owned(), ..Row::default() };
        let frames = range.clone().zip(self.now.continuation().skip(range.start));
        frames.map(row).chain(range.contains(&depth).then_some(halt)).collect()
    }

    fn used(&self, binding: &Binding) -> String {
        let value = self.value(&binding.value, Some(binding.cell), IN_FRAME);
        if let Some(Tie::Code(code)) = &binding.tie {
            return format!("{} is {code}", binding.spelling);
        }
        let address = binding.address.map(|at| format!("@{at}  ")).unwrap_or_default();
        format!("{} → {address}{value}", binding.spelling)
    }
}
