//! A lesson: programs, and stops in their runs, from one Markdown file.

mod prose;
mod read;
mod save;

use std::ops::Range;

pub use self::prose::{Block, Bullet, Piece, Shape};
pub use self::save::saved;
use crate::error::Error;
use crate::languages::examples::Example;
use crate::machine::{Options, StoreKind};
use crate::snapshot::Program;

macro_rules! lessons {
    ($($file:literal $about:literal,)*) => {
        &[$(Example { file: $file, about: $about, text: include_str!(concat!("../../../assets/lessons/", $file)) }),*]
    };
}

pub const LESSONS: &[Example] = lessons![
    "registers.md" "Start here: what C, E, S and K each hold, one step at a time",
    "derivations.md" "One loop three ways: machine steps, a derivation sequence and a tree",
    "errors.md" "From an error back to the step that caused it",
    "names.md" "Scope and aliasing: one name for two cells, two names for one array",
    "calls.md" "Procedures: a frame for each call, a parameter by reference, an exception",
    "scope-rules.md" "Static against dynamic scope: one program parts ways with itself",
    "parameters.md" "By value, by reference, by value-result and by name, side by side",
    "garbage-collection.md" "What is garbage, and how the collector finds the rest",
    "closures.md" "A closure points at cells; it never copies them",
    "tail-calls.md" "When K grows, when it does not, and call/cc",
    "races.md" "Threads: a lost update, every outcome, a cure and a deadlock",
];

#[derive(Clone, Default)]
pub struct Lesson {
    pub title: String,
    pub runs: Vec<Run>,
    pub stops: Vec<Stop>,
    /// What is legal, but probably a slip.
    pub warnings: Vec<Error>,
}

#[derive(Clone)]
pub struct Run {
    pub program: Program,
    /// Those that its fence gives.
    pub options: Options,
    /// Commands for step 0, each with its line.
    pub setup: Vec<(usize, String)>,
    /// For saving: its setup fence in the file, or the place for one; and where its last stop ends.
    setup_fence: Range<usize>,
    end: usize,
}

#[derive(Clone, Default)]
pub struct Stop {
    pub title: String,
    pub line: usize,
    pub run: usize,
    /// How to get here from the stop before, and what to show; each with its line.
    pub commands: Vec<(usize, String)>,
    pub text: Vec<Block>,
    /// Wrong answers to its question, each with the list item that replies to it.
    pub replies: Vec<(String, Vec<Block>)>,
    /// `:note` has made it, and it is not in the file yet.
    pub is_note: bool,
}

pub fn is_lesson(file: &str) -> bool {
    [".md", ".markdown"].iter().any(|extension| file.to_lowercase().ends_with(extension))
}

impl Run {
    pub fn new(program: Program) -> Self {
        Self { program, options: Options::default(), setup: Vec::new(), setup_fence: 0..0, end: 0 }
    }

    /// The run's own options, and for the rest, those of the command line.
    pub fn options_over(&self, given: &Options) -> Options {
        let globals = [&self.options.globals[..], &given.globals].concat();
        Options {
            space: given
                .space
                .or(self.options.space.filter(|_| given.store != Some(StoreKind::Plain))),
            store: given.store.or(self.options.store.filter(|_| given.space.is_none())),
            scope: given.scope.or(self.options.scope),
            pass: given.pass.or(self.options.pass),
            choices: if given.choices.is_empty() { &self.options.choices } else { &given.choices }
                .clone(),
            globals,
            ..given.clone()
        }
    }
}

impl Stop {
    /// Each wrong answer, with its reply on one line.
    pub fn plain_replies(&self) -> Vec<(String, String)> {
        let plain = |(wrong, blocks): &(String, Vec<Block>)| {
            let text = Vec::from_iter(blocks.iter().map(Block::plain)).join(" ").replace('\n', " ");
            (wrong.clone(), text.split_once(": ").map_or("", |parts| parts.1).trim().to_owned())
        };
        self.replies.iter().map(plain).collect()
    }
    pub fn is_like(&self, other: &Self) -> bool {
        self.title == other.title
            && self.commands.iter().map(|it| &it.1).eq(other.commands.iter().map(|it| &it.1))
    }
}
