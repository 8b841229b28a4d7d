//! What a machine tells about its state. All of it is derived on demand, none while stepping.

use std::ops::Range;

use super::{COLLECT, ERROR, Heap, Input, Machine, Output};
use crate::error::Error;
use crate::machine::Quota;
use crate::memory::Bits;
use crate::memory::Int;
use crate::source::{Site, Writer};

/// The columns that a value or a piece of code gets inside a sentence.
pub const BRIEF: usize = 40;
/// The columns that one gets when it has a row to itself.
pub const ROOMY: usize = 120;

pub trait Inspect: std::any::Any {
    /// Where C is.
    fn site(&self) -> Site;
    /// Which of [`Definition::kinds`](super::Definition) C is.
    fn kind(&self) -> &'static str;
    /// The number of frames in K.
    fn depth(&self) -> usize;
    /// Roughly the bytes that this state would hold if it shared nothing, or fewer.
    fn footprint(&self) -> usize;
    /// Writes the answer of a final state.
    fn answer(&self, out: &mut Writer);
    /// C, on one line.
    fn control(&self) -> String;
    fn binding_count(&self) -> usize;
    /// Part of E, oldest binding first.
    fn bindings(&self, range: Range<usize>) -> Vec<Binding>;
    /// The index in E of the binding that has this address.
    fn binding_at(&self, address: usize) -> Option<usize>;
    /// Part of K, top first.
    fn frames(&self, range: Range<usize>) -> Vec<FrameInfo>;
    fn store(&self) -> Option<&dyn StoreView>;
    /// What the next step does; `None` at the end.
    fn explain(&self) -> Option<Narration>;
    /// Where Enter leads from a row.
    fn follow(&self, from: Spot) -> Option<Destination>;

    /// C is in a procedure that came with the language.
    fn is_in_library(&self) -> bool {
        false
    }

    /// The output says it all, and `cesk run` prints no answer after it.
    fn is_answer_silent(&self) -> bool {
        false
    }

    fn output(&self) -> Option<&Output> {
        None
    }

    fn input(&self) -> Option<&Input> {
        None
    }

    /// Whether the last step wrote this cell. A watched run asks at every step.
    fn wrote(&self, _cell: CellId) -> bool {
        false
    }

    /// C, if it is a computed value that the listing does not show.
    fn computed(&self) -> Option<String> {
        None
    }

    /// K as a term with a hole, for a machine where it has that reading.
    fn context(&self) -> Option<String> {
        None
    }
}

/// A value: an exact integer, or a short description of anything else.
#[derive(Clone, PartialEq)]
pub enum Datum {
    Int(Int),
    Other(String),
}

impl Datum {
    pub fn brief(&self, room: usize) -> String {
        match self {
            Self::Int(n) => n.brief(room),
            Self::Other(text) => crate::source::text::fit_value(text, room),
        }
    }
}

#[derive(PartialEq)]
pub struct Binding {
    pub name: String,
    /// The name as a program would write it.
    pub spelling: String,
    pub address: Option<usize>,
    pub value: Datum,
    pub shadowed: bool,
}

#[derive(PartialEq)]
pub struct FrameInfo {
    pub kind: &'static str,
    pub text: String,
    /// The code that the frame will run.
    pub site: Site,
    /// The names in its saved environment, if it has one.
    pub saved: Option<String>,
}

/// Sums up an environment, given its names newest first.
pub fn name_list(mut newest_first: impl Iterator<Item = String>) -> String {
    let mut names: Vec<String> = newest_first.by_ref().take(6).collect();
    names.extend(newest_first.next().map(|_| "…".to_owned()));
    names.reverse();
    if names.is_empty() { "empty".to_owned() } else { names.join(" ") }
}

/// One step in words.
pub struct Narration {
    pub rule: &'static str,
    pub sentence: String,
    /// The addresses that it reads.
    pub reads: Vec<usize>,
    /// The letters of the rule's formal notation, with their values here.
    pub letters: Vec<(&'static str, String)>,
    /// The value that it writes or binds, if there is exactly one.
    pub written: Option<Datum>,
}

impl Narration {
    pub fn new(rule: &'static str) -> Self {
        Self { rule, sentence: String::new(), reads: vec![], letters: vec![], written: None }
    }

    pub fn collect(quota: Option<&Quota>, used: usize, need: usize) -> Self {
        let reason = quota.map(|quota| quota.reason(used, need)).unwrap_or_default();
        let letters = vec![("in use", used.to_string()), ("needed", need.to_string())];
        Self {
            sentence: format!("{reason}, so garbage is collected"),
            letters,
            ..Self::new(COLLECT)
        }
    }

    pub fn error(error: &Error) -> Self {
        let letters = vec![("error", error.words().to_owned())];
        Self { sentence: error.cause().to_owned(), letters, ..Self::new(ERROR) }
    }
}

/// A row of a pane, by its index or address.
#[derive(Clone, Copy)]
pub enum Spot {
    Binding(usize),
    Cell(usize),
    Frame(usize),
}

pub enum Destination {
    Cell(usize),
    /// A state made only to be looked at, with the C and E of a frame or closure.
    Code(&'static str, Box<dyn Machine>),
    /// A state made only to be looked at, with the K of a continuation value.
    Frames(Box<dyn Machine>),
}

/// A cell's identity. It outlasts moves, and is never given to another cell.
pub type CellId = u64;

pub trait StoreView {
    /// Addresses run from 0 to below this.
    fn extent(&self) -> usize;
    fn used(&self) -> usize;
    /// `None` for a store that never collects.
    fn capacity(&self) -> Option<usize>;
    /// `None` at a free address.
    fn cell(&self, address: usize) -> Option<CellInfo>;
    fn identify(&self, address: usize) -> Option<CellId>;
    fn find(&self, cell: CellId) -> Option<usize>;
    /// The addresses that the last step wrote. Moving a cell is not writing it.
    fn written(&self) -> Vec<Range<usize>>;
    fn reachable(&self) -> Bits;
    /// The boxes to draw: all of a small heap, or those `around` an address.
    fn heap(&self, around: Option<usize>) -> Heap;
    /// The collector, set up as the next step would run it if that step is a collection.
    fn collection(&self) -> Option<Box<dyn Collection>>;
}

pub struct CellInfo {
    pub value: Datum,
    /// The index in an array, for a field.
    pub field: Option<usize>,
    /// The variables that name the cell or point to it.
    pub names: String,
    /// A left-hand side for the cell, if one is at hand.
    pub place: Option<String>,
}

/// A collection in progress.
pub trait Collection {
    /// Makes one move, or returns `false` if there is none left.
    fn advance(&mut self) -> bool;
    fn fork(&self) -> Box<dyn Collection>;
    /// The last move in words; before the first, the plan; after the last, what was freed.
    fn sentence(&self) -> String;
    /// The roots and the spaces, to be shown side by side.
    fn columns(&self) -> Vec<Column>;
    fn entry(&self, column: usize, row: usize) -> Entry;
}

pub struct Column {
    pub title: String,
    pub len: usize,
    /// The row to keep in view.
    pub focus: usize,
}

#[derive(Default)]
pub struct Entry {
    pub label: String,
    pub text: String,
    /// A pointer of the collector that rests here, such as "scan".
    pub pointer: &'static str,
    pub changed: bool,
    pub dim: bool,
}
