//! Where a run of statements starts and ends: a program, a group, or a body.

use super::lexer::{Kind, Token};
use super::words::SOFT_KEYWORDS;
use super::{CLOSERS, Parser, Placed, Reading};
use crate::error::Error;
use crate::languages::while_lang::syntax::{Group, Item, ItemId};
use crate::machine::parse_space;
use crate::source::{EMPTY, Span};

impl<'a> Parser<'a> {
    pub fn program(mut self) -> Result<Self, Error> {
        if self.token().kind == Kind::End {
            return Err(Error::syntax(Span::default(), EMPTY));
        }
        let cells = self.token_at(1);
        if self.token().word == "space"
            && cells.kind == Kind::Number
            && !(cells.starts_line && self.reading == Reading::Course)
        {
            self.tree.space =
                Some(parse_space(cells.word).map_err(|error| error.within(cells.span))?);
            self.at = 2;
            if self.reading == Reading::Course {
                self.end_statement(false)?;
            }
        }
        let start = self.token();
        let mut items = self.items()?;
        if self.token().kind != Kind::End {
            return Err(self.stray());
        }
        self.call_main(&mut items);
        let span = Self::extent(&items).unwrap_or(start.span);
        let root = match items.len() {
            _ if self.reading == Reading::Course => (self.course_block(items, None)?, span),
            1 => items.remove(0),
            // The program's own declarations last to the end, so it is no block.
            _ => (Item::Seq(self.tree.add_items(items)), span),
        };
        self.tree.root = self.tree.add_item(root);
        Ok(self)
    }

