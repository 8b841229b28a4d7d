//! A step in words: as a whole, and move by move.

use super::{Binding, COLLECT, CellId, ERROR, Quota, Value};
use crate::error::Error;

/// The most cells that a step is said to read, and the most moves that it is said to make.
pub const MOST_TOLD: usize = 256;

pub struct Narration {
    pub rule: &'static str,
    pub sentence: String,
    /// In the order of evaluation, each cell once.
    pub reads: Vec<Read>,
    /// The letters of the rule's formal notation, with their values here.
    pub letters: Vec<(&'static str, String)>,
    /// How the rule's *next*, *give* or *apply* goes on in this state.
    pub case: Option<&'static str>,
    /// The variable or field that it writes and the value, if there is exactly one.
    pub written: Option<(String, Value)>,
}

#[derive(Clone)]
pub struct Read {
    /// As the program would name the cell, such as `a[2]`.
    pub name: String,
    pub address: Option<usize>,
    pub cell: CellId,
    pub value: Value,
    /// It only leads the way: an array that is indexed, or a procedure that is called.
    pub is_path: bool,
}

/// One move of the interpreters inside a step.
#[derive(Clone)]
pub struct Move {
    /// The code, with values for the parts that are done.
    pub code: String,
    pub sentence: String,
    /// The cell that it looks at.
    pub address: Option<usize>,
}

impl Narration {
    pub fn new(rule: &'static str) -> Self {
        Self {
            rule,
            sentence: String::new(),
            reads: vec![],
            letters: vec![],
            case: None,
            written: None,
        }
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

    pub fn add_read(&mut self, read: Read) {
        match self.reads.iter_mut().find(|old| old.cell == read.cell) {
            Some(old) => old.is_path &= read.is_path,
            None => self.reads.push(read),
        }
    }
}

impl From<Binding> for Read {
    fn from(Binding { spelling, address, cell, value, .. }: Binding) -> Self {
        Self { name: spelling, address, cell, value, is_path: false }
    }
}

/// A collection in progress.
pub trait Collection {
    /// Makes one move, or returns `false` if there is none left.
    fn advance(&mut self) -> bool;
    fn fork(&self) -> Box<dyn Collection>;
    /// The last move in words; before the first, the plan; after the last, what was freed.
    fn sentence(&self) -> String;
    /// What could have been asked before the last move, and the answer.
    fn question(&self) -> Option<(String, String)>;
    /// The roots and the spaces, to be shown side by side.
    fn columns(&self) -> Vec<Column>;
    fn entry(&self, column: usize, row: usize) -> Entry;
}

pub struct Column {
    pub title: &'static str,
    pub len: usize,
    /// The row to keep in view.
    pub focus: usize,
}

#[derive(Default)]
pub struct Entry {
    pub label: String,
    pub text: String,
    /// A pointer of the collector that rests here, such as "scan", or what became of the cell.
    pub note: &'static str,
    pub changed: bool,
    /// The collector has not reached it, so far.
    pub unreached: bool,
}
