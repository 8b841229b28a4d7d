//! Textbook While and Core. Expected values are worked out from the programs.

use cesk::Options;

use crate::support::*;

#[test]
fn factorial_runs_in_five_courses_styles() {
    for text in [
        "n := 5; r := 1;\nwhile 1 <= n do\n  r := r * n;\n  n := n - 1\nend",
        "int n, r;\nn = 5; r = 1;\nwhile (!(n <= 0)) {\n  r = r * n; n = n - 1;\n}",
        "n ← 5\nr ← 1\nwhile ¬(n = 0) do (r ← r × n; n ← n − 1)",
        "-- Pascal\nvar n := 5; var r := 1;\nwhile n <> 0 do\nbegin r *= n; n -= 1 end",
        "# closers\nn := 5; r := 1;\nwhile n > 0 do if true then r := r * n else skip fi; n := n - 1 od",
    ] {
        for file in ["a.imp", "a.while", "a"] {
            assert_eq!(answer(file, text), r#"{"n": 0, "r": 120}"#, "{file}: {text}");
        }
    }
}

#[test]
fn rules_have_the_textbooks_names() {
    assert_eq!(rules("a.imp", "while x < 1 do x := 1"), "while-enter assign while-exit");
    assert_eq!(rules("a.imp", "if x = 0 then skip else x := 1"), "if-true skip");
}

#[test]
fn a_slip_is_named_in_its_own_dialect() {
    for (text, words) in [
        ("while x < 2 do\n  if x = 0 then\n    y := 1\n  x := x + 1\nend", ["`if`", "a.imp:2:"]),
        ("x := (1 + 2;\ny := 3", ["`)`", "a.imp:1:"]),
        ("if 1 < x < 3 then skip", ["chain", "a.imp:1:"]),
        ("x := 3;\nwhile x do x := x - 1", ["boolean expected", "a.imp:2:7"]),
        ("x := 1 / y", ["division by zero", "a.imp:1:"]),
        ("def f(x) begin skip end", ["`proc f(x)", "a.imp:1:1"]),
    ] {
        assert_has(&error("a.imp", text), &words);
    }
}

#[test]
fn misleading_indentation_and_unset_names_earn_warnings() {
    let ran = cesk("run - --lang imp", "while x < 2 do\n  x := x + 1;\n  y := y + z");
    assert_has(&ran.err, &["indent", "`z`"]);
    assert_eq!(ran.ok(), r#"{"x": 2, "y": 0, "z": 0}"#);
}

#[test]
fn input_is_read_and_output_is_part_of_the_state() {
    let text = "read a; write \"sum \"; print a + b";
    let options = Options::default().with_input("5").with_global("b", "2");
    let outputs =
        Vec::from_iter(states("a.imp", text, &options).unwrap().map(|state| state.output()));
    assert_eq!(
        (&*outputs[0], &*outputs[outputs.len() - 2], &*outputs[outputs.len() - 1]),
        ("", "sum ", "sum 7\n")
    );
    cesk("run collatz", "").fails(1, &["input"]);
    cesk("run collatz", "six").fails(1, &["six"]);
    assert_has(&cesk("run collatz", "27\n").ok(), &["9232\n", r#""steps": 111"#]);
}

#[test]
fn core_has_floats_and_its_own_words() {
    for (text, expected) in [
        ("((def a 1.0) (def b 4.0) (a / b))", "0.25"),
        ("((def a 0.1) (def b 0.2) (def c 0.3) (a = (a + b)) (a == c))", "0.0"),
        ("((def a 0.0) (def one 1.0) (while0 a (a = (a + one))) a)", "1.0"),
        ("((def a 1.0) (if0 0.0 (block (def a 2.0) (a = 3.0)) (a = 4.0)) a)", "1.0"),
        ("((def a 0.0) (a / a))", "run-time error"),
        ("((def a 0.0) b)", "undeclared variable error"),
        ("((def a 0.0) (a + 1.0))", "parser error"),
        ("((def a 0.0) (block (a = a)) a)", "parser error"),
    ] {
        assert_eq!(answer("a.core", text), expected, "{text}");
    }
}

#[test]
fn json_and_xrun_take_nothing_new() {
    for program in [r#"["in",[2,"-",1]]"#, r#"["in",["while",0,["in",0]],0]"#, "x := 1"] {
        assert_eq!(run(XRUN, &[], program).ok(), "\"parser error\"");
    }
    cesk("fmt - --lang while --to json", "let x = 2; x - 1").fails(2, &["`-`"]);
}

#[test]
fn a_limit_of_another_reading_does_not_refuse_the_file() {
    let text = "while (x < 1) { x = x + 1; }\n".repeat(10_001);
    assert_eq!(outcome("homework", &text, &Default::default()).unwrap(), r#"{"x": 1}"#);
}
