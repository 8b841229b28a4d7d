//! The debugger in a pseudo-terminal, timed from a key to the screen that answers it.

use std::time::Instant;

use crate::measure::{CESK, ROUNDS, Target, peak_mib, report, run, scratch};
use crate::program;
use crate::pty::Pty;

pub fn open(words: &[&str]) -> Pty {
    let mut pty = Pty::spawn(&[&[CESK], words].concat());
    pty.wait_for("step 0 of");
    pty
}

pub fn seconds(pty: &mut Pty, keys: &str, until: &str) -> f64 {
    let started = Instant::now();
    pty.press(keys).wait_for(until);
    started.elapsed().as_secs_f64()
}

fn goto(pty: &mut Pty, step: u64) -> f64 {
    pty.press(&format!(":goto {step}")).wait_for(&format!(":goto {step}"));
    seconds(pty, "\r", &format!("step {step} of"))
}

fn peak(pty: &Pty) -> f64 {
    pty.child.process_id().and_then(peak_mib).unwrap_or(f64::NAN)
}

fn median(times: impl Iterator<Item = f64>) -> f64 {
    let mut times = Vec::from_iter(times);
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

pub fn history() {
    for name in ["sum.json", "churn.json", "fib.scm", "tower.lam"] {
        let (file, mut plain, mut kept) = (program(name), f64::MAX, f64::MAX);
        for _ in 0..ROUNDS {
            plain = plain.min(run(&[CESK, "run", &file]).seconds);
            kept = kept.min(seconds(&mut open(&[&file]), "G", "end  answer"));
        }
        report(
            &format!("{name}, time to the end against cesk run"),
            kept / plain,
            "×",
            Target::AtMost(1.25),
        );
    }

    let mut pty = open(&[&scratch("count.while", "let n = 500000000; do0 (n) n = n + -1; n")]);
    let whole = seconds(&mut pty, "G", "step 1000000004 of");
    // Scattered over the run, as the multiplier shares no factor with its length.
    let jumps = Vec::from_iter((1..=200).map(|n| goto(&mut pty, n * 618_033_989 % 1_000_000_000)));
    report(
        &format!("10^9 steps ({whole:.1} s) and 200 jumps"),
        peak(&pty),
        " MiB",
        Target::AtMost(256.0),
    );
    let slowest = jumps.iter().copied().fold(0.0, f64::max);
    for (which, jump) in [("median", median(jumps.into_iter())), ("slowest", slowest)] {
        let what = format!("the {which} jump ({:.2} ms), in thousandths of the run", jump * 1e3);
        report(&what, jump / whole * 1e3, "", Target::AtMost(1.0));
    }

    // A step of this program is slow, so a replay at each press would show.
    let huge = format!("let n = {}; do0 (1) n = n + 1; 0", "9".repeat(100_000));
    let mut pty = open(&[&scratch("huge.while", &huge)]);
    goto(&mut pty, 100_000);
    let mut hold = |key, steps: Vec<u64>| -> f64 {
        steps.iter().map(|step| seconds(&mut pty, key, &format!("step {step} of"))).sum()
    };
    let back = hold("p", (98_000..100_000).rev().collect());
    let forward = hold("n", (98_001..=100_000).collect());
    report(
        "2,000 presses of back against forward, on huge integers",
        back / forward,
        "×",
        Target::None,
    );
}

pub fn budget() {
    let rewriting = format!(
        "vec a = [{}0]; let i = 0; do0 (1) {{ i = 100000; do0 (i) {{ i = i + -1; a[i] = i }} }}; 0",
        "0, ".repeat(99_999)
    );
    let huge = format!("let n = {}; do0 (1) n = n + 1; 0", "9".repeat(500_000));
    for (what, text, steps) in [
        ("a 100,000-cell array rewritten", rewriting, 400_000_000),
        ("500,000-digit integers", huge, 200_000),
    ] {
        let file = scratch("budget.while", &text);
        let [none, some] = ["0", "32"].map(|budget| {
            let mut pty = open(&[&file, "--history-mb", budget]);
            for step in [steps, steps / 3, steps / 3 - 1] {
                goto(&mut pty, step);
            }
            peak(&pty)
        });
        report(
            &format!("{what}: what --history-mb 32 adds"),
            some - none,
            " MiB",
            Target::AtMost(32.0),
        );
    }
}

pub fn frames() {
    let cells = |n| {
        (
            format!(
                "let n = {}; let l = 0; do0 (n) {{ vec a = [l, n, n]; l = a; n = n + -1 }}; n[0]",
                n / 5
            ),
            "a.while",
        )
    };
    let frames =
        |n| (format!("(define (f n) (if (= n 0) (+ #t) (+ n (f (- n 1))))) (f {n})"), "a.scm");
    let calls =
        |n| (format!("proc f(n) {{ if n = 0 then abort; return n + f(n - 1) }}; f({n})"), "a.imp");
    let frame = |(text, name): (String, &str)| {
        let mut pty = open(
            &[&scratch(name, &text), "--store", "plain"][..if name == "a.while" { 3 } else { 1 }],
        );
        pty.press("G").wait_for("end  error");
        // Each press moves the focus, and so draws all the panes afresh.
        let titles = ["┏ Environment", "┏ Store", "┏ Continuation", "┏ Control"];
        median(titles.iter().cycle().take(1000).map(|title| seconds(&mut pty, "\t", title)))
    };
    for (what, few, many) in [
        ("10^6 cells", cells(10), cells(1_000_000)),
        ("5,000 frames", frames(10), frames(5000)),
        ("10^6 frames", frames(10), frames(1_000_000)),
        ("10^6 While calls", calls(10), calls(1_000_000)),
    ] {
        let (few, many) = (frame(few), frame(many));
        report(
            &format!("a frame with {what} ({:.2} ms) against ten", many * 1e3),
            many / few,
            "×",
            Target::AtMost(1.5),
        );
    }
    let endless = scratch("endless.imp", "while true do x := x + 1");
    for view in ["sequence", "tree"] {
        let [early, late] = [600, 1_000_100].map(|start| {
            let mut pty = open(&[&endless]);
            pty.press(&format!(":view k {view}\r"));
            goto(&mut pty, start);
            median(
                (start + 1..start + 200)
                    .map(|step| seconds(&mut pty, "n", &format!("step {step} of"))),
            )
        });
        report(
            &format!("a step with the {view} on show, at 10^6 ({:.2} ms) against 600", late * 1e3),
            late / early,
            "×",
            Target::AtMost(1.5),
        );
    }
}
