//! Statements, and the groups that they stand in.

use super::lexer::{Kind, Token};
use super::{CLOSERS, Parser};
use crate::error::Error;
use crate::languages::while_lang::ast::{Expr, ExprId, Item, ItemId, Op, Program};
use crate::languages::while_lang::dialect::Keyword;
use crate::machine::parse_space;
use crate::memory::Int;
use crate::source::{Span, json};

type Placed = (Item, Span);

impl Parser<'_> {
    pub fn program(mut self) -> Result<Program, Error> {
        if self.peek() == "space" && self.token_at(1).kind == Kind::Number {
            let cells = parse_space(self.text_at(1))
                .map_err(|error| error.within(self.token_at(1).span))?;
            (self.program.space, self.at) = (Some(cells), 2);
        }
        let start = self.token();
        let mut items = self.items()?;
        if self.token().kind != Kind::End {
            return Err(self.stray());
        }
        let span = items.last().map_or(start.span, |last| start.span.to(last.1));
        // The program's own declarations last to the end, so it is never a block.
        let root = if items.len() == 1 {
            items.remove(0)
        } else {
            (Item::Seq(self.program.add_items(items)), span)
        };
        self.program.root = self.program.add_item(root);
        Ok(self.program)
    }

    /// Whether the token at `at` is a variable that a statement starts with, keyword or not.
    fn starts_assignment(&self, at: usize) -> bool {
        let next = self.token_at(at + 1);
        self.is_name(at)
            && !next.starts_line
            && (matches!(next.kind, Kind::Becomes(_) | Kind::Equals) || self.text_at(at + 1) == "[")
    }

    /// The keyword that stands next, if one does.
    fn keyword(&self) -> &str {
        let is_variable = self.variables.contains(self.peek()) && {
            let is_last = self.open == 0
                && (self.at + 1..self.tokens.len() - 1).take(4).all(|at| self.text_at(at) == ";");
            let has_operator = self.operator(self.at + 1).is_some()
                && (self.text_at(self.at + 1) != "-" || CLOSERS.contains(&self.peek()));
            self.starts_assignment(self.at) || is_last || has_operator
        };
        if is_variable { "" } else { self.peek() }
    }

    fn at_group_end(&self) -> bool {
        self.token().kind == Kind::End
            || ["}", ")", "else"].contains(&self.keyword())
            || CLOSERS.contains(&self.keyword())
    }

    /// Takes a keyword, even from behind a stray `;`.
    fn eat_keyword(&mut self, word: &str) -> bool {
        let before = self.at;
        while self.eat(";") {}
        let found = self.keyword() == word;
        self.at = if found { self.at + 1 } else { before };
        found
    }

    /// Statements, up to whatever ends their group.
    fn items(&mut self) -> Result<Vec<Placed>, Error> {
        let mut items: Vec<Placed> = Vec::new();
        let mut outdent = None;
        loop {
            while self.eat(";") {}
            if self.at_group_end() {
                return Ok(items);
            }
            if let Some(&(Item::Result(_), span)) = items.last() {
                return Err(self.not_a_statement(span));
            }
            self.check_indentation(outdent);
            let start = self.token();
            items.extend(self.nested(Self::statement)?);
            outdent = items.last().and_then(|last| self.open_ended(start, last.0));
            let last = self.text_at(self.at - 1);
            let is_closed = (last == "}" || CLOSERS.contains(&last))
                || last == ")"
                    && items.last().is_some_and(|last| last.0.children().next().is_some());
            if !(is_closed || self.token().starts_line || self.peek() == ";" || self.at_group_end())
            {
                return Err(self.expected("`;` or the end of the line"));
            }
        }
    }

    /// One item for a group. Brackets around a single statement are only brackets.
    fn group(&mut self, mut items: Vec<Placed>, span: Span) -> Placed {
        let has_scope = items.iter().any(|item| item.0.declared().is_some());
        match &items[..] {
            [_] if !has_scope => items.remove(0),
            [.., (Item::Result(_), _)] => (Item::Block(self.program.add_items(items)), span),
            _ if has_scope => (Item::Block(self.program.add_items(items)), span),
            _ => (Item::Seq(self.program.add_items(items)), span),
        }
    }

    /// A statement. A list of declarations or of inputs is one for each name.
    fn statement(&mut self) -> Result<Vec<Placed>, Error> {
        let start = self.token();
        let item = match self.keyword() {
            "int" => return self.each(|parser| parser.declaration(Keyword::Int)),
            "var" => return self.each(|parser| parser.declaration(Keyword::Var)),
            "let" => return self.each(|parser| parser.declaration(Keyword::Let)),
            "read" | "input" if self.text_at(self.at + 1) == "(" => {
                self.at += 1;
                let targets = self.bracketed("(", ")", |parser| parser.list(Self::target))?;
                return Ok(Vec::from_iter(
                    targets.into_iter().map(|target| (Item::Read(target), self.since(start))),
                ));
            }
            "read" | "input" => return self.each(|parser| parser.target().map(Item::Read)),
            "vec" => self.vec()?,
            "write" => self.write(Keyword::Write)?,
            "print" => self.write(Keyword::Print)?,
            "if" => self.branch(Keyword::If)?,
            "if0" => self.branch(Keyword::If0)?,
            "while" => self.repeat(Keyword::While)?,
            "do0" => self.repeat(Keyword::Do0)?,
            "skip" => {
                self.at += 1;
                Item::Skip
            }
            "{" => return self.enclosed("}"),
            "begin" => return self.enclosed("end"),
            "(" if !self.starts_operand() => return self.enclosed(")"),
            _ => self.assignment_or_result()?,
        };
        Ok(vec![(item, self.since(start))])
    }

    /// Whether the `(` here belongs to an expression that goes on after its `)`.
    fn starts_operand(&self) -> bool {
        let after = self.token().partner as usize + 1;
        after > self.at + 1 && (self.operator(after).is_some() || self.text_at(after) == "[")
    }

    fn enclosed(&mut self, closer: &str) -> Result<Vec<Placed>, Error> {
        let (start, is_word) = (self.take(), usize::from(closer == "end"));
        self.open += is_word;
        let mut items = self.items()?;
        self.close(start, &[closer])?;
        self.open -= is_word;
        // `{ e }` drops its value, whereas `(e)` is e.
        Ok(vec![match &items[..] {
            [(Item::Result(_), _)] if closer == ")" => items.remove(0),
            [(Item::Result(_), _)] => {
                (Item::Block(self.program.add_items(items)), self.since(start))
            }
            _ => self.group(items, self.since(start)),
        }])
    }

    fn close(&mut self, opener: Token, closers: &[&str]) -> Result<(), Error> {
        if !closers.contains(&self.keyword()) {
            return Err(self.unclosed(opener, closers[0]));
        }
        let closer = self.take();
        if closer.starts_line && closer.indent < opener.indent {
            self.suspect.get_or_insert(opener);
        }
        // `end if` and `end while`.
        let is_named = self.peek() == opener.span.of(self.source)
            && opener.kind == Kind::Word
            && !self.token().starts_line;
        self.at += usize::from(
            is_named
                && (self.token_at(self.at + 1).starts_line || self.text_at(self.at + 1) == ";"),
        );
        Ok(())
    }

    /// A keyword and a list, as an item for each member. The first one's span has the keyword.
    fn each(
        &mut self,
        read: impl Fn(&mut Self) -> Result<Item, Error>,
    ) -> Result<Vec<Placed>, Error> {
        let mut keyword = Some(self.take());
        self.list(|parser| {
            let start = keyword.take().unwrap_or(parser.token());
            Ok((read(parser)?, parser.since(start)))
        })
    }

    fn becomes(&mut self) -> bool {
        let found = matches!(self.token().kind, Kind::Becomes(None) | Kind::Equals);
        self.at += usize::from(found);
        found
    }

    fn declaration(&mut self, keyword: Keyword) -> Result<Item, Error> {
        let end = self.token().span.end();
        let name = self.name("a variable")?;
        let value = match self.becomes() {
            true if self.peek() == "[" => {
                return Err(Error::syntax(
                    self.token().span,
                    "an array is declared with `vec a = […]`",
                ));
            }
            true => self.expr()?,
            false if keyword == Keyword::Let => return Err(self.expected("`=`")),
            false => self.program.add_expr(Expr::Int(Int::Small(0)), Span::new(end, end)),
        };
        Ok(Item::Let { keyword, name, value })
    }

    fn vec(&mut self) -> Result<Item, Error> {
        self.at += 1;
        let name = self.name("a variable")?;
        if !self.becomes() {
            return Err(self.expected("`=`"));
        }
        let fields = self.bracketed("[", "]", |parser| {
            if parser.peek() == "]" { Ok(Vec::new()) } else { parser.list(Self::expr) }
        })?;
        Ok(Item::Vec { name, fields: self.program.add_fields(fields) })
    }

    fn write(&mut self, keyword: Keyword) -> Result<Item, Error> {
        self.at += 1;
        let part = |parser: &mut Self| {
            if parser.token().kind != Kind::Text || parser.is_name(parser.at) {
                return parser.expr();
            }
            let span = parser.take().span;
            Ok(parser.program.add_expr(Expr::Text(json::string(parser.source, span)?.into()), span))
        };
        let parts = if self.peek() == "("
            && !self.starts_operand()
            && self.text_at(self.token().partner as usize + 1) != ","
        {
            self.bracketed("(", ")", |parser| {
                if parser.peek() == ")" { Ok(Vec::new()) } else { parser.list(part) }
            })?
        } else {
            self.list(part)?
        };
        Ok(Item::Write { keyword, parts: self.program.add_fields(parts) })
    }

    fn branch(&mut self, keyword: Keyword) -> Result<Item, Error> {
        let (start, test) = (self.take(), self.expr()?);
        self.eat_keyword("then");
        let closes = self.closes && keyword == Keyword::If;
        let then = self.body(closes)?;
        let otherwise = self.eat_keyword("else").then(|| self.body(closes)).transpose()?;
        if closes {
            self.open += 1;
            self.close(start, &["end", "fi", "endif", "done"])?;
            self.open -= 1;
        } else if keyword == Keyword::If0 && otherwise.is_none() {
            let cause = "this `if0` has no `else`; to do nothing, write `else {}`";
            return Err(Error::syntax(start.span, cause).having_read(self.token().span.start()));
        }
        Ok(Item::If { keyword, test, then, otherwise })
    }

    fn repeat(&mut self, keyword: Keyword) -> Result<Item, Error> {
        let (start, test) = (self.take(), self.expr()?);
        self.eat_keyword("do");
        let closes = self.closes && keyword == Keyword::While;
        let body = self.body(closes)?;
        if closes {
            self.open += 1;
            self.close(start, &["end", "od", "done", "endwhile"])?;
            self.open -= 1;
        }
        Ok(Item::Loop { keyword, test, body })
    }

    /// All the statements up to a closer or an `else` if it `closes`, and otherwise one.
    fn body(&mut self, closes: bool) -> Result<ItemId, Error> {
        let start = self.token();
        self.open += usize::from(closes);
        let items = match () {
            _ if closes => self.items()?,
            _ if self.at_group_end() || self.peek() == ";" => {
                return Err(self.expected("a statement, such as `skip`"));
            }
            _ => self.nested(Self::statement)?,
        };
        self.open -= usize::from(closes);
        if let Some(&(Item::Result(_), span)) = items.last() {
            return Err(self.not_a_statement(span));
        }
        let span =
            items.first().zip(items.last()).map_or(start.span, |(first, last)| first.1.to(last.1));
        let body = self.group(items, span);
        Ok(self.program.add_item(body))
    }

    fn target(&mut self) -> Result<ExprId, Error> {
        let (start, target) = (self.token(), self.indexed()?);
        if !self.program[target].is_place() {
            return Err(Error::syntax(
                self.since(start),
                "only a variable or an array's field can be assigned to",
            ));
        }
        Ok(target)
    }

    fn assignment_or_result(&mut self) -> Result<Item, Error> {
        let (start, first) = (self.token(), self.at);
        if let Some(error) = self.foreign_statement() {
            return Err(error);
        }
        let assigns =
            self.indexed().is_ok() && matches!(self.token().kind, Kind::Becomes(_) | Kind::Equals);
        self.at = first;
        if !assigns {
            return self.expr().map(Item::Result);
        }
        let (target, sign) = (self.target()?, self.take());
        let update: Option<Op> = if let Kind::Becomes(op) = sign.kind { op } else { None };
        let is_read = ["read", "input"].contains(&self.peek())
            && self.text_at(self.at + 1) == "("
            && self.text_at(self.at + 2) == ")";
        if is_read && update.is_none() {
            self.at += 3;
            return Ok(Item::Read(target));
        }
        let value = self.expr()?;
        let value = update.map_or(value, |op| {
            self.program.add_expr(Expr::Binary(op, target, value), self.since(start))
        });
        Ok(Item::Assign { target, value })
    }
}
