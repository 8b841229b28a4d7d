//! Expressions typed in the debugger.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use super::ast::{Expr, ExprId, Item, ItemId, Op, Program, Unary};
use super::check::undeclared;
use super::dialect::{Dialect, Keyword};
use super::eval::Eval;
use super::print::spelling;
use super::rules::Cesk;
use super::store::{Cells, Copying, Env, Plain, Store};
use super::syntax::{core, json, readable, textbook};
use crate::error::Error;
use crate::machine::{COLLECT, ERROR, Identity, Machine, Query, Value, no_store, state_of};
use crate::source::{Name, Site};

pub struct Expression {
    /// The program that it is about.
    subject: Rc<Program>,
    /// Its own syntax, in which a variable's slot is the number of its name.
    program: Program,
    root: ExprId,
    /// What the subject calls each of those names, and room for their bindings.
    names: Vec<Name>,
    env: RefCell<Env>,
}

impl Expression {
    pub fn new(subject: Rc<Program>, text: &str) -> Result<Self, Error> {
        let (mut program, root) = match subject.dialect {
            Dialect::Core => core::parse_expression(text),
            _ if text.starts_with('[') => json::parse_expression(text),
            Dialect::Course => readable::parse_expression(text)
                .or_else(|_| textbook::parse_expression(text, &subject.names)),
            Dialect::Textbook => textbook::parse_expression(text, &subject.names),
        }?;
        program.is_query = true;
        program.add_shortcut(root);
        let known = |name| {
            subject
                .names
                .find(name)
                .ok_or_else(|| undeclared(name, subject.names.iter().take(1000)))
        };
        let names = program.names.iter().map(known).collect::<Result<_, _>>()?;
        Ok(Self { subject, program, root, names, env: RefCell::default() })
    }

    #[inline]
    fn run<T>(
        &self,
        machine: &dyn Machine,
        interpret: impl FnOnce(Eval) -> Result<T, Error>,
    ) -> Result<T, Error> {
        fn parts<S: Store>(state: &Cesk<S>) -> (&Env, &Cells) {
            (&state.env, state.store.cells())
        }
        let copying = (machine as &dyn Any).downcast_ref::<Cesk<Copying>>();
        let (whole, cells) = copying.map_or_else(|| parts(state_of::<Cesk<Plain>>(machine)), parts);
        let mut env = self.env.borrow_mut();
        env.truncate(0);
        for &name in &self.names {
            let missing = || Error::out_of_scope(&spelling(&self.subject, name));
            env.push(whole[self.subject.visible(name, whole).ok_or_else(missing)?]);
        }
        interpret(Eval { program: &self.program, env: &env, cells })
    }

    /// Whether an item is one that may write this left-hand side.
    fn is_written_by(&self, item: Item) -> bool {
        let target = item.target().map(|target| &self.subject[target]);
        match (&self.program[self.root], target) {
            (Expr::Var { .. }, Some(Expr::Var { name, .. })) => *name == self.names[0],
            (Expr::Var { .. }, _) => item.declared() == Some(self.names[0]),
            (_, Some(target)) => matches!(target, Expr::Index(..)),
            (_, None) => matches!(item, Item::Vec { .. }),
        }
    }
}

impl Query for Expression {
    fn value(&self, machine: &dyn Machine) -> Result<Value, Error> {
        let store = machine.store().ok_or_else(no_store)?;
        self.run(machine, |eval| Ok(eval.cells.describe(&eval.value(self.root)?, store)))
    }

    fn identity(&self, machine: &dyn Machine) -> Result<Identity, Error> {
        Ok(self
            .run(machine, |eval| eval.value(self.root))?
            .identity(machine.store().ok_or_else(no_store)?))
    }

    fn holds(&self, machine: &dyn Machine) -> Result<bool, Error> {
        let keyword = match (self.subject.dialect, &self.program[self.root]) {
            (Dialect::Core, _) => Keyword::If0,
            (
                _,
                Expr::Binary(Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod, ..)
                | Expr::Int(_)
                | Expr::Unary(Unary::Minus | Unary::Len, _),
            )
            | (Dialect::Course, Expr::Var { .. } | Expr::Index(..)) => {
                return Err(Error::usage(
                    "it is never true or false; compare it with == != < <= > or >=",
                ));
            }
            _ => Keyword::If,
        };
        self.run(machine, |eval| eval.passes(keyword, self.root))
    }

    fn address(&self, machine: &dyn Machine) -> Result<usize, Error> {
        if !self.program[self.root].is_place() {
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
        let ran = machine.last_site().filter(|_| !matches!(machine.rule(), Some(COLLECT | ERROR)));
        let Some(item) =
            ran.map(|site| self.subject[ItemId::at(site)]).filter(|&item| self.is_written_by(item))
        else {
            return false;
        };
        let wrote = |address: usize| {
            machine
                .store()
                .and_then(|store| store.identify(address))
                .is_some_and(|cell| machine.wrote(cell))
        };
        match (&self.program[self.root], item) {
            (Expr::Var { .. }, _) => true,
            (_, Item::Vec { .. }) => self.address(machine).is_ok_and(wrote),
            _ => aim.is_some_and(wrote),
        }
    }
}

impl Program {
    /// The slot in `env` of a name's newest binding.
    #[inline]
    pub fn visible(&self, name: Name, env: &Env) -> Option<usize> {
        let slots = &self.slots[name.number()];
        let within = slots.partition_point(|&slot| (slot as usize) < env.len());
        slots[..within].iter().rev().map(|&slot| slot as usize).find(|&at| env[at].name == name)
    }
}
