//! The constants that need no cells. A primitive is one: the machine gives the reader their list.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::memory::{Number, Text};

#[derive(Clone)]
pub enum Literal {
    Number(Number),
    Bool(bool),
    Char(char),
    Nil,
    Symbol(Rc<Text>),
    String(Rc<Text>),
    Prim(Prim),
    /// What a `letrec` variable holds at first.
    Unassigned,
}

pub type Signatures = BTreeMap<&'static str, Signature>;

#[derive(Clone, Copy)]
pub struct Prim(pub &'static Signature);

pub struct Signature {
    pub name: &'static str,
    pub effect: Effect,
    /// The row of the machine's table that has the primitive's code.
    pub row: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    None,
    Allocates,
    /// The primitive overwrites a cell, or prints.
    Writes,
    /// The primitive needs K, or calls a procedure.
    Control,
}

impl Prim {
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// Whether the primitive can be applied within an `aexp`.
    pub fn is_atomic(self) -> bool {
        self.0.effect == Effect::None
    }

    pub fn is_control(self) -> bool {
        self.0.effect == Effect::Control
    }

    /// The other writers overwrite a cell, and say so with a `!`.
    pub fn prints(self) -> bool {
        self.0.effect == Effect::Writes && !self.name().ends_with('!')
    }

    pub fn allocates(self) -> bool {
        self.0.effect == Effect::Allocates
    }
}
