//! Terms typed in the debugger.

use std::rc::Rc;

use super::ast::{Program, TermId};
use super::env::Value;
use super::rules::Cek;
use super::syntax::add_term;
use crate::error::Error;
use crate::machine::{self, Identity, Machine, Query, Scratch, run_aside, state_of};

pub struct Expression(Scratch<Program, TermId>);

impl Expression {
    pub fn new(subject: &Program, text: &str) -> Result<Self, Error> {
        let mut program = subject.clone();
        let everything =
            Vec::from_iter(subject.names.iter().filter_map(|name| subject.names.find(name)));
        add_term(text, &mut program, &everything)?;
        Ok(Self(Scratch::new(program, text)))
    }

    /// The final state of a run of its own, and the value there.
    fn run(&self, machine: &dyn Machine) -> Result<(Cek, Value), Error> {
        let state: &Cek = state_of(machine);
        let scope = state.env.iter().next().map_or(u32::MAX, |newest| newest.binder.site().0);
        let (program, root): (Rc<Program>, _) = self.0.compiled((scope, 0), |text, program| {
            let mut bound = Vec::from_iter(state.env.iter().map(|binding| state.name_of(binding)));
            bound.reverse();
            add_term(text, program, &bound)
        })?;
        let mut aside = Cek { bound: state.bound, ..Cek::new(program, root, state.env.clone()) };
        run_aside(&mut aside)?;
        let value = aside.value().expect("a final state holds a value");
        Ok((aside, value))
    }
}

impl Query for Expression {
    fn value(&self, machine: &dyn Machine) -> Result<machine::Value, Error> {
        self.run(machine).map(|(aside, value)| aside.describe(&value))
    }

    fn identity(&self, machine: &dyn Machine) -> Result<Identity, Error> {
        Ok(self.run(machine)?.1.identity())
    }

    fn holds(&self, _: &dyn Machine) -> Result<bool, Error> {
        Err(Error::usage("it is never true or false; compare it with == != < <= > or >="))
    }
}
