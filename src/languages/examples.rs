//! The built-in examples, in teaching order.

use crate::source::text::suggestion;

pub struct Example {
    pub file: &'static str,
    /// What to watch for.
    pub lesson: &'static str,
    pub text: &'static str,
}

macro_rules! examples {
    ($($file:literal $lesson:literal,)*) => {
        &[$(Example {
            file: $file,
            lesson: $lesson,
            text: include_str!(concat!("../../assets/examples/", $file)),
        }),*]
    };
}

pub const EXAMPLES: &[Example] = examples![
    "factorial.json" "Each round pushes a loop frame and pops it again",
    "scope.while" "An inner x shadows the outer; the block's end restores E",
    "aliasing.while" "Assignment copies a location, so two names share an array",
    "cycle.while" "Two arrays point at each other; press v in the Store pane",
    "sort.while" "Watch a field with w; ask who wrote it with W",
    "big-numbers.while" "Integers never overflow: 2 to the 100th",
    "number-expected.while" "An array where + wants a number; step back from the error",
    "off-by-one.while" "An index one past the end; find out where it came from",
    "not-an-array.while" "A number overwrites the array that is indexed next",
    "array-as-index.while" "The third indexing error: an index that is an array",
    "collection.while" "Garbage fills the store; press i to see it collected",
    "out-of-space.while" "A list that keeps growing: the collector cannot save it",
    "forever.while" "An endless loop: c runs, Esc stops, and you can still rewind",
    "add.lam" "The CEK machine; v in the Continuation pane shows the hole",
    "closure.lam" "The inner λ remembers x after the call that bound it",
    "church.lam" "Church numerals: two applied to three is nine",
    "stuck.lam" "An integer applied as a function: no rule fits",
    "omega.lam" "Ω runs for ever, and K never grows past one frame",
    "non-tail.scm" "Each call waits for the next, so K grows",
    "tail.scm" "The same sum with tail calls: K stays as it was",
    "counter.scm" "Two closures, each with its own cell; Enter opens one",
    "early-exit.scm" "call/cc: calling k abandons the frames in between",
    "re-entry.scm" "One continuation, entered three times",
    "not-a-procedure.scm" "One pair of brackets too many calls a number",
    "wrong-arity.scm" "A call with an argument missing",
    "wrong-type.scm" "A one-armed if gives void, which + cannot use",
    "divide-by-zero.scm" "A loop that counts down one step too far",
    "too-early.scm" "A variable is read while its cell is still unassigned",
];

impl Example {
    pub fn name(&self) -> &'static str {
        self.file.split('.').next().unwrap_or(self.file)
    }
}

pub fn find(name: &str) -> Option<&'static Example> {
    EXAMPLES.iter().find(|example| example.name() == name)
}

/// What to add when `name` is no example.
pub fn hint(name: &str) -> String {
    match suggestion(name, EXAMPLES.iter().map(Example::name)) {
        close if close.is_empty() => "; `cesk examples` lists the examples".to_owned(),
        close => close,
    }
}
