//! Below the panes: what the last step did, what the next will do, and any news.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Widget};

use super::{Medium, parts};
use crate::debugger::{Question, Reason, commands};
use crate::machine::{COLLECT, ERROR, Move};
use crate::screen::state::inside::{Inside, Moves};
use crate::screen::state::mode::{Stage, Writing};
use crate::screen::state::prompt::Prompt;
use crate::screen::state::{App, SPEEDS, Tone};
use crate::screen::theme::{ACCENT, BAD, BOLD, CHANGED, DIM, NOTICE, PLAIN};
use crate::source::text::{clean, fit, pad, width, wrap};
use crate::view::{View, name_cells, reads_of};

/// The most rows that one message takes.
const MOST: usize = 6;

/// Text that wraps under itself, after a lead.
struct Message {
    lead: Vec<Span<'static>>,
    text: String,
    style: Style,
    /// When rows run short it is cut to this many. Those that can spare the most go first.
    least: usize,
}

impl Message {
    fn news(text: &str, style: Style) -> Self {
        Self { lead: vec![Span::raw(" ")], text: text.to_owned(), style, least: MOST }
    }

    fn lines(&self, columns: usize, most: usize) -> Vec<Line<'static>> {
        let indent = self.lead.iter().map(Span::width).sum::<usize>();
        let room = columns.saturating_sub(indent + 1).max(8);
        let text = fit(&clean(&self.text), (MOST + 1) * room);
        let mut rows = Vec::from_iter(wrap(&text, room).into_iter().map(str::to_owned));
        if rows.len() > most {
            let rest = rows.split_off(most.saturating_sub(1)).join(" ");
            rows.extend((most > 0).then(|| fit(&rest, room)));
        }
        let leads = [self.lead.clone()]
            .into_iter()
            .chain(std::iter::repeat(vec![Span::raw(" ".repeat(indent))]));
        leads
            .zip(rows)
            .map(|(lead, row)| lead.into_iter().chain([Span::styled(row, self.style)]).collect())
            .collect()
    }
}

/// The messages, whole.
#[cfg(any(feature = "web", test))]
pub fn spoken(app: &App) -> impl Iterator<Item = String> {
    all(app, Medium::Screen, 400, 1)
        .into_iter()
        .map(|it| format!("{} {}", Line::from(it.lead), it.text))
}

fn all(app: &App, medium: Medium, columns: usize, height: usize) -> Vec<Message> {
    let mut messages = match app.modes.inside.as_ref() {
        Some(Inside { moves: Moves::Collector(player), .. }) => {
            vec![Message::news(&player.collection().sentence(), PLAIN)]
        }
        Some(Inside { moves: Moves::Interpreter(moves, made), .. }) => {
            moves_made(moves, *made, columns, height)
        }
        None if medium == Medium::Exercise => Vec::new(),
        None if app.versus.is_some() => both_steps(app),
        None => steps(app, medium),
    };
    let news = news(app, medium);
    // A verdict is about the last question, so it stands above the new one.
    let is_verdict =
        app.notice.as_ref().is_some_and(|notice| matches!(notice.tone, Tone::Right | Tone::Wrong));
    messages.splice(if is_verdict { 0..0 } else { messages.len()..messages.len() }, news);
    messages.extend(app.question().map(question));
    messages
}

/// News that needs more rows than there are lies over the foot of the panes.
pub fn draw(buffer: &mut Buffer, area: Rect, app: &App, medium: Medium) {
    let (columns, height) = (usize::from(area.width), usize::from(area.height));
    let messages = all(app, medium, columns, height);

    let mut rows =
        Vec::from_iter(messages.iter().map(|message| message.lines(columns, MOST).len()));
    while rows.iter().sum::<usize>() > height {
        let spare = (0..rows.len()).filter(|&at| rows[at] > messages[at].least);
        let Some(at) = spare.min_by_key(|&at| messages[at].least) else { break };
        rows[at] -= 1;
    }
    let lines = Vec::from_iter(
        messages.iter().zip(rows).flat_map(|(message, rows)| message.lines(columns, rows)),
    );
    let over = (lines.len().saturating_sub(height) as u16).min(area.y / 2);
    let area = Rect { y: area.y - over, height: area.height + over, ..area };
    Clear.render(area, buffer);
    parts::lines(buffer, area, lines);
}

