//! When a collected store must collect, grow or give up. While's and Scheme's stores share this.

use crate::error::Error;
use crate::limits;
use crate::machine::NoStep;
use crate::memory::meter::ExtraBytes;
use crate::memory::seldom;
use crate::source::text::count;

const FIRST_CAPACITY: usize = 65_536;
/// However big its space, a store collects here, so that garbage alone never reaches the limit.
const CEILING: usize = limits::CELLS + limits::CELLS / 4;
/// A few cells can hold huge integers, which only a collection frees.
const BIG_BYTES_PER_COLLECTION: usize = 64 << 20;

/// Copies of one integer share its bytes, so a collection also waits for this many that are no copy.
const FEWEST_MADE: usize = 1 << 20;

#[derive(Clone)]
pub struct Quota {
    capacity: usize,
    bounded: bool,
    /// The cells that may be in use before the next collection.
    threshold: usize,
    /// The last collection did not free enough.
    exhausted: bool,
    new_big_bytes: usize,
    made_due: usize,
}

impl Quota {
    pub fn new(space: Option<usize>) -> Self {
        let capacity = space.unwrap_or(FIRST_CAPACITY);
        let threshold = capacity.min(CEILING);
        Self {
            capacity,
            bounded: space.is_some(),
            threshold,
            exhausted: false,
            new_big_bytes: 0,
            made_due: FEWEST_MADE,
        }
    }

    pub fn capacity(&self) -> usize {
        self.capacity
    }

    pub fn is_bounded(&self) -> bool {
        self.bounded
    }

    /// Succeeds if `need` more cells fit beside `used`.
    #[inline]
    pub fn admit(&self, used: usize, need: usize) -> Result<(), NoStep> {
        if used + need <= self.threshold {
            return Ok(());
        }
        seldom();
        if need == 0 { Ok(()) } else { Err(self.refuse(used, need)) }
    }

    #[cold]
    fn refuse(&self, live: usize, need: usize) -> NoStep {
        if !self.exhausted {
            return NoStep::Collect { need };
        }
        if live + need <= self.capacity {
            return limits::cells().into();
        }
        let live = count(live, "cell");
        let space = self.capacity;
        let cause = format!("{live} live and {need} more needed, but the space is {space}");
        Error::runtime("out of space", cause).into()
    }

    /// Notes that a cell's contents went from `old` to `new` bytes of big integer or string.
    #[inline]
    pub fn weigh(&mut self, old: usize, ExtraBytes { bytes: new, is_copy }: ExtraBytes) {
        if old != new {
            self.made_due = self.made_due.saturating_sub(if is_copy { 0 } else { new });
            self.new_big_bytes = (self.new_big_bytes + new).saturating_sub(old);
            if self.new_big_bytes > BIG_BYTES_PER_COLLECTION && self.made_due == 0 {
                self.threshold = 0;
            }
        }
    }

    pub fn after_collection(&mut self, live: usize, need: usize) {
        while !self.bounded && live + need > self.capacity / 2 {
            self.capacity *= 2;
        }
        self.exhausted = live + need > self.capacity.min(limits::CELLS);
        self.threshold = if self.exhausted { 0 } else { self.capacity.min(CEILING) };
        // In proportion to the collection's own cost, which keeps a run linear.
        self.new_big_bytes = 0;
        self.made_due = (64 * live).clamp(FEWEST_MADE, BIG_BYTES_PER_COLLECTION);
    }

    /// Why a collection is due, for the step's explanation.
    pub fn reason(&self, used: usize, need: usize) -> String {
        match self.capacity.min(CEILING).saturating_sub(used) {
            free if free < need => format!("{} needed, {free} free", count(need, "cell")),
            _ => "big values have piled up".to_owned(),
        }
    }
}
