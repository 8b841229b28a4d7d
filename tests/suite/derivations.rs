//! `cesk trace --as`, against the textbook's rules.

use serde_json::{Value, json};

use crate::support::*;
use crate::tiny::Statement::{self, *};
use crate::tiny::{State, comp, random};

const COUNT: &str = "x := 1; while x > 0 do x := x - 1";

fn derived(options: &str, program: &str) -> Ran {
    cesk(&format!("trace - --lang imp --as {options}"), program)
}

/// Each node as its depth, rule, statement and end.
fn outline(program: &str) -> Vec<String> {
    let node = |it: Value| {
        let exit = it["exit"].as_str().map(|exit| format!(" {exit}")).unwrap_or_default();
        format!(
            "{} {} {} →{exit} {}",
            it["depth"],
            it["rule"].as_str().unwrap(),
            it["statement"].as_str().unwrap(),
            it["after"]
        )
        .replace('"', "")
    };
    trace("--lang imp --as tree", program).into_iter().map(node).collect()
}

#[test]
fn the_manuals_examples() {
    let sequence = derived("sequence", COUNT).ok();
    let third =
        "⇒  ⟨if x > 0 then (x := x - 1; while x > 0 do x := x - 1) else skip, {x ↦ 1}⟩   while";
    assert_eq!((sequence.lines().count(), sequence.lines().nth(2)), (8, Some(third)));
    let tree = "\
comp        ⟨x := 1; W, σ₀⟩ → σ₀           W  = while x > 0 do x := x - 1
├ ass       ⟨x := 1, σ₀⟩ → σ₁              σ₀ = {x ↦ 0}
└ while-tt  ⟨W, σ₁⟩ → σ₀                   σ₁ = {x ↦ 1}
  ├ ass       ⟨x := x - 1, σ₁⟩ → σ₀
  └ while-ff  ⟨W, σ₀⟩ → σ₀";
    assert_eq!(derived("tree", COUNT).ok(), tree);
    for style in ["sequence", "tree"] {
        let blank = derived(&format!("{style} --blank"), COUNT).ok();
        assert!(
            blank.contains("x ↦ 0") && !blank.contains("x ↦ 1") && !blank.contains("ass"),
            "{blank}"
        );
    }
}

fn state([x, y]: State) -> Value {
    json!({"x": x, "y": y})
}

/// The big-step rules. `None` if the tree grows too large.
fn prove(
    statement: &Statement,
    before: State,
    depth: usize,
    nodes: &mut Vec<Value>,
) -> Option<State> {
    let at = nodes.len();
    (at < 200).then(|| nodes.push(Value::Null))?;
    let (rule, premises) = match statement {
        Comp(a, b) => ("comp", vec![&**a, b]),
        If(test, a, _) if test.holds(before) => ("if-tt", vec![&**a]),
        If(_, _, b) => ("if-ff", vec![&**b]),
        While(test, body) if test.holds(before) => ("while-tt", vec![&**body, statement]),
        While(..) => ("while-ff", vec![]),
        Or(a, _) => ("or-1", vec![&**a]),
        _ => (statement.transitions(before)[0].0, vec![]),
    };
    let start =
        if let Assign(..) = statement { statement.transitions(before)[0].2 } else { before };
    let after = premises
        .into_iter()
        .try_fold(start, |now, premise| prove(premise, now, depth + 1, nodes))?;
    nodes[at] = json!({"depth": depth, "rule": rule, "statement": statement.text(), "before": state(before), "after": state(after)});
    Some(after)
}

#[test]
fn random_programs_follow_the_textbooks_rules() {
    let mut rng = fastrand::Rng::with_seed(23);
    let mut trees = 0;
    for _ in 0..120 {
        let program = comp(Assign(0, 1, 1), random(&mut rng, 4, "=;;;iwo"));
        let text = program.text();
        let mut next = (None, Some(program.clone()), [0, 0]);
        let lines = trace("--lang imp --as sequence --to 150", &text);
        for line in &lines {
            let (rule, left, now) = next.clone();
            assert_eq!(
                *line,
                json!({"rule": rule, "statement": left.as_ref().map(Statement::text), "state": state(now)}),
                "{text}"
            );
            next = left.map_or(next, |left| {
                let (rule, left, now) = left.transitions(now).remove(0);
                (Some(rule), left, now)
            });
        }
        let mut nodes = Vec::new();
        if prove(&program, [0, 0], 0, &mut nodes).is_some() {
            assert_eq!(trace("--lang imp --as tree", &text), nodes, "{text}");
            trees += 1;
        }
    }
    assert!(trees > 60);
}

