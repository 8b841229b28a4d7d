//! A second run, beside the first.

use super::App;
use crate::debugger::{Comparison, Debugger, Difference};
use crate::view::View;

pub struct Versus {
    /// What follows `:versus`, and whether that names a file.
    pub spec: String,
    pub is_file: bool,
    /// What tells each run from the other.
    pub first_label: String,
    pub label: String,
    pub debugger: Debugger,
    pub view: View,
    /// How many steps this run is ahead of the first, whose edits do not count.
    pub lead: i64,
    pub search: Option<Comparison>,
    pub difference: Option<Difference>,
}

impl App {
    /// The sentence about the first difference, if both runs are at it.
    pub fn difference_here(&self) -> Option<String> {
        let Versus { difference, view, .. } = self.versus.as_ref()?;
        let states = [&self.view.now, &view.now];
        difference
            .as_ref()
            .filter(|it| it.steps == states.map(|state| state.step_number()))
            .map(|it| it.sentence(states))
    }
}
