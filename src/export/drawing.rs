//! A screen as texts and strokes, for formats that have no grid of characters.

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};

use crate::source::text::width;

/// Each line character, and the sides of its square that it reaches.
const LINES: &str = "─lr │ud ┌dr ┐dl └ur ┘ul ├udr ┤udl ┬dlr ┴ulr ┼udlr ╭dr ╮dl ╰ur ╯ul ━lrH ┃udH ┏drH ┓dlH ┗urH ┛ulH";

#[derive(Clone, Copy, PartialEq)]
pub struct Pen {
    pub colour: Color,
    pub is_bold: bool,
    pub is_dim: bool,
    pub is_reversed: bool,
}

/// Places are in columns and rows from the top left corner.
#[rustfmt::skip]
pub enum Mark {
    Text { column: usize, row: usize, text: String, style: Pen },
    /// To the right, or down.
    Stroke { from: (f32, f32), to: (f32, f32), is_heavy: bool, style: Pen },
}

fn pen(cell: &Cell) -> Pen {
    let has = |modifier| cell.modifier.contains(modifier);
    Pen {
        colour: cell.fg,
        is_bold: has(Modifier::BOLD),
        is_dim: has(Modifier::DIM),
        is_reversed: has(Modifier::REVERSED),
    }
}

/// The cells of each row, with their columns. A wide character covers the cell after it.
pub fn rows(buffer: &Buffer) -> impl Iterator<Item = impl Iterator<Item = (usize, &Cell)>> {
    buffer.content.chunks(usize::from(buffer.area.width).max(1)).map(|cells| {
        let mut covered = false;
        cells
            .iter()
            .enumerate()
            .filter(move |(_, cell)| !std::mem::replace(&mut covered, width(cell.symbol()) > 1))
    })
}

/// The screen as plain text.
pub fn text(buffer: &Buffer) -> String {
    let line = |cells| {
        String::from_iter(Iterator::map(cells, |(_, cell): (usize, &Cell)| cell.symbol()))
            .trim_end()
            .replace('\u{a0}', " ")
    };
    Vec::from_iter(rows(buffer).map(line)).join("\n")
}

pub fn marks(buffer: &Buffer) -> Vec<Mark> {
    let mut texts = Vec::new();
    let mut across = Vec::new();
    let mut down = Vec::new();
    for (row, cells) in rows(buffer).enumerate() {
        for (column, cell) in cells {
            let style = pen(cell);
            let Some(sides) = LINES
                .split(' ')
                .find_map(|line| line.strip_prefix(cell.symbol()))
                .filter(|_| !style.is_reversed)
            else {
                match texts.last_mut() {
                    Some(Mark::Text { column: start, row: own, text, style: same })
                        if (*own, *same) == (row, style) && *start + width(text) == column =>
                    {
                        *text += cell.symbol()
                    }
                    _ if cell.symbol() == " " && !style.is_reversed => {}
                    _ => texts.push(Mark::Text {
                        column,
                        row,
                        text: cell.symbol().to_owned(),
                        style,
                    }),
                }
                continue;
            };
            let (x, y) = (column as f32 + 0.5, row as f32 + 0.5);
            let is_heavy = sides.contains('H');
            let reach = |side| if sides.contains(side) { 0.5 } else { 0.0 };
            match across.last_mut() {
                _ if !sides.contains(['l', 'r']) => {}
                Some(Mark::Stroke { to, is_heavy: heavy, style: same, .. })
                    if (*to, *heavy, *same) == ((x - reach('l'), y), is_heavy, style) =>
                {
                    to.0 = x + reach('r')
                }
                _ => across.push(Mark::Stroke {
                    from: (x - reach('l'), y),
                    to: (x + reach('r'), y),
                    is_heavy,
                    style,
                }),
            }
            down.extend(sides.contains(['u', 'd']).then(|| Mark::Stroke {
                from: (x, y - reach('u')),
                to: (x, y + reach('d')),
                is_heavy,
                style,
            }));
        }
    }
    for mark in &mut texts {
        if let Mark::Text { text, style: Pen { is_reversed: false, .. }, .. } = mark {
            text.truncate(text.trim_end().len());
        }
    }
    [across, down, texts].into_iter().flatten().collect()
}
