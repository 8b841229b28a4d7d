//! What a user opens: a program or a lesson, as bytes from wherever the host found them.

use std::rc::Rc;

use super::lesson::{LESSONS, Lesson, Run, is_lesson};
use crate::error::Error;
use crate::languages::{
    self,
    examples::{EXAMPLES, Example},
};
use crate::machine::Notation;
use crate::snapshot::Program;
use crate::source::decode;
use crate::source::text::suggestion;

#[derive(Clone, Default)]
pub struct Document {
    pub name: String,
    pub bytes: Rc<[u8]>,
    /// What `--lang` and `--eval` say.
    pub notation: Option<&'static Notation>,
    pub last_form: Option<String>,
}

/// The lessons, and then the examples.
pub fn built_in() -> impl Iterator<Item = &'static Example> {
    LESSONS.iter().chain(EXAMPLES)
}

/// The built-in lesson or example of this name, or else what to say of a name that is none.
pub fn find(name: &str) -> Result<&'static Example, String> {
    built_in().find(|example| example.name() == name).ok_or_else(|| {
        match suggestion(name, built_in().map(Example::name)) {
            close if close.is_empty() => "; `cesk examples` lists the examples".to_owned(),
            close => close,
        }
    })
}

impl PartialEq for Document {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.bytes) == (&other.name, &other.bytes)
    }
}

impl Document {
    pub fn new(name: &str, bytes: &[u8]) -> Self {
        Self { name: name.to_owned(), bytes: bytes.into(), ..Self::default() }
    }

    pub fn of(example: &Example) -> Self {
        Self::new(example.file, example.text.as_bytes())
    }

    /// The line, from 1, of a place in the decoded text.
    pub fn line_at(&self, at: usize) -> usize {
        1 + decode(&self.bytes).bytes().take(at).filter(|&byte| byte == b'\n').count()
    }

    pub fn is_lesson(&self) -> bool {
        self.notation.is_none() && is_lesson(&self.name)
    }

    /// Of a lesson, the first program.
    pub fn program(&self) -> Result<Program, Error> {
        if self.is_lesson() {
            return Ok(self.lesson()?.runs.swap_remove(0).program);
        }
        let read = |bytes: &[u8]| Program::read(&self.name, bytes, self.notation);
        let Some(form) = &self.last_form else { return read(&self.bytes) };
        let own = read(&self.bytes)
            .ok()
            .and_then(|program| languages::named(program.definition().notation));
        let notation = own.or(self.notation).or_else(|| languages::by_extension(&self.name));
        if notation.is_some_and(|notation| !notation.takes_last_form) {
            return Err(Error::usage("--eval is for Scheme and the λ-calculus"));
        }
        read(format!("{}\n{form}\n", decode(&self.bytes).trim_end()).as_bytes())
    }

    /// A program is a lesson with one run and no stops.
    pub fn lesson(&self) -> Result<Lesson, Error> {
        if self.is_lesson() {
            return Lesson::read(&self.name, &self.bytes);
        }
        Ok(Lesson { runs: vec![Run::new(self.program()?)], ..Lesson::default() })
    }
}
