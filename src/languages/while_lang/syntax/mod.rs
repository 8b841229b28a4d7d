//! From text to a checked tree: the course's JSON, the two text syntaxes, and Core.

mod check;
pub mod core;
pub mod format;
mod json;
mod keyword;
mod nodes;
mod parts;
pub mod phrase;
mod procedures;
pub mod shortcut;
mod text;
mod tree;

use self::check::check;
pub use self::check::{unassigned, undeclared};
pub use self::keyword::{Dialect, FileKind, Keyword};
pub use self::nodes::*;
pub use self::parts::Part;
pub use self::procedures::*;
pub use self::tree::*;
use crate::error::{Error, ErrorKind};
use crate::machine::Options;

pub fn read_json(source: &str) -> Result<Tree, Error> {
    check(json::parse(source)?)
}

pub fn read_core(source: &str) -> Result<Tree, Error> {
    check(core::parse(source)?)
}

/// Reads the course's readable syntax, or failing that, textbook While.
pub fn read_text(source: &str) -> Result<Tree, Error> {
    match read_course(source) {
        Err(first) if first.kind() != ErrorKind::Limit => {
            read_textbook(source, FileKind::Unsaid, &Options::default())
                .map_err(|second| if first.reach() > second.reach() { first } else { second })
        }
        read => read,
    }
}

/// A program with an undeclared name is refused, unless it uses the course's own words: then the
/// name can be no global.
pub fn read_course(source: &str) -> Result<Tree, Error> {
    let tree = check(text::course(source)?)?;
    tree.refusal.clone().filter(|_| !tree.uses_course_words()).map_or(Ok(tree), Err)
}

/// In a file that does not say what it is, a program that uses the course's own words and no `:=`
/// must declare every name.
pub fn read_textbook(source: &str, file_kind: FileKind, options: &Options) -> Result<Tree, Error> {
    let mut tree = text::textbook(source, file_kind, options)?;
    tree.has_globals = file_kind != FileKind::Unsaid
        || !tree.uses_course_words()
        || tree.spelling.becomes.is_some();
    tree.file_kind = file_kind;
    tree.original = source.to_owned();
    tree.scoping = options.scope.unwrap_or_default();
    tree.passing = options.pass.unwrap_or_default();
    check(tree)
}

/// Adds an expression that is typed in the debugger to a copy of its program, as that copy's root.
pub fn read_query(source: &str, subject: &Tree) -> Result<(Tree, ExprId), Error> {
    let mut tree = subject.clone();
    tree.is_query = true;
    let (mut tree, expr) = match subject.dialect {
        Dialect::Core => core::parse_expression(source, tree),
        _ if source.starts_with('[') && subject.dialect == Dialect::Course => {
            json::parse_expression(source, tree)
        }
        _ => text::expression(source, tree),
    }?;
    if let Some(name) = tree.names.iter().nth(subject.names.iter().len()) {
        return Err(undeclared(name, subject.names.iter().take(1000)));
    }
    tree.root = tree.add_item((Item::Argument(expr), Default::default()));
    for call in subject.calls.len()..tree.calls.len() {
        tree.calls[call].callee = Some(
            tree.procedure_for(&tree.calls[call], TOP_GROUP)
                .unwrap_or_else(|| Err(tree.unknown_procedure(&tree.calls[call])))?,
        );
    }
    parts::plan_from(&mut tree, subject.expr_count(), subject.items().count());
    Ok((tree, expr))
}
