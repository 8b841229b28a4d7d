//! One row of the Environment, Store or Continuation pane, and how rows line up.

use crate::source::text::{clean, fit, fit_value, pad, width};

#[derive(Default)]
pub struct Row {
    /// A name, an address or a frame's kind.
    pub key: String,
    pub text: String,
    /// The first thing to go when room is short.
    pub note: String,
    /// The cell that the row stands for.
    pub address: Option<usize>,
    pub changed: bool,
    pub dim: bool,
}

/// Fits rows into `room` columns, as three strings each that are safe to show.
pub fn align(rows: &[Row], room: usize) -> Vec<[String; 3]> {
    let parts: Vec<_> =
        rows.iter().map(|row| [&row.key, &row.text, &row.note].map(|s| clean(s))).collect();
    let gap = if room < 32 { 1 } else { 2 };
    let keys = parts.iter().map(|[key, ..]| width(key)).max().unwrap_or(0).min(room / 3) + gap;
    let rest = room.saturating_sub(keys);
    // Notes share a column, placed after the texts that leave room for theirs.
    let fitting = parts.iter().filter(|[_, text, note]| width(text) + 2 + width(note) <= rest);
    let column = fitting.map(|[_, text, _]| width(text) + 2).max().unwrap_or(0);
    let aligned = parts.iter().map(|[key, text, note]| {
        let key = pad(&fit(key, keys - gap), keys);
        let spare = rest.saturating_sub(width(text) + 1);
        // A short note, such as a cell's name, is worth cutting the text for.
        let kept = width(note).min(spare.max(rest / 4));
        if note.is_empty() || (kept < width(note) && spare < 8) {
            return [key, fit_value(text, rest), String::new()];
        }
        let start = column.max(width(text) + 2).min(rest - kept);
        [key, pad(&fit_value(text, start.saturating_sub(1)), start), fit(note, kept)]
    });
    aligned.collect()
}
