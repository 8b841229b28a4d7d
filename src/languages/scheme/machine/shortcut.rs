//! A shortcut for speed: the commonest primitives, on small integers and pairs.
//!
//! It gives up at anything unusual, be it an overflow, another type or an error, and `eval.rs` then
//! starts afresh. So it can make a step faster, but never different.

use super::eval::Eval;
use super::value::Value;
use crate::languages::scheme::syntax::shortcut::{Op, Operand, Shortcut};
use crate::languages::scheme::syntax::{Atom, AtomId};
use crate::memory::Int;

impl<'a> Eval<'a> {
    #[inline(always)]
    pub fn quick_value(self, id: AtomId) -> Option<Value> {
        match self.tree[id] {
            Atom::Apply(.., ref it) if it.op <= Op::Abs => {
                Some(Value::Int(Int::Small(self.arithmetic(it)?)))
            }
            Atom::Apply(.., ref it) if it.op > Op::Field => {
                Some(Value::Bool(self.deeper_truth(it)?))
            }
            Atom::Literal(ref literal) => Some(literal.into()),
            Atom::Lambda(_) => Some(Value::Closure(id, self.env)),
            _ => match *self.held(id)? {
                Value::Int(Int::Small(n)) => Some(Value::Int(Int::Small(n))),
                Value::Closure(lambda, env) => Some(Value::Closure(lambda, env)),
                Value::Pair(at) => Some(Value::Pair(at)),
                ref other => Some(other.clone()),
            },
        }
    }

    #[inline(always)]
    pub fn quick_test(self, id: AtomId) -> Option<bool> {
        match &self.tree[id] {
            Atom::Apply(.., it) if it.op > Op::Field => self.truth(it),
            _ => Some(!self.held(id)?.is_false()),
        }
    }

    /// A value that is already somewhere: in a variable or a field.
    #[inline(always)]
    fn held(self, id: AtomId) -> Option<&'a Value> {
        let value = match &self.tree[id] {
            &Atom::Var { hops, .. } => &self.lookup(hops).1.value,
            Atom::Apply(.., it) => self.field(it)?,
            _ => return None,
        };
        (!matches!(value, Value::Unassigned)).then_some(value)
    }

    #[inline(always)]
    fn operand(self, operand: Operand) -> Option<&'a Value> {
        match operand {
            Operand::Var(hops) => {
                Some(&self.lookup(hops).1.value).filter(|value| !matches!(value, Value::Unassigned))
            }
            Operand::Atom(id) => self.held(id),
            Operand::Int(_) => None,
        }
    }

    #[inline(never)]
    fn field(self, &Shortcut { op, operands: [a, b], .. }: &Shortcut) -> Option<&'a Value> {
        let address = match (op, self.operand(a)?) {
            (Op::Car, &Value::Pair(at)) => at,
            (Op::Cdr, &Value::Pair(at)) => at + 1,
            (Op::Field, &Value::Vector(at, len)) => {
                at + u32::try_from(self.int(b)?).ok().filter(|&index| index < len)?
            }
            _ => return None,
        };
        Some(&self.store[address as usize].value)
    }

    #[inline(always)]
    fn int(self, operand: Operand) -> Option<i64> {
        let value = match operand {
            Operand::Var(hops) => &self.lookup(hops).1.value,
            Operand::Int(n) => return Some(n.into()),
            Operand::Atom(id) => match &self.tree[id] {
                Atom::Apply(.., it) => return self.deeper_int(it),
                _ => return None,
            },
        };
        if let Value::Int(Int::Small(n)) = *value { Some(n) } else { None }
    }

    #[inline(never)]
    fn deeper_int(self, it: &Shortcut) -> Option<i64> {
        match it.op {
            op if op <= Op::Abs => self.arithmetic(it),
            _ => {
                if let Value::Int(Int::Small(n)) = *self.field(it)? {
                    Some(n)
                } else {
                    None
                }
            }
        }
    }

    #[inline(always)]
    fn arithmetic(self, &Shortcut { op, operands: [a, b], .. }: &Shortcut) -> Option<i64> {
        let a = self.int(a)?;
        if op == Op::Abs {
            return a.checked_abs();
        }
        let b = self.int(b)?;
        match op {
            Op::Add => a.checked_add(b),
            Op::Sub => a.checked_sub(b),
            Op::Mul => a.checked_mul(b),
            Op::Quotient => a.checked_div(b),
            _ => a.checked_rem(b),
        }
    }

    #[inline(always)]
    fn truth(self, it: &Shortcut) -> Option<bool> {
        let &Shortcut { op, operands: [a, b], .. } = it;
        if op > Op::AtLeast {
            return self.predicate(op, a);
        }
        let (a, b) = (self.int(a)?, self.int(b)?);
        Some(match op {
            Op::Equal => a == b,
            Op::Less => a < b,
            Op::Greater => a > b,
            Op::AtMost => a <= b,
            _ => a >= b,
        })
    }

    #[inline(never)]
    fn deeper_truth(self, it: &Shortcut) -> Option<bool> {
        self.truth(it)
    }

    #[inline(never)]
    fn predicate(self, op: Op, operand: Operand) -> Option<bool> {
        Some(match op {
            Op::Zero => self.int(operand)? == 0,
            Op::Not => match operand {
                Operand::Atom(id) => !self.quick_test(id)?,
                _ => self.operand(operand)?.is_false(),
            },
            Op::Null => matches!(self.operand(operand)?, Value::Nil),
            Op::Pair => matches!(self.operand(operand)?, Value::Pair(_)),
            _ => return None,
        })
    }
}

#[cfg(test)]
proptest::proptest! {
    #![proptest_config(crate::testing::seeded(2000))]
    #[test]
    fn the_shortcut_agrees_with_the_interpreter(code in crate::testing::expressions(
        "0 1 -1 x p v '() #f 1.5 9223372036854775807 -9223372036854775808",
        "(+~_~_) (-~_~_) (*~_~_) (quotient~_~_) (remainder~_~_) (abs~_) (car~_) (cdr~_) (vector-ref~_~_) \
         (=~_~_) (<~_~_) (>~_~_) (<=~_~_) (>=~_~_) (zero?~_) (not~_) (null?~_) (pair?~_)",
    )) {
        use crate::languages::scheme::{NOTATION, syntax::Exp};
        let source = format!("(let* ((x 7) (p (list 1 2)) (v (vector 3 p))) {code})");
        let mut machine = (NOTATION.read)(&source).unwrap().start(&Default::default()).unwrap();
        machine.run(6);
        let state: &super::rules::Cesk = crate::machine::state_of(&*machine);
        let Exp::Return(atom) = state.tree[state.control] else { panic!("{source}") };
        let [quick, exact] = [state.eval().value(atom), state.eval().exact(atom, &mut |_, _, _| {})];
        assert_eq!(state.eval().passes(atom).ok(), exact.as_ref().ok().map(|value| !value.is_false()));
        let identity = |value: Result<Value, _>| value.map(|value| state.eval().identity(&value)).ok();
        assert_eq!(identity(quick), identity(exact));
    }
}
