//! Choice and threads, and the search for every outcome.

use std::collections::{BTreeSet, HashMap};

use cesk::Options;

use crate::support::*;
use crate::tiny::Statement::{self, *};
use crate::tiny::{State, comp, random};

/// Each outcome with its choices, and the last line.
fn search(options: &str, program: &str) -> (Vec<(String, Vec<u32>)>, String) {
    let ran = cesk(&format!("outcomes - --lang imp {options}"), program);
    let mut lines = Vec::from_iter(ran.out.lines());
    let summary = lines.pop().unwrap_or_else(|| panic!("{program}\n{}", ran.err)).to_owned();
    let outcome = |line: &str| {
        let (outcome, choices) = line.split_once("--choose ").unwrap_or((line, ""));
        (
            outcome.trim().to_owned(),
            choices.split(',').filter_map(|number| number.parse().ok()).collect(),
        )
    };
    (lines.into_iter().map(outcome).collect(), summary)
}

fn outcomes(program: &str) -> String {
    Vec::from_iter(search("", program).0.into_iter().map(|outcome| outcome.0.replace('"', "")))
        .join(" ")
}

/// Visits every configuration, and says whether some lie on a cycle.
fn enumerate(
    left: Option<Statement>,
    [x, y]: State,
    is_open: &mut HashMap<(Statement, State), bool>,
    found: &mut BTreeSet<String>,
) -> bool {
    let Some(statement) = left else {
        found.insert(format!("{{\"x\": {x}, \"y\": {y}}}"));
        return false;
    };
    let key = (statement, [x, y]);
    if let Some(&is_open) = is_open.get(&key) {
        return is_open;
    }
    is_open.insert(key.clone(), true);
    let transitions = key.0.transitions([x, y]);
    found.extend(transitions.is_empty().then(|| "deadlock".to_owned()));
    let cycles = transitions
        .into_iter()
        .filter(|next| enumerate(next.1.clone(), next.2, is_open, found))
        .count();
    is_open.insert(key, false);
    cycles > 0
}

#[test]
fn the_search_finds_what_brute_force_does_and_each_choice_gives_its_outcome() {
    let mut rng = fastrand::Rng::with_seed(25);
    let mut kinds = BTreeSet::new();
    for _ in 0..200 {
        let mut thread = |depth| Box::new(random(&mut rng, depth, "=;;;iwopag?"));
        let program = comp(Assign(0, 1, 0), Par(thread(3), thread(2)));
        let text = program.text();
        let mut expected = BTreeSet::new();
        let is_endless = stacker::grow(256 << 20, || {
            enumerate(Some(program), [0, 0], &mut HashMap::new(), &mut expected)
        });
        let (found, summary) = search("", &text);
        assert_eq!(
            BTreeSet::from_iter(found.iter().map(|outcome| outcome.0.clone())),
            expected,
            "{text}"
        );
        assert_eq!(summary.contains("for ever"), is_endless, "{text}");
        for (outcome, choices) in found {
            assert_eq!(
                answer_with("a.imp", &text, &Options::default().with_choices(&choices)),
                outcome,
                "{text}"
            );
        }
        kinds.insert((is_endless, expected.contains("deadlock"), expected.len() > 2));
    }
    assert!(kinds.len() >= 6, "{kinds:?}");
}

#[test]
fn the_spellings_and_how_tightly_they_bind() {
    for program in [
        "x := 1 par (x := 2; x := x + 2)",
        "x := 1\n|| { x := 2; x += 2 }",
        "x = 1 par begin x = 2; x = x + 2 end",
    ] {
        assert_eq!(outcomes(program), "{x: 1} {x: 3} {x: 4}", "{program}");
    }
    for program in [
        "x := 1 or x := 2",
        "x := 1 [] x := 2",
        "(x := 1)\nor (x := 2)",
        "proc f() { x := 1 }; proc g() { x := 2 }; f() or g()",
    ] {
        assert_eq!(outcomes(program), "{x: 1} {x: 2}", "{program}");
    }
    assert_eq!(outcomes("x := 1 or x := 2 par x := x * 10; x++"), "{x: 2} {x: 3} {x: 11} {x: 21}");
    assert_eq!(outcomes("if x = 1 or x = 2 then x := 5 or x := 6"), "{x: 0} {x: 6}");
    assert_eq!(outcomes("protect x := x + 1; x := x * 2 end par x := 5"), "{x: 5} {x: 12}");
    assert_eq!(answer("a.imp", "par := 1; atomic := par; await := atomic; par"), "1");
    assert_has(&error("a.imp", "x = 1 or x = 2"), &["boolean expected", "`[]` or `par`"]);
}

