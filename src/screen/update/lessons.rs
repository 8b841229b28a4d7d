//! Going from stop to stop, by running each stop's commands.

use super::actions::Done;
use super::versus::Asker;
use crate::debugger::commands::{self, Reply, Verb};
use crate::debugger::lesson::Stop;
use crate::debugger::{Direction, Motion, Reason};
use crate::error::Error;
use crate::screen::state::App;
use crate::screen::state::navigation::Navigation;
use crate::screen::state::progress::{Arrival, Task};
use crate::screen::state::sheet::List;
use crate::screen::state::sizes::PaneSizes;
use crate::source::text::clean;

fn verb(line: &str) -> Option<Verb> {
    commands::parse(line).ok().map(|(command, _)| command.verb)
}

/// Whether a command matters only at its own stop.
fn only_shows(line: &str) -> bool {
    use Verb::*;
    matches!(verb(line), Some(Inside | View | Zoom | Card | Table | Why | Ask | Print | Outcomes))
}

impl App {
    /// Heads for the first stop, if there is one.
    pub fn begin(&mut self) {
        if self.progress.lesson.stops.is_empty() {
            self.queue_setup();
        } else {
            self.go_to_stop(0);
        }
    }

    pub fn queue_setup(&mut self) {
        let setup = &self.progress.lesson.runs[self.progress.run].setup;
        let tasks = setup.iter().cloned().map(|(line, text)| Task::Command { line, text });
        self.progress.script.extend(tasks.chain((!setup.is_empty()).then_some(Task::Goto(0))));
    }

    /// Puts another of the lesson's programs on the screen.
    pub fn enter_run(&mut self, run: usize) -> Result<(), Error> {
        self.interrupt();
        let table =
            self.modes.sheet.take().filter(|sheet| matches!(sheet.list, List::Table { .. }));
        self.progress.table =
            table.or(self.progress.table.take()).filter(|_| run == self.progress.run);
        if run != self.progress.run {
            let debugger =
                self.progress.parked.remove(&run).map_or_else(|| self.progress.start(run), Ok)?;
            let old = std::mem::replace(&mut self.debugger, debugger);
            self.progress.parked.insert(std::mem::replace(&mut self.progress.run, run), old);
            self.sizes = PaneSizes::of(&self.debugger);
            self.versus = None;
        }
        self.clear_view();
        Ok(())
    }

    /// Goes back to the panes as they first show.
    pub fn clear_view(&mut self) {
        self.modes.inside = None;
        self.modes.sheet = None;
        self.modes.quiz = None;
        self.navigation = Navigation::new(self.debugger.program.definition().first_view);
        self.refresh();
    }

    pub fn go_to_stop(&mut self, target: usize) {
        let run = self.progress.lesson.stops[target].run;
        let line = self.progress.lesson.stops[target].line;
        if let Err(error) = self.enter_run(run) {
            return self.give_up(line, error.cause());
        }
        let progress = &mut self.progress;
        progress.stop = Some(target);
        progress.failure = None;
        progress.top = 0;
        progress.shows_replies = false;
        let first = progress.lesson.stops.partition_point(|stop| stop.run < run);
        let known = (first..target)
            .rev()
            .find_map(|stop| Some((stop + 1, progress.arrivals.get(&stop)?.clone())));
        let is_new = !progress.arrivals.contains_key(&first);
        let (from, Arrival { step, decisions, versus }) =
            known.unwrap_or((first, Arrival::default()));
        progress.script.push_back(Task::Goto(step));
        if !decisions.is_empty() || !self.debugger.decisions().is_empty() {
            progress.table = None;
            self.debugger.decide(decisions);
        }
        self.versus = None;
        if let Some((spec, lead)) = versus {
            _ = self.open_versus(&spec, Asker::Link);
            self.versus.iter_mut().for_each(|versus| versus.lead = lead);
        }
        if is_new {
            self.queue_setup();
        }
        let progress = &mut self.progress;
        for stop in from..=target {
            let lines = progress.lesson.stops[stop]
                .commands
                .iter()
                .filter(|(_, text)| stop == target || !only_shows(text));
            progress.script.extend(lines.cloned().map(|(line, text)| Task::Command { line, text }));
            progress.script.push_back(Task::Arrive(stop));
        }
    }

