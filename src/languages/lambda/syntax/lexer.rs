//! The tokens of the usual syntax.

use crate::error::Error;
use crate::source::Span;

#[derive(Clone, Copy)]
pub struct Token {
    pub span: Span,
    /// The token's column if it is the first of its line, and otherwise `usize::MAX`.
    pub column: usize,
}

pub fn is_letter(c: char) -> bool {
    c != 'λ' && (c.is_alphanumeric() || matches!(c, '_' | '\'' | '′'))
}

/// The tokens, of which the last is empty, and the comments.
pub fn tokens(text: &str) -> Result<(Vec<Token>, Vec<Span>), Error> {
    let mut tokens = Vec::new();
    let mut comments = Vec::new();
    let mut at = 0;
    let mut line_start = Some(0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let block =
            [("/*", "*/"), ("{-", "-}")].into_iter().find(|block| rest.starts_with(block.0));
        let is_line_comment = ["--", "//", "#"].iter().any(|start| rest.starts_with(start));
        let length = match block {
            Some((_, end)) => {
                4 + rest[2..].find(end).ok_or_else(|| {
                    Error::syntax(Span::new(at, at + 2), "this comment is never closed")
                })?
            }
            None if is_line_comment => rest.find('\n').unwrap_or(rest.len()),
            None if is_letter(first) => rest.find(|c| !is_letter(c)).unwrap_or(rest.len()),
            None if ["->", "=>", ":="].iter().any(|sign| rest.starts_with(sign)) => 2,
            None => first.len_utf8(),
        };
        let span = Span::new(at, at + length);
        if block.is_some() || is_line_comment {
            comments.push(span);
        } else if first == '\n' {
            line_start = Some(at + 1);
        } else if !first.is_whitespace() {
            tokens.push(Token {
                span,
                column: line_start
                    .take()
                    .map_or(usize::MAX, |start| text[start..at].chars().count()),
            });
        }
        at += length;
    }
    let end = tokens.last().map_or(0, |last| last.span.end());
    tokens.push(Token { span: Span::new(end, end), column: 0 });
    Ok((tokens, comments))
}
