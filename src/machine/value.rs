//! A value as it is described to those who look, whatever the machine.

use std::borrow::Cow;
use std::fmt;

use crate::memory::{Int, Number};
use crate::source::text::fit;

/// A value in a state. It displays an integer exactly, and anything else briefly.
#[derive(Clone, Debug)]
pub struct Value {
    pub(crate) kind: ValueKind,
    pub(crate) identity: Identity,
    /// Empty for an integer, which is in the identity.
    pub(crate) text: String,
    /// What a pane calls it, if that is not its text.
    pub(crate) title: Option<String>,
    pub(crate) links: Vec<Link>,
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

/// What makes a value the one that it is. Two are equal when the language takes the values for the
/// same, as Scheme's `eq?` does. It lasts through a collection.
#[derive(Clone)]
pub struct Identity(Sameness);

#[derive(Clone)]
enum Sameness {
    Number(Number),
    /// A value that is all in its name, such as `true`.
    Word(Cow<'static, str>),
    /// Two numbers tell it from the others of its kind.
    Object(ValueKind, u64, u64),
}

/// What a value points to: its cells, or a variable that it captures.
#[derive(Clone, Debug)]
pub struct Link {
    /// Empty for the value's own cells.
    pub name: String,
    pub target: Target,
    /// It leads to a procedure under its own name, which goes without saying.
    pub is_obvious: bool,
}

#[derive(Clone, Debug)]
pub enum Target {
    Cell(usize),
    /// On a machine with no store, the value in brief.
    Value(String),
}

impl Value {
    /// What it is.
    pub fn kind(&self) -> ValueKind {
        self.kind
    }

    /// Which one it is.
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

    pub(crate) fn new(kind: ValueKind, identity: Identity, text: String) -> Self {
        Self { kind, identity, text, title: None, links: Vec::new() }
    }

    pub(crate) fn number(n: Number) -> Self {
        match n {
            Number::Int(_) => Self::new(ValueKind::Integer, Identity::number(n), String::new()),
            _ => Self::new(ValueKind::Real, Identity::number(n.clone()), n.brief(super::ROOMY)),
        }
    }

    /// A value that lives in the store, from `address` on.
    pub(crate) fn stored_at(self, address: usize) -> Self {
        Self {
            links: vec![Link {
                name: String::new(),
                target: Target::Cell(address),
                is_obvious: false,
            }],
            ..self
        }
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

    /// Its name, or its contents, in at most about `room` columns.
    pub(crate) fn brief(&self, room: usize) -> String {
        self.as_int()
            .map_or_else(|| fit(self.title.as_ref().unwrap_or(&self.text), room), |n| n.brief(room))
    }

    /// [`Value::brief`], with what it points to.
    pub(crate) fn in_full(&self, room: usize) -> String {
        let home = self.home().map(|address| format!(" at @{address}"));
        self.brief(room)
            + &String::from_iter(
                home.into_iter().chain(self.captured().map(|link| format!("  {link}"))),
            )
    }
}

impl Identity {
    pub(crate) fn number(n: Number) -> Self {
        Self(Sameness::Number(n))
    }

    pub(crate) fn word(text: impl Into<Cow<'static, str>>) -> Self {
        Self(Sameness::Word(text.into()))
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
            (Sameness::Word(a), Sameness::Word(b)) => a == b,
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
            Sameness::Word(word) => f.write_str(word),
            Sameness::Object(kind, first, second) => write!(f, "{kind:?}({first}, {second})"),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_int() {
            Some(n) => n.fmt(f),
            None => f.pad(&self.text),
        }
    }
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.target {
            Target::Cell(address) => write!(f, "{} → @{address}", self.name),
            Target::Value(value) => write!(f, "{} → {value}", self.name),
        }
    }
}
