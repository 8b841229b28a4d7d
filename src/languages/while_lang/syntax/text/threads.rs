//! `or`, `par`, `atomic` and `await`.

use super::lexer::Kind;
use super::{Parser, Placed, Reading};
use crate::error::Error;
use crate::languages::while_lang::syntax::Item;

/// The words that start a statement, and no expression.
const OPENERS: &str = "{ skip if if0 while do0 for repeat begin print write output read var int let vec call return throw raise \
break continue abort assert assume try atomic protect await";

/// A bracket is searched only so far for the signs of a statement.
const MOST_SEARCHED: usize = 200;

impl Parser<'_> {
    /// Statements that `par` joins, each of which may be some that `or` joins.
    pub fn threads(&mut self) -> Result<Vec<Placed>, Error> {
        self.joined(Self::eat_par, Item::Par, |parser| {
            parser.joined(Self::eat_or, Item::Or, Self::statement)
        })
    }

    fn joined(
        &mut self,
        eat: fn(&mut Self) -> bool,
        join: fn(crate::languages::while_lang::syntax::Items) -> Item,
        side: fn(&mut Self) -> Result<Vec<Placed>, Error>,
    ) -> Result<Vec<Placed>, Error> {
        let start = self.token();
        let outer = self.newest;
        let mut items = side(self)?;
        let mut sides = Vec::new();
        loop {
            let end = self.since(start);
            let goes_on = self.reading != Reading::Course && eat(self);
            if !goes_on && sides.is_empty() {
                return Ok(items);
            }
            let span = match items[..] {
                [] => {
                    return Err(Error::syntax(
                        end,
                        "a procedure's declaration cannot be a thread or a side of an `or`",
                    ));
                }
                [.., (Item::Result(_), span)] => return Err(self.not_a_statement(span)),
                _ => Self::extent(&items).unwrap_or(end),
            };
            sides.push(self.group(items, span));
            self.newest = outer;
            if !goes_on {
                return Ok(vec![(join(self.tree.add_items(sides)), self.since(start))]);
            }
            if self.at_group_end() {
                return Err(self.expected("a statement"));
            }
            items = side(self)?;
        }
    }

    fn eat_par(&mut self) -> bool {
        let next = self.token_at(self.at + 1);
        let is_variable =
            matches!(next.kind, Kind::Becomes(_) | Kind::Equals | Kind::Operator(_) | Kind::End)
                || [";", "[", "++", "--"].contains(&next.word);
        ["||", "∥", "‖"].iter().any(|sign| self.eat(sign))
            || !is_variable && !self.words.procedures.contains("par") && self.eat("par")
    }

    fn eat_or(&mut self) -> bool {
        if self.is_box(self.at) {
            self.at += 2;
            return true;
        }
        let is_variable =
            matches!(self.token_at(self.at + 1).kind, Kind::Becomes(_) | Kind::Equals);
        self.eat("□")
            || self.eat("▯")
            || !is_variable && !self.words.variables.contains("or") && self.eat("or")
    }

    /// Whether `[]` stands at a token.
    pub fn is_box(&self, at: usize) -> bool {
        [self.word_at(at), self.word_at(at + 1)] == ["[", "]"]
    }

    /// Whether what starts at a token can be a statement only, so that an `or` before it is no operator.
    pub fn is_statement_only(&self, at: usize) -> bool {
        let is_opener = |at: usize| {
            let word = self.word_at(at);
            OPENERS.split(' ').any(|opener| opener == word)
                && !self.words.variables.contains(word)
                && !self.words.procedures.contains(word)
                && (self.operator_kind(at + 1).is_none()
                    || ["-", "or", "||"].contains(&self.word_at(at + 1)))
                && (word != "read"
                    || self.is_name(at + 1)
                    || self.word_at(at + 1) == "(" && self.word_at(at + 2) != ")")
        };
        let assigns = |at: usize| {
            matches!(self.token_at(at).kind, Kind::Becomes(_))
                || ["++", "--"].contains(&self.word_at(at))
        };
        if self.word_at(at) == "(" {
            let mut inside = (at + 1..self.token_at(at).partner as usize).take(MOST_SEARCHED);
            return inside.any(|at| {
                assigns(at)
                    || self.word_at(at) == "par" && self.is_statement_after_par(at)
                    || is_opener(at)
                    || self.word_at(at) == ";" && self.token_at(at + 2).kind == Kind::Equals
            });
        }
        let after_index =
            |&at: &usize| (self.word_at(at) == "[").then(|| self.token_at(at).partner as usize + 1);
        is_opener(at)
            || std::iter::successors(Some(at + 1), after_index).take(MOST_SEARCHED).any(assigns)
    }

    fn is_statement_after_par(&self, at: usize) -> bool {
        self.token_at(at + 1).kind == Kind::Word && self.operator_kind(at + 1).is_none()
    }

    /// Whether an `or` or `||` stands here, and after it nothing but a call.
    pub fn joins_calls(&self) -> bool {
        let after = self.token_at(self.at + 2).partner as usize + 1;
        ["or", "||"].contains(&self.peek())
            && self.words.procedures.contains(self.word_at(self.at + 1))
            && (self.operator_kind(after).is_none() || ["or", "||"].contains(&self.word_at(after)))
    }

    /// `atomic S` or `protect S end`
    pub fn atomic(&mut self) -> Result<Item, Error> {
        let start = self.take();
        self.end_head(start);
        let closes = start.word == "protect";
        let body = self.body(start, closes)?;
        if closes {
            self.close(start, &["end"])?;
        }
        Ok(Item::Atomic(body))
    }

    /// `await b`
    pub fn await_(&mut self) -> Result<Item, Error> {
        self.at += 1;
        self.expr().map(Item::Await)
    }
}
