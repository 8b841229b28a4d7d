//! Arithmetic. A result is exact when its operands are, and never complex.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd, SquareRoot, UnsignedAbs};
use dashu_ratio::RBig;

use super::PrimitiveCode::{Pure, Test};
use super::data::is;
use super::{Args, MANY, Outcome, PrimitiveRow};
use crate::error::Error;
use crate::languages::scheme::machine::value::Value;
use crate::limits;
use crate::memory::{Int, Number, meter};

const ZERO: Number = Number::Int(Int::Small(0));
const ONE: Number = Number::Int(Int::Small(1));

#[rustfmt::skip]
pub const ROWS: &[PrimitiveRow] = &[
    ("number? real? complex?", 1..=1, is!(Value::Int(_) | Value::Ratio(_) | Value::Float(_))),
    ("rational?", 1..=1, Test(|a| {
        Ok(a.values[0].as_number().is_some_and(|n| n.is_exact() || n.to_f64().is_finite()))
    })),
    ("integer?", 1..=1, Test(|a| Ok(whole(a, 0).is_ok()))),
    ("exact-integer?", 1..=1, is!(Value::Int(_))),
    ("natural? exact-nonnegative-integer?", 1..=1, Test(|a| Ok(matches!(&a.values[0], Value::Int(n) if !n.is_negative())))),
    ("exact?", 1..=1, Test(|a| Ok(a.number(0)?.is_exact()))),
    ("inexact?", 1..=1, Test(|a| Ok(!a.number(0)?.is_exact()))),
    ("= < > <= >=", 1..=MANY, Test(|a| a.in_order(|at| a.number(at), Number::compare))),
    ("zero?", 1..=1, Test(|a| Ok(sign(&a.number(0)?) == Some(Ordering::Equal)))),
    ("positive?", 1..=1, Test(|a| Ok(sign(&a.number(0)?) == Some(Ordering::Greater)))),
    ("negative?", 1..=1, Test(|a| Ok(is_negative(&a.number(0)?)))),
    ("even? odd?", 1..=1, Test(|a| Ok(whole(a, 0)?.remainder(&Int::Small(2))?.is_zero() == (a.name == "even?")))),
    ("+", 0..=MANY, Pure(|a| fold(a, ZERO, 0, Number::add))),
    ("*", 0..=MANY, Pure(|a| fold(a, ONE, 0, Number::mul))),
    ("-", 1..=MANY, Pure(|a| {
        if a.values.len() == 1 {
            fold(a, ZERO, 0, Number::sub)
        } else {
            fold(a, a.number(0)?, 1, Number::sub)
        }
    })),
    ("/", 1..=MANY, Pure(|a| {
        if a.values.len() == 1 {
            fold(a, ONE, 0, divide)
        } else {
            fold(a, a.number(0)?, 1, divide)
        }
    })),
    ("add1 inc", 1..=1, Pure(|a| Ok(a.number(0)?.add(&ONE)?.into()))),
    ("sub1 dec", 1..=1, Pure(|a| Ok(a.number(0)?.sub(&ONE)?.into()))),
    ("sqr", 1..=1, Pure(|a| fold(a, a.number(0)?, 0, Number::mul))),
    ("abs magnitude", 1..=1, Pure(|a| {
        Ok(match a.number(0)? {
            Number::Float(x) => Value::Float(x.abs()),
            n if is_negative(&n) => ZERO.sub(&n)?.into(),
            n => n.into(),
        })
    })),
    ("min", 1..=MANY, Pure(|a| fold(a, a.number(0)?, 1, |x, y| Ok(extreme(x, y, Ordering::Less))))),
    ("max", 1..=MANY, Pure(|a| fold(a, a.number(0)?, 1, |x, y| Ok(extreme(x, y, Ordering::Greater))))),
    ("quotient remainder modulo", 2..=2, Pure(divide_whole)),
    ("gcd lcm", 0..=MANY, Pure(common)),
    ("floor ceiling round truncate numerator denominator", 1..=1, Pure(part)),
    ("exact->inexact inexact", 1..=1, Pure(|a| Ok(Value::Float(a.number(0)?.to_f64())))),
    ("inexact->exact exact", 1..=1, Pure(|a| Ok(Number::from_ratio(ratio(a, 0)?)?.into()))),
    ("sqrt", 1..=1, Pure(|a| Ok(root(a, &a.number(0)?)?.into()))),
    ("expt", 2..=2, Pure(|a| Ok(power(a, &a.number(0)?, &a.number(1)?)?.into()))),
    ("exp sin cos tan asin acos", 1..=1, Pure(|a| Ok(transcendental(a, &a.number(0)?)?.into()))),
    ("log", 1..=2, Pure(|a| {
        let log = transcendental(a, &a.number(0)?)?;
        Ok(if a.values.len() == 1 {
            log
        } else {
            divide(&log, &transcendental(a, &a.number(1)?)?)?
        }
        .into())
    })),
    ("atan", 1..=2, Pure(|a| match (a.number(0)?, if a.values.len() == 2 { a.number(1)? } else { ONE }) {
        (y, x) if y.is_exact_zero() && x.is_exact_zero() => Err(undefined(a)),
        (y, x) if y.is_exact_zero() && sign(&x) == Some(Ordering::Greater) => Ok(y.into()),
        (y, x) => Ok(Value::Float(y.to_f64().atan2(x.to_f64()))),
    })),
];

