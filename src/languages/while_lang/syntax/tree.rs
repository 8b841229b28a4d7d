//! A whole program: the arrays that its nodes sit in, and what the checker has found out.

use std::collections::{HashMap, HashSet};
use std::ops::Index;

use super::shortcut::Shortcut;
use super::{
    CallSite, Dialect, Expr, ExprId, Fields, FileKind, Group, Home, Item, ItemId, Items, KEYWORDS,
    Keyword, Part, ProcId, Procedure, VarId, Variable,
};
use crate::error::Error;
use crate::machine::{Passing, Scoping};

use crate::source::{Name, Names, Span, Spans};

#[derive(Clone, Default)]
pub struct Tree {
    items: Vec<Item>,
    to_run: Vec<Item>,
    /// For each item, its parts; and for each expression, its position among its item's parts.
    parts: Vec<Box<[Part]>>,
    operands: Vec<Option<u32>>,
    pub variables: Vec<Variable>,
    pub procedures: Vec<Procedure>,
    pub calls: Vec<CallSite>,
    pub groups: Vec<Group>,
    /// By group and name, the procedures that are declared there.
    pub declared_in: HashMap<(usize, Name), Vec<ProcId>>,
    /// From the checker: the uses of parameters that pass by name.
    pub by_name: HashSet<ExprId>,
    /// From the checker: some parameter is copied back by a return.
    pub has_results: bool,
    /// From the checker: the program has a `par`; and for each item, whether it is in a thread and
    /// touches only that thread's own variables.
    pub has_threads: bool,
    pub is_private: Vec<bool>,
    /// From the checker: the `await`s that guard an `atomic`.
    pub guards: Vec<ItemId>,
    /// A textbook program's text and options, to read it again under others.
    pub original: String,
    pub file_kind: FileKind,
    pub scoping: Scoping,
    pub passing: Passing,
    exprs: Vec<Expr>,
    fields: Vec<ExprId>,
    /// One for each expression. Only those directly in an item do not give up.
    shortcuts: Vec<Shortcut>,
    pub root: ItemId,
    pub space: Option<usize>,
    pub names: Names,
    pub spans: Spans,
    pub comments: Vec<Span>,
    pub is_json: bool,
    pub dialect: Dialect,
    /// The source, without its comments, from which the other dialects' code is quoted.
    pub source: String,
    /// By where an item starts: the pieces of the source that stand for it on one line.
    pub heads: HashMap<usize, Vec<Span>>,
    /// The expressions that nobody wrote, such as the sum in `x += 1`.
    pub implied: HashSet<ExprId>,
    pub spelling: Spelling,
    /// A name that is not declared is a global, and no error.
    pub has_globals: bool,
    /// From the checker: the globals, each with its first mention if nothing ever assigns it.
    pub globals: Vec<(VarId, Option<Span>)>,
    pub warnings: Vec<Error>,
    /// The tree is typed in the debugger, where values of two types are simply not equal.
    pub is_query: bool,
    /// From the checker: why the program cannot run. It can still be printed.
    pub refusal: Option<Error>,
    /// From the checker: how many groups and loops are around each item.
    pub levels: Vec<u32>,
    /// From the checker: for each name, whether some procedure declares it.
    pub is_local: Vec<bool>,
    /// From the checker: for each name, the slots at which it is ever bound, ascending.
    pub slots: Vec<Vec<u32>>,
}

/// How a textbook program spells what the rules' cards show.
#[derive(Clone, Default)]
pub struct Spelling {
    /// The sign that assigns, unless that is `=`.
    pub becomes: Option<&'static str>,
    pub has_then: bool,
    pub has_do: bool,
}

impl Tree {
    pub fn add_item(&mut self, (item, span): (Item, Span)) -> ItemId {
        let id = ItemId(self.items.len() as u32);
        self.items.push(item);
        self.levels.push(0);
        self.is_private.push(false);
        self.to_run.push(item);
        self.parts.push(Box::default());
        self.spans.set(id.site(), span);
        id
    }

    pub fn add_items(&mut self, items: Vec<(Item, Span)>) -> Items {
        let start = self.items.len() as u32;
        items.into_iter().for_each(|item| _ = self.add_item(item));
        Items { start, end: self.items.len() as u32 }
    }

    pub fn add_expr(&mut self, expr: Expr, span: Span) -> ExprId {
        let id = ExprId(self.exprs.len() as u32);
        self.exprs.push(expr);
        self.shortcuts.push(Shortcut::GiveUp);
        self.operands.push(None);
        // A query's text is not in the source, so it cannot be quoted.
        self.implied.extend(self.is_query.then_some(id));
        self.spans.set(id.site(), span);
        id
    }

    pub fn add_implied(&mut self, expr: Expr, span: Span) -> ExprId {
        let id = self.add_expr(expr, span);
        self.implied.insert(id);
        id
    }

    pub fn add_fields(&mut self, fields: Vec<ExprId>) -> Fields {
        let start = self.fields.len() as u32;
        self.fields.extend(fields);
        Fields { start, end: self.fields.len() as u32 }
    }

    /// Interns a variable's name, which must not be a keyword.
    pub fn add_name(&mut self, text: &str, span: Span) -> Result<Name, Error> {
        if KEYWORDS.contains(&text) {
            return Err(Error::syntax(span, format!("\"{text}\" is a keyword, not a variable")));
        }
        Ok(self.names.intern(text))
    }

