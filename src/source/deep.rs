//! Recursion over syntax, which may nest deeper than a thread's stack allows.

use std::ops::Deref;

/// Runs one level of a recursion, on a new piece of stack if this one is nearly full.
pub fn deep<R>(level: impl FnOnce() -> R) -> R {
    // A browser's stack cannot grow, so there the limits on nesting are lower.
    #[cfg(target_family = "wasm")]
    return level();
    #[cfg(not(target_family = "wasm"))]
    stacker::maybe_grow(256 << 10, 4 << 20, level)
}

/// The children of a tree node. Dropping them is a recursion too.
pub struct Children<T>(pub Vec<T>);

impl<T> Deref for Children<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> Drop for Children<T> {
    fn drop(&mut self) {
        deep(|| self.0.clear());
    }
}
