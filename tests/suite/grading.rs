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
        ("1-in.json", "echo oops >&2; exit 4"),
        ("1-out.json", "1"),
        ("2-in.json", "echo answer: 1"),
        ("2-out.json", "1"),
        ("3-in.json", "echo ' [1]'"),
        ("3-out.json", "[1]"),
    ];
    let ran = grade(&files, &["--against", "sh", "--timeout", "600"]);
    assert_has(&ran.out, &["stderr: oops", "not one JSON value", "1 passed, 2 failed"]);
    // Only a harness that never ends meets a short timeout, so a slow machine changes nothing.
    let ran = grade(&files, &["--against", "sleep 600", "--timeout", "0.1"]);
    assert_has(&ran.out, &["timed out", "0 passed, 3 failed"]);
}

#[cfg(unix)]
#[test]
fn a_report_tells_the_ways_to_fail_apart() {
    let folder = tempfile::tempdir().unwrap();
    let report = folder.path().join("class.csv");
    let verdicts = |timeout, harnesses: &[&str]| {
        let mut args = vec!["--timeout", timeout, "--report", report.to_str().unwrap()];
        args.extend(harnesses.iter().flat_map(|&harness| ["--against", harness]));
        _ = fs::remove_file(&report);
        let out = grade(&[("0-in.json", "[]"), ("0-out.json", "1")], &args).out;
        let table = fs::read_to_string(&report).unwrap();
        (
            Vec::from_iter(table.lines().skip(1).filter_map(|row| row.rsplit(',').next()))
                .join(", "),
            out,
        )
    };
    let harnesses = ["echo 1", "echo 2", "echo 1; exit 1", "./nobody", "sleep 600 & echo 1"];
    let (quick, out) = verdicts("300", &harnesses);
    assert_eq!(quick, "ok, wrong answer, crash, missing program, ok");
    assert_has(&out, &["after it printed"]);
    assert_eq!(verdicts("0.1", &["sleep 600"]).0, "timeout");
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_does_not_hide_a_failure() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = std::process::Command::new(CESK);
    command.arg("test").arg(project("ITests")).args(["--against", "true"]).stdout(writer);
    assert_eq!(command.status().unwrap().code(), Some(1));
}

#[cfg(target_os = "linux")]
#[test]
fn nothing_that_a_harness_starts_outlives_it() {
    let files = [
        ("0-in.json", "{ timeout 600 sh -c 'echo $$; exec sleep 600' & } | head -1 >&2; exit 1"),
        ("0-out.json", "1"),
    ];
    let out = grade(&files, &["--against", "sh"]).out;
    let process = out.split("stderr: ").nth(1).unwrap().lines().next().unwrap();
    assert!(!fs::exists(format!("/proc/{process}")).unwrap());
}

#[test]
fn core_pairs_agree_within_a_billionth() {
    let third = "((def a 1.0) (def b 3.0) (a / b))";
    let files = [
        ("0-in.ss", third),
        ("0-out.ss", "0.33333333333"),
        ("1-in.ss", third),
        ("1-out.ss", "0.333"),
        ("2-in.ss", "(x)"),
        ("2-out.ss", "\"undeclared variable error\""),
    ];
    assert_has(&grade(&files, &[]).out, &["2 passed, 1 failed"]);
}

