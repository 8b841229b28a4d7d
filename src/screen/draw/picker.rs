//! The first screen when no program is given: the lessons and examples, with a preview.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout};
use ratatui::text::{Line, Span};

use super::parts;
use crate::debugger::document::Document;
use crate::screen::Key;
use crate::screen::keys::{Action, hint};
use crate::screen::state::drawn::Shown;
use crate::screen::state::picker::Picker;
use crate::screen::theme::{BAD, BOLD, DIM, NOTICE, PLAIN, REVERSED};
use crate::source::decode;
use crate::source::text::{clean, pad, wrap};

/// A larger file is not read again just to be listed.
const SMALL: usize = 1 << 16;

pub fn draw(buffer: &mut Buffer, picker: &Picker) -> Shown {
    let one = Constraint::Length(1);
    let [top, body, about, bar] =
        Layout::vertical([one, Constraint::Fill(1), Constraint::Length(2), one]).areas(buffer.area);
    let [left, right] =
        Layout::horizontal([Constraint::Length(34), Constraint::Fill(1)]).areas(body);
    parts::lines(
        buffer,
        top,
        [Line::styled(" cesk · pick a lesson or an example, or open a program of your own", BOLD)],
    );

    let list = parts::frame(buffer, left, "Lessons and examples", &[], true);
    let mut shown = Shown::scrolled(
        picker.shown.rows.start,
        (!picker.was_clicked).then_some(picker.selected),
        picker.entries.len(),
        list.height.into(),
    );
    let row = |at: usize| {
        let entry = &picker.entries[at];
        let (arrow, style) = if at == picker.selected { ("»", REVERSED) } else { (" ", PLAIN) };
        let name = Span::raw(format!("{arrow}{} ", pad(&clean(&entry.name), 19)));
        (at, Line::from(vec![name, Span::styled(pad(kind(&entry.document), 11), DIM)]).style(style))
    };
    shown.items = parts::items(buffer, list, shown.rows.clone().map(row));
    parts::more(buffer, left, &shown);

    let entry = &picker.entries[picker.selected];
    let inner = parts::frame(buffer, right, &entry.document.name, &[], false);
    parts::paragraph(buffer, inner, &preview(&entry.document), 0);
    let (text, style) =
        picker.refusal.as_deref().map_or((entry.about.into(), NOTICE), |why| (clean(why), BAD));
    let rows = wrap(&text, usize::from(about.width).saturating_sub(1));
    parts::lines(buffer, about, rows.into_iter().map(|row| Line::styled(format!(" {row}"), style)));
    let hints =
        vec![(Key::Down, "choose"), hint(Action::Follow, "open"), hint(Action::Quit, "quit")];
    shown.hints = parts::hints(buffer, bar, hints, 1);
    shown
}

pub fn kind(document: &Document) -> &'static str {
    match () {
        _ if document.is_lesson() => "lesson",
        _ if document.bytes.len() > SMALL => "",
        _ => document.program().map_or("", |program| program.definition().title),
    }
}

/// A lesson's outline, or the program as the Control pane first shows it.
fn preview(document: &Document) -> String {
    match Some(document)
        .filter(|document| document.bytes.len() <= SMALL)
        .and_then(|document| document.lesson().ok())
    {
        Some(lesson) if document.is_lesson() => {
            let stops = (1..)
                .zip(&lesson.stops)
                .map(|(number, stop)| format!("{number:2}  {}\n", stop.title));
            format!("{}\n\n{}", lesson.title, String::from_iter(stops))
        }
        Some(lesson) => {
            let program = &lesson.runs[0].program;
            program.listing(program.definition().first_view).text().to_owned()
        }
        _ => decode(&document.bytes[..document.bytes.len().min(SMALL)]),
    }
}
