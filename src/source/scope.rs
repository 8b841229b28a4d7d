//! The names in scope at a point of a program, as a checker walks it.

use super::{Name, Names};
use crate::error::Error;
use crate::source::text::{fit, suggestion};

/// A stack of bindings, in which a name's newest is found at once.
pub struct NamesInScope<T> {
    order: Vec<Name>,
    /// By the name's number.
    meanings: Vec<Vec<T>>,
}

impl<T: Copy> NamesInScope<T> {
    pub fn len(&self) -> usize {
        self.order.len()
    }

    pub fn bind(&mut self, name: Name, meaning: T) {
        self.meanings.resize_with(self.meanings.len().max(name.number() + 1), Vec::new);
        self.meanings[name.number()].push(meaning);
        self.order.push(name);
    }

    pub fn get(&self, name: Name) -> Option<T> {
        self.all(name).last().copied()
    }

    /// Every binding of a name, oldest first.
    pub fn all(&self, name: Name) -> &[T] {
        self.meanings.get(name.number()).map_or(&[], Vec::as_slice)
    }

    pub fn truncate(&mut self, len: usize) {
        for name in self.order.drain(len..) {
            self.meanings[name.number()].pop();
        }
    }

    pub fn names<'a>(&'a self, names: &'a Names) -> impl Iterator<Item = &'a str> {
        self.order.iter().map(|&name| &names[name])
    }
}

impl<T> Default for NamesInScope<T> {
    fn default() -> Self {
        Self { order: Vec::new(), meanings: Vec::new() }
    }
}

/// The error for a variable that is not among the `known` ones.
pub fn unbound<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Error {
    let hint = match name {
        // What is left of a λ in Windows-1252, in a Greek code page, and in UTF-8 that was misread.
        "?" | "ë" | "Î»" => {
            "; if this was a λ, write `lambda`, or save the file as UTF-8".to_owned()
        }
        _ => suggestion(name, known),
    };
    Error::scope(format!("the variable `{}` is unbound here{hint}", fit(name, 60)))
}
