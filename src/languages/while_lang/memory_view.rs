//! While's store, described.

use std::ops::Range;

use super::rules::{Answer, Cesk, Rule};
use super::store::{Address, Cell, Store, Value};
use crate::machine::{
    self, CellId, Collection, Identity, Inspect, Quota, Stop, StoreView, ValueKind,
};
use crate::memory::Bits;
use crate::source::Writer;

/// Only this many of the newest bindings are searched for the names that point to an array.
const ALIAS_SEARCH: usize = 64;

impl<S: Store> Cesk<S> {
    /// The slots of the variables that point to an array.
    fn aliases(&self, header: Address) -> impl Iterator<Item = usize> {
        let slots = self.env.len().saturating_sub(ALIAS_SEARCH)..self.env.len();
        slots.filter(move |&slot| {
            self.store.cells().location(self.env[slot].address) == Some(header)
        })
    }

    /// The cells that the last step wrote.
    #[inline(always)]
    pub fn written_range(&self) -> Range<Address> {
        let end = self.store.cells().len();
        match self.log.rule {
            Some(Rule::Assign | Rule::Read) => self.assigned..self.assigned + 1,
            Some(Rule::Let) => end - 1..end,
            Some(Rule::Vec) => self.store.cells().location(end - 1).unwrap_or(0)..end,
            _ => 0..0,
        }
    }
}

impl<S: Store> StoreView for Cesk<S> {
    fn extent(&self) -> usize {
        self.store.cells().len()
    }

    fn used(&self) -> usize {
        self.store.cells().len()
    }

    fn quota(&self) -> Option<&Quota> {
        self.store.quota()
    }

    fn cell(&self, address: usize) -> Option<machine::Cell> {
        let (cells, id) = (self.store.cells(), StoreView::identify(self, address)?);
        let mut value = match cells[address] {
            Cell::Header(length) => machine::Value::new(
                ValueKind::ArrayHeader,
                Identity::object(ValueKind::ArrayHeader, id, 0),
                format!("array of {length}"),
            ),
            _ => self.value_at(address),
        };
        if let Some(header) = value.home() {
            value.title = Some(std::mem::replace(&mut value.text, format!("→ @{header}")));
        }
        let place = self.binding_at(address).map(|slot| self.name_at(slot));
        let mut cell = machine::Cell {
            address,
            value,
            names: place.clone().unwrap_or_default(),
            place,
            part: None,
        };
        if let Some(header) = cells.array_at(address) {
            let label = address
                .checked_sub(header + 1)
                .map(|index| format!("[{index}]"))
                .unwrap_or_default();
            let names = Vec::from_iter(self.aliases(header).map(|slot| self.name_at(slot)));
            let array =
                self.aliases(header).find(|&slot| !self.is_shadowed(slot) && address > header);
            cell.place = array.map(|slot| self.name_at(slot) + &label);
            if address == header && !names.is_empty() {
                cell.names = format!("← {}", names.join(" "));
            }
            cell.part = Some((header..cells.fields(header).end, label));
        }
        Some(cell)
    }

    fn whole(&self, address: usize) -> Option<machine::Value> {
        let cells = self.store.cells();
        matches!(cells[address], Cell::Header(_))
            .then(|| cells.describe(&Value::Array(address), self))
    }

    fn write(&self, address: usize, out: &mut Writer) {
        let cells = self.store.cells();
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
        let cells = self.store.cells();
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
        let due =
            self.log.error.is_none() && matches!(self.clone().rule(), Err(Stop::Collect { .. }));
        due.then(|| self.store.film(&self.env, &self.program.names))?
    }
}
