//! The errors of a run, each with its cause in the program's own notation.

use super::eval::Eval;
use super::store::Value;
use crate::error::Error;
use crate::languages::while_lang::syntax::{Dialect, Expr, ExprId, Op};
use crate::machine::BRIEF;

impl Op {
    pub fn verb(self) -> &'static str {
        match self {
            Self::Add => "add",
            Self::Sub => "subtract",
            Self::Mul => "multiply",
            Self::Div | Self::Mod => "divide",
            _ => "compare",
        }
    }
}

impl Eval<'_> {
    /// `the array [1, 2]`
    fn found(self, value: &Value) -> String {
        let kind = match value {
            Value::Int(_) | Value::Float(_) => "number",
            Value::Bool(_) => "boolean",
            Value::Array(_) => "array",
        };
        format!("the {kind} {}", self.cells.brief(value, BRIEF))
    }

    #[cold]
    pub fn not_a_number(self, verb: &str, operand: ExprId, value: &Value) -> Error {
        let cause =
            format!("cannot {verb} {}: it is {}", self.tree.code(operand), self.found(value));
        Error::runtime("number expected", cause).at(operand.site())
    }

    #[cold]
    pub fn not_a_boolean(self, test: ExprId, value: &Value) -> Error {
        let code = self.tree.code(test);
        let cure = if let Value::Int(_) = value {
            format!("; compare it, as in `{code} != 0`")
        } else {
            String::new()
        };
        let cause = format!("{code} is not true or false: it is {}{cure}", self.found(value));
        Error::runtime("boolean expected", cause).at(test.site())
    }

    #[cold]
    pub fn not_for_zero(self, test: ExprId, value: &Value) -> Error {
        let code = self.tree.code(test);
        let found = self.found(value);
        let cause =
            format!("`if0` and `do0` test for 0, but {code} is {found}; use `if` or `while`");
        Error::runtime("number expected", cause).at(test.site())
    }

    #[cold]
    pub fn not_an_array(self, array: ExprId, value: &Value) -> Error {
        let cause =
            format!("{} is not an array: it is {}", self.tree.code(array), self.found(value));
        Error::runtime("indexing error", cause)
    }

    #[cold]
    pub fn division_by_zero(self, divisor: ExprId) -> Error {
        let cause = match self.tree[divisor] {
            Expr::Int(_) => "the divisor is 0".to_owned(),
            _ => format!("the divisor {} is 0", self.tree.code(divisor)),
        };
        let is_core = self.tree.dialect == Dialect::Core;
        Error::runtime(if is_core { "run-time error" } else { "division by zero" }, cause)
    }

    #[cold]
    pub fn bad_index(self, array: ExprId, index: ExprId, values: (Value, Value)) -> Error {
        let cause = match &values {
            (Value::Array(header), Value::Int(n)) => {
                let range = match self.cells.length(*header) {
                    0 => "is empty".to_owned(),
                    n => format!("has length {n} (indices 0 to {})", n - 1),
                };
                format!(
                    "index {} is out of range: {} {range}",
                    n.brief(BRIEF),
                    self.tree.code(array)
                )
            }
            (Value::Array(_), other) => {
                format!(
                    "the index {} is not a number: it is {}",
                    self.tree.code(index),
                    self.found(other)
                )
            }
            (other, _) => return self.not_an_array(array, other),
        };
        Error::runtime("indexing error", cause)
    }
}
