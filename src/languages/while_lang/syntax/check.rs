//! The static check: every variable is declared, or a global. It also finds each one's slot in E.

use super::phrase::quoted;
use super::{Dialect, Expr, ExprId, Item, ItemId, Tree};
use crate::error::Error;
use crate::limits;
use crate::machine::Options;
use crate::source::deep::deep;
use crate::source::text::{fit, suggestion};
use crate::source::{Name, Scope, Site, Span};

/// Notes an undeclared variable in the program, which can then still be printed but not run.
pub fn check(mut tree: Tree) -> Result<Tree, Error> {
    if tree.has_globals {
        // The globals come first in E, so a first pass has to find them.
        tree = pass(tree)?;
    }
    pass(tree)
}

fn pass(mut tree: Tree) -> Result<Tree, Error> {
    let names = tree.names.iter().len();
    tree.slots = vec![Vec::new(); names];
    let root = tree.root;
    let level = 1 + usize::from(tree.space.is_some());
    let globals = Vec::from_iter(tree.globals.iter().map(|global| global.0));
    let mut checker = Checker { tree, scope: Scope::default(), unbound: vec![None; names] };
    globals.into_iter().for_each(|name| checker.declare(name));
    checker.item(root, level)?;
    let Checker { mut tree, unbound, .. } = checker;
    tree.globals.extend(unbound.into_iter().flatten());
    for slots in &mut tree.slots {
        slots.sort_unstable();
        slots.dedup();
    }
    Ok(tree)
}

/// The error for a name that is not among those `in_scope`.
pub fn undeclared<'a>(name: &str, in_scope: impl Iterator<Item = &'a str>) -> Error {
    let spelt = fit(&quoted(name), 60);
    Error::scope(format!("`{spelt}` is not declared here{}", suggestion(name, in_scope)))
}

/// A warning for each global that nothing gives a value.
pub fn unassigned<'a>(tree: &'a Tree, options: &'a Options) -> impl Iterator<Item = Error> {
    let unassigned =
        tree.globals.iter().filter_map(|&(name, first)| Some((&tree.names[name], first?)));
    unassigned.filter(|(name, _)| options.globals.iter().all(|set| set.0 != *name)).map(
        |(name, span)| {
            let mut hint =
                suggestion(name, tree.names.iter().take(1000).filter(|&other| other != name));
            if hint.is_empty() {
                hint = format!("; --set {name}=5 gives it a value");
            }
            Error::warning(span, format!("`{name}` is never assigned, so it is always 0{hint}"))
        },
    )
}

struct Checker {
    tree: Tree,
    /// Each name's slot in E.
    scope: Scope<u32>,
    /// By a name's number: its entry for [`Tree::globals`], once it is found out of scope.
    unbound: Vec<Option<(Name, Option<Span>)>>,
}

impl Checker {
    fn item(&mut self, id: ItemId, level: usize) -> Result<(), Error> {
        let item = self.tree[id];
        let inner = match item {
            Item::Result(_) => level,
            Item::Vec { .. } => level + 2,
            _ => level + 1,
        };
        self.limit(id.site(), inner - 1)?;
        for expr in Vec::from_iter(self.tree.exprs_of(item)) {
            self.expr(expr, inner, item.target() == Some(expr))?;
            self.tree.add_shortcut(expr);
        }
        for child in item.children() {
            let is_branch = matches!(item, Item::If { .. });
            self.tree.levels[child.number()] =
                self.tree.levels[id.number()] + u32::from(!is_branch);
        }
        let outer = self.scope.len();
        deep(|| item.children().try_for_each(|child| self.item(child, inner)))?;
        self.scope.truncate(outer);
        item.declared().into_iter().for_each(|name| self.declare(name));
        Ok(())
    }

    fn expr(&mut self, id: ExprId, level: usize, is_assigned: bool) -> Result<(), Error> {
        if let Expr::Var { name, .. } = self.tree[id] {
            self.variable(id, name, is_assigned);
        }
        self.tree[id].children().try_for_each(|child| {
            self.limit(id.site(), level)?;
            deep(|| self.expr(child, level + 1, false))
        })
    }

    fn variable(&mut self, id: ExprId, name: Name, is_assigned: bool) {
        if let Some(slot) = self.scope.get(name) {
            self.tree.resolve(id, slot);
        } else if self.tree.has_globals {
            let first = Some(self.tree.spans.get(id.site()));
            let global = self.unbound[name.number()].get_or_insert((name, first));
            global.1 = global.1.filter(|_| !is_assigned);
        } else if self.tree.refusal.is_none() {
            let names = &self.tree.names;
            let mut error = undeclared(&names[name], self.scope.names(names));
            if self.tree.dialect == Dialect::Core {
                error = error.called("undeclared variable error");
            }
            self.tree.refusal = Some(error.at(id.site()));
        }
    }

    fn declare(&mut self, name: Name) {
        let slot = self.scope.len() as u32;
        self.scope.bind(name, slot);
        self.tree.slots[name.number()].push(slot);
    }

    /// `level` counts as the JSON's brackets do, so that all the syntaxes share one limit.
    fn limit(&self, site: Site, level: usize) -> Result<(), Error> {
        if level > limits::NESTING {
            return Err(limits::nesting().within(self.tree.spans.get(site)));
        }
        Ok(())
    }
}
