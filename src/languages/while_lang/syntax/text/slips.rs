//! What to say about a text that is not textbook While, or that misleads by its layout.

use super::lexer::{Kind, Token};
use super::{CLOSERS, Parser, Reading};
use crate::error::Error;
use crate::languages::while_lang::syntax::Item;
use crate::source::text::{fit, suggestion};
use crate::source::{Span, stray_character};

/// Words that start what other courses' While has and this one lacks.
const FOREIGN: &[(&str, &str)] = &[
    ("foreach loop", "other loops are not supported; write `while`, `for` or `repeat`"),
    ("def func fn method sub", "write a procedure as `proc f(x) { … }`"),
    ("spawn join parallel thread fork cobegin", "threads are written `S par S`"),
    (
        "goto halt exit error",
        "other jumps are not supported; write `break`, `return`, `throw` or `abort`",
    ),
    ("handle except finally", "write a handler as `try … catch (x) …`"),
    ("invariant requires ensures havoc", "write `assert b`, or an annotation `{b}`"),
    ("elseif", "write `elif`"),
    ("switch case match", "`switch` is not supported; write `if`s"),
    (
        "bool boolean float real string array const nat",
        "other types are not supported; declare with `int`, `var` or `vec`",
    ),
    ("program class import module", "headers and modules are not supported"),
];

/// Whether a text that neither reading takes seems meant to have closers.
pub fn has_closers(tokens: &[Token]) -> bool {
    let count = |words: &[&str]| tokens.iter().filter(|token| words.contains(&token.word)).count();
    let has_list = |two: &&[Token]| two[0].word == ")" && two[1].word == "is";
    count(&CLOSERS) + count(&["endfor"])
        > count(&["begin", "in", "protect"]) + tokens.windows(2).filter(has_list).count()
}

/// Names the first thing that TIP has and While lacks.
pub fn refuse_tip(tokens: &[Token]) -> Result<(), Error> {
    for two in tokens.windows(2) {
        let wants_operand = !matches!(two[0].kind, Kind::Word | Kind::Number)
            && ![")", "]"].contains(&two[0].word)
            || ["return", "output"].contains(&two[0].word);
        let what = match two[1].word {
            "alloc" | "null" => "pointers",
            "*" | "&" if wants_operand => "pointers",
            "." => "records",
            "{" if two[0].kind == Kind::Equals || ["(", ",", "return"].contains(&two[0].word) => {
                "records"
            }
            _ => continue,
        };
        return Err(Error::syntax(
            two[1].span,
            format!("`{}` is refused: {what} are not supported", two[1].word),
        ));
    }
    Ok(())
}

/// Both readings take the text, so the indentation picks one, and a warning says which.
pub fn choose<'a>(open: Parser<'a>, closed: Parser<'a>) -> Parser<'a> {
    let Some(Token { word, span, .. }) = closed.doubt else { return open };
    let (mut chosen, taken) =
        if closed.has_flat_body { (open, "the variable") } else { (closed, "a closer") };
    let cause = format!(
        "this `{word}` could be a closer or the variable; by the indentation it is read as {taken}. Rename the variable"
    );
    chosen.tree.warnings.push(Error::warning(span, cause));
    chosen
}

impl<'a> Parser<'a> {
    fn foreign_word(&self, at: usize) -> Option<Error> {
        let word = self.word_at(at);
        let (_, why) =
            FOREIGN.iter().find(|group| group.0.split(' ').any(|foreign| foreign == word))?;
        Some(
            Error::syntax(self.token_at(at).span, format!("`{word}` is refused: {why}"))
                .having_read(self.token_at(at + 1).span.end()),
        )
    }

