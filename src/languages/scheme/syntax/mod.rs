//! From text to A-normal form: `expand` (with `body`, `derived` and `quote`) gives a few core forms,
//! `normalise` names their operands, and `resolve` finds each variable in E.

mod body;
mod core;
mod derived;
mod expand;
mod normalise;
mod quote;
mod resolve;
mod standard;

use self::expand::Expander;
pub use self::standard::LIBRARY;
use super::ast::{Exp, ExpId, Program, VarId};
use crate::error::Error;
use crate::machine::parse_space;
use crate::source::sexp::{self, Sexp};
use crate::source::without_comments;

pub fn read(source: &str, is_smol: bool) -> Result<Program, Error> {
    let (document, mut program) = (sexp::read(source)?, Program::default());
    let language = document.language.map_or("", |span| span.of(source).trim());
    if let Some(span) = document.language.filter(|_| standard::differs(language)) {
        return Err(Error::syntax(
            span,
            format!("`#lang {language}` is refused: its meaning differs from Scheme's"),
        ));
    }
    program.is_smol = is_smol || language.starts_with("smol");
    program.root = compile(&document.forms, &mut program, None)?;
    program.spans = program.pin_library(program.written_at.clone());
    program.source = without_comments(source, &document.comments).into();
    for &comment in &document.comments {
        if let Some(cells) =
            comment.of(source).trim_start_matches([';', ' ']).strip_prefix("cesk: space ")
        {
            program.space = Some(
                parse_space(cells.trim()).map_err(|error| Error::syntax(comment, error.cause()))?,
            );
        }
    }
    program.comments = document.comments;
    Ok(program)
}

/// Where a query stands: the variables of E, oldest first, and those of them that it can name.
pub struct Surroundings<'a> {
    pub bound: &'a [VarId],
    pub visible: &'a [VarId],
}

/// Adds a whole program's forms to `program`, or a query's.
pub fn compile(
    forms: &[Sexp],
    program: &mut Program,
    around: Option<Surroundings>,
) -> Result<ExpId, Error> {
    let mut expander = Expander::new(program, around.as_ref().map_or(&[], |around| around.visible));
    let core = if around.is_some() {
        expander.body(forms, Default::default())?
    } else {
        expander.top_level(forms)?
    };
    let copies = std::mem::take(&mut expander.copies);
    let root = normalise::normalise(&core, program);
    resolve::resolve(program, root, around.map_or(&[], |around| around.bound));
    for copy in copies {
        let first = copy[0].0;
        program.procedures[first].sites = program.sites_added(|program| {
            for (number, lambda) in copy {
                let exp = normalise::normalise(&lambda, program);
                resolve::resolve(program, exp, &[]);
                let Exp::Return(atom) = program[exp] else {
                    unreachable!("the library defines only λs")
                };
                program.procedures[number].lambda = atom;
            }
        });
    }
    Ok(root)
}

/// Fails unless the forms would compile somewhere in the program.
pub fn check_names(forms: &[Sexp], program: &mut Program) -> Result<(), Error> {
    let own = Vec::from_iter(
        program.vars().filter(|&var| program[var].scope.start() < super::ast::LIBRARY_START),
    );
    Expander::new(program, &own).body(forms, Default::default()).map(drop)
}
