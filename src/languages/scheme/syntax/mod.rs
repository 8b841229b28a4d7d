//! From text to A-normal form: `expand` (with `body`, `derived` and `quote`) gives a few core forms,
//! `normalise` names their operands, and `resolve` finds each variable in E.

mod body;
mod core;
mod derived;
mod dialects;
mod expand;
mod literal;
mod normalise;
mod quote;
mod resolve;
pub mod shortcut;
mod standard;
mod tree;

use self::expand::Expander;
pub use self::literal::*;
pub use self::standard::LIBRARY;
pub use self::tree::*;
use crate::error::Error;
use crate::machine::parse_space;
use crate::source::sexp::{self, Sexp};
use crate::source::without_comments;

pub fn read(source: &str, is_smol: bool, primitives: &'static Signatures) -> Result<Tree, Error> {
    let mut document = sexp::read(source)?;
    let mut tree = Tree::default();
    tree.primitives = Some(primitives);
    let language = document.language.map_or("", |span| span.of(source).trim());
    if let Some(span) = document.language.filter(|_| standard::differs(language)) {
        return Err(Error::syntax(
            span,
            format!("`#lang {language}` is refused: its meaning differs from Scheme's"),
        ));
    }
    tree.is_smol = is_smol || language.starts_with("smol");
    let header = document
        .comments
        .iter()
        .map(|span| span.of(source))
        .find(|line| line.starts_with("#reader"));
    tree.is_teaching =
        language.starts_with("htdp/") || header.is_some_and(|line| line.contains("htdp"));
    tree.is_module = tree.is_teaching
        || language.starts_with("racket")
        || language.starts_with("scheme")
        || language == "sicp";
    dialects::respell(&mut document.forms, source, language == "r5rs", tree.is_teaching);
    tree.root = compile(&document.forms, &mut tree, None)?;
    tree.spans = tree.pin_library(tree.written_at.clone());
    tree.source = without_comments(source, &document.comments).into();
    for &comment in &document.comments {
        if let Some(cells) =
            comment.of(source).trim_start_matches([';', ' ']).strip_prefix("cesk: space ")
        {
            tree.space = Some(
                parse_space(cells.trim()).map_err(|error| Error::syntax(comment, error.cause()))?,
            );
        }
    }
    tree.comments = document.comments;
    Ok(tree)
}

/// Where a query stands: the variables of E, oldest first, and those of them that it can name.
pub struct Surroundings<'a> {
    pub bound: &'a [VarId],
    pub visible: &'a [VarId],
}

/// Adds a whole program's forms to `program`, or a query's.
pub fn compile(
    forms: &[Sexp],
    tree: &mut Tree,
    around: Option<Surroundings>,
) -> Result<ExpId, Error> {
    let mut expander = Expander::new(tree, around.as_ref().map_or(&[], |around| around.visible));
    let core = if around.is_some() {
        expander.body(forms, Default::default())?
    } else {
        expander.top_level(forms)?
    };
    let copies = std::mem::take(&mut expander.copies);
    let root = normalise::normalise(&core, tree);
    resolve::resolve(tree, root, around.map_or(&[], |around| around.bound));
    for copy in copies {
        let first = copy[0].0;
        tree.procedures[first].sites = tree.sites_added(|tree| {
            for (number, lambda) in copy {
                let exp = normalise::normalise(&lambda, tree);
                resolve::resolve(tree, exp, &[]);
                let Exp::Return(atom) = tree[exp] else {
                    unreachable!("the library defines only λs")
                };
                tree.procedures[number].lambda = atom;
            }
        });
    }
    Ok(root)
}

/// Fails unless the forms would compile somewhere in the program.
pub fn check_names(forms: &[Sexp], tree: &mut Tree) -> Result<(), Error> {
    let own = Vec::from_iter(tree.vars().filter(|&var| tree[var].scope.start() < LIBRARY_START));
    Expander::new(tree, &own).body(forms, Default::default()).map(drop)
}
