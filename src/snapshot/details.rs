//! What the debugger asks of a snapshot, beyond the library's four parts.

use super::Snapshot;
use crate::error::Error;
use crate::machine::{
    COLLECT, CellId, Collection, Deriver, Describe, Move, Narration, Opened, Query, Read,
    Selection, StoreView, Style, Value, Variables,
};
use crate::source::Writer;

/// A frame, a closure or a continuation, as a state to be looked at.
pub struct Inner {
    pub name: &'static str,
    /// Only K is the opened thing's. Otherwise only C and E are.
    pub is_continuation: bool,
    pub state: Snapshot,
}

impl Snapshot {
    pub(super) fn describe(&self) -> &dyn Describe {
        self.state.machine.describe()
    }

    /// The same state, described in the words of the source if those are not the machine's own.
    pub(crate) fn reworded(&self) -> Option<Self> {
        self.describe().as_written().map(|machine| self.with(machine))
    }

    pub(crate) fn as_written(&self) -> Self {
        self.reworded().unwrap_or_else(|| self.clone())
    }

    pub(crate) fn open(&self, selection: Selection) -> Option<Inner> {
        let Opened { name, is_continuation, machine } = self.describe().open(selection)?;
        Some(Inner { name, is_continuation, state: self.with(machine) })
    }

    pub(crate) fn next_step(&self) -> Option<Narration> {
        self.state.machine.next_step()
    }

    pub(crate) fn moves(&self) -> Vec<Move> {
        self.state.machine.moves()
    }

    /// The collector, if the next step is a collection.
    pub(crate) fn collection(&self) -> Option<Box<dyn Collection>> {
        self.next_step().filter(|step| step.rule == COLLECT)?;
        self.memory()?.collection()
    }

    /// S, on a machine that has a store.
    pub(crate) fn memory(&self) -> Option<&dyn StoreView> {
        self.describe().store()
    }

    pub(crate) fn cell_id(&self, address: usize) -> Option<CellId> {
        self.memory()?.identify(address)
    }

    pub(crate) fn binding_at(&self, address: usize) -> Option<usize> {
        self.describe().binding_at(address)
    }

    pub(crate) fn value_of(&self, query: &dyn Query) -> Result<Value, Error> {
        query.value(&*self.state.machine)
    }

    pub(crate) fn address_of(&self, query: &dyn Query) -> Result<usize, Error> {
        query.address(&*self.state.machine)
    }

    pub(crate) fn write_answer(&self, out: &mut Writer) {
        self.describe().answer(out);
    }

    pub(crate) fn is_answer_json(&self) -> bool {
        self.describe().is_answer_json()
    }

    pub(crate) fn is_answer_silent(&self) -> bool {
        self.describe().is_answer_silent()
    }

    pub(crate) fn calls_in(&self, frames: std::ops::Range<usize>) -> usize {
        self.describe().calls_in(frames)
    }

    pub(crate) fn landmarks(&self, most: usize) -> Vec<usize> {
        self.describe().landmarks(most, self.machine().depth())
    }

    /// Whether the next step only opens a group of statements.
    pub(crate) fn is_group(&self) -> bool {
        !self.state.has_ended() && self.program.definition().groups.contains(&self.machine().kind())
    }

    pub(crate) fn warning(&self) -> Option<Error> {
        self.describe().warning().map(|warning| self.program.locate(warning))
    }

    pub(crate) fn owner(&self) -> Option<String> {
        self.describe().owner()
    }

    pub(crate) fn computed(&self) -> Option<String> {
        self.describe().computed()
    }

    pub(crate) fn deriver(&self, style: Style) -> Result<Box<dyn Deriver>, Error> {
        self.describe().deriver(style, self.state.step)
    }

    pub(crate) fn final_variables(&self) -> Option<Variables> {
        self.describe().final_variables()
    }

    pub(crate) fn context(&self) -> Option<String> {
        self.describe().context()
    }

    pub(crate) fn operand_variables(&self) -> Vec<Read> {
        self.describe().operand_variables()
    }
}
