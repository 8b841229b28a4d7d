//! The statements. Each has a line in [`Parser::statement`], and one function.

use super::lexer::{Kind, Token};
use super::{Parser, Placed, Reading};
use crate::error::Error;
use crate::languages::while_lang::syntax::{Expr, ExprId, Item, Keyword, Op};
use crate::memory::Int;
use crate::source::{Span, json};

type Parsed = Result<Item, Error>;

impl<'a> Parser<'a> {
    /// A statement. A list of declarations or of inputs is one for each name.
    pub fn statement(&mut self) -> Result<Vec<Placed>, Error> {
        let start = self.token();
        let item = match self.keyword() {
            _ if self.is_declaration() => return self.procedure().map(|()| Vec::new()),
            _ if self.is_call() => self.assignment_or_result()?,
            "int" => return self.declarations(Keyword::Int),
            "var" => return self.declarations(Keyword::Var),
            "let" => return self.declarations(Keyword::Let),
            "read" | "input" => return self.read(),
            "while" => return self.while_(Keyword::While),
            "do0" => return self.while_(Keyword::Do0),
            "for" => return self.for_scoped(),
            "{" => return Ok(vec![self.braces()?]),
            "begin" => return Ok(vec![self.enclosed("end")?]),
            "(" if !self.starts_operand() => return Ok(vec![self.enclosed(")")?]),
            "vec" => self.vec()?,
            "write" => self.write(Keyword::Write)?,
            "print" | "output" => self.write(Keyword::Print)?,
            "if" => self.if_(Keyword::If)?,
            "if0" => self.if_(Keyword::If0)?,
            "repeat" => self.repeat()?,
            "try" => self.try_()?,
            "atomic" | "protect" if self.has_more() => self.atomic()?,
            "await" if self.has_more() => self.await_()?,
            "assert" => self.assertion(Keyword::Assert)?,
            "assume" => self.assertion(Keyword::Assume)?,
            "return" => Item::Return(self.value_if_any()?),
            "throw" | "raise" => Item::Throw(self.value_if_any()?),
            "call" => self.call_statement()?,
            "break" => self.word_alone(Item::Break),
            "continue" => self.word_alone(Item::Continue),
            "abort" => self.word_alone(Item::Abort),
            "skip" => self.word_alone(Item::Skip),
            _ => self.assignment_or_result()?,
        };
        Ok(vec![(item, self.since(start))])
    }

    fn for_scoped(&mut self) -> Result<Vec<Placed>, Error> {
        let outer = self.newest;
        self.for_().inspect(|_| self.newest = outer)
    }

    /// An annotation, or a group.
    fn braces(&mut self) -> Result<Placed, Error> {
        if self.is_annotation() {
            return self.annotation();
        }
        if self.words.has_becomes && self.is_name(self.at + 1) && self.word_at(self.at + 2) == "}" {
            let cause =
                "this is read as a block, and checks nothing; to assert a variable, write `assert`";
            self.tree.warnings.push(Error::warning(self.token().span, cause));
        }
        self.enclosed("}")
    }

    /// `call p` or `call p(e, …)`
    fn call_statement(&mut self) -> Parsed {
        self.at += 1;
        Ok(Item::Call { call: self.call()?, is_last: false })
    }

    /// `var x := e, …`, perhaps with `in S end`.
    fn declarations(&mut self, keyword: Keyword) -> Result<Vec<Placed>, Error> {
        let start = self.token();
        let outer = self.newest;
        let mut items = self.each(|parser| parser.declaration(keyword))?;
        if self.words.variables.contains("in") || !self.eat("in") {
            return Ok(items);
        }
        items.extend(self.inner_items()?);
        self.close(start, &["end"])?;
        self.newest = outer;
        Ok(vec![self.group(items, self.since(start))])
    }

    /// Whether something follows this word, which as the last one could be a variable.
    fn has_more(&self) -> bool {
        self.token_at(self.at + 1).kind != Kind::End
            && ![";", "["].contains(&self.word_at(self.at + 1))
    }

    fn word_alone(&mut self, item: Item) -> Item {
        self.at += 1;
        item
    }

