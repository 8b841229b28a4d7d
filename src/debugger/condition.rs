//! A breakpoint's condition: two expressions in the program's language, compared.

use std::cmp::Ordering;

use crate::error::{Error, ErrorKind};
use crate::machine::{Datum, Machine};

#[derive(Clone, PartialEq)]
pub struct Condition {
    left: String,
    operator: &'static str,
    right: String,
}

impl Condition {
    pub fn parse(text: &str, machine: &dyn Machine) -> Result<Self, Error> {
        // Scheme's names may hold `<` and `>`, so an operator that stands alone comes first.
        let (at, operator) =
            find_operator(text, true).or_else(|| find_operator(text, false)).ok_or_else(|| {
                Error::usage("a condition compares two expressions with == != < <= > or >=")
            })?;
        let (left, right) = (text[..at].trim(), text[at + operator.len()..].trim());
        for side in [left, right] {
            // Any other failure belongs to this state only.
            if let Some(error) =
                machine.evaluate(side).err().filter(|e| e.kind() == ErrorKind::Syntax)
            {
                return Err(Error::usage(format!("in the condition `{side}`: {}", error.cause())));
            }
        }
        Ok(Self { left: left.to_owned(), operator, right: right.to_owned() })
    }

    /// False, too, if either side cannot be evaluated here.
    pub fn holds(&self, machine: &dyn Machine) -> bool {
        let Ok(left) = machine.evaluate(&self.left) else { return false };
        let Ok(right) = machine.evaluate(&self.right) else { return false };
        match (self.operator, &left, &right) {
            ("==", ..) => left == right,
            ("!=", ..) => left != right,
            (operator, Datum::Int(left), Datum::Int(right)) => match left.cmp(right) {
                Ordering::Less => operator.starts_with('<'),
                Ordering::Equal => operator.ends_with('='),
                Ordering::Greater => operator.starts_with('>'),
            },
            _ => false,
        }
    }
}

impl std::fmt::Display for Condition {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} {} {}", self.left, self.operator, self.right)
    }
}

/// The first comparison outside brackets and quotes.
fn find_operator(text: &str, between_spaces: bool) -> Option<(usize, &'static str)> {
    let (mut depth, mut skip_to) = (0, 0);
    text.char_indices().find_map(|(at, c)| {
        match c {
            _ if at < skip_to => return None,
            '"' => skip_to = at + crate::source::json::string_length(&text[at..]),
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            _ => {}
        }
        let rest = &text[at..];
        let operator =
            ["==", "!=", "<=", ">=", "<", ">"].into_iter().find(|op| rest.starts_with(op))?;
        let alone = text[..at].ends_with(' ') && rest[operator.len()..].starts_with(' ');
        (depth == 0 && (alone || !between_spaces)).then_some((at, operator))
    })
}
