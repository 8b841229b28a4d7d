//! Scheme on the CESK machine. `rules.rs` is the definition; the rest serves it.
//!
//! Source goes through `expand` (and `body`) to a few core forms, through `normalise` to A-normal
//! form, and through `resolve`, which settles names and finds each variable in E.

mod ast;
mod body;
mod core;
mod describe;
mod eval;
mod expand;
mod explain;
mod heap;
mod inspect;
mod mark;
mod normalise;
mod prims;
mod print;
mod query;
mod resolve;
mod rules;
mod state;
mod store;

use std::rc::Rc;

use self::ast::{ExpId, Program, VarId};
use crate::error::Error;
use crate::machine::{Code, Definition, Machine, Notation, Options, Query, no_such_form};
use crate::source::sexp::{self, Sexp};
use crate::source::{Site, Span, Spans, Writer};

pub const NOTATION: Notation = Notation { name: "scheme", extensions: &["scm", "ss", "rkt"], read };

fn read(source: &str) -> Result<Rc<dyn Code>, Error> {
    let (document, mut program) = (sexp::read(source)?, Program::default());
    program.root = compile(&document.forms, &mut program, &[], &[])?;
    program.comments = document.comments;
    Ok(Rc::new(program))
}

/// Adds forms to `program`. `bound` is the variables of E, oldest first, of which they can name the `visible`.
fn compile(
    forms: &[Sexp],
    program: &mut Program,
    visible: &[VarId],
    bound: &[VarId],
) -> Result<ExpId, Error> {
    let core = expand::expand(forms, program, visible)?;
    let root = normalise::normalise(&core, program);
    resolve::resolve(program, root, bound);
    Ok(root)
}

impl Code for Program {
    fn definition(&self) -> Definition {
        let kinds = vec!["return", "let", "if", "set!", "letrec", "call/cc", "call", "collect"];
        Definition {
            title: "Scheme",
            kinds,
            rules: rules::Rule::cards(),
            halt: "halt",
            ..Definition::default()
        }
    }

    fn comments(&self) -> &[Span] {
        &self.comments
    }

    fn query(self: Rc<Self>, text: &str) -> Result<Box<dyn Query>, Error> {
        Ok(Box::new(query::Expression::new(self, text)?))
    }

    fn spans(&self) -> &Spans {
        &self.spans
    }

    fn steps(&self) -> Vec<(Site, &'static str)> {
        self.exps().map(|id| (id.site(), self[id].kind())).collect()
    }

    fn views(&self) -> &'static [(&'static str, Option<&'static str>)] {
        &[("ANF", Some("anf")), ("as written", None)]
    }

    fn print(&self, notation: &str) -> Result<(String, Spans), Error> {
        let listing = || Writer::listing(|out| print::exp(self, self.root, out));
        (notation == "anf").then(listing).ok_or_else(|| no_such_form("Scheme", notation))
    }

    fn start(self: Rc<Self>, options: &Options) -> Result<Box<dyn Machine>, Error> {
        options.refuse_input()?;
        if options.store.is_some() {
            return Err(Error::usage(
                "--store is for While; Scheme has one store, which --space bounds",
            ));
        }
        Ok(Box::new(rules::Cesk::new(
            self.clone(),
            self.root,
            store::Store::new(options.space),
            store::Env::EMPTY,
        )))
    }
}
