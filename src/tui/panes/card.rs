//! The rule card: the next rule in formal notation, beside this state's values.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use crate::source::text::{clean, fit, width};
use crate::tui::app::App;
use crate::tui::theme::{ACCENT, DIM};

const ROWS: usize = 3;
pub const HEIGHT: u16 = ROWS as u16 + 2;

pub fn draw(frame: &mut Frame, area: Rect, app: &App) {
    let next = app.story.1.as_ref().filter(|_| app.quiz.is_none());
    let block = super::border("Rule", next.map_or("", |next| next.rule), false);
    let inner = block.inner(area);
    frame.render_widget(block, area);
    let rules = &app.debugger.program.definition().rules;
    let Some((next, card)) =
        next.and_then(|next| Some((next, rules.iter().find(|card| card.name == next.rule)?)))
    else {
        let why = if app.story.1.is_some() {
            " hidden during the quiz"
        } else {
            " no rule applies: the run has ended"
        };
        return frame.render_widget(Line::styled(why, DIM), inner);
    };
    let formal = card.formal.iter().map(|line| width(line)).max().unwrap_or(0).max(36) as u16;
    let [left, right] =
        Layout::horizontal([Constraint::Length(formal + 3), Constraint::Fill(1)]).areas(inner);
    super::lines(
        frame,
        left,
        card.formal.iter().map(|line| Line::raw(format!(" {line}"))).collect(),
    );

    let reads = next.reads.iter().take(8).map(|address| format!("@{address}"));
    let reads =
        (!next.reads.is_empty()).then(|| ("reads ".to_owned(), Vec::from_iter(reads).join(" ")));
    let letters = next
        .letters
        .iter()
        .map(|(letter, value)| (format!("{letter} = "), clean(value).into_owned()));

    // Values flow along a line while they fit, as there may be more of them than rows.
    let values: Vec<(String, String)> = letters.chain(reads).collect();
    let mut spare = values.len().saturating_sub(ROWS);
    let mut lines: Vec<Line> = Vec::new();
    for (letter, value) in values {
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
    super::lines(frame, right, lines);
}
