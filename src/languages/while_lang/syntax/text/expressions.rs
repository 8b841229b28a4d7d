//! Expressions, by precedence climbing.

use super::lexer::{Kind, Token};
use super::{Parser, Reading};
use crate::error::Error;
use crate::languages::while_lang::syntax::{COMPARISON, Expr, ExprId, Op, Unary};
use crate::memory::Int;
use crate::source::{Name, json};

// These two are the tightness of the prefix operators.
const NOT: u8 = 3;
const MINUS: u8 = 7;

impl Parser<'_> {
    pub fn expr(&mut self) -> Result<ExprId, Error> {
        self.at_least(0)
    }

    /// The binary operator at a token. It continues an expression even from a new line.
    pub fn operator(&self, at: usize) -> Option<Op> {
        self.operator_kind(at).filter(|&op| {
            op != Op::Or || self.word_at(at) == "∨" || !self.is_statement_only(at + 1)
        })
    }

    /// What a token means between two operands.
    pub fn operator_kind(&self, at: usize) -> Option<Op> {
        match (self.token_at(at).kind, self.word_at(at)) {
            (Kind::Operator(op), _) => Some(op),
            (Kind::Equals, _) if self.reading != Reading::Course => Some(Op::Eq),
            (Kind::Word, _)
                if matches!(self.token_at(at + 1).kind, Kind::Becomes(_) | Kind::Equals) =>
            {
                None
            }
            (_, "and") => Some(Op::And),
            (_, "or") => Some(Op::Or),
            (_, "mod") => Some(Op::Mod),
            (_, "div" | "DIV") if !self.token_at(at).starts_line && self.starts_divisor(at + 1) => {
                Some(Op::Div)
            }
            _ => None,
        }
    }

    /// `div` may be a variable or a procedure, so it divides only between two operands.
    fn starts_divisor(&self, at: usize) -> bool {
        let has_operand_before = self.ends_operand(at.wrapping_sub(2));
        has_operand_before
            && !self.token_at(at).starts_line
            && (self.token_at(at).kind == Kind::Number
                || self.is_name(at)
                || ["(", "-"].contains(&self.word_at(at)))
    }

    pub fn ends_operand(&self, at: usize) -> bool {
        let is_variable =
            self.is_name(at) && !super::words::SOFT_KEYWORDS.contains(&self.word_at(at));
        let is_bracket = [")", "]"].contains(&self.word_at(at))
            && !self.words.procedures.contains(self.word_at(at.wrapping_add(1)));
        self.token_at(at).kind == Kind::Number || is_variable || is_bracket
    }

    /// An expression whose operators are at least this tight.
    fn at_least(&mut self, least: u8) -> Result<ExprId, Error> {
        let start = self.token();
        let first = self.prefixed()?;
        self.operators(start, first, least)
    }

    /// The rest of such an expression, after its first operand.
    pub fn operators(
        &mut self,
        start: Token,
        mut left: ExprId,
        least: u8,
    ) -> Result<ExprId, Error> {
        let mut has_compared = false;
        while let Some(op) = self.operator(self.at).filter(|&op| op.tightness() >= least) {
            if has_compared && op.tightness() == COMPARISON {
                let cause = "comparisons do not chain; write `a < b and b < c`";
                return Err(Error::syntax(self.token().span, cause));
            }
            has_compared = op.tightness() == COMPARISON;
            self.at += 1;
            let right = match op {
                // These two group to the right.
                Op::Implies | Op::Pow => self.nested(|parser| parser.at_least(op.tightness()))?,
                _ => self.at_least(op.tightness() + 1)?,
            };
            left = self.tree.add_expr(Expr::Binary(op, left, right), self.since(start));
        }
        Ok(left)
    }

    pub fn prefixed(&mut self) -> Result<ExprId, Error> {
        let start = self.token();
        let (op, least) = match (start.kind, self.peek()) {
            (Kind::Not, _) | (_, "not") => (Unary::Not, NOT),
            (Kind::Operator(Op::Sub), _) => (Unary::Minus, MINUS),
            _ => return self.indexed(),
        };
        self.at += 1;
        let operand = self.nested(|parser| parser.at_least(least))?;
        let expr = match &self.tree[operand] {
            Expr::Int(n) if op == Unary::Minus => Expr::Int(Int::Small(0).sub(n)?),
            _ => Expr::Unary(op, operand),
        };
        Ok(self.tree.add_expr(expr, self.since(start)))
    }

    pub fn indexed(&mut self) -> Result<ExprId, Error> {
        let start = self.token();
        let mut array = self.atom()?;
        while self.peek() == "[" && !self.token().starts_line && !self.is_box(self.at) {
            let index = self.bracketed("[", "]", Self::expr)?;
            array = self.tree.add_expr(Expr::Index(array, index), self.since(start));
        }
        Ok(array)
    }

    fn atom(&mut self) -> Result<ExprId, Error> {
        let start = self.token();
        let expr = match (Int::parse(self.peek()), self.peek()) {
            _ if self.is_call() => return self.call(),
            (_, "[") if self.reading != Reading::Course => {
                let fields = self.bracketed_list("[", "]", Self::expr)?;
                Expr::Array(self.tree.add_fields(fields))
            }
            (_, word @ ("read" | "input"))
                if !self.words.variables.contains(word)
                    || self.word_at(self.at + 1) == "(" && self.word_at(self.at + 2) == ")" =>
            {
                self.at += if [1, 2].map(|ahead| self.word_at(self.at + ahead)) == ["(", ")"] {
                    3
                } else {
                    1
                };
                Expr::Input
            }
            (_, "(") => return self.bracketed("(", ")", Self::expr),
            (_, "len")
                if self.word_at(self.at + 1) == "(" && !self.token_at(self.at + 1).starts_line =>
            {
                self.at += 1;
                Expr::Unary(Unary::Len, self.bracketed("(", ")", Self::expr)?)
            }
            (Some(n), _) => {
                self.at += 1;
                Expr::Int(n.map_err(|error| error.within(start.span))?)
            }
            (_, word @ ("true" | "false")) => {
                self.at += 1;
                Expr::Bool(word == "true")
            }
            _ => {
                let name = self.name("an expression")?;
                return Ok(self.tree.add_var(name, start.span));
            }
        };
        Ok(self.tree.add_expr(expr, self.since(start)))
    }

    pub fn name(&mut self, wanted: &str) -> Result<Name, Error> {
        if !self.is_name(self.at) {
            return Err(self.expected(wanted));
        }
        let span = self.take().span;
        let word = span.of(self.text.source);
        let name =
            if word.starts_with('"') { &json::string(self.text.source, span)? } else { word };
        if self.reading == Reading::Course {
            self.tree.add_name(name, span)
        } else {
            Ok(self.tree.names.intern(name))
        }
    }

    pub fn bracketed<T>(
        &mut self,
        opener: &str,
        closer: &str,
        inside: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let start = self.token();
        let number = self.at;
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

    /// A list, perhaps empty, in brackets.
    pub fn bracketed_list<T>(
        &mut self,
        opener: &str,
        closer: &str,
        read: impl FnMut(&mut Self) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        self.bracketed(opener, closer, |parser| {
            if parser.peek() == closer { Ok(Vec::new()) } else { parser.list(read) }
        })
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
