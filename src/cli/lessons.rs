//! `cesk check`, and `cesk trace` of a lesson.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;

use super::{complain, status};
use crate::debugger::Settings;
use crate::debugger::document::Document;
use crate::error::Error;
use crate::export::{Format, handout};
use crate::screen::Presentation;
use crate::source::text::{clean, count};
use crate::terminal::input;

/// Reaches every stop of each lesson, and prints each question's answer.
pub fn check(files: &[PathBuf], settings: &Settings, out: &mut dyn Write) -> Result<ExitCode> {
    let mut worst = 0;
    for file in files {
        let presented = input::load(file, Document::default()).and_then(|document| match document
            .is_lesson()
        {
            true => Presentation::new(document, settings.clone(), true),
            false => Err(Error::usage(format!(
                "{} is no lesson: a lesson's name ends in .md",
                file.display()
            ))),
        });
        let failure = match presented {
            Err(error) => Some((status(&error), error)),
            Ok(Presentation { lesson, slides, failure }) => {
                writeln!(
                    out,
                    "{}: {}",
                    clean(&file.to_string_lossy()),
                    count(lesson.stops.len(), "stop")
                )?;
                for (stop, slide) in lesson.stops.iter().zip(&slides) {
                    writeln!(out, "  step {}: {}", slide.step, clean(&stop.title))?;
                    if let Some(question) = &slide.question {
                        writeln!(
                            out,
                            "    {} {}",
                            clean(&question.prompt),
                            clean(&question.answer)
                        )?;
                    }
                }
                out.flush()?;
                lesson.warnings.iter().for_each(|warning| complain(warning));
                failure.map(|error| (1, error))
            }
        };
        out.flush()?;
        if let Some((status, error)) = failure {
            complain(&error);
            worst = worst.max(status);
        }
    }
    Ok(worst.into())
}

pub fn handout(
    document: Document,
    settings: Settings,
    format: Format,
    with_key: bool,
    out: &mut dyn Write,
) -> Result<ExitCode> {
    if format == Format::Jsonl {
        return Err(Error::usage("a lesson's handout is html, markdown, latex or text").into());
    }
    let Presentation { lesson, slides, failure } = Presentation::new(document, settings, with_key)?;
    lesson.warnings.iter().for_each(|warning| complain(warning));
    if let Some(error) = failure {
        complain(&error);
        return Ok(1.into());
    }
    out.write_all(handout::handout(&lesson, &slides, format, with_key).as_bytes())?;
    Ok(ExitCode::SUCCESS)
}
