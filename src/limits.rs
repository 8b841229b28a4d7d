//! The sizes past which `cesk` refuses to go on, each with its refusal.

use crate::error::Error;

pub const SOURCE_BYTES: usize = 16 << 20;
pub const NESTING: usize = 10_000;
/// Normalising nests each of a Scheme program's operands and forms inside the one before.
pub const EXPRESSIONS: usize = 1 << 21;
pub const DIGITS: usize = 1_000_000;
/// Live cells in a store, and also frames in a continuation.
pub const CELLS: usize = 1 << 25;
pub const MEMORY_BYTES: usize = 2 << 30;
pub const ANSWER_BYTES: usize = 64 << 20;
/// An answer as a test reads it, which may end in CRLF.
pub const OUTPUT_BYTES: usize = ANSWER_BYTES + 2;

pub fn source() -> Error {
    Error::limit("the source file is larger than 16 MiB")
}

pub fn nesting() -> Error {
    Error::limit("nesting is deeper than 10,000 levels")
}

pub fn expressions() -> Error {
    Error::limit("the Scheme program has more than 2^21 (2,097,152) expressions")
}

pub fn digits() -> Error {
    Error::limit("an integer has more than 1,000,000 digits")
}

pub fn cells() -> Error {
    Error::limit("the store needs more than 2^25 (33,554,432) cells")
}

pub fn frames() -> Error {
    Error::limit("the continuation needs more than 2^25 (33,554,432) frames")
}

pub fn memory() -> Error {
    Error::limit("the store and the continuation take more than 2 GiB of memory")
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
