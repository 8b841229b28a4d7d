//! The abstract syntax: items and expressions, which refer to each other by number.

use super::{Home, Keyword, VarId};
use crate::memory::Int;
use crate::source::{Name, Site};

/// The words that are no variables in the course's syntaxes.
pub const KEYWORDS: [&str; 8] = ["=", "if0", "do0", "in", "+", "*", "let", "vec"];

/// A declaration, a statement or a block's result: anything that can be C.
#[derive(Clone, Copy)]
#[repr(u8)] // A plain tag is the quickest to match on.
#[rustfmt::skip]
pub enum Item {
    /// A scope. It has at least one item, and only the last can be a result.
    Block(Items),
    /// Statements that need no scope of their own, or a whole textbook program.
    Seq(Items),
    Let { keyword: Keyword, var: VarId, value: ExprId },
    Vec { var: VarId, fields: Fields },
    /// The target is an [`Expr::Var`] or an [`Expr::Index`].
    Assign { target: ExprId, value: ExprId },
    If { keyword: Keyword, test: ExprId, then: ItemId, otherwise: Option<ItemId> },
    /// `after` runs between the body and the next test: a `for` loop's step, and an invariant.
    Loop { keyword: Keyword, test: ExprId, body: ItemId, after: Items },
    /// `for target := from to limit`. The last of `rounds` is its loop.
    Count { target: ExprId, from: ExprId, limit: ExprId, rounds: Items },
    /// `repeat`, with the loop that its `until` is.
    Repeat(ItemId),
    Skip,
    Read(ExprId),
    Write { keyword: Keyword, parts: Fields },
    Result(ExprId),
    /// A call whose value is not used, except as the answer if the call `is_last`.
    Call { call: ExprId, is_last: bool },
    /// An argument that passes by name, at one of its uses.
    Argument(ExprId),
    Return(Option<ExprId>),
    Break,
    Continue,
    Throw(Option<ExprId>),
    Try { body: ItemId, var: Option<VarId>, handler: Items },
    Assert { keyword: Keyword, test: ExprId },
    /// The sides of an `or`, and the threads of a `par`.
    Or(Items),
    Par(Items),
    Atomic(ItemId),
    Await(ExprId),
    /// What [`Tree::to_run`] gives for an item that has parts.
    InParts,
    Abort,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Op {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    And,
    Or,
    Implies,
    Pow,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Unary {
    Minus,
    Not,
    Len,
}

#[derive(Clone)]
pub enum Expr {
    Bool(bool),
    Float(f64),
    /// Only ever a part of an [`Item::Write`].
    Text(Box<str>),
    Unary(Unary, ExprId),
    Int(Int),
    Var {
        name: Name,
        home: Home,
    },
    Binary(Op, ExprId, ExprId),
    Index(ExprId, ExprId),
    /// One of [`Tree::calls`].
    Call(u32),
    Input,
    Array(Fields),
    Zeros(ExprId),
    /// The limit of the counting loop whose test this is part of.
    Limit,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct ItemId(pub(super) u32);

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct ExprId(pub(super) u32);

/// The items of a block, or those that are left of them.
#[derive(Clone, Copy, Default)]
pub struct Items {
    pub(super) start: u32,
    pub(super) end: u32,
}

#[derive(Clone, Copy)]
pub struct Fields {
    pub(super) start: u32,
    pub(super) end: u32,
}

impl Op {
    pub fn sign(self) -> &'static str {
        ["+", "-", "*", "/", "%", "=", "!=", "<", "<=", ">", ">=", "and", "or", "=>", "^"]
            [self as usize]
    }

    /// An operator with a greater number binds tighter.
    pub fn tightness(self) -> u8 {
        match self {
            Self::Implies => 0,
            Self::Pow => 8,
            Self::Or => 1,
            Self::And => 2,
            Self::Add | Self::Sub => 5,
            Self::Mul | Self::Div | Self::Mod => 6,
            _ => COMPARISON,
        }
    }
}

pub const COMPARISON: u8 = 4;

impl Item {
    pub fn kind(self) -> &'static str {
        match self {
            Self::Block(_) => "block",
            Self::Seq(_) => "seq",
            Self::Vec { .. } => "vec",
            Self::Assign { .. } => "assign",
            Self::Skip => "skip",
            Self::Read(_) => "read",
            Self::Result(_) => "result",
            Self::Count { .. } => "for",
            Self::Repeat(_) => "repeat",
            Self::Call { .. } => "call",
            Self::Argument(_) => "argument",
            Self::Return(_) => "return",
            Self::Break => "break",
            Self::Continue => "continue",
            Self::Throw(_) => "throw",
            Self::Try { .. } => "try",
            Self::Abort => "abort",
            Self::Or(_) => "or",
            Self::Par(_) => "par",
            Self::Atomic(_) => "atomic",
            Self::Await(_) => "await",
            _ => self.keyword().map_or("", Keyword::word),
        }
    }

    pub fn keyword(self) -> Option<Keyword> {
        match self {
            Self::Let { keyword, .. }
            | Self::If { keyword, .. }
            | Self::Loop { keyword, .. }
            | Self::Assert { keyword, .. }
            | Self::Write { keyword, .. } => Some(keyword),
            _ => None,
        }
    }

    /// The variable, if this is a declaration.
    pub fn declared(self) -> Option<VarId> {
        if let Self::Let { var, .. } | Self::Vec { var, .. } = self { Some(var) } else { None }
    }

    /// The left-hand side, if this overwrites a cell.
    pub fn target(self) -> Option<ExprId> {
        if let Self::Assign { target, .. } | Self::Count { target, .. } | Self::Read(target) = self
        {
            Some(target)
        } else {
            None
        }
    }

    /// The items directly inside this one.
    pub fn children(self) -> impl DoubleEndedIterator<Item = ItemId> {
        let (items, bodies) = match self {
            Self::Or(items)
            | Self::Par(items)
            | Self::Block(items)
            | Self::Seq(items)
            | Self::Count { rounds: items, .. } => (Some(items), [None, None]),
            Self::If { then, otherwise, .. } => (None, [Some(then), otherwise]),
            Self::Loop { body, after: items, .. } | Self::Try { body, handler: items, .. } => {
                (Some(items), [Some(body), None])
            }
            Self::Repeat(only) | Self::Atomic(only) => (None, [Some(only), None]),
            _ => (None, [None, None]),
        };
        bodies.into_iter().flatten().chain(items.into_iter().flat_map(Items::iter))
    }
}

impl Expr {
    /// Whether the expression's form says that it is true or false.
    pub fn is_test(&self) -> bool {
        matches!(self, Self::Bool(_) | Self::Unary(Unary::Not, _))
            || matches!(self, Self::Binary(op, ..) if op.tightness() <= COMPARISON)
    }

    /// Whether the expression names a cell.
    pub fn is_place(&self) -> bool {
        matches!(self, Self::Var { .. } | Self::Index(..))
    }
}

impl ItemId {
    /// A group of just this item.
    pub fn alone(self) -> Items {
        Items { start: self.0, end: self.0 + 1 }
    }

    pub fn at(site: Site) -> Self {
        Self(site.0 / 2)
    }

    pub fn number(self) -> usize {
        self.0 as usize
    }

    pub fn site(self) -> Site {
        Site(2 * self.0)
    }
}

impl ExprId {
    pub fn number(self) -> usize {
        self.0 as usize
    }

    pub fn site(self) -> Site {
        Site(2 * self.0 + 1)
    }
}

impl Items {
    pub fn take_first(&mut self) -> Option<ItemId> {
        (!self.is_empty()).then(|| {
            self.start += 1;
            ItemId(self.start - 1)
        })
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = ItemId> + ExactSizeIterator {
        (self.start..self.end).map(ItemId)
    }

    /// The group's last item, even when no items are left.
    pub fn last(self) -> ItemId {
        ItemId(self.end - 1)
    }
}
