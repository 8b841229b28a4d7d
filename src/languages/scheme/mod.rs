//! Scheme on the CESK machine. `machine/rules.rs` is the definition.

mod describe;
mod machine;
mod syntax;

use std::rc::Rc;

use self::describe::print;
use self::machine::{Cesk, Env, SIGNATURES, Store};
use self::syntax::{Atom, Exp, Tree};
use crate::error::Error;
use crate::machine::{Code, Definition, Flag, Machine, Notation, Options, Query, no_such_form};
use crate::source::{Site, Span, Spans, Writer};

pub const NOTATION: Notation = Notation {
    name: "scheme",
    takes_last_form: true,
    extensions: &["scm", "ss", "rkt"],
    read: |source| Ok(Rc::new(syntax::read(source, false, &SIGNATURES)?)),
};
pub const SMOL: Notation = Notation {
    name: "smol",
    takes_last_form: true,
    extensions: &["smol"],
    read: |source| Ok(Rc::new(syntax::read(source, true, &SIGNATURES)?)),
};

impl Code for Tree {
    fn definition(&self) -> Definition {
        let notation = if self.is_smol { SMOL.name } else { NOTATION.name };
        Definition { notation, ..describe::definition(self) }
    }

    fn comments(&self) -> &[Span] {
        &self.comments
    }

    fn query(self: Rc<Self>, text: &str) -> Result<Box<dyn Query>, Error> {
        Ok(Box::new(describe::Expression::new(self, text)?))
    }

    fn spans(&self) -> &Spans {
        &self.spans
    }

    fn steps(&self) -> Vec<(Site, &'static str)> {
        self.exps()
            .filter(|id| !self.is_library(id.site()))
            .map(|id| (id.site(), self[id].kind()))
            .collect()
    }

    fn assignments(&self) -> Vec<(Site, String)> {
        let name = |id| {
            let target = match self[id] {
                Exp::Set { target, initialises: false, .. } => target,
                Exp::Change(prim, operands) if !prim.allocates() && !prim.prints() => {
                    *self[operands].first()?
                }
                _ => return None,
            };
            let Atom::Var { var, .. } = self[target] else { return None };
            Some(self.names[self[var].written?].to_owned())
        };
        self.exps()
            .filter_map(|id| Some((id.site(), name(id)?)))
            .filter(|found| !self.is_library(found.0))
            .collect()
    }

    fn library_sites(&self) -> Vec<Site> {
        self.procedures.iter().flat_map(|copy| copy.sites.iter().copied()).collect()
    }

    fn views(&self) -> &'static [(&'static str, Option<&'static str>)] {
        &[("ANF", Some("anf")), ("as written", None)]
    }

    fn print(&self, notation: &str) -> Result<(String, Spans), Error> {
        let listing = || {
            let (text, spans) = Writer::listing(|out| print::exp(self, self.root, out));
            (text, self.pin_library(spans))
        };
        (notation == "anf").then(listing).ok_or_else(|| no_such_form("Scheme", notation))
    }

    fn start(self: Rc<Self>, options: &Options) -> Result<Box<dyn Machine>, Error> {
        options.allow_only(&[Flag::Space], "Scheme")?;
        let store = Store::new(options.space.or(self.space));
        Ok(Box::new(Cesk::new(self.clone(), self.root, store, Env::EMPTY)))
    }
}
