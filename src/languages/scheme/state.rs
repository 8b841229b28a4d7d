//! Makes step 0, and hands the rules to the driver.

use std::rc::Rc;

use super::ast::{ExpId, Program};
use super::eval::Eval;
use super::rules::{Cesk, Rule};
use super::store::Store;
use super::value::Env;
use crate::machine::{Log, Rules, Stop};

impl Cesk {
    pub fn new(program: Rc<Program>, control: ExpId, store: Store, env: Env) -> Self {
        let (kont, log, output, constants) = Default::default();
        Self {
            program,
            control,
            env,
            store,
            kont,
            output,
            constants,
            answer: None,
            log,
            is_as_written: false,
        }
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
        if self.answer.is_some() {
            return Err(Stop::Idle);
        }
        self.store.begin_step();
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
