//! The command lines of `cesk` and `xrun`.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueHint};

use crate::debugger::Settings;
use crate::debugger::document::Document;
use crate::error::Error;
use crate::export::Format;
use crate::export::table::TableFormat;
use crate::languages::{self, NOTATIONS};
use crate::machine::{
    Notation, Options, PASSINGS, Passing, SCOPINGS, STORES, Scoping, StoreKind, Style,
    parse_choice, parse_input, parse_numbers, parse_settings, parse_space,
};
use crate::snapshot::{Program, Runner};
use crate::terminal::input;

/// The memory for stored history, in MiB, unless `--history-mb` says otherwise.
pub const HISTORY_MB: usize = 128;

const EXAMPLES: &str = "\
Examples:
  cesk                                    pick a lesson or an example
  cesk factorial                          step one by name
  cesk hw.json --break 'do0 if n == 3'    debug a file; c runs to the breakpoint
  cesk run fib.scm --stats                print the answer and the step count
  cesk trace hw.while --format html > hw.html
  cesk test ITests --against ./my-xrun    grade a student's harness

Exit status: 0 an answer; 1 the program has an error or a test fails; 2 wrong usage or an
unreadable file; 3 a limit.";

/// A time-travelling debugger for abstract machines: While, Scheme and the λ-calculus
#[derive(Parser)]
#[command(name = "cesk", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub debug: Debug,
}

