//! The s-expression reader, for Scheme, the λ-calculus and Core.

mod atom;
mod token;

use std::borrow::Cow;

pub use self::atom::{CHARACTER_NAMES, is_plain_symbol, number};
use self::token::Tokens;
use super::deep::Children;
use super::{EMPTY, Span};
use crate::error::Error;
use crate::limits;
use crate::memory::Number;

pub struct Sexp<'a> {
    pub span: Span,
    pub shape: Shape<'a>,
}

pub enum Shape<'a> {
    Number(Number),
    Bool(bool),
    Symbol(Cow<'a, str>),
    String(String),
    Char(char),
    List(Children<Sexp<'a>>),
    /// `(a … . z)`, where z is the last child and no list.
    Dotted(Children<Sexp<'a>>),
    Vector(Children<Sexp<'a>>),
    /// Racket that no machine here runs, such as "keywords". Refused unless commented out.
    Foreign(&'static str),
}

impl Sexp<'_> {
    pub fn as_symbol(&self) -> Option<&str> {
        if let Shape::Symbol(name) = &self.shape { Some(name) } else { None }
    }

    pub fn as_list(&self) -> Option<&[Self]> {
        if let Shape::List(items) = &self.shape { Some(items) } else { None }
    }

    /// For a language that has no such thing.
    pub fn refusal(&self) -> Error {
        let what = match self.shape {
            Shape::Number(_) => "numbers other than integers",
            Shape::Bool(_) => "booleans",
            Shape::Symbol(_) => "symbols",
            Shape::String(_) => "strings",
            Shape::Char(_) => "characters",
            Shape::List(_) | Shape::Dotted(_) => "pairs",
            Shape::Vector(_) => "vectors",
            Shape::Foreign(what) => what,
        };
        Error::syntax(self.span, format!("{what} are not supported"))
    }
}

/// A file's top-level forms, of which there is at least one, and what stands around them.
pub struct Forms<'a> {
    pub forms: Vec<Sexp<'a>>,
    pub comments: Vec<Span>,
    /// What follows `#lang`.
    pub language: Option<Span>,
}

/// A list being read, or the top level.
#[derive(Default)]
struct Open<'a> {
    opener: Span,
    items: Vec<Sexp<'a>>,
    /// Each `#;` and quote mark that waits for its datum.
    prefixes: Vec<Span>,
    /// A dot, and the number of items before it.
    dot: Option<(Span, usize)>,
}

pub fn read(text: &str) -> Result<Forms<'_>, Error> {
    let mut tokens = Tokens::new(text);
    let mut outer = Vec::<Open>::new();
    let mut open = Open::default();
    while let Some(span) = tokens.next(outer.is_empty() && open.items.is_empty())? {
        let sexp = match span.of(text) {
            "(" | "[" | "{" | "#(" | "#[" if outer.len() == limits::NESTING => {
                return Err(limits::nesting().within(span));
            }
            "'" | "`" | "," | ",@" if outer.len() + open.prefixes.len() >= limits::NESTING => {
                return Err(limits::nesting().within(span));
            }
            "(" | "[" | "{" | "#(" | "#[" => {
                outer.push(std::mem::replace(&mut open, Open { opener: span, ..Open::default() }));
                continue;
            }
            "#;" | "'" | "`" | "," | ",@" => {
                open.prefixes.push(span);
                continue;
            }
            "." if !outer.is_empty() && open.dot.is_none() && open.prefixes.is_empty() => {
                open.dot = Some((span, open.items.len()));
                continue;
            }
            "." => return Err(misplaced_dot(span)),
            closer @ (")" | "]" | "}") => {
                let unopened = || Error::syntax(span, format!("this `{closer}` closes nothing"));
                std::mem::replace(&mut open, outer.pop().ok_or_else(unopened)?).close(span, text)?
            }
            word => Sexp { span, shape: atom::read(word, span)? },
        };
        open.add(sexp, text, &mut tokens.comments);
    }
    if !outer.is_empty() {
        return Err(Error::syntax(
            open.opener,
            format!("this `{}` is never closed", open.opener.of(text)),
        ));
    }
    open.check_prefixes(text)?;
    if open.items.is_empty() {
        return Err(Error::syntax(Span::default(), EMPTY));
    }
    Ok(Forms { forms: open.items, comments: tokens.comments, language: tokens.language })
}

fn misplaced_dot(span: Span) -> Error {
    Error::syntax(span, "a dot stands before the last item of a list, as in (a b . c)")
}

impl<'a> Open<'a> {
    fn add(&mut self, mut sexp: Sexp<'a>, text: &str, comments: &mut Vec<Span>) {
        while let Some(prefix) = self.prefixes.pop() {
            let span = prefix.to(sexp.span);
            let form = match prefix.of(text) {
                "'" => "quote",
                "`" => "quasiquote",
                "," => "unquote",
                ",@" => "unquote-splicing",
                _ => {
                    while comments.pop_if(|inner| inner.start() >= span.start()).is_some() {}
                    return comments.push(span);
                }
            };
            let head = Sexp { span: prefix, shape: Shape::Symbol(form.into()) };
            sexp = Sexp { span, shape: Shape::List(Children(vec![head, sexp])) };
        }
        self.items.push(sexp);
    }

    fn check_prefixes(&self, text: &str) -> Result<(), Error> {
        let dangling = |&span: &Span| {
            Err(Error::syntax(span, format!("nothing follows this `{}`", span.of(text))))
        };
        self.prefixes.last().map_or(Ok(()), dangling)
    }

    fn close(mut self, closer: Span, text: &str) -> Result<Sexp<'a>, Error> {
        let (left, right) = (self.opener.of(text), closer.of(text));
        if !matches!((left.trim_start_matches('#'), right), ("(", ")") | ("[", "]") | ("{", "}")) {
            let line = text[..closer.start()].matches('\n').count() + 1;
            return Err(Error::syntax(
                self.opener,
                format!("this `{left}` is closed by a `{right}` on line {line}"),
            ));
        }
        self.check_prefixes(text)?;
        let mut shape: fn(Children<Sexp<'a>>) -> Shape<'a> =
            if left.starts_with('#') { Shape::Vector } else { Shape::List };
        if let Some((dot, before)) = self.dot {
            if before == 0 || before + 1 != self.items.len() || left.starts_with('#') {
                return Err(misplaced_dot(dot));
            }
            // (a . (b c)) is (a b c).
            let tail = &mut self.items[before].shape;
            if !matches!(tail, Shape::List(_)) {
                shape = Shape::Dotted;
            }
            if let Shape::List(rest) | Shape::Dotted(rest) = tail {
                let rest = std::mem::take(&mut rest.0);
                self.items.splice(before.., rest);
            }
        }
        Ok(Sexp { span: self.opener.to(closer), shape: shape(Children(self.items)) })
    }
}
