//! The notations that `cesk` reads, and how a file picks one.

pub mod examples;
mod lambda;
mod scheme;
pub mod while_lang;

use std::path::Path;
use std::rc::Rc;

use crate::error::{Error, ErrorKind};
use crate::machine::{Code, Notation};
use crate::source::{Source, pasted, refuse_fence};

pub const NOTATIONS: &[&Notation] = &[
    &while_lang::JSON,
    &while_lang::TEXT,
    &while_lang::IMP,
    &while_lang::TIP,
    &while_lang::CORE,
    &scheme::NOTATION,
    &scheme::SMOL,
    &lambda::NOTATION,
];

type Reader = fn(&str) -> Result<Rc<dyn Code>, Error>;

type Likeness = fn(&str) -> bool;

/// For a file without a known extension: each reader in turn, and whether a text that none of them
/// can read seems meant for it. The λ-calculus is not among them, as its programs read as Scheme.
const GUESSES: [(Reader, Likeness); 4] = [
    (while_lang::JSON.read, looks_like_json),
    (while_lang::read_course, |text| !looks_like_json(text) && !looks_like_scheme(text)),
    (scheme::NOTATION.read, looks_like_scheme),
    (while_lang::read_textbook, |text| !looks_like_json(text) && !looks_like_scheme(text)),
];

fn looks_like_json(text: &str) -> bool {
    text.starts_with('[')
        || text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
}

fn looks_like_scheme(text: &str) -> bool {
    ["(", ";", "#lang", "#|", "#;", "#reader", "'"].iter().any(|start| text.starts_with(start))
        && !text.contains(":=")
}

pub fn named(name: &str) -> Option<&'static Notation> {
    NOTATIONS.iter().copied().find(|notation| notation.name == name)
}

/// The notation that a word after a Markdown fence means to other tools.
pub fn by_nickname(word: &str) -> Option<&'static Notation> {
    by_extension(&format!("a.{}", if word == "racket" { "rkt" } else { word }))
}

pub fn by_extension(file: &str) -> Option<&'static Notation> {
    let extension = Path::new(file).extension()?.to_str()?.to_lowercase();
    NOTATIONS.iter().copied().find(|notation| notation.extensions.contains(&extension.as_str()))
}

/// Reads a source in the notation given, or else its extension's, or else the first that fits.
pub fn read(source: &Source, notation: Option<&Notation>) -> Result<Rc<dyn Code>, Error> {
    let text = &source.text;
    refuse_fence(text)?;
    pasted::refuse_line_numbers(text)?;
    if let Some(known) = notation.or_else(|| by_extension(&source.name)) {
        let may_be_core = notation.is_none() && source.name.to_lowercase().ends_with(".ss");
        return match (known.read)(text) {
            Err(_) if may_be_core && while_lang::has_core_shape(text) => {
                (while_lang::CORE.read)(text)
            }
            read => read,
        };
    }
    let mut errors = Vec::new();
    for (read, looks_like) in GUESSES {
        let is_likely = looks_like(text.trim_start());
        match read(text) {
            // `(+ 1 nope)` is Scheme with a typo, and `(- x)` too, whatever else they read as.
            Ok(_)
                if errors.len() == 3
                    && !is_likely
                    && errors.last().is_some_and(|(_, reach, _)| *reach == usize::MAX) =>
            {
                break;
            }
            // To Scheme, each `{ x = 1; }` opens a bracket, and a comment hides the one that closes it.
            Err(error)
                if !is_likely || matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Scope) =>
            {
                errors.push((is_likely, error.reach(), error))
            }
            read => return read,
        }
    }
    Err(errors
        .into_iter()
        .max_by_key(|&(is_likely, reach, _)| (is_likely, reach))
        .expect("JSON was tried")
        .2)
}
