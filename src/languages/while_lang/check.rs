//! The static check: every variable is declared, or a global. It also finds each one's slot in E.

use super::ast::{Expr, ExprId, Item, ItemId, Program};
use super::format::quoted;
use crate::error::Error;
use crate::limits;
use crate::source::deep::deep;
use crate::source::text::{fit, suggestion};
use crate::source::{Name, Scope, Site, Span};

/// Notes an undeclared variable in the program, which can then still be printed but not run.
pub fn check(mut program: Program) -> Result<Program, Error> {
    if program.has_globals {
        // The globals come first in E, so a first pass has to find them.
        program = pass(program)?;
    }
    pass(program)
}

fn pass(mut program: Program) -> Result<Program, Error> {
    let names = program.names.iter().len();
    program.slots = vec![Vec::new(); names];
    let (root, level) = (program.root, 1 + usize::from(program.space.is_some()));
    let globals = Vec::from_iter(program.globals.iter().map(|global| global.0));
    let mut checker = Checker { program, scope: Scope::default(), unbound: vec![None; names] };
    globals.into_iter().for_each(|name| checker.declare(name));
    checker.item(root, level)?;
    let Checker { mut program, unbound, .. } = checker;
    program.globals.extend(unbound.into_iter().flatten());
    for slots in &mut program.slots {
        slots.sort_unstable();
        slots.dedup();
    }
    Ok(program)
}

/// The error for a name that is not among those `in_scope`.
pub fn undeclared<'a>(name: &str, in_scope: impl Iterator<Item = &'a str>) -> Error {
    let spelt = fit(&quoted(name), 60);
    Error::scope(format!("`{spelt}` is not declared here{}", suggestion(name, in_scope)))
}

struct Checker {
    program: Program,
    /// Each name's slot in E.
    scope: Scope<u32>,
    /// By a name's number: its entry for [`Program::globals`], once it is found out of scope.
    unbound: Vec<Option<(Name, Option<Span>)>>,
}

impl Checker {
    fn item(&mut self, id: ItemId, level: usize) -> Result<(), Error> {
        let item = self.program[id];
        let inner = match item {
            Item::Result(_) => level,
            Item::Vec { .. } => level + 2,
            _ => level + 1,
        };
        self.limit(id.site(), inner - 1)?;
        for expr in Vec::from_iter(self.program.exprs_of(item)) {
            self.expr(expr, inner, item.target() == Some(expr))?;
            self.program.add_shortcut(expr);
        }
        let outer = self.scope.len();
        deep(|| item.children().try_for_each(|child| self.item(child, inner)))?;
        self.scope.truncate(outer);
        item.declared().into_iter().for_each(|name| self.declare(name));
        Ok(())
    }

    fn expr(&mut self, id: ExprId, level: usize, is_assigned: bool) -> Result<(), Error> {
        if let Expr::Var { name, .. } = self.program[id] {
            self.variable(id, name, is_assigned);
        }
        self.program[id].children().try_for_each(|child| {
            self.limit(id.site(), level)?;
            deep(|| self.expr(child, level + 1, false))
        })
    }

    fn variable(&mut self, id: ExprId, name: Name, is_assigned: bool) {
        if let Some(slot) = self.scope.get(name) {
            self.program.resolve(id, slot);
        } else if self.program.has_globals {
            let first = Some(self.program.spans.get(id.site()));
            let global = self.unbound[name.number()].get_or_insert((name, first));
            global.1 = global.1.filter(|_| !is_assigned);
        } else if self.program.undeclared.is_none() {
            let names = &self.program.names;
            let error = undeclared(&names[name], self.scope.names(names));
            self.program.undeclared = Some(self.program.dialect.reword(error).at(id.site()));
        }
    }

    fn declare(&mut self, name: Name) {
        let slot = self.scope.len() as u32;
        self.scope.bind(name, slot);
        self.program.slots[name.number()].push(slot);
    }

    /// `level` counts as the JSON's brackets do, so that all the syntaxes share one limit.
    fn limit(&self, site: Site, level: usize) -> Result<(), Error> {
        if level > limits::NESTING {
            return Err(limits::nesting().within(self.program.spans.get(site)));
        }
        Ok(())
    }
}
