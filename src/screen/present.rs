//! A lesson with no class: each stop is reached as on the screen, and kept as a slide.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::draw::{self, Medium};
use super::state::App;
use super::state::drawn::Shown;
use crate::debugger::document::Document;
use crate::debugger::lesson::{Lesson, Stop};
use crate::debugger::{Question, Settings, is_same_answer};
use crate::error::Error;
use crate::export::handout::Slide;

/// A slide has the least of these heights at which its panes are whole.
const HEIGHTS: [u16; 6] = [20, 24, 30, 36, 44, 54];
/// Nobody is there to stop an endless run.
const MOST_STEPS: u64 = 100_000_000;

pub struct Presentation {
    pub lesson: Lesson,
    /// One for each stop before the first that is not reached.
    pub slides: Vec<Slide>,
    pub failure: Option<Error>,
}

impl Presentation {
    /// Without `with_key`, no slide shows the answer to the question before it.
    pub fn new(document: Document, settings: Settings, with_key: bool) -> Result<Self, Error> {
        let mut app = App::new(
            document,
            Settings { max_steps: settings.max_steps.or(Some(MOST_STEPS)), ..settings },
        )?;
        let mut lesson = app.progress.lesson.clone();
        let mut warnings = Vec::new();
        let mut slides = Vec::new();
        let settle = |app: &mut App| {
            app.work(&mut || true);
            app.progress.failure.take().map_or(Ok(()), Err)
        };
        let present = |run: usize| {
            let mut asked: Option<Question> = None;
            if lesson.stops.iter().all(|stop| stop.run != run) {
                app.enter_run(run)?;
                app.queue_setup();
                settle(&mut app)?;
            }
            for stop in (0..lesson.stops.len()).filter(|&stop| lesson.stops[stop].run == run) {
                app.notice = None;
                app.go_to_stop(stop);
                settle(&mut app)?;
                let medium = match asked.take().filter(|_| !with_key) {
                    Some(question) => {
                        app.view = app.view.clone().hiding(question.later_holder, None);
                        Medium::Exercise
                    }
                    None => Medium::Paper,
                };
                asked = app.question().cloned();
                let Stop { line, replies, .. } = &lesson.stops[stop];
                let right = replies.iter().find(|reply| {
                    asked.as_ref().is_some_and(|it| is_same_answer(&reply.0, &it.answer))
                });
                if let Some((answer, blocks)) = right {
                    let line = app.progress.document.line_at(blocks[0].start).max(*line);
                    warnings.push(app.slip(line, &format!("{answer} is the right answer, so this reply to a wrong one is never shown")));
                }
                slides.push(Slide {
                    step: app.debugger.step(),
                    screen: slide(&app, medium),
                    question: asked.clone(),
                });
            }
            Ok(())
        };
        let failure = (0..lesson.runs.len()).try_for_each(present).err();
        lesson.warnings.extend(warnings.into_iter().chain(app.progress.slips.into_values()));
        Ok(Self { lesson, slides, failure })
    }

    /// Each question's stop and answer.
    pub fn answers(&self) -> impl Iterator<Item = (&str, &str)> {
        let stops = self.lesson.stops.iter().zip(&self.slides);
        stops.filter_map(|(stop, slide)| Some((&*stop.title, &*slide.question.as_ref()?.answer)))
    }
}

fn slide(app: &App, medium: Medium) -> Buffer {
    let mut screen = Buffer::default();
    for height in HEIGHTS {
        screen = Buffer::empty(Rect::new(0, 0, 80, height));
        let drawn = draw::debugger(&mut screen, app, medium);
        let is_whole = |pane: &Shown| pane.folded == 0 && pane.rows.len() >= pane.total;
        if drawn.panes.iter().chain(&drawn.second).chain([&drawn.sheet.1]).all(is_whole) {
            break;
        }
    }
    screen
}
