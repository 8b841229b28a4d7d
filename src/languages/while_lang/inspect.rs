//! While's state as the debugger sees it.

use std::ops::Range;

use super::ast::{Item, Items};
use super::print::{item_phrase, spelling};
use super::rules::{Answer, Cesk, Frame, Rule};
use super::store::{Address, Cell, Store, Value};
use crate::machine::{
    BRIEF, Binding, CellId, CellInfo, Collection, Datum, Destination, FrameInfo, Heap, Input,
    Inspect, Log, Output, ROOMY, Spot, Stop, StoreView, name_list,
};
use crate::memory::Bits;
use crate::source::text::quote;
use crate::source::{Site, Writer};

/// Only this many of the newest bindings are searched for the names that point to an array.
const ALIAS_SEARCH: usize = 64;

impl<S: Store> Cesk<S> {
    pub fn name_at(&self, slot: usize) -> String {
        spelling(&self.program, self.env[slot].name)
    }

    pub fn name_list(&self, slots: Range<usize>) -> String {
        name_list(slots.rev().map(|slot| self.name_at(slot)))
    }

    /// The slot of the binding whose cell this is.
    pub fn slot_of(&self, address: Address) -> Option<usize> {
        let slot = self.env.partition_point(|binding| binding.address < address);
        (slot < self.env.len() && self.env[slot].address == address).then_some(slot)
    }

    fn is_shadowed(&self, slot: usize) -> bool {
        self.program.visible(self.env[slot].name, &self.env) != Some(slot)
    }

    /// The slots of the variables that point to an array.
    fn aliases(&self, header: Address) -> impl Iterator<Item = usize> {
        (self.env.len().saturating_sub(ALIAS_SEARCH)..self.env.len()).filter(move |&slot| {
            self.store.cells().location(self.env[slot].address) == Some(header)
        })
    }

    /// The cells that the last step wrote.
    #[inline(always)]
    fn written_range(&self) -> Range<Address> {
        let end = self.store.cells().len() as Address;
        match self.log.rule {
            Some(Rule::Assign | Rule::Read) => self.assigned..self.assigned + 1,
            Some(Rule::Let) => end - 1..end,
            Some(Rule::Vec) => self.store.cells().location(end - 1).unwrap_or(0)..end,
            _ => 0..0,
        }
    }

    /// The variables as a JSON object, in the order of their first appearance.
    fn final_state(&self, out: &mut Writer) {
        let cells = self.store.cells();
        let mut slots = Vec::from_iter((0..self.env.len()).filter(|&slot| !self.is_shadowed(slot)));
        slots.sort_by_key(|&slot| self.env[slot].name.number());
        out.put("{");
        out.list(slots, ", ", |out, slot| {
            out.put(&format!("{}: ", quote(&self.program.names[self.env[slot].name])));
            cells.unload(&cells.get(self.env[slot].address), out);
        });
        out.put("}");
    }

    fn items_left(&self, left: Items) -> String {
        let phrase = |item| item_phrase(&self.program, item, BRIEF);
        match (left.iter().next(), left.iter().len()) {
            (None, _) => "nothing left".to_owned(),
            (Some(item), 1) if matches!(self.program[item], Item::Result(_)) => {
                format!("then result {}", phrase(item))
            }
            (Some(item), 1) => format!("then {}", phrase(item)),
            (Some(item), n) => format!("then {}, {} more", phrase(item), n - 1),
        }
    }

    /// The cell that Enter leads to from this one.
    fn beyond(&self, address: Address) -> Option<Destination> {
        Some(Destination::Cell(self.store.cells().location(address)? as usize))
    }
}

impl<S: Store> Inspect for Cesk<S> {
    #[inline(always)]
    fn site(&self) -> Site {
        self.control.site()
    }

    fn kind(&self) -> &'static str {
        self.program[self.control].kind()
    }

    #[inline]
    fn depth(&self) -> usize {
        self.kont.len()
    }

    fn footprint(&self) -> usize {
        self.store.cells().len() * size_of::<Value>() + self.output.len()
    }

    fn answer(&self, out: &mut Writer) {
        match &self.answer {
            Some(Answer::Value(value)) => self.store.cells().unload(value, out),
            Some(Answer::FinalState) => self.final_state(out),
            None => {}
        }
    }

    fn output(&self) -> Option<&Output> {
        Some(&self.output)
    }

    fn input(&self) -> Option<&Input> {
        Some(&self.input)
    }

    #[inline(always)]
    fn wrote(&self, cell: CellId) -> bool {
        // The cells of one step were allocated together, so their identities are consecutive.
        let written = self.written_range();
        !written.is_empty()
            && cell.wrapping_sub(self.store.identify(written.start)) < written.len() as u64
    }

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
            Frame::Seq(left) => FrameInfo {
                kind: "seq",
                text: self.items_left(left),
                site: frame.next_item().site(),
                saved: None,
            },
            Frame::Block { left, saved } => {
                let text = self.items_left(left);
                let saved = Some(self.name_list(0..(saved as usize).min(self.env.len())));
                FrameInfo { kind: "block", text, site: frame.next_item().site(), saved }
            }
        };
        self.kont.iter_from(range.start).take(range.len()).map(info).collect()
    }

    fn store(&self) -> Option<&dyn StoreView> {
        Some(self)
    }

    fn explain(&self) -> Option<crate::machine::Narration> {
        self.log.error.is_none().then(|| self.narration())?
    }

    fn follow(&self, from: Spot) -> Option<Destination> {
        let index = match from {
            Spot::Binding(slot) => return Some(Destination::Cell(self.env[slot].address as usize)),
            Spot::Cell(address) => return self.beyond(address as Address),
            Spot::Frame(index) => index,
        };
        let mut inside = self.clone();
        (inside.answer, inside.log) = (None, Log::default());
        inside.control = self.kont.iter_from(index).next()?.next_item();
        // A loop saves no E of its own: it runs in the one that the block above it restores.
        let saved = self.kont.iter_from(0).take(index + 1).filter_map(|frame| match frame {
            Frame::Block { saved, .. } => Some(*saved as usize),
            Frame::Loop(_) | Frame::Seq(_) => None,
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
            Cell::Value(Value::Array(header)) => Datum::Other(format!("→ @{header}")),
            Cell::Value(plain) => cells.datum(plain),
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

    fn written(&self) -> Vec<Range<usize>> {
        let Range { start, end } = self.written_range();
        Vec::from_iter((start < end).then_some(start as usize..end as usize))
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
            self.log.error.is_none() && matches!(self.clone().rule(), Err(Stop::Collect { .. }));
        due.then(|| self.store.film(&self.env, &self.program.names))?
    }
}

impl Frame {
    /// The item that the frame will run next, or its last if it has none left.
    pub fn next_item(self) -> super::ast::ItemId {
        match self {
            Self::Loop(again) => again,
            Self::Block { left, .. } | Self::Seq(left) => left.iter().next().unwrap_or(left.last()),
        }
    }
}
