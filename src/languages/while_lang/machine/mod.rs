//! The machine: its rules, its interpreter and its store. This file makes step 0, and tells the
//! driver what it needs.

mod calls;
mod choices;
mod eval;
mod faults;
mod fingerprint;
mod io;
mod rules;
mod scope;
mod shortcut;
mod store;
mod threads;
mod unload;
mod unwinding;

use std::hash::Hasher;
use std::ops::Range;
use std::rc::Rc;

pub use self::calls::Scope;
pub use self::eval::{Eval, Found};
pub use self::faults::EXCEPTIONS;
pub use self::rules::{Answer, Cesk, Frame, Rule};
pub use self::store::Store;
pub use self::store::cheney::{Cheney, Move};
pub use self::store::{Address, Cell, Cells, Env, NO_CELL, Slot, Value};
use super::syntax::{Expr, Item, ItemId, Keyword, Tree};
use crate::error::Error;
use crate::machine::{
    CellId, Chooser, Input, Log, NoStep, Options, Output, Registers, RuleSet, Rules, StoreKind,
    Tape, Written, structure, try_rule,
};
use crate::memory::{Int, Stack};
use crate::source::Site;
use crate::source::text::{count, suggestion};

impl Cesk {
    /// C is the program, E and S hold its globals, and K is empty.
    pub fn start(tree: Rc<Tree>, options: &Options) -> Result<Self, Error> {
        // A flag wins over the file's own bound.
        let space =
            options.space.or(tree.space.filter(|_| options.store != Some(StoreKind::Plain)));
        let store = Store::new(options.store, space)?;
        tree.refusal.clone().map_or(Ok(()), Err)?;
        let globals = || tree.globals.iter().map(|global| &tree.names[tree[global.0].name]);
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
        if let Some(space) = space.filter(|&space| space < globals().len()) {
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
            log: Log { tape: Tape::new(options.choices.clone()), ..Log::default() },
            threads: Default::default(),
            turn: Default::default(),
            assigned: 0,
            done: 0,
            first: 0,
            scope: Default::default(),
            calls: Default::default(),
            operands: Default::default(),
            copied: Vec::new(),
            was_done: 0,
            ran_together: None,
        };
        for &(var, _) in &tree.globals {
            let set = options.globals.iter().rfind(|set| set.0 == tree.names[tree[var].name]);
            state.bind(
                var,
                set.map_or(Ok(Value::Int(Int::Small(0))), |set| io::parse_value(&set.1))?,
            );
        }
        Ok(state)
    }

    #[inline(always)]
    pub fn eval(&self) -> Eval<'_> {
        Eval { tree: &self.tree, state: self }
    }

    /// A number that is the same for two cells whose values have the same contents.
    fn structure(&self, address: Address) -> u64 {
        let cells = &self.store.cells;
        structure(address, |cell, hasher| {
            match cells.get(cell) {
                Value::Array(header) => return cells.fields(header),
                Value::Int(Int::Small(n)) => hasher.write_i64(n),
                Value::Int(big) => hasher.write(big.to_string().as_bytes()),
                Value::Bool(holds) => hasher.write_u8(holds.into()),
                Value::Float(x) => hasher.write_u64(x.to_bits()),
            }
            0..0
        })
    }

    /// The cells that the last step wrote.
    pub fn written_range(&self) -> Range<Address> {
        let end = self.store.cells.len();
        match self.log.last {
            Some((Rule::Read, _)) if self.assigned == NO_CELL => 0..0,
            Some((Rule::Call | Rule::Throw | Rule::Array, _)) => self.assigned..end,
            Some((Rule::Assign | Rule::Read | Rule::Count, _)) => self.assigned..self.assigned + 1,
            Some((Rule::Let, _)) => end - 1..end,
            Some((Rule::Vec, _)) => self.store.cells.location(end - 1).unwrap_or(0)..end,
            _ => 0..0,
        }
    }

    #[inline(never)]
    fn has_written(&self, cell: CellId) -> bool {
        if cell >= FIRST_OPERAND {
            let operands = if self.tree.has_threads {
                self.turn.operands.clone()
            } else {
                self.made_operands()
            };
            return operands.contains(&cell);
        }
        // The cells of one step were allocated together, so their identities are consecutive.
        let written = self.written_range();
        if written.is_empty() {
            return self.copied().iter().any(|&address| self.store.identify(address) == cell);
        }
        cell.wrapping_sub(self.store.identify(written.start)) < written.len() as u64
    }

    /// The cells that the last step copied results to, if it was a return, or that an edit wrote.
    pub fn copied(&self) -> &[Address] {
        match self.log.last {
            Some((Rule::Return, _)) if self.tree.has_results => &self.copied,
            Some((Rule::Edit, _)) => &self.copied,
            _ => &[],
        }
    }

    /// The operands that the last step gave their values, and that still wait.
    fn made_operands(&self) -> Range<CellId> {
        let end = self.first + self.done;
        let made = match self.log.last {
            Some((Rule::Call | Rule::Name, _)) => {
                let call = self.newest_call();
                call.first + self.was_done..call.first + call.done
            }
            _ if self.done == 0 || self.answer.is_some() => 0..0,
            Some((Rule::Return | Rule::Argument, _)) => end - 1..end,
            Some((Rule::Read | Rule::Array, _)) => self.first + self.was_done..end,
            _ => 0..0,
        };
        self.operand_id(made.start)..self.operand_id(made.end)
    }

    /// An operand has no cell, so `why` knows it by its thread and its place on their stack.
    pub fn operand_id(&self, place: u32) -> CellId {
        let thread = self.threads.all.get(self.threads.current).map_or(0, |thread| thread.serial);
        FIRST_OPERAND + (u64::from(thread & 0x3fff_ffff) << 32) + u64::from(place)
    }
}