fn sign(n: &Number) -> Option<Ordering> {
    if let Number::Float(x) = n { x.partial_cmp(&0.0) } else { n.compare(&ZERO) }
}

fn is_negative(n: &Number) -> bool {
    sign(n) == Some(Ordering::Less)
}

fn fold(
    a: &Args,
    first: Number,
    from: usize,
    operation: fn(&Number, &Number) -> Outcome<Number>,
) -> Outcome<Value> {
    (from..a.values.len()).try_for_each(|at| a.number(at).map(drop))?;
    (from..a.values.len())
        .try_fold(first, |so_far, at| operation(&so_far, &a.number(at)?))
        .map(Value::from)
}

fn call_text(a: &Args) -> String {
    format!(
        "({} {})",
        a.name,
        Vec::from_iter(a.values.iter().map(|value| a.eval.brief(value))).join(" ")
    )
}

fn undefined(a: &Args) -> Error {
    Error::runtime("division by zero", format!("{} has no value", call_text(a)))
}

fn complex(a: &Args) -> Error {
    Error::runtime(
        "complex number",
        format!("{} is a complex number, and those are not supported", call_text(a)),
    )
}

fn divide(n: &Number, divisor: &Number) -> Outcome<Number> {
    if divisor.is_exact_zero() {
        return Err(Error::runtime(
            "division by zero",
            format!("(/ {} 0) has no value", n.brief(40)),
        ));
    }
    n.div(divisor)
}

fn extreme(x: &Number, y: &Number, wanted: Ordering) -> Number {
    match x.compare(y).map(|order| if order == wanted { x } else { y }) {
        None => Number::Float(f64::NAN),
        Some(best) if x.is_exact() && y.is_exact() => best.clone(),
        Some(best) => Number::Float(best.to_f64()),
    }
}

fn ratio(a: &Args, at: usize) -> Outcome<RBig> {
    a.number(at)?.to_ratio().ok_or_else(|| a.wrong(at, "number expected", "a finite number"))
}

/// An integer, exact or not.
fn whole(a: &Args, at: usize) -> Outcome<Int> {
    match &a.values[at] {
        Value::Int(n) => Ok(n.clone()),
        Value::Float(x) if x.fract() == 0.0 => Int::from_big(ratio(a, at)?.trunc()),
        _ => Err(a.wrong(at, "number expected", "an integer")),
    }
}

/// A result, which is inexact if any operand is.
fn like_operands(a: &Args, exact: Number) -> Value {
    if a.values.iter().any(|value| matches!(value, Value::Float(_))) {
        Value::Float(exact.to_f64())
    } else {
        exact.into()
    }
}

fn divide_whole(a: &mut Args) -> Outcome<Value> {
    let mut n = whole(a, 0)?;
    let divisor = whole(a, 1)?;
    let is_inexact = a.values.iter().any(|value| matches!(value, Value::Float(_)));
    if is_inexact && let Some(rounded) = Number::Float(a.number(0)?.to_f64()).to_ratio() {
        n = Int::from_big(rounded.trunc())?;
    }
    let result = match a.name {
        _ if divisor.is_zero() => return Err(undefined(a)),
        _ if a.number(0)?.is_exact_zero() => return Ok(ZERO.into()),
        "quotient" => match n.quotient(&divisor)? {
            // An inexact zero keeps the sign that dividing gives it.
            zero if zero.is_zero() && is_inexact => {
                return Ok(Value::Float(
                    0f64.copysign(a.number(0)?.to_f64() / a.number(1)?.to_f64()),
                ));
            }
            quotient => quotient,
        },
        _ if matches!(a.values[1], Value::Int(Int::Small(1 | -1))) => return Ok(ZERO.into()),
        name => match n.remainder(&divisor)? {
            left if name == "modulo"
                && !left.is_zero()
                && n.is_negative() != divisor.is_negative() =>
            {
                left.add(&divisor)?
            }
            left => left,
        },
    };
    Ok(like_operands(a, Number::Int(result)))
}

fn common(a: &mut Args) -> Outcome<Value> {
    let mut result = Int::Small(i64::from(a.name == "lcm"));
    for at in a.all() {
        let (x, y) = (result.to_big().unsigned_abs(), whole(a, at)?.to_big().unsigned_abs());
        let divisor = if x.is_zero() || y.is_zero() { &x + &y } else { (&x).gcd(&y) };
        result = Int::from_big(
            if a.name == "gcd" || divisor.is_zero() { divisor } else { x * y / divisor }.into(),
        )?;
    }
    Ok(like_operands(a, Number::Int(result)))
}

