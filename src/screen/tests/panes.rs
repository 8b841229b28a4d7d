//! What the panes show, and that they hold still.

use insta::assert_snapshot;

use super::User;
use crate::languages::examples::EXAMPLES;
use crate::source::text::width;

#[test]
fn screens() {
    let shot = |example, keys| User::example(example).press(keys).text();
    assert_snapshot!("while", shot("gcd", "6n"));
    assert_snapshot!("json-and-breakpoints", shot("factorial", ":break assign\ncv:watch n\nb"));
    assert_snapshot!("shadowing-and-rule-card", shot("scope", "5nr"));
    assert_snapshot!("heap", shot("cycle", "4n\t\tv"));
    assert_snapshot!("collection", shot("ring", ":break collect\nci4n"));
    assert_snapshot!("scheme", shot("non-tail", "10n"));
    assert_snapshot!("closures", shot("account", "11n\t\tv"));
    assert_snapshot!("context", shot("add", "5n\t\tv"));
    assert_snapshot!("large", User::example("early-exit").sized(160, 30).press("15n").text());
    assert_snapshot!("tiny", User::example("factorial").sized(36, 10).press("7n").text());
}

#[test]
fn the_default_screen_answers_a_teachers_questions() {
    // What is n in each waiting frame?
    User::example("non-tail")
        .press("10n")
        .sees("n    → @3  2")
        .sees("n → @2  3")
        .sees("n → @1  4")
        .misses("t1");
    // Which n is b's?
    User::example("counter").press("13n").sees("@4  λ()  n → @3");
    // Which cell will x mean after the block?
    User::example("scope").press("5n").sees("x → @0  1");
    // What does calling k do to K?
    User::example("early-exit").press("14n").sees("3 frames are dropped");
    User::example("tail").press("3n").sees("tail call");
    // An assignment changes S, and not E.
    User::example("scope").press("6n").sees("*@2").misses("*x");
}

#[test]
fn the_first_page_of_the_help_explains_every_sign() {
    User::example("gcd")
        .press("?")
        .sees("step back")
        .sees("a closure")
        .sees("dropped")
        .press("→")
        .sees("zoom the pane");
}

#[test]
fn a_frame_shows_only_what_comes_back_with_it() {
    User::example("insertion-sort").press("40n").sees("then the result a").sees("halt");
    User::example("scope").press("5n").misses("result 0").misses("nothing left");
    User::example("church").press("12n").sees("E is empty");
    User::example("early-exit").press("13n").sees("cont[(+ 100 □), halt]");
    User::file("a.scm", "(map (λ (x) (+ x (abs x))) '(1 2))").press("12n").misses("%");
    User::file("a.lam", "id = λx. x\ntwo = 2\nid two").press("n").misses("let two");
}

#[test]
fn a_deep_stack_keeps_its_ends_and_its_handler() {
    let program = "proc f(n) { if n = 0 then throw 1; while true do (f(n - 1); skip) };\ntry f(50000) catch (e) skip";
    let mut user = User::file("a.imp", program);
    user.press(":until throw\n").sees("50001 calls").sees("49993 more calls").sees("halt");
    for call in ["f(0)", "f(1)", "f(49999)", "f(50000)"] {
        user.sees(call);
    }
    user.sees("catch (e) skip");
}

#[test]
fn the_store_says_where_a_value_came_from_and_what_is_garbage() {
    let aliases = "vec a = [1, 2]\nlet b = a\nlet n = b[1]\nn";
    User::file("a.while", aliases)
        .press("2n")
        .sees("a is the location @0")
        .press("2n")
        .sees("read b[1]");
    User::example("linked-list").press("20n").sees("[2, → @11]").sees("[1, 0]");
    let pairs = "(define p (list 1 2 3 4 5 6))\n(define v (vector p 7 8 9 0 1 2 3))\nv";
    User::file("a.scm", pairs).press("G").sees("#(→ @0 7 8 9 ").sees("(1 . → @2)");
    assert_eq!(
        User::example("account").press("14n").sees("7 garbage").text().matches("garbage").count(),
        1 + 6
    );
    User::file("a.imp", "a := [1];\na := 0;\nskip").press("4n").sees("now garbage");
}

#[test]
fn no_two_wires_meet() {
    for example in EXAMPLES.iter().filter(|example| !example.file.ends_with(".lam")) {
        let mut user = User::example(example.name());
        user.press(":view store picture\n");
        for _ in 0..25 {
            let text = user.press("n").text();
            assert!(
                !text.lines().skip(1).any(|line| line.contains(['┼', '┬', '┴', '├', '┤'])),
                "{text}"
            );
        }
    }
}

#[test]
fn no_pane_moves_and_few_screens_cut_a_word() {
    let mut screens = 0;
    let mut cut = Vec::new();
    for example in EXAMPLES {
        let mut user = User::example(example.name());
        user.press(if example.name() == "collatz" { ":input 6\n" } else { "" }).text();
        let areas = user.app().drawn.areas;
        for _ in 0..=30.min(user.app().debugger.horizon().0.max(if example.name() == "collatz" {
            30
        } else {
            0
        })) {
            let text = user.text();
            assert_eq!(user.app().drawn.areas, areas, "{text}");
            let cuts_a_word = text.lines().skip(1).any(|line| {
                line.match_indices('…').any(|(at, _)| line[..at].ends_with(char::is_alphanumeric))
            });
            cut.extend(cuts_a_word.then_some(text));
            screens += 1;
            user.press("n");
        }
    }
    println!("{} of {screens} screens cut a word", cut.len());
    assert!(10 * cut.len() <= screens, "{}", cut.join("\n"));
}

#[test]
fn odd_names_stay_text_and_wide_ones_keep_the_borders_straight() {
    let mut user = User::file("a.while", include_str!("../../../tests/browser/odd-names.while"));
    let screen = user.press("8n").sees(r"\u001b[2J").sees("変").misses("\u{1b}").text();
    assert!(screen.lines().filter(|line| line.starts_with('┃')).all(|line| width(line) == 80));
}
