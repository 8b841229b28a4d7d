//! At each limit there is a refusal that names it, and just below it things work.

use crate::support::*;

/// Programs whose answer is `depth`, and which nest about that deep.
fn nested(depth: usize) -> [(&'static str, String); 7] {
    let around =
        |open: &str, core: &str, close: &str| open.repeat(depth) + core + &close.repeat(depth);
    [
        ("json", format!(r#"["in",{}]"#, around(r#"[1,"+","#, "0", "]"))),
        ("json", around(r#"["in","#, "", &format!(",{depth}]")).replace(",,", ",")),
        ("while", around("1 + (", "0", ")")),
        ("while", format!("let n = 0; {}; n", around("{ n = n + 1; ", "", "}"))),
        ("scheme", around("(+ 1 ", "0", ")")),
        ("scheme", format!("(define (f n) (+ n 1)) {}", around("(f ", "0", ")"))),
        ("lambda", around("(+ 1 ", "0", ")")),
    ]
}

#[test]
fn nesting_9000_deep_runs_formats_and_traces() {
    for (language, text) in nested(9000) {
        let cesk = |args: &str| cesk(&format!("{args} - --lang {language}"), &text).ok();
        assert_eq!(cesk("run"), "9000");
        assert_has(&cesk("trace --to 3"), &["step 1"]);
        let forms: &[_] = match language {
            "scheme" => &[("anf", "a.scm")],
            "lambda" => &[],
            _ => &[("json", "a.json"), ("while", "a.while")],
        };
        for (form, file) in forms {
            assert_eq!(answer(file, &cesk(&format!("fmt --to {form}"))), "9000");
        }
    }
}

#[test]
fn nesting_past_10000_is_refused() {
    for (language, text) in nested(10_001).into_iter().chain(nested(300_000)) {
        cesk(&format!("run - --lang {language}"), text).fails(3, &["10,000 levels"]);
    }
    run(XRUN, &[], "[".repeat(1 << 20)).fails(3, &["10,000 levels"]);
}

#[test]
fn a_source_may_have_16_mib() {
    let padded = |size: usize| format!("[\"in\",7]{}", " ".repeat(size - 8));
    assert_eq!(run(XRUN, &[], padded(16 << 20)).ok(), "7");
    run(XRUN, &[], padded((16 << 20) + 1)).fails(3, &["16 MiB"]);
}

#[test]
fn an_integer_may_have_a_million_digits() {
    let most = "9".repeat(1_000_000);
    assert_eq!(cesk("run -", format!("{most} * 0")).ok(), "0");
    cesk("run -", format!("{most} + 1")).fails(3, &["1,000,000 digits"]);
    cesk("run -", format!("(+ {most}9)")).fails(3, &["1,000,000 digits"]);
    cesk("run -", "let n = 2; do0 (n) n = n * n; n").fails(3, &["1,000,000 digits"]);
}

#[test]
fn an_array_that_doubles_80_times_can_be_stepped_but_not_printed() {
    let program = "let n = 80; let a = 0; do0 (n) { vec b = [a, a]; a = b; n = n + -1 }; a";
    cesk("run -", program).fails(3, &["64 MiB"]);
    assert_has(&cesk("trace - --from 480 --to 480", program).ok(), &["[[[[[["]);
}

#[test]
fn data_and_output_stay_within_the_limits() {
    cesk("run -", "(make-vector 99999999999999999999 0)").fails(3, &["2^25"]);
    cesk("run -", "(let l ((s \"ab\")) (l (string-append s s)))").fails(3, &["64 MiB"]);
    cesk("run - --space 1000", "(let l ((x 0)) (l (cons 1 x)))").fails(1, &["out of space"]);
    let printers = [
        "(define s (make-string 99999 #\\a)) (let l () (display s) (l))".to_owned(),
        format!("while true do print \"{}\"", "a".repeat(99_999)),
    ];
    for printer in printers {
        let ran = cesk("run -", printer);
        assert!(ran.status == 3 && ran.err.contains("64 MiB") && ran.out.len() <= (64 << 20) + 1);
    }
}
