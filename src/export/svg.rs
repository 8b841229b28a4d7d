//! The screen as a picture for a slide, dark on white.

use std::fmt::Write;

use ratatui::buffer::Buffer;
use ratatui::style::Color;

use super::drawing::{Mark, Pen, marks};
use super::html::escape;
use crate::source::text::width;

/// The size of one character.
const COLUMN: f32 = 9.0;
const ROW: f32 = 19.0;

fn colour(style: Pen) -> &'static str {
    match style.colour {
        Color::Cyan => "#06748c",
        Color::Green => "#15803d",
        Color::Red => "#c81e1e",
        Color::Magenta => "#a21caf",
        Color::Blue => "#1d4ed8",
        _ if style.is_dim => "#6b7280",
        _ => "#111827",
    }
}

pub fn picture(buffer: &Buffer) -> String {
    let wide = f32::from(buffer.area.width) * COLUMN;
    let high = f32::from(buffer.area.height) * ROW;
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {wide} {high}\" width=\"{wide}\" height=\"{high}\" \
         font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\" font-size=\"15\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
    );
    for mark in marks(buffer) {
        _ = match mark {
            Mark::Stroke { from, to, is_heavy, style } => {
                let path = format!(
                    "M{} {}L{} {}",
                    from.0 * COLUMN,
                    from.1 * ROW,
                    to.0 * COLUMN,
                    to.1 * ROW
                );
                let thickness = if is_heavy { 2.5 } else { 1.2 };
                writeln!(
                    out,
                    r#"<path d="{path}" stroke="{}" stroke-width="{thickness}" stroke-linecap="square"/>"#,
                    colour(style)
                )
            }
            Mark::Text { column, row, text, style } => {
                let (x, y) = (column as f32 * COLUMN, row as f32 * ROW);
                let length = width(&text) as f32 * COLUMN;
                if style.is_reversed {
                    _ = writeln!(
                        out,
                        r#"<rect x="{x}" y="{y}" width="{length}" height="{ROW}" fill="{}"/>"#,
                        colour(style)
                    );
                }
                let fill = if style.is_reversed { "white" } else { colour(style) };
                let weight = if style.is_bold { "bold" } else { "normal" };
                let place = format!(
                    r#"x="{x}" y="{}" textLength="{length}" xml:space="preserve""#,
                    y + 14.5
                );
                writeln!(
                    out,
                    r#"<text {place} fill="{fill}" font-weight="{weight}">{}</text>"#,
                    escape(&text)
                )
            }
        };
    }
    out + "</svg>\n"
}
