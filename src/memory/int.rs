//! Exact integers: an `i64` when that is enough, and a shared big one when it is not.

use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;
use std::sync::LazyLock;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::error::Error;
use crate::limits;
use crate::memory::meter::{self, ExtraBytes, Weight};

#[derive(Clone)]
pub enum Int {
    Small(i64),
    /// Never a value that fits in `Small`.
    Big(Rc<Big>),
}

pub struct Big {
    value: IBig,
    weight: Weight,
}

/// No integer of this many bits has too many digits.
const SAFE_BITS: usize = (limits::DIGITS as f64 * std::f64::consts::LOG2_10) as usize;
static TOO_BIG: LazyLock<UBig> = LazyLock::new(|| UBig::from(10u8).pow(limits::DIGITS));

impl Int {
    /// Whether the text is an optional sign and decimal digits.
    pub fn is_literal(text: &str) -> bool {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
    }

    /// `None` if the text is no literal.
    pub fn parse(text: &str) -> Option<Result<Self, Error>> {
        if !Self::is_literal(text) {
            return None;
        }
        Some(match text.parse() {
            Ok(small) => Ok(Self::Small(small)),
            Err(_) if text.trim_start_matches(['-', '+', '0']).len() > limits::DIGITS => {
                Err(limits::digits())
            }
            Err(_) => Self::from_big(text.parse().ok()?),
        })
    }

    pub fn from_big(value: IBig) -> Result<Self, Error> {
        if let Ok(small) = i64::try_from(&value) {
            return Ok(Self::Small(small));
        }
        let bits = value.bit_len();
        if bits > SAFE_BITS && (&value).unsigned_abs() >= *TOO_BIG {
            return Err(limits::digits());
        }
        // The library leaves an eighth of slack in its buffers.
        Ok(Self::Big(Rc::new(Big { value, weight: Weight::new(bits / 7 + 96) })))
    }

    pub fn to_big(&self) -> IBig {
        match self {
            Self::Small(n) => IBig::from(*n),
            Self::Big(big) => {
                meter::work(big.weight.bytes());
                big.value.clone()
            }
        }
    }

    /// The memory held beside the value itself.
    #[inline]
    pub fn extra_bytes(&self) -> ExtraBytes {
        match self {
            Self::Small(_) => ExtraBytes::default(),
            Self::Big(big) => ExtraBytes::of(big, &big.weight),
        }
    }

    #[inline]
    fn combine(
        &self,
        other: &Self,
        small: fn(i64, i64) -> Option<i64>,
        big: fn(IBig, IBig) -> IBig,
    ) -> Result<Self, Error> {
        if let (Self::Small(a), Self::Small(b)) = (self, other)
            && let Some(n) = small(*a, *b)
        {
            return Ok(Self::Small(n));
        }
        self.combine_big(other, big)
    }

    #[cold]
    fn combine_big(&self, other: &Self, big: fn(IBig, IBig) -> IBig) -> Result<Self, Error> {
        Self::from_big(big(self.to_big(), other.to_big()))
    }

    #[inline]
    pub fn add(&self, other: &Self) -> Result<Self, Error> {
        self.combine(other, i64::checked_add, |a, b| a + b)
    }

    #[inline]
    pub fn mul(&self, other: &Self) -> Result<Self, Error> {
        self.combine(other, i64::checked_mul, |a, b| a * b)
    }

    pub fn sub(&self, other: &Self) -> Result<Self, Error> {
        self.combine(other, i64::checked_sub, |a, b| a - b)
    }

    /// The exponent must not be negative.
    pub fn pow(&self, exponent: &Self) -> Result<Self, Error> {
        let base = self.to_big();
        let bits = (&base).unsigned_abs().bit_len();
        let mut times = usize::try_from(exponent.to_big()).unwrap_or(usize::MAX);
        if bits <= 1 && times > 2 {
            // The powers of 0, 1 and -1 repeat.
            times = if exponent.remainder(&Self::Small(2))?.is_zero() { 2 } else { 1 };
        }
        if bits.saturating_sub(1).saturating_mul(times) > 4 * limits::DIGITS {
            return Err(limits::digits());
        }
        meter::work(bits * times);
        Self::from_big(base.pow(times))
    }

    /// Rounds towards zero. The divisor must not be zero.
    pub fn quotient(&self, divisor: &Self) -> Result<Self, Error> {
        self.combine(divisor, i64::checked_div, |a, b| a / b)
    }

    /// Has the sign of `self`. The divisor must not be zero.
    pub fn remainder(&self, divisor: &Self) -> Result<Self, Error> {
        self.combine(divisor, i64::checked_rem, |a, b| a % b)
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Small(0))
    }

    pub fn is_negative(&self) -> bool {
        *self < Self::Small(0)
    }

    /// At most about `room` characters, and quick however big the integer is.
    pub fn brief(&self, room: usize) -> String {
        let value = match self {
            Self::Small(n) => return n.to_string(),
            Self::Big(big) => &big.value,
        };
        let sign = if self.is_negative() { "-" } else { "" };
        let size = value.unsigned_abs();
        if size.bit_len() > 1 << 14 {
            let dropped = size.bit_len() - 64;
            let top = u64::try_from(size >> dropped).unwrap_or(u64::MAX) as f64;
            let log = top.log10() + dropped as f64 * std::f64::consts::LOG10_2;
            return format!("≈{sign}{:.4}e{}", 10f64.powf(log.fract()), log.trunc());
        }
        let digits = size.to_string();
        match digits.len() {
            n if n <= room.max(28) => format!("{sign}{digits}"),
            n => format!("{sign}{}…{} ({n} digits)", &digits[..6], &digits[n - 4..]),
        }
    }
}

impl Ord for Int {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => a.cmp(b),
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Int {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Int {}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Small(n) => n.fmt(f),
            Self::Big(big) => big.value.fmt(f),
        }
    }
}
