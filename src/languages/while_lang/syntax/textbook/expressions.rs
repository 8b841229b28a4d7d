//! Expressions, by precedence climbing.

use super::Parser;
use super::lexer::Kind;
use crate::error::Error;
use crate::languages::while_lang::ast::{Expr, ExprId, Op, Unary};
use crate::memory::Int;
use crate::source::{Name, json};

const NOT: u8 = 2;
const COMPARISON: u8 = 3;
const MINUS: u8 = 6;

fn tightness(op: Op) -> u8 {
    match op {
        Op::Or => 0,
        Op::And => 1,
        Op::Add | Op::Sub => 4,
        Op::Mul | Op::Div | Op::Mod => 5,
        _ => COMPARISON,
    }
}

impl Parser<'_> {
    pub fn expr(&mut self) -> Result<ExprId, Error> {
        self.at_least(0)
    }

    /// The binary operator at a token. It continues an expression even from a new line.
    pub fn operator(&self, at: usize) -> Option<Op> {
        match (self.token_at(at).kind, self.text_at(at)) {
            (Kind::Operator(op), _) => Some(op),
            (Kind::Equals, _) => Some(Op::Eq),
            (Kind::Word, _)
                if matches!(self.token_at(at + 1).kind, Kind::Becomes(_) | Kind::Equals) =>
            {
                None
            }
            (_, "and") => Some(Op::And),
            (_, "or") => Some(Op::Or),
            (_, "mod") => Some(Op::Mod),
            _ => None,
        }
    }

    /// An expression whose operators are at least this tight.
    fn at_least(&mut self, least: u8) -> Result<ExprId, Error> {
        let start = self.token();
        let mut left = self.prefixed()?;
        let mut has_compared = false;
        while let Some(op) = self.operator(self.at).filter(|&op| tightness(op) >= least) {
            if has_compared && tightness(op) == COMPARISON {
                let cause = "comparisons do not chain; write `a < b and b < c`";
                return Err(Error::syntax(self.token().span, cause));
            }
            has_compared = tightness(op) == COMPARISON;
            self.at += 1;
            let right = self.at_least(tightness(op) + 1)?;
            left = self.program.add_expr(Expr::Binary(op, left, right), self.since(start));
        }
        Ok(left)
    }

    fn prefixed(&mut self) -> Result<ExprId, Error> {
        let start = self.token();
        let (op, least) = match (start.kind, self.peek()) {
            (Kind::Not, _) | (_, "not") => (Unary::Not, NOT),
            (Kind::Operator(Op::Sub), _) => (Unary::Minus, MINUS),
            _ => return self.indexed(),
        };
        self.at += 1;
        let operand = self.nested(|parser| parser.at_least(least))?;
        let expr = match &self.program[operand] {
            Expr::Int(n) if op == Unary::Minus => Expr::Int(Int::Small(0).sub(n)?),
            _ => Expr::Unary(op, operand),
        };
        Ok(self.program.add_expr(expr, self.since(start)))
    }

    pub fn indexed(&mut self) -> Result<ExprId, Error> {
        let start = self.token();
        let mut array = self.atom()?;
        while self.peek() == "[" && !self.token().starts_line {
            let index = self.bracketed("[", "]", Self::expr)?;
            array = self.program.add_expr(Expr::Index(array, index), self.since(start));
        }
        Ok(array)
    }

    fn atom(&mut self) -> Result<ExprId, Error> {
        let start = self.token();
        let expr = match (Int::parse(self.peek()), self.peek()) {
            (_, "(") => return self.bracketed("(", ")", Self::expr),
            (_, "len")
                if self.text_at(self.at + 1) == "(" && !self.token_at(self.at + 1).starts_line =>
            {
                self.at += 1;
                Expr::Unary(Unary::Len, self.bracketed("(", ")", Self::expr)?)
            }
            (Some(n), _) => {
                Expr::Int(n.map_err(|error| error.within(start.span)).inspect(|_| self.at += 1)?)
            }
            (_, word @ ("true" | "false")) => Expr::Bool(self.eat(word) && word == "true"),
            _ => {
                let name = self.name("an expression")?;
                return Ok(self.program.add_var(name, start.span));
            }
        };
        Ok(self.program.add_expr(expr, self.since(start)))
    }

    pub fn name(&mut self, wanted: &str) -> Result<Name, Error> {
        if !self.is_name(self.at) {
            return Err(self.expected(wanted));
        }
        let token = self.take();
        Ok(match token.kind {
            Kind::Text => self.program.names.intern(&json::string(self.source, token.span)?),
            _ => self.program.names.intern(token.span.of(self.source)),
        })
    }

    pub fn bracketed<T>(
        &mut self,
        opener: &str,
        closer: &str,
        inside: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (start, number) = (self.token(), self.at);
        if !self.eat(opener) {
            return Err(self.expected(&format!("`{opener}`")));
        }
        let inside = self.nested(inside)?;
        if self.eat(closer) {
            return Ok(inside);
        }
        let has_partner = start.partner as usize > number
            && self.token_at(start.partner as usize).line == self.token().line;
        Err(self.known_slip().unwrap_or_else(|| {
            if has_partner && self.peek() != ";" {
                self.expected(&format!("`{closer}`"))
            } else {
                self.unclosed(start, closer)
            }
        }))
    }

    /// Things with commas between them.
    pub fn list<T>(
        &mut self,
        mut read: impl FnMut(&mut Self) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let mut things = vec![read(self)?];
        while self.eat(",") {
            things.push(read(self)?);
        }
        Ok(things)
    }
}
