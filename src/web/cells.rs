//! A buffer as runs of text, each with the classes that the page styles it by.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::{Color, Modifier};

use crate::export::drawing;
use crate::source::text::width;

type StyledText = (String, String);

/// The text from one cell to another, both included, as far as it is in an area.
pub fn between(buffer: &Buffer, from: Position, to: Position, area: Rect) -> String {
    let rows = (0..)
        .zip(drawing::rows(buffer))
        .filter(|(y, _)| (from.y.max(area.y)..area.bottom().min(to.y + 1)).contains(y));
    let text = rows.map(|(y, cells)| {
        let is_chosen = |x: u16| {
            area.contains(Position::new(x, y))
                && ((from.y, from.x)..=(to.y, to.x)).contains(&(y, x))
        };
        String::from_iter(cells.filter(|cell| is_chosen(cell.0 as u16)).map(|cell| cell.1.symbol()))
            .trim_end()
            .to_owned()
    });
    Vec::from_iter(text).join("\n")
}

pub fn rows(buffer: &Buffer, cursor: Option<Position>) -> Vec<Vec<StyledText>> {
    let mut rows = Vec::new();
    for (row, cells) in drawing::rows(buffer).enumerate() {
        let mut runs: Vec<StyledText> = Vec::new();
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
