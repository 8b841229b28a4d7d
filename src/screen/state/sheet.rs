//! A list of steps from across the run: where a value came from, or the trace table.

use crate::debugger::{Debugger, Origin, Outcomes, Table, TableRow, Why};

/// A table runs ahead of the step on show by this many rows, or else this many steps.
const ROWS_AHEAD: usize = 500;
const STEPS_AHEAD: u64 = 1 << 20;
/// Past this many rows, the oldest go.
const MOST_ROWS: usize = 100_000;

pub struct Sheet {
    pub list: List,
    /// In a table, `None` while the selection follows the current step.
    pub selected: Option<usize>,
    /// The step that Enter has left, for Esc to come back to.
    pub home: Option<u64>,
}

pub enum List {
    Why(Why),
    /// The search, and the step that it is from.
    Outcomes(Box<Outcomes>, u64),
    Table {
        table: Table,
        rows: Vec<TableRow>,
        is_whole: bool,
    },
}

impl Sheet {
    pub fn new(list: List) -> Self {
        Self { list, selected: None, home: None }
    }

    /// A table's selection goes with the current step again.
    pub fn follow_step(&mut self) {
        if let List::Table { .. } = self.list {
            self.selected = None;
        }
    }

    pub fn len(&self) -> usize {
        match &self.list {
            List::Why(why) => why.nodes.len(),
            List::Outcomes(search, _) => search.list().len(),
            List::Table { rows, .. } => rows.len(),
        }
    }

    /// While a question is open, a table's later rows would answer it.
    pub fn rows_on_show(&self, step: u64, is_asking: bool) -> usize {
        if is_asking && matches!(self.list, List::Table { .. }) {
            self.rows_until(step)
        } else {
            self.len()
        }
    }

    /// The selected row, when the debugger is at `step`.
    pub fn row(&self, step: u64) -> usize {
        self.selected
            .unwrap_or(self.rows_until(step).saturating_sub(1))
            .min(self.len().saturating_sub(1))
    }

    /// How many of a table's rows are for steps up to this one.
    pub fn rows_until(&self, step: u64) -> usize {
        if let List::Table { rows, .. } = &self.list {
            rows.partition_point(|row| row.step <= step)
        } else {
            0
        }
    }

    /// The step that a row stands for, once it is known.
    pub fn step_of(&self, row: usize) -> Option<u64> {
        match &self.list {
            List::Table { rows, .. } => Some(rows.get(row)?.step),
            List::Outcomes(..) => None,
            List::Why(why) => match &why.nodes.get(row)?.origin {
                Origin::Step(moment, _) => Some(moment.now.step_number()),
                Origin::Start => Some(0),
                Origin::Sought(_) | Origin::Bound(_) => None,
            },
        }
    }

    pub fn is_busy(&self, step: u64) -> bool {
        match &self.list {
            List::Why(why) => why.is_busy(),
            List::Outcomes(search, _) => !search.is_done(),
            List::Table { table, rows, is_whole } => {
                let row = self.row(step).max(self.rows_until(step));
                let state = table.runner.state();
                let from = self.selected.and_then(|row| self.step_of(row)).unwrap_or(0).max(step);
                !is_whole
                    && !state.is_waiting()
                    && rows.len() < row + ROWS_AHEAD
                    && state.step < from.saturating_add(STEPS_AHEAD)
            }
        }
    }

    pub fn work(&mut self, debugger: &mut Debugger) {
        match &mut self.list {
            List::Why(why) => why.work(debugger),
            List::Outcomes(search, _) => _ = search.advance(&mut |_| Ok(())),
            List::Table { table, rows, is_whole } => {
                *is_whole = table.advance(rows).is_some() && !table.runner.state().is_waiting();
                if rows.len() > MOST_ROWS {
                    rows.drain(..MOST_ROWS / 2);
                    self.selected = self.selected.map(|row| row.saturating_sub(MOST_ROWS / 2));
                }
            }
        }
    }

    /// The command that opens it.
    pub fn command(&self) -> String {
        match &self.list {
            List::Why(why) => format!("why {}", why.command),
            List::Outcomes(..) => "outcomes".to_owned(),
            List::Table { table, .. } => format!("table {}", table.command),
        }
    }
}
