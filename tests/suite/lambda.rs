//! The CEK machine's answers, rules and errors. Expected values are the definition's.

use crate::support::*;

#[test]
fn each_term_takes_its_rules() {
    let rules = |term| rules("a.lam", term);
    assert_eq!(rules("(+ 3 4)"), "op-left op-right op-apply");
    assert_eq!(rules("((λ (x) x) 1)"), "app arg call var");
    assert_eq!(rules("((λ (x y) x) 1 2)"), "app app arg call arg call var");
    assert_eq!(rules("(1 2)"), "app error");
    assert_eq!(rules("(* (λ (x) x) 2)"), "op-left error");
    assert_eq!(rules("5") + &rules("(λ (x) x)"), "");
}

#[test]
fn answers_are_integers_or_closed_terms() {
    for (term, expected) in [
        ("(+ ((λ (x) (+ x 4)) 3) ((λ (z) (+ z 5)) 6))", "18"),
        ("(* 4294967296 (* 4294967296 -1))", "-18446744073709551616"),
        ("((λ (x) ((λ (f) ((λ (x) (f 0)) 2)) (λ (y) x))) 1)", "1"),
        ("(lambda [x y] x)", "closure (λ (x) (λ (y) x))"),
        ("((λ (x y) (+ x ((λ (x) x) y))) 3)", "closure (λ (y) (+ 3 ((λ (x) x) y)))"),
        ("((λ (n) ((λ (f x) (f x)) (λ (x) n))) 7)", "closure (λ (x) ((λ (x) 7) x))"),
    ] {
        assert_eq!(answer("a.lam", term), expected);
    }
}

#[test]
fn op_apply_empties_the_environment() {
    let states = trace("--lang lambda", "((λ (x) (+ x 1)) 2)");
    let sizes = states.iter().map(|state| state["env"].as_array().unwrap().len());
    assert_eq!(Vec::from_iter(sizes), [0, 0, 0, 1, 1, 1, 1, 0]);
}

#[test]
fn errors_name_their_cause_and_place() {
    assert_has(&error("a.lam", "((λ (f)\n  (f 1)) 5)"), &["function expected", "5", ":2:4"]);
    assert_has(&error("a.lam", "(+ 1 (λ (x) x))"), &["number expected", ":1:6"]);
    assert_has(&error("a.lam", "(λ (x) y)"), &["var undeclared", "`y`", ":1:8"]);
    assert_has(&error("a.lam", "(+ 1 2 3)"), &["parser error", "two operands"]);
    assert_has(&error("a.lam", "(+ 1\n (* 2 3)"), &["never closed", ":1:1"]);
}

#[test]
fn omega_never_has_more_than_one_frame() {
    cesk("run omega --stats --max-steps 500000", "").fails(3, &["peak stack: 1\n"]);
}

#[test]
fn a_chain_of_a_million_closures_is_run_and_dropped() {
    let million =
        "((λ (f x) (f (f (f (f (f (f x))))))) (λ (f x) (f (f (f (f (f (f (f (f (f (f x))))))))))))";
    let term = format!("({million} (λ (g) (λ (n) (+ 1 (g n)))) (λ (n) n) 0)");
    assert_eq!(cesk("run - --lang lambda", term).ok(), "1000000");
}

#[test]
fn the_usual_notation_is_read_and_answered_in() {
    for (term, expected) in [
        (r"\x.x", "closure λx. x"),
        (r"(\x\y. x - y) 5 7 * 2", "-4"),
        ("two = \\f x -> f (f x)\nfour := two\n  two; four (lambda n. n + 1) 0 -- done", "4"),
        ("let x = 1; y = x + 1 in if0 y -2 then 7 else 8", "7"),
        ("(let ((x 2)) (if0 (- x 2) 3 4))", "3"),
        ("((λ (let) (let 1)) (λ (x) x))", "1"),
    ] {
        assert_eq!(answer("a.lc", term), expected);
    }
    assert_has(&error("a.lam", "λxy.x"), &["`xy`", ":1:5"]);
    assert_has(&error("a.lam", "f = \\n. f n\nf 1"), &["fixed-point", ":1:9"]);
    assert_eq!(
        run(CESK, &["run", "-", "--lang", "lambda", "--eval", "id 3"], "id = \\x. x").ok(),
        "3"
    );
}
