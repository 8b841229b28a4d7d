//! Scheme's answers, rules and errors.

use std::fs;

use crate::support::*;

/// `tests/scheme/regenerate.rkt` has Racket write the answers.
#[test]
fn the_answers_are_rackets_also_after_a_trip_through_anf() {
    let answers = fs::read_to_string(project("tests/scheme/answers.txt")).unwrap();
    let files = fs::read_dir(project("tests/scheme")).unwrap().count() - 2;
    assert!(files >= 40 && answers.lines().count() == files);
    for (file, expected) in answers.lines().map(|line| line.split_once(' ').unwrap()) {
        let text = fs::read(project("tests/scheme").join(file)).unwrap();
        assert_eq!(cesk("run -", &text).ok(), expected, "{file}");
        let anf = cesk("fmt - --to anf", &text).ok();
        assert_eq!(cesk("run -", &anf).ok(), expected, "{anf}");
        assert_eq!(cesk("fmt - --to anf", &anf).ok(), anf);
    }
}

#[test]
fn each_form_takes_its_rule() {
    let rules = |program| rules("a.scm", program);
    assert_eq!(rules("(+ 1 (* 2 3))"), "return");
    assert_eq!(rules("(let ((x 1)) (if x (if #f 1 2) 3))"), "let return if-true if-false return");
    assert_eq!(rules("(letrec ((f (λ () 1)) (g f)) (set! f g))"), "letrec set!");
    assert_eq!(rules("(call/cc (λ (k) (let ((x (k 1))) 2)))"), "call/cc let call");
    assert_eq!(rules("((λ (f) (f 1 2)) +)"), "call call");
    assert_eq!(rules("(1)"), "error");
}

#[test]
fn anf_passes_through_unchanged() {
    let program = "(letrec ((f (λ (n) (if (= n 0) 1 (let ((r (f (- n 1)))) (* n r)))))) \
                   (let ((x (let ((y (call/cc f))) (set! y 1)))) (f 3)))";
    let printed = cesk("fmt - --to anf", program).ok();
    assert_eq!(Vec::from_iter(printed.split_whitespace()).join(" "), program);
}

#[test]
fn errors_name_their_cause_and_place() {
    for (program, words) in [
        ("(define x 5)\n(x 1)", ["procedure expected", "5 is called", ":2:1"]),
        ("((λ (a b) a) 1)", ["wrong number of arguments", "takes 2 arguments", "given 1"]),
        ("(call/cc (λ (k) (k)))", ["wrong number of arguments", "continuation", ":1:17"]),
        ("(+ 1 (* 2 #t))", ["number expected", "operand 2 of * is #t", ":1:6"]),
        ("(modulo 1 0)", ["division by zero", "modulo", ":1:1"]),
        ("(letrec ((a b) (b 1)) a)", ["unassigned variable", "b is read", ":1:13"]),
        ("(define a (+ b 1)) (define b 1) a", ["unassigned variable", "b is read", ":1:14"]),
        ("(define total 1)\n(if #t 1 totl)", ["var undeclared", "`total`", ":2:10"]),
        ("(define (f x)\n  (+ x 1)\n(f 2)", ["parser error", "never closed", ":1:1"]),
        ("(let ([x 1)) x)", ["parser error", "`[` is closed by a `)`", ":1:7"]),
        ("(+ 1 2))", ["parser error", "closes nothing", ":1:8"]),
        ("(+ 1 \"two\")", ["number expected", "\"two\"", ":1:1"]),
        ("(car '())", ["pair expected", "car", ":1:1"]),
        ("(values 1 2)", ["`values`", "multiple values", ":1:2"]),
        ("(1+ 2)", ["`1+` is refused", "MIT Scheme", ":1:2"]),
        ("#lang lazy\n1", ["lazy", "refused", ":1:"]),
        ("(define (f) (set! x 2)) (f) (define x 1) x", ["unassigned variable", "x", ":1:"]),
        ("(define-syntax m 1) 2", ["`define-syntax`", "macros", ":1:2"]),
        ("(λ (x x) x)", ["parser error", "bound twice", ":1:7"]),
        ("(if 1)", ["parser error", "(if test then else)", ":1:1"]),
    ] {
        assert_has(&error("a.scm", program), &words);
    }
}

