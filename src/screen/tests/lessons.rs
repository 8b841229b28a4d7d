//! Presenting, saving and linking to lessons.

use proptest::prelude::*;
use proptest::sample::select;

use super::User;
use crate::debugger::document::Document;
use crate::debugger::lesson::LESSONS;
use crate::screen::Event;
use crate::testing::seeded;

#[test]
fn page_down_alone_presents_each_lesson_with_all_its_text_in_view() {
    for lesson in LESSONS {
        let mut user = User::example(lesson.name());
        let stops = user.app().progress.lesson.stops.clone();
        for stop in stops {
            user.sees(&stop.title).misses("↓ more").misses("lesson error");
            if !stop.replies.is_empty() {
                user.sees("your answer")
                    .misses("✗")
                    .press("⇟")
                    .sees("the answer is")
                    .sees("✗")
                    .misses("↓ more");
            }
            user.press("⇟");
        }
        user.sees("the last stop");
    }
}

#[test]
fn a_wrong_answer_gets_its_reply_and_a_save_keeps_the_stop() {
    let mut user = User::example("names");
    user.press("6]1\n").sees("wrong: 99, not 1").sees("copied the array");
    let text = "```imp\nx := 1\nx := 2\n```\n## One\n## Two\n```cesk\nuntil 2\n```\n";
    let edited = Document::new("a.md", text.replace("x := 1", "x := 7; skip").as_bytes());
    User::file("a.md", text).press("]").send(Event::Saved(Ok(edited))).sees("Two").sees("@0  7");
}

/// What a lesson must keep.
fn contents(user: &mut User) -> (Vec<String>, Vec<(String, u64)>) {
    let debugger = &user.app().debugger;
    let mut all = Vec::from_iter(debugger.breakpoints.list.iter().map(|point| point.label()));
    all.push(debugger.program.source().text.trim_end().to_owned());
    let marks = debugger.bookmarks.iter().map(|(name, mark)| (name.clone(), mark.step)).collect();
    for stop in 0..user.app().progress.lesson.stops.len() {
        user.screen.app.as_mut().unwrap().go_to_stop(stop);
        all.push(user.settle().app().progress.lesson.stops[stop].title.clone());
        all.push(user.app().step_on_show().to_string());
        all.extend(user.app().view_commands());
    }
    (all, marks)
}

const MOVES: &[&str] = &[
    "n",
    "3n",
    "G",
    "g",
    "i",
    "r",
    "v",
    "z",
    "\t",
    "⎋",
    "B",
    "w",
    ":mark here\n",
    ":mark `a` b\n",
    ":break collect\n",
    ":break 3 if n == 2\n",
    ":watch n\n",
    ":table n\n",
    ":why n\n",
    ":note Look\n",
    ":note # <b> *1* ``` [x](y) &amp;\n",
    ":note <!-- 変 \\\n",
];

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn a_saved_lesson_opens_again_whole(
        example in select(&["factorial", "collection", "linked-list", "non-tail", "ring", "fixed-point", "halving"][..]),
        moves in prop::collection::vec(select(MOVES), 0..14),
    ) {
        let mut user = User::example(example);
        let text = user.press(&moves.concat()).press(":save a.md\n").sees("wrote a.md").written("a.md");
        let mut again = User::file("a.md", &text);
        prop_assert_eq!(contents(&mut again), contents(&mut user), "{}", text);

        let authored = format!("{text}\nMy own words. <!-- And thoughts. -->\n");
        again.files.insert("a.md".into(), authored.clone().into());
        let mut lines = again.press(":note More\n:save a.md\n").written("a.md");
        for line in authored.lines().filter(|line| !line.starts_with("goto ")) {
            prop_assert!(lines.contains(line), "{line} is not in {lines}");
            lines = lines.replacen(line, "", 1);
        }
    }
}

#[test]
fn a_place_leads_back_to_the_same_screen() {
    for (example, keys) in [
        ("sort", "40n"),
        ("collatz", "9n6\n"),
        ("names", "6]"),
        ("errors", "4]n"),
        ("garbage", "6ni2n"),
        ("tail", "5nvr"),
        ("gcd", "3nB:watch b\n2n:mark here\n:break while if a = 6\nn"),
    ] {
        let mut first = User::example(example);
        let mut second = User::example(example);
        second.screen.go_to(first.press(keys).screen.route());
        assert_eq!(second.settle().text(), first.text());
    }
}

#[test]
fn an_edit_keeps_the_step_and_a_bad_one_changes_nothing() {
    let mut user = User::example("gcd");
    let old = user.press("2n").screen.document().unwrap().clone();
    let text = crate::source::decode(&old.bytes);
    assert!(user.screen.edit(Document::new(&old.name, b"a := ")).is_err());
    user.screen.edit(Document::new(&old.name, text.replace("84", "12").as_bytes())).unwrap();
    user.settle().sees("step 2 of").sees("@0  12");
    user.screen.edit(Document::new(&old.name, b"x := 1; y := 2; z := 3")).unwrap();
    user.settle().sees("step 0 of");
}

#[test]
fn space_goes_on_and_letters_type_an_answer() {
    User::example("registers")
        .press("    ")
        .sees("your answer")
        .press("error")
        .sees("your answer: error");
}

#[test]
fn a_reload_says_which_answers_have_changed() {
    let text = "```imp\nx := 1;\ny := 2\n```\n## One\n```cesk\ngoto 2\nask x\n```\n";
    let edited = Document::new("a.md", text.replace("x := 1", "skip; x := 1").as_bytes());
    User::file("a.md", text).send(Event::Saved(Ok(edited))).sees("“One” from 1 to 0");
}

#[test]
fn a_note_is_saved_by_its_statements_text() {
    let mut user = User::file("a.imp", "x := 0;\nwhile x < 9 do (y := x; x := x + 2)");
    let saved = user.press(":until \"y := x\" 3\n:note Third\n:save a.md\n").written("a.md");
    assert!(saved.contains("until \"y := x\" 3"), "{saved}");
    User::file("a.md", &saved).press(":print x\n").sees("x = 4");
}

#[test]
fn a_condition_or_a_list_needs_no_more_words() {
    let program = "a := 0;\nwhile a < 9 do (b := a; a := a + 1)";
    let user = |keys| User::file("a.imp", program).press(keys).press(":print a\n").text();
    for keys in [":break if a > 3\nc", ":until a == 4\n", ":watch a if a > 3\nc"] {
        assert!(user(keys).contains("a = 4"), "{keys}");
    }
    User::file("a.imp", program).press(":table a b\n").sees("Table · a, b");
}

#[test]
fn a_page_can_press_seek_copy_and_listen() {
    use ratatui::layout::Position;

    use crate::debugger::Direction::Forward;
    use crate::screen::keys::Action;

    let mut user = User::file("a.imp", "x := 1;\nif x > 0 then\n  y := x / 0").sized(50, 24);
    user.press(":ask x after 2\n").screen.press(Action::Far(Forward));
    user.settle().sees("division by zero");
    assert_eq!(user.screen.problems()[0].words(), "division by zero");
    user.screen.seek(2);
    user.settle().text();
    assert_eq!(user.screen.missing_timeline(), Some([2, 4]));
    assert!(user.screen.spoken().contains(&"step 2".to_owned()));
    let [from, to] = [(6, 3), (40, 4)].map(Position::from);
    assert_eq!(user.screen.code_between(from, to).unwrap(), "if x > 0 then\n  y := x / 0");
    assert_eq!(user.screen.area_at(from).unwrap().x, 6);
    user.screen.press(Action::Examples);
    assert!(user.screen.spoken()[1].starts_with("a.imp, While"));
}
