//! Says what the next step does, by letting a copy of the state take it.

use super::ast::{Term, TermId};
use super::print::phrase;
use super::rules::{Cek, Frame, Rule};
use crate::error::Error;
use crate::machine::{BRIEF, Inspect, Narration, RuleSet, Stop};
use crate::source::text::fit;

/// The columns for each of two pieces of code in one sentence.
const PIECE: usize = 28;

impl Cek {
    pub fn narration(&self) -> Option<Narration> {
        let mut after = self.clone();
        match after.rule() {
            Ok(rule) => Some(self.fired(rule, &after)),
            Err(Stop::Fail(error)) => Some(Narration::error(&error)),
            Err(_) => None,
        }
    }

    fn fired(&self, rule: Rule, after: &Self) -> Narration {
        let program = &self.program;
        let code = |term: TermId| phrase(program, term, PIECE);
        let (c, next) = (fit(&self.control(), PIECE), fit(&after.control(), PIECE));
        let mut narration = Narration::new(rule.name());
        (narration.sentence, narration.letters) = match (rule, self.term(), self.kont.top()) {
            (Rule::App, &Term::App(_, argument), _) => {
                let e2 = code(argument);
                (
                    format!("{next} goes first; its argument {e2} waits in Ar"),
                    vec![("e₁", next), ("e₂", e2)],
                )
            }
            (Rule::OpLeft, &Term::Op(op, _, right), _) => {
                let e2 = code(right);
                let sentence = format!("{next} goes first; the other operand {e2} waits in Op");
                (sentence, vec![("op", op.symbol().to_owned()), ("e₁", next), ("e₂", e2)])
            }
            (Rule::Arg, ..) => (
                format!("{c} waits in Fn while the argument {next} is evaluated"),
                vec![("λ", c), ("e", next)],
            ),
            (Rule::Let, &Term::Let(_, binder), _) => {
                let x = program.names[binder.param].to_owned();
                (
                    format!("{next} goes first; a frame waits to bind {x}"),
                    vec![("x", x), ("e", next)],
                )
            }
            (Rule::If0, ..) => {
                (format!("the test {next} goes first; the branches wait in If"), vec![("e", next)])
            }
            (Rule::Then, ..) => (format!("the test is 0, so {next} runs"), vec![("a", next)]),
            (Rule::Else, ..) => {
                (format!("the test is {c}, not 0, so {next} runs"), vec![("n", c), ("b", next)])
            }
            (Rule::Call | Rule::Bind, _, Some(&(Frame::Fn(binder, _) | Frame::Let(binder, _)))) => {
                let x = program.names[program.binder(binder).param].to_owned();
                narration.written = self.value().map(|value| (x.clone(), self.describe(&value)));
                (
                    format!("{x} is bound to {c}, and the body {next} runs"),
                    vec![("x", x), ("v", c), ("b", next)],
                )
            }
            (Rule::OpRight, ..) => (
                format!("{c} waits in Op while the operand {next} is evaluated"),
                vec![("n", c), ("e", next)],
            ),
            (Rule::OpApply, _, Some(Frame::OpApply(whole, n))) => {
                let (op, n) = (program.operation(*whole).0.symbol(), n.brief(PIECE));
                narration.written =
                    after.value().map(|value| ("C".to_owned(), self.describe(&value)));
                (format!("{n} {op} {c} is {next}"), vec![("n", n), ("op", op.to_owned()), ("m", c)])
            }
            _ => {
                narration
                    .reads
                    .extend(self.uses(self.control.id(), &self.env).into_iter().map(Into::into));
                narration.case = Some(if after.computed().is_some() {
                    "here E(x) is an integer"
                } else {
                    "here E(x) is a closure"
                });
                let closure = if after.computed().is_some() {
                    ""
                } else {
                    ", a closure, whose E is restored"
                };
                (format!("{c} is {next}{closure}"), vec![("x", c), ("E(x)", next)])
            }
        };
        narration
    }

    #[cold]
    pub fn not_a_function(&self) -> Stop {
        let cause = format!(
            "{} is applied to an argument, but it is an integer",
            fit(&self.control(), BRIEF)
        );
        Error::runtime("function expected", cause).into()
    }

    #[cold]
    pub fn not_a_number(&self) -> Stop {
        let place = match self.kont.top() {
            Some(&(Frame::OpRight(whole, _) | Frame::OpApply(whole, _))) => {
                format!("an operand of {}", self.program.operation(whole).0.symbol())
            }
            _ => "the test of an if0".to_owned(),
        };
        let cause = format!("{} is {place}, but it is a function", fit(&self.control(), BRIEF));
        Error::runtime("number expected", cause).into()
    }
}
