//! Whole screens, reached by the keys that a user would press.

mod experiments;
mod lessons;
mod panes;
mod random;
mod user;

use self::user::User;
use super::keys::{self, KEYS, OTHER_KEYS};
use super::{Event, Mouse};
use crate::debugger::Direction;
use crate::debugger::commands::COMMANDS;

#[test]
fn a_few_keys_lead_from_a_wrong_index_to_its_cause() {
    let mut user = User::example("off-by-one");
    user.press("G").sees("index 3 is out of range");
    user.press("\tjW").sees("i + 1 is 2 + 1 = 3").press("W").sees("i + 1 is 1 + 1 = 2");
}

#[test]
fn why_goes_to_a_write_and_comes_back() {
    let mut user = User::example("off-by-one");
    user.press("G:why sum\n").sees("sum = 50").sees("a[2] = 30").misses("a[1] = 20");
    user.press("j→").sees("a[1] = 20").press("\n").sees("step 8 of").press("⎋").sees("step 18 of");
}

#[test]
fn why_follows_a_cell_through_collections() {
    let text = "space 6\nlet x = 6 * 7\nlet n = 50\ndo0 (n) { vec junk = [n]; n = n + -1 }\nlet y = x + 1\ny";
    User::file("a.while", text).press("Gp:why y\n").sees("y = 43").sees("x = 42").sees("line 2");
}

#[test]
fn a_table_leads_to_its_steps() {
    User::example("gcd")
        .press(":table a, b at while\n")
        .sees("24   6")
        .press("jj\n")
        .sees("6 != 0");
}

#[test]
fn the_inside_of_a_step_ends_at_the_operand_that_fails() {
    let mut user = User::example("off-by-one");
    user.press("Gi")
        .sees("inside step 18")
        .press("G")
        .sees("out of range")
        .press("⎋")
        .sees("step 18 of");
}

#[test]
fn enter_follows_and_esc_comes_back() {
    let mut user = User::example("aliasing");
    user.press("3n\tj\n").sees("»*@5").press("\n").sees("» @0").press("⎋⎋").sees("»*b");
    User::example("counter")
        .press("12n\tj\n")
        .sees("of the closure")
        .press("⎋")
        .misses("of the closure");
    User::example("early-exit").press("4n\t9j\n").sees("of the continuation");
}

#[test]
fn a_query_is_about_the_frame_on_show() {
    let mut user = User::example("non-tail");
    user.press("10n:print n\n").sees("n = 2").press("\t\t\tjj\n:print n\n").sees("n = 4");
}

#[test]
fn step_over_passes_a_library_procedure() {
    let mut user = User::file("a.scm", "(define l (map add1 '(1 2 3)))\n(car l)");
    user.press(":until call\no").sees("▶ 2").sees("(2 3 4)");
}

#[test]
fn the_selection_follows_a_cell_that_moves() {
    let text = "space 4\n{ vec junk = []; 0 }\n{ let x = 7; vec a = []; 0 }\n0";
    User::file("a.while", text).press("6n\t\n").sees("»*@2").press("n").sees("» @0  7");
}

#[test]
fn a_collection_is_stepped_through_both_ways() {
    let mut user = User::example("collection").sized(120, 36);
    user.press(":break collect\nc").sees("5 garbage").press("x").sees("5 hidden");
    let step = user.app().debugger.step();
    let third = user.press("i3n").text();
    assert_eq!(user.press("G").sees("7 cells kept, 5 freed").press("g5npp").text(), third);
    user.press("Gn").sees(&format!("step {} of", step + 1));
}

