//! Values, environments and the collected store.
//!
//! Every binding has a fresh address, so E needs no memory of its own: it is the address of its
//! newest binding, and each cell remembers the E that it extended. Cells never move. A collection
//! marks those that are reached, and allocation then passes over the marked ones.

use std::ops::Index;
use std::rc::Rc;

use super::ast::{AtomId, ExpId, VarId};
use super::prims::Prim;
use crate::machine::Quota;
use crate::machine::{CellId, Identity, Stop};
use crate::memory::Int;
use crate::memory::{Bits, Frozen, Pages};

#[derive(Clone)]
pub enum Value {
    Int(Int),
    Bool(bool),
    Void,
    Closure(AtomId, Env),
    Continuation(Frozen<Frame>),
    Prim(Prim),
    Unassigned,
}

/// `letk(var, E, body, K)`: the variable and the body are those of the `let`.
#[derive(Clone, Copy)]
pub struct Frame {
    pub var: VarId,
    pub body: ExpId,
    pub env: Env,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Env(u32);

#[derive(Clone)]
pub struct Cell {
    pub value: Value,
    pub var: VarId,
    pub older: Env,
    /// The collections before it was allocated. With its address, that is its identity.
    era: u32,
}

#[derive(Clone)]
pub struct Store {
    cells: Pages<Cell>,
    /// A cell is in use if the last collection kept it, or if it lies below `cursor`.
    kept: Rc<Bits>,
    cursor: usize,
    used: usize,
    era: u32,
    pub quota: Quota,
    /// Some cell has held a value with memory of its own, which a collection should release.
    has_heavy: bool,
}

impl Value {
    #[inline]
    pub fn is_false(&self) -> bool {
        matches!(self, Self::Bool(false))
    }

    /// `eq?`, under which equal integers are the same however big.
    pub fn is_same(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }

    pub fn identity(&self) -> Identity {
        match self {
            Self::Int(n) => Identity::Number(crate::memory::Number::Int(n.clone())),
            Self::Bool(holds) => Identity::Object("boolean", u64::from(*holds), 0),
            Self::Void | Self::Unassigned => Identity::Word("#<void>".into()),
            Self::Closure(lambda, env) => {
                Identity::Object("closure", lambda.site().0.into(), env.0.into())
            }
            Self::Continuation(kont) => Identity::Object("continuation", kont.identity() as u64, 0),
            Self::Prim(prim) => Identity::Object("primitive", *prim as u64, 0),
        }
    }

    #[inline]
    fn is_heavy(&self) -> bool {
        matches!(self, Self::Int(Int::Big(_)) | Self::Continuation(_))
    }

    fn extra_bytes(&self) -> usize {
        if let Self::Int(n) = self { n.extra_bytes() } else { 0 }
    }
}

impl Default for Cell {
    fn default() -> Self {
        Self { value: Value::Void, var: VarId(0), older: Env::EMPTY, era: 0 }
    }
}

impl Env {
    pub const EMPTY: Self = Self(u32::MAX);

    /// The address of the newest binding.
    #[inline]
    pub fn newest(self) -> Option<usize> {
        (self != Self::EMPTY).then_some(self.0 as usize)
    }
}

impl Store {
    pub fn new(space: Option<usize>) -> Self {
        let (cells, kept, quota) = (Pages::default(), Rc::default(), Quota::new(space));
        Self { cells, kept, cursor: 0, used: 0, era: 0, quota, has_heavy: false }
    }

    /// Succeeds if `need` fresh addresses can be had now.
    #[inline]
    pub fn reserve(&self, need: usize) -> Result<(), Stop> {
        self.quota.admit(self.used, need)
    }

    /// `env` with `var` at a fresh address, which holds `value`.
    #[inline(always)]
    pub fn bind(&mut self, env: Env, var: VarId, value: Value) -> Env {
        while self.kept.contains(self.cursor) {
            self.cursor += 1;
        }
        let address = self.cursor;
        (self.cursor, self.used) = (address + 1, self.used + 1);
        if value.is_heavy() {
            self.weigh(0, &value);
        }
        let cell = Cell { value, var, older: env, era: self.era };
        if address < self.cells.len() {
            self.cells[address] = cell
        } else {
            self.cells.push(cell)
        }
        Env(address as u32)
    }

    pub fn write(&mut self, address: usize, value: Value) {
        self.weigh(self.cells[address].value.extra_bytes(), &value);
        self.cells[address].value = value;
    }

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
        (self.used, self.cursor, self.era) = (marked.len(), 0, self.era.wrapping_add(1));
        self.kept = Rc::new(marked);
        self.quota.after_collection(self.used, need);
    }

    /// Takes back the newest `count` bindings of `env`, which this step made.
    pub fn unbind(&mut self, env: Env, count: usize) {
        self.cursor = self.chain(env).take(count).last().unwrap_or(self.cursor);
        self.used -= count;
    }

    pub fn used(&self) -> usize {
        self.used
    }

    /// No address from this one on is in use.
    pub fn extent(&self) -> usize {
        self.cursor.max(self.kept.end())
    }

    /// `None` if the address is free.
    pub fn identify(&self, address: usize) -> Option<CellId> {
        let is_used = address < self.cursor || self.kept.contains(address);
        is_used.then(|| u64::from(self.cells[address].era) << 32 | address as u64)
    }

    pub fn find(&self, cell: CellId) -> Option<usize> {
        Some(cell as u32 as usize).filter(|&address| self.identify(address) == Some(cell))
    }
}

impl Index<usize> for Store {
    type Output = Cell;

    fn index(&self, address: usize) -> &Cell {
        &self.cells[address]
    }
}
