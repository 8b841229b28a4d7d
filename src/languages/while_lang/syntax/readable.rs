//! The reader for the course's readable syntax. What it refuses is tried as textbook While, whose
//! reader takes nearly all of this too, and so is the one that explains slips.

use super::{continues_name, is_plain_name, starts_name};
use crate::error::Error;
use crate::languages::while_lang::ast::{Expr, ExprId, Item, ItemId, Op, Program};
use crate::languages::while_lang::dialect::Keyword;
use crate::limits;
use crate::machine::parse_space;
use crate::memory::Int;
use crate::source::deep::deep;
use crate::source::text::fit;
use crate::source::{EMPTY, Name, Span, json};

/// The text of the token after the last.
const END: &str = "";

pub fn parse(source: &str) -> Result<Program, Error> {
    let mut parser = Parser::new(source);
    parser.skip(&["\n"]);
    if parser.peek() == END {
        return Err(Error::syntax(Span::default(), EMPTY));
    }
    parser.space()?;
    let start = parser.span();
    let (root, last) = parser.items(None)?;
    parser.program.root = parser.program.add_item((root, start.to(last)));
    Ok(parser.program)
}

pub fn parse_expression(source: &str) -> Result<(Program, ExprId), Error> {
    let mut parser = Parser::new(source);
    let expr = parser.sum()?;
    if parser.peek() != END {
        return Err(parser.expected("the end of the expression"));
    }
    Ok((parser.program, expr))
}

/// Splits text into words, integers, strings, line ends and signs, of which the last is empty,
/// and its comments.
fn tokens(text: &str) -> (Vec<Span>, Vec<Span>) {
    let (mut spans, mut comments) = (Vec::new(), Vec::new());
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let run = |from: usize, more: fn(char) -> bool| {
            rest[from..].find(|c| !more(c)).map_or(rest.len(), |length| from + length)
        };
        let is_number = rest.strip_prefix('-').unwrap_or(rest).starts_with(char::is_numeric);
        let is_comment = rest.starts_with("//");
        let length = match first {
            _ if is_comment => run(0, |c| c != '\n'),
            '"' => json::string_length(rest),
            _ if is_number => run(first.len_utf8(), |c| continues_name(c) || c == '.'),
            _ if starts_name(first) => run(0, continues_name),
            _ => first.len_utf8(),
        };
        if !matches!(first, ' ' | '\t' | '\u{c}') {
            if is_comment { &mut comments } else { &mut spans }.push(Span::new(at, at + length));
        }
        at += length;
    }
    let end = text.trim_end().len();
    spans.push(Span::new(end, end));
    (spans, comments)
}

struct Parser<'a> {
    source: &'a str,
    tokens: Vec<Span>,
    at: usize,
    /// Open `(` and `[`, inside which a line end is only a space.
    brackets: usize,
    nesting: usize,
    program: Program,
}

impl<'a> Parser<'a> {
    fn new(source: &'a str) -> Self {
        let ((tokens, comments), mut program) = (tokens(source), Program::default());
        program.comments = comments;
        Self { source, tokens, at: 0, brackets: 0, nesting: 0, program }
    }

    fn space(&mut self) -> Result<(), Error> {
        let Some(&number) = self.tokens.get(self.at + 1) else { return Ok(()) };
        let text = number.of(self.source);
        if self.peek() == "space" && text.starts_with(|c: char| c == '-' || c.is_ascii_digit()) {
            self.program.space = Some(parse_space(text).map_err(|error| error.within(number))?);
            self.at += 2;
            self.end_item(END)?;
        }
        Ok(())
    }

