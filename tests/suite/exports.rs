//! The documents that a trace can be. `.ci/run` also opens the HTML and compiles the LaTeX.

use crate::support::*;

const HOSTILE: &str = include_str!("../browser/odd-names.while");

#[test]
fn documents_stop_at_1000_steps_and_say_so() {
    for format in ["markdown", "latex", "html"] {
        let ran = cesk(&format!("trace forever --format {format}"), "");
        assert_has(&ran.err, &["1,000 steps", "--to"]);
        assert_has(&ran.ok(), &["stopped after 1,000 steps"]);
    }
    let last_row = |args| {
        let table = cesk(&format!("trace forever --format markdown {args}"), "").ok();
        table.lines().rfind(|line| line.starts_with('|')).unwrap().to_owned()
    };
    assert!(last_row("").starts_with("| 1000 |"));
    assert!(last_row("--to 1200").starts_with("| 1200 |"));
}

#[test]
fn no_format_lets_a_control_character_through() {
    for format in ["text", "jsonl", "markdown", "latex", "html"] {
        let document = cesk(&format!("trace - --format {format}"), HOSTILE).ok();
        assert_eq!(document.chars().find(|&c| c.is_control() && c != '\n'), None, "{format}");
    }
    for (language, program) in [
        ("scheme", "(+ 1 a\u{1b}c)"),
        ("while", "1 // \u{1b}c\n+"),
        ("lambda", "(λ (\u{1b}c) \u{1b}c)"),
    ] {
        let ran = cesk(&format!("run - --lang {language}"), program);
        assert!(!(ran.out + &ran.err).contains('\u{1b}'));
    }
}

#[test]
fn names_stay_text_in_markdown() {
    let table = cesk("trace - --format markdown", HOSTILE).ok();
    assert_has(&table, &[r"a\|b", "&lt;/script&gt;", r"\\\\x\{\}"]);
    for row in table.lines().filter(|line| line.starts_with('|')) {
        assert_eq!(row.replace(r"\\", "").replace(r"\|", "").matches('|').count(), 8, "{row}");
    }
}

#[test]
fn names_stay_text_in_latex() {
    let document = cesk("trace - --format latex", HOSTILE).ok();
    assert_has(
        &document,
        &[r"{\tt\char92}x{\tt\char123}{\tt\char125}", r"$\lambda$", r"$\rightarrow$"],
    );
    assert_eq!(document.matches(r"\end{document}").count(), 1);
}

#[test]
fn names_stay_text_in_html_which_needs_no_network() {
    let page = cesk("trace - --format html", HOSTILE).ok();
    assert_eq!(page.matches("</script>").count(), 2);
    assert!(!page.contains("<!--") && !page.contains("src=") && !page.contains("href="));
}

#[test]
fn a_rows_columns_stay_apart_where_spaces_collapse() {
    for (format, row) in [("markdown", "@0&emsp;5&emsp;n"), ("latex", r"@0\quad 5\quad n")] {
        assert_has(&cesk(&format!("trace - --format {format}"), "let n = 5; n").ok(), &[row]);
    }
}

#[test]
fn greek_is_set_in_latex_and_an_address_is_no_link_in_markdown() {
    assert_has(&cesk("trace - --format latex", "let Δ = 1; Δ").ok(), &[r"\Delta"]);
    assert!(
        !cesk("trace - --format markdown", "(let ((a@b.com 1)) a@b.com)")
            .ok()
            .lines()
            .any(|row| row.starts_with('|') && row.contains("a@b.com"))
    );
}
