//! The machine: its rules, its interpreter and its store. This file makes step 0, and tells the
//! driver what it needs.

mod eval;
mod faults;
mod io;
mod rules;
mod shortcut;
mod store;
mod unload;

use std::ops::Range;
use std::rc::Rc;

pub use self::eval::{Eval, Found};
pub use self::rules::{Answer, Cesk, Frame, Rule};
use self::store::Store;
pub use self::store::cheney::{Cheney, Move};
pub use self::store::{Address, Cell, Cells, Env, Slot, Value};
use super::syntax::{Item, ItemId, Keyword, Tree};
use crate::error::Error;
use crate::machine::{CellId, Input, Log, Options, Output, Registers, RuleSet, Rules, Stop};
use crate::memory::{Int, Stack};
use crate::source::Site;
use crate::source::text::{count, suggestion};

impl Cesk {
    /// C is the program, E and S hold its globals, and K is empty.
    pub fn start(tree: Rc<Tree>, options: &Options) -> Result<Self, Error> {
        let store = Store::new(options.store, options.space.or(tree.space))?;
        tree.refusal.clone().map_or(Ok(()), Err)?;
        let globals = || tree.globals.iter().map(|global| &tree.names[global.0]);
        if let Some((name, _)) =
            options.globals.iter().find(|set| globals().all(|name| name != set.0))
        {
            let hint = match tree.names.find(name) {
                Some(_) => ", as the program declares it".to_owned(),
                None => suggestion(name, globals()),
            };
            return Err(Error::usage(format!(
                "--set: `{name}` is not a global of this program{hint}"
            )));
        }
        if let Some(space) = options.space.or(tree.space).filter(|&space| space < globals().len()) {
            let need = count(globals().len(), "cell");
            let cause = format!("the globals need {need}, but the space is {space}");
            return Err(Error::runtime("out of space", cause));
        }
        let mut state = Self {
            tree: tree.clone(),
            control: tree.root,
            env: Env::default(),
            store,
            kont: Stack::default(),
            input: Input::new(options.input.clone(), options.asks),
            output: Output::default(),
            answer: None,
            log: Log::default(),
            assigned: 0,
        };
        for &(name, _) in &tree.globals {
            let set = options.globals.iter().rfind(|set| set.0 == tree.names[name]);
            state.bind(
                name,
                set.map_or(Ok(Value::Int(Int::Small(0))), |set| io::parse_value(&set.1))?,
            );
        }
        Ok(state)
    }

    #[inline(always)]
    pub fn eval(&self) -> Eval<'_> {
        Eval { tree: &self.tree, env: &self.env, cells: &self.store.cells }
    }

    /// The cells that the last step wrote.
    pub fn written_range(&self) -> Range<Address> {
        let end = self.store.cells.len();
        match self.log.last {
            Some((Rule::Assign | Rule::Read, _)) => self.assigned..self.assigned + 1,
            Some((Rule::Let, _)) => end - 1..end,
            Some((Rule::Vec, _)) => self.store.cells.location(end - 1).unwrap_or(0)..end,
            _ => 0..0,
        }
    }
}

impl Rule {
    /// A rule takes its name from the keyword of the item that it runs.
    pub fn name_with(self, keyword: Option<Keyword>) -> &'static str {
        match (self, keyword) {
            (Self::Let | Self::Write, Some(keyword)) => keyword.word(),
            (Self::Then, Some(Keyword::If)) => "if-true",
            (Self::Else, Some(Keyword::If)) => "if-false",
            (Self::Enter, Some(Keyword::While)) => "while-enter",
            (Self::Exit, Some(Keyword::While)) => "while-exit",
            (Self::Enter, Some(Keyword::While0)) => "while0-enter",
            (Self::Exit, Some(Keyword::While0)) => "while0-exit",
            _ => self.name(),
        }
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

    /// A `seq` frame goes before its last statement runs, so the tree tells how deep C lies.
    fn level(&self) -> u64 {
        if self.answer.is_some() { 0 } else { self.tree.levels[self.control.number()].into() }
    }

    fn cells_used(&self) -> usize {
        self.store.cells.len()
    }

    fn footprint(&self) -> usize {
        self.store.cells.len() * size_of::<Value>() + self.output.len()
    }

    fn wrote(&self, cell: CellId) -> bool {
        // The cells of one step were allocated together, so their identities are consecutive.
        let written = self.written_range();
        !written.is_empty()
            && cell.wrapping_sub(self.store.identify(written.start)) < written.len() as u64
    }

    fn input(&self) -> Option<&Input> {
        Some(&self.input)
    }

    fn output(&self) -> Option<&Output> {
        Some(&self.output)
    }
}

impl Rules for Cesk {
    type Rule = Rule;

    #[inline(always)]
    fn fire(&mut self) -> Result<Rule, Stop> {
        self.step()
    }

    /// `collect`: collect garbage; C stays. Every saved E is a prefix of E, so E is all the roots.
    fn collect(&mut self, need: usize) -> Rule {
        self.store.collect(&mut self.env, need);
        Rule::Collect
    }

    fn has_answer(&self) -> bool {
        self.answer.is_some()
    }

    fn is_waiting(&self) -> bool {
        matches!(self.tree[self.control], Item::Read(_)) && self.input.must_wait()
    }

    fn rule_name(&self, rule: Rule, site: Site) -> &'static str {
        rule.name_with(self.tree[ItemId::at(site)].keyword())
    }

    fn log(&self) -> &Log<Rule> {
        &self.log
    }

    fn log_mut(&mut self) -> &mut Log<Rule> {
        &mut self.log
    }
}