#[test]
fn input_is_asked_for_and_output_rewinds() {
    let mut user = User::example("collatz");
    user.press("c")
        .sees("input:")
        .press("x\n")
        .sees("not an integer")
        .press("⎋c3\n")
        .sees("16 ↵ 8");
    user.press("g").sees("none yet").press("c").sees(r#""steps": 7"#);
}

#[test]
fn the_mouse_drags_the_timeline_selects_and_scrolls() {
    let mut user = User::example("sort");
    user.mouse(Mouse::Down, 60, 0).mouse(Mouse::Drag, 79, 5).sees("answer");
    user.mouse(Mouse::Drag, 0, 5).sees("step 0 of").mouse(Mouse::Up, 0, 5);
    user.mouse(Mouse::Down, 9, 6).press("B").sees("breakpoint 1: line 5");
    user.mouse(Mouse::Wheel(Direction::Forward), 9, 6).misses("Counting sort");
}

#[test]
fn the_command_line_completes_and_recalls() {
    let mut user = User::example("factorial");
    user.press("3n:pri\ta\t\n").sees("acc = [1]").press("3n:↑\n").sees("acc = [5]");
    user.press(":mark five\nG")
        .sees("◆")
        .press(":j \t\n")
        .sees("step 6 of")
        .press("g]")
        .sees("step 6 of");
    user.press(":w n\n").sees("watchpoint 1").press(":e a.md\n").sees("wrote a.md");
}

#[test]
fn the_quiz_hides_the_next_step_and_keeps_a_score() {
    let mut user = User::example("factorial");
    user.press(":predict\n").sees("Which rule").misses(" next ");
    user.press("block\n")
        .sees("right")
        .sees("Which value does n get")
        .press("4\n")
        .sees("wrong: 5, not 4");
    user.sees("score 1/2");
    User::example("garbage")
        .press(":until collect\ni:predict\n")
        .sees("your answer")
        .press("0\n")
        .sees("score 1/1");
}

#[test]
fn an_export_asks_before_it_overwrites() {
    let mut user = User::example("factorial");
    user.files.insert("a b.md".into(), b"mine".into());
    assert_eq!(
        user.press(":export a b.md 2 4\n").sees("Overwrite").press("n").written("a b.md"),
        "mine"
    );
    let table = user.press(":export a b.md 2 4\ny").sees("wrote a b.md").written("a b.md");
    assert_eq!(table.lines().filter(|line| line.starts_with("| ")).count(), 1 + 3);
    assert!(user.press("r:export a.svg\n").written("a.svg").contains(">Rule<"));
}

#[test]
fn the_picker_starts_at_what_is_open_and_keeps_ones_own_file() {
    User::example("sort").press("e").sees("»sort");
    User::file("mine.imp", "x := 1; x := 2")
        .press("ne")
        .sees("»mine.imp")
        .press("j\neg\n")
        .sees("step 1 of");
}

#[test]
fn a_paste_is_no_keys() {
    User::example("tail").send(Event::Paste("nnq".to_owned())).sees("step 0 of");
}

#[test]
fn huge_states_can_be_browsed() {
    let deep = "(define (f n) (if (= n 0) (+ #t) (+ n (f (- n 1))))) (f 1000000)";
    User::file("a.scm", deep).press("G\t\t\t999999j\n").sees("1000000 frames").sees("@1");
    let doubling = "let n = 80; let a = 0; do0 (n) { vec b = [a, a]; a = b; n = n + -1 }; a";
    User::file("a.while", doubling).press("G").sees("[[[[").press("p\t\tv9j\n").sees("▶");
    for (file, open, core, close) in
        [("a.while", "{", "1", "}; 0"), ("a.scm", "(if 1 ", "1", ")"), ("a.lam", "(+ 1 ", "1", ")")]
    {
        let text = open.repeat(9000) + core + &close.repeat(9000);
        User::file(file, &text).press("8000nv").sees("step 8000 of").press("G").sees("answer");
    }
}

#[test]
fn the_manual_lists_every_key_and_command() {
    let manual =
        [include_str!("../../../docs/debugger.md"), include_str!("../../../docs/lessons.md")]
            .concat();
    let keys = keys::groups(KEYS)
        .chain(keys::groups(OTHER_KEYS))
        .flatten()
        .flat_map(|binding| binding.keys);
    let commands =
        COMMANDS.iter().map(|command| format!(":{} {}", command.name, command.arguments));
    let rows = keys
        .map(|key| key.name())
        .chain(commands)
        .map(|text| format!("`{}`", text.trim_end().replace('|', "\\|")));
    assert_eq!(Vec::from_iter(rows.filter(|row| !manual.contains(row))), [""; 0]);
}

#[test]
fn a_click_presses_a_hint_and_one_in_the_gutter_sets_a_breakpoint() {
    let mut user = User::example("gcd");
    user.mouse(Mouse::Down, 3, 23).mouse(Mouse::Again, 3, 23).sees("step 2 of");
    user.mouse(Mouse::Down, 3, 6).sees("breakpoint 1: line 5");
    user.mouse(Mouse::Down, 3, 6).sees("deleted the breakpoint on line 5");
    user.press("?").mouse(Mouse::Down, 4, 23).misses("Help").sees("step 2 of");
}

#[test]
fn a_command_typed_during_a_run_waits_for_the_run() {
    let mut user = User::example("forever");
    ":goto 400002\n:print n\n".chars().for_each(|c| user.screen.handle(Event::Key(user::key(c))));
    // After two steps to begin, each round takes two and subtracts 2 from 5.
    user.settle().sees("step 400002 of").sees("n = -399995");
}

#[test]
fn a_card_is_spelt_as_the_program_is() {
    for (file, text, keys, card) in [
        ("a.imp", "x ← 1", "", ["⟨l ← e, E, S, K⟩", "where l is at a and e ⇓ v"]),
        ("a.imp", "while (x < 1) x = 1", "", ["loop(while (e) s) : K⟩", "where e ⇓ true"]),
        ("a.while", "do0 (0) {}; 0", "→", ["⟨do0 (e) s, E, S, K⟩", "v = 0"]),
        ("a.core", "((def a 1.0) (while0 a (a = a)) a)", "→→", ["⟨(while0 e s), E", "v ≠ 0"]),
        ("a.lam", "(\\x. x) 1", "", ["⟨e₁ e₂, E, K⟩", "e₂ = 1"]),
        ("a.lam", "((λ (x) x) 1)", "", ["⟨(e₁ e₂), E, K⟩", "Ar(e₂, E, K)"]),
        ("a.scm", "(if #f 1 2)", "", ["→ ⟨e₂, E, S, K⟩", "v = #f"]),
    ] {
        User::file(file, text).press(keys).press(":card\n").sees(card[0]).sees(card[1]);
    }
}

#[test]
fn why_follows_a_scheme_value_through_a_parameter() {
    let mut user = User::file("a.scm", "(define a 6)\n(define (f n) (* n 7))\n(define b (f a))\nb");
    user.press(":end\n:why b\n").sees("b = 42").sees("└ n = 6").sees("(* n 7)");
}

#[test]
fn a_recursion_grows_and_shrinks_the_stack_both_ways() {
    let mut user = User::example("recursion");
    user.press(":until fact if n == 1\n").sees("4 calls").sees("in fact").sees("halt");
    user.sees("fact(1)").sees("returns to 2 * □").sees("returns to print □");
    user.press("u").sees("3 calls").misses("fact(1)  returns").press("u").sees("2 calls");
    user.press(":end\n").sees("0 frames").press(":goto 1\n").sees("1 call");
}

#[test]
fn why_follows_a_value_through_a_result_and_a_parameter() {
    let mut user = User::file("a.imp", "proc f(n) { return n + 1 }\na := 4;\nb := f(a) * 2");
    user.press(":end\n:why b\n").sees("b = 10").sees("f(a) = 5").press("j→").sees("n = 4");
    user.press("j→").sees("a = 4");
}

#[test]
fn the_inside_of_a_throw_shows_the_frames_go() {
    let mut user = User::example("exception");
    user.press(":until throw\n").sees("2 calls").press(":inside 4\n").sees("is dropped");
}
