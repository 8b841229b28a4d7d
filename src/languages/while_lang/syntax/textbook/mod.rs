//! The reader for textbook While, in the spellings of many courses.

mod expressions;
mod lexer;
mod slips;
mod statements;

use std::collections::HashSet;

use self::lexer::{Kind, Token};
use crate::error::Error;
use crate::languages::while_lang::ast::{ExprId, Program};
use crate::languages::while_lang::dialect::Dialect;
use crate::limits;
use crate::source::deep::deep;
use crate::source::{EMPTY, Names, Span, without_comments};

const CLOSERS: [&str; 6] = ["end", "fi", "od", "done", "endif", "endwhile"];
/// With the closers, the words that are no variables unless they are assigned to.
const KEYWORDS: [&str; 23] = [
    "if", "then", "else", "while", "do", "skip", "begin", "true", "false", "not", "and", "or",
    "mod", "int", "var", "let", "vec", "if0", "do0", "read", "input", "write", "print",
];

/// If `strict`, a program that uses the course's own words must declare every name.
pub fn parse(source: &str, strict: bool) -> Result<Program, Error> {
    let (tokens, comments) = lexer::tokens(source)?;
    if tokens.len() == 1 {
        return Err(Error::syntax(Span::default(), EMPTY));
    }
    let variables = assigned_words(source, &tokens);
    let count = |words: &[&str]| {
        tokens.iter().filter(|token| words.contains(&token.span.of(source))).count()
    };
    let closes = count(&CLOSERS) > count(&["begin"]) && count(&["if", "while"]) > 0;
    let read = |closes| Parser::new(source, &tokens, &variables, closes).program();
    // The count is only wrong if a closer is also a variable, so one more reading settles it.
    let is_unsure = CLOSERS.iter().chain(&["begin"]).any(|word| variables.contains(word));
    let mut program = read(closes).or_else(|first| match is_unsure.then(|| read(!closes)) {
        Some(Ok(program)) => Ok(program),
        Some(Err(second)) if second.reach() > first.reach() => Err(second),
        _ => Err(first),
    })?;
    program.has_globals = !(strict && program.uses_course_words());
    program.source = without_comments(source, &comments);
    program.comments = comments;
    let assigns = tokens.iter().find(|token| token.kind == Kind::Becomes(None));
    program.spellings = match assigns.map(|token| token.span.of(source)) {
        Some("←") => vec![("l = e", "l ← e"), ("var x = e", "var x ← e")],
        Some(_) => vec![("l = e", "l := e"), ("var x = e", "var x := e")],
        None => Vec::new(),
    };
    program.spellings.extend((count(&["then"]) == 0).then_some(("if e then", "if (e)")));
    program.spellings.extend((count(&["do"]) == 0).then_some(("while e do", "while (e)")));
    Ok(program)
}

/// `names` are the variables of the program that the expression is about.
pub fn parse_expression(source: &str, names: &Names) -> Result<(Program, ExprId), Error> {
    let (tokens, comments) = lexer::tokens(source)?;
    let words = tokens.iter().map(|token| (token.kind, token.span.of(source)));
    let variables = words
        .filter(|(kind, word)| *kind == Kind::Text || names.find(word).is_some())
        .map(|word| word.1)
        .collect();
    let mut parser = Parser::new(source, &tokens, &variables, false);
    let expr = parser.expr()?;
    if parser.token().kind != Kind::End {
        return Err(parser.expected("the end of the expression"));
    }
    parser.program.source = without_comments(source, &comments);
    Ok((parser.program, expr))
}

/// The keywords and quoted names that the program assigns to or declares, which makes them variables.
fn assigned_words<'a>(source: &'a str, tokens: &[Token]) -> HashSet<&'a str> {
    let text = |at: usize| tokens.get(at).map_or("", |token| token.span.of(source));
    let is_assigned = |&at: &usize| {
        let (word, before, after) = (text(at), text(at.wrapping_sub(1)), tokens[at + 1]);
        let is_reserved =
            tokens[at].kind == Kind::Text || CLOSERS.contains(&word) || KEYWORDS.contains(&word);
        let starts_statement = tokens[at].starts_line
            || [";", "{", "(", ")", "then", "else", "do", "begin"].contains(&before);
        let is_declared = ["int", "var", "let", "vec", "read", "input", ","].contains(&before)
            && !tokens[at].starts_line;
        is_reserved
            && !["true", "false", "not"].contains(&word)
            && match after.kind {
                Kind::Becomes(_) => true,
                Kind::Equals => (starts_statement || is_declared) && !after.starts_line,
                _ => is_declared && tokens[at].kind == Kind::Word,
            }
    };
    (0..tokens.len() - 1).filter(is_assigned).map(text).collect()
}

struct Parser<'a> {
    source: &'a str,
    tokens: &'a [Token],
    variables: &'a HashSet<&'a str>,
    /// Every `if` and `while` has a closer.
    closes: bool,
    at: usize,
    nesting: usize,
    /// How many `begin`s, and `if`s and `while`s with closers, are open.
    open: usize,
    /// The first `if`, `while` or `begin` whose closer is indented less than it is.
    suspect: Option<Token>,
    program: Program,
}

impl<'a> Parser<'a> {
    fn new(
        source: &'a str,
        tokens: &'a [Token],
        variables: &'a HashSet<&'a str>,
        closes: bool,
    ) -> Self {
        let mut program = Program::default();
        program.dialect = Dialect::Textbook;
        Self {
            source,
            tokens,
            variables,
            closes,
            at: 0,
            nesting: 0,
            open: 0,
            suspect: None,
            program,
        }
    }

    fn token_at(&self, at: usize) -> Token {
        self.tokens[at.min(self.tokens.len() - 1)]
    }

    fn token(&self) -> Token {
        self.token_at(self.at)
    }

    fn text_at(&self, at: usize) -> &'a str {
        self.token_at(at).span.of(self.source)
    }

    fn peek(&self) -> &'a str {
        self.text_at(self.at)
    }

    fn take(&mut self) -> Token {
        self.at += 1;
        self.token_at(self.at - 1)
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.peek() == text;
        self.at += usize::from(found);
        found
    }

    /// From `start` to the end of the last token taken.
    fn since(&self, start: Token) -> Span {
        start.span.to(self.token_at(self.at - 1).span)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        if self.nesting > limits::NESTING {
            return Err(limits::nesting().within(self.token().span));
        }
        self.nesting += 1;
        let read = deep(|| read(self));
        self.nesting -= 1;
        read
    }

    /// Whether the token at `at` can name a variable.
    fn is_name(&self, at: usize) -> bool {
        let (word, kind) = (self.text_at(at), self.token_at(at).kind);
        let is_keyword = KEYWORDS.contains(&word) || CLOSERS.contains(&word);
        (kind == Kind::Word && !is_keyword) || self.variables.contains(word)
    }
}
