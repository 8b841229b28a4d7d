//! The one key table. It feeds dispatch, the hints and the help, and a test holds the manual to it.

use super::event::Key::{self, *};
use crate::debugger::Direction::{self, Back, Forward};
use crate::view::Pane::{self, Continuation, Control, Environment, Store};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Step(Direction),
    /// A clicker's keys: a stop in a lesson, and else a step.
    Page(Direction),
    Continue(Direction),
    Over(Direction),
    Out(Direction),
    /// To the end, or to step 0.
    Far(Direction),
    Stop(Direction),
    Inside,
    Autoplay,
    Speed(Direction),
    Breakpoints,
    LineBreakpoint,
    Focus(Direction),
    Select(Direction),
    Follow,
    Why,
    Watch,
    LastWrite,
    ChangeView,
    Zoom,
    HideGarbage,
    RuleCard,
    Choose,
    Examples,
    Command,
    Help,
    Escape,
    Quit,
}

pub struct KeyBinding {
    pub keys: &'static [Key],
    pub action: Action,
    /// If it is empty, the entry before speaks for both.
    pub help: &'static str,
    /// A word for the hint bar or, if `panes` has any, for the border of those panes.
    hint: &'static str,
    panes: &'static [Pane],
}

const fn bind(keys: &'static [Key], action: Action, help: &'static str) -> KeyBinding {
    KeyBinding { keys, action, help, hint: "", panes: &[] }
}

impl KeyBinding {
    const fn hint(self, hint: &'static str, panes: &'static [Pane]) -> Self {
        Self { hint, panes, ..self }
    }
}

#[rustfmt::skip]
pub const KEYS: &[KeyBinding] = &[
    bind(&[Right, Char('n')], Action::Step(Forward), "step, and step back").hint("step", &[]),
    bind(&[Left, Char('p'), Backspace], Action::Step(Back), "").hint("back", &[]),
    bind(&[Char('c')], Action::Continue(Forward), "run to a breakpoint, or back").hint("run", &[]),
    bind(&[Char('C')], Action::Continue(Back), ""),
    bind(&[Char('o')], Action::Over(Forward), "step over, or back over"),
    bind(&[Char('O')], Action::Over(Back), ""),
    bind(&[Char('u')], Action::Out(Forward), "step out, or back out"),
    bind(&[Char('U')], Action::Out(Back), ""),
    bind(&[Char('G'), End], Action::Far(Forward), "go to the end, or to step 0"),
    bind(&[Char('g'), Home], Action::Far(Back), ""),
    bind(&[Char(']')], Action::Stop(Forward), "next or last stop or bookmark"),
    bind(&[Char('[')], Action::Stop(Back), ""),
    bind(&[Char('i')], Action::Inside, "go inside the next step").hint("inside", &[]),
    bind(&[Char('a')], Action::Autoplay, "autoplay; faster; slower"),
    bind(&[Char('+'), Char('=')], Action::Speed(Forward), ""),
    bind(&[Char('-')], Action::Speed(Back), ""),
    bind(&[Char('b')], Action::Breakpoints, "breakpoints; one on this line").hint("break", &[]),
    bind(&[Char('B')], Action::LineBreakpoint, "").hint("break here", &[Control]),
    bind(&[Char('r')], Action::RuleCard, "show the next rule's card"),
    bind(&[Char('t')], Action::Choose, "choose another thread or side"),
    bind(&[Char('e')], Action::Examples, "pick a lesson or an example"),
    bind(&[Tab], Action::Focus(Forward), "go to the next pane").hint("pane", &[]),
    bind(&[Down, Char('j')], Action::Select(Forward), "select a row"),
    bind(&[Up, Char('k')], Action::Select(Back), ""),
    bind(&[Char('y')], Action::Why, "why: where it came from").hint("why", &[Environment, Store]),
    bind(&[Char('v')], Action::ChangeView, "change the pane's view").hint("view", &[Control, Store, Continuation]),
    bind(&[Char('w')], Action::Watch, "watch it; go to its last write").hint("watch", &[Environment, Store]),
    bind(&[Char('W')], Action::LastWrite, ""),
    bind(&[Enter], Action::Follow, "open it, or show all of it").hint("open", &[Environment, Store, Continuation]),
    bind(&[Char('z')], Action::Zoom, "zoom the pane").hint("zoom", &[Control, Continuation]),
    bind(&[Char('x')], Action::HideGarbage, "hide the garbage"),
    bind(&[Esc], Action::Escape, "interrupt, close, go back"),
    bind(&[Char(':')], Action::Command, "type a command; help; quit").hint("command", &[]),
    bind(&[Char('?')], Action::Help, "").hint("help", &[]),
    bind(&[Char('q')], Action::Quit, "").hint("quit", &[]),
];

/// Those that the help leaves to the manual.
pub const OTHER_KEYS: &[KeyBinding] = &[
    bind(&[Char(' '), PageDown], Action::Page(Forward), "a step, or in a lesson a stop"),
    bind(&[PageUp], Action::Page(Back), ""),
    bind(&[BackTab], Action::Focus(Back), "go to the pane before"),
];

pub fn action(key: Key) -> Option<Action> {
    KEYS.iter()
        .chain(OTHER_KEYS)
        .find(|binding| binding.keys.contains(&key))
        .map(|binding| binding.action)
}

/// The entries that share one line of help.
pub fn groups(table: &'static [KeyBinding]) -> impl Iterator<Item = &'static [KeyBinding]> {
    table.chunk_by(|_, next| next.help.is_empty())
}

/// A key, and a word for what it does.
pub type Hint = (Key, &'static str);

/// The hints of the bar, or of a pane's border.
pub fn hints(pane: Option<Pane>) -> impl Iterator<Item = (Action, Hint)> {
    let is_here =
        move |it: &&KeyBinding| pane.map_or(it.panes.is_empty(), |pane| it.panes.contains(&pane));
    KEYS.iter()
        .filter(is_here)
        .filter(|it| !it.hint.is_empty())
        .map(|it| (it.action, hint(it.action, it.hint)))
}

pub fn hint(action: Action, word: &'static str) -> Hint {
    let binding = KEYS.iter().chain(OTHER_KEYS).find(|binding| binding.action == action);
    (binding.map_or(Esc, |binding| binding.keys[0]), word)
}
