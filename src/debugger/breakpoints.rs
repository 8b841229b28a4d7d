//! Breakpoints and watchpoints, and their list.

use std::rc::Rc;

use super::condition::Condition;
use super::trigger::{Trigger, written_as};
use crate::error::Error;
use crate::machine::{CellId, RuleCard, Sites, no_store};
use crate::snapshot::{Program, Snapshot};
use crate::source::text::quote;
use crate::source::{Site, json};

#[derive(Clone, Default)]
pub struct Breakpoints {
    pub list: Vec<Breakpoint>,
    numbered: usize,
}

#[derive(Clone)]
pub struct Breakpoint {
    /// A breakpoint keeps its number for good, so that deleting another does not rename it.
    pub number: usize,
    pub enabled: bool,
    /// For a watched cell, the step at which it was picked.
    pub since: u64,
    pub(super) trigger: Trigger,
    pub(super) condition: Option<Rc<Condition>>,
    /// The states that need a look: those whose C is one of these.
    pub(super) sites: Rc<Sites>,
}

impl Breakpoint {
    /// Reads `KIND|RULE|LINE|FILE:LINE|"TEXT" [if CONDITION]`, or a condition alone. A bare line is
    /// one of listing `view`.
    pub fn parse(spec: &str, view: usize, state: &Snapshot) -> Result<Self, Error> {
        let spec = spec.trim();
        Self::with_place(spec, view, state).or_else(|error| {
            let test = spec.strip_prefix("if ").unwrap_or(spec);
            match Condition::parse(test, state) {
                Ok(condition) if spec.contains([' ', '=', '<', '>']) => {
                    Ok(Self::new(Trigger::Anywhere, Some(condition), state.program()))
                }
                Err(own) if test != spec && !test.starts_with("if") => Err(own),
                _ => Err(error),
            }
        })
    }

    fn with_place(spec: &str, view: usize, state: &Snapshot) -> Result<Self, Error> {
        let program = state.program();
        // A file's name may have spaces in it.
        let named = spec
            .find(&format!("{}:", program.file_name()))
            .filter(|&at| !spec[..at].contains(" if"));
        let skipped = match spec.starts_with('"') {
            true => json::string_length(spec),
            false => named.map_or(0, |at| at + program.file_name().len()),
        };
        let (place, rest) = spec.split_at(
            spec[skipped..].find(char::is_whitespace).map_or(spec.len(), |at| skipped + at),
        );
        let trigger = Trigger::parse(place, program, view)?;
        let condition = match rest.trim_start().strip_prefix("if") {
            None if rest.is_empty() => None,
            Some(text) if text.starts_with([' ', '(']) => Some(Condition::parse(text, state)?),
            _ => return Err(Error::usage(format!("a condition reads `{place} if EXPR == EXPR`"))),
        };
        Ok(Self::new(trigger, condition, program))
    }

    /// Watches the cell that `place` names now, or else whichever it comes to name.
    pub fn watch(spec: &str, state: &Snapshot) -> Result<Self, Error> {
        let (place, test) = spec
            .split_once(" if ")
            .map_or((spec, None), |(place, test)| (place.trim(), Some(test)));
        let condition = test.map(|test| Condition::parse(test, state)).transpose()?.map(Rc::new);
        Ok(Self { condition, ..Self::watch_place(place, state)? })
    }

    fn watch_place(place: &str, state: &Snapshot) -> Result<Self, Error> {
        let program = state.program();
        state.memory().ok_or_else(no_store)?;
        if let Some(address) = place.strip_prefix('@').and_then(|digits| digits.parse().ok()) {
            return Self::watch_cell(address, None, state);
        }
        let query = program.query(place)?;
        match state.address_of(&*query) {
            Ok(address) => Self::watch_cell(address, Some(place), state),
            Err(error) if error.is_out_of_scope() => {
                Ok(Self::new(Trigger::Place(place.into(), query.into()), None, program))
            }
            Err(error) => Err(error),
        }
    }

    pub fn watch_cell(
        address: usize,
        place: Option<&str>,
        state: &Snapshot,
    ) -> Result<Self, Error> {
        let store = state.memory().ok_or_else(no_store)?;
        let cell = store.identify(address).ok_or_else(|| Error::usage("that address is free"))?;
        let place = place.map(str::to_owned).or_else(|| store.cell(address)?.place);
        Ok(Self::new(Trigger::Cell { cell, address, place }, None, state.program()))
    }

    pub(super) fn new(trigger: Trigger, condition: Option<Condition>, program: &Program) -> Self {
        let code = program.code();
        let sites = match &trigger {
            Trigger::Kind(kind) => code.sites_of(kind),
            // The trap catches the rule itself, but a condition is about the state before it.
            Trigger::Rule(..) if condition.is_none() => Vec::new(),
            Trigger::Rule(rule) => {
                let every = || code.steps().into_iter().map(|step| step.0).collect();
                [rule.kind.map_or_else(every, |kind| code.sites_of(kind)), code.library_sites()]
                    .concat()
            }
            // A group starts on the line of a statement, which is to stop only once.
            &Trigger::Line { view, line } => {
                let steps = || program.listing(view).steps_on(line);
                let is_group = |step: &(Site, &str)| program.definition().groups.contains(&step.1);
                let has_statement = steps().any(|step| !is_group(&step));
                steps()
                    .filter(|step| !(has_statement && is_group(step)))
                    .map(|step| step.0)
                    .collect()
            }
            Trigger::Text(text) => written_as(text, program),
            Trigger::Anywhere => code.steps().into_iter().map(|step| step.0).collect(),
            Trigger::Procedure(name) => {
                let all = program.definition().procedures.iter();
                all.filter(|procedure| procedure.0 == *name).map(|procedure| procedure.1).collect()
            }
            Trigger::Cell { .. } => Vec::new(),
            Trigger::Place(_, query) => query.write_sites(),
        };
        let sites = Rc::new(sites.into_iter().collect());
        Self {
            number: 0,
            enabled: true,
            since: 0,
            trigger,
            condition: condition.map(Rc::new),
            sites,
        }
    }

