//! Values and cells as text.

use crate::debugger::Outcome;
use crate::machine::{Cell, Link, Target, Value, listed};
use crate::source::text::{fit, quote, width};

/// A value in about `room` columns, with what it points to.
pub fn in_full(value: &Value, room: usize) -> String {
    pointing(value).fold(value.brief(room), |text, note| format!("{text} {note}"))
}

/// A value in a table, where integers stay whole for longer; nothing where there is no value.
pub fn in_table(value: Option<&Value>) -> String {
    value
        .map(|value| value.brief(if value.as_int().is_some() { 4000 } else { 400 }))
        .unwrap_or_default()
}

/// Where a value's own cells are, and the variables that it captures.
pub fn pointing(value: &Value) -> impl Iterator<Item = String> {
    value.home().map(|home| format!("at @{home}")).into_iter().chain(value.captured().map(link))
}

pub fn link(link: &Link) -> String {
    match &link.target {
        Target::Cell(address) => format!("{} → @{address}", link.name),
        Target::Value(value) => format!("{} → {value}", link.name),
    }
}

/// Whether some of the value is left out when it has `room` columns.
pub fn is_cut(value: &Value, room: usize) -> bool {
    value.title.as_ref().unwrap_or(&value.label).is_cut || width(&value.brief(2 * room)) > room
}

/// A procedure that does not fit is better known by its name than by the start of its parameters.
pub fn shortest(value: &Value, room: usize) -> Option<String> {
    value.defined_as.as_ref().map(|name| fit(&format!("λ {name}"), room))
}

/// The variable whose cell this is, or those that point to it.
pub fn names(cell: &Cell) -> Option<String> {
    let pointers = || (!cell.pointers.is_empty()).then(|| format!("← {}", cell.pointers.join(" ")));
    cell.name.clone().or_else(pointers)
}

/// What was printed and the answer or the error, in `room` columns each; and the choices that give them.
pub fn outcome(outcome: &Outcome, room: usize) -> [String; 2] {
    let printed = (!outcome.printed.is_empty()).then(|| quote(&fit(&outcome.printed, room)) + " ");
    let (Ok(ending) | Err(ending)) = &outcome.ending;
    let choices =
        (!outcome.choices.is_empty()).then(|| format!("--choose {}", listed(&outcome.choices)));
    [printed.unwrap_or_default() + &fit(ending, room), choices.unwrap_or_default()]
}
