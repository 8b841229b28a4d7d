//! The λ-calculus on the CEK machine. `machine/rules.rs` is the definition.

mod describe;
mod machine;
mod syntax;

use std::rc::Rc;

use self::machine::{Cek, Env};
use self::syntax::{Tree, print};
use crate::error::Error;
use crate::machine::{Code, Definition, Machine, Notation, Options, Query, no_such_form};
use crate::source::{Site, Span, Spans, Writer};

pub const NOTATION: Notation = Notation {
    name: "lambda",
    takes_last_form: true,
    extensions: &["lam", "lambda", "lc"],
    read: |source| Ok(Rc::new(syntax::read(source)?)),
};

impl Code for Tree {
    fn definition(&self) -> Definition {
        Definition { notation: NOTATION.name, ..describe::definition(self) }
    }

    fn spans(&self) -> &Spans {
        &self.spans
    }

    fn comments(&self) -> &[Span] {
        &self.comments
    }

    fn warnings(&self, _: &Options) -> Vec<Error> {
        self.warnings.iter().take(10).cloned().collect()
    }

    fn steps(&self) -> Vec<(Site, &'static str)> {
        self.terms().map(|id| (id.site(), self[id].kind())).collect()
    }

    /// A computed integer stands where its variable or its operation did.
    fn sites_of(&self, kind: &str) -> Vec<Site> {
        let can_be = |own| own == kind || kind == "integer" && matches!(own, "var" | "op");
        self.steps().into_iter().filter(|step| can_be(step.1)).map(|step| step.0).collect()
    }

    fn views(&self) -> &'static [(&'static str, Option<&'static str>)] {
        &[("as written", None), ("curried", Some("curried"))]
    }

    fn print(&self, notation: &str) -> Result<(String, Spans), Error> {
        let listing = || Writer::listing(|out| print::placed(self, self.root, 0, out));
        (notation == "curried").then(listing).ok_or_else(|| no_such_form("λ-calculus", notation))
    }

    fn start(self: Rc<Self>, options: &Options) -> Result<Box<dyn Machine>, Error> {
        options.allow_only(&[], "the λ-calculus, whose machine has no store and no input")?;
        Ok(Box::new(Cek::new(self.clone(), self.root, Env::default())))
    }

    fn query(self: Rc<Self>, text: &str) -> Result<Box<dyn Query>, Error> {
        Ok(Box::new(describe::Expression::new(&self, text)?))
    }
}
