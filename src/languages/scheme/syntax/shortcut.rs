//! The commonest primitives, picked out before the run so that the machine can take a shortcut.

use super::{Atom, AtomId, Literal, Prim, Tree};
use crate::memory::{Int, Number};

/// Evaluation does not look out for the end of the stack, so taller atoms are left out.
const MAX_HEIGHT: u8 = 16;

#[derive(Clone, Copy)]
pub struct Shortcut {
    pub op: Op,
    height: u8,
    /// The same twice, for one operand.
    pub operands: [Operand; 2],
}

/// The commonest operands need no look at the program.
#[derive(Clone, Copy)]
pub enum Operand {
    Int(i32),
    Atom(AtomId),
    /// By the number of newer bindings.
    Var(u32),
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Op {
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
    pub fn new(tree: &Tree, prim: Prim, operands: &[AtomId]) -> Self {
        let height =
            |&id: &AtomId| if let Atom::Apply(.., inner) = tree[id] { inner.height } else { 0 };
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
            operands: [operands.first(), operands.last()].map(|id| Operand::new(tree, id.copied())),
        }
    }
}

impl Operand {
    fn new(tree: &Tree, id: Option<AtomId>) -> Self {
        let Some(id) = id else { return Self::Int(0) };
        match tree[id] {
            Atom::Literal(Literal::Number(Number::Int(Int::Small(n)))) => {
                i32::try_from(n).map_or(Self::Atom(id), Self::Int)
            }
            Atom::Var { hops, .. } => Self::Var(hops),
            _ => Self::Atom(id),
        }
    }
}
