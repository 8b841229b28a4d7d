//! Procedures and their calls, and the statements that leave early.

use super::lexer::{Kind, Token};
use super::words::DECLARERS;
use super::{CloserQuestion, Parser, Placed};
use crate::error::Error;
use crate::languages::while_lang::syntax::{
    CallSite, Expr, ExprId, Item, ItemId, Mode, Parameter, ProcId, Procedure, TOP_GROUP, VarId,
};
use crate::source::{Name, Span};

impl<'a> Parser<'a> {
    pub fn is_declaration(&self) -> bool {
        let is_named = self.words.procedures.contains(self.word_at(self.at + 1));
        let is_typed =
            ["int", "void"].contains(&self.keyword()) && self.word_at(self.at + 2) == "(";
        self.words.bare_declarations.contains(&self.at)
            || DECLARERS.contains(&self.keyword())
            || is_named && is_typed
    }

    /// `proc p(x, …) local y, … is S`, or as in C. A declaration takes no step, so it is no item.
    pub fn procedure(&mut self) -> Result<(), Error> {
        let start = self.token();
        if !DECLARERS.contains(&start.word) && self.group != TOP_GROUP {
            return Err(Error::syntax(
                start.span,
                "inside a group, a procedure is declared with `proc`",
            ));
        }
        self.at += usize::from(!self.words.bare_declarations.contains(&self.at));
        let name = self.procedure_name()?;
        let id = ProcId(self.tree.procedures.len() as u32);
        self.tree.declared_in.entry((self.group, name)).or_default().push(id);
        let mut procedure = Procedure {
            name,
            owner: self.owner,
            group: self.group,
            sees: self.newest,
            ..Procedure::default()
        };
        self.tree.procedures.push(procedure.clone());
        let next = self.token_at(self.token().partner as usize + 1);
        // In `proc p (x := 1)` the brackets are the body.
        let has_list = self.peek() == "("
            && self.text.tokens[self.at..self.token().partner as usize]
                .iter()
                .all(|it| !matches!(it.kind, Kind::Becomes(_) | Kind::Equals))
            && next.word != ";";
        if has_list {
            self.bracketed("(", ")", |parser| parser.parameters(&mut procedure))?;
        }
        if self.eat_keyword("local") {
            procedure.locals = self.list(Self::new_variable)?;
            self.eat(";");
        }
        self.owner = Some(id);
        self.newest = None;
        procedure.body = self.procedure_body(start, has_list)?;
        procedure.end = self.tree.add_item((Item::Return(None), self.token_at(self.at - 1).span));
        self.owner = procedure.owner;
        self.newest = procedure.sees;
        self.tree.procedures[id.0 as usize] = procedure;
        Ok(())
    }

    fn procedure_name(&mut self) -> Result<Name, Error> {
        if self.token().kind != Kind::Word {
            return Err(self.expected("the procedure's name"));
        }
        let word = self.take().span.of(self.text.source);
        Ok(self.tree.names.intern(word))
    }

    pub fn new_variable(&mut self) -> Result<VarId, Error> {
        let name = self.name("a variable")?;
        Ok(self.tree.add_variable(name))
    }

    fn parameters(&mut self, procedure: &mut Procedure) -> Result<(), Error> {
        let mut first_mark = None;
        while self.peek() != ")" {
            if procedure.semicolon.is_none() && self.eat(";") {
                procedure.semicolon = Some(procedure.parameters.len());
                continue;
            }
            if procedure.parameters.len() > procedure.semicolon.unwrap_or(0) && !self.eat(",") {
                return Err(self.expected("`,` or `)`; a parameter is `x`, `val x`, `res x`, `val res x`, `ref x` or `name x`"));
            }
            let start = self.token();
            let mark = self.mark();
            first_mark = first_mark.or(mark.map(|_| start.span));
            let name = self.name("a parameter")?;
            let inputs = procedure.semicolon.unwrap_or(0);
            let is_same = |it: &Parameter| self.tree[it.var].name == name;
            if procedure.parameters[inputs..].iter().any(is_same) {
                return Err(Error::syntax(self.since(start), "two parameters have this name"));
            }
            let twin = procedure.parameters[..inputs].iter().position(is_same);
            let var = twin.map_or_else(
                || self.tree.add_variable(name),
                |twin| procedure.parameters[twin].var,
            );
            twin.into_iter().for_each(|twin| procedure.parameters[twin].is_marked = true);
            self.tree.variables[var.0 as usize].position = Some(procedure.parameters.len());
            let mode = mark.or(procedure.semicolon.map(|_| Mode::Result));
            procedure.parameters.push(Parameter {
                var,
                mode: mode.unwrap_or(Mode::Value),
                is_marked: mode.is_some(),
                is_repeat: twin.is_some(),
            });
        }
        let cause = "the parameters after a `;` are results, and none takes a mark; separate marked ones with `,`";
        first_mark
            .filter(|_| procedure.semicolon.is_some())
            .map_or(Ok(()), |mark| Err(Error::syntax(mark, cause)))
    }

