//! The Control pane: the program, numbered, with the current item highlighted.

use std::ops::Range;

use ratatui::Frame;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::machine::Status;
use crate::source::text::wrap;
use crate::tui::app::App;
use crate::tui::theme::{ACCENT, BAD, CHANGED, DIM, PLAIN, REVERSED};
use crate::view::{Pane, View};

pub fn draw(frame: &mut Frame, area: Rect, app: &mut App) -> (Range<usize>, usize) {
    let mut cursor = *app.navigation.cursor(Pane::Control);
    let (view, height) = (app.view(Pane::Control), usize::from(area.height));
    let total = app.navigation.rows(Pane::Control, &view);
    let render = |line| wrapped(app, &view, line, area.width.into());

    // Lines wrap, so fewer than `height` of them may fit. Count back to see how many do.
    let first_fitting = |last: usize| {
        let mut rows = 0;
        let fitting = (0..=last).rev().take_while(|&line| {
            rows += render(line).len();
            rows <= height
        });
        fitting.last().unwrap_or(last)
    };
    if let Some(line) = cursor.reveal.map(|line| line.min(total - 1)) {
        let margin = (height - 1) / 4;
        let lowest = first_fitting((line + margin).min(total - 1)).min(line);
        cursor.top = cursor.top.min(line.saturating_sub(margin)).max(lowest);
    }
    cursor.top = cursor.top.min(first_fitting(total - 1));

    let rows =
        (cursor.top..total).flat_map(|line| render(line).into_iter().map(move |row| (line, row)));
    let (lines, rows): (Vec<usize>, Vec<Line>) = rows.take(height).unzip();
    super::lines(frame, area, rows);
    let shown = cursor.top..lines.last().map_or(0, |last| last + 1);
    app.drawn.items[Pane::Control as usize] =
        (area.y..).map(|y| Position::new(area.x, y)).zip(lines).collect();
    *app.navigation.cursor(Pane::Control) = cursor;
    (shown, total)
}

/// One line of the listing as rows of the pane.
fn wrapped(app: &App, view: &View, line: usize, width: usize) -> Vec<Line<'static>> {
    let listing = view.program.listing(app.navigation.listing());
    let code = view.code(app.navigation.listing(), line);
    let digits = listing.len().to_string().len().max(2);
    let colour = if let Status::Failed(_) = view.machine.status() { BAD } else { ACCENT };

    let points = &app.debugger.breakpoints;
    let marked = |(site, kind)| points.enabled().any(|point| point.marks(site, kind));
    let stop = if listing.steps_on(line).take(1000).any(marked) { "●" } else { " " };
    let arrow = match () {
        _ if code.is_current => Span::styled("▶", colour),
        _ if code.just_ran => Span::styled("·", CHANGED),
        _ if code.is_continued => Span::styled("│", colour),
        _ => Span::raw(" "),
    };
    let place = &app.navigation.place;
    let is_selected =
        place.focus == Pane::Control && place.cursors[0].selected == line && !code.is_current;
    let number =
        Span::styled(format!("{:digits$}", line + 1), if is_selected { REVERSED } else { DIM });
    let mut margin = Some(vec![
        Span::styled(stop, BAD),
        arrow,
        number,
        Span::raw(if is_selected { "›" } else { " " }),
    ]);

    let whole = code.parts.concat();
    let room = width.saturating_sub(digits + 3);
    let text = whole.trim_start_matches(' ');
    // Deep indentation gives way to the code.
    let skipped = whole.len() - text.len();
    let indent = skipped.min(room / 2);
    let highlight = code.parts[0].len()..code.parts[0].len() + code.parts[1].len();
    let is_comment = text.starts_with("//") || text.starts_with(';');
    let styles: [Style; 2] = [if is_comment { DIM } else { PLAIN }, colour.patch(REVERSED)];
    let hanging = if crate::source::text::width(text) + indent > room { 1 } else { 0 };
    let rows = wrap(text, room.saturating_sub(indent + hanging)).into_iter().map(|part| {
        let start = part.as_ptr().addr() - whole.as_ptr().addr();
        let [from, to] =
            [highlight.start, highlight.end].map(|at| at.saturating_sub(start).min(part.len()));
        let mut spans =
            margin.take().unwrap_or_else(|| vec![Span::raw(" ".repeat(digits + 3 + hanging))]);
        spans.push(Span::raw(" ".repeat(indent)));
        let pieces = [(&part[..from], 0), (&part[from..to], 1), (&part[to..], 0)];
        spans.extend(pieces.map(|(piece, style)| Span::styled(piece.to_owned(), styles[style])));
        Line::from(spans)
    });
    rows.collect()
}
