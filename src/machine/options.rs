//! Choices made before a run.

use crate::error::Error;
use crate::memory::Int;

/// How a program runs. The default is no input, and a collected store that grows as needed.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) space: Option<usize>,
    pub(crate) store: Option<StoreKind>,
    /// The words that `read` takes.
    pub(crate) input: Vec<String>,
    /// Past those, the run waits for more instead of failing.
    pub(crate) asks: bool,
    /// The first values of globals.
    pub(crate) globals: Vec<(String, String)>,
}

/// One of the [`Options`].
#[derive(PartialEq)]
pub enum Flag {
    Space,
    Store,
    Set,
    Input,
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

    /// Gives textbook While's `read` its values, separated by commas or spaces.
    #[must_use]
    pub fn with_input(self, values: &str) -> Self {
        Self { input: super::input_words(values).collect(), ..self }
    }

    /// Gives a global of textbook While its first value: an integer, `true` or `false`.
    #[must_use]
    pub fn with_global(mut self, name: &str, value: &str) -> Self {
        self.globals.push((name.to_owned(), value.to_owned()));
        self
    }

    /// Fails if an option is given that `language` has no use for.
    pub(crate) fn allow_only(&self, allowed: &[Flag], language: &str) -> Result<(), Error> {
        let given = [
            (Flag::Space, "--space", self.space.is_some()),
            (Flag::Store, "--store", self.store.is_some()),
            (Flag::Set, "--set", !self.globals.is_empty()),
            (Flag::Input, "--input", !self.input.is_empty()),
        ];
        match given.iter().find(|(flag, _, is_given)| *is_given && !allowed.contains(flag)) {
            Some((_, name, _)) => Err(Error::usage(format!("{name} does not apply to {language}"))),
            None => Ok(()),
        }
    }
}

/// Reads `5,7`.
pub(crate) fn parse_input(text: &str) -> Result<Vec<String>, Error> {
    super::input_words(text).map(checked_value).collect()
}

/// Reads `x=5,y=7`.
pub(crate) fn parse_settings(text: &str) -> Result<Vec<(String, String)>, Error> {
    let setting = |part: &str| match part.split_once('=') {
        Some((name, value)) => {
            Ok((name.trim().to_owned(), checked_value(value.trim().to_owned())?))
        }
        None => Err(Error::usage(format!("expected NAME=VALUE, as in x=5,y=7, not `{part}`"))),
    };
    text.split(',').filter(|part| !part.trim().is_empty()).map(setting).collect()
}

fn checked_value(word: String) -> Result<String, Error> {
    if Int::parse(&word).transpose()?.is_some() || word == "true" || word == "false" {
        return Ok(word);
    }
    let found = crate::source::text::fit(&word, 30);
    Err(Error::usage(format!("`{found}` is not an integer, `true` or `false`")))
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
