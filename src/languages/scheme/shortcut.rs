//! A shortcut for speed: the commonest primitives, on small integers and pairs.
//!
//! It gives up at anything unusual, be it an overflow, another type or an error, and `eval.rs` then
//! starts afresh. So it can make a step faster, but never different.

use super::ast::{Atom, AtomId, Program};
use super::eval::Eval;
use super::prims::Prim;
use super::value::Value;
use crate::memory::Int;

/// Evaluation does not look out for the end of the stack, so taller atoms are left out.
const MAX_HEIGHT: u8 = 16;

#[derive(Clone, Copy)]
pub struct Shortcut {
    op: Op,
    height: u8,
    /// The same twice, for one operand.
    operands: [Operand; 2],
}

/// The commonest operands need no look at the program.
#[derive(Clone, Copy)]
enum Operand {
    Int(i32),
    Atom(AtomId),
    /// By the number of newer bindings.
    Var(u32),
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Op {
    // These give an integer,
    Add,
    Sub,
    Mul,
    Quotient,
    Remainder,
    Abs,
    // these a field,
    Car,
    Cdr,
    Field,
    // and these a boolean.
    Equal,
    Less,
    Greater,
    AtMost,
    AtLeast,
    Zero,
    Not,
    Null,
    Pair,
    GiveUp,
}

impl Shortcut {
    /// For an atom whose variables have not been found in E yet.
    pub const NONE: Self = Self { op: Op::GiveUp, height: 0, operands: [Operand::Int(0); 2] };
    pub fn new(program: &Program, prim: Prim, operands: &[AtomId]) -> Self {
        let height =
            |&id: &AtomId| if let Atom::Apply(.., inner) = program[id] { inner.height } else { 0 };
        let height = operands.iter().map(height).max().unwrap_or(0).saturating_add(1);
        let op = match (prim.name(), operands.len()) {
            _ if height > MAX_HEIGHT => Op::GiveUp,
            ("+", 2) => Op::Add,
            ("-", 2) => Op::Sub,
            ("*", 2) => Op::Mul,
            ("quotient", 2) => Op::Quotient,
            ("remainder", 2) => Op::Remainder,
            ("abs", 1) => Op::Abs,
            ("car", 1) => Op::Car,
            ("cdr", 1) => Op::Cdr,
            ("vector-ref", 2) => Op::Field,
            ("=", 2) => Op::Equal,
            ("<", 2) => Op::Less,
            (">", 2) => Op::Greater,
            ("<=", 2) => Op::AtMost,
            (">=", 2) => Op::AtLeast,
            ("zero?", 1) => Op::Zero,
            ("not", 1) => Op::Not,
            ("null?" | "empty?", 1) => Op::Null,
            ("pair?", 1) => Op::Pair,
            _ => Op::GiveUp,
        };
        Self {
            op,
            height,
            operands: [operands.first(), operands.last()]
                .map(|id| Operand::new(program, id.copied())),
        }
    }
}

impl Operand {
    fn new(program: &Program, id: Option<AtomId>) -> Self {
        let Some(id) = id else { return Self::Int(0) };
        match program[id] {
            Atom::Literal(Value::Int(Int::Small(n))) => {
                i32::try_from(n).map_or(Self::Atom(id), Self::Int)
            }
            Atom::Var { hops, .. } => Self::Var(hops),
            _ => Self::Atom(id),
        }
    }
}

impl<'a> Eval<'a> {
    #[inline(always)]
    pub fn quick_value(self, id: AtomId) -> Option<Value> {
        match self.program[id] {
            Atom::Apply(.., ref it) if it.op <= Op::Abs => {
                Some(Value::Int(Int::Small(self.arithmetic(it)?)))
            }
            Atom::Apply(.., ref it) if it.op > Op::Field => {
                Some(Value::Bool(self.deeper_truth(it)?))
            }
            Atom::Lambda(_) => Some(Value::Closure(id, self.env)),
            _ => match *self.held(id)? {
                Value::Int(Int::Small(n)) => Some(Value::Int(Int::Small(n))),
                Value::Closure(lambda, env) => Some(Value::Closure(lambda, env)),
                Value::Pair(at) => Some(Value::Pair(at)),
                ref other => Some(other.clone()),
            },
        }
    }

