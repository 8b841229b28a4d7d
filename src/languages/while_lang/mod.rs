//! While on the CESK machine. `rules.rs` is the definition, and `dialect.rs` says how the three
//! dialects differ; the rest serves them.

mod ast;
mod check;
mod dialect;
mod eval;
mod explain;
mod faults;
mod format;
mod inside;
mod inspect;
mod io;
mod memory_view;
mod print;
mod query;
mod rules;
mod shortcut;
mod state;
mod store;
mod syntax;
mod unload;

use std::rc::Rc;

use self::ast::Program;
use self::check::check;
use self::dialect::Dialect;
use self::rules::Cesk;
use self::store::{Copying, Plain};
pub use self::syntax::core::has_shape as has_core_shape;
use self::syntax::{core, json, readable, textbook};
use crate::error::{Error, ErrorKind};
use crate::machine::{
    Code, Definition, Machine, Notation, Options, Query, StoreKind, no_such_form,
};
use crate::source::text::suggestion;
use crate::source::{Site, Span, Spans, Writer};

pub const JSON: Notation =
    Notation { name: "json", extensions: &["json"], read: |source| checked(json::parse(source)) };

/// The course's readable syntax, or failing that, textbook While.
pub const TEXT: Notation = Notation {
    name: "while",
    extensions: &["while"],
    read: |source| match read_course(source) {
        Err(first) if first.kind() != ErrorKind::Limit => read_textbook(source)
            .map_err(|second| if first.reach() > second.reach() { first } else { second }),
        read => read,
    },
};

pub const IMP: Notation = Notation {
    name: "imp",
    extensions: &["imp"],
    read: |source| checked(textbook::parse(source, false)),
};

pub const CORE: Notation =
    Notation { name: "core", extensions: &["core"], read: |source| checked(core::parse(source)) };

fn checked(program: Result<Program, Error>) -> Result<Rc<dyn Code>, Error> {
    Ok(Rc::new(check(program?)?))
}

/// Reads the course's readable syntax. A program with an undeclared name is refused, unless it
/// uses the course's own words: then the name can be no global.
pub fn read_course(source: &str) -> Result<Rc<dyn Code>, Error> {
    let program = check(readable::parse(source)?)?;
    match program.undeclared.clone().filter(|_| !program.uses_course_words()) {
        Some(error) => Err(error),
        None => Ok(Rc::new(program)),
    }
}

/// Reads textbook While from a file that does not say that it is.
pub fn read_textbook(source: &str) -> Result<Rc<dyn Code>, Error> {
    checked(textbook::parse(source, true))
}

impl Code for Program {
    fn definition(&self) -> Definition {
        dialect::definition(self)
    }

    fn spans(&self) -> &Spans {
        &self.spans
    }

    fn comments(&self) -> &[Span] {
        &self.comments
    }

    fn steps(&self) -> Vec<(Site, &'static str)> {
        self.items().map(|(id, item)| (id.site(), item.kind())).collect()
    }

    fn views(&self) -> &'static [(&'static str, Option<&'static str>)] {
        match self.dialect {
            Dialect::Course if self.is_json => &[("While", Some("while")), ("JSON", Some("json"))],
            Dialect::Course => &[("While", None), ("JSON", Some("json"))],
            Dialect::Textbook => &[("While", None)],
            Dialect::Core => &[("Core", None)],
        }
    }

    fn print(&self, notation: &str) -> Result<(String, Spans), Error> {
        let print = match (notation, self.dialect) {
            (_, Dialect::Core) => return Err(no_such_form("Core", notation)),
            ("while", _) => format::readable,
            ("json", _) => format::json,
            _ => return Err(no_such_form("While", notation)),
        };
        // A program that is the course's but for its undeclared names can still be printed.
        match format::lacking(self).filter(|_| readable::parse(&self.source).is_err()) {
            Some(error) => Err(error),
            None => Ok(Writer::listing(|out| print(self, out))),
        }
    }

    fn start(self: Rc<Self>, options: &Options) -> Result<Box<dyn Machine>, Error> {
        if self.dialect != Dialect::Textbook {
            options.refuse_input()?;
        }
        match (options.store, options.space.or(self.space), self.undeclared.clone()) {
            (Some(StoreKind::Plain), Some(_), _) => Err(Error::usage(
                "the plain store has no bound; drop the space or use --store copying",
            )),
            (_, _, Some(error)) => Err(error),
            (Some(StoreKind::Plain), ..) => Cesk::start(self, Plain::default(), options),
            (_, space, _) => Cesk::start(self, Copying::new(space), options),
        }
    }

    fn query(self: Rc<Self>, text: &str) -> Result<Box<dyn Query>, Error> {
        Ok(Box::new(query::Expression::new(self, text)?))
    }

    fn warnings(&self, options: &Options) -> Vec<Error> {
        let unassigned =
            self.globals.iter().filter_map(|&(name, first)| Some((&self.names[name], first?)));
        let unset = unassigned
            .filter(|(name, _)| options.globals.iter().all(|set| set.0 != *name))
            .map(|(name, span)| {
                let hint = match suggestion(
                    name,
                    self.names.iter().take(1000).filter(|&other| other != name),
                ) {
                    close if close.is_empty() => format!("; --set {name}=5 gives it a value"),
                    close => close,
                };
                Error::warning(span, format!("`{name}` is never assigned, so it is always 0{hint}"))
            });
        self.warnings.iter().cloned().chain(unset).take(10).collect()
    }
}
