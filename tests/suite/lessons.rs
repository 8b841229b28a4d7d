//! Lessons from the shell: `cesk check`, and handouts.

use crate::support::*;

const LESSON: &str = "# Two names\n\n```while\nvec a = [1, 2]\nlet b = a\nb[0] = 98 + 1\na[0]\n```\n\n## Before\n\n\
```cesk\nuntil assign\nask a[0] after 1\n```\n\nWhat <b>now</b>?\n\n- 1: Only the location is copied.\n\n<!-- Vote first. -->\n";

fn on_lesson(text: &str, args: &[&str]) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.md");
    std::fs::write(&file, text).unwrap();
    run(CESK, &[&args[..1], &[file.to_str().unwrap()], &args[1..]].concat(), "")
}

/// The answers are worked out from the lessons' programs.
#[test]
fn the_built_in_lessons_reach_every_stop() {
    for (name, expected) in [
        ("registers", "4 while-enter 0"),
        ("names", "2 1 99 1 1 5"),
        ("errors", "20 error 3"),
        ("garbage-collection", "3 collect 7"),
        ("closures", "2 2 1 120"),
        ("tail-calls", "let call 100"),
    ] {
        let report = cesk(&format!("check {name}"), "").ok();
        let answers = report
            .lines()
            .filter(|line| line.starts_with("    "))
            .filter_map(|line| line.rsplit("? ").next());
        assert_eq!(Vec::from_iter(answers).join(" "), expected);
    }
}

#[test]
fn other_habits_of_markdown_change_nothing() {
    for text in [
        LESSON.to_owned(),
        format!("\u{feff}{}", LESSON.replace('\n', "\r\n")),
        LESSON.replace("```", "~~~"),
        LESSON.replace("# ", "#\u{a0}"),
        LESSON.replace('\n', "  \n"),
        LESSON.replace("```while", "```WHILE").replace("```cesk", "``` Cesk"),
        format!("---\ntitle: x\ncesk: 1\n---\n{LESSON}"),
    ] {
        assert_has(&on_lesson(&text, &["check"]).ok(), &["step 3: Before", "after this step? 99"]);
    }
}

#[test]
fn a_mistake_is_reported_with_its_line() {
    for (old, new, words) in [
        ("until assign", "until do0", ["not reached", "a.md:13"]),
        ("until assign", "untill assign", ["`until`", "a.md:13"]),
        ("until assign", "export x.md", ["may not use", "a.md:13"]),
        ("until assign", "save x.md", ["may not use", "a.md:13"]),
        ("let b = a", "let b = aa", ["`aa`", "a.md:5"]),
        ("# Two names", "---\ncesk: 2\n---", ["version 2", "a.md:2"]),
    ] {
        let ran = on_lesson(&LESSON.replace(old, new), &["check"]);
        assert_eq!(ran.status, 1);
        assert_has(&ran.err, &words);
    }
}

#[test]
fn a_handout_has_no_comment_and_no_answer_without_the_key() {
    for format in ["html", "markdown", "latex"] {
        let handout = on_lesson(LESSON, &["trace", "--format", format]).ok();
        let key = on_lesson(LESSON, &["trace", "--format", format, "--key"]).ok();
        assert_has(&handout, &["Two names", "Before"]);
        assert_has(&key, &["Only the location"]);
        assert!(
            !handout.contains("Only the location")
                && !key.contains("Vote")
                && !key.contains("<b>now"),
            "{format}"
        );
    }
}
