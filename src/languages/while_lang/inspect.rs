//! While's state as the debugger sees it.

use std::ops::Range;

use super::ast::{ExprId, Item, Program};
use super::check::undeclared;
use super::eval::Eval;
use super::print::{item_phrase, spelling};
use super::rules::{Cesk, Frame, Rule};
use super::store::{Address, Cell, Env, Store, Value};
use super::{json, text};
use crate::error::Error;
use crate::machine::{
    BRIEF, Binding, CellId, CellInfo, Collection, Datum, Destination, FrameInfo, Heap, Inspect,
    ROOMY, Spot, Stop, StoreView, name_list,
};
use crate::memory::Bits;
use crate::source::Name;

/// Only this many of the newest bindings are searched for the names that point to an array.
const ALIAS_SEARCH: usize = 64;

impl<S: Store> Cesk<S> {
    pub fn name_at(&self, slot: usize) -> String {
        spelling(&self.program.names[self.env[slot].name])
    }

    pub fn name_list(&self, slots: Range<usize>) -> String {
        name_list(slots.rev().map(|slot| self.name_at(slot)))
    }

    /// The slot of the binding whose cell this is.
    pub fn slot_of(&self, address: Address) -> Option<usize> {
        let slot = self.env.partition_point(|binding| binding.address < address);
        (slot < self.env.len() && self.env[slot].address == address).then_some(slot)
    }

    /// The slot of a name's newest binding.
    fn visible(&self, name: Name) -> Option<usize> {
        let slots = &self.program.slots[name.number()];
        let within = slots.partition_point(|&slot| (slot as usize) < self.env.len());
        slots[..within]
            .iter()
            .rev()
            .map(|&slot| slot as usize)
            .find(|&at| self.env[at].name == name)
    }

    fn is_shadowed(&self, slot: usize) -> bool {
        self.visible(self.env[slot].name) != Some(slot)
    }

    /// The slots of the variables that point to an array.
    fn aliases(&self, header: Address) -> impl Iterator<Item = usize> {
        (self.env.len().saturating_sub(ALIAS_SEARCH)..self.env.len()).filter(move |&slot| {
            self.store.cells().location(self.env[slot].address) == Some(header)
        })
    }

    /// Runs an interpreter on an expression typed in the debugger, in either syntax.
    fn query<T>(
        &self,
        source: &str,
        run: impl FnOnce(&Eval, ExprId) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let query = self.program.queries.get(source, 0, || {
            let parse: fn(&str) -> Result<(Program, ExprId), Error> = if source.starts_with('[') {
                json::parse_expression
            } else {
                text::parse_expression
            };
            parse(source)
        })?;
        let (program, expr) = &*query;
        let mut env = Env::default();
        for name in program.names.iter() {
            let known = self.program.names.find(name);
            let slot = known.and_then(|name| self.visible(name)).ok_or_else(|| match known {
                Some(_) => Error::out_of_scope(&spelling(name)),
                None => undeclared(name, self.program.names.iter().take(1000)),
            })?;
            env.push(self.env[slot]);
        }
        run(&Eval { program, env: &env, cells: self.store.cells() }, *expr)
    }

    /// The cell that Enter leads to from this one.
    fn beyond(&self, address: Address) -> Option<Destination> {
        Some(Destination::Cell(self.store.cells().location(address)? as usize))
    }
}

impl<S: Store> Inspect for Cesk<S> {
    fn control(&self) -> String {
        item_phrase(&self.program, self.control, ROOMY)
    }

    fn binding_count(&self) -> usize {
        self.env.len()
    }

    fn bindings(&self, slots: Range<usize>) -> Vec<Binding> {
        let cells = self.store.cells();
        let binding = |slot: usize| Binding {
            name: self.program.names[self.env[slot].name].to_owned(),
            spelling: self.name_at(slot),
            address: Some(self.env[slot].address as usize),
            value: cells.datum(&cells.get(self.env[slot].address)),
            shadowed: self.is_shadowed(slot),
        };
        slots.map(binding).collect()
    }

    fn binding_at(&self, address: usize) -> Option<usize> {
        self.slot_of(address as Address)
    }

    fn frames(&self, range: Range<usize>) -> Vec<FrameInfo> {
        let phrase = |item| item_phrase(&self.program, item, BRIEF);
        let info = |frame: &Frame| match *frame {
            Frame::Loop(do0) => {
                FrameInfo { kind: "loop", text: phrase(do0), site: do0.site(), saved: None }
            }
            Frame::Block { left, saved } => {
                let first = left.iter().next();
                let text = match (first, left.iter().len()) {
                    (None, _) => "nothing left".to_owned(),
                    (Some(item), 1) => match (self.program[item], phrase(item)) {
                        (Item::Result(_), value) => format!("then result {value}"),
                        (_, item) => format!("then {item}"),
                    },
                    (Some(item), n) => format!("then {}, {} more", phrase(item), n - 1),
                };
                let saved = Some(self.name_list(0..(saved as usize).min(self.env.len())));
                FrameInfo {
                    kind: "block",
                    text,
                    site: first.unwrap_or(left.result()).site(),
                    saved,
                }
            }
        };
        self.kont.iter_from(range.start).take(range.len()).map(info).collect()
    }

