//! Inputs of a usual size, against ten times that. Linear time makes each ratio 10, and quadratic time 100.

use crate::measure::{CESK, Target, best_of, report, scratch};

fn compare(
    what: &str,
    command: &str,
    extension: &str,
    usual: usize,
    text: impl Fn(usize) -> String,
) {
    let [small, large] =
        [usual, 10 * usual].map(|size| scratch(&format!("{size}.{extension}"), &text(size)));
    let [small, large] = best_of([&[CESK, command, &small], &[CESK, command, &large]]);
    assert!(!large.answer.is_empty(), "{what} does not run");
    let what = format!("{} against {usual} {what} ({:.0} ms)", 10 * usual, large.seconds * 1e3);
    report(&what, large.seconds / small.seconds, "×", Target::AtMost(20.0));
}

pub fn growth() {
    let lines =
        |count: usize, line: &dyn Fn(usize) -> String| String::from_iter((0..count).map(line));
    compare("Scheme definitions", "run", "scm", 5000, |count| {
        format!("(define (f n) n)\n{}v0", lines(count, &|n| format!("(define v{n} (f {n}))\n")))
    });
    compare("terms of a sum", "run", "imp", 900, |count| format!("x := 1{}", " + 1".repeat(count)));
    compare("λ definitions", "run", "lam", 900, |count| {
        lines(count, &|n| format!("v{n} = {n}\n"))
    });
    for command in ["why k", "table i at while"] {
        compare(&format!("stops of a handout with `{command}`"), "trace", "md", 20, |stops| {
            let stop = |n| format!("## {n}\n```cesk\nstep 2000\n{command}\n```\n");
            format!("# A\n```imp\nk := 1; while true do i := i + k\n```\n{}", lines(stops, &stop))
        });
    }
}
