//! Carries breakpoints, watchpoints and bookmarks over to an edited program.

use std::collections::HashMap;

use similar::{Algorithm, DiffOp, capture_diff_slices};

use super::breakpoints::Breakpoint;
use super::condition::Condition;
use super::trigger::Trigger;
use super::{Debugger, Motion, Settings};
use crate::error::Error;
use crate::machine::{State, Trap};
use crate::snapshot::{Program, Snapshot};
use crate::source::Site;

/// A diff takes quadratic time at worst, so a change of more lines than this is not followed.
const MOST_CHANGED: usize = 4000;

/// A bookmark past this step is not looked for again, as a reload must be quick.
const FARTHEST_BOOKMARK: u64 = 1 << 22;

const FARTHEST_DECISION: u64 = 1 << 26;

#[derive(Clone, Copy)]
pub struct Bookmark {
    pub step: u64,
    /// Where C is.
    pub site: Site,
}

impl Debugger {
    /// Swaps in a new version of the program, and heads for the same step of it. Returns what was lost.
    pub fn reload(
        &mut self,
        program: Program,
        settings: Settings,
        keeps_input: bool,
    ) -> Result<Vec<String>, Error> {
        let mut new = Self::new(program, settings)?;
        if let (Some(old), Some(input), true) =
            (self.machine().input(), new.machine().input(), keeps_input)
        {
            let typed = old.words().split_off(input.words().len().min(old.words().len()));
            new.history.supply(&typed.join(" "));
        }
        let revision = Revision::new(&self.program, &new.program);
        let mut lost = Vec::new();
        new.breakpoints = self.breakpoints.clone();
        new.breakpoints.list.retain_mut(|point| {
            match revision.breakpoint(point, &new.moment.now) {
                Some(carried) => {
                    *point = carried;
                    true
                }
                None => {
                    lost.push(point.to_string());
                    false
                }
            }
        });
        for (name, &mark) in &self.bookmarks {
            match revision.bookmark(mark, self.history.first(), new.history.first()) {
                Some(mark) => _ = new.bookmarks.insert(name.clone(), mark),
                None => lost.push(format!("bookmark {name}")),
            }
        }
        for decision in self.decisions().iter().filter(|_| keeps_input) {
            new.start(Motion::Goto(decision.step.min(FARTHEST_DECISION)), 1);
            while new.is_busy() {
                new.work();
            }
            let shown = new.moment.now.clone();
            if new.step() != decision.step || new.execute(&decision.command(), 0, &shown).is_err() {
                lost.push(format!("`{}` at step {}", decision.command(), decision.step));
            }
        }
        // A second save may come before the first reload has got back to its step.
        let step = match self.motion.0 {
            Motion::Goto(step) if self.is_busy() && step != u64::MAX => step,
            _ => self.step(),
        };
        *self = new;
        self.look_ahead();
        self.start(Motion::Goto(step), 1);
        Ok(lost)
    }
}

/// The steps of a run at which C is `site`, as far as step `last` and a bounded amount of work.
fn visits(first: &State, site: Site, last: u64) -> impl Iterator<Item = u64> {
    let mut state = first.clone();
    let mut work = 0;
    let trap = Trap { sites: [site].into_iter().collect(), ..Trap::default() };
    let later = std::iter::from_fn(move || {
        while state.step < last && work < 1 << 28 {
            let taken = state.machine.run_until(last - state.step, &trap);
            state.step += taken;
            work += crate::memory::meter::take_work();
            if taken == 0 || state.machine.site() == site {
                return (taken > 0).then_some(state.step);
            }
        }
        None
    });
    (first.machine.site() == site).then_some(0).into_iter().chain(later)
}

/// Two versions of a program, and where each line of the old file is in the new one.
pub struct Revision<'a> {
    pub old: &'a Program,
    pub new: &'a Program,
    lines: HashMap<usize, usize>,
}

fn code_lines(program: &Program) -> Vec<&str> {
    program.source().text.lines().map(str::trim).collect()
}

impl<'a> Revision<'a> {
    pub fn new(old: &'a Program, new: &'a Program) -> Self {
        let (before, after) = (code_lines(old), code_lines(new));
        let head = before.iter().zip(&after).take_while(|(a, b)| a == b).count();
        let tail = before[head..]
            .iter()
            .rev()
            .zip(after[head..].iter().rev())
            .take_while(|(a, b)| a == b)
            .count();
        let mut lines: HashMap<usize, usize> = (0..head).zip(0..head).collect();
        lines.extend((before.len() - tail..before.len()).zip(after.len() - tail..));
        let before = &before[head..before.len() - tail];
        let after = &after[head..after.len() - tail];
        let ops = (before.len() + after.len() <= MOST_CHANGED)
            .then(|| capture_diff_slices(Algorithm::Patience, before, after));
        for op in ops.into_iter().flatten() {
            let pairs = match op {
                DiffOp::Equal { .. } => op.old_range().zip(op.new_range()).collect(),
                _ => edited(before, after, op),
            };
            lines.extend(pairs.into_iter().map(|(from, to)| (head + from, head + to)));
        }
        Self { old, new, lines }
    }

