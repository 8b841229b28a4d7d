//! The interpreter for `aexp`s. It reads E and S, and changes nothing.

use super::ast::{Atom, AtomId, Program};
use super::prims::{Fault, Prim};
use super::store::{Env, Store, Value};
use crate::error::Error;
use crate::memory::Int;
use crate::source::deep::deep;

#[derive(Clone, Copy)]
pub struct Eval<'a> {
    pub program: &'a Program,
    pub store: &'a Store,
    pub env: Env,
}

impl Eval<'_> {
    /// A variable goes through E and then S; a λ becomes a closure over E.
    #[inline(always)]
    pub fn value(self, id: AtomId) -> Result<Value, Error> {
        Ok(match self.program[id] {
            Atom::Var { var, hops } => match &self.store.lookup(self.env, hops).1.value {
                Value::Unassigned => return Err(unassigned(self.program.name(var)).at(id.site())),
                value => value.clone(),
            },
            Atom::Apply(prim, operands) => match self.small(prim, &self.program[operands]) {
                Some(value) => value,
                None => {
                    // A copy, so that only this slow path needs `self` in memory.
                    return Self { ..self }
                        .nested(prim, &self.program[operands])
                        .map_err(|error| error.at(id.site()));
                }
            },
            Atom::Lambda(_) => Value::Closure(id, self.env),
            Atom::Int(ref n) => Value::Int(n.clone()),
            Atom::Bool(b) => Value::Bool(b),
            Atom::Prim(prim) => Value::Prim(prim),
            Atom::Unassigned => Value::Unassigned,
        })
    }

    /// The address of a variable.
    pub fn address(self, id: AtomId) -> Option<usize> {
        if let Atom::Var { hops, .. } = self.program[id] {
            Some(self.store.lookup(self.env, hops).0)
        } else {
            None
        }
    }

    pub fn primitive(self, prim: Prim, operands: &[Value]) -> Result<Value, Error> {
        prim.apply(operands).map_err(|fault| match fault {
            Fault::NotANumber(at) => {
                let (name, found) = (prim.name(), self.brief(&operands[at]));
                Error::runtime(
                    "number expected",
                    format!("operand {} of {name} is {found}, not an integer", at + 1),
                )
            }
            Fault::Other(error) => error,
        })
    }

    #[inline(never)]
    fn nested(self, prim: Prim, operands: &[AtomId]) -> Result<Value, Error> {
        let values = deep(|| {
            operands.iter().map(|&operand| self.value(operand)).collect::<Result<Vec<_>, _>>()
        })?;
        self.primitive(prim, &values)
    }

    /// A shortcut for speed: two operands that are variables or literals, and small integers.
    #[inline(always)]
    fn small(self, prim: Prim, operands: &[AtomId]) -> Option<Value> {
        let &[a, b] = operands else { return None };
        prim.apply_small(self.small_operand(a)?, self.small_operand(b)?)
    }

    #[inline(always)]
    fn small_operand(self, id: AtomId) -> Option<i64> {
        match self.program[id] {
            Atom::Int(Int::Small(n)) => Some(n),
            Atom::Var { hops, .. } => match self.store.lookup(self.env, hops).1.value {
                Value::Int(Int::Small(n)) => Some(n),
                _ => None,
            },
            _ => None,
        }
    }
}

#[cold]
fn unassigned(name: &str) -> Error {
    Error::runtime("unassigned variable", format!("{name} is read before it has a value"))
}
