//! Makes step 0, and hands the rules to the driver.

use std::rc::Rc;

use super::ast::{ExpId, Program};
use super::eval::Eval;
use super::rules::{Cesk, Rule};
use super::store::{Env, Store};
use crate::machine::{Log, Rules, Stop};
use crate::memory::Stack;

impl Cesk {
    pub fn new(program: Rc<Program>, control: ExpId, store: Store, env: Env) -> Self {
        let (kont, log) = (Stack::default(), Log::default());
        Self { program, control, env, store, kont, answer: None, log, fresh: 0, assigned: 0 }
    }

    #[inline(always)]
    pub fn eval(&self) -> Eval<'_> {
        Eval { program: &self.program, store: &self.store, env: self.env }
    }
}

impl Rules for Cesk {
    type Rule = Rule;

    #[inline(always)]
    fn fire(&mut self) -> Result<Rule, Stop> {
        self.rule()
    }

    fn collect(&mut self, need: usize) -> Rule {
        self.collect_garbage(need)
    }

    fn has_answer(&self) -> bool {
        self.answer.is_some()
    }

    fn log(&self) -> &Log<Rule> {
        &self.log
    }

    fn log_mut(&mut self) -> &mut Log<Rule> {
        &mut self.log
    }
}
