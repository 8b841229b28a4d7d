//! The containers that make snapshots cheap, and the bookkeeping that keeps memory bounded.
//!
//! Each container owns a short end outright, so that a rule works on a plain `Vec`, and shares
//! the rest with its clones.

mod bits;
pub mod meter;
mod pages;
mod quota;
mod stack;

pub use bits::Bits;
pub use pages::Pages;
pub use quota::Quota;
pub use stack::{Frozen, Stack};