    #[inline(always)]
    pub fn quick_test(self, id: AtomId) -> Option<bool> {
        match &self.program[id] {
            Atom::Apply(.., it) if it.op > Op::Field => self.truth(it),
            _ => Some(!self.held(id)?.is_false()),
        }
    }

    /// A value that is already somewhere: in the program, a variable or a field.
    #[inline(always)]
    fn held(self, id: AtomId) -> Option<&'a Value> {
        let value = match &self.program[id] {
            &Atom::Var { hops, .. } => &self.store.lookup(self.env, hops).1.value,
            Atom::Literal(value) => value,
            Atom::Apply(.., it) => self.field(it)?,
            _ => return None,
        };
        (!matches!(value, Value::Unassigned)).then_some(value)
    }

    #[inline(always)]
    fn operand(self, operand: Operand) -> Option<&'a Value> {
        match operand {
            Operand::Var(hops) => Some(&self.store.lookup(self.env, hops).1.value)
                .filter(|value| !matches!(value, Value::Unassigned)),
            Operand::Atom(id) => self.held(id),
            Operand::Int(_) => None,
        }
    }

    #[inline(never)]
    fn field(self, &Shortcut { op, operands: [a, b], .. }: &Shortcut) -> Option<&'a Value> {
        let address = match (op, self.operand(a)?) {
            (Op::Car, &Value::Pair(at)) => at,
            (Op::Cdr, &Value::Pair(at)) => at + 1,
            (Op::Field, &Value::Vector(at, len)) => {
                at + u32::try_from(self.int(b)?).ok().filter(|&index| index < len)?
            }
            _ => return None,
        };
        Some(&self.store[address as usize].value)
    }

    #[inline(always)]
    fn int(self, operand: Operand) -> Option<i64> {
        let value = match operand {
            Operand::Var(hops) => &self.store.lookup(self.env, hops).1.value,
            Operand::Int(n) => return Some(n.into()),
            Operand::Atom(id) => match &self.program[id] {
                Atom::Apply(.., it) => return self.deeper_int(it),
                _ => return None,
            },
        };
        if let Value::Int(Int::Small(n)) = *value { Some(n) } else { None }
    }

    #[inline(never)]
    fn deeper_int(self, it: &Shortcut) -> Option<i64> {
        match it.op {
            op if op <= Op::Abs => self.arithmetic(it),
            _ => {
                if let Value::Int(Int::Small(n)) = *self.field(it)? {
                    Some(n)
                } else {
                    None
                }
            }
        }
    }

    #[inline(always)]
    fn arithmetic(self, &Shortcut { op, operands: [a, b], .. }: &Shortcut) -> Option<i64> {
        let a = self.int(a)?;
        if op == Op::Abs {
            return a.checked_abs();
        }
        let b = self.int(b)?;
        match op {
            Op::Add => a.checked_add(b),
            Op::Sub => a.checked_sub(b),
            Op::Mul => a.checked_mul(b),
            Op::Quotient => a.checked_div(b),
            _ => a.checked_rem(b),
        }
    }

    #[inline(always)]
    fn truth(self, it: &Shortcut) -> Option<bool> {
        let &Shortcut { op, operands: [a, b], .. } = it;
        if op > Op::AtLeast {
            return self.predicate(op, a);
        }
        let (a, b) = (self.int(a)?, self.int(b)?);
        Some(match op {
            Op::Equal => a == b,
            Op::Less => a < b,
            Op::Greater => a > b,
            Op::AtMost => a <= b,
            _ => a >= b,
        })
    }

    #[inline(never)]
    fn deeper_truth(self, it: &Shortcut) -> Option<bool> {
        self.truth(it)
    }

    #[inline(never)]
    fn predicate(self, op: Op, operand: Operand) -> Option<bool> {
        Some(match op {
            Op::Zero => self.int(operand)? == 0,
            Op::Not => match operand {
                Operand::Atom(id) => !self.quick_test(id)?,
                _ => self.operand(operand)?.is_false(),
            },
            Op::Null => matches!(self.operand(operand)?, Value::Nil),
            Op::Pair => matches!(self.operand(operand)?, Value::Pair(_)),
            _ => return None,
        })
    }
}
