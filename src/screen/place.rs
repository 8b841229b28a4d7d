//! For a host with links and an editor: where the user is, and the document as they change it.

use super::state::progress::Task;
use super::{Event, Screen};
use crate::debugger::document::Document;
use crate::error::Error;

/// One of a document's stops, and the commands that lead on from there.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Place {
    pub stop: Option<usize>,
    pub commands: Vec<String>,
}

impl Screen {
    /// The document on show or, in the picker, the one that is selected.
    pub fn document(&self) -> Option<&Document> {
        match &self.picker {
            Some(picker) => Some(&picker.entries[picker.selected].document),
            None => self.app.as_ref().map(|app| &app.progress.document),
        }
    }

    pub fn place(&self) -> Place {
        let Some(app) = self.shown() else { return Place::default() };
        let stop =
            app.progress.stop.filter(|_| app.progress.current().is_some_and(|stop| !stop.is_note));
        // The stop alone brings its question back.
        if app.question().is_some() && stop.is_some() {
            return Place { stop, commands: Vec::new() };
        }
        let input = app.debugger.machine().input().filter(|_| !app.progress.document.is_lesson());
        let input = input.map(|input| input.words().join(" ")).filter(|words| !words.is_empty());
        let input = input.map(|words| format!("input {words}"));
        let here = app.commands_around(vec![format!("goto {}", app.step_on_show())]);
        Place {
            stop,
            commands: input
                .into_iter()
                .chain(app.commands_to_clear(stop.is_some()))
                .chain(here)
                .collect(),
        }
    }

    pub fn go_to(&mut self, Place { stop, commands }: Place) {
        let Some(app) = &mut self.app else { return };
        match stop {
            Some(stop) if stop < app.progress.lesson.stops.len() => app.go_to_stop(stop),
            Some(stop) => return app.warn(format!("there is no stop {}", stop.saturating_add(1))),
            None => {}
        }
        app.progress.script.extend((!commands.is_empty()).then_some(Task::Clear));
        app.progress
            .script
            .extend(commands.into_iter().map(|text| Task::Command { line: 0, text }));
    }

    /// Takes up a new version of the document on show. Under another name, it is another document.
    pub fn edit(&mut self, document: Document) -> Result<(), Error> {
        if self.shown().is_none_or(|app| app.progress.document.name != document.name) {
            return self.open(document);
        }
        document.lesson()?;
        self.parked = None;
        self.handle(Event::Saved(Ok(document)));
        Ok(())
    }
}
