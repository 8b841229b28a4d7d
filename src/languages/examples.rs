//! The built-in examples, in teaching order.

pub struct Example {
    pub file: &'static str,
    /// What to watch for.
    pub about: &'static str,
    pub text: &'static str,
}

macro_rules! examples {
    ($($file:literal $about:literal,)*) => {
        &[$(Example {
            file: $file,
            about: $about,
            text: include_str!(concat!("../../assets/examples/", $file)),
        }),*]
    };
}

pub const EXAMPLES: &[Example] = examples![
    "gcd.imp" "Textbook While: a loop, three variables, and the final state",
    "collatz.imp" "It asks for a number; stepping back takes the output back",
    "binary-search.imp" "Try :table lo, hi, mid at while",
    "insertion-sort.imp" "In C's style; i shows each look-up inside a step",
    "linked-list.imp" "A list reversed in place; press v in the Store pane",
    "recursion.imp" "fact(4): each call pushes a frame, and each return pops one",
    "swap.imp" "Parameters by reference: two names, one cell",
    "exception.imp" "An exception drops two calls on its way to the handler",
    "invariant.imp" "Hoare annotations are checked as the program runs",
    "lost-update.imp" "Two threads each add 1, and one addition is lost; t picks who goes next",
    "peterson.imp" "Peterson's lock: :outcomes finds no failed assertion",
    "deadlock.imp" "Two locks, taken in opposite orders",
    "halving.core" "Core: floats, and a loop that runs while its test is 0",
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
    "garbage.while" "A block leaves garbage behind; press i to see it collected",
    "collection.while" "Garbage that is a cycle is collected too",
    "out-of-space.while" "A list that keeps growing: the collector cannot save it",
    "forever.while" "An endless loop: c runs, Esc stops, and you can still rewind",
    "add.lam" "The CEK machine; v in the Continuation pane shows the hole",
    "closure.lam" "The inner λ remembers x after the call that bound it",
    "church.lam" "Church numerals: two applied to three is nine",
    "arithmetic.lam" "Church arithmetic, in the usual notation",
    "fixed-point.lam" "Factorial with no recursion, by a fixed point",
    "stuck.lam" "An integer applied as a function: no rule fits",
    "omega.lam" "Ω runs for ever, and K never grows past one frame",
    "non-tail.scm" "Each call waits for the next, so K grows",
    "tail.scm" "The same sum with tail calls: K stays as it was",
    "counter.scm" "Two closures, each with its own cell; Enter opens one",
    "account.scm" "Two closures share one cell; press v in the Store pane",
    "two-names.scm" "a and b are one list, and c only looks like it",
    "reverse.scm" "A list reversed in place, with no new pair",
    "ring.scm" "A cyclic list becomes garbage, and is collected",
    "early-exit.scm" "call/cc: calling k abandons the frames in between",
    "re-entry.scm" "One continuation, entered three times",
    "generator.scm" "A generator: two continuations take turns",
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
