//! Cheney's collector, one move at a time. A run takes all the moves at once; the debugger
//! shows them.

use std::ops::Range;

use super::{Address, Cell, Cells, Env, NO_CELL, Operand, Value};
use crate::memory::{Pages, meter};

#[derive(Clone)]
pub struct Cheney {
    pub from: Cells,
    /// The end of to-space is the free pointer.
    pub to: Cells,
    pub roots: Env,
    /// After the bindings, each operand is two roots: its value's array, and its cell.
    pub operands: Pages<Operand, 0>,
    pub roots_copied: usize,
    pub scan: Address,
}

#[derive(Clone, Copy)]
pub enum Move {
    /// A root was redirected. The `size` cells from `start` on were copied for it: its own, a whole
    /// array, or none if they had moved already.
    Root { from: Address, to: Address, start: Address, size: usize },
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
            Self::Root { start, size, .. } => start..start + size,
            Self::Copy { from, size, .. } => from..from + size,
            Self::Redirect { .. } | Self::Pass => 0..0,
        }
    }
}

impl Cheney {
    pub fn new(from: Cells, roots: Env, operands: Pages<Operand, 0>) -> Self {
        meter::work(from.len());
        Self { from, to: Cells::default(), roots, operands, roots_copied: 0, scan: 0 }
    }

    pub fn root_count(&self) -> usize {
        self.roots.len() + 2 * self.operands.len()
    }

    /// The address in a root, if it has one.
    pub fn root(&self, root: usize) -> Option<Address> {
        let Some(half) = root.checked_sub(self.roots.len()) else {
            return Some(self.roots[root].address).filter(|&address| address != NO_CELL);
        };
        match self.operands[half / 2] {
            Operand { cell, .. } if half % 2 == 1 => cell,
            Operand { value: Value::Array(header), .. } => Some(header),
            _ => None,
        }
    }

    fn redirect_root(&mut self, root: usize, to: Address) {
        match root.checked_sub(self.roots.len()) {
            None => self.roots[root].address = to,
            Some(half) if half % 2 == 1 => self.operands[half / 2].cell = Some(to),
            Some(half) => self.operands[half / 2].value = Value::Array(to),
        }
    }

    /// The from-space array that a cell is part of. One that has moved has its length in to-space.
    pub fn old_array(&self, address: Address) -> Option<Range<Address>> {
        let headers = self.from.headers();
        let header =
            headers[headers.partition_point(|&header| header <= address).checked_sub(1)?];
        let length = if let Cell::Forward(new) = self.from[header] {
            self.to.length(new)
        } else {
            self.from.length(header)
        };
        (address <= header + length).then_some(header..header + 1 + length)
    }

    /// Copies each root's cell, oldest binding first; then scans until it catches up with free.
    #[inline]
    pub fn advance(&mut self) -> Option<Move> {
        while self.roots_copied < self.root_count() {
            self.roots_copied += 1;
            let Some(from) = self.root(self.roots_copied - 1) else { continue };
            // A `ref` parameter may point into an array, or share its cell with another root.
            let Range { start, end } = self.old_array(from).unwrap_or(from..from + 1);
            let (new, size) = match self.from[start] {
                Cell::Forward(new) => (new, 0),
                _ => (self.copy(start, end - start), end - start),
            };
            let to = new + from - start;
            self.redirect_root(self.roots_copied - 1, to);
            return Some(Move::Root { from, to, start, size });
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