    /// The refusal of a statement that starts with a word, if the word cannot be a variable here.
    pub fn foreign_statement(&self) -> Option<Error> {
        let word = self.peek();
        let next = self.token_at(self.at + 1);
        let is_arrow = self.text.source[next.span.start()..].starts_with("<- ");
        let is_last = next.kind == Kind::End
            || self.word_at(self.at + 1) == ";" && self.token_at(self.at + 2).kind == Kind::End;
        let goes_on = matches!(next.kind, Kind::Becomes(_) | Kind::Equals | Kind::Operator(_))
            || self.word_at(self.at + 1) == "[";
        if self.token().kind != Kind::Word
            || (goes_on && !is_arrow)
            || (is_last && self.tree.names.find(word).is_some())
        {
            return None;
        }
        let lower = word.to_lowercase();
        let closes = [
            "while",
            "loop",
            "for",
            "if",
            "do",
            "proc",
            "procedure",
            "fun",
            "function",
            "repeat",
            "block",
            "program",
        ]
        .iter()
        .any(|form| {
            lower.strip_prefix("end").is_some_and(|rest| rest.trim_start_matches('_') == *form)
        }) || ["wend", "elihw", "rof", "pool"].contains(&&*lower);
        let cause = match word {
            _ if closes && self.tree.names.find(word).is_none() => {
                format!("`{word}` is no closer here; write `end`")
            }
            _ if is_arrow => format!("`<-` does not assign; write `{} := …`", fit(word, 30)),
            "do" => "a loop starts with its test: `while b do …`".to_owned(),
            _ => return self.foreign_word(self.at),
        };
        Some(Error::syntax(self.token().span, cause).having_read(next.span.end()))
    }

    /// The cause and cure for a token that is wrong wherever it stands.
    pub fn known_slip(&self) -> Option<Error> {
        let token = self.token();
        let found = self.peek();
        let before = self.token_at(self.at.saturating_sub(1));
        let cause = match found {
            "(" if before.kind == Kind::Word && before.span.end() == token.span.start() => {
                let name = fit(before.word, 30);
                let hint = suggestion(&name, self.words.procedures.iter().copied());
                let cause = format!(
                    "no procedure is called `{name}`, and function values are not supported{hint}"
                );
                let error = Error::syntax(before.span, cause).called("unknown procedure");
                return Some(error.having_read(token.span.start()));
            }
            "*" if before.word == "(" => "a comment starts with `//`, `#` or `/*`".to_owned(),
            "++" | "--" => {
                format!("`{found}` is a statement of its own, after a variable: `n{found}`")
            }
            "/=" => "there is no `/=`; write `!=` to compare, or `n := n / d` to divide".to_owned(),
            "**" => "a power is written `^`".to_owned(),
            "|" => {
                "a boolean or is `or`; a choice is `S [] S`, and threads are `S par S`".to_owned()
            }
            ":" => "a `:` is not needed; a body follows `then` or `do`, and an assignment is `:=`"
                .to_owned(),
            "'" => "a string takes double quotes".to_owned(),
            "−" => return None,
            _ if token.kind == Kind::Number && found.contains('.') => {
                "an integer has no fraction".to_owned()
            }
            _ if token.kind == Kind::Text => {
                "a string can only stand in `write` or `print`".to_owned()
            }
            _ => {
                return stray_character(found.chars().next()?)
                    .map(|cause| Error::syntax(token.span, cause))
                    .or_else(|| self.foreign_word(self.at));
            }
        };
        Some(Error::syntax(token.span, cause))
    }

    fn found(&self) -> String {
        match self.token().kind {
            Kind::End => "the end of the text".to_owned(),
            _ => format!("`{}`", fit(self.token().word, 30)),
        }
    }

    pub fn expected(&self, wanted: &str) -> Error {
        self.known_slip().unwrap_or_else(|| {
            let hint = match self.peek() {
                "]" if self.word_at(self.at.saturating_sub(1)) == "," => {
                    "; a list takes no trailing comma"
                }
                _ if self.token().kind == Kind::Becomes(None) => {
                    "; an assignment is a statement, and `=` compares"
                }
                _ => "",
            };
            Error::syntax(
                self.token().span,
                format!("expected {wanted}, but found {}{hint}", self.found()),
            )
        })
    }

