//! The notations that `cesk` reads, and how a file picks one.

pub mod examples;
mod lambda;
mod scheme;
pub mod while_lang;

use std::path::Path;
use std::rc::Rc;

use crate::error::{Error, ErrorKind};
use crate::machine::{Code, Notation};
use crate::source::{Source, Span};

/// In the order in which they are tried on a file without a known extension.
pub const NOTATIONS: &[&Notation] =
    &[&while_lang::JSON, &while_lang::TEXT, &scheme::NOTATION, &lambda::NOTATION];

pub fn named(name: &str) -> Option<&'static Notation> {
    NOTATIONS.iter().copied().find(|notation| notation.name == name)
}

fn by_extension(file: &str) -> Option<&'static Notation> {
    let extension = Path::new(file).extension()?.to_str()?.to_lowercase();
    NOTATIONS.iter().copied().find(|notation| notation.extensions.contains(&extension.as_str()))
}

/// Reads a source in the notation given, or else its extension's, or else the first that fits.
pub fn read(source: &Source, notation: Option<&Notation>) -> Result<Rc<dyn Code>, Error> {
    let start = source.text.len() - source.text.trim_start().len();
    if source.text[start..].starts_with("```") {
        let cause = "this is a Markdown fence; delete its line, and the one that closes it";
        return Err(Error::syntax(Span::new(start, start + 3), cause));
    }
    if let Some(notation) = notation.or_else(|| by_extension(&source.name)) {
        return (notation.read)(&source.text);
    }
    let mut errors = Vec::new();
    for notation in NOTATIONS {
        let Some(looks_like) = notation.looks_like else { continue };
        match (notation.read)(&source.text) {
            Err(error) if matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Scope) => {
                errors.push((!looks_like(source.text.trim_start()), error));
            }
            read => return read,
        }
    }
    Err(errors.into_iter().min_by_key(|(unlikely, _)| *unlikely).expect("JSON was tried").1)
}
