//! The interpreters for expressions and left-hand sides. They read E and S, and change nothing.

use super::ast::{Expr, ExprId, Program};
use super::print;
use super::store::{Address, Cells, Env, Value};
use crate::deep::deep;
use crate::error::Error;
use crate::int::Int;
use crate::machine::BRIEF;

#[derive(Clone, Copy)]
pub struct Eval<'a> {
    pub program: &'a Program,
    pub env: &'a Env,
    pub cells: &'a Cells,
}

impl Eval<'_> {
    /// The value of an expression.
    #[inline(always)]
    pub fn value(&self, expr: ExprId) -> Result<Value, Error> {
        if let Some(n) = self.small(expr, SMALL_DEPTH) {
            return Ok(Value::Int(Int::Small(n)));
        }
        self.exact(expr)
    }

    /// The address of a left-hand side.
    #[inline(always)]
    pub fn address(&self, target: ExprId) -> Result<Address, Error> {
        match self.small_address(target, SMALL_DEPTH) {
            Some(address) => Ok(address),
            None => self.exact_address(target),
        }
    }

    fn exact(&self, expr: ExprId) -> Result<Value, Error> {
        let arithmetic = |left, right, operation: fn(&Int, &Int) -> Result<Int, Error>| {
            match self.operands(left, right)? {
                (Value::Int(a), Value::Int(b)) => operation(&a, &b).map(Value::Int),
                (Value::Array(_), _) => Err(self.not_a_number(left, expr)),
                (_, Value::Array(_)) => Err(self.not_a_number(right, expr)),
            }
            .map_err(|error| error.at(expr.site()))
        };
        match self.program[expr] {
            Expr::Int(ref n) => Ok(Value::Int(n.clone())),
            Expr::Add(left, right) => arithmetic(left, right, Int::add),
            Expr::Mul(left, right) => arithmetic(left, right, Int::mul),
            Expr::Var { .. } | Expr::Index(..) => Ok(self.cells.get(self.exact_address(expr)?)),
        }
    }

    fn exact_address(&self, target: ExprId) -> Result<Address, Error> {
        match self.program[target] {
            Expr::Var { slot, .. } => Ok(self.env[slot as usize].address),
            Expr::Index(array, index) => {
                let operands = self.operands(array, index)?;
                match &operands {
                    (Value::Array(header), Value::Int(Int::Small(n))) => {
                        self.cells.field(*header, *n)
                    }
                    _ => None,
                }
                .ok_or_else(|| self.bad_index(array, index, operands).at(target.site()))
            }
            _ => Err(Error::usage("only a variable or an array's field has a cell")),
        }
    }

    /// Left to right, and both before either is checked.
    fn operands(&self, left: ExprId, right: ExprId) -> Result<(Value, Value), Error> {
        deep(|| Ok((self.exact(left)?, self.exact(right)?)))
    }

    #[cold]
    fn not_a_number(&self, operand: ExprId, whole: ExprId) -> Error {
        let verb = if matches!(self.program[whole], Expr::Add(..)) { "add" } else { "multiply" };
        let name = print::expr_phrase(self.program, operand);
        let value = self.exact(operand).map(|value| self.cells.brief(&value, BRIEF));
        let cause = format!("cannot {verb} {name}: it is the array {}", value.unwrap_or_default());
        Error::runtime("number expected", cause).at(operand.site())
    }

    #[cold]
    fn bad_index(&self, array: ExprId, index: ExprId, values: (Value, Value)) -> Error {
        let [name, index] = [array, index].map(|expr| print::expr_phrase(self.program, expr));
        let [left, right] = [&values.0, &values.1].map(|value| self.cells.brief(value, BRIEF));
        let cause = match values {
            (Value::Int(_), _) => format!("{name} is not an array: it is the number {left}"),
            (_, Value::Array(_)) => {
                format!("the index {index} is not a number: it is the array {right}")
            }
            (Value::Array(header), _) => {
                let range = match self.cells.length(header) {
                    0 => "is empty".to_owned(),
                    n => format!("has length {n} (indices 0 to {})", n - 1),
                };
                format!("index {right} is out of range: {name} {range}")
            }
        };
        Error::runtime("indexing error", cause)
    }
}

/// How deep the shortcut may recurse, as it does not look out for the end of the stack.
const SMALL_DEPTH: u32 = 64;

/// A shortcut for speed: the same evaluation in `i64`. It gives up at anything else, be it an
/// overflow, an array or an error, and then the interpreter above starts afresh.
impl Eval<'_> {
    #[inline(always)]
    fn small(&self, expr: ExprId, depth: u32) -> Option<i64> {
        match self.program[expr] {
            Expr::Int(Int::Small(n)) => Some(n),
            Expr::Var { slot, .. } => self.cells.small(self.env[slot as usize].address),
            _ => self.small_compound(expr, depth.checked_sub(1)?),
        }
    }

    fn small_compound(&self, expr: ExprId, depth: u32) -> Option<i64> {
        match self.program[expr] {
            Expr::Add(a, b) => self.small(a, depth)?.checked_add(self.small(b, depth)?),
            Expr::Mul(a, b) => self.small(a, depth)?.checked_mul(self.small(b, depth)?),
            Expr::Index(array, index) => self.cells.small(self.small_field(array, index, depth)?),
            _ => None,
        }
    }

    #[inline(always)]
    fn small_address(&self, target: ExprId, depth: u32) -> Option<Address> {
        match self.program[target] {
            Expr::Var { slot, .. } => Some(self.env[slot as usize].address),
            Expr::Index(array, index) => self.small_field(array, index, depth.checked_sub(1)?),
            _ => None,
        }
    }

    fn small_field(&self, array: ExprId, index: ExprId, depth: u32) -> Option<Address> {
        let header = self.cells.location(self.small_address(array, depth)?)?;
        self.cells.field(header, self.small(index, depth)?)
    }
}