    /// The site in the new program that is this one of the old: on its line of the file, the one
    /// of the same kind that has as many such before it.
    pub fn site(&self, site: Site) -> Option<Site> {
        let (before, after) = (self.old.as_written(), self.new.as_written());
        let line = before.line_of(site);
        let kind = before.steps_on(line).find(|step| step.0 == site)?.1;
        let rank =
            before.steps_on(line).filter(|step| step.1 == kind).position(|step| step.0 == site)?;
        let alike =
            Vec::from_iter(after.steps_on(*self.lines.get(&line)?).filter(|step| step.1 == kind));
        let is_unsure = alike.len() != before.steps_on(line).filter(|step| step.1 == kind).count();
        alike.get(rank).filter(|_| !is_unsure).map(|step| step.0)
    }

    /// The step at which the new run has reached the same code as many times.
    fn bookmark(&self, mark: Bookmark, old: &State, new: &State) -> Option<Bookmark> {
        if mark.step == 0 || code_lines(self.old) == code_lines(self.new) {
            return Some(mark);
        }
        let site = self.site(mark.site).filter(|_| mark.step <= FARTHEST_BOOKMARK)?;
        let earlier = visits(old, mark.site, mark.step).position(|step| step == mark.step)?;
        Some(Bookmark { step: visits(new, site, 2 * FARTHEST_BOOKMARK).nth(earlier)?, site })
    }

    /// `None` if it is lost. A watchpoint goes by its name, as the cells are new ones.
    pub fn breakpoint(&self, point: &Breakpoint, state: &Snapshot) -> Option<Breakpoint> {
        let new = self.new;
        let trigger = match &point.trigger {
            Trigger::Kind(_)
            | Trigger::Rule(..)
            | Trigger::Procedure(_)
            | Trigger::Text(_)
            | Trigger::Anywhere => {
                return Breakpoint::parse(&point.label(), 0, state).ok().map(|it| Breakpoint {
                    number: point.number,
                    enabled: point.enabled,
                    ..it
                });
            }
            &Trigger::Line { view, line } if view < new.view_count() || view == new.file_view() => {
                let line = if self.old.shows_file(view) && new.shows_file(view) {
                    *self.lines.get(&line)?
                } else {
                    new.listing(view).line_of(point.sites.iter().find_map(|site| self.site(site))?)
                };
                new.listing(view).steps_on(line).next()?;
                Trigger::Line { view, line }
            }
            Trigger::Cell { place: Some(place), .. } | Trigger::Place(place, _)
                if new.definition().has_store() =>
            {
                Trigger::Place(place.clone(), new.query(place).ok()?.into())
            }
            _ => return None,
        };
        let condition = point
            .condition
            .as_ref()
            .map(|old| Condition::parse(&old.text, state))
            .transpose()
            .ok()?;
        Some(Breakpoint {
            number: point.number,
            enabled: point.enabled,
            ..Breakpoint::new(trigger, condition, new)
        })
    }
}

/// Among lines that were replaced, those that were only edited: each is more like one new line
/// than like any other, and that one more like it than any other old line is.
fn edited(before: &[&str], after: &[&str], op: DiffOp) -> Vec<(usize, usize)> {
    let olds = op.old_range();
    let news = op.new_range();
    if olds.len() * news.len() > MOST_CHANGED {
        return Vec::new();
    }
    let start = |line: &str| line.chars().take(200).collect::<String>();
    let first_word = |line: &str| line.split_whitespace().next().map(str::to_owned);
    let likeness = |old: usize, new: usize| {
        let bonus = if first_word(before[old]) == first_word(after[new]) { 0.25 } else { 0.0 };
        strsim::normalized_levenshtein(&start(before[old]), &start(after[new])) + bonus
    };
    let is_best = |&(old, new): &(usize, usize)| {
        let own = likeness(old, new);
        own >= 0.6
            && news.clone().all(|other| other == new || likeness(old, other) < own)
            && olds.clone().all(|other| other == old || likeness(other, new) < own)
    };
    olds.clone().flat_map(|old| news.clone().map(move |new| (old, new))).filter(is_best).collect()
}