    /// A block's items, up to the `}` that matches `opener`, and the span of its result.
    fn items(&mut self, opener: Option<Span>) -> Result<(Item, Span), Error> {
        let closer = if opener.is_some() { "}" } else { END };
        let mut items: Vec<(Item, Span)> = Vec::new();
        self.skip(&["\n", ";"]);
        while self.peek() != closer {
            if let (Some(opener), END) = (opener, self.peek()) {
                return Err(Error::syntax(opener, "this `{` is never closed"));
            }
            let (item, span) = self.item()?;
            self.end_item(closer)?;
            let declares = |item: Item| matches!(item, Item::Let { .. } | Item::Vec { .. });
            match items.last() {
                Some(&(Item::Result(_), span)) => {
                    let cause = "only the last item of a block, its result, can be an expression";
                    return Err(Error::syntax(span, cause));
                }
                Some(&(last, _)) if declares(item) && !declares(last) => {
                    let cause = "declarations come first in a block; move this up, or open `{ … }`";
                    return Err(Error::syntax(span, cause));
                }
                _ => items.push((item, span)),
            }
        }
        if !matches!(items.last(), Some((Item::Result(_), _))) {
            if opener.is_none() {
                let cause = "a program must end in an expression, which gives its answer";
                return Err(Error::syntax(self.span(), cause));
            }
            let brace = self.span();
            let zero = self.program.add_expr(Expr::Int(Int::Small(0)), brace);
            items.push((Item::Result(zero), brace));
        }
        let last = items[items.len() - 1].1;
        Ok((Item::Block(self.program.add_items(items)), last))
    }

    fn end_item(&mut self, closer: &str) -> Result<(), Error> {
        if !["\n", ";", END, closer].contains(&self.peek()) {
            return Err(self.expected("the end of the line"));
        }
        self.skip(&["\n", ";"]);
        Ok(())
    }

    fn item(&mut self) -> Result<(Item, Span), Error> {
        let start = self.span();
        let item = self.nested(|parser| match parser.peek() {
            "let" => Ok(Item::Let {
                keyword: Keyword::Let,
                name: parser.declared()?,
                value: parser.sum()?,
            }),
            "vec" => parser.vec(),
            "if0" => {
                let (test, then) = (parser.test()?, parser.statement()?);
                parser.skip(&["\n", ";"]);
                if !parser.eat("else") {
                    let cause = "this `if0` has no `else`; to do nothing, write `else {}`";
                    return Err(Error::syntax(start, cause));
                }
                Ok(Item::If {
                    keyword: Keyword::If0,
                    test,
                    then,
                    otherwise: Some(parser.statement()?),
                })
            }
            "do0" => Ok(Item::Loop {
                keyword: Keyword::Do0,
                test: parser.test()?,
                body: parser.statement()?,
            }),
            "{" => {
                parser.at += 1;
                let (block, _) = parser.items(Some(start))?;
                parser.at += 1;
                Ok(block)
            }
            _ => parser.assignment_or_result(),
        })?;
        Ok((item, self.since(start)))
    }

    fn statement(&mut self) -> Result<ItemId, Error> {
        self.skip(&["\n"]);
        match self.item()? {
            (Item::Let { .. } | Item::Vec { .. } | Item::Result(_), span) => {
                let cause = "expected a statement: an assignment, `if0`, `do0` or `{ … }`";
                Err(Error::syntax(span, cause))
            }
            statement => Ok(self.program.add_item(statement)),
        }
    }

    /// `let x =` or `vec x =`.
    fn declared(&mut self) -> Result<Name, Error> {
        self.at += 1;
        let name = self.name("a variable")?;
        self.expect("=")?;
        self.skip(&["\n"]);
        Ok(name)
    }

    fn vec(&mut self) -> Result<Item, Error> {
        let name = self.declared()?;
        let fields = self.bracketed("[", "]", |parser| {
            let mut fields = Vec::new();
            while parser.peek() != "]" && (fields.is_empty() || parser.eat(",")) {
                fields.push(parser.sum()?);
            }
            Ok(fields)
        })?;
        Ok(Item::Vec { name, fields: self.program.add_fields(fields) })
    }

    /// `if0 (e)` or `do0 (e)`.
    fn test(&mut self) -> Result<ExprId, Error> {
        self.at += 1;
        self.bracketed("(", ")", Self::sum)
    }

