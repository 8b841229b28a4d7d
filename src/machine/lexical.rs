//! What machines with closures have in common when they are looked at.

use std::collections::HashSet;
use std::hash::Hash;

use super::{Machine, ROOMY, Status};
use crate::error::Error;
use crate::memory::meter;
use crate::source::Writer;

/// The most nodes of a λ that are searched for the variables it captures.
pub const CAPTURE_SEARCH: usize = 1000;
/// The work that an expression typed in the debugger may take: some millions of steps.
const ASIDE_WORK: usize = 128 << 20;

/// A closure's code, cut short if there are captured variables to show after it.
pub fn closure_text<'a>(
    code: impl FnOnce(usize) -> String,
    captured: impl Iterator<Item = (&'a str, String)>,
) -> String {
    let captured = Writer::phrase(ROOMY / 2, |out| {
        out.list(captured, " ", |out, (name, value)| out.put(&format!("{name}={value}")));
    });
    if captured.is_empty() { code(ROOMY) } else { format!("{} {{{captured}}}", code(ROOMY / 2)) }
}

/// The last `count` of some bindings, oldest first, each with whether a newer one has its name.
pub fn shadowed<B, N: Hash + Eq>(
    newest_first: impl Iterator<Item = B>,
    name: impl Fn(&B) -> N,
    count: usize,
) -> Vec<(B, bool)> {
    let mut seen = HashSet::new();
    let marked = newest_first.map(|binding| (!seen.insert(name(&binding)), binding));
    Vec::from_iter(marked)
        .into_iter()
        .rev()
        .take(count)
        .map(|(hidden, binding)| (binding, hidden))
        .collect()
}

/// Runs a scratch machine to its answer, giving up if that takes long.
pub fn run_aside(machine: &mut dyn Machine) -> Result<(), Error> {
    let mut work = meter::rest();
    while matches!(machine.status(), Status::Running) && work < ASIDE_WORK {
        work += 16 * machine.run(1 << 12) as usize + meter::rest();
    }
    meter::work(work);
    match machine.status() {
        Status::Answered => Ok(()),
        Status::Failed(error) => Err(error.clone()),
        Status::Running => Err(Error::limit("the expression takes too long to evaluate")),
    }
}
