//! Programs as people paste them: from listings, PDFs, and other courses and languages.

use crate::support::*;

fn ran(language: &str, text: &str) -> Ran {
    cesk(&format!("run - --lang {language}"), text)
}

#[test]
fn line_numbers_are_named_in_every_language() {
    for (language, text) in [
        ("scheme", "1 (define (f x)\n2   (+ x\n3      1))\n4 (f 3)"),
        ("imp", "10. x := 1;\n11.\n12. y := 2"),
        ("lambda", "1: id = \\x. x\n2: id 3"),
        ("json", "1 [\"in\",\n2 1]"),
        ("core", "1 ((def x 1.0)\n2 x)"),
    ] {
        ran(language, text).fails(1, &["line numbers"]);
    }
    assert_eq!(ran("scheme", "1\n2\n3").ok(), "3");
}

#[test]
fn what_could_be_misread_gets_a_warning() {
    for (language, text, warning) in [
        ("imp", "n := 9; m := n // 2", "to divide, write `/`"),
        ("imp", "n := 9;\n--n;\nm := n", "write `n--`"),
        ("imp", "n := 9\n% n", "remainder of the line before"),
        ("lambda", "(\\x. 1)\n(\\x. 2)", "read as an argument"),
    ] {
        assert_has(&ran(language, text).err, &["warning", warning]);
    }
    for text in ["n := 9 // the count of n", "n := 9; // n", "-- n is 9\nn := 9"] {
        assert_eq!(ran("imp", text).err, "");
    }
}

