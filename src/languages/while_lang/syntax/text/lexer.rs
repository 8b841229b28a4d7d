//! The tokens of While as text. Each spelling of a thing becomes the same token here.

use crate::error::Error;
use crate::languages::while_lang::syntax::Op;
use crate::source::{Span, json};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A name or a keyword.
    Word,
    /// A word or a string that can only be a variable.
    Name,
    Number,
    Text,
    /// `:=` or `←`; with an operator, `+=` and its like.
    Becomes(Option<Op>),
    /// `=`, which assigns or compares.
    Equals,
    Operator(Op),
    Not,
    /// Any other character, brackets and separators included.
    Mark,
    End,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    /// The token's text; for a keyword in capitals, the keyword.
    pub word: &'a str,
    pub span: Span,
    pub starts_line: bool,
    /// The token's line, from 0, and how far that line is indented.
    pub line: u32,
    pub indent: u32,
    /// For an opening bracket, the number of the token that closes it, or else its own.
    pub partner: u32,
}

pub struct Lexed<'a> {
    pub source: &'a str,
    /// The last is [`Kind::End`].
    pub tokens: Vec<Token<'a>>,
    pub comments: Vec<Span>,
}

fn starts_name(c: char) -> bool {
    (c.is_alphabetic() && !c.is_numeric()) || c == '_'
}

fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Whether the course's readable syntax can write a name without quotes.
pub fn is_plain_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name) && text != "else"
}

/// Each token with its spellings.
#[rustfmt::skip]
const SIGNS: &[(Kind, &[&str])] = {
    use Kind::{Becomes, Equals, Mark, Not, Operator};
    use Op::*;
    &[
        (Becomes(None), &[":=", "←", "≔"]), (Equals, &["="]),
        (Becomes(Some(Add)), &["+="]), (Becomes(Some(Sub)), &["-="]), (Becomes(Some(Mul)), &["*="]),
        (Operator(Eq), &["=="]), (Operator(Ne), &["!=", "<>", "≠"]),
        (Operator(Lt), &["<"]), (Operator(Le), &["<=", "≤", "⩽", "≦"]),
        (Operator(Gt), &[">"]), (Operator(Ge), &[">=", "≥", "⩾", "≧"]),
        (Operator(Add), &["+"]), (Operator(Sub), &["-", "−"]),
        (Operator(Mul), &["*", "×", "∗", "·", "⋅"]), (Operator(Div), &["/", "÷", "∕"]), (Operator(Mod), &["%"]),
        (Operator(And), &["&&", "&", "∧"]), (Operator(Or), &["||", "∨"]), (Not, &["!", "¬", "~"]),
        (Operator(Implies), &["=>", "==>", "⇒"]), (Operator(Pow), &["^"]),
        (Mark, &["/=", "++", "**"]),
    ]
};

/// The longest sign that starts a text, and its length.
fn sign(text: &str) -> Option<(Kind, usize)> {
    let all = SIGNS.iter().flat_map(|(kind, signs)| signs.iter().map(|sign| (*kind, *sign)));
    all.filter(|sign| text.starts_with(sign.1))
        .map(|(kind, sign)| (kind, sign.len()))
        .max_by_key(|sign| sign.1)
}

/// With `has_negatives`, a `-` just before a digit is part of the number.
pub fn tokens(text: &str, has_negatives: bool) -> Result<Lexed<'_>, Error> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut comments = Vec::new();
    let mut open = Vec::new();
    let mut at = 0;
    let mut line = 0;
    let mut indent = 0;
    let mut starts_line = true;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let is_unequal = first == '#' && !starts_line && is_unequal(&tokens, &rest[1..]);
        if let Some(length) = comment(text, at, starts_line)?.filter(|_| !is_unequal) {
            comments.push(Span::new(at, at + length));
            let lines = rest[..length].matches('\n').count() as u32;
            at += length;
            line += lines;
            starts_line |= lines > 0;
            continue;
        }
        if first.is_whitespace() {
            match first {
                '\n' => {
                    line += 1;
                    indent = 0;
                    starts_line = true;
                }
                '\t' if starts_line => indent += 8 - indent % 8,
                _ => indent += u32::from(starts_line),
            }
            at += first.len_utf8();
            continue;
        }
        let run = |more: fn(char) -> bool| {
            rest.char_indices().skip(1).find(|c| !more(c.1)).map_or(rest.len(), |c| c.0)
        };
        let digits = if has_negatives { rest.strip_prefix('-').unwrap_or(rest) } else { rest };
        let (kind, length) = match first {
            '#' => (Kind::Operator(Op::Ne), 1),
            '-' if !starts_line && is_decrement(rest) => (Kind::Mark, 2),
            '"' => (Kind::Text, json::string_length(rest)),
            _ if digits.starts_with(|c: char| c.is_ascii_digit()) => {
                (Kind::Number, run(|c| continues_name(c) || c == '.'))
            }
            _ if starts_name(first) => {
                (Kind::Word, run(|c| continues_name(c) || c == '\'' || c == '′'))
            }
            '(' | ')' | '{' | '}' | '[' | ']' | ';' => (Kind::Mark, 1),
            _ => sign(rest).unwrap_or((Kind::Mark, first.len_utf8())),
        };
        let number = tokens.len();
        match first {
            '(' | '[' => open.push(number),
            ')' | ']' => {
                open.pop().into_iter().for_each(|opener| tokens[opener].partner = number as u32)
            }
            _ => {}
        }
        let span = Span::new(at, at + length);
        let word = &rest[..length];
        tokens.push(Token { kind, word, span, starts_line, line, indent, partner: number as u32 });
        at += length;
        starts_line = false;
    }
    let end = tokens.last().map_or(0, |last| last.span.end());
    let span = Span::new(end, end);
    let kind = Kind::End;
    tokens.push(Token { kind, word: "", span, starts_line: true, line, indent: 0, partner: 0 });
    Ok(Lexed { source: text, tokens, comments })
}