/// Each faulty harness is our own, behind a filter that changes the program's meaning.
#[cfg(unix)]
#[test]
fn random_programs_find_a_fault_and_shrink_it_to_a_test_pair() {
    let hunt = |filter: &str, folder: &str| {
        run(
            CESK,
            &[
                "test",
                "--random",
                "300",
                "--save",
                folder,
                "--against",
                &format!("{filter} | '{XRUN}'"),
            ],
            "",
        )
    };
    for filter in [
        r#"sed 's/"\*"/"+"/g'"#,
        "sed 's/-//g'",
        r"sed -E 's/[0-9]{19,}/0/g'",
        // It takes an `if0` with a third branch, and checks an index before it evaluates it.
        r#"sed -E 's/(\["n", "=", 1\], ){2}\["n"/\1["n"/'"#,
        r#"sed 's/\["n", \["v", "+", 1\]\]/["n", 0]/'"#,
    ] {
        let folder = tempfile::tempdir().unwrap();
        let (ran, path) =
            (hunt(filter, folder.path().to_str().unwrap()), folder.path().to_str().unwrap());
        assert_eq!(ran.status, 1, "{filter}");
        assert!(
            fs::read_to_string(folder.path().join("0-in.json")).unwrap().lines().count() <= 5,
            "{}",
            ran.out
        );
        assert_has(&run(CESK, &["test", path], "").ok(), &["1 passed, 0 failed"]);
    }
    assert_has(&hunt("cat", "unused").ok(), &["no difference"]);
}

#[cfg(unix)]
#[test]
fn random_programs_fill_a_space_to_the_last_cell() {
    let folder = tempfile::tempdir().unwrap();
    for (ours, theirs) in [("20", "21"), ("500", "501"), ("500", "499")] {
        let (harness, save) =
            (format!("'{XRUN}' --space {theirs}"), folder.path().to_str().unwrap());
        let flags =
            ["test", "--random", "24", "--space", ours, "--save", save, "--against", &harness];
        assert_has(&run(CESK, &flags, "").out, &["FAIL", "out of space"]);
    }
}

#[cfg(unix)]
#[test]
fn a_harness_is_judged_by_what_it_does() {
    use std::os::unix::fs::PermissionsExt;
    let pair =
        [("1-in.json", "7"), ("1-out.json", "7"), ("2-in.json.txt", ""), ("3-in (1).json", "")];
    let folder = tempfile::tempdir().unwrap();
    let harness = folder.path().join("Ann O'Neil's xrun");
    fs::write(&harness, "#!/bin/sh\ncat\n").unwrap();
    fs::set_permissions(&harness, fs::Permissions::from_mode(0o755)).unwrap();
    let ran = grade(&pair, &["--against", harness.to_str().unwrap()]);
    assert_has(&ran.err, &["2-in.json.txt is skipped", "3-in (1).json is skipped"]);
    ran.ok();
    grade(&pair, &["--against", "Ann O'Neil/nope"]).fails(2, &["the shell cannot read"]);
    grade(&pair, &["--against", "head -c 70000000 /dev/zero >&2 && cat", "--timeout", "600"]).ok();

    let python = "Traceback (most recent call last):\n  File \"a.py\", line 1\n  File \"b.py\", line 9, in f\n    1/0\nZeroDivisionError";
    for (complaint, words) in [
        ("Error: Cannot find module '/home/nope.js'", "was not found"),
        ("/usr/bin/python3: No module named nope.js", "was not found"),
        ("cannot open my table", "the harness failed"),
        (python, "File \"b.py\", line 9"),
    ] {
        fs::write(&harness, format!("cat >&2 <<'END'\n{complaint}\nEND\nexit 1")).unwrap();
        assert_has(
            &grade(&pair, &["--against", &format!("sh \"{}\" nope.js", harness.display())]).out,
            &[words],
        );
    }
}

#[cfg(unix)]
#[test]
fn an_interrupted_grading_keeps_the_finished_rows() {
    let folder = tempfile::tempdir().unwrap();
    let report = folder.path().join("marks.csv");
    let second = "kill -TERM $PPID; sleep 600";
    let args = [
        "--against",
        "cat",
        "--against",
        second,
        "--timeout",
        "600",
        "--report",
        report.to_str().unwrap(),
    ];
    let ran = grade(&[("1-in.json", "7"), ("1-out.json", "7")], &args);
    assert_has(&ran.err, &["not graded: kill"]);
    assert_has(&fs::read_to_string(report).unwrap(), &["cat,1,ok", "sleep 600,,not graded"]);
}
