//! The screen's half of the command language, and the commands that bring back what is on show.

use super::versus::Asker;
use crate::debugger::Motion;
use crate::debugger::commands::{self, Reply};
use crate::error::Error;
use crate::screen::event::Request;
use crate::screen::keys::Action;
use crate::screen::state::App;
use crate::screen::state::mode::Quizzing;
use crate::screen::state::navigation::Zoom;
use crate::screen::state::progress::Task;
use crate::screen::state::sheet::{List, Sheet};
use crate::source::text::{count, fit};
use crate::view::{Pane, value};

impl App {
    /// A command that the user has typed.
    pub fn command(&mut self, line: &str) -> Result<(), Error> {
        if self.debugger.is_busy() && commands::parse(line)?.0.verb.reads_the_state() {
            self.progress.script.push_back(Task::Typed(line.to_owned()));
            return Ok(());
        }
        let reply = self.execute(line, self.navigation.listing())?;
        if let Reply::Moving(_) = reply {
            self.progress.script.clear();
        }
        self.apply_reply(reply)
    }

    pub fn execute(&mut self, line: &str, listing: usize) -> Result<Reply, Error> {
        let shown = self.view_of(Pane::Environment).now.clone();
        self.debugger.execute(line, listing, &shown)
    }

    pub(super) fn apply_reply(&mut self, reply: Reply) -> Result<(), Error> {
        match reply {
            Reply::Done => self.refresh(),
            Reply::Say(text) => self.say(text),
            Reply::Print(code, found) => {
                self.say(format!("{} = {}", fit(&code, 100), value::in_full(&found, 400)))
            }
            Reply::Moving(step) => self.begin_motion(step.map_or(Motion::Until, Motion::Goto)),
            Reply::Export(request) => self.export(request)?,
            Reply::Why(why) => self.modes.sheet = Some(Sheet::new(List::Why(why))),
            Reply::Table(table) => {
                let new = Sheet::new(List::Table { table, rows: Vec::new(), is_whole: false });
                let old = self.progress.table.take().filter(|old| {
                    old.command() == new.command() && old.step_of(0) <= Some(self.debugger.step())
                });
                self.modes.sheet = Some(old.map_or(new, |old| Sheet::new(old.list)));
            }
            Reply::Ask(question) => {
                self.modes.quiz =
                    Some(Quizzing { question: Some(question), ..Quizzing::default() });
                self.refresh();
            }
            Reply::Inside(moves) => self.enter_step(moves)?,
            Reply::Decided(step) => {
                // What was found out about the run may no longer hold.
                self.progress.table = None;
                let sheet = self
                    .modes
                    .sheet
                    .take()
                    .filter(|sheet| matches!(sheet.list, List::Table { .. }));
                sheet.into_iter().for_each(|sheet| {
                    self.progress.script.push_front(Task::Typed(sheet.command()))
                });
                self.versus.iter_mut().for_each(|versus| versus.difference = None);
                // Going to step 0 would also end the second run's lead.
                self.begin_motion(Motion::Goto(step.max(1)));
            }
            Reply::Versus(spec) => self.open_versus(&spec, Asker::User)?,
            Reply::Difference => self.seek_difference()?,
            Reply::Outcomes(search) => {
                self.modes.sheet = Some(Sheet::new(List::Outcomes(search, self.debugger.step())))
            }
            Reply::Predict => self.toggle_quiz(),
            Reply::Reload => self.requests.push(Request::Reload),
            Reply::Help => self.act(Action::Help, None),
            Reply::Quit => self.act(Action::Quit, None),
            Reply::View { pane, name } => self.choose_view(&pane, &name)?,
            Reply::Zoom(pane) => self.zoom(&pane)?,
            Reply::Card => self.navigation.shows_card = true,
            Reply::Note(text) => self.note(text),
            Reply::Save(file) => self.save(file)?,
        }
        Ok(())
    }

