//! What a run writes and prints, in a form that two runs can be compared by.

use std::hash::{DefaultHasher, Hasher};

use crate::memory::meter;
use crate::source::Site;

/// Two values are compared by their first so many cells.
const MOST_COMPARED: usize = 4096;

/// An assignment, or a byte of the output.
#[derive(Clone, Copy)]
pub struct Write {
    /// The step that it leads to, and the statement; none for the output.
    pub step: u64,
    pub site: Option<Site>,
    pub written: Written,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Written {
    /// For a field, its index.
    pub index: Option<u32>,
    /// A small integer itself, and otherwise a hash of the value's structure.
    pub value: u64,
}

/// The writes so far, and the step and the length of the output that they reach to.
#[derive(Default)]
pub struct Writes {
    pub list: Vec<Write>,
    pub step: u64,
    pub printed: usize,
}

/// Hashes the value at an address, breadth first. `visit` hashes one cell, and returns those that it leads to.
pub fn structure(
    address: usize,
    visit: impl Fn(usize, &mut DefaultHasher) -> std::ops::Range<usize>,
) -> u64 {
    let mut hasher = DefaultHasher::new();
    let mut cells = smallvec::SmallVec::<[usize; 16]>::from_elem(address, 1);
    let mut next = 0;
    while let Some(&cell) = cells.get(next) {
        let parts = visit(cell, &mut hasher);
        hasher.write_usize(parts.len());
        cells.extend(parts.take(MOST_COMPARED - cells.len()));
        next += 1;
    }
    meter::work(16 * next);
    hasher.finish()
}
