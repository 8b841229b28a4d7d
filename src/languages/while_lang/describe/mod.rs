//! While's C and E, described.

mod calls;
mod cards;
mod collection;
mod explain;
mod frames;
mod inside;
mod notation;
mod proof;
mod query;
mod sequence;
mod store;
mod threads;

use std::ops::Range;

pub use self::cards::definition;
pub use self::query::Expression;
use super::machine::{Answer, Cesk, NO_CELL, Slot};
use super::syntax::{Dialect, ExprId, Mode};
use crate::error::Error;
use crate::machine::{
    self, BRIEF, Binding, CellId, Deriver, Describe, FrameInfo, Identity, Opened, ROOMY, Reach,
    Scoping, Selection, StoreView, Style, ThreadInfo, Tie, ValueKind, Variables,
};
use crate::source::Writer;
use crate::source::text::quote;

/// What is said of a `write` that runs two numbers together.
const RUN_TOGETHER: &str =
    "two numbers run together in the output; `print` would end the line after each";

impl Cesk {
    pub fn name_at(&self, slot: usize) -> String {
        self.tree.spelt(self.tree[self.env[slot].var].name)
    }

    pub fn is_shadowed(&self, slot: usize) -> bool {
        self.visible(self.tree[self.env[slot].var].name) != Some(slot)
    }

    /// The slots of `env` that E has, oldest first.
    fn listed(&self) -> Vec<Range<usize>> {
        // Under dynamic scope E has every binding, unless an argument is being evaluated.
        if self.tree.scoping != Scoping::Static && self.tree.by_name.is_empty() {
            return Vec::from_iter(std::iter::once(0..self.env.len()));
        }
        let mut listed = Vec::from_iter(self.scopes().map(|(_, slots)| slots));
        listed.reverse();
        listed
    }

    fn binding(&self, slot: usize) -> Binding {
        let Slot { var, address } = self.env[slot];
        let address = Some(address).filter(|&address| address != NO_CELL);
        let argument = self.argument_at(slot).map(|(_, item)| self.tree.statement(item, BRIEF));
        let unevaluated = || {
            machine::Value::new(
                ValueKind::Unassigned,
                Identity::NEW,
                argument.clone().unwrap_or_default().into(),
            )
        };
        Binding {
            name: self.tree.names[self.tree[var].name].to_owned(),
            spelling: self.name_at(slot),
            address,
            cell: address.map_or(CellId::MAX, |address| self.store.identify(address)),
            value: address.map_or_else(unevaluated, |address| self.value_at(address)),
            shadowed: self.is_shadowed(slot),
            tie: argument.map(Tie::Code).or_else(|| self.tie(slot)),
            reach: match self.tree[var].owner {
                _ if self.scope.call == 0 => Reach::Top,
                _ if slot >= self.scope.base as usize => Reach::Local,
                Some(owner) => Reach::Of(self.tree.spelt(self.tree[owner].name)),
                None => Reach::Global,
            },
        }
    }

    /// The cell that a `ref` or a result parameter is tied to.
    fn tie(&self, slot: usize) -> Option<Tie> {
        let var = self.env[slot].var;
        let mode = self.tree.mode(var).filter(|mode| mode.needs_cell())?;
        let call = self.maker_of(slot)?;
        let position = self.tree[var].position?;
        let cell = self.operands[(call.first + call.done) as usize + position].cell?;
        let place = match self.slot_at(cell) {
            Some(own) if own != slot => self.name_at(own),
            _ => self
                .field_name(cell)
                .unwrap_or(self.tree.code(self.tree.children(call.site).nth(position)?)),
        };
        Some(if mode == Mode::Reference { Tie::SameCell(place) } else { Tie::CopiedTo(place) })
    }

    /// What stands in C for a part that has its value already. A place that is written, or that
    /// holds an array, keeps its name.
    pub fn kept_text(&self, expr: ExprId) -> Option<String> {
        let kept =
            self.eval().kept(expr).filter(|_| self.tree[self.control].target() != Some(expr))?;
        let part = &self.tree.parts(self.control)[self.tree.operand(expr)? as usize];
        let is_named_array =
            kept.cell.is_some() && matches!(kept.value, super::machine::Value::Array(_));
        let was_evaluated = part.guard.is_none_or(|guard| self.eval().holds(guard));
        (was_evaluated && !is_named_array).then(|| self.store.cells.brief(&kept.value, BRIEF))
    }

