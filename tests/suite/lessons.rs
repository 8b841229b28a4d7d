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
        ("derivations", "1"),
        ("scope-rules", "1 1"),
        ("parameters", "10"),
        ("races", "1 error"),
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

#[test]
fn a_reply_is_its_whole_item_and_a_hint_is_no_reply() {
    let text = LESSON.replace(
        "is copied.\n",
        "is copied.\n\n  It is 99.\n\n  ```\n  secret\n  ```\n- Hint: look at b.\n",
    );
    let students = on_lesson(&text, &["trace", "--format", "markdown"]).ok();
    assert!(
        students.contains("Hint: look at b")
            && !students.contains("It is 99")
            && !students.contains("secret")
    );
    assert_has(
        &on_lesson(&text, &["trace", "--format", "markdown", "--key"]).ok(),
        &["It is 99", "secret"],
    );
}

#[test]
fn the_figure_after_a_question_keeps_its_answer() {
    let text = format!("{LESSON}\n## After\n\n```cesk\nstep 1\n```\n");
    let handout =
        |key: &[&str]| on_lesson(&text, &[&["trace", "--format", "text"], key].concat()).ok();
    assert!(handout(&["--key"]).split("## After").nth(1).unwrap().contains("99"));
    let students = handout(&[]);
    assert!(
        !students.contains("99")
            && !students.contains(['↓', '↑'])
            && !students.contains("takes one"),
        "{students}"
    );
}

#[test]
fn a_stop_by_a_statements_text_outlasts_an_edit() {
    let lesson = |extra: &str| {
        format!(
            "```imp\n{extra}x := 0;\nwhile x < 9 do (y := x; x := x + 2)\n```\n## A\n```cesk\nuntil \"y:=x\" 3\nask x\n```\n"
        )
    };
    for extra in ["", "z := 1;\nz := 2;\n"] {
        assert_has(&on_lesson(&lesson(extra), &["check"]).ok(), &["What is x now? 4"]);
    }
}

#[test]
fn check_warns_of_slips_with_their_lines() {
    for (slip, words) in [
        ("```cesk\nask x\n```\n- 0: Right.\n", ["a.md:12", "the right answer"]),
        ("```cesk\nask x\nask y\n```\n", ["a.md:11", "one question"]),
        ("```ceks\nstep\n```\n", ["a.md:9", "did you mean `cesk`"]),
        ("```cesk\nstep\n", ["a.md:9", "not closed"]),
        ("### Later\n```cesk\nstep\n```\n", ["a.md:9", "`##` heading"]),
        ("```cesk\nuntil 4\n```\n", ["a.md:10", "opens a group"]),
    ] {
        let text = format!(
            "```imp\nx := 1;\nwhile x > 0 do\n\n  y := x;\n  x := 0 end\n```\n## A\n{slip}"
        );
        let ran = on_lesson(&text, &["check"]);
        assert_eq!(ran.status, 0, "{}", ran.err);
        assert_has(&ran.err, &words);
    }
}

#[test]
fn markdown_is_read_as_github_reads_it() {
    let text = "```imp\nx := 1\n```\n## A\n| a | b |\n|---|---|\n| 1 | *two* |\n\n- outer\n  - inner\n\n\
        [site](https://example.org/?a&b) [bad](javascript:alert(1)) ![cat](cat.png) one\\\ntwo $\\sigma_1$ Γ ⊢ “Erdős”\n\n<!-- -->\n---\n\n\
        ## B\n```racket\n(+ 40 2)\n```\n```cesk\nend\n```\n";
    assert_has(&on_lesson(text, &["check"]).ok(), &["2 stops"]);
    let handout = |format| on_lesson(text, &["trace", "--format", format]).ok();
    let html = handout("html").replace('\n', "");
    assert_has(
        &html,
        &[
            "<td><em>two</em>",
            "outer</p><ul><li><p>inner",
            "href=\"https://example.org/?a&amp;b\"",
            "<img src=\"cat.png\"",
            "one<br>two",
            "σ₁",
            "<hr>",
            "42",
        ],
    );
    assert!(!html.contains("href=\"javascript"));
    assert_has(
        &handout("latex"),
        &[
            r"$\sigma$$_{1}$",
            r"$\Gamma$ $\vdash$",
            r"\H{o}",
            "``",
            r"\begin{tabular}",
            r"\emph{two}",
        ],
    );
    assert_has(
        &handout("markdown"),
        &["| 1 | *two* |", "    -   inner", r"$\sigma_1$", "![cat](<cat.png>)"],
    );
}

#[test]
fn a_line_stops_once_in_each_round() {
    let program = "x := 2;\nwhile x > 0 do\n  y := x;\n  x := x - 1\nend";
    assert_eq!(
        cesk("table - --lang imp --show x --at 3 --format csv", program).ok(),
        "step,x\n4,2\n8,1"
    );
}
