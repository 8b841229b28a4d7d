//! `cesk test`.

use std::fs;

use crate::support::*;

fn grade(files: &[(&str, &str)], args: &[&str]) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    run(CESK, &[&["test", folder.path().to_str().unwrap()], args].concat(), "")
}

#[test]
fn each_kind_of_failure_is_shown_and_the_rest_still_run() {
    let pair = r#"[["vec","a","=",[1,2]],"in","a"]"#;
    let files = [
        ("0-in.json", r#"["in",["do0",1,["in",0]],0]"#),
        ("0-out.json", "0"),
        ("1-in.json", pair),
        ("1-out.json", "[1, 3]"),
        ("2-in.json", pair),
        ("3-out.json", "0"),
        ("4-in.json", pair),
        ("4-out.json", "[1, 2"),
        ("10-in.json", pair),
        ("10-out.json", "\u{feff}[ 1,\r\n 2 ]"),
        ("11-in.json", "not JSON"),
        ("11-out.json", "\"parser error\""),
    ];
    let ran = grade(&files, &["--max-steps", "1000"]);
    let causes = [
        "after 1000 steps",
        "at [1]: expected 3, got 2",
        "2-out.json is missing",
        "3-in.json is missing",
        "is broken",
    ];
    assert_has(&ran.out, &causes);
    assert!(ran.status == 1 && ran.out.ends_with("\n2 passed, 5 failed\n"), "{ran:?}");
    grade(&[], &[]).fails(2, &["no tests"]);
}

#[cfg(unix)]
#[test]
fn a_harness_that_hangs_or_crashes_fails_only_that_test() {
    let files = [
        ("0-in.json", "sleep 600"),
        ("0-out.json", "1"),
        ("1-in.json", "echo oops >&2; exit 4"),
        ("1-out.json", "1"),
        ("2-in.json", "echo answer: 1"),
        ("2-out.json", "1"),
        ("3-in.json", "echo ' [1]'"),
        ("3-out.json", "[1]"),
    ];
    let ran = grade(&files, &["--against", "sh", "--timeout", "2"]);
    assert_has(
        &ran.out,
        &["timed out", "stderr: oops", "not one JSON value", "1 passed, 3 failed"],
    );
}