fn steps(app: &App, medium: Medium) -> Vec<Message> {
    let view = &app.view;
    let rules = &app.debugger.program.definition().rules;
    let column = rules.iter().map(|rule| rule.name.len()).max().unwrap_or(0).max(6) + 1;
    let step = |when: &str, rule: &str, colour: Style, text: String, least| {
        let lead =
            vec![Span::styled(format!(" {when:5}"), DIM), Span::styled(pad(rule, column), colour)];
        Message { lead, text, style: PLAIN, least }
    };
    let end = |rule, colour, text, least| Message {
        style: BOLD,
        ..step("end", rule, colour, text, least)
    };
    let did = match &view.did {
        _ if app.question().is_some_and(|question| question.after == 0) => None,
        Some(did) if did.rule == ERROR => None,
        Some(did) => {
            let read = name_cells("read", view.fields_read()).map(|cells| format!(" · {cells}"));
            Some(step(
                "did",
                did.rule,
                CHANGED,
                did.sentence.clone() + &read.unwrap_or_default(),
                0,
            ))
        }
        None if medium != Medium::Screen => None,
        None => Some(step(
            "",
            "start",
            CHANGED,
            "no step has been taken yet; → takes one".to_owned(),
            0,
        )),
    };
    let next = match (view.outcome(1000), app.debugger.limit(), &view.next) {
        _ if app.question().is_some() => None,
        (Some(Ok(answer)), ..) => Some(end("answer", CHANGED, answer, 2)),
        (Some(Err(error)), ..) => Some(end(ERROR, BAD, error, 3)),
        (_, Some(limit), _) => Some(end("limit", BAD, limit.headline(), 2)),
        (.., Some(next)) => {
            let reads = reads_of(next).map(|reads| format!(" · {reads}")).unwrap_or_default();
            let colour = if next.rule == ERROR { BAD } else { ACCENT };
            Some(step("next", next.rule, colour, format!("{}{reads}", next.sentence), 2))
        }
        _ => None,
    };
    did.into_iter().chain(next).collect()
}

/// What each of two runs has just done.
fn both_steps(app: &App) -> Vec<Message> {
    let views = [&app.view].into_iter().chain(app.versus.iter().map(|versus| &versus.view));
    let message = |(name, view): (&str, &View)| {
        let (text, style) = match (view.outcome(200), &view.did) {
            (Some(Ok(answer)), _) => (format!("the answer is {answer}"), BOLD),
            (Some(Err(error)), _) => (error, BAD),
            (_, did) => (
                did.as_ref()
                    .map_or("no step has been taken yet".to_owned(), |did| did.sentence.clone()),
                PLAIN,
            ),
        };
        Message { lead: vec![Span::styled(format!(" {name:7}"), DIM)], text, style, least: 1 }
    };
    ["first", "second"]
        .into_iter()
        .zip(views)
        .filter(|_| app.question().is_none())
        .map(message)
        .collect()
}

/// The latest moves, each as the code so far and what is done to it.
fn moves_made(moves: &[Move], made: usize, columns: usize, height: usize) -> Vec<Message> {
    let widest = moves.iter().map(|it| width(&it.code)).max().unwrap_or(0);
    let room = widest.min((columns / 2).saturating_sub(1));
    let message = |at: usize| {
        let (sign, style, least) = if at + 1 == made { ("▶", ACCENT, 3) } else { (" ", DIM, 0) };
        let lead =
            vec![Span::styled(format!(" {sign} {}   ", pad(&clean(&moves[at].code), room)), style)];
        let style = if at + 1 == made { PLAIN } else { DIM };
        Message { lead, text: moves[at].sentence.clone(), style, least }
    };
    (made.saturating_sub(height)..made).map(message).collect()
}

fn question(question: &Question) -> Message {
    let choices = (1..).zip(&question.choices).map(|(n, choice)| format!("  {n}\u{a0}{choice}"));
    Message {
        lead: vec![Span::styled(" ?    ", ACCENT)],
        ..Message::news(&(question.prompt.clone() + &String::from_iter(choices)), BOLD)
    }
}

