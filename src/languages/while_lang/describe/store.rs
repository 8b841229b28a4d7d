//! While's store, described.

use std::ops::Range;

use super::collection::CheneyMoves;
use crate::languages::while_lang::machine::{Address, Answer, Cell, Cesk, Cheney, NO_CELL, Value};
use crate::machine::{
    self, CellId, Collection, Field, Identity, Quota, ROOMY, StoreView, ValueKind,
};
use crate::memory::{Bits, Number};
use crate::source::Writer;

/// Only this many of the newest bindings are searched for the names that point to an array.
const ALIAS_SEARCH: usize = 64;

impl Cesk {
    /// The slots of the variables that point to an array.
    fn aliases(&self, header: Address) -> impl Iterator<Item = usize> {
        let newest = Vec::from_iter(
            self.scopes().take(ALIAS_SEARCH).flat_map(|(_, slots)| slots.rev()).take(ALIAS_SEARCH),
        );
        newest.into_iter().rev().filter(move |&slot| {
            let address = self.env[slot].address;
            address != NO_CELL && self.store.cells.location(address) == Some(header)
        })
    }

    /// The slot of the variable that a cell was made for. Addresses ascend in `env`, but for the
    /// parameters that have no cell of their own, so the newest slots are searched one by one.
    pub fn slot_at(&self, address: Address) -> Option<usize> {
        self.store.cells.array_at(address).is_none().then_some(())?;
        let older = self.env.partition_point(|slot| slot.address < address);
        let searched = if self.calls.len() == 0 { 0 } else { 4 * ALIAS_SEARCH };
        let newest = self.env.len().saturating_sub(searched)..self.env.len();
        let slots = (older < self.env.len()).then_some(older).into_iter().chain(newest);
        slots.filter(|&slot| self.env[slot].address == address).min()
    }

    /// A field by the name of a variable that points to its array.
    pub fn field_name(&self, address: Address) -> Option<String> {
        let header = self.store.cells.array_at(address)?;
        let array = self.aliases(header).find(|&slot| !self.is_shadowed(slot))?;
        Some(format!("{}[{}]", self.name_at(array), address.checked_sub(header + 1)?))
    }

    /// What a program would call a cell here.
    pub fn place_at(&self, address: Address) -> String {
        self.cell(address).and_then(|cell| cell.place).unwrap_or("its argument".to_owned())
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
        cell.name = self.slot_at(address).map(|slot| self.name_at(slot));
        cell.place = cell.name.clone();
        cell.name = cell.name.or_else(|| self.name_in_other_thread(address));
        if let Some(parts) = self.parts(address) {
            let header = parts.start;
            let field = address.checked_sub(header + 1).map_or(Field::Header, Field::Index);
            if field == Field::Header {
                cell.pointers = self.aliases(header).map(|slot| self.name_at(slot)).collect();
            }
            cell.place = self.field_name(address).or(cell.place);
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
        let copied = self.copied().iter().map(|&address| address..address + 1);
        (start < end).then_some(start..end).into_iter().chain(copied).collect()
    }

    fn reachable(&self) -> Bits {
        let cells = &self.store.cells;
        let mut reached = Bits::new(cells.len());
        // The answer's array stays alive when E is gone.
        let (env, operands) = self.roots();
        let roots = Cheney::new(Default::default(), env, operands);
        let mut left = Vec::from_iter((0..roots.root_count()).filter_map(|root| roots.root(root)));
        if let Some(Answer::Value(Value::Array(header))) = self.answer {
            left.push(header);
        }
        while let Some(address) = left.pop() {
            // A cell of an array keeps all of the array.
            for address in (!reached.contains(address))
                .then(|| self.parts(address).unwrap_or(address..address + 1))
                .into_iter()
                .flatten()
            {
                reached.insert(address);
                left.extend(cells.location(address));
            }
        }
        reached
    }

    fn collection(&self) -> Option<Box<dyn Collection>> {
        let (env, operands) = self.roots();
        let cheney = Cheney::new(self.store.cells.clone(), env, operands);
        Some(Box::new(CheneyMoves::new(cheney, self.tree.clone())))
    }
}