    pub(super) fn run_task(&mut self, task: Task) {
        match task {
            Task::Goto(step) => {
                self.debugger.start(Motion::Goto(step), 1);
                self.begin_motion(Motion::Goto(step));
            }
            #[cfg(any(feature = "web", test))]
            Task::Clear => self.clear_view(),
            Task::Typed(line) => {
                self.command(&line).unwrap_or_else(|error| self.warn(error.cause()))
            }
            Task::Arrive(stop) => {
                let versus = self.versus.as_ref().map(|versus| (versus.spec.clone(), versus.lead));
                self.progress.arrivals.insert(
                    stop,
                    Arrival {
                        step: self.debugger.step(),
                        decisions: self.debugger.decisions(),
                        versus,
                    },
                );
            }
            Task::Command { line, text } => self
                .run_lesson_command(line, text)
                .unwrap_or_else(|error| self.give_up(line, error.cause())),
            Task::Check { line, text, step } => {
                let debugger = &self.debugger;
                let state = self.debugger.moment().now.state();
                let is_reached = match step {
                    Some(u64::MAX) => state.has_ended(),
                    Some(step) => debugger.step() == step,
                    None => matches!(debugger.reason, Some(Reason::Breakpoint(_))),
                };
                let argument = commands::parse(&text).map_or("", |command| command.1);
                if step.is_none()
                    && argument.starts_with(|c: char| c.is_ascii_digit())
                    && debugger.moment().now.is_group()
                {
                    let cause = format!(
                        "`{text}` stops at the step that opens a group, before the statement on that line; write `until \"the statement\"`"
                    );
                    self.progress.slips.insert(line, self.slip(line, &cause));
                }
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
    fn run_lesson_command(&mut self, line: usize, text: String) -> Result<(), Error> {
        let verb = verb(&text);
        if verb.is_some_and(|verb| !verb.suits_a_lesson()) {
            return Err(Error::usage(format!("`{text}` may only be typed")));
        }
        if matches!(verb, Some(Verb::Input | Verb::Delete))
            && line > 0
            && !self.progress.spent.insert(line)
        {
            return Ok(());
        }
        let view = self.debugger.program.file_view();
        let reply = match commands::parse(&text)? {
            (command, spec) if command.verb == Verb::Until => {
                self.debugger.head_until(spec, view, &self.view.now, true)
            }
            _ => self.execute(&text, view),
        };
        match reply? {
            Reply::Say(_) => Ok(()),
            Reply::Versus(spec) => {
                self.open_versus(&spec, if line == 0 { Asker::Link } else { Asker::Lesson })
            }
            Reply::Moving(step) => {
                self.progress.script.push_front(Task::Check { line, text, step });
                self.apply_reply(Reply::Moving(step))
            }
            Reply::Ask(mut question) => {
                question.replies =
                    self.progress.current().map(Stop::plain_replies).unwrap_or_default();
                self.apply_reply(Reply::Ask(question))
            }
            reply => self.apply_reply(reply),
        }
    }

    pub fn slip(&self, line: usize, cause: &str) -> Error {
        Error::usage(cause).called("warning").placed(
            format!("{}:{line}", clean(&self.progress.document.name)),
            None,
            None,
        )
    }

    /// Line 0 is in no file.
    fn give_up(&mut self, line: usize, cause: &str) {
        self.progress.script.clear();
        let error = Error::usage(cause).called("lesson error").placed(
            format!("{}:{line}", clean(&self.progress.document.name)),
            None,
            None,
        );
        self.warn(if line == 0 { cause.to_owned() } else { error.one_line() });
        self.progress.failure = Some(error);
    }

    /// A clicker's keys go through a stop's text, then its answer, and only then to the next stop.
    pub(super) fn turn_page(&mut self, direction: Direction) -> Done {
        let text = &self.drawn.text.1;
        match direction {
            Direction::Forward if text.rows.end < text.total => self.progress.top = text.rows.end,
            Direction::Forward if self.question().is_some() => self.guess(),
            Direction::Back if text.rows.start > 0 => {
                self.progress.top = text.rows.start.saturating_sub(text.rows.len())
            }
            _ => return self.next_stop(direction, 1),
        }
        Ok(())
    }

    pub(super) fn next_stop(&mut self, direction: Direction, times: u64) -> Done {
        let times = usize::try_from(times).unwrap_or(usize::MAX);
        let is_forward = direction == Direction::Forward;
        let Some(last) = self.progress.lesson.stops.len().checked_sub(1) else {
            return self.next_bookmark(is_forward, times);
        };
        let target = match self.progress.stop {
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

    /// The commands that undo what the lesson's own stops may have left.
    pub fn commands_to_clear(&self, is_after_stops: bool) -> Vec<String> {
        let stops = self
            .progress
            .lesson
            .stops
            .iter()
            .filter(|stop| is_after_stops && stop.run == self.progress.run);
        let verbs = Vec::from_iter(
            stops.flat_map(|stop| &stop.commands).filter_map(|command| verb(&command.1)),
        );
        let undoings =
            [("unset all", [Verb::Set, Verb::Choose]), ("versus off", [Verb::Versus; 2])];
        undoings
            .into_iter()
            .filter(|it| it.1.iter().any(|verb| verbs.contains(verb)))
            .map(|it| it.0.to_owned())
            .collect()
    }

    pub(super) fn note(&mut self, title: String) {
        let here = self.commands_to_show(self.debugger.route_to(self.step_on_show()), false);
        let commands = self
            .commands_to_clear(true)
            .into_iter()
            .chain(self.debugger.decision_commands())
            .chain(here);
        let commands = commands.map(|text| (0, text)).collect();
        let stop = self.progress.add(Stop {
            title,
            run: self.progress.run,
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
