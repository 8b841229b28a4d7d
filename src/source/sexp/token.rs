//! Splits s-expression text into brackets, quote marks and words.

use crate::error::Error;
use crate::source::Span;

pub struct Tokens<'a> {
    text: &'a str,
    at: usize,
    pub comments: Vec<Span>,
    pub language: Option<Span>,
}

pub fn is_delimiter(c: char) -> bool {
    c.is_whitespace() || "()[]{}\";'`,".contains(c)
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, comments: Vec::new(), language: None }
    }

    /// The next token, past any spaces and comments. Headers are such only `at_start`.
    pub fn next(&mut self, at_start: bool) -> Result<Option<Span>, Error> {
        loop {
            let rest = self.text[self.at..].trim_start();
            let at = self.text.len() - rest.len();
            let Some(first) = rest.chars().next() else { return Ok(None) };
            let unclosed =
                |what| Error::syntax(Span::new(at, at + 1), format!("this {what} is never closed"));
            let line = || rest.find('\n').unwrap_or(rest.len());
            let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| rest.starts_with(prefix));
            let is_header = at_start && starts(&["#lang ", "#lang\u{a0}", "#!", "#reader"]);
            let length = match first {
                _ if starts(&[
                    "#reader(lib\"read.ss\"\"wxme\")",
                    "#reader(lib \"read.ss\" \"wxme\")",
                ]) =>
                {
                    let cause = "this is DrRacket's binary format; there, use File > Save Other > Save Definitions As Text";
                    return Err(Error::syntax(Span::new(at, at + 7), cause));
                }
                _ if first == ';' || is_header => line(),
                _ if starts(&["#|"]) => block_comment(rest).ok_or_else(|| unclosed("comment"))?,
                _ if starts(&["#;", "#(", "#[", ",@"]) => 2,
                _ if starts(&["#\\"]) => {
                    let from = 2 + rest[2..].chars().next().map_or(0, char::len_utf8);
                    from + rest[from..].find(is_delimiter).unwrap_or(rest.len() - from)
                }
                '"' => string(rest).ok_or_else(|| unclosed("string"))?,
                _ => word(rest).max(first.len_utf8()),
            };
            self.at = at + length;
            if is_header && starts(&["#lang"]) {
                self.language = Some(Span::new(at + 5, self.at));
            }
            if !(is_header || starts(&[";", "#|"])) {
                return Ok(Some(Span::new(at, self.at)));
            }
            self.comments.push(Span::new(at, self.at));
        }
    }
}

/// The length of the word that starts `text`. Between two bars on a line, nothing ends it.
fn word(text: &str) -> usize {
    let mut at = 0;
    loop {
        at += text[at..].find(|c| c == '|' || is_delimiter(c)).unwrap_or(text.len() - at);
        let Some(inside) = text[at..].strip_prefix('|') else { return at };
        at += 1 + inside
            .find(['|', '\n'])
            .filter(|&end| inside[end..].starts_with('|'))
            .map_or(0, |end| end + 1);
    }
}

/// The length of the comment that starts `text`. Comments nest.
fn block_comment(text: &str) -> Option<usize> {
    let mut depth = 1;
    let mut at = 2;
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
