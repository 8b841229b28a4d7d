//! The threads of a While program.

use super::{Control, Frame, Snapshot};
use crate::machine::{Binding, ThreadInfo};

/// A thread in one state. It has its own C, E and K, and shares S.
#[derive(Clone, Debug)]
pub struct Thread {
    name: String,
    is_next: bool,
    can_move: bool,
    pub(crate) own_frames: usize,
    pub(crate) own_bindings: usize,
    pub(crate) state: Snapshot,
}

impl Snapshot {
    /// The threads that are under way, from left to right; none outside a `par`. The snapshot's own
    /// C, E and K are those of the one that goes next.
    pub fn threads(&self) -> impl ExactSizeIterator<Item = Thread> + use<> {
        let thread = |ThreadInfo { name, is_next, can_move, own_frames, own_bindings, machine }| {
            Thread { name, is_next, can_move, own_frames, own_bindings, state: self.with(machine) }
        };
        Vec::from_iter(self.describe().threads().into_iter().map(thread)).into_iter()
    }
}

impl Thread {
    /// Its place in its `par`, from 1. The threads that thread 2 starts are `2.1`, `2.2` and so on.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the next step is this thread's.
    pub fn is_next(&self) -> bool {
        self.is_next
    }

    /// False while it awaits something, or while another thread is in an `atomic`.
    pub fn can_move(&self) -> bool {
        self.can_move
    }

    /// Its C.
    pub fn control(&self) -> Control {
        self.state.control()
    }

    /// Its E, oldest binding first.
    pub fn environment(&self) -> impl ExactSizeIterator<Item = Binding> + use<> {
        self.state.environment()
    }

    /// Its K, top frame first: its own frames, a `join` frame, and then those that wait for its `par`.
    pub fn continuation(&self) -> impl ExactSizeIterator<Item = Frame> + use<> {
        self.state.continuation()
    }
}
