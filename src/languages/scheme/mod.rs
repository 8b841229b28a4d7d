//! Scheme on the CESK machine. `rules.rs` is the definition; the rest serves it.
mod ast;
mod change;
mod describe;
mod eval;
mod explain;
mod film;
mod inside;
mod inspect;
mod mark;
mod prims;
mod print;
mod query;
mod rules;
mod shortcut;
mod state;
mod store;
mod syntax;
mod value;
mod wording;
mod write;

use std::collections::HashSet;
use std::rc::Rc;

use self::ast::{Atom, Exp, Program};
use self::value::{Env, Value};
use crate::error::Error;
use crate::machine::{Code, Definition, Machine, Notation, Options, Query, no_such_form};
use crate::source::{Site, Span, Spans, Writer};

pub const NOTATION: Notation = Notation {
    name: "scheme",
    extensions: &["scm", "ss", "rkt"],
    read: |source| Ok(Rc::new(syntax::read(source, false)?)),
};
pub const SMOL: Notation = Notation {
    name: "smol",
    extensions: &["smol"],
    read: |source| Ok(Rc::new(syntax::read(source, true)?)),
};

impl Code for Program {
    fn definition(&self) -> Definition {
        let used: HashSet<_> = self.exps().map(|id| self[id].kind()).collect();
        let applies = |name: &str| !["alloc", "effect"].contains(&name) || used.contains(name);
        let kinds = [
            "return", "let", "if", "set!", "letrec", "call/cc", "call", "alloc", "effect",
            "collect",
        ];
        let applied = self
            .exps()
            .filter_map(|id| if let Exp::Change(prim, _) = self[id] { Some(prim) } else { None });
        let passed = self.atoms().filter_map(|id| {
            if let Atom::Literal(Value::Prim(prim)) = self[id] { Some(prim) } else { None }
        });
        Definition {
            title: if self.is_smol { "SMoL" } else { "Scheme" },
            kinds: kinds.into_iter().filter(|kind| applies(kind)).collect(),
            rules: rules::Rule::cards().into_iter().filter(|card| applies(card.name)).collect(),
            halt: "halt",
            first_view: 1,
            notation: if self.is_smol { SMOL.name } else { NOTATION.name },
            prints: applied.chain(passed).any(prims::Prim::prints),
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
        self.exps()
            .filter(|id| !self.is_library(id.site()))
            .map(|id| (id.site(), self[id].kind()))
            .collect()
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
        options.refuse_input()?;
        if options.store.is_some() {
            return Err(Error::usage(
                "--store is for While; Scheme has one store, which --space bounds",
            ));
        }
        Ok(Box::new(rules::Cesk::new(
            self.clone(),
            self.root,
            store::Store::new(options.space.or(self.space)),
            Env::EMPTY,
        )))
    }
}
