//! A run's input, marks and steps as the commands that bring them back, for a lesson or a link.

use super::search::{Goal, Search};
use super::{Breakpoint, Breakpoints, Debugger};
use crate::snapshot::Snapshot;
use crate::source::text::{boundary, quote};

/// A step that is further on, or a later visit, goes by its number.
const FARTHEST: u64 = 1 << 20;
const MOST_VISITS: usize = 200;

impl Debugger {
    pub fn input_command(&self) -> Option<String> {
        let words = self.machine().input()?.words();
        (!words.is_empty()).then(|| format!("input {}", words.join(" ")))
    }

    /// The commands for the breakpoints and bookmarks, but for those in `given`. One that is off is a remark.
    pub fn mark_commands(&self, given: &[&str], route: &dyn Fn(u64) -> Vec<String>) -> Vec<String> {
        let points = self.breakpoints.list.iter().map(|point| {
            // A watched cell is the one that its name had at that step.
            let step = point.is_watchpoint().then(|| point.cell().map_or(0, |_| point.since));
            (step, point.command(&self.program), point.enabled)
        });
        let marks = self
            .bookmarks
            .iter()
            .map(|(name, mark)| (Some(mark.step), format!("mark {name}"), true));
        let mut lines = Vec::new();
        for (step, command, is_on) in points.chain(marks).filter(|it| !given.contains(&&*it.1)) {
            lines.extend(step.into_iter().flat_map(route));
            lines.push(if is_on { command } else { format!("# {command}") });
        }
        lines
    }

    /// The way to a step by the program's text, which outlasts edits as a step's number does not.
    pub fn route_to(&self, step: u64) -> Vec<String> {
        if self.horizon() == (step, true) && step > 0 {
            return vec!["end".to_owned()];
        }
        // A group's step has no text of its own, so it is found from a statement before it.
        let near = (1..=step).rev().take(4).filter(|_| step <= FARTHEST);
        let found = near.into_iter().find_map(|near| Some((near, self.until(near)?)));
        let Some((near, until)) = found else { return vec![format!("goto {step}")] };
        ["goto 0".to_owned(), until]
            .into_iter()
            .chain((near < step).then(|| format!("step {}", step - near)))
            .collect()
    }

    fn until(&self, step: u64) -> Option<String> {
        let mut runner = self.runner_before(step);
        runner.run_to(step);
        let state: Snapshot = runner.snapshot();
        let line = self.program.written(state.machine().site()).lines().next()?;
        let spec = quote(line[..boundary(line, 60)].trim_end());
        let point = Breakpoint::parse(&spec, 0, &state).ok()?;
        let mut search = Search::new(Goal::Nothing, &Breakpoints::only(point));
        let mut cursor = self.history.first().clone();
        let mut hits = Vec::new();
        while cursor.step <= step
            && hits.len() <= MOST_VISITS
            && !cursor.has_ended()
            && !cursor.is_waiting()
        {
            let left = step + 1 - cursor.step;
            search.scan(&mut cursor, left, |hit| {
                hits.extend(Some(hit.0).filter(|&at| at > 0));
                hits.len() <= MOST_VISITS
            });
        }
        match hits.iter().position(|&hit| hit == step)? {
            0 => Some(format!("until {spec}")),
            earlier => Some(format!("until {spec} {}", earlier + 1)),
        }
    }
}
