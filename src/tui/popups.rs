//! The pop-ups: help, the breakpoint menu, and the question before overwriting a file.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::Frame;
use ratatui::layout::Constraint;
use ratatui::text::{Line, Span};
use ratatui::widgets::Clear;

use super::app::{App, Exit};
use super::footer::hint_line;
use super::keys::{self, Action, Hint, KEYS};
use super::navigation::Cursor;
use super::panes;
use super::theme::{ACCENT, DIM, PLAIN, REVERSED};
use crate::debugger::commands::{COMMANDS, ExportRequest};
use crate::debugger::{Breakpoint, Debugger};
use crate::export::Format;
use crate::source::text::{clean, pad, width, wrap};

pub enum Popup {
    Help {
        top: usize,
    },
    /// The kinds' check boxes come first, then every other breakpoint and watchpoint.
    Breakpoints {
        selected: usize,
    },
    Overwrite(ExportRequest, Format),
}

fn listed(debugger: &Debugger) -> impl Iterator<Item = &Breakpoint> {
    debugger.breakpoints.list.iter().filter(|point| point.plain_kind().is_none())
}

impl App {
    pub(super) fn popup_key(&mut self, key: &KeyEvent) {
        let action = keys::action(key);
        self.popup = match (self.popup.take(), action) {
            (_, Some(Action::Quit)) => {
                self.exit = Some(Exit::Quit);
                None
            }
            (Some(Popup::Overwrite(request, format)), _) => match key.code {
                KeyCode::Char('y' | 'Y') => {
                    self.begin_export(&request, format);
                    None
                }
                KeyCode::Char('n' | 'N') | KeyCode::Esc | KeyCode::Enter => {
                    self.say(format!("{} was left as it is", request.file.display()));
                    None
                }
                _ => Some(Popup::Overwrite(request, format)),
            },
            (Some(Popup::Help { top }), Some(Action::Select(way))) => {
                Some(Popup::Help { top: top.saturating_add_signed(way.sign()) })
            }
            (Some(Popup::Help { top }), Some(Action::Step(way))) => {
                Some(Popup::Help { top: top.saturating_add_signed(16 * way.sign()) })
            }
            (_, Some(Action::Escape | Action::Breakpoints)) => None,
            (Some(Popup::Breakpoints { selected }), _) => {
                Some(Popup::Breakpoints { selected: self.menu_key(key, selected) })
            }
            _ => None,
        };
    }

    /// Returns the row that is selected afterwards.
    fn menu_key(&mut self, key: &KeyEvent, selected: usize) -> usize {
        let debugger = &mut self.debugger;
        let kinds = debugger.program.definition().kinds.clone();
        let number = selected.checked_sub(kinds.len()).and_then(|at| listed(debugger).nth(at));
        let (kind, number) = (kinds.get(selected).copied(), number.map(|point| point.number));
        let is_selected = |point: &Breakpoint| {
            Some(point.number) == number || kind.is_some() && point.plain_kind() == kind
        };
        match (key.code, kind) {
            (KeyCode::Char(' ') | KeyCode::Enter, Some(kind)) => debugger.toggle_kind(kind),
            (KeyCode::Char(' ') | KeyCode::Enter, None) => {
                let points = debugger.breakpoints.list.iter_mut();
                points.filter(|point| is_selected(point)).for_each(|point| point.enabled ^= true);
            }
            (KeyCode::Char('d') | KeyCode::Delete, _) => {
                _ = debugger.breakpoints.delete(is_selected)
            }
            _ => {}
        }
        let by = if let Some(Action::Select(way)) = keys::action(key) { way.sign() } else { 0 };
        selected.saturating_add_signed(by).min(kinds.len() + listed(debugger).count() - 1)
    }
}