    pub fn add_var(&mut self, name: Name, span: Span) -> ExprId {
        self.add_expr(Expr::Var { name, home: Home::Newest }, span)
    }

    pub fn resolve(&mut self, var: ExprId, to: Home) {
        if let Expr::Var { home, .. } = &mut self.exprs[var.0 as usize] {
            *home = to;
        }
    }

    pub fn to_run(&self, id: ItemId) -> &Item {
        &self.to_run[id.number()]
    }

    pub fn parts(&self, id: ItemId) -> &[Part] {
        &self.parts[id.number()]
    }

    pub fn set_parts(&mut self, id: ItemId, parts: Vec<Part>) {
        if !parts.is_empty() {
            self.to_run[id.number()] = Item::InParts;
            self.parts[id.number()] = parts.into();
        }
    }

    pub fn operand(&self, expr: ExprId) -> Option<u32> {
        self.operands[expr.number()]
    }

    pub fn set_operand(&mut self, expr: ExprId, position: u32) {
        self.operands[expr.number()] = Some(position);
    }

    pub fn expr_count(&self) -> usize {
        self.exprs.len()
    }

    pub fn exprs(&self) -> impl Iterator<Item = ExprId> + use<> {
        (0..self.exprs.len() as u32).map(ExprId)
    }

    pub fn item_numbered(&self, number: usize) -> Option<ItemId> {
        (number < self.items.len()).then_some(ItemId(number as u32))
    }

    /// The expressions directly in an expression, from left to right.
    pub fn children(&self, expr: ExprId) -> impl DoubleEndedIterator<Item = ExprId> {
        let (single, list): (_, &[ExprId]) = match self[expr] {
            Expr::Binary(_, a, b) | Expr::Index(a, b) => ([Some(a), Some(b)], &[]),
            Expr::Unary(_, a) | Expr::Zeros(a) => ([Some(a), None], &[]),
            Expr::Array(fields) => ([None, None], &self[fields]),
            Expr::Call(call) => ([None, None], &self[self.calls[call as usize].arguments]),
            _ => ([None, None], &[]),
        };
        single.into_iter().flatten().chain(list.iter().copied())
    }

    /// The expression's variables must be resolved already.
    pub fn add_shortcut(&mut self, expr: ExprId) {
        self.shortcuts[expr.0 as usize] = Shortcut::new(self, expr);
    }

    pub fn add_test_shortcut(&mut self, keyword: Keyword, test: ExprId) {
        self.shortcuts[test.0 as usize] = Shortcut::new(self, test).for_test(keyword);
    }

    pub fn shortcut(&self, expr: ExprId) -> &Shortcut {
        &self.shortcuts[expr.0 as usize]
    }

    /// The expressions directly in an item, in the order of their evaluation.
    pub fn exprs_of(&self, item: Item) -> impl DoubleEndedIterator<Item = ExprId> {
        let (single, list): (_, &[ExprId]) = match item {
            Item::Vec { fields, .. } | Item::Write { parts: fields, .. } => {
                ([None; 3], &self[fields])
            }
            Item::Assign { target, value } => ([Some(target), Some(value), None], &[]),
            Item::Count { target, from, limit, .. } => ([target, from, limit].map(Some), &[]),
            Item::Return(value) | Item::Throw(value) => ([value, None, None], &[]),
            Item::Let { value: expr, .. }
            | Item::If { test: expr, .. }
            | Item::Loop { test: expr, .. }
            | Item::Assert { test: expr, .. }
            | Item::Call { call: expr, .. }
            | Item::Argument(expr)
            | Item::Await(expr)
            | Item::Read(expr)
            | Item::Result(expr) => ([Some(expr), None, None], &[]),
            _ => ([None; 3], &[]),
        };
        single.into_iter().flatten().chain(list.iter().copied())
    }

    /// The `await` that an item waits for before it can begin.
    pub fn guard(&self, item: ItemId) -> Option<ItemId> {
        let first = |&item: &ItemId| match self[item] {
            Item::Atomic(_) | Item::Seq(_) | Item::Block(_) => self[item].children().next(),
            _ => None,
        };
        let is_guarded = matches!(self[item], Item::Atomic(_) | Item::Await(_));
        std::iter::successors(is_guarded.then_some(item), first)
            .last()
            .filter(|&last| matches!(self[last], Item::Await(_)))
    }

    pub fn uses_course_words(&self) -> bool {
        use Keyword::{Do0, If0, Let};
        let is_own = |item: &Item| {
            matches!(item, Item::Vec { .. }) || matches!(item.keyword(), Some(Let | Do0 | If0))
        };
        self.items.iter().any(is_own)
    }

    pub fn items(&self) -> impl Iterator<Item = (ItemId, Item)> {
        (0..).map(ItemId).zip(self.items.iter().copied())
    }
}

impl Index<ItemId> for Tree {
    type Output = Item;

    fn index(&self, id: ItemId) -> &Item {
        &self.items[id.0 as usize]
    }
}

impl Index<ExprId> for Tree {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id.0 as usize]
    }
}

impl Index<Fields> for Tree {
    type Output = [ExprId];

    fn index(&self, fields: Fields) -> &[ExprId] {
        &self.fields[fields.start as usize..fields.end as usize]
    }
}
