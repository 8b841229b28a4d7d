//! A trace to read in a terminal.

use std::io::{self, Write};

use super::{Page, Printer};
use crate::snapshot::Program;

pub struct Text;

impl Printer for Text {
    fn begin(&self, _: &mut dyn Write, _: &Program) -> io::Result<()> {
        Ok(())
    }

    fn state(&self, out: &mut dyn Write, page: &Page) -> io::Result<()> {
        let (rule, sentence) = page.did();
        let heading =
            format!("step {}  {rule}  {}", page.step, crate::source::text::clean(&sentence));
        writeln!(out, "{}\n  C   {}", heading.trim_end(), page.control())?;
        for pane in page.tables() {
            let mut letter = pane.letter();
            let lines = page.lines(pane, 40, 100);
            if lines.is_empty() {
                writeln!(out, "  {letter}   empty")?;
            }
            for line in lines {
                writeln!(out, "  {letter} {} {}", if line.changed { '*' } else { ' ' }, line.text)?;
                letter = ' ';
            }
        }
        writeln!(out)
    }

    fn end(&self, out: &mut dyn Write, closing: &str) -> io::Result<()> {
        writeln!(out, "{closing}")
    }
}
