//! While with a call stack. Expected values are the specification's, or worked out by hand.

use cesk::{Options, Passing, Scoping};

use crate::support::*;

const FACT: &str = "proc fact(n) {\n  if n <= 1 then return 1;\n  return n * fact(n - 1)\n}\n";

/// Expects each program's answer, or its error's words.
#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let outcome = outcome("a.imp", text, &Options::default().with_input("3 4"));
        let shown = outcome.as_ref().map_or_else(|error| error.words(), String::as_str);
        assert_eq!(shown.replace('"', ""), *expected, "{text}\n{outcome:?}");
    }
}

#[test]
fn a_procedure_runs_in_each_courses_spelling() {
    assert_eq!(cesk("run - --lang imp", format!("{FACT}print fact(5)")).ok(), "120\n{}");
    let nielson = "begin\n  var x := 1;\n  proc double is x := x * 2;\n  call double; print x\nend";
    assert_eq!(cesk("run - --lang imp", nielson).ok(), "2\n{}");
    check(&[
        (
            "procedure divmod(a, b; q, r) begin\n  q := a / b;\n  r := a % b\nend;\ndivmod(17, 5; x, y)",
            "{x: 3, y: 2}",
        ),
        ("procedure p(a; a) begin t := t + 1; a := a + t end; p(5; x); p(x; y)", "{x: 6, y: 7}"),
        ("proc p(val a, res b) is b := a + 1; b := b * 2 end; call p(1, x)", "{x: 4}"),
        ("proc p(val res a) is (a := a + 1; a := a + 1) end; p(x)", "{x: 2}"),
        ("proc p(a) is while a > 0 do a--; x++ od end; p(2)", "{x: 2}"),
        ("fun f(a) local t { t := a; return t + 1 }; t := 9; x := f(t)", "{t: 9, x: 10}"),
        ("int f(int a) { return a + 1; }\nvoid g() { x = f(1); }\ng();", "{x: 2}"),
        ("f(a, b) { return a - b; }\nmain(a) { var b; b = input; return f(a, b); }", "-1"),
        (
            "proc even(n) { return n = 0 or odd(n - 1) }\nproc odd(n) { return n > 0 and even(n - 1) }\neven(7)",
            "false",
        ),
        ("proc f() { return 1 }; { f() }", "{}"),
        ("proc f() { return 1 }; if true then f()", "{}"),
        ("proc print(a) { x := a }; print(4)", "{x: 4}"),
        ("proc i() { return 1 }; n := 2; while i < n (i := i + 1)", "{i: 2, n: 2}"),
        (
            "proc f(n) { proc g(k) { if k = 0 then return n; return g(k - 1) }; return g(2) }; f(8)",
            "8",
        ),
    ]);
}

#[test]
fn a_misused_procedure_is_named() {
    check(&[
        ("if false then call p", "unknown procedure"),
        ("x := g(1)", "unknown procedure"),
        ("{ proc p is skip; skip }; call p", "unknown procedure"),
        ("proc p is skip; proc p is skip; skip", "procedure declared twice"),
        ("proc p(a) { skip }; if false then p()", "wrong number of arguments"),
        ("proc p(ref a) { skip }; if false then p(1)", "cell expected"),
        ("proc p(name a) { a := 1 }; p(2)", "cell expected"),
        ("procedure p(var a; b) begin skip end", "parser error"),
        ("proc p() { skip }; x := p()", "no value returned"),
        ("{ var x := 5; p() }; var x := 1; proc p() { print x }", "var undeclared"),
        ("return 1", "misplaced statement"),
        ("while true do { proc p is break; skip }", "misplaced statement"),
    ]);
    let dynamic = Options::default().with_scope(Scoping::Dynamic);
    assert_eq!(answer_with("a.imp", "if false then call p", &dynamic), "{}");
    assert_eq!(answer_with("a.imp", "call p", &dynamic), "unknown procedure");
    for (text, what) in
        [("p = alloc 1;", "pointers"), ("p = {a: 1};", "records"), ("p = main;", "function values")]
    {
        assert_has(
            &error("a.tip", &format!("main() {{ var p; {text} return 0; }}")),
            &[what, "a.tip:1:"],
        );
    }
}

