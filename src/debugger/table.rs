//! The trace table: some expressions' values, at each stop of a breakpoint or whenever they change.

use super::breakpoints::{Breakpoint, Breakpoints};
use super::search::{Goal, Search};
use crate::error::Error;
use crate::machine::Value;
use crate::memory::meter;
use crate::snapshot::{Runner, Tracker};
use crate::source::text::outside_brackets;

/// The steps that one batch takes when it evaluates the columns after each.
const CLOSE_BATCH: usize = 256;

pub struct Table {
    pub headings: Vec<String>,
    /// As it would follow `:table`.
    pub command: String,
    pub runner: Runner,
    columns: Tracker,
    stops: Option<Search>,
}

pub struct TableRow {
    pub step: u64,
    pub values: Vec<Option<Value>>,
}

impl Table {
    /// Reads `EXPR, … [at SPEC]`.
    pub fn parse(text: &str, view: usize, runner: Runner) -> Result<Self, Error> {
        let at = outside_brackets(text).find(|&at| text[at..].starts_with(" at "));
        Self::new(&[&text[..at.unwrap_or(text.len())]], at.map(|at| &text[at + 4..]), view, runner)
    }

    /// Each of `columns` is one expression, or several with commas between them.
    pub fn new(
        columns: &[&str],
        spec: Option<&str>,
        view: usize,
        runner: Runner,
    ) -> Result<Self, Error> {
        let program = runner.program();
        let mut headings = Vec::new();
        for text in columns {
            let mut start = 0;
            for end in
                outside_brackets(text).filter(|&at| text[at..].starts_with(',')).chain([text.len()])
            {
                headings.push(text[std::mem::replace(&mut start, end + 1)..end].trim().to_owned());
            }
        }
        // `a b` is no expression, so it can only be two columns.
        let apart = |text: String| {
            let cuts = Vec::from_iter(
                [0].into_iter()
                    .chain(outside_brackets(&text).filter(|&at| text[at..].starts_with(' ')))
                    .chain([text.len()]),
            );
            let words =
                Vec::from_iter(cuts.windows(2).map(|cut| text[cut[0]..cut[1]].trim().to_owned()));
            let is_list = program.query(&text).is_err()
                && words.iter().all(|word| word.is_empty() || program.query(word).is_ok());
            if is_list { words } else { vec![text] }
        };
        let headings = Vec::from_iter(
            headings.into_iter().flat_map(apart).filter(|heading| !heading.is_empty()),
        );
        let query = |text: &String| {
            program
                .query(text)
                .map_err(|error| Error::usage(format!("in the column `{text}`: {}", error.cause())))
        };
        let queries = headings.iter().map(query).collect::<Result<Vec<_>, _>>()?;
        let point =
            spec.map(|spec| Breakpoint::parse(spec, view, &runner.snapshot())).transpose()?;
        let at = point.as_ref().map(|point| format!(" at {}", point.spec(program)));
        let stops = point.map(|point| Search::new(Goal::Nothing, &Breakpoints::only(point)));
        Ok(Self {
            command: headings.join(", ") + &at.unwrap_or_default(),
            headings,
            runner,
            columns: Tracker::new(queries),
            stops,
        })
    }

    /// Takes a batch of steps and adds their rows. Returns the run's outcome once it has one.
    pub fn advance(&mut self, rows: &mut Vec<TableRow>) -> Option<Result<String, Error>> {
        let Some(search) = &mut self.stops else {
            for _ in 0..CLOSE_BATCH {
                let state = self.runner.state();
                rows.extend(
                    self.columns.changes(state).map(|values| TableRow { step: state.step, values }),
                );
                if let outcome @ Some(_) = self.runner.outcome() {
                    return outcome;
                }
                let is_heavy = meter::needs_pause();
                self.runner.run(1);
                if is_heavy || meter::needs_pause() || self.runner.state().is_waiting() {
                    break;
                }
            }
            return None;
        };
        // A stop is known only once its step has been taken, so a copy runs ahead.
        let mut ahead = self.runner.state().clone();
        let mut hits = Vec::new();
        search.scan(&mut ahead, self.runner.allowance(u64::MAX), |hit| {
            hits.push(hit.0);
            hits.len() < 16
        });
        for step in hits {
            self.run_to(step);
            rows.push(TableRow { step, values: self.columns.values(self.runner.state()) });
        }
        self.run_to(ahead.step);
        self.runner.outcome()
    }

    fn run_to(&mut self, step: u64) {
        while self.runner.state().step < step {
            self.runner.run(step - self.runner.state().step);
        }
    }
}
