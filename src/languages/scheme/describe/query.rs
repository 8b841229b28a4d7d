//! Expressions typed in the debugger. Their names mean what they would in the source, at C.

use std::rc::Rc;

use crate::error::Error;
use crate::languages::scheme::machine::{Cesk, Eval, Store, Value};
use crate::languages::scheme::syntax::{
    Atom, Exp, ExpId, Surroundings, Tree, VarId, check_names, compile,
};
use crate::machine::{
    self, EDIT, Identity, Machine, Query, Quota, Registers, Scratch, no_room, run_aside, state_of,
    state_of_mut,
};
use crate::source::deep::deep;
use crate::source::{Name, Site, sexp};

pub struct Expression {
    subject: Rc<Tree>,
    scratch: Scratch<Tree, ExpId>,
    /// The expression's name, if it is just a variable.
    variable: Option<Name>,
}

impl Expression {
    pub fn new(subject: Rc<Tree>, text: &str) -> Result<Self, Error> {
        let forms = sexp::read(text)?.forms;
        let mut tree = (*subject).clone();
        check_names(&forms, &mut tree)?;
        let variable = if let [only] = &forms[..] {
            only.as_symbol().and_then(|name| subject.names.find(name))
        } else {
            None
        };
        Ok(Self { scratch: Scratch::new(tree, text), subject, variable })
    }

    fn compiled(&self, state: &Cesk) -> Result<(Rc<Tree>, ExpId), Error> {
        let newest = state.env.newest().map_or(u32::MAX, |address| state.store[address].var.0);
        self.scratch.compiled((newest, state.site().0), |text, tree| {
            let mut bound: Vec<VarId> =
                state.store.chain(state.env).map(|at| state.store[at].var).collect();
            bound.reverse();
            let here = self.subject.written_at.get(state.site()).start();
            let visible =
                Vec::from_iter(bound.iter().copied().filter(|&var| tree[var].is_visible_at(here)));
            compile(
                &sexp::read(text)?.forms,
                tree,
                Some(Surroundings { bound: &bound, visible: &visible }),
            )
        })
    }

    /// Hands on the value, with the store that it is to be read in.
    fn run<T>(
        &self,
        machine: &dyn Machine,
        then: impl FnOnce(Eval, &Value) -> T,
    ) -> Result<(T, Option<Box<dyn Machine>>), Error> {
        let state: &Cesk = state_of(machine);
        let (tree, root) = self.compiled(state)?;
        if let Exp::Return(atom) = tree[root] {
            let eval = Eval { tree: &tree, ..state.eval() };
            return Ok((then(eval, &eval.value(atom)?), None));
        }
        let mut aside = Cesk::new(tree, root, state.store.clone(), state.env);
        aside.store.quota = Quota::new(None);
        aside.constants = state.constants.clone();
        run_aside(&mut aside)?;
        let found = then(aside.eval(), aside.answer.as_ref().expect("the run has ended"));
        Ok((found, Some(Box::new(aside))))
    }

    fn names(&self, var: VarId) -> bool {
        self.variable.is_some() && self.subject[var].written == self.variable
    }
}

impl Query for Expression {
    fn evaluate(
        &self,
        machine: &dyn Machine,
    ) -> Result<(machine::Value, Option<Box<dyn Machine>>), Error> {
        self.run(machine, |eval, value| eval.describe(value))
    }

    fn identity(&self, machine: &dyn Machine) -> Result<Identity, Error> {
        let old = &state_of::<Cesk>(machine).store;
        let identity = |eval: Eval, value: &Value| {
            let cell = if let Value::Closure(_, env) = value {
                env.newest()
            } else {
                value.cells().next()
            };
            let is_new =
                cell.is_some_and(|address| old.identify(address) != eval.store.identify(address));
            if is_new { Identity::NEW } else { eval.identity(value) }
        };
        Ok(self.run(machine, identity)?.0)
    }

    fn holds(&self, machine: &dyn Machine) -> Result<bool, Error> {
        Ok(self.run(machine, |_, value| !value.is_false())?.0)
    }

