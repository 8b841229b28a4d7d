//! Cheney's collector, one move at a time. A run takes all the moves at once; the debugger
//! shows them.

use std::ops::Range;

use super::{Address, Cell, Cells, Env, Value};
use crate::memory::meter;

#[derive(Clone)]
pub struct Cheney {
    pub from: Cells,
    /// The end of to-space is the free pointer.
    pub to: Cells,
    pub roots: Env,
    pub roots_copied: usize,
    pub scan: Address,
}

#[derive(Clone, Copy)]
pub enum Move {
    /// A root's cell was copied.
    Root { from: Address, to: Address },
    /// The scan met the first location of an array, and copied the array's `size` cells.
    Copy { from: Address, to: Address, size: usize },
    /// The scan met a location of an array that had moved already.
    Redirect { from: Address, to: Address },
    /// The scan met an integer or a header.
    Pass,
}

impl Move {
    /// The from-space cells that this move copied.
    pub fn copied(self) -> Range<Address> {
        match self {
            Self::Root { from, .. } => from..from + 1,
            Self::Copy { from, size, .. } => from..from + size,
            Self::Redirect { .. } | Self::Pass => 0..0,
        }
    }
}

impl Cheney {
    pub fn new(from: Cells, roots: Env) -> Self {
        meter::work(from.len());
        Self { from, to: Cells::default(), roots, roots_copied: 0, scan: 0 }
    }

    /// Copies each root's cell, oldest binding first; then scans until it catches up with free.
    #[inline]
    pub fn advance(&mut self) -> Option<Move> {
        if self.roots_copied < self.roots.len() {
            let from = self.roots[self.roots_copied].address;
            let to = self.copy(from, 1);
            self.roots[self.roots_copied].address = to;
            self.roots_copied += 1;
            return Some(Move::Root { from, to });
        }
        if self.scan == self.to.len() {
            return None;
        }
        let at = self.scan;
        self.scan += 1;
        let Some(from) = self.to.location(at) else { return Some(Move::Pass) };
        let (to, made) = match self.from[from] {
            Cell::Forward(to) => (to, Move::Redirect { from, to }),
            _ => {
                let size = 1 + self.from.length(from);
                let to = self.copy(from, size);
                (to, Move::Copy { from, to, size })
            }
        };
        self.to.replace(at, Cell::Value(Value::Array(to)));
        Some(made)
    }

    /// Copies cells to the free pointer, and leaves a forwarding address in the first.
    fn copy(&mut self, from: Address, size: usize) -> Address {
        let to = self.to.len();
        self.to.push(self.from.replace(from, Cell::Forward(to)));
        for field in from + 1..from + size {
            self.to.push(self.from[field].clone());
        }
        to
    }
}