fn news(app: &App, medium: Medium) -> Vec<Message> {
    let notice = app.notice.as_ref().map(|notice| match notice.tone {
        Tone::Plain | Tone::Wrote => Message::news(&notice.text, NOTICE),
        Tone::Right => Message::news(&notice.text, CHANGED),
        Tone::Bad | Tone::Wrong => Message::news(&notice.text, BAD),
    });
    let usage = app
        .modes
        .prompt
        .as_ref()
        .and_then(usage)
        .map(|text| Message { least: 3, ..Message::news(&text, DIM) });
    let status = || {
        let status = || status(app).filter(|_| medium == Medium::Screen);
        app.difference_here()
            .filter(|_| medium != Medium::Exercise && app.question().is_none())
            .or_else(status)
            .map(|text| Message::news(&text, NOTICE))
    };
    let latest = if app.modes.prompt.as_ref().is_some_and(|prompt| prompt.resumes.is_none()) {
        usage
    } else {
        notice.or(usage).or_else(status)
    };
    latest.into_iter().chain(app.broken.iter().map(|error| Message::news(error, BAD))).collect()
}

/// What may be typed at the prompt.
fn usage(prompt: &Prompt) -> Option<String> {
    if prompt.resumes.is_some() {
        return Some("the program reads: type an integer, or several, and press Enter".to_owned());
    }
    if let Some((lines, at)) = &prompt.completions {
        let words = lines.iter().cycle().skip(at + 1).take(lines.len().min(40) - 1);
        return Some(format!(
            "Tab: {}",
            Vec::from_iter(words.filter_map(|line| line.split_whitespace().last())).join("  ")
        ));
    }
    let Some(word) = prompt.line.value().split_whitespace().next() else {
        let names = |is_for_lessons| {
            let chosen =
                commands::COMMANDS.iter().filter(|it| it.verb.is_for_lessons() == is_for_lessons);
            Vec::from_iter(chosen.map(|command| command.name)).join(" ")
        };
        return Some(format!("{}; for lessons: {}", names(false), names(true)));
    };
    let command = commands::named(word).ok()?;
    Some(format!(
        "{}: {}",
        format!("{} {}", command.name, command.arguments).trim_end(),
        command.purpose
    ))
}

/// What is going on, or why the run stopped here.
fn status(app: &App) -> Option<String> {
    let debugger = &app.debugger;
    if let Some(Writing { stage: Stage::Tracing(trace), .. }) = &app.modes.writing {
        return Some(format!("exporting… at {}; Esc cancels", trace.step()));
    }
    if let Some(search) = app.versus.as_ref().and_then(|versus| versus.search.as_ref()) {
        return Some(format!("comparing… at {}; Esc interrupts", search.states()[0].step));
    }
    if let Some((verb, step)) = debugger.progress() {
        return Some(format!("{verb}… at {step}; Esc interrupts"));
    }
    if app.is_playing {
        return Some(format!(
            "autoplay at {}/s; + and - change the speed, a stops",
            SPEEDS[app.speed]
        ));
    }
    if app.navigation.is_on_detour() {
        return Some("Esc goes back".to_owned());
    }
    if app.modes.inside.is_some() {
        return None;
    }
    let points = &debugger.breakpoints.list;
    let reason = debugger.reason.and_then(|reason| match reason {
        Reason::Breakpoint(number) => {
            Some(format!("stopped at {}", points.iter().find(|point| point.number == number)?))
        }
        Reason::Written => {
            Some("this step wrote the cell; W goes to the write before it".to_owned())
        }
        Reason::NotWritten => Some("no earlier step wrote this cell".to_owned()),
        Reason::Interrupted => Some("interrupted".to_owned()),
    });
    let mark = debugger.bookmarks.iter().find(|mark| mark.1.step == debugger.step());
    let mut parts =
        Vec::from_iter(reason.into_iter().chain(mark.map(|(name, _)| format!("◆ {name}"))));
    if app.view.next.as_ref().is_some_and(|next| next.rule == COLLECT)
        && app.progress.stop.is_none()
    {
        parts.push("i steps into the collection".to_owned());
    }
    if debugger.step() == 0 {
        parts.extend(debugger.warnings().iter().take(2).map(|warning| warning.one_line()));
    }
    (!parts.is_empty()).then(|| parts.join(" · "))
}
