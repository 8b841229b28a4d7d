//! The one key table. It feeds dispatch, the hints and the help, and a test holds the manual to it.

use crossterm::event::KeyCode::{
    self, BackTab, Backspace, Char, Down, End, Enter, Esc, Home, Left, PageDown, PageUp, Right,
    Tab, Up,
};
use crossterm::event::{KeyEvent, KeyModifiers};

use crate::debugger::Direction::{self, Back, Forward};
use crate::view::Pane::{self, Continuation, Control, Environment, Store};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Step(Direction),
    Continue(Direction),
    Over(Direction),
    Out(Direction),
    /// To the end, or to step 0.
    Far(Direction),
    Breakpoints,
    LineBreakpoint,
    Watch,
    LastWrite,
    Focus(Direction),
    Select(Direction),
    Follow,
    Zoom,
    ChangeView,
    HideGarbage,
    Collection,
    RuleCard,
    Autoplay,
    Speed(Direction),
    Examples,
    Command,
    Help,
    Escape,
    Quit,
}

pub struct Key {
    pub codes: &'static [KeyCode],
    pub action: Action,
    pub help: &'static str,
    /// A word for the hint bar or, if `panes` has any, for the border of those panes.
    pub hint: &'static str,
    pub panes: &'static [Pane],
}

const fn key(codes: &'static [KeyCode], action: Action, help: &'static str) -> Key {
    Key { codes, action, help, hint: "", panes: &[] }
}

impl Key {
    const fn hint(self, hint: &'static str, panes: &'static [Pane]) -> Self {
        Self { hint, panes, ..self }
    }

    pub fn names(&self) -> impl Iterator<Item = String> {
        self.codes.iter().map(|code| match code {
            Right => "→".to_owned(),
            Left => "←".to_owned(),
            Up => "↑".to_owned(),
            Down => "↓".to_owned(),
            BackTab => "Shift-Tab".to_owned(),
            Char(' ') => "Space".to_owned(),
            Char(c) => c.to_string(),
            other => format!("{other:?}"),
        })
    }
}

pub const KEYS: &[Key] = &[
    key(&[Right, Char('n'), Char(' '), PageDown], Action::Step(Forward), "step").hint("step", &[]),
    key(&[Left, Char('p'), Backspace, PageUp], Action::Step(Back), "step back").hint("back", &[]),
    key(&[Char('c')], Action::Continue(Forward), "continue to a breakpoint").hint("continue", &[]),
    key(&[Char('C')], Action::Continue(Back), "continue backwards"),
    key(&[Char('o')], Action::Over(Forward), "step over"),
    key(&[Char('O')], Action::Over(Back), "step over, backwards"),
    key(&[Char('u')], Action::Out(Forward), "step out"),
    key(&[Char('U')], Action::Out(Back), "step out, backwards"),
    key(&[Char('G'), End], Action::Far(Forward), "go to the end"),
    key(&[Char('g'), Home], Action::Far(Back), "go to step 0"),
    key(&[Char('b')], Action::Breakpoints, "breakpoint menu and list").hint("breakpoints", &[]),
    key(&[Char('B')], Action::LineBreakpoint, "break on the selected line")
        .hint("break here", &[Control]),
    key(&[Tab], Action::Focus(Forward), "focus the next pane").hint("pane", &[]),
    key(&[BackTab], Action::Focus(Back), "focus the previous pane"),
    key(&[Down, Char('j')], Action::Select(Forward), "select the next row"),
    key(&[Up, Char('k')], Action::Select(Back), "select the previous row"),
    key(&[Char('v')], Action::ChangeView, "change the pane's view")
        .hint("view", &[Control, Store, Continuation]),
    key(&[Char('z')], Action::Zoom, "zoom the pane").hint("zoom", &[Control, Continuation]),
    key(&[Char('w')], Action::Watch, "watch the selected cell")
        .hint("watch", &[Environment, Store]),
    key(&[Char('W')], Action::LastWrite, "go to its last write")
        .hint("last write", &[Environment, Store]),
    key(&[Enter], Action::Follow, "follow the selection")
        .hint("open", &[Environment, Store, Continuation]),
    key(&[Esc], Action::Escape, "interrupt, close, go back"),
    key(&[Char('x')], Action::HideGarbage, "hide unreachable cells").hint("hide garbage", &[Store]),
    key(&[Char('i')], Action::Collection, "step into a collection"),
    key(&[Char('+'), Char('=')], Action::Speed(Forward), "autoplay faster"),
    key(&[Char('-')], Action::Speed(Back), "autoplay slower"),
    key(&[Char('a')], Action::Autoplay, "autoplay"),
    key(&[Char('r')], Action::RuleCard, "show the next rule's card"),
    key(&[Char('e')], Action::Examples, "pick another example"),
    key(&[Char(':')], Action::Command, "command line").hint("command", &[]),
    key(&[Char('?')], Action::Help, "help").hint("help", &[]),
    key(&[Char('q')], Action::Quit, "quit; so does Ctrl-C").hint("quit", &[]),
];

pub fn is_interrupt(event: &KeyEvent) -> bool {
    event.code == Char('c') && event.modifiers == KeyModifiers::CONTROL
}

pub fn action(event: &KeyEvent) -> Option<Action> {
    if event.modifiers - KeyModifiers::SHIFT == KeyModifiers::CONTROL {
        return is_interrupt(event).then_some(Action::Quit);
    }
    KEYS.iter().find(|key| key.codes.contains(&event.code)).map(|key| key.action)
}

/// The keys and words of the hint bar, or of a pane's border.
pub fn hints(pane: Option<Pane>) -> impl Iterator<Item = (Action, Hint)> {
    let here =
        move |key: &&Key| pane.map_or(key.panes.is_empty(), |pane| key.panes.contains(&pane));
    KEYS.iter()
        .filter(here)
        .filter(|key| !key.hint.is_empty())
        .map(|key| (key.action, hint(key.action, key.hint)))
}

pub type Hint = (String, &'static str);

/// An action's first key, with a word for it.
pub fn hint(action: Action, word: &'static str) -> Hint {
    let name = KEYS.iter().find(|key| key.action == action).and_then(|key| key.names().next());
    (name.unwrap_or_default(), word)
}
