//! The tokens of textbook While. Each spelling of a thing becomes the same token here.

use crate::error::Error;
use crate::languages::while_lang::ast::Op;
use crate::languages::while_lang::syntax::{continues_name, starts_name};
use crate::source::{Span, json};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A name or a keyword.
    Word,
    Number,
    Text,
    /// `:=` or `←`; with an operator, `+=` and its like.
    Becomes(Option<Op>),
    /// `=`, which assigns or compares.
    Equals,
    Operator(Op),
    Not,
    /// Any other character, brackets and separators included.
    Mark,
    End,
}

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    pub starts_line: bool,
    /// Its line, from 0, and how far that line is indented.
    pub line: u32,
    pub indent: u32,
    /// For an opening bracket, the number of the token that closes it, or else its own.
    pub partner: u32,
}

/// A spelling comes before any that it starts with.
const SIGNS: &[(&str, Kind)] = {
    use Kind::{Becomes, Equals, Not, Operator};
    use Op::{Add, And, Div, Eq, Ge, Gt, Le, Lt, Mod, Mul, Ne, Or, Sub};
    &[
        (":=", Becomes(None)),
        ("←", Becomes(None)),
        ("≔", Becomes(None)),
        ("+=", Becomes(Some(Add))),
        ("-=", Becomes(Some(Sub))),
        ("*=", Becomes(Some(Mul))),
        ("/=", Kind::Mark),
        ("==", Operator(Eq)),
        ("!=", Operator(Ne)),
        ("<>", Operator(Ne)),
        ("≠", Operator(Ne)),
        ("<=", Operator(Le)),
        ("≤", Operator(Le)),
        (">=", Operator(Ge)),
        ("≥", Operator(Ge)),
        ("<", Operator(Lt)),
        (">", Operator(Gt)),
        ("=", Equals),
        ("++", Kind::Mark),
        ("+", Operator(Add)),
        ("-", Operator(Sub)),
        ("−", Operator(Sub)),
        ("**", Kind::Mark),
        ("*", Operator(Mul)),
        ("×", Operator(Mul)),
        ("/", Operator(Div)),
        ("%", Operator(Mod)),
        ("&&", Operator(And)),
        ("&", Operator(And)),
        ("∧", Operator(And)),
        ("||", Operator(Or)),
        ("∨", Operator(Or)),
        ("!", Not),
        ("¬", Not),
        ("~", Not),
    ]
};

/// The tokens, of which the last is [`Kind::End`], and the comments.
pub fn tokens(text: &str) -> Result<(Vec<Token>, Vec<Span>), Error> {
    let (mut tokens, mut comments, mut open) =
        (Vec::<Token>::new(), Vec::new(), Vec::<usize>::new());
    let (mut at, mut line, mut indent, mut starts_line) = (0, 0, 0, true);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        if let Some(length) = comment(text, at, starts_line)? {
            comments.push(Span::new(at, at + length));
            let lines = rest[..length].matches('\n').count() as u32;
            (at, line, starts_line) = (at + length, line + lines, starts_line || lines > 0);
            continue;
        }
        if first.is_ascii_whitespace() {
            match first {
                '\n' => (line, indent, starts_line) = (line + 1, 0, true),
                '\t' if starts_line => indent += 8 - indent % 8,
                _ => indent += u32::from(starts_line),
            }
            at += 1;
            continue;
        }
        let run = |more: fn(char) -> bool| rest.find(|c| !more(c)).unwrap_or(rest.len());
        let (kind, length) = match first {
            '"' => (Kind::Text, json::string_length(rest)),
            '0'..='9' => (Kind::Number, run(|c| continues_name(c) || c == '.')),
            _ if starts_name(first) => {
                (Kind::Word, run(|c| continues_name(c) || c == '\'' || c == '′'))
            }
            _ => SIGNS
                .iter()
                .find(|sign| rest.starts_with(sign.0))
                .map_or((Kind::Mark, first.len_utf8()), |sign| (sign.1, sign.0.len())),
        };
        let number = tokens.len();
        match first {
            '(' | '[' => open.push(number),
            ')' | ']' => {
                open.pop().into_iter().for_each(|opener| tokens[opener].partner = number as u32)
            }
            _ => {}
        }
        tokens.push(Token {
            kind,
            span: Span::new(at, at + length),
            starts_line,
            line,
            indent,
            partner: number as u32,
        });
        (at, starts_line) = (at + length, false);
    }
    let end = tokens.last().map_or(0, |last| last.span.end());
    tokens.push(Token {
        kind: Kind::End,
        span: Span::new(end, end),
        starts_line: true,
        line,
        indent: 0,
        partner: 0,
    });
    Ok((tokens, comments))
}

/// The length of the comment that starts at `at`, if one does.
fn comment(text: &str, at: usize, starts_line: bool) -> Result<Option<usize>, Error> {
    let rest = &text[at..];
    if let Some(inside) = rest.strip_prefix("/*") {
        let unclosed = || Error::syntax(Span::new(at, at + 2), "this comment is never closed");
        return Ok(Some(inside.find("*/").ok_or_else(unclosed)? + 4));
    }
    let is_space = |c: Option<char>| c.is_none_or(char::is_whitespace);
    let dashes = rest.starts_with("--")
        && (starts_line
            || is_space(text[..at].chars().next_back()) && is_space(rest[2..].chars().next()));
    Ok((dashes || rest.starts_with("//") || rest.starts_with('#'))
        .then(|| rest.find('\n').unwrap_or(rest.len())))
}
