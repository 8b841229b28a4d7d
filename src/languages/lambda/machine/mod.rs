//! The machine: its rules, its environments, and what the driver needs of them.

mod env;
mod rules;

use std::rc::Rc;

pub use self::env::{Env, Node, Value};
pub use self::rules::{Cek, Frame, Rule};
use super::syntax::print::phrase;
use super::syntax::{Term, TermId, Tree};
use crate::error::Error;
use crate::machine::{BRIEF, CellId, Log, NoStep, Registers, Rules};
use crate::memory::Stack;
use crate::source::Site;

impl Cek {
    pub fn new(tree: Rc<Tree>, control: TermId, env: Env) -> Self {
        let kont = Stack::default();
        Self { tree, control, computed: None, env, kont, log: Log::default(), bound: 0 }
    }

    /// C as a value, if it is an integer or a λ.
    pub fn value(&self) -> Option<Value> {
        match (&self.computed, &self.tree[self.control]) {
            (Some(n), _) | (_, Term::Int(n)) => Some(Value::Int(n.clone())),
            (_, Term::Lambda(_)) => Some(Value::Closure(self.control, self.env.clone())),
            _ => None,
        }
    }

    /// C, in at most `room` columns.
    pub fn control_text(&self, room: usize) -> String {
        let written = || phrase(&self.tree, self.control, room);
        self.computed.as_ref().map_or_else(written, |n| n.brief(room))
    }

    /// The error for a value that K's top frame cannot take.
    #[cold]
    fn stuck(&self) -> Error {
        let value = self.control_text(BRIEF);
        let place = match self.kont.top() {
            Some(&(Frame::OpRight { whole, .. } | Frame::OpApply { whole, .. })) => {
                format!("an operand of {}", self.tree.operation(whole).0.symbol())
            }
            Some(Frame::If { .. }) => "the test of an if0".to_owned(),
            _ => {
                let cause = format!("{value} is applied to an argument, but it is an integer");
                return Error::runtime("function expected", cause);
            }
        };
        Error::runtime("number expected", format!("{value} is {place}, but it is a function"))
    }
}

impl Registers for Cek {
    fn site(&self) -> Site {
        self.control.site()
    }

    fn kind(&self) -> &'static str {
        if self.computed.is_some() { "integer" } else { self.tree[self.control].kind() }
    }

    fn depth(&self) -> usize {
        self.kont.len()
    }

    fn footprint(&self) -> usize {
        self.kont.len() * size_of::<Frame>()
    }

    fn wrote(&self, cell: CellId) -> bool {
        matches!(self.log.last, Some((Rule::Call | Rule::Bind, _))) && self.env.identity() == cell
    }
}

impl Rules for Cek {
    type Rule = Rule;

    fn fire(&mut self) -> Result<Rule, NoStep> {
        self.step()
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
