//! Ways to run a program.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use cesk::{Error, Options, Program, Snapshot};
use serde_json::Value;

pub const CESK: &str = env!("CARGO_BIN_EXE_cesk");
pub const XRUN: &str = env!("CARGO_BIN_EXE_xrun");

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn run(binary: &str, args: &[&str], input: impl AsRef<[u8]>) -> Ran {
    let mut command = Command::new(binary);
    command.args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // A refusal may come before all the input is read.
    _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { status: output.status.code().unwrap_or_else(|| panic!("killed: {err}")), out, err }
}

/// Runs `cesk` with arguments that hold no spaces.
pub fn cesk(args: &str, input: impl AsRef<[u8]>) -> Ran {
    run(CESK, &Vec::from_iter(args.split_whitespace()), input)
}

impl Ran {
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out.trim_end().to_owned()
    }

    /// Expects this status, nothing on standard output, and these words on standard error.
    #[track_caller]
    pub fn fails(&self, status: i32, words: &[&str]) {
        assert_eq!((self.status, &*self.out), (status, ""), "{}", self.err);
        assert_has(&self.err, words);
    }
}

#[track_caller]
pub fn assert_has(text: &str, words: &[&str]) {
    for word in words {
        assert!(text.contains(word), "no `{word}` in:\n{text}");
    }
}

/// The states of a `jsonl` trace of the program on standard input.
pub fn trace(options: &str, program: &str) -> Vec<Value> {
    let ran = cesk(&format!("trace - --format jsonl {options}"), program);
    ran.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

pub fn states(
    file: &str,
    text: &str,
    options: &Options,
) -> Result<impl Iterator<Item = Snapshot> + use<>, Error> {
    let start = Program::parse(file, text)?.start(options)?;
    Ok(std::iter::successors(Some(start), Snapshot::step))
}

pub fn outcome(file: &str, text: &str, options: &Options) -> Result<String, Error> {
    states(file, text, options)?.last().unwrap().outcome().unwrap()
}

/// The answer, or the error's words.
pub fn answer_with(file: &str, text: &str, options: &Options) -> String {
    outcome(file, text, options).unwrap_or_else(|error| error.words().to_owned())
}

pub fn answer(file: &str, text: &str) -> String {
    answer_with(file, text, &Options::default())
}

/// The error as `cesk` prints it.
#[track_caller]
pub fn error(file: &str, text: &str) -> String {
    outcome(file, text, &Options::default()).unwrap_err().to_string()
}

/// The rules of a run, with spaces between them.
pub fn rules(file: &str, text: &str) -> String {
    let states = states(file, text, &Options::default()).unwrap();
    Vec::from_iter(states.filter_map(|state| state.rule().map(str::to_owned))).join(" ")
}

pub fn space(cells: usize) -> Options {
    Options::default().with_space(cells.try_into().unwrap())
}
