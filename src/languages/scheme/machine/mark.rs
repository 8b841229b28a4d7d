//! The marking half of a collection, one cell at a time. A run takes all the moves at once; the
//! debugger shows them.

use std::collections::HashSet;

use super::rules::Cesk;
use super::store::Store;
use super::value::{Env, Frame, Value};
use crate::memory::{Bits, meter};

#[derive(Clone)]
pub struct Marker {
    pub marked: Bits,
    /// Addresses that are marked, but whose own references have not been followed.
    pub pending: Vec<u32>,
    /// Continuations share chunks of frames, and each is searched once.
    chunks: HashSet<usize>,
}

impl Marker {
    /// The roots are E, the environments in K, the quoted constants and the answer.
    pub fn new(state: &Cesk) -> Self {
        meter::work(state.store.extent() + 4 * state.kont.len());
        let mut marker = Self {
            marked: Bits::new(state.store.extent()),
            pending: Vec::new(),
            chunks: HashSet::new(),
        };
        marker.reach(state.env);
        state.kont.iter_from(0).for_each(|frame| marker.reach(frame.env));
        state
            .constants
            .iter()
            .chain([&state.answer])
            .flatten()
            .for_each(|value| marker.reach_through(value));
        marker
    }

    /// Follows one cell's references, and returns its address.
    pub fn advance(&mut self, store: &Store) -> Option<usize> {
        let address = self.pending.pop()? as usize;
        if store[address].is_variable() {
            self.reach(store[address].older);
        }
        self.reach_through(&store[address].value);
        Some(address)
    }

    pub fn finish(mut self, store: &Store) -> Bits {
        while self.advance(store).is_some() {}
        self.marked
    }

    fn reach(&mut self, env: Env) {
        self.pending.extend(env.newest().filter(|&at| self.marked.insert(at)).map(|at| at as u32));
    }

    fn reach_through(&mut self, value: &Value) {
        match value {
            Value::Closure(_, env) => self.reach(*env),
            Value::Continuation(kont) => {
                for (chunk, frames) in kont.chunks() {
                    if !self.chunks.insert(chunk) {
                        break;
                    }
                    frames.iter().for_each(|frame: &Frame| self.reach(frame.env));
                }
            }
            _ if value.cells().next().is_none_or(|first| self.marked.contains(first)) => {}
            _ => self.pending.extend(
                value.cells().rev().filter(|&at| self.marked.insert(at)).map(|at| at as u32),
            ),
        }
    }
}
