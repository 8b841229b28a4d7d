//! The λ-calculus on the CEK machine. `rules.rs` is the definition; the rest serves it.

mod ast;
mod env;
mod explain;
mod inspect;
mod parse;
mod print;
mod rules;

use std::rc::Rc;

use self::ast::Program;
use self::env::Env;
use crate::error::Error;
use crate::machine::Options;
use crate::machine::{Code, Machine, Manual, Notation};
use crate::source::{Site, Spans, Writer};

pub const NOTATION: Notation = Notation {
    name: "lambda",
    extensions: &["lam"],
    looks_like: None,
    read: |source| Ok(Rc::new(parse::parse(source, Program::default(), &[])?)),
};

impl Code for Program {
    fn manual(&self) -> &'static Manual {
        &rules::MANUAL
    }

    fn spans(&self) -> &Spans {
        &self.spans
    }

    fn steps(&self) -> Vec<(Site, &'static str)> {
        self.terms().map(|id| (id.site(), self[id].kind())).collect()
    }

    fn views(&self) -> &'static [(&'static str, Option<&'static str>)] {
        &[("as written", None), ("curried", Some("curried"))]
    }

    fn print(&self, notation: &str) -> Option<(String, Spans)> {
        (notation == "curried").then(|| Writer::listing(|out| print::listing(self, self.root, out)))
    }

    fn start(self: Rc<Self>, options: &Options) -> Result<Box<dyn Machine>, Error> {
        if options.space.is_some() || options.store.is_some() {
            return Err(Error::usage(
                "the CEK machine has no store, so --space and --store do not apply",
            ));
        }
        Ok(Box::new(rules::Cek::new(self, Env::default())))
    }
}
