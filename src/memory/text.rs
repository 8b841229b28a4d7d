//! The characters of a string or a symbol.

use std::rc::Rc;

use super::meter::{ExtraBytes, Weight};
use crate::error::Error;
use crate::limits;

pub struct Text {
    pub text: Box<str>,
    /// The number of characters.
    pub length: usize,
    weight: Weight,
}

impl Text {
    pub fn new(text: impl Into<Box<str>>) -> Result<Rc<Self>, Error> {
        let text = text.into();
        if text.len() > limits::ANSWER_BYTES {
            return Err(limits::string());
        }
        let weight = Weight::new(text.len() + 64);
        Ok(Rc::new(Self { length: text.chars().count(), weight, text }))
    }

    pub fn extra_bytes(self: &Rc<Self>) -> ExtraBytes {
        ExtraBytes::of(self, &self.weight)
    }
}
