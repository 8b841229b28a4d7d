//! Runs someone's own harness on one test, within a time and a size, and leaves none of it running.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::{Duration, Instant};

use super::pairs::TestLanguage;
use super::{Failure, Verdict};
use crate::error::Error;
use crate::limits;
use crate::source::decode;
use crate::source::text::fit;

/// How long to wait for more output once the harness has ended.
const DRAIN: Duration = Duration::from_millis(500);

/// What interpreters say when they are there, but the student's program is not.
const NOT_FOUND: [&str; 8] = [
    "can't open",
    "cannot open",
    "could not open",
    "cannot find",
    "could not find",
    "unable to access",
    "no module named",
    "no such file",
];
/// Only so much of each end of standard error is kept.
const COMPLAINT_BYTES: usize = 1 << 16;

static FAREWELL: Mutex<String> = Mutex::new(String::new());

/// Sets what to say if a signal ends the grading.
pub fn when_interrupted(text: String) {
    FAREWELL.lock().into_iter().for_each(|mut farewell| farewell.clone_from(&text));
}

/// A command that the shell cannot read is the teacher's mistake, and costs no student a mark.
pub fn check_syntax(command: &str) -> Result<(), Error> {
    let check =
        || Command::new("sh").args(["-n", "-c", command]).stdin(Stdio::null()).output().ok();
    match (cfg!(unix) && !Path::new(command).is_file()).then(check).flatten() {
        Some(checked) if !checked.status.success() => Err(Error::usage(format!(
            "--against: the shell cannot read `{command}`: {}",
            decode(&checked.stderr).trim()
        ))),
        _ => Ok(()),
    }
}

/// Whether an interpreter says that a word of the command is not there.
fn names_missing(command: &str, complaint: &str) -> bool {
    let words = command
        .split([' ', '"', '\''])
        .filter(|word| word.len() > 1 && !word.starts_with('-') && !Path::new(word).exists());
    let words = Vec::from_iter(
        words
            .skip(usize::from(!command.contains('/') || command.starts_with(char::is_alphabetic)))
            .map(|word| word.trim_start_matches("./")),
    );
    complaint.lines().take(8).any(|line| {
        line.contains("is not recognized as an internal")
            || NOT_FOUND.iter().any(|phrase| line.to_lowercase().contains(phrase))
                && words.iter().any(|word| line.contains(word))
    })
}

pub fn timed_out(timeout: Duration) -> String {
    format!("timed out: no answer within {} s (--timeout)", timeout.as_secs_f64())
}

/// The answer that the command printed, or why there is none.
pub fn run(
    command: &str,
    input: &Path,
    language: TestLanguage,
    timeout: Duration,
) -> Result<String, Failure> {
    let input = File::open(input)
        .map_err(|error| Verdict::BadTest.because(format!("cannot read the input: {error}")))?;
    let mut process = system::shell(command);
    let child = process.stdin(input).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child = child
        .map_err(|error| Verdict::Missing.because(format!("cannot start the harness: {error}")))?;
    let pipes = [collect(child.stdout.take(), false), collect(child.stderr.take(), true)];
    let status = wait(&mut child, timeout);
    system::kill(&mut child);
    let status = status.ok_or_else(|| Verdict::Timeout.because(timed_out(timeout)))?;

    let [stdout, stderr] = pipes
        .map(|pipe| Vec::from_iter(std::iter::from_fn(|| pipe.recv_timeout(DRAIN).ok())).concat());
    if stdout.len() > limits::OUTPUT_BYTES {
        return Err(Verdict::Wrong.because("the harness printed more than 64 MiB"));
    }
    let answer = decode(&stdout);
    let complaint = decode(&stderr);

    let is_missing = matches!(status.code(), Some(126 | 127)) || names_missing(command, &complaint);
    let mut failure = match fit(answer.trim(), 200).as_str() {
        "" if !status.success() && is_missing => Verdict::Missing
            .because(format!("the harness was not found, or cannot be run ({status})")),
        "" if !status.success() => Verdict::Crash.because(format!("the harness failed ({status})")),
        text if !status.success() => Verdict::Crash
            .because(format!("the harness failed ({status}) after it printed:\n{text}")),
        "" => Verdict::Wrong.because("the harness printed nothing"),
        _ if language.validate(&answer).is_ok() => return Ok(answer),
        text => {
            let wanted =
                if language == TestLanguage::Core { "number or string" } else { "JSON value" };
            Verdict::Wrong
                .because(format!("the harness printed something that is not one {wanted}:\n{text}"))
        }
    };
    failure
        .details
        .extend(gist(&complaint).into_iter().map(|line| format!("\nstderr: {}", fit(line, 200))));
    Err(failure)
}

/// A stack trace's frames are indented. Java names the exception before them, and Python after.
fn gist(complaint: &str) -> Vec<&str> {
    let lines = || complaint.lines().filter(|line| !line.trim().is_empty());
    let mut plain = Vec::from_iter(lines().filter(|line| !line.starts_with([' ', '\t'])));
    if plain.len() > 5 {
        plain.drain(2..plain.len() - 3);
    }
    if plain.is_empty() {
        return lines().take(3).collect();
    }
    // The frame in which it failed is Python's last, and Java's or Node's first.
    let frames = || lines().map(str::trim);
    match (
        frames().rfind(|line| line.starts_with("File \"")),
        frames().find(|line| line.starts_with("at ")),
    ) {
        (Some(last), _) => plain.insert(plain.len() - 1, last),
        (_, first) => plain.extend(first),
    }
    plain
}

/// Reads a pipe on a thread of its own, so that the harness never blocks on a full one. It comes in
/// pieces, as something that the harness has started may hold the pipe open.
/// With `keeps_ends`, all of it is read, and its middle is dropped.
fn collect(pipe: Option<impl Read + Send + 'static>, keeps_ends: bool) -> Receiver<Vec<u8>> {
    let (sender, receiver) = channel();
    thread::spawn(move || -> Option<()> {
        let mut pipe =
            pipe?.take(if keeps_ends { u64::MAX } else { limits::OUTPUT_BYTES as u64 + 1 });
        let mut piece = [0; 1 << 16];
        let mut sent = 0;
        let mut end = Vec::new();
        while let Some(size) = pipe.read(&mut piece).ok().filter(|&size| size > 0) {
            if keeps_ends && sent > COMPLAINT_BYTES {
                end.drain(..end.len().saturating_sub(COMPLAINT_BYTES));
                end.extend(&piece[..size]);
            } else {
                sent += size;
                sender.send(piece[..size].to_vec()).ok()?;
            }
        }
        sender.send(end).ok()
    });
    receiver
}

fn wait(child: &mut Child, timeout: Duration) -> Option<ExitStatus> {
    let mut waited = Duration::ZERO;
    while waited < timeout && !system::is_interrupted() {
        let started = Instant::now();
        if let Ok(Some(status)) = child.try_wait() {
            return Some(status);
        }
        thread::sleep(Duration::from_millis(1));
        // The time in which we were suspended is not the harness's.
        waited += started.elapsed().min(Duration::from_millis(100));
    }
    child.try_wait().ok().flatten()
}
