//! A trace table, as `cesk table` prints it.

use std::io::{self, Write};

use super::{latex, markdown};
use crate::source::text::{clean, pad, spreadsheet_text, width};

#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(feature = "terminal", derive(clap::ValueEnum))]
pub enum TableFormat {
    Text,
    Csv,
    Markdown,
    Latex,
}

/// Text columns are as wide as this many rows need; later ones just follow.
const MEASURED: usize = 1000;

pub struct TableWriter {
    format: TableFormat,
    /// The headings and the first rows, until the columns' widths are settled.
    waiting: Vec<Vec<String>>,
    widths: Vec<usize>,
}

impl TableWriter {
    pub fn new(format: TableFormat, headings: Vec<String>) -> Self {
        Self { format, waiting: vec![headings], widths: Vec::new() }
    }

    pub fn row(&mut self, out: &mut dyn Write, fields: Vec<String>) -> io::Result<()> {
        self.waiting.push(fields);
        if self.waiting.len() > MEASURED || !self.widths.is_empty() {
            self.flush(out)
        } else {
            Ok(())
        }
    }

    pub fn finish(mut self, out: &mut dyn Write) -> io::Result<()> {
        self.flush(out)?;
        if self.format == TableFormat::Latex {
            writeln!(out, "\\end{{longtable}}\n\\end{{document}}")
        } else {
            Ok(())
        }
    }

    fn flush(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let rows = std::mem::take(&mut self.waiting);
        let is_first = self.widths.is_empty();
        if is_first {
            let widest = |column: usize| {
                rows.iter().map(|row| width(&clean(&row[column]))).max().unwrap_or(0)
            };
            self.widths = (0..rows[0].len()).map(widest).collect();
        }
        rows.iter().enumerate().try_for_each(|(at, row)| self.write(out, row, is_first && at == 0))
    }

    fn write(&self, out: &mut dyn Write, row: &[String], is_heading: bool) -> io::Result<()> {
        let joined = |escape: fn(&str) -> String, between: &str| {
            Vec::from_iter(row.iter().map(|field| escape(field))).join(between)
        };
        match self.format {
            TableFormat::Text => {
                let padded = row
                    .iter()
                    .map(|field| clean(field))
                    .zip(&self.widths)
                    .map(|(field, &room)| pad(&field, room.max(width(&field)) + 2));
                writeln!(out, "{}", String::from_iter(padded).trim_end())
            }
            TableFormat::Csv => {
                let mut csv = csv::Writer::from_writer(Vec::new());
                csv.write_record(row.iter().map(|field| spreadsheet_text(field)))?;
                out.write_all(&csv.into_inner().map_err(|error| error.into_error())?)
            }
            TableFormat::Markdown => {
                writeln!(out, "| {} |", joined(markdown::escape, " | "))?;
                if is_heading { writeln!(out, "|{}", "--:|".repeat(row.len())) } else { Ok(()) }
            }
            TableFormat::Latex => {
                if is_heading {
                    // Room to write in, but no wider than the page.
                    let share = 0.95 / row.len() as f32 - 0.025;
                    let columns = self.widths.iter().map(|&room| {
                        format!("P{{{:.3}}}|", (room.max(7) as f32 * 0.011).min(share).max(0.01))
                    });
                    writeln!(
                        out,
                        "{}\n\\ttfamily\\renewcommand{{\\arraystretch}}{{1.4}}",
                        latex::preamble(false)
                    )?;
                    writeln!(
                        out,
                        "\\begin{{longtable}}{{|{}}}\\hline",
                        String::from_iter(columns)
                    )?;
                }
                writeln!(
                    out,
                    "{} \\\\ \\hline{}",
                    joined(latex::escape, " & "),
                    if is_heading { "\\hline\\endhead" } else { "" }
                )
            }
        }
    }
}
