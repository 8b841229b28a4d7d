//! A shortcut for speed: expressions compiled to flat sums, and evaluated in `i64`.
//!
//! It gives up at anything unusual, be it an overflow, an array or an error, and `eval.rs` then
//! starts afresh. So it can make a step faster, but never different.

use super::ast::{Expr, ExprId, Op, Program, Unary};
use super::store::{Address, Cells, Env};
use crate::memory::Int;

/// Evaluation does not look out for the end of the stack, so deeper parts are left out.
const MAX_DEPTH: u32 = 32;

pub enum Shortcut {
    /// By its slot in E.
    Var(u32),
    /// A variable's field at a fixed index.
    Field(u32, i64),
    /// The commonest whole sums, which need no loop: `k`, `x + k` and `x + k·y`.
    Constant(i64),
    Offset(u32, i64),
    Step(u32, i64, u32),
    Index(Box<[Shortcut; 2]>),
    /// `k + k₁·e₁ + k₂·e₂ + …`, which may have no terms.
    Sum(i64, Box<[(i64, Shortcut)]>),
    /// Any operator but `+` and `-`.
    Binary(Op, Box<[Shortcut; 2]>),
    Not(Box<Shortcut>),
    GiveUp,
}

impl Shortcut {
    pub fn new(program: &Program, expr: ExprId) -> Self {
        match Self::within(MAX_DEPTH, program, expr) {
            Self::Sum(k, terms) => match *terms {
                [] => Self::Constant(k),
                [(1, Self::Var(x))] => Self::Offset(x, k),
                [(1, Self::Var(x)), (factor, Self::Var(y))] if k == 0 => Self::Step(x, factor, y),
                _ => Self::Sum(k, terms),
            },
            other => other,
        }
    }

    fn within(depth: u32, program: &Program, expr: ExprId) -> Self {
        let pair = |a, b| [a, b].map(|part| Self::within(depth - 1, program, part));
        match program[expr] {
            _ if depth == 0 => Self::GiveUp,
            Expr::Int(Int::Small(n)) => Self::Sum(n, Box::default()),
            Expr::Var { slot, .. } => Self::Var(slot),
            Expr::Unary(Unary::Not, a) => Self::Not(Box::new(Self::within(depth - 1, program, a))),
            Expr::Unary(Unary::Minus, a) => Self::within(depth - 1, program, a).negated(),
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

    #[inline(never)]
    pub fn truth(&self, env: &Env, cells: &Cells) -> Option<bool> {
        Some(match self {
            Self::Binary(Op::And, pair) => {
                pair[0].truth(env, cells)? && pair[1].truth(env, cells)?
            }
            Self::Binary(Op::Or, pair) => {
                pair[0].truth(env, cells)? || pair[1].truth(env, cells)?
            }
            Self::Binary(Op::Mul | Op::Div | Op::Mod, _) => return None,
            Self::Binary(op, pair) => {
                op.accepts(pair[0].int(env, cells)?.cmp(&pair[1].int(env, cells)?))
            }
            Self::Not(operand) => !operand.truth(env, cells)?,
            _ => return None,
        })
    }

    fn sum(operands: [Self; 2]) -> Option<Self> {
        let [(a, mut terms), (b, more)] = operands.map(|operand| match operand {
            Self::Sum(constant, terms) => (constant, terms.into_vec()),
            term => (0, vec![(1, term)]),
        });
        terms.extend(more);
        Some(Self::Sum(a.checked_add(b)?, terms.into()))
    }

    #[inline(always)]
    pub fn int(&self, env: &Env, cells: &Cells) -> Option<i64> {
        match *self {
            Self::Constant(k) => Some(k),
            Self::Var(x) => var(x, env, cells),
            Self::Offset(x, k) => var(x, env, cells)?.checked_add(k),
            Self::Step(x, k, y) => {
                var(x, env, cells)?.checked_add(var(y, env, cells)?.checked_mul(k)?)
            }
            Self::Sum(mut sum, ref terms) => {
                for (factor, term) in terms {
                    sum = sum.checked_add(term.term(env, cells)?.checked_mul(*factor)?)?;
                }
                Some(sum)
            }
            _ => self.term(env, cells),
        }
    }

    /// The commonest terms are evaluated in the caller's own code.
    #[inline(always)]
    fn term(&self, env: &Env, cells: &Cells) -> Option<i64> {
        match self {
            Self::Var(_) | Self::Field(..) => cells.small(self.address(env, cells)?),
            _ => self.deeper(env, cells),
        }
    }

    #[inline(never)]
    fn deeper(&self, env: &Env, cells: &Cells) -> Option<i64> {
        match self {
            Self::Sum(..) => self.int(env, cells),
            Self::Binary(op @ (Op::Mul | Op::Div | Op::Mod), pair) => {
                let (a, b) = (pair[0].int(env, cells)?, pair[1].int(env, cells)?);
                match op {
                    Op::Mul => a.checked_mul(b),
                    Op::Div => a.checked_div(b),
                    _ => a.checked_rem(b),
                }
            }
            _ => cells.small(self.address(env, cells)?),
        }
    }

    #[inline(always)]
    pub fn address(&self, env: &Env, cells: &Cells) -> Option<Address> {
        match self {
            &Self::Var(slot) => Some(env[slot as usize].address),
            &Self::Field(slot, index) => {
                cells.field(cells.location(env[slot as usize].address)?, index)
            }
            Self::Index(operands) => Self::indexed(operands, env, cells),
            _ => None,
        }
    }

    /// The header of the array that is the value.
    #[inline(never)]
    pub fn location(&self, env: &Env, cells: &Cells) -> Option<Address> {
        cells.location(self.address(env, cells)?)
    }

    #[inline(never)]
    fn indexed([array, index]: &[Self; 2], env: &Env, cells: &Cells) -> Option<Address> {
        cells.field(cells.location(array.address(env, cells)?)?, index.int(env, cells)?)
    }
}

#[inline(always)]
fn var(slot: u32, env: &Env, cells: &Cells) -> Option<i64> {
    cells.small(env[slot as usize].address)
}
