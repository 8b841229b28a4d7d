//! Asking, and judging the answers.

use crate::debugger::{Direction, Motion, Question, Quiz};
use crate::screen::event::Key;
use crate::screen::keys::{self, Action};
use crate::screen::state::mode::Quizzing;
use crate::screen::state::{App, Tone};

impl App {
    pub(super) fn toggle_quiz(&mut self) {
        if self.modes.quiz.as_ref().is_some_and(|quiz| quiz.score.is_some()) {
            return self.end_quiz();
        }
        self.is_playing = false;
        self.modes.quiz = Some(Quizzing { score: Some(Quiz::default()), ..Quizzing::default() });
        self.refresh();
    }

    pub(super) fn end_quiz(&mut self) {
        if let Some(Quiz { right, asked }) = self.modes.quiz.take().and_then(|quiz| quiz.score) {
            self.say(format!("the quiz is over: score {right}/{asked}"));
        }
        self.refresh();
    }

    /// Finds the quiz its next question, and hides what would answer any question.
    pub(super) fn ask_next(&mut self) {
        let Some(mut quiz) = self.modes.quiz.take() else { return };
        if quiz.score.is_some() {
            quiz.question = match self.modes.inside.as_ref() {
                Some(inside) => {
                    inside.player().and_then(|player| Question::about_move(player.collection()))
                }
                None if self.debugger.limit().is_some() || self.view.now.state().is_waiting() => {
                    None
                }
                None => Question::about_step(&self.view.now),
            };
        }
        let holder = quiz.question.as_ref().and_then(|question| question.holder);
        let asked = quiz.question.as_ref().and_then(|question| question.address);
        self.view = self.view.clone().hiding(holder, asked);
        self.machine_view = self.machine_view.take().map(|view| view.hiding(holder, asked));
        // A derivation spells the state out, and the other run has the same names.
        if let Some(view) = self.machine_view.as_mut().filter(|_| holder.is_some()) {
            view.derivation = None;
        }
        self.modes.quiz = Some(quiz);
    }

    /// False for a key that keeps its usual meaning.
    pub(super) fn quiz_key(&mut self, key: Key) -> bool {
        let Some(question) = self.question() else { return false };
        let is_blank = self.modes.quiz.as_ref().is_some_and(|quiz| quiz.guess.value().is_empty());
        let is_typed = !is_blank
            || matches!(key, Key::Char(c) if question.may_start_with(c) || keys::action(key).is_none());
        match (key, key.edit().filter(|_| is_typed), keys::action(key)) {
            (_, Some(request), _) => {
                self.modes.quiz.as_mut().into_iter().for_each(|quiz| _ = quiz.guess.handle(request))
            }
            (.., Some(Action::Page(_))) if is_blank && self.progress.stop.is_some() => {
                return false;
            }
            (Key::Enter, ..)
            | (.., Some(Action::Step(Direction::Forward) | Action::Page(Direction::Forward))) => {
                self.guess()
            }
            _ => return false,
        }
        true
    }

    /// Judges what has been typed, and goes to where the answer can be seen.
    pub(super) fn guess(&mut self) {
        let Some(Quizzing { score, question: Some(question), guess }) = &mut self.modes.quiz else {
            return;
        };
        let guess = guess.value_and_reset();
        let after = question.after;
        let (is_right, verdict) = match question.judge(&guess) {
            Ok(judged) => judged,
            Err(error) => return self.warn(error.cause()),
        };
        let is_pass = guess.trim().is_empty();
        if let Some(score) = score {
            score.asked += u32::from(!is_pass);
            score.right += u32::from(is_right && !is_pass);
            self.step(Direction::Forward, 1);
        } else {
            if is_pass && !question.replies.is_empty() {
                self.progress.shows_replies = true;
                self.progress.top = 0;
            }
            self.modes.quiz = None;
            self.refresh();
            if after > 0 {
                self.travel(Motion::Goto(self.debugger.step() + after), 1);
            }
        }
        self.tell(if is_right { Tone::Right } else { Tone::Wrong }, verdict);
    }
}
