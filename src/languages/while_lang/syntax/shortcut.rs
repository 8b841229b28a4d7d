//! Expressions compiled to flat sums before the run, so that the machine can take a shortcut.

use super::{Expr, ExprId, Home, Op, Tree, Unary};
use crate::memory::Int;
use crate::source::Name;

/// Evaluation does not look out for the end of the stack, so deeper parts are left out.
const MAX_DEPTH: u32 = 32;

#[derive(Clone)]
pub enum Shortcut {
    /// A variable of the running call, by its slot; and any other.
    Var(u32),
    Far(Name, Home),
    /// A part of C that has its value already, by its position.
    Operand(u32),
    Limit,
    /// A variable's field at a fixed index.
    Field(u32, i64),
    /// The commonest whole sums, which need no loop: `k`, `x + k` and `x + k·y`.
    Constant(i64),
    Offset(u32, i64),
    Step(u32, i64, u32),
    /// The commonest whole test: `x < k` and its like.
    Compare(Op, u32, i64),
    Index(Box<[Shortcut; 2]>),
    /// `k + k₁·e₁ + k₂·e₂ + …`, which may have no terms.
    Sum(i64, Box<[(i64, Shortcut)]>),
    /// Any operator but `+` and `-`.
    Binary(Op, Box<[Shortcut; 2]>),
    Not(Box<Shortcut>),
    GiveUp,
}

impl Shortcut {
    pub fn new(tree: &Tree, expr: ExprId) -> Self {
        match Self::within(MAX_DEPTH, tree, expr) {
            Self::Sum(k, terms) => match *terms {
                [] => Self::Constant(k),
                [(1, Self::Var(x))] => Self::Offset(x, k),
                [(1, Self::Var(x)), (factor, Self::Var(y))] if k == 0 => Self::Step(x, factor, y),
                _ => Self::Sum(k, terms),
            },
            Self::Binary(op, pair) if op.tightness() == super::COMPARISON => match *pair {
                [Self::Var(x), Self::Sum(k, ref terms)] if terms.is_empty() => {
                    Self::Compare(op, x, k)
                }
                _ => Self::Binary(op, pair),
            },
            other => other,
        }
    }

    fn within(depth: u32, tree: &Tree, expr: ExprId) -> Self {
        let pair = |a, b| [a, b].map(|part| Self::within(depth - 1, tree, part));
        match tree[expr] {
            _ if depth == 0 => Self::GiveUp,
            Expr::Int(Int::Small(n)) => Self::Sum(n, Box::default()),
            _ if tree.operand(expr).is_some() => {
                tree.operand(expr).map_or(Self::GiveUp, Self::Operand)
            }
            Expr::Var { home: Home::Own(slot), .. } => Self::Var(slot),
            Expr::Var { name, home } => Self::Far(name, home),
            Expr::Limit => Self::Limit,
            Expr::Binary(Op::Implies | Op::Pow, ..) => Self::GiveUp,
            Expr::Unary(Unary::Not, a) => Self::Not(Box::new(Self::within(depth - 1, tree, a))),
            Expr::Unary(Unary::Minus, a) => Self::within(depth - 1, tree, a).negated(),
            Expr::Binary(Op::Add, a, b) => Self::sum(pair(a, b)).unwrap_or(Self::GiveUp),
            Expr::Binary(Op::Sub, a, b) => {
                let [a, b] = pair(a, b);
                Self::sum([a, b.negated()]).unwrap_or(Self::GiveUp)
            }
            Expr::Binary(Op::Mul, a, b) => match pair(a, b) {
                [Self::Sum(k, terms), other] | [other, Self::Sum(k, terms)] if terms.is_empty() => {
                    Self::Sum(0, Box::new([(k, other)]))
                }
                factors => Self::Binary(Op::Mul, Box::new(factors)),
            },
            Expr::Binary(op, a, b) => Self::Binary(op, Box::new(pair(a, b))),
            Expr::Index(array, index) => match pair(array, index) {
                [Self::Var(slot), Self::Sum(n, terms)] if terms.is_empty() => Self::Field(slot, n),
                operands => Self::Index(Box::new(operands)),
            },
            _ => Self::GiveUp,
        }
    }

    fn negated(self) -> Self {
        match self {
            Self::Sum(n, terms) if terms.is_empty() && n != i64::MIN => Self::Sum(-n, terms),
            other => Self::Sum(0, Box::new([(-1, other)])),
        }
    }

    fn sum(operands: [Self; 2]) -> Option<Self> {
        let [(a, mut terms), (b, more)] = operands.map(|operand| match operand {
            Self::Sum(constant, terms) => (constant, terms.into_vec()),
            term => (0, vec![(1, term)]),
        });
        terms.extend(more);
        Some(Self::Sum(a.checked_add(b)?, terms.into()))
    }
}