fn part(a: &mut Args) -> Outcome<Value> {
    type OfFloat = Option<fn(f64) -> f64>;
    let (float, exact): (OfFloat, fn(&RBig) -> IBig) = match a.name {
        "floor" => (Some(f64::floor), RBig::floor),
        "ceiling" => (Some(f64::ceil), RBig::ceil),
        "truncate" => (Some(f64::trunc), RBig::trunc),
        // A half goes to the even neighbour.
        "round" => (Some(f64::round_ties_even), |n| {
            if *n.denominator() == 2u8.into() {
                (n.floor() + IBig::ONE) >> 1usize << 1usize
            } else {
                n.round()
            }
        }),
        "numerator" => (None, |n| n.numerator().clone()),
        _ => (None, |n| n.denominator().clone().into()),
    };
    match (&a.values[0], float) {
        (Value::Float(x), Some(float)) => Ok(Value::Float(float(*x))),
        (Value::Float(x), _) if *x == 0.0 && a.name == "numerator" => Ok(Value::Float(*x)),
        _ => Ok(like_operands(a, Number::from_big(exact(&ratio(a, 0)?))?)),
    }
}

fn root(a: &Args, n: &Number) -> Outcome<Number> {
    let Some(exact) = n.to_ratio().filter(|_| n.is_exact() && !is_negative(n)) else {
        return if is_negative(n) { Err(complex(a)) } else { Ok(Number::Float(n.to_f64().sqrt())) };
    };
    let above = exact.numerator().unsigned_abs().sqrt();
    let below = exact.denominator().sqrt();
    let near = RBig::from_parts(above.into(), below);
    if &near * &near == exact {
        return Number::from_ratio(near);
    }
    Ok(Number::Float(if n.to_f64().is_finite() {
        n.to_f64().sqrt()
    } else {
        near.to_f64().value()
    }))
}

fn power(a: &Args, base: &Number, exponent: &Number) -> Outcome<Number> {
    match (base, exponent) {
        (Number::Int(Int::Small(1)), _) | (_, Number::Int(Int::Small(0))) => Ok(ONE),
        _ if base.is_exact_zero() && is_negative(exponent) => Err(undefined(a)),
        _ if base.is_exact_zero() && sign(exponent) == Some(Ordering::Greater) => Ok(ZERO),
        (Number::Int(Int::Small(-1)), Number::Int(n)) => {
            Ok(if n.remainder(&Int::Small(2))?.is_zero() { ONE } else { base.clone() })
        }
        (Number::Int(_) | Number::Ratio(_), Number::Int(n)) => {
            let exact = ratio(a, 0)?;
            let times = usize::try_from(n.to_big().unsigned_abs()).unwrap_or(usize::MAX);
            let bits =
                exact.numerator().unsigned_abs().bit_len().max(exact.denominator().bit_len());
            if (bits - 1).saturating_mul(times) > 4 * limits::DIGITS {
                return Err(limits::digits());
            }
            meter::work(bits * times);
            let result = Number::from_ratio(RBig::from_parts(
                exact.numerator().pow(times),
                exact.denominator().pow(times),
            ))?;
            if n.is_negative() { ONE.div(&result) } else { Ok(result) }
        }
        (_, Number::Ratio(_)) if exponent.to_f64() == 0.5 => root(a, base),
        _ if is_negative(base) && exponent.to_f64().fract().abs() > 0.0 => Err(complex(a)),
        _ => Ok(Number::Float(base.to_f64().powf(exponent.to_f64()))),
    }
}

fn transcendental(a: &Args, n: &Number) -> Outcome<Number> {
    let x = n.to_f64();
    Ok(Number::Float(match (a.name, n) {
        ("exp" | "cos", Number::Int(Int::Small(0))) => return Ok(ONE),
        ("sin" | "tan" | "asin", Number::Int(Int::Small(0)))
        | ("log" | "acos", Number::Int(Int::Small(1))) => return Ok(ZERO),
        ("log", Number::Int(Int::Small(0))) => return Err(undefined(a)),
        ("log", _) if x < 0.0 => return Err(complex(a)),
        ("log", Number::Int(big)) if x.is_infinite() => {
            let dropped = big.to_big().bit_len() - 64;
            (big.to_big() >> dropped).to_f64().value().ln()
                + dropped as f64 * std::f64::consts::LN_2
        }
        ("asin" | "acos", _) if x.abs() > 1.0 => return Err(complex(a)),
        ("log", _) => x.ln(),
        ("exp", _) => x.exp(),
        ("sin", _) => x.sin(),
        ("cos", _) => x.cos(),
        ("tan", _) => x.tan(),
        ("asin", _) => x.asin(),
        _ => x.acos(),
    }))
}
