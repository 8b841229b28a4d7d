//! The one parser for While as text: textbook While in the spellings of many courses, and the
//! course's readable syntax, which `course.rs` narrows it to. Where a text could be read in
//! several ways, each way is tried.

mod annotations;
mod calls;
mod course;
mod expressions;
mod foreign;
mod groups;
mod lexer;
mod loops;
mod slips;
mod statements;
mod threads;
mod words;

use std::cell::Cell;

pub use self::lexer::is_plain_name;
use self::lexer::{Kind, Lexed, Token};
use self::words::{CLOSERS, KEYWORDS, Words};
use super::{Dialect, ExprId, FileKind, Item, ProcId, Tree, VarId};
use crate::error::Error;
use crate::limits;
use crate::machine::Options;
use crate::source::deep::deep;
use crate::source::{Span, without_comments};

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

/// A form that may or may not have a closer of its own. One file answers each question one way.
#[derive(Clone, Copy)]
enum CloserQuestion {
    /// `proc p(x) is`, before a group.
    Is = 1,
    /// A `for` whose body is in braces.
    For = 2,
    Catch = 4,
}

/// The answers that a reading gives, and the questions that any has met, as bits.
#[derive(Default)]
struct Answers {
    given: Cell<u8>,
    met: Cell<u8>,
}

pub fn course(source: &str) -> Result<Tree, Error> {
    let text = course::tokens(source)?;
    Parser::new(&text, &Words::default(), &Answers::default(), Reading::Course)
        .program()
        .map(Parser::finish)
}

pub fn textbook(source: &str, file_kind: FileKind, options: &Options) -> Result<Tree, Error> {
    let mut text = lexer::tokens(source, false)?;
    if file_kind == FileKind::Tip {
        slips::refuse_tip(&text.tokens)?;
    }
    let words = words::sort(&mut text.tokens, options.globals.iter().map(|set| &*set.0));
    let answers = Answers::default();
    let mut best = with_answers(&text, &words, &answers);
    for given in (1..8).filter(|given| given & !answers.met.get() == 0) {
        let Err(error) = &best else { break };
        answers.given.set(given);
        best = with_answers(&text, &words, &answers)
            .map_err(|other| if other.reach() > error.reach() { other } else { error.clone() });
    }
    best.map_err(|error| foreign::notation(&text, &error).unwrap_or(error))
}

/// Reads a text with closers and without.
fn with_answers(text: &Lexed, words: &Words, answers: &Answers) -> Result<Tree, Error> {
    let read = |reading| Parser::new(text, words, answers, reading).program();
    // Only a closer that is also a variable can leave both readings standing.
    let is_unsure = CLOSERS.iter().chain(&["begin"]).any(|word| words.variables.contains(word));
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

/// Adds an expression to the tree of the program that it is about.
pub fn expression(source: &str, tree: Tree) -> Result<(Tree, ExprId), Error> {
    let mut text = lexer::tokens(source, false)?;
    let mut words = Words::default();
    for token in &mut text.tokens {
        let name = tree.names.find(token.word).filter(|_| token.kind == Kind::Word);
        if tree.procedures.iter().any(|procedure| Some(procedure.name) == name) {
            words.procedures.insert(token.word);
        } else if token.kind == Kind::Text || name.is_some() {
            token.kind = Kind::Name;
        }
    }
    words::sort(&mut text.tokens, [].into_iter());
    let answers = Answers::default();
    let mut parser = Parser { tree, ..Parser::new(&text, &words, &answers, Reading::Open) };
    let expr = parser.expr()?;
    if parser.token().kind != Kind::End {
        return Err(parser.expected("the end of the expression"));
    }
    Ok((parser.tree, expr))
}

struct Parser<'a> {
    text: &'a Lexed<'a>,
    words: &'a Words<'a>,
    answers: &'a Answers,
    /// The procedure and the group that are being read, and the newest variable of that body.
    owner: Option<ProcId>,
    group: usize,
    newest: Option<VarId>,
    /// The first assignment with `=`, and the first `to` of a counting loop.
    first_equals: Option<Span>,
    first_count: Option<Span>,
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
    fn new(
        text: &'a Lexed<'a>,
        words: &'a Words<'a>,
        answers: &'a Answers,
        reading: Reading,
    ) -> Self {
        let mut tree = Tree::default();
        tree.dialect = if reading == Reading::Course { Dialect::Course } else { Dialect::Textbook };
        Self {
            text,
            words,
            answers,
            owner: None,
            group: 0,
            newest: None,
            first_equals: None,
            first_count: None,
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

    /// Whether this reading gives a form a closer of its own.
    fn has_closer(&self, question: CloserQuestion) -> bool {
        self.answers.met.update(|met| met | question as u8);
        self.answers.given.get() & question as u8 != 0
    }

    fn finish(mut self) -> Tree {
        self.warn_of_mixtures();
        self.warn_of_comments();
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
        // A keyword in capitals can still be an operand, as a soft one can.
        let is_capitalised = || word != self.token_at(at).span.of(self.text.source);
        kind == Kind::Name
            || kind == Kind::Word && (!is_keyword() || is_capitalised())
            || self.words.variables.contains(word)
    }
}
