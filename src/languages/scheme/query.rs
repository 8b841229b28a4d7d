//! Expressions typed in the debugger. Their names mean what they would in the source, at C.

use std::rc::Rc;

use super::ast::{Atom, Exp, ExpId, Program, VarId};
use super::eval::Eval;
use super::rules::Cesk;
use super::syntax::{Surroundings, check_names, compile};
use super::value::Value;
use crate::error::Error;
use crate::machine::{
    self, Identity, Inspect, Machine, Query, Quota, Scratch, run_aside, state_of,
};
use crate::source::{Name, Site, sexp};

pub struct Expression {
    subject: Rc<Program>,
    scratch: Scratch<Program, ExpId>,
    /// Its name, if it is just a variable.
    variable: Option<Name>,
}

impl Expression {
    pub fn new(subject: Rc<Program>, text: &str) -> Result<Self, Error> {
        let forms = sexp::read(text)?.forms;
        let mut program = (*subject).clone();
        check_names(&forms, &mut program)?;
        let variable = if let [only] = &forms[..] {
            only.as_symbol().and_then(|name| subject.names.find(name))
        } else {
            None
        };
        Ok(Self { scratch: Scratch::new(program, text), subject, variable })
    }

    fn compiled(&self, state: &Cesk) -> Result<(Rc<Program>, ExpId), Error> {
        let newest = state.env.newest().map_or(u32::MAX, |address| state.store[address].var.0);
        self.scratch.compiled((newest, state.site().0), |text, program| {
            let mut bound: Vec<VarId> =
                state.store.chain(state.env).map(|at| state.store[at].var).collect();
            bound.reverse();
            let here = self.subject.written_at.get(state.site()).start();
            let visible = Vec::from_iter(
                bound.iter().copied().filter(|&var| program[var].is_visible_at(here)),
            );
            compile(
                &sexp::read(text)?.forms,
                program,
                Some(Surroundings { bound: &bound, visible: &visible }),
            )
        })
    }

    /// Hands on the value, with the store that it is to be read in.
    fn run<T>(
        &self,
        machine: &dyn Machine,
        then: impl FnOnce(Eval, &Value) -> T,
    ) -> Result<T, Error> {
        let state: &Cesk = state_of(machine);
        let (program, root) = self.compiled(state)?;
        if let Exp::Return(atom) = program[root] {
            let eval = Eval { program: &program, ..state.eval() };
            return Ok(then(eval, &eval.value(atom)?));
        }
        let mut aside = Cesk::new(program, root, state.store.clone(), state.env);
        (aside.store.quota, aside.constants) = (Quota::new(None), state.constants.clone());
        run_aside(&mut aside)?;
        Ok(then(aside.eval(), aside.answer.as_ref().expect("the run has ended")))
    }

    fn names(&self, var: VarId) -> bool {
        self.variable.is_some() && self.subject[var].written == self.variable
    }
}

impl Query for Expression {
    fn value(&self, machine: &dyn Machine) -> Result<machine::Value, Error> {
        self.run(machine, |eval, value| eval.describe(value))
    }

    fn identity(&self, machine: &dyn Machine) -> Result<Identity, Error> {
        self.run(machine, |eval, value| eval.identity(value))
    }

    fn holds(&self, machine: &dyn Machine) -> Result<bool, Error> {
        self.run(machine, |_, value| !value.is_false())
    }

    fn address(&self, machine: &dyn Machine) -> Result<usize, Error> {
        let state: &Cesk = state_of(machine);
        let (program, root) = self.compiled(state)?;
        let (eval, mut address) = (Eval { program: &program, ..state.eval() }, None);
        if let Exp::Return(atom) = program[root] {
            address = eval.address(atom);
            if address.is_none() {
                eval.exact(atom, &mut |_, _, cell| address = cell)?;
            }
        }
        address
            .ok_or_else(|| Error::usage("only a variable or a field, such as (car p), has a cell"))
    }

    /// Each `set!` of the name, and each body that begins with it newly bound.
    fn write_sites(&self) -> Vec<Site> {
        let program = &self.subject;
        let is_target = |atom| matches!(program[atom], Atom::Var { var, .. } if self.names(var));
        let sites = program.exps().filter_map(|id| match program[id] {
            Exp::Set { target, .. } if is_target(target) => Some(id),
            Exp::Change(prim, _) if self.variable.is_none() && !prim.allocates() => Some(id),
            Exp::Call { .. } if self.variable.is_none() => Some(id),
            Exp::Let { var, body, .. } if self.names(var) => Some(body),
            Exp::Letrec { vars, body, .. } if program[vars].iter().any(|&var| self.names(var)) => {
                Some(body)
            }
            _ => None,
        });
        let lambdas = program
            .lambdas()
            .filter(|lambda| program[lambda.params].iter().any(|&var| self.names(var)));
        sites.chain(lambdas.map(|lambda| lambda.body)).map(ExpId::site).collect()
    }

    fn was_written(&self, aim: Option<usize>, machine: &dyn Machine) -> bool {
        let Cesk { store, env, .. } = state_of(machine);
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
