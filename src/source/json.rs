//! JSON with positions. serde_json decides what is JSON and decodes its strings; one more pass
//! over the tokens gives each value its span, in linear time and without recursion.

use serde::de::IgnoredAny;

use super::{Span, stray_character};
use crate::error::Error;
use crate::limits;
use crate::source::deep::Children;
use crate::source::text::boundary;

pub struct Json {
    pub span: Span,
    pub shape: Shape,
}

pub enum Shape {
    String(String),
    /// A number, `true`, `false` or `null`: see the text at the span.
    Word,
    Array(Children<Json>),
    /// Keys and values in turn.
    Object(Children<Json>),
}

impl Json {
    pub fn as_str(&self) -> Option<&str> {
        if let Shape::String(text) = &self.shape { Some(text) } else { None }
    }

    pub fn as_array(&self) -> Option<&[Json]> {
        if let Shape::Array(items) = &self.shape { Some(items) } else { None }
    }
}

pub fn read(text: &str) -> Result<Json, Error> {
    let mut depth = 0usize;
    for span in tokens(text) {
        match span.of(text) {
            "[" | "{" if depth == limits::NESTING => return Err(limits::nesting().within(span)),
            "[" | "{" => depth += 1,
            "]" | "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    validate(text)?;
    let mut open: Vec<(Span, Vec<Json>)> = Vec::new();
    let mut items = Vec::new();
    for mut span in tokens(text) {
        let shape = match span.of(text) {
            "," | ":" => continue,
            "[" | "{" => {
                open.push((span, std::mem::take(&mut items)));
                continue;
            }
            closer @ ("]" | "}") => {
                let (opener, outer) = open.pop().expect("valid JSON is balanced");
                let inner = Children(std::mem::replace(&mut items, outer));
                span = opener.to(span);
                if closer == "]" { Shape::Array(inner) } else { Shape::Object(inner) }
            }
            token if token.starts_with('"') => Shape::String(string(text, span)?),
            _ => Shape::Word,
        };
        items.push(Json { span, shape });
    }
    Ok(items.pop().expect("valid JSON is one value"))
}

/// Decodes the string literal at `span`.
pub fn string(text: &str, span: Span) -> Result<String, Error> {
    serde_json::from_str(span.of(text))
        .map_err(|error| Error::syntax(span, format!("this string is broken: {}", gist(&error))))
}

/// The length of the string literal that starts `text`. An unclosed one ends with its line.
pub fn string_length(text: &str) -> usize {
    let mut escaped = false;
    for (at, byte) in text.bytes().enumerate().skip(1) {
        match byte {
            b'\n' => return at,
            b'"' if !escaped => return at + 1,
            _ => escaped = byte == b'\\' && !escaped,
        }
    }
    text.len()
}

/// Splits any text into brackets, commas, colons, strings and the words between them.
pub fn tokens(text: &str) -> impl Iterator<Item = Span> {
    const SPACE: [char; 4] = [' ', '\t', '\n', '\r'];
    let is_mark = |c: char| matches!(c, '[' | ']' | '{' | '}' | ',' | ':' | '"');
    let mut end = 0;
    std::iter::from_fn(move || {
        let rest = text[end..].trim_start_matches(SPACE);
        let start = text.len() - rest.len();
        end = start
            + match rest.chars().next()? {
                '"' => string_length(rest),
                c if is_mark(c) => 1,
                _ => rest.find(|c| is_mark(c) || SPACE.contains(&c)).unwrap_or(rest.len()),
            };
        Some(Span::new(start, end))
    })
}

/// Succeeds if the text is one JSON value, however deep.
pub fn validate(text: &str) -> Result<(), Error> {
    let Err(error) = serde_json::from_str::<IgnoredAny>(text) else { return Ok(()) };
    let earlier = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let at = earlier.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    let at = if error.is_eof() { text.len() } else { boundary(text, at) };
    Err(diagnose(text, at, &gist(&error)))
}

/// serde_json's message without its position.
fn gist(error: &serde_json::Error) -> String {
    error.to_string().split(" at line ").next().unwrap_or_default().to_owned()
}

/// Names the slip behind the error that serde_json met at byte `at`.
fn diagnose(text: &str, at: usize, message: &str) -> Error {
    let mut open = Vec::new();
    let mut previous = None;
    for span in tokens(text) {
        let token = span.of(text);
        let unclosed = token.starts_with('"') && (token.len() == 1 || !token.ends_with('"'));
        if span.end() > at || (unclosed && span.end() == at) {
            let before = previous.map_or("", |span: Span| span.of(text));
            if let (Some(comma), ",", "]" | "}") = (previous, before, token) {
                return Error::syntax(comma, "JSON allows no trailing comma; delete it");
            }
            let start = if token.starts_with('"') { token.len() } else { 0 };
            for (offset, c) in token[start..].char_indices() {
                if let Some(cause) = stray_character(c) {
                    let start = span.start() + offset;
                    return Error::syntax(Span::new(start, start + c.len_utf8()), cause);
                }
            }
            let cause = if unclosed {
                "this string is never closed; end it with a straight double quote".to_owned()
            } else {
                slip(before, token, open.is_empty(), message)
            };
            return Error::syntax(span, cause);
        }
        match token {
            "[" | "{" => open.push(span),
            "]" | "}" => _ = open.pop(),
            _ => {}
        }
        previous = Some(span);
    }
    match (open.pop(), previous) {
        (Some(opener), _) => {
            Error::syntax(opener, format!("this `{}` is never closed", opener.of(text)))
        }
        (None, Some(last)) => Error::syntax(last, format!("this is not JSON: {message}")),
        (None, None) => Error::syntax(Span::default(), super::EMPTY),
    }
}

fn slip(before: &str, token: &str, at_top: bool, message: &str) -> String {
    let cause = match token.chars().next().unwrap_or(' ') {
        '\'' | '`' => "JSON has no single quotes; use the double quote \"",
        '#' | ';' => "JSON has no comments; delete this one",
        _ if token.contains("//") || token.contains("/*") => {
            "JSON has no comments; delete this one, or write a .while file"
        }
        ']' | '}' if at_top => "this bracket closes nothing; delete it",
        ',' if at_top => "JSON allows no trailing comma; delete it",
        _ if at_top && !before.is_empty() => {
            "a second document starts here; a file holds only one, so move or delete it"
        }
        '[' | '{' | '"' | '-' | '0'..='9' if message.starts_with("expected `,`") => {
            "expected a comma before this"
        }
        c if c.is_alphabetic() || "=+*_".contains(c) => {
            "this is not JSON; names, keywords and operators go in double quotes"
        }
        _ => return format!("this is not JSON: {message}"),
    };
    cause.to_owned()
}
