//! The machine: its rules, its interpreter, its primitives and its store.

mod change;
mod eval;
mod identity;
mod mark;
mod prims;
mod rules;
mod shortcut;
mod store;
mod value;
mod write;

use std::rc::Rc;

pub use self::eval::Eval;
pub use self::mark::Marker;
pub use self::prims::SIGNATURES;
pub use self::rules::{Cesk, Rule};
use self::store::Cell;
pub use self::store::{Role, Store};
pub use self::value::{Env, Frame, Value};
pub use self::write::{Style, write_plain};
use super::syntax::{ExpId, Tree};
use crate::machine::{CellId, Log, NoStep, Output, Registers, Rules, Written};
use crate::source::Site;

impl Cesk {
    pub fn new(tree: Rc<Tree>, control: ExpId, store: Store, env: Env) -> Self {
        let (kont, log, output, constants) = Default::default();
        Self {
            tree,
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
        Eval { tree: &self.tree, store: &self.store, env: self.env }
    }
}

impl Registers for Cesk {
    fn site(&self) -> Site {
        self.control.site()
    }

    fn kind(&self) -> &'static str {
        self.tree[self.control].kind()
    }

    fn depth(&self) -> usize {
        self.kont.len()
    }

    fn cells_used(&self) -> usize {
        self.store.used()
    }

    fn footprint(&self) -> usize {
        self.store.used() * size_of::<Cell>()
            + self.kont.len() * size_of::<Frame>()
            + self.output.len()
    }

    fn wrote(&self, cell: CellId) -> bool {
        let address = cell as u32 as usize;
        (self.store.overwritten().contains(&address) || self.store.is_fresh(address))
            && self.store.identify(address) == Some(cell)
    }

    fn is_in_library(&self) -> bool {
        self.answer.is_none() && self.tree.is_library(self.site())
    }

    fn output(&self) -> Option<&Output> {
        Some(&self.output)
    }
}

impl Rules for Cesk {
    type Rule = Rule;

    fn fire(&mut self) -> Result<Rule, NoStep> {
        if self.answer.is_some() {
            return Err(NoStep::Idle);
        }
        self.store.begin_step();
        self.step()
    }

    fn collect(&mut self, need: usize) -> Rule {
        self.collect_garbage(need)
    }

    fn assigned(&self, rule: Rule) -> Option<Written> {
        let address = self.store.overwritten().next().filter(|_| rule != Rule::Edit)?;
        let index = match self.store.role(address) {
            Role::Part(whole) => Some((address - whole.cells().start) as u32),
            _ => None,
        };
        Some(Written { index, value: self.eval().structure(address) })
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
