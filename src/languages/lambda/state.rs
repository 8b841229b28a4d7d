//! Makes step 0, and hands the rules to the driver.

use std::rc::Rc;

use super::ast::{Program, Term, TermId};
use super::env::{Env, Value};
use super::rules::{Cek, Control, Rule};
use crate::machine::{Log, Rules, Stop};
use crate::memory::Stack;

impl Control {
    /// Where it is in the program, or came from.
    #[inline(always)]
    pub fn id(&self) -> TermId {
        let (Self::Written(id) | Self::Computed(id, _)) = self;
        *id
    }

    #[inline(always)]
    pub fn term<'a>(&'a self, program: &'a Program) -> &'a Term {
        match self {
            Self::Written(id) => &program[*id],
            Self::Computed(_, term) => term,
        }
    }
}

impl Cek {
    pub fn new(program: Rc<Program>, term: TermId, env: Env) -> Self {
        Self {
            program,
            control: Control::Written(term),
            env,
            kont: Stack::default(),
            log: Log::default(),
            bound: 0,
        }
    }

    pub fn term(&self) -> &Term {
        self.control.term(&self.program)
    }

    /// C as a value, if it is an integer or a λ.
    pub fn value(&self) -> Option<Value> {
        match self.term() {
            Term::Int(n) => Some(Value::Int(n.clone())),
            Term::Lambda(_) => Some(Value::Closure(self.control.id(), self.env.clone())),
            _ => None,
        }
    }
}

impl Rules for Cek {
    type Rule = Rule;

    #[inline(always)]
    fn fire(&mut self) -> Result<Rule, Stop> {
        self.rule()
    }

    fn has_answer(&self) -> bool {
        self.kont.len() == 0 && self.value().is_some()
    }

    fn log(&self) -> &Log<Rule> {
        &self.log
    }

    fn log_mut(&mut self) -> &mut Log<Rule> {
        &mut self.log
    }
}
