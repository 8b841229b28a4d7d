//! The marking half of a collection, one cell at a time. A run takes all the moves at once; the
//! debugger shows them.

use std::collections::HashSet;

use super::rules::Cesk;
use super::store::{Env, Frame, Store, Value};
use crate::machine::{BRIEF, Collection, Column, Entry};
use crate::memory::{Bits, meter};
use crate::source::text::count;

#[derive(Clone)]
pub struct Marker {
    pub marked: Bits,
    /// Addresses that are marked, but whose own references have not been followed.
    pending: Vec<u32>,
    /// Continuations share chunks of frames, and each is searched once.
    chunks: HashSet<usize>,
}

impl Marker {
    /// The roots are E, the environments in K, and the answer.
    pub fn new(state: &Cesk) -> Self {
        meter::work(state.store.extent() + 4 * state.kont.len());
        let mut marker = Self {
            marked: Bits::new(state.store.extent()),
            pending: Vec::new(),
            chunks: HashSet::new(),
        };
        marker.reach(state.env);
        state.kont.iter_from(0).for_each(|frame| marker.reach(frame.env));
        state.answer.iter().for_each(|answer| marker.reach_through(answer));
        marker
    }

    /// Follows one cell's references, and returns its address.
    pub fn advance(&mut self, store: &Store) -> Option<usize> {
        let address = self.pending.pop()? as usize;
        self.reach(store[address].older);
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
            _ => {}
        }
    }
}

/// The marker's moves, told to someone who watches.
#[derive(Clone)]
pub struct Film {
    state: Cesk,
    marker: Marker,
    /// The cell that the last move visited, and how many it found.
    last: Option<(usize, usize)>,
    finished: bool,
}

impl Film {
    pub fn new(state: &Cesk) -> Self {
        Self { state: state.clone(), marker: Marker::new(state), last: None, finished: false }
    }

    fn label(&self, address: usize) -> String {
        format!("@{address} {}", self.state.program.name(self.state.store[address].var))
    }
}

impl Collection for Film {
    fn advance(&mut self) -> bool {
        if self.finished {
            return false;
        }
        let others = self.marker.pending.len().saturating_sub(1);
        self.last = self
            .marker
            .advance(&self.state.store)
            .map(|at| (at, self.marker.pending.len() - others));
        self.finished = self.last.is_none();
        true
    }

    fn fork(&self) -> Box<dyn Collection> {
        Box::new(self.clone())
    }

    fn sentence(&self) -> String {
        match self.last {
            Some((address, found)) => format!(
                "{} is visited; the binding before it and its value lead to {}",
                self.label(address),
                count(found, "unmarked cell")
            ),
            None if self.finished => {
                let kept = self.marker.marked.len();
                format!(
                    "nothing is left to visit: {} kept, {} freed",
                    count(kept, "cell"),
                    self.state.store.used() - kept
                )
            }
            None => {
                "the newest binding of E, and of each environment in K, is marked first".to_owned()
            }
        }
    }

    fn columns(&self) -> Vec<Column> {
        vec![
            Column { title: "To visit".to_owned(), len: self.marker.pending.len(), focus: 0 },
            Column {
                title: "Store".to_owned(),
                len: self.state.store.extent(),
                focus: self.last.map_or(0, |last| last.0),
            },
        ]
    }

    fn entry(&self, column: usize, row: usize) -> Entry {
        let store = &self.state.store;
        let pending = &self.marker.pending;
        let address = if column == 0 { pending[pending.len() - 1 - row] as usize } else { row };
        if store.identify(address).is_none() {
            return Entry {
                label: format!("@{address}"),
                text: "free".to_owned(),
                dim: true,
                ..Entry::default()
            };
        }
        let is_marked = self.marker.marked.contains(address);
        Entry {
            label: self.label(address),
            text: self.state.eval().datum(&store[address].value).brief(BRIEF),
            pointer: match (column, is_marked, self.finished) {
                (1, true, _) => "marked",
                (1, false, true) => "freed",
                _ => "",
            },
            changed: self
                .last
                .is_some_and(|(at, found)| if column == 0 { row < found } else { at == address }),
            dim: !is_marked,
        }
    }
}
