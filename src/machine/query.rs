//! Expressions typed in the debugger: read once, and then evaluated in any state of the run.

use std::any::Any;

use super::{Identity, Machine, Value};
use crate::error::Error;
use crate::source::Site;

/// None of these changes the state.
pub trait Query {
    /// The value, and the state to read it in if the query has allocated in a copy of the store.
    fn evaluate(&self, machine: &dyn Machine) -> Result<(Value, Option<Box<dyn Machine>>), Error>;
    fn identity(&self, machine: &dyn Machine) -> Result<Identity, Error>;
    /// Whether it passes as a test in its language.
    fn holds(&self, machine: &dyn Machine) -> Result<bool, Error>;

    fn value(&self, machine: &dyn Machine) -> Result<Value, Error> {
        Ok(self.evaluate(machine)?.0)
    }

    /// The address of a variable or other left-hand side.
    fn address(&self, _machine: &dyn Machine) -> Result<usize, Error> {
        Err(no_store())
    }

    /// Writes the value to a cell, or changes nothing. What else evaluating it does is dropped.
    fn assign(&self, _machine: &mut dyn Machine, _address: usize) -> Result<(), Error> {
        Err(no_store())
    }

    /// The sites at which C may be about to write this left-hand side, or may just have made it.
    fn write_sites(&self) -> Vec<Site> {
        Vec::new()
    }

    /// Whether the last step wrote this left-hand side, whose address before that step was `aim`.
    fn was_written(&self, _aim: Option<usize>, _machine: &dyn Machine) -> bool {
        false
    }
}

pub fn not_a_test() -> Error {
    Error::usage("it is never true or false; compare it with == != < <= > or >=")
}

pub fn no_room() -> Error {
    Error::usage("the store has no room for this value before its next collection")
}

pub fn no_store() -> Error {
    Error::usage("this machine has no store, so there are no cells")
}

/// A query is only ever given states of its own program.
pub fn state_of<M: Any>(machine: &dyn Machine) -> &M {
    (machine as &dyn Any).downcast_ref().expect("the state is of the query's machine")
}

pub fn state_of_mut<M: Any>(machine: &mut dyn Machine) -> &mut M {
    (machine as &mut dyn Any).downcast_mut().expect("the state is of the query's machine")
}
