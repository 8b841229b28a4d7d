//! A stop's text: above the panes or, in a wide window, beside them.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::parts;
use crate::debugger::lesson::{Block, Emphasis, Stop};
use crate::screen::state::drawn::Shown;
use crate::screen::state::progress::Progress;
use crate::screen::theme::{ACCENT, BOLD, DIM, NOTICE, PLAIN};
use crate::source::text::{clean, fit, width};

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
    let reply = |(wrong, reply): &(String, String)| Block {
        bullet: "✗".to_owned(),
        is_code: false,
        pieces: vec![(format!("{wrong}: "), Emphasis::Strong), (reply.clone(), Emphasis::None)],
    };
    let blocks: Vec<Block> = match () {
        _ if shows_replies => stop.replies.iter().take(MOST).map(reply).collect(),
        // A title that is all there is to read must not be cut.
        _ if stop.text.is_empty() && width(&stop.title) + 12 > columns => {
            vec![Block { pieces: vec![(stop.title.clone(), Emphasis::None)], ..Block::default() }]
        }
        _ => stop.text.iter().take(MOST).cloned().collect(),
    };
    let mut rows = Vec::new();
    for block in blocks {
        rows.extend(is_spaced.then(Line::default));
        let lead =
            if block.bullet.is_empty() { " ".to_owned() } else { format!(" {} ", block.bullet) };
        let styled = |text: &str, emphasis| {
            (clean(text).into_owned(), [PLAIN, BOLD, ACCENT][emphasis as usize])
        };
        let paragraphs = match block.is_code {
            true => block.plain().lines().map(|line| vec![styled(line, Emphasis::Code)]).collect(),
            false => vec![Vec::from_iter(
                block.pieces.iter().map(|(text, emphasis)| styled(text, *emphasis)),
            )],
        };
        let wrapped = paragraphs.iter().flat_map(|pieces| {
            parts::wrap_styled(pieces, columns.saturating_sub(width(&lead) + 1))
        });
        let leads = [lead.clone()].into_iter().chain(std::iter::repeat(" ".repeat(width(&lead))));
        rows.extend(
            leads
                .zip(wrapped)
                .map(|(lead, spans)| [Span::raw(lead)].into_iter().chain(spans).collect()),
        );
    }
    rows
}
