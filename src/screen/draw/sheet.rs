//! Where a value came from, as a tree; and the trace table.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use super::{Medium, parts};
use crate::debugger::{Node, Origin, TableRow};
use crate::machine::{BRIEF, EDIT};
use crate::screen::Key;
use crate::screen::keys::{Action, hint};
use crate::screen::state::App;
use crate::screen::state::drawn::Shown;
use crate::screen::state::sheet::{List, Sheet};
use crate::screen::theme::{ACCENT, BOLD, DIM, PLAIN, REVERSED};
use crate::source::text::{clean, fit, pad, width};
use crate::view::value;

/// A deeper node is indented no further.
const DEEPEST: usize = 10;

pub fn draw(buffer: &mut Buffer, area: Rect, app: &App, sheet: &Sheet, medium: Medium) -> Shown {
    let step = app.debugger.step();
    let mut inner = area.inner(Margin::new(1, 1));
    let selected = sheet.row(step);
    let total = sheet.rows_on_show(step, app.question().is_some());
    let room = usize::from(inner.width).saturating_sub(2);

    let mut hints = vec![
        (Key::Down, "select"),
        hint(Action::Follow, "go there"),
        hint(Action::Escape, if sheet.home.is_some() { "come back" } else { "close" }),
    ];
    let mut headings = None;
    let (name, note) = match &sheet.list {
        List::Why(why) => {
            hints.insert(1, (Key::Right, "ask why again"));
            ("Why", why.nodes[0].read.name.clone())
        }
        List::Outcomes(search, from) => {
            hints[1].1 = "follow it";
            if search.is_done() {
                ("Outcomes", format!("from step {from}: {}", search.summary()))
            } else {
                hints[2].1 = "stop";
                ("Outcomes", format!("{} states", search.states()))
            }
        }
        List::Table { table, .. } => {
            headings = Some([&["step".to_owned()], &table.headings[..]].concat());
            ("Table", table.command.clone())
        }
    };
    let heading = Rect { height: inner.height.min(headings.is_some().into()), ..inner };
    inner.y = heading.bottom();
    inner.height -= heading.height;
    let mut shown =
        Shown::scrolled(app.drawn.sheet.1.rows.start, Some(selected), total, inner.height.into());
    let rows = shown.rows.clone().map(|at| fields(app, sheet, at, room));
    let mut texts = columns(&Vec::from_iter(headings.iter().cloned().chain(rows)), room);
    let headings = headings.map(|_| Line::styled(format!("  {}", texts.remove(0)), BOLD));
    parts::lines(buffer, heading, headings);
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
    parts::frame(buffer, area, name, &[note, progress.to_owned()], medium == Medium::Screen);
    if medium == Medium::Screen {
        shown.hints = parts::border_hints(buffer, area, hints);
        parts::more(buffer, area, &shown);
    }
    shown
}

/// The columns of one row, each cut to `room`.
pub fn fields(app: &App, sheet: &Sheet, at: usize, room: usize) -> Vec<String> {
    match &sheet.list {
        List::Why(why) => origin(&why.nodes, at, app),
        List::Outcomes(search, _) => {
            search.list().nth(at).into_iter().flat_map(|it| value::outcome(it, room)).collect()
        }
        List::Table { rows, .. } => {
            let TableRow { step, values } = &rows[at];
            let is_hidden = *step == app.debugger.step()
                && app.question().is_some_and(|question| question.after == 0);
            let values = values.iter().map(|it| {
                if is_hidden { "?".to_owned() } else { fit(&value::in_table(it.as_ref()), room) }
            });
            [step.to_string()].into_iter().chain(values).collect()
        }
    }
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
