//! The rule card: the next rule in formal notation, beside this state's values.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::parts;
use crate::screen::theme::{ACCENT, DIM};
use crate::source::text::{clean, fit, width};
use crate::view::View;

const ROWS: usize = 3;
pub const HEIGHT: u16 = ROWS as u16 + 2;

pub fn draw(buffer: &mut Buffer, area: Rect, view: &View) {
    if area.is_empty() {
        return;
    }
    let rule = view.next.as_ref().map_or("", |next| next.rule);
    let inner = parts::frame(buffer, area, "Rule", &[rule.to_owned()], false);
    let Some((next, card)) = view
        .next
        .as_ref()
        .zip(view.program().definition().rules.iter().find(|card| card.name == rule))
    else {
        let why = if view.now.state().has_ended() {
            " no rule applies: the run has ended"
        } else {
            " hidden until the question is answered"
        };
        return parts::lines(buffer, inner, [Line::styled(why, DIM)]);
    };
    let formal = card.formal.iter().map(|line| width(line)).max().unwrap_or(0).max(36) as u16;
    let [left, right] =
        Layout::horizontal([Constraint::Length(formal + 3), Constraint::Fill(1)]).areas(inner);
    parts::lines(buffer, left, card.formal.iter().map(|line| Line::raw(format!(" {line}"))));
    // The case that applies stands on the lower border.
    let case = next.case.map(|case| {
        Span::styled(
            format!(" here {} ", fit(case, usize::from(inner.width).saturating_sub(7))),
            Style::reset(),
        )
    });
    parts::lines(buffer, Rect { y: inner.bottom(), height: 1, ..inner }, case.map(Line::from));

    // Values flow along a line while they fit, as there may be more of them than rows.
    let (mut lines, mut spare): (Vec<Line>, _) =
        (Vec::new(), next.letters.len().saturating_sub(ROWS));
    for (letter, value) in &next.letters {
        let letter = format!("{letter} = ");
        let value = clean(value);
        let room = usize::from(right.width).saturating_sub(width(&letter));
        let spans = [Span::styled(letter, ACCENT), Span::raw(fit(&value, room) + "   ")];
        match lines.last_mut() {
            Some(line) if spare > 0 && line.width() + width(&value) <= room => {
                spare -= 1;
                line.extend(spans);
            }
            _ => lines.push(Line::from_iter(spans)),
        }
    }
    parts::lines(buffer, right, lines);
}
