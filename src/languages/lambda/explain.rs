//! Says what the next step does, by letting a copy of the state take it.

use super::ast::{Term, TermId};
use super::print::phrase;
use super::rules::{Cek, Frame, Rule};
use crate::error::Error;
use crate::machine::{Account, BRIEF, Inspect};
use crate::source::text::fit;

/// The columns for each of two pieces of code in one sentence.
const PIECE: usize = 28;

impl Cek {
    pub fn account(&self) -> Option<Account> {
        let mut after = self.clone();
        Some(match after.fire()? {
            Ok(rule) => self.fired(rule, &after),
            Err(error) => Account::error(&error),
        })
    }

    fn fired(&self, rule: Rule, after: &Self) -> Account {
        let program = &self.program;
        let code = |term: TermId| phrase(program, term, PIECE);
        let (c, next) = (fit(&self.control(), PIECE), fit(&after.control(), PIECE));
        let mut account = Account::new(rule.name());
        (account.sentence, account.letters) = match (rule, &program[self.term], self.kont.top()) {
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
            (Rule::Call, _, Some(&Frame::Fn(lambda, _))) => {
                let x = program.names[program.lambda(lambda).param].to_owned();
                account.written = self.value().map(|value| self.datum(&value));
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
                account.written = after.value().map(|value| self.datum(&value));
                (format!("{n} {op} {c} is {next}"), vec![("n", n), ("op", op.to_owned()), ("m", c)])
            }
            _ => {
                let closure =
                    if after.number.is_some() { "" } else { ", a closure, whose E is restored" };
                (format!("{c} is {next}{closure}"), vec![("x", c), ("E(x)", next)])
            }
        };
        account
    }

    #[cold]
    pub fn not_a_function(&self) -> Error {
        let cause = format!(
            "{} is applied to an argument, but it is an integer",
            fit(&self.control(), BRIEF)
        );
        Error::runtime("function expected", cause)
    }

    #[cold]
    pub fn not_a_number(&self) -> Error {
        let cause = format!(
            "{} is an operand of + or *, but it is a function",
            fit(&self.control(), BRIEF)
        );
        Error::runtime("number expected", cause)
    }
}
