//! The top line: the program, the step number and the timeline.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::parts;
use crate::screen::state::App;
use crate::screen::state::inside::Moves;
use crate::screen::theme::{ACCENT, BOLD, DIM, NOTICE};
use crate::source::text::{clean, fit, width};

fn title(app: &App) -> String {
    match app.modes.inside.as_ref() {
        Some(inside) => {
            let move_ = format!(
                "inside step {} · move {}",
                inside.view.now.step_number() + 1,
                inside.made()
            );
            match &inside.moves {
                Moves::Interpreter(moves, _) => format!("{move_} of {}", moves.len()),
                Moves::Collector(_) => move_,
            }
        }
        None if app.progress.lesson.title.is_empty() => app.debugger.program.title(),
        None => clean(&app.progress.lesson.title).into_owned(),
    }
}

/// Returns where the timeline is.
pub fn draw(buffer: &mut Buffer, area: Rect, app: &App) -> Rect {
    let debugger = &app.debugger;
    let (last, is_end) = debugger.horizon();
    let total = format!(" of {last}{}", if is_end { "" } else { "+" });
    let step = format!("step {}", debugger.step());
    let room = usize::from(area.width);
    // Sized for the longest step number, so that the timeline holds still.
    let counter = "step ".len() + last.to_string().len() + total.len();
    let track = (room * 2 / 5).min(room.saturating_sub(counter + 38));
    let track = if track < 8 { 0 } else { track };
    // The options in force outlast a title that does not fit.
    let variant = String::from_iter(
        debugger.program.definition().variant.iter().map(|it| format!(" · {it}")),
    );
    let is_edited = debugger.edits_before(debugger.step()) > 0;
    let variant = variant + if is_edited { " · edited" } else { "" };
    let track = track.saturating_sub(width(&variant) / 2);
    let title =
        fit(&title(app), room.saturating_sub(counter + track + 6 + width(&variant))) + &variant;
    let gap = room.saturating_sub(width(&title) + step.len() + total.len() + track + 4);

    let mut spans = vec![
        Span::styled(format!(" {title}{}", " ".repeat(gap)), BOLD),
        Span::styled(step, ACCENT),
        Span::raw(total + "  "),
    ];
    let start = spans.iter().map(Span::width).sum::<usize>() as u16;

    let place = |step: u64| {
        (u128::from(step.min(last)) * track.saturating_sub(1) as u128 / u128::from(last.max(1)))
            as usize
    };
    let now = place(debugger.step());
    let cursor = debugger.progress().map(|(_, step)| place(step));
    let decisions = debugger.decisions();
    spans.extend((0..track).map(|at| match at {
        _ if at == now => Span::styled("●", ACCENT),
        _ if Some(at) == cursor => Span::styled("›", NOTICE),
        _ if decisions.iter().any(|it| place(it.step + u64::from(it.edit.is_some())) == at) => {
            Span::styled("✎", NOTICE)
        }
        _ if debugger.bookmarks.values().any(|mark| place(mark.step) == at) => {
            Span::styled("◆", NOTICE)
        }
        0 => Span::styled("├", ACCENT),
        _ if at < now => Span::styled("━", ACCENT),
        _ if at + 1 == track => Span::styled(if is_end { "┤" } else { "…" }, DIM),
        _ => Span::styled("─", DIM),
    }));
    parts::lines(buffer, area, [Line::from(spans)]);
    Rect { x: area.x + start, width: track as u16, ..area }
}
