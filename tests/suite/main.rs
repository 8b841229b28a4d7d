//! Tests of `cesk` from outside: through the library's interface and the two binaries.

mod commands;
mod exports;
mod files;
mod grading;
mod lambda;
mod limits;
mod random;
mod scheme;
mod scheme_random;
mod store;
mod support;
#[cfg(unix)]
mod terminal;
mod while_lang;
mod while_random;
