//! Compiled expressions, kept because a breakpoint's condition is asked for at every step.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use crate::error::Error;

const KEPT: usize = 64;

/// Results by expression text and by the scope in which the text was compiled.
pub struct Memo<T>(RefCell<VecDeque<(u32, String, Compiled<T>)>>);

type Compiled<T> = Result<Rc<T>, Error>;

impl<T> Memo<T> {
    pub fn get(
        &self,
        text: &str,
        scope: u32,
        compile: impl FnOnce() -> Result<T, Error>,
    ) -> Compiled<T> {
        let mut kept = self.0.borrow_mut();
        if let Some(entry) = kept.iter().find(|entry| entry.0 == scope && entry.1 == text) {
            return entry.2.clone();
        }
        let compiled = compile().map(Rc::new);
        kept.truncate(KEPT);
        kept.push_front((scope, text.to_owned(), compiled.clone()));
        compiled
    }
}

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

/// A copy of a program starts with nothing compiled.
impl<T> Clone for Memo<T> {
    fn clone(&self) -> Self {
        Self::default()
    }
}
