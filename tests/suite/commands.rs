//! The command line's contract: what goes where, and the exit statuses.

use std::fs;
use std::io::Read;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::support::*;

#[test]
fn xrun_prints_errors_as_answers_and_explains_on_request() {
    for (input, words) in [
        ("[", "parser error"),
        (r#"["in","x"]"#, "var undeclared"),
        (r#"["in",[1,2]]"#, "indexing error"),
    ] {
        let (quiet, explained) = (run(XRUN, &[], input), run(XRUN, &["--explain"], input));
        assert_eq!((quiet.status, &*quiet.out, &*quiet.err), (0, &*format!("\"{words}\"\n"), ""));
        assert!(explained.out == quiet.out && explained.err.starts_with(words));
        cesk("run - --lang json", input).fails(1, &[words, "<stdin>:1:"]);
    }
    assert_eq!(run(XRUN, &[], "1 + 2").ok(), "\"parser error\"");
}

#[test]
fn wrong_usage_exits_with_2_and_says_what_to_do() {
    for (args, words) in [
        ("factorial", "cesk run"),
        ("factorial --break loop", "block, let, vec, assign, if0, do0, result, collect"),
        ("factorial --break 99", "no line 99"),
        ("run factoral", "did you mean `factorial`?"),
        ("run .", "directory"),
        ("run factorial --space 0", "positive integer"),
        ("run add --space 5", "no store"),
        ("run tail --store plain", "--store does not apply to Scheme"),
        ("fmt tail --to json", "anf"),
        ("trace factorial --from 3 --to 2", "before"),
        ("examples nothing", "cesk examples"),
    ] {
        cesk(args, "").fails(2, &[words]);
    }
}

#[test]
fn a_jsonl_trace_has_one_exact_object_for_each_state() {
    let states = trace("", "let n = 18446744073709551617; n + 1");
    let column = |key| json!(Vec::from_iter(states.iter().map(|state| &state[key])));
    assert_eq!(column("step"), json!([0, 1, 2, 3]));
    assert_eq!(column("rule"), json!([null, "block", "let", "result"]));
    assert_eq!(column("result").to_string(), "[null,null,null,18446744073709551618]");
    assert_eq!(states[2]["control"], "n + 1");
    assert_eq!(
        states[2]["env"][0].to_string(),
        r#"{"address":0,"kind":"integer","name":"n","points_to":[],"value":18446744073709551617}"#
    );
    assert_eq!(states[2]["store"][0]["value"], states[2]["env"][0]["value"]);
    assert_eq!(states[2]["kont"][0]["frame"], "block");
    assert_eq!(trace("--from 2 --to 2", "let n = 18446744073709551617; n + 1"), states[2..3]);
}

#[test]
fn a_closed_pipe_ends_a_trace_quietly() {
    let mut command = Command::new(CESK);
    command.args(["trace", "forever"]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
}

#[test]
fn every_example_is_listed_and_does_what_its_name_says() {
    let listed = cesk("examples", "").ok();
    let [lessons, examples] = ["assets/lessons", "assets/examples"]
        .map(|folder| fs::read_dir(project(folder)).unwrap().count());
    assert_eq!(listed.lines().count(), lessons + examples);
    for name in listed.lines().skip(lessons).filter_map(|line| line.split(' ').next()) {
        let ran = cesk(&format!("run {name} --max-steps 1000"), "4");
        match name {
            "forever" | "omega" => ran.fails(3, &["limit"]),
            "off-by-one" | "not-an-array" | "array-as-index" => ran.fails(1, &["indexing error"]),
            "number-expected" | "wrong-type" => ran.fails(1, &["number expected"]),
            "out-of-space" => ran.fails(1, &["out of space"]),
            "stuck" => ran.fails(1, &["function expected"]),
            "not-a-procedure" => ran.fails(1, &["procedure expected"]),
            "wrong-arity" => ran.fails(1, &["wrong number of arguments"]),
            "divide-by-zero" => ran.fails(1, &["division by zero"]),
            "too-early" => ran.fails(1, &["unassigned variable"]),
            "deadlock" => ran.fails(1, &["deadlock"]),
            "big-numbers" => assert_eq!(ran.ok(), (1u128 << 100).to_string()),
            _ => assert_eq!(ran.ok(), example_answer(name), "{name}"),
        }
    }
}

/// Worked out from the programs.
fn example_answer(name: &str) -> &'static str {
    match name {
        "gcd" => r#"{"a": 6, "b": 0, "r": 0}"#,
        "collatz" => "2\n1\n{\"n\": 1, \"steps\": 2}",
        "binary-search" => "4",
        "insertion-sort" => "[1,2,4,5]",
        "linked-list" => "[3,[2,[1,0]]]",
        "halving" => "5.0",
        "recursion" => "24\n{}",
        "swap" => r#"{"x": 3, "list": [2,1]}"#,
        "exception" => r#"{"y": 5}"#,
        "invariant" => r#"{"x": 17, "y": 5, "q": 3, "r": 2}"#,
        "lost-update" => r#"{"x": 1}"#,
        // Thread 2 writes `turn` last, a step after thread 1.
        "peterson" => r#"{"a": 0, "turn": 1, "b": 0, "inside": 0}"#,
        "factorial" | "account" => "120",
        "scope" => "211",
        "aliasing" | "early-exit" => "100",
        "sort" => "[0,1,1,2,3]",
        "garbage" => "7",
        "cycle" => "[7,[2,\"cycle\"]]",
        "collection" => "[[1,\"cycle\"]]",
        "add" => "18",
        "closure" => "15",
        "re-entry" => "3",
        "church" => "9",
        "arithmetic" | "fixed-point" => "6",
        "tail" | "non-tail" => "10",
        "counter" => "21",
        "two-names" => "((99 2) (1 2))",
        "reverse" => "(3 2 1)",
        "ring" => "(3 4)",
        "generator" => "a\nb\nc",
        _ => panic!("work out the answer of {name}"),
    }
}

#[test]
fn help_has_examples_and_completions_know_the_flags() {
    assert_has(&cesk("--help", "").ok(), &["Examples:", "cesk run"]);
    for shell in ["bash", "zsh", "fish"] {
        assert_has(&cesk(&format!("completions {shell}"), "").ok(), &["history-mb", "trace"]);
    }
}
