//! What comes into a run from outside, apart from its input: edits and choices. All the states of a
//! run share one tape, so a replay does what the first run did.

use std::cell::RefCell;
use std::rc::Rc;

use smallvec::SmallVec;

use super::{Machine, Query};
use crate::error::Error;

/// The name of the rule that an edit is.
pub const EDIT: &str = "set";

#[derive(Clone, Default)]
pub struct Tape(Rc<RefCell<Vec<Decision>>>);

/// An edit or some choices, made in the state at `step`.
#[derive(Clone, Default)]
pub struct Decision {
    pub step: u64,
    pub edit: Option<Rc<Edit>>,
    /// The numbers for the points of choice from the `first` on. The default holds after them.
    pub first: u64,
    pub numbers: Vec<u32>,
    /// The options have given it, so it cannot be taken back.
    pub is_given: bool,
}

pub struct Edit {
    /// The left-hand side and the expression, as they were typed.
    pub texts: [String; 2],
    pub target: Box<dyn Query>,
    pub value: Box<dyn Query>,
}

impl Edit {
    /// Returns the address that it has written.
    pub fn apply(&self, machine: &mut dyn Machine) -> Result<usize, Error> {
        let address = self.target.address(machine)?;
        self.value.assign(machine, address).map(|()| address)
    }
}

impl Decision {
    /// The command that makes it.
    pub fn command(&self) -> String {
        match &self.edit {
            Some(edit) => format!("set {} = {}", edit.texts[0], edit.texts[1]),
            None => format!("choose {}", listed(&self.numbers)).trim_end().to_owned(),
        }
    }
}

/// `2,1,2`
pub fn listed(numbers: &[u32]) -> String {
    Vec::from_iter(numbers.iter().map(u32::to_string)).join(",")
}

impl Tape {
    pub fn new(numbers: Vec<u32>) -> Self {
        Self(Rc::new(RefCell::new(vec![Decision {
            numbers,
            is_given: true,
            ..Decision::default()
        }])))
    }

    /// Those that the user has made, in order.
    pub fn decisions(&self) -> Vec<Decision> {
        self.0.borrow().iter().filter(|decision| !decision.is_given).cloned().collect()
    }

    pub fn replace(&self, decisions: Vec<Decision>) {
        let mut all = self.0.borrow_mut();
        all.retain(|decision| decision.is_given);
        all.extend(decisions);
    }

    /// The first edit at a step or after it, and how many steps on that is.
    pub fn next_edit(&self, step: u64) -> Option<(Rc<Edit>, u64)> {
        self.0.borrow().iter().find_map(|it| Some((it.edit.clone()?, it.step.checked_sub(step)?)))
    }

    /// The number for a point of choice, from 1, unless the default holds there.
    pub fn choice(&self, point: u64) -> Option<u32> {
        let all = self.0.borrow();
        let decision = all.iter().rfind(|decision| decision.first <= point)?;
        decision.numbers.get((point - decision.first) as usize).copied()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Choice {
    pub number: u32,
    pub is_default: bool,
}

/// One way for a state to go on: a thread if several can move, and a side if its C has sides.
pub type Way = SmallVec<[Choice; 2]>;

/// A state that may go on in several ways.
pub trait Chooser {
    /// All of them, in the order of their numbers.
    fn ways(&self) -> Vec<Way>;
    /// The one that the next step will take.
    fn way(&self) -> Way;
    fn take(&mut self, way: &Way);
    /// How many points of choice came before this state's own, and how many have been decided.
    fn points(&self) -> (u64, u64);
    /// Takes a step that no other thread can notice or affect, if a thread has one.
    fn take_private_step(&mut self) -> Option<Way>;
    /// Bytes that are the same for two states if they differ only in addresses or garbage.
    fn fingerprint(&self, out: &mut Vec<u8>);
    /// Whether the run has broken an assumption, and so does not count.
    fn is_left_out(&self) -> bool;
}