    /// Whether the `(` here belongs to an expression that goes on after its `)`.
    fn starts_operand(&self) -> bool {
        let after = self.token().partner as usize + 1;
        self.reading == Reading::Course
            || after > self.at + 1
                && !self.is_statement_only(self.at)
                && (self.operator(after).is_some()
                    || self.word_at(after) == "[" && !self.is_box(after))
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
        let var = self.new_variable()?;
        let size = self.token();
        let value = match self.becomes() {
            false if size.word == "[" && !size.starts_line && keyword != Keyword::Let => {
                let length = self.bracketed("[", "]", Self::expr)?;
                self.tree.add_implied(Expr::Zeros(length), self.since(size))
            }
            true => self.expr()?,
            false if keyword == Keyword::Let => return Err(self.expected("`=`")),
            false => self.tree.add_implied(Expr::Int(Int::Small(0)), Span::new(end, end)),
        };
        self.newest = Some(var);
        Ok(Item::Let { keyword, var, value })
    }

    /// `vec x = [e, …]`
    fn vec(&mut self) -> Parsed {
        self.at += 1;
        let var = self.new_variable()?;
        self.newest = Some(var);
        if !self.becomes() {
            return Err(self.expected("`=`"));
        }
        let fields = self.bracketed_list("[", "]", Self::expr)?;
        Ok(Item::Vec { var, fields: self.tree.add_fields(fields) })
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
    pub fn end_head(&mut self, start: Token) {
        if self.reading != Reading::Course {
            self.tree.heads.insert(start.span.start(), vec![self.since(start)]);
        }
    }

    /// `if e then S elif e then S … else S`. The whole chain takes one closer.
    fn if_(&mut self, keyword: Keyword) -> Parsed {
        let start = self.token();
        let closes = self.reading == Reading::Closed && keyword == Keyword::If;
        let item = self.branches(keyword, closes)?;
        if closes {
            self.close(start, &["end", "fi", "endif", "done"])?;
        } else if let Item::If { keyword: Keyword::If0, otherwise: None, .. } = item {
            let cause = "this `if0` has no `else`; to do nothing, write `else {}`";
            return Err(Error::syntax(start.span, cause).having_read(self.token().span.start()));
        }
        Ok(item)
    }

    fn branches(&mut self, keyword: Keyword, closes: bool) -> Parsed {
        let start = self.take();
        let test = self.expr()?;
        self.tree.spelling.has_then |= self.eat_keyword("then");
        self.end_head(start);
        let then = self.body(start, closes)?;
        let mut otherwise =
            self.eat_keyword("else").then(|| self.body(start, closes)).transpose()?;
        if otherwise.is_none() && (self.eat_keyword("elif") || self.eat_keyword("elsif")) {
            self.at -= 1;
            let elif = self.token();
            let rest = self.nested(|parser| parser.branches(keyword, closes))?;
            otherwise = Some(self.tree.add_item((rest, self.since(elif))));
        }
        Ok(Item::If { keyword, test, then, otherwise })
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

    /// `l := e`, `l += e`, `l++`, a call, or an expression.
    fn assignment_or_result(&mut self) -> Parsed {
        let start = self.token();
        self.foreign_statement().map_or(Ok(()), Err)?;
        let first = self.prefixed()?;
        let is_operand = matches!(self.tree[first], Expr::Unary(..)) || start.word == "-";
        let steps = ["++", "--"].contains(&self.peek()) && !self.token().starts_line;
        if is_operand || !steps && !matches!(self.token().kind, Kind::Becomes(_) | Kind::Equals) {
            let is_bare = matches!(self.tree[first], Expr::Call(_)) && self.joins_calls();
            let whole = if is_bare { first } else { self.operators(start, first, 0)? };
            let is_call = matches!(self.tree[whole], Expr::Call(_));
            return Ok(if is_call {
                Item::Call { call: whole, is_last: false }
            } else {
                Item::Result(whole)
            });
        }
        let target = self.assignable(start, first)?;
        let sign = self.assignment_sign();
        let (op, operand) = match sign.kind {
            Kind::Becomes(Some(op)) => (op, self.expr()?),
            Kind::Mark => (
                if sign.word == "++" { Op::Add } else { Op::Sub },
                self.tree.add_implied(Expr::Int(Int::Small(1)), sign.span),
            ),
            kind => {
                self.first_equals =
                    self.first_equals.or((kind == Kind::Equals).then_some(sign.span));
                let value = self.expr()?;
                let is_read = matches!(self.tree[value], Expr::Input);
                return Ok(if is_read {
                    Item::Read(target)
                } else {
                    Item::Assign { target, value }
                });
            }
        };
        let value = self.tree.add_implied(Expr::Binary(op, target, operand), self.since(start));
        Ok(Item::Assign { target, value })
    }
}
