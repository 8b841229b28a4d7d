//! A-normal form. Nodes sit in arrays and refer to each other by number.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use super::shortcut::Shortcut;
use super::{Literal, Prim, Signatures};
use crate::source::{Name, Names, Site, Span, Spans};

/// An `aexp`: it evaluates within a step, without effect.
#[derive(Clone)]
#[repr(u8)] // A plain tag is the quickest to match on.
pub enum Atom {
    Literal(Literal),
    /// `hops` counts the bindings in E that are newer than this variable's.
    Var {
        var: VarId,
        hops: u32,
    },
    Lambda(Lambda),
    /// `(prim aexp …)`, where the primitive changes nothing.
    Apply(Prim, Atoms, Shortcut),
    /// One of [`Tree::procedures`]: a closure with an empty E.
    Library(u32),
}

#[derive(Clone, Copy)]
pub struct Lambda {
    pub params: Vars,
    /// The last parameter takes a list of the arguments that are left.
    pub has_rest: bool,
    pub body: ExpId,
    /// The variable that it is the value of.
    pub name: Option<Name>,
}

/// A procedure of `library.scm`. Each mention in the program has a copy of its own, so that the
/// Control pane can point at that mention while the copy runs.
#[derive(Clone)]
pub struct Procedure {
    pub name: Name,
    pub lambda: AtomId,
    /// The sites of the copy and its helpers.
    pub sites: Vec<Site>,
}

/// A quoted pair or vector: how to build it, on a stack, and the cells that this takes.
#[derive(Clone, Default)]
pub struct Constant {
    pub recipe: Vec<Ingredient>,
    pub cells: usize,
}

#[derive(Clone)]
pub enum Ingredient {
    Plain(Literal),
    /// Of so many items, and then a tail.
    List(usize),
    Vector(usize),
}

/// Where an expression stands.
#[derive(Clone, Copy, Default)]
pub struct Position {
    /// The innermost λ around it.
    pub owner: Option<AtomId>,
    /// The expression's value is that λ's value.
    pub is_tail: bool,
}

/// An `exp`: anything that can be C.
#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Exp {
    Return(AtomId),
    Let { var: VarId, value: ExpId, body: ExpId },
    If { form: Choice, test: AtomId, then: ExpId, otherwise: ExpId },
    /// The target is an [`Atom::Var`].
    Set {
        target: AtomId,
        value: AtomId,
        /// The `set!` stands for a definition, and so may find the cell unassigned.
        initialises: bool,
    },
    Letrec { vars: Vars, values: Atoms, body: ExpId },
    /// `(prim aexp …)`, where the primitive allocates, overwrites or prints.
    Change(Prim, Atoms),
    /// One of [`Tree::constants`].
    Quote(u32),
    CallCc(AtomId),
    Call { function: AtomId, arguments: Atoms },
}

/// The form of the source that an `if` stands for.
#[derive(Clone, Copy)]
pub enum Choice {
    If,
    And,
    Or,
    When,
    Unless,
    Do,
    Clause,
}

/// One binding occurrence of a variable.
#[derive(Clone, Copy)]
pub struct Var {
    /// `None` for a temporary, until `resolve` makes a name up.
    pub name: Option<Name>,
    /// Its name in the source, and the part of the source in which that name means it. For a
    /// temporary, that part is the operand that it stands for.
    pub written: Option<Name>,
    pub scope: Span,
    /// For a temporary, the source expression that it is a part of.
    pub context: Span,
    /// The size of E just after it is bound.
    pub depth: u32,
    /// The λ whose body or parameters bind it.
    pub owner: Option<AtomId>,
    /// The variable takes a top-level value, which is printed.
    pub is_printed: bool,
    /// Some `set!` has it as its target.
    pub is_assigned: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct AtomId(u32);
#[derive(Clone, Copy, Default, PartialEq)]
pub struct ExpId(u32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct VarId(pub u32);

#[derive(Clone, Copy)]
pub struct Atoms(u32, u32);

#[derive(Clone, Copy)]
pub struct Vars(u32, u32);

#[derive(Clone, Default)]
pub struct Tree {
    atoms: Vec<Atom>,
    exps: Vec<Exp>,
    vars: Vec<Var>,
    atom_lists: Vec<AtomId>,
    var_lists: Vec<VarId>,
    pub root: ExpId,
    pub names: Names,
    pub constants: Vec<Constant>,
    pub procedures: Vec<Procedure>,
    positions: Vec<Position>,
    /// Where each site is written: in the source or, from [`LIBRARY_START`] on, in the library.
    pub written_at: Spans,
    /// The same, but with the library's sites at the names that call on them.
    pub spans: Spans,
    pub comments: Vec<Span>,
    /// The source, without its comments.
    pub source: Rc<str>,
    pub is_smol: bool,
    /// The program is in one of DrRacket's teaching languages, which check more.
    pub is_teaching: bool,
    /// The program is a module of Racket, which prints each top-level value; and it has such a value.
    pub is_module: bool,
    pub prints_values: bool,
    pub primitives: Option<&'static Signatures>,
    /// The bound that a comment in the program asks for.
    pub space: Option<usize>,
}

/// Added to every span in `library.scm`. No source is that long.
pub const LIBRARY_START: usize = 1 << 30;

/// How the unassigned value is written.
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
            Self::Change(prim, _) if !prim.allocates() => "effect",
            Self::Change(..) | Self::Quote(_) => "alloc",
            Self::CallCc(_) => "call/cc",
            Self::Call { .. } => "call",
        }
    }
}

