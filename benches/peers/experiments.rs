//! More than one run: two side by side, and every outcome.

use std::path::Path;

use crate::measure::{CESK, Target, best_of, report, scratch};
use crate::program;

pub fn versus() {
    for name in ["sum.json", "churn.json", "primes.imp", "fib.scm"] {
        let file = program(name);
        let [both, one] =
            best_of([&[CESK, "run", &file, "--versus", &file], &[CESK, "run", &file]]);
        assert_eq!(both.answer, "The runs do not differ.");
        report(
            &format!("{name}, comparing two runs against running both"),
            both.seconds / one.seconds / 2.0,
            "×",
            Target::AtMost(3.0),
        );
    }
}

pub fn outcomes() {
    let model = scratch("counter.pml", include_str!("programs/counter.pml"));
    let folder = Path::new(&model).parent().unwrap().display();
    let whole = format!(
        "cd '{folder}' && spin -a counter.pml && gcc -O2 -o pan pan.c && ./pan | grep errors"
    );
    let ours: &[&str] = &[CESK, "outcomes", &program("counter.imp")];
    let [us, spin] = best_of([ours, &["sh", "-c", &whole]]);
    if !spin.answer.contains("errors: 0") {
        return println!("  counter.imp: skipped, as SPIN or gcc is not installed");
    }
    assert!(us.answer.starts_with("{\"x\": 2}"));
    let what = format!(
        "counter.imp, time against SPIN with its compiling ({:.2} s, {:.2} s)",
        us.seconds, spin.seconds
    );
    report(&what, us.seconds / spin.seconds, "×", Target::AtMost(1.0));
    let [us, search] = best_of([ours, &[&format!("{folder}/pan")]]);
    report(
        &format!("the same against SPIN's search alone ({:.2} s)", search.seconds),
        us.seconds / search.seconds,
        "×",
        Target::None,
    );
    report("counter.imp", us.mib, " MiB", Target::AtMost(256.0));
}
