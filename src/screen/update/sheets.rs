//! The keys of the tree of origins and of the trace table.

use crate::debugger::{Motion, Why};
use crate::machine::listed;
use crate::screen::event::Key;
use crate::screen::keys::{self, Action};
use crate::screen::state::App;
use crate::screen::state::progress::Task;
use crate::screen::state::prompt::Prompt;
use crate::screen::state::sheet::{List, Sheet};
use crate::view::Pane;

impl App {
    /// With no variable or cell selected, it asks for one.
    pub(super) fn ask_why(&mut self) {
        let pane = self.navigation.place.focus;
        let shown = &self.view_of(pane).now;
        let why = match (pane, self.selected(pane)) {
            (Pane::Environment, Some(item)) => shown
                .environment()
                .nth(item)
                .map(|binding| Why::about(binding.into(), self.debugger.moment())),
            (Pane::Store, Some(address)) => {
                Why::of(&format!("@{address}"), shown, self.debugger.moment()).ok()
            }
            _ => None,
        };
        match why {
            Some(why) => self.modes.sheet = Some(Sheet::new(List::Why(why))),
            None => self.modes.prompt = Some(Prompt::new("why ", None)),
        }
    }

    pub(super) fn move_in_sheet(&mut self, by: isize) {
        let step = self.debugger.step();
        let is_asking = self.question().is_some();
        let Some(sheet) = self.modes.sheet.as_mut() else { return };
        let last = sheet.rows_on_show(step, is_asking).saturating_sub(1);
        sheet.selected = Some(sheet.row(step).saturating_add_signed(by).min(last));
    }

    pub(super) fn sheet_key(&mut self, key: Key) -> bool {
        let step = self.debugger.step();
        let times = self.count.unwrap_or(1);
        let is_asking = self.question().is_some();
        let Some(sheet) = self.modes.sheet.as_mut() else { return false };
        let row = sheet.row(step);
        match (&mut sheet.list, key, keys::action(key)) {
            (_, _, Some(Action::Select(way))) => {
                self.move_in_sheet(way.sign() * isize::try_from(times).unwrap_or(isize::MAX))
            }
            _ if is_asking => return false,
            (List::Why(why), Key::Right | Key::Char('y'), _) => why.open(row),
            (List::Why(why), Key::Left, _) if why.nodes[row].is_open => why.close(row),
            (List::Why(why), Key::Left, _) => {
                sheet.selected =
                    why.nodes[..row].iter().rposition(|node| node.depth < why.nodes[row].depth)
            }
            (List::Outcomes(search, from), Key::Enter, _) => {
                let Some(outcome) = search.list().nth(row) else { return true };
                let choose = Task::Typed(format!("choose {}", listed(&outcome.choices)));
                let choose = self.debugger.program.definition().chooses.then_some(choose);
                let from = *from;
                self.modes.sheet = None;
                self.travel(Motion::Goto(from), 1);
                self.progress.script.extend(choose.into_iter().chain([Task::Goto(u64::MAX)]));
            }
            (_, Key::Enter, _) => {
                let Some(target) = sheet.step_of(row) else { return true };
                sheet.home.get_or_insert(step);
                self.notice = None;
                self.travel(Motion::Goto(target), 1);
            }
            // The panes come back, to be moved among.
            (_, _, Some(Action::Focus(_))) => self.modes.sheet = None,
            _ => return false,
        }
        true
    }

    /// Goes back to where Enter was first pressed, or else closes the sheet.
    pub(super) fn leave_sheet(&mut self) {
        if let Some(Sheet { list: List::Outcomes(search, _), .. }) = &mut self.modes.sheet
            && !search.is_done()
        {
            return search.stop("it was interrupted");
        }
        match self
            .modes
            .sheet
            .as_mut()
            .and_then(|sheet| sheet.home.take())
            .filter(|&home| home != self.debugger.step())
        {
            Some(home) => self.travel(Motion::Goto(home), 1),
            None => self.modes.sheet = None,
        }
    }
}