#[test]
fn threads_take_turns_unless_they_are_told_otherwise() {
    let program = "(write 1; write 2) par (write \"a\"; write \"b\") par write \"-\"";
    let printed = |options: &str| cesk(&format!("run - --lang imp {options}"), program);
    assert_has(&printed("").out, &["-1a2b"]);
    assert_has(&printed("--choose 2,2,2").out, &["ab-12"]);
    assert_has(&printed("--choose 4").err, &["choice 1 is 4, but only 3 threads can move"]);
    let lines = trace("--lang imp", program);
    assert_eq!(
        (&lines[2]["thread"], &lines[2]["threads"][0]["control"]),
        (&"2".into(), &"write 1".into())
    );
    let state =
        states("a.imp", "await x = 1 par x := 1", &Options::default()).unwrap().nth(1).unwrap();
    assert_eq!(
        Vec::from_iter(state.threads().map(|it| (it.can_move(), it.is_next()))),
        [(false, false), (true, true)]
    );
}

#[test]
fn calls_exceptions_and_collections_work_in_threads() {
    let add = "proc add(ref n) { var t := n; n := t + 1 }";
    assert_eq!(outcomes(&format!("{add}; add(x) par add(x)")), "{x: 1} {x: 2}");
    assert_eq!(outcomes("try (throw 1 par skip) catch (e) x := e"), "uncaught exception");
    assert_eq!(outcomes("try atomic throw 1 catch (e) x := e par x := 2"), "{x: 1} {x: 2}");
    let sum = "proc sum(n) { if n = 0 then return 1; var a, b; a := sum(n - 1) par b := sum(n - 1); return a + b }; sum(3)";
    assert_eq!(answer("a.imp", sum), "8");
    let churn = "for (var i := 0; i < 20; i++) { var a := [i, [i]]; s := s + f(a) }";
    let program = format!(
        "proc f(a) {{ var b := [a[1]]; return b[0][0] }}; {{ var s; {churn}; x := s }} par {{ var s; {churn}; y := s }}"
    );
    assert_eq!(answer_with("a.imp", &program, &space(40)), r#"{"x": 190, "y": 190}"#);
    for program in [
        "while true do (break par skip)",
        "proc f() { return 1 par skip }; f()",
        "atomic (skip par skip)",
        "atomic (skip; await true)",
    ] {
        assert_eq!(answer("a.imp", program), "misplaced statement", "{program}");
    }
    assert_eq!(answer("a.imp", "proc f() { return true }; await f()"), "misplaced call");
}

#[test]
fn locks_are_checked_and_limits_are_stated() {
    let peterson = cesk("outcomes peterson", "").ok();
    assert!(peterson.contains("for ever") && !peterson.contains("assertion"), "{peterson}");
    let naive = "{ while l = 1 do skip; l := 1; n++; assert n = 1; n--; l := 0 }";
    assert_has(&outcomes(&format!("{naive} par {naive}")), &["assertion failed"]);
    assert_eq!(cesk("outcomes deadlock", "").status, 1);
    let add = "{ int i, t; while i < 3 do { t := x; x := t + 1; i++ } }";
    assert_eq!(search("", &format!("{add} par {add}")).1, "5 outcomes");
    assert_eq!(outcomes("(x := 1 or x := 2); assume x = 2; print x"), "2\\n {x: 2}");
    assert_eq!(
        search("", "while true do a := [1] par skip").1,
        "0 outcomes; some run can go on for ever"
    );
    let endless = cesk("outcomes - --lang imp --max-steps 5000", "(while true do x++) or skip");
    assert_has(&endless.out, &["{\"x\": 0}   --choose 2", "incomplete"]);
    assert_eq!(endless.status, 3);
}
