//! Stepping through one collection, forwards and backwards.

use crate::machine::Collection;
use crate::snapshot::Snapshot;

/// Going back replays at most about this many moves, once a state that near has been kept.
const NEARBY: u64 = 1 << 12;

pub struct CollectionPlayer {
    start: Box<dyn Collection>,
    nearby: Option<(u64, Box<dyn Collection>)>,
    now: Box<dyn Collection>,
    moves: u64,
}

impl CollectionPlayer {
    /// `None` unless the machine's next step is a collection.
    pub fn new(state: &Snapshot) -> Option<Self> {
        let start = state.collection()?;
        Some(Self { now: start.fork(), start, nearby: None, moves: 0 })
    }

    pub fn collection(&self) -> &dyn Collection {
        &*self.now
    }

    /// How many moves have been made.
    pub fn moves(&self) -> u64 {
        self.moves
    }

    /// Goes to the state after `moves` moves, or to the end.
    pub fn goto(&mut self, moves: u64) {
        if moves < self.moves {
            (self.moves, self.now) = match &self.nearby {
                Some((at, nearby)) if *at <= moves => (*at, nearby.fork()),
                _ => (0, self.start.fork()),
            };
        }
        while self.moves < moves && self.now.advance() {
            self.moves += 1;
            if moves - self.moves == NEARBY {
                self.nearby = Some((self.moves, self.now.fork()));
            }
        }
    }
}
