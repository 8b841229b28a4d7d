//! The s-expression reader, for Scheme and the λ-calculus.

use super::{EMPTY, Span, stray_character};
use crate::error::Error;
use crate::limits;
use crate::memory::Int;
use crate::source::deep::Children;

pub struct Sexp<'a> {
    pub span: Span,
    pub shape: Shape<'a>,
}

pub enum Shape<'a> {
    Int(Int),
    Bool(bool),
    Symbol(&'a str),
    List(Children<Sexp<'a>>),
    /// Racket that no machine here runs, such as "strings". Refused unless commented out.
    Foreign(&'static str),
}

impl<'a> Sexp<'a> {
    pub fn as_symbol(&self) -> Option<&'a str> {
        if let Shape::Symbol(name) = self.shape { Some(name) } else { None }
    }

    pub fn as_list(&self) -> Option<&[Self]> {
        if let Shape::List(items) = &self.shape { Some(items) } else { None }
    }

    pub fn refusal(&self, what: &str) -> Error {
        Error::syntax(self.span, format!("{what} are not supported"))
    }
}

/// A list being read, or the top level.
#[derive(Default)]
struct Open<'a> {
    opener: Span,
    items: Vec<Sexp<'a>>,
    /// Each `#;` and quote mark that waits for its datum.
    prefixes: Vec<Span>,
}

/// Reads all the top-level forms, of which there is at least one.
pub fn read(text: &str) -> Result<Vec<Sexp<'_>>, Error> {
    let mut outer: Vec<Open> = Vec::new();
    let mut open = Open::default();
    let mut at = 0;
    while let Some(span) = token(text, at, outer.is_empty() && open.items.is_empty())? {
        at = span.end();
        let sexp = match span.of(text) {
            "(" | "[" if outer.len() == limits::NESTING => {
                return Err(limits::nesting().within(span));
            }
            "(" | "[" => {
                outer.push(std::mem::replace(&mut open, Open { opener: span, ..Open::default() }));
                continue;
            }
            "#;" | "'" | "`" | "," => {
                open.prefixes.push(span);
                continue;
            }
            closer @ (")" | "]") => {
                let unopened = || Error::syntax(span, format!("this `{closer}` closes nothing"));
                let list = std::mem::replace(&mut open, outer.pop().ok_or_else(unopened)?);
                let opener = list.opener;
                if (opener.of(text) == "(") != (closer == ")") {
                    let line = text[..at].matches('\n').count() + 1;
                    let cause = format!(
                        "this `{}` is closed by a `{closer}` on line {line}",
                        opener.of(text)
                    );
                    return Err(Error::syntax(opener, cause));
                }
                Sexp { span: opener.to(span), shape: Shape::List(Children(list.finish(text)?)) }
            }
            word => Sexp { span, shape: atom(word, span)? },
        };
        open.add(sexp, text);
    }
    if !outer.is_empty() {
        return Err(Error::syntax(
            open.opener,
            format!("this `{}` is never closed", open.opener.of(text)),
        ));
    }
    Some(open.finish(text)?)
        .filter(|forms| !forms.is_empty())
        .ok_or_else(|| Error::syntax(Span::default(), EMPTY))
}

impl<'a> Open<'a> {
    fn add(&mut self, mut sexp: Sexp<'a>, text: &str) {
        while let Some(prefix) = self.prefixes.pop() {
            if prefix.of(text) == "#;" {
                return;
            }
            sexp =
                Sexp { span: prefix.to(sexp.span), shape: Shape::Foreign("`quote` and symbols") };
        }
        self.items.push(sexp);
    }

    fn finish(self, text: &str) -> Result<Vec<Sexp<'a>>, Error> {
        match self.prefixes.last() {
            Some(&span) => {
                Err(Error::syntax(span, format!("nothing follows this `{}`", span.of(text))))
            }
            None => Ok(self.items),
        }
    }
}

/// The next token from byte `at`, past any spaces and comments.
fn token(text: &str, mut at: usize, at_start: bool) -> Result<Option<Span>, Error> {
    let is_space = |c: char| c.is_ascii_whitespace();
    loop {
        let rest = text[at..].trim_start_matches(is_space);
        at = text.len() - rest.len();
        let Some(first) = rest.chars().next() else { return Ok(None) };
        let is_header = at_start && (rest.starts_with("#lang ") || rest.starts_with("#!"));
        let unclosed =
            |what| Error::syntax(Span::new(at, at + 1), format!("this {what} is never closed"));
        let word_from = |start: usize| {
            let ends = |c| is_space(c) || "()[]\";'`,".contains(c);
            rest[start..].find(ends).map_or(rest.len(), |length| start + length)
        };
        let length = match first {
            _ if first == ';' || is_header => {
                at += rest.find('\n').unwrap_or(rest.len());
                continue;
            }
            _ if rest.starts_with("#|") => {
                at += block_comment(rest).ok_or_else(|| unclosed("comment"))?;
                continue;
            }
            _ if rest.starts_with("#;") => 2,
            _ if rest.starts_with("#\\") => {
                word_from(2 + rest[2..].chars().next().map_or(0, char::len_utf8))
            }
            '"' => string(rest).ok_or_else(|| unclosed("string"))?,
            _ => word_from(0).max(first.len_utf8()),
        };
        return Ok(Some(Span::new(at, at + length)));
    }
}

/// The length of the comment that starts `text`. Comments nest.
fn block_comment(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"#|" => (depth, at) = (depth + 1, at + 2),
            b"|#" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

fn string(text: &str) -> Option<usize> {
    let mut escaped = true;
    let end = text.bytes().position(|byte| {
        let closes = byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        closes
    });
    Some(end? + 1)
}

fn atom(word: &str, span: Span) -> Result<Shape<'_>, Error> {
    if let Some(n) = Int::parse(word) {
        return n.map(Shape::Int).map_err(|error| error.within(span));
    }
    if word.starts_with('"') {
        return Ok(Shape::Foreign("strings"));
    }
    if let Some((at, cause)) =
        word.char_indices().find_map(|(at, c)| Some((at, stray_character(c)?)))
    {
        return Err(Error::syntax(Span::new(span.start() + at, span.end()), cause));
    }
    let is_fraction =
        word.split_once('/').is_some_and(|(a, b)| Int::is_literal(a) && Int::is_literal(b));
    let is_decimal = word.contains(|c: char| c.is_ascii_digit()) && word.parse::<f64>().is_ok();
    Ok(match word {
        "#t" | "#T" | "#true" => Shape::Bool(true),
        "#f" | "#F" | "#false" => Shape::Bool(false),
        "." => Shape::Foreign("pairs and rest parameters"),
        _ if is_fraction || is_decimal => Shape::Foreign("numbers other than integers"),
        _ if word.starts_with("#\\") => Shape::Foreign("characters"),
        _ if word.starts_with('#') => Shape::Foreign("vectors, keywords and other `#` forms"),
        _ => Shape::Symbol(word),
    })
}
