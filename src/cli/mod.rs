//! The mains of the two binaries. Not part of the library's interface.

mod args;
mod grade;
mod run;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser};

use self::args::{Cesk, Command, Xrun};
use crate::debugger::Settings;
use crate::error::{Error, ErrorKind};
use crate::export::Trace;
use crate::languages::examples::{self, EXAMPLES};
use crate::languages::while_lang;
use crate::source::text::{clean, quote};
use crate::tui;
use crate::tui::input::Input;

/// Runs `cesk`.
pub fn main() -> ExitCode {
    let Cesk { command, debug } = Cesk::parse();
    conclude(|out| execute(command.unwrap_or(Command::Debug(debug)), out))
}

/// Runs `xrun`.
pub fn xrun() -> ExitCode {
    let Xrun { explain, machine } = Xrun::parse();
    conclude(|out| {
        let program = Input::Stdin.load(Some(&while_lang::JSON));
        let outcome = program.and_then(|program| machine.runner(program)?.finish(|_| Ok(())));
        if let Some(error) = outcome.as_ref().err().filter(|error| explain && status(error) == 1) {
            complain(error);
        }
        writeln!(out, "{}", course_answer(outcome)?)?;
        Ok(ExitCode::SUCCESS)
    })
}

/// The course counts a program's errors among its answers.
fn course_answer(outcome: Result<String, Error>) -> Result<String, Error> {
    outcome.or_else(|error| if status(&error) == 1 { Ok(quote(error.words())) } else { Err(error) })
}

fn status(error: &Error) -> u8 {
    match error.kind() {
        ErrorKind::Syntax | ErrorKind::Scope | ErrorKind::Runtime => 1,
        ErrorKind::Usage => 2,
        ErrorKind::Limit => 3,
    }
}

/// Writes to standard error, where a failure has nowhere left to be reported.
fn complain(message: &dyn std::fmt::Display) {
    _ = writeln!(io::stderr(), "{message}");
}

/// Gives a command its standard output, and turns its failure into a message and a status.
fn conclude(command: impl FnOnce(&mut dyn Write) -> Result<ExitCode>) -> ExitCode {
    // Once it has freed one large block, glibc keeps freed memory at hand. Otherwise every
    // collection returns a half-space to the system, only to fault it in again.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(8 << 20)));
    let mut out = BufWriter::new(io::stdout());
    let result = command(&mut out);
    let flushed =
        out.flush().or_else(|error| if is_closed_pipe(&error) { Ok(()) } else { Err(error) });
    let error = match flushed.map_err(Into::into).and(result) {
        Ok(code) => return code,
        Err(error) => error,
    };
    if let Some(error) = error.downcast_ref::<Error>() {
        return report(Some(error.clone()), None);
    }
    // Whoever closed the pipe has read all that they wanted.
    if error.downcast_ref::<io::Error>().is_some_and(is_closed_pipe) {
        return ExitCode::SUCCESS;
    }
    complain(&format_args!("error: {}", clean(&format!("{error:#}"))));
    2.into()
}

fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}

fn execute(command: Command, out: &mut dyn Write) -> Result<ExitCode> {
    match command {
        Command::Debug(args) => debug(args)?,
        Command::Run { file, stats, setup } => {
            return run::run(setup.runner(file.load()?)?, stats, out);
        }
        Command::Trace { file, format, from, to, setup } => {
            if to.is_some_and(|to| to < from) {
                return Err(Error::usage("--to is before --from").into());
            }
            return run::trace(
                Trace::new(setup.runner(file.load()?)?, format, from, to, format.is_document()),
                out,
            );
        }
        Command::Test(args) => return grade::run(args, out),
        Command::Fmt { file, to } => run::format(&file.load()?, &to, out)?,
        Command::Examples { name: None } => {
            let width = EXAMPLES.iter().map(|example| example.name().len()).max().unwrap_or(0);
            for example in EXAMPLES {
                writeln!(out, "{:width$}  {}", example.name(), example.lesson)?;
            }
        }
        Command::Examples { name: Some(name) } => {
            let missing = || Error::usage(format!("no example `{name}`{}", examples::hint(&name)));
            write!(out, "{}", examples::find(&name).ok_or_else(missing)?.text)?;
        }
        Command::Completions { shell } => {
            // The generator panics if a write fails, so it gets a buffer.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cesk::command(), "cesk", &mut script);
            out.write_all(&script)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn debug(args: args::Debug) -> Result<()> {
    let settings = Settings {
        options: args.setup.options()?,
        max_steps: args.setup.machine.max_steps,
        history_bytes: args.history_mb.saturating_mul(1 << 20),
    };
    let open = |file: &std::path::PathBuf| {
        let mut app = tui::App::open(Input::new(file), args.language.lang, settings.clone())?;
        app.prepare(&args.breakpoints, args.at.unwrap_or(0)).map(|()| app)
    };
    let app = args.file.as_ref().map(open).transpose()?;
    if !io::stdout().is_terminal() {
        let cause = "the debugger needs a terminal; without one, use `cesk run` or `cesk trace`";
        return Err(Error::usage(cause).into());
    }
    Ok(tui::run(app, &settings, args.ascii)?)
}

/// Prints a run's error, if it has one, and then a note. Returns the status.
fn report(error: Option<Error>, note: Option<String>) -> ExitCode {
    error.iter().for_each(|error| complain(error));
    note.iter().for_each(|note| complain(note));
    error.as_ref().map_or(0, status).into()
}
