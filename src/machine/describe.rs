//! What a machine tells about its state. All of it is derived on demand, none while stepping.

use std::ops::Range;

use super::{Collection, Deriver, Machine, Quota, Read, Style, Value, Variables};
use crate::memory::Bits;
use crate::source::{Site, Writer};

/// The columns that a value or a piece of code gets inside a sentence.
pub const BRIEF: usize = 40;
/// The columns that one gets when it has a row to itself.
pub const ROOMY: usize = 120;

pub trait Describe {
    /// Writes the answer of a final state.
    fn answer(&self, out: &mut Writer);
    /// Whether that answer is JSON, as an integer always is.
    fn is_answer_json(&self) -> bool;
    /// C, on one line.
    fn control(&self) -> String;
    fn binding_count(&self) -> usize;
    /// Part of E, oldest binding first.
    fn bindings(&self, range: Range<usize>) -> Vec<Binding>;
    /// Part of K, top first.
    fn frames(&self, range: Range<usize>) -> Vec<FrameInfo>;
    /// The state made of a frame's or a value's own parts, to be looked at.
    fn open(&self, selection: Selection) -> Option<Opened>;

    // The rest is for a machine that has such a thing.

    fn store(&self) -> Option<&dyn StoreView> {
        None
    }

    /// The index in E of the binding that has this address.
    fn binding_at(&self, _address: usize) -> Option<usize> {
        None
    }

    /// This state in the words of the source, if those are not the machine's own.
    fn as_written(&self) -> Option<Box<dyn Machine>> {
        None
    }

    /// How many frames in a part of K are calls, on a machine whose calls have frames of their own.
    fn calls_in(&self, _frames: Range<usize>) -> usize {
        0
    }

    /// About `most` of K's frames, those first that matter most when rows run short.
    fn landmarks(&self, most: usize, depth: usize) -> Vec<usize> {
        ends_first(depth).take(most).collect()
    }

    /// What the run has done so far that is legal, but probably a slip.
    fn warning(&self) -> Option<crate::error::Error> {
        None
    }

    /// The procedure that C is in.
    fn owner(&self) -> Option<String> {
        None
    }

    /// The output says it all, and `cesk run` prints no answer after it.
    fn is_answer_silent(&self) -> bool {
        false
    }

    /// With no store: the variables in the operand that C is about to evaluate and bind.
    fn operand_variables(&self) -> Vec<Read> {
        Vec::new()
    }

    /// C, if it is a computed value that the listing does not show.
    fn computed(&self) -> Option<String> {
        None
    }

    /// The threads, if there are several. This state's C, E and K are those of the one that is next.
    fn threads(&self) -> Vec<ThreadInfo> {
        Vec::new()
    }

    /// A derivation that starts in this state, which is at `step`.
    fn deriver(&self, _style: Style, _step: u64) -> Result<Box<dyn Deriver>, crate::error::Error> {
        Err(crate::error::Error::usage("only a While program has a derivation"))
    }

    /// The variables, if they are the answer.
    fn final_variables(&self) -> Option<Variables> {
        None
    }

    /// K as one term with a hole.
    fn context(&self) -> Option<String> {
        None
    }
}

/// The numbers below `len`: the first two, the last two, and then the others.
pub fn ends_first(len: usize) -> impl Iterator<Item = usize> {
    let (top, bottom) = (len.min(2), len.saturating_sub(2).max(len.min(2)));
    (0..top).chain((bottom..len).rev()).chain(top..bottom)
}

/// A variable of an environment.
#[derive(Clone, Debug)]
pub struct Binding {
    pub(crate) name: String,
    /// The name as a program would write it.
    pub(crate) spelling: String,
    pub(crate) address: Option<usize>,
    pub(crate) cell: CellId,
    pub(crate) value: Value,
    pub(crate) shadowed: bool,
    pub(crate) tie: Option<Tie>,
    pub(crate) reach: Reach,
}

/// Whose variable a binding is, as seen from inside a procedure.
#[derive(Clone, Debug, PartialEq)]
pub enum Reach {
    /// C is in no procedure.
    Top,
    Local,
    /// The variable belongs to this other procedure.
    Of(String),
    Global,
}

/// How a parameter is tied to its argument.
#[derive(Clone, Debug)]
pub enum Tie {
    /// The parameter shares the cell of this place.
    SameCell(String),
    /// A return copies the parameter to this place.
    CopiedTo(String),
    /// The parameter stands for this code.
    Code(String),
}

