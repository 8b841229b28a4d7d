//! Where a value came from, as a tree; and the trace table.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use super::{Medium, parts};
use crate::debugger::{Node, Origin, TableRow};
use crate::machine::{BRIEF, EDIT};
use crate::screen::keys::{Action, hint};
use crate::screen::state::App;
use crate::screen::state::drawn::Shown;
use crate::screen::state::sheet::{List, Sheet};
use crate::screen::theme::{ACCENT, BOLD, DIM, PLAIN, REVERSED};
use crate::source::text::{clean, fit, pad, width};

/// A deeper node is indented no further.
const DEEPEST: usize = 10;

pub fn draw(buffer: &mut Buffer, area: Rect, app: &App, sheet: &Sheet, medium: Medium) -> Shown {
    let step = app.debugger.step();
    let mut inner = area.inner(Margin::new(1, 1));
    let selected = sheet.row(step);
    let total = sheet.rows_on_show(step, app.question().is_some());
    let room = usize::from(inner.width).saturating_sub(2);
    let scrolled = |height: u16| {
        Shown::scrolled(app.drawn.sheet.1.rows.start, Some(selected), total, height.into())
    };
    let mut hints = vec![
        hint(Action::Follow, "go there"),
        hint(Action::Escape, if sheet.home.is_some() { "come back" } else { "close" }),
    ];
    let (name, note, mut shown, texts);
    match &sheet.list {
        List::Why(why) => {
            hints.splice(..0, [("↑↓".to_owned(), "select"), ("→".to_owned(), "ask why again")]);
            name = "Why";
            note = why.nodes[0].read.name.clone();
            shown = scrolled(inner.height);
            texts = columns(
                &Vec::from_iter(shown.rows.clone().map(|at| origin(&why.nodes, at, app))),
                room,
            );
        }
        List::Outcomes(search, from) => {
            hints = vec![
                ("↑↓".to_owned(), "select"),
                hint(Action::Follow, "follow it"),
                hint(Action::Escape, if search.is_done() { "close" } else { "stop" }),
            ];
            name = "Outcomes";
            note = if search.is_done() {
                format!("from step {from}: {}", search.summary())
            } else {
                format!("{} states", search.states())
            };
            shown = scrolled(inner.height);
            let rows = search.list().skip(shown.rows.start).take(shown.rows.len());
            texts = columns(
                &Vec::from_iter(rows.map(|it| crate::view::value::outcome(it, room).to_vec())),
                room,
            );
        }
        List::Table { table, rows, .. } => {
            hints.insert(0, ("↑↓".to_owned(), "select"));
            let heading = Rect { height: inner.height.min(1), ..inner };
            (inner.y, inner.height) = (heading.bottom(), inner.height - heading.height);
            name = "Table";
            note = table.command.clone();
            shown = scrolled(inner.height);
            let is_hidden = |row: &TableRow| {
                row.step == step && app.question().is_some_and(|question| question.after == 0)
            };
            let fields = |row: &TableRow| {
                let values = row.values.iter().map(|value| {
                    if is_hidden(row) {
                        "?".to_owned()
                    } else {
                        fit(&crate::view::value::in_table(value.as_ref()), room)
                    }
                });
                Vec::from_iter([row.step.to_string()].into_iter().chain(values))
            };
            let headings = [&["step".to_owned()], &table.headings[..]].concat();
            let mut all = columns(
                &Vec::from_iter(
                    [headings].into_iter().chain(rows[shown.rows.clone()].iter().map(fields)),
                ),
                room,
            );
            parts::lines(buffer, heading, [Line::styled(format!("  {}", all.remove(0)), BOLD)]);
            texts = all;
        }
    }
    let is_why = !matches!(sheet.list, List::Table { .. });
    let current = sheet.rows_until(step).checked_sub(1);
    let line = |(at, text): (usize, String)| {
        let is_selected =
            at == selected && medium == Medium::Screen && (sheet.selected.is_some() || is_why);
        let is_current = current == Some(at)
            || is_why && sheet.home.is_some() && sheet.step_of(at) == Some(step);
        let style = match () {
            _ if is_selected => REVERSED,
            _ if is_current => ACCENT,
            _ if !is_why && current.is_none_or(|current| at > current) => DIM,
            _ => PLAIN,
        };
        let signs = format!(
            "{}{}",
            if is_selected { '»' } else { ' ' },
            if is_current { '▶' } else { ' ' }
        );
        (at, Line::from(vec![Span::styled(signs, ACCENT), Span::styled(text, style)]))
    };
    shown.items = parts::items(buffer, inner, shown.rows.clone().zip(texts).map(line));
    let progress = if app.is_listing() {
        "searching…"
    } else if total == 0 {
        "no rows"
    } else {
        ""
    };
    parts::frame(
        buffer,
        area,
        name,
        &[note, progress.to_owned()],
        (medium == Medium::Screen).then_some(hints),
    );
    if medium == Medium::Screen {
        parts::more(buffer, area, &shown);
    }
    shown
}

/// A node as its value, its step and that step's code.
fn origin(nodes: &[Node], at: usize, app: &App) -> Vec<String> {
    let listing = app.navigation.listing();
    let node = &nodes[at];
    let goes_on = |depth: usize| {
        nodes[at + 1..]
            .iter()
            .find(|later| later.depth <= depth)
            .is_some_and(|later| later.depth == depth)
    };
    let twig = |depth: usize| match (depth == node.depth, goes_on(depth)) {
        (true, true) => "├ ",
        (true, false) => "└ ",
        (false, true) => "│ ",
        (false, false) => "  ",
    };
    let twigs = String::from_iter((node.depth.saturating_sub(DEEPEST) + 1..=node.depth).map(twig));
    let has_more =
        !node.is_open && matches!(&node.origin, Origin::Step(_, reads) if !reads.is_empty());
    let value = format!(
        "{twigs}{} = {}{}",
        node.read.name,
        node.read.value.brief(BRIEF),
        if has_more { " ▸" } else { "" }
    );
    let (when, code) = match &node.origin {
        Origin::Sought(_) | Origin::Bound(_) => ("…".to_owned(), String::new()),
        Origin::Start => ("step 0".to_owned(), "it started with this value".to_owned()),
        Origin::Step(moment, _) if moment.now.rule() == Some(EDIT) => {
            let step = moment.now.step_number();
            (
                format!("step {step}, an edit"),
                app.debugger.edit_at(step - 1).map(|edit| edit.command()).unwrap_or_default(),
            )
        }
        Origin::Step(moment, _) => {
            let before = moment.before.as_ref().unwrap_or(&moment.now);
            let line = before.program().listing(listing).line_of(before.site()) + 1;
            (
                format!("step {}, line {line}", moment.now.step_number()),
                before.as_written().control().text().to_owned(),
            )
        }
    };
    vec![value, when, code]
}

/// Lines fields up. When they are too wide for `room`, the widest column gives way.
fn columns(rows: &[Vec<String>], room: usize) -> Vec<String> {
    let count = rows.first().map_or(0, Vec::len);
    let widest =
        |column: usize| rows.iter().map(|row| width(&clean(&row[column]))).max().unwrap_or(0);
    let widths = parts::narrowed((0..count).map(widest).collect(), room);
    let line = |row: &Vec<String>| {
        Vec::from_iter(row.iter().zip(&widths).map(|(field, &room)| pad(&clean(field), room)))
            .join("   ")
    };
    rows.iter().map(line).collect()
}
