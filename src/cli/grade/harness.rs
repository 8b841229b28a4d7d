//! Runs someone's own harness on one test, within a time and a size, and leaves none of it running.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::{Duration, Instant};

use super::pairs::Dialect;
use super::{Failure, Verdict};
use crate::limits;
use crate::source::decode;
use crate::source::text::fit;

/// How long to wait for more output once the harness has ended.
const DRAIN: Duration = Duration::from_millis(500);

/// What interpreters say when they are there, but the student's program is not.
const NOT_FOUND: [&str; 6] = [
    "can't open file",
    "cannot open module file",
    "Could not find or load main class",
    "Unable to access jarfile",
    "is not recognized as an internal",
    "cannot open ",
];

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
    let child =
        system::shell(command).stdin(input).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child = child
        .map_err(|error| Verdict::Missing.because(format!("cannot start the harness: {error}")))?;
    let pipes = [collect(child.stdout.take()), collect(child.stderr.take())];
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
    let first = complaint.lines().next().unwrap_or_default();
    let is_missing = matches!(status.code(), Some(126 | 127))
        || NOT_FOUND.iter().any(|words| first.contains(words));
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
    if plain.is_empty() { lines().take(3).collect() } else { plain }
}

/// Reads a pipe on a thread of its own, so that the harness never blocks on a full one. It comes in
/// pieces, as something that the harness has started may hold the pipe open.
fn collect(pipe: Option<impl Read + Send + 'static>) -> Receiver<Vec<u8>> {
    let (sender, receiver) = channel();
    thread::spawn(move || -> Option<()> {
        let mut pipe = pipe?.take(limits::OUTPUT_BYTES as u64 + 1);
        let mut piece = [0; 1 << 16];
        loop {
            let size = pipe.read(&mut piece).ok().filter(|&size| size > 0)?;
            sender.send(piece[..size].to_vec()).ok()?;
        }
    });
    receiver
}

fn wait(child: &mut Child, timeout: Duration) -> Option<ExitStatus> {
    let started = Instant::now();
    while started.elapsed() < timeout && !system::is_interrupted() {
        if let Ok(Some(status)) = child.try_wait() {
            return Some(status);
        }
        thread::sleep(Duration::from_millis(1));
    }
    None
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
        command.args(["-c", line]).process_group(0);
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
        command.args(["/S", "/C"]).raw_arg(format!("\"{line}\""));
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
