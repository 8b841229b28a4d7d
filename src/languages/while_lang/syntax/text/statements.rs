//! The statements. Each has a line in [`Parser::statement`], and one function.

use super::lexer::{Kind, Token};
use super::{Parser, Placed, Reading};
use crate::error::Error;
use crate::languages::while_lang::syntax::{Expr, ExprId, Item, Keyword};
use crate::memory::Int;
use crate::source::{Span, json};

type Parsed = Result<Item, Error>;

impl<'a> Parser<'a> {
    /// A statement. A list of declarations or of inputs is one for each name.
    pub fn statement(&mut self) -> Result<Vec<Placed>, Error> {
        let start = self.token();
        let item = match self.keyword() {
            "int" => return self.each(|parser| parser.declaration(Keyword::Int)),
            "var" => return self.each(|parser| parser.declaration(Keyword::Var)),
            "let" => return self.each(|parser| parser.declaration(Keyword::Let)),
            "read" | "input" => return self.read(),
            "{" => return Ok(vec![self.enclosed("}")?]),
            "begin" => return Ok(vec![self.enclosed("end")?]),
            "(" if !self.starts_operand() => return Ok(vec![self.enclosed(")")?]),
            "vec" => self.vec()?,
            "write" => self.write(Keyword::Write)?,
            "print" => self.write(Keyword::Print)?,
            "if" => self.if_(Keyword::If)?,
            "if0" => self.if_(Keyword::If0)?,
            "while" => self.while_(Keyword::While)?,
            "do0" => self.while_(Keyword::Do0)?,
            "skip" => self.word_alone(Item::Skip),
            _ => self.assignment_or_result()?,
        };
        Ok(vec![(item, self.since(start))])
    }

    fn word_alone(&mut self, item: Item) -> Item {
        self.at += 1;
        item
    }

    /// Whether the `(` here belongs to an expression that goes on after its `)`.
    fn starts_operand(&self) -> bool {
        let after = self.token().partner as usize + 1;
        self.reading == Reading::Course
            || after > self.at + 1 && (self.operator(after).is_some() || self.word_at(after) == "[")
    }

    /// A keyword and a list, as an item for each member. Each is shown with the keyword.
    fn each(&mut self, read: impl Fn(&mut Self) -> Parsed) -> Result<Vec<Placed>, Error> {
        let keyword = self.take().span;
        let mut items = self.list(|parser| {
            let start = parser.token();
            Ok((read(parser)?, parser.since(start)))
        })?;
        items[0].1 = keyword.to(items[0].1);
        self.tree
            .heads
            .extend(items[1..].iter().map(|&(_, span)| (span.start(), vec![keyword, span])));
        Ok(items)
    }

    fn becomes(&mut self) -> bool {
        let found = matches!(self.token().kind, Kind::Becomes(None) | Kind::Equals);
        if found {
            self.assignment_sign();
        }
        found
    }

