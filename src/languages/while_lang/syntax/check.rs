//! The static check: every variable is declared, or a global; every call has its procedure; and no
//! `return`, `break` or `continue` is out of place. It also finds each variable's home.

use std::collections::HashMap;

use super::phrase::quoted;
use super::{
    Dialect, Expr, ExprId, FileKind, Home, Item, ItemId, Mode, ProcId, Tree, VarId, Variable, parts,
};
use crate::error::Error;
use crate::limits;
use crate::machine::{Options, Scoping};
use crate::source::deep::deep;
use crate::source::text::{fit, suggestion};
use crate::source::{Name, NamesInScope, Site, Span};

/// Notes the first fault in the tree, which can then still be printed but not run.
pub fn check(mut tree: Tree) -> Result<Tree, Error> {
    let passing = Mode::of(tree.passing);
    let parameters = tree.procedures.iter_mut().flat_map(|procedure| &mut procedure.parameters);
    parameters
        .filter(|parameter| !parameter.is_marked)
        .for_each(|parameter| parameter.mode = passing);
    tree.has_results =
        tree.procedures.iter().flat_map(|it| &it.parameters).any(|it| it.mode.is_copied_back());
    // The checker is the one to say what a procedure sees, so the parser's word is kept aside.
    let mut below = Below::new();
    for (id, procedure) in (0..).map(ProcId).zip(&tree.procedures) {
        below.entry((procedure.owner, procedure.sees)).or_default().push(id);
    }
    if tree.has_globals || !tree.procedures.is_empty() {
        // Undeclared variables come first in E, so a first pass has to find them.
        tree = pass(tree, &below)?;
    }
    tree = pass(tree, &below)?;
    parts::plan_from(&mut tree, 0, 0);
    Ok(tree)
}

/// By a body and one of its variables, the procedures that are declared just below that variable.
type Below = HashMap<(Option<ProcId>, Option<VarId>), Vec<ProcId>>;

fn pass(mut tree: Tree, below: &Below) -> Result<Tree, Error> {
    let names = tree.names.iter().len();
    tree.slots = vec![Vec::new(); names];
    tree.refusal = None;
    tree.is_local = vec![false; names];
    let mut declarations = vec![0; names];
    tree.variables.iter().for_each(|variable| declarations[variable.name.number()] += 1);
    let root = tree.root;
    let level = 1 + usize::from(tree.space.is_some());
    let globals = Vec::from_iter(tree.globals.iter().map(|global| global.0));
    let mut checker = Checker {
        tree,
        below,
        declarations,
        scope: NamesInScope::default(),
        body: Body::default(),
        is_private: true,
        unbound: vec![None; names],
    };
    globals.into_iter().for_each(|var| checker.bind(var));
    checker.procedures(None, level)?;
    checker.item(root, level)?;
    let Checker { mut tree, unbound, .. } = checker;
    for (name, first) in unbound.into_iter().flatten() {
        let var = tree.add_variable(name);
        tree.globals.push((var, first));
    }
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
        tree.globals.iter().filter_map(|&(var, first)| Some((&tree.names[tree[var].name], first?)));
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

struct Checker<'a> {
    tree: Tree,
    below: &'a Below,
    /// By a name's number, how many variables have it.
    declarations: Vec<u32>,
    scope: NamesInScope<VarId>,
    body: Body,
    /// The expressions of the item that is being checked touch nothing that threads share.
    is_private: bool,
    /// By a name's number: its entry for [`Tree::globals`], once it is found out of scope.
    unbound: Vec<Option<(Name, Option<Span>)>>,
}

/// The body that is being checked, or the top level.
#[derive(Clone, Copy, Default)]
struct Body {
    owner: Option<ProcId>,
    /// How many variables were in scope at its start, and the newest that is now.
    base: usize,
    newest: Option<VarId>,
    is_in_loop: bool,
    is_in_thread: bool,
    is_in_atomic: bool,
    /// The variables from this many on belong to the thread or the call alone.
    shared: Option<usize>,
}