/// Whether a text starts with a `--` that no operand follows.
fn is_decrement(text: &str) -> bool {
    let Some(rest) = text.strip_prefix("--") else { return false };
    let rest = rest.trim_start_matches([' ', '\t']);
    let word = rest.split(|c| !continues_name(c)).next().unwrap_or("").to_lowercase();
    let ends = ["do", "else", "elif", "elsif", "until", "catch", "endc", "endtry", "endfor"];
    rest.is_empty()
        || rest.starts_with(['\n', ';', ',', ')', ']', '{', '}', '/', '#'])
        || ends.iter().chain(&super::CLOSERS).any(|end| *end == word)
}

/// Whether a `#` stands within a test, and the `rest` of its line reads on to a `then` or a `do`.
fn is_unequal(before: &[Token], rest: &str) -> bool {
    let is = |token: &Token, words: &[&str]| {
        words.iter().any(|word| token.word.eq_ignore_ascii_case(word))
    };
    let line = before.last().map(|last| last.line);
    let mut earlier = before.iter().rev().take_while(|token| Some(token.line) == line).take(200);
    let head =
        earlier.find(|token| is(token, &["if", "elif", "elsif", "while", "then", "do", ";", "{"]));
    let is_joiner = |token: &Token| is(token, &["and", "or", "mod", "div", "not"]);
    let mut operand = before.iter().rev().take(200).take_while(|token| {
        !is_joiner(token)
            && !matches!(token.kind, Kind::Operator(Op::And | Op::Or))
            && Some(token.span) != head.map(|head| head.span)
    });
    let has_compared = operand.any(|token| {
        matches!(
            token.kind,
            Kind::Equals | Kind::Operator(Op::Eq | Op::Ne | Op::Lt | Op::Le | Op::Gt | Op::Ge)
        )
    });
    let goal = match head {
        Some(head) if !has_compared && is(head, &["while"]) => "do",
        Some(head) if !has_compared && is(head, &["if", "elif", "elsif"]) => "then",
        _ => return false,
    };
    let line = rest[..crate::source::text::boundary(rest, 400)]
        .lines()
        .next()
        .unwrap_or("")
        .replace('#', "≠");
    let Ok(Lexed { tokens, .. }) = tokens(&line, false) else { return false };
    let Some(end @ 1..) = tokens.iter().position(|token| is(token, &[goal])) else { return false };
    // Prose has words side by side, and marks that no expression has.
    let is_operand =
        |token: &Token| matches!(token.kind, Kind::Word | Kind::Number) && !is_joiner(token);
    tokens[..end].windows(2).all(|two| !two.iter().all(is_operand))
        && tokens[..end]
            .iter()
            .all(|token| token.kind != Kind::Mark || "()[],".contains(token.word))
}

/// The length of the comment that starts at `at`, if one does.
fn comment(text: &str, at: usize, starts_line: bool) -> Result<Option<usize>, Error> {
    let rest = &text[at..];
    if let Some(inside) = rest.strip_prefix("/*") {
        let unclosed = || Error::syntax(Span::new(at, at + 2), "this comment is never closed");
        return Ok(Some(inside.find("*/").ok_or_else(unclosed)? + 4));
    }
    let is_space = |c: Option<char>| c.is_none_or(char::is_whitespace);
    let dashes = rest.starts_with("--")
        && (starts_line
            || is_space(text[..at].chars().next_back()) && is_space(rest[2..].chars().next()));
    Ok((dashes || rest.starts_with("//") || rest.starts_with('#'))
        .then(|| rest.find('\n').unwrap_or(rest.len())))
}
