//! A derivation in the textbook's signs, and as rows of the Continuation pane.

use super::Row;
use crate::debugger::Derivation;
use crate::machine::{Line, NamedValue, Statement, Style};

/// The columns that a statement, and each value of a state, get in a pane.
const STATEMENT_ROOM: usize = 32;
const VALUE_ROOM: usize = 16;
/// The levels of a tree that a pane indents.
const DEEPEST: usize = 8;

/// `{x ↦ 0, y ↦ 1}`
pub fn state(variables: &[NamedValue]) -> String {
    let pairs =
        Vec::from_iter(variables.iter().map(|it| format!("{} ↦ {}", it.spelling, it.value)));
    format!("{{{}}}", pairs.join(", "))
}

pub fn joined(statements: &[Statement]) -> String {
    Vec::from_iter(statements.iter().map(|statement| &*statement.text)).join("; ")
}

/// `⟨S, σ⟩`, or just σ if nothing is left to do.
pub fn configuration(statement: &str, state: &str, exit: Option<&str>) -> String {
    if statement.is_empty() { ending(state, exit) } else { format!("⟨{statement}, {state}⟩") }
}

/// `σ`, or `(throw 4, σ)`.
pub fn ending(state: &str, exit: Option<&str>) -> String {
    exit.map_or(state.to_owned(), |exit| format!("({exit}, {state})"))
}

/// For each node, the lines that lead to it from its conclusion.
pub fn twigs(depths: &[usize]) -> Vec<String> {
    // By depth, whether a later premise hangs there.
    let mut goes_on = Vec::new();
    let twig = |&depth: &usize| {
        goes_on.resize(depth + 1, false);
        let sign = |at: usize| {
            ["  ", "│ ", "└ ", "├ "][2 * usize::from(at == depth) + usize::from(goes_on[at])]
        };
        let twig = (1..=depth).map(sign).collect();
        goes_on[depth] = true;
        twig
    };
    let mut all = Vec::from_iter(depths.iter().rev().map(twig));
    all.reverse();
    all
}

/// A row for each configuration, or for each node but those within a premise that is proved. Only
/// the last `most` are kept.
pub fn rows(derivation: &Derivation, most: usize) -> Vec<Row> {
    let all = derivation.lines();
    let mut folded_at = usize::MAX;
    let is_shown = |&at: &usize| {
        let Line { depth, after, .. } = &all[at];
        let is_shown = *depth <= folded_at;
        if is_shown {
            folded_at = if after.is_some() && at > 0 { *depth } else { usize::MAX };
        }
        is_shown
    };
    let mut shown = Vec::from_iter((0..all.len()).filter(is_shown));
    let is_cut = shown.drain(..shown.len().saturating_sub(most)).len() > 0
        || all.first().is_some_and(|line| line.step > 0);
    let row = |&at: &usize| {
        let line = &all[at];
        let statement =
            crate::source::text::fit(&joined(&(line.statements)(STATEMENT_ROOM)), STATEMENT_ROOM);
        let start =
            configuration(&statement, &state(&(line.before)(VALUE_ROOM)), line.exit.as_deref());
        let end = line.after.as_ref().map_or("?".to_owned(), |after| {
            ending(&state(&after(VALUE_ROOM)), line.exit.as_deref())
        });
        let is_folded = line.after.is_some()
            && at > 0
            && all.get(at + 1).is_some_and(|next| next.depth > line.depth);
        let (key, text) = match derivation.style {
            Style::Sequence => (line.rule.map_or(String::new(), |rule| format!("⇒ {rule}")), start),
            Style::Tree => (
                format!(
                    "{}{}",
                    line.rule.unwrap_or(if at + 1 == all.len() { "▶" } else { "…" }),
                    if is_folded { " ▸" } else { "" }
                ),
                format!("{start} → {end}"),
            ),
        };
        let changed = derivation.style == Style::Sequence && at + 1 == all.len();
        Row { key, text, changed, depth: line.depth, step: Some(line.step), ..Row::default() }
    };
    let earlier = is_cut.then(|| Row::label(0, "⋮ earlier steps".to_owned()));
    earlier
        .into_iter()
        .chain(shown.iter().map(row))
        .enumerate()
        .map(|(item, row)| Row { item, ..row })
        .collect()
}

/// Indents some rows by their depth, from the shallowest of them. Past the room for that, the depth is a number.
pub fn indented(rows: &[Row]) -> Vec<Row> {
    let least = rows.iter().filter(|row| !row.is_label).map(|row| row.depth).min().unwrap_or(0);
    let depths = Vec::from_iter(rows.iter().map(|row| row.depth.saturating_sub(least)));
    let indent = |((row, twig), &depth): ((&Row, String), &usize)| {
        let twig = if depth > DEEPEST {
            format!("{:>1$} ", format!("⋯{depth}"), 2 * DEEPEST + 3)
        } else {
            twig
        };
        Row { key: twig + &row.key, ..row.clone() }
    };
    let capped = Vec::from_iter(depths.iter().map(|&depth| depth.min(DEEPEST + 1)));
    rows.iter().zip(twigs(&capped)).zip(&depths).map(indent).collect()
}
