//! What a machine tells about its state. All of it is derived on demand, none while stepping.

use std::ops::Range;

use super::{COLLECT, ERROR, Heap, Machine};
use crate::error::Error;
use crate::machine::Quota;
use crate::memory::Bits;
use crate::memory::Int;
use crate::source::Site;

/// The columns that a value or a piece of code gets inside a sentence.
pub const BRIEF: usize = 40;
/// The columns that one gets when it has a row to itself.
pub const ROOMY: usize = 120;

pub trait Inspect {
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
    fn explain(&self) -> Option<Account>;
    /// The value of an expression here. The state does not change.
    fn evaluate(&self, expression: &str) -> Result<Datum, Error>;
    /// Where Enter leads from a row.
    fn follow(&self, from: Spot) -> Option<Destination>;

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
pub struct Account {
    pub rule: &'static str,
    pub sentence: String,
    /// The addresses that it reads.
    pub reads: Vec<usize>,
    /// The letters of the rule's formal notation, with their values here.
    pub letters: Vec<(&'static str, String)>,
    /// The value that it writes or binds, if there is exactly one.
    pub written: Option<Datum>,
}

impl Account {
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
    /// The address that a variable or other left-hand side names.
    fn locate(&self, place: &str) -> Result<usize, Error>;
    /// The addresses that the last step wrote. Moving a cell is not writing it.
    fn written(&self) -> Vec<Range<usize>>;
    fn reachable(&self) -> Bits;
    /// The boxes to draw: all of a small heap, or those `around` an address.
    fn heap(&self, around: Option<usize>) -> Heap;
    /// The collector, set up as the next step would run it if that step is a collection.
    fn collection(&self) -> Option<Box<dyn Collection>>;

    /// Whether the last step wrote this cell.
    fn wrote(&self, cell: CellId) -> bool {
        self.written().into_iter().flatten().any(|address| self.identify(address) == Some(cell))
    }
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
