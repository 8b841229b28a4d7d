//! Chooses the variables and arrays that the heap picture draws.

use super::rules::Cesk;
use super::store::{Address, Store, Value};
use crate::machine::{BRIEF, HEAP_PART, Heap, Object, Slot, window};

/// A longer array shows this many fields.
const FIELDS: usize = 10;

impl<S: Store> Cesk<S> {
    /// The answer's array, which stays alive when E is gone.
    pub fn answer_array(&self) -> Option<Address> {
        if let Some(super::rules::Answer::Value(Value::Array(header))) = self.answer {
            Some(header)
        } else {
            None
        }
    }

    pub fn picture(&self, around: Option<Address>) -> Heap {
        let cells = self.store.cells();
        let centre = around.and_then(|address| self.slot_of(address)).unwrap_or(self.env.len());
        let slots = window(self.env.len(), centre, HEAP_PART);
        let variable = |slot| self.slot(self.name_at(slot), self.env[slot].address);
        let mut variables: Vec<Slot> = slots.clone().map(variable).collect();
        variables.extend(self.answer_array().map(|header| Slot {
            label: "answer".to_owned(),
            text: format!("→@{header}"),
            address: None,
            target: Some(header as usize),
        }));
        let mut objects: Vec<Object> = if cells.headers().len() <= HEAP_PART {
            cells.headers().iter().map(|&header| self.array(header, around)).collect()
        } else {
            let selected = around.and_then(|at| cells.array_at(at).or(cells.location(at)));
            let pointed = variables.iter().rev().filter_map(|slot| slot.target);
            let seeds = selected.map(|header| header as usize).into_iter().chain(pointed);
            Heap::explore(seeds, |header| self.array(header as Address, around))
        };
        // By identity, so that a collection moves no box past another.
        objects.sort_by_key(|object| self.store.identify(object.address as Address));
        let partial = slots.len() < self.env.len() || objects.len() < cells.headers().len();
        Heap { variables, objects, partial }
    }

    fn array(&self, header: Address, around: Option<Address>) -> Object {
        let fields = self.store.cells().fields(header);
        let centre = around.filter(|at| fields.contains(at)).map_or(0, |at| at - fields.start);
        let shown = window(fields.len(), centre as usize, FIELDS);
        let field = |index: usize| self.slot(format!("[{index}]"), fields.start + index as Address);
        let mut slots: Vec<Slot> = shown.clone().map(field).collect();
        slots.extend(Slot::more(fields.len() - shown.len()));
        Object { title: format!("@{header}"), address: header as usize, code: None, slots }
    }

    fn slot(&self, label: String, address: Address) -> Slot {
        let (text, target) = match self.store.cells().get(address) {
            Value::Array(header) => (format!("→@{header}"), Some(header as usize)),
            plain => (self.store.cells().brief(&plain, BRIEF), None),
        };
        Slot { label, text, address: Some(address as usize), target }
    }
}
