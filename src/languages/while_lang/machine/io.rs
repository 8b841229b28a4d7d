//! Values in and out: what `read` takes, and what `write` and `print` give.

use super::eval::Eval;
use super::store::Value;
use crate::error::Error;
use crate::languages::while_lang::syntax::{Expr, Fields, Keyword};
use crate::limits;
use crate::machine::{Input, Stop};
use crate::memory::Int;
use crate::source::Writer;
use crate::source::text::{count, fit};

pub fn parse_value(word: &str) -> Result<Value, Error> {
    match (Int::parse(word), word.parse()) {
        (Some(n), _) => n.map(Value::Int),
        (_, Ok(holds)) => Ok(Value::Bool(holds)),
        _ => Err(Error::runtime(
            "bad input",
            format!("`{}` is not an integer, `true` or `false`", fit(word, 30)),
        )),
    }
}

/// The value that the input has next.
pub fn next_value(input: &Input) -> Result<Value, Stop> {
    match input.peek() {
        Some(word) => Ok(parse_value(&word)?),
        None if input.must_wait() => Err(Stop::Idle),
        None => {
            let had = count(input.taken(), "value");
            let cause = format!("the input has ended after {had}; give more, as in --input 5,7");
            Err(Error::runtime("missing input", cause).into())
        }
    }
}

impl Eval<'_> {
    /// What an output statement adds to the output.
    pub fn text(self, keyword: Keyword, parts: Fields) -> Result<String, Error> {
        let mut failure = None;
        let text = Writer::answer(|out| {
            for &part in &self.tree[parts] {
                match (&self.tree[part], self.value(part)) {
                    (Expr::Text(text), _) => out.put(text),
                    (_, Ok(value)) => self.cells.unload(&value, out),
                    (_, Err(error)) => return failure = Some(error),
                }
            }
        });
        let text = failure.map_or(text.map_err(|_| limits::output()), Err)?;
        Ok(if keyword == Keyword::Print && !text.ends_with('\n') { text + "\n" } else { text })
    }
}
