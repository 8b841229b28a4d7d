//! What a program has written and read. Both are part of the state, so they rewind.

use std::cell::RefCell;
use std::rc::Rc;

use crate::error::Error;
use crate::limits;
use crate::memory::{Pages, meter};

#[derive(Clone, Default)]
pub struct Output(Pages<u8>);

impl Output {
    /// In bytes.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Fails at the limit, and changes nothing either way.
    pub fn admit(&self, text: &str) -> Result<(), Error> {
        if self.len() + text.len() > limits::ANSWER_BYTES { Err(limits::output()) } else { Ok(()) }
    }

    pub fn push(&mut self, text: &str) {
        meter::work(text.len());
        text.bytes().for_each(|byte| self.0.push(byte));
    }

    /// The text from the first character that starts at or after byte `start`.
    pub fn since(&self, start: usize) -> String {
        let bytes = (start..self.len()).map(|at| self.0[at]).skip_while(|byte| byte >> 6 == 0b10);
        String::from_utf8_lossy(&Vec::from_iter(bytes)).into_owned()
    }

    pub fn byte(&self, at: usize) -> u8 {
        self.0[at]
    }

    pub fn last(&self) -> Option<u8> {
        self.0.iter().next_back().copied()
    }

    pub fn ends_mid_line(&self) -> bool {
        self.last().is_some_and(|byte| byte != b'\n')
    }
}

/// A place in the words of the input. All states of a run share the words, which only grow, so a
/// replay reads what the first run read.
#[derive(Clone, Default)]
pub struct Input {
    tape: Rc<RefCell<InputWords>>,
    taken: usize,
}

#[derive(Default)]
struct InputWords {
    words: Vec<String>,
    /// Someone can still be asked for more.
    is_open: bool,
}

/// Commas and spaces both separate the words of an input.
pub fn input_words(text: &str) -> impl Iterator<Item = String> {
    let words = text.split(|c: char| c == ',' || c == '\u{feff}' || c.is_whitespace());
    words.filter(|word| !word.is_empty()).map(str::to_owned)
}

impl Input {
    pub fn new(words: Vec<String>, is_open: bool) -> Self {
        Self { tape: Rc::new(RefCell::new(InputWords { words, is_open })), taken: 0 }
    }

    pub fn peek(&self) -> Option<String> {
        self.tape.borrow().words.get(self.taken).cloned()
    }

    pub fn advance(&mut self) {
        self.taken += 1;
    }

    pub fn taken(&self) -> usize {
        self.taken
    }

    pub fn must_wait(&self) -> bool {
        let tape = self.tape.borrow();
        tape.is_open && tape.words.len() == self.taken
    }

    /// All that has been given, read or not.
    pub fn words(&self) -> Vec<String> {
        self.tape.borrow().words.clone()
    }

    pub fn supply(&self, text: &str) {
        for word in input_words(text) {
            meter::hold(word.len() + 48);
            self.tape.borrow_mut().words.push(word);
        }
    }

    /// From now on, reads the words that another run is given.
    pub fn share(&mut self, other: &Self) {
        self.tape = other.tape.clone();
    }

    pub fn close(&self) {
        self.tape.borrow_mut().is_open = false;
    }
}
