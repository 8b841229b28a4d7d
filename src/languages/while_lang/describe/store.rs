//! While's store, described.

use std::ops::Range;

use super::collection::CheneyMoves;
use crate::languages::while_lang::machine::{Address, Answer, Cell, Cesk, Cheney, Value};
use crate::machine::{
    self, CellId, Collection, Describe, Field, Identity, Quota, ROOMY, StoreView, ValueKind,
};
use crate::memory::{Bits, Number};
use crate::source::Writer;

/// Only this many of the newest bindings are searched for the names that point to an array.
const ALIAS_SEARCH: usize = 64;

impl Cesk {
    /// The slots of the variables that point to an array.
    fn aliases(&self, header: Address) -> impl Iterator<Item = usize> {
        let slots = self.env.len().saturating_sub(ALIAS_SEARCH)..self.env.len();
        slots.filter(move |&slot| self.store.cells.location(self.env[slot].address) == Some(header))
    }

    pub fn identity_of(&self, value: &Value) -> Identity {
        match *value {
            Value::Int(ref n) => Identity::number(Number::Int(n.clone())),
            Value::Float(x) => Identity::number(Number::Float(x)),
            Value::Bool(holds) => Identity::object(ValueKind::Boolean, holds.into(), 0),
            Value::Array(header) => {
                Identity::object(ValueKind::Array, self.store.identify(header), 0)
            }
        }
    }

    pub fn describe_value(&self, value: &Value) -> machine::Value {
        let label = || Writer::label(ROOMY, |out| self.store.cells.unload(value, out));
        let described = |kind| machine::Value::new(kind, self.identity_of(value), label());
        match *value {
            Value::Int(ref n) => machine::Value::number(Number::Int(n.clone())),
            Value::Float(x) => machine::Value::number(Number::Float(x)),
            Value::Bool(_) => described(ValueKind::Boolean),
            Value::Array(header) => described(ValueKind::Array).stored_at(header),
        }
    }

    pub fn value_at(&self, address: Address) -> machine::Value {
        self.describe_value(&self.store.cells.get(address))
    }
}

impl StoreView for Cesk {
    fn extent(&self) -> usize {
        self.store.cells.len()
    }

    fn used(&self) -> usize {
        self.store.cells.len()
    }

    fn quota(&self) -> Option<&Quota> {
        self.store.quota.as_ref()
    }

    fn cell(&self, address: usize) -> Option<machine::Cell> {
        self.identify(address)?;
        let mut cell = machine::Cell::new(address, self.value(address));
        cell.name = self.binding_at(address).map(|slot| self.name_at(slot));
        cell.place = cell.name.clone();
        if let Some(parts) = self.parts(address) {
            let header = parts.start;
            let field = address.checked_sub(header + 1).map_or(Field::Header, Field::Index);
            if field == Field::Header {
                cell.pointers = self.aliases(header).map(|slot| self.name_at(slot)).collect();
            } else if let Some(array) = self.aliases(header).find(|&slot| !self.is_shadowed(slot)) {
                cell.place = Some(format!("{}{field}", self.name_at(array)));
            }
            cell.part = Some((parts, field));
        }
        Some(cell)
    }

    fn value(&self, address: usize) -> machine::Value {
        if let Cell::Header(length) = self.store.cells[address] {
            let identity =
                Identity::object(ValueKind::ArrayHeader, self.store.identify(address), 0);
            return machine::Value::new(
                ValueKind::ArrayHeader,
                identity,
                format!("array of {length}").into(),
            );
        }
        machine::Value { is_location: true, ..self.value_at(address) }
    }

    fn parts(&self, address: usize) -> Option<Range<usize>> {
        self.store.cells.array_at(address).map(|header| header..self.store.cells.fields(header).end)
    }

    fn whole(&self, address: usize) -> Option<machine::Value> {
        matches!(self.store.cells[address], Cell::Header(_))
            .then(|| self.describe_value(&Value::Array(address)))
    }

    fn write(&self, address: usize, out: &mut Writer) {
        let cells = &self.store.cells;
        let is_header = matches!(cells[address], Cell::Header(_));
        cells.unload(&if is_header { Value::Array(address) } else { cells.get(address) }, out);
    }

    fn identify(&self, address: usize) -> Option<CellId> {
        (address < self.extent()).then(|| self.store.identify(address))
    }

    fn find(&self, cell: CellId) -> Option<usize> {
        self.store.find(cell)
    }

    fn written(&self) -> Vec<Range<usize>> {
        let Range { start, end } = self.written_range();
        Vec::from_iter((start < end).then_some(start..end))
    }

    fn reachable(&self) -> Bits {
        let cells = &self.store.cells;
        let mut reached = Bits::new(cells.len());
        // The answer's array stays alive when E is gone.
        let mut arrays = if let Some(Answer::Value(Value::Array(header))) = self.answer {
            vec![header]
        } else {
            vec![]
        };
        let mut variables = self.env.iter().map(|binding| binding.address..binding.address + 1);
        loop {
            let addresses = match arrays.pop() {
                Some(header) if reached.insert(header) => cells.fields(header),
                Some(_) => continue,
                None => match variables.next() {
                    Some(addresses) => addresses,
                    None => return reached,
                },
            };
            for address in addresses {
                reached.insert(address);
                arrays.extend(cells.location(address));
            }
        }
    }

    fn collection(&self) -> Option<Box<dyn Collection>> {
        let cheney = Cheney::new(self.store.cells.clone(), self.env.clone());
        Some(Box::new(CheneyMoves::new(cheney, self.tree.clone())))
    }
}
