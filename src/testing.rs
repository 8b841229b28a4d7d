//! What the unit tests share.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(4400), failure_persistence: None, ..Config::default() }
}

/// Code made of `leaves` and `forms`. In a form, each `_` is a part and each `~` is a space.
pub fn expressions(leaves: &'static str, forms: &'static str) -> impl Strategy<Value = String> {
    let one_of = |words: &'static str| select(Vec::from_iter(words.split_whitespace()));
    one_of(leaves).prop_map(str::to_owned).prop_recursive(4, 16, 2, move |part| {
        (one_of(forms), part.clone(), part)
            .prop_map(|(form, a, b)| form.replace('~', " ").replacen('_', &a, 1).replace('_', &b))
    })
}
