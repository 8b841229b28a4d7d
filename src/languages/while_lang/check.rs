//! The static check: every variable is declared. It also finds each variable's slot in E.

use super::ast::{Expr, ExprId, Item, ItemId, Program};
use super::print::spelling;
use crate::error::Error;
use crate::limits;
use crate::source::deep::deep;
use crate::source::text::{fit, suggestion};
use crate::source::{Name, Scope, Site};

/// Notes an undeclared variable in the program, which can then still be printed but not run.
pub fn check(mut program: Program) -> Result<Program, Error> {
    let names = program.names.iter().len();
    program.slots = vec![Vec::new(); names];
    let (root, level) = (program.root, 1 + usize::from(program.space.is_some()));
    let mut checker = Checker { program, scope: Scope::default() };
    checker.item(root, level)?;
    for slots in &mut checker.program.slots {
        slots.sort_unstable();
        slots.dedup();
    }
    Ok(checker.program)
}

/// The error for a name that is not among those `in_scope`.
pub fn undeclared<'a>(name: &str, in_scope: impl Iterator<Item = &'a str>) -> Error {
    let spelt = fit(&spelling(name), 60);
    Error::scope(format!("`{spelt}` is not declared here{}", suggestion(name, in_scope)))
}

struct Checker {
    program: Program,
    /// Each name's slot in E.
    scope: Scope<u32>,
}

impl Checker {
    fn item(&mut self, id: ItemId, level: usize) -> Result<(), Error> {
        let inner = level + 1;
        if !matches!(self.program[id], Item::Result(_)) {
            self.limit(id.site(), level)?;
        }
        deep(|| match self.program[id] {
            Item::Block(items) => {
                let outer = self.scope.len();
                items.iter().try_for_each(|item| self.item(item, inner))?;
                self.scope.truncate(outer);
                Ok(())
            }
            Item::Let { name, value } => self.expr(value, inner).map(|()| self.declare(name)),
            Item::Vec { name, fields } => {
                self.limit(id.site(), inner)?;
                for at in 0..self.program[fields].len() {
                    self.expr(self.program[fields][at], inner + 1)?;
                }
                self.declare(name);
                Ok(())
            }
            Item::Assign { target, value } => {
                self.expr(target, inner)?;
                self.expr(value, inner)
            }
            Item::If0 { test, then, otherwise } => {
                self.expr(test, inner)?;
                self.item(then, inner)?;
                self.item(otherwise, inner)
            }
            Item::Do0 { test, body } => {
                self.expr(test, inner)?;
                self.item(body, inner)
            }
            Item::Result(value) => self.expr(value, level),
        })
    }

    fn expr(&mut self, id: ExprId, level: usize) -> Result<(), Error> {
        self.subexpr(id, level).map(|()| self.program.add_shortcut(id))
    }

    fn subexpr(&mut self, id: ExprId, level: usize) -> Result<(), Error> {
        match self.program[id] {
            Expr::Int(_) => {}
            Expr::Var { name, .. } => self.variable(id, name),
            Expr::Add(left, right) | Expr::Mul(left, right) | Expr::Index(left, right) => {
                self.limit(id.site(), level)?;
                deep(|| {
                    self.subexpr(left, level + 1).and_then(|()| self.subexpr(right, level + 1))
                })?;
            }
        }
        Ok(())
    }

    fn variable(&mut self, id: ExprId, name: Name) {
        if let Some(slot) = self.scope.get(name) {
            self.program.resolve(id, slot);
        } else if self.program.undeclared.is_none() {
            let names = &self.program.names;
            let error = undeclared(&names[name], self.scope.names(names));
            self.program.undeclared = Some(error.at(id.site()));
        }
    }

    fn declare(&mut self, name: Name) {
        let slot = self.scope.len() as u32;
        self.scope.bind(name, slot);
        self.program.slots[name.number()].push(slot);
    }

    /// `level` counts as the JSON's brackets do, so that the two syntaxes share one limit.
    fn limit(&self, site: Site, level: usize) -> Result<(), Error> {
        if level > limits::NESTING {
            return Err(limits::nesting().within(self.program.spans.get(site)));
        }
        Ok(())
    }
}
