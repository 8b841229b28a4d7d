//! The last pass over A-normal form: finds each variable in E, and settles the names.
//!
//! The machine needs no names, but the printed program must mean what the machine runs. So
//! temporaries get names that the program does not use, and a variable that has come to hide
//! another, a primitive or a keyword is renamed.

use crate::languages::scheme::ast::{
    Atom, AtomId, Exp, ExpId, Position, Program, UNASSIGNED, VarId,
};
use crate::languages::scheme::shortcut::Shortcut;
use crate::languages::scheme::value::Value;
use crate::source::deep::deep;
use crate::source::{Name, Scope};

pub fn resolve(program: &mut Program, root: ExpId, bound: &[VarId]) {
    let mut resolver = Resolver { program, scope: Scope::default(), made_up: 0 };
    resolver.bind_all(bound.to_vec());
    resolver.exp(root, Position::default());
}

struct Resolver<'p> {
    program: &'p mut Program,
    /// Under the names that they had when they were bound.
    scope: Scope<VarId>,
    made_up: usize,
}

impl Resolver<'_> {
    fn exp(&mut self, mut id: ExpId, position: Position) {
        let outer = self.scope.len();
        loop {
            let exp = self.program[id];
            self.program.set_position(id, position);
            match exp {
                Exp::Return(_) | Exp::Call { .. } => {}
                Exp::Change(prim, _) => self.mention_builtin(prim.name()),
                Exp::Quote(_) => self.mention_builtin("quote"),
                _ => self.mention_builtin(exp.kind()),
            }
            if let Exp::Letrec { vars, .. } = exp {
                self.bind_all(self.program[vars].to_vec());
            }
            self.atoms(self.program.atoms_of(id).collect());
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
        match self.program[id] {
            Atom::Var { var, .. } => {
                self.program[var].name.into_iter().for_each(|name| self.mention(name, Some(var)));
                self.program[id] =
                    Atom::Var { var, hops: self.scope.len() as u32 - self.program[var].depth };
            }
            Atom::Lambda(lambda) => {
                self.mention_builtin("λ");
                let outer = self.scope.len();
                self.bind_all(self.program[lambda.params].to_vec());
                deep(|| self.exp(lambda.body, Position { owner: Some(id), is_tail: true }));
                self.scope.truncate(outer);
            }
            Atom::Apply(prim, operands, _) => {
                self.mention_builtin(prim.name());
                deep(|| self.atoms(self.program[operands].to_vec()));
                self.program[id] = Atom::Apply(
                    prim,
                    operands,
                    Shortcut::new(self.program, prim, &self.program[operands]),
                );
            }
            Atom::Literal(Value::Prim(prim)) => self.mention_builtin(prim.name()),
            Atom::Literal(Value::Unassigned) => self.mention_builtin(UNASSIGNED),
            Atom::Literal(Value::Symbol(_) | Value::Nil) => self.mention_builtin("quote"),
            Atom::Literal(_) => {}
            Atom::Library(number) => {
                self.mention(self.program.procedures[number as usize].name, None)
            }
        }
    }

    fn bind_all(&mut self, vars: Vec<VarId>) {
        vars.into_iter().for_each(|var| self.bind(var));
    }

    fn bind(&mut self, var: VarId) {
        let name = self.program[var].name.unwrap_or_else(|| self.unused_name("t"));
        self.scope.bind(name, var);
        (self.program[var].name, self.program[var].depth) = (Some(name), self.scope.len() as u32);
    }

    fn mention_builtin(&mut self, text: &str) {
        self.program.names.find(text).into_iter().for_each(|name| self.mention(name, None));
    }

    /// Renames whatever would hide the variable that is `meant`, or else the built-in.
    fn mention(&mut self, name: Name, meant: Option<VarId>) {
        let newest_first = self.scope.all(name).iter().rev().copied();
        for var in Vec::from_iter(newest_first.take_while(|&var| Some(var) != meant)) {
            if self.program[var].name == Some(name) {
                let stem = format!("{}~", &self.program.names[name]);
                self.program[var].name = Some(self.unused_name(&stem));
            }
        }
    }

    fn unused_name(&mut self, stem: &str) -> Name {
        loop {
            self.made_up += 1;
            let text = format!("{stem}{}", self.made_up);
            if self.program.names.find(&text).is_none() {
                return self.program.names.intern(&text);
            }
        }
    }
}
