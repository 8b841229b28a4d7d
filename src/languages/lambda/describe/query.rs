//! Terms typed in the debugger.

use std::rc::Rc;

use crate::error::Error;
use crate::languages::lambda::machine::{Cek, Value};
use crate::languages::lambda::syntax::{TermId, Tree, add_term};
use crate::machine::{self, Identity, Machine, Query, Scratch, not_a_test, run_aside, state_of};

pub struct Expression(Scratch<Tree, TermId>);

impl Expression {
    pub fn new(subject: &Tree, text: &str) -> Result<Self, Error> {
        let mut tree = subject.clone();
        let everything =
            Vec::from_iter(subject.names.iter().filter_map(|name| subject.names.find(name)));
        add_term(text, &mut tree, &everything)?;
        Ok(Self(Scratch::new(tree, text)))
    }

    /// The final state of a run of its own, and the value there.
    fn run(&self, machine: &dyn Machine) -> Result<(Cek, Value), Error> {
        let state: &Cek = state_of(machine);
        let scope = state.env.iter().next().map_or(u32::MAX, |newest| newest.binder.site().0);
        let (tree, root): (Rc<Tree>, _) = self.0.compiled((scope, 0), |text, tree| {
            let mut bound = Vec::from_iter(state.env.iter().map(|binding| state.name_of(binding)));
            bound.reverse();
            add_term(text, tree, &bound)
        })?;
        let mut aside = Cek { bound: state.bound, ..Cek::new(tree, root, state.env.clone()) };
        run_aside(&mut aside)?;
        let value = aside.value().expect("a final state holds a value");
        Ok((aside, value))
    }
}

impl Query for Expression {
    fn evaluate(
        &self,
        machine: &dyn Machine,
    ) -> Result<(machine::Value, Option<Box<dyn Machine>>), Error> {
        self.run(machine).map(|(aside, value)| (aside.describe(&value), None))
    }

    fn identity(&self, machine: &dyn Machine) -> Result<Identity, Error> {
        let first_new = state_of::<Cek>(machine).bound;
        Ok(match self.run(machine)?.1 {
            Value::Closure(_, env) if env.iter().take(1).any(|node| node.serial >= first_new) => {
                Identity::NEW
            }
            value => value.identity(),
        })
    }

    fn holds(&self, _: &dyn Machine) -> Result<bool, Error> {
        Err(not_a_test())
    }
}
