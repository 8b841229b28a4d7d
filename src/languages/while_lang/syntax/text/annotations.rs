//! Assertions, and the Hoare annotations that stand for them.

use super::lexer::{Kind, Token};
use super::{Parser, Placed};
use crate::error::Error;
use crate::languages::while_lang::syntax::{Item, Keyword};

impl Parser<'_> {
    /// `assert b` or `assume b`
    pub fn assertion(&mut self, keyword: Keyword) -> Result<Item, Error> {
        self.at += 1;
        Ok(Item::Assert { keyword, test: self.expr()? })
    }

    /// `{b}`
    pub fn annotation(&mut self) -> Result<Placed, Error> {
        let start = self.token();
        let item = self.assertion(Keyword::Assert)?;
        self.at += 1;
        Ok((item, self.since(start)))
    }

    /// If braces around nothing but a test start at a token, the token after them.
    fn annotation_end(&mut self, brace: usize) -> Option<usize> {
        (self.words.has_becomes && self.word_at(brace) == "{").then_some(())?;
        let is_foreign = |token: &Token| {
            ["{", "}", ";", "read", "input"].contains(&token.word)
                || matches!(token.kind, Kind::Becomes(_))
        };
        let end = brace + 1 + self.text.tokens[brace + 1..].iter().position(is_foreign)?;
        (self.word_at(end) == "}").then_some(())?;
        let here = std::mem::replace(&mut self.at, brace + 1);
        let is_test = self.expr().is_ok_and(|test| self.tree[test].is_test()) && self.at == end;
        self.at = here;
        is_test.then_some(end + 1)
    }

    pub fn is_annotation(&mut self) -> bool {
        self.annotation_end(self.at).is_some()
    }

    /// Asks a question at another token.
    fn ahead<T>(&mut self, at: usize, ask: impl FnOnce(&mut Self) -> T) -> T {
        let here = std::mem::replace(&mut self.at, at);
        let answer = ask(self);
        self.at = here;
        answer
    }

    /// Whether braces around a test are all that is left of a group.
    pub fn is_lone_annotation(&mut self) -> bool {
        self.annotation_end(self.at).is_some_and(|end| {
            self.open += 1;
            let is_last = self.ahead(end, |parser| {
                while parser.eat(";") {}
                parser.at_group_end()
            });
            self.open -= 1;
            is_last
        })
    }

    /// Whether an annotation stands here, and the body of `opener` comes only after it.
    pub fn is_annotation_before_body(&mut self, opener: Token, closes: bool) -> bool {
        let Some(end) = self.annotation_end(self.at) else { return false };
        let next = self.token_at(end);
        if closes || self.is_lone_annotation() || next.word == ";" {
            return closes && !self.is_lone_annotation();
        }
        // `{x = 1}` could be a body itself, so the layout must show that another follows.
        let could_assign =
            self.token_at(self.at + 2).kind == Kind::Equals || self.word_at(self.at + 2) == "[";
        let opens_group =
            ["{", "(", "begin"].contains(&next.word) && self.annotation_end(end).is_none();
        !could_assign
            || !next.starts_line && self.annotation_end(end).is_none()
            || next.indent > opener.indent
            || opens_group
    }

    pub fn is_annotation_before(&mut self, word: &str) -> bool {
        self.annotation_end(self.at).is_some_and(|end| self.word_at(end) == word)
    }

    /// A loop checks its invariant before its first test and after each round, so it is read twice.
    pub fn invariant(&mut self) -> Result<[Placed; 2], Error> {
        Ok([self.ahead(self.at, Self::annotation)?, self.annotation()?])
    }
}
