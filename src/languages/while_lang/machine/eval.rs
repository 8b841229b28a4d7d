//! The interpreters for expressions and left-hand sides. They read E and S, and change nothing.

use std::cmp::Ordering;

use super::Cesk;
use super::calls::Operand;
use super::store::{Address, NO_CELL, Value};
use crate::error::Error;
use crate::languages::while_lang::syntax::{Expr, ExprId, Keyword, Op, Tree, Unary};
use crate::languages::while_lang::syntax::{Mode, Parameter};
use crate::limits;
use crate::memory::Int;
use crate::source::deep::deep;

/// In Core, two numbers this close are equal.
const CLOSE: f64 = 1e-9;

#[derive(Clone, Copy)]
pub struct Eval<'a> {
    pub tree: &'a Tree,
    pub state: &'a Cesk,
}

/// What an interpreter has just worked out, for someone who watches.
pub enum Found<'a> {
    Value(&'a Value),
    Address(Address),
}

pub type Watcher<'a> = &'a mut dyn FnMut(ExprId, Found);

impl<'a> Eval<'a> {
    /// A part of C that has its value already.
    pub fn kept(self, expr: ExprId) -> Option<&'a Operand> {
        self.kept_at(self.tree.operand(expr)?)
    }

    #[inline]
    pub fn kept_at(self, position: u32) -> Option<&'a Operand> {
        (position < self.state.done)
            .then(|| &self.state.operands[(self.state.first + position) as usize])
    }

    /// A counting loop's limit lies just below the operands of its test.
    pub fn limit(self) -> Option<&'a Value> {
        Some(&self.state.operands[self.state.first.checked_sub(1)? as usize].value)
    }

    /// Whether a part's guard lets it be evaluated.
    pub fn holds(self, (position, wanted): (u32, bool)) -> bool {
        self.kept_at(position)
            .is_some_and(|guard| matches!(guard.value, Value::Bool(holds) if holds == wanted))
    }

    /// An expression's value, with its cell if it has one.
    #[inline(never)]
    pub fn operand(self, expr: ExprId) -> Result<Operand, Error> {
        match self.kept(expr) {
            Some(kept) => Ok(kept.clone()),
            None if self.tree[expr].is_place() => self
                .address(expr)
                .map(|cell| Operand { value: self.state.store.cells.get(cell), cell: Some(cell) }),
            None => self.value(expr).map(Operand::from),
        }
    }

    /// What a call takes of an argument. An unmarked parameter does without a cell.
    pub fn passed(self, argument: ExprId, parameter: Parameter) -> Result<Operand, Error> {
        match parameter.mode {
            Mode::Name => Ok(Operand::default()),
            Mode::Value => self.value(argument).map(Operand::from),
            _ => match self.operand(argument)? {
                Operand { cell: None, .. } if parameter.is_marked => {
                    Err(self.tree.no_cell(argument, parameter.var).in_the_run())
                }
                operand => Ok(operand),
            },
        }
    }

    /// The fields of a new array.
    pub fn fields(self, array: ExprId) -> Result<Vec<Value>, Error> {
        let Expr::Zeros(length) = self.tree[array] else {
            return self.tree.children(array).map(|field| Ok(self.operand(field)?.value)).collect();
        };
        match self.operand(length)?.value {
            Value::Int(Int::Small(n @ 0..)) if n as u64 <= limits::CELLS as u64 => {
                Ok(vec![Value::default(); n as usize])
            }
            Value::Int(n) if !n.is_negative() => Err(limits::cells()),
            other => Err(self.bad_length(length, &other)),
        }
    }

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
            _ if self.kept(expr).is_some() => {
                Ok(self.kept(expr).cloned().unwrap_or_default().value)
            }
            Expr::Limit => Ok(self.limit().cloned().unwrap_or_default()),
            Expr::Call(_) | Expr::Input | Expr::Array(_) | Expr::Zeros(_) => Err(takes_a_step()),
            Expr::Int(ref n) => Ok(Value::Int(n.clone())),
            Expr::Bool(holds) => Ok(Value::Bool(holds)),
            Expr::Float(x) => Ok(Value::Float(x)),
            Expr::Text(_) => Err(Error::usage("a string is not a value")),
            Expr::Var { .. } | Expr::Index(..) => {
                Ok(self.state.store.cells.get(self.exact_address(expr, watcher)?))
            }
            Expr::Unary(Unary::Not, operand) => Ok(Value::Bool(!self.boolean(operand, watcher)?)),
            Expr::Unary(op, operand) => match (op, self.exact(operand, watcher)?) {
                (Unary::Minus, Value::Int(n)) => Int::Small(0).sub(&n).map(Value::Int),
                (Unary::Minus, other) => Err(self.not_a_number("negate", operand, &other)),
                (_, Value::Array(header)) => {
                    Ok(Value::Int(Int::Small(self.state.store.cells.length(header) as i64)))
                }
                (_, other) => Err(self.not_an_array(operand, &other)),
            },
            Expr::Binary(Op::And, a, b) => {
                Ok(Value::Bool(self.boolean(a, watcher)? && self.boolean(b, watcher)?))
            }
            Expr::Binary(Op::Or, a, b) => {
                Ok(Value::Bool(self.boolean(a, watcher)? || self.boolean(b, watcher)?))
            }
            Expr::Binary(Op::Implies, a, b) => {
                Ok(Value::Bool(!self.boolean(a, watcher)? || self.boolean(b, watcher)?))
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
            _ if self.kept(target).is_some() => {
                self.kept(target).and_then(|kept| kept.cell).ok_or_else(|| self.no_cell(target))?
            }
            Expr::Var { name, home } => {
                let slot =
                    self.state.slot_of(name, home).ok_or_else(|| self.too_early(target, name))?;
                Some(self.state.env[slot].address)
                    .filter(|&address| address != NO_CELL)
                    .ok_or_else(takes_a_step)?
            }
            Expr::Index(array, index) => {
                let operands = (self.exact(array, watcher)?, self.exact(index, watcher)?);
                match &operands {
                    (Value::Array(header), Value::Int(Int::Small(n))) => {
                        self.state.store.cells.field(*header, *n)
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
            (Op::Pow, Value::Int(_), Value::Int(n)) if n.is_negative() => {
                Err(self.negative_exponent(right, n))
            }
            (Op::Pow, Value::Int(a), Value::Int(b)) => a.pow(b).map(Value::Int),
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

/// The rules never meet this error, as they give such a part its value first.
fn takes_a_step() -> Error {
    Error::usage("this part has no value before its own step")
}

impl Op {
    /// Whether this comparison holds of two integers in this order.
    #[inline(always)]
    pub fn accepts(self, order: Ordering) -> bool {
        let [less, equal, greater] = match self {
            Self::Eq => [false, true, false],
            Self::Ne => [true, false, true],
            Self::Lt => [true, false, false],
            Self::Le => [true, true, false],
            Self::Gt => [false, false, true],
            _ => [false, true, true],
        };
        less & order.is_lt() | equal & order.is_eq() | greater & order.is_gt()
    }
}
