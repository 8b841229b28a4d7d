//! Going from stop to stop, by running each stop's commands.

use super::actions::Done;
use crate::debugger::commands::{self, Reply, Verb};
use crate::debugger::lesson::Stop;
use crate::debugger::{Direction, Motion, Reason};
use crate::error::Error;
use crate::screen::state::App;
use crate::screen::state::course::Cue;
use crate::screen::state::inside::Inside;
use crate::screen::state::mode::Quizzing;
use crate::screen::state::navigation::Navigation;
use crate::screen::state::needs::Needs;
use crate::screen::state::sheet::Sheet;
use crate::source::text::clean;

fn verb(line: &str) -> Option<Verb> {
    commands::parse(line).ok().map(|(command, _)| command.verb)
}

/// Whether a command matters only at its own stop.
fn only_shows(line: &str) -> bool {
    use Verb::*;
    matches!(verb(line), Some(Inside | View | Zoom | Card | Table | Why | Ask | Print))
}

impl App {
    /// Heads for the first stop, if there is one.
    pub fn begin(&mut self) {
        if self.course.lesson.stops.is_empty() {
            self.cue_setup();
        } else {
            self.go_to_stop(0);
        }
    }

    pub fn cue_setup(&mut self) {
        let setup = &self.course.lesson.runs[self.course.run].setup;
        let cues = setup.iter().cloned().map(|(line, text)| Cue::Command { line, text });
        self.course.script.extend(cues.chain((!setup.is_empty()).then_some(Cue::Goto(0))));
    }

    /// Puts another of the lesson's programs on the screen.
    pub fn enter_run(&mut self, run: usize) -> Result<(), Error> {
        self.interrupt();
        if run != self.course.run {
            let debugger =
                self.course.parked.remove(&run).map_or_else(|| self.course.start(run), Ok)?;
            let old = std::mem::replace(&mut self.debugger, debugger);
            self.course.parked.insert(std::mem::replace(&mut self.course.run, run), old);
            self.needs = Needs::of(&self.debugger);
        }
        self.clear_view();
        Ok(())
    }

    /// Goes back to the panes as they first show.
    pub fn clear_view(&mut self) {
        self.modes.close::<Inside>();
        self.modes.close::<Sheet>();
        self.modes.close::<Quizzing>();
        self.navigation = Navigation::new(self.debugger.program.definition().first_view);
        self.refresh();
    }

    pub fn go_to_stop(&mut self, target: usize) {
        let (run, line) =
            (self.course.lesson.stops[target].run, self.course.lesson.stops[target].line);
        if let Err(error) = self.enter_run(run) {
            return self.give_up(line, error.cause());
        }
        let course = &mut self.course;
        (course.stop, course.failure, course.top, course.shows_replies) =
            (Some(target), None, 0, false);
        let first = course.lesson.stops.partition_point(|stop| stop.run < run);
        let known =
            (first..target).rev().find_map(|stop| Some((stop + 1, *course.arrivals.get(&stop)?)));
        let is_new = !course.arrivals.contains_key(&first);
        let (from, step) = known.unwrap_or((first, 0));
        course.script.push_back(Cue::Goto(step));
        if is_new {
            self.cue_setup();
        }
        let course = &mut self.course;
        for stop in from..=target {
            let lines = course.lesson.stops[stop]
                .commands
                .iter()
                .filter(|(_, text)| stop == target || !only_shows(text));
            course.script.extend(lines.cloned().map(|(line, text)| Cue::Command { line, text }));
            course.script.push_back(Cue::Arrive(stop));
        }
    }

    pub(super) fn obey(&mut self, cue: Cue) {
        match cue {
            Cue::Goto(step) => {
                self.debugger.start(Motion::Goto(step), 1);
                self.set_off(Motion::Goto(step));
            }
            #[cfg(any(feature = "web", test))]
            Cue::Clear => self.clear_view(),
            Cue::Arrive(stop) => _ = self.course.arrivals.insert(stop, self.debugger.step()),
            Cue::Command { line, text } => {
                self.recite(line, text).unwrap_or_else(|error| self.give_up(line, error.cause()))
            }
            Cue::Check { line, text, step } => {
                let (debugger, state) = (&self.debugger, self.debugger.moment().now.state());
                let is_reached = match step {
                    Some(u64::MAX) => state.has_ended(),
                    Some(step) => debugger.step() == step,
                    None => matches!(debugger.reason, Some(Reason::Breakpoint(_))),
                };
                let why = match debugger.limit() {
                    _ if is_reached => return,
                    Some(limit) => limit.cause().to_owned(),
                    None if state.is_waiting() => {
                        "the program waits for input; give it with `input`".to_owned()
                    }
                    None => format!("the run ends at step {}", debugger.step()),
                };
                self.give_up(line, &format!("`{text}` is not reached: {why}"));
            }
        }
    }

