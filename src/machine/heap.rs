//! The boxes and arrows of a heap picture, before any layout.

use std::collections::VecDeque;
use std::ops::Range;

/// At most this many variables, and this many objects, are drawn.
pub const HEAP_PART: usize = 24;

#[derive(Default)]
pub struct Heap {
    pub variables: Vec<Slot>,
    /// Oldest first, so that a new one moves none of the others.
    pub objects: Vec<Object>,
    /// Something was left out.
    pub partial: bool,
}

/// An array, a closure or a continuation.
pub struct Object {
    pub title: String,
    pub address: usize,
    /// Shown above the slots, on several rows if need be.
    pub code: Option<String>,
    pub slots: Vec<Slot>,
}

#[derive(Default)]
pub struct Slot {
    pub label: String,
    /// Shown unless an arrow is drawn.
    pub text: String,
    pub address: Option<usize>,
    /// The [`Object::address`] that it refers to.
    pub target: Option<usize>,
}

impl Heap {
    /// The objects nearest to `seeds`, breadth first, as many as are drawn.
    pub fn explore(
        seeds: impl Iterator<Item = usize>,
        mut object_at: impl FnMut(usize) -> Object,
    ) -> Vec<Object> {
        let mut pending: VecDeque<usize> = seeds.collect();
        let mut objects: Vec<Object> = Vec::new();
        while let Some(address) = pending.pop_front().filter(|_| objects.len() < HEAP_PART) {
            if objects.iter().all(|object| object.address != address) {
                let object = object_at(address);
                pending.extend(object.slots.iter().filter_map(|slot| slot.target));
                objects.push(object);
            }
        }
        objects
    }
}

impl Slot {
    /// A last slot that stands for those left out, if any were.
    pub fn more(left_out: usize) -> Option<Self> {
        (left_out > 0).then(|| Self { text: format!("{left_out} more"), ..Self::default() })
    }
}

/// At most `size` of the numbers below `len`, with `centre` as near the middle as it can be.
pub fn window(len: usize, centre: usize, size: usize) -> Range<usize> {
    let start = centre.saturating_sub(size / 2).min(len.saturating_sub(size));
    start..len.min(start.saturating_add(size))
}
