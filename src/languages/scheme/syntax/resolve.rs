//! The last pass over A-normal form: finds each variable in E, and settles the names.
//!
//! The machine needs no names, but the printed program must mean what the machine runs. So
//! temporaries get names that the program does not use, and a variable that has come to hide
//! another, a primitive or a keyword is renamed.

use super::shortcut::Shortcut;
use super::{Atom, AtomId, Exp, ExpId, Literal, Position, Tree, UNASSIGNED, VarId};
use crate::source::deep::deep;
use crate::source::{Name, NamesInScope};

pub fn resolve(tree: &mut Tree, root: ExpId, bound: &[VarId]) {
    let mut resolver = Resolver { tree, scope: NamesInScope::default(), made_up: 0, owner: None };
    resolver.bind_all(bound.to_vec());
    resolver.exp(root, Position::default());
}

struct Resolver<'p> {
    tree: &'p mut Tree,
    /// Under the names that they had when they were bound.
    scope: NamesInScope<VarId>,
    made_up: usize,
    owner: Option<AtomId>,
}

impl Resolver<'_> {
    fn exp(&mut self, mut id: ExpId, position: Position) {
        let outer = self.scope.len();
        loop {
            let exp = self.tree[id];
            self.tree.set_position(id, position);
            match exp {
                Exp::Return(_) | Exp::Call { .. } => {}
                Exp::Change(prim, _) => self.mention_builtin(prim.name()),
                Exp::Quote(_) => self.mention_builtin("quote"),
                _ => self.mention_builtin(exp.kind()),
            }
            if let Exp::Letrec { vars, .. } = exp {
                self.bind_all(self.tree[vars].to_vec());
            }
            self.atoms(self.tree.atoms_of(id).collect());
            id = match exp {
                Exp::Let { var, value, body } => {
                    deep(|| self.exp(value, Position { is_tail: false, ..position }));
                    self.bind(var);
                    body
                }
                Exp::If { then, otherwise, .. } => {
                    deep(|| self.exp(then, position));
                    otherwise
                }
                Exp::Letrec { body, .. } => body,
                _ => return self.scope.truncate(outer),
            };
        }
    }

    fn atoms(&mut self, atoms: Vec<AtomId>) {
        atoms.into_iter().for_each(|atom| self.atom(atom));
    }

    fn atom(&mut self, id: AtomId) {
        match self.tree[id] {
            Atom::Var { var, .. } => {
                self.tree[var].name.into_iter().for_each(|name| self.mention(name, Some(var)));
                self.tree[id] =
                    Atom::Var { var, hops: self.scope.len() as u32 - self.tree[var].depth };
            }
            Atom::Lambda(lambda) => {
                self.mention_builtin("λ");
                let outer = self.scope.len();
                let around = self.owner.replace(id);
                self.bind_all(self.tree[lambda.params].to_vec());
                deep(|| self.exp(lambda.body, Position { owner: Some(id), is_tail: true }));
                self.scope.truncate(outer);
                self.owner = around;
            }
            Atom::Apply(prim, operands, _) => {
                self.mention_builtin(prim.name());
                deep(|| self.atoms(self.tree[operands].to_vec()));
                self.tree[id] = Atom::Apply(
                    prim,
                    operands,
                    Shortcut::new(self.tree, prim, &self.tree[operands]),
                );
            }
            Atom::Literal(Literal::Prim(prim)) => self.mention_builtin(prim.name()),
            Atom::Literal(Literal::Unassigned) => self.mention_builtin(UNASSIGNED),
            Atom::Literal(Literal::Symbol(_) | Literal::Nil) => self.mention_builtin("quote"),
            Atom::Literal(_) => {}
            Atom::Library(number) => self.mention(self.tree.procedures[number as usize].name, None),
        }
    }

    fn bind_all(&mut self, vars: Vec<VarId>) {
        vars.into_iter().for_each(|var| self.bind(var));
    }

    fn bind(&mut self, var: VarId) {
        let name = self.tree[var].name.unwrap_or_else(|| self.unused_name("t"));
        self.scope.bind(name, var);
        self.tree[var].name = Some(name);
        self.tree[var].depth = self.scope.len() as u32;
        self.tree[var].owner = self.owner;
    }

    fn mention_builtin(&mut self, text: &str) {
        self.tree.names.find(text).into_iter().for_each(|name| self.mention(name, None));
    }

    /// Renames whatever would hide the variable that is `meant`, or else the built-in.
    fn mention(&mut self, name: Name, meant: Option<VarId>) {
        let newest_first = self.scope.all(name).iter().rev().copied();
        for var in Vec::from_iter(newest_first.take_while(|&var| Some(var) != meant)) {
            if self.tree[var].name == Some(name) {
                let stem = format!("{}~", &self.tree.names[name]);
                self.tree[var].name = Some(self.unused_name(&stem));
            }
        }
    }

    fn unused_name(&mut self, stem: &str) -> Name {
        loop {
            self.made_up += 1;
            let text = format!("{stem}{}", self.made_up);
            if self.tree.names.find(&text).is_none() {
                return self.tree.names.intern(&text);
            }
        }
    }
}
