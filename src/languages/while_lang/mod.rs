//! While on the CESK machine. `machine/rules.rs` is the definition.

mod describe;
mod machine;
mod syntax;

use std::collections::HashSet;
use std::rc::Rc;

use self::machine::Cesk;
pub use self::syntax::core::has_shape as has_core_shape;
use self::syntax::{Dialect, Expr, ExprId, FileKind, Item, Tree, format};
use crate::error::Error;
use crate::machine::{Code, Definition, Flag, Machine, Notation, Options, Query, no_such_form};
use crate::source::{Site, Span, Spans, Writer};

pub const JSON: Notation = Notation {
    name: "json",
    takes_last_form: false,
    extensions: &["json"],
    read: |source| code(syntax::read_json(source)),
};
pub const TEXT: Notation = Notation {
    name: "while",
    takes_last_form: false,
    extensions: &["while"],
    read: |source| code(syntax::read_text(source)),
};
pub const IMP: Notation = Notation {
    name: "imp",
    takes_last_form: false,
    extensions: &["imp"],
    read: |source| textbook(source, FileKind::Imp),
};
pub const TIP: Notation = Notation {
    name: "tip",
    takes_last_form: false,
    extensions: &["tip"],
    read: |source| textbook(source, FileKind::Tip),
};
pub const CORE: Notation = Notation {
    name: "core",
    takes_last_form: false,
    extensions: &["core"],
    read: |source| code(syntax::read_core(source)),
};

fn code(tree: Result<Tree, Error>) -> Result<Rc<dyn Code>, Error> {
    Ok(Rc::new(tree?))
}

pub fn read_course(source: &str) -> Result<Rc<dyn Code>, Error> {
    code(syntax::read_course(source))
}

/// Reads textbook While from a file that does not say that it is.
pub fn read_textbook(source: &str) -> Result<Rc<dyn Code>, Error> {
    textbook(source, FileKind::Unsaid)
}

fn textbook(source: &str, file_kind: FileKind) -> Result<Rc<dyn Code>, Error> {
    code(syntax::read_textbook(source, file_kind, &Options::default()))
}

impl Code for Tree {
    fn definition(&self) -> Definition {
        let notation = match self.dialect {
            Dialect::Core => CORE.name,
            _ if self.is_json => JSON.name,
            _ if self.file_kind == FileKind::Tip => TIP.name,
            Dialect::Textbook if self.has_globals => IMP.name,
            _ => TEXT.name,
        };
        let own_form = (self.dialect != Dialect::Core && !self.is_json).then_some("while");
        Definition { notation, own_form, ..describe::definition(self) }
    }

    fn spans(&self) -> &Spans {
        &self.spans
    }

    fn comments(&self) -> &[Span] {
        &self.comments
    }

    fn steps(&self) -> Vec<(Site, &'static str)> {
        // A call goes straight to its body's first statement.
        let entered = self.procedures.iter().filter(|it| self.entry(it).0 != it.body);
        let passed: HashSet<_> = entered.map(|it| it.body.number()).collect();
        let steps = self.items().filter(|(id, _)| !passed.contains(&id.number()));
        steps.map(|(id, item)| (id.site(), item.kind())).collect()
    }

    fn assignments(&self) -> Vec<(Site, String)> {
        let name = |item: Item| {
            let array = |&expr: &ExprId| {
                if let Expr::Index(array, _) = self[expr] { Some(array) } else { None }
            };
            let Expr::Var { name, .. } =
                self[std::iter::successors(item.target(), array).last()?]
            else {
                return None;
            };
            Some(self.spelt(name))
        };
        self.items().filter_map(|(id, item)| Some((id.site(), name(item)?))).collect()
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
        format::lacking(self).map_or_else(|| Ok(Writer::listing(|out| print(self, out))), Err)
    }

    fn under(&self, options: &Options) -> Result<Option<Rc<dyn Code>>, Error> {
        let is_same = options.scope.unwrap_or_default() == self.scoping
            && options.pass.unwrap_or_default() == self.passing
            && options.globals.is_empty();
        let read = || code(syntax::read_textbook(&self.original, self.file_kind, options));
        (self.dialect == Dialect::Textbook && !is_same).then(read).transpose()
    }

    fn start(self: Rc<Self>, options: &Options) -> Result<Box<dyn Machine>, Error> {
        if self.dialect != Dialect::Textbook {
            options.allow_only(
                &[Flag::Space, Flag::Store],
                "this dialect; it is for textbook While",
            )?;
        }
        Ok(Box::new(Cesk::start(self, options)?))
    }

    fn query(self: Rc<Self>, text: &str) -> Result<Box<dyn Query>, Error> {
        Ok(Box::new(describe::Expression::new(&self, text)?))
    }

    fn warnings(&self, options: &Options) -> Vec<Error> {
        self.warnings.iter().cloned().chain(syntax::unassigned(self, options)).take(10).collect()
    }
}
