//! Runs someone's own harness on one test, within a time and a size, and leaves none of it running.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::{Duration, Instant};

use super::pairs::Dialect;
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
    dialect: Dialect,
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
        _ if dialect.validate(&answer).is_ok() => return Ok(answer),
        text => {
            let wanted = if dialect == Dialect::Core { "number or string" } else { "JSON value" };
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

#[cfg(unix)]
mod system {
    use std::os::unix::process::CommandExt;
    use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
    use std::sync::{Arc, LazyLock};

    use rustix::process::{self, Pid, Signal};
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    use super::{Child, Command};

    /// A signal does not reach a harness in its own group, so we end it first and ourselves after.
    /// These are the signal that has come, and whether no harness is running.
    static SIGNALS: LazyLock<(Arc<AtomicUsize>, Arc<AtomicBool>)> = LazyLock::new(|| {
        let pending = Arc::<AtomicUsize>::default();
        let is_idle = Arc::<AtomicBool>::default();
        for signal in
            [SIGINT, SIGTERM, SIGHUP, SIGQUIT].into_iter().filter(|&signal| !is_ignored(signal))
        {
            _ = signal_hook::flag::register_conditional_default(signal, is_idle.clone());
            _ = signal_hook::flag::register_usize(signal, pending.clone(), signal as usize);
        }
        #[cfg(target_os = "linux")]
        let _orphans_come_to_us = process::set_child_subreaper(Some(process::getpid()));
        (pending, is_idle)
    });

    /// As under `nohup`.
    fn is_ignored(signal: i32) -> bool {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status
            .lines()
            .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
        mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
    }

    pub fn shell(line: &str) -> Command {
        SIGNALS.1.store(false, Ordering::SeqCst);
        let mut command = Command::new("sh");
        // A file's name needs no quoting. The shell still starts it, as a script may lack its `#!`.
        match std::path::Path::new(line).is_file() {
            true => command.args(["-c", "\"$0\""]).arg(std::path::Path::new(".").join(line)),
            false => command.args(["-c", line]),
        }
        .process_group(0);
        command
    }

    pub fn is_interrupted() -> bool {
        SIGNALS.0.load(Ordering::SeqCst) != 0
    }

    pub fn kill(child: &mut Child) {
        _ = process::kill_process_group(Pid::from_child(child), Signal::KILL);
        _ = child.kill();
        _ = child.wait();
        // Those that left the group, as `timeout` does, are our own children by now.
        while process::wait(process::WaitOptions::NOHANG).is_ok()
            && let orphans @ [_, ..] = &orphans()[..]
        {
            for &orphan in orphans {
                _ = process::kill_process(orphan, Signal::KILL);
                _ = process::waitpid(Some(orphan), process::WaitOptions::empty());
            }
        }
        SIGNALS.1.store(true, Ordering::SeqCst);
        if is_interrupted() {
            super::FAREWELL.lock().into_iter().for_each(|text| crate::cli::complain(&*text));
            std::process::exit(128 + SIGNALS.0.load(Ordering::SeqCst) as i32);
        }
    }

    /// Our children, but for any in our own group: those are the rest of the user's command line.
    fn orphans() -> Vec<Pid> {
        let orphan = |entry: std::fs::DirEntry| {
            let stat = std::fs::read_to_string(entry.path().join("stat")).ok()?;
            let mut ids = stat
                .rsplit_once(") ")?
                .1
                .split(' ')
                .skip(1)
                .map(|id| Pid::from_raw(id.parse().ok()?));
            let is_ours = ids.next()?? == process::getpid() && ids.next()?? != process::getpgrp();
            Pid::from_raw(entry.file_name().to_str()?.parse().ok().filter(|_| is_ours)?)
        };
        std::fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(orphan).collect()
    }
}

#[cfg(windows)]
mod system {
    use std::os::windows::process::CommandExt;

    use super::{Child, Command};

    pub fn shell(line: &str) -> Command {
        let mut command = Command::new("cmd");
        // cmd.exe has its own quoting: with /S it strips the outer pair, and reads the rest as typed.
        let quote = if std::path::Path::new(line).is_file() { "\"" } else { "" };
        command.args(["/S", "/C"]).raw_arg(format!("\"{quote}{line}{quote}\""));
        command
    }

    pub fn is_interrupted() -> bool {
        false
    }

    pub fn kill(child: &mut Child) {
        if let Ok(None) = child.try_wait() {
            _ = Command::new("taskkill")
                .args(["/T", "/F", "/PID", &child.id().to_string()])
                .output();
        }
        _ = child.kill();
        _ = child.wait();
    }
}
