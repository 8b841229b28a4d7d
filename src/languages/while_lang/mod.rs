//! While on the CESK machine. `rules.rs` is the definition; the rest serves it.

mod ast;
mod check;
mod eval;
mod explain;
mod heap;
mod inspect;
mod json;
mod lexer;
mod print;
mod rules;
mod shortcut;
mod store;
mod text;
mod unload;

use std::rc::Rc;

use self::ast::Program;
use self::rules::Cesk;
use self::store::{Copying, Plain};
use crate::error::Error;
use crate::machine::{Code, Machine, Manual, Notation};
use crate::machine::{Options, StoreKind};
use crate::source::{Site, Spans, Writer};

pub const JSON: Notation = Notation {
    name: "json",
    extensions: &["json"],
    looks_like: Some(|text| text.starts_with(['[', '{'])),
    read: |source| Ok(Rc::new(check::check(json::parse(source)?)?)),
};

pub const TEXT: Notation = Notation {
    name: "while",
    extensions: &["while"],
    looks_like: Some(|text| !text.starts_with(['(', ';', '#'])),
    read: |source| Ok(Rc::new(check::check(text::parse(source)?)?)),
};

impl Code for Program {
    fn manual(&self) -> &'static Manual {
        &rules::MANUAL
    }

    fn spans(&self) -> &Spans {
        &self.spans
    }

    fn steps(&self) -> Vec<(Site, &'static str)> {
        self.items().map(|(id, item)| (id.site(), item.kind())).collect()
    }

    fn views(&self) -> &'static [(&'static str, Option<&'static str>)] {
        if self.is_json {
            &[("While", Some("while")), ("JSON", Some("json"))]
        } else {
            &[("While", None), ("JSON", Some("json"))]
        }
    }

    fn print(&self, notation: &str) -> Option<(String, Spans)> {
        match notation {
            "while" => Some(Writer::listing(|out| print::readable(self, out))),
            "json" => Some(Writer::listing(|out| print::json(self, out))),
            _ => None,
        }
    }

    fn start(self: Rc<Self>, options: &Options) -> Result<Box<dyn Machine>, Error> {
        match (options.store, options.space.or(self.space), self.undeclared.clone()) {
            (Some(StoreKind::Plain), Some(_), _) => Err(Error::usage(
                "the plain store has no bound; drop the space or use --store copying",
            )),
            (_, _, Some(error)) => Err(error),
            (Some(StoreKind::Plain), ..) => Ok(Box::new(Cesk::new(self, Plain::default()))),
            (_, space, _) => Ok(Box::new(Cesk::new(self, Copying::new(space)))),
        }
    }
}
