//! A value as it is described to those who look, whatever the machine.

use std::fmt;
use std::rc::Rc;

use crate::memory::{Int, Number, Text};
use crate::source::Label;

/// A value in a state. It displays an integer exactly, and anything else briefly.
#[derive(Clone, Debug)]
pub struct Value {
    pub(crate) kind: ValueKind,
    pub(crate) identity: Identity,
    pub(crate) links: Vec<Link>,
    /// How the language writes the value. An integer needs none.
    pub(crate) label: Label,
    /// What a pane calls the value, if that is not its label.
    pub(crate) title: Option<Label>,
    /// The variable that a procedure was defined as.
    pub(crate) defined_as: Option<String>,
    /// A cell holds the location of the value, and is displayed so.
    pub(crate) is_location: bool,
}

/// What a [`Value`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ValueKind {
    /// An exact integer, of any size.
    Integer,
    /// A fraction or a float.
    Real,
    /// True or false.
    Boolean,
    /// The location of one of While's arrays.
    Array,
    /// The cell that holds an array's length.
    ArrayHeader,
    /// A λ with its environment.
    Closure,
    /// What `call/cc` captures.
    Continuation,
    /// A built-in procedure.
    Primitive,
    /// Two cells.
    Pair,
    /// A cell for each field.
    Vector,
    /// One cell.
    Box,
    /// What `delay` makes.
    Promise,
    /// `'()`
    EmptyList,
    /// A symbol.
    Symbol,
    /// A string.
    String,
    /// A character.
    Character,
    /// The value of an effect.
    Void,
    /// The contents of a cell whose variable is not defined yet.
    Unassigned,
}

impl ValueKind {
    /// The kind's name in a `jsonl` trace.
    pub(crate) fn name(self) -> &'static str {
        const NAMES: &str = "integer real boolean array array-header closure continuation primitive \
            pair vector box promise empty-list symbol string character void unassigned";
        NAMES.split(' ').nth(self as usize).expect("every kind has a name")
    }
}

/// What makes a value the one that it is. Two are equal when the language takes the values for the
/// same, as Scheme's `eq?` does. It lasts through a collection.
#[derive(Clone)]
pub struct Identity(Sameness);

#[derive(Clone)]
enum Sameness {
    Number(Number),
    /// A symbol, which is all in its name.
    Symbol(Rc<Text>),
    String(Rc<Text>),
    /// Two numbers tell the value from the others of its kind. A closure's first is its code.
    Object(ValueKind, u64, u64),
    /// A value that a query has just made, and so is no other.
    New,
}

/// What a value points to: its cells, or a variable that it captures.
#[derive(Clone, Debug)]
pub struct Link {
    /// Empty for the value's own cells.
    pub name: String,
    pub target: Target,
    /// The link leads to a procedure under its own name, which goes without saying.
    pub is_obvious: bool,
}

#[derive(Clone, Debug)]
pub enum Target {
    Cell(usize),
    /// On a machine with no store, the value in brief.
    Value(Label),
}

impl Value {
    /// What kind of value this is.
    pub fn kind(&self) -> ValueKind {
        self.kind
    }

    /// Which value of its kind this is.
    pub fn identity(&self) -> &Identity {
        &self.identity
    }

    /// The integer, if it is one that fits.
    pub fn as_i64(&self) -> Option<i64> {
        if let Some(Int::Small(n)) = self.as_int() { Some(*n) } else { None }
    }

    /// The addresses that it refers to: the first cell of an array, pair or vector, or the cells of
    /// the variables that a closure uses.
    pub fn points_to(&self) -> impl Iterator<Item = usize> {
        self.links.iter().filter_map(Link::address)
    }

    pub(crate) fn new(kind: ValueKind, identity: Identity, label: Label) -> Self {
        Self {
            kind,
            identity,
            label,
            links: Vec::new(),
            title: None,
            defined_as: None,
            is_location: false,
        }
    }

