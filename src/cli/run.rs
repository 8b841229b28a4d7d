//! `cesk run`, `cesk trace`, `cesk table` and `cesk fmt`.

use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::Result;
use indicatif::{HumanCount, ProgressBar};

use super::{complain, report};
use crate::debugger::{Derivation, Table};
use crate::error::Error;
use crate::export::table::{TableFormat, TableWriter};
use crate::export::{Format, Trace, derivation};
use crate::limits;
use crate::machine::{Peaks, State, Style};
use crate::snapshot::{Program, Runner};
use crate::source::text::{clean, clean_lines};

const TICK: Duration = Duration::from_millis(100);

/// Gives a waiting program the next line of standard input that has something on it.
pub fn feed(state: &State) -> Result<(), Error> {
    while let Some(input) = state.machine.input().filter(|_| state.is_waiting()) {
        if io::stdin().is_terminal() {
            eprint!("input: ");
        }
        let mut line = Vec::new();
        match io::stdin().lock().take(limits::SOURCE_BYTES as u64).read_until(b'\n', &mut line) {
            Ok(0) => input.close(),
            Ok(limits::SOURCE_BYTES) => {
                return Err(Error::limit("a line of the input is longer than 16 MiB"));
            }
            Ok(_) => input.supply(&String::from_utf8_lossy(&line)),
            Err(error) => return Err(Error::usage(format!("cannot read standard input: {error}"))),
        }
    }
    Ok(())
}

pub fn run(mut runner: Runner, stats: bool, out: &mut dyn Write) -> Result<ExitCode> {
    runner.peaks = stats.then(Peaks::default);
    // The spinner draws nothing unless standard error is a terminal.
    let spinner = ProgressBar::new_spinner();
    let mut next_tick = Instant::now() + 10 * TICK;
    let mut written = 0;
    let is_terminal = io::stdout().is_terminal();
    let outcome = runner.finish(|state| -> Result<()> {
        if let Some(output) = state.machine.output().filter(|output| output.len() > written) {
            spinner.finish_and_clear();
            let text = output.since(std::mem::replace(&mut written, output.len()));
            out.write_all(if is_terminal { clean_lines(&text) } else { text }.as_bytes())?;
            out.flush()?;
        }
        if state.is_waiting() {
            spinner.finish_and_clear();
        } else if !spinner.is_finished() && Instant::now() >= next_tick {
            spinner.set_message(format!("running: {} steps; Ctrl-C stops", HumanCount(state.step)));
            spinner.tick();
            next_tick = Instant::now() + TICK;
        }
        Ok(feed(state)?)
    });
    spinner.finish_and_clear();
    let machine = &runner.state().machine;
    let answer = outcome.as_ref().ok().filter(|_| !runner.snapshot().is_answer_silent());
    if machine.output().is_some_and(|output| output.ends_mid_line())
        && (answer.is_some() || is_terminal)
    {
        writeln!(out)?;
    }
    answer.into_iter().try_for_each(|answer| writeln!(out, "{answer}"))?;
    out.flush()?;
    runner.snapshot().warning().iter().for_each(|warning| complain(warning));
    let steps = runner.state().step;
    let stats = runner.peaks.map(|Peaks { frames, cells }| {
        format!("steps: {steps}\npeak stack: {frames}\npeak store: {cells}")
    });
    Ok(report(outcome.err().map(anyhow::Error::downcast).transpose()?, stats))
}

pub fn trace(mut trace: Trace, out: &mut dyn Write) -> Result<ExitCode> {
    let mut flushed = Instant::now();
    let ending = loop {
        if trace.state().is_waiting() || flushed.elapsed() > TICK {
            out.flush()?;
            flushed = Instant::now();
        }
        feed(trace.state())?;
        if let Some(ending) = trace.advance(out)? {
            break ending;
        }
    };
    out.flush()?;
    Ok(report(ending.error, ending.note))
}

