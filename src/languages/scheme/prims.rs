//! The primitives, with Racket's arities and results.

use std::cmp::Ordering;

use super::store::Value;
use crate::error::Error;
use crate::machine::BRIEF;
use crate::memory::Int;
use crate::source::text::count;

macro_rules! prims {
    ($($prim:ident $name:literal $arity:expr,)*) => {
        #[derive(Clone, Copy, PartialEq)]
        pub enum Prim { $($prim),* }

        const PRIMS: &[(Prim, &str, Arity)] = &[$((Prim::$prim, $name, $arity)),*];
    };
}

#[derive(Clone, Copy)]
pub enum Arity {
    Exactly(usize),
    AtLeast(usize),
}

use Arity::{AtLeast, Exactly};

prims! {
    Add "+" AtLeast(0),
    Sub "-" AtLeast(1),
    Mul "*" AtLeast(0),
    Equals "=" AtLeast(1),
    Less "<" AtLeast(1),
    Greater ">" AtLeast(1),
    AtMost "<=" AtLeast(1),
    AtLeast ">=" AtLeast(1),
    Zero "zero?" Exactly(1),
    Even "even?" Exactly(1),
    Odd "odd?" Exactly(1),
    Not "not" Exactly(1),
    Quotient "quotient" Exactly(2),
    Remainder "remainder" Exactly(2),
    Modulo "modulo" Exactly(2),
    Eq "eq?" Exactly(2),
    Equal "equal?" Exactly(2),
    Void "void" AtLeast(0),
    CallCc "call/cc" Exactly(1),
}

/// Why a primitive has no result.
pub enum Fault {
    /// The operand at this position is not an integer.
    NotANumber(usize),
    Other(Error),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

impl Arity {
    /// `callee` is asked for only if the number is wrong.
    #[inline]
    pub fn check(self, given: usize, callee: impl FnOnce() -> String) -> Result<(), Error> {
        match self {
            Exactly(n) if given == n => Ok(()),
            AtLeast(n) if given >= n => Ok(()),
            _ => Err(self.mismatch(given, &callee())),
        }
    }

    #[cold]
    fn mismatch(self, given: usize, callee: &str) -> Error {
        let wanted = match self {
            Exactly(n) => count(n, "argument"),
            AtLeast(n) => format!("at least {}", count(n, "argument")),
        };
        Error::runtime(
            "wrong number of arguments",
            format!("{callee} takes {wanted}, but is given {given}"),
        )
    }
}

impl Prim {
    pub fn named(name: &str) -> Option<Self> {
        let name = if name == "call-with-current-continuation" { "call/cc" } else { name };
        PRIMS.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        PRIMS.iter().map(|entry| entry.1)
    }

    pub fn name(self) -> &'static str {
        PRIMS[self as usize].1
    }

    pub fn check_arity(self, given: usize) -> Result<(), Error> {
        PRIMS[self as usize].2.check(given, || self.name().to_owned())
    }

    /// Any primitive but `call/cc`, which needs K and so is the machine's to apply.
    pub fn apply(self, operands: &[Value]) -> Result<Value, Fault> {
        self.check_arity(operands.len())?;
        match (self, operands) {
            (Self::Not, [value]) => return Ok(Value::Bool(value.is_false())),
            (Self::Eq | Self::Equal, [a, b]) => return Ok(Value::Bool(a.is_same(b))),
            (Self::Void, _) => return Ok(Value::Void),
            _ => {}
        }
        let numbers = operands.iter().enumerate().map(|(at, operand)| match operand {
            Value::Int(n) => Ok(n),
            _ => Err(Fault::NotANumber(at)),
        });
        let numbers = numbers.collect::<Result<Vec<&Int>, _>>()?;
        let fold = |first: &Int, rest: &[&Int], operation: fn(&Int, &Int) -> Result<Int, Error>| {
            rest.iter().try_fold(first.clone(), |so_far, n| operation(&so_far, n)).map(Value::Int)
        };
        let [zero, one, two] = [0, 1, 2].map(Int::Small);
        Ok(match (self, &numbers[..]) {
            (Self::Add, all) => fold(&zero, all, Int::add)?,
            (Self::Mul, all) => fold(&one, all, Int::mul)?,
            (Self::Sub, [n]) => Value::Int(zero.sub(n)?),
            (Self::Sub, [first, rest @ ..]) => fold(first, rest, Int::sub)?,
            (Self::Zero, [n]) => Value::Bool(n.is_zero()),
            (Self::Even | Self::Odd, [n]) => {
                Value::Bool(n.remainder(&two)?.is_zero() == (self == Self::Even))
            }
            (Self::Quotient | Self::Remainder | Self::Modulo, [n, divisor]) => {
                Value::Int(self.divide(n, divisor)?)
            }
            (_, all) => Value::Bool(all.is_sorted_by(|a, b| self.accepts(a.cmp(b)) == Some(true))),
        })
    }

    /// A shortcut for speed: the commonest cases of [`Prim::apply`], in `i64`.
    #[inline(always)]
    pub fn apply_small(self, a: i64, b: i64) -> Option<Value> {
        let n = match self {
            Self::Add => a.checked_add(b)?,
            Self::Sub => a.checked_sub(b)?,
            Self::Mul => a.checked_mul(b)?,
            _ => return self.accepts(a.cmp(&b)).map(Value::Bool),
        };
        Some(Value::Int(Int::Small(n)))
    }

    /// For a comparison, whether it holds of two integers in this order.
    #[inline(always)]
    fn accepts(self, order: Ordering) -> Option<bool> {
        Some(match self {
            Self::Equals => order.is_eq(),
            Self::Less => order.is_lt(),
            Self::Greater => order.is_gt(),
            Self::AtMost => order.is_le(),
            Self::AtLeast => order.is_ge(),
            _ => return None,
        })
    }

    fn divide(self, n: &Int, divisor: &Int) -> Result<Int, Error> {
        if divisor.is_zero() {
            let cause = format!("({} {} 0) has no value", self.name(), n.brief(BRIEF));
            return Err(Error::runtime("division by zero", cause));
        }
        if self == Self::Quotient {
            return n.quotient(divisor);
        }
        let remainder = n.remainder(divisor)?;
        let wraps = self == Self::Modulo
            && !remainder.is_zero()
            && n.is_negative() != divisor.is_negative();
        if wraps { remainder.add(divisor) } else { Ok(remainder) }
    }
}
