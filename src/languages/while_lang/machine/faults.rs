//! The errors of a run, each with its cause in the program's own notation.

use super::eval::Eval;
use super::store::Value;
use crate::error::Error;
use crate::languages::while_lang::syntax::{Dialect, Expr, ExprId, Op};
use crate::machine::BRIEF;

use super::calls::Call;
use crate::languages::while_lang::syntax::{Item, Keyword};
use crate::memory::Int;
use crate::source::Name;

/// The errors that a `try` catches.
pub const EXCEPTIONS: [&str; 2] = ["division by zero", "indexing error"];

pub const ASSUMPTION: &str = "assumption failed";

pub fn aborted() -> Error {
    Error::runtime("aborted", "the program has reached `abort`")
}

impl Op {
    pub fn verb(self) -> &'static str {
        match self {
            Self::Add => "add",
            Self::Sub => "subtract",
            Self::Mul => "multiply",
            Self::Div | Self::Mod => "divide",
            Self::Pow => "take a power with",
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
        format!("the {kind} {}", self.state.store.cells.brief(value, BRIEF))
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
        let before =
            self.tree.source.get(..self.tree.spans.get(test.site()).start()).unwrap_or_default();
        let is_or =
            |expr| matches!(self.tree[expr], Expr::Binary(Op::Or, a, b) if a == test || b == test);
        let cure = if self.tree.exprs().any(is_or) {
            "; here `or` and `||` are boolean: to join statements, write `[]` or `par`".to_owned()
        } else if before.ends_with('!') {
            "; `!` means not, and a variable is read by its name alone".to_owned()
        } else if let Value::Int(_) = value {
            format!("; compare it, as in `{code} != 0`")
        } else {
            String::new()
        };
        let cause = format!("{code} is not true or false: it is {}{cure}", self.found(value));
        Error::runtime("boolean expected", cause).at(test.site())
    }

    #[cold]
    pub fn too_early(self, var: ExprId, name: Name) -> Error {
        let name = self.tree.spelt(name);
        if self.tree.is_query && self.tree.implied.contains(&var) {
            return Error::out_of_scope(&name);
        }
        Error::runtime("var undeclared", format!("the declaration of `{name}` has not run yet"))
            .at(var.site())
    }

    #[cold]
    pub fn no_cell(self, target: ExprId) -> Error {
        let cause = format!(
            "{} passes by name, and its argument is no variable or field",
            self.tree.code(target)
        );
        Error::runtime("cell expected", cause).at(target.site())
    }

    #[cold]
    pub fn no_value(self, call: &Call) -> Error {
        let cause =
            format!("the value of {} is needed, but it returns none", self.tree.code(call.site));
        Error::runtime("no value returned", cause).at(call.site.site())
    }

    #[cold]
    pub fn uncaught(self, value: &Value) -> Error {
        Error::runtime(
            "uncaught exception",
            format!("{} is thrown, and no `try` is on K", self.found(value)),
        )
    }

    #[cold]
    pub fn negative_exponent(self, exponent: ExprId, n: &Int) -> Error {
        let cause = format!("the exponent is {}, so the power is no integer", n.brief(BRIEF));
        Error::runtime("negative exponent", cause).at(exponent.site())
    }

    #[cold]
    pub fn bad_length(self, length: ExprId, value: &Value) -> Error {
        let cause = format!("an array's length is an integer from 0 on, not {}", self.found(value));
        Error::runtime("bad length", cause).at(length.site())
    }

    #[cold]
    pub fn false_assertion(self, keyword: Keyword, test: ExprId) -> Error {
        let Self { tree, state } = self;
        let filled = tree.filled(test, 2 * BRIEF, &|part| {
            let value = (tree[part].is_place() || self.kept(part).is_some())
                .then(|| self.value(part))?
                .ok()?;
            Some(state.store.cells.brief(&value, BRIEF))
        });
        let mut opening = tree[tree.root]
            .children()
            .take_while(|&item| matches!(tree[item], Item::Assert { .. } | Item::Let { .. }));
        let is_precondition = keyword == Keyword::Assume
            || state.control == tree.root
            || opening.any(|item| item == state.control);
        let cure =
            if is_precondition { "; --set gives the globals their first values" } else { "" };
        let words = if keyword == Keyword::Assume { ASSUMPTION } else { "assertion failed" };
        Error::runtime(words, format!("{} is false: it is {filled}{cure}", tree.code(test)))
            .at(test.site())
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
                let range = match self.state.store.cells.length(*header) {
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
