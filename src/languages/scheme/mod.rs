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
mod resolve;
mod rules;
mod store;

use std::rc::Rc;

use self::ast::{Program, VarId};
use crate::error::Error;
use crate::machine::Options;
use crate::machine::{Code, Machine, Manual, Notation};
use crate::source::{Site, Spans, Writer, sexp};

pub const NOTATION: Notation = Notation {
    name: "scheme",
    extensions: &["scm", "ss", "rkt"],
    looks_like: Some(|text| text.starts_with(['(', ';', '#'])),
    read: |source| Ok(Rc::new(compile(source, Program::default(), &[])?)),
};

/// Adds forms to `program` as its new root. `bound` is the variables around them, outermost first.
fn compile(source: &str, mut program: Program, bound: &[VarId]) -> Result<Program, Error> {
    let core = expand::expand(&sexp::read(source)?, &mut program, bound)?;
    program.root = normalise::normalise(&core, &mut program);
    resolve::resolve(&mut program, bound);
    Ok(program)
}

impl Code for Program {
    fn manual(&self) -> &'static Manual {
        &rules::MANUAL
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

    fn print(&self, notation: &str) -> Option<(String, Spans)> {
        (notation == "anf").then(|| Writer::listing(|out| print::exp(self, self.root, out)))
    }

    fn start(self: Rc<Self>, options: &Options) -> Result<Box<dyn Machine>, Error> {
        if options.store.is_some() {
            return Err(Error::usage(
                "--store is for While; Scheme has one store, which --space bounds",
            ));
        }
        Ok(Box::new(rules::Cesk::new(self, store::Store::new(options.space), store::Env::EMPTY)))
    }
}