#[derive(Subcommand)]
pub enum Command {
    /// Open the debugger; the same as `cesk FILE`
    Debug(Debug),
    /// Run a program and print its answer
    Run {
        #[command(flatten)]
        file: FileArgument,
        /// Also print the steps and the peak sizes, on standard error
        #[arg(long)]
        stats: bool,
        /// Say where a second run first differs: under options such as scope=dynamic, or of another program
        #[arg(long, value_name = "OPTIONS|FILE", conflicts_with = "stats")]
        versus: Option<String>,
        #[command(flatten)]
        setup: Setup,
    },
    /// Print a program's states, one after another; or a lesson's handout
    Trace {
        #[command(flatten)]
        file: FileArgument,
        /// How to print them
        #[arg(long, value_enum, default_value = "text")]
        format: Format,
        /// The first step to print
        #[arg(long, value_name = "STEP", default_value_t = 0)]
        from: u64,
        /// The last step to print [default: the end; at most 1,000 steps of markdown, latex or html]
        #[arg(long, value_name = "STEP")]
        to: Option<u64>,
        /// Put the answers in a lesson's handout
        #[arg(long)]
        key: bool,
        /// Print a While run as the textbook's derivation
        #[arg(long = "as", value_enum, conflicts_with_all = ["from", "key"])]
        style: Option<Style>,
        /// Leave out a derivation's rule names and all its states but the first, for an exam
        #[arg(long, requires = "style")]
        blank: bool,
        #[command(flatten)]
        setup: Setup,
    },
    /// Print a trace table: some expressions' values as the program runs
    Table {
        #[command(flatten)]
        file: FileArgument,
        /// The columns
        #[arg(long, value_name = "EXPR", required = true, num_args = 1..)]
        show: Vec<String>,
        /// A row for each stop of this breakpoint [default: for each step that changes a column]
        #[arg(long, value_name = "SPEC")]
        at: Option<String>,
        /// How to print it
        #[arg(long, value_enum, default_value = "text")]
        format: TableFormat,
        /// Keep only the first row's values, for an exam
        #[arg(long)]
        blank: bool,
        #[command(flatten)]
        setup: Setup,
    },
    /// Try every choice of a While program with `or` or `par`, and print each distinct outcome
    Outcomes {
        #[command(flatten)]
        file: FileArgument,
        #[command(flatten)]
        setup: Setup,
    },
    /// Reach every stop of each lesson, and print each question's answer
    Check {
        /// Lessons, or the names of built-in ones
        #[arg(required = true, value_name = "FILE.md", value_hint = ValueHint::FilePath)]
        files: Vec<PathBuf>,
        #[command(flatten)]
        setup: Setup,
    },
    /// Run each N-in.json in the directories against its N-out.json; for Core, N-in.ss and N-out.ss
    Test(Test),
    /// Print a program in another syntax, or normalised
    Fmt {
        #[command(flatten)]
        file: FileArgument,
        /// json or while for a While program, anf for a Scheme one
        #[arg(long, value_parser = ["json", "while", "anf"])]
        to: String,
    },
    /// List the built-in lessons and examples, or print one
    Examples {
        /// The example to print
        name: Option<String>,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Debug {
    /// A program or lesson, `-` for standard input, or a built-in one's name; leave it out to pick one
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub language: Language,
    /// Break on a kind (do0), a rule (if0-else) or a line (FILE:12), perhaps with `if EXPR == EXPR`
    #[arg(long = "break", value_name = "SPEC", requires = "file")]
    pub breakpoints: Vec<String>,
    /// Open at this step
    #[arg(long, value_name = "STEP", requires = "file")]
    pub at: Option<u64>,
    /// The Control pane's view, such as anf
    #[arg(long, value_name = "NAME", requires = "file")]
    pub view: Option<String>,
    /// Show a second run beside it: under options such as scope=dynamic, or of another program
    #[arg(long, value_name = "OPTIONS|FILE", requires = "file")]
    pub versus: Option<String>,
    /// Leave the mouse to the terminal, so that text can be selected
    #[arg(long)]
    pub no_mouse: bool,
    /// The memory that stored history may take, in MiB
    #[arg(long, value_name = "MIB", default_value_t = HISTORY_MB)]
    pub history_mb: usize,
    /// Draw with ASCII only, for poor fonts
    #[arg(long)]
    pub ascii: bool,
    #[command(flatten)]
    pub setup: Setup,
}

#[derive(Args)]
pub struct Test {
    /// Directories of N-in.json and N-out.json pairs, or for Core, of N-in.ss and N-out.ss
    #[arg(required_unless_present = "random", value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub directories: Vec<PathBuf>,
    /// Test this shell command instead: it gets each input on standard input. Give one for each student
    #[arg(long, value_name = "COMMAND", conflicts_with_all = ["store", "max_steps"])]
    pub against: Vec<String>,
    /// Write a table of harnesses by tests
    #[arg(long, value_name = "FILE.csv")]
    pub report: Option<PathBuf>,
    /// Also try N random programs, and shrink the first that the harness gets wrong
    #[arg(long, value_name = "N", requires = "against")]
    pub random: Option<u64>,
    /// Pick other random programs [default: 0]
    #[arg(long, value_name = "S", requires = "random")]
    pub seed: Option<u64>,
    /// Where to save the shrunk program as a test pair [default: cesk-failures]
    #[arg(long, value_name = "DIR", requires = "random")]
    pub save: Option<PathBuf>,
    /// The random programs' language [default: json]
    #[arg(long, value_enum, requires = "random")]
    pub lang: Option<super::grade::TestLanguage>,
    /// The time that one test may take
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub timeout: Duration,
    #[command(flatten)]
    pub machine: MachineFlags,
}

/// The course's harness: a While program in JSON on standard input, its answer on standard output
#[derive(Parser)]
#[command(name = "xrun", version, after_help = "Example:\n  xrun < ITests/0-in.json")]
pub struct Xrun {
    /// Add an error's precise cause, on standard error
    #[arg(long)]
    pub explain: bool,
    #[command(flatten)]
    pub machine: MachineFlags,
}

#[derive(Args)]
pub struct FileArgument {
    /// A program, `-` for standard input, or an example's name
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    #[command(flatten)]
    language: Language,
}

#[derive(Args)]
pub struct Language {
    /// The language [default: by the extension, or else the contents]
    #[arg(long, value_parser = notations())]
    lang: Option<&'static Notation>,
    /// Add a last form to a file of Scheme or λ definitions
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    eval: Option<String>,
}

impl Language {
    /// A blank document, to be read as these flags say.
    pub fn reading(&self) -> Document {
        Document { notation: self.lang, last_form: self.eval.clone(), ..Document::default() }
    }
}

#[derive(Args)]
pub struct MachineFlags {
    /// Bound the store to N cells, whatever the file says
    #[arg(long, value_name = "N", value_parser = space, allow_negative_numbers = true)]
    pub space: Option<usize>,
    /// While's store [default: copying]
    #[arg(long, value_parser = choices(&STORES))]
    store: Option<StoreKind>,
    /// Stop a program that has not ended after N steps [default: no limit; for test, 100000000]
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
}

/// What a run is given from outside.
#[derive(Args)]
pub struct Setup {
    #[command(flatten)]
    pub machine: MachineFlags,
    /// Give globals of textbook While their first values, as in x=5,y=7
    #[arg(long, value_name = "NAME=VALUE,…")]
    set: Vec<String>,
    /// Values for `read`, as in 5,7; more come from standard input, or are asked for
    #[arg(long, value_name = "VALUES", allow_hyphen_values = true)]
    input: Vec<String>,
    /// What the body of a While procedure sees [default: static]
    #[arg(long, value_parser = choices(&SCOPINGS))]
    scope: Option<Scoping>,
    /// How While's unmarked parameters pass [default: value]
    #[arg(long, value_parser = choices(&PASSINGS))]
    pass: Option<Passing>,
    /// Decide which thread or side goes next at each point of choice, as in 2,1,2 [default: threads take turns, and `or` goes left]
    #[arg(long, value_name = "N,…")]
    choose: Vec<String>,
}

impl Setup {
    pub fn options(&self) -> Result<Options, Error> {
        let blame = |flag: &str, error: Error| Error::usage(format!("{flag}: {}", error.cause()));
        let globals = parse_settings(&self.set.join(",")).map_err(|error| blame("--set", error))?;
        let input = parse_input(&self.input.join(",")).map_err(|error| blame("--input", error))?;
        let choices =
            parse_numbers(&self.choose.join(",")).map_err(|error| blame("--choose", error))?;
        Ok(Options {
            choices,
            globals,
            input,
            asks: true,
            scope: self.scope,
            pass: self.pass,
            ..self.machine.options()
        })
    }

    pub fn settings(&self, history_mb: usize) -> Result<Settings, Error> {
        Ok(Settings {
            options: self.options()?,
            max_steps: self.machine.max_steps,
            history_bytes: history_mb.saturating_mul(1 << 20),
        })
    }

    /// Runs a program, or a lesson's first. Also prints its warnings.
    pub fn runner(&self, document: &Document) -> Result<Runner, Error> {
        let run = document.lesson()?.runs.swap_remove(0);
        self.runner_with(&run.program, &run.options_over(&self.options()?))
    }

    pub fn runner_with(&self, program: &Program, options: &Options) -> Result<Runner, Error> {
        let first = program.start(options)?;
        first.program().warnings(options).iter().for_each(|warning| super::complain(warning));
        Ok(Runner::new(first.program().clone(), first.state().clone(), self.machine.max_steps))
    }
}

impl FileArgument {
    pub fn load(&self) -> Result<Document, Error> {
        input::load(&self.file, self.language.reading())
    }
}

impl MachineFlags {
    pub fn options(&self) -> Options {
        Options { space: self.space, store: self.store, ..Options::default() }
    }

    pub fn runner(&self, program: Program) -> Result<Runner, Error> {
        let state = program.start(&self.options())?.state().clone();
        Ok(Runner::new(program, state, self.max_steps))
    }
}

fn notations() -> impl TypedValueParser<Value = &'static Notation> {
    PossibleValuesParser::new(NOTATIONS.iter().map(|notation| notation.name))
        .try_map(|name| languages::named(&name).ok_or("no such language"))
}

fn choices<T: Copy + Send + Sync>(all: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|choice| choice.0))
        .try_map(|word| parse_choice(all, &word).map_err(|error| error.to_string()))
}

fn space(text: &str) -> Result<usize, String> {
    parse_space(text).map_err(|error| error.cause().to_owned())
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a positive number of seconds")
}
