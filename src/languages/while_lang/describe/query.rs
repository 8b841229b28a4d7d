//! Expressions typed in the debugger. A name means its newest binding in the E on show.

use std::collections::HashMap;
use std::rc::Rc;

use crate::error::Error;
use crate::languages::while_lang::machine::{Answer, Cesk, Eval, NO_CELL, Rule, Store, Value};
use crate::languages::while_lang::syntax::{
    Dialect, Expr, ExprId, Item, ItemId, Keyword, Tree, read_query,
};
use crate::machine::{
    self, Identity, Log, Machine, Query, Registers, no_room, not_a_test, run_aside, state_of,
    state_of_mut,
};
use crate::source::Site;

pub struct Expression {
    /// A copy of the program, whose root is the expression.
    tree: Rc<Tree>,
    root: ExprId,
}

impl Expression {
    pub fn new(subject: &Tree, text: &str) -> Result<Self, Error> {
        let (tree, root) = read_query(text, subject)?;
        Ok(Self { tree: Rc::new(tree), root })
    }

    /// An expression that takes steps is run in a copy of the state, whose store only grows.
    fn aside(&self, state: &Cesk) -> Result<Option<(Value, Box<Cesk>)>, Error> {
        if self.tree.parts(self.tree.root).is_empty() {
            Ok(None)
        } else {
            self.run_aside(state).map(Some)
        }
    }

    #[cold]
    fn run_aside(&self, state: &Cesk) -> Result<(Value, Box<Cesk>), Error> {
        let mut aside = Cesk {
            tree: self.tree.clone(),
            kont: Default::default(),
            threads: Default::default(),
            turn: Default::default(),
            answer: None,
            log: Log::default(),
            ..state.clone()
        };
        aside.store.quota = None;
        aside.first += aside.done;
        aside.go_to(self.tree.root);
        run_aside(&mut aside)?;
        let Some(Answer::Value(value)) = aside.answer.clone() else {
            unreachable!("an argument has a value")
        };
        Ok((value, Box::new(aside)))
    }

    fn eval<'a>(&'a self, state: &'a Cesk) -> Eval<'a> {
        Eval { tree: &self.tree, state }
    }

    /// Whether an item is one that may write this left-hand side. A call or a return may write any.
    fn is_written_by(&self, id: ItemId) -> bool {
        let tree = &self.tree;
        let target = tree[id].target().map(|target| &tree[target]);
        let has_aliases = !tree.procedures.is_empty();
        match (&tree[self.root], target) {
            _ if !tree.parts(id).is_empty()
                || matches!(tree[id], Item::Return(_) | Item::Throw(_)) =>
            {
                true
            }
            (_, Some(_)) if has_aliases => true,
            (Expr::Var { name, .. }, Some(Expr::Var { name: written, .. })) => name == written,
            (Expr::Var { name, .. }, _) => {
                tree[id].declared().is_some_and(|var| tree[var].name == *name)
            }
            (_, Some(target)) => matches!(target, Expr::Index(..)),
            (_, None) => matches!(tree[id], Item::Vec { .. }),
        }
    }
}

impl Query for Expression {
    fn evaluate(
        &self,
        machine: &dyn Machine,
    ) -> Result<(machine::Value, Option<Box<dyn Machine>>), Error> {
        let state: &Cesk = state_of(machine);
        Ok(match self.aside(state)? {
            Some((value, aside)) => (aside.describe_value(&value), Some(aside)),
            None => (state.describe_value(&self.eval(state).value(self.root)?), None),
        })
    }

    fn identity(&self, machine: &dyn Machine) -> Result<Identity, Error> {
        let state: &Cesk = state_of(machine);
        Ok(match self.aside(state)? {
            Some((Value::Array(header), _)) if header >= state.store.cells.len() => Identity::NEW,
            Some((value, _)) => state.identity_of(&value),
            None => state.identity_of(&self.eval(state).value(self.root)?),
        })
    }

