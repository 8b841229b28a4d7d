//! A lesson with no class: each stop is reached as on the screen, and kept as a slide.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::draw::{self, Medium};
use super::state::App;
use crate::debugger::Settings;
use crate::debugger::document::Document;
use crate::debugger::lesson::Lesson;
use crate::error::Error;
use crate::export::handout::Slide;

/// The panes get about the room that they have in a lesson at 80×24.
const SLIDE: Rect = Rect::new(0, 0, 80, 20);
/// Nobody is there to stop an endless run.
const MOST_STEPS: u64 = 100_000_000;

pub struct Presentation {
    pub lesson: Lesson,
    /// One for each stop before the first that is not reached.
    pub slides: Vec<Slide>,
    pub failure: Option<Error>,
}

impl Presentation {
    pub fn new(document: Document, settings: Settings) -> Result<Self, Error> {
        let mut app = App::new(
            document,
            Settings { max_steps: settings.max_steps.or(Some(MOST_STEPS)), ..settings },
        )?;
        let lesson = app.progress.lesson.clone();
        let mut slides = Vec::new();
        let settle = |app: &mut App| {
            app.work(&mut || true);
            app.progress.failure.take().map_or(Ok(()), Err)
        };
        let present = |run: usize| {
            if lesson.stops.iter().all(|stop| stop.run != run) {
                app.enter_run(run)?;
                app.queue_setup();
                settle(&mut app)?;
            }
            for stop in (0..lesson.stops.len()).filter(|&stop| lesson.stops[stop].run == run) {
                app.notice = None;
                app.go_to_stop(stop);
                settle(&mut app)?;
                let mut screen = Buffer::empty(SLIDE);
                draw::debugger(&mut screen, &app, Medium::Paper);
                slides.push(Slide {
                    step: app.debugger.step(),
                    screen,
                    question: app.question().cloned(),
                });
            }
            Ok(())
        };
        let failure = (0..lesson.runs.len()).try_for_each(present).err();
        Ok(Self { lesson, slides, failure })
    }
}
