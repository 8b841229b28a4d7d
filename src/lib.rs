//! Abstract machines that you can step, keep and rewind: the core of the `cesk` debugger.
//!
//! [`Program::parse`] reads While, Scheme or the λ-calculus. [`Program::start`] gives step 0 as a
//! [`Snapshot`], and [`Snapshot::step`] gives the next. A snapshot never changes, and shares most
//! of its memory with its neighbours, so going back in time is just keeping the old ones.
//!
//! ```
//! use cesk::{Options, Program, Snapshot};
//!
//! let program = Program::parse("count.while", "let n = 1; do0 (n) n = n + -1; n")?;
//! let start = program.start(&Options::default())?;
//! let history: Vec<Snapshot> = std::iter::successors(Some(start), Snapshot::step).collect();
//!
//! let rules: Vec<&str> = history.iter().filter_map(Snapshot::rule).collect();
//! assert_eq!(rules, ["block", "let", "do0-enter", "assign", "do0-exit", "result"]);
//! assert_eq!(history[6].outcome().transpose()?.as_deref(), Some("0"));
//!
//! // The later steps have left the earlier states as they were.
//! assert_eq!(history[3].evaluate("n")?, "1");
//! assert_eq!(history[4].evaluate("n")?, "0");
//! # Ok::<(), cesk::Error>(())
//! ```

// The machines serve the debugger too, so part of them goes unused without it.
#![cfg_attr(not(feature = "terminal"), allow(dead_code, unused_imports))]

// Each layer imports only from those above it.
mod error;
mod limits;

mod memory;

mod source;

mod machine;

mod languages;

mod snapshot;

#[cfg(feature = "screen")]
mod debugger;
#[cfg(feature = "screen")]
mod view;

#[cfg(feature = "screen")]
mod export;

#[cfg(feature = "screen")]
mod screen;

#[cfg(feature = "terminal")]
mod terminal;
#[cfg(feature = "web")]
mod web;

#[cfg(feature = "terminal")]
#[doc(hidden)]
pub mod cli;

#[cfg(test)]
mod testing;

pub use error::{Error, ErrorKind};
pub use machine::{
    Binding, Cell, Identity, Options, Passing, Scoping, StoreKind, Value, ValueKind,
};
pub use snapshot::{Control, Explanation, Frame, Program, Snapshot, Thread};
