//! Counts, for this thread, the memory that states hold and the work that steps do.
//!
//! States share most of their memory, so their sizes cannot be added up. Instead every shared
//! piece is counted once, while it exists. No rule reads the meter: stepping stays deterministic.

use std::cell::Cell;

thread_local! {
    static HELD: Cell<usize> = const { Cell::new(0) };
    static WORK: Cell<usize> = const { Cell::new(0) };
}

/// The work, in bytes touched, after which a run should pause to look at the clock.
pub const WORK_PER_PAUSE: usize = 1 << 20;

/// The bytes that all states hold between them.
pub fn held() -> usize {
    HELD.get()
}

#[inline]
pub fn hold(bytes: usize) {
    HELD.set(HELD.get() + bytes);
}

#[inline]
pub fn release(bytes: usize) {
    HELD.set(HELD.get() - bytes);
}

/// Records work that makes a step slower than most.
pub fn work(bytes: usize) {
    WORK.set(WORK.get().saturating_add(bytes));
}

#[inline]
pub fn needs_pause() -> bool {
    WORK.get() > WORK_PER_PAUSE
}

/// Whether the work has reached an amount. A run that looks at every step gives 0.
#[inline]
pub fn has_reached(work: usize) -> bool {
    WORK.get() >= work
}

/// Returns the work done since it was last asked.
pub fn take_work() -> usize {
    WORK.take()
}

/// The memory that a value has beside its cell, and whether another value has it too.
#[derive(Clone, Copy, Default)]
pub struct ExtraBytes {
    pub bytes: usize,
    pub is_copy: bool,
}

impl ExtraBytes {
    pub fn of<T>(shared: &std::rc::Rc<T>, weight: &Weight) -> Self {
        Self { bytes: weight.0, is_copy: std::rc::Rc::strong_count(shared) > 1 }
    }
}

/// Bytes that count as held for as long as this value lives.
#[derive(Default)]
pub struct Weight(usize);

impl Weight {
    pub fn new(bytes: usize) -> Self {
        hold(bytes);
        work(bytes);
        Self(bytes)
    }

    pub fn bytes(&self) -> usize {
        self.0
    }
}

impl Clone for Weight {
    fn clone(&self) -> Self {
        Self::new(self.0)
    }
}

impl Drop for Weight {
    fn drop(&mut self) {
        release(self.0);
    }
}