const FIRST_OPERAND: CellId = 1 << 62;

impl Rule {
    /// A rule takes its name from the keyword of the item that it runs.
    pub fn name_with(self, keyword: Option<Keyword>) -> &'static str {
        match (self, keyword) {
            (Self::Let | Self::Write | Self::Assert, Some(keyword)) => keyword.word(),
            (Self::Then, Some(Keyword::If)) => "if-true",
            (Self::Else, Some(Keyword::If)) => "if-false",
            (Self::Enter, Some(Keyword::While)) => "while-enter",
            (Self::Exit, Some(Keyword::While)) => "while-exit",
            (Self::Enter, Some(Keyword::While0)) => "while0-enter",
            (Self::Exit, Some(Keyword::While0)) => "while0-exit",
            (Self::Enter, Some(Keyword::For)) => "for-enter",
            (Self::Exit, Some(Keyword::For)) => "for-exit",
            (Self::Enter, Some(Keyword::Until)) => "until-again",
            (Self::Exit, Some(Keyword::Until)) => "until-exit",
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
        let within = u64::from(self.tree.levels[self.control.number()]);
        if self.answer.is_some() { 0 } else { (self.calls.len() as u64) << 32 | within }
    }

    /// In a call, stepping out leaves the call.
    fn out_level(&self) -> u64 {
        if self.calls.len() > 0 { (self.calls.len() as u64) << 32 } else { self.level() }
    }

    fn is_resumed(&self) -> bool {
        self.done > 0
    }

    fn cells_used(&self) -> usize {
        self.store.cells.len()
    }

    fn footprint(&self) -> usize {
        self.store.cells.len() * size_of::<Value>()
            + self.output.len()
            + self.calls.len() * size_of::<calls::Call>()
            + self.env.len() * size_of::<Slot>()
            + self.first as usize * size_of::<calls::Operand>()
    }

    /// A watchpoint asks after every step, so the commonest rules answer at once.
    #[inline(always)]
    fn wrote(&self, cell: CellId) -> bool {
        match self.log.last {
            Some((Rule::Assign, _)) => self.store.identify(self.assigned) == cell,
            Some((Rule::Block | Rule::Then | Rule::Else | Rule::Enter | Rule::Result, _)) => false,
            _ => self.has_written(cell),
        }
    }

    fn input(&self) -> Option<&Input> {
        Some(&self.input)
    }

    fn output(&self) -> Option<&Output> {
        Some(&self.output)
    }

    fn input_mut(&mut self) -> Option<&mut Input> {
        Some(&mut self.input)
    }

    fn chooser(&self) -> Option<&dyn Chooser> {
        Some(self)
    }

    fn chooser_mut(&mut self) -> Option<&mut dyn Chooser> {
        Some(self)
    }
}

impl Rules for Cesk {
    type Rule = Rule;

    #[inline(always)]
    fn fire(&mut self) -> Result<Rule, NoStep> {
        self.step()
    }

    fn recover(&mut self, error: Error) -> Result<Rule, NoStep> {
        self.catch(error)
    }

    fn collect(&mut self, need: usize) -> Rule {
        self.collect_garbage(need)
    }

    fn has_threads(&self) -> bool {
        self.tree.has_threads
    }

    fn take_turn(&mut self) {
        self.change_thread();
    }

    #[inline(always)]
    fn assigned(&self, rule: Rule) -> Option<Written> {
        let address = Some(self.assigned).filter(|&address| {
            matches!(rule, Rule::Assign | Rule::Read | Rule::Count) && address != NO_CELL
        })?;
        let cells = &self.store.cells;
        let target = self.tree[ItemId::at(self.log.last?.1)].target()?;
        // A variable may be a field, by reference, and still goes by its own name.
        let header =
            matches!(self.tree[target], Expr::Index(..)).then(|| cells.array_at(address)).flatten();
        let value = cells.small(address).map_or_else(|| self.structure(address), |n| n as u64);
        Some(Written { index: header.map(|header| (address - header - 1) as u32), value })
    }

    fn has_answer(&self) -> bool {
        self.answer.is_some()
    }

    fn is_waiting(&self) -> bool {
        let parts = self.tree.parts(self.control);
        let reads = matches!(self.tree[self.control], Item::Read(_))
            || parts.iter().any(|part| matches!(self.tree[part.expr], Expr::Input));
        reads
            && self.input.must_wait()
            && (parts.is_empty() || matches!(try_rule(&mut self.clone()), Err(NoStep::Idle)))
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
