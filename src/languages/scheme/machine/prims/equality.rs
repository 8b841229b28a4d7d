//! Sameness, and the searches that use it.

use std::collections::HashMap;
use std::rc::Rc;

use super::PrimitiveCode::{Pure, Test};
use super::{Args, Outcome, PrimitiveRow};
use crate::languages::scheme::machine::eval::Eval;
use crate::languages::scheme::machine::value::Value;
use crate::memory::meter;

#[rustfmt::skip]
pub const ROWS: &[PrimitiveRow] = &[
    ("eq? eqv?", 2..=2, Test(|a| Ok(a.eval.is_same(&a.values[0], &a.values[1])))),
    ("equal?", 2..=2, Test(|a| Ok(a.eval.is_equal(&a.values[0], &a.values[1])))),
    ("%member?", 2..=2, Pure(|a| { a.name = "member"; Ok(search(a, Ok)?.is_some().into()) })),
    ("memq memv member", 2..=2, Pure(|a| Ok(search(a, Ok)?.map_or(false.into(), |pair| Value::Pair(pair as u32))))),
    ("assq assv assoc", 2..=2, Pure(|a| {
        let entry = |pair| {
            if let Value::Pair(entry) = *a.cell(pair) {
                Ok(entry as usize)
            } else {
                Err(a.wrong(1, "pair expected", "a list of pairs"))
            }
        };
        Ok(search(a, entry)?.map_or(false.into(), |pair| a.cell(pair).clone()))
    })),
];

/// The first pair of the list for which the cell at `key` holds the first operand.
fn search(a: &Args, key: impl Fn(usize) -> Outcome<usize>) -> Outcome<Option<usize>> {
    let matches = if a.name.ends_with(['q', 'v']) { Eval::is_same } else { Eval::is_equal };
    for pair in a.pairs(&a.values[1]) {
        if matches(a.eval, &a.values[0], a.cell(key(pair)?)) {
            return Ok(Some(pair));
        }
    }
    a.length(&a.values[1]).map(|_| None).ok_or_else(|| a.not_a_list(1))
}

impl Eval<'_> {
    /// `eqv?`, and `eq?` too: equal numbers are the same however big.
    pub fn is_same(self, a: &Value, b: &Value) -> bool {
        match (a, b) {
            (Value::Int(a), Value::Int(b)) => a == b,
            (Value::Symbol(a), Value::Symbol(b)) => Rc::ptr_eq(a, b) || a.text == b.text,
            (Value::Pair(a), Value::Pair(b)) => a == b,
            _ => a.kind() == b.kind() && self.identity(a) == self.identity(b),
        }
    }

    /// `equal?`. Two structures are taken to be equal while they are being compared, so cycles end.
    pub fn is_equal(self, a: &Value, b: &Value) -> bool {
        let mut left = Vec::new();
        let mut classes = Classes::default();
        let mut visits = 0;
        let mut next = Some((a, b));
        while let Some((a, b)) = next {
            match (a, b) {
                (Value::String(a), Value::String(b)) if a.text == b.text => {
                    meter::work(a.text.len())
                }
                (Value::Pair(_) | Value::Vector(..) | Value::Box(_), _)
                    if a.kind() == b.kind() && a.cells().len() == b.cells().len() =>
                {
                    visits += 1;
                    // Most comparisons end before it is worth keeping track.
                    if a.cells() != b.cells()
                        && (visits < 1000 || classes.join(a.cells().start, b.cells().start))
                    {
                        left.push(a.cells().zip(b.cells()));
                    }
                }
                _ if self.is_same(a, b) => {}
                _ => return false,
            }
            meter::work(16);
            next = left
                .last_mut()
                .and_then(Iterator::next)
                .map(|(a, b)| (&self.store[a].value, &self.store[b].value));
            left.pop_if(|fields| fields.len() == 0);
        }
        true
    }
}

/// Union-find over addresses.
#[derive(Default)]
struct Classes(HashMap<usize, usize>);

impl Classes {
    fn root(&mut self, mut at: usize) -> usize {
        while let Some(&parent) = self.0.get(&at) {
            let above = self.0.get(&parent).copied().unwrap_or(parent);
            self.0.insert(std::mem::replace(&mut at, above), above);
        }
        at
    }

    /// False if they were in one class already.
    fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        a != b && self.0.insert(a, b).is_none()
    }
}
