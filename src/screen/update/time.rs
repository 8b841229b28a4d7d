//! Moving through the run, and the work that goes on between keys.

use crate::debugger::{Direction, Motion};
use crate::machine::{COLLECT, Style};
use crate::screen::state::App;
use crate::screen::state::inside::Inside;
use crate::screen::state::mode::{Stage, Writing};
use crate::screen::state::prompt::Prompt;
use crate::screen::state::sheet::Sheet;
use crate::view::{Pane, Row, View, derivation};

/// A derivation's pane can be scrolled back so far.
const DERIVED_ROWS: usize = 200;

impl App {
    /// Starts a motion, which [`App::work`] carries out.
    pub fn travel(&mut self, motion: Motion, times: u64) {
        self.progress.script.clear();
        self.debugger.start(motion, times);
        self.begin_motion(motion);
    }

    /// The debugger has begun this motion.
    pub(super) fn begin_motion(&mut self, motion: Motion) {
        self.modes.inside = None;
        self.modes.sheet.as_mut().into_iter().for_each(Sheet::follow_step);
        self.motion = Some((motion, self.debugger.step()));
    }

    pub fn is_busy(&self) -> bool {
        self.debugger.is_busy()
            || !self.progress.script.is_empty()
            || self.is_tracing()
            || self.is_comparing()
            || self.is_listing()
    }

    pub(super) fn is_comparing(&self) -> bool {
        self.versus
            .as_ref()
            .is_some_and(|versus| versus.debugger.is_busy() || versus.search.is_some())
    }

    fn is_tracing(&self) -> bool {
        matches!(self.modes.writing, Some(Writing { stage: Stage::Tracing(_), .. }))
    }

    pub fn is_listing(&self) -> bool {
        self.modes.sheet.as_ref().is_some_and(|sheet| sheet.is_busy(self.debugger.step()))
    }

    /// Works in batches for as long as there is work and `has_time` says so.
    pub fn work(&mut self, has_time: &mut dyn FnMut() -> bool) {
        while self.is_busy() && self.requests.is_empty() {
            if self.is_tracing() {
                self.write_trace(has_time);
            } else if self.debugger.is_busy() {
                self.debugger.work();
                if !self.debugger.is_busy() {
                    self.arrive();
                }
            } else if self.is_comparing() {
                self.work_on_versus();
            } else if let Some(task) = self.progress.script.pop_front() {
                self.run_task(task);
            } else if let Some(sheet) = self.modes.sheet.as_mut() {
                sheet.work(&mut self.debugger);
            }
            if !has_time() {
                break;
            }
        }
        if self.debugger.is_busy() {
            self.debugger.show_progress();
            if !self.debugger.is_busy() {
                self.arrive();
            } else if self.debugger.step() != self.view.now.step_number() {
                self.follow_debugger();
            }
        }
    }

    fn arrive(&mut self) {
        self.keep_in_step(self.motion.map(|motion| motion.0));
        self.follow_debugger();
        let step = self.debugger.step();
        let state = self.debugger.moment().now.state();
        self.is_playing &=
            self.debugger.reason.is_none() && self.debugger.limit().is_none() && !state.has_ended();
        let rest = match self.motion.take() {
            _ if !state.is_waiting()
                || self.debugger.reason.is_some()
                || !self.progress.script.is_empty() =>
            {
                None
            }
            Some((Motion::Steps(Direction::Forward, count), from)) => {
                Some(count.saturating_sub(step.saturating_sub(from)))
                    .filter(|&left| left > 0)
                    .map(|left| Motion::Steps(Direction::Forward, left))
            }
            Some((Motion::Goto(target), _)) => (target > step).then_some(Motion::Goto(target)),
            Some((motion @ Motion::Continue(Direction::Forward), _)) => Some(motion),
            Some((Motion::Over(Direction::Forward) | Motion::Out(Direction::Forward), _)) => {
                Some(Motion::Steps(Direction::Forward, 1))
            }
            _ => None,
        };
        if rest.is_some() && self.modes.prompt.is_none() {
            self.is_playing = false;
            self.modes.prompt = Some(Prompt::new("", rest));
        }
    }

    fn follow_debugger(&mut self) {
        // A single question is about the step at which it was asked.
        let has_moved = self.debugger.step() != self.view.now.step_number();
        if has_moved && self.modes.quiz.as_ref().is_some_and(|quiz| quiz.score.is_none()) {
            self.modes.quiz = None;
        }
        self.refresh();
    }