#[test]
fn the_rival_rules_give_the_textbooks_answers() {
    let scopes = "begin var x := 0; proc p is x := x * 2; proc q is call p; \
                  begin var x := 5; proc p is x := x + 1; call q; y := x end end";
    for (scope, y) in [("static", 5), ("mixed", 10), ("dynamic", 6)] {
        assert_eq!(
            cesk(&format!("run - --lang imp --scope {scope}"), scopes).ok(),
            format!("{{\"y\": {y}}}")
        );
    }
    let passed = |text, pass| answer_with("a.imp", text, &Options::default().with_pass(pass));
    for (pass, x) in [(Passing::Value, 11), (Passing::ValueResult, 2), (Passing::Reference, 12)] {
        assert_eq!(
            passed("proc p(a) { a := a + 1; x := x + 10 }; x := 1; p(x)", pass),
            format!("{{\"x\": {x}}}")
        );
    }
    for (pass, y) in [(Passing::Value, 2), (Passing::Name, 4)] {
        assert_eq!(
            passed("proc p(a) { x := x + 1; y := a }; x := 1; p(x + x)", pass),
            format!("{{\"x\": 2, \"y\": {y}}}")
        );
    }
}

#[test]
fn leaving_early_drops_frames_until_one_answers() {
    check(&[
        ("try x := 1; throw 5; x := 2 catch (e) y := e", "{x: 1, y: 5}"),
        ("try x := 1 / y catch x := 7; y := 8 endc; z := 1", "{x: 7, y: 8, z: 1}"),
        ("a := [1]; try a[1] := 2 catch (e) { a := e }", "{a: 0}"),
        ("try x := true + 1 catch skip", "number expected"),
        ("proc p(res r) { r := 1; raise }; try p(x) catch skip", "{x: 0}"),
        ("throw 3", "uncaught exception"),
        ("try abort catch skip", "aborted"),
        (
            "for (i := 0; i < 5; i++) { if i = 1 then continue; if i = 3 then break; s += i }",
            "{i: 3, s: 2}",
        ),
        ("for i := 0, i < 3, i := i + 1 do s := s + i od", "{i: 3, s: 3}"),
        ("n := 3; for i := 1 to n do n := n + 1", "{n: 6, i: 4}"),
        ("for i := 3 downto 1 do s := s * 10 + i end", "{i: 0, s: 321}"),
        ("while x < 1 do for (int i = 0; i < 2; i++) { x += 1 } od", "{x: 2}"),
        ("repeat x++; y := x until x = 3", "{x: 3, y: 3}"),
    ]);
    let last =
        states("a.imp", "proc p() { throw }; p()", &Options::default()).unwrap().last().unwrap();
    assert_eq!(Vec::from_iter(last.continuation().map(|frame| frame.kind())), ["call"]);
}

#[test]
fn annotations_are_assertions() {
    check(&[
        ("{x = 0}\ny := x\n{y = 7}", "assertion failed"),
        ("{x = 0} y := x {y = 0}", "{x: 0, y: 0}"),
        ("x := 1; if x = 1 then {x = 5} else {x = 6}", "{x: 5}"),
        ("x := 2\nwhile x > 0 do {x = x - 1}\ny := 1", "{x: 0, y: 1}"),
        ("while x < 3 do {x < 3} x := x + 1", "assertion failed"),
        ("while x < 3 {x <= 3} do x := x + 1 od", "{x: 3}"),
        ("if x = 0 then {x = 0} y := 1 {y = 1} else {false} y := 2", "{x: 0, y: 1}"),
        ("proc small(n) { return n < 2 }; assert small(1); assume small(2)", "assumption failed"),
    ]);
    assert_has(&error("a.imp", "{x > y}\nz := x"), &["0 > 0", "--set", "a.imp:1:2"]);
}

