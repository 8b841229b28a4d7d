//! Below the panes: what happened and what comes next, then the hint bar or the line being typed.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::app::{App, SPEEDS};
use super::keys::{self, Action, Hint};
use super::theme::{ACCENT, BAD, BOLD, CHANGED, DIM, NOTICE, PLAIN, REVERSED};
use crate::debugger::{Direction, Reason};
use crate::machine::{COLLECT, ERROR};
use crate::source::text::{clean, fit, width, wrap};

/// The most lines that one message takes.
const LINES: usize = 4;

struct Story {
    lines: Vec<Line<'static>>,
    room: usize,
}

impl Story {
    /// Adds text that wraps under itself, after the spans of `lead`.
    fn tell(&mut self, lead: Vec<Span<'static>>, text: &str, style: Style) {
        let indent: usize = lead.iter().map(Span::width).sum();
        let room = self.room.saturating_sub(indent).max(8);
        let text = fit(&clean(text), LINES * room - room / 2);
        let mut lead = Some(lead);
        for part in wrap(&text, room) {
            let mut spans = lead.take().unwrap_or_else(|| vec![Span::raw(" ".repeat(indent))]);
            spans.push(Span::styled(part.to_owned(), style));
            self.lines.push(spans.into());
        }
    }

    fn note(&mut self, text: &str, style: Style) {
        self.tell(vec![Span::raw(" ")], text, style);
    }

    fn step(&mut self, when: &str, rule: &str, sentence: &str) {
        let style = match (when, rule) {
            (_, ERROR | "limit") => BAD,
            ("next", _) => ACCENT,
            _ => CHANGED,
        };
        let lead = vec![
            Span::styled(format!(" {when:5}"), DIM),
            Span::styled(format!("{rule:10}"), style),
        ];
        self.tell(lead, sentence, if when == "end" { BOLD } else { PLAIN });
    }
}

pub fn story(app: &App, width: u16) -> Vec<Line<'static>> {
    let mut story = Story { lines: Vec::new(), room: usize::from(width).saturating_sub(1) };
    if let Some(viewing) = &app.film {
        let film = &viewing.film;
        story.step("", &format!("move {} ", film.moves()), &film.collection().sentence());
    } else {
        steps(app, &mut story);
    }
    if let Some((lines, at)) = &app.prompt.completions {
        let word =
            |line: &String| clean(line.split_whitespace().last().unwrap_or_default()).into_owned();
        let words = lines.iter().enumerate().skip(at.saturating_sub(4)).take(40);
        let spans = words.flat_map(|(n, line)| {
            [Span::raw(" "), Span::styled(word(line), if n == *at { REVERSED } else { DIM })]
        });
        story.lines.push(Line::from_iter(spans));
    } else if let Some(notice) = &app.notice {
        story.note(&notice.text, if notice.is_bad { BAD } else { NOTICE });
    } else if let Some(status) = status(app) {
        story.note(&status, NOTICE);
    }
    app.origin.broken.iter().for_each(|error| story.note(error, BAD));
    story.lines
}

fn steps(app: &App, story: &mut Story) {
    let (did, next) = &app.story;

    match did {
        Some(did) if did.rule == ERROR => {}
        Some(did) => story.step("did", did.rule, &did.sentence),
        None => story.step("", "start", "C is the whole program, and the rest is empty"),
    }
    match (
        app.debugger.view().outcome(LINES * story.room),
        app.debugger.limit(),
        app.question(),
        next,
    ) {
        (Some(Ok(answer)), ..) => story.step("end", "answer", &answer),
        (Some(Err(error)), ..) => story.step("end", ERROR, &error),
        (_, Some(limit), ..) => story.step("end", "limit", &limit.headline()),
        (_, _, Some(question), _) => {
            let choices = (1..).zip(&question.choices).map(|(n, rule)| format!("{n}\u{a0}{rule}"));
            let text = format!("{} {}", question.prompt, Vec::from_iter(choices).join("  "));
            story.tell(vec![Span::styled(" quiz ", ACCENT)], &text, BOLD);
        }
        (.., Some(next)) if app.quiz.is_none() => story.step("next", next.rule, &next.sentence),
        _ => {}
    }
}

