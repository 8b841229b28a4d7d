//! What every fuzz target does with its bytes.

use cesk::{Error, Options, Passing, Program, Scoping, Snapshot};

/// Reads a program, and explains its first steps. Nothing may panic, and an error must be text.
pub fn exercise(file_name: &str, bytes: &[u8]) {
    if let Err(error) = first_steps(file_name, bytes) {
        assert!(!error.cause().is_empty());
        assert_eq!(error.to_string().chars().find(|&c| c.is_control() && c != '\n'), None);
    }
}

fn first_steps(file_name: &str, bytes: &[u8]) -> Result<(), Error> {
    let mut options = Options::default();
    if file_name.ends_with(".imp") {
        // The length picks one of the twelve pairs, and a store that is small enough to collect.
        let scopes = [Scoping::Static, Scoping::Dynamic, Scoping::Mixed];
        let passes = [Passing::Value, Passing::Reference, Passing::ValueResult, Passing::Name];
        options = options.with_scope(scopes[bytes.len() % 3]).with_pass(passes[bytes.len() % 4]);
        options = options.with_input("3 4").with_space(12.try_into().unwrap());
    }
    let start = Program::parse(file_name, bytes)?.start(&options)?;
    for state in std::iter::successors(Some(start), Snapshot::step).take(40) {
        assert_eq!(state.explain().is_none(), state.outcome().is_some());
        let cells = state.store().take(20).map(|cell| cell.value().to_string());
        let frames = state.continuation().take(3).map(|frame| frame.text().to_owned());
        std::hint::black_box((
            state.control(),
            state.environment().last(),
            cells.chain(frames).count(),
        ));
        state.outcome().transpose()?;
    }
    Ok(())
}
