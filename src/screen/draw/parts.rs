//! The pieces that every part of the screen is made of.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Widget};

use crate::screen::Key;
use crate::screen::keys::Hint;
use crate::screen::state::drawn::{Buttons, Shown};
use crate::screen::theme::{ACCENT, BOLD, DIM};
use crate::source::text::{clean, fit, width, wrap};

/// Draws a box, and returns its inside. Of the notes, those that fit follow its name. The focused
/// box has a border that is heavier as well as coloured.
pub fn frame(
    buffer: &mut Buffer,
    area: Rect,
    name: &str,
    notes: &[String],
    has_focus: bool,
) -> Rect {
    let (style, kind) =
        if has_focus { (ACCENT, BorderType::Thick) } else { (DIM, BorderType::Plain) };
    let room = usize::from(area.width).saturating_sub(4);
    let name = fit(&clean(name), room);
    let mut note = String::new();
    for (at, next) in notes.iter().filter(|next| !next.is_empty()).enumerate() {
        let gap = if at == 0 {
            " · "
        } else if next.starts_with(['█', '░']) {
            " "
        } else {
            ", "
        };
        let next = format!("{gap}{}", clean(next));
        let left = room.saturating_sub(width(&name) + width(&note));
        note += &if width(&next) <= left || at == 0 && left > 8 {
            fit(&next, left)
        } else {
            String::new()
        };
    }
    let title = [
        Span::styled(format!(" {name}"), if has_focus { ACCENT } else { BOLD }),
        Span::raw(note + " "),
    ];
    let block = Block::bordered()
        .border_type(kind)
        .border_style(style)
        .title(Line::from_iter(title).style(Style::reset()));

    let inner = block.inner(area);
    block.render(area, buffer);
    inner
}

pub fn lines<'a>(buffer: &mut Buffer, area: Rect, lines: impl IntoIterator<Item = Line<'a>>) {
    area.rows().zip(lines).for_each(|(row, line)| line.render(row, buffer));
}

/// Draws rows, each with the item that it belongs to, and returns where those are.
pub fn items<'a>(
    buffer: &mut Buffer,
    area: Rect,
    rows: impl IntoIterator<Item = (usize, Line<'a>)>,
) -> Vec<(Position, usize)> {
    let draw = |(row, (item, line)): (Rect, (usize, Line))| {
        line.render(row, buffer);
        (row.as_position(), item)
    };
    area.rows().zip(rows).map(draw).collect()
}

/// Text that wraps, from row `top` on.
pub fn paragraph(buffer: &mut Buffer, area: Rect, text: &str, top: usize) -> Shown {
    let cleaned = Vec::from_iter(text.lines().map(clean));
    let rows = Vec::from_iter(
        cleaned.iter().flat_map(|line| wrap(line, usize::from(area.width).saturating_sub(2))),
    );
    let shown = Shown::scrolled(top, None, rows.len(), area.height.into());
    lines(buffer, area, rows[shown.rows.clone()].iter().map(|row| Line::raw(format!(" {row}"))));
    shown
}

/// Arrows on a box's right border, for rows that are out of view.
pub fn more(buffer: &mut Buffer, area: Rect, shown: &Shown) {
    if area.height < 3 || area.width == 0 {
        return;
    }
    for (is_hidden, y, arrow) in [
        (shown.rows.start > 0, area.y + 1, "↑"),
        (shown.rows.end < shown.total, area.bottom() - 2, "↓"),
    ] {
        if is_hidden {
            Span::styled(arrow, Style::reset().patch(BOLD))
                .render(Rect::new(area.right() - 1, y, 1, 1), buffer);
        }
    }
}

/// The columns that some hints take.
pub fn hints_width(hints: &[Hint]) -> usize {
    hints.iter().map(|&(key, word)| width(&key_name(key)) + word.len() + 3).sum()
}

/// A hint for one of the up and down arrows is for both.
fn key_name(key: Key) -> String {
    if key == Key::Down { "↑↓".to_owned() } else { key.name() }
}

/// Draws as many hints as fit, in order, and always the last `kept`.
pub fn hints(buffer: &mut Buffer, mut area: Rect, mut hints: Vec<Hint>, kept: usize) -> Buttons {
    while hints_width(&hints) > area.width.into() && hints.len() > kept {
        hints.remove(hints.len() - kept - 1);
    }
    let draw = |(key, word): Hint| {
        let name = Span::styled(format!(" {} ", key_name(key)), Style::reset().patch(ACCENT));
        let line = Line::from(vec![name, Span::styled(format!("{word} "), Style::reset())]);
        let place = Rect { width: area.width.min(line.width() as u16), ..area };
        line.render(place, buffer);
        area.x += place.width;
        area.width -= place.width;
        (place, key)
    };
    hints.into_iter().map(draw).collect()
}

/// Draws hints on the lower border of a box.
pub fn border_hints(buffer: &mut Buffer, area: Rect, all: Vec<Hint>) -> Buttons {
    let Some(row) = area.rows().next_back() else { return Vec::new() };
    hints(buffer, Rect { x: row.x + 1, width: row.width.saturating_sub(4), ..row }, all, 0)
}

/// Wraps styled pieces of text, which are safe to show, as one.
pub fn wrap_styled(pieces: &[(String, Style)], room: usize) -> Vec<Vec<Span<'static>>> {
    let whole = String::from_iter(pieces.iter().map(|piece| &*piece.0));
    let row = |row: &str| {
        let start = row.as_ptr().addr() - whole.as_ptr().addr();
        let mut end = 0;
        let part = |(text, style): &(String, Style)| {
            let [from, to] =
                [end, end + text.len()].map(|at| at.saturating_sub(start).min(row.len()));
            end += text.len();
            (from < to).then(|| Span::styled(row[from..to].to_owned(), *style))
        };
        pieces.iter().filter_map(part).collect()
    };
    wrap(&whole, room).into_iter().map(row).collect()
}

/// The widths of columns that are three apart. When they are too wide for `room`, the widest gives way.
pub fn narrowed(mut widths: Vec<usize>, room: usize) -> Vec<usize> {
    widths.iter_mut().for_each(|width| *width = room.min(*width));
    for _ in room..widths.iter().sum::<usize>() + 3 * widths.len().saturating_sub(1) {
        widths
            .iter_mut()
            .max()
            .filter(|widest| **widest > 4)
            .into_iter()
            .for_each(|widest| *widest -= 1);
    }
    widths
}
