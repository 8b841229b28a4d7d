//! The mains of the two binaries. Not part of the library's interface.

mod args;
mod experiments;
mod grade;
mod lessons;
mod run;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser};

use self::args::{Command, CommandLine, HISTORY_MB, Xrun};
use crate::debugger::document::{self, Document};
use crate::debugger::{Table, other_options};
use crate::error::{Error, ErrorKind};
use crate::export::Trace;
use crate::languages::while_lang;
use crate::screen::Screen;
use crate::source::text::{clean, quote};
use crate::terminal::input::{self, WatchedFile};
use crate::terminal::{self, Preferences};

/// Runs `cesk`.
pub fn main() -> ExitCode {
    let CommandLine { command, debug } = CommandLine::parse();
    conclude(|out| execute(command.unwrap_or(Command::Debug(debug)), out))
}

/// Runs `xrun`.
pub fn xrun() -> ExitCode {
    let Xrun { explain, machine } = Xrun::parse();
    conclude(|out| {
        let json = Document { notation: Some(&while_lang::JSON), ..Document::default() };
        let program = input::load("-".as_ref(), json).and_then(|document| document.program());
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
        Command::Run { file, versus: Some(spec), setup, .. } => {
            return experiments::versus(&file.load()?, &spec, &setup, out);
        }
        Command::Outcomes { file, setup } => {
            return experiments::outcomes(
                &setup.runner(&file.load()?)?,
                setup.machine.max_steps,
                out,
            );
        }
        Command::Trace { file, format, to, style: Some(style), blank, setup, .. } => {
            return run::derive(setup.runner(&file.load()?)?, style, format, to, blank, out);
        }
        Command::Run { file, stats, setup, .. } => {
            return run::run(setup.runner(&file.load()?)?, stats, out);
        }
        Command::Trace { file, format, from, to, key, setup, .. } => {
            let document = file.load()?;
            let misuse = match document.is_lesson() {
                true if from > 0 || to.is_some() => {
                    "a lesson's handout has its stops, so it takes no --from or --to"
                }
                true => {
                    return lessons::handout(
                        document,
                        setup.settings(HISTORY_MB)?,
                        format,
                        key,
                        out,
                    );
                }
                false if key => "--key is for a lesson",
                false if to.is_some_and(|to| to < from) => "--to is before --from",
                false => {
                    return run::trace(
                        Trace::new(
                            setup.runner(&document)?,
                            format,
                            from,
                            to,
                            format.is_document(),
                        ),
                        out,
                    );
                }
            };
            return Err(Error::usage(misuse).into());
        }
        Command::Table { file, show, at, format, blank, setup } => {
            let runner = setup.runner(&file.load()?)?;
            let columns = Vec::from_iter(show.iter().map(String::as_str));
            let listing = runner.program().definition().first_view;
            return run::table(
                Table::new(&columns, at.as_deref(), listing, runner)?,
                format,
                blank,
                out,
            );
        }
        Command::Check { files, setup } => {
            return lessons::check(&files, &setup.settings(HISTORY_MB)?, out);
        }
        Command::Test(args) => return grade::run(args, out),
        Command::Fmt { file, to } => run::format(&file.load()?.program()?, &to, out)?,
        Command::Examples { name: None } => {
            let width = document::built_in().map(|example| example.name().len()).max().unwrap_or(0);
            for example in document::built_in() {
                writeln!(out, "{:width$}  {}", example.name(), example.about)?;
            }
        }
        Command::Examples { name: Some(name) } => {
            let missing = |hint| Error::usage(format!("no example `{name}`{hint}"));
            write!(out, "{}", document::find(&name).map_err(missing)?.text)?;
        }
        Command::Completions { shell } => {
            // The generator panics if a write fails, so it gets a buffer.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut CommandLine::command(), "cesk", &mut script);
            out.write_all(&script)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn debug(args: args::Debug) -> Result<()> {
    let mut screen = Screen::new(args.setup.settings(args.history_mb)?, Vec::new());
    let watched =
        args.file.as_ref().and_then(|file| WatchedFile::new(file, args.language.reading()));
    if let Some(file) = &args.file {
        screen.open(input::load(file, args.language.reading())?)?;
        screen.prepare(args.view.as_deref(), &args.breakpoints, args.at)?;
        if let Some(spec) = &args.versus {
            let is_program = other_options(spec, &Default::default())?.is_none();
            let other =
                is_program.then(|| input::load(spec.as_ref(), Document::default())).transpose()?;
            screen.compare(spec, other.filter(|_| std::path::Path::new(spec).is_file()))?;
        }
    }
    let lack = match () {
        _ if !io::stdout().is_terminal() => "the debugger needs a terminal",
        _ if std::env::var_os("TERM").is_some_and(|name| name == "dumb") => {
            "the debugger needs a terminal that can move its cursor, and TERM is `dumb`"
        }
        _ => {
            return Ok(terminal::run(
                screen,
                watched,
                &Preferences { ascii: args.ascii, mouse: !args.no_mouse },
            )?);
        }
    };
    Err(Error::usage(format!("{lack}; without one, use `cesk run` or `cesk trace`")).into())
}

/// Prints a run's error, if it has one, and then a note. Returns the status.
fn report(error: Option<Error>, note: Option<String>) -> ExitCode {
    error.iter().for_each(|error| complain(error));
    note.iter().for_each(|note| complain(note));
    error.as_ref().map_or(0, status).into()
}
