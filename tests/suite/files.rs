//! Files as people save them, and their near misses.

use cesk::{Options, Program};

use crate::support::*;

/// The same text in each encoding and with each line end.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let encodings = |text: String| {
        let marked = format!("\u{feff}{text}");
        [
            text.chars().map(|c| c as u8).collect(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.into_bytes(),
        ]
    };
    ["\n", "\r\n", "\r"].iter().flat_map(|end| encodings(text.replace('\n', end))).collect()
}

#[test]
fn encodings_and_line_ends_change_neither_the_error_nor_its_place() {
    for (file, text, place) in [
        ("a.json", "[[\"vec\",\"é\",\"=\",[]],\n\n\t\"in\",[1,\"+\",\"é\"]]\n", "a.json:3:14"),
        ("a.WHILE", "vec é = [] // é\n\n\t1 + é\n", "a.WHILE:3:6"),
        ("a.Rkt", "(define é #t) ; é\n\n\t(+ 1 é)\n", "a.Rkt:3:2"),
        ("a.LAM", "; é\n\n\t(+ 1 (lambda (é) é))\n", "a.LAM:3:7"),
    ] {
        let expected = error(file, text);
        assert_has(&expected, &["number expected", place]);
        for bytes in savings(text) {
            let start = Program::parse(file, bytes).unwrap().start(&Options::default()).unwrap();
            let last = std::iter::successors(Some(start), cesk::Snapshot::step).last().unwrap();
            assert_eq!(last.outcome().unwrap().unwrap_err().to_string(), expected);
        }
    }
    for bytes in savings("[\n\"in\",\n7]") {
        assert_eq!(run(XRUN, &[], bytes).ok(), "7");
    }
}

#[test]
fn without_an_extension_the_contents_pick_the_language() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("mon dévoir");
    for program in [r#"["in",[3,"+",4]]"#, "let x = 3; x + 4", "; sum\n(+ 3 4)"] {
        std::fs::write(&file, program).unwrap();
        assert_eq!(run(CESK, &["run", file.to_str().unwrap()], "").ok(), "7");
    }
    assert_eq!(answer("a", "(λ (x) x)"), "#<procedure>");
    assert_has(&error("a", "(+ 1 nope)"), &["var undeclared", "nope"]);
    assert_has(&error("a", r#"["in",1,]"#), &["trailing comma"]);
}

#[test]
fn near_misses_in_json_get_their_cause_and_cure() {
    for (text, words, column) in [
        (r#"["in",1,]"#, "trailing comma; delete it", 8),
        ("[“in”,1]", "curly quote", 2),
        ("['in',1]", "single quotes", 2),
        ("[\"in\", // one\n1]", "no comments", 8),
        ("[\"in\",\u{a0}1]", "non-breaking space", 7),
        (r#"["in",1.0]"#, "write 1", 7),
        (r#"["in",1e3]"#, "no fraction or exponent", 7),
        (r#"["in",["IF0",0,["in",0],["in",0]],0]"#, "write \"if0\"", 8),
        (r#"[["let","x","=",1],"x"]"#, "no \"in\"", 20),
        (r#"["in",1] ["in",2]"#, "second document", 10),
        (r#"["in",[1,"-",2]]"#, "no subtraction", 10),
        (r#"["in" 1]"#, "comma", 7),
        (r#"[["let","count","=",1],"in","cuont"]"#, "did you mean `count`?", 29),
        (r#"[["let"," n ","=",1],"in","n"]"#, "did you mean ` n `?", 27),
        (
            r#"[["let","caf\u00e9s","=",1],"in","cafe\u0301s"]"#,
            "accents are encoded differently",
            34,
        ),
        (" ", "empty", 1),
    ] {
        assert_has(&error("a.json", text), &[words, &format!("a.json:1:{column}\n")]);
    }
}

#[test]
fn habits_from_other_languages_get_a_hint() {
    for (line, words) in [
        ("while (n) n = 0", "boolean expected"),
        ("if (n) n = 0 else n = 1", "boolean expected"),
        ("if0 (n == 1) n = 0 else n = 1", "number expected"),
        ("n = n ** 2", "written `^`"),
        ("n = 1.0", "no fraction"),
        ("n =\u{200b}1", "invisible character"),
    ] {
        assert_has(&error("a.while", &format!("let n = 1\n{line}\nn")), &[words, "a.while:2:"]);
    }
}

#[test]
fn an_empty_file_and_a_markdown_fence_are_named_in_every_language() {
    for file in ["a.json", "a.while", "a.scm", "a.lam", "a"] {
        assert_has(&error(file, "\n"), &["empty"]);
        assert_has(&error(file, "\n```\n1\n```"), &["Markdown fence", ":2:1"]);
    }
}

#[test]
fn a_lambda_that_a_code_page_lost_gets_a_hint() {
    for file in ["a.scm", "a.lam"] {
        for lost in ["?", "ë", "Î»"] {
            assert_has(&error(file, &format!("({lost} (x) x)")), &["write `lambda`", ":1:2"]);
        }
    }
}

#[test]
fn other_code_pages_and_full_width_letters_are_named() {
    let cause = |bytes: &[u8]| Program::parse("a.imp", bytes).map(drop).unwrap_err().to_string();
    assert_has(&cause(b"x := 1\xa3\xbb y := 2"), &["UTF-8"]);
    assert_has(&cause("ｉｆ x = 0 then skip".as_bytes()), &["full-width"]);
}

#[test]
fn fmt_keeps_comments_or_says_that_it_cannot() {
    let text = "// first\nlet x = 1 // second\nx";
    assert_has(&cesk("fmt - --to while", text).ok(), &["// first", "// second"]);
    assert_has(&cesk("fmt - --to json", text).err, &["comments", "dropped"]);
}
