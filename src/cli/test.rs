//! `cesk test`: runs pairs of files, on our machine or on someone's harness.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use super::args::Test;
use super::{compare, course_answer, harness};
use crate::error::Error;
use crate::languages::while_lang;
use crate::limits;
use crate::source::text::clean;
use crate::source::{Source, decode, json, read_bounded};
use crate::tui::input::Input;

const DEFAULT_MAX_STEPS: u64 = 100_000_000;

/// The input and the expected output. Either may be missing.
type Pair = [PathBuf; 2];

pub fn run(mut args: Test, out: &mut dyn Write) -> anyhow::Result<ExitCode> {
    args.machine.max_steps.get_or_insert(DEFAULT_MAX_STEPS);
    let pairs: Vec<Vec<Pair>> =
        args.directories.iter().map(|dir| pairs(dir)).collect::<Result<_, _>>()?;
    let (mut passed, mut failed) = (0, 0);
    for pair in pairs.iter().flatten() {
        let name = clean(&pair[0].to_string_lossy()).into_owned();
        match check(pair, &args) {
            Ok(()) => {
                passed += 1;
                writeln!(out, "ok    {name}")?;
            }
            Err(why) => {
                failed += 1;
                writeln!(out, "FAIL  {name}")?;
                why.lines().try_for_each(|line| writeln!(out, "      {}", clean(line)))?;
            }
        }
        out.flush()?;
    }
    writeln!(out, "{passed} passed, {failed} failed")?;
    Ok(u8::from(failed > 0).into())
}

/// A directory's pairs, with 2 before 10.
fn pairs(directory: &Path) -> Result<Vec<Pair>, Error> {
    let shown = directory.display();
    let entries = fs::read_dir(directory)
        .map_err(|error| Error::usage(format!("cannot read the directory {shown}: {error}")))?;
    let names: Vec<String> =
        entries.flatten().map(|entry| entry.file_name().to_string_lossy().into()).collect();
    let stem = |name: &str, suffix: &str| {
        let cut = name.len().checked_sub(suffix.len())?;
        name.get(cut..)?.eq_ignore_ascii_case(suffix).then(|| name[..cut].to_owned())
    };
    const SUFFIXES: [&str; 2] = ["-in.json", "-out.json"];
    // Hidden files are not tests: macOS leaves a `._` twin of each file in archives.
    let visible = names.iter().filter(|name| !name.starts_with('.'));
    let stems = visible.filter_map(|name| SUFFIXES.iter().find_map(|suffix| stem(name, suffix)));
    let stems: BTreeSet<(usize, String)> = stems.map(|stem| (stem.len(), stem)).collect();
    if stems.is_empty() {
        return Err(Error::usage(format!("{shown} has no tests: no N-in.json or N-out.json")));
    }
    let half = |wanted: &String, suffix: &str| {
        let usual = directory.join(format!("{wanted}{suffix}"));
        let other_case = || names.iter().find(|name| stem(name, suffix).as_ref() == Some(wanted));
        (!usual.exists()).then(other_case).flatten().map_or(usual, |name| directory.join(name))
    };
    Ok(stems.iter().map(|(_, stem)| SUFFIXES.map(|suffix| half(stem, suffix))).collect())
}

fn check(pair: &Pair, args: &Test) -> Result<(), String> {
    if let Some(missing) = pair.iter().find(|half| !half.is_file()) {
        return Err(format!("{} is missing", missing.display()));
    }
    let [input, output] = pair;
    let bytes = File::open(output).and_then(|file| read_bounded(file, limits::OUTPUT_BYTES));
    let bytes = bytes.map_err(|error| format!("cannot read {}: {error}", output.display()))?;
    let expected = Source { name: output.to_string_lossy().into(), text: decode(&bytes) };
    if let Err(error) = json::validate(&expected.text) {
        return Err(format!(
            "the expected output is broken: {}",
            error.in_source(&expected).one_line()
        ));
    }
    let (got, cause) = match &args.against {
        Some(command) => (harness::run(command, input, args.timeout)?, None),
        None => {
            let outcome = run_here(input, args);
            let cause = outcome.as_ref().err().map(Error::one_line);
            (course_answer(outcome).map_err(|error| error.one_line())?, cause)
        }
    };
    match compare::difference(&expected.text, &got) {
        None => Ok(()),
        Some(difference) => {
            Err(difference + &cause.map(|cause| format!("\n{cause}")).unwrap_or_default())
        }
    }
}

fn run_here(input: &Path, args: &Test) -> Result<String, Error> {
    let started = Instant::now();
    let program = Input::File(input.to_owned()).load(Some(&while_lang::JSON))?;
    args.machine.runner(program)?.finish(|_| {
        if started.elapsed() < args.timeout {
            return Ok(());
        }
        Err(Error::limit(harness::timed_out(args.timeout)))
    })
}
