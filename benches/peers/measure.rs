//! Times and sizes of whole processes, and the lines of the report.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

pub const CESK: &str = env!("CARGO_BIN_EXE_cesk");
pub const ROUNDS: usize = 7;

pub struct Run {
    pub seconds: f64,
    pub mib: f64,
    /// The first line of the output.
    pub answer: String,
}

/// Writes a file, and returns its path.
pub fn scratch(name: &str, text: &str) -> String {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, text).unwrap();
    path
}

/// The peak resident memory of a running process. Linux only.
pub fn peak_mib(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kib: f64 = status.split("VmHWM:").nth(1)?.split_whitespace().next()?.parse().ok()?;
    Some(kib / 1024.0)
}

pub fn run(words: &[&str]) -> Run {
    let started = Instant::now();
    let mut command = Command::new(words[0]);
    let child = command
        .args(&words[1..])
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let process = child.id();
    let watcher = std::thread::spawn(move || {
        let sample = || peak_mib(process).inspect(|_| std::thread::sleep(Duration::from_millis(2)));
        std::iter::from_fn(sample).last().unwrap_or(f64::NAN)
    });
    let output = child.wait_with_output().unwrap().stdout;
    let seconds = started.elapsed().as_secs_f64();
    let answer = String::from_utf8_lossy(&output).lines().next().unwrap_or_default().to_owned();
    Run { seconds, mib: watcher.join().unwrap(), answer }
}

/// Each command's fastest run. They take turns, so that both meet the same noise.
pub fn best_of(commands: [&[&str]; 2]) -> [Run; 2] {
    let faster = |a: Run, b: Run| if a.seconds <= b.seconds { a } else { b };
    let rounds = (0..ROUNDS).map(|_| commands.map(run));
    rounds.reduce(|[a, b], [c, d]| [faster(a, c), faster(b, d)]).unwrap()
}

pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    None,
}

pub fn report(what: &str, figure: f64, unit: &str, target: Target) {
    let verdict =
        |sign, bound, met| format!("{sign} {bound}: {}", if met { "met" } else { "MISSED" });
    let verdict = match target {
        _ if figure.is_nan() => "not measurable on this system".to_owned(),
        Target::AtLeast(bound) => verdict('≥', bound, figure >= bound),
        Target::AtMost(bound) => verdict('≤', bound, figure <= bound),
        Target::None => String::new(),
    };
    println!("{}", format!("  {what:66}{figure:8.2}{unit:6}{verdict}").trim_end());
}