    /// Works out, once for each state, what would cost too much for each frame.
    pub fn refresh(&mut self) {
        let moment = self.debugger.moment();
        self.view = View::new(moment, self.navigation.listing());
        if let Some(versus) = &mut self.versus {
            versus.view = View::new(versus.debugger.moment(), versus.view.listing);
            versus.view.other = Some(self.view.now.clone());
            self.view.other = Some(versus.view.now.clone());
        }
        self.machine_view = match self.view_name(Pane::Continuation) {
            "machine" => Some(View::new(moment, 0)),
            name @ ("sequence" | "tree") => {
                let rows = match self.debugger.derivation(if name == "tree" {
                    Style::Tree
                } else {
                    Style::Sequence
                }) {
                    Ok(found) => derivation::rows(&found, DERIVED_ROWS),
                    Err(error) => {
                        vec![Row { text: error.cause().to_owned(), ..Row::label(0, String::new()) }]
                    }
                };
                let mut view = self.view.clone();
                view.derivation = Some((name, rows.into()));
                Some(view)
            }
            _ => None,
        };
        self.ask_next();
        if self.navigation.hides_garbage && !self.debugger.is_busy() {
            self.view.find_garbage();
        }
        self.navigation
            .follow_step(self.modes.inside.as_ref().map_or(&self.view, |inside| &inside.view));
    }

    /// Whether a big store has yet to be searched for garbage.
    pub fn awaits_idle(&self) -> bool {
        self.view.store().is_some()
            && self.view.reachable.is_none()
            && !self.is_playing
            && !self.is_busy()
    }

    pub(super) fn find_garbage(&mut self) {
        self.view.find_garbage();
        self.navigation
            .note_garbage(self.modes.inside.as_ref().map_or(&self.view, |inside| &inside.view));
    }

    pub(super) fn interrupt(&mut self) {
        self.is_playing = false;
        self.motion = None;
        self.progress.script.clear();
        self.debugger.interrupt();
        if let Some(versus) = &mut self.versus {
            versus.search = None;
            versus.debugger.interrupt();
        }
    }

    /// Steps the machine, or whatever is being watched inside a step.
    pub(super) fn step(&mut self, direction: Direction, count: u64) {
        let Some(made) = self.modes.inside.as_ref().map(Inside::made) else {
            if self.step_second_alone(
                direction.sign() as i64 * i64::try_from(count).unwrap_or(i64::MAX),
            ) {
                return;
            }
            return self.travel(Motion::Steps(direction, count), 1);
        };
        let target = if direction == Direction::Forward {
            made.saturating_add(count)
        } else {
            made.saturating_sub(count)
        };
        if self.move_inside(target) == made {
            self.leave_inside(direction);
        }
    }

    /// Returns how many moves have been made then.
    pub(super) fn move_inside(&mut self, target: u64) -> u64 {
        let Some(inside) = self.modes.inside.as_mut() else { return 0 };
        inside.goto(target);
        let made = inside.made();
        self.refresh();
        made
    }

    pub(super) fn close_inside(&mut self) {
        self.modes.inside = None;
        self.refresh();
    }

    pub(super) fn leave_inside(&mut self, direction: Direction) {
        let Some(inside) = self.modes.inside.take() else { return };
        let step = inside.view.now.step_number();
        self.left_inside = Some(step);
        self.travel(Motion::Goto(step + u64::from(direction == Direction::Forward)), 1);
    }

    /// Opens the next step or, if `looks_back`, a collection or an error that has just happened.
    pub(super) fn go_inside(&mut self, looks_back: bool) -> Result<(), &'static str> {
        if self.debugger.is_busy() {
            return Err("the machine is running; Esc stops it");
        }
        let moment = self.debugger.moment();
        let is_fresh = moment.now.rule() == Some(COLLECT)
            && self.left_inside != moment.now.step_number().checked_sub(1);
        let before = moment
            .before
            .as_ref()
            .filter(|_| looks_back && is_fresh || moment.now.state().has_ended());
        if moment.now.state().is_waiting() {
            return Err("this step waits for input; → asks for it");
        }
        let inside = Inside::new(before.unwrap_or(&moment.now), self.navigation.listing())
            .ok_or("this run has no steps")?;
        if self.question().is_some() && inside.player().is_none() {
            return Err("the inside of this step would give the answer away");
        }
        self.modes.inside = Some(inside);
        self.refresh();
        Ok(())
    }

    pub(super) fn play(&mut self) {
        if self.is_playing && !self.debugger.is_busy() {
            self.step(Direction::Forward, 1);
        }
    }
}
