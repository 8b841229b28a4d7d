//! A breakpoint's condition: a test in the program's language, or two of its expressions compared.

use std::cmp::Ordering;

use crate::error::{Error, ErrorKind};
use crate::machine::{Machine, Query};
use crate::snapshot::Snapshot;
use crate::source::text::outside_brackets;

pub struct Condition {
    pub text: String,
    left: Box<dyn Query>,
    /// Without one, `left` is the test.
    comparison: Option<(&'static str, Box<dyn Query>)>,
}

impl Condition {
    pub fn parse(text: &str, state: &Snapshot) -> Result<Self, Error> {
        let program = state.program();
        let text = text.trim();
        let blame = |part: &str, error: Error| {
            Error::usage(format!("in the condition `{part}`: {}", error.cause()))
        };
        let query =
            |part: &str| program.query(part.trim()).map_err(|error| blame(part.trim(), error));
        let whole = || {
            let left = query(text)?;
            // Any other failure belongs to this state only.
            match left.holds(state.machine()) {
                Err(error) if error.kind() == ErrorKind::Usage => Err(blame(text, error)),
                _ => Ok(Self { text: text.to_owned(), left, comparison: None }),
            }
        };
        // Scheme's names may hold `<` and `>`, so an operator that stands alone comes first.
        let compared = |between_spaces| {
            let (at, operator) = find_operator(text, between_spaces)?;
            let sides = query(&text[..at])
                .and_then(|left| Ok((left, query(&text[at + operator.len()..])?)));
            Some(sides.map(|(left, right)| Self {
                text: text.to_owned(),
                left,
                comparison: Some((operator, right)),
            }))
        };
        let spaced = (!program.definition().compares).then(|| compared(true)).flatten();
        spaced.unwrap_or_else(|| {
            whole().or_else(|error| compared(false).and_then(Result::ok).ok_or(error))
        })
    }

    /// False, too, if it cannot be evaluated here.
    #[inline]
    pub fn holds(&self, machine: &dyn Machine) -> bool {
        let Some((operator, right)) = &self.comparison else {
            return self.left.holds(machine).unwrap_or(false);
        };
        let Ok(left) = self.left.identity(machine) else { return false };
        let Ok(right) = right.identity(machine) else { return false };
        match (*operator, left.as_number(), right.as_number()) {
            (operator, Some(left), Some(right)) => match left.compare(right) {
                Some(Ordering::Less) => matches!(operator, "<" | "<=" | "!="),
                Some(Ordering::Equal) => matches!(operator, "==" | "<=" | ">="),
                Some(Ordering::Greater) => matches!(operator, ">" | ">=" | "!="),
                None => operator == "!=",
            },
            ("==", ..) => left == right,
            ("!=", ..) => left != right,
            _ => false,
        }
    }
}

/// The first comparison outside brackets and quotes.
fn find_operator(text: &str, between_spaces: bool) -> Option<(usize, &'static str)> {
    outside_brackets(text).find_map(|at| {
        let rest = &text[at..];
        let operator =
            ["==", "!=", "<=", ">=", "<", ">"].into_iter().find(|op| rest.starts_with(op))?;
        let alone = text[..at].ends_with(' ') && rest[operator.len()..].starts_with(' ');
        (alone || !between_spaces).then_some((at, operator))
    })
}
