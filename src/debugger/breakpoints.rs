//! Breakpoints and watchpoints: reading them, and testing states against them.

use super::condition::Condition;
use crate::error::Error;
use crate::machine::{COLLECT, CellId, Machine, State};
use crate::snapshot::Program;
use crate::source::Site;
use crate::source::text::suggestion;

#[derive(Clone, Default)]
pub struct Breakpoints {
    pub list: Vec<Breakpoint>,
    numbered: usize,
}

#[derive(Clone)]
pub struct Breakpoint {
    /// Its own for good, so that deleting another does not rename it.
    pub number: usize,
    pub enabled: bool,
    trigger: Trigger,
    condition: Option<Condition>,
}

#[derive(Clone, PartialEq)]
enum Trigger {
    Kind(&'static str),
    Rule(&'static str),
    /// A line, counted from 0, of one of the listings, and the sites on it.
    Line {
        view: usize,
        line: usize,
        sites: Vec<Site>,
    },
    /// A write to one cell, wherever it has moved.
    Cell {
        cell: CellId,
        label: String,
        is_place: bool,
    },
    /// A write to whichever cell a left-hand side names at the time.
    Place(String),
}

impl Breakpoints {
    /// Reads `KIND|RULE|LINE [if EXPR OP EXPR]`. Lines are those of listing `view`.
    pub fn add(
        &mut self,
        spec: &str,
        program: &Program,
        view: usize,
        machine: &dyn Machine,
    ) -> Result<&Breakpoint, Error> {
        let (place, rest) =
            spec.trim().split_once(char::is_whitespace).unwrap_or((spec.trim(), ""));
        let trigger = Trigger::parse(place, program, view)?;
        let condition = match rest.trim_start().strip_prefix("if") {
            None if rest.is_empty() => None,
            Some(text) if text.starts_with([' ', '(']) => Some(Condition::parse(text, machine)?),
            _ => return Err(Error::usage(format!("a condition reads `{place} if EXPR == EXPR`"))),
        };
        Ok(self.insert(trigger, condition))
    }

    /// Watches the cell that `place` names now, or else whichever it comes to name.
    pub fn watch(&mut self, place: &str, machine: &dyn Machine) -> Result<&Breakpoint, Error> {
        let store = machine.store().ok_or_else(no_store)?;
        match store.locate(place) {
            Ok(address) => self.watch_cell(address, Some(place), machine),
            Err(error) if error.is_out_of_scope() => {
                Ok(self.insert(Trigger::Place(place.into()), None))
            }
            Err(error) => Err(error),
        }
    }

    pub fn watch_cell(
        &mut self,
        address: usize,
        place: Option<&str>,
        machine: &dyn Machine,
    ) -> Result<&Breakpoint, Error> {
        let store = machine.store().ok_or_else(no_store)?;
        let cell = store.identify(address).ok_or_else(|| Error::usage("that address is free"))?;
        let place = place.map(str::to_owned).or_else(|| store.cell(address)?.place);
        let (is_place, label) = (place.is_some(), place.unwrap_or_else(|| format!("@{address}")));
        Ok(self.insert(Trigger::Cell { cell, label, is_place }, None))
    }

    fn insert(&mut self, trigger: Trigger, condition: Option<Condition>) -> &Breakpoint {
        let same = |old: &Breakpoint| old.trigger == trigger && old.condition == condition;
        let at = self.list.iter().position(same).unwrap_or(self.list.len());
        if at == self.list.len() {
            self.numbered += 1;
            self.list.push(Breakpoint { number: self.numbered, enabled: true, trigger, condition });
        }
        self.list[at].enabled = true;
        &self.list[at]
    }

    /// Deletes those that `doomed` picks, and says whether there were any.
    pub fn delete(&mut self, doomed: impl Fn(&Breakpoint) -> bool) -> bool {
        let before = self.list.len();
        self.list.retain(|point| !doomed(point));
        self.list.len() < before
    }

    pub fn enabled(&self) -> impl Iterator<Item = &Breakpoint> {
        self.list.iter().filter(|point| point.enabled)
    }

    pub fn any_enabled(&self) -> bool {
        self.enabled().next().is_some()
    }

    /// Before a step: lists those that stop here if the step takes a rule that suits them.
    /// Only the step itself can tell its rule.
    pub(super) fn arm(&self, machine: &dyn Machine, armed: &mut Vec<usize>) {
        armed.clear();
        for (at, point) in self.list.iter().enumerate().filter(|(_, point)| point.enabled) {
            let here = match &point.trigger {
                Trigger::Kind(COLLECT) | Trigger::Rule(_) => true,
                Trigger::Kind(kind) => *kind == machine.kind(),
                Trigger::Line { sites, .. } => sites.contains(&machine.site()),
                Trigger::Cell { .. } | Trigger::Place(_) => false,
            };
            if here && point.condition.as_ref().is_none_or(|test| test.holds(machine)) {
                armed.push(at);
            }
        }
    }

    /// After the step: the first armed breakpoint that the rule suits.
    pub(super) fn fired(&self, machine: &dyn Machine, armed: &[usize]) -> Option<usize> {
        let suits = |point: &&Breakpoint| match point.trigger {
            Trigger::Rule(rule) | Trigger::Kind(rule @ COLLECT) => machine.rule() == Some(rule),
            _ => machine.rule() != Some(COLLECT),
        };
        armed.iter().map(|&at| &self.list[at]).find(suits).map(|point| point.number)
    }

    /// After a step: the first watchpoint whose cell it wrote.
    pub(super) fn watched(&self, machine: &dyn Machine) -> Option<usize> {
        let wrote = |point: &&Breakpoint| match &point.trigger {
            Trigger::Cell { cell, .. } => machine.store().is_some_and(|store| store.wrote(*cell)),
            Trigger::Place(place) => machine.store().is_some_and(|store| {
                let mut written = store.written().into_iter().peekable();
                written.peek().is_some()
                    && store.locate(place).is_ok_and(|at| written.any(|range| range.contains(&at)))
            }),
            _ => false,
        };
        self.enabled().find(wrote).map(|point| point.number)
    }

    /// The breakpoint or watchpoint that would stop a run in this state.
    pub(super) fn stop_at(&self, state: &State) -> Option<usize> {
        let mut armed = Vec::new();
        self.arm(&*state.machine, &mut armed);
        self.watched(&*state.machine).or_else(|| {
            let mut after = (!armed.is_empty()).then(|| state.clone())?;
            after.advance().then(|| self.fired(&*after.machine, &armed))?
        })
    }

    /// The same breakpoints for an edited program. A line's follows its text. A watchpoint goes
    /// by its name, as the cells are new ones; without a name it is dropped.
    pub(super) fn carried_over(&self, old: &Program, new: &Program) -> Self {
        let carry = |point: &Breakpoint| {
            let trigger = match &point.trigger {
                _ if !std::ptr::eq(old.manual(), new.manual()) => return None,
                &Trigger::Line { view, line, .. } => {
                    let (text, listing) =
                        (old.listing(view).line(line).1.trim(), new.listing(view));
                    let same = (0..listing.len()).filter(|&at| listing.line(at).1.trim() == text);
                    let line = same.min_by_key(|at| at.abs_diff(line));
                    let line = line.unwrap_or(point.line()?.1.min(listing.len() - 1));
                    let sites = listing.steps_on(line).map(|(site, _)| site).collect();
                    Trigger::Line { view, line, sites }
                }
                Trigger::Cell { label, is_place, .. } => {
                    is_place.then(|| Trigger::Place(label.clone()))?
                }
                other => other.clone(),
            };
            Some(Breakpoint { trigger, ..point.clone() })
        };
        Self { list: self.list.iter().filter_map(carry).collect(), numbered: self.numbered }
    }
}

fn no_store() -> Error {
    Error::usage("this machine has no store, so there are no cells to watch")
}

impl Breakpoint {
    /// Its kind, if it is one that a check box stands for.
    pub fn plain_kind(&self) -> Option<&'static str> {
        if let (Trigger::Kind(kind), None) = (&self.trigger, &self.condition) {
            Some(kind)
        } else {
            None
        }
    }

    /// Its listing and line.
    pub fn line(&self) -> Option<(usize, usize)> {
        if let Trigger::Line { view, line, .. } = self.trigger { Some((view, line)) } else { None }
    }

    pub fn cell(&self) -> Option<CellId> {
        if let Trigger::Cell { cell, .. } = self.trigger { Some(cell) } else { None }
    }

    /// Whether it may stop at this item, which is then marked in the margin.
    pub fn marks(&self, site: Site, kind: &str) -> bool {
        match &self.trigger {
            Trigger::Kind(own) => *own == kind,
            Trigger::Rule(rule) => rule.split('-').next() == Some(kind),
            Trigger::Line { sites, .. } => sites.contains(&site),
            Trigger::Cell { .. } | Trigger::Place(_) => false,
        }
    }
}

impl std::fmt::Display for Breakpoint {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let number = self.number;
        match &self.trigger {
            Trigger::Kind(name) | Trigger::Rule(name) => write!(f, "breakpoint {number}: {name}"),
            Trigger::Line { line, .. } => write!(f, "breakpoint {number}: line {}", line + 1),
            Trigger::Cell { label, .. } | Trigger::Place(label) => {
                write!(f, "watchpoint {number}: {label}")
            }
        }?;
        self.condition.iter().try_for_each(|condition| write!(f, " if {condition}"))
    }
}

