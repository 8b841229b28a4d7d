//! Expressions typed in the debugger.

use std::cell::RefCell;
use std::rc::Rc;

use crate::error::Error;
use crate::languages::while_lang::machine::{Cesk, Env, Eval, Rule};
use crate::languages::while_lang::syntax::{
    Dialect, Expr, ExprId, Item, ItemId, Keyword, Tree, read_expression, undeclared,
};
use crate::machine::{Identity, Machine, Query, Registers, Value, not_a_test, state_of};
use crate::source::{Name, Site};

pub struct Expression {
    /// The program that the expression is about.
    subject: Rc<Tree>,
    /// Its own syntax, in which a variable's slot is the number of its name.
    tree: Tree,
    root: ExprId,
    /// What the subject calls each of those names, and room for their bindings.
    names: Vec<Name>,
    env: RefCell<Env>,
}

impl Expression {
    pub fn new(subject: Rc<Tree>, text: &str) -> Result<Self, Error> {
        let (mut tree, root) = read_expression(text, &subject)?;
        tree.is_query = true;
        tree.add_shortcut(root);
        let known = |name| {
            subject
                .names
                .find(name)
                .ok_or_else(|| undeclared(name, subject.names.iter().take(1000)))
        };
        let names = tree.names.iter().map(known).collect::<Result<_, _>>()?;
        Ok(Self { subject, tree, root, names, env: RefCell::default() })
    }

    #[inline]
    fn run<T>(
        &self,
        machine: &dyn Machine,
        interpret: impl FnOnce(Eval) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let Cesk { env: whole, store, .. } = state_of(machine);
        let mut env = self.env.borrow_mut();
        env.truncate(0);
        for &name in &self.names {
            let missing = || Error::out_of_scope(&self.subject.spelt(name));
            env.push(whole[self.subject.visible(name, whole).ok_or_else(missing)?]);
        }
        interpret(Eval { tree: &self.tree, env: &env, cells: &store.cells })
    }

    /// Whether an item is one that may write this left-hand side.
    fn is_written_by(&self, item: Item) -> bool {
        let target = item.target().map(|target| &self.subject[target]);
        match (&self.tree[self.root], target) {
            (Expr::Var { .. }, Some(Expr::Var { name, .. })) => *name == self.names[0],
            (Expr::Var { .. }, _) => item.declared() == Some(self.names[0]),
            (_, Some(target)) => matches!(target, Expr::Index(..)),
            (_, None) => matches!(item, Item::Vec { .. }),
        }
    }
}

impl Query for Expression {
    fn evaluate(&self, machine: &dyn Machine) -> Result<(Value, Option<Box<dyn Machine>>), Error> {
        let value = self.run(machine, |eval| eval.value(self.root))?;
        Ok((state_of::<Cesk>(machine).describe_value(&value), None))
    }

    fn identity(&self, machine: &dyn Machine) -> Result<Identity, Error> {
        Ok(state_of::<Cesk>(machine).identity_of(&self.run(machine, |eval| eval.value(self.root))?))
    }

    fn holds(&self, machine: &dyn Machine) -> Result<bool, Error> {
        let keyword = match (self.subject.dialect, &self.tree[self.root]) {
            (Dialect::Core, _) => Keyword::If0,
            (dialect, root) if root.is_test() || root.is_place() && dialect != Dialect::Course => {
                Keyword::If
            }
            _ => return Err(not_a_test()),
        };
        self.run(machine, |eval| eval.passes(keyword, self.root))
    }

    fn address(&self, machine: &dyn Machine) -> Result<usize, Error> {
        if !self.tree[self.root].is_place() {
            return Err(Error::usage("only a variable or an array's field has a cell"));
        }
        self.run(machine, |eval| eval.address(self.root))
    }

    fn write_sites(&self) -> Vec<Site> {
        self.subject
            .items()
            .filter(|&(_, item)| self.is_written_by(item))
            .map(|(id, _)| id.site())
            .collect()
    }

    fn was_written(&self, aim: Option<usize>, machine: &dyn Machine) -> bool {
        let state: &Cesk = state_of(machine);
        let ran = state.log.last.filter(|last| !matches!(last.0, Rule::Collect | Rule::Error));
        let item = ran.map(|(_, site)| self.subject[ItemId::at(site)]);
        let Some(item) = item.filter(|&item| self.is_written_by(item)) else { return false };
        let wrote = |address| state.wrote(state.store.identify(address));
        match (&self.tree[self.root], item) {
            (Expr::Var { .. }, _) => true,
            (_, Item::Vec { .. }) => self.address(machine).is_ok_and(wrote),
            _ => aim.is_some_and(wrote),
        }
    }
}

impl Tree {
    /// The slot in `env` of a name's newest binding.
    #[inline]
    pub fn visible(&self, name: Name, env: &Env) -> Option<usize> {
        let slots = &self.slots[name.number()];
        let within = slots.partition_point(|&slot| (slot as usize) < env.len());
        slots[..within].iter().rev().map(|&slot| slot as usize).find(|&at| env[at].name == name)
    }
}
