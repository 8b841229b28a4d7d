//! A set of addresses.

use super::meter::Weight;

#[derive(Clone, Default)]
pub struct Bits {
    words: Vec<u64>,
    len: usize,
    end: usize,
    _weight: Weight,
}

impl Bits {
    /// An empty set with room for the addresses below `end`.
    pub fn new(end: usize) -> Self {
        Self { words: vec![0; end.div_ceil(64)], len: 0, end: 0, _weight: Weight::new(end / 8) }
    }

    #[inline]
    pub fn contains(&self, address: usize) -> bool {
        self.words.get(address / 64).is_some_and(|word| word >> (address % 64) & 1 == 1)
    }

    /// Adds an address, and says whether it is new.
    pub fn insert(&mut self, address: usize) -> bool {
        let new = !self.contains(address);
        self.words[address / 64] |= 1 << (address % 64);
        self.len += usize::from(new);
        self.end = self.end.max(address + 1);
        new
    }

    /// One past the highest address in the set.
    pub fn end(&self) -> usize {
        self.end
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        let words = self.words.iter().enumerate().filter(|(_, word)| **word != 0);
        words.flat_map(|(at, _)| at * 64..at * 64 + 64).filter(|&address| self.contains(address))
    }
}
