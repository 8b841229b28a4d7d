//! Short names for states and long statements, as on a blackboard.

use std::collections::HashMap;

use crate::machine::{NamedValue, Statement};
use crate::source::symbols::{SUBSCRIPTS, script};
use crate::source::text::{clean, width};
use crate::view::derivation::state;

/// A longer statement gets a name, and so does the rest of a longer sequence.
const LONGEST_STATEMENT: usize = 24;
const LONGEST_SEQUENCE: usize = 40;

#[derive(Default)]
pub struct Legend {
    known: HashMap<String, String>,
    /// The names of the loops, of the other statements and of the states, with what they stand for.
    lists: [Vec<(String, String)>; 3],
}

pub fn numbered(letter: char, number: usize) -> String {
    format!("{letter}{}", script(SUBSCRIPTS, &number.to_string()).unwrap_or_default())
}

impl Legend {
    fn name(&mut self, list: usize, text: String) -> String {
        let name = match (list, self.lists[list].len()) {
            (0, 0) => "W".to_owned(),
            (2, count) => numbered('σ', count),
            (_, count) => numbered(['W', 'S'][list], count + 1),
        };
        let new = |text: &String| {
            self.lists[list].push((name.clone(), clean(text).into_owned()));
            name
        };
        self.known.entry(text).or_insert_with_key(new).clone()
    }

    pub fn state(&mut self, variables: &[NamedValue]) -> String {
        self.name(2, state(variables))
    }

    pub fn statements(&mut self, statements: &[Statement]) -> String {
        let mut short = |it: &Statement| match width(&it.text) {
            ..=LONGEST_STATEMENT => clean(&it.text).into_owned(),
            _ => self.name(usize::from(!it.is_loop), it.text.clone()),
        };
        let parts = Vec::from_iter(statements.iter().map(&mut short));
        match parts.join("; ") {
            whole if width(&whole) <= LONGEST_SEQUENCE => whole,
            _ => format!("{}; {}", parts[0], self.name(1, parts[1..].join("; "))),
        }
    }

    pub fn legend(&self) -> impl Iterator<Item = &(String, String)> {
        self.lists.iter().flatten()
    }
}
