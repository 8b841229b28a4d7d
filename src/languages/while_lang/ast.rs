//! The abstract syntax. Nodes sit in arrays and refer to each other by number.

use std::ops::Index;

use super::shortcut::Shortcut;
use crate::error::Error;
use crate::machine::Memo;
use crate::memory::Int;
use crate::source::{Name, Names, Site, Span, Spans};

pub const KEYWORDS: [&str; 8] = ["=", "if0", "do0", "in", "+", "*", "let", "vec"];

/// A declaration, a statement or a block's result: anything that can be C.
#[derive(Clone, Copy)]
pub enum Item {
    Block(Items),
    Let {
        name: Name,
        value: ExprId,
    },
    Vec {
        name: Name,
        fields: Fields,
    },
    /// The target is an [`Expr::Var`] or an [`Expr::Index`].
    Assign {
        target: ExprId,
        value: ExprId,
    },
    If0 {
        test: ExprId,
        then: ItemId,
        otherwise: ItemId,
    },
    Do0 {
        test: ExprId,
        body: ItemId,
    },
    Result(ExprId),
}

pub enum Expr {
    Int(Int),
    /// `slot` is the binding's position in E, which the checker fills in.
    Var {
        name: Name,
        slot: u32,
    },
    Add(ExprId, ExprId),
    Mul(ExprId, ExprId),
    Index(ExprId, ExprId),
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct ItemId(u32);

#[derive(Clone, Copy)]
pub struct ExprId(u32);

/// The items of a block, or those that are left of them.
#[derive(Clone, Copy)]
pub struct Items {
    start: u32,
    end: u32,
}

#[derive(Clone, Copy)]
pub struct Fields {
    start: u32,
    end: u32,
}

#[derive(Default)]
pub struct Program {
    items: Vec<Item>,
    exprs: Vec<Expr>,
    fields: Vec<ExprId>,
    /// One for each expression. Only those directly in an item do not give up.
    shortcuts: Vec<Shortcut>,
    pub root: ItemId,
    pub space: Option<usize>,
    pub names: Names,
    pub spans: Spans,
    pub is_json: bool,
    /// From the checker: the first variable that is out of scope.
    pub undeclared: Option<Error>,
    /// From the checker: for each name, the slots of E at which it is ever bound, ascending.
    pub slots: Vec<Vec<u32>>,
    /// Expressions typed in the debugger. Each one's slots are the numbers of its names.
    pub queries: Memo<(Program, ExprId)>,
}

impl Item {
    pub fn kind(self) -> &'static str {
        match self {
            Self::Block(_) => "block",
            Self::Let { .. } => "let",
            Self::Vec { .. } => "vec",
            Self::Assign { .. } => "assign",
            Self::If0 { .. } => "if0",
            Self::Do0 { .. } => "do0",
            Self::Result(_) => "result",
        }
    }
}

impl ItemId {
    pub fn site(self) -> Site {
        Site(2 * self.0)
    }
}

impl ExprId {
    pub fn site(self) -> Site {
        Site(2 * self.0 + 1)
    }
}

impl Items {
    /// Removes the first item. There always is one: a block's frame goes with its result.
    #[inline]
    pub fn take_first(&mut self) -> ItemId {
        self.start += 1;
        ItemId(self.start - 1)
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = ItemId> + ExactSizeIterator {
        (self.start..self.end).map(ItemId)
    }

    /// The block's result item, even when no items are left.
    pub fn result(self) -> ItemId {
        ItemId(self.end - 1)
    }
}

impl Program {
    pub fn add_item(&mut self, (item, span): (Item, Span)) -> ItemId {
        let id = ItemId(self.items.len() as u32);
        self.items.push(item);
        self.spans.set(id.site(), span);
        id
    }

    pub fn add_block(&mut self, items: Vec<(Item, Span)>) -> Item {
        let start = self.items.len() as u32;
        items.into_iter().for_each(|item| _ = self.add_item(item));
        Item::Block(Items { start, end: self.items.len() as u32 })
    }

    pub fn add_expr(&mut self, expr: Expr, span: Span) -> ExprId {
        let id = ExprId(self.exprs.len() as u32);
        self.exprs.push(expr);
        self.shortcuts.push(Shortcut::GiveUp);
        self.spans.set(id.site(), span);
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
        self.add_expr(Expr::Var { name, slot: name.number() as u32 }, span)
    }

    pub fn resolve(&mut self, var: ExprId, to: u32) {
        if let Expr::Var { slot, .. } = &mut self.exprs[var.0 as usize] {
            *slot = to;
        }
    }

    /// Call it once the expression's variables are resolved.
    pub fn add_shortcut(&mut self, expr: ExprId) {
        self.shortcuts[expr.0 as usize] = Shortcut::new(self, expr);
    }

    #[inline]
    pub fn shortcut(&self, expr: ExprId) -> &Shortcut {
        &self.shortcuts[expr.0 as usize]
    }

    pub fn items(&self) -> impl Iterator<Item = (ItemId, Item)> {
        (0..).map(ItemId).zip(self.items.iter().copied())
    }
}

impl Index<ItemId> for Program {
    type Output = Item;

    #[inline]
    fn index(&self, id: ItemId) -> &Item {
        &self.items[id.0 as usize]
    }
}

impl Index<ExprId> for Program {
    type Output = Expr;

    #[inline]
    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id.0 as usize]
    }
}

impl Index<Fields> for Program {
    type Output = [ExprId];

    #[inline]
    fn index(&self, fields: Fields) -> &[ExprId] {
        &self.fields[fields.start as usize..fields.end as usize]
    }
}
