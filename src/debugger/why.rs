//! Where a value came from: the step that wrote it, and under that, each value that the step read.

use super::job::{Job, JobStatus};
use super::{Breakpoints, Debugger, Direction, Motion, Reason};
use crate::error::Error;
use crate::machine::Read;
use crate::snapshot::{Moment, Snapshot};

/// A tree, as its rows from top to bottom. The first is the value that was asked about.
pub struct Why {
    pub nodes: Vec<Node>,
    /// As it would follow `:why`.
    pub command: String,
    /// The question names its cell by an address, which means nothing in an edited program.
    pub is_by_address: bool,
    /// The search for the first node whose origin is not known yet.
    job: Option<Job>,
}

pub struct Node {
    pub read: Read,
    pub depth: usize,
    pub origin: Origin,
    pub is_open: bool,
}

pub enum Origin {
    /// The origin is the last write before this state.
    Sought(Moment),
    /// With no store: the step that bound it is known, and the operand that it took is sought.
    Bound(Moment),
    /// The value has been there since step 0.
    Start,
    /// The step that wrote it, and what that read.
    Step(Moment, Vec<Read>),
}

impl Why {
    /// `place` is a left-hand side in the state `shown`, or an address such as `@4`.
    pub fn of(place: &str, shown: &Snapshot, now: &Moment) -> Result<Self, Error> {
        let read = match shown.memory() {
            Some(store) => {
                let address = place.strip_prefix('@').and_then(|digits| digits.parse().ok());
                let address = address
                    .map_or_else(|| shown.address_of(&*shown.program().query(place)?), Ok)?;
                let (cell, found) = store
                    .identify(address)
                    .zip(store.cell(address))
                    .ok_or_else(|| Error::usage("that address is free"))?;
                let name =
                    found.place.filter(|_| place.starts_with('@')).unwrap_or(place.to_owned());
                Read { name, address: Some(address), cell, value: found.value, is_path: false }
            }
            None => {
                shown.program().query(place)?;
                let binding =
                    shown.environment().filter(|binding| binding.spelling == place).last();
                let cause = format!("`{place}` is not a variable of this environment");
                binding.ok_or_else(|| Error::usage(cause))?.into()
            }
        };
        Ok(Self {
            command: place.to_owned(),
            is_by_address: place.starts_with('@'),
            ..Self::about(read, now)
        })
    }

    pub fn about(read: Read, now: &Moment) -> Self {
        let is_by_address = read.address.is_some();
        let command = read.address.map_or(read.name.clone(), |address| format!("@{address}"));
        let is_new = now.before.is_some() && now.now.machine().wrote(read.cell);
        let origin =
            if is_new { Origin::written(now.clone()) } else { Origin::Sought(now.clone()) };
        let mut why = Self {
            nodes: vec![Node { read, depth: 0, origin, is_open: false }],
            command,
            is_by_address,
            job: None,
        };
        why.open(0);
        why
    }

    pub fn is_busy(&self) -> bool {
        self.nodes.iter().any(Node::is_sought)
    }

    /// Shows what a node's step read, now or as soon as that is known.
    pub fn open(&mut self, at: usize) {
        if !std::mem::replace(&mut self.nodes[at].is_open, true) {
            self.add_children(at);
        }
    }

    pub fn close(&mut self, at: usize) {
        let below = self.nodes[at + 1..]
            .iter()
            .take_while(|node| node.depth > self.nodes[at].depth)
            .count();
        self.nodes.drain(at + 1..=at + below);
        self.nodes[at].is_open = false;
        self.job = None;
    }

    fn add_children(&mut self, at: usize) {
        let Node { origin: Origin::Step(moment, reads), depth, .. } = &self.nodes[at] else {
            return;
        };
        let child = |read: &Read| Node {
            read: read.clone(),
            depth: depth + 1,
            origin: Origin::Sought(moment.clone()),
            is_open: false,
        };
        let children = Vec::from_iter(reads.iter().map(child));
        self.nodes.splice(at + 1..at + 1, children);
        self.job = None;
    }

    /// Takes one batch of the search. It shares the debugger's history, and leaves its state on show.
    pub fn work(&mut self, debugger: &mut Debugger) {
        let Some(at) = self.nodes.iter().position(Node::is_sought) else { return };
        let node = &mut self.nodes[at];
        let history = &mut debugger.history;
        let (from, motion) = match &node.origin {
            Origin::Sought(moment) => (moment.clone(), Motion::LastWrite(node.read.cell)),
            Origin::Bound(Moment { before: Some(before), .. }) => {
                (Moment { before: None, now: before.clone() }, Motion::Out(Direction::Back))
            }
            _ => return,
        };
        // An earlier search has cleared the steps before its own start.
        let start = from.now.step_number();
        let is_write = matches!(motion, Motion::LastWrite(_));
        let known = debugger
            .writes
            .get(&node.read.cell)
            .copied()
            .filter(|known| is_write && known.0 <= start);
        let job = self.job.get_or_insert_with(|| {
            Job::new(motion, &from, history, &Breakpoints::default())
                .no_earlier_than(known.map_or(0, |known| known.0))
        });
        let progress = match (job.advance(u64::MAX, history, &from), known) {
            (JobStatus::Found(_, Some(Reason::NotWritten)), Some((_, Some(step)))) => {
                JobStatus::Found(step, Some(Reason::Written))
            }
            (progress, _) => progress,
        };
        if let (JobStatus::Found(step, reason), true) = (&progress, is_write) {
            debugger.writes.insert(
                node.read.cell,
                (start, (*reason == Some(Reason::Written)).then_some(*step)),
            );
        }
        node.origin = match (progress, &node.origin) {
            (JobStatus::Working, _) => return,
            (JobStatus::Arrived(found, _), Origin::Bound(moment)) => {
                Origin::Step(moment.clone(), found.now.operand_variables())
            }
            (JobStatus::Arrived(found, Some(Reason::Written)), _) => Origin::written(found),
            (JobStatus::Found(_, Some(Reason::NotWritten)) | JobStatus::Arrived(..), _) => {
                Origin::Start
            }
            (JobStatus::Found(step, reason), _) => {
                return *job = Job::seek(step, reason, &from, history);
            }
        };
        self.job = None;
        if node.is_open {
            self.add_children(at);
        }
    }
}

impl Node {
    fn is_sought(&self) -> bool {
        matches!(self.origin, Origin::Sought(_) | Origin::Bound(_))
    }
}

impl Origin {
    fn written(moment: Moment) -> Self {
        if moment.now.memory().is_none() {
            return Self::Bound(moment);
        }
        let step = moment.before.as_ref().and_then(|before| before.as_written().next_step());
        let reads = step.into_iter().flat_map(|step| step.reads).filter(|read| !read.is_path);
        Self::Step(moment, reads.take(24).collect())
    }
}
