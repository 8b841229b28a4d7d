//! Who goes next. The tape decides, and by default threads take turns and `or` takes its left side.

use std::ops::Range;

use smallvec::SmallVec;

use super::faults::ASSUMPTION;
use super::rules::{Cesk, Rule};
use crate::error::Error;
use crate::languages::while_lang::syntax::{Item, ItemId};
use crate::machine::{CellId, Choice, Chooser, Way, try_rule};

#[derive(Clone, Default)]
pub struct Turn {
    /// The threads that can move in this state, and the one of them that would by default.
    pub movable: SmallVec<[usize; 4]>,
    default: usize,
    /// How many points of choice came before this state's own, and how many have been decided.
    earlier: u64,
    decided: u64,
    /// The side that a search has picked for the next `or`.
    side: Option<u32>,
    /// The operands that the last step made, in whichever thread.
    pub operands: Range<CellId>,
}

impl Cesk {
    /// After each step: drops a thread that has finished, and takes up the one that goes next.
    pub(super) fn change_thread(&mut self) {
        self.turn.operands = self.made_operands();
        let last = self.threads.current;
        let has_finished = std::mem::take(&mut self.threads.has_finished);
        if has_finished {
            self.threads.all.remove(last);
            self.threads.current = last % self.threads.all.len();
            self.exchange_registers();
        }
        let keeps_turn = has_finished || matches!(self.log.last, Some((Rule::Par | Rule::Edit, _)));
        let from = last + usize::from(!keeps_turn);
        self.turn.movable =
            (0..self.threads.all.len()).filter(|&thread| self.can_move(thread)).collect();
        let Turn { movable, default, earlier, decided, .. } = &mut self.turn;
        *default = movable.iter().position(|&thread| thread >= from).unwrap_or(0);
        *earlier = *decided;
        let picked = match (movable.len(), *default) {
            (0 | 1, _) => Ok(0),
            (count, default) => self.decide(count, default, None, "threads can move"),
        };
        match picked.map(|at| self.turn.movable.get(at).copied()) {
            Ok(thread) => self.switch_to(thread.unwrap_or(self.threads.current)),
            Err(error) => self.log.error = Some(error.at(self.control.site())),
        }
    }

    fn can_move(&mut self, thread: usize) -> bool {
        let current = self.threads.current;
        if self.threads.atomic > 0 || self.tree.guard(self.control_of(thread)).is_none() {
            return self.threads.atomic == 0 || thread == current;
        }
        self.switch_to(thread);
        // A test that fails is a step, which ends the run.
        let is_blocked = self.is_blocked().unwrap_or(false);
        self.switch_to(current);
        !is_blocked
    }

    fn control_of(&self, thread: usize) -> ItemId {
        if thread == self.threads.current { self.control } else { self.threads.all[thread].control }
    }

    pub(super) fn choose_side(&mut self, count: usize) -> Result<usize, Error> {
        let side = self.decide(count, 0, self.turn.side, "sides are there")?;
        self.turn.side = None;
        self.turn.earlier = self.turn.decided;
        Ok(side)
    }

    /// Decides the next point of choice, among so many; counts from 0.
    fn decide(
        &mut self,
        count: usize,
        default: usize,
        given: Option<u32>,
        among: &str,
    ) -> Result<usize, Error> {
        let point = self.turn.decided;
        let number = given
            .or_else(|| self.log.tape.choice(point))
            .map_or(default + 1, |number| number as usize);
        if !(1..=count).contains(&number) {
            let cause = format!("choice {} is {number}, but only {count} {among}", point + 1);
            return Err(Error::usage(cause).called("choice out of range"));
        }
        self.turn.decided += 1;
        Ok(number - 1)
    }

    /// The part of a way that picks one of the threads that can move.
    fn way_to(&self, at: usize) -> Way {
        let choice = Choice { number: at as u32 + 1, is_default: at == self.turn.default };
        (self.turn.movable.len() > 1).then_some(choice).into_iter().collect()
    }

    fn with_side(mut way: Way, number: u32) -> Way {
        way.push(Choice { number, is_default: number == 1 });
        way
    }
}

impl Chooser for Cesk {
    fn ways(&self) -> Vec<Way> {
        let mut ways = Vec::new();
        for at in 0..self.turn.movable.len().max(1) {
            let thread = self.turn.movable.get(at).copied().unwrap_or(self.threads.current);
            match self.tree[self.control_of(thread)] {
                Item::Or(sides) => ways.extend(
                    (1..=sides.iter().len() as u32)
                        .map(|side| Self::with_side(self.way_to(at), side)),
                ),
                _ => ways.push(self.way_to(at)),
            }
        }
        ways
    }

    fn way(&self) -> Way {
        let way = self.way_to(
            self.turn
                .movable
                .iter()
                .position(|&thread| thread == self.threads.current)
                .unwrap_or(0),
        );
        match self.tree[self.control] {
            Item::Or(_) => {
                Self::with_side(way, self.log.tape.choice(self.turn.decided).unwrap_or(1))
            }
            _ => way,
        }
    }

    fn take(&mut self, way: &Way) {
        let mut numbers = way.iter().map(|choice| choice.number);
        if self.turn.movable.len() > 1
            && let Some(number) = numbers.next()
        {
            self.switch_to(self.turn.movable[number as usize - 1]);
        }
        self.turn.side = numbers.next();
    }

    fn points(&self) -> (u64, u64) {
        (self.turn.earlier, self.turn.decided)
    }

    fn take_private_step(&mut self) -> Option<Way> {
        // In a bounded store, even a thread's own cells can crowd another's out.
        let is_bounded = self.store.quota.as_ref().is_some_and(|quota| quota.is_bounded());
        let is_private = |&thread: &usize| self.tree.is_private[self.control_of(thread).number()];
        let at = self.turn.movable.iter().position(is_private).filter(|_| !is_bounded)?;
        let way = self.way_to(at);
        self.take(&way);
        try_rule(self).ok()?;
        self.change_thread();
        Some(way)
    }

    fn fingerprint(&self, out: &mut Vec<u8>) {
        super::fingerprint::write(self, out);
    }

    fn is_left_out(&self) -> bool {
        self.log.error.as_ref().is_some_and(|error| error.words() == ASSUMPTION)
    }
}
