//! A trace as a Markdown table.

use std::io::{self, Write};

use super::{FinalOutcome, Printer, TracePage, page};
use crate::snapshot::{Moment, Program};
use crate::source::text::{clean, fence};
use crate::view::Pane;

pub struct Markdown;

impl Printer for Markdown {
    fn begin(&self, out: &mut dyn Write, program: &Program) -> io::Result<()> {
        let panes: Vec<_> = Pane::all(program).map(Pane::name).collect();
        writeln!(
            out,
            "# {}\n\n{}\n",
            escape(&program.title()),
            fence("text", &page::numbered(program))
        )?;
        writeln!(out, "| Step | Rule | {} | Why |", panes.join(" | "))?;
        writeln!(out, "|--:|{}", "---|".repeat(panes.len() + 2))
    }

    fn state(&self, out: &mut dyn Write, moment: &Moment, _: FinalOutcome) -> io::Result<()> {
        let page = TracePage::new(moment);
        let (rule, sentence) = page.did();
        write!(
            out,
            "| {} | {rule} | line&nbsp;{}: {} ",
            page.step(),
            page.view.line() + 1,
            escape(&page.control())
        )?;
        for pane in page.tables() {
            // A row that wraps must not look like two, so each starts with a sign.
            let lines = page.lines(pane, 24).into_iter().map(|line| {
                let sign = if line.read { "›" } else { "·" };
                let stars = if line.changed { "**" } else { "" };
                format!(
                    "{sign}&nbsp;{stars}{}{stars}",
                    line.spaced(|text| escape(text).replace("→ ", "→&nbsp;"), "&emsp;")
                )
            });
            write!(out, "| {} ", Vec::from_iter(lines).join("<br>"))?;
        }
        let printed = page.view.printed().map(|text| format!("<br>output: {}", escape(&text)));
        writeln!(out, "| {}{} |", escape(&sentence), printed.unwrap_or_default())
    }

    fn end(&self, out: &mut dyn Write, closing: &str) -> io::Result<()> {
        writeln!(
            out,
            "\nBold marks what a step wrote, and › what the next one reads.\n\n{}",
            escape(closing)
        )
    }
}

pub fn escape(text: &str) -> String {
    let mut out = String::new();
    for piece in clean(text).split_inclusive(' ') {
        // Renderers turn what looks like an address into a link, and `:name:` into a picture.
        let is_link =
            piece.contains("://") || piece.contains("www.") || piece.matches(':').count() > 1;
        for (at, c) in piece.char_indices() {
            match c {
                '<' => out.push_str("&lt;"),
                '>' => out.push_str("&gt;"),
                '&' => out.push_str("&amp;"),
                '\\' | '`' | '*' | '_' | '[' | ']' | '{' | '}' | '|' | '~' | '$' | '#' | '^' => {
                    out.extend(['\\', c])
                }
                ':' | '.' if is_link => out.extend(['\\', c]),
                // Mail addresses are found after escapes have been read, so only markup breaks one up.
                '@' if at > 0 && piece[at..].contains('.') => out.push_str("<span>@</span>"),
                _ => out.push(c),
            }
        }
    }
    out
}