#[test]
fn typeset_text_means_what_it_stands_for() {
    let imp =
        "x\u{a0}:= 2 ∗ 3 · 2 ⋅ 1 ÷ 4;\nif x ⩽ 3 and x ⩾ 3 then diﬀ := 7 div 2 ﬁ;\ndiv := diff";
    assert_eq!(ran("imp", imp).ok(), r#"{"x": 3, "diff": 3, "div": 3}"#);
    assert_eq!(ran("imp", "print \"ﬁ\u{a0}\"; 0").ok(), "ﬁ\u{a0}\n0");
    assert_eq!(ran("while", "let\u{a0}x = 1\nx").ok(), "1");
    assert_eq!(ran("scheme", "(+\u{a0}1\u{202f}2)").ok(), "3");
    assert_eq!(ran("core", "((def\u{a0}x 1.5) x)").ok(), "1.5");
    assert_eq!(ran("lambda", "(𝜆𝑥.\u{a0}𝑥 × 3 − 1) 2").ok(), "5");
    assert_eq!(ran("lambda", "add x y = x + y\n(fn n => add n 1) 2").ok(), "3");
    assert_eq!(ran("lambda", "(\\x. \\2. x) 2").ok(), "closure λ_2. 2");
}

#[test]
fn other_notations_are_refused_by_name() {
    for (language, text, cause) in [
        ("imp", "% count down\nx := 1", "starts no comment"),
        ("imp", "x := 1 % set the counter\ny := 2", "starts no comment"),
        ("imp", "[ count down ]\nx := 1", "no comment"),
        ("imp", "/* a /* b */ c d */ x := 1", "do not nest"),
        ("imp", "[x := 1] 2", "labels"),
        ("imp", "x := 1; while [x > 0] 2 do skip", "labels"),
        ("imp", "var x : int;\nx := 1", "`int x`"),
        ("imp", "program p\nx := 1", "no header"),
        ("imp", "x := 1;\ndo x > 0 -> x := 0 od", "guarded commands"),
        ("imp", "l := 1; l := !l + 1", "`!` means not"),
        ("imp", "x := 1;\nwhile x > 0 do\n  x := 0\nendloop", "write `end`"),
        ("scheme", "(define l ’(1 2))", "straight quote '"),
        ("scheme", "#lang htdp/bsl\n(define (f x) (... x ...))", "template"),
        ("lambda", "id = \\x. x\neval t : id id", "`eval` is refused"),
        ("lambda", "import Prelude\n1", "`import` is refused"),
        ("core", "((class A (x)) 1.0)", "no classes"),
    ] {
        ran(language, text).fails(1, &[cause]);
    }
    ran("imp", &format!("x := 1{}", " + 1".repeat(20_000))).fails(3, &["each operator of a chain"]);
}

#[test]
fn each_lang_of_racket_has_its_own_meaning() {
    let hidden = "#reader(lib \"htdp-beginner-reader.ss\" \"lang\")((modname a))";
    for header in ["#lang htdp/bsl", hidden] {
        let student = |text: &str| answer("a.rkt", &format!("{header}\n{text}"));
        assert_eq!(student("(= (+ 0.1 0.2) 0.3)"), "#t");
        assert_eq!(student("(define n 0) (if n 1 2)"), "boolean expected");
        assert_eq!(student("(cons 1 2)"), "list expected");
        assert_eq!(student("(cond [(= 1 2) 3])"), "error");
        assert_eq!(student("(member 2 (cons 2 empty))"), "#t");
    }
    assert_eq!(answer("a.scm", "#lang r5rs\n(list (eq? 'A 'a) (eq? '|A| 'a))"), "(#t #f)");
    assert_eq!(ran("scheme", "#lang racket\n(+ 1 2) (void) (define x 1)").ok(), "3");
    assert_eq!(ran("scheme", "#lang racket\n(define (f) 1) (f) (+ (f) 1)").ok(), "1\n2");
}

#[test]
fn a_built_in_keeps_its_meaning_until_it_is_redefined() {
    let saved = "(define old apply) (define (apply f a) (old f a)) (apply + (list 1 2))";
    assert_eq!(answer("a.scm", saved), "3");
    let called = "(define (f) (map - '(1))) (define a (f)) (define (map g l) 0) (list a (f))";
    assert_eq!(answer("a.scm", called), "((-1) 0)");
}

#[test]
fn an_old_binding_is_found_among_thousands() {
    let defines = String::from_iter((0..2000).map(|n| format!("(define v{n} (f {n}))\n")));
    let text = format!(
        "(define (f n) (* 2 n))\n{defines}(define (g a) (+ a v1 v700))\n(+ (g v1999) (g v0))"
    );
    for options in [cesk::Options::default(), space(2100)] {
        assert_eq!(answer_with("a.scm", &text, &options), (3998 + 2 * 1402).to_string());
    }
}

#[test]
fn a_flag_wins_or_says_whom_it_is_for() {
    assert_eq!(cesk("run garbage --store plain", "").ok(), cesk("run garbage", "").ok());
    cesk("run - --lang core --eval x", "((def x 1.0))").fails(2, &["Scheme and the λ-calculus"]);
}

#[test]
fn a_slip_at_any_token_is_read_or_refused() {
    ran("imp", "f( { x := 1 }").fails(1, &["no procedure is called `f`", "<stdin>:1:1"]);
    let program = "int f ( int a , ref b ) { return a } \n g ( x ; y ) { y := x [ 0 ] } \n proc p is local u ; skip end ; \
        { x > 0 } for ( i := 0 ; i < 2 ; i ++ ) { try call p catch ( e ) throw e } \n for j := 1 to 2 do break ; \
        repeat x := f ( 1 , x ) until x = 1 ; ( await x > 0 par atomic { x := 1 } ) or print \"a\" , x";
    let tokens = Vec::from_iter(program.split(' '));
    for at in 0..tokens.len() {
        for slip in ["", "(", ")", "{", "}", "[", ";", ",", "\n"] {
            let text = [&tokens[..at], &[slip], &tokens[at + 1..]].concat().join(" ");
            let refusal = cesk::Program::parse("a.imp", text.as_bytes()).err();
            assert!(refusal.is_none_or(|error| error.to_string().contains("a.imp:")), "{text}");
        }
    }
}
