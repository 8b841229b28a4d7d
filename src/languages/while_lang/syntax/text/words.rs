//! Which words of a text are keywords, which are variables, and which name procedures.

use std::collections::HashSet;

use super::lexer::{Kind, Token};

pub const CLOSERS: [&str; 6] = ["end", "fi", "od", "done", "endif", "endwhile"];
/// With the closers, the words that are no variables unless they are assigned to.
#[rustfmt::skip]
pub const KEYWORDS: [&str; 23] = [
    "if", "then", "else", "while", "do", "skip", "begin", "true", "false", "not", "and", "or",
    "mod", "int", "var", "let", "vec", "if0", "do0", "read", "input", "write", "print",
];
/// These are keywords only where a statement starts or ends. As an operand, each is a variable.
#[rustfmt::skip]
pub const SOFT_KEYWORDS: [&str; 37] = [
    "par", "atomic", "protect", "await",
    "proc", "procedure", "fun", "function", "void", "local", "is", "call", "return", "val", "res",
    "ref", "name", "break", "continue", "throw", "raise", "try", "catch", "endc", "endtry", "abort",
    "for", "to", "downto", "endfor", "repeat", "until", "assert", "assume", "output", "elif", "elsif",
];
pub const DECLARERS: [&str; 4] = ["proc", "procedure", "fun", "function"];

#[derive(Default)]
pub struct Words<'a> {
    /// The keywords and quoted names that the program uses as variables.
    pub variables: HashSet<&'a str>,
    pub procedures: HashSet<&'a str>,
    /// The tokens at which a procedure is declared as in C, by its name alone.
    pub bare_declarations: HashSet<usize>,
    pub has_becomes: bool,
    pub has_handler_closers: bool,
}

fn keyword(word: &str) -> Option<&'static str> {
    let mut all = KEYWORDS.iter().chain(&CLOSERS).chain(&SOFT_KEYWORDS).chain(&["in"]);
    all.find(|keyword| keyword.eq_ignore_ascii_case(word)).copied()
}

/// Sorts the words, and puts the keywords that are in capitals in lower case. `given` are the
/// names that are set from outside.
pub fn sort<'a>(tokens: &mut [Token<'a>], given: impl Iterator<Item = &'a str>) -> Words<'a> {
    let keys = Vec::from_iter(
        tokens
            .iter()
            .map(|token| (token.kind == Kind::Word).then(|| keyword(token.word)).flatten()),
    );
    let key = |at: usize| tokens.get(at).map_or("", |token| keys[at].unwrap_or(token.word));
    let starts_statement = |at: usize| {
        let openers = [
            ";", "{", "}", "(", ")", "then", "else", "do", "begin", "is", "try", "catch", "repeat",
            "for", "in", "par", "atomic", "protect",
        ];
        tokens[at].starts_line || openers.contains(&key(at.wrapping_sub(1)))
    };
    let mut words = Words::default();
    words.variables.extend(given.filter(|name| keyword(name).is_some()));
    let mut bare = Vec::new();
    // A list of declared names goes on up to the end of its statement, past anything in brackets.
    let mut list_goes_on = None;
    let mut parameters_end = 0;
    for at in 0..tokens.len() - 1 {
        let Token { word, kind, starts_line, partner, .. } = tokens[at];
        let before = key(at.wrapping_sub(1));
        let next = tokens[at + 1];
        words.has_becomes |= kind == Kind::Becomes(None);
        words.has_handler_closers |= ["endc", "endtry"].contains(&key(at));
        let is_first = !starts_line
            && (["int", "var", "let", "vec", "local"].contains(&before)
                || ["read", "input"].contains(&before) && starts_statement(at - 1));
        list_goes_on = match list_goes_on {
            _ if is_first => Some(at),
            _ if word == ";" || starts_line && before != "," => None,
            Some(from) if at >= from => Some(at.max(partner as usize)),
            other => other,
        };
        let opens_list = next.word == "(" && !next.starts_line && next.partner as usize > at + 1;
        let after_list = tokens.get(next.partner as usize + 1).filter(|_| opens_list);
        let is_typed = ["int", "void"].contains(&before) && after_list.is_some();
        if kind == Kind::Word
            && !starts_line
            && (DECLARERS.contains(&before) && starts_statement(at - 1) || is_typed)
        {
            words.procedures.insert(word);
            parameters_end = next.partner as usize;
            continue;
        }
        if kind == Kind::Word
            && keys[at].is_none()
            && starts_statement(at)
            && after_list.is_some_and(|it| it.word == "{")
        {
            bare.push(at);
            parameters_end = next.partner as usize;
        }
        let is_hard = KEYWORDS.contains(&word) && !["read", "input"].contains(&word)
            || CLOSERS.contains(&word);
        let is_listed = before == "," && !starts_line && (is_hard || list_goes_on == Some(at));
        let is_parameter = at < parameters_end && [",", ";", ")"].contains(&next.word);
        let is_variable = match next.kind {
            Kind::Becomes(_) => true,
            Kind::Equals => (starts_statement(at) || is_first || is_listed) && !next.starts_line,
            _ => {
                kind == Kind::Word
                    && (is_first || is_listed || is_parameter || ["++", "--"].contains(&next.word))
            }
        };
        if is_variable
            && (kind == Kind::Text || keys[at].is_some())
            && !["true", "false", "not"].contains(&word)
        {
            words.variables.insert(word);
        }
    }
    // `f(x) { … }` declares f, unless f is declared already and the braces could be something else.
    let brace = |at: usize| tokens[at + 1].partner as usize + 1;
    bare.sort_by_key(|&at| tokens[brace(at)].starts_line);
    for at in bare {
        let has_only_names = tokens[at + 2..brace(at) - 1]
            .iter()
            .all(|it| it.kind == Kind::Word || [",", ";"].contains(&it.word));
        let is_plain = !words.has_becomes && !tokens[brace(at)].starts_line;
        if has_only_names && (words.procedures.insert(tokens[at].word) || is_plain) {
            words.bare_declarations.insert(at);
        }
    }
    for (token, key) in tokens.iter_mut().zip(keys) {
        if !words.variables.contains(token.word) && !words.procedures.contains(token.word) {
            token.word = key.unwrap_or(token.word);
        }
    }
    words
}
