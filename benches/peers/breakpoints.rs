//! What a breakpoint costs while it never stops the run, in both directions, beside pdb's.

use crate::debugger::{open, seconds};
use crate::measure::{Target, best_of, report, scratch};
use crate::{program, python};

const ROUNDS: usize = 5;

/// The seconds that `c` takes over the whole run, and then `C`. Each command is given at step `at`.
fn there_and_back(file: &str, at: u64, command: &str) -> [f64; 2] {
    let mut pty = open(&[file]);
    if !command.is_empty() {
        pty.press(&format!(":goto {at}\r:{command}\r")).wait_for("point 1:");
    }
    // It passes any stop in the first steps, and the one before the answer.
    pty.press(":goto 20\r").wait_for("step 20 of");
    let forward = seconds(&mut pty, "9c", "end  answer");
    [forward, seconds(&mut pty, "9C", "step 0 of")]
}

pub fn costs() {
    let sum = scratch(
        "watched.while",
        "let k = 0; let n = 10000000; let sum = 0\ndo0 (n) { sum = sum + n * 3; n = n + -1 }\nsum",
    );
    let fib = scratch(
        "watched.scm",
        &format!(
            "(define k 0)\n(define (idle)\n  (set! k 1))\n{}",
            include_str!("programs/fib.scm").replace("#lang racket", "")
        ),
    );
    let primes = program("primes.imp");
    for (file, at, command, most) in [
        (&sum, 0, "break let", 1.5),
        (&sum, 0, "break do0-exit", 1.5),
        (&sum, 0, "break 3", 1.5),
        (&sum, 2, "watch k", 1.5),
        (&sum, 0, "watch k", 1.5),
        (&sum, 0, "break assign if n == -1", 4.0),
        (&primes, 0, "break assign if n < 0", 4.0),
        (&fib, 0, "break set!", 1.5),
        (&fib, 0, "break 3", 1.5),
        (&fib, 2, "watch k", 1.5),
        (&fib, 0, "break call if (< n 0)", 4.0),
    ] {
        let (mut plain, mut best) = (f64::MAX, [f64::MAX; 2]);
        for _ in 0..ROUNDS {
            plain = plain.min(there_and_back(file, 0, "")[0]);
            let times = there_and_back(file, at, command);
            best = [0, 1].map(|way| best[way].min(times[way]));
        }
        for (way, time) in ["c", "C"].into_iter().zip(best) {
            let language = file.rsplit('.').next().unwrap_or_default();
            report(
                &format!(".{language}, :{command} at step {at}, {way} against a plain run"),
                time / plain,
                "×",
                Target::AtMost(most),
            );
        }
    }
    let Some(python) = python() else { return };
    let file = scratch(
        "watched.py",
        "def main():\n    n, total = 100000, 0\n    while n:\n        total = total + n * 3\n        n = n - 1\n\n\nmain()\n",
    );
    let long =
        scratch("plain.py", &std::fs::read_to_string(&file).unwrap().replace("100000", "10000000"));
    let pdb = [
        &python,
        "-m",
        "pdb",
        "-c",
        "break 4, n == -1",
        "-c",
        "break 5, n == -1",
        "-c",
        "continue",
        "-c",
        "quit",
        &file,
    ];
    let [watched, plain] = best_of([&pdb, &[&python, &long]]);
    report(
        "pdb, the same condition, for each round against a plain run",
        100.0 * watched.seconds / plain.seconds,
        "×",
        Target::None,
    );
}
