//! What is written to files, all of it through the host.

use std::path::{Path, PathBuf};

use ratatui::buffer::Buffer;

use crate::debugger::commands::ExportRequest;
use crate::debugger::lesson::{is_lesson, saved};
use crate::error::Error;
use crate::export::{Format, Trace, svg};
use crate::screen::draw;
use crate::screen::event::Request;
use crate::screen::state::mode::{Content, Payload, Popup, Stage, Writing};
use crate::screen::state::{App, Tone};

impl App {
    pub(super) fn export(
        &mut self,
        ExportRequest { file, from, to }: ExportRequest,
    ) -> Result<(), Error> {
        let payload = if file
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("svg"))
        {
            let mut buffer = Buffer::empty(self.drawn.screen);
            draw::debugger(&mut buffer, self, draw::Medium::Screen);
            Payload::Picture(svg::picture(&buffer))
        } else {
            let cause = "the file's name picks the format: end it in .md, .tex, .html, .jsonl, .txt or .svg";
            let format = Format::of_file(&file).ok_or_else(|| Error::usage(cause))?;
            Payload::Trace(Box::new(Trace::new(
                self.debugger.runner_before(from),
                format,
                from,
                to,
                true,
            )))
        };
        self.look_at(file, payload)
    }

    pub(super) fn save(&mut self, file: PathBuf) -> Result<(), Error> {
        if !is_lesson(&file.to_string_lossy()) {
            return Err(Error::usage("a lesson is Markdown: end the file's name in .md"));
        }
        self.look_at(file, Payload::Lesson)
    }

    fn look_at(&mut self, file: PathBuf, payload: Payload) -> Result<(), Error> {
        if self.modes.writing.is_some() {
            return Err(Error::usage("another file is still being written; Esc cancels that"));
        }
        self.requests
            .push(Request::Look { file: file.clone(), reads: matches!(payload, Payload::Lesson) });
        self.modes.writing = Some(Writing { file, stage: Stage::Looking(payload) });
        Ok(())
    }

    pub(super) fn looked(&mut self, found: Result<Option<Vec<u8>>, String>) {
        let Some(writing) = self.modes.writing.take() else { return };
        match found {
            Err(cause) => self.failed(&writing.file, &cause),
            // Saving a lesson only adds to a file, so it needs no leave.
            Ok(Some(_)) if !matches!(writing.stage, Stage::Looking(Payload::Lesson)) => {
                self.modes.popup =
                    Some(Popup { content: Content::Overwrite(Box::new(writing)), row: 0 });
            }
            Ok(old) => self.begin_writing(writing, old),
        }
    }

    pub(super) fn begin_writing(&mut self, Writing { file, stage }: Writing, old: Option<Vec<u8>>) {
        let text = match stage {
            Stage::Looking(Payload::Trace(trace)) => {
                self.modes.writing = Some(Writing { file, stage: Stage::Tracing(trace) });
                return;
            }
            Stage::Looking(Payload::Picture(picture)) => Ok(picture),
            _ => self.lesson_text(&file.to_string_lossy(), old),
        };
        match text {
            Ok(text) => self.send_last(file, text.into_bytes(), ""),
            Err(error) => self.failed(&file, &error.one_line()),
        }
    }

    /// What is in the file, or else the lesson that is open, with each visited run and its notes.
    fn lesson_text(&self, name: &str, old: Option<Vec<u8>>) -> Result<String, Error> {
        let progress = &self.progress;
        let own = progress.document.is_lesson().then(|| progress.document.bytes.to_vec());
        let mut bytes = old.or(own).unwrap_or_default();
        for run in 0..progress.lesson.runs.len() {
            let Some(debugger) =
                (run == progress.run).then_some(&self.debugger).or(progress.parked.get(&run))
            else {
                continue;
            };
            let notes = Vec::from_iter(
                progress.lesson.stops.iter().filter(|stop| stop.is_note && stop.run == run),
            );
            bytes = saved(name, &bytes, debugger, &notes)?.into_bytes();
        }
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }

    pub(super) fn write_trace(&mut self, has_time: &mut dyn FnMut() -> bool) {
        let Some(Writing { file, stage: Stage::Tracing(trace) }) = &mut self.modes.writing else {
            return;
        };
        let file = file.clone();
        let mut bytes = Vec::new();
        loop {
            // Writing to memory cannot fail.
            if let Ok(Some(ending)) = trace.advance(&mut bytes) {
                let remark = ending
                    .note
                    .map_or(format!(", up to step {}", trace.step()), |note| format!(". {note}"));
                return self.send_last(file, bytes, &remark);
            }
            if !has_time() {
                return self.requests.push(Request::Write { file, bytes, is_last: false });
            }
        }
    }

    fn send_last(&mut self, file: PathBuf, bytes: Vec<u8>, remark: &str) {
        let said = format!("wrote {}{remark}", file.file_name().unwrap_or_default().display());
        self.requests.push(Request::Write { file: file.clone(), bytes, is_last: true });
        self.modes.writing = Some(Writing { file, stage: Stage::Sent(said) });
    }

    pub(super) fn written(&mut self, result: Result<(), String>) {
        match (self.modes.writing.take(), result) {
            (Some(Writing { stage: Stage::Sent(said), .. }), Ok(())) => {
                self.tell(Tone::Wrote, said)
            }
            (Some(Writing { file, .. }), Err(cause)) => self.failed(&file, &cause),
            _ => {}
        }
    }

    fn failed(&mut self, file: &Path, cause: &str) {
        self.warn(format!("cannot write {}: {cause}. No file was changed", file.display()));
    }

    pub(super) fn cancel_writing(&mut self) {
        if self.modes.writing.take().is_some() {
            self.requests.push(Request::Abandon);
            self.warn("the export was cancelled; no file was changed");
        }
    }
}
