//! The collected store.
//!
//! Every binding has a fresh address, so E needs no memory of its own: it is the address of its
//! newest binding, and each cell remembers the E that it extended. Cells never move. A collection
//! marks those that are reached, and allocation then passes over the marked ones.

use std::cell::RefCell;
use std::ops::{Index, Range};
use std::rc::Rc;

use super::value::{Env, Value};
use crate::languages::scheme::syntax::VarId;
use crate::machine::{CellId, NoStep, Quota};
use crate::memory::{Bits, Pages, meter};

#[derive(Clone)]
pub struct Cell {
    pub value: Value,
    /// These two hold its [`Role`], packed so that following E takes no test.
    pub var: VarId,
    pub older: Env,
    /// The collections before it was allocated. With its address, that is its identity.
    era: u32,
}

pub enum Role {
    Variable(VarId),
    /// The cell is one of the cells of this value.
    Part(Value),
    Free,
}

// What stands for `var` in a cell that is no variable's. In the first cell of a value `older` is the
// number of its cells, and in the later ones the address of the first.
const FREE: VarId = VarId(u32::MAX);
const LATER: VarId = VarId(u32::MAX - 1);
const PAIR: VarId = VarId(u32::MAX - 2);
const VECTOR: VarId = VarId(u32::MAX - 3);
const BOX: VarId = VarId(u32::MAX - 4);
const PROMISE: VarId = VarId(u32::MAX - 5);

#[derive(Clone)]
pub struct Store {
    cells: Pages<Cell>,
    /// A cell is in use if the last collection kept it, or if it lies below `cursor` and is not `FREE`.
    kept: Rc<Bits>,
    cursor: usize,
    used: usize,
    era: u32,
    pub quota: Quota,
    has_heavy: bool,
    /// The addresses of the last long environment that was searched, oldest first.
    long_env: LongEnv,
    /// For those who watch: where `cursor` was when the step began, and the cells that it overwrote.
    began: usize,
    overwritten: Range<u32>,
}

/// Only a short cut, so a copy of the store starts without it.
#[derive(Default)]
struct LongEnv(RefCell<Vec<u32>>);

impl Clone for LongEnv {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// A binding with more newer ones than this is not found by following E.
pub const FAR: u32 = 256;

impl Default for Cell {
    fn default() -> Self {
        Self { value: Value::Void, var: FREE, older: Env::EMPTY, era: 0 }
    }
}

impl Cell {
    #[inline]
    pub fn is_variable(&self) -> bool {
        self.var.0 < PROMISE.0
    }
}

impl Store {
    pub fn new(space: Option<usize>) -> Self {
        let cells = Pages::default();
        let kept = Rc::default();
        let quota = Quota::new(space);
        Self {
            cells,
            kept,
            cursor: 0,
            used: 0,
            era: 0,
            quota,
            has_heavy: false,
            long_env: LongEnv::default(),
            began: 0,
            overwritten: 0..0,
        }
    }

    #[inline(always)]
    pub fn begin_step(&mut self) {
        self.began = self.cursor;
        self.overwritten.end = 0;
    }

    /// Succeeds if `need` fresh addresses can be had now.
    #[inline]
    pub fn reserve(&self, need: usize) -> Result<(), NoStep> {
        self.quota.admit(self.used, need)
    }

    /// `env` with `var` at a fresh address, which holds `value`.
    #[inline(always)]
    pub fn bind(&mut self, env: Env, var: VarId, value: Value) -> Env {
        while self.kept.contains(self.cursor) {
            self.cursor += 1;
        }
        Env(self.fill(var, env, value))
    }

    #[inline]
    pub fn pair(&mut self, car: Value, cdr: Value) -> Value {
        Value::Pair(self.allocate(PAIR, [car, cdr].into_iter()))
    }

    pub fn list(&mut self, items: impl DoubleEndedIterator<Item = Value>, tail: Value) -> Value {
        // Front to back, so that the Store pane shows a new list in its order.
        let mut head = Value::Nil;
        let mut last = None;
        let mut link = |store: &mut Self, value: Value| match last.replace(value.cells().start + 1)
        {
            Some(cdr) => store.initialise(cdr, value),
            None => head = value,
        };
        for item in items {
            let pair = self.pair(item, Value::Nil);
            link(self, pair);
        }
        link(self, tail);
        head
    }

    pub fn vector(&mut self, fields: impl ExactSizeIterator<Item = Value>) -> Value {
        meter::work(fields.len());
        match fields.len() {
            0 => Value::Vector(0, 0),
            len => Value::Vector(self.allocate(VECTOR, fields), len as u32),
        }
    }

    pub fn boxed(&mut self, contents: Value) -> Value {
        Value::Box(self.allocate(BOX, [contents].into_iter()))
    }

    pub fn promise(&mut self, thunk: Value) -> Value {
        Value::Promise(self.allocate(PROMISE, [Value::Bool(false), thunk].into_iter()))
    }

    /// Takes the next gap that has room for all the cells. Smaller ones wait for the next collection.
    #[inline(always)]
    fn allocate(&mut self, first: VarId, values: impl ExactSizeIterator<Item = Value>) -> u32 {
        let len = values.len();
        while let Some(kept) =
            (self.cursor..self.kept.end().min(self.cursor + len)).find(|&at| self.kept.contains(at))
        {
            (self.cursor..kept).for_each(|passed| self.cells[passed].var = FREE);
            self.cursor = kept + 1;
        }
        let start = self.cursor as u32;
        for (at, value) in values.enumerate() {
            let (role, detail) = if at == 0 { (first, len as u32) } else { (LATER, start) };
            self.fill(role, Env(detail), value);
        }
        start
    }

