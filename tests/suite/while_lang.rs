//! While's answers, rules and errors. Expected values are the language definition's.

use std::collections::BTreeSet;
use std::fs;

use cesk::{Options, StoreKind};

use crate::support::*;

const COUNT: &str = r#"[["let","n","=",1],"in",["do0","n",["n","=",["n","+",-1]]],"n"]"#;

#[track_caller]
fn check(program: &str, expected: &str) {
    assert_eq!(answer("a.while", program), expected);
    let plain = Options::default().with_store(StoreKind::Plain);
    assert_eq!(answer_with("a.while", program, &plain), expected);
}

#[test]
fn the_count_down_takes_six_steps() {
    assert_eq!(rules("a.json", COUNT), "block let do0-enter assign do0-exit result");
}

#[test]
fn an_empty_vec_is_an_array() {
    check("vec a = []; a", "[]");
    check("vec a = []; vec b = [a, a]; b", "[[],[]]");
    check("vec a = []; let n = 7; a[0]", "indexing error");
}

#[test]
fn an_array_is_not_zero_and_no_error() {
    check("vec a = [0]; let x = 0; if0 (a) x = 1 else x = 2; x", "2");
    check("vec a = []; let n = 0; do0 (a) { a = 0; n = n + 1 }; n", "1");
}

#[test]
fn a_keyword_as_a_variable_is_a_parser_error() {
    for keyword in ["=", "if0", "do0", "in", "+", "*", "let", "vec"] {
        for program in [r#"[["let","K","=",1],"in",0]"#, r#"["in",["K","+",1]]"#] {
            assert_eq!(answer("a.json", &program.replace('K', keyword)), "parser error");
        }
    }
}

#[test]
fn a_declaration_sees_the_one_that_it_shadows_but_not_itself() {
    check("let x = 1; let x = x + 10; x", "11");
    check("let x = x; 0", "var undeclared");
    check("vec a = [a]; 0", "var undeclared");
    check("let x = 1; { let x = 2; x = 3 }; x", "1");
    check("let x = 0; { let y = 2 }; if0 (0) x = 1 else y = 1; x", "var undeclared");
}

