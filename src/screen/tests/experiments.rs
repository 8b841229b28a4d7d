//! Edits, a second run, threads and derivations on the screen.

use insta::assert_snapshot;

use super::User;
use crate::debugger::document::Document;
use crate::screen::Event;

const SUM: &str = "b := 1;\ns := b + 1;\nt := s * 2";

#[test]
fn screens() {
    let shot = |example, keys| User::example(example).press(keys).text();
    assert_snapshot!("versus", shot("gcd", "6n:set b = 4\n:versus\nc"));
    assert_snapshot!("threads", shot("lost-update", "6n"));
    assert_snapshot!("tree", shot("recursion", "6n:view k tree\n"));
    assert_snapshot!("sequence", shot("gcd", "5n:view k sequence\n"));
}

#[test]
fn an_edit_is_a_step_that_can_be_passed_and_taken_back() {
    let mut user = User::file("a.imp", SUM);
    user.press("2n:set b = b + 4\n")
        .sees("step 3 of 5")
        .sees("b (@0) is set to 5")
        .misses("(was 0)");
    user.press("p").sees("b  → @0  1").press("n").sees("b  → @0  5");
    user.press("G")
        .sees("\"t\": 12")
        .sees("✎")
        .press(":why b\n")
        .sees("step 3, an edit")
        .sees("set b = b + 4")
        .press("⎋");
    user.press(":unset\nG").sees("\"t\": 4").sees("step 4 of 4");
    for (line, cause) in [
        (":set z = 1\n", "not declared"),
        (":set b = 1 / 0\n", "divisor"),
        (":set 3 = 1\n", "has a cell"),
        (":set b\n", "write `:set"),
    ] {
        user.press("2G").press(line).sees(cause).sees("step 2 of 4");
    }
    user.press(":s\n").sees("step 3 ");
}

#[test]
fn an_edit_may_make_cells() {
    User::file("a.imp", "a := 0; skip; a[1][0]")
        .press("2n:set a := [1, [7]]\nG")
        .sees("answer      7");
    User::file("a.scm", "(define l '())\n(cadr l)")
        .press("2n:set l = (list 1 (vector 7))\nG")
        .sees("#(7)");
    User::file("a.scm", "(define f 1)\nf")
        .press("2n:set f = (λ () 1)\n")
        .sees("cannot make a new procedure");
}

#[test]
fn a_reload_keeps_the_edits_that_it_can() {
    let mut user = User::file("a.imp", SUM);
    user.press("2n:set b = 5\n:set t = 1\n");
    user.send(Event::Saved(Ok(Document::new("a.imp", SUM.replace("t :=", "u :=").as_bytes()))));
    user.sees("`set t = 1` at step 3").press("G").sees("\"u\": 12");
}

#[test]
fn two_runs_move_together_and_part_at_their_first_difference() {
    let mut user = User::file("a.imp", SUM);
    user.files.insert("b.imp".into(), b"skip; b := 1; s := b + 2; t := s * 2".to_vec());
    user.press(":versus b.imp\nc").sees("write 1 to s").sees("b.imp, step 4").sees("≠");
    user.press("p")
        .sees("b.imp, step 3")
        .press("G")
        .sees("\"t\": 6")
        .press(":versus off\n")
        .misses("Second");
    user.press(":versus nope\n").sees("no file or example");
}

#[test]
fn a_lesson_may_edit_and_each_stop_has_its_own_edits() {
    let text = format!(
        "```imp\n{SUM}\n```\n## Plain\n```cesk\nend\n```\n## Edited\n```cesk\ngoto 2\nset b = 5\nend\n```\n## Other\n```cesk\nversus gcd\n```\n"
    );
    User::file("a.md", &text)
        .press("]")
        .sees("\"t\": 12")
        .press("[")
        .sees("\"t\": 4")
        .press("2]")
        .sees("its `previous`");
}

#[test]
fn a_link_and_a_note_keep_edits_choices_and_the_second_run() {
    let mut user = User::example("lost-update");
    user.press("5nt:set x = 7\n:versus\nc");
    let mut other = User::example("lost-update");
    other.screen.go_to(user.screen.route());
    assert_eq!(other.settle().text(), user.text());
    let saved = user.press(":note Here\n:save a.md\n").written("a.md");
    User::file("a.md", &saved).sees("first differ").sees("without edits");
}

#[test]
fn another_choice_gives_the_other_ending() {
    let mut user = User::file("a.imp", "x := 1 par x := 2");
    user.press("G")
        .sees("{\"x\": 2}")
        .press("gn")
        .sees("1▶")
        .press("t")
        .sees("2▶")
        .press("G")
        .sees("{\"x\": 1}");
    user.press(":why x\n").sees("step 3, line 1").press("⎋");
    user.press("g:outcomes\n").sees("2 outcomes").press("j\n").sees("answer      {\"x\": 2}");
    user.press("g:watch x\nc").sees("step 2 ").press("t").sees("only one way");
}

#[test]
fn a_tree_stays_in_view_far_into_a_run_and_enter_goes_to_a_node() {
    let mut user = User::file("a.imp", "while true do x := x + 1");
    user.press(":view k tree\n:goto 1000000\n").sees("{x ↦ 499999}⟩ → {x ↦ 500000}");
    User::file("a.imp", SUM)
        .press("3n:view k tree\n\t\tj\n")
        .sees("step 1 ")
        .misses("s := b + 1, {");
}
