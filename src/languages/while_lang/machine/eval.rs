//! The interpreters for expressions and left-hand sides. They read E and S, and change nothing.

use std::cmp::Ordering;

use super::store::{Address, Cells, Env, Value};
use crate::error::Error;
use crate::languages::while_lang::syntax::{Expr, ExprId, Keyword, Op, Tree, Unary};
use crate::memory::Int;
use crate::source::deep::deep;

/// In Core, two numbers this close are equal.
const CLOSE: f64 = 1e-9;

#[derive(Clone, Copy)]
pub struct Eval<'a> {
    pub tree: &'a Tree,
    pub env: &'a Env,
    pub cells: &'a Cells,
}

/// What an interpreter has just worked out, for someone who watches.
pub enum Found<'a> {
    Value(&'a Value),
    Address(Address),
}

pub type Watcher<'a> = &'a mut dyn FnMut(ExprId, Found);

impl Eval<'_> {
    /// Whether a test is true or, for the keywords that ask so, 0.
    #[cold]
    pub fn exact_test(self, keyword: Keyword, test: ExprId) -> Result<bool, Error> {
        match (self.exact(test, &mut |_, _| {})?, keyword.wants_boolean()) {
            (Value::Bool(holds), true) => Ok(holds),
            (other, true) => Err(self.not_a_boolean(test, &other)),
            (value @ Value::Bool(_), false) => Err(self.not_for_zero(test, &value)),
            (value, false) => Ok(value.is_zero()),
        }
    }

    /// Operands go left to right, and both before either is checked; `and` and `or` stop early.
    pub fn exact(self, expr: ExprId, watcher: Watcher) -> Result<Value, Error> {
        let value = deep(|| match self.tree[expr] {
            Expr::Int(ref n) => Ok(Value::Int(n.clone())),
            Expr::Bool(holds) => Ok(Value::Bool(holds)),
            Expr::Float(x) => Ok(Value::Float(x)),
            Expr::Text(_) => Err(Error::usage("a string is not a value")),
            Expr::Var { .. } | Expr::Index(..) => {
                Ok(self.cells.get(self.exact_address(expr, watcher)?))
            }
            Expr::Unary(Unary::Not, operand) => Ok(Value::Bool(!self.boolean(operand, watcher)?)),
            Expr::Unary(op, operand) => match (op, self.exact(operand, watcher)?) {
                (Unary::Minus, Value::Int(n)) => Int::Small(0).sub(&n).map(Value::Int),
                (Unary::Minus, other) => Err(self.not_a_number("negate", operand, &other)),
                (_, Value::Array(header)) => {
                    Ok(Value::Int(Int::Small(self.cells.length(header) as i64)))
                }
                (_, other) => Err(self.not_an_array(operand, &other)),
            },
            Expr::Binary(Op::And, a, b) => {
                Ok(Value::Bool(self.boolean(a, watcher)? && self.boolean(b, watcher)?))
            }
            Expr::Binary(Op::Or, a, b) => {
                Ok(Value::Bool(self.boolean(a, watcher)? || self.boolean(b, watcher)?))
            }
            Expr::Binary(op, a, b) => {
                self.binary(op, (a, self.exact(a, watcher)?), (b, self.exact(b, watcher)?))
            }
        });
        value
            .inspect(|value| watcher(expr, Found::Value(value)))
            .map_err(|error| error.at(expr.site()))
    }

    pub fn exact_address(self, target: ExprId, watcher: Watcher) -> Result<Address, Error> {
        let address = match self.tree[target] {
            Expr::Var { slot, .. } => self.env[slot as usize].address,
            Expr::Index(array, index) => {
                let operands = (self.exact(array, watcher)?, self.exact(index, watcher)?);
                match &operands {
                    (Value::Array(header), Value::Int(Int::Small(n))) => {
                        self.cells.field(*header, *n)
                    }
                    _ => None,
                }
                .ok_or_else(|| self.bad_index(array, index, operands).at(target.site()))?
            }
            _ => return Err(Error::usage("only a variable or an array's field has a cell")),
        };
        watcher(target, Found::Address(address));
        Ok(address)
    }

    fn boolean(self, expr: ExprId, watcher: Watcher) -> Result<bool, Error> {
        match self.exact(expr, watcher)? {
            Value::Bool(holds) => Ok(holds),
            other => Err(self.not_a_boolean(expr, &other)),
        }
    }

    fn binary(
        self,
        op: Op,
        (left, a): (ExprId, Value),
        (right, b): (ExprId, Value),
    ) -> Result<Value, Error> {
        use Value::{Array, Bool, Float};
        let equality = |same: bool| Ok(Bool(same == (op == Op::Eq)));
        match (op, &a, &b) {
            (Op::Div | Op::Mod, Value::Int(_) | Float(_), _) if b.is_zero() => {
                Err(self.division_by_zero(right))
            }
            (Op::Add, Value::Int(a), Value::Int(b)) => a.add(b).map(Value::Int),
            (Op::Sub, Value::Int(a), Value::Int(b)) => a.sub(b).map(Value::Int),
            (Op::Mul, Value::Int(a), Value::Int(b)) => a.mul(b).map(Value::Int),
            (Op::Div, Value::Int(a), Value::Int(b)) => a.quotient(b).map(Value::Int),
            (Op::Mod, Value::Int(a), Value::Int(b)) => a.remainder(b).map(Value::Int),
            (_, Value::Int(a), Value::Int(b)) => Ok(Bool(op.accepts(a.cmp(b)))),
            (Op::Add, Float(a), Float(b)) => Ok(Float(a + b)),
            (Op::Div, Float(a), Float(b)) => Ok(Float(a / b)),
            (Op::Eq, Float(a), Float(b)) => {
                Ok(Float(if (a - b).abs() < CLOSE { 0.0 } else { 1.0 }))
            }
            (Op::Eq | Op::Ne, Bool(a), Bool(b)) => equality(a == b),
            (Op::Eq | Op::Ne, Array(a), Array(b)) => equality(a == b),
            (Op::Eq | Op::Ne, ..) if self.tree.is_query => equality(false),
            (_, Value::Int(_), _) => Err(self.not_a_number(op.verb(), right, &b)),
            _ => Err(self.not_a_number(op.verb(), left, &a)),
        }
    }
}

impl Op {
    /// Whether this comparison holds of two integers in this order.
    #[inline(always)]
    pub fn accepts(self, order: Ordering) -> bool {
        match self {
            Self::Eq => order.is_eq(),
            Self::Ne => order.is_ne(),
            Self::Lt => order.is_lt(),
            Self::Le => order.is_le(),
            Self::Gt => order.is_gt(),
            _ => order.is_ge(),
        }
    }
}