#[test]
fn a_sequence_of_threads_is_one_of_the_textbooks() {
    let mut rng = fastrand::Rng::with_seed(24);
    for _ in 0..60 {
        let program = comp(
            Assign(0, 1, 1),
            Par(random(&mut rng, 3, "=;;iop").into(), random(&mut rng, 2, "=;w").into()),
        );
        let choices = Vec::from_iter((0..40).map(|_| rng.u8(1..3).to_string())).join(",");
        let lines =
            trace(&format!("--lang imp --as sequence --to 60 --choose {choices}"), &program.text());
        // Brackets around threads are left to taste.
        let bare = |text: &str| text.replace(['(', ')'], "");
        let mut possible = vec![(Some(program.clone()), [0, 0])];
        for line in &lines[1..] {
            let all =
                possible.iter().flat_map(|(left, now)| left.as_ref().unwrap().transitions(*now));
            let fits = |next: &(&str, Option<Statement>, State)| {
                line["rule"] == next.0
                    && line["state"] == state(next.2)
                    && line["statement"].as_str().map(bare)
                        == next.1.as_ref().map(|it| bare(&it.text()))
            };
            possible = all.filter(fits).map(|next| (next.1, next.2)).take(50).collect();
            assert!(!possible.is_empty(), "{}\n{line}", program.text());
        }
    }
}

#[test]
fn calls_blocks_and_exceptions_have_trees() {
    assert_eq!(
        outline("proc f(n) { return n + 1 }; x := f(1)"),
        [
            "0 ass x := f(1) → {x:2}",
            "1 call f(1) → 2 {x:0}",
            "2 return return n + 1 → return 2 {n:1,x:0}"
        ]
    );
    assert_eq!(
        outline("try { var t := 4; throw t; skip } catch (e) x := e"),
        [
            "0 try try {var t := 4; throw t; skip} catch (e) x := e → {x:4}",
            "1 block {var t := 4; throw t; skip} → throw 4 {x:0}",
            "2 comp var t := 4; throw t; skip → throw 4 {t:4,x:0}",
            "3 var var t := 4 → {t:4,x:0}",
            "3 comp throw t; skip → throw 4 {t:4,x:0}",
            "4 throw throw t → throw 4 {t:4,x:0}",
            "1 ass x := e → {e:4,x:4}",
        ]
    );
    assert_eq!(
        outline("while true do break"),
        ["0 while-tt while true do break → {}", "1 break break → break {}"]
    );
    derived("sequence", "proc f() { skip }; f()").fails(2, &["procedures", "--as tree"]);
    derived("tree", "skip par skip").fails(2, &["--as sequence"]);
    cesk("trace tail --as tree", "").fails(2, &["While"]);
}

#[test]
fn every_while_example_that_ends_has_a_whole_tree() {
    for name in [
        "factorial",
        "halving",
        "scope",
        "recursion",
        "swap",
        "exception",
        "invariant",
        "insertion-sort",
        "collection",
    ] {
        let lines = cesk(&format!("trace {name} --as tree --format jsonl"), "").ok();
        assert!(!lines.contains(":null") && lines.matches("\"depth\":0").count() == 1, "{lines}");
    }
}

#[test]
fn a_run_that_fails_or_never_ends_goes_as_far_as_it_can() {
    let failed = derived("tree", "x := 1; y := 1 / 0");
    assert_has(&failed.out, &["├ ass", "→ ?", "has no tree", "division by zero"]);
    assert_eq!(failed.status, 1);
    assert_has(&derived("tree", "while true do skip").ok(), &["T₁ =", "1,000 nodes", "never ends"]);
    assert_has(&derived("sequence", "while true do skip").ok(), &["1,000 configurations"]);
}