    /// With one closer too few, the last opener is seldom the guilty one: the layout tells which is.
    pub fn unclosed(&self, opener: Token, closer: &str) -> Error {
        let is_alike =
            |suspect: &Token| suspect.kind == opener.kind && self.token().kind == Kind::End;
        let (blamed, place) = match self.suspect.filter(is_alike) {
            Some(suspect) => (suspect, "where its indentation ends".to_owned()),
            None if self.token().kind == Kind::End => {
                (opener, "before the end of the text".to_owned())
            }
            None => {
                (opener, format!("before the {} on line {}", self.found(), self.token().line + 1))
            }
        };
        let word = blamed.word;
        let used = self.text.tokens.iter().map(|token| token.word).find(|&text| match word {
            "if" => ["fi", "endif"].contains(&text),
            "while" => ["od", "done", "endwhile"].contains(&text),
            _ => false,
        });
        let rule = if matches!(word, "if" | "while" | "for") {
            ": in this file each `if` and `while` has its own closer"
        } else {
            ""
        };
        let cause = format!(
            "this `{word}` is never closed; expected `{}` {place}{rule}",
            used.unwrap_or(closer)
        );
        Error::syntax(blamed.span, cause).having_read(self.token().span.start())
    }

    /// For a closer or an `else` that belongs to nothing.
    pub fn stray(&self) -> Error {
        let cause = match self.peek() {
            word @ ("else" | "elif" | "elsif") => format!(
                "this `{word}` belongs to no `if`; to give a branch several statements, put `{{ … }}` around them"
            ),
            "catch" => "this `catch` belongs to no `try`".to_owned(),
            "until" => "this `until` belongs to no `repeat`".to_owned(),
            closer => format!("this `{closer}` closes nothing"),
        };
        Error::syntax(self.token().span, cause)
    }

    pub fn not_a_statement(&self, span: Span) -> Error {
        let code = span.of(self.text.source);
        let cause = match code {
            _ if code.contains("==") => "this compares; to assign, write `:=` or `=`".to_owned(),
            _ if !self.token().starts_line && self.known_slip().is_some() => return self.expected("a statement"),
            _ => "expected a statement; only the last item of a program or a block can be an expression".to_owned(),
        };
        Error::syntax(span, cause).having_read(self.token().span.start())
    }

    /// `start`, if it is an `if` or `while` whose last body is a bare statement.
    pub fn open_ended(&self, start: Token<'a>, item: Item) -> Option<Token<'a>> {
        let last = self.word_at(self.at - 1);
        let is_bare = matches!(item, Item::If { .. } | Item::Loop { .. } | Item::Count { .. })
            && ["if", "if0", "while", "do0", "for"].contains(&start.word)
            && self.reading == Reading::Open
            && !["}", "end"].contains(&last);
        let innermost = std::iter::successors(item.children().next_back(), |&body| {
            self.tree[body].keyword().and_then(|_| self.tree[body].children().next_back())
        });
        let is_bracketed = innermost.take(64).last().is_some_and(|body| {
            let span = self.tree.spans.get(body.site());
            last == ")"
                && (span.end() < self.token_at(self.at - 1).span.end()
                    || self.tree[body].children().next().is_some())
        });
        (is_bare && !is_bracketed).then_some(start)
    }

    /// Warns of spellings that come from courses which disagree on what they mean.
    pub fn warn_of_mixtures(&mut self) {
        if let Some(span) = self.first_equals.filter(|_| self.words.has_becomes) {
            let cause = "this file assigns with both `:=` and `=`, so this `=` assigns too; an annotation needs braces around nothing but its test";
            self.tree.warnings.push(Error::warning(span, cause));
        }
        if let Some(span) = self
            .first_count
            .filter(|_| self.tree.procedures.iter().any(|it| it.semicolon.is_some()))
        {
            let cause = "here a `for` loop includes its limit; courses that write `;` in a parameter list leave the limit out";
            self.tree.warnings.push(Error::warning(span, cause));
        }
    }

    /// Warns if the statement that starts here is indented as a part of the body before it.
    pub fn check_indentation(&mut self, after: Option<Token>) {
        let Some(opener) = after.filter(|opener| {
            self.token().line > opener.line && self.token().indent > opener.indent
        }) else {
            return;
        };
        // A statement that is in the middle of its line has no indentation to compare with.
        if !opener.starts_line
            && self.token().starts_line
            && self.token().indent != self.token_at(self.at - 2).indent
        {
            return;
        }
        let word = opener.word;
        let line = opener.line + 1;
        let cause = format!(
            "this is indented as part of the `{word}` on line {line}, but is not in it: without a closer, a body \
             is one statement. Put `{{ … }}` around the body"
        );
        self.tree.warnings.push(Error::warning(self.token().span, cause));
    }
}
