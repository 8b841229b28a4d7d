//! Racket's real numbers: exact integers and fractions, and 64-bit floats.

use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use dashu_ratio::RBig;

use super::Int;
use super::meter::{ExtraBytes, Weight};
use crate::error::Error;

#[derive(Clone)]
pub enum Number {
    Int(Int),
    /// Never a whole number.
    Ratio(Rc<Ratio>),
    Float(f64),
}

pub struct Ratio {
    value: RBig,
    weight: Weight,
}

impl Ratio {
    pub fn extra_bytes(self: &Rc<Self>) -> ExtraBytes {
        ExtraBytes::of(self, &self.weight)
    }
}

impl Number {
    /// `None` if the text is no decimal number. `1/0` is none.
    pub fn parse(text: &str) -> Option<Result<Self, Error>> {
        if let Some(n) = Int::parse(text) {
            return Some(n.map(Self::Int));
        }
        if let Some((above, below)) = text.split_once('/') {
            let above = Int::parse(above)?;
            let below = Int::parse(below).filter(|_| !below.starts_with(['+', '-']))?;
            return match (above, below) {
                (Ok(_), Ok(below)) if below.is_zero() => None,
                (Ok(above), Ok(below)) => Some(Self::Int(above).div(&Self::Int(below))),
                (Err(error), _) | (_, Err(error)) => Some(Err(error)),
            };
        }
        Some(Ok(Self::Float(match text {
            "+inf.0" => f64::INFINITY,
            "-inf.0" => f64::NEG_INFINITY,
            "+nan.0" | "-nan.0" => f64::NAN,
            _ => text.parse().ok().filter(|_| text.contains(|c: char| c.is_ascii_digit()))?,
        })))
    }

    pub fn from_ratio(value: RBig) -> Result<Self, Error> {
        let numerator = Int::from_big(value.numerator().clone())?;
        if value.denominator().is_one() {
            return Ok(Self::Int(numerator));
        }
        Int::from_big(value.denominator().clone().into())?;
        let bits = value.numerator().bit_len() + value.denominator().bit_len();
        Ok(Self::Ratio(Rc::new(Ratio { value, weight: Weight::new(bits / 7 + 128) })))
    }

    /// `None` for an infinity or a NaN.
    pub fn to_ratio(&self) -> Option<RBig> {
        match self {
            Self::Int(n) => Some(n.to_big().into()),
            Self::Ratio(ratio) => Some(ratio.value.clone()),
            Self::Float(x) => RBig::try_from(*x).ok(),
        }
    }

    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Int(Int::Small(n)) => *n as f64,
            Self::Int(n) => n.to_big().to_f64().value(),
            Self::Ratio(ratio) => ratio.value.to_f64().value(),
            Self::Float(x) => *x,
        }
    }

    pub fn is_exact(&self) -> bool {
        !matches!(self, Self::Float(_))
    }

    pub fn is_exact_zero(&self) -> bool {
        matches!(self, Self::Int(Int::Small(0)))
    }

    fn combine(
        &self,
        other: &Self,
        exact: fn(RBig, RBig) -> RBig,
        float: fn(f64, f64) -> f64,
    ) -> Result<Self, Error> {
        let ratios =
            (self.is_exact() && other.is_exact()).then(|| self.to_ratio().zip(other.to_ratio()));
        match ratios.flatten() {
            Some((a, b)) => Self::from_ratio(exact(a, b)),
            None => Ok(Self::Float(float(self.to_f64(), other.to_f64()))),
        }
    }

    pub fn add(&self, other: &Self) -> Result<Self, Error> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => a.add(b).map(Self::Int),
            (zero, same) | (same, zero) if zero.is_exact_zero() => Ok(same.clone()),
            _ => self.combine(other, |a, b| a + b, |a, b| a + b),
        }
    }

    pub fn sub(&self, other: &Self) -> Result<Self, Error> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => a.sub(b).map(Self::Int),
            (_, Self::Float(x)) if self.is_exact_zero() => Ok(Self::Float(-x)),
            _ => self.combine(other, |a, b| a - b, |a, b| a - b),
        }
    }

    /// An exact 0 times anything is an exact 0.
    pub fn mul(&self, other: &Self) -> Result<Self, Error> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => a.mul(b).map(Self::Int),
            (zero, _) | (_, zero) if zero.is_exact_zero() => Ok(zero.clone()),
            _ => self.combine(other, |a, b| a * b, |a, b| a * b),
        }
    }

    /// The divisor must not be an exact 0.
    pub fn div(&self, other: &Self) -> Result<Self, Error> {
        if self.is_exact_zero() {
            Ok(self.clone())
        } else {
            self.combine(other, |a, b| a / b, |a, b| a / b)
        }
    }

    /// Exactly, even between a float and an exact number. `None` with a NaN.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => Some(a.cmp(b)),
            (Self::Float(a), Self::Float(b)) => a.partial_cmp(b),
            _ => match (self.to_ratio(), other.to_ratio()) {
                (Some(a), Some(b)) => Some(a.cmp(&b)),
                (None, _) => self.to_f64().partial_cmp(&0.0),
                (_, None) => 0f64.partial_cmp(&other.to_f64()),
            },
        }
    }

    /// Scheme's `eqv?`.
    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Float(a), Self::Float(b)) => {
                a.to_bits() == b.to_bits() || a.is_nan() && b.is_nan()
            }
            _ => {
                self.is_exact() && other.is_exact() && self.compare(other) == Some(Ordering::Equal)
            }
        }
    }

    pub fn from_big(value: IBig) -> Result<Self, Error> {
        Int::from_big(value).map(Self::Int)
    }

    /// At most about `room` characters, and quick however big the number is.
    pub fn brief(&self, room: usize) -> String {
        match self {
            Self::Int(n) => n.brief(room),
            Self::Ratio(ratio) if ratio.weight.bytes() > 4096 => {
                format!("≈{}", Self::Float(self.to_f64()))
            }
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(n) => n.fmt(f),
            Self::Ratio(ratio) => {
                write!(f, "{}/{}", ratio.value.numerator(), ratio.value.denominator())
            }
            Self::Float(x) => f.write_str(&float_text(*x)),
        }
    }
}

/// A float as Racket prints it: with the fewest digits that read back as the same one.
pub fn float_text(x: f64) -> String {
    let scientific = format!("{x:e}");
    let Some((mantissa, exponent)) = scientific.split_once('e') else {
        return if x.is_nan() {
            "+nan.0"
        } else if x > 0.0 {
            "+inf.0"
        } else {
            "-inf.0"
        }
        .to_owned();
    };
    let digits = mantissa.bytes().filter(u8::is_ascii_digit).count() as i32;
    match exponent.parse().unwrap_or(0) {
        exponent if (-4..=13.max(digits + 2)).contains(&exponent) => {
            let plain = x.to_string();
            if plain.contains('.') { plain } else { plain + ".0" }
        }
        exponent => format!("{mantissa}e{exponent:+}"),
    }
}
