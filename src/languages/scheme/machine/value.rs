//! Scheme's values. Pairs, vectors, boxes and promises are the addresses of their cells.

use std::ops::Range;
use std::rc::Rc;

use crate::languages::scheme::syntax::{AtomId, ExpId, Literal, Prim, VarId};
use crate::machine::ValueKind;
use crate::memory::meter::ExtraBytes;
use crate::memory::number::Ratio;
use crate::memory::{Frozen, Int, Number, Text};

#[derive(Clone)]
pub enum Value {
    Int(Int),
    Bool(bool),
    Void,
    Unassigned,
    Nil,
    Char(char),
    Float(f64),
    Prim(Prim),
    Closure(AtomId, Env),
    Pair(u32),
    /// The first field, and how many there are.
    Vector(u32, u32),
    Box(u32),
    /// Two cells: whether it has been forced, and its value or else its thunk.
    Promise(u32),
    Ratio(Rc<Ratio>),
    Symbol(Rc<Text>),
    String(Rc<Text>),
    Continuation(Frozen<Frame>),
}

/// `letk(var, E, body, K)`: the variable and the body are those of the `let`.
#[derive(Clone, Copy, PartialEq)]
pub struct Frame {
    pub var: VarId,
    pub body: ExpId,
    pub env: Env,
}

/// The address of its newest binding.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Env(pub u32);

impl Env {
    pub const EMPTY: Self = Self(u32::MAX);

    #[inline]
    pub fn newest(self) -> Option<usize> {
        (self != Self::EMPTY).then_some(self.0 as usize)
    }
}

impl Value {
    #[inline]
    pub fn is_false(&self) -> bool {
        matches!(self, Self::Bool(false))
    }

    /// Moves the value out of a list of arguments.
    #[inline(always)]
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::Void)
    }

    pub fn count(n: usize) -> Self {
        Self::Int(Int::Small(n as i64))
    }

    pub fn as_number(&self) -> Option<Number> {
        match self {
            Self::Int(n) => Some(Number::Int(n.clone())),
            Self::Ratio(ratio) => Some(Number::Ratio(ratio.clone())),
            Self::Float(x) => Some(Number::Float(*x)),
            _ => None,
        }
    }

    /// The cells that it is made of, if it lives in the store.
    #[inline]
    pub fn cells(&self) -> Range<usize> {
        let (start, len) = match *self {
            Self::Pair(at) | Self::Promise(at) => (at, 2),
            Self::Box(at) => (at, 1),
            Self::Vector(at, len) => (at, len),
            _ => (0, 0),
        };
        start as usize..start as usize + len as usize
    }

    pub fn kind(&self) -> ValueKind {
        match self {
            Self::Int(_) => ValueKind::Integer,
            Self::Float(_) | Self::Ratio(_) => ValueKind::Real,
            Self::Bool(_) => ValueKind::Boolean,
            Self::Void => ValueKind::Void,
            Self::Unassigned => ValueKind::Unassigned,
            Self::Nil => ValueKind::EmptyList,
            Self::Char(_) => ValueKind::Character,
            Self::Prim(_) => ValueKind::Primitive,
            Self::Closure(..) => ValueKind::Closure,
            Self::Pair(_) => ValueKind::Pair,
            Self::Vector(..) => ValueKind::Vector,
            Self::Box(_) => ValueKind::Box,
            Self::Promise(_) => ValueKind::Promise,
            Self::Symbol(_) => ValueKind::Symbol,
            Self::String(_) => ValueKind::String,
            Self::Continuation(_) => ValueKind::Continuation,
        }
    }

    /// Whether the value has memory of its own, which a collection should release.
    #[inline(always)]
    pub fn is_heavy(&self) -> bool {
        matches!(
            self,
            Self::Int(Int::Big(_))
                | Self::Ratio(_)
                | Self::Symbol(_)
                | Self::String(_)
                | Self::Continuation(_)
        )
    }

    pub fn extra_bytes(&self) -> ExtraBytes {
        match self {
            Self::Int(n) => n.extra_bytes(),
            Self::Ratio(ratio) => ratio.extra_bytes(),
            Self::Symbol(text) | Self::String(text) => text.extra_bytes(),
            _ => ExtraBytes::default(),
        }
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        match number {
            Number::Int(n) => Self::Int(n),
            Number::Ratio(ratio) => Self::Ratio(ratio),
            Number::Float(x) => Self::Float(x),
        }
    }
}

impl From<&Literal> for Value {
    #[inline(always)]
    fn from(literal: &Literal) -> Self {
        match literal {
            Literal::Number(n) => n.clone().into(),
            Literal::Bool(holds) => Self::Bool(*holds),
            Literal::Char(c) => Self::Char(*c),
            Literal::Nil => Self::Nil,
            Literal::Symbol(name) => Self::Symbol(name.clone()),
            Literal::String(text) => Self::String(text.clone()),
            Literal::Prim(prim) => Self::Prim(*prim),
            Literal::Unassigned => Self::Unassigned,
        }
    }
}

impl From<bool> for Value {
    fn from(holds: bool) -> Self {
        Self::Bool(holds)
    }
}
