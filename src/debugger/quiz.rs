//! `:predict`: a question before each step, and the score.

use crate::machine::{Datum, Definition, Narration};

#[derive(Default)]
pub struct Quiz {
    pub right: u32,
    pub asked: u32,
}

pub struct Question {
    pub prompt: &'static str,
    /// The rules to choose from, by name or by number from 1. Empty when a value is asked for.
    pub choices: Vec<&'static str>,
    answer: String,
}

impl Question {
    /// Asks for the value if the next step writes a short integer, and else for the rule.
    pub fn new(narration: &Narration, definition: &Definition) -> Self {
        match &narration.written {
            Some(Datum::Int(n)) if n.brief(20).len() <= 12 => Self {
                prompt: "Which value is written next?",
                choices: Vec::new(),
                answer: n.to_string(),
            },
            _ => Self {
                prompt: "Which rule fires next?",
                choices: definition.rules.iter().map(|rule| rule.name).collect(),
                answer: narration.rule.to_owned(),
            },
        }
    }

    /// The guess in the answer's form, if it is a possible answer at all.
    fn read(&self, guess: &str) -> Option<String> {
        if self.choices.is_empty() {
            return crate::memory::Int::parse(guess)?.ok().map(|n| n.to_string());
        }
        let numbered = guess.parse().ok().and_then(|n: usize| self.choices.get(n.checked_sub(1)?));
        let named = || self.choices.iter().find(|choice| choice.eq_ignore_ascii_case(guess));
        numbered.or_else(named).map(|&choice| choice.to_owned())
    }
}

impl Quiz {
    /// Scores a guess: whether it was right, and the verdict. An empty guess passes, unscored.
    /// `None` for a guess that could not be an answer, such as a mistyped rule.
    pub fn judge(&mut self, question: &Question, guess: &str) -> Option<(bool, String)> {
        let (guess, answer) = (guess.trim(), &question.answer);
        if guess.is_empty() {
            return Some((true, format!("the answer is {answer}")));
        }
        let guess = question.read(guess)?;
        let right = guess == *answer;
        self.asked += 1;
        self.right += u32::from(right);
        Some((
            right,
            if right {
                format!("✓ right: {answer}")
            } else {
                format!("✗ wrong: {answer}, not {guess}")
            },
        ))
    }
}
