//! `cesk run --versus`.

use crate::support::*;

fn versus(extension: &str, first: &str, second: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    let files = ["a", "b"].map(|name| folder.path().join(format!("{name}.{extension}")));
    files.iter().zip([first, second]).for_each(|(file, text)| std::fs::write(file, text).unwrap());
    run(CESK, &["run", files[0].to_str().unwrap(), "--versus", files[1].to_str().unwrap()], "5 6")
}

#[test]
fn the_first_difference_is_the_earliest_in_the_first_run() {
    for (first, second, words) in [
        (
            "x := 1; y := 1; x := 2",
            "x := 1; x := 3; y := 2",
            "write 1 to y: at step 3 the first writes 1 to y, and at step 4 the second writes 2 to y",
        ),
        (
            "a := [0, 0]; a[0] := 1",
            "a := [0, 0]; a[1] := 1",
            "writes 1 to a[0], and at step 4 the second writes 1 to a[1]",
        ),
        ("x := 1; x := 1", "x := 1", "write 2 to x"),
        ("x := 1", "x := 1; x := 1", "the first has ended without it"),
        ("print 12; x := 1", "print 13; x := 2", "the output"),
        ("t := 1; t", "u := 2; u", "the first answers 1"),
        ("x := 1 / 1; 0", "y := 1 / 0; 0", "fails with `division by zero`"),
    ] {
        let ran = versus("imp", first, second);
        assert_has(&ran.out, &[words, "\nfirst: ", "\nsecond: "]);
        assert_eq!(ran.status, 1);
    }
    assert_has(
        &versus("scm", "(define x 1) (set! x '(1 2))", "(define x 1) (set! x '(1 3))").out,
        &["writes (1 3) to x"],
    );
}

#[test]
fn values_are_compared_by_structure_and_declarations_are_no_writes() {
    for (extension, first, second) in [
        ("imp", "x := 1; y := 2", "y := 2; x := 1"),
        ("imp", "var b := [1]; a := [b, b]; 0", "var c := 9; a := [[1], [1]]; 0"),
        ("imp", "read x; read y", "read x, y"),
        (
            "scm",
            "(define x 0) (set! x (list 1 \"a\")) 1",
            "(define x (list 7)) (set! x '(1 \"a\")) 1",
        ),
    ] {
        assert_has(&versus(extension, first, second).ok(), &["do not differ"]);
    }
}

#[test]
fn a_program_is_compared_with_itself_under_other_options() {
    assert_has(
        &cesk("run scope-rules --versus scope=dynamic", "").out,
        &["the first writes 1 to y", "the second writes 2 to y"],
    );
    cesk("run garbage --versus store=plain", "").ok();
    cesk("run gcd --versus scope=lexical", "").fails(2, &["static, dynamic, mixed"]);
    cesk("run gcd --versus colour=red", "").fails(2, &["no option"]);
}