/// What is going on, or why the run stopped here.
fn status(app: &App) -> Option<String> {
    let debugger = &app.debugger;
    if let Some(export) = &app.export {
        return Some(format!("exporting… at {}; Esc cancels", export.trace.step()));
    }
    if let Some((verb, step)) = debugger.progress() {
        return Some(format!("{verb}… at {step}; Esc interrupts"));
    }
    if app.autoplay.is_some() {
        return Some(format!(
            "autoplay at {}/s; + and - change the speed, a stops",
            SPEEDS[app.speed]
        ));
    }
    if app.navigation.is_on_detour() {
        return Some("Esc goes back".to_owned());
    }
    let reason = debugger.reason.filter(|_| app.film.is_none()).and_then(|reason| match reason {
        Reason::Breakpoint(number) => {
            let point = debugger.breakpoints.list.iter().find(|point| point.number == number)?;
            Some(format!("stopped at {point}"))
        }
        Reason::Written => {
            Some("this step wrote the cell; W goes to the write before it".to_owned())
        }
        Reason::NotWritten => {
            Some("this step made the cell, so no earlier one wrote it".to_owned())
        }
        Reason::Interrupted => Some("interrupted".to_owned()),
    });
    let marked = debugger.bookmarks.iter().find(|mark| mark.1.step == debugger.step());
    let collects = app.story.1.as_ref().is_some_and(|next| next.rule == COLLECT);
    let offer = collects && app.quiz.is_none() && app.film.is_none();
    let offer = offer.then(|| "i steps into the collection".to_owned());
    let parts = [reason, marked.map(|(name, _)| format!("◆ {name}")), offer];
    Some(Vec::from_iter(parts.into_iter().flatten()).join(" · ")).filter(|text| !text.is_empty())
}

/// As many hints as fit in `room`, in order, and always the last `kept`.
pub fn hint_line(mut hints: Vec<Hint>, kept: usize, room: usize) -> Line<'static> {
    let size =
        |hints: &[Hint]| hints.iter().map(|(key, word)| width(key) + word.len() + 3).sum::<usize>();
    while size(&hints) > room && hints.len() > kept {
        hints.remove(hints.len() - kept - 1);
    }
    let spans = hints.into_iter().flat_map(|(key, word)| {
        [Span::styled(format!(" {key} "), ACCENT), Span::styled(format!("{word} "), Style::reset())]
    });
    Line::from_iter(spans)
}

pub fn bar(frame: &mut Frame, area: Rect, app: &App) {
    let room = usize::from(area.width);
    let score = app.quiz.as_ref().map(|(quiz, _)| format!(" score {}/{} ", quiz.right, quiz.asked));
    let count = app.count.map(|count| format!(" {count} times… "));
    let right = Line::styled(count.or(score).unwrap_or_default(), NOTICE).right_aligned();
    if app.prompt.is_command {
        return typed(frame, area, app, ":");
    }
    if app.question().is_some() && app.popup.is_none() {
        let hints = vec![
            keys::hint(Action::Follow, "check"),
            keys::hint(Action::Step(Direction::Forward), "reveal"),
            keys::hint(Action::Escape, "end"),
        ];
        let mut hints = hint_line(hints, 0, room.saturating_sub(right.width() + 28));
        hints.extend(right.spans.into_iter().map(|span| span.style(NOTICE)));
        frame.render_widget(hints.right_aligned(), area);
        return typed(frame, area, app, " your answer: ");
    }
    let hints = match app.film {
        Some(_) => vec![
            keys::hint(Action::Step(Direction::Forward), "next move"),
            keys::hint(Action::Step(Direction::Back), "back"),
            keys::hint(Action::Far(Direction::Forward), "last"),
            keys::hint(Action::Autoplay, "autoplay"),
            keys::hint(Action::Escape, "leave"),
            keys::hint(Action::Quit, "quit"),
        ],
        None => keys::hints(None).map(|(_, hint)| hint).collect(),
    };
    frame.render_widget(hint_line(hints, 2, room.saturating_sub(right.width())), area);
    let width = (right.width() as u16).min(area.width);
    frame.render_widget(right, Rect { x: area.right() - width, width, ..area });
}

fn typed(frame: &mut Frame, area: Rect, app: &App, lead: &'static str) {
    let line = &app.prompt.line;
    let room = usize::from(area.width).saturating_sub(lead.len() + 1);
    let scroll = line.visual_scroll(room);
    let text = clean(crate::source::text::split_at_width(line.value(), scroll).1).into_owned();
    frame.render_widget(Line::from(vec![Span::styled(lead, ACCENT), Span::raw(text)]), area);
    if !area.is_empty() {
        let column = lead.len() + line.visual_cursor().saturating_sub(scroll);
        frame.set_cursor_position((area.x + (column as u16).min(area.width - 1), area.y));
    }
}
