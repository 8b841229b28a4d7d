//! The primitives: a table, with Racket's arities and results. None changes the state itself; each
//! says what the machine should do.

mod data;
mod equality;
mod numbers;
mod text;

use std::ops::{Range, RangeInclusive};
use std::sync::LazyLock;

use super::eval::Eval;
use super::value::Value;
use crate::error::Error;
use crate::languages::scheme::syntax::{Effect, Prim, Signature, Signatures};
use crate::memory::{Int, Number, Text, meter};
use crate::source::text::count;

type Outcome<T> = Result<T, Error>;

#[derive(Clone, Copy)]
enum PrimitiveCode {
    Pure(fn(&mut Args) -> Outcome<Value>),
    Test(fn(&mut Args) -> Outcome<bool>),
    /// Gives the address of the cell to read.
    Field(fn(&mut Args) -> Outcome<usize>),
    Alloc(fn(&mut Args) -> Outcome<Change>),
    Effect(fn(&mut Args) -> Outcome<Change>),
    /// The primitive needs K, or calls a procedure.
    Control(fn(&mut Args) -> Outcome<Action>),
}

/// Names with spaces between them, how many arguments they take, and their code.
type PrimitiveRow = (&'static str, RangeInclusive<usize>, PrimitiveCode);

const MANY: usize = usize::MAX;

pub enum Action {
    Give(Value),
    Read(usize),
    Change(Change),
    Call(Value, Vec<Value>),
    CallCc(Value),
}

pub enum Change {
    Pair(Value, Value),
    /// The items, and the last cdr.
    List(Vec<Value>, Value),
    Vector(Vec<Value>),
    Filled(usize, Value),
    Box(Value),
    Promise(Value),
    /// A quoted constant, which is made only once.
    Constant(u32),
    Write(Range<usize>, Value),
    Print(String),
}

static ROWS: LazyLock<Vec<&PrimitiveRow>> = LazyLock::new(|| {
    [numbers::ROWS, data::ROWS, equality::ROWS, text::ROWS].into_iter().flatten().collect()
});

/// What the reader needs to know of the table.
pub static SIGNATURES: LazyLock<Signatures> = LazyLock::new(|| {
    let each = |(row, (names, _, code)): (usize, &&PrimitiveRow)| {
        let effect = match code {
            PrimitiveCode::Pure(_) | PrimitiveCode::Test(_) | PrimitiveCode::Field(_) => {
                Effect::None
            }
            PrimitiveCode::Alloc(_) => Effect::Allocates,
            PrimitiveCode::Effect(_) => Effect::Writes,
            PrimitiveCode::Control(_) => Effect::Control,
        };
        names.split_whitespace().map(move |name| (name, Signature { name, effect, row }))
    };
    ROWS.iter().enumerate().flat_map(each).collect()
});

pub static CALL_CC: LazyLock<Prim> = LazyLock::new(|| Prim(&SIGNATURES["call/cc"]));

#[inline]
pub fn apply(
    Prim(&Signature { name, row, .. }): Prim,
    eval: Eval,
    values: &mut [Value],
) -> Outcome<Action> {
    let (_, arity, code) = ROWS[row];
    if !arity.contains(&values.len()) {
        return Err(arity_error(name, arity.clone(), values.len()));
    }
    let args = &mut Args { name, values, eval };
    match code {
        PrimitiveCode::Pure(code) => code(args).map(Action::Give),
        PrimitiveCode::Test(code) => code(args).map(|holds| Action::Give(holds.into())),
        PrimitiveCode::Field(code) => code(args).map(Action::Read),
        PrimitiveCode::Alloc(code) | PrimitiveCode::Effect(code) => code(args).map(Action::Change),
        PrimitiveCode::Control(code) => code(args),
    }
}

#[cold]
pub fn arity_error(callee: &str, arity: RangeInclusive<usize>, given: usize) -> Error {
    let wanted = match arity.into_inner() {
        (least, MANY) => format!("at least {}", count(least, "argument")),
        (least, most) if least == most => count(least, "argument"),
        (least, most) => format!("{least} to {most} arguments"),
    };
    Error::runtime(
        "wrong number of arguments",
        format!("{callee} takes {wanted}, but is given {given}"),
    )
}

/// A primitive's operands, each read as the type that it must have.
struct Args<'a> {
    name: &'a str,
    values: &'a mut [Value],
    eval: Eval<'a>,
}

