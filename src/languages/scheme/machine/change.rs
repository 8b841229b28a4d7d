//! Carries out what a primitive asks for: new cells, a write, or output.

use super::prims::Change;
use super::rules::Cesk;
use super::value::Value;
use super::write::Style;
use crate::languages::scheme::syntax::Ingredient;
use crate::machine::NoStep;
use crate::source::Writer;

impl Cesk {
    /// Makes the change and gives its value to K; or, if there is no room for both, changes nothing.
    #[inline]
    pub fn perform(&mut self, change: Change) -> Result<(), NoStep> {
        let cells = match &change {
            Change::Pair(..) | Change::Promise(_) => 2,
            Change::List(items, _) => 2 * items.len(),
            Change::Vector(fields) => fields.len(),
            Change::Filled(length, _) => *length,
            Change::Box(_) => 1,
            Change::Constant(number) if self.constant(*number).is_none() => {
                self.tree.constants[*number as usize].cells
            }
            Change::Print(text) => self.output.admit(text).map(|()| 0)?,
            Change::Constant(_) | Change::Write(..) => 0,
        };
        self.store.reserve(cells + self.kont.top().iter().len())?;
        let mut value = Value::Void;
        match change {
            Change::Pair(car, cdr) => value = self.store.pair(car, cdr),
            Change::List(items, tail) => value = self.store.list(items.into_iter(), tail),
            Change::Vector(fields) => value = self.store.vector(fields.into_iter()),
            Change::Filled(length, field) => {
                value = self.store.vector(std::iter::repeat_n(field, length))
            }
            Change::Box(contents) => value = self.store.boxed(contents),
            Change::Promise(thunk) => value = self.store.promise(thunk),
            Change::Constant(number) => {
                value = self.constant(number).unwrap_or_else(|| self.build(number))
            }
            Change::Write(addresses, new) => self.store.write(addresses, new),
            Change::Print(text) => self.output.push(&text),
        }
        self.give_reserved(value);
        Ok(())
    }

    /// Under `#lang racket`, a top-level value that has just been bound joins the output.
    #[cold]
    pub(super) fn print_if_top_level(&mut self) {
        let cell = &self.store[self.env.0 as usize];
        if self.tree[cell.var].is_printed && !matches!(cell.value, Value::Void) {
            let text = Writer::answer(|out| self.eval().write(&cell.value, Style::Write, out));
            self.output.push(&(text.unwrap_or_else(|error| error.headline()) + "\n"));
        }
    }

    pub fn constant(&self, number: u32) -> Option<Value> {
        ((number as usize) < self.constants.len())
            .then(|| self.constants[number as usize].clone())?
    }

    fn build(&mut self, number: u32) -> Value {
        let mut made: Vec<Value> = Vec::new();
        for ingredient in &self.tree.constants[number as usize].recipe {
            let value = match *ingredient {
                Ingredient::Plain(ref literal) => literal.into(),
                Ingredient::Vector(count) => self.store.vector(made.drain(made.len() - count..)),
                Ingredient::List(count) => {
                    let tail = made.pop().expect("a list has a tail");
                    self.store.list(made.drain(made.len() - count..), tail)
                }
            };
            made.push(value);
        }
        (self.constants.len()..=number as usize).for_each(|_| self.constants.push(None));
        self.constants[number as usize] = made.last().cloned();
        made.pop().expect("a constant has a value")
    }
}
