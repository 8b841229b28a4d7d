//! Expressions compiled to flat sums before the run, so that the machine can take a shortcut.

use super::{Expr, ExprId, Home, Keyword, Op, Tree, Unary};
use crate::memory::Int;
use crate::source::Name;

/// Evaluation does not look out for the end of the stack, so deeper parts are left out.
const MAX_DEPTH: u32 = 32;

#[derive(Clone)]
#[repr(u8)] // A plain tag is the quickest to match on.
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
    /// The sum of two operands, as of two calls.
    Operands(u32, u32),
    /// The commonest tests of an `if` or a loop, such as `x < k`. They pass when x is in a range,
    /// which may wrap round.
    Passes {
        x: u32,
        from: i64,
        length: u64,
    },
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
                [(1, Self::Operand(a)), (1, Self::Operand(b))] if k == 0 => Self::Operands(a, b),
                _ => Self::Sum(k, terms),
            },
            other => other,
        }
    }

    /// The shortcut as the test of a statement with this keyword.
    pub fn for_test(self, keyword: Keyword) -> Self {
        let (x, op, k) = match (&self, keyword.wants_boolean()) {
            (&Self::Var(x), false) => (x, Op::Eq, 0),
            (Self::Binary(op, pair), true) => match **pair {
                [Self::Var(x), Self::Constant(k)] => (x, *op, k),
                _ => return self,
            },
            _ => return self,
        };
        // Each comparison is a range from its first integer up to its last, or the opposite of one.
        let ((first, last), is_inside) = match op {
            Op::Eq | Op::Ne => ((k, k), op == Op::Eq),
            Op::Le | Op::Gt if k < i64::MAX => ((i64::MIN, k), op == Op::Le),
            Op::Ge | Op::Lt if k > i64::MIN => ((k, i64::MAX), op == Op::Ge),
            _ => return self,
        };
        let length = last.abs_diff(first) + 1;
        match is_inside == keyword.passes_on() {
            true => Self::Passes { x, from: first, length },
            false => Self::Passes { x, from: last.wrapping_add(1), length: length.wrapping_neg() },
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
            Expr::Binary(op, a, b) => Self::Binary(
                op,
                Box::new(pair(a, b).map(|side| match side {
                    Self::Sum(k, terms) if terms.is_empty() => Self::Constant(k),
                    side => side,
                })),
            ),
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
