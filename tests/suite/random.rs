//! Seeded choices for generating programs. proptest shrinks the choices, and so the program.

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

pub struct Dice(std::vec::IntoIter<u16>);

impl Dice {
    /// Zero once the choices have run out, so 0 should always be the simplest case.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0.next().map_or(0, |roll| usize::from(roll) % bound)
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }
}

pub fn for_all(cases: u32, property: impl Fn(&mut Dice)) {
    let config = ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(4400),
        failure_persistence: None,
        max_shrink_time: 10_000,
        ..ProptestConfig::default()
    };
    let result =
        TestRunner::new(config).run(&prop::collection::vec(any::<u16>(), 0..400), |rolls| {
            property(&mut Dice(rolls.into_iter()));
            Ok(())
        });
    if let Err(failure) = result {
        panic!("{failure}");
    }
}
