//! `cesk test`: holds our machine, or students' harnesses, against pairs of files or random programs.

mod compare;
mod generate;
mod harness;
mod pairs;
mod probes;
mod random;
mod report;
mod sketch;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use anyhow::Context;

use self::pairs::Pair;
pub use self::pairs::TestLanguage;
use self::report::Report;
use super::args::Test;
use super::course_answer;
use crate::debugger::document::Document;
use crate::error::Error;
use crate::snapshot::Program;
use crate::source::text::clean;
use crate::terminal::input;

const DEFAULT_MAX_STEPS: u64 = 100_000_000;

/// Why a test failed, in the report's word and in full.
struct Failure {
    verdict: Verdict,
    details: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Wrong,
    Crash,
    Timeout,
    Missing,
    /// The test's own files are at fault.
    BadTest,
}

impl Verdict {
    fn because(self, details: impl Into<String>) -> Failure {
        Failure { verdict: self, details: details.into() }
    }

    fn word(self) -> &'static str {
        ["wrong answer", "crash", "timeout", "missing program", "broken test"][self as usize]
    }
}

/// Grading goes on when its reader has gone, so that the exit status and the report stay true.
struct Transcript<'a>(&'a mut dyn Write);

impl Transcript<'_> {
    fn say(&mut self, indent: usize, text: &str) -> io::Result<()> {
        let written =
            text.lines().try_for_each(|line| writeln!(self.0, "{:indent$}{}", "", clean(line)));
        written
            .and_then(|()| self.0.flush())
            .or_else(|error| if super::is_closed_pipe(&error) { Ok(()) } else { Err(error) })
    }
}

pub fn run(mut args: Test, out: &mut dyn Write) -> anyhow::Result<ExitCode> {
    if args.machine.space.is_some() && !args.against.is_empty() && args.random.is_none() {
        return Err(Error::usage(
            "--space cannot be used with --against, except for --random programs",
        )
        .into());
    }
    args.machine.max_steps.get_or_insert(DEFAULT_MAX_STEPS);
    let pairs: Vec<Vec<Pair>> =
        args.directories.iter().map(|dir| pairs::find(dir)).collect::<Result<_, _>>()?;
    let mut names = Vec::from_iter(
        pairs.iter().flatten().map(|pair| pair.input.to_string_lossy().into_owned()),
    );
    names.extend(args.random.map(|_| "random".to_owned()));
    let report = args.report.as_deref().map(|file| Report::begin(file, &names));
    let mut report = report.transpose().with_context(|| cannot_write(&args))?;
    let harnesses = if args.against.is_empty() {
        vec![None]
    } else {
        args.against.iter().map(|it| Some(it.as_str())).collect()
    };

    let mut transcript = Transcript(out);
    let mut any_failed = false;
    args.against.iter().try_for_each(|command| harness::check_syntax(command))?;
    for (done, &harness) in harnesses.iter().enumerate() {
        let left = Vec::from_iter(harnesses[done..].iter().flatten().map(|command| clean(command)))
            .join(", ");
        harness::when_interrupted(format!("interrupted; not graded: {left}"));
        if harnesses.len() > 1 {
            transcript.say(0, &format!("== {}", harness.unwrap_or_default()))?;
        }
        let mut verdicts = Vec::new();
        for (pair, name) in pairs.iter().flatten().zip(&names) {
            let failure = check(pair, harness, &args).err();
            transcript.say(
                0,
                &format!("{}  {}", if failure.is_some() { "FAIL" } else { "ok  " }, clean(name)),
            )?;
            transcript.say(6, failure.as_ref().map_or("", |failure| &failure.details))?;
            verdicts.push(failure.map(|failure| failure.verdict));
        }
        let failed = verdicts.iter().flatten().count();
        if !verdicts.is_empty() {
            transcript.say(0, &format!("{} passed, {failed} failed", verdicts.len() - failed))?;
        }
        if let (Some(count), Some(command)) = (args.random, harness) {
            verdicts.push(random::hunt(count, command, &args, &mut transcript)?);
        }
        any_failed |= verdicts.iter().any(Option::is_some);
        if let Some(report) = &mut report {
            report.add(harness.unwrap_or("cesk"), &verdicts)?;
            report
                .write(harnesses[done + 1..].iter().flatten().copied(), names.len())
                .with_context(|| cannot_write(&args))?;
        }
    }
    Ok(u8::from(any_failed).into())
}

fn cannot_write(args: &Test) -> String {
    format!("cannot write {}", args.report.as_deref().unwrap_or(Path::new("")).display())
}

fn check(pair: &Pair, harness: Option<&str>, args: &Test) -> Result<(), Failure> {
    let expected = pair.expected().map_err(|why| Verdict::BadTest.because(why))?;
    let (got, cause) = match harness {
        Some(command) => {
            (harness::run(command, &pair.input, pair.language, args.timeout)?, String::new())
        }
        None => {
            let how = Document { notation: Some(pair.language.notation()), ..Document::default() };
            let program = input::load(&pair.input, how).and_then(|document| document.program());
            let outcome = program.and_then(|program| run_here(program, args));
            let cause = outcome.as_ref().err().map(Error::one_line).unwrap_or_default();
            (
                course_answer(outcome)
                    .map_err(|error| Verdict::Timeout.because(error.one_line()))?,
                cause,
            )
        }
    };
    let difference = pair.language.difference(&expected, &got);
    difference
        .map_or(Ok(()), |difference| Err(Verdict::Wrong.because(format!("{difference}\n{cause}"))))
}

fn run_here(program: Program, args: &Test) -> Result<String, Error> {
    let started = Instant::now();
    let in_time = |_: &_| {
        if started.elapsed() < args.timeout {
            Ok(())
        } else {
            Err(Error::limit(harness::timed_out(args.timeout)))
        }
    };
    args.machine.runner(program)?.finish(in_time)
}
