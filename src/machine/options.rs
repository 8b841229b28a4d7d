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
    pub(crate) scope: Option<Scoping>,
    pub(crate) pass: Option<Passing>,
    pub(crate) choices: Vec<u32>,
}

/// One of the [`Options`].
#[derive(PartialEq)]
pub enum Flag {
    Space,
    Store,
    Set,
    Input,
    Scope,
    Pass,
    Choose,
}

/// Which variables and procedures the body of a While procedure sees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scoping {
    /// Those around its declaration.
    #[default]
    Static,
    /// Those of its caller.
    Dynamic,
    /// Its caller's variables, and the procedures around its declaration.
    Mixed,
}

/// How an argument reaches a parameter of a While procedure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Passing {
    /// The parameter is a fresh cell with the argument's value.
    #[default]
    Value,
    /// The parameter is the argument's own cell.
    Reference,
    /// The parameter is a fresh cell, which a return copies back to the argument's.
    ValueResult,
    /// The parameter is the argument itself, evaluated at each use.
    Name,
}

pub const SCOPINGS: [(&str, Scoping); 3] =
    [("static", Scoping::Static), ("dynamic", Scoping::Dynamic), ("mixed", Scoping::Mixed)];
pub const PASSINGS: [(&str, Passing); 4] = [
    ("value", Passing::Value),
    ("reference", Passing::Reference),
    ("value-result", Passing::ValueResult),
    ("name", Passing::Name),
];
pub const STORES: [(&str, StoreKind); 2] =
    [("plain", StoreKind::Plain), ("copying", StoreKind::Copying)];

/// The choice that a word names.
pub fn parse_choice<T: Copy>(choices: &[(&str, T)], word: &str) -> Result<T, Error> {
    choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1).ok_or_else(|| {
        let known = Vec::from_iter(choices.iter().map(|choice| choice.0)).join(", ");
        Error::usage(format!("`{}` is not one of: {known}", crate::source::text::fit(word, 30)))
    })
}

/// The word for a choice, if one has been made.
pub fn choice_name<T: PartialEq>(
    choices: &[(&'static str, T)],
    made: Option<T>,
) -> Option<&'static str> {
    choices.iter().find(|choice| Some(&choice.1) == made.as_ref()).map(|choice| choice.0)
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

    /// Picks the scope rule of textbook While's procedures.
    #[must_use]
    pub fn with_scope(self, scope: Scoping) -> Self {
        Self { scope: Some(scope), ..self }
    }

    /// Picks how the unmarked parameters of textbook While's procedures pass.
    #[must_use]
    pub fn with_pass(self, pass: Passing) -> Self {
        Self { pass: Some(pass), ..self }
    }

    /// Decides textbook While's points of choice, in order: which of the threads that can move goes
    /// next, or which side of an `or` runs. Each number counts from 1.
    #[must_use]
    pub fn with_choices(self, numbers: &[u32]) -> Self {
        Self { choices: numbers.to_vec(), ..self }
    }

    /// What these options have for each of some such words.
    pub(crate) fn counterparts(&self, words: &str) -> String {
        let all = Self {
            scope: Some(self.scope.unwrap_or_default()),
            pass: Some(self.pass.unwrap_or_default()),
            store: self.store.or(Some(StoreKind::Copying)),
            ..self.clone()
        };
        let is_named = |own: &String| {
            words.split_whitespace().any(|word| word.split('=').next() == own.split('=').next())
        };
        Vec::from_iter(all.words().into_iter().filter(is_named)).join(" ")
    }

    /// Takes one of [`Options::words`], and says whether it is one.
    pub(crate) fn take_word(&mut self, word: &str) -> Result<bool, Error> {
        match word.split_once('=') {
            Some(("space", cells)) => self.space = Some(parse_space(cells)?),
            Some(("store", kind)) => self.store = Some(parse_choice(&STORES, kind)?),
            Some(("scope", rule)) => self.scope = Some(parse_choice(&SCOPINGS, rule)?),
            Some(("pass", way)) => self.pass = Some(parse_choice(&PASSINGS, way)?),
            Some(("set", settings)) => self.globals.extend(parse_settings(settings)?),
            Some(("choose", numbers)) => self.choices = parse_numbers(numbers)?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// The options as the words after a lesson's fence.
    pub(crate) fn words(&self) -> Vec<String> {
        let choices = [
            ("store", choice_name(&STORES, self.store)),
            ("scope", choice_name(&SCOPINGS, self.scope)),
            ("pass", choice_name(&PASSINGS, self.pass)),
        ];
        let space = self.space.iter().map(|cells| format!("space={cells}"));
        let made = choices.into_iter().filter_map(|(name, word)| Some(format!("{name}={}", word?)));
        space
            .chain(made)
            .chain(self.globals.iter().map(|(name, value)| format!("set={name}={value}")))
            .chain(
                (!self.choices.is_empty())
                    .then(|| format!("choose={}", super::listed(&self.choices))),
            )
            .collect()
    }

    /// Fails if an option is given that `language` has no use for.
    pub(crate) fn allow_only(&self, allowed: &[Flag], language: &str) -> Result<(), Error> {
        let given = [
            (Flag::Space, "--space", self.space.is_some()),
            (Flag::Store, "--store", self.store.is_some()),
            (Flag::Set, "--set", !self.globals.is_empty()),
            (Flag::Input, "--input", !self.input.is_empty()),
            (Flag::Scope, "--scope", self.scope.is_some()),
            (Flag::Pass, "--pass", self.pass.is_some()),
            (Flag::Choose, "--choose", !self.choices.is_empty()),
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

/// Reads `2,1,2`.
pub(crate) fn parse_numbers(text: &str) -> Result<Vec<u32>, Error> {
    let number = |word: String| {
        let wrong = || {
            Error::usage(format!(
                "a choice is a number from 1 on, not `{}`",
                crate::source::text::fit(&word, 30)
            ))
        };
        word.parse().ok().filter(|&number| number > 0).ok_or_else(wrong)
    };
    super::input_words(text).map(number).collect()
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
