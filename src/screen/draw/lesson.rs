//! A stop's text: above the panes or, in a wide window, beside them.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::parts;
use crate::debugger::lesson::{Block, Piece, Shape, Stop};
use crate::screen::state::drawn::Shown;
use crate::screen::state::progress::Progress;
use crate::screen::theme::{ACCENT, BOLD, DIM, NOTICE, PLAIN};
use crate::source::text::{clean, fit, width};
use ratatui::style::{Modifier, Style};

/// Only so many blocks of a stop are shown.
const MOST: usize = 200;

/// The rows for the title and the text that is on show.
pub fn height(progress: &Progress, columns: u16) -> u16 {
    let rows = progress
        .current()
        .map_or(0, |stop| text(stop, progress.shows_replies, columns.into(), false).len());
    // Short texts all get the same room, so that the panes seldom move.
    rows.clamp(3, MOST) as u16 + 1
}

pub fn draw(buffer: &mut Buffer, area: Rect, progress: &Progress) -> Shown {
    let Some((number, stop)) = progress.stop.zip(progress.current()).filter(|_| !area.is_empty())
    else {
        return Shown::default();
    };
    let columns = usize::from(area.width);
    let is_beside = area.width < buffer.area.width;
    let rows = text(stop, progress.shows_replies, columns, is_beside);
    let height = usize::from(area.height) - 1;
    let top = progress.top.min(rows.len().saturating_sub(1));
    let shown = Shown {
        rows: top..rows.len().min(top + height),
        total: if height == 0 { 0 } else { rows.len() },
        ..Shown::default()
    };

    let more = if shown.rows.end < shown.total { "↓ more  " } else { "" };
    let count = format!(" {more}{}/{} ", number + 1, progress.lesson.stops.len());
    let title =
        format!(" {} ", fit(&clean(&stop.title), columns.saturating_sub(width(&count) + 3)));
    let rule = "─".repeat(columns.saturating_sub(width(&title) + width(&count)));
    let heading =
        Line::from(vec![Span::styled(title, NOTICE), Span::styled(rule, DIM), Span::raw(count)]);
    parts::lines(buffer, area, [heading].into_iter().chain(rows.into_iter().skip(top)));
    shown
}

fn text(stop: &Stop, shows_replies: bool, columns: usize, is_spaced: bool) -> Vec<Line<'static>> {
    let blocks: Vec<Block> = match () {
        _ if shows_replies => {
            stop.replies.iter().flat_map(|reply| &reply.1).take(MOST).cloned().collect()
        }
        // A title that is all there is to read must not be cut.
        _ if stop.text.is_empty() && width(&stop.title) + 12 > columns => {
            vec![Block::of(vec![Piece::plain(&*stop.title)])]
        }
        _ => stop.text.iter().take(MOST).cloned().collect(),
    };
    let mut rows = Vec::new();
    for block in blocks {
        rows.extend((is_spaced && block.depth < 2).then(Line::default));
        let is_wrong_answer = shows_replies && block.depth == 1;
        let bullet = block
            .bullet
            .map(|it| if is_wrong_answer { "✗".to_owned() } else { it.text() })
            .unwrap_or_default();
        let margin = format!(
            " {}{}",
            if block.is_quoted { "│ " } else { "" },
            "  ".repeat(block.depth.saturating_sub(1))
        );
        let bullet = if block.depth > 0 { format!("{bullet:1} ") } else { String::new() };
        let later = margin.clone() + &" ".repeat(width(&bullet));
        let room = columns.saturating_sub(width(&later) + 1);
        let lines = match &block.shape {
            Shape::Table(cells) => table(cells, room),
            Shape::Rule => vec![vec![Span::styled("─".repeat(room), DIM)]],
            shape => wrapped(&block.pieces, matches!(shape, Shape::Heading), room),
        };
        let leads = [margin + &bullet].into_iter().chain(std::iter::repeat(later));
        rows.extend(
            leads
                .zip(lines)
                .map(|(lead, spans)| [Span::raw(lead)].into_iter().chain(spans).collect()),
        );
    }
    rows
}

fn wrapped(pieces: &[Piece], is_heading: bool, room: usize) -> Vec<Vec<Span<'static>>> {
    let mut lines: Vec<Vec<(String, Style)>> = vec![Vec::new()];
    for piece in pieces {
        let modifiers = [
            (piece.is_emphasised, Modifier::ITALIC),
            (piece.is_struck, Modifier::CROSSED_OUT),
            (piece.link.is_some(), Modifier::UNDERLINED),
        ];
        let plain = if piece.is_strong || is_heading { BOLD } else { PLAIN };
        let style = modifiers
            .into_iter()
            .filter(|it| it.0)
            .fold(if piece.is_code { ACCENT } else { plain }, |style, it| style.add_modifier(it.1));
        for (at, text) in (piece.text.clone() + &piece.address()).split('\n').enumerate() {
            lines.extend((at > 0).then(Vec::new));
            lines
                .last_mut()
                .into_iter()
                .for_each(|line| line.push((clean(text).into_owned(), style)));
        }
    }
    lines.iter().flat_map(|line| parts::wrap_styled(line, room)).collect()
}

/// Columns are as wide as their cells, or else they share the room and their cells wrap.
fn table(rows: &[Vec<Vec<Piece>>], room: usize) -> Vec<Vec<Span<'static>>> {
    let count = rows.first().map_or(1, Vec::len);
    let size = |cell: &Vec<Piece>| width(&clean(&Block::of(cell.clone()).plain()));
    let widest =
        |column: usize| rows.iter().filter_map(|row| row.get(column)).map(size).max().unwrap_or(0);
    let widths = parts::narrowed((0..count).map(widest).collect(), room);
    let mut lines = Vec::new();
    for (at, row) in rows.iter().take(MOST).enumerate() {
        let cells = Vec::from_iter(
            row.iter().zip(&widths).map(|(cell, &room)| wrapped(cell, at == 0, room)),
        );
        for line in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
            let padded = cells.iter().zip(&widths).flat_map(|(cell, &room)| {
                let spans = cell.get(line).cloned().unwrap_or_default();
                let gap = (room + 3).saturating_sub(spans.iter().map(Span::width).sum());
                spans.into_iter().chain([Span::raw(" ".repeat(gap))])
            });
            lines.push(padded.collect());
        }
    }
    lines
}