impl ExpId {
    #[inline(always)]
    pub fn site(self) -> Site {
        Site(2 * self.0)
    }
}

impl AtomId {
    pub fn site(self) -> Site {
        Site(2 * self.0 + 1)
    }
}

impl Tree {
    pub fn primitive(&self, name: &str) -> Option<Prim> {
        let name = if name == "call-with-current-continuation" { "call/cc" } else { name };
        self.primitives?.get(name).map(Prim)
    }

    pub fn add_atom(&mut self, atom: Atom, span: Span) -> AtomId {
        let id = AtomId(self.atoms.len() as u32);
        self.atoms.push(atom);
        self.written_at.set(id.site(), span);
        id
    }

    pub fn add_exp(&mut self, exp: Exp, span: Span) -> ExpId {
        let id = ExpId(self.exps.len() as u32);
        self.exps.push(exp);
        self.positions.push(Position::default());
        self.written_at.set(id.site(), span);
        id
    }

    pub fn add_var(&mut self, name: Option<Name>) -> VarId {
        self.vars.push(Var {
            owner: None,
            is_printed: false,
            name,
            written: None,
            scope: Span::default(),
            context: Span::default(),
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

    pub fn atoms(&self) -> impl Iterator<Item = AtomId> + use<> {
        (0..self.atoms.len() as u32).map(AtomId)
    }

    pub fn position(&self, id: ExpId) -> Position {
        self.positions[id.0 as usize]
    }

    pub fn set_position(&mut self, id: ExpId, position: Position) {
        self.positions[id.0 as usize] = position;
    }

    pub fn is_library(&self, site: Site) -> bool {
        self.written_at.get(site).start() >= LIBRARY_START
    }

    /// Puts each copy of a library procedure where its name is, in the source or a listing.
    pub fn pin_library(&self, mut spans: Spans) -> Spans {
        for atom in self.atoms() {
            if let Atom::Library(number) = self[atom]
                && !self.is_library(atom.site())
            {
                let name = spans.get(atom.site());
                self.procedures[number as usize]
                    .sites
                    .iter()
                    .for_each(|&site| spans.set(site, name));
            }
        }
        spans
    }

    /// Runs `add`, and returns the sites that it made.
    pub fn sites_added(&mut self, add: impl FnOnce(&mut Self)) -> Vec<Site> {
        let exps = self.exps.len() as u32;
        let atoms = self.atoms.len() as u32;
        add(self);
        let exps = (exps..self.exps.len() as u32).map(|id| ExpId(id).site());
        exps.chain((atoms..self.atoms.len() as u32).map(|id| AtomId(id).site())).collect()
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
            Exp::Let { .. } | Exp::Quote(_) => ([None, None], None),
            Exp::Return(atom) | Exp::CallCc(atom) | Exp::If { test: atom, .. } => {
                ([Some(atom), None], None)
            }
            Exp::Set { target, value, .. } => ([Some(target), Some(value)], None),
            Exp::Letrec { values, .. } | Exp::Change(_, values) => ([None, None], Some(values)),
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
        impl Index<$id> for Tree {
            type Output = $output;

            #[inline]
            fn index(&self, $at: $id) -> &$output {
                &self.$field[$index]
            }
        }

        impl IndexMut<$id> for Tree {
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
