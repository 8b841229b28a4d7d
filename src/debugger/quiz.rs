//! Questions about what comes next, with answers that the machine works out.

use crate::error::Error;
use crate::machine::{CellId, Collection, ERROR, Narration, Solution};
use crate::memory::Int;
use crate::snapshot::{Runner, Snapshot};
use crate::source::text::count;

/// A question may look this many steps ahead.
const FARTHEST: u64 = 1_000_000;

/// The score of `:predict`.
#[derive(Default)]
pub struct Quiz {
    pub right: u32,
    pub asked: u32,
}

#[derive(Clone, Default)]
pub struct Question {
    pub prompt: String,
    /// The answers to choose from, by name or by number from 1. Empty when a value is asked for.
    pub choices: Vec<&'static str>,
    pub answer: String,
    /// The steps after which the answer can be seen.
    pub after: u64,
    /// The cell that holds the answer already.
    pub holder: Option<CellId>,
    /// The cell that will hold the answer.
    pub later_holder: Option<CellId>,
    /// The address that is asked about, to be kept in view.
    pub address: Option<usize>,
    /// Wrong answers, each with a lesson's reply to it.
    pub replies: Vec<(String, String)>,
}

impl Question {
    /// Asks for the value if the next step writes a short integer, and else for the rule.
    pub fn about_step(now: &Snapshot) -> Option<Self> {
        let next = now.next_step()?;
        Some(match &next.written {
            Some((cell, value)) if value.as_int().is_some_and(|n| n.brief(20).len() <= 12) => {
                let prompt = format!("Which value does {cell} get next?");
                let address = next
                    .writes
                    .first()
                    .map(|cells| cells.start)
                    .filter(|&at| now.cell(at).is_some());
                Self { prompt, answer: value.to_string(), after: 1, address, ..Self::default() }
            }
            _ => Self::about_rule(now, &next),
        })
    }

    fn about_rule(now: &Snapshot, next: &Narration) -> Self {
        let choices = now.program().definition().rules.iter().map(|rule| rule.name).collect();
        let prompt = "Which rule fires next?".to_owned();
        Self { prompt, choices, answer: next.rule.to_owned(), after: 1, ..Self::default() }
    }

    pub fn about_move(collection: &dyn Collection) -> Option<Self> {
        let mut next = collection.fork();
        let (prompt, solution) = next.advance().then(|| next.question())??;
        let (answer, choices) = match solution {
            Solution::Address(address) => (format!("@{address}"), Vec::new()),
            Solution::Count(count) => (count.to_string(), Vec::new()),
            Solution::IsKept(is_kept) => {
                (if is_kept { "kept" } else { "freed" }.to_owned(), vec!["kept", "freed"])
            }
        };
        Some(Self { prompt, choices, answer, after: 1, ..Self::default() })
    }

    /// Reads `rule` or `EXPR [after N]`.
    pub fn asked(text: &str, now: &Snapshot) -> Result<Self, Error> {
        if text == "rule" {
            let next = now
                .next_step()
                .ok_or_else(|| Error::usage("no rule fires next: the run has ended"))?;
            return Ok(Self::about_rule(now, &next));
        }
        let timed = text
            .rsplit_once(" after ")
            .and_then(|(expression, steps)| Some((expression.trim(), steps.trim().parse().ok()?)));
        let (expression, after) = timed.unwrap_or((text, 0));
        let query = now.program().query(expression)?;
        let target = now.step_number().saturating_add(after);
        let mut runner = Runner::new(now.program().clone(), now.state().clone(), None);
        runner.run_to(if after <= FARTHEST { target } else { 0 });
        if runner.state().step < target {
            let why = if after > FARTHEST {
                "a question looks at most 1,000,000 steps ahead".to_owned()
            } else {
                format!("the run stops at step {}", runner.state().step)
            };
            return Err(Error::usage(format!("cannot ask about step {target}: {why}")));
        }
        let later = runner.snapshot();
        let answer = match later.value_of(&*query) {
            Err(error) if error.kind() == crate::ErrorKind::Runtime => ERROR.to_owned(),
            value => value?.brief(60),
        };
        let by_name =
            || Some(now.environment().filter(|it| it.spelling == expression).last()?.cell);
        let by_address = || now.cell_id(now.address_of(&*query).ok()?);
        let prompt = match after {
            0 => format!("What is {expression} now?"),
            1 => format!("What will {expression} be after this step?"),
            _ => format!("What will {expression} be after {}?", count(after as usize, "step")),
        };
        let holder = (after == 0).then(|| by_address().or_else(by_name)).flatten();
        Ok(Self {
            prompt,
            answer,
            after,
            holder,
            later_holder: later.address_of(&*query).ok().and_then(|at| later.cell_id(at)),
            address: now.address_of(&*query).ok(),
            ..Self::default()
        })
    }

    /// Whether a key could be the start of an answer, rather than mean what it usually does.
    pub fn may_start_with(&self, key: char) -> bool {
        let mut answers = self
            .choices
            .iter()
            .copied()
            .chain([&*self.answer])
            .chain(self.replies.iter().map(|reply| &*reply.0));
        key.is_alphanumeric() || key == '-' || answers.any(|answer| answer.starts_with(key))
    }

    /// Whether a guess is right, and the verdict. An empty one passes. A guess that could not be
    /// an answer, such as a mistyped rule, is an error.
    pub fn judge(&self, guess: &str) -> Result<(bool, String), Error> {
        let guess = guess.trim();
        let answer = &self.answer;
        if guess.is_empty() {
            return Ok((true, format!("the answer is {answer}")));
        }
        let numbered = guess.parse().ok().and_then(|n: usize| self.choices.get(n.checked_sub(1)?));
        let guess = numbered.copied().unwrap_or(guess);
        let reply = self
            .replies
            .iter()
            .find(|reply| is_same_answer(&reply.0, guess))
            .map(|reply| format!(". {}", reply.1));
        match () {
            _ if is_same_answer(guess, answer) => Ok((true, format!("✓ right: {answer}"))),
            _ if !self.choices.is_empty()
                && !self.choices.iter().any(|choice| is_same_answer(choice, guess)) =>
            {
                Err(Error::usage(format!("`{guess}` is not one of the choices; try again")))
            }
            _ if reply.is_none() && Int::is_literal(answer) && !Int::is_literal(guess) => {
                Err(Error::usage(format!("`{guess}` is not an integer; try again")))
            }
            _ => {
                Ok((false, format!("✗ wrong: {answer}, not {guess}{}", reply.unwrap_or_default())))
            }
        }
    }
}

/// Equal but for spacing, case, and the signs that are easily left out.
pub fn is_same_answer(a: &str, b: &str) -> bool {
    let plain = |text: &str| {
        let text = text.trim_start_matches(['@', '\'', '+']).to_lowercase().replace(',', " ");
        let words = text.split_whitespace().map(|word| {
            Int::parse(word).and_then(Result::ok).map_or(word.to_owned(), |n| n.to_string())
        });
        Vec::from_iter(words).join(" ").replace("[ ", "[").replace(" ]", "]")
    };
    plain(a) == plain(b)
}
