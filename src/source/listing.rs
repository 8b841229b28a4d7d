//! A program as numbered lines: one view of the Control pane.

use super::{Site, Span, Spans};

pub struct Listing {
    /// What this view is called, such as "JSON".
    pub title: &'static str,
    text: String,
    spans: Spans,
    /// Where each line starts, and where the text ends.
    starts: Vec<usize>,
    /// The sites that can be C, with their kinds, by line.
    steps: Vec<(usize, Site, &'static str)>,
}

impl Listing {
    pub fn new(
        title: &'static str,
        (text, spans): (String, Spans),
        steps: &[(Site, &'static str)],
    ) -> Self {
        let mut starts = vec![0];
        for line in text.split_inclusive('\n') {
            starts.push(starts[starts.len() - 1] + line.len());
        }
        let mut listing = Self { title, text, spans, starts, steps: Vec::new() };
        listing.steps =
            steps.iter().map(|&(site, kind)| (listing.line_of(site), site, kind)).collect();
        listing.steps.sort_by_key(|step| step.0);
        listing
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// A line, counted from 0: where it starts, and its text.
    pub fn line(&self, line: usize) -> (usize, &str) {
        let start = self.starts[line];
        (start, self.text[start..self.starts[line + 1]].trim_end_matches('\n'))
    }

    pub fn span(&self, site: Site) -> Span {
        self.spans.get(site)
    }

    /// The line on which a site starts.
    pub fn line_of(&self, site: Site) -> usize {
        let at = self.span(site).start();
        self.starts[..self.len()].partition_point(|&start| start <= at).saturating_sub(1)
    }

    /// The sites on a line that can be C, with their kinds.
    pub fn steps_on(&self, line: usize) -> impl Iterator<Item = (Site, &'static str)> {
        let from = self.steps.partition_point(|step| step.0 < line);
        self.steps[from..].iter().take_while(move |step| step.0 == line).map(|s| (s.1, s.2))
    }
}
