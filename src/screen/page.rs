//! For a host with links, buttons and an editor: where the user is, and the document as they change it.

use std::collections::HashSet;

use ratatui::layout::{Margin, Position, Rect};

use super::draw::spoken;
use super::keys::Action;
use super::state::progress::Task;
use super::{Event, Key, Screen};
use crate::debugger::document::Document;
use crate::error::Error;
use crate::machine::Status;
use crate::view::Pane;

/// One of a document's stops, and the commands that lead on from there.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Route {
    pub stop: Option<usize>,
    pub commands: Vec<String>,
}

impl Screen {
    /// The document that is running, perhaps under the picker.
    pub fn document(&self) -> Option<&Document> {
        self.app.as_ref().map(|app| &app.progress.document)
    }

    pub fn is_picking(&self) -> bool {
        self.picker.is_some()
    }

    pub fn route(&self) -> Route {
        let Some(app) = &self.app else { return Route::default() };
        let stop =
            app.progress.stop.filter(|_| app.progress.current().is_some_and(|stop| !stop.is_note));
        let is_lesson = app.progress.document.is_lesson();
        // The stop alone brings its question back.
        if app.question().is_some() && stop.is_some() {
            return Route { stop, commands: Vec::new() };
        }
        let goto = |step| vec![format!("goto {step}")];
        let mut marks = app.debugger.mark_commands(&[], &goto);
        marks.retain(|line| !line.starts_with('#'));
        let mut commands = Vec::from_iter(app.debugger.input_command().filter(|_| !is_lesson));
        commands.extend(app.commands_to_clear(stop.is_some()));
        // A lesson may have set some of them itself.
        commands.extend((is_lesson && !marks.is_empty()).then(|| "delete".to_owned()));
        commands.extend(app.debugger.decision_commands());
        commands.extend(marks);
        commands.extend(app.commands_to_show(goto(app.step_on_show()), true));
        Route { stop, commands }
    }

    pub fn go_to(&mut self, Route { stop, commands }: Route) {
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

    /// Takes up the editor's text: a new version of the document keeps its place, and another program starts afresh.
    pub fn edit(&mut self, document: Document) -> Result<(), Error> {
        if self.document().is_none_or(|old| {
            old.name != document.name || !is_mostly_kept(&old.bytes, &document.bytes)
        }) {
            return self.open(document);
        }
        document.lesson()?;
        self.parked = None;
        self.picker = None;
        self.handle(Event::Saved(Ok(document)));
        Ok(())
    }

    /// A button acts whatever is being typed. In the picker, it acts on the selected entry.
    pub fn press(&mut self, action: Action) {
        if self.is_picking() && action != Action::Examples {
            self.handle(Event::Key(Key::Enter));
        }
        let Some(app) = self.app.as_mut().filter(|_| self.picker.is_none()) else { return };
        app.modes.prompt = None;
        app.modes.popup = None;
        app.notice = None;
        app.act(action, None);
        self.open_picker_if_wanted();
    }

    /// The step and the last one known, if the screen is too narrow to have a timeline of its own.
    pub fn missing_timeline(&self) -> Option<[u64; 2]> {
        let app = self.shown().filter(|app| app.drawn.timeline.is_empty())?;
        Some([app.debugger.step(), app.debugger.horizon().0])
    }

    pub fn seek(&mut self, step: u64) {
        self.app.iter_mut().for_each(|app| app.seek(step));
    }

    pub fn spoken(&self) -> Vec<String> {
        self.picker
            .as_ref()
            .map(spoken::picker)
            .or_else(|| self.shown().map(spoken::debugger))
            .unwrap_or_default()
    }

    /// A program's warnings, and the error that its run has ended in, if that is on show.
    pub fn problems(&self) -> Vec<Error> {
        let Some(app) = self.app.as_ref().filter(|app| !app.progress.document.is_lesson()) else {
            return Vec::new();
        };
        let state = app.debugger.moment().now.state();
        let has_failed = matches!(state.machine.status(), Status::Failed(_));
        let failure = has_failed.then(|| app.debugger.program.outcome(state)?.err()).flatten();
        failure.into_iter().chain(app.debugger.warnings()).collect()
    }

    /// The part of the screen that a selection from here keeps to, without its border and margin.
    pub fn area_at(&self, at: Position) -> Option<Rect> {
        let drawn = &self.shown()?.drawn;
        let mut boxes = [drawn.popup.0, drawn.sheet.0].into_iter().chain(drawn.areas);
        let Some(area) = boxes.find(|area| area.contains(at)) else {
            return Some(drawn.text.0).filter(|area| area.contains(at));
        };
        let inner = area.inner(Margin::new(1, 1));
        let is_control = area == drawn.areas[Pane::Control as usize];
        let x = if is_control {
            drawn.panes[Pane::Control as usize].code_column.max(inner.x)
        } else {
            inner.x
        };
        Some(Rect { x, width: inner.right().saturating_sub(x), ..inner })
    }

    /// The lines of the program, unwrapped, that a selection of several rows of Control covers.
    pub fn code_between(&self, from: Position, to: Position) -> Option<String> {
        let app = self.shown().filter(|app| app.modes.popup.is_none() && from.y < to.y)?;
        app.drawn.areas[Pane::Control as usize].contains(from).then_some(())?;
        let rows = app.drawn.panes[Pane::Control as usize].items.iter();
        let mut lines =
            rows.filter(|row| (from.y..=to.y).contains(&row.0.y)).map(|row| row.1).peekable();
        let lines = *lines.peek()?..=lines.last()?;
        let view = app.view_of(Pane::Control);
        let listing = view.program().listing(view.listing);
        Some(Vec::from_iter(lines.map(|line| listing.line(line).1)).join("\n"))
    }
}

/// Whether half of the old text is in the new one: at its ends, or as whole lines.
fn is_mostly_kept(old: &[u8], new: &[u8]) -> bool {
    let is_same = |(old, new): &(&u8, &u8)| old == new;
    let start = old.iter().zip(new).take_while(is_same).count();
    let end = old.iter().rev().zip(new.iter().rev()).take_while(is_same).count();
    let lines = |text| <[u8]>::split(text, |&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    let new_lines = HashSet::<&[u8]>::from_iter(lines(new));
    let in_lines = lines(old).filter(|line| new_lines.contains(line)).map(<[u8]>::len).sum();
    2 * (start + end).max(in_lines) >= old.len()
}
