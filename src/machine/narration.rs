//! A step in words: as a whole, and move by move.

use std::ops::Range;

use super::{
    BRIEF, Binding, COLLECT, CellId, Describe, EDIT, ERROR, NoStep, Rules, StoreView, Value,
    due_edit, try_rule,
};

/// The most cells that a step is said to read, and the most moves that it is said to make.
pub const MOST_TOLD: usize = 256;

/// What a machine says of its own rules. The rest of an explanation is the same for all.
pub trait Explain: Rules + Describe {
    /// Fills in what `rule` did on the way from this state to `after`.
    fn tell(&self, rule: Self::Rule, after: &Self, step: &mut Narration);
    /// Watches the interpreter at work on C.
    fn observe(&self) -> Observed;

    /// What a step that waits for input will do.
    fn waiting(&self) -> Option<Narration> {
        None
    }
}

#[derive(Default)]
pub struct Observed {
    pub moves: Vec<Move>,
    pub reads: Vec<Read>,
    /// The code as far as it had been evaluated, if that failed.
    pub failed_in: Option<String>,
}

#[derive(Default)]
pub struct Narration {
    pub rule: &'static str,
    pub sentence: String,
    /// In the order of evaluation, each cell once.
    pub reads: Vec<Read>,
    pub writes: Vec<Range<usize>>,
    /// The letters of the rule's formal notation, with their values here.
    pub letters: Vec<(&'static str, String)>,
    /// How the rule's *next*, *give* or *apply* goes on in this state.
    pub case: Option<&'static str>,
    /// The variable or field that the step writes and the value, if there is exactly one.
    pub written: Option<(String, Value)>,
}

#[derive(Clone)]
pub struct Read {
    /// As the program would name the cell, such as `a[2]`.
    pub name: String,
    pub address: Option<usize>,
    pub cell: CellId,
    pub value: Value,
    /// The cell only leads the way: it holds an array that is indexed, or a procedure that is called.
    pub is_path: bool,
}

/// One move of the interpreters inside a step.
#[derive(Clone)]
pub struct Move {
    /// The code, with values for the parts that are done.
    pub code: String,
    pub sentence: String,
    /// The cell that the move looks at.
    pub address: Option<usize>,
}

impl Narration {
    pub fn say<const N: usize>(&mut self, sentence: String, letters: [(&'static str, String); N]) {
        self.sentence = sentence;
        self.letters = letters.into();
    }
}

/// Lets a copy of the state take the next step, and says what happened.
pub(super) fn next_step<M: Explain>(state: &M) -> Option<Narration> {
    let mut after = state.log().error.is_none().then(|| state.clone())?;
    if let Some(edit) = due_edit(state) {
        let address = edit.apply(&mut after).ok()?;
        let [target, _] = &edit.texts;
        let value = after.store()?.value(address);
        let sentence = format!("by hand, {target} (@{address}) is set to {}", value.in_cell(BRIEF));
        return Some(Narration {
            rule: EDIT,
            sentence,
            writes: Vec::from_iter(std::iter::once(address..address + 1)),
            ..Narration::default()
        });
    }
    let mut step = Narration::default();
    match try_rule(&mut after) {
        Ok(rule) => {
            step.rule = state.rule_name(rule, state.site());
            step.writes = after.store().map(StoreView::written).unwrap_or_default();
            state.tell(rule, &after, &mut step);
        }
        Err(NoStep::Collect { need }) => {
            let used = state.cells_used();
            step.rule = COLLECT;
            step.say(
                format!("{}, so garbage is collected", state.store()?.quota()?.reason(used, need)),
                [("in use", used.to_string()), ("needed", need.to_string())],
            );
        }
        Err(NoStep::Fail(error)) => {
            step.rule = ERROR;
            step.say(error.cause().to_owned(), [("error", error.words().to_owned())]);
        }
        Err(NoStep::Idle) => step = state.waiting()?,
    }
    for read in state.observe().reads {
        match step.reads.iter_mut().find(|old| old.cell == read.cell) {
            Some(old) => old.is_path &= read.is_path,
            None => step.reads.push(read),
        }
    }
    Some(step)
}

pub(super) fn moves<M: Explain>(state: &M) -> Vec<Move> {
    let Some(step) = next_step(state) else { return Vec::new() };
    let Observed { mut moves, failed_in, .. } =
        if step.rule == EDIT { Observed::default() } else { state.observe() };
    moves.push(Move {
        code: failed_in.unwrap_or_else(|| state.control()),
        sentence: step.sentence,
        address: step.writes.last().filter(|cells| cells.len() == 1).map(|cells| cells.start),
    });
    moves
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
    fn question(&self) -> Option<(String, Solution)>;
    /// The roots and the spaces, to be shown side by side.
    fn columns(&self) -> Vec<Column>;
    fn entry(&self, column: usize, row: usize) -> Entry;
}

pub enum Solution {
    Address(usize),
    Count(usize),
    IsKept(bool),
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
