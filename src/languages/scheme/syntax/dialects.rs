//! Where a `#lang` differs from plain Racket: R5RS ignores case, and the teaching languages have
//! exact decimals and check more.

use super::core::Core;
use super::expand::Expander;
use crate::memory::Number;
use crate::source::deep::deep;
use crate::source::sexp::{Sexp, Shape};

pub fn respell(forms: &mut [Sexp], source: &str, ignores_case: bool, is_exact: bool) {
    for form in forms.iter_mut().filter(|_| ignores_case || is_exact) {
        let text = form.span.of(source);
        match &mut form.shape {
            Shape::Symbol(name) if ignores_case && !text.contains('|') => {
                *name = name.to_lowercase().into()
            }
            Shape::Number(number @ Number::Float(_)) if is_exact => {
                *number = exact(text).unwrap_or(number.clone())
            }
            Shape::List(items) | Shape::Dotted(items) | Shape::Vector(items) => {
                deep(|| respell(&mut items.0, source, ignores_case, is_exact));
            }
            _ => {}
        }
    }
}

/// A decimal such as `1.5e3`, as a fraction.
fn exact(text: &str) -> Option<Number> {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let shift = exponent.parse::<i16>().ok()? as isize - fraction.len() as isize;
    let zeros = |count: isize| "0".repeat(count.max(0) as usize);
    Number::parse(&format!("{whole}{fraction}{}/1{}", zeros(shift), zeros(-shift)))?.ok()
}

impl Expander<'_> {
    /// The library is in plain Scheme, whatever the program is in.
    pub fn is_strict(&self) -> bool {
        self.tree.is_teaching && self.copy.is_none()
    }

    /// In a teaching language, the value after a primitive has checked it.
    pub fn checked(&self, check: &str, value: Core) -> Core {
        if self.is_strict() {
            Core::apply(value.span, self.prim(check), vec![value])
        } else {
            value
        }
    }

    pub fn test(&mut self, test: &Sexp) -> super::expand::Expanded {
        self.expr(test).map(|test| self.checked("%boolean", test))
    }
}