    fn store(&self) -> Option<&dyn StoreView> {
        Some(self)
    }

    fn explain(&self) -> Option<crate::machine::Account> {
        self.outcome.is_none().then(|| self.account())
    }

    fn evaluate(&self, expression: &str) -> Result<Datum, Error> {
        let cells = self.store.cells();
        Ok(match self.query(expression, |eval, expr| eval.value(expr))? {
            Value::Int(n) => Datum::Int(n),
            // The address makes two arrays equal only if they are the same one.
            array @ Value::Array(at) => {
                Datum::Other(format!("{} at @{at}", cells.brief(&array, ROOMY)))
            }
        })
    }

    fn follow(&self, from: Spot) -> Option<Destination> {
        let index = match from {
            Spot::Binding(slot) => return Some(Destination::Cell(self.env[slot].address as usize)),
            Spot::Cell(address) => return self.beyond(address as Address),
            Spot::Frame(index) => index,
        };
        let mut inside = self.clone();
        inside.outcome = None;
        inside.control = match *self.kont.iter_from(index).next()? {
            Frame::Loop(do0) => do0,
            Frame::Block { left, .. } => left.iter().next().unwrap_or(left.result()),
        };
        // A loop saves no E of its own: it runs in the one that the block above it restores.
        let saved = self.kont.iter_from(0).take(index + 1).filter_map(|frame| match frame {
            Frame::Block { saved, .. } => Some(*saved as usize),
            Frame::Loop(_) => None,
        });
        inside.env.truncate(saved.last().unwrap_or(self.env.len()));
        Some(Destination::Code("frame", Box::new(inside)))
    }
}

impl<S: Store> StoreView for Cesk<S> {
    fn extent(&self) -> usize {
        self.store.cells().len()
    }

    fn used(&self) -> usize {
        self.store.cells().len()
    }

    fn capacity(&self) -> Option<usize> {
        self.store.quota().map(|quota| quota.capacity())
    }

    fn cell(&self, address: usize) -> Option<CellInfo> {
        let (cells, address) = (self.store.cells(), address as Address);
        let value = match &cells[address] {
            Cell::Value(Value::Int(n)) => Datum::Int(n.clone()),
            Cell::Value(Value::Array(header)) => Datum::Other(format!("→ @{header}")),
            Cell::Header(length) => Datum::Other(format!("array of {length}")),
            Cell::Forward(_) => return None,
        };
        let mut info = CellInfo { value, field: None, names: String::new(), place: None };
        match (cells.array_at(address), self.slot_of(address)) {
            (Some(header), _) if header == address => {
                let names: Vec<_> = self.aliases(header).map(|slot| self.name_at(slot)).collect();
                if !names.is_empty() {
                    info.names = format!("← {}", names.join(" "));
                }
            }
            (Some(header), _) => {
                let index = (address - header - 1) as usize;
                let array = self.aliases(header).find(|&slot| !self.is_shadowed(slot));
                info.place = array.map(|slot| format!("{}[{index}]", self.name_at(slot)));
                info.field = Some(index);
            }
            (None, Some(slot)) => {
                info.names = self.name_at(slot);
                info.place = Some(info.names.clone());
            }
            (None, None) => {}
        }
        Some(info)
    }

    fn identify(&self, address: usize) -> Option<CellId> {
        (address < self.extent()).then(|| self.store.identify(address as Address))
    }

    fn find(&self, cell: CellId) -> Option<usize> {
        self.store.find(cell).map(|address| address as usize)
    }

    fn locate(&self, place: &str) -> Result<usize, Error> {
        Ok(self.query(place, |eval, expr| eval.address(expr))? as usize)
    }

    fn written(&self) -> Vec<Range<usize>> {
        let end = self.extent();
        let range = match self.rule {
            Some(Rule::Assign) => self.assigned as usize..self.assigned as usize + 1,
            Some(Rule::Let) => end - 1..end,
            Some(Rule::Vec) => {
                self.store.cells().location(end as Address - 1).unwrap_or(0) as usize..end
            }
            _ => return Vec::new(),
        };
        vec![range]
    }

    fn reachable(&self) -> Bits {
        let cells = self.store.cells();
        let mut reached = Bits::new(cells.len());
        let mut arrays = Vec::from_iter(self.answer_array());
        let mut variables = self.env.iter().map(|binding| binding.address..binding.address + 1);
        loop {
            let addresses = match arrays.pop() {
                Some(header) if reached.insert(header as usize) => cells.fields(header),
                Some(_) => continue,
                None => match variables.next() {
                    Some(addresses) => addresses,
                    None => return reached,
                },
            };
            for address in addresses {
                reached.insert(address as usize);
                arrays.extend(cells.location(address));
            }
        }
    }

    fn heap(&self, around: Option<usize>) -> Heap {
        self.picture(around.map(|address| address as Address))
    }

    fn collection(&self) -> Option<Box<dyn Collection>> {
        let due =
            self.outcome.is_none() && matches!(self.clone().fire(), Err(Stop::Collect { .. }));
        due.then(|| self.store.film(&self.env, &self.program.names))?
    }
}
