//! The inside of one step: its interpreters' moves, or its collector's.

use crate::debugger::CollectionPlayer;
use crate::machine::Move;
use crate::snapshot::{Moment, Snapshot};
use crate::view::View;

pub struct Inside {
    /// The state before the step, with the cell that the last move looked at marked as read.
    pub view: View,
    pub moves: Moves,
    /// Rows scrolled away from where the collector is.
    pub scroll: isize,
}

pub enum Moves {
    /// All of them, and how many have been made.
    Interpreter(Vec<Move>, usize),
    Collector(CollectionPlayer),
}

impl Inside {
    /// `None` if no step starts in this state.
    pub fn new(start: &Snapshot, listing: usize) -> Option<Self> {
        let view = View::new(&Moment { before: None, now: start.clone() }, listing);
        view.next.as_ref()?;
        let interpreter = || Moves::Interpreter(view.now.moves(), 0);
        let moves = CollectionPlayer::new(start).map_or_else(interpreter, Moves::Collector);
        let mut inside = Self { view, moves, scroll: 0 };
        inside.goto(0);
        Some(inside)
    }

    pub fn player(&self) -> Option<&CollectionPlayer> {
        if let Moves::Collector(player) = &self.moves { Some(player) } else { None }
    }

    /// How many moves have been made.
    pub fn made(&self) -> u64 {
        match &self.moves {
            Moves::Interpreter(_, made) => *made as u64,
            Moves::Collector(player) => player.moves(),
        }
    }

    /// Goes as near to the state after `count` moves as there is one.
    pub fn goto(&mut self, count: u64) {
        self.scroll = 0;
        match &mut self.moves {
            Moves::Collector(player) => player.goto(count),
            Moves::Interpreter(moves, made) => {
                *made = count.clamp(1, moves.len() as u64) as usize;
                let Some(store) = self.view.store() else { return };
                let address = moves[*made - 1].address.filter(|&address| address < store.extent());
                self.view.reads =
                    Vec::from_iter(address.and_then(|at| Some((store.identify(at)?, Some(at)))));
            }
        }
    }
}
