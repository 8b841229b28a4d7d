//! The interpreters for expressions and left-hand sides. They read E and S, and change nothing.

use super::ast::{Expr, ExprId, Program};
use super::print;
use super::store::{Address, Cells, Env, Value};
use crate::error::Error;
use crate::machine::BRIEF;
use crate::memory::Int;
use crate::source::deep::deep;

#[derive(Clone, Copy)]
pub struct Eval<'a> {
    pub program: &'a Program,
    pub env: &'a Env,
    pub cells: &'a Cells,
}

impl Eval<'_> {
    /// The value of an expression.
    #[inline(always)]
    pub fn value(self, expr: ExprId) -> Result<Value, Error> {
        let shortcut = self.program.shortcut(expr);
        if let Some(n) = shortcut.int(self.env, self.cells) {
            return Ok(Value::Int(Int::Small(n)));
        }
        Self::not_small(self.program, self.env, self.cells, expr)
    }

    /// Takes the parts of `self` one by one, so that its callers keep them in registers.
    #[inline(never)]
    fn not_small(
        program: &Program,
        env: &Env,
        cells: &Cells,
        expr: ExprId,
    ) -> Result<Value, Error> {
        match program.shortcut(expr).address(env, cells) {
            Some(address) => Ok(cells.get(address)),
            None => Eval { program, env, cells }.exact(expr),
        }
    }

    /// The address of a left-hand side.
    #[inline(always)]
    pub fn address(self, target: ExprId) -> Result<Address, Error> {
        match self.program.shortcut(target).address(self.env, self.cells) {
            Some(address) => Ok(address),
            // A copy, so that only this slow path needs `self` in memory.
            None => Self { ..self }.exact_address(target),
        }
    }

    fn exact(self, expr: ExprId) -> Result<Value, Error> {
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

    fn exact_address(self, target: ExprId) -> Result<Address, Error> {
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
    fn operands(self, left: ExprId, right: ExprId) -> Result<(Value, Value), Error> {
        deep(|| Ok((self.exact(left)?, self.exact(right)?)))
    }

    #[cold]
    fn not_a_number(self, operand: ExprId, whole: ExprId) -> Error {
        let verb = if matches!(self.program[whole], Expr::Add(..)) { "add" } else { "multiply" };
        let name = print::expr_phrase(self.program, operand);
        let value = self.exact(operand).map(|value| self.cells.brief(&value, BRIEF));
        let cause = format!("cannot {verb} {name}: it is the array {}", value.unwrap_or_default());
        Error::runtime("number expected", cause).at(operand.site())
    }

    #[cold]
    fn bad_index(self, array: ExprId, index: ExprId, values: (Value, Value)) -> Error {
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