    /// A command from a lesson or a link, whose line numbers are those of the program's text.
    fn recite(&mut self, line: usize, text: String) -> Result<(), Error> {
        let verb = verb(&text);
        if verb.is_some_and(|verb| !verb.suits_a_lesson()) {
            return Err(Error::usage(format!("`{text}` may only be typed")));
        }
        if matches!(verb, Some(Verb::Input | Verb::Delete))
            && line > 0
            && !self.course.spent.insert(line)
        {
            return Ok(());
        }
        match self.execute(&text, self.debugger.program.file_view())? {
            Reply::Say(_) if verb != Some(Verb::Print) => Ok(()),
            Reply::Moving(step) => {
                self.course.script.push_front(Cue::Check { line, text, step });
                self.heed(Reply::Moving(step))
            }
            Reply::Ask(mut question) => {
                question.replies =
                    self.course.current().map(|stop| stop.replies.clone()).unwrap_or_default();
                self.heed(Reply::Ask(question))
            }
            reply => self.heed(reply),
        }
    }

    /// Line 0 is in no file.
    fn give_up(&mut self, line: usize, cause: &str) {
        self.course.script.clear();
        let error = Error::usage(cause).called("lesson error").placed(
            format!("{}:{line}", clean(&self.course.document.name)),
            None,
            None,
        );
        self.warn(if line == 0 { cause.to_owned() } else { error.one_line() });
        self.course.failure = Some(error);
    }

    /// A clicker's keys go through a stop's text, then its answer, and only then to the next stop.
    pub(super) fn turn_page(&mut self, direction: Direction) -> Done {
        let text = &self.drawn.text.1;
        match direction {
            Direction::Forward if text.rows.end < text.total => self.course.top = text.rows.end,
            Direction::Forward if self.question().is_some() => self.guess(),
            Direction::Back if text.rows.start > 0 => {
                self.course.top = text.rows.start.saturating_sub(text.rows.len())
            }
            _ => return self.next_stop(direction, 1),
        }
        Ok(())
    }

    pub(super) fn next_stop(&mut self, direction: Direction, times: u64) -> Done {
        let (times, is_forward) =
            (usize::try_from(times).unwrap_or(usize::MAX), direction == Direction::Forward);
        let Some(last) = self.course.lesson.stops.len().checked_sub(1) else {
            return self.next_bookmark(is_forward, times);
        };
        let target = match self.course.stop {
            Some(stop) if is_forward && stop == last => {
                self.say("that was the last stop; e picks another lesson, and → goes on stepping");
                return Ok(());
            }
            Some(stop) if is_forward => stop.saturating_add(times).min(last),
            Some(stop) => stop.saturating_sub(times),
            None if is_forward => 0,
            None => last,
        };
        self.go_to_stop(target);
        Ok(())
    }

    fn next_bookmark(&mut self, is_forward: bool, times: usize) -> Done {
        let now = self.debugger.step();
        let mut steps = Vec::from_iter(self.debugger.bookmarks.values().map(|mark| mark.step));
        steps.retain(|&step| step != now && (step > now) == is_forward);
        steps.sort_by_key(|step| step.abs_diff(now));
        steps.dedup();
        let none = || {
            format!(
                "there is no bookmark {} this step; `:mark NAME` makes one",
                if is_forward { "after" } else { "before" }
            )
        };
        self.travel(Motion::Goto(*steps.get(times - 1).or(steps.last()).ok_or_else(none)?), 1);
        Ok(())
    }

    pub(super) fn note(&mut self, title: String) {
        let commands = self.whereabouts().into_iter().map(|text| (0, text)).collect();
        let stop = self.course.add(Stop {
            title,
            run: self.course.run,
            commands,
            is_note: true,
            ..Stop::default()
        });
        self.say(format!(
            "this is now stop {}; ] and [ go from stop to stop, and `:save FILE.md` keeps them",
            stop + 1
        ));
    }
}
