//! One state of a trace for people, in the words of the source.

use crate::snapshot::{Moment, Program};
use crate::source::text::{clean, fit};
use crate::view::{Pane, View, lay_out, reads_of};

pub struct TracePage {
    pub view: View,
}

/// A pane's row as one line.
pub struct PaneLine {
    pub text: String,
    pub changed: bool,
    pub read: bool,
    pub dim: bool,
}

impl PaneLine {
    /// For a format that collapses spaces: the columns, escaped, with its own `gap` between them.
    pub fn spaced(&self, escape: impl Fn(&str) -> String, gap: &str) -> String {
        let columns = self.text.split("  ").map(str::trim).filter(|column| !column.is_empty());
        Vec::from_iter(columns.map(escape)).join(gap)
    }
}

/// The program as the Control pane first shows it, safe to show.
pub fn code(program: &Program) -> Vec<String> {
    let listing = program.listing(program.definition().first_view);
    (0..listing.len()).map(|at| clean(&fit(listing.line(at).1, 600)).into_owned()).collect()
}

pub fn numbered(program: &Program) -> String {
    Vec::from_iter((1..).zip(code(program)).map(|(number, line)| format!("{number:3}  {line}")))
        .join("\n")
}

impl TracePage {
    pub fn new(moment: &Moment) -> Self {
        Self { view: View::new(moment, moment.now.program().definition().first_view) }
    }

    pub fn step(&self) -> u64 {
        self.view.now.step_number()
    }

    /// At most `height` of a pane's rows, and a line for the rest.
    pub fn lines(&self, pane: Pane, height: usize) -> Vec<PaneLine> {
        let rows = self.view.relevant_rows(pane, height, None);
        let shown = lay_out(&rows, 160, rows.len()).into_iter().map(|laid| PaneLine {
            text: laid.parts.concat().trim_end().to_owned(),
            changed: laid.row.changed,
            read: laid.row.read,
            dim: laid.row.dim,
        });
        let on_show = rows.iter().map(|row| 1 + row.more_cells).sum();
        // K's rows say themselves what they leave out.
        let rest = match self.view.len(pane).saturating_sub(on_show) {
            _ if pane == Pane::Continuation => None,
            0 => None,
            n => Some(PaneLine {
                text: format!("… {n} more"),
                changed: false,
                read: false,
                dim: true,
            }),
        };
        shown.chain(rest).collect()
    }

    /// The panes other than Control.
    pub fn tables(&self) -> impl Iterator<Item = Pane> {
        Pane::all(self.view.program()).skip(1)
    }

    /// The rule that led here, and its sentence.
    pub fn did(&self) -> (&'static str, String) {
        self.view.did.as_ref().map_or(("start", String::new()), |did| {
            let reads = reads_of(did).map(|reads| format!("; {}", reads.replace('\u{a0}', " ")));
            (did.rule, clean(&(did.sentence.clone() + &reads.unwrap_or_default())).into_owned())
        })
    }

    pub fn control(&self) -> String {
        clean(self.view.now.control().text()).into_owned()
    }
}
