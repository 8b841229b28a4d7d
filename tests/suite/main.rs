//! Tests of `cesk` from outside: through the library's interface and the two binaries.

mod commands;
mod derivations;
mod experiments;
mod exports;
mod files;
mod grading;
mod lambda;
mod layers;
mod lessons;
mod limits;
mod pasted;
mod procedures;
mod procedures_random;
mod queries;
mod racket;
mod random;
mod scheme;
mod scheme_oracle;
mod scheme_random;
mod store;
mod support;
#[cfg(unix)]
mod terminal;
mod textbook;
mod textbook_random;
mod threads;
mod tiny;
mod while_lang;
mod while_random;
mod wording;