    #[inline(always)]
    fn fill(&mut self, var: VarId, older: Env, value: Value) -> u32 {
        let address = self.cursor;
        self.cursor = address + 1;
        self.used += 1;
        if value.is_heavy() {
            self.weigh(0, &value);
        }
        // The sweep has left it nothing to drop.
        std::mem::forget(self.cells.put(address, Cell { value, var, older, era: self.era }));
        address as u32
    }

    /// Gives a value to a cell that this step has made.
    pub fn initialise(&mut self, address: usize, value: Value) {
        self.weigh(self.cells[address].value.extra_bytes().bytes, &value);
        self.cells[address].value = value;
    }

    pub fn write(&mut self, addresses: Range<usize>, value: Value) {
        self.overwritten = addresses.start as u32..addresses.end as u32;
        let values = std::iter::repeat_n(value, addresses.len());
        addresses.zip(values).for_each(|(address, value)| self.initialise(address, value));
    }

    #[inline(never)]
    fn weigh(&mut self, old: usize, new: &Value) {
        self.has_heavy |= new.is_heavy();
        self.quota.weigh(old, new.extra_bytes());
    }

    /// The binding that has `hops` newer ones in `env`: its address and its cell.
    #[inline(always)]
    pub fn lookup(&self, env: Env, hops: u32) -> (usize, &Cell) {
        let mut address = env.0 as usize;
        for _ in 0..hops {
            address = self.cells[address].older.0 as usize;
        }
        (address, &self.cells[address])
    }

    /// The address of the binding at `position`, from 0, in an environment of `size` bindings.
    pub fn far_lookup(&self, env: Env, size: usize, position: usize) -> usize {
        let mut known = self.long_env.0.borrow_mut();
        let old = known.len();
        let new = self.chain(env).zip((0..size).rev());
        let new = Vec::from_iter(
            new.take_while(|&(address, at)| at >= old || known[at] != address as u32),
        );
        if !new.is_empty() {
            known.truncate(size - new.len());
            known.extend(new.iter().rev().map(|&(address, _)| address as u32));
        }
        known[position] as usize
    }

    /// The addresses of an environment, newest first.
    pub fn chain(&self, env: Env) -> impl Iterator<Item = usize> {
        std::iter::successors(env.newest(), |&address| self.cells[address].older.newest())
    }

    /// Frees every cell that is not `marked`.
    pub fn sweep(&mut self, marked: Bits, need: usize) {
        for address in (0..self.cells.len()).take_while(|_| self.has_heavy) {
            if !marked.contains(address) && self.cells[address].value.is_heavy() {
                self.cells[address].value = Value::Void;
            }
        }
        self.used = marked.len();
        self.cursor = 0;
        self.began = 0;
        self.era = self.era.wrapping_add(1);
        self.long_env = LongEnv::default();
        self.kept = Rc::new(marked);
        self.quota.after_collection(self.used, need);
    }

    /// Takes back the `count` cells that this step has made.
    pub fn take_back(&mut self, count: usize) {
        for address in (self.began..self.cursor).filter(|&at| !self.kept.contains(at)) {
            self.cells[address].value = Value::Void;
        }
        self.cursor = self.began;
        self.long_env = LongEnv::default();
        self.used -= count;
    }

    pub fn used(&self) -> usize {
        self.used
    }

    /// No address from this one on is in use.
    pub fn extent(&self) -> usize {
        self.cursor.max(self.kept.end())
    }

    pub fn role(&self, address: usize) -> Role {
        let Some(&Cell { var, older: Env(detail), .. }) =
            self.identify(address).map(|_| &self.cells[address])
        else {
            return Role::Free;
        };
        Role::Part(match var {
            LATER => return self.role(detail as usize),
            PAIR => Value::Pair(address as u32),
            VECTOR => Value::Vector(address as u32, detail),
            BOX => Value::Box(address as u32),
            PROMISE => Value::Promise(address as u32),
            _ => return Role::Variable(var),
        })
    }

    /// `None` if the address is free.
    #[inline]
    pub fn identify(&self, address: usize) -> Option<CellId> {
        let is_used =
            self.kept.contains(address) || address < self.cursor && self.cells[address].var != FREE;
        is_used.then(|| u64::from(self.cells[address].era) << 32 | address as u64)
    }

    pub fn find(&self, cell: CellId) -> Option<usize> {
        Some(cell as u32 as usize).filter(|&address| self.identify(address) == Some(cell))
    }

    /// Whether the last step made the cell.
    #[inline(always)]
    pub fn is_fresh(&self, address: usize) -> bool {
        (self.began..self.cursor).contains(&address)
            && !self.kept.contains(address)
            && self.cells[address].var != FREE
    }

    #[inline(always)]
    pub fn overwritten(&self) -> Range<usize> {
        self.overwritten.start as usize..self.overwritten.end as usize
    }

    /// The cells that the last step wrote: those that it overwrote, then those that it made.
    pub fn written(&self) -> Vec<Range<usize>> {
        let clear = self.kept.end().clamp(self.began, self.cursor);
        let made = (self.began..clear)
            .filter(|&at| self.is_fresh(at))
            .map(|at| at..at + 1)
            .chain(std::iter::once(clear..self.cursor));
        let mut ranges = vec![self.overwritten()];
        for range in made {
            match ranges[1..].last_mut() {
                Some(last) if last.end == range.start => last.end = range.end,
                _ => ranges.push(range),
            }
        }
        ranges.retain(|range| !range.is_empty());
        ranges
    }
}

impl Index<usize> for Store {
    type Output = Cell;

    #[inline(always)]
    fn index(&self, address: usize) -> &Cell {
        &self.cells[address]
    }
}