    /// The words before a parameter's name. The last word is always the name.
    fn mark(&mut self) -> Option<Mode> {
        let mut eat = |word| self.token_at(self.at + 1).kind == Kind::Word && self.eat(word);
        let mode = match () {
            _ if eat("val") => Some(if eat("res") { Mode::ValueResult } else { Mode::Value }),
            _ => [
                ("res", Mode::Result),
                ("ref", Mode::Reference),
                ("var", Mode::Reference),
                ("name", Mode::Name),
            ]
            .into_iter()
            .find_map(|(word, mode)| eat(word).then_some(mode)),
        };
        eat("int");
        mode
    }

    fn procedure_body(&mut self, start: Token<'a>, has_list: bool) -> Result<ItemId, Error> {
        let has_is = self.eat_keyword("is");
        let is_group = ["{", "(", "begin"].contains(&self.peek());
        if !has_is && !is_group {
            return Err(self.expected("the body, as in `proc p(x) { … }` or `proc p(x) is … end`"));
        }
        let closes = has_is && has_list && (!is_group || self.has_closer(CloserQuestion::Is));
        let body = self.body(start, closes)?;
        if closes {
            self.close(start, &["end"])?;
        }
        Ok(body)
    }

    /// Whether a call starts here: a procedure's name, and a `(` on the same line.
    pub fn is_call(&self) -> bool {
        let next = self.token_at(self.at + 1);
        next.word == "(" && !next.starts_line && self.words.procedures.contains(self.peek())
    }

    /// `p(e, …)` or `p(e, …; x, …)`; after `call` also just `p`.
    pub fn call(&mut self) -> Result<ExprId, Error> {
        let start = self.token();
        let name = self.procedure_name()?;
        let mut arguments = Vec::new();
        let mut semicolon = None;
        if self.peek() == "(" && !self.token().starts_line {
            self.bracketed("(", ")", |parser| {
                if ![";", ")"].contains(&parser.peek()) {
                    arguments = parser.list(Self::expr)?;
                }
                semicolon = parser.eat(";").then_some(arguments.len());
                if semicolon.is_some() && parser.peek() != ")" {
                    arguments.extend(parser.list(Self::expr)?);
                }
                Ok(())
            })?;
        }
        Ok(self.add_call(name, arguments, semicolon, self.since(start)))
    }

    fn add_call(
        &mut self,
        name: Name,
        arguments: Vec<ExprId>,
        semicolon: Option<usize>,
        span: Span,
    ) -> ExprId {
        let arguments = self.tree.add_fields(arguments);
        self.tree.calls.push(CallSite {
            name,
            arguments,
            semicolon,
            group: self.group,
            callee: None,
            items: Default::default(),
        });
        self.tree.add_expr(Expr::Call(self.tree.calls.len() as u32 - 1), span)
    }

    /// A file of declarations alone calls its `main`, with arguments from the input.
    pub fn call_main(&mut self, items: &mut Vec<Placed>) {
        let main = self
            .tree
            .names
            .find("main")
            .and_then(|name| self.tree.declared_in.get(&(TOP_GROUP, name)));
        let Some(main) = main.filter(|_| items.iter().all(|item| item.0.declared().is_some()))
        else {
            return;
        };
        let main = self.tree[main[0]].clone();
        let is_header = |&at: &usize| {
            self.word_at(at) == "main"
                && (self.words.bare_declarations.contains(&at)
                    || DECLARERS
                        .iter()
                        .chain(&["int", "void"])
                        .any(|word| *word == self.word_at(at.wrapping_sub(1))))
        };
        let span = self.token_at((0..self.at).find(is_header).unwrap_or(0)).span;
        let arguments =
            main.parameters.iter().map(|_| self.tree.add_implied(Expr::Input, span)).collect();
        let call = self.add_call(main.name, arguments, None, span);
        self.tree.implied.insert(call);
        items.push((Item::Call { call, is_last: true }, span));
    }

    /// The value after `return` or `throw`, if one starts on that line.
    pub fn value_if_any(&mut self) -> Result<Option<ExprId>, Error> {
        self.at += 1;
        let is_bare = self.token().starts_line
            || self.peek() == ";"
            || self.peek() == "{"
            || self.at_group_end() && !self.words.variables.contains(self.peek());
        (!is_bare).then(|| self.expr()).transpose()
    }

    /// `try S catch (x) S`
    pub fn try_(&mut self) -> Result<Item, Error> {
        let start = self.take();
        self.end_head(start);
        let body = self.body(start, true)?;
        let catch = self.token();
        if !self.eat("catch") {
            return Err(self.unclosed(start, "catch"));
        }
        let outer = self.newest;
        let is_bound = self.peek() == "("
            && self.is_name(self.at + 1)
            && self.word_at(self.at + 2) == ")"
            && !["break", "continue", "throw", "raise", "return", "abort"]
                .contains(&self.word_at(self.at + 1));
        let var = is_bound.then(|| self.bracketed("(", ")", Self::new_variable)).transpose()?;
        self.newest = var.or(outer);
        let closes = self.words.has_handler_closers && self.has_closer(CloserQuestion::Catch);
        let handler = self.body(catch, closes)?;
        self.newest = outer;
        if closes {
            self.close(catch, &["endtry", "endc"])?;
        } else if !self.eat_keyword("endtry") {
            self.eat_keyword("endc");
        }
        Ok(Item::Try { body, var, handler: handler.alone() })
    }
}
