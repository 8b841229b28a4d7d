//! Scheme's state, described.

mod cards;
mod collection;
mod explain;
mod inside;
pub mod print;
mod query;
mod values;
mod wording;

use std::ops::Range;

pub use self::cards::definition;
use self::collection::MarkAndSweep;
pub use self::query::Expression;
use self::wording::shortened;
use crate::languages::scheme::machine::{Cesk, Env, Frame, Marker, Role, Style, Value};
use crate::languages::scheme::syntax::{AtomId, ExpId};
use crate::machine::{
    self, Binding, Cell, CellId, Collection, Describe, Field, FrameInfo, Log, Machine, Opened,
    Quota, ROOMY, Reach, Registers, Selection, StoreView, context_of, shadowed,
};
use crate::memory::Bits;
use crate::source::Writer;

impl Cesk {
    /// The addresses of E's bindings that are on show, newest first.
    fn listed_cells(&self) -> impl Iterator<Item = usize> {
        self.store.chain(self.env).filter(|&address| !self.is_hidden(self.store[address].var))
    }

    fn binding(&self, address: usize, shadowed: bool) -> Binding {
        let name = self.name(self.store[address].var);
        let cell = self.store.identify(address).unwrap_or_default();
        Binding {
            spelling: name.clone(),
            name,
            address: Some(address),
            cell,
            value: self.eval().describe(&self.store[address].value),
            shadowed,
            tie: None,
            reach: match (
                self.tree.position(self.control).owner,
                self.tree[self.store[address].var].owner,
            ) {
                (None, _) => Reach::Top,
                (here, there) if here == there => Reach::Local,
                (_, Some(there)) => Reach::Of(self.procedure(there)),
                (_, None) => Reach::Global,
            },
        }
    }

    fn owner_of(&self, exp: ExpId) -> Option<String> {
        self.tree.position(exp).owner.map(|id| self.procedure(id))
    }

    fn procedure(&self, id: AtomId) -> String {
        let eval = self.eval();
        eval.procedure_name(id)
            .map_or_else(|| eval.brief(&Value::Closure(id, Env::EMPTY)), str::to_owned)
    }

    fn looking_at(&self, control: ExpId, env: Env) -> Box<Self> {
        Box::new(Self { control, env, answer: None, log: Log::default(), ..self.clone() })
    }
}

impl Describe for Cesk {
    fn is_answer_json(&self) -> bool {
        matches!(self.answer, Some(Value::Int(_)))
    }

    fn answer(&self, out: &mut Writer) {
        self.answer.iter().for_each(|value| self.eval().write(value, Style::Write, out));
    }

    fn is_answer_silent(&self) -> bool {
        matches!(self.answer, Some(Value::Void)) && (self.output.len() > 0 || self.tree.is_smol)
    }

    fn as_written(&self) -> Option<Box<dyn Machine>> {
        Some(Box::new(Self { is_as_written: true, ..self.clone() }))
    }

    fn owner(&self) -> Option<String> {
        self.owner_of(self.control)
    }

    fn control(&self) -> String {
        self.exp_text(self.control, self.env, ROOMY)
    }

    fn binding_count(&self) -> usize {
        self.listed_cells().count()
    }

    fn bindings(&self, range: Range<usize>) -> Vec<Binding> {
        let newest_first = self.listed_cells().take(self.binding_count() - range.start);
        let name = |&address: &usize| match self.tree[self.store[address].var] {
            var if self.is_as_written
                && var.is_visible_at(self.tree.written_at.get(self.site()).start()) =>
            {
                var.written
            }
            var => var.name,
        };
        shadowed(newest_first, name, range.len())
            .into_iter()
            .map(|(address, shadowed)| self.binding(address, shadowed))
            .collect()
    }

    fn binding_at(&self, address: usize) -> Option<usize> {
        self.listed_cells()
            .position(|at| at == address)
            .map(|newer| self.binding_count() - 1 - newer)
    }

