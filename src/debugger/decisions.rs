//! Edits and choices: putting them on the tape, and taking them off.

use std::rc::Rc;

use super::trigger::Trigger;
use super::{Breakpoint, Debugger};
use crate::error::Error;
use crate::machine::{COLLECT, Decision, Edit, Way, no_store};
use crate::snapshot::Moment;
use crate::source::text::outside_brackets;

impl Debugger {
    pub fn decisions(&self) -> Vec<Decision> {
        self.machine().tape().decisions()
    }

    /// The edit that leads on from a step, if one does.
    pub fn edit_at(&self, step: u64) -> Option<Decision> {
        self.decisions().into_iter().find(|it| it.step == step && it.edit.is_some())
    }

    pub fn edits_before(&self, step: u64) -> u64 {
        self.decisions().iter().filter(|it| it.step < step && it.edit.is_some()).count() as u64
    }

    /// Changes the tape, and forgets every state that it changes. The one on show may be among them,
    /// so a motion has to follow.
    pub fn decide(&mut self, new: Vec<Decision>) {
        let old = self.decisions();
        let is_same = |(a, b): &(&Decision, &Decision)| {
            (a.step, a.first, &a.numbers, a.edit.as_ref().map(Rc::as_ptr))
                == (b.step, b.first, &b.numbers, b.edit.as_ref().map(Rc::as_ptr))
        };
        let same = old.iter().zip(&new).take_while(is_same).count();
        let Some(from) = old.get(same).into_iter().chain(new.get(same)).map(|it| it.step).min()
        else {
            return;
        };
        self.machine().tape().replace(new);
        self.job = None;
        self.writes.clear();
        self.history.forget_from(from);
        let start = Moment::new(&self.program, None, self.history.first().clone());
        if self.step() >= from {
            self.moment = Moment::new(
                &self.program,
                None,
                self.history.nearest(from.saturating_sub(1), &start).clone(),
            );
        }
        self.look_ahead();
        // A cell that was picked later may never be made now, so it goes by its name.
        let program = &self.program;
        self.breakpoints.list.retain_mut(|point| match &point.trigger {
            Trigger::Cell { place, .. } if point.since > from => {
                let named = place.clone().and_then(|place| {
                    Some(Trigger::Place(place.clone(), program.query(&place).ok()?.into()))
                });
                named
                    .map(|trigger| {
                        let Breakpoint { trigger, sites, .. } =
                            Breakpoint::new(trigger, None, program);
                        *point = Breakpoint { trigger, sites, ..point.clone() };
                    })
                    .is_some()
            }
            _ => true,
        });
    }

    /// Reads `LHS = EXPR`, and makes that edit the next step. Returns the step after it.
    pub fn set(&mut self, text: &str) -> Result<u64, Error> {
        let now = self.moment.now.clone();
        now.memory().ok_or_else(no_store)?;
        if now.state().has_ended() || self.limit().is_some() {
            return Err(Error::usage("the run has ended here; step back to edit it"));
        }
        let texts = sides(text)
            .ok_or_else(|| Error::usage("write `:set x = 0`, or `:set a[2] = n + 1`"))?;
        let [target, value] = [self.program.query(&texts[0])?, self.program.query(&texts[1])?];
        let edit = Edit { texts, target, value };
        edit.apply(&mut *now.machine().fork())?;
        let step = now.step_number();
        let mut decisions = self.decisions();
        decisions.retain(|it| it.step < step || it.step == step && it.edit.is_none());
        let first = now.machine().chooser().map_or(0, |chooser| chooser.points().1);
        decisions.push(Decision { step, edit: Some(Rc::new(edit)), first, ..Decision::default() });
        self.decide(decisions);
        Ok(step + 1)
    }

    /// Takes back the last decision or all of them, and returns the step to go to.
    pub fn unset(&mut self, is_all: bool) -> Result<u64, Error> {
        let mut decisions = self.decisions();
        let kept = if is_all { Some(0) } else { decisions.len().checked_sub(1) };
        let kept = kept.ok_or_else(|| Error::usage("there is no edit or choice to take back"))?;
        let step = decisions.get(kept).map_or(u64::MAX, |first| first.step).min(self.step());
        decisions.truncate(kept);
        self.decide(decisions);
        Ok(step)
    }

    /// Decides the points of choice from the state on show. Returns the step to go to.
    pub fn choose(&mut self, numbers: Vec<u32>) -> Result<u64, Error> {
        let chooser = self
            .machine()
            .chooser()
            .filter(|_| self.program.definition().chooses)
            .ok_or_else(no_choice)?;
        let fits =
            |way: &Way| way.iter().zip(&numbers).all(|(choice, &number)| choice.number == number);
        if !chooser.ways().iter().any(fits) {
            return Err(Error::usage("that choice is out of range here"));
        }
        // A collection keeps the thread that was chosen before it.
        let step = self.step() - u64::from(self.machine().rule() == Some(COLLECT));
        let first = chooser.points().0;
        let mut decisions = self.decisions();
        decisions.retain(|it| it.step < step);
        decisions.push(Decision { step, first, numbers, ..Decision::default() });
        self.decide(decisions);
        Ok(step)
    }

    /// Picks the next thread or side instead. Returns the step to go to.
    pub fn choose_next(&mut self) -> Result<u64, Error> {
        let chooser = self
            .machine()
            .chooser()
            .filter(|_| self.program.definition().chooses)
            .ok_or_else(no_choice)?;
        let ways = chooser.ways();
        if ways.len() < 2 || self.moment.now.state().has_ended() {
            return Err(Error::usage("there is only one way on from here"));
        }
        let now = ways.iter().position(|way| *way == chooser.way()).unwrap_or(0);
        self.choose(ways[(now + 1) % ways.len()].iter().map(|choice| choice.number).collect())
    }

    /// The commands that put this run's decisions on a blank tape.
    pub fn decision_commands(&self) -> Vec<String> {
        self.decisions().iter().flat_map(|it| [format!("goto {}", it.step), it.command()]).collect()
    }
}

pub(super) fn no_choice() -> Error {
    Error::usage("this program has no `or` and no `par`, so there is nothing to choose")
}

/// A Scheme name may hold a `=`, so one between spaces comes first.
fn sides(text: &str) -> Option<[String; 2]> {
    [" := ", " = ", ":=", "="].into_iter().find_map(|sign| {
        let at = outside_brackets(text).find(|&at| text[at..].starts_with(sign))?;
        let sides = [&text[..at], &text[at + sign.len()..]].map(|side| side.trim().to_owned());
        let is_whole = sides.iter().all(|side| !side.is_empty())
            && !sides[0].contains(":=")
            && !sides[1].starts_with('=');
        is_whole.then_some(sides)
    })
}
