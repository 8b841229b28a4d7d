//! The abstract syntax. Terms sit in an array and refer to each other by number.

use std::ops::Index;

use crate::error::Error;
use crate::memory::Int;
use crate::source::{Name, Names, Site, Span, Spans};

#[derive(Clone)]
pub enum Term {
    Int(Int),
    /// `hops` counts the bindings in E that are newer than this variable's.
    Var {
        name: Name,
        hops: u32,
    },
    Lambda(Lambda),
    App(TermId, TermId),
    Op(Op, TermId, TermId),
    /// The value, and the variable with the body.
    Let(TermId, Lambda),
    If0(TermId, TermId, TermId),
}

#[derive(Clone, Copy)]
pub struct Lambda {
    pub param: Name,
    pub body: TermId,
}

#[derive(Clone, Copy)]
pub enum Op {
    Add,
    Sub,
    Mul,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct TermId(u32);

#[derive(Clone, Default)]
pub struct Tree {
    terms: Vec<Term>,
    pub root: TermId,
    pub names: Names,
    pub spans: Spans,
    pub comments: Vec<Span>,
    /// The program is written as `λx. e`, and not in s-expressions.
    pub is_usual: bool,
    pub warnings: Vec<Error>,
    /// The `let`s that are written as plain definitions.
    pub definitions: std::collections::HashSet<TermId>,
}

impl Term {
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Int(_) => "integer",
            Self::Var { .. } => "var",
            Self::Lambda(_) => "lambda",
            Self::App(..) => "app",
            Self::Op(..) => "op",
            Self::Let(..) => "let",
            Self::If0(..) => "if0",
        }
    }
}

impl Op {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Sub => "-",
            Self::Mul => "*",
        }
    }

    #[inline(always)]
    pub fn apply(self, n: &Int, m: &Int) -> Result<Int, Error> {
        match self {
            Self::Add => n.add(m),
            Self::Sub => n.sub(m),
            Self::Mul => n.mul(m),
        }
    }
}

impl TermId {
    pub fn site(self) -> Site {
        Site(self.0)
    }
}

impl Tree {
    pub fn add(&mut self, term: Term, span: Span) -> TermId {
        let id = TermId(self.terms.len() as u32);
        self.terms.push(term);
        self.spans.set(id.site(), span);
        id
    }

    pub fn terms(&self) -> impl Iterator<Item = TermId> {
        (0..self.terms.len() as u32).map(TermId)
    }

    /// The operator and the right operand of an `(op e₁ e₂)`.
    #[inline]
    pub fn operation(&self, id: TermId) -> (Op, TermId) {
        let Term::Op(op, _, right) = self[id] else { unreachable!("only an operation pushes Op") };
        (op, right)
    }

    #[inline]
    pub fn binder(&self, id: TermId) -> Lambda {
        let (Term::Lambda(binder) | Term::Let(_, binder)) = self[id] else {
            unreachable!("only a λ or a let binds")
        };
        binder
    }

    pub fn branches(&self, id: TermId) -> (TermId, TermId) {
        let Term::If0(_, then, otherwise) = self[id] else { unreachable!("only an if0 pushes If") };
        (then, otherwise)
    }
}

impl Index<TermId> for Tree {
    type Output = Term;

    #[inline]
    fn index(&self, id: TermId) -> &Term {
        &self.terms[id.0 as usize]
    }
}
