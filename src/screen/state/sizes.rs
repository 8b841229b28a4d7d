//! How much room a run's panes will want. It is measured once, so that they never move.

use crate::debugger::Debugger;
use crate::memory::meter;
use crate::source::text::{fit, width};
use crate::view::{Pane, Row, Shade, View};

/// The steps that are looked at, and how many of the first have their rows measured.
const STEPS: u64 = 2000;
const MEASURED: u64 = 120;

#[derive(Default)]
pub struct PaneSizes {
    /// For each pane: the most rows, and the columns that most of those take.
    pub rows: [usize; 4],
    pub columns: [usize; 4],
    /// The widths of the program's first lines, each with whether it is only a comment.
    pub lines: Vec<(usize, bool)>,
}

impl PaneSizes {
    pub fn of(debugger: &Debugger) -> Self {
        let mut runner = debugger.runner_before(0);
        let program = &debugger.program;
        let listing = program.definition().first_view;
        let mut sizes = Self::default();
        let mut widths = [const { Vec::new() }; 4];
        // A long program's steps may be slow.
        for step in 0..STEPS.min(program.batch()) {
            let now = runner.snapshot();
            let view = View::still(
                if program.shows_file(listing) { now.as_written() } else { now },
                listing,
            );
            for pane in Pane::all(program) {
                let is_grouped =
                    pane == Pane::Environment && view.len(pane) > 1 && view.now.owner().is_some();
                let headings = 2 * usize::from(is_grouped);
                sizes.rows[pane as usize] =
                    sizes.rows[pane as usize].max(view.len(pane) + headings);
                sizes.rows[3] = sizes.rows[3].max(view.thread_height());
                if step < MEASURED && step % 3 == 0 {
                    widths[pane as usize]
                        .extend(view.relevant_rows(pane, 8, None).iter().map(Row::width));
                }
            }
            if step == 0 {
                let lines = (0..view.len(Pane::Control).min(200)).map(|line| view.code(line).parts);
                let measure = |parts: Vec<(String, Shade)>| {
                    let is_comment = parts
                        .iter()
                        .all(|part| part.1 == Shade::Comment || part.0.trim().is_empty());
                    (
                        width(&fit(&String::from_iter(parts.into_iter().map(|part| part.0)), 200)),
                        is_comment,
                    )
                };
                sizes.lines = lines.map(measure).collect();
            }
            runner.run(1);
            if runner.state().is_waiting() {
                // What the input will bring cannot be known.
                sizes.rows[1..].iter_mut().for_each(|rows| *rows += 3);
            }
            if runner.state().step == step || meter::needs_pause() {
                break;
            }
        }
        for (columns, mut widths) in sizes.columns.iter_mut().zip(widths) {
            widths.sort_unstable();
            *columns = widths.get(widths.len() * 9 / 10).copied().unwrap_or(0);
        }
        sizes.columns[0] =
            sizes.lines.iter().filter(|line| !line.1).map(|line| line.0).max().unwrap_or(0);
        sizes
    }
}
