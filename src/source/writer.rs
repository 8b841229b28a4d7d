//! Text under construction: a listing that remembers its sites, or a phrase of bounded length.

use std::collections::HashMap;
use std::rc::Rc;

use super::{Site, Span, Spans};
use crate::error::Error;
use crate::limits;
use crate::memory::Int;
use crate::source::deep::deep;
use crate::source::text::{boundary, fit, split_at_width};

/// Indentation stops growing here, or a deeply nested program would print quadratic text.
const MAX_INDENT: usize = 60;

#[derive(Default)]
pub struct Writer {
    text: String,
    /// `None` in a phrase or an answer.
    spans: Option<Spans>,
    indent: usize,
    line_start: usize,
    max_bytes: usize,
    /// For a phrase, the columns that it may take.
    room: Option<usize>,
    /// Where each big integer was written: copying its digits beats finding them again.
    bigs: HashMap<usize, Span>,
}

/// One line of text for display. A label can be cut to fit, but neither compared nor searched.
#[derive(Clone, Debug, Default)]
pub struct Label {
    text: String,
    /// Some of what was written did not fit.
    pub is_cut: bool,
}

impl Label {
    pub fn fit(&self, room: usize) -> String {
        fit(&self.text, room)
    }
}

impl From<String> for Label {
    fn from(text: String) -> Self {
        Self { text, is_cut: false }
    }
}

impl std::fmt::Display for Label {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&self.text)
    }
}

impl Writer {
    /// Writes a whole program.
    pub fn listing(write: impl FnOnce(&mut Self)) -> (String, Spans) {
        let mut out =
            Self { spans: Some(Spans::default()), max_bytes: usize::MAX, ..Self::default() };
        write(&mut out);
        out.text.push('\n');
        (out.text, out.spans.unwrap_or_default())
    }

    /// Writes one line of at most `room` columns, at a cost in proportion to that.
    pub fn label(room: usize, write: impl FnOnce(&mut Self)) -> Label {
        let mut out = Self { max_bytes: 4 * room + 4, room: Some(room), ..Self::default() };
        write(&mut out);
        Label { text: fit(&out.text, room), is_cut: !split_at_width(&out.text, room).1.is_empty() }
    }

    /// [`Writer::label`], to be part of a longer text.
    pub fn phrase(room: usize, write: impl FnOnce(&mut Self)) -> String {
        Self::label(room, write).text
    }

    /// Writes an answer in full, or fails at the limit.
    pub fn answer(write: impl FnOnce(&mut Self)) -> Result<String, Error> {
        let mut out = Self { max_bytes: limits::ANSWER_BYTES, ..Self::default() };
        write(&mut out);
        if out.is_full() { Err(limits::answer()) } else { Ok(out.text) }
    }

    pub fn is_phrase(&self) -> bool {
        self.room.is_some()
    }

    /// The columns that it may take.
    pub fn room(&self) -> usize {
        self.room.unwrap_or(usize::MAX)
    }

    /// Whatever is written from now on is lost, so a printer should stop.
    pub fn is_full(&self) -> bool {
        self.text.len() > self.max_bytes
    }

    pub fn put(&mut self, text: &str) {
        if !self.is_full() {
            self.text.push_str(&text[..boundary(text, self.max_bytes.saturating_add(4))]);
        }
    }

    /// Writes a piece of source text on one line: each run of spaces becomes a single one.
    pub fn squeezed(&mut self, text: &str) {
        for piece in text.split_inclusive(char::is_whitespace) {
            if self.is_full() {
                return;
            }
            let word = piece.trim_end();
            self.put(word);
            if word.len() < piece.len() && !self.text.ends_with(' ') {
                self.put(" ");
            }
        }
    }

    pub fn int(&mut self, n: &Int) {
        match (self.room, n) {
            _ if self.is_full() => {}
            (Some(room), _) => self.put(&n.brief(room)),
            (None, Int::Small(n)) => self.put(&n.to_string()),
            (None, Int::Big(big)) => {
                let start = self.text.len();
                let key = Rc::as_ptr(big).addr();
                match self.bigs.get(&key) {
                    Some(span) => self.text.extend_from_within(span.start()..span.end()),
                    None => self.text.push_str(&n.to_string()),
                }
                self.bigs.insert(key, Span::new(start, self.text.len()));
            }
        }
    }

    /// Changes with each new line.
    pub fn line_start(&self) -> usize {
        self.line_start
    }

    /// Starts a new line in a listing; anywhere else it is a space.
    pub fn line(&mut self) {
        if self.spans.is_none() {
            return self.put(" ");
        }
        self.text.push('\n');
        self.line_start = self.text.len();
        self.text.extend(std::iter::repeat_n(' ', self.indent.min(MAX_INDENT)));
    }

    pub fn indented(&mut self, by: usize, write: impl FnOnce(&mut Self)) {
        self.indent += by;
        write(self);
        self.indent -= by;
    }

    /// Writes each of `items`, with `between` between them.
    pub fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        between: &str,
        mut write: impl FnMut(&mut Self, T),
    ) {
        for (at, item) in items.into_iter().enumerate() {
            if self.is_full() {
                break;
            }
            self.put(if at == 0 { "" } else { between });
            write(self, item);
        }
    }

    /// Writes one node of a tree and records its span. Printers recurse through here.
    pub fn node(&mut self, site: Site, write: impl FnOnce(&mut Self)) {
        let start = self.text.len();
        if !self.is_full() {
            deep(|| write(self));
        }
        if let Some(spans) = &mut self.spans {
            spans.set(site, Span::new(start, self.text.len()));
        }
    }
}
