//! The λ-calculus on the CEK machine. `rules.rs` is the definition; the rest serves it.

mod ast;
mod env;
mod explain;
mod inspect;
mod print;
mod query;
mod rules;
mod state;
mod syntax;

use std::collections::HashSet;
use std::rc::Rc;

use self::ast::Program;
use self::env::Env;
use self::rules::{Cek, Rule};
use crate::error::Error;
use crate::machine::{Code, Definition, Machine, Notation, Options, Query, no_such_form};
use crate::source::{Site, Span, Spans, Writer};

pub const NOTATION: Notation = Notation {
    name: "lambda",
    extensions: &["lam", "lambda", "lc"],
    read: |source| Ok(Rc::new(syntax::read(source)?)),
};

/// Pairs of a card's notation and the usual one.
const USUAL: [(&str, &str); 5] = [
    ("(e₁ e₂)", "e₁ e₂"),
    ("(λ (x) b)", "λx. b"),
    ("(op e₁ e₂)", "e₁ op e₂"),
    ("(let ((x e)) b)", "let x = e in b"),
    ("(if0 e a b)", "if0 e then a else b"),
];

impl Code for Program {
    fn definition(&self) -> Definition {
        let used: HashSet<_> = self.terms().map(|id| self[id].kind()).collect();
        let applies = |name: &str| {
            ["let", "if0"].iter().all(|&kind| used.contains(kind) || !name.starts_with(kind))
        };
        let mut rules = Rule::cards();
        rules.retain(|card| applies(card.name));
        for line in rules.iter_mut().flat_map(|card| &mut card.formal).filter(|_| self.is_usual) {
            *line = USUAL.iter().fold(line.clone(), |line, (from, to)| line.replace(from, to));
        }
        let kinds = ["var", "app", "lambda", "op", "integer", "let", "if0"]
            .into_iter()
            .filter(|kind| applies(kind))
            .collect();
        Definition {
            title: "λ-calculus",
            kinds,
            rules,
            halt: "Mt",
            notation: NOTATION.name,
            ..Definition::default()
        }
    }

    fn spans(&self) -> &Spans {
        &self.spans
    }

    fn comments(&self) -> &[Span] {
        &self.comments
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
        if notation != "curried" {
            return Err(no_such_form("λ-calculus", notation));
        }
        Ok(Writer::listing(|out| print::listing(self, self.root, out)))
    }

    fn start(self: Rc<Self>, options: &Options) -> Result<Box<dyn Machine>, Error> {
        options.refuse_input()?;
        if options.space.is_some() || options.store.is_some() {
            return Err(Error::usage(
                "the CEK machine has no store, so --space and --store do not apply",
            ));
        }
        Ok(Box::new(Cek::new(self.clone(), self.root, Env::default())))
    }

    fn query(self: Rc<Self>, text: &str) -> Result<Box<dyn Query>, Error> {
        Ok(Box::new(query::Expression::new(&self, text)?))
    }
}