    fn frames(&self, range: Range<usize>) -> Vec<FrameInfo> {
        let eval = self.eval();
        let info = |frame: &Frame| {
            let used = eval
                .addresses(eval.mentions(vec![], vec![frame.body], frame.env), frame.env, false)
                .into_iter();
            let is_told = |&at: &usize| {
                !eval.is_obvious(at)
                    || !self.is_as_written && self.tree[self.store[at].var].written.is_none()
            };
            let used = used
                .filter(|at| is_told(at) && !self.listed_cells().take(64).any(|own| own == *at));
            let saved = Some(used.take(12).map(|address| self.binding(address, false)).collect());
            FrameInfo {
                kind: if self.is_as_written { "" } else { "letk" },
                text: self.frame_text(frame),
                call: None,
                site: frame.body.site(),
                owner: self.owner_of(frame.body),
                saved,
            }
        };
        self.kont.iter_from(range.start).take(range.len()).map(info).collect()
    }

    fn context(&self) -> Option<String> {
        Some(context_of(self.kont.iter_from(0), self.kont.len(), |frame, inner| {
            self.around(frame, inner, true)
        }))
    }

    fn store(&self) -> Option<&dyn StoreView> {
        Some(self)
    }

    fn open(&self, selection: Selection) -> Option<Opened> {
        let address = match selection {
            Selection::Binding(index) => {
                self.listed_cells().nth(self.binding_count() - 1 - index)?
            }
            Selection::Cell(address) => self.store.identify(address).map(|_| address)?,
            Selection::Frame(index) | Selection::Saved(index) => {
                let frame = self.kont.iter_from(index).next()?;
                return Some(Opened::code("frame", self.looking_at(frame.body, frame.env)));
            }
        };
        match &self.store[address].value {
            &Value::Closure(lambda, env) => {
                Some(Opened::code("closure", self.looking_at(self.tree.lambda(lambda).body, env)))
            }
            Value::Continuation(kont) => {
                let mut inside = self.looking_at(self.control, self.env);
                inside.kont.resume(kont.clone());
                Some(Opened { name: "continuation", is_continuation: true, machine: inside })
            }
            _ => None,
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

    fn quota(&self) -> Option<&Quota> {
        Some(&self.store.quota)
    }

    fn cell(&self, address: usize) -> Option<Cell> {
        let role = self.store.identify(address).map(|_| self.store.role(address))?;
        let mut cell = Cell::new(address, self.value(address));
        match role {
            Role::Variable(var) if self.is_hidden(var) => {
                let operand = shortened(&self.filled(self.tree[var].scope, Vec::new(), 40), 20);
                cell.name = Some(if operand.is_empty() { "dropped".to_owned() } else { operand });
            }
            Role::Variable(var) => {
                cell.name = Some(self.name(var));
                cell.place = cell.name.clone();
            }
            Role::Part(whole) => {
                let field = match (&whole, address - whole.cells().start) {
                    (Value::Pair(_), index) => Field::Named(["car", "cdr"][index]),
                    (Value::Promise(_), index) => Field::Named(["forced", "value"][index]),
                    (Value::Box(_), _) => Field::Named("contents"),
                    (_, index) => Field::Index(index),
                };
                let holders = self
                    .listed_cells()
                    .take(64)
                    .filter(|&at| self.store[at].value.cells().next() == Some(address));
                cell.pointers = holders.map(|at| self.name(self.store[at].var)).collect();
                cell.pointers.reverse();
                cell.part = Some((whole.cells(), field));
            }
            Role::Free => return None,
        }
        Some(cell)
    }

    fn value(&self, address: usize) -> machine::Value {
        self.eval().describe(&self.store[address].value)
    }

    fn parts(&self, address: usize) -> Option<Range<usize>> {
        if let Role::Part(whole) = self.store.role(address) { Some(whole.cells()) } else { None }
    }

    fn whole(&self, address: usize) -> Option<machine::Value> {
        let Role::Part(whole) = self.store.role(address) else { return None };
        (whole.cells().start == address).then(|| self.eval().describe(&whole))
    }

    fn write(&self, address: usize, out: &mut Writer) {
        self.eval().write(&self.store[address].value, Style::Write, out);
    }

    fn identify(&self, address: usize) -> Option<CellId> {
        self.store.identify(address)
    }

    fn find(&self, cell: CellId) -> Option<usize> {
        self.store.find(cell)
    }

    fn written(&self) -> Vec<Range<usize>> {
        self.store.written()
    }

    fn reachable(&self) -> Bits {
        Marker::new(self).finish(&self.store)
    }

    fn collection(&self) -> Option<Box<dyn Collection>> {
        Some(Box::new(MarkAndSweep::new(self)))
    }
}
