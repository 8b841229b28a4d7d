//! The one parser for While as text: textbook While in the spellings of many courses, and the
//! course's readable syntax, which `course.rs` narrows it to. Where a text could be read in
//! several ways, each way is tried.

mod course;
mod expressions;
mod groups;
mod lexer;
mod slips;
mod statements;

use std::collections::HashSet;

pub use self::lexer::is_plain_name;
use self::lexer::{Kind, Lexed, Token};
use super::{Dialect, ExprId, Item, Tree};
use crate::error::Error;
use crate::limits;
use crate::source::deep::deep;
use crate::source::{Names, Span, without_comments};

const CLOSERS: [&str; 6] = ["end", "fi", "od", "done", "endif", "endwhile"];
/// With the closers, the words that are no variables unless they are assigned to.
const KEYWORDS: [&str; 23] = [
    "if", "then", "else", "while", "do", "skip", "begin", "true", "false", "not", "and", "or",
    "mod", "int", "var", "let", "vec", "if0", "do0", "read", "input", "write", "print",
];

/// An item, and where it is written.
type Placed = (Item, Span);

/// One way to read a text.
#[derive(Clone, Copy, PartialEq)]
enum Reading {
    Course,
    /// A body is one statement.
    Open,
    /// Every `if` and `while` has a closer.
    Closed,
}

pub fn course(source: &str) -> Result<Tree, Error> {
    Parser::new(&course::tokens(source)?, &HashSet::new(), Reading::Course)
        .program()
        .map(Parser::finish)
}

pub fn textbook(source: &str) -> Result<Tree, Error> {
    let text = lexer::tokens(source, false)?;
    let variables = assigned_words(&text.tokens);
    let read = |reading| Parser::new(&text, &variables, reading).program();
    // Only a closer that is also a variable can leave both readings standing.
    let is_unsure = CLOSERS.iter().chain(&["begin"]).any(|word| variables.contains(word));
    let open = match read(Reading::Open) {
        Ok(open) if !is_unsure => return Ok(open.finish()),
        open => open,
    };
    match (open, read(Reading::Closed)) {
        (Ok(open), Ok(closed)) => Ok(slips::choose(open, closed).finish()),
        (Ok(only), _) | (_, Ok(only)) => Ok(only.finish()),
        (Err(open), Err(closed)) if is_unsure => {
            Err(if closed.reach() > open.reach() { closed } else { open })
        }
        (Err(open), Err(closed)) => {
            Err(if slips::has_closers(&text.tokens) { closed } else { open })
        }
    }
}

/// `names` are the variables of the program that the expression is about.
pub fn expression(source: &str, names: &Names) -> Result<(Tree, ExprId), Error> {
    let mut text = lexer::tokens(source, false)?;
    for token in &mut text.tokens {
        if token.kind == Kind::Text || token.kind == Kind::Word && names.find(token.word).is_some()
        {
            token.kind = Kind::Name;
        }
    }
    let variables = HashSet::new();
    let mut parser = Parser::new(&text, &variables, Reading::Open);
    let expr = parser.expr()?;
    if parser.token().kind != Kind::End {
        return Err(parser.expected("the end of the expression"));
    }
    Ok((parser.finish(), expr))
}

/// The keywords and quoted names that the program assigns to or declares, which makes them variables.
fn assigned_words<'a>(tokens: &[Token<'a>]) -> HashSet<&'a str> {
    let is_assigned = |&at: &usize| {
        let Token { word, kind, starts_line, .. } = tokens[at];
        let before = tokens.get(at.wrapping_sub(1)).map_or("", |token| token.word);
        let is_reserved = kind == Kind::Text || CLOSERS.contains(&word) || KEYWORDS.contains(&word);
        let starts_statement =
            starts_line || [";", "{", "(", ")", "then", "else", "do", "begin"].contains(&before);
        let is_declared =
            ["int", "var", "let", "vec", "read", "input", ","].contains(&before) && !starts_line;
        is_reserved
            && !["true", "false", "not"].contains(&word)
            && match tokens[at + 1].kind {
                Kind::Becomes(_) => true,
                Kind::Equals => (starts_statement || is_declared) && !tokens[at + 1].starts_line,
                _ => is_declared && kind == Kind::Word,
            }
    };
    (0..tokens.len() - 1).filter(is_assigned).map(|at| tokens[at].word).collect()
}

struct Parser<'a> {
    text: &'a Lexed<'a>,
    variables: &'a HashSet<&'a str>,
    reading: Reading,
    at: usize,
    nesting: usize,
    /// How many `begin`s, and `if`s and `while`s with closers, are open.
    open: usize,
    /// The first `if`, `while` or `begin` whose closer is indented less than it is.
    suspect: Option<Token<'a>>,
    /// The first closer that is also a variable, and whether some body is not indented as one.
    doubt: Option<Token<'a>>,
    has_flat_body: bool,
    tree: Tree,
}

impl<'a> Parser<'a> {
    fn new(text: &'a Lexed<'a>, variables: &'a HashSet<&'a str>, reading: Reading) -> Self {
        let mut tree = Tree::default();
        tree.dialect = if reading == Reading::Course { Dialect::Course } else { Dialect::Textbook };
        Self {
            text,
            variables,
            reading,
            at: 0,
            nesting: 0,
            open: 0,
            suspect: None,
            doubt: None,
            has_flat_body: false,
            tree,
        }
    }

    fn finish(mut self) -> Tree {
        self.tree.source = without_comments(self.text.source, &self.text.comments);
        self.tree.comments = self.text.comments.clone();
        self.tree
    }

    fn token_at(&self, at: usize) -> Token<'a> {
        self.text.tokens[at.min(self.text.tokens.len() - 1)]
    }

    fn token(&self) -> Token<'a> {
        self.token_at(self.at)
    }

    /// A token's word or sign. A token that can only be a variable has none.
    fn word_at(&self, at: usize) -> &'a str {
        Some(self.token_at(at))
            .filter(|token| token.kind != Kind::Name)
            .map_or("", |token| token.word)
    }

    fn peek(&self) -> &'a str {
        self.word_at(self.at)
    }

    fn take(&mut self) -> Token<'a> {
        self.at += 1;
        self.token_at(self.at - 1)
    }

    fn eat(&mut self, word: &str) -> bool {
        let found = self.peek() == word;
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
        let Token { word, kind, .. } = self.token_at(at);
        let is_keyword = || KEYWORDS.contains(&word) || CLOSERS.contains(&word);
        kind == Kind::Name || kind == Kind::Word && !is_keyword() || self.variables.contains(word)
    }
}
