//! A-normal form. Nodes sit in arrays and refer to each other by number.

use std::ops::{Index, IndexMut};

use super::prims::Prim;
use crate::memory::Int;
use crate::source::{Name, Names, Site, Span, Spans};

/// An `aexp`: it evaluates within a step, without effect.
#[derive(Clone)]
pub enum Atom {
    Int(Int),
    Bool(bool),
    /// `hops` counts the bindings in E that are newer than this variable's.
    Var {
        var: VarId,
        hops: u32,
    },
    Lambda(Lambda),
    /// `(prim aexp …)`
    Apply(Prim, Atoms),
    /// A primitive passed as a value.
    Prim(Prim),
    /// The right-hand side of a `letrec` variable that a later `set!` gives its value.
    Unassigned,
}

#[derive(Clone, Copy)]
pub struct Lambda {
    pub params: Vars,
    pub body: ExpId,
}

/// An `exp`: anything that can be C.
#[derive(Clone, Copy)]
pub enum Exp {
    Return(AtomId),
    Let {
        var: VarId,
        value: ExpId,
        body: ExpId,
    },
    If {
        test: AtomId,
        then: ExpId,
        otherwise: ExpId,
    },
    /// The target is an [`Atom::Var`].
    Set {
        target: AtomId,
        value: AtomId,
        /// It stands for a definition, and so may find the cell unassigned.
        initialises: bool,
    },
    Letrec {
        vars: Vars,
        values: Atoms,
        body: ExpId,
    },
    CallCc(AtomId),
    Call {
        function: AtomId,
        arguments: Atoms,
    },
}

/// One binding occurrence of a variable.
#[derive(Clone, Copy)]
pub struct Var {
    /// `None` for a temporary, until `resolve` makes a name up.
    pub name: Option<Name>,
    /// Its name in the source, and the part of the source in which that name means it.
    pub written: Option<Name>,
    pub scope: Span,
    /// The size of E just after it is bound.
    pub depth: u32,
    /// Some `set!` has it as its target.
    pub is_assigned: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct AtomId(u32);

#[derive(Clone, Copy, Default)]
pub struct ExpId(u32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct VarId(pub u32);

#[derive(Clone, Copy)]
pub struct Atoms(u32, u32);

#[derive(Clone, Copy)]
pub struct Vars(u32, u32);

#[derive(Clone, Default)]
pub struct Program {
    atoms: Vec<Atom>,
    exps: Vec<Exp>,
    vars: Vec<Var>,
    atom_lists: Vec<AtomId>,
    var_lists: Vec<VarId>,
    pub root: ExpId,
    pub names: Names,
    pub spans: Spans,
    pub comments: Vec<Span>,
}

/// How [`Atom::Unassigned`] is written.
pub const UNASSIGNED: &str = "unassigned";

impl Var {
    pub fn is_visible_at(self, at: usize) -> bool {
        (self.scope.start()..self.scope.end()).contains(&at)
    }
}

impl Exp {
    pub fn kind(self) -> &'static str {
        match self {
            Self::Return(_) => "return",
            Self::Let { .. } => "let",
            Self::If { .. } => "if",
            Self::Set { .. } => "set!",
            Self::Letrec { .. } => "letrec",
            Self::CallCc(_) => "call/cc",
            Self::Call { .. } => "call",
        }
    }
}

impl ExpId {
    pub fn site(self) -> Site {
        Site(2 * self.0)
    }
}

impl AtomId {
    pub fn site(self) -> Site {
        Site(2 * self.0 + 1)
    }
}

impl Program {
    pub fn add_atom(&mut self, atom: Atom, span: Span) -> AtomId {
        let id = AtomId(self.atoms.len() as u32);
        self.atoms.push(atom);
        self.spans.set(id.site(), span);
        id
    }

    pub fn add_exp(&mut self, exp: Exp, span: Span) -> ExpId {
        let id = ExpId(self.exps.len() as u32);
        self.exps.push(exp);
        self.spans.set(id.site(), span);
        id
    }

    pub fn add_var(&mut self, name: Option<Name>) -> VarId {
        self.vars.push(Var {
            name,
            written: None,
            scope: Span::default(),
            depth: 0,
            is_assigned: false,
        });
        VarId(self.vars.len() as u32 - 1)
    }

    pub fn add_atoms(&mut self, atoms: &[AtomId]) -> Atoms {
        self.atom_lists.extend(atoms);
        Atoms((self.atom_lists.len() - atoms.len()) as u32, self.atom_lists.len() as u32)
    }

    pub fn add_vars(&mut self, vars: &[VarId]) -> Vars {
        self.var_lists.extend(vars);
        Vars((self.var_lists.len() - vars.len()) as u32, self.var_lists.len() as u32)
    }

    pub fn exps(&self) -> impl Iterator<Item = ExpId> {
        (0..self.exps.len() as u32).map(ExpId)
    }

    pub fn vars(&self) -> impl Iterator<Item = VarId> {
        (0..self.vars.len() as u32).map(VarId)
    }

    pub fn lambdas(&self) -> impl Iterator<Item = Lambda> {
        self.atoms
            .iter()
            .filter_map(|atom| if let Atom::Lambda(lambda) = atom { Some(*lambda) } else { None })
    }

    pub fn name(&self, var: VarId) -> &str {
        self[var].name.map_or("", |name| &self.names[name])
    }

    #[inline]
    pub fn lambda(&self, id: AtomId) -> Lambda {
        let Atom::Lambda(lambda) = self[id] else { unreachable!("only a λ is closed") };
        lambda
    }

    /// The atoms directly inside an expression, in the order of their evaluation.
    pub fn atoms_of(&self, id: ExpId) -> impl Iterator<Item = AtomId> {
        let (single, list) = match self[id] {
            Exp::Let { .. } => ([None, None], None),
            Exp::Return(atom) | Exp::CallCc(atom) | Exp::If { test: atom, .. } => {
                ([Some(atom), None], None)
            }
            Exp::Set { target, value, .. } => ([Some(target), Some(value)], None),
            Exp::Letrec { values, .. } => ([None, None], Some(values)),
            Exp::Call { function, arguments } => ([Some(function), None], Some(arguments)),
        };
        single
            .into_iter()
            .flatten()
            .chain(list.into_iter().flat_map(|list| self[list].iter().copied()))
    }
}

macro_rules! index {
    ($($id:ident($at:pat) => $field:ident[$index:expr]: $output:ty;)*) => {$(
        impl Index<$id> for Program {
            type Output = $output;

            #[inline]
            fn index(&self, $at: $id) -> &$output {
                &self.$field[$index]
            }
        }

        impl IndexMut<$id> for Program {
            fn index_mut(&mut self, $at: $id) -> &mut $output {
                &mut self.$field[$index]
            }
        }
    )*};
}

index! {
    AtomId(id) => atoms[id.0 as usize]: Atom;
    ExpId(id) => exps[id.0 as usize]: Exp;
    VarId(id) => vars[id.0 as usize]: Var;
    Atoms(list) => atom_lists[list.0 as usize..list.1 as usize]: [AtomId];
    Vars(list) => var_lists[list.0 as usize..list.1 as usize]: [VarId];
}
