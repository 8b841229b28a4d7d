//! The first screen when no program is given: the examples, with a preview.

use crossterm::event::{Event, KeyCode, KeyEventKind, MouseButton, MouseEventKind};
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::text::{Line, Span};

use super::app::App;
use super::footer::hint_line;
use super::keys::{self, Action};
use super::navigation::Cursor;
use super::panes;
use super::theme::{BAD, BOLD, DIM, NOTICE, PLAIN, REVERSED};
use crate::debugger::Settings;
use crate::languages::examples::EXAMPLES;
use crate::source::text::{pad, wrap};
use crate::tui::input::Input;

pub struct Picker {
    settings: Settings,
    cursor: Cursor,
    list: Rect,
    /// Why the selected example did not open with these settings.
    refusal: Option<String>,
}

pub enum Choice {
    Open(Box<App>),
    Back,
    Quit,
}

impl Picker {
    pub fn new(settings: Settings) -> Self {
        Self { settings, cursor: Cursor::default(), list: Rect::default(), refusal: None }
    }

    pub fn handle(&mut self, event: &Event) -> Option<Choice> {
        let by = match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => match keys::action(key)? {
                Action::Quit => return Some(Choice::Quit),
                Action::Escape => return Some(Choice::Back),
                Action::Select(way) => way.sign(),
                Action::Step(way) if matches!(key.code, KeyCode::PageDown | KeyCode::PageUp) => {
                    way.sign()
                }
                Action::Far(way) => way.sign() * isize::MAX,
                Action::Follow => return self.open(),
                _ => 0,
            },
            Event::Mouse(mouse) => match mouse.kind {
                MouseEventKind::ScrollDown => 1,
                MouseEventKind::ScrollUp => -1,
                MouseEventKind::Down(MouseButton::Left)
                    if self.list.contains(Position::new(mouse.column, mouse.row)) =>
                {
                    match self.cursor.top + usize::from(mouse.row - self.list.y) {
                        clicked if clicked == self.cursor.selected => return self.open(),
                        clicked => clicked as isize - self.cursor.selected as isize,
                    }
                }
                _ => 0,
            },
            _ => 0,
        };
        self.cursor.selected =
            self.cursor.selected.saturating_add_signed(by).min(EXAMPLES.len() - 1);
        self.refusal = None;
        None
    }

    fn open(&mut self) -> Option<Choice> {
        let app =
            App::open(Input::Example(&EXAMPLES[self.cursor.selected]), None, self.settings.clone());
        self.refusal = app.as_ref().err().map(|error| error.cause().to_owned());
        app.ok().map(|app| Choice::Open(Box::new(app)))
    }

    pub fn draw(&mut self, frame: &mut Frame) {
        let one = Constraint::Length(1);
        let [top, body, lesson, bar] =
            Layout::vertical([one, Constraint::Fill(1), Constraint::Length(2), one])
                .areas(frame.area());
        let [left, right] =
            Layout::horizontal([Constraint::Length(31), Constraint::Fill(1)]).areas(body);
        frame.render_widget(
            Line::styled(" cesk · pick an example to step, or quit and run `cesk FILE`", BOLD),
            top,
        );

        let block = panes::border("Examples", "", true);
        self.list = block.inner(left);
        frame.render_widget(block, left);
        let shown =
            self.cursor.scroll(Some(self.cursor.selected), EXAMPLES.len(), self.list.height.into());
        panes::more(frame, left, &shown, EXAMPLES.len());
        let rows = shown.map(|at| {
            let (arrow, style) =
                if at == self.cursor.selected { ("›", REVERSED) } else { (" ", PLAIN) };
            let program = Input::Example(&EXAMPLES[at]).load(None);
            let language = program.map_or("", |program| program.definition().title);
            let name = Span::raw(format!("{arrow}{}", pad(EXAMPLES[at].name(), 17)));
            Line::from(vec![name, Span::styled(pad(language, 11), DIM)]).style(style)
        });
        panes::lines(frame, self.list, rows.collect());

        let example = &EXAMPLES[self.cursor.selected];
        let block = panes::border(example.file, "", false);
        let inner = block.inner(right);
        frame.render_widget(block, right);
        // The program as its author wrote it, except that JSON is hard to read.
        let program =
            Input::Example(example).load(None).ok().filter(|_| example.file.ends_with(".json"));
        let text = program
            .and_then(|program| Some(program.print("while").ok()?.0))
            .unwrap_or(example.text.to_owned());
        let code =
            text.lines().flat_map(|line| wrap(line, usize::from(inner.width).saturating_sub(1)));
        panes::lines(frame, inner, code.map(|line| Line::raw(format!(" {line}"))).collect());

        let (text, style) =
            self.refusal.as_deref().map_or((example.lesson, NOTICE), |why| (why, BAD));
        let lines = wrap(text, usize::from(lesson.width).saturating_sub(1)).into_iter();
        panes::lines(
            frame,
            lesson,
            lines.map(|line| Line::styled(format!(" {line}"), style)).collect(),
        );
        let hints = vec![
            ("↑↓".to_owned(), "choose"),
            keys::hint(Action::Follow, "open"),
            keys::hint(Action::Quit, "quit"),
        ];
        frame.render_widget(hint_line(hints, 1, bar.width.into()), bar);
    }
}
