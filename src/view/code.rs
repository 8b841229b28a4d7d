//! The Control pane's lines, with C and the comments picked out.

use super::View;
use crate::source::Span;
use crate::source::text::{boundary, clean};

/// Of a very long line only this many bytes are shown, from just before the highlight.
const LONG_LINE: usize = 600;

#[derive(Clone, Copy, PartialEq)]
pub enum Shade {
    Plain,
    Comment,
    /// The text is part of C.
    Control,
    /// The name of a thread, before the statement that it is at.
    Thread,
}

pub struct CodeLine {
    pub parts: Vec<(String, Shade)>,
    /// C starts on this line.
    pub is_current: bool,
    /// C is a whole group, and this line is in it.
    pub is_in_group: bool,
    /// C started on an earlier line, and reaches this one.
    pub is_continued: bool,
    /// The last step ran an item that starts here.
    pub just_ran: bool,
}

impl View {
    /// The line, counted from 0, on which C starts.
    pub fn line(&self) -> usize {
        self.program().listing(self.listing).line_of(self.now.site())
    }

    pub fn code(&self, line: usize) -> CodeLine {
        let program = self.program();
        let is_current = self.line() == line;
        let listing = program.listing(self.listing);
        let (start, text) = listing.line(line);
        let control = listing.span(self.now.site());
        let within = |span: Span| {
            [span.start(), span.end()].map(|at| boundary(text, at.saturating_sub(start)))
        };
        let [from, to] = within(control);
        let first = if is_current && from > LONG_LINE / 2 { boundary(text, from - 40) } else { 0 };
        let last = boundary(text, first + LONG_LINE);

        let comments =
            if program.shows_file(self.listing) { program.code().comments() } else { &[] };
        let comments =
            comments[comments.partition_point(|span| span.end() <= start + first)..].iter();
        let comments = Vec::from_iter(
            comments.take_while(|span| span.start() < start + last).map(|&span| within(span)),
        );
        let here =
            self.threads.iter().filter(|thread| listing.line_of(thread.state.site()) == line);
        let marks = Vec::from_iter(here.map(|thread| {
            (
                within(listing.span(thread.state.site()))[0],
                format!("{}{}", thread.name(), if thread.is_next() { "▶" } else { "▸" }),
            )
        }));
        let mut cuts = Vec::from_iter(
            [first, from, to, last]
                .iter()
                .chain(comments.as_flattened())
                .chain(marks.iter().map(|mark| &mark.0))
                .map(|&at| at.clamp(first, last)),
        );
        cuts.sort_unstable();
        cuts.dedup();
        let shade = |at: usize| match () {
            _ if comments.iter().any(|&[from, to]| (from..to).contains(&at)) => Shade::Comment,
            _ if (from..to).contains(&at) => Shade::Control,
            _ => Shade::Plain,
        };
        let parts = cuts.windows(2).flat_map(|cut| {
            let marks = marks
                .iter()
                .filter(|mark| mark.0 == cut[0])
                .map(|mark| (mark.1.clone(), Shade::Thread));
            marks.chain([(clean(&text[cut[0]..cut[1]]).into_owned(), shade(cut[0]))])
        });
        let is_continued = control.start() < start && start < control.end();
        let dots = |is_cut: bool| is_cut.then(|| ("…".to_owned(), Shade::Plain));
        CodeLine {
            parts: dots(first > 0)
                .into_iter()
                .chain(parts)
                .chain(dots(last < text.len()))
                .collect(),
            is_current,
            is_in_group: self.now.is_group() && (is_current || is_continued),
            is_continued,
            just_ran: self
                .before
                .as_ref()
                .is_some_and(|before| !before.is_group() && listing.line_of(before.site()) == line),
        }
    }
}
