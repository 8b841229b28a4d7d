//! What the debugger says comes from the tree and the values, however the source is spelt.

use cesk::Options;
use serde_json::json;

use crate::support::*;

/// Expects these words in the explanation of some step.
#[track_caller]
fn check(file: &str, text: &str, expected: &str) {
    let states = states(file, text, &Options::default().with_input("1 2"))
        .or_else(|_| states(file, text, &Options::default()));
    let said = states.unwrap().filter_map(|state| {
        Some(format!("C is {}: {}", state.control().text(), state.explain()?.sentence()))
    });
    assert_has(&Vec::from_iter(said).join("\n"), &[expected]);
}

/// The rows of a CSV table, without its heading.
fn table(args: &[&str], program: &str) -> Vec<String> {
    let out = run(CESK, &[&["table", "-", "--format", "csv"], args].concat(), program).ok();
    out.lines().skip(1).map(str::to_owned).collect()
}

#[test]
fn a_statement_is_quoted_with_its_keyword() {
    check("a.imp", "read a, bread", "C is read bread:");
    check("a.imp", "int a, integer", "C is int integer:");
    check("a.imp", "x := 2; x *= x + 1", "x * (x + 1) is 2 * (2 + 1) = 6");
}

#[test]
fn a_test_is_explained_by_its_form() {
    let said = |text| cesk("trace - --lang scheme", text).ok();
    assert_has(&said("( if #t 1 2)"), &["the first branch runs"]);
    assert_has(&said("(let ((do #t)) (cond [do 1] [else 2]))"), &["this clause is taken"]);
    assert_has(&said("(do () (#t 1))"), &["the loop ends"]);
}

#[test]
fn a_string_does_not_hide_a_read() {
    assert_has(&cesk("trace - --lang imp", "x := 1; print \"@0 \", x").ok(), &["reads x @0"]);
}

#[test]
fn a_table_sees_a_change_that_is_too_far_in_to_show() {
    let text = format!("vec a = [{}0]; a[59] = 7; a[59] = 7; 0", "0, ".repeat(59));
    let steps = |rows: Vec<String>| {
        Vec::from_iter(rows.iter().map(|row| row.split(',').next().unwrap().to_owned()))
    };
    assert_eq!(steps(table(&["--show", "a"], &text)), ["2", "3"]);
    // A list that the column makes anew at every step has changed only when its items have.
    let rows =
        table(&["--lang", "scheme", "--show", "(list x)"], "(let ((x 1)) (set! x 1) (set! x 2) x)");
    assert!(
        matches!(&rows[..], [one, two] if one.ends_with("(1)") && two.ends_with("(2)")),
        "{rows:?}"
    );
}

#[test]
fn values_that_a_condition_makes_are_not_the_same() {
    let stops = |language, condition: &str, text| {
        table(&["--lang", language, "--show", "1", "--at", condition], text).len()
    };
    let scheme = "(let ((p (cons 1 2))) (if p 1 2))";
    assert_eq!(stops("scheme", "if if p == p", scheme), 1);
    assert_eq!(stops("scheme", "if if (cons 1 2) == (cons 3 4)", scheme), 0);
    assert_eq!(stops("scheme", "if if (number->string 1) == (number->string 2)", scheme), 0);
    let lambda = "let k = \\x. \\y. x in if0 0 then k else k";
    assert_eq!(stops("lambda", "if0 if k == k", lambda), 1);
    assert_eq!(stops("lambda", "if0 if (k 1) == (k 2)", lambda), 0);
}

#[test]
fn a_condition_that_always_holds_changes_no_stop() {
    let text = "(define (f n) (if (= n 0) 0 (begin (map abs '(1 2 3)) (f (- n 1))))) (f 9)";
    for rule in ["collect", "if-true"] {
        let rows = |at: &str| {
            table(&["--lang", "scheme", "--space", "40", "--show", "1", "--at", at], text)
        };
        assert!(rows(rule).len() > 2);
        assert_eq!(rows(&format!("{rule} if #t")), rows(rule));
    }
}

#[test]
fn a_closer_that_could_be_a_variable_earns_a_warning() {
    for (text, answer, taken) in [
        ("done := false\nif x = 1 then done := true\ny := 1\ndone", "false", "the variable"),
        ("done := false\nwhile not done do\n  done := true\ndone", r#"{"done": true}"#, "a closer"),
    ] {
        let ran = cesk("run - --lang imp", text);
        assert_has(&ran.err, &[&format!("read as {taken}"), ":4:1"]);
        assert_eq!(ran.ok(), answer);
    }
}

#[test]
fn a_line_that_starts_with_a_minus_is_read_as_the_dialect_reads_it() {
    let text = "let x = 5\nlet y = x\n-1";
    assert_eq!(answer("a.while", text), "-1");
    assert_eq!(answer("a.imp", text), r#"{"x": 5, "y": 4}"#);
    cesk("fmt - --lang imp --to json", text).fails(2, &["`-`"]);
}

#[test]
fn a_textbook_program_in_the_courses_words_prints_as_json() {
    let printed = cesk("fmt - --lang imp --to json", "let x = 2\ndo0 (x) x := x + -1\nx").ok();
    let expected =
        json!([["let", "x", "=", 2], "in", ["do0", "x", ["x", "=", ["x", "+", -1]]], "x"]);
    assert_eq!(serde_json::from_str::<serde_json::Value>(&printed).unwrap(), expected);
}

#[test]
fn jsonl_gives_each_value_its_kind_and_what_it_points_to() {
    let last = trace("--lang imp", "t := true; vec a = [1]").pop().unwrap();
    let described = |value: &serde_json::Value| json!([value["kind"], value["points_to"]]);
    assert_eq!(described(&last["env"][0]), json!(["boolean", []]));
    assert_eq!(described(&last["env"][1]), json!(["array", [1]]));
    assert_eq!(described(&last["store"][1]), json!(["array-header", []]));
    assert_eq!(trace("--lang core", "((def a 1.0) a)")[2]["store"][0]["kind"], "real");
}
