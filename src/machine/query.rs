//! Expressions typed in the debugger: read once, and then evaluated in any state of the run.

use std::any::Any;

use super::{Datum, Machine};
use crate::error::Error;
use crate::memory::Number;
use crate::source::Site;

/// What makes a value the one that it is. Two values have equal identities when the language
/// takes them for the same, as Scheme's `eq?` does.
#[derive(Clone)]
pub enum Identity {
    Number(Number),
    /// A value that is all in its name, such as `true`.
    Word(std::borrow::Cow<'static, str>),
    /// What kind of thing it is, and two numbers that tell it from the others of that kind.
    Object(&'static str, u64, u64),
}

impl PartialEq for Identity {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.is_same(b),
            (Self::Word(a), Self::Word(b)) => a == b,
            (Self::Object(a, b, c), Self::Object(x, y, z)) => (a, b, c) == (x, y, z),
            _ => false,
        }
    }
}

/// None of these changes the state.
pub trait Query {
    fn value(&self, machine: &dyn Machine) -> Result<Datum, Error>;
    fn identity(&self, machine: &dyn Machine) -> Result<Identity, Error>;
    /// Whether it passes as a test in its language.
    fn holds(&self, machine: &dyn Machine) -> Result<bool, Error>;

    /// The address of a variable or other left-hand side.
    fn address(&self, _machine: &dyn Machine) -> Result<usize, Error> {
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

pub fn no_store() -> Error {
    Error::usage("this machine has no store, so there are no cells")
}

/// A query is only ever given states of its own program.
pub fn state_of<M: Any>(machine: &dyn Machine) -> &M {
    (machine as &dyn Any).downcast_ref().expect("the state is of the query's machine")
}