    fn address(&self, machine: &dyn Machine) -> Result<usize, Error> {
        let state: &Cesk = state_of(machine);
        let (tree, root) = self.compiled(state)?;
        let eval = Eval { tree: &tree, ..state.eval() };
        let mut address = None;
        if let Exp::Return(atom) = tree[root] {
            address = eval.address(atom);
            if address.is_none() {
                eval.exact(atom, &mut |_, _, cell| address = cell)?;
            }
        }
        address
            .ok_or_else(|| Error::usage("only a variable or a field, such as (car p), has a cell"))
    }

    fn assign(&self, machine: &mut dyn Machine, address: usize) -> Result<(), Error> {
        let state: &Cesk = state_of(machine);
        let mut store = state.store.clone();
        store.begin_step();
        let (value, _) =
            self.run(machine, |aside, value| adopt(value, aside, state, &mut store, 0))?;
        store.write(address..address + 1, value?);
        state_of_mut::<Cesk>(machine).store = store;
        Ok(())
    }

    /// Each `set!` of the name, and each body that begins with it newly bound.
    fn write_sites(&self) -> Vec<Site> {
        let tree = &self.subject;
        let is_target = |atom| matches!(tree[atom], Atom::Var { var, .. } if self.names(var));
        let sites = tree.exps().filter_map(|id| match tree[id] {
            Exp::Set { target, .. } if is_target(target) => Some(id),
            Exp::Change(prim, _) if self.variable.is_none() && !prim.allocates() => Some(id),
            Exp::Call { .. } if self.variable.is_none() => Some(id),
            Exp::Let { var, body, .. } if self.names(var) => Some(body),
            Exp::Letrec { vars, body, .. } if tree[vars].iter().any(|&var| self.names(var)) => {
                Some(body)
            }
            _ => None,
        });
        let lambdas =
            tree.lambdas().filter(|lambda| tree[lambda.params].iter().any(|&var| self.names(var)));
        sites.chain(lambdas.map(|lambda| lambda.body)).map(ExpId::site).collect()
    }

    fn was_written(&self, aim: Option<usize>, machine: &dyn Machine) -> bool {
        let Cesk { store, env, .. } = state_of(machine);
        if machine.rule() == Some(EDIT) {
            return self
                .address(machine)
                .is_ok_and(|address| store.overwritten().contains(&address));
        }
        if self.variable.is_none() {
            return aim.is_some_and(|aim| store.overwritten().contains(&aim));
        }
        let mut written = store
            .overwritten()
            .take(1)
            .chain(store.chain(*env).take_while(|&at| store.is_fresh(at)));
        written.any(|address| store[address].is_variable() && self.names(store[address].var))
    }
}

/// A value of a query's own store, with those of its cells that the state lacks copied to `store`.
fn adopt(
    value: &Value,
    aside: Eval,
    state: &Cesk,
    store: &mut Store,
    depth: usize,
) -> Result<Value, Error> {
    let is_new = |address: usize| state.store.identify(address) != aside.store.identify(address);
    let refusal = |what: &str| Err(Error::usage(format!("an edit cannot make {what}")));
    match *value {
        Value::Closure(id, env)
            if env.newest().is_some_and(is_new) || !state.tree.atoms().any(|own| own == id) =>
        {
            return refusal("a new procedure");
        }
        Value::Continuation(_) if aside.store.used() != state.store.used() => {
            return refusal("a continuation");
        }
        _ if !value.cells().next().is_some_and(is_new) => return Ok(value.clone()),
        _ if depth > 1000 || store.used() > state.store.used() + 10_000 => {
            return refusal("a cycle, or so many cells");
        }
        _ => {}
    }
    let part = |address: usize| {
        deep(|| adopt(&aside.store[address].value, aside, state, store, depth + 1))
    };
    let mut parts = value.cells().map(part).collect::<Result<Vec<_>, _>>()?;
    store.reserve(parts.len()).map_err(|_| no_room())?;
    Ok(match (value, &mut parts[..]) {
        (Value::Pair(_), [car, cdr]) => store.pair(car.take(), cdr.take()),
        (Value::Box(_), [contents]) => store.boxed(contents.take()),
        (Value::Vector(..), _) => store.vector(parts.into_iter()),
        _ => return refusal("a promise"),
    })
}
