//! Values in and out: what `read` takes, and what `write` and `print` give.

use super::store::Value;
use crate::error::Error;
use crate::languages::while_lang::syntax::{Expr, Fields, Keyword};
use crate::limits;
use crate::machine::{Input, NoStep};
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
pub fn next_value(input: &Input) -> Result<Value, NoStep> {
    match input.peek() {
        Some(word) => Ok(parse_value(&word)?),
        None if input.must_wait() => Err(NoStep::Idle),
        None => {
            let had = count(input.taken(), "value");
            let cause = format!("the input has ended after {had}; give more, as in --input 5,7");
            Err(Error::runtime("missing input", cause).into())
        }
    }
}

impl super::Cesk {
    /// Adds the text of an output statement to the output.
    #[inline(never)]
    pub(super) fn print(&mut self, keyword: Keyword, parts: Fields) -> Result<(), Error> {
        let mut text = String::new();
        let mut runs_together = false;
        for &part in &self.tree[parts] {
            if let Expr::Text(literal) = &self.tree[part] {
                text += literal;
                continue;
            }
            let value = self.eval().value(part)?;
            let last = text.bytes().last().or(self.output.last());
            runs_together |=
                matches!(value, Value::Int(_)) && last.is_some_and(|byte| byte.is_ascii_digit());
            text += &Writer::answer(|out| self.store.cells.unload(&value, out))
                .map_err(|_| limits::output())?;
            self.output.admit(&text)?;
        }
        if keyword == Keyword::Print && !text.ends_with('\n') {
            text.push('\n');
        }
        self.output.admit(&text)?;
        self.output.push(&text);
        self.ran_together = self.ran_together.or(runs_together.then_some(self.control));
        Ok(())
    }
}
