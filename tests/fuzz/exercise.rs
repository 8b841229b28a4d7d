//! What every fuzz target does with its bytes.

use cesk::{Error, Options, Program, Snapshot};

/// Reads a program, and explains its first steps. Nothing may panic, and an error must be text.
pub fn exercise(file_name: &str, bytes: &[u8]) {
    if let Err(error) = first_steps(file_name, bytes) {
        assert!(!error.cause().is_empty());
        assert_eq!(error.to_string().chars().find(|&c| c.is_control() && c != '\n'), None);
    }
}

fn first_steps(file_name: &str, bytes: &[u8]) -> Result<(), Error> {
    let start = Program::parse(file_name, bytes)?.start(&Options::default())?;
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
