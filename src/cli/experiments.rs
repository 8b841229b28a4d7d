//! `cesk run --versus` and `cesk outcomes`.

use std::io::Write;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::Result;
use indicatif::{HumanCount, ProgressBar};

use super::args::Setup;
use super::run::feed;
use crate::debugger::document::Document;
use crate::debugger::{Comparison, Outcomes, other_options};
use crate::error::{Error, ErrorKind};
use crate::snapshot::Runner;
use crate::source::text::{clean, pad, width};
use crate::terminal::input;
use crate::view::value;

/// Exits as `diff` does.
pub fn versus(
    document: &Document,
    spec: &str,
    setup: &Setup,
    out: &mut dyn Write,
) -> Result<ExitCode> {
    if spec.trim().is_empty() {
        return Err(
            Error::usage("--versus takes options such as scope=dynamic, or a program").into()
        );
    }
    let run = document.lesson()?.runs.swap_remove(0);
    let options = run.options_over(&setup.options()?);
    let first = setup.runner_with(&run.program, &options)?;
    let second = match other_options(spec, &options)? {
        Some(options) => run.program.start(&options)?,
        None => setup.runner(&input::load(spec.as_ref(), Document::default())?)?.snapshot(),
    };
    let mut state = second.state().clone();
    state
        .machine
        .input_mut()
        .zip(first.state().machine.input())
        .into_iter()
        .for_each(|(own, other)| own.share(other));
    let starts =
        [(first.program().clone(), first.state().clone()), (second.program().clone(), state)];
    let runners = || {
        starts.clone().map(|(program, state)| Runner::new(program, state, setup.machine.max_steps))
    };

    let mut comparison = Comparison::new(runners());
    let difference = loop {
        comparison.states().into_iter().try_for_each(feed)?;
        if let Some(found) = comparison.advance()? {
            break found;
        }
    };
    let mut ends = comparison.into_runners();
    let sentence = difference.as_ref().map_or("The runs do not differ.".to_owned(), |difference| {
        let mut runners = runners();
        runners.iter_mut().zip(difference.steps).for_each(|(runner, step)| runner.run_to(step));
        difference.sentence(runners.map(|runner| runner.snapshot()).each_ref())
    });
    writeln!(out, "{}", clean(&sentence))?;
    for (name, runner) in ["first: ", "second:"].iter().zip(&mut ends) {
        out.flush()?;
        let ending = match runner.finish(feed) {
            Err(error) if error.kind() == ErrorKind::Usage => return Err(error.into()),
            outcome => outcome.unwrap_or_else(|error| error.headline()),
        };
        writeln!(out, "{name} {}", clean(&ending))?;
    }
    Ok(u8::from(difference.is_some()).into())
}

pub fn outcomes(runner: &Runner, max_steps: Option<u64>, out: &mut dyn Write) -> Result<ExitCode> {
    let mut search = Outcomes::new(&runner.snapshot(), max_steps)?;
    let is_interrupted = Arc::new(AtomicBool::new(false));
    #[cfg(unix)]
    {
        // A second Ctrl-C ends a search that waits for input.
        signal_hook::flag::register_conditional_default(
            signal_hook::consts::SIGINT,
            is_interrupted.clone(),
        )?;
        signal_hook::flag::register(signal_hook::consts::SIGINT, is_interrupted.clone())?;
    }
    // The spinner draws nothing unless standard error is a terminal.
    let spinner = ProgressBar::new_spinner();
    let mut next_tick = Instant::now() + Duration::from_secs(1);
    while !search.is_done() {
        search.advance(&mut feed)?;
        if is_interrupted.load(Ordering::Relaxed) {
            search.stop("it was interrupted");
        } else if Instant::now() >= next_tick {
            spinner.set_message(format!(
                "{} states, {} outcomes; Ctrl-C stops",
                HumanCount(search.states() as u64),
                search.list().len()
            ));
            spinner.tick();
            next_tick = Instant::now() + Duration::from_millis(100);
        }
    }
    spinner.finish_and_clear();
    let rows = Vec::from_iter(search.list().map(|outcome| value::outcome(outcome, usize::MAX)));
    let column =
        rows.iter().map(|row| width(&row[0])).filter(|&width| width < 60).max().unwrap_or(0);
    for [outcome, choices] in rows {
        writeln!(
            out,
            "{}",
            format!("{}   {choices}", pad(&outcome, column.max(width(&outcome)))).trim_end()
        )?;
    }
    writeln!(out, "{}", search.summary())?;
    Ok(if search.limit.is_some() {
        3
    } else {
        u8::from(search.list().any(|outcome| outcome.ending.is_err()))
    }
    .into())
}
