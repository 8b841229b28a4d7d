//! Scheme's state as the debugger sees it.

use super::ast::ExpId;
use super::mark::{Film, Marker};
use super::print::phrase;
use super::rules::{Cesk, Rule};
use super::store::{Env, Frame, Value};
use crate::machine::{
    Binding, CellId, CellInfo, Collection, Destination, FrameInfo, Heap, Inspect, Log, Narration,
    ROOMY, Spot, Stop, StoreView, name_list, shadowed,
};
use crate::memory::Bits;
use crate::source::{Site, Writer};
use std::ops::Range;

impl Cesk {
    fn name_at(&self, address: usize) -> String {
        self.program.name(self.store[address].var).to_owned()
    }

    fn looking_at(&self, control: ExpId, env: Env) -> Box<Self> {
        let mut inside = Box::new(self.clone());
        (inside.control, inside.env, inside.answer, inside.log) =
            (control, env, None, Log::default());
        inside
    }

    fn open(&self, address: usize) -> Option<Destination> {
        self.store.identify(address)?;
        match &self.store[address].value {
            &Value::Closure(lambda, env) => Some(Destination::Code(
                "closure",
                self.looking_at(self.program.lambda(lambda).body, env),
            )),
            Value::Continuation(kont) => {
                let mut inside = self.looking_at(self.control, self.env);
                inside.kont.resume(kont.clone());
                Some(Destination::Frames(inside))
            }
            _ => None,
        }
    }
}

impl Inspect for Cesk {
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
        self.store.used() * size_of::<super::store::Cell>() + self.kont.len() * size_of::<Frame>()
    }

    fn answer(&self, out: &mut Writer) {
        self.answer.iter().for_each(|value| super::describe::answer(value, out));
    }

    #[inline(always)]
    fn wrote(&self, cell: CellId) -> bool {
        let address = cell as u32 as usize;
        let is_written = (self.log.rule == Some(Rule::Set) && self.assigned == address)
            || self.store.chain(self.env).take(self.fresh).any(|fresh| fresh == address);
        is_written && self.store.identify(address) == Some(cell)
    }

    fn control(&self) -> String {
        phrase(&self.program, self.control, ROOMY)
    }

    fn binding_count(&self) -> usize {
        self.eval().size(self.env) as usize
    }

    fn bindings(&self, range: Range<usize>) -> Vec<Binding> {
        let newest_first = self.store.chain(self.env).take(self.binding_count() - range.start);
        let rows = shadowed(newest_first, |&at| self.program[self.store[at].var].name, range.len());
        let binding = |(address, shadowed)| Binding {
            name: self.name_at(address),
            spelling: self.name_at(address),
            address: Some(address),
            value: self.eval().datum(&self.store[address].value),
            shadowed,
        };
        rows.into_iter().map(binding).collect()
    }

    fn binding_at(&self, address: usize) -> Option<usize> {
        let hops = self.store.chain(self.env).position(|at| at == address)?;
        Some(self.binding_count() - 1 - hops)
    }

    fn frames(&self, range: Range<usize>) -> Vec<FrameInfo> {
        let info = |frame: &Frame| FrameInfo {
            kind: "letk",
            text: self.eval().frame_text(frame),
            site: frame.body.site(),
            saved: Some(name_list(
                self.store.chain(frame.env).map(|address| self.name_at(address)),
            )),
        };
        self.kont.iter_from(range.start).take(range.len()).map(info).collect()
    }

    fn store(&self) -> Option<&dyn StoreView> {
        Some(self)
    }

    fn explain(&self) -> Option<Narration> {
        self.log.error.is_none().then(|| self.narration())?
    }

    fn follow(&self, from: Spot) -> Option<Destination> {
        match from {
            Spot::Binding(index) => {
                let address = self.store.chain(self.env).nth(self.binding_count() - 1 - index)?;
                self.open(address).or(Some(Destination::Cell(address)))
            }
            Spot::Cell(address) => self.open(address),
            Spot::Frame(index) => {
                let frame = self.kont.iter_from(index).next()?;
                Some(Destination::Code("frame", self.looking_at(frame.body, frame.env)))
            }
        }
    }
}

impl StoreView for Cesk {
    fn extent(&self) -> usize {
        self.store.extent()
    }

    fn used(&self) -> usize {
        self.store.used()
    }

    fn capacity(&self) -> Option<usize> {
        Some(self.store.quota.capacity())
    }

    fn cell(&self, address: usize) -> Option<CellInfo> {
        self.store.identify(address)?;
        let (value, names) = (self.eval().datum(&self.store[address].value), self.name_at(address));
        Some(CellInfo { value, field: None, place: Some(names.clone()), names })
    }

    fn identify(&self, address: usize) -> Option<CellId> {
        self.store.identify(address)
    }

    fn find(&self, cell: CellId) -> Option<usize> {
        self.store.find(cell)
    }

    fn written(&self) -> Vec<Range<usize>> {
        let assigned = (self.log.rule == Some(Rule::Set)).then_some(self.assigned);
        let fresh = self.store.chain(self.env).take(self.fresh);
        assigned.into_iter().chain(fresh).map(|address| address..address + 1).collect()
    }

    fn reachable(&self) -> Bits {
        Marker::new(self).finish(&self.store)
    }

    fn heap(&self, around: Option<usize>) -> Heap {
        self.picture(around)
    }

    fn collection(&self) -> Option<Box<dyn Collection>> {
        let due =
            self.log.error.is_none() && matches!(self.clone().rule(), Err(Stop::Collect { .. }));
        due.then(|| Box::new(Film::new(self)) as Box<dyn Collection>)
    }
}
