//! What each action of the key table does.

use crate::debugger::{Direction, Motion};
use crate::screen::event::Request;
use crate::screen::keys::Action;
use crate::screen::state::mode::{Content, Popup};
use crate::screen::state::navigation::Zoom;
use crate::screen::state::prompt::Prompt;
use crate::screen::state::{App, SPEEDS};

/// An action's outcome: if it does not apply, why not.
pub(super) type Done = Result<(), String>;

impl App {
    pub fn act(&mut self, action: Action, count: Option<u64>) {
        self.attempt(action, count).unwrap_or_else(|refusal| self.warn(refusal));
    }

    fn attempt(&mut self, action: Action, count: Option<u64>) -> Done {
        use Action::{Continue, Far, Out, Over, Page, Step, Stop};
        let times = count.unwrap_or(1).max(1);
        let is_inside = self.modes.inside.is_some();
        if let Step(_) | Page(_) | Continue(_) | Over(_) | Out(_) | Far(_) | Stop(_) = action {
            self.is_playing = false;
        }
        let far = |direction| if direction == Direction::Forward { u64::MAX } else { 0 };
        match action {
            Page(direction) if self.progress.stop.is_some() => self.turn_page(direction)?,
            Step(direction) | Page(direction) => self.step(direction, times),
            Far(direction) | Continue(direction) if is_inside => {
                _ = self.move_inside(far(direction))
            }
            Over(direction) | Out(direction) if is_inside => self.leave_inside(direction),
            Continue(Direction::Forward)
                if self.versus.is_some() && self.difference_here().is_none() =>
            {
                self.seek_difference().map_err(|error| error.cause().to_owned())?
            }
            Action::Choose => {
                let reply = self.debugger.choose_next().map(|step| self.debugger.redo(step));
                reply
                    .and_then(|reply| self.apply_reply(reply))
                    .map_err(|error| error.cause().to_owned())?;
            }
            Continue(direction) => self.travel(Motion::Continue(direction), times),
            Over(direction) => self.travel(Motion::Over(direction), times),
            Out(direction) => self.travel(Motion::Out(direction), times),
            Far(direction) => self.travel(Motion::Goto(count.unwrap_or(far(direction))), 1),
            Stop(direction) => self.next_stop(direction, times)?,
            Action::Inside if is_inside => self.close_inside(),
            Action::Inside => self.go_inside(true)?,
            Action::Autoplay => self.is_playing ^= true,
            Action::Speed(direction) => self.change_speed(direction),
            Action::Breakpoints => {
                self.modes.popup = Some(Popup { content: Content::Breakpoints, row: 0 })
            }
            Action::LineBreakpoint => self.toggle_line_breakpoint()?,
            Action::Focus(direction) => self.move_focus(direction),
            Action::Select(direction) => {
                self.move_selection(direction.sign() * isize::try_from(times).unwrap_or(isize::MAX))
            }
            Action::Follow => self.follow()?,
            Action::Why => self.ask_why(),
            Action::Watch => self.toggle_watch()?,
            Action::LastWrite => self.go_to_last_write()?,
            Action::ChangeView => self.next_view()?,
            Action::Zoom if self.navigation.zoom == Zoom::Off => self.navigation.zoom = Zoom::Pane,
            Action::Zoom => self.navigation.zoom = Zoom::Off,
            Action::HideGarbage => self.toggle_garbage()?,
            Action::RuleCard => self.navigation.shows_card ^= true,
            Action::Examples => self.wants_picker = true,
            Action::Command => self.modes.prompt = Some(Prompt::new("", None)),
            Action::Help => self.modes.popup = Some(Popup { content: Content::Help, row: 0 }),
            Action::Escape => self.escape(),
            Action::Quit => self.requests.push(Request::Quit),
        }
        Ok(())
    }

    fn change_speed(&mut self, direction: Direction) {
        self.speed = self.speed.saturating_add_signed(direction.sign()).min(SPEEDS.len() - 1);
        if !self.is_playing {
            self.say(format!("autoplay speed: {}/s; a starts it", SPEEDS[self.speed]));
        }
    }
}