/// Derives up to step `to`, or else up to the usual size.
pub fn derive(
    runner: Runner,
    style: Style,
    format: Format,
    to: Option<u64>,
    is_blank: bool,
    out: &mut dyn Write,
) -> Result<ExitCode> {
    let start = runner.snapshot();
    let mut derivation = Derivation::new(runner, style).map_err(|error| {
        let (other, name) = if style == Style::Tree {
            (Style::Sequence, "sequence")
        } else {
            (Style::Tree, "tree")
        };
        match start.deriver(other) {
            Ok(_) => Error::usage(format!("{}; it has a {name} (--as {name})", error.cause())),
            Err(_) => error,
        }
    })?;
    let (most, size) = if to.is_some() {
        (derivation::MOST_LINES, "100,000")
    } else {
        (derivation::USUAL_LINES, "1,000")
    };
    let outcome = loop {
        feed(derivation.runner.state())?;
        let is_far = derivation.lines().len() >= most || Some(derivation.runner.state().step) == to;
        if let outcome @ Some(_) =
            if is_far { derivation.runner.outcome() } else { derivation.advance() }
        {
            break outcome;
        } else if is_far {
            break None;
        }
    };
    let step = derivation.runner.state().step;
    let is_tree = style == Style::Tree;
    let mut note = match &outcome {
        Some(Ok(_)) => String::new(),
        Some(Err(error)) if is_tree => {
            format!("The run has no tree, as it stops at step {step}: {}.", error.headline())
        }
        Some(Err(error)) => format!("The sequence is stuck here: {}.", error.headline()),
        None if Some(step) == to => format!("The program goes on after step {step}."),
        None if is_tree => format!(
            "The tree stops after {size} nodes, at step {step}; a run that never ends has no tree. Give a last step (--to) for more."
        ),
        None => format!(
            "The sequence stops after {size} configurations, at step {step}; the program goes on. Give a last step (--to) for more."
        ),
    };
    let (text, is_whole) = derivation::document(&derivation, format, is_blank, &note);
    if !is_whole {
        derivation::TOO_LARGE.clone_into(&mut note);
    }
    out.write_all(text.as_bytes())?;
    if format == Format::Text && !note.is_empty() {
        writeln!(out, "\n{}", std::mem::take(&mut note))?;
    }
    out.flush()?;
    let error = outcome.and_then(Result::err);
    let note = Some(note).filter(|note| !note.is_empty() && error.is_none());
    Ok(report(error, note))
}

/// With `is_blank`, only the first row keeps its values.
pub fn table(
    mut table: Table,
    format: TableFormat,
    is_blank: bool,
    out: &mut dyn Write,
) -> Result<ExitCode> {
    let mut writer = TableWriter::new(format, [&["step".to_owned()], &table.headings[..]].concat());
    let mut rows = Vec::new();
    let mut is_first = true;
    let outcome = loop {
        feed(table.runner.state())?;
        let outcome = table.advance(&mut rows);
        for row in rows.drain(..) {
            let is_kept = std::mem::take(&mut is_first) || !is_blank;
            let values = row
                .values
                .iter()
                .map(|value| crate::view::value::in_table(value.as_ref().filter(|_| is_kept)));
            writer.row(out, [row.step.to_string()].into_iter().chain(values).collect())?;
        }
        if let Some(outcome) = outcome.filter(|_| !table.runner.state().is_waiting()) {
            break outcome;
        }
    };
    writer.finish(out)?;
    out.flush()?;
    Ok(report(outcome.err(), None))
}

/// A program with comments is its own best printing in its own syntax.
pub fn format(program: &Program, to: &str, out: &mut dyn Write) -> Result<()> {
    let has_comments = !program.code().comments().is_empty();
    let is_own = program.definition().own_form == Some(to);
    let text = match program.print(to) {
        printed if is_own && (has_comments || printed.is_err()) => program.source().text.clone(),
        printed => printed?.0,
    };
    if has_comments && !is_own {
        complain(&format_args!(
            "note: the comments were dropped, as the {to} form has no place for them"
        ));
    }
    Ok(text.lines().try_for_each(|line| writeln!(out, "{}", clean(line)))?)
}
