//! Choices about the store, made before a run.

use crate::error::Error;
use crate::memory::Int;

/// Which store a program runs with. The default is a collected one that grows as needed.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) space: Option<usize>,
    pub(crate) store: Option<StoreKind>,
}

/// While's two stores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StoreKind {
    /// Append-only: nothing is ever freed.
    Plain,
    /// Two half-spaces and Cheney's collector.
    Copying,
}

impl Options {
    /// Bounds the store to this many cells, whatever the program's own `space` says.
    #[must_use]
    pub fn with_space(self, cells: std::num::NonZeroUsize) -> Self {
        Self { space: Some(cells.get()), ..self }
    }

    /// Picks While's store.
    #[must_use]
    pub fn with_store(self, store: StoreKind) -> Self {
        Self { store: Some(store), ..self }
    }
}

/// Reads a `space`. One too big to count is as good as the biggest.
pub(crate) fn parse_space(text: &str) -> Result<usize, Error> {
    match Int::parse(text).transpose()? {
        Some(n) if n > Int::Small(0) => Ok(text.parse().unwrap_or(usize::MAX)),
        _ => {
            let found = crate::source::text::fit(text, 30);
            Err(Error::usage(format!("space must be a positive integer, not {found}")))
        }
    }
}