#[test]
fn integers_never_overflow() {
    check("4294967296 + 2147483648", "6442450944");
    check("9223372036854775807 + 1", "9223372036854775808");
    check("-9223372036854775808 * -1", "9223372036854775808");
    check("18446744073709551616 * 18446744073709551616", "340282366920938463463374607431768211456");
    check("let x = 0; if0 (18446744073709551616 + -18446744073709551616) x = 1 else {}; x", "1");
    check("vec a = [5]; a[18446744073709551616]", "indexing error");
    check("vec a = [5]; a[4294967296]", "indexing error");
    assert_eq!(answer("a.json", r#"["in",-18446744073709551617]"#), "-18446744073709551617");
}

#[test]
fn a_long_loop_takes_no_stack() {
    let program = "let n = 100000; let sum = 0; do0 (n) { sum = sum + n; n = n + -1 }; sum";
    let ran = cesk("run - --stats", program);
    assert_has(&ran.err, &["steps: 500005\n", "peak stack: 3\n", "peak store: 2\n"]);
    assert_eq!(ran.ok(), "5000050000");
}

#[test]
fn only_an_array_that_is_still_being_printed_is_a_cycle() {
    check("vec a = [0]; vec b = [a]; a[0] = b; a", r#"[["cycle"]]"#);
    check("vec a = [1]; vec b = [a, a]; b", "[[1],[1]]");
    check("vec a = [1, 2]; vec b = [a, a]; a[0] = b; b", r#"[["cycle",2],["cycle",2]]"#);
}

#[test]
fn errors_come_in_the_order_of_evaluation() {
    check("vec a = []; a + a[0]", "indexing error");
    check("vec a = []; 1[a + 1]", "number expected");
    check("vec a = []; a[0] = a + 1; 0", "indexing error");
    check("vec a = []; { a + 1 }; 0", "number expected");
}

#[test]
fn an_error_names_its_cause_and_place() {
    let error = |last| error("a.while", &format!("vec a = [7, 8]\nlet n = -1\n1 + {last}"));
    assert_has(
        &error("a[n]"),
        &["indexing error: index -1 is out of range", "a.while:3:5", "^^^^"],
    );
    assert_has(&error("n[0]"), &["n is not an array", "-1"]);
    assert_has(&error("a[a]"), &["index a is not a number", "[7, 8]"]);
    assert_has(&error("n * a"), &["number expected", "[7, 8]", "a.while:3:9"]);
}

#[test]
fn max_steps_admits_exactly_that_many() {
    cesk("run - --max-steps 5", COUNT).fails(3, &["after 5 steps"]);
    assert_eq!(cesk("run - --max-steps 6", COUNT).ok(), "0");
    assert_eq!(cesk("run - --max-steps 7", COUNT).ok(), "0");
    run(XRUN, &["--max-steps", "5"], COUNT).fails(3, &["after 5 steps"]);
}

#[test]
fn a_step_tells_its_rule_reads_writes_and_values() {
    // The header is @0, the fields @1 and @2, a @3, and i @4.
    let program = "vec a = [10, 20]; let i = 1; a[0] = a[i] + 5; a";
    let states = Vec::from_iter(states("a.while", program, &Options::default()).unwrap());
    assert_eq!(states[1].explain().unwrap().writes(), [0, 1, 2, 3]);
    let step = states[3].explain().unwrap();
    assert_eq!((step.rule(), step.reads(), step.writes()), ("assign", &[2, 3, 4][..], &[1][..]));
    assert_has(step.sentence(), &["20 + 5 = 25", "@1"]);
    assert_eq!(states[5].explain(), None);
}

#[test]
fn an_error_leaves_the_state_as_it_was() {
    let states = trace("", "vec a = [1]; { let b = 2; a[0] = a[b] }; a");
    let [.., before, failed] = &states[..] else { panic!("no trace") };
    assert_eq!((&failed["rule"], &failed["error"]), (&"error".into(), &"indexing error".into()));
    for part in ["env", "store", "kont"] {
        assert_eq!(failed[part], before[part]);
    }
}

#[test]
fn the_ten_itests_pass_and_cover_every_rule_and_error() {
    let directory = project("ITests");
    assert_eq!(fs::read_dir(&directory).unwrap().count(), 20);
    let ran =
        run(CESK, &["test", directory.to_str().unwrap(), "--against", &format!("\"{XRUN}\"")], "");
    assert!(ran.ok().ends_with("10 passed, 0 failed"));
    let mut seen = BTreeSet::new();
    for n in 0..10 {
        let text = fs::read_to_string(directory.join(format!("{n}-in.json"))).unwrap();
        let states = states("a.json", &text, &Options::default()).into_iter().flatten();
        seen.extend(states.filter_map(|state| state.rule().map(str::to_owned)));
        seen.insert(answer("a.json", &text));
    }
    let wanted = "block,let,vec,assign,if0-then,if0-else,do0-enter,do0-exit,result,error,\
                  parser error,var undeclared,number expected,indexing error";
    assert_eq!(wanted.split(',').find(|&word| !seen.contains(word)), None);
}

#[test]
fn folding_an_expression_hides_neither_an_error_nor_an_overflow() {
    for expression in ["a + 0", "1 * a", "a * 0", "(a + 0)[0]", "a[0 * a]"] {
        check(&format!("vec a = [0]; {expression}"), "number expected");
    }
    check("let x = -2; 9223372036854775807 + 1 + x", "9223372036854775806");
    check("let x = 4611686018427387904; x * 2 + 2 * x", "18446744073709551616");
    check("vec a = [5, 6]; let i = 3; a[i + -1 * 2] * (i + 1) * 2", "48");
}