    fn assignment_sign(&mut self) -> Token<'a> {
        if self.token().kind == Kind::Becomes(None) {
            self.tree.spelling.becomes.get_or_insert(if self.token().word == "←" {
                "←"
            } else {
                ":="
            });
        }
        self.take()
    }

    /// `x`, or `x = e`, after `int`, `var` or `let`.
    fn declaration(&mut self, keyword: Keyword) -> Parsed {
        let end = self.token().span.end();
        let name = self.name("a variable")?;
        let value = match self.becomes() {
            true => self.expr()?,
            false if keyword == Keyword::Let => return Err(self.expected("`=`")),
            false => self.tree.add_implied(Expr::Int(Int::Small(0)), Span::new(end, end)),
        };
        Ok(Item::Let { keyword, name, value })
    }

    /// `vec x = [e, …]`
    fn vec(&mut self) -> Parsed {
        self.at += 1;
        let name = self.name("a variable")?;
        if !self.becomes() {
            return Err(self.expected("`=`"));
        }
        let fields = self.bracketed_list("[", "]", Self::expr)?;
        Ok(Item::Vec { name, fields: self.tree.add_fields(fields) })
    }

    /// `read l, …` or `read(l, …)`
    fn read(&mut self) -> Result<Vec<Placed>, Error> {
        if self.word_at(self.at + 1) != "(" {
            return self.each(|parser| parser.target().map(Item::Read));
        }
        let start = self.take();
        let targets = self.bracketed("(", ")", |parser| parser.list(Self::target))?;
        Ok(targets.into_iter().map(|target| (Item::Read(target), self.since(start))).collect())
    }

    /// `write e, …` or `write(e, …)`, where a part may be a string.
    fn write(&mut self, keyword: Keyword) -> Parsed {
        self.at += 1;
        let part = |parser: &mut Self| {
            if parser.token().kind != Kind::Text || parser.is_name(parser.at) {
                return parser.expr();
            }
            let span = parser.take().span;
            Ok(parser
                .tree
                .add_expr(Expr::Text(json::string(parser.text.source, span)?.into()), span))
        };
        let after = self.word_at(self.token().partner as usize + 1);
        let is_bracketed = self.peek() == "(" && !self.starts_operand() && after != ",";
        let parts =
            if is_bracketed { self.bracketed_list("(", ")", part)? } else { self.list(part)? };
        Ok(Item::Write { keyword, parts: self.tree.add_fields(parts) })
    }

    /// Notes that what has been read since `start` is the head of a compound statement.
    fn end_head(&mut self, start: Token) {
        if self.reading != Reading::Course {
            self.tree.heads.insert(start.span.start(), vec![self.since(start)]);
        }
    }

    /// `if e then S else S`
    fn if_(&mut self, keyword: Keyword) -> Parsed {
        let start = self.take();
        let test = self.expr()?;
        self.tree.spelling.has_then |= self.eat_keyword("then");
        self.end_head(start);
        let closes = self.reading == Reading::Closed && keyword == Keyword::If;
        let then = self.body(start, closes)?;
        let otherwise = self.eat_keyword("else").then(|| self.body(start, closes)).transpose()?;
        if closes {
            self.close(start, &["end", "fi", "endif", "done"])?;
        } else if keyword == Keyword::If0 && otherwise.is_none() {
            let cause = "this `if0` has no `else`; to do nothing, write `else {}`";
            return Err(Error::syntax(start.span, cause).having_read(self.token().span.start()));
        }
        Ok(Item::If { keyword, test, then, otherwise })
    }

    /// `while e do S`
    fn while_(&mut self, keyword: Keyword) -> Parsed {
        let start = self.take();
        let test = self.expr()?;
        self.tree.spelling.has_do |= self.eat_keyword("do");
        self.end_head(start);
        let closes = self.reading == Reading::Closed && keyword == Keyword::While;
        let body = self.body(start, closes)?;
        if closes {
            self.close(start, &["end", "od", "done", "endwhile"])?;
        }
        Ok(Item::Loop { keyword, test, body })
    }

    fn target(&mut self) -> Result<ExprId, Error> {
        let start = self.token();
        let target = self.indexed()?;
        self.assignable(start, target)
    }

    fn assignable(&self, start: Token, target: ExprId) -> Result<ExprId, Error> {
        let cause = "only a variable or an array's field can be assigned to";
        if self.tree[target].is_place() {
            Ok(target)
        } else {
            Err(Error::syntax(self.since(start), cause))
        }
    }

    /// `l := e`, `l += e`, `l = read()`, or an expression.
    fn assignment_or_result(&mut self) -> Parsed {
        let start = self.token();
        self.foreign_statement().map_or(Ok(()), Err)?;
        let first = self.prefixed()?;
        let is_operand = matches!(self.tree[first], Expr::Unary(..)) || start.word == "-";
        if is_operand || !matches!(self.token().kind, Kind::Becomes(_) | Kind::Equals) {
            return self.operators(start, first, 0).map(Item::Result);
        }
        let target = self.assignable(start, first)?;
        if let Kind::Becomes(Some(op)) = self.assignment_sign().kind {
            let update = Expr::Binary(op, target, self.expr()?);
            return Ok(Item::Assign {
                target,
                value: self.tree.add_implied(update, self.since(start)),
            });
        }
        if let ["read" | "input", "(", ")"] = [0, 1, 2].map(|ahead| self.word_at(self.at + ahead)) {
            self.at += 3;
            return Ok(Item::Read(target));
        }
        Ok(Item::Assign { target, value: self.expr()? })
    }
}