impl Checker<'_> {
    fn item(&mut self, id: ItemId, level: usize) -> Result<(), Error> {
        let item = self.tree[id];
        let inner = match item {
            Item::Result(_) => level,
            Item::Vec { .. } => level + 2,
            _ => level + 1,
        };
        self.limit(id.site(), inner - 1)?;
        self.is_private = true;
        for expr in Vec::from_iter(self.tree.exprs_of(item)) {
            self.expr(expr, inner, item.target() == Some(expr))?;
        }
        self.check_threads(id);
        let place = match item {
            Item::Return(_) if self.body.is_in_thread => Some("a procedure within its own thread"),
            Item::Break | Item::Continue if self.body.is_in_thread && !self.body.is_in_loop => {
                Some("a loop within its own thread")
            }
            Item::Return(_) if self.body.owner.is_none() => Some("a procedure"),
            Item::Break | Item::Continue if !self.body.is_in_loop => Some("the body of a loop"),
            _ => None,
        };
        if let Some(place) = place {
            let error = Error::scope(format!("this `{}` is not in {place}", item.kind()));
            self.refuse(error.called("misplaced statement"), id.site());
        }
        let outer = (self.scope.len(), self.body);
        for (at, child) in item.children().enumerate() {
            let is_branch = matches!(item, Item::If { .. });
            self.tree.levels[child.number()] =
                self.tree.levels[id.number()] + u32::from(!is_branch);
            match item {
                Item::Loop { .. } => self.body.is_in_loop = at == 0,
                Item::Par(_) => {
                    self.body = Body {
                        is_in_loop: false,
                        is_in_thread: true,
                        shared: Some(self.scope.len()),
                        ..self.body
                    }
                }
                Item::Atomic(_) => self.body.is_in_atomic = true,
                Item::Try { var: Some(var), .. } if at == 1 => self.declare(var, inner)?,
                _ => {}
            }
            deep(|| self.item(child, inner))?;
        }
        self.scope.truncate(outer.0);
        self.body = outer.1;
        item.declared().map_or(Ok(()), |var| self.declare(var, level))
    }

    fn check_threads(&mut self, id: ItemId) {
        use Item::{Assert, Assign, Atomic, Await, Block, If, Let, Loop, Par, Seq, Skip};
        let item = self.tree[id];
        let is_plain = matches!(
            item,
            Block(_)
                | Seq(_)
                | Let { .. }
                | Assign { .. }
                | If { .. }
                | Loop { .. }
                | Skip
                | Assert { .. }
        );
        self.tree.is_private[id.number()] =
            is_plain && self.is_private && self.body.shared.is_some();
        self.tree.has_threads |= matches!(item, Par(_));
        let cause = match item {
            Atomic(_) if !self.body.is_in_atomic => {
                return self.tree.guards.extend(self.tree.guard(id));
            }
            Par(_) if self.body.is_in_atomic => "an `atomic` cannot start threads",
            Await(_) if self.body.is_in_atomic && !self.tree.guards.contains(&id) => {
                "in an `atomic`, an `await` can only come first"
            }
            _ => return,
        };
        self.refuse(Error::scope(cause).called("misplaced statement"), id.site());
    }

    fn expr(&mut self, id: ExprId, level: usize, is_assigned: bool) -> Result<(), Error> {
        let mut callee = None;
        self.is_private &= match self.tree[id] {
            Expr::Var { name, .. } => self.scope.get(name).is_some_and(|var| {
                let Variable { owner, slot, .. } = self.tree[var];
                let is_own = owner == self.body.owner
                    && Some(self.body.base + slot as usize) >= self.body.shared;
                is_own && !matches!(self.tree.mode(var), Some(Mode::Reference | Mode::Name))
            }),
            ref other => matches!(
                other,
                Expr::Int(_) | Expr::Bool(_) | Expr::Binary(..) | Expr::Unary(..) | Expr::Limit
            ),
        };
        match self.tree[id] {
            Expr::Var { name, .. } => self.variable(id, name, is_assigned),
            Expr::Call(call) => callee = self.call(id, call as usize),
            _ => {}
        }
        for (at, child) in Vec::from_iter(self.tree.children(id)).into_iter().enumerate() {
            self.limit(id.site(), level)?;
            let mode = callee.map(|callee| self.tree[callee].parameters[at].mode);
            let may_be_assigned =
                matches!(self.tree[id], Expr::Call(_)) && mode != Some(Mode::Value);
            deep(|| self.expr(child, level + 1, may_be_assigned))?;
        }
        Ok(())
    }

    fn call(&mut self, id: ExprId, number: usize) -> Option<ProcId> {
        let call =
            Some(&self.tree.calls[number]).filter(|_| self.tree.scoping != Scoping::Dynamic)?;
        match self
            .tree
            .procedure_for(call, call.group)
            .unwrap_or_else(|| Err(self.tree.unknown_procedure(call)))
        {
            Ok(callee) => self.tree.calls[number].callee = Some(callee),
            Err(error) => self.refuse(error, id.site()),
        }
        self.tree.calls[number].callee
    }

    fn variable(&mut self, id: ExprId, name: Name, is_assigned: bool) {
        let Some(var) = self.scope.get(name) else {
            return self.free_variable(id, name, is_assigned);
        };
        let Variable { owner, slot, .. } = self.tree[var];
        // Under dynamic scope a caller may have a variable of this name, unless no other exists.
        let is_only = owner.is_none() && self.declarations[name.number()] == 1;
        let home = match self.tree.scoping {
            _ if owner == self.body.owner => Home::Own(slot),
            Scoping::Dynamic | Scoping::Mixed if !is_only => Home::Newest,
            _ => Home::Outer(var),
        };
        self.tree.resolve(id, home);
        self.tree.by_name.extend((self.tree.mode(var) == Some(Mode::Name)).then_some(id));
    }

    fn free_variable(&mut self, id: ExprId, name: Name, is_assigned: bool) {
        let tree = &mut self.tree;
        let mut around = std::iter::successors(self.body.owner, |&owner| tree[owner].owner);
        if let Some(owner) = around.find(|&owner| tree[owner].semicolon.is_some()) {
            if tree[owner].locals.iter().all(|&local| tree[local].name != name) {
                let var = tree.add_variable(name);
                tree.procedures[owner.0 as usize].locals.push(var);
            }
        } else if tree.file_kind == FileKind::Tip
            && tree.procedures.iter().any(|it| it.name == name)
        {
            let cause =
                format!("`{}` is refused: function values are not supported", &tree.names[name]);
            self.refuse(Error::scope(cause), id.site());
        } else if tree.has_globals {
            let may_be_callers =
                tree.scoping != Scoping::Static && self.declarations[name.number()] > 0;
            let global =
                self.unbound[name.number()].get_or_insert((name, Some(tree.spans.get(id.site()))));
            global.1 = global.1.filter(|_| !is_assigned && !may_be_callers);
        } else if tree.refusal.is_none() {
            let error = undeclared(&tree.names[name], self.scope.names(&tree.names));
            let is_core = tree.dialect == Dialect::Core;
            self.refuse(
                if is_core { error.called("undeclared variable error") } else { error },
                id.site(),
            );
        }
    }

    fn refuse(&mut self, error: Error, site: Site) {
        self.tree.refusal.get_or_insert(error.at(site));
    }

    fn declare(&mut self, var: VarId, level: usize) -> Result<(), Error> {
        self.bind(var);
        self.procedures(Some(var), level)
    }

    fn bind(&mut self, var: VarId) {
        let variable = &mut self.tree.variables[var.0 as usize];
        variable.owner = self.body.owner;
        variable.slot = (self.scope.len() - self.body.base) as u32;
        variable.outer = self.body.newest.replace(var);
        self.tree.slots[variable.name.number()].push(variable.slot);
        self.tree.is_local[variable.name.number()] |= variable.owner.is_some();
        self.scope.bind(variable.name, var);
    }

    /// Checks the procedures that are declared just below a variable, or above all of a body's.
    fn procedures(&mut self, above: Option<VarId>, level: usize) -> Result<(), Error> {
        for &id in self.below.get(&(self.body.owner, above)).into_iter().flatten() {
            let outer = self.body;
            self.tree.procedures[id.0 as usize].sees = outer.newest;
            let procedure = self.tree[id].clone();
            let is_second = self.tree.declared_in[&(procedure.group, procedure.name)][0] != id;
            if is_second && self.tree.scoping != Scoping::Dynamic {
                self.refuse(self.tree.twice(procedure.name), procedure.body.site());
            }
            self.body = Body {
                owner: Some(id),
                base: self.scope.len(),
                shared: Some(self.scope.len()),
                newest: outer.newest,
                ..Body::default()
            };
            let parameters =
                procedure.parameters.iter().filter(|it| !it.is_repeat).map(|it| it.var);
            parameters.chain(procedure.locals).for_each(|var| self.bind(var));
            deep(|| self.procedures(None, level + 1))?;
            self.item(procedure.body, level + 1)?;
            self.scope.truncate(self.body.base);
            self.body = outer;
        }
        Ok(())
    }

    /// `level` counts as the JSON's brackets do, so that all the syntaxes share one limit.
    fn limit(&self, site: Site, level: usize) -> Result<(), Error> {
        if level > limits::NESTING {
            return Err(limits::nesting().within(self.tree.spans.get(site)));
        }
        Ok(())
    }
}