impl Trigger {
    fn parse(word: &str, program: &Program, view: usize) -> Result<Self, Error> {
        let manual = program.manual();
        let rules =
            manual.rules.iter().map(|rule| rule.name).filter(|rule| !manual.kinds.contains(rule));
        if let Some(kind) = manual.kinds.iter().find(|&&kind| kind == word) {
            return Ok(Self::Kind(kind));
        }
        if let Some(rule) = rules.clone().find(|&rule| rule == word) {
            return Ok(Self::Rule(rule));
        }
        let Ok(number) = word.parse::<usize>() else {
            let close = suggestion(word, manual.kinds.iter().copied().chain(rules.clone()));
            let (kinds, rules) = (manual.kinds.join(", "), Vec::from_iter(rules).join(", "));
            return Err(Error::usage(format!(
                "cannot break on `{word}`{close}{} Give a line number, a kind ({kinds}) or a rule ({rules})",
                if close.is_empty() { "." } else { "" }
            )));
        };
        let listing = program.listing(view);
        if !(1..=listing.len()).contains(&number) {
            let last = listing.len();
            return Err(Error::usage(format!(
                "no line {number}: the Control pane has 1 to {last}"
            )));
        }
        let sites: Vec<Site> = listing.steps_on(number - 1).map(|(site, _)| site).collect();
        if sites.is_empty() {
            return Err(Error::usage(format!(
                "no step starts on line {number} of the Control pane"
            )));
        }
        Ok(Self::Line { view, line: number - 1, sites })
    }
}