impl Args<'_> {
    fn all(&self) -> Range<usize> {
        0..self.values.len()
    }

    fn take(&mut self, at: usize) -> Value {
        self.values[at].take()
    }

    fn take_all(&mut self) -> Vec<Value> {
        self.values.iter_mut().map(Value::take).collect()
    }

    fn cell(&self, address: usize) -> &Value {
        &self.eval.store[address].value
    }

    #[cold]
    fn wrong(&self, at: usize, words: &'static str, wanted: &str) -> Error {
        let found = self.eval.brief(&self.values[at]);
        Error::runtime(
            words,
            format!("operand {} of {} is {found}, not {wanted}", at + 1, self.name),
        )
    }

    fn number(&self, at: usize) -> Outcome<Number> {
        self.values[at].as_number().ok_or_else(|| self.wrong(at, "number expected", "a number"))
    }

    /// An exact integer from 0 on. One too big to count is as good as the biggest.
    fn natural(&self, at: usize) -> Outcome<usize> {
        match &self.values[at] {
            Value::Int(Int::Small(n @ 0..1_000_000_000)) => Ok(*n as usize),
            Value::Int(n) if !n.is_negative() => Ok(1_000_000_000),
            _ => Err(self.wrong(at, "index expected", "an exact integer from 0 on")),
        }
    }

    fn index(&self, at: usize, range: Range<usize>) -> Outcome<usize> {
        let wanted = || {
            range.end.checked_sub(1).map_or("in range: there are no elements".to_owned(), |last| {
                format!("from {} to {last}", range.start)
            })
        };
        Some(self.natural(at)?)
            .filter(|index| range.contains(index))
            .ok_or_else(|| self.wrong(at, "index out of range", &wanted()))
    }

    fn pair(&self, at: usize) -> Outcome<usize> {
        if let Value::Pair(address) = self.values[at] {
            Ok(address as usize)
        } else {
            Err(self.wrong(at, "pair expected", "a pair"))
        }
    }

    fn vector(&self, at: usize) -> Outcome<Range<usize>> {
        if let Value::Vector(..) = self.values[at] {
            Ok(self.values[at].cells())
        } else {
            Err(self.wrong(at, "vector expected", "a vector"))
        }
    }

    fn string(&self, at: usize) -> Outcome<&Text> {
        if let Value::String(text) = &self.values[at] {
            Ok(text)
        } else {
            Err(self.wrong(at, "string expected", "a string"))
        }
    }

    fn char(&self, at: usize) -> Outcome<char> {
        if let Value::Char(c) = self.values[at] {
            Ok(c)
        } else {
            Err(self.wrong(at, "character expected", "a character"))
        }
    }

    /// The pairs of a list, up to its end or until it is known to go round.
    fn pairs<'v>(&'v self, list: &'v Value) -> impl Iterator<Item = usize> + use<'v> {
        let address = |value: &Value| {
            if let Value::Pair(address) = *value { Some(address as usize) } else { None }
        };
        let pairs = std::iter::successors(address(list), move |&pair| address(self.cell(pair + 1)));
        pairs.take(self.eval.store.used()).inspect(|_| meter::work(8))
    }

    /// `None` unless it is a proper list.
    fn length(&self, list: &Value) -> Option<usize> {
        let (length, end) =
            self.pairs(list).fold((0, list), |(length, _), pair| (length + 1, self.cell(pair + 1)));
        matches!(end, Value::Nil).then_some(length)
    }

    fn not_a_list(&self, at: usize) -> Error {
        self.wrong(at, "list expected", "a list")
    }

    fn list(&self, at: usize) -> Outcome<Vec<Value>> {
        self.length(&self.values[at]).ok_or_else(|| self.not_a_list(at))?;
        Ok(self.pairs(&self.values[at]).map(|pair| self.cell(pair).clone()).collect())
    }

    /// Whether the operands, read by `read`, are in the order that the primitive's name says.
    fn in_order<T>(
        &self,
        read: impl Fn(usize) -> Outcome<T>,
        compare: impl Fn(&T, &T) -> Option<std::cmp::Ordering>,
    ) -> Outcome<bool> {
        let signs = self.name.trim_matches(|c| !"<=>".contains(c));
        let accepts = |order: std::cmp::Ordering| {
            signs.contains(['<', '=', '>'][(order as isize + 1) as usize])
        };
        let operands = self.all().map(read).collect::<Outcome<smallvec::SmallVec<[T; 2]>>>()?;
        Ok(operands.is_sorted_by(|a, b| compare(a, b).is_some_and(accepts)))
    }
}

#[test]
fn every_procedure_is_held_against_racket() {
    let tried = [
        include_str!("../../../../../tests/racket/builtins.txt"),
        include_str!("../../../../../tests/racket/sicp.scm"),
        include_str!("../../../../../tests/racket/smol.smol"),
    ];
    let words = Vec::from_iter(tried.iter().flat_map(|text| text.split([' ', '(', ')'])));
    let library = crate::languages::scheme::syntax::LIBRARY
        .lines()
        .filter_map(|line| line.strip_prefix("(define (")?.split([' ', ')']).next());
    let missing = SIGNATURES
        .keys()
        .copied()
        .chain(library)
        .filter(|name| !name.starts_with('%') && !words.contains(name));
    assert_eq!(Vec::from_iter(missing), [""; 0]);
}
