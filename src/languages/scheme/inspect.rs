//! Scheme's state as the debugger sees it.

use std::ops::Range;
use std::rc::Rc;

use super::ast::{Exp, ExpId, Program, VarId};
use super::eval::Eval;
use super::mark::{Film, Marker};
use super::print::phrase;
use super::rules::{Cesk, Rule};
use super::store::{Env, Frame, Value};
use crate::error::{Error, ErrorKind};
use crate::machine::Quota;
use crate::machine::{
    Account, Binding, CellId, CellInfo, Collection, Datum, Destination, FrameInfo, Heap, Inspect,
    ROOMY, Spot, Stop, StoreView, name_list, run_aside, shadowed,
};
use crate::memory::Bits;

impl Cesk {
    fn name_at(&self, address: usize) -> String {
        self.program.name(self.store[address].var).to_owned()
    }

    /// The program with an expression typed in the debugger as its root, in the scope of E.
    fn query(&self, expression: &str) -> Result<Rc<Program>, Error> {
        let scope = self.env.newest().map_or(u32::MAX, |address| self.store[address].var.0);
        self.program.queries.get(expression, scope, || {
            let mut bound: Vec<VarId> =
                self.store.chain(self.env).map(|at| self.store[at].var).collect();
            bound.reverse();
            super::compile(expression, (*self.program).clone(), &bound).map_err(|error| {
                let is_elsewhere = error.kind() == ErrorKind::Scope
                    && self.program.names.find(expression).is_some();
                if is_elsewhere { Error::out_of_scope(expression) } else { error }
            })
        })
    }

    fn looking_at(&self, control: ExpId, env: Env) -> Box<Self> {
        let mut inside = Box::new(self.clone());
        (inside.control, inside.env, inside.outcome) = (control, env, None);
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

    fn explain(&self) -> Option<Account> {
        self.outcome.is_none().then(|| self.account())
    }

    fn evaluate(&self, expression: &str) -> Result<Datum, Error> {
        let query = self.query(expression)?;
        if let Exp::Return(atom) = query[query.root] {
            let eval = Eval { program: &query, ..self.eval() };
            return Ok(eval.datum(&eval.value(atom)?));
        }
        let mut aside = Self::new(query, self.store.clone(), self.env);
        aside.store.quota = Quota::new(None);
        run_aside(&mut aside)?;
        let answer = aside.outcome.clone().expect("the run has ended")?;
        Ok(aside.eval().datum(&answer))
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

    fn locate(&self, place: &str) -> Result<usize, Error> {
        let query = self.query(place)?;
        let atom = if let Exp::Return(atom) = query[query.root] { Some(atom) } else { None };
        let address = atom.and_then(|atom| Eval { program: &query, ..self.eval() }.address(atom));
        address.ok_or_else(|| Error::usage("only a variable has a cell"))
    }

    fn written(&self) -> Vec<Range<usize>> {
        let assigned = (self.rule == Some(Rule::Set)).then_some(self.assigned);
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
            self.outcome.is_none() && matches!(self.clone().fire(), Err(Stop::Collect { .. }));
        due.then(|| Box::new(Film::new(self)) as Box<dyn Collection>)
    }
}