    fn holds(&self, machine: &dyn Machine) -> Result<bool, Error> {
        let state = state_of(machine);
        let root = &self.tree[self.root];
        let keyword = match self.tree.dialect {
            Dialect::Core => Keyword::If0,
            Dialect::Textbook if root.is_place() || matches!(root, Expr::Call(_)) => Keyword::If,
            _ if root.is_test() => Keyword::If,
            _ => return Err(not_a_test()),
        };
        match self.aside(state)? {
            Some((value, _)) => Ok(matches!(value, Value::Bool(true))),
            None => self.eval(state).passes(keyword, self.root),
        }
    }

    fn address(&self, machine: &dyn Machine) -> Result<usize, Error> {
        let state: &Cesk = state_of(machine);
        let no_cell = || Error::usage("only a variable or an array's field has a cell");
        match self.aside(state)? {
            _ if !self.tree[self.root].is_place() => Err(no_cell()),
            Some((_, aside)) => Some(aside.assigned)
                .filter(|&cell| cell != NO_CELL && cell < state.store.cells.len())
                .ok_or_else(no_cell),
            None => self.eval(state).address(self.root),
        }
    }

    fn assign(&self, machine: &mut dyn Machine, address: usize) -> Result<(), Error> {
        let state: &Cesk = state_of(machine);
        let mut store = state.store.clone();
        let old = store.cells.len();
        let value = match self.aside(state)? {
            None => self.eval(state).value(self.root)?,
            Some((value, aside)) => {
                // The new arrays that the value leads to move over, in the order in which they are met.
                let mut moved = HashMap::new();
                let mut adopt = |value: Value, store: &mut Store| match value {
                    Value::Array(header) if header >= old && !moved.contains_key(&header) => {
                        let mut fields = Vec::from_iter(
                            aside
                                .store
                                .cells
                                .fields(header)
                                .map(|field| aside.store.cells.get(field)),
                        );
                        let new = store.allocate_array(&mut fields, 0).map_err(|_| no_room())?;
                        moved.insert(header, new);
                        Ok::<_, Error>(Value::Array(new))
                    }
                    Value::Array(header) if header >= old => Ok(Value::Array(moved[&header])),
                    other => Ok(other),
                };
                let value = adopt(value, &mut store)?;
                let mut scan = old;
                while scan < store.cells.len() {
                    if let Some(header) = store.cells.location(scan) {
                        let field = adopt(Value::Array(header), &mut store)?;
                        store.write(scan, field);
                    }
                    scan += 1;
                }
                value
            }
        };
        store.write(address, value);
        let state: &mut Cesk = state_of_mut(machine);
        state.copied = [address].into_iter().chain(old..store.cells.len()).collect();
        state.store = store;
        Ok(())
    }

    fn write_sites(&self) -> Vec<Site> {
        self.tree
            .items()
            .filter(|&(id, _)| self.is_written_by(id))
            .map(|(id, _)| id.site())
            .collect()
    }

    fn was_written(&self, aim: Option<usize>, machine: &dyn Machine) -> bool {
        let state: &Cesk = state_of(machine);
        let Some((rule, site)) = state
            .log
            .last
            .filter(|last| last.0 == Rule::Edit || self.is_written_by(ItemId::at(last.1)))
        else {
            return false;
        };
        let wrote = |address| {
            address < state.store.cells.len() && state.wrote(state.store.identify(address))
        };
        match rule {
            Rule::Let | Rule::Vec if matches!(self.tree[self.root], Expr::Var { .. }) => {
                let declared =
                    self.tree[ItemId::at(site)].declared().map(|var| self.tree[var].name);
                matches!(self.tree[self.root], Expr::Var { name, .. } if Some(name) == declared)
            }
            Rule::Vec | Rule::Call | Rule::Return | Rule::Throw | Rule::Edit => {
                self.address(machine).is_ok_and(wrote)
            }
            _ => aim.is_some_and(wrote),
        }
    }
}
