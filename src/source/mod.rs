//! Program text: decoding it, pointing into it, and reading its brackets.

mod decode;
pub mod deep;
pub mod json;
mod listing;
mod names;
pub mod pasted;
mod scope;
pub mod sexp;
pub mod symbols;
pub mod text;
mod writer;

pub use decode::{decode, read_bounded};
pub use listing::Listing;
pub use names::{Name, Names};
pub use scope::{NamesInScope, unbound};
pub use writer::{Label, Writer};

use crate::error::Error;
pub use crate::error::{Site, Span};
use crate::source::text::{boundary, clean, fit, width};

/// What every reader says to a file with nothing in it.
pub const EMPTY: &str = "the input is empty; write a program in it (`cesk examples` has some)";

/// The span of each site in one text.
#[derive(Clone, Default)]
pub struct Spans(Vec<Span>);

impl Spans {
    pub fn get(&self, site: Site) -> Span {
        self.0.get(site.0 as usize).copied().unwrap_or_default()
    }

    pub fn set(&mut self, site: Site, span: Span) {
        let at = site.0 as usize;
        self.0.resize(self.0.len().max(at + 1), Span::default());
        self.0[at] = span;
    }
}

/// Fails for a text that was copied together with the Markdown around it.
pub fn refuse_fence(text: &str) -> Result<(), Error> {
    let start = text.len() - text.trim_start().len();
    if text[start..].starts_with("```") || text[start..].starts_with("~~~") {
        let cause = "this is a Markdown fence; delete its line, and the one that closes it";
        return Err(Error::syntax(Span::new(start, start + 3), cause));
    }
    Ok(())
}

/// The text with its comments turned to spaces, so that every span still fits it.
pub fn without_comments(text: &str, comments: &[Span]) -> String {
    let mut bytes = text.as_bytes().to_vec();
    for comment in comments {
        let inside = bytes[comment.start()..comment.end()].iter_mut();
        inside.filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// A decoded file. Its lines end in `\n`.
#[derive(Clone)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// The file's bytes were no Unicode, so they were taken for Windows-1252.
    is_guessed: bool,
}

impl Source {
    pub fn new(name: &str, bytes: &[u8]) -> Self {
        Self { name: name.to_owned(), text: decode(bytes), is_guessed: decode::is_legacy(bytes) }
    }

    pub fn locate(&self, error: Error) -> Error {
        let span = error.span();
        error.positioned(span.map(|span| self.position(span))).placed(
            self.place(span),
            span.map(|span| self.excerpt(span)),
            span.and_then(|span| self.suspicion(span)),
        )
    }

    /// What may be the real cause of an error that the reader found on this line.
    fn suspicion(&self, span: Span) -> Option<&'static str> {
        let (_, before, after) = self.line_at(span.start());
        let has = |test: fn(char) -> bool| before.contains(test) || after.contains(test);
        if self.is_guessed && has(|c| !c.is_ascii()) {
            return Some("the file is not UTF-8, so this line may be misread: save it as UTF-8");
        }
        let is_wide = |c: char| ('\u{ff01}'..='\u{ff5e}').contains(&c) && c.is_alphanumeric();
        has(is_wide).then_some("this line has full-width letters or digits: type plain ones")
    }
    /// The line's number, and the line's text before and from `at`.
    fn line_at(&self, at: usize) -> (usize, &str, &str) {
        let (before, after) = self.text.split_at(boundary(&self.text, at));
        let number = before.matches('\n').count() + 1;
        (number, before.rsplit('\n').next().unwrap_or(""), after.lines().next().unwrap_or(""))
    }

    fn position(&self, span: Span) -> [usize; 3] {
        let (line, before, after) = self.line_at(span.start());
        let blamed = &after[..boundary(after, span.end() - span.start())];
        [line, before.chars().count() + 1, blamed.chars().count()]
    }

    /// `file:line:column`, where columns count characters from 1.
    pub fn place(&self, span: Option<Span>) -> String {
        let name = clean(&self.name);
        let Some(span) = span else { return name.into_owned() };
        let [line, column, _] = self.position(span);
        format!("{name}:{line}:{column}")
    }

    /// The span's first line with the span underlined, cut down if the line is long.
    pub fn excerpt(&self, span: Span) -> String {
        let (line, before, after) = self.line_at(span.start());
        let before = match boundary(before, before.len().saturating_sub(50)) {
            0 => clean(before).into_owned(),
            cut => format!("…{}", clean(&before[cut..])),
        };
        let blamed = &after[..boundary(after, span.end() - span.start())];
        let marks = "^".repeat(width(&fit(&clean(blamed), 60)).max(1));
        let margin = " ".repeat(line.to_string().len());
        let indent = " ".repeat(width(&before));
        let after = fit(&clean(after), 60);
        format!("{margin} |\n{line} | {before}{after}\n{margin} | {indent}{marks}")
    }
}

/// The cause and cure for a character that word processors and web pages slip into programs.
pub fn stray_character(c: char) -> Option<String> {
    let code = u32::from(c);
    Some(match c {
        '“' | '”' | '„' | '‘' | '’' => {
            format!("{c} is a curly quote; use the straight double quote \"")
        }
        '\u{a0}' | '\u{202f}' | '\u{2007}' => {
            format!("this is a non-breaking space (U+{code:04X}); replace it with a plain space")
        }
        '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}' | '\u{ad}' => {
            format!("this is an invisible character (U+{code:04X}); delete it")
        }
        '−' | '–' | '—' => format!("{c} is a typographic dash; use the plain minus sign -"),
        '\u{ff01}'..='\u{ff5e}' if !c.is_alphanumeric() => {
            let plain = char::from_u32(code - 0xfee0).unwrap_or(c);
            format!("{c} is a full-width character (U+{code:04X}); use the plain {plain}")
        }
        '\u{fffd}' => "these bytes are not text; save the file as UTF-8".to_owned(),
        c if c.is_whitespace() && !c.is_ascii() => {
            format!("this is an unusual space (U+{code:04X}); replace it with a plain space")
        }
        _ => return None,
    })
}
