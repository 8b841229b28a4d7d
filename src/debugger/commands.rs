//! The command language of the `:` prompt and of lessons: one table. `execute.rs` carries it out.

use std::path::PathBuf;

use super::{Outcomes, Question, Table, Why};
use crate::error::Error;
use crate::source::text::suggestion;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verb {
    Goto,
    Break,
    Watch,
    Delete,
    Print,
    Mark,
    Jump,
    Predict,
    Reload,
    Export,
    Help,
    Quit,
    Input,
    Why,
    Table,
    Until,
    Step,
    End,
    Inside,
    View,
    Zoom,
    Card,
    Ask,
    Note,
    Save,
    Set,
    Unset,
    Versus,
    Outcomes,
    Choose,
}

pub struct Command {
    pub verb: Verb,
    pub name: &'static str,
    pub arguments: &'static str,
    pub purpose: &'static str,
}

const fn command(
    verb: Verb,
    name: &'static str,
    arguments: &'static str,
    purpose: &'static str,
) -> Command {
    Command { verb, name, arguments, purpose }
}

/// An abbreviation means the first command that starts with it, so a new one goes at the end.
#[rustfmt::skip]
pub const COMMANDS: &[Command] = &[
    command(Verb::Goto, "goto", "N", "go to step N"),
    command(Verb::Break, "break", "SPEC",
        "break on a kind, rule, line or \"statement\", perhaps `if CONDITION`"),
    command(Verb::Watch, "watch", "LHS [if CONDITION]", "stop when a variable or field is written"),
    command(Verb::Delete, "delete", "[N]", "delete breakpoint or watchpoint N, or all of them"),
    command(Verb::Print, "print", "EXPR", "evaluate an expression in the state on show"),
    command(Verb::Mark, "mark", "NAME", "bookmark this step"),
    command(Verb::Jump, "jump", "NAME", "go to a bookmark"),
    command(Verb::Predict, "predict", "", "start or stop the quiz"),
    command(Verb::Reload, "reload", "", "read the file again"),
    command(Verb::Export, "export", "FILE [FROM [TO]]",
        "write steps to .md, .tex, .html, .jsonl or .txt, or the screen to .svg"),
    command(Verb::Help, "help", "", "show the keys and signs"),
    command(Verb::Quit, "quit", "", "quit"),
    command(Verb::Input, "input", "VALUES", "give the program input"),
    command(Verb::Why, "why", "LHS", "show where a value came from"),
    command(Verb::Table, "table", "EXPR, … [at SPEC]", "show a trace table"),
    command(Verb::Until, "until", "SPEC", "run to where that breakpoint would stop"),
    command(Verb::Step, "step", "[N]", "take N steps, past any breakpoints"),
    command(Verb::End, "end", "", "go to the end"),
    command(Verb::Inside, "inside", "[N]", "go N moves into the next step"),
    command(Verb::View, "view", "PANE NAME", "choose a pane's view"),
    command(Verb::Zoom, "zoom", "PANE", "give one pane the whole screen"),
    command(Verb::Card, "card", "", "show the next rule's card"),
    command(Verb::Ask, "ask", "EXPR [after N]",
        "ask the class for a value; `ask rule` asks for the next rule"),
    command(Verb::Note, "note", "TEXT", "make this state and view a stop of a lesson"),
    command(Verb::Save, "save", "FILE.md",
        "write the program, stops, bookmarks and breakpoints as a lesson"),
    command(Verb::Set, "set", "LHS = EXPR", "write a cell of the state on show, as a step of its own"),
    command(Verb::Unset, "unset", "[all]", "take back the last edit or choice, or all of them"),
    command(Verb::Versus, "versus", "[OPTIONS | FILE | off]",
        "show a second run beside this one; with nothing, this run without its edits"),
    command(Verb::Outcomes, "outcomes", "", "list every way that the run can end from here"),
    command(Verb::Choose, "choose", "[N,…]", "decide the next choices of thread or side"),
];

/// What is left for the front end to do.
pub enum Reply {
    Done,
    Say(String),
    /// An expression, and its value.
    Print(String, crate::Value),
    /// A motion has begun, which is meant to end at this step if it is known.
    Moving(Option<u64>),
    Export(ExportRequest),
    Why(Why),
    Table(Table),
    Ask(Question),
    Inside(u64),
    Predict,
    Reload,
    Help,
    Quit,
    View {
        pane: String,
        name: String,
    },
    Zoom(String),
    Card,
    Note(String),
    Save(PathBuf),
    /// The tape has changed, and a motion to this step has begun.
    Decided(u64),
    Versus(String),
    /// Go to where the two runs first differ.
    Difference,
    Outcomes(Box<Outcomes>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct ExportRequest {
    pub file: PathBuf,
    pub from: u64,
    pub to: Option<u64>,
}

impl Verb {
    /// People open other people's lessons, so none may touch a file or leave the lesson.
    pub fn suits_a_lesson(self) -> bool {
        use Verb::{Export, Help, Note, Predict, Quit, Reload, Save};
        !matches!(self, Predict | Reload | Export | Help | Quit | Note | Save)
    }

    /// Whether only an author of lessons needs the command, as everyone else has a key for it.
    pub fn is_for_lessons(self) -> bool {
        use Verb::{Ask, Card, End, Inside, Note, Save, Step, View, Zoom};
        matches!(self, Verb::Choose | Step | End | Inside | View | Zoom | Card | Ask | Note | Save)
    }

    /// Whether the command reads the state on show, and so must wait for a motion to end.
    pub fn reads_the_state(self) -> bool {
        use Verb::{Ask, Inside, Mark, Note, Print, Watch, Why};
        matches!(
            self,
            Print
                | Watch
                | Mark
                | Why
                | Ask
                | Inside
                | Note
                | Verb::Set
                | Verb::Choose
                | Verb::Outcomes
        )
    }
}

/// The command that a line starts with, and its argument. A bare number is a `goto`.
pub fn parse(line: &str) -> Result<(&'static Command, &str), Error> {
    let line = line.trim().trim_start_matches(':');
    let (word, argument) = match line.split_once(char::is_whitespace) {
        _ if line.starts_with(|c: char| c.is_ascii_digit()) => ("goto", line),
        Some((word, argument)) => (word, argument.trim()),
        None => (line, ""),
    };
    let command @ Command { name, arguments, purpose, .. } = named(word)?;
    if argument.is_empty() != arguments.is_empty() && !arguments.starts_with('[') {
        return Err(Error::usage(format!(
            "write `{}` to {purpose}",
            format!(":{name} {arguments}").trim_end()
        )));
    }
    Ok((command, argument))
}

pub fn named(word: &str) -> Result<&'static Command, Error> {
    COMMANDS.iter().find(|command| command.name.starts_with(word)).ok_or_else(|| {
        let names = COMMANDS.iter().map(|command| command.name);
        let help = match suggestion(word, names.clone()) {
            close if close.is_empty() => format!("; try {}", Vec::from_iter(names).join(", ")),
            close => close,
        };
        Error::usage(format!("unknown command `{word}`{help}"))
    })
}
