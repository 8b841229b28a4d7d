//! A snapshot's C, E, S and K. They are described only as far as they are read.

use std::ops::Range;

use super::Snapshot;
use crate::machine::{Binding, Cell, FrameInfo, Selection, Status};
use crate::source::Site;

/// C: what runs next.
#[derive(Clone, Debug)]
pub struct Control {
    text: String,
    kind: &'static str,
    line: usize,
}

/// A frame of K: what waits for C to finish.
pub struct Frame {
    pub(crate) info: FrameInfo,
    snapshot: Snapshot,
    index: usize,
}

impl Snapshot {
    /// C.
    pub fn control(&self) -> Control {
        Control {
            text: self.describe().control(),
            kind: self.machine().kind(),
            line: self.program.listing(0).line_of(self.site()) + 1,
        }
    }

    /// E, oldest binding first. A shadowed binding is still in it.
    pub fn environment(&self) -> impl ExactSizeIterator<Item = Binding> + use<> {
        let snapshot = self.clone();
        Batches::new(self.describe().binding_count(), move |range| {
            snapshot.describe().bindings(range)
        })
    }

    /// S: the cells in use, garbage included, by ascending address. The CEK machine has none.
    pub fn store(&self) -> impl Iterator<Item = Cell> + use<> {
        let snapshot = self.clone();
        (0..self.memory().map_or(0, |store| store.extent()))
            .filter_map(move |address| snapshot.cell(address))
    }

    /// The cell at an address, if it is in use.
    pub fn cell(&self, address: usize) -> Option<Cell> {
        self.memory()?.cell(address)
    }

    /// K, top frame first. The empty continuation is no frame.
    pub fn continuation(&self) -> impl ExactSizeIterator<Item = Frame> + use<> {
        let snapshot = self.clone();
        Batches::new(self.machine().depth(), move |range: Range<usize>| {
            let frames = snapshot.describe().frames(range.clone()).into_iter().zip(range);
            frames.map(|(info, index)| Frame { info, snapshot: snapshot.clone(), index }).collect()
        })
    }

    /// All that the program has printed so far.
    pub fn output(&self) -> String {
        self.machine().output().map(|output| output.since(0)).unwrap_or_default()
    }

    /// What to point at: C, or after an error the part that failed.
    pub(crate) fn site(&self) -> Site {
        let failed =
            if let Status::Failed(error) = self.machine().status() { error.site() } else { None };
        failed.unwrap_or(self.machine().site())
    }
}

impl Control {
    /// On one line, and cut short if it is long. For Scheme it is in A-normal form.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The kind of C, as a breakpoint names it.
    pub fn kind(&self) -> &'static str {
        self.kind
    }

    /// C's line, from 1, as in a `jsonl` trace: of the file, or for JSON and Scheme, of what
    /// `cesk fmt` prints.
    pub fn line(&self) -> usize {
        self.line
    }
}

impl Frame {
    /// The frame's name in the machine's rules, such as `"loop"` or `"letk"`.
    pub fn kind(&self) -> &'static str {
        self.info.kind
    }

    /// What it will do, on one line.
    pub fn text(&self) -> &str {
        &self.info.text
    }

    /// The environment that it has saved, oldest binding first. One of While's loops or sequences
    /// saves none, and gives the one that it will run in.
    pub fn environment(&self) -> impl ExactSizeIterator<Item = Binding> + use<> {
        let saved = self.snapshot.open(Selection::Saved(self.index));
        saved.as_ref().map_or(&self.snapshot, |saved| &saved.state).environment()
    }
}

impl std::fmt::Debug for Frame {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Frame")
            .field("kind", &self.kind())
            .field("text", &self.text())
            .finish_non_exhaustive()
    }
}

/// Fetches a sequence in batches that double, so that reading a few items is quick, and all of them linear.
struct Batches<T, F> {
    unfetched: Range<usize>,
    fetched: std::vec::IntoIter<T>,
    size: usize,
    fetch: F,
}

impl<T, F> Batches<T, F> {
    fn new(len: usize, fetch: F) -> Self {
        Self { unfetched: 0..len, fetched: Vec::new().into_iter(), size: 4, fetch }
    }
}

impl<T, F: Fn(Range<usize>) -> Vec<T>> Iterator for Batches<T, F> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        if self.fetched.len() == 0 && !self.unfetched.is_empty() {
            let end = self.unfetched.end.min(self.unfetched.start + self.size);
            self.fetched =
                (self.fetch)(std::mem::replace(&mut self.unfetched.start, end)..end).into_iter();
            self.size = (2 * self.size).min(1 << 16);
        }
        self.fetched.next()
    }

    fn nth(&mut self, skipped: usize) -> Option<T> {
        let beyond = skipped.saturating_sub(self.fetched.len());
        self.unfetched.start += beyond.min(self.unfetched.len());
        self.fetched.nth(skipped).or_else(|| self.next())
    }

    fn count(self) -> usize {
        self.len()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.fetched.len() + self.unfetched.len();
        (len, Some(len))
    }
}

impl<T, F: Fn(Range<usize>) -> Vec<T>> ExactSizeIterator for Batches<T, F> {}
