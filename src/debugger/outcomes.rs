//! Tries every choice, depth first, with the machine's own rules.
//!
//! A state is visited once, by its fingerprint. A step that is private to its thread commutes with
//! all the others' steps, so it is taken at once, and only one order of it is tried.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use crate::error::Error;
use crate::machine::{COLLECT, Choice, Chooser, State, Way};
use crate::memory::meter;
use crate::snapshot::{Program, Snapshot};
use crate::source::text::count;

/// The memory for the visited states, and the states with choices still to try on one path.
const MOST_BYTES: usize = 160 << 20;
const MOST_OPEN: usize = 10_000;
/// The steps on one path, unless `--max-steps` says otherwise; the whole search may take twenty times that.
const MOST_STEPS: u64 = 5_000_000;
/// A run with one way on is looked up only after so many steps, and so is one of private steps.
const STRETCH: u32 = 256;

pub struct Outcomes {
    program: Program,
    /// By what was printed and the answer or the error's words: shorter ones first.
    found: BTreeMap<(usize, String, usize, String), Outcome>,
    /// Each visited state, with its place on the path when it was met.
    visited: HashMap<Box<[u8]>, (u32, u32)>,
    path: Vec<ChoicePoint>,
    choices: Vec<Choice>,
    fingerprint: Vec<u8>,
    bytes: usize,
    open: usize,
    steps: u64,
    max_steps: u64,
    pub is_endless: bool,
    /// The limit that has made the list incomplete.
    pub limit: Option<&'static str>,
}

pub struct Outcome {
    pub printed: String,
    /// The answer, or the error's words.
    pub ending: Result<String, String>,
    /// The choices that give it, without the last ones if they are the default.
    pub choices: Vec<u32>,
}

/// A state on the path, until its last way is taken; the ways that are left; and the choices before it.
struct ChoicePoint {
    serial: u32,
    state: Option<State>,
    ways: Vec<Way>,
    choices: usize,
}

fn chooser(state: &mut State) -> &mut dyn Chooser {
    state.machine.chooser_mut().expect("only a machine that can choose is searched")
}

impl Outcomes {
    pub fn new(start: &Snapshot, max_steps: Option<u64>) -> Result<Self, Error> {
        start
            .machine()
            .chooser()
            .ok_or_else(|| Error::usage("only a While program can have several outcomes"))?;
        let mut state = State { step: 0, ..start.state().clone() };
        state.machine.detach();
        let mut search = Self {
            program: start.program().clone(),
            found: BTreeMap::new(),
            visited: HashMap::new(),
            path: Vec::new(),
            choices: Vec::new(),
            fingerprint: Vec::new(),
            bytes: 0,
            open: 0,
            steps: 0,
            max_steps: max_steps.unwrap_or(MOST_STEPS),
            is_endless: false,
            limit: None,
        };
        search.visit(state);
        Ok(search)
    }

    pub fn list(&self) -> impl ExactSizeIterator<Item = &Outcome> {
        self.found.values()
    }

    pub fn is_done(&self) -> bool {
        self.path.is_empty()
    }

    pub fn states(&self) -> usize {
        self.visited.len()
    }

    /// Ends the search early.
    pub fn stop(&mut self, why: &'static str) {
        self.limit = self.limit.or((!self.is_done()).then_some(why));
        self.path.clear();
    }

    pub fn summary(&self) -> String {
        let endless = if self.is_endless { "; some run can go on for ever" } else { "" };
        let limit = self.limit.map(|limit| format!("; the list is incomplete, as {limit}"));
        format!("{}{endless}{}", count(self.found.len(), "outcome"), limit.unwrap_or_default())
    }

