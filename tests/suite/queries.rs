//! Questions about a run: the snapshot's parts, `evaluate`, and trace tables.

use cesk::{Options, ValueKind};

use crate::support::*;

#[test]
fn a_snapshot_shows_sharing_by_identity() {
    let text = "vec a = [1]; let b = a; vec c = [1]; 0";
    let state = states("a.while", text, &Options::default()).unwrap().nth(4).unwrap();
    let values = Vec::from_iter(state.environment().map(|binding| binding.value().clone()));
    assert!(values.iter().all(|value| value.kind() == ValueKind::Array));
    assert_eq!(values[0].identity(), values[1].identity());
    assert_ne!(values[0].identity(), values[2].identity());
    assert_eq!(state.store().count(), 7);
}

#[test]
fn each_waiting_frame_has_its_own_environment() {
    let text = "(define (f n) (if (= n 0) 0 (+ n (f (- n 1))))) (f 3)";
    let deepest = states("a.scm", text, &Options::default())
        .unwrap()
        .max_by_key(|state| state.continuation().len());
    let n = |frame: cesk::Frame| {
        frame.environment().find(|it| it.name() == "n").unwrap().value().as_i64()
    };
    assert_eq!(Vec::from_iter(deepest.unwrap().continuation().map(n)), [1, 2, 3].map(Some));
}

#[test]
fn a_call_can_be_evaluated_after_any_amount_of_work() {
    let text = "(define (id x) x) (let loop ((n 0)) (loop (+ n 1)))";
    let state = states("a.scm", text, &Options::default()).unwrap().nth(100_000).unwrap();
    assert!(state.evaluate("(let l () (l))").is_err());
    assert_eq!(state.evaluate("(id 4)").unwrap(), "4");
}

#[test]
fn a_table_has_a_row_for_each_stop_and_no_formula() {
    let table = |flags: &str| {
        cesk(&format!("table gcd --show a b --at while --format csv {flags}"), "").ok()
    };
    let values = |csv: String| {
        Vec::from_iter(csv.lines().map(|row| row.split_once(',').unwrap().1.to_owned()))
    };
    assert_eq!(values(table("")), ["a,b", "84,30", "30,24", "24,6", "6,0"]);
    assert_eq!(values(table("--blank")), ["a,b", "84,30", ",", ",", ","]);
    let csv = cesk("table - --lang scheme --show =x --format csv", "(define =x '=A1) =x").ok();
    assert!(csv.contains("=A1") && !csv.contains(",=") && !csv.contains("\"="), "{csv}");
}