    pub(crate) fn number(n: Number) -> Self {
        let (kind, label) = match n {
            Number::Int(_) => (ValueKind::Integer, Label::default()),
            _ => (ValueKind::Real, n.brief(super::ROOMY).into()),
        };
        Self::new(kind, Identity::number(n), label)
    }

    /// A value that lives in the store, from `address` on.
    pub(crate) fn stored_at(self, address: usize) -> Self {
        let link = Link { name: String::new(), target: Target::Cell(address), is_obvious: false };
        Self { links: vec![link], ..self }
    }

    pub(crate) fn as_int(&self) -> Option<&Int> {
        if let Some(Number::Int(n)) = self.identity.as_number() { Some(n) } else { None }
    }

    /// The first of its own cells.
    pub(crate) fn home(&self) -> Option<usize> {
        self.links.first().filter(|link| link.name.is_empty())?.address()
    }

    /// The captured variables that are worth showing.
    pub(crate) fn captured(&self) -> impl Iterator<Item = &Link> {
        self.links.iter().filter(|link| !link.name.is_empty() && !link.is_obvious)
    }

    /// What a cell that holds the value shows: where the value is, if it lives in the store.
    pub(crate) fn in_cell(&self, room: usize) -> String {
        self.home().map_or_else(|| self.brief(room), |home| format!("→ @{home}"))
    }

    /// The value's name, or its contents, in at most about `room` columns.
    pub(crate) fn brief(&self, room: usize) -> String {
        match self.as_int() {
            Some(n) => n.brief(room),
            None => self.title.as_ref().unwrap_or(&self.label).fit(room),
        }
    }
}

impl Identity {
    pub(crate) const NEW: Self = Self(Sameness::New);

    pub(crate) fn number(n: Number) -> Self {
        Self(Sameness::Number(n))
    }

    pub(crate) fn symbol(name: Rc<Text>) -> Self {
        Self(Sameness::Symbol(name))
    }

    pub(crate) fn string(text: Rc<Text>) -> Self {
        Self(Sameness::String(text))
    }

    /// Equality, except that strings count by their characters, and closures by their code.
    pub(crate) fn resembles(&self, other: &Self) -> bool {
        use ValueKind::{ArrayHeader, Closure};
        match (&self.0, &other.0) {
            (Sameness::String(a), Sameness::String(b)) => a.text == b.text,
            (Sameness::Object(Closure, a, _), Sameness::Object(Closure, b, _)) => a == b,
            (Sameness::Object(ArrayHeader, ..), Sameness::Object(ArrayHeader, ..)) => true,
            _ => self == other,
        }
    }

    pub(crate) fn object(kind: ValueKind, first: u64, second: u64) -> Self {
        Self(Sameness::Object(kind, first, second))
    }

    pub(crate) fn as_number(&self) -> Option<&Number> {
        if let Sameness::Number(n) = &self.0 { Some(n) } else { None }
    }
}

impl Link {
    pub fn address(&self) -> Option<usize> {
        if let Target::Cell(address) = self.target { Some(address) } else { None }
    }
}

impl PartialEq for Identity {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Sameness::Number(a), Sameness::Number(b)) => a.is_same(b),
            (Sameness::Symbol(a), Sameness::Symbol(b)) => a.text == b.text,
            (Sameness::String(a), Sameness::String(b)) => Rc::ptr_eq(a, b),
            (Sameness::Object(a, b, c), Sameness::Object(x, y, z)) => (a, b, c) == (x, y, z),
            _ => false,
        }
    }
}

impl Eq for Identity {}

impl fmt::Debug for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Sameness::Number(n) => f.write_str(&n.brief(super::BRIEF)),
            Sameness::Symbol(text) | Sameness::String(text) => text.text.fmt(f),
            Sameness::New => f.write_str("New"),
            Sameness::Object(kind, first, second) => write!(f, "{kind:?}({first}, {second})"),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.as_int(), self.home()) {
            (Some(n), _) => n.fmt(f),
            (_, Some(address)) if self.is_location => f.pad(&format!("→ @{address}")),
            _ => self.label.fmt(f),
        }
    }
}
