//! From text to a checked tree: the course's JSON, the two text syntaxes, and Core.

mod check;
pub mod core;
pub mod format;
mod json;
mod keyword;
pub mod phrase;
pub mod shortcut;
mod text;
mod tree;

use self::check::check;
pub use self::check::{unassigned, undeclared};
pub use self::keyword::{Dialect, Keyword};
pub use self::tree::*;
use crate::error::{Error, ErrorKind};

pub fn read_json(source: &str) -> Result<Tree, Error> {
    check(json::parse(source)?)
}

pub fn read_core(source: &str) -> Result<Tree, Error> {
    check(core::parse(source)?)
}

/// Reads the course's readable syntax, or failing that, textbook While.
pub fn read_text(source: &str) -> Result<Tree, Error> {
    match read_course(source) {
        Err(first) if first.kind() != ErrorKind::Limit => read_textbook(source, true)
            .map_err(|second| if first.reach() > second.reach() { first } else { second }),
        read => read,
    }
}

/// A program with an undeclared name is refused, unless it uses the course's own words: then the
/// name can be no global.
pub fn read_course(source: &str) -> Result<Tree, Error> {
    let tree = check(text::course(source)?)?;
    tree.refusal.clone().filter(|_| !tree.uses_course_words()).map_or(Ok(tree), Err)
}

/// If `is_strict`, a program that uses the course's own words must declare every name.
pub fn read_textbook(source: &str, is_strict: bool) -> Result<Tree, Error> {
    let mut tree = text::textbook(source)?;
    tree.has_globals = !(is_strict && tree.uses_course_words());
    check(tree)
}

/// Reads an expression about the program `subject` into a tree of its own.
pub fn read_expression(source: &str, subject: &Tree) -> Result<(Tree, ExprId), Error> {
    match subject.dialect {
        Dialect::Core => core::parse_expression(source),
        _ if source.starts_with('[') => json::parse_expression(source),
        _ => text::expression(source, &subject.names),
    }
}
