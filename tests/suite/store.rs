//! The bounded store and its collector.

use std::cell::Cell;

use serde_json::Value;

use crate::random::for_all;
use crate::support::*;
use crate::while_random::solved;

/// So an answer is the plain store's or "out of space", and more space never loses one.
#[test]
fn space_runs_out_exactly_when_the_live_and_new_cells_do_not_fit() {
    for_all(300, |dice| {
        let Some((program, answer, peak)) = solved(dice) else { return };
        for cells in (peak.saturating_sub(3).max(1)..peak + 4).chain([usize::MAX]) {
            let expected = if cells < peak { "out of space" } else { &answer };
            assert_eq!(
                answer_with("a.json", &program, &space(cells)),
                expected,
                "{cells} {program}"
            );
        }
    });
}

/// The cells that E reaches, breadth first, with each location renumbered in that order.
fn shape(state: &Value) -> Vec<Value> {
    let number = |value: &Value| value.as_u64().unwrap() as usize;
    let mut order =
        Vec::from_iter(state["env"].as_array().unwrap().iter().map(|it| number(&it["address"])));
    let mut shape = Vec::new();
    while let Some(cell) = order.get(shape.len()).map(|&at| &state["store"][at]) {
        if cell["kind"] != "array" {
            shape.push(cell["value"].clone());
            continue;
        }
        let header = number(&cell["points_to"][0]);
        if !order.contains(&header) {
            let fields = state["store"][header]["value"].as_str().unwrap();
            order.extend(
                header..=header + fields.rsplit(' ').next().unwrap().parse::<usize>().unwrap(),
            );
        }
        shape.push(serde_json::json!([order.iter().position(|&at| at == header)]));
    }
    shape
}

#[test]
fn a_collection_keeps_the_shape_of_the_graph_and_lays_it_out_as_cheney_does() {
    let collections = Cell::new(0);
    for_all(250, |dice| {
        let Some((program, _, peak)) = solved(dice) else { return };
        let states = trace(&format!("--space {} --to 300", peak.max(1)), &program);
        for pair in states.windows(2).filter(|pair| pair[1]["rule"] == "collect") {
            let cells = pair[1]["store"].as_array().unwrap().iter();
            let cells = Vec::from_iter(cells.map(|cell| {
                cell[if cell["kind"] == "array" { "points_to" } else { "value" }].clone()
            }));
            assert_eq!(shape(&pair[1]), shape(&pair[0]), "{program}");
            assert_eq!(cells, shape(&pair[0]), "{program}");
            collections.set(collections.get() + 1);
        }
    });
    assert!(collections.get() > 100, "{collections:?}");
}

#[test]
fn a_shadowed_binding_is_a_root() {
    let program = "space 6\nvec a = [1, 2]; let a = 0; vec b = []; 0";
    assert_eq!(rules("a.while", program), "block vec let collect error");
    assert_has(&error("a.while", program), &["out of space", "5 cells live", "2 more needed"]);
}

#[test]
fn an_error_in_the_right_hand_side_wins() {
    assert_eq!(answer("a.while", "space 2\nvec a = []; let x = a + 1; 0"), "number expected");
}

#[test]
fn the_default_store_stays_small_and_the_plain_one_leaks() {
    let program = "let n = 50000; do0 (n) { vec a = [n]; n = n + -1 }; n";
    assert_has(&cesk("run - --stats", program).err, &["peak store: 65536\n"]);
    assert_has(&cesk("run - --stats --store plain", program).err, &["peak store: 150001\n"]);
}

#[test]
fn space_is_a_positive_integer_of_any_size() {
    let program =
        |space| format!(r#"{{"space": {space}, "program": [["vec","a","=",[1]],"in","a"]}}"#);
    assert_eq!(run(XRUN, &[], program("2")).ok(), "\"out of space\"");
    assert_eq!(run(XRUN, &["--space", "3"], program("2")).ok(), "[1]");
    assert_eq!(run(XRUN, &[], program("99999999999999999999999")).ok(), "[1]");
    for space in ["0", "-1", "2.5", "\"3\"", "null"] {
        run(XRUN, &[], program(space)).fails(2, &["positive integer"]);
    }
    cesk("run - --store plain --space 9", program("9")).fails(2, &["plain store"]);
    cesk("run -", r#"{"space": 9, "tree": ["in", 0]}"#)
        .fails(1, &[r#"{"space": N, "program": […]}"#]);
}

#[test]
fn a_chain_of_a_million_arrays_is_collected_dropped_and_printed() {
    let build = "let n = 1000000; let list = 0; do0 (n) { vec a = [list]; list = a; n = n + -1 }";
    let printed = cesk("run -", format!("{build}; list")).ok();
    assert!(printed == format!("{}0{}", "[".repeat(1_000_000), "]".repeat(1_000_000)));
    let churn = "list = 0; n = 1000000; do0 (n) { vec a = [n, n, n, n]; n = n + -1 }; 7";
    assert_eq!(cesk("run - --space 2100000", format!("{build}; {churn}")).ok(), "7");
}