    /// The keyword or sign that stands next. A word that is used as a variable here is none.
    pub fn keyword(&self) -> &'a str {
        let next = self.token_at(self.at + 1);
        let is_variable = self.words.variables.contains(self.peek());
        if SOFT_KEYWORDS.contains(&self.peek()) {
            let has_operand = !next.starts_line
                && matches!(next.kind, Kind::Word | Kind::Number | Kind::Text)
                && !["then", "else", "par"].contains(&next.word)
                && !CLOSERS.contains(&next.word);
            let has_operator = self.operator(self.at + 1).is_some() && next.word != "-";
            return if has_operator || is_variable && !has_operand { "" } else { self.peek() };
        }
        if !is_variable {
            return self.peek();
        }
        let is_assigned = !next.starts_line
            && (matches!(next.kind, Kind::Becomes(_) | Kind::Equals) || next.word == "[");
        let rest = &self.text.tokens[self.at + 1..self.text.tokens.len() - 1];
        let is_last = self.open == 0 && rest.iter().take(4).all(|token| token.word == ";");
        let has_operator = self.operator(self.at + 1).is_some()
            && (next.word != "-" || CLOSERS.contains(&self.peek()));
        if is_assigned || is_last || has_operator { "" } else { self.peek() }
    }

    pub fn at_group_end(&self) -> bool {
        let word = self.keyword();
        self.token().kind == Kind::End
            || ["}", ")", "else", "elif", "elsif", "until", "catch", "endc", "endtry", "endfor"]
                .contains(&word)
            || CLOSERS.contains(&word)
    }

    /// Takes a keyword, even from behind a stray `;`.
    pub fn eat_keyword(&mut self, word: &str) -> bool {
        let before = self.at;
        while self.eat(";") {}
        let found = self.keyword() == word;
        self.at = if found { self.at + 1 } else { before };
        found
    }

    /// Reads something whose declarations last only to its end.
    pub fn scoped<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let outer = (self.group, self.newest);
        self.tree.groups.push(Group {
            outer: (!self.tree.groups.is_empty()).then_some(self.group),
            owner: self.owner,
        });
        self.group = self.tree.groups.len() - 1;
        let read = read(self);
        (self.group, self.newest) = outer;
        read
    }

    /// Statements, up to whatever ends their group.
    pub fn items(&mut self) -> Result<Vec<Placed>, Error> {
        self.scoped(Self::statements)
    }

    /// [`Parser::items`], within a form whose closer is still to come.
    pub fn inner_items(&mut self) -> Result<Vec<Placed>, Error> {
        self.open += 1;
        let items = self.items();
        self.open -= 1;
        items
    }

    fn statements(&mut self) -> Result<Vec<Placed>, Error> {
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
            items.extend(self.nested(Self::threads)?);
            outdent = items.last().and_then(|last| self.open_ended(start, last.0));
            let last = self.word_at(self.at - 1);
            let is_compound = items.last().is_some_and(|last| {
                last.0.children().next().is_some() || last.1.end() <= start.span.start()
            });
            let is_closed = ["}", "endc", "endtry", "endfor"].contains(&last)
                || CLOSERS.contains(&last)
                || last == ")" && (is_compound || items.is_empty())
                || self.is_annotation();
            // A bare call gives the answer if it ends the top level.
            if let Some((Item::Call { is_last, .. }, span)) = items.last_mut() {
                let rest = &self.text.tokens[self.at..self.text.tokens.len() - 1];
                *is_last |= self.nesting == 0
                    && span.start() == start.span.start()
                    && rest.iter().all(|it| it.word == ";");
            }
            self.end_statement(is_closed && self.reading != Reading::Course)?;
        }
    }

    fn end_statement(&self, is_closed: bool) -> Result<(), Error> {
        if is_closed || self.token().starts_line || self.peek() == ";" || self.at_group_end() {
            return Ok(());
        }
        Err(self.expected("`;` or the end of the line"))
    }

    /// One item for a group. Brackets around a single statement are only brackets.
    pub fn group(&mut self, mut items: Vec<Placed>, span: Span) -> Placed {
        let has_scope = items.iter().any(|item| item.0.declared().is_some());
        match &items[..] {
            [.., (Item::Result(_), _)] => (Item::Block(self.tree.add_items(items)), span),
            _ if has_scope => (Item::Block(self.tree.add_items(items)), span),
            [_] => items.remove(0),
            _ => (Item::Seq(self.tree.add_items(items)), span),
        }
    }

    /// The group that starts here, in braces, brackets or `begin` and `end`.
    pub fn enclosed(&mut self, closer: &str) -> Result<Placed, Error> {
        let start = self.take();
        let mut items = if closer == "end" { self.inner_items()? } else { self.items()? };
        let brace = self.token().span;
        self.close(start, &[closer])?;
        Ok(match &items[..] {
            _ if self.reading == Reading::Course => {
                (self.course_block(items, Some(brace))?, self.since(start))
            }
            // `{ e }` drops its value, whereas `(e)` is e.
            [(Item::Result(_), _)] if closer == ")" => items.remove(0),
            _ => self.group(items, self.since(start)),
        })
    }

    /// Takes one of `closers`, the first of which is the usual one.
    pub fn close(&mut self, opener: Token<'a>, closers: &[&str]) -> Result<(), Error> {
        self.open += 1;
        let is_closed = closers.contains(&self.keyword());
        self.open -= 1;
        if !is_closed {
            return Err(self.unclosed(opener, closers[0]));
        }
        let closer = self.take();
        if closer.starts_line && closer.indent < opener.indent {
            self.suspect.get_or_insert(opener);
        }
        if self.words.variables.contains(closer.word) && opener.word != "begin" {
            self.doubt.get_or_insert(closer);
        }
        // A closer may name what it closes, as `end if` does.
        let is_named =
            self.peek() == opener.word && opener.kind == Kind::Word && !self.token().starts_line;
        let next = self.token_at(self.at + 1);
        self.at += usize::from(is_named && (next.starts_line || next.word == ";"));
        Ok(())
    }

    /// The body of `opener`: all the statements up to a closer or an `else` if it `closes`, and
    /// otherwise one.
    pub fn body(&mut self, opener: Token, closes: bool) -> Result<ItemId, Error> {
        let start = self.token();
        let first = self.at;
        let items = if closes && !self.is_lone_annotation() {
            self.inner_items()?
        } else {
            self.scoped(|parser| parser.one_statement(opener))?
        };
        if closes {
            while self.eat(";") {}
        }
        match items.last() {
            Some(&(Item::Result(_), span)) => return Err(self.not_a_statement(span)),
            Some(&(item, span)) if self.reading == Reading::Course && item.declared().is_some() => {
                return Err(self.not_a_statement(span));
            }
            _ => {}
        }
        let is_flat = |token: &Token| token.starts_line && token.indent <= opener.indent;
        if closes && !is_flat(&start) && !self.words.variables.is_empty() {
            self.has_flat_body |= self.text.tokens[first..self.at].iter().take(200).any(is_flat);
        }
        Ok(self.add_group(items, start.span))
    }

    /// Adds a group that has no brackets of its own. An empty one stands at `place`.
    pub fn add_group(&mut self, items: Vec<Placed>, place: Span) -> ItemId {
        let span = Self::extent(&items).unwrap_or(place);
        let group = self.group(items, span);
        self.tree.add_item(group)
    }

    pub fn extent(items: &[Placed]) -> Option<Span> {
        let spans = || items.iter().map(|item| item.1);
        Some(spans().min_by_key(|span| span.start())?.to(spans().max_by_key(|span| span.end())?))
    }

    /// A body of one statement, with the annotations beside it.
    fn one_statement(&mut self, opener: Token) -> Result<Vec<Placed>, Error> {
        let mut items = Vec::new();
        while self.is_annotation_before_body(opener, false) {
            items.push(self.annotation()?);
        }
        if self.at_group_end() || self.peek() == ";" {
            return Err(self.expected("a statement, such as `skip`"));
        }
        // Braces that are all of a body are a group, whatever is in them.
        if self.peek() == "{" {
            items.push(self.nested(|parser| parser.enclosed("}"))?);
        } else {
            items.extend(self.nested(Self::statement)?);
        }
        while ["else", "elif", "elsif"].iter().any(|word| self.is_annotation_before(word)) {
            items.push(self.annotation()?);
        }
        Ok(items)
    }
}
