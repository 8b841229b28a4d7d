//! A buffer as runs of text, each with the classes that the page styles it by.

use ratatui::buffer::Buffer;
use ratatui::layout::Position;
use ratatui::style::{Color, Modifier};

use crate::export::drawing;
use crate::source::text::width;

type Run = (String, String);

pub fn rows(buffer: &Buffer, cursor: Option<Position>) -> Vec<Vec<Run>> {
    let mut rows = Vec::new();
    for (row, cells) in drawing::rows(buffer).enumerate() {
        let mut runs: Vec<Run> = Vec::new();
        for (column, cell) in cells {
            let symbol = cell.symbol();
            let has = |modifier| cell.modifier.contains(modifier);
            let flags = [
                (has(Modifier::BOLD), "bold"),
                (has(Modifier::DIM), "dim"),
                (has(Modifier::REVERSED), "reversed"),
                (cursor == Some(Position::new(column as u16, row as u16)), "cursor"),
                // No font is sure to give these the width of a column, so each gets a box of its own.
                (!symbol.is_ascii(), if width(symbol) > 1 { "two" } else { "one" }),
            ];
            let colour = (cell.fg != Color::Reset).then(|| cell.fg.to_string().to_lowercase());
            let flags = flags.into_iter().filter(|flag| flag.0).map(|flag| flag.1);
            let classes = Vec::from_iter(flags.chain(colour.as_deref())).join(" ");
            match runs.last_mut() {
                Some((text, same)) if *same == classes && symbol.is_ascii() => *text += symbol,
                _ => runs.push((symbol.to_owned(), classes)),
            }
        }
        rows.push(runs);
    }
    rows
}
