//! The collector's moves, told to someone who watches: the marking, and then the sweep.

use std::rc::Rc;

use crate::languages::scheme::machine::{Cesk, Env, Marker};
use crate::machine::{BRIEF, Collection, Column, Entry, Solution, StoreView};
use crate::source::text::count;

#[derive(Clone)]
pub struct MarkAndSweep {
    state: Rc<Cesk>,
    marker: Marker,
    /// The addresses that the roots lead to: the constants' and the answer's too.
    roots: Rc<[u32]>,
    last: Move,
}

#[derive(Clone, Copy)]
enum Move {
    Begin,
    /// A cell, and how many unmarked ones it led to.
    Visit(usize, usize),
    Sweep(usize),
    End,
}

impl MarkAndSweep {
    pub fn new(state: &Cesk) -> Self {
        let marker = Marker::new(state);
        Self {
            state: Rc::new(state.clone()),
            roots: marker.pending.clone().into(),
            marker,
            last: Move::Begin,
        }
    }

    fn label(&self, address: usize) -> String {
        let place = self.state.cell(address).and_then(|cell| cell.place);
        place.map_or(format!("@{address}"), |place| format!("@{address} {place}"))
    }

    fn root(&self, row: usize) -> Entry {
        let address = self.roots[row] as usize;
        let holds = |env: Env| env.newest() == Some(address);
        let label = match self.state.kont.iter_from(0).take(1000).position(|frame| holds(frame.env))
        {
            _ if holds(self.state.env) => "E".to_owned(),
            Some(frame) => format!("frame {}", frame + 1),
            None if self.state.store[address].is_variable() => "frame".to_owned(),
            None => "quote".to_owned(),
        };
        Entry {
            label,
            text: format!("→ @{address}"),
            changed: matches!(self.last, Move::Begin),
            ..Entry::default()
        }
    }
}

impl Collection for MarkAndSweep {
    fn advance(&mut self) -> bool {
        let store = &self.state.store;
        let others = self.marker.pending.len().saturating_sub(1);
        let sweep = |from| {
            (from..store.extent())
                .find(|&at| store.identify(at).is_some())
                .map_or(Move::End, Move::Sweep)
        };
        self.last = match (self.last, self.marker.advance(store)) {
            (_, Some(address)) => Move::Visit(address, self.marker.pending.len() - others),
            (Move::Begin | Move::Visit(..), None) => sweep(0),
            (Move::Sweep(address), None) => sweep(address + 1),
            (Move::End, None) => return false,
        };
        true
    }

    fn fork(&self) -> Box<dyn Collection> {
        Box::new(self.clone())
    }

    fn sentence(&self) -> String {
        match self.last {
            Move::Begin => {
                "the roots are marked first: the newest binding of E, and of each environment in K"
                    .to_owned()
            }
            Move::Visit(address, found) => {
                let ways = if self.state.store[address].is_variable() {
                    "its value and the binding before it lead"
                } else {
                    "its value leads"
                };
                format!(
                    "mark: {} is visited; {ways} to {}",
                    self.label(address),
                    count(found, "unmarked cell")
                )
            }
            Move::Sweep(address) if self.marker.marked.contains(address) => {
                format!("sweep: {} is marked, so it is kept", self.label(address))
            }
            Move::Sweep(address) => {
                format!("sweep: {} is not marked, so it is freed", self.label(address))
            }
            Move::End => {
                let freed = self.state.store.used() - self.marker.marked.len();
                let kept = count(self.marker.marked.len(), "cell");
                format!("the sweep has reached the end: {kept} kept, {freed} freed")
            }
        }
    }

    fn question(&self) -> Option<(String, Solution)> {
        Some(match self.last {
            Move::Visit(address, found) => (
                format!("How many unmarked cells does {} lead to?", self.label(address)),
                Solution::Count(found),
            ),
            Move::Sweep(address) => {
                let is_kept = Solution::IsKept(self.marker.marked.contains(address));
                (format!("Is {} kept or freed?", self.label(address)), is_kept)
            }
            Move::Begin | Move::End => return None,
        })
    }

    fn columns(&self) -> Vec<Column> {
        let focus = if let Move::Visit(address, _) | Move::Sweep(address) = self.last {
            address
        } else {
            0
        };
        vec![
            Column { title: "Roots", len: self.roots.len(), focus: 0 },
            Column { title: "Store", len: self.state.store.extent(), focus },
            Column { title: "To visit", len: self.marker.pending.len(), focus: 0 },
        ]
    }

    fn entry(&self, column: usize, row: usize) -> Entry {
        let pending = &self.marker.pending;
        let address = match column {
            0 => return self.root(row),
            1 => row,
            _ => pending[pending.len() - 1 - row] as usize,
        };
        let Some(cell) = self.state.cell(address) else {
            let label = format!("@{address}");
            return Entry { label, text: "free".to_owned(), unreached: true, ..Entry::default() };
        };
        let is_marked = self.marker.marked.contains(address);
        let (is_swept, changed) = match self.last {
            Move::Visit(at, found) => {
                (false, if column == 1 { at == address } else { row < found })
            }
            Move::Sweep(at) => (address <= at, at == address),
            last => (matches!(last, Move::End), false),
        };
        let part = cell.part.map(|(_, label)| format!("│{label} ")).unwrap_or_default();
        Entry {
            label: self.label(address),
            text: part + &cell.value.in_cell(BRIEF),
            note: match (column, is_marked, is_swept) {
                (1, true, true) => "kept",
                (1, true, false) => "marked",
                (1, false, true) => "freed",
                _ => "",
            },
            changed,
            unreached: !is_marked,
        }
    }
}