    fn enter_step(&mut self, moves: u64) -> Result<(), Error> {
        if self.modes.inside.is_none() {
            self.go_inside(false).map_err(Error::usage)?;
        }
        match self.move_inside(moves) {
            made if made < moves => {
                Err(Error::usage(format!("this step has only {}", count(made as usize, "move"))))
            }
            _ => Ok(()),
        }
    }

    fn pane_named(&self, word: &str) -> Result<Pane, Error> {
        let word = word.to_lowercase();
        let by_letter = |pane: &Pane| {
            word == pane.letter().to_lowercase().to_string()
                || word == "stack" && *pane == Pane::Continuation
        };
        let panes = || Pane::all(&self.debugger.program);
        panes()
            .find(by_letter)
            .or_else(|| panes().find(|pane| pane.name().to_lowercase().starts_with(&word)))
            .ok_or_else(|| {
                let names =
                    Vec::from_iter(panes().map(|pane| pane.name().to_lowercase())).join(", ");
                Error::usage(format!("there is no pane `{word}`; this machine has: {names}"))
            })
    }

    fn choose_view(&mut self, pane: &str, name: &str) -> Result<(), Error> {
        let pane = self.pane_named(pane)?;
        let names = self.view_names(pane);
        let view = names.iter().position(|known| !name.is_empty() && known.starts_with(name));
        let unknown = || {
            Error::usage(format!("the views of the {} pane are: {}", pane.name(), names.join(", ")))
        };
        self.show_view(pane, view.ok_or_else(unknown)?);
        if self.versus.is_some() {
            self.navigation.place.focus = pane;
        }
        Ok(())
    }

    fn zoom(&mut self, pane: &str) -> Result<(), Error> {
        if pane == "output" {
            self.navigation.zoom = Zoom::Output(usize::MAX);
        } else {
            self.navigation.place.focus = self.pane_named(pane)?;
            self.navigation.zoom = Zoom::Pane;
        }
        Ok(())
    }

    pub fn step_on_show(&self) -> u64 {
        self.modes
            .inside
            .as_ref()
            .map_or(self.debugger.step(), |inside| inside.view.now.step_number())
    }

    /// The commands that bring back the second run, take `route`, and bring back the view. Only a link may name another program.
    pub fn commands_to_show(&self, route: Vec<String>, is_link: bool) -> Vec<String> {
        let versus = self.versus.as_ref().filter(|versus| is_link || !versus.is_file);
        let mut lines = Vec::from_iter(
            versus.map(|versus| format!("versus {}", versus.spec).trim_end().to_owned()),
        );
        let is_at_difference = versus.is_some() && self.difference_here().is_some();
        lines.extend(if is_at_difference { vec!["until difference".to_owned()] } else { route });
        lines.extend(self.view_commands());
        lines
    }

    /// The commands that bring back this view of that step.
    pub fn view_commands(&self) -> Vec<String> {
        let navigation = &self.navigation;
        let mut lines = Vec::from_iter(
            self.modes.inside.iter().map(|inside| format!("inside {}", inside.made())),
        );
        let first = [self.debugger.program.definition().first_view, 0, 0, 0];
        let is_lower =
            |pane| self.versus.is_some() && pane == navigation.place.focus && pane != Pane::Control;
        let changed = Pane::all(&self.debugger.program).filter(|&pane| {
            navigation.views[pane as usize] != first[pane as usize] || is_lower(pane)
        });
        lines.extend(
            changed.map(|pane| {
                format!("view {} {}", pane.name().to_lowercase(), self.view_name(pane))
            }),
        );
        lines.extend(match navigation.zoom {
            Zoom::Off => None,
            Zoom::Pane => Some(format!("zoom {}", navigation.place.focus.name().to_lowercase())),
            Zoom::Output(_) => Some("zoom output".to_owned()),
        });
        lines.extend(navigation.shows_card.then(|| "card".to_owned()));
        lines.extend(self.modes.sheet.as_ref().map(Sheet::command));
        lines
    }
}
