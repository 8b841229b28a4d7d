//! Routes each key and mouse event to whatever has the user's attention.

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position;

use super::app::{App, Exit, Notice};
use super::keys::{self, Action};
use crate::debugger::commands::Reply;
use crate::debugger::{Direction, Motion, Quiz};
use crate::view::Pane;

/// Rows for each notch of the wheel.
const WHEEL: isize = 3;

impl App {
    pub(super) fn handle(&mut self, event: &Event) {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => self.key(key),
            Event::Mouse(mouse) => self.mouse(mouse),
            _ => {}
        }
    }

    fn key(&mut self, key: &KeyEvent) {
        if keys::is_interrupt(key) {
            self.exit = Some(Exit::Quit);
        } else if self.prompt.is_command {
            self.command_key(key);
        } else if self.popup.is_some() {
            self.popup_key(key);
        } else if !(self.question().is_some() && self.quiz_key(key)) {
            self.plain_key(key);
        }
    }

    fn plain_key(&mut self, key: &KeyEvent) {
        let count = self.count.take();
        if let Some(digit) = key.code.as_char().and_then(|c| c.to_digit(10)) {
            self.count = Some(count.unwrap_or(0).saturating_mul(10).saturating_add(digit.into()));
        } else if let Some(action) = keys::action(key) {
            self.notice = None;
            self.act(action, count);
        }
    }

    fn command_key(&mut self, key: &KeyEvent) {
        match key.code {
            KeyCode::Enter => {
                let line = self.prompt.take();
                self.prompt.remember(&line);
                self.command(&line);
            }
            KeyCode::Esc => _ = self.prompt.take(),
            KeyCode::Backspace if self.prompt.line.value().is_empty() => _ = self.prompt.take(),
            KeyCode::Tab => self.prompt.complete(&self.debugger),
            KeyCode::Up => self.prompt.recall(Direction::Back),
            KeyCode::Down => self.prompt.recall(Direction::Forward),
            _ => self.prompt.edit(&Event::Key(*key)),
        }
    }

    pub(super) fn command(&mut self, line: &str) {
        match self.debugger.execute(line, self.navigation.listing()) {
            Ok(Reply::Nothing) => {}
            Ok(Reply::Goto(step)) => self.travel(Motion::Goto(step), 1),
            Ok(Reply::Say(text)) => self.say(text),
            Ok(Reply::Predict) => self.toggle_quiz(),
            Ok(Reply::Reload) => self.reload(),
            Ok(Reply::Export(request)) => self.request_export(request),
            Ok(Reply::Help) => self.act(Action::Help, None),
            Ok(Reply::Quit) => self.exit = Some(Exit::Quit),
            Err(error) => self.warn(error.cause()),
        }
    }

    pub(super) fn toggle_quiz(&mut self) {
        self.prompt.take();
        self.autoplay = None;
        match self.quiz.take() {
            Some((quiz, _)) => {
                self.say(format!("the quiz is over: score {}/{}", quiz.right, quiz.asked))
            }
            None => self.quiz = Some((Quiz::default(), None)),
        }
        self.ask();
    }

    /// False for a key that keeps its usual meaning during the quiz.
    fn quiz_key(&mut self, key: &KeyEvent) -> bool {
        let is_blank = self.prompt.line.value().is_empty();
        match key.code {
            KeyCode::Enter | KeyCode::PageDown => self.guess(),
            KeyCode::Right | KeyCode::Char(' ' | 'n') if is_blank => self.guess(),
            // No answer starts with any of these.
            KeyCode::Char(':' | '?' | 'q' | 'p' | 'g' | 'G' | 'z') if is_blank => return false,
            KeyCode::Char(_) => self.prompt.edit(&Event::Key(*key)),
            KeyCode::Backspace | KeyCode::Left | KeyCode::Right if !is_blank => {
                self.prompt.edit(&Event::Key(*key));
            }
            _ => return false,
        }
        true
    }

    fn guess(&mut self) {
        let guess = self.prompt.take();
        let Some((quiz, Some(question))) = &mut self.quiz else { return };
        let Some((right, text)) = quiz.judge(question, &guess) else {
            let wanted =
                if question.choices.is_empty() { "an integer" } else { "a rule's name or number" };
            return self.warn(format!("`{guess}` is not {wanted}; try again"));
        };
        self.step(Direction::Forward, 1);
        self.notice = Some(Notice { text, is_bad: !right });
    }

    fn mouse(&mut self, mouse: &MouseEvent) {
        let at = Position::new(mouse.column, mouse.row);
        let pane =
            Pane::all(&self.debugger.program).find(|&pane| self.drawn.area(pane).contains(at));
        match mouse.kind {
            MouseEventKind::ScrollDown => self.wheel(pane, Direction::Forward),
            MouseEventKind::ScrollUp => self.wheel(pane, Direction::Back),
            _ if self.popup.is_some() => {}
            MouseEventKind::Down(MouseButton::Left) if self.drawn.timeline.contains(at) => {
                self.drawn.dragging = true;
                self.drag(at.x);
            }
            MouseEventKind::Drag(MouseButton::Left) if self.drawn.dragging => self.drag(at.x),
            MouseEventKind::Down(MouseButton::Left) => {
                pane.into_iter().for_each(|pane| self.click(pane, at))
            }
            MouseEventKind::Up(_) => self.drawn.dragging = false,
            _ => {}
        }
    }

    fn wheel(&mut self, pane: Option<Pane>, direction: Direction) {
        let rows = direction.sign() * WHEEL;
        if self.popup.is_some() {
            let code = if rows > 0 { KeyCode::Down } else { KeyCode::Up };
            self.popup_key(&code.into());
        } else if let Some(viewing) = &mut self.film {
            viewing.scroll = viewing.scroll.saturating_add(rows);
        } else if let Some(pane) = pane {
            let cursor = self.navigation.cursor(pane);
            (cursor.top, cursor.reveal) = (cursor.top.saturating_add_signed(rows), None);
        }
    }

    fn click(&mut self, pane: Pane, at: Position) {
        self.navigation.place.focus = pane;
        let rows = &self.drawn.items[pane as usize];
        if let Some(&(_, item)) =
            rows.iter().rev().find(|(start, _)| start.y == at.y && start.x <= at.x)
        {
            self.navigation.select(pane, item, self.debugger.machine());
            self.navigation.cursor(pane).reveal = None;
        }
    }

    fn drag(&mut self, column: u16) {
        let track = self.drawn.timeline;
        let last = u128::from(track.width.saturating_sub(1).max(1));
        let offset = u128::from(column.saturating_sub(track.x)).min(last);
        let step = (offset * u128::from(self.debugger.horizon().0) + last / 2) / last;
        (self.notice, self.autoplay) = (None, None);
        self.travel(Motion::Goto(step as u64), 1);
    }
}
