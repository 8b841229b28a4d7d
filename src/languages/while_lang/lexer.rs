//! The tokens of the readable syntax.

use crate::source::{Span, json};

/// Splits text into words, integers, strings, line ends and operators. Never fails: the parser
/// explains what it cannot use. The last token is empty.
pub fn tokens(text: &str) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let run = |from: usize, more: fn(char) -> bool| {
            rest[from..].find(|c| !more(c)).map_or(rest.len(), |length| from + length)
        };
        let is_number = rest.strip_prefix('-').unwrap_or(rest).starts_with(char::is_numeric);
        let is_comment = rest.starts_with("//");
        let length = match first {
            _ if is_comment => run(0, |c| c != '\n'),
            '"' => json::string_length(rest),
            _ if is_number => run(first.len_utf8(), |c| continues_name(c) || c == '.'),
            _ if starts_name(first) => run(0, continues_name),
            _ if FOREIGN_OPERATORS.iter().any(|operator| rest.starts_with(operator)) => 2,
            _ => first.len_utf8(),
        };
        if !is_comment && !matches!(first, ' ' | '\t' | '\u{c}') {
            spans.push(Span::new(at, at + length));
        }
        at += length;
    }
    let end = text.trim_end().len();
    spans.push(Span::new(end, end));
    spans
}

/// Not part of While, but kept whole so that an error can name them.
const FOREIGN_OPERATORS: [&str; 11] =
    ["==", "!=", "<=", ">=", ":=", "+=", "-=", "*=", "++", "--", "/*"];

fn starts_name(c: char) -> bool {
    (c.is_alphabetic() && !c.is_numeric()) || c == '_'
}

fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Whether a name can be written without quotes.
pub fn is_plain_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name) && text != "else"
}

/// What to tell someone who wrote this token out of a habit from another language.
pub fn habit(token: &str) -> Option<&'static str> {
    Some(match token {
        "while" | "for" | "do" | "loop" => {
            "the only loop is `do0 (e) { … }`; it runs while e is not 0"
        }
        "if" | "elif" => "the conditional is `if0 (e) … else …`; it tests whether e is 0",
        "var" | "int" | "const" => "declare a variable with `let x = …`",
        "return" | "print" => "a program's answer is its last expression, written on its own",
        "==" | "!=" | "<" | ">" | "<=" | ">=" | "!" => {
            "there are no comparisons; `if0 (a + -1 * b)` tests whether a equals b"
        }
        "-" | "--" | "-=" => "there is no subtraction; write `n + -1`, or `a + -1 * b`",
        "+=" | "*=" | "++" | ":=" => "assignment is written in full: `n = n + 1`",
        "/" | "%" => "the only operators are `+` and `*`",
        "#" | "/*" => "a comment starts with `//`",
        "'" => "a name that needs quotes takes double ones",
        _ => return None,
    })
}