    /// The breakpoint as a lesson's `until LINE` means it, which stops at a group too.
    pub(super) fn with_groups(self, program: &Program) -> Self {
        let Some((view, line)) = self.line() else { return self };
        Self {
            sites: Rc::new(program.listing(view).steps_on(line).map(|step| step.0).collect()),
            ..self
        }
    }

    /// The breakpoint's kind, if it is one that a check box stands for.
    pub fn plain_kind(&self) -> Option<&'static str> {
        match (&self.trigger, &self.condition) {
            (
                Trigger::Kind(kind) | Trigger::Rule(RuleCard { name: kind, is_kind: true, .. }),
                None,
            ) => Some(kind),
            _ => None,
        }
    }

    /// A line breakpoint's listing and line.
    pub fn line(&self) -> Option<(usize, usize)> {
        if let Trigger::Line { view, line } = self.trigger { Some((view, line)) } else { None }
    }

    pub fn cell(&self) -> Option<CellId> {
        if let Trigger::Cell { cell, .. } = self.trigger { Some(cell) } else { None }
    }

    /// Whether it may stop at this item, which is then marked in the margin.
    pub fn marks(&self, site: Site, kind: &str) -> bool {
        match &self.trigger {
            Trigger::Kind(own) => *own == kind,
            Trigger::Rule(rule) => rule.kind == Some(kind),
            Trigger::Line { .. } | Trigger::Procedure(_) | Trigger::Text(_) => {
                self.sites.contains(site)
            }
            Trigger::Cell { .. } | Trigger::Place(..) | Trigger::Anywhere => false,
        }
    }

    fn is_like(&self, other: &Self) -> bool {
        (self.cell(), self.line()) == (other.cell(), other.line())
            && (self.cell().is_some() && self.condition.is_none() && other.condition.is_none()
                || self.label() == other.label())
    }

    pub fn is_watchpoint(&self) -> bool {
        matches!(self.trigger, Trigger::Cell { .. } | Trigger::Place(..))
    }

    /// The command that sets it in a lesson, where a bare line is one of the file.
    pub fn command(&self, program: &Program) -> String {
        format!("{} {}", if self.is_watchpoint() { "watch" } else { "break" }, self.spec(program))
    }

    /// What follows that command's verb.
    pub fn spec(&self, program: &Program) -> String {
        let listing = self
            .line()
            .filter(|line| !program.shows_file(line.0))
            .map(|line| format!("{}:", program.view_name(line.0)));
        listing.unwrap_or_default() + &self.label()
    }

    /// What would follow `:break` or `:watch` to set it; for a cell without a name, its address.
    pub fn label(&self) -> String {
        let place = match &self.trigger {
            Trigger::Kind(name) | Trigger::Rule(RuleCard { name, .. }) => (*name).to_owned(),
            Trigger::Line { line, .. } => (line + 1).to_string(),
            Trigger::Procedure(name) => name.clone(),
            Trigger::Text(text) => quote(text),
            Trigger::Anywhere => String::new(),
            Trigger::Cell { place: Some(place), .. } | Trigger::Place(place, _) => place.clone(),
            Trigger::Cell { address, .. } => format!("@{address}"),
        };
        self.condition.iter().fold(place, |place, condition| {
            format!("{place} if {}", condition.text).trim_start().to_owned()
        })
    }
}

impl std::fmt::Display for Breakpoint {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let what = if self.is_watchpoint() { "watchpoint" } else { "breakpoint" };
        let line = if self.line().is_some() { "line " } else { "" };
        write!(f, "{what} {}: {line}{}", self.number, self.label())
    }
}

impl Breakpoints {
    /// Gives it a number. One that is there already is just switched on.
    pub fn insert(&mut self, point: Breakpoint) -> &Breakpoint {
        let at = self.list.iter().position(|old| old.is_like(&point)).unwrap_or(self.list.len());
        if at == self.list.len() {
            self.numbered += 1;
            self.list.push(Breakpoint { number: self.numbered, ..point });
        }
        self.list[at].enabled = true;
        &self.list[at]
    }

    pub fn only(point: Breakpoint) -> Self {
        Self { list: vec![point], numbered: 0 }
    }

    /// Deletes those that `doomed` picks, and says whether there were any.
    pub fn delete(&mut self, doomed: impl Fn(&Breakpoint) -> bool) -> bool {
        let before = self.list.len();
        self.list.retain(|point| !doomed(point));
        self.list.len() < before
    }

    /// Those that no check box stands for.
    pub fn beyond_kinds(&self) -> impl Iterator<Item = &Breakpoint> {
        self.list.iter().filter(|point| point.plain_kind().is_none())
    }

    pub fn enabled(&self) -> impl Iterator<Item = &Breakpoint> {
        self.list.iter().filter(|point| point.enabled)
    }
}
