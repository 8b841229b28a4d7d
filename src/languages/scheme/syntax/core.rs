//! The few forms that ordinary Scheme expands to. Unlike in A-normal form, they nest freely.
//! Variables are numbers here, so no expansion can capture one.

use super::{Atom, Choice, Literal, Prim, VarId};
use crate::source::deep::{Children, deep};
use crate::source::{Name, Span};

pub struct Core {
    pub span: Span,
    pub form: Form,
    pub parts: Children<Core>,
    /// The form is an `aexp` as it stands.
    pub is_atomic: bool,
}

/// Each with what its `parts` are.
pub enum Form {
    /// None.
    Leaf(Atom),
    /// The body.
    Lambda { params: Vec<VarId>, has_rest: bool, name: Option<Name> },
    /// None.
    Quote(u32),
    /// The operands.
    Apply(Prim),
    /// The function, then the arguments.
    Call,
    /// The function.
    CallCc,
    /// The test and the two branches.
    If(Choice),
    /// The variable and the value.
    Set { initialises: bool },
    /// A value for each variable, then the body.
    Let(Vec<VarId>),
    /// An atomic value for each variable, then the body.
    Letrec(Vec<VarId>),
}

impl Core {
    pub fn new(span: Span, form: Form, parts: Vec<Self>) -> Self {
        let is_atomic = match form {
            Form::Leaf(_) | Form::Lambda { .. } => true,
            Form::Apply(prim) => prim.is_atomic() && parts.iter().all(|part| part.is_atomic),
            _ => false,
        };
        Self { span, form, parts: Children(parts), is_atomic }
    }

    /// Whether evaluating this, without calling any λ in it, reads such a variable.
    pub fn reads(&self, is_meant: &dyn Fn(VarId) -> bool) -> bool {
        match self.form {
            Form::Leaf(Atom::Var { var, .. }) => is_meant(var),
            Form::Lambda { .. } => false,
            _ => deep(|| self.parts.iter().any(|part| part.reads(is_meant))),
        }
    }

    /// Whether the form says that the value is void.
    pub fn is_effect(&self) -> bool {
        match self.form {
            Form::Apply(prim) => !prim.is_atomic() && !prim.allocates(),
            _ => matches!(self.form, Form::Set { .. }),
        }
    }

    pub fn leaf(span: Span, atom: Atom) -> Self {
        Self::new(span, Form::Leaf(atom), Vec::new())
    }

    pub fn var(span: Span, var: VarId) -> Self {
        Self::leaf(span, Atom::Var { var, hops: 0 })
    }

    pub fn literal(span: Span, value: Literal) -> Self {
        Self::leaf(span, Atom::Literal(value))
    }

    pub fn apply(span: Span, prim: Prim, operands: Vec<Self>) -> Self {
        Self::new(span, Form::Apply(prim), operands)
    }

    pub fn bind(span: Span, var: VarId, value: Self, body: Self) -> Self {
        Self::new(span, Form::Let(vec![var]), vec![value, body])
    }

    pub fn branch(form: Choice, span: Span, [test, then, otherwise]: [Self; 3]) -> Self {
        Self::new(span, Form::If(form), vec![test, then, otherwise])
    }
}
