//! Two runs side by side: opening the second, keeping it in step, and going to their difference.

use crate::debugger::document::{self, Document};
use crate::debugger::{Comparison, Motion, other_options};
use crate::error::Error;
use crate::screen::event::Request;
use crate::screen::state::App;
use crate::screen::state::versus::Versus;
use crate::snapshot::Program;
use crate::view::View;

/// Who has asked for a second run, and so what it may be.
#[derive(Clone, Copy, PartialEq)]
pub enum Asker {
    User,
    Link,
    Lesson,
}

impl App {
    pub fn open_versus(&mut self, spec: &str, asker: Asker) -> Result<(), Error> {
        let own = self.debugger.program.clone();
        let previous = self.progress.run.checked_sub(1).filter(|_| spec == "previous");
        match (other_options(spec, &self.debugger.settings.options)?, previous) {
            _ if spec == "off" => self.versus = None,
            (Some(options), _) => {
                let labels = match spec {
                    "" => ["with its edits".to_owned(), "without edits".to_owned()],
                    _ => [self.debugger.settings.options.counterparts(spec), spec.to_owned()],
                };
                self.compare_with(spec, own, options, labels)?;
            }
            (_, Some(run)) => {
                let program = self.progress.lesson.runs[run].program.clone();
                self.compare_with(
                    spec,
                    program,
                    self.progress.settings_of(run).options,
                    ["this program", "the previous one"].map(str::to_owned),
                )?;
            }
            _ if asker == Asker::User => {
                self.requests.push(Request::Read(spec.trim_matches('"').into()))
            }
            _ if asker == Asker::Link => self.loaded(spec, None)?,
            _ => {
                return Err(Error::usage(
                    "a lesson compares with options, such as `scope=dynamic`, or with its `previous` program",
                ));
            }
        }
        self.refresh();
        Ok(())
    }

    /// Compares with a file's program or, if there is no such file, with an example.
    pub fn loaded(&mut self, name: &str, bytes: Option<Vec<u8>>) -> Result<(), Error> {
        let example = || {
            document::find(name)
                .map(Document::of)
                .map_err(|hint| Error::usage(format!("there is no file or example `{name}`{hint}")))
        };
        let document =
            bytes.as_ref().map_or_else(example, |bytes| Ok(Document::new(name, bytes)))?;
        let run = document.lesson()?.runs.swap_remove(0);
        let labels =
            [self.debugger.program.file_name(), run.program.file_name()].map(str::to_owned);
        self.compare_with(
            name,
            run.program.clone(),
            run.options_over(&self.debugger.settings.options),
            labels,
        )?;
        self.versus.iter_mut().for_each(|versus| versus.is_file = bytes.is_some());
        self.refresh();
        Ok(())
    }

    pub(super) fn compare_with(
        &mut self,
        spec: &str,
        program: Program,
        options: crate::Options,
        [first_label, label]: [String; 2],
    ) -> Result<(), Error> {
        let mut debugger = self.debugger.beside(program, options)?;
        if spec.is_empty() {
            debugger.decide(
                self.debugger.decisions().into_iter().filter(|it| it.edit.is_none()).collect(),
            );
        }
        debugger.look_ahead();
        let view = View::new(debugger.moment(), debugger.program.definition().first_view);
        self.versus = Some(Versus {
            spec: spec.to_owned(),
            is_file: false,
            first_label,
            label,
            debugger,
            view,
            lead: 0,
            search: None,
            difference: None,
        });
        self.keep_in_step(None);
        Ok(())
    }

    /// The first run's step, as if it had no edits.
    fn unedited(&self, step: u64) -> i64 {
        (step - self.debugger.edits_before(step)) as i64
    }

    /// Sends the second run after the first, which has made `motion`.
    pub(super) fn keep_in_step(&mut self, motion: Option<Motion>) {
        let step = self.unedited(self.debugger.step());
        let has_ended = self.debugger.moment().now.state().has_ended();
        let Some(versus) = &mut self.versus else { return };
        let own = versus.debugger.step();
        let target = match motion {
            Some(Motion::Goto(0)) => {
                versus.lead = 0;
                0
            }
            Some(Motion::Goto(u64::MAX) | Motion::Continue(_)) if has_ended => u64::MAX,
            _ => step.saturating_add(versus.lead).max(0) as u64,
        };
        versus.debugger.wake();
        if target != own {
            versus.debugger.start(Motion::Goto(target), 1);
        }
    }

    /// Once the first run has ended, the step keys still move the second. Says whether they have.
    pub(super) fn step_second_alone(&mut self, by: i64) -> bool {
        let first = self.unedited(self.debugger.step());
        let has_ended = self.debugger.moment().now.state().has_ended();
        let Some(versus) = self.versus.as_mut().filter(|_| has_ended) else { return false };
        let own = versus.debugger.step() as i64;
        let is_alone = by > 0 || own > first + versus.lead;
        if is_alone {
            versus.debugger.start(Motion::Goto(own.saturating_add(by).max(0) as u64), 1);
        }
        is_alone
    }

    pub(super) fn seek_difference(&mut self) -> Result<(), Error> {
        let first = self.debugger.runner_before(0);
        let versus = self
            .versus
            .as_mut()
            .ok_or_else(|| Error::usage("there is only one run; `:versus` shows a second"))?;
        versus.search = Some(Comparison::new([first, versus.debugger.runner_before(0)]));
        Ok(())
    }

    /// Takes a batch of the second run's steps, or of the search.
    pub(super) fn work_on_versus(&mut self) {
        let Some(versus) = &mut self.versus else { return };
        let Some(search) = &mut versus.search else {
            versus.debugger.work();
            if !versus.debugger.is_busy() {
                self.refresh();
            }
            return;
        };
        let is_waiting = search.states().iter().any(|state| state.is_waiting());
        let Some(found) = search.advance().transpose() else { return };
        versus.search = None;
        match found {
            Err(_) if is_waiting => {
                self.warn("a run waits for input before the two differ; give it with `:input`")
            }
            Err(error) => self.warn(error.cause()),
            Ok(None) => self.say("the two runs do not differ"),
            Ok(Some(difference)) => {
                let [first, second] = difference.steps;
                let lead = second as i64 - self.unedited(first);
                if let Some(versus) = &mut self.versus {
                    versus.lead = lead;
                    versus.difference = Some(difference);
                }
                self.debugger.start(Motion::Goto(first), 1);
                self.begin_motion(Motion::Until);
            }
        }
    }
}
