//! A trace as a Markdown table.

use std::io::{self, Write};

use super::{Page, Printer};
use crate::snapshot::Program;
use crate::source::text::clean;
use crate::view::Pane;

pub struct Markdown;

impl Printer for Markdown {
    fn begin(&self, out: &mut dyn Write, program: &Program) -> io::Result<()> {
        let panes: Vec<_> = Pane::all(program).map(Pane::name).collect();
        writeln!(out, "# {}\n", escape(&program.title()))?;
        writeln!(out, "| Step | Rule | {} | Why |", panes.join(" | "))?;
        writeln!(out, "|--:|{}", "---|".repeat(panes.len() + 2))
    }

    fn state(&self, out: &mut dyn Write, page: &Page) -> io::Result<()> {
        let (rule, sentence) = page.did();
        write!(out, "| {} | {rule} | {} ", page.step, escape(&page.control()))?;
        for pane in page.tables() {
            let lines = page.lines(pane, 24, 100).into_iter().map(|line| {
                let stars = if line.changed { "**" } else { "" };
                format!("{stars}{}{stars}", line.spaced(escape, "&emsp;"))
            });
            write!(out, "| {} ", Vec::from_iter(lines).join("<br>"))?;
        }
        writeln!(out, "| {} |", escape(&sentence))
    }

    fn end(&self, out: &mut dyn Write, closing: &str) -> io::Result<()> {
        writeln!(out, "\nBold marks what a step changed.\n\n{}", escape(closing))
    }
}

fn escape(text: &str) -> String {
    let mut out = String::new();
    for word in clean(text).split_whitespace() {
        out.push_str(if out.is_empty() { "" } else { " " });
        // Renderers turn what looks like an address into a link, and `:name:` into a picture.
        let is_link =
            word.contains("://") || word.contains("www.") || word.matches(':').count() > 1;
        for c in word.chars() {
            match c {
                '<' => out.push_str("&lt;"),
                '>' => out.push_str("&gt;"),
                '&' => out.push_str("&amp;"),
                '\\' | '`' | '*' | '_' | '[' | ']' | '{' | '}' | '|' | '~' | '$' | '#' | '^' => {
                    out.extend(['\\', c]);
                }
                ':' | '.' if is_link => out.extend(['\\', c]),
                _ => out.push(c),
            }
        }
    }
    out
}