pub fn draw(frame: &mut Frame, app: &mut App) {
    let hint = |key: &str, word| (key.to_owned(), word);
    match &mut app.popup {
        None => {}
        Some(Popup::Help { top }) => {
            let mut cursor = Cursor { top: *top, ..Cursor::default() };
            let hints = vec![hint("↑↓", "scroll"), hint("Esc", "close")];
            show(frame, "Help", 80, help(), &mut cursor, hints);
            *top = cursor.top;
        }
        Some(Popup::Breakpoints { selected }) => {
            let (lines, row) = menu(&app.debugger, *selected);
            let hints = vec![hint("Space", "on/off"), hint("d", "delete"), hint("Esc", "close")];
            show(
                frame,
                "Breakpoints",
                56,
                lines,
                &mut Cursor { reveal: Some(row), ..Cursor::default() },
                hints,
            );
        }
        Some(Popup::Overwrite(request, _)) => {
            let text =
                format!("{} exists. Overwrite it? (y/n)", clean(&request.file.to_string_lossy()));
            let lines =
                wrap(&text, 56).into_iter().map(|line| Line::raw(format!(" {line}"))).collect();
            let hints = vec![hint("y", "overwrite"), hint("n", "keep it")];
            show(frame, "Export", 60, lines, &mut Cursor::default(), hints);
        }
    }
}

fn show(
    frame: &mut Frame,
    title: &str,
    width: u16,
    lines: Vec<Line<'static>>,
    cursor: &mut Cursor,
    hints: Vec<Hint>,
) {
    // The header stays in view, as it has the step number.
    let mut screen = frame.area();
    (screen.y, screen.height) = (screen.y + screen.height.min(1), screen.height.saturating_sub(1));
    let area = screen
        .centered(Constraint::Length(width), Constraint::Length(lines.len().min(200) as u16 + 2));
    let block = panes::border(title, "", true).title_bottom(hint_line(hints, 1, area.width.into()));
    let inner = block.inner(area);
    frame.render_widget(Clear, area);
    frame.render_widget(block, area);
    let shown = cursor.scroll(cursor.reveal, lines.len(), inner.height.into());
    panes::more(frame, area, &shown, lines.len());
    panes::lines(frame, inner, lines[shown].to_vec());
}

fn help() -> Vec<Line<'static>> {
    let entry = |keys: &str, columns, help: &str| {
        vec![Span::styled(format!(" {}", pad(keys, columns)), ACCENT), Span::raw(pad(help, 28))]
    };
    let keys = KEYS.iter().map(|key| (Vec::from_iter(key.names()).join(" "), key.help));
    let (long, short): (Vec<_>, Vec<_>) = keys.partition(|(keys, _)| width(keys) > 9);
    let mut lines: Vec<Line> =
        long.iter().map(|(keys, help)| entry(keys, 22, help).into()).collect();
    lines.extend(
        short
            .chunks(2)
            .map(|pair| pair.iter().flat_map(|(keys, help)| entry(keys, 10, help)).collect()),
    );
    lines
        .push(Line::raw(" 20n takes 20 steps. The mouse scrolls, selects and drags the timeline."));
    lines.push(Line::styled(
        " ▶ runs next   · just ran   * just changed   ● breakpoint   ◉ watched",
        DIM,
    ));
    lines.push(Line::default());
    for (name, arguments, purpose) in COMMANDS {
        let usage = format!(" :{name} {arguments}");
        lines.push(vec![Span::styled(format!("{usage:15} "), ACCENT), Span::raw(*purpose)].into());
    }
    lines
}

/// The menu's lines, and the one that is selected.
fn menu(debugger: &Debugger, selected: usize) -> (Vec<Line<'static>>, usize) {
    let kinds = debugger.program.definition().kinds.clone();
    let is_set =
        |kind| debugger.breakpoints.enabled().any(|point| point.plain_kind() == Some(kind));
    let boxes = kinds.iter().map(|&kind| (is_set(kind), kind.to_owned()));
    let rows = boxes.chain(listed(debugger).map(|point| (point.enabled, point.to_string())));
    let mut lines: Vec<Line> = rows
        .enumerate()
        .map(|(at, (is_on, text))| {
            let (arrow, style) = if at == selected { ('›', REVERSED) } else { (' ', PLAIN) };
            Line::styled(
                format!("{arrow} [{}] {}", if is_on { 'x' } else { ' ' }, clean(&text)),
                style,
            )
        })
        .collect();
    lines.insert(kinds.len(), Line::styled("  Add others with B, w, :break and :watch.", DIM));
    lines.insert(0, Line::styled("  Stop before every:", DIM));
    (lines, selected + 1 + usize::from(selected >= kinds.len()))
}
