//! A trace to read in a terminal.

use std::io::{self, Write};

use super::{FinalOutcome, Printer, TracePage};
use crate::snapshot::Moment;

pub struct Text;

impl Printer for Text {
    fn state(&self, out: &mut dyn Write, moment: &Moment, _: FinalOutcome) -> io::Result<()> {
        let page = TracePage::new(moment);
        let (rule, sentence) = page.did();
        let heading = format!("step {}  {rule}  {sentence}", page.step());
        writeln!(out, "{}\n  C   {}", heading.trim_end(), page.control())?;
        for pane in page.tables() {
            let mut letter = pane.letter();
            let lines = page.lines(pane, 40);
            if lines.is_empty() {
                writeln!(out, "  {letter}   empty")?;
            }
            for line in lines {
                writeln!(out, "  {letter} {} {}", if line.changed { '*' } else { ' ' }, line.text)?;
                letter = ' ';
            }
        }
        page.view.printed().into_iter().try_for_each(|text| writeln!(out, "  output {text}"))?;
        writeln!(out)
    }

    fn end(&self, out: &mut dyn Write, closing: &str) -> io::Result<()> {
        writeln!(out, "{closing}")
    }
}