#[test]
fn the_small_spellings_mean_what_they_say() {
    check(&[
        (
            "x := 2; if x = 1 then y := 1 elif x = 2 then y := 2 elsif x = 3 then y := 3 else y := 4 fi",
            "{x: 2, y: 2}",
        ),
        ("n := 3; n--\nn--; m++", "{n: 1, m: 1}"),
        ("var x := 2 in y := x; y++ end", "{y: 3}"),
        ("int n = 2; int a[n]; a[1] := [n, read + input]; a", "[0,[2,7]]"),
        ("-2 ^ 2 ^ 3", "-256"),
        ("2 ^ -1", "negative exponent"),
        ("false => true ==> false", "true"),
        ("true or true ⇒ false", "false"),
        ("WHILE Not (x = 2) DO x := x + 1 OD; X := True", "{x: 2, X: true}"),
        ("n := 2; while n # 0 do n := n - 1 # then do nothing", "{n: 0}"),
        ("for := 1; output := 2; True := 3; call := for + output + True; call", "6"),
    ]);
    assert_eq!(answer_with("a.imp", "True + 1", &Options::default().with_global("True", "4")), "5");
    assert_eq!(answer("a.while", "vec a = [1]; x := a[0]; x"), "1");
    for (text, warning) in [
        ("write 7; write 3; write 1", "`print`"),
        ("x := 1; y = 2", "both `:=` and `=`"),
        ("procedure p(;r) begin for i := 1 to 2 do r := i end; p(;x)", "includes its limit"),
    ] {
        assert_eq!(cesk("run - --lang imp", text).err.matches(warning).count(), 1, "{text}");
    }
}

#[test]
fn a_call_and_a_return_are_each_a_step() {
    assert_eq!(
        rules("a.imp", "proc f(n) { return n }; x := f(1) + f(2)"),
        "call return call return assign"
    );
    assert_eq!(rules("a.imp", "proc p is skip; call p"), "call skip return");
    let states = states("a.imp", &format!("{FACT}print fact(3)"), &Options::default()).unwrap();
    let deepest = states
        .max_by_key(|state| state.continuation().filter(|frame| frame.kind() == "call").count())
        .unwrap();
    let calls = || deepest.continuation().filter(|frame| frame.kind() == "call");
    let frames = Vec::from_iter(calls().map(|frame| frame.text().to_owned()));
    assert_eq!(
        frames,
        ["fact(1) returns to 2 * □", "fact(2) returns to 3 * □", "fact(3) returns to print □"]
    );
    let saved = calls().map(|frame| frame.environment().last()?.value().as_i64());
    assert_eq!(Vec::from_iter(saved), [Some(2), Some(3), None]);
    assert_eq!(deepest.evaluate("fact(n + 3)").unwrap(), "24");
}

#[test]
fn breakpoints_and_tables_see_parameters() {
    let table = |at: &str, flags: &[&str]| {
        let args =
            [&["table", "-", "--lang", "imp", "--format", "csv", "--show", "n", "--at", at], flags]
                .concat();
        let out = run(CESK, &args, format!("{FACT}x := fact(3)")).ok();
        Vec::from_iter(out.lines().skip(1).filter_map(|row| row.split(',').nth(1))).join(" ")
    };
    assert_eq!(table("fact", &[]), "3 2 1");
    assert_eq!(table("fact", &["--pass", "name"]), "3 2 1");
    assert_eq!(table("return", &[]), "1 2 3");
    assert_eq!(table("return if n == 1", &[]), "1");
    assert_eq!(table("3", &[]), "3 2");
}

#[test]
fn a_recursion_a_million_deep_runs() {
    let text = "proc sum(n) { if n = 0 then return 0; return n + sum(n - 1) }; sum(1000000)";
    for scope in ["static", "dynamic"] {
        assert_eq!(cesk(&format!("run - --lang imp --scope {scope}"), text).ok(), "500000500000");
    }
}
