//! Runs someone's own harness on one test, within a time and a size.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::{Duration, Instant};

use crate::limits;
use crate::source::text::fit;
use crate::source::{decode, json, read_bounded};

/// How long to wait for the last output of a harness that has ended.
const DRAIN: Duration = Duration::from_secs(2);

pub fn timed_out(timeout: Duration) -> String {
    format!("timed out: no answer within {} s (--timeout)", timeout.as_secs_f64())
}

/// The JSON that the command printed, or why there is none.
pub fn run(command: &str, input: &Path, timeout: Duration) -> Result<String, String> {
    let input = File::open(input).map_err(|error| format!("cannot read the input: {error}"))?;
    let mut child = shell(command)
        .stdin(input)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .map_err(|error| format!("cannot start the harness: {error}"))?;
    let (stdout, stderr) = (collect(child.stdout.take()), collect(child.stderr.take()));
    let status = wait(&mut child, timeout);
    kill(&mut child);
    let status = status.ok_or_else(|| timed_out(timeout))?;
    let [stdout, stderr] =
        [stdout, stderr].map(|pipe| pipe.recv_timeout(DRAIN).unwrap_or_default());
    if stdout.len() > limits::OUTPUT_BYTES {
        return Err("the harness printed more than 64 MiB".to_owned());
    }
    let (answer, complaint) = (decode(&stdout), decode(&stderr));
    let mut why = match answer.trim() {
        _ if !status.success() => format!("the harness failed ({status})"),
        "" => "the harness printed nothing".to_owned(),
        text if json::validate(text).is_ok() => return Ok(answer),
        text => {
            format!("the harness printed something that is not one JSON value:\n{}", fit(text, 200))
        }
    };
    let lines: Vec<&str> = complaint.lines().collect();
    for line in &lines[lines.len().saturating_sub(3)..] {
        why += &format!("\nstderr: {}", fit(line, 200));
    }
    Err(why)
}

/// Reads a pipe on a thread of its own, so that the harness never blocks on a full one.
fn collect(pipe: Option<impl Read + Send + 'static>) -> Receiver<Vec<u8>> {
    let (sender, receiver) = channel();
    thread::spawn(move || -> io::Result<()> {
        if let Some(pipe) = pipe {
            _ = sender.send(read_bounded(pipe, limits::OUTPUT_BYTES)?);
        }
        Ok(())
    });
    receiver
}

fn wait(child: &mut Child, timeout: Duration) -> Option<ExitStatus> {
    let started = Instant::now();
    while started.elapsed() < timeout && !interrupt::is_pending() {
        if let Ok(Some(status)) = child.try_wait() {
            return Some(status);
        }
        thread::sleep(Duration::from_millis(2));
    }
    None
}

#[cfg(unix)]
fn shell(line: &str) -> Command {
    use std::os::unix::process::CommandExt;
    interrupt::defer();
    let mut command = Command::new("sh");
    // A group of its own, so that a time-out ends whatever it has started, too.
    command.args(["-c", line]).process_group(0);
    command
}

#[cfg(not(unix))]
fn shell(line: &str) -> Command {
    let mut command = Command::new("cmd");
    command.args(["/C", line]);
    command
}

fn kill(child: &mut Child) {
    #[cfg(unix)]
    {
        use rustix::process::{Pid, Signal, kill_process_group};
        _ = kill_process_group(Pid::from_child(child), Signal::KILL);
    }
    _ = child.kill();
    _ = child.wait();
    interrupt::obey();
}

/// Ctrl-C does not reach a harness in its own group, so we end it first and ourselves after.
mod interrupt {
    use std::sync::atomic::{AtomicUsize, Ordering};
    use std::sync::{Arc, LazyLock};

    static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(|| {
        let flag = Arc::<AtomicUsize>::default();
        #[cfg(unix)]
        for signal in [signal_hook::consts::SIGINT, signal_hook::consts::SIGTERM] {
            _ = signal_hook::flag::register_usize(signal, flag.clone(), signal as usize);
        }
        flag
    });

    #[cfg(unix)]
    pub fn defer() {
        LazyLock::force(&SIGNAL);
    }

    pub fn is_pending() -> bool {
        SIGNAL.load(Ordering::Relaxed) != 0
    }

    pub fn obey() {
        if is_pending() {
            std::process::exit(128 + SIGNAL.load(Ordering::Relaxed) as i32);
        }
    }
}
