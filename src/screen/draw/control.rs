//! The Control pane: the program, numbered, with all of C highlighted.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::parts;
use crate::debugger::Breakpoints;
use crate::machine::Status;
use crate::screen::state::drawn::Shown;
use crate::screen::state::navigation::{Anchor, Cursor};
use crate::screen::theme::{ACCENT, BAD, CHANGED, DIM, NOTICE, PLAIN, REVERSED};
use crate::source::text::width;
use crate::view::{Pane, Shade, View};

/// The columns before the code, for a listing of this many lines.
pub fn margin(lines: usize) -> usize {
    lines.to_string().len().max(2) + 3
}

pub fn draw(
    buffer: &mut Buffer,
    area: Rect,
    view: &View,
    points: &Breakpoints,
    cursor: Cursor,
    selected: Option<usize>,
) -> Shown {
    let height = usize::from(area.height);
    let total = view.len(Pane::Control);
    let Some(last) = total.checked_sub(1) else { return Shown::default() };
    let render = |line| wrapped(view, points, line, area.width.into(), selected == Some(line));
    // Lines wrap, so fewer than `height` of them may fit. Count back to see how many do.
    let first_fitting = |last: usize| {
        let mut rows = 0;
        let fits = |&line: &usize| {
            rows += render(line).len();
            rows <= height
        };
        (0..=last).rev().take_while(fits).last().unwrap_or(last)
    };
    let mut top = cursor.top;
    if cursor.anchor != Anchor::Top {
        let line =
            if cursor.anchor == Anchor::Step { view.line() } else { cursor.selected }.min(last);
        let margin = (height - 1) / 4;
        top = top
            .min(line.saturating_sub(margin))
            .max(first_fitting((line + margin).min(last)).min(line));
    }
    top = top.min(first_fitting(last));
    let items = parts::items(
        buffer,
        area,
        (top..total).flat_map(|line| render(line).into_iter().map(move |row| (line, row))),
    );
    let rows = top..items.last().map_or(0, |last| last.1 + 1);
    Shown { rows, total, items, code_column: area.x + margin(total) as u16, ..Shown::default() }
}

/// One line of the listing as rows of the pane.
fn wrapped(
    view: &View,
    points: &Breakpoints,
    line: usize,
    columns: usize,
    is_selected: bool,
) -> Vec<Line<'static>> {
    let listing = view.program().listing(view.listing);
    let code = view.code(line);
    let colour = if let Status::Failed(_) = view.now.machine().status() { BAD } else { ACCENT };
    let marked = |(site, kind)| points.enabled().any(|point| point.marks(site, kind));
    let stop = if listing.steps_on(line).take(1000).any(marked) { "●" } else { " " };
    let arrow = match () {
        _ if code.is_current || code.is_in_group => Span::styled("▶", colour),
        _ if code.just_ran => Span::styled("·", CHANGED),
        _ if code.is_continued => Span::styled("│", colour),
        _ => Span::raw(" "),
    };
    let margin = margin(listing.len());
    let is_selected = is_selected && !code.is_current;
    let number = Span::styled(
        format!("{:1$}", line + 1, margin - 3),
        if is_selected { REVERSED } else { DIM },
    );
    let mut lead = Some(vec![
        Span::styled(stop, BAD),
        arrow,
        number,
        Span::styled(if is_selected { "»" } else { " " }, ACCENT),
    ]);

    let style = |shade| match shade {
        Shade::Plain => PLAIN,
        Shade::Comment => DIM,
        Shade::Thread => NOTICE,
        Shade::Control if code.is_current && !code.is_in_group => colour.patch(REVERSED),
        Shade::Control => colour,
    };
    let mut pieces = Vec::new();
    let mut indent = 0;
    for (text, shade) in &code.parts {
        let kept = if pieces.is_empty() { text.trim_start_matches(' ') } else { text };
        indent += text.len() - kept.len();
        pieces.extend((!kept.is_empty()).then(|| (kept.to_owned(), style(*shade))));
    }
    // Deep indentation gives way to the code.
    let room = columns.saturating_sub(margin);
    let length = pieces.iter().map(|piece| width(&piece.0)).sum::<usize>();
    let indent = indent.min(room / 2);
    let hanging = usize::from(length + indent > room);
    let row = |spans: Vec<Span<'static>>| {
        let lead = lead.take().unwrap_or_else(|| vec![Span::raw(" ".repeat(margin + hanging))]);
        lead.into_iter().chain([Span::raw(" ".repeat(indent))]).chain(spans).collect()
    };
    parts::wrap_styled(&pieces, room.saturating_sub(indent + hanging))
        .into_iter()
        .map(row)
        .collect()
}
