//! The errors of a run, each with its cause in the program's own notation.

use super::ast::{ExprId, Op};
use super::eval::Eval;
use super::print::expr_phrase;
use super::store::Value;
use crate::error::Error;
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
        let cause = format!(
            "cannot {verb} {}: it is {}",
            expr_phrase(self.program, operand),
            self.found(value)
        );
        Error::runtime("number expected", cause).at(operand.site())
    }

    #[cold]
    pub fn not_a_boolean(self, test: ExprId, value: &Value) -> Error {
        let code = expr_phrase(self.program, test);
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
        let (code, found) = (expr_phrase(self.program, test), self.found(value));
        let cause =
            format!("`if0` and `do0` test for 0, but {code} is {found}; use `if` or `while`");
        Error::runtime("number expected", cause).at(test.site())
    }

    #[cold]
    pub fn not_an_array(self, array: ExprId, value: &Value) -> Error {
        let cause = format!(
            "{} is not an array: it is {}",
            expr_phrase(self.program, array),
            self.found(value)
        );
        Error::runtime("indexing error", cause)
    }

    #[cold]
    pub fn division_by_zero(self, divisor: ExprId) -> Error {
        let cause = match expr_phrase(self.program, divisor) {
            zero if zero == "0" => "the divisor is 0".to_owned(),
            code => format!("the divisor {code} is 0"),
        };
        self.program.dialect.reword(Error::runtime("division by zero", cause))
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
                    expr_phrase(self.program, array)
                )
            }
            (Value::Array(_), other) => {
                format!(
                    "the index {} is not a number: it is {}",
                    expr_phrase(self.program, index),
                    self.found(other)
                )
            }
            (other, _) => return self.not_an_array(array, other),
        };
        Error::runtime("indexing error", cause)
    }
}