impl Binding {
    /// The variable's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The variable's cell, or `None` on a machine with no store.
    pub fn address(&self) -> Option<usize> {
        self.address
    }

    /// The variable's value, through the store if there is one.
    pub fn value(&self) -> &Value {
        &self.value
    }
}

/// A cell of the store that is in use.
#[derive(Clone, Debug)]
pub struct Cell {
    pub(crate) address: usize,
    pub(crate) value: Value,
    /// The variable whose cell this is, or the operand that is kept in it.
    pub(crate) name: Option<String>,
    /// The variables that point to the cell.
    pub(crate) pointers: Vec<String>,
    /// A left-hand side for the cell, if one is at hand.
    pub(crate) place: Option<String>,
    /// The cells of the array, pair or vector that this is one of, and which one it is.
    pub(crate) part: Option<(Range<usize>, Field)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Field {
    Header,
    Index(usize),
    /// One such as a pair's `car`.
    Named(&'static str),
}

impl std::fmt::Display for Field {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Header => Ok(()),
            Self::Index(index) => write!(f, "[{index}]"),
            Self::Named(name) => f.write_str(name),
        }
    }
}

impl Cell {
    pub(crate) fn new(address: usize, value: Value) -> Self {
        Self { address, value, name: None, pointers: Vec::new(), place: None, part: None }
    }

    /// The cell's address.
    pub fn address(&self) -> usize {
        self.address
    }

    /// The value that the cell holds.
    pub fn value(&self) -> &Value {
        &self.value
    }
}

pub struct FrameInfo {
    pub kind: &'static str,
    pub text: String,
    /// For a call's frame, the two halves of its text: the call, and what waits for it.
    pub call: Option<(String, String)>,
    /// The code that the frame will run, and the procedure that it is in.
    pub site: Site,
    pub owner: Option<String>,
    /// The bindings that come back with the frame; `None` if it saves no environment.
    pub saved: Option<Vec<Binding>>,
}

pub struct ThreadInfo {
    pub name: String,
    pub is_next: bool,
    pub can_move: bool,
    /// How many of its frames, and of its bindings, it does not share.
    pub own_frames: usize,
    pub own_bindings: usize,
    /// The state with this thread's C, E and K.
    pub machine: Box<dyn Machine>,
}

/// A row of a pane, by its index or address.
#[derive(Clone, Copy)]
pub enum Selection {
    Binding(usize),
    Cell(usize),
    Frame(usize),
    /// The environment that a frame has saved, where that is not the one that its code runs in.
    Saved(usize),
}

/// A state with the C and E of a frame or a closure, or with the K of a continuation.
pub struct Opened {
    pub name: &'static str,
    pub is_continuation: bool,
    pub machine: Box<dyn Machine>,
}

impl Opened {
    pub fn code(name: &'static str, machine: Box<dyn Machine>) -> Self {
        Self { name, is_continuation: false, machine }
    }
}

/// A cell's identity. It outlasts moves, and is never given to another cell.
pub type CellId = u64;

pub trait StoreView {
    /// Addresses run from 0 to below this.
    fn extent(&self) -> usize;
    fn used(&self) -> usize;
    /// `None` for a store that never collects.
    fn quota(&self) -> Option<&Quota>;
    /// `None` at a free address.
    fn cell(&self, address: usize) -> Option<Cell>;
    /// What a cell in use holds.
    fn value(&self, address: usize) -> Value;
    /// The cells of the array, pair or vector that a cell is one of.
    fn parts(&self, address: usize) -> Option<Range<usize>>;
    /// The array, pair or vector whose first cell this is.
    fn whole(&self, address: usize) -> Option<Value>;
    /// Writes all that a cell in use holds, or leads to.
    fn write(&self, address: usize, out: &mut Writer);
    fn identify(&self, address: usize) -> Option<CellId>;
    fn find(&self, cell: CellId) -> Option<usize>;
    /// The addresses that the last step wrote. Moving a cell is not writing it.
    fn written(&self) -> Vec<Range<usize>>;
    fn reachable(&self) -> Bits;
    /// The collector, set up as a `collect` step would run it now.
    fn collection(&self) -> Option<Box<dyn Collection>>;
}