    /// The variables as a JSON object, in the order of their first appearance.
    fn final_state(&self, out: &mut Writer) {
        let cells = &self.store.cells;
        let name = |slot: usize| self.tree[self.env[slot].var].name;
        let mut slots = Vec::from_iter((0..self.env.len()).filter(|&slot| !self.is_shadowed(slot)));
        slots.sort_by_key(|&slot| name(slot).number());
        out.put("{");
        out.list(slots, ", ", |out, slot| {
            out.put(&format!("{}: ", quote(&self.tree.names[name(slot)])));
            cells.unload(&cells.get(self.env[slot].address), out);
        });
        out.put("}");
    }
}

impl Describe for Cesk {
    fn is_answer_json(&self) -> bool {
        self.tree.dialect != Dialect::Core
    }

    fn answer(&self, out: &mut Writer) {
        match &self.answer {
            Some(Answer::Value(value)) => self.store.cells.unload(value, out),
            Some(Answer::FinalState) => self.final_state(out),
            None => {}
        }
    }

    fn control(&self) -> String {
        self.tree.filled_statement(self.control, ROOMY, &|expr| self.kept_text(expr))
    }

    fn computed(&self) -> Option<String> {
        let part = self.tree.parts(self.control).get(self.done.checked_sub(1)? as usize)?;
        self.kept_text(part.expr).filter(|_| self.answer.is_none())
    }

    fn binding_count(&self) -> usize {
        self.listed().iter().map(Range::len).sum()
    }

    fn bindings(&self, rows: Range<usize>) -> Vec<Binding> {
        let slots = self.listed().into_iter().flatten().skip(rows.start).take(rows.len());
        slots.map(|slot| self.binding(slot)).collect()
    }

    fn binding_at(&self, address: usize) -> Option<usize> {
        let slot = self.slot_at(address)?;
        let listed = self.listed();
        let at = listed.iter().position(|slots| slots.contains(&slot))?;
        Some(listed[..at].iter().map(Range::len).sum::<usize>() + slot - listed[at].start)
    }

    fn frames(&self, range: Range<usize>) -> Vec<FrameInfo> {
        let mut below = self.below(range.start);
        range.filter_map(|_| below.take_frame(self)).collect()
    }

    fn open(&self, selection: Selection) -> Option<Opened> {
        let (Selection::Frame(index) | Selection::Saved(index)) = selection else { return None };
        let inside =
            self.below(index).inside_top_frame(matches!(selection, Selection::Saved(_)))?;
        Some(Opened::code("frame", Box::new(inside)))
    }

    fn store(&self) -> Option<&dyn StoreView> {
        Some(self)
    }

    fn calls_in(&self, frames: Range<usize>) -> usize {
        self.calls_among(frames)
    }

    fn landmarks(&self, most: usize, _: usize) -> Vec<usize> {
        self.landmark_frames(most)
    }

    fn owner(&self) -> Option<String> {
        self.call_of(self.scope).map(|call| self.tree.spelt(self.tree[call.procedure].name))
    }

    fn threads(&self) -> Vec<ThreadInfo> {
        self.thread_infos()
    }

    fn deriver(&self, style: Style, step: u64) -> Result<Box<dyn Deriver>, Error> {
        Ok(match style {
            Style::Sequence => Box::new(sequence::Sequence::new(self, step)?),
            Style::Tree => Box::new(proof::Proof::new(self, step)?),
        })
    }

    fn final_variables(&self) -> Option<Variables> {
        matches!(self.answer, Some(Answer::FinalState)).then(|| self.variables(usize::MAX))
    }

    fn warning(&self) -> Option<Error> {
        self.ran_together.map(|item| Error::warning(self.tree.spans.get(item.site()), RUN_TOGETHER))
    }
}
