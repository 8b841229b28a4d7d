//! Notations of other courses and languages, which mean something else here or nothing.

use super::Parser;
use super::lexer::{self, Kind, Lexed, Token};
use crate::error::{Error, ErrorKind};
use crate::source::Span;

const COMMENTS: &str = "a comment starts with `//`, `#` or `/*`";

/// Whether tokens start as prose does, with two words side by side.
fn is_prose(tokens: &[Token]) -> bool {
    matches!(tokens, [a, b, ..] if a.kind == Kind::Word && b.kind == Kind::Word && !b.starts_line && !["mod", "div", "and", "or", "then", "do"].contains(&b.word))
}

/// A better error than the parser's, if a foreign notation stands on that error's line.
pub fn notation(text: &Lexed, error: &Error) -> Option<Error> {
    let place = error.span().filter(|_| error.kind() == ErrorKind::Syntax)?;
    let tokens = &text.tokens;
    let line = |at: usize| {
        tokens[tokens.partition_point(|token| token.span.end() <= at).min(tokens.len() - 1)].line
    };
    let lines = line(place.start())..=line(error.reach());
    (0..tokens.len() - 1).find_map(|at| {
        let (token, next) = (tokens[at], tokens[at + 1]);
        let touches = token.span.end() == next.span.start();
        let before = tokens[at.saturating_sub(1)];
        let opens = token.starts_line || [";", "if", "while", "then", "else", "do", "("].contains(&before.word);
        let inside = tokens.get(at + 1..token.partner as usize).unwrap_or_default();
        let is_numbered = tokens.get(token.partner as usize + 1).is_some_and(|it| !it.starts_line && (it.kind == Kind::Number || it.word == "^"));
        let cause = match (token.word, next.word) {
            ("*", "/") if touches => "comments do not nest: this one ended at the first `*/`; delete the inner `/*` and `*/`".to_owned(),
            _ if !lines.contains(&token.line) => return None,
            ("%", _) if opens || is_prose(&tokens[at + 1..]) => format!("`%` is the remainder, and starts no comment; {COMMENTS}"),
            ("[", _) if opens && (is_numbered || inside.iter().any(|it| matches!(it.kind, Kind::Becomes(_)) || it.word == "skip")) => {
                "labels are not supported: write `x := 1` for `[x := 1] 2`".to_owned()
            }
            ("[", _) if is_prose(inside) || opens && inside.len() == 1 => format!("`[ … ]` is an array, and no comment; {COMMENTS}"),
            (":", "int" | "integer" | "nat" | "bool" | "boolean" | "Int" | "Integer") => {
                "a type does not follow its name: declare with `int x` or `var x`".to_owned()
            }
            ("-", ">") | ("→", _) if touches || token.word == "→" => {
                "guarded commands are not supported: write `if b then …` or `while b do …`".to_owned()
            }
            ("program", _) if opens && next.kind == Kind::Word => "a program has no header: delete this line, and start with the first statement".to_owned(),
            _ => return None,
        };
        Some(Error::syntax(token.span, cause).having_read(error.reach()))
    })
}

impl Parser<'_> {
    /// Warns of the comments that would be code in Python or C, and of code that would be a comment in TeX.
    pub fn warn_of_comments(&mut self) {
        let Lexed { source, tokens, comments } = self.text;
        for &span in comments {
            let text = span.of(source);
            let before = tokens[..tokens.len() - 1]
                .partition_point(|token| token.span.start() < span.start())
                .wrapping_sub(1);
            let gap = tokens.get(before).map(|token| &source[token.span.end()..span.start()]);
            let follows_operand =
                gap.is_some_and(|gap| !gap.contains('\n')) && self.ends_operand(before);
            let cause = match text.split_at_checked(2) {
                Some(("//", rest)) if follows_operand && self.is_operand(rest) => {
                    "`//` starts a comment here; to divide, write `/`"
                }
                Some(("--", rest)) if !rest.starts_with(' ') && self.is_operand(rest) => {
                    "`--` starts a comment here; to subtract 1, write `n--`"
                }
                _ => continue,
            };
            self.tree
                .warnings
                .push(Error::warning(Span::new(span.start(), span.start() + 2), cause));
        }
        if let Some(token) = tokens.iter().find(|token| token.starts_line && token.word == "%") {
            let cause = format!("this `%` takes a remainder of the line before; {COMMENTS}");
            self.tree.warnings.push(Error::warning(token.span, cause));
        }
    }

    /// Whether a comment's text has only numbers, the program's variables and signs, in turn.
    fn is_operand(&self, text: &str) -> bool {
        let Ok(Lexed { tokens, .. }) =
            lexer::tokens(&text[..crate::source::text::boundary(text, 200)], false)
        else {
            return false;
        };
        let ends = |token: &&Token| {
            token.kind == Kind::End || [";", "then", "do", "{"].contains(&token.word)
        };
        let code = Vec::from_iter(tokens.iter().take_while(|token| !ends(token)));
        let is_atom = |token: &Token| {
            token.kind == Kind::Number || self.tree.names.find(token.word).is_some()
        };
        let is_sign = |token: &Token| {
            matches!(token.kind, Kind::Operator(_) | Kind::Equals) || "()[]".contains(token.word)
        };
        code.first().is_some_and(|first| is_atom(first) || first.word == "(")
            && code.iter().all(|token| is_atom(token) || is_sign(token))
            && code.windows(2).all(|two| !(is_atom(two[0]) && is_atom(two[1])))
    }
}
