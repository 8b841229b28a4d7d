//! Styles from the terminal's own palette. No yellow, white or black: they vanish on a light or
//! a dark background. Whatever has a colour also has a sign or a weight.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};

pub const PLAIN: Style = Style::new();
pub const BOLD: Style = PLAIN.add_modifier(Modifier::BOLD);
pub const DIM: Style = PLAIN.add_modifier(Modifier::DIM);
pub const ACCENT: Style = BOLD.fg(Color::Cyan);
pub const CHANGED: Style = BOLD.fg(Color::Green);
pub const BAD: Style = BOLD.fg(Color::Red);
pub const NOTICE: Style = BOLD.fg(Color::Magenta);
pub const REVERSED: Style = PLAIN.add_modifier(Modifier::REVERSED);

pub fn arrow(number: usize) -> Style {
    PLAIN.fg([Color::Cyan, Color::Magenta, Color::Blue, Color::Red][number % 4])
}

/// What the user's terminal can show. It is applied to each finished frame.
#[derive(Clone, Copy)]
pub struct Look {
    pub colour: bool,
    pub ascii: bool,
}

/// Each of our symbols stands before the ASCII that replaces it.
const ASCII: &[(&str, char)] = &[
    ("─━╌–", '-'),
    ("│┃", '|'),
    ("⋮⋯", ':'),
    ("✎", 'e'),
    ("⇒", '>'),
    ("┌┐└┘├┤┬┴┼╭╮╰╯┏┓┗┛✓", '+'),
    ("→▶›»▸⟩↦≥", '>'),
    ("←◀⟨↵≤", '<'),
    ("↑▲", '^'),
    ("↓▼▾", 'v'),
    ("\u{a0}", ' '),
    ("×", '*'),
    ("−", '-'),
    ("¬", '!'),
    ("∧", '&'),
    ("∨", '|'),
    ("●◉", 'o'),
    ("◆█≠", '#'),
    ("·░", '.'),
    ("…≈", '~'),
    ("λ", '\\'),
    ("Ω", 'W'),
    ("⇓", '='),
    ("′", '\''),
    ("□", '_'),
    ("✗", 'x'),
    ("₁", '1'),
    ("₂", '2'),
    ("ₙ", 'n'),
    ("ᵢ", 'i'),
];

impl Look {
    pub fn apply(self, buffer: &mut Buffer) {
        for cell in &mut buffer.content {
            if !self.colour {
                cell.set_fg(Color::Reset);
            }
            if self.ascii && !cell.symbol().is_ascii() {
                let known = ASCII.iter().find(|(symbols, _)| symbols.contains(cell.symbol()));
                cell.set_char(known.map_or('?', |(_, ascii)| *ascii));
            }
        }
    }
}
