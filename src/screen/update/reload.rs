//! Taking up a new version of the document without losing one's place.

use crate::debugger::document::Document;
use crate::debugger::{Motion, Settings};
use crate::error::Error;
use crate::screen::Presentation;
use crate::screen::state::progress::{Progress, Task};
use crate::screen::state::sheet::List;
use crate::screen::state::sizes::PaneSizes;
use crate::screen::state::{App, Tone};
use crate::view::Pane;

impl App {
    pub(super) fn reload(&mut self, document: Result<Document, Error>) {
        // Saving a lesson over itself is no news.
        let is_unasked = self.notice.as_ref().is_some_and(|notice| notice.tone == Tone::Wrote);
        let changed = document.iter().flat_map(|new| self.changed_answers(new));
        let changed = Vec::from_iter(changed).join("; ");
        match document.and_then(|document| self.take_up(document)) {
            Ok(_) if !changed.is_empty() => {
                self.warn(format!("reloaded, and the edit has changed the answer to {changed}"))
            }
            Ok(lost) if lost.is_empty() && is_unasked => {}
            Ok(lost) if lost.is_empty() => self.say("reloaded"),
            Ok(lost) => self.warn(format!("reloaded, but the edit has lost {}", lost.join("; "))),
            Err(error) => {
                (self.broken, self.notice) =
                    (Some(format!("not reloaded: {}", error.one_line())), None)
            }
        }
    }

    /// The questions of a lesson that a new version answers otherwise, as far as a quick run shows.
    fn changed_answers(&self, new: &Document) -> Vec<String> {
        let settings = Settings { max_steps: Some(1 << 20), ..self.progress.settings.clone() };
        let present = |document: &Document| {
            (document.is_lesson() && self.progress.lesson.stops.len() < 200)
                .then(|| Presentation::new(document.clone(), settings.clone(), true).ok())?
        };
        let Some((old, new)) = present(&self.progress.document).zip(present(new)) else {
            return Vec::new();
        };
        let changed = old.answers().filter_map(|(title, was)| {
            let mut same =
                new.answers().filter(|answer| answer.0 == title).map(|answer| answer.1).peekable();
            let now = *same.peek()?;
            same.all(|answer| answer != was).then(|| format!("“{title}” from {was} to {now}"))
        });
        changed.collect()
    }

    /// Returns what could not be carried over.
    fn take_up(&mut self, document: Document) -> Result<Vec<String>, Error> {
        let old = &self.progress;
        let mut progress = Progress::new(document, self.progress.settings.clone())?;
        let last_run = progress.lesson.runs.len() - 1;
        for note in old.lesson.stops.iter().filter(|stop| stop.is_note && stop.run <= last_run) {
            if !progress.lesson.stops.iter().any(|stop| stop.is_like(note)) {
                progress.add(note.clone());
            }
        }
        let stops = &progress.lesson.stops;
        let stop = old.stop.and_then(|at| {
            let same =
                (0..stops.len()).filter(|&new| stops[new].title == old.lesson.stops[at].title);
            same.min_by_key(|new| new.abs_diff(at)).or(Some(at.min(stops.len().checked_sub(1)?)))
        });
        progress.run = stop.map_or(old.run.min(last_run), |stop| stops[stop].run);

        let step = self.debugger.step();
        let is_lesson = progress.document.is_lesson();
        let program = progress.lesson.runs[progress.run].program.clone();
        let lost = self.debugger.reload(program, progress.settings_of(progress.run), !is_lesson)?;
        let sheet = self
            .modes
            .sheet
            .take()
            .filter(|sheet| !matches!(&sheet.list, List::Why(why) if why.is_by_address))
            .map(|sheet| sheet.command());
        self.modes.inside = None;
        if self.modes.quiz.as_ref().is_some_and(|quiz| quiz.score.is_none()) {
            self.modes.quiz = None;
        }
        self.progress = progress;
        let versus = self.versus.take().filter(|_| stop.is_none());
        self.sizes = PaneSizes::of(&self.debugger);
        self.broken = None;
        self.motion = None;
        self.navigation.forget_program();
        if !self.debugger.program.definition().has_store()
            && self.navigation.place.focus == Pane::Store
        {
            self.navigation.place.focus = Pane::Control;
        }
        for pane in [Pane::Control, Pane::Store, Pane::Continuation] {
            let is_gone = self.view_name(pane).is_empty()
                || Pane::all(&self.debugger.program).all(|own| own != pane);
            self.navigation.views[pane as usize] *= usize::from(!is_gone);
        }
        self.refresh();

        if let Some(stop) = stop {
            self.go_to_stop(stop);
        } else {
            if is_lesson {
                self.travel(Motion::Goto(0), 1);
                self.queue_setup();
                self.progress.script.push_back(Task::Goto(step));
            }
            self.progress
                .script
                .extend(versus.map(|versus| Task::Typed(format!("versus {}", versus.spec))));
            self.progress.script.extend(sheet.map(|text| Task::Command { line: 0, text }));
        }
        Ok(lost)
    }
}