    fn assignment_or_result(&mut self) -> Result<Item, Error> {
        let start = self.span();
        let target = self.sum()?;
        if self.peek() != "=" {
            return Ok(Item::Result(target));
        }
        if !matches!(self.program[target], Expr::Var { .. } | Expr::Index(..)) {
            let cause = "only a variable or an array's field can be assigned to";
            return Err(Error::syntax(self.since(start), cause));
        }
        self.at += 1;
        self.skip(&["\n"]);
        Ok(Item::Assign { target, value: self.sum()? })
    }

    fn sum(&mut self) -> Result<ExprId, Error> {
        self.chain("+", Op::Add, |parser| parser.chain("*", Op::Mul, Self::indexed))
    }

    fn chain(
        &mut self,
        operator: &str,
        op: Op,
        operand: fn(&mut Self) -> Result<ExprId, Error>,
    ) -> Result<ExprId, Error> {
        let start = self.span();
        let mut left = operand(self)?;
        while self.eat(operator) {
            self.skip(&["\n"]);
            let expr = Expr::Binary(op, left, operand(self)?);
            left = self.program.add_expr(expr, self.since(start));
        }
        Ok(left)
    }

    fn indexed(&mut self) -> Result<ExprId, Error> {
        let start = self.span();
        let mut array = self.atom()?;
        while self.peek() == "[" {
            let index = self.bracketed("[", "]", Self::sum)?;
            array = self.program.add_expr(Expr::Index(array, index), self.since(start));
        }
        Ok(array)
    }

    fn atom(&mut self) -> Result<ExprId, Error> {
        let span = self.span();
        if self.peek() == "(" {
            return self.bracketed("(", ")", Self::sum);
        }
        if let Some(n) = Int::parse(self.peek()) {
            self.at += 1;
            return Ok(self.program.add_expr(Expr::Int(n.map_err(|e| e.within(span))?), span));
        }
        let name = self.name("an expression")?;
        Ok(self.program.add_var(name, span))
    }

    fn name(&mut self, wanted: &str) -> Result<Name, Error> {
        let span = self.span();
        let text = match self.peek() {
            quoted if quoted.starts_with('"') => json::string(self.source, span)?,
            plain if is_plain_name(plain) => plain.to_owned(),
            _ => return Err(self.expected(wanted)),
        };
        self.at += 1;
        self.program.add_name(&text, span)
    }

    fn bracketed<T>(
        &mut self,
        opener: &str,
        closer: &str,
        inside: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let start = self.span();
        self.expect(opener)?;
        self.brackets += 1;
        let inside = self.nested(inside)?;
        if self.peek() == END {
            return Err(Error::syntax(start, format!("this `{opener}` is never closed")));
        }
        self.expect(closer)?;
        self.brackets -= 1;
        Ok(inside)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        if self.nesting > limits::NESTING {
            return Err(limits::nesting().within(self.span()));
        }
        self.nesting += 1;
        let read = deep(|| read(self));
        self.nesting -= 1;
        read
    }

    fn span(&mut self) -> Span {
        if self.brackets > 0 {
            self.skip(&["\n"]);
        }
        self.tokens[self.at]
    }

    fn peek(&mut self) -> &'a str {
        self.span().of(self.source)
    }

    /// From `start` to the end of the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at - 1])
    }

    fn skip(&mut self, tokens: &[&str]) {
        while tokens.contains(&self.tokens[self.at].of(self.source)) {
            self.at += 1;
        }
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.peek() == token;
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, token: &str) -> Result<(), Error> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    fn expected(&mut self, wanted: &str) -> Error {
        let found = match self.peek() {
            END => "the end of the text".to_owned(),
            "\n" => "the end of the line".to_owned(),
            found => format!("`{}`", fit(found, 30)),
        };
        Error::syntax(self.span(), format!("expected {wanted}, but found {found}"))
    }
}
