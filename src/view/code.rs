//! The Control pane's lines, with the current item picked out.

use super::View;
use crate::machine::Status;
use crate::source::Site;
use crate::source::text::{boundary, clean};

/// Of a very long line only this many bytes are shown, from just before the highlight.
const LONG_LINE: usize = 600;

pub struct CodeLine {
    /// The text before, in and after the highlight.
    pub parts: [String; 3],
    /// The highlighted item starts on this line.
    pub is_current: bool,
    /// It started on an earlier line, and reaches this one.
    pub is_continued: bool,
    /// The last step ran an item that starts here.
    pub just_ran: bool,
}

impl View<'_> {
    /// What to highlight: C, or after an error the part that failed.
    pub fn site(&self) -> Site {
        match self.machine.status() {
            Status::Failed(error) => error.site(),
            _ => None,
        }
        .unwrap_or(self.machine.site())
    }

    /// A line, counted from 0, of one of the program's listings.
    pub fn code(&self, view: usize, line: usize) -> CodeLine {
        let listing = self.program.listing(view);
        let (start, text) = listing.line(line);
        let span = listing.span(self.site());
        let is_current = listing.line_of(self.site()) == line;
        let within =
            |at: usize| if is_current { boundary(text, at.saturating_sub(start)) } else { 0 };
        let (from, to) = (within(span.start()), within(span.end()));
        let first = if from > LONG_LINE / 2 { boundary(text, from - 40) } else { 0 };
        let last = boundary(text, first + LONG_LINE);
        let dots = |cut: bool| if cut { "…" } else { "" };
        let parts = [
            format!("{}{}", dots(first > 0), clean(&text[first..from])),
            clean(&text[from..to.min(last)]).into_owned(),
            format!("{}{}", clean(&text[to.min(last)..last]), dots(last < text.len())),
        ];
        CodeLine {
            parts,
            is_current,
            is_continued: span.start() < start && start < span.end(),
            just_ran: self.before.is_some_and(|before| listing.line_of(before.site()) == line),
        }
    }
}
