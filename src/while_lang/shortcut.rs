//! A shortcut for speed: expressions compiled to a compact tree and evaluated in `i64`.
//!
//! It gives up at anything unusual, be it an overflow, an array or an error, and `eval.rs` then
//! starts afresh. So it can make a step faster, but never different.

use super::ast::{Expr, ExprId, Program};
use super::store::{Address, Cells, Env};
use crate::int::Int;

/// Evaluation does not look out for the end of the stack, so deeper parts are left out.
const MAX_DEPTH: u32 = 32;

pub enum Shortcut {
    Int(i64),
    /// By its slot in E.
    Var(u32),
    /// A variable's field at a fixed index.
    Field(u32, i64),
    Add(Box<[Shortcut; 2]>),
    Mul(Box<[Shortcut; 2]>),
    Index(Box<[Shortcut; 2]>),
    GiveUp,
}

impl Shortcut {
    pub fn new(program: &Program, expr: ExprId) -> Self {
        Self::within(MAX_DEPTH, program, expr)
    }

    fn within(depth: u32, program: &Program, expr: ExprId) -> Self {
        let pair = |a, b| Box::new([a, b].map(|part| Self::within(depth - 1, program, part)));
        match program[expr] {
            _ if depth == 0 => Self::GiveUp,
            Expr::Int(Int::Small(n)) => Self::Int(n),
            Expr::Int(Int::Big(_)) => Self::GiveUp,
            Expr::Var { slot, .. } => Self::Var(slot),
            Expr::Add(a, b) => Self::Add(pair(a, b)),
            Expr::Mul(a, b) => Self::Mul(pair(a, b)),
            Expr::Index(array, index) => match (&program[array], &program[index]) {
                (&Expr::Var { slot, .. }, &Expr::Int(Int::Small(n))) => Self::Field(slot, n),
                _ => Self::Index(pair(array, index)),
            },
        }
    }

    /// Two levels of the tree are evaluated in the caller's own code.
    #[inline(always)]
    pub fn int(&self, env: &Env, cells: &Cells) -> Option<i64> {
        match self {
            &Self::Int(n) => Some(n),
            &Self::Var(slot) => cells.small(env[slot as usize].address),
            Self::Add(pair) => pair[0].leaf(env, cells)?.checked_add(pair[1].leaf(env, cells)?),
            Self::Mul(pair) => pair[0].leaf(env, cells)?.checked_mul(pair[1].leaf(env, cells)?),
            _ => cells.small(self.address(env, cells)?),
        }
    }

    #[inline(always)]
    fn leaf(&self, env: &Env, cells: &Cells) -> Option<i64> {
        if let Self::Var(slot) = *self {
            cells.small(env[slot as usize].address)
        } else if let Self::Int(n) = *self {
            Some(n)
        } else if let Self::Field(..) = *self {
            cells.small(self.address(env, cells)?)
        } else {
            self.deeper(env, cells)
        }
    }

    #[inline(never)]
    fn deeper(&self, env: &Env, cells: &Cells) -> Option<i64> {
        self.int(env, cells)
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

    #[inline(never)]
    fn indexed([array, index]: &[Self; 2], env: &Env, cells: &Cells) -> Option<Address> {
        cells.field(cells.location(array.address(env, cells)?)?, index.leaf(env, cells)?)
    }
}