    /// Takes a batch of steps. `feed` may give input to a state that waits for it.
    pub fn advance(
        &mut self,
        feed: &mut dyn FnMut(&State) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let end = self.steps + 2000;
        meter::take_work();
        while let Some(node) =
            self.path.last_mut().filter(|_| self.steps < end && !meter::needs_pause())
        {
            let Some(way) = node.ways.pop() else {
                self.path.pop();
                continue;
            };
            let state = if node.ways.is_empty() { node.state.take() } else { node.state.clone() };
            self.open -= usize::from(node.ways.is_empty());
            self.choices.truncate(node.choices);
            let state =
                self.follow(state.expect("a node keeps its state for its last way"), way, feed)?;
            state.into_iter().for_each(|state| self.visit(state));
            if self.bytes + meter::held() / 8 > MOST_BYTES {
                self.stop("the states take more than 160 MiB");
            } else if self.steps / 20 > self.max_steps.max(MOST_STEPS) {
                self.stop("the search has taken too many steps (--max-steps)");
            }
        }
        Ok(())
    }

    /// Goes one way, and then on for as long as no choice matters.
    fn follow(
        &mut self,
        mut state: State,
        way: Way,
        feed: &mut dyn FnMut(&State) -> Result<(), Error>,
    ) -> Result<Option<State>, Error> {
        let mut next = Some(way);
        for _ in 0..STRETCH {
            if let Some(way) = next.take() {
                chooser(&mut state).take(&way);
                self.choices.extend(way);
                feed(&state)?;
                if state.is_waiting() {
                    self.limit = Some("a run waits for input that has not been given");
                    return Ok(None);
                }
                while state.advance() && state.machine.rule() == Some(COLLECT) {}
            } else if let Some(way) = chooser(&mut state).take_private_step() {
                self.choices.extend(way);
                state.step += 1;
            } else {
                let mut ways = chooser(&mut state).ways();
                next = ways.pop().filter(|_| ways.is_empty());
                if next.is_none() {
                    break;
                }
            }
            self.steps += 1;
            if state.has_ended() || meter::needs_pause() {
                break;
            }
        }
        Ok(Some(state))
    }

    fn visit(&mut self, mut state: State) {
        if let Some(outcome) = self.program.outcome(&state) {
            return self.note(state, outcome);
        }
        self.fingerprint.clear();
        chooser(&mut state).fingerprint(&mut self.fingerprint);
        if let Some(&(place, serial)) = self.visited.get(&self.fingerprint[..]) {
            self.is_endless |=
                self.path.get(place as usize).is_some_and(|node| node.serial == serial);
            return;
        }
        if state.step >= self.max_steps || self.open >= MOST_OPEN {
            self.limit = Some(if self.open >= MOST_OPEN {
                "a run has more than 10,000 points of choice"
            } else {
                "a run has not ended in its steps (--max-steps)"
            });
            return;
        }
        let serial = self.visited.len() as u32;
        self.visited.insert(self.fingerprint[..].into(), (self.path.len() as u32, serial));
        self.bytes += self.fingerprint.len() + 80;
        // The default is tried first, so that the first outcome needs no choices.
        let mut ways = chooser(&mut state).ways();
        ways.reverse();
        ways.sort_by_key(|way| way.iter().all(|choice| choice.is_default));
        self.open += 1;
        self.path.push(ChoicePoint {
            serial,
            state: Some(state),
            ways,
            choices: self.choices.len(),
        });
    }

    fn note(&mut self, mut state: State, outcome: Result<String, Error>) {
        if chooser(&mut state).is_left_out() {
            return;
        }
        let printed = state.machine.output().map(|output| output.since(0)).unwrap_or_default();
        let ending = outcome.map_err(|error| error.words().to_owned());
        let (Ok(text) | Err(text)) = ending.clone();
        let needed =
            self.choices.iter().rposition(|choice| !choice.is_default).map_or(0, |last| last + 1);
        let key = (printed.len(), printed.clone(), text.len(), text);
        if self.found.get(&key).is_none_or(|known| known.choices.len() > needed) {
            self.bytes += 2 * (key.0 + key.2) + 4 * needed + 200;
            let choices = self.choices[..needed].iter().map(|choice| choice.number).collect();
            self.found.insert(key, Outcome { printed, ending, choices });
        }
    }
}
