//! The pop-ups: help, the breakpoint menu, a long value, and the question before overwriting a file.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Clear, Widget};

use super::{help, parts};
use crate::debugger::Debugger;
use crate::screen::Key;
use crate::screen::state::App;
use crate::screen::state::drawn::Shown;
use crate::screen::state::mode::{Content, Popup};
use crate::screen::theme::{DIM, PLAIN, REVERSED};
use crate::source::text::{clean, wrap};

pub fn draw(buffer: &mut Buffer, app: &App) -> (Rect, Shown) {
    let Some(Popup { ref content, row }) = app.modes.popup else { return Default::default() };
    // The header stays in view, as it has the step number.
    let screen = Rect {
        y: buffer.area.height.min(1),
        height: buffer.area.height.saturating_sub(1),
        ..buffer.area
    };
    let text = |text: &str, columns: u16| {
        let room = usize::from(columns.min(screen.width)).saturating_sub(4);
        Vec::from_iter(
            wrap(&clean(text), room).into_iter().map(|line| Line::raw(format!(" {line}"))),
        )
    };
    let mut reveal = None;
    let close = (Key::Esc, "close");
    let (title, columns, lines, hints) = match content {
        Content::Help => ("Help", 80, help::lines(), vec![close]),
        Content::Breakpoints => {
            let (lines, selected) = menu(&app.debugger, row);
            reveal = Some(selected);
            (
                "Breakpoints",
                56,
                lines,
                vec![(Key::Char(' '), "on/off"), (Key::Char('d'), "delete"), close],
            )
        }
        Content::Overwrite(writing) => {
            let question = format!("{} exists. Overwrite it? (y/n)", writing.file.display());
            (
                "Export",
                60,
                text(&question, 60),
                vec![(Key::Char('y'), "overwrite"), (Key::Char('n'), "keep it")],
            )
        }
        Content::Value { title, text: value, leads_to } => {
            let onwards = leads_to.map(|_| (Key::Enter, "go to its cell"));
            (&**title, 76, text(value, 76), onwards.into_iter().chain([close]).collect())
        }
    };
    let area = screen
        .centered(Constraint::Length(columns), Constraint::Length(lines.len().min(200) as u16 + 2));
    Clear.render(area, buffer);
    let inner = parts::frame(buffer, area, title, &[], true);
    let mut shown = Shown::scrolled(
        if reveal.is_some() { 0 } else { row },
        reveal,
        lines.len(),
        inner.height.into(),
    );
    shown.hints = parts::border_hints(buffer, area, hints);
    parts::more(buffer, area, &shown);
    parts::lines(buffer, inner, lines.into_iter().skip(shown.rows.start));
    (area, shown)
}

/// The menu's rows: whether each is on, and what it stops at.
pub fn menu_rows(debugger: &Debugger) -> impl Iterator<Item = (bool, String)> {
    let points = &debugger.breakpoints;
    let boxes = debugger.program.definition().kinds.iter().map(|&kind| {
        (points.enabled().any(|point| point.plain_kind() == Some(kind)), kind.to_owned())
    });
    boxes.chain(points.beyond_kinds().map(|point| (point.enabled, point.to_string())))
}

/// The menu's lines, and the one that is selected.
fn menu(debugger: &Debugger, selected: usize) -> (Vec<Line<'static>>, usize) {
    let kinds = &debugger.program.definition().kinds;
    let line = |(at, (is_on, text)): (usize, (bool, String))| {
        let (arrow, style) = if at == selected { ('»', REVERSED) } else { (' ', PLAIN) };
        Line::styled(format!("{arrow} [{}] {}", if is_on { 'x' } else { ' ' }, clean(&text)), style)
    };
    let mut lines = Vec::from_iter(menu_rows(debugger).enumerate().map(line));
    lines.insert(kinds.len(), Line::styled("  Add others with B, w, :break and :watch.", DIM));
    lines.insert(0, Line::styled("  Stop before every:", DIM));
    (lines, selected + 1 + usize::from(selected >= kinds.len()))
}