#[test]
fn tail_calls_take_no_stack_and_constant_space() {
    let program = "(let loop ((n 100000)) (if (zero? n) 7 (loop (- n 1))))";
    let ran = cesk("run - --stats --space 3", program);
    assert_has(&ran.err, &["peak stack: 0\n", "peak store: 3\n"]);
    assert_eq!(ran.ok(), "7");
    cesk("run - --space 2", program).fails(1, &["out of space"]);
}

#[test]
fn omega_runs_in_the_first_capacity() {
    let ran = cesk("run - --stats --max-steps 500000", "((λ (x) (x x)) (λ (x) (x x)))");
    ran.fails(3, &["peak stack: 0\n", "peak store: 65536\n"]);
}

#[test]
fn recursion_goes_a_million_deep() {
    let ran = cesk("run - --stats", "(define (f n) (if (= n 0) 0 (+ n (f (- n 1))))) (f 1000000)");
    assert_has(&ran.err, &["peak stack: 1000000\n"]);
    assert_eq!(ran.ok(), "500000500000");
}

#[test]
fn names_and_comments_are_read_as_racket_reads_them() {
    for (program, expected) in [
        ("(define (begin a b) a) (begin 1 2)", "1"),
        ("(let ((a 1)) (let ((|a| 2)) a))", "2"),
        ("#;#(1 2) 3", "3"),
    ] {
        assert_eq!(answer("a.scm", program), expected);
    }
}

#[test]
fn call_cc_under_another_name_is_explained_as_a_call() {
    let states = states("a.scm", "(let ((c call/cc)) (c (λ (k) 1)))", &Default::default()).unwrap();
    let call = states.filter_map(|state| state.explain()).find(|next| next.rule() == "call");
    assert_has(call.unwrap().sentence(), &["called"]);
}

#[test]
fn long_and_cyclic_data_print_compare_and_collect() {
    let ring = "(define (ring) (let ((p (list 1 2))) (set-cdr! (cdr p) p) p))";
    assert_eq!(
        answer("a.scm", &format!("{ring} (list (equal? (ring) (ring)) (ring))")),
        "(#t #0=(1 2 . #0#))"
    );
    let deep = "(define (nest n x) (if (= n 0) x (nest (- n 1) (list x))))";
    let program = format!("{deep} (define a (nest 200000 0)) (if (equal? a (nest 200000 0)) a 0)");
    assert_eq!(cesk("run -", program).ok().len(), 400_001);
}

#[test]
fn a_comment_can_bound_the_store() {
    assert_has(&cesk("trace ring", "").ok(), &["3 cells kept, 4 freed"]);
    assert_has(&error("a.scm", "; cesk: space none\n1"), &["positive integer", ":1:1"]);
}

#[test]
fn a_test_is_explained_in_the_words_of_its_form() {
    for (form, consequence) in [
        ("(if(not 1) 2 3)", "the second branch runs"),
        ("(unless (not 1) (display 1234567))", "the body runs"),
        ("(unless 1 (display 1234567))", "the body is passed over"),
        ("(when 1 (display 1234567))", "the body runs"),
        ("(and 1 (display 1234567))", "the next operand is tried"),
        ("(or 1 (display 1234567))", "that settles it"),
        ("(do ((i 0 (+ i 1))) ((= i 1) 5))", "the loop goes on"),
        ("(cond [(not 1) 2] [else 3])", "this clause is passed over"),
    ] {
        assert_has(&cesk("trace - --lang scheme", form).ok(), &[consequence]);
    }
}
