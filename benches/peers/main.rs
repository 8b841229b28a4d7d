//! `cargo bench`: the real binary against its peers and its targets, all in one run.
//! docs/performance.md has the method. A word on the command line picks one section.

mod breakpoints;
mod debugger;
mod experiments;
mod growth;
mod measure;
#[allow(dead_code, reason = "the tests use the rest of it")]
#[path = "../../tests/suite/terminal/pty.rs"]
mod pty;

use std::process::Command;
use std::sync::LazyLock;

use self::measure::{CESK, Target, best_of, report, run, scratch};

fn main() {
    let wanted = std::env::args().skip(1).find(|arg| !arg.starts_with('-'));
    let sections: [(&str, fn()); 10] = [
        ("speed", speed),
        ("memory", memory),
        ("reading", reading),
        ("growth", growth::growth),
        ("versus", experiments::versus),
        ("outcomes", experiments::outcomes),
        ("history", debugger::history),
        ("breakpoints", breakpoints::costs),
        ("budget", debugger::budget),
        ("frames", debugger::frames),
    ];
    for (name, section) in sections {
        if wanted.as_ref().is_none_or(|wanted| wanted == name) {
            println!("\n{name}");
            section();
        }
    }
}

fn program(name: &str) -> String {
    format!("{}/benches/peers/programs/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// The fastest CPython here. It is the interpreter itself, as a version manager's shim is slow to start.
fn python() -> Option<String> {
    static FASTEST: LazyLock<Option<String>> = LazyLock::new(|| {
        let found = ["/usr/bin/python3", "python3"].into_iter().filter_map(|command| {
            let output = Command::new(command)
                .args(["-c", "import sys; print(sys.executable)"])
                .output()
                .ok()?;
            Some(String::from_utf8(output.stdout).ok()?.trim().to_owned())
        });
        // They take turns, as the machine's speed may drift.
        let fib = program("fib.py");
        found.reduce(|first, second| {
            let [a, b] = best_of([&[&first, &fib], &[&second, &fib]]);
            if a.seconds <= b.seconds { first } else { second }
        })
    });
    FASTEST.clone()
}

fn ocaml() -> Option<String> {
    let source = scratch("cek.ml", include_str!("programs/cek.ml"));
    let binary = source.trim_end_matches(".ml");
    let built = Command::new("ocamlopt").args([&source, "-o", binary]).status().ok()?;
    built.success().then(|| binary.to_owned())
}

fn speed() {
    println!("  CPython is {}", python().unwrap_or_default());
    for (ours, name, peer, theirs, least) in [
        ("sum.json", "CPython", python(), "sum.py", 2.0),
        ("churn.json", "CPython", python(), "churn.py", 2.0),
        ("primes.imp", "CPython", python(), "primes.py", 1.5),
        ("fib.imp", "CPython", python(), "fib.py", 1.0),
        ("fib.scm", "CPython", python(), "fib.py", 0.7),
        ("queens.scm", "CPython", python(), "queens.py", 0.5),
        ("tower.lam", "OCaml", ocaml(), "cek.ml", 0.5),
    ] {
        let Some(peer) = peer else {
            println!("  {ours}: skipped, as {name} is not installed");
            continue;
        };
        let [us, them] = best_of([&[CESK, "run", &program(ours)], &[&peer, &program(theirs)]]);
        assert_eq!(us.answer.lines().next(), them.answer.lines().next());
        let what =
            format!("{ours}, speed against {name} ({:.2} s, {:.2} s)", us.seconds, them.seconds);
        report(&what, them.seconds / us.seconds, "×", Target::AtLeast(least));
    }
    let sum = program("sum.json");
    let [copying, plain] =
        best_of([&[CESK, "run", &sum], &[CESK, "run", &sum, "--store", "plain"]]);
    report(
        "sum.json, time with the copying store against the plain",
        copying.seconds / plain.seconds,
        "×",
        Target::None,
    );
}

fn memory() {
    let churn = run(&[CESK, "run", &program("churn.json")]).mib;
    report("churn.json", churn, " MiB", Target::AtMost(32.0));
    if let Some(python) = python() {
        report(
            "churn.json, against CPython",
            churn / run(&[&python, &program("churn.py")]).mib,
            "×",
            Target::None,
        );
    }
    for name in ["omega.scm", "omega.lam"] {
        let file = scratch(name, "((λ (x) (x x)) (λ (x) (x x)))");
        let peak = run(&[CESK, "run", &file, "--max-steps", "30000000"]).mib;
        report(&format!("{name}, 30 million steps"), peak, " MiB", Target::AtMost(32.0));
    }
    let [tenth, whole] = [100_000, 1_000_000].map(|depth| {
        let text =
            format!("proc f(n) {{ if n = 0 then return 0; return n + f(n - 1) }}; f({depth})");
        run(&[CESK, "run", &scratch("deep.imp", &text)]).mib
    });
    let what = format!("While recursion, a million deep ({whole:.0} MiB) against 100,000");
    report(&what, whole / tenth, "×", Target::AtMost(11.0));
    let deep = scratch("deep.scm", "(define (f n) (if (= n 0) 0 (+ n (f (- n 1))))) (f 1000000)");
    report("recursion a million deep", run(&[CESK, "run", &deep]).mib, " MiB", Target::None);
}

/// Linear time makes each ratio 10, and quadratic time 100.
fn reading() {
    let statement: fn(usize) -> String = |_| "x0 = x0 + 1\n".to_owned();
    let declaration = |n| format!("let x{} = x{n} + x0\n", n + 1);
    for (kind, item) in [("statements", statement), ("declarations", declaration)] {
        for syntax in ["while", "json"] {
            let [small, large] = [10_000, 100_000].map(|count| {
                let text = format!("let x0 = 0\n{}x0", String::from_iter((0..count).map(item)));
                let source = scratch("source.while", &text);
                let printed = Command::new(CESK).args(["fmt", &source, "--to", syntax]).output();
                scratch(
                    &format!("{count}.{syntax}"),
                    str::from_utf8(&printed.unwrap().stdout).unwrap(),
                )
            });
            compare_reading(&format!("{kind}, .{syntax}"), &small, &large);
        }
    }
    // With no extension, or the course's, other readings are tried first.
    for (style, statement) in [
        ("closers", "if x < 1 then x := x + 1 else skip fi;\n"),
        ("braces", "while (x < 1) { x = x + 1; }\n"),
    ] {
        for extension in ["imp", "while", "txt"] {
            let [small, large] = [10_000, 100_000]
                .map(|count| scratch(&format!("{count}.{extension}"), &statement.repeat(count)));
            compare_reading(&format!("with {style}, .{extension}"), &small, &large);
        }
    }
}

fn compare_reading(what: &str, small: &str, large: &str) {
    assert!(!run(&[CESK, "run", large]).answer.is_empty(), "{large} does not run");
    let [small, large] = best_of([
        &[CESK, "run", small, "--max-steps", "0"],
        &[CESK, "run", large, "--max-steps", "0"],
    ]);
    let what = format!("100,000 against 10,000 {what} ({:.0} ms)", large.seconds * 1e3);
    report(&what, large.seconds / small.seconds, "×", Target::AtMost(20.0));
}
