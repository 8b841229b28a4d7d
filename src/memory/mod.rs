//! The containers that make snapshots cheap, and the bookkeeping that keeps memory bounded.
//!
//! Each container owns a short end outright, so that a rule works on a plain `Vec`, and shares
//! the rest with its clones.

mod bits;
mod int;
pub mod meter;
pub mod number;
mod pages;
mod stack;
mod text;

pub use bits::Bits;
pub use int::Int;
pub use number::Number;
pub use pages::Pages;
pub use stack::{Frozen, Stack};
pub use text::Text;

/// Marks a path as the rare one, so that the compiler lays the other out straight.
#[cold]
#[inline(always)]
pub fn seldom() {}
