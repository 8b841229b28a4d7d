//! The command lines of `cesk` and `xrun`.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueHint};

use crate::error::Error;
use crate::export::Format;
use crate::languages::{self, NOTATIONS};
use crate::machine::Notation;
use crate::machine::{Options, StoreKind, parse_input, parse_settings, parse_space};
use crate::snapshot::Program;
use crate::snapshot::Runner;
use crate::tui::input::Input;

const EXAMPLES: &str = "\
Examples:
  cesk                                    pick a built-in example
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
pub struct Cesk {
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
        file: File,
        /// Also print the steps and the peak sizes, on standard error
        #[arg(long)]
        stats: bool,
        #[command(flatten)]
        setup: Setup,
    },
    /// Print a program's states, one after another
    Trace {
        #[command(flatten)]
        file: File,
        /// How to print them
        #[arg(long, value_enum, default_value = "text")]
        format: Format,
        /// The first step to print
        #[arg(long, value_name = "STEP", default_value_t = 0)]
        from: u64,
        /// The last step to print [default: the end; at most 1,000 steps of markdown, latex or html]
        #[arg(long, value_name = "STEP")]
        to: Option<u64>,
        #[command(flatten)]
        setup: Setup,
    },
    /// Run each N-in.json in the directories against its N-out.json; for Core, N-in.ss and N-out.ss
    Test(Test),
    /// Print a program in another syntax, or normalised
    Fmt {
        #[command(flatten)]
        file: File,
        /// json or while for a While program, anf for a Scheme one
        #[arg(long, value_parser = ["json", "while", "anf"])]
        to: String,
    },
    /// List the built-in examples, or print one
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
    /// A program, `-` for standard input, or an example's name; leave it out to pick an example
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub language: Language,
    /// Break on a kind (do0), a rule (if0-else) or a line (12), perhaps with `if EXPR == EXPR`
    #[arg(long = "break", value_name = "SPEC", requires = "file")]
    pub breakpoints: Vec<String>,
    /// Open at this step
    #[arg(long, value_name = "STEP", requires = "file")]
    pub at: Option<u64>,
    /// The memory that stored history may take, in MiB
    #[arg(long, value_name = "MIB", default_value_t = 128)]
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
    pub lang: Option<super::grade::Dialect>,
    /// The time that one test may take
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub timeout: Duration,
    #[command(flatten)]
    pub machine: Machine,
}

/// The course's harness: a While program in JSON on standard input, its answer on standard output
#[derive(Parser)]
#[command(name = "xrun", version, after_help = "Example:\n  xrun < ITests/0-in.json")]
pub struct Xrun {
    /// Add an error's precise cause, on standard error
    #[arg(long)]
    pub explain: bool,
    #[command(flatten)]
    pub machine: Machine,
}

#[derive(Args)]
pub struct File {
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
    pub lang: Option<&'static Notation>,
}

#[derive(Args)]
pub struct Machine {
    /// Bound the store to N cells, whatever the file says
    #[arg(long, value_name = "N", value_parser = space, allow_negative_numbers = true)]
    pub space: Option<usize>,
    /// While's store [default: copying]
    #[arg(long, value_parser = stores())]
    store: Option<StoreKind>,
    /// Stop a program that has not ended after N steps [default: no limit; for test, 100000000]
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
}

/// What a run is given from outside.
#[derive(Args)]
pub struct Setup {
    #[command(flatten)]
    pub machine: Machine,
    /// Give globals of textbook While their first values, as in x=5,y=7
    #[arg(long, value_name = "NAME=VALUE,…")]
    set: Vec<String>,
    /// Values for `read`, as in 5,7; more come from standard input, or are asked for
    #[arg(long, value_name = "VALUES", allow_hyphen_values = true)]
    input: Vec<String>,
}

impl Setup {
    pub fn options(&self) -> Result<Options, Error> {
        let blame = |flag: &str, error: Error| Error::usage(format!("{flag}: {}", error.cause()));
        let globals = parse_settings(&self.set.join(",")).map_err(|error| blame("--set", error))?;
        let input = parse_input(&self.input.join(",")).map_err(|error| blame("--input", error))?;
        Ok(Options { globals, input, asks: true, ..self.machine.options() })
    }

    /// Also prints the program's warnings.
    pub fn runner(&self, program: Program) -> Result<Runner, Error> {
        let options = self.options()?;
        let state = program.initial(&options)?;
        program.warnings(&options).iter().for_each(|warning| super::complain(warning));
        Ok(Runner::new(program, state, self.machine.max_steps))
    }
}

impl File {
    pub fn load(&self) -> Result<Program, Error> {
        Input::new(&self.file).load(self.language.lang)
    }
}

impl Machine {
    pub fn options(&self) -> Options {
        Options { space: self.space, store: self.store, ..Options::default() }
    }

    pub fn runner(&self, program: Program) -> Result<Runner, Error> {
        let state = program.initial(&self.options())?;
        Ok(Runner::new(program, state, self.max_steps))
    }
}

fn notations() -> impl TypedValueParser<Value = &'static Notation> {
    PossibleValuesParser::new(NOTATIONS.iter().map(|notation| notation.name))
        .try_map(|name| languages::named(&name).ok_or("no such language"))
}

fn stores() -> impl TypedValueParser<Value = StoreKind> {
    PossibleValuesParser::new(["plain", "copying"])
        .map(|name| if name == "plain" { StoreKind::Plain } else { StoreKind::Copying })
}

fn space(text: &str) -> Result<usize, String> {
    parse_space(text).map_err(|error| error.cause().to_owned())
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a positive number of seconds")
}
