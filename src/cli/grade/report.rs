//! The table that `--report` writes.

use std::path::Path;

use super::Verdict;
use crate::source::text::spreadsheet_text;

/// A row for each harness and a column for each test. It is written anew after each harness.
pub struct Report(csv::Writer<Vec<u8>>, std::path::PathBuf);

impl Report {
    pub fn begin(file: &Path, tests: &[String]) -> anyhow::Result<Self> {
        crate::terminal::files::Replacement::begin(file)?;
        let mut table = csv::Writer::from_writer(Vec::new());
        table.write_record(
            ["harness", "passed"]
                .into_iter()
                .chain(tests.iter().map(String::as_str))
                .map(spreadsheet_text),
        )?;
        Ok(Self(table, file.to_owned()))
    }

    pub fn add(&mut self, harness: &str, verdicts: &[Option<Verdict>]) -> csv::Result<()> {
        let lead = [
            spreadsheet_text(harness),
            verdicts.iter().filter(|verdict| verdict.is_none()).count().to_string(),
        ];
        self.0.write_record(
            lead.iter()
                .map(String::as_str)
                .chain(verdicts.iter().map(|verdict| verdict.map_or("ok", Verdict::word))),
        )
    }

    /// The harnesses that are `left` get rows with no marks.
    pub fn write<'a>(
        &mut self,
        left: impl Iterator<Item = &'a str>,
        tests: usize,
    ) -> anyhow::Result<()> {
        self.0.flush()?;
        let mut table = csv::Writer::from_writer(self.0.get_ref().clone());
        for harness in left {
            table.write_record(
                [&*spreadsheet_text(harness), ""]
                    .into_iter()
                    .chain(std::iter::repeat_n("not graded", tests)),
            )?;
        }
        Ok(crate::terminal::files::replace(&self.1, &table.into_inner()?)?)
    }
}
