//! The sizes past which `cesk` refuses to go on, each with its refusal.

use crate::error::Error;

/// A browser gives a page a small stack, and less memory.
const IN_BROWSER: bool = cfg!(target_family = "wasm");

pub const SOURCE_BYTES: usize = 16 << 20;
pub const NESTING: usize = if IN_BROWSER { 200 } else { 10_000 };
/// Normalising nests each of a Scheme program's operands and forms inside the one before.
pub const EXPRESSIONS: usize = 1 << 21;
/// Threads at one time, and `par`s inside each other.
pub const THREADS: usize = 256;
pub const DIGITS: usize = 1_000_000;
/// Live cells in a store, and also frames in a continuation.
pub const CELLS: usize = if IN_BROWSER { 1 << 22 } else { 1 << 25 };
const CELLS_IN_WORDS: &str = if IN_BROWSER { "2^22 (4,194,304)" } else { "2^25 (33,554,432)" };
pub const MEMORY_BYTES: usize = if IN_BROWSER { 512 << 20 } else { 2 << 30 };
pub const ANSWER_BYTES: usize = 64 << 20;
/// An answer as a test reads it, which may end in CRLF.
pub const OUTPUT_BYTES: usize = ANSWER_BYTES + 2;

/// The refusal for a limit that is lower in a browser.
fn of_host(cause: String) -> Error {
    Error::limit(cause + if IN_BROWSER { ", the limit in a browser" } else { "" })
}

pub fn source() -> Error {
    Error::limit("the source file is larger than 16 MiB")
}

pub fn nesting() -> Error {
    let levels = if IN_BROWSER { "200" } else { "10,000" };
    let counted = "each bracket, each operator of a chain and each λ definition counts as one";
    of_host(format!("nesting is deeper than {levels} levels ({counted})"))
}

pub fn expressions() -> Error {
    Error::limit("the Scheme program has more than 2^21 (2,097,152) expressions")
}

pub fn threads() -> Error {
    Error::limit("there would be more than 256 threads, or `par`s inside each other")
}

pub fn digits() -> Error {
    Error::limit("an integer has more than 1,000,000 digits")
}

pub fn cells() -> Error {
    of_host(format!("the store needs more than {CELLS_IN_WORDS} cells"))
}

pub fn frames() -> Error {
    of_host(format!("the continuation needs more than {CELLS_IN_WORDS} frames"))
}

pub fn memory() -> Error {
    let size = if IN_BROWSER { "512 MiB" } else { "2 GiB" };
    of_host(format!("the store and the continuation take more than {size} of memory"))
}

pub fn answer() -> Error {
    Error::limit("the printed answer would be longer than 64 MiB")
}

pub fn output() -> Error {
    Error::limit("the program's output would be longer than 64 MiB")
}

pub fn string() -> Error {
    Error::limit("a string would be longer than 64 MiB")
}

pub fn steps(max: u64) -> Error {
    Error::limit(format!("the program has not ended after {max} steps (--max-steps)"))
}
