//! The last line: the keys that matter most now, or what is being typed.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};
use tui_input::Input;

use super::parts;
use crate::debugger::Direction::{Back, Forward};
use crate::screen::keys::{self, Action, Hint, hint};
use crate::screen::state::App;
use crate::screen::state::drawn::Buttons;
use crate::screen::theme::{ACCENT, NOTICE};
use crate::source::text::{clean, split_at_width};

/// Returns where the hints are, and where the cursor goes.
pub fn draw(buffer: &mut Buffer, mut area: Rect, app: &App) -> (Buttons, Option<Position>) {
    if area.is_empty() {
        return Default::default();
    }
    if let Some(prompt) = app.modes.prompt.as_ref() {
        let lead = if prompt.resumes.is_some() { " input: " } else { ":" };
        return (Vec::new(), Some(typed(buffer, area, lead, &prompt.line)));
    }
    let quiz = app.modes.quiz.as_ref();
    let score = quiz
        .and_then(|quiz| quiz.score.as_ref())
        .map(|score| format!(" score {}/{} ", score.right, score.asked));
    let tally = Span::styled(
        app.count.map(|count| format!(" {count} times… ")).or(score).unwrap_or_default(),
        NOTICE,
    );
    let right = split_off(&mut area, tally.width(), 1);
    parts::lines(buffer, right, [Line::from(tally)]);
    let Some(quiz) = quiz.filter(|_| app.question().is_some() && app.modes.popup.is_none()) else {
        return (parts::hints(buffer, area, hints(app), 2), None);
    };
    let reveal =
        if app.progress.stop.is_some() { Action::Page(Forward) } else { Action::Step(Forward) };
    let hints =
        vec![hint(Action::Follow, "check"), hint(reveal, "reveal"), hint(Action::Escape, "end")];
    let right = split_off(&mut area, parts::hints_width(&hints), 32);
    (
        parts::hints(buffer, right, hints, 0),
        Some(typed(buffer, area, " your answer: ", &quiz.guess)),
    )
}

/// Takes up to `wanted` columns from the right of an area, and leaves it at least `kept`.
fn split_off(area: &mut Rect, wanted: usize, kept: u16) -> Rect {
    let width = area.width.saturating_sub(kept).min(wanted as u16);
    area.width -= width;
    Rect { x: area.right(), width, ..*area }
}

fn hints(app: &App) -> Vec<Hint> {
    let mut hints = match app.modes.inside.is_some() {
        true => vec![
            hint(Action::Step(Forward), "next move"),
            hint(Action::Step(Back), "back"),
            hint(Action::Escape, "leave"),
            hint(Action::Far(Forward), "last"),
            hint(Action::Help, "help"),
            hint(Action::Quit, "quit"),
        ],
        false => keys::hints(None).map(|(_, hint)| hint).collect(),
    };
    if app.versus.is_some() && app.modes.inside.is_none() {
        hints[2] = hint(Action::Continue(Forward), "difference");
    }
    if app.debugger.program.definition().chooses && app.modes.inside.is_none() {
        hints.insert(2, hint(Action::Choose, "choose"));
    }
    if app.progress.stop.is_some() {
        hints.splice(
            ..0,
            [hint(Action::Page(Forward), "go on"), hint(Action::Page(Back), "go back")],
        );
    }
    hints
}

fn typed(buffer: &mut Buffer, area: Rect, lead: &'static str, line: &Input) -> Position {
    let scroll = line.visual_scroll(usize::from(area.width).saturating_sub(lead.len() + 1));
    let text = clean(split_at_width(split_at_width(line.value(), scroll).1, area.width.into()).0)
        .into_owned();
    parts::lines(buffer, area, [Line::from(vec![Span::styled(lead, ACCENT), Span::raw(text)])]);
    let column = lead.len() + line.visual_cursor().saturating_sub(scroll);
    Position::new(area.x + column.min(usize::from(area.width) - 1) as u16, area.y)
}
