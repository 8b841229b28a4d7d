//! A shortcut for speed: expressions compiled to flat sums, and evaluated in `i64`.
//!
//! The shortcut gives up at anything unusual, be it an overflow, an array or an error, and `eval.rs` then
//! starts afresh. So it can make a step faster, but never different.

use super::Cesk;
use super::eval::Eval;
use super::store::{Address, NO_CELL, Value};
use crate::error::Error;
use crate::languages::while_lang::syntax::shortcut::Shortcut;
use crate::languages::while_lang::syntax::{ExprId, Fields, Home, Keyword, Op};
use crate::machine::NoStep;
use crate::memory::{Int, seldom};
use crate::source::Name;

impl Eval<'_> {
    /// The value of an expression.
    #[inline(always)]
    pub fn value(self, expr: ExprId) -> Result<Value, Error> {
        let shortcut = self.tree.shortcut(expr);
        if let &Shortcut::Offset(x, k) = shortcut
            && let Some(n) = var(x, self.state).and_then(|n| n.checked_add(k))
        {
            return Ok(Value::Int(Int::Small(n)));
        }
        if let Some(n) = shortcut.int(self.state) {
            return Ok(Value::Int(Int::Small(n)));
        }
        seldom();
        if let Some(header) = shortcut.location(self.state) {
            return Ok(Value::Array(header));
        }
        self.slow_value(expr)
    }

    #[cold]
    #[inline(never)]
    fn slow_value(self, expr: ExprId) -> Result<Value, Error> {
        match self.tree.shortcut(expr).address(self.state) {
            Some(address) => Ok(self.state.store.cells.get(address)),
            None => self.exact(expr, &mut |_, _| {}),
        }
    }

    /// Whether a test picks the first branch, or enters the loop.
    #[inline(always)]
    pub fn passes(self, keyword: Keyword, test: ExprId) -> Result<bool, Error> {
        if let &Shortcut::Passes { x, from, length } = self.tree.shortcut(test)
            && let Some(n) = var(x, self.state)
        {
            return Ok((n.wrapping_sub(from) as u64) < length);
        }
        let quick =
            keyword.wants_boolean().then(|| self.tree.shortcut(test).truth(self.state)).flatten();
        Ok(quick.map_or_else(|| self.other_test(keyword, test), Ok)? == keyword.passes_on())
    }

    #[inline(never)]
    fn other_test(self, keyword: Keyword, test: ExprId) -> Result<bool, Error> {
        match self.tree.shortcut(test).int(self.state) {
            Some(n) if !keyword.wants_boolean() => Ok(n == 0),
            _ => self.exact_test(keyword, test),
        }
    }

    /// The address of a left-hand side.
    #[inline(always)]
    pub fn address(self, target: ExprId) -> Result<Address, Error> {
        let quick = self.tree.shortcut(target).address(self.state);
        quick.map_or_else(|| self.exact_address(target, &mut |_, _| {}), Ok)
    }
}

impl Cesk {
    /// Evaluates the fields from left to right, and allocates their array.
    #[inline(always)]
    pub fn new_array(&mut self, fields: Fields) -> Result<Address, NoStep> {
        if let [a, b] = self.tree[fields] {
            // Two values fit in registers.
            return self
                .store
                .allocate_array(&mut [self.eval().value(a)?, self.eval().value(b)?], 1);
        }
        let values = self.tree[fields].iter().map(|&field| self.eval().value(field));
        self.store
            .allocate_array(&mut values.collect::<Result<smallvec::SmallVec<[_; 4]>, _>>()?, 1)
    }
}

impl Shortcut {
    pub fn truth(&self, state: &Cesk) -> Option<bool> {
        Some(match self {
            Self::Binary(Op::And, pair) => pair[0].truth(state)? && pair[1].truth(state)?,
            Self::Binary(Op::Or, pair) => pair[0].truth(state)? || pair[1].truth(state)?,
            Self::Binary(Op::Mul | Op::Div | Op::Mod, _) => return None,
            Self::Binary(op, pair) => op.accepts(pair[0].int(state)?.cmp(&pair[1].int(state)?)),
            Self::Not(operand) => !operand.truth(state)?,
            _ => return None,
        })
    }

    #[inline(always)]
    pub fn int(&self, state: &Cesk) -> Option<i64> {
        match *self {
            Self::Constant(k) => Some(k),
            Self::Var(x) => var(x, state),
            Self::Offset(x, k) => var(x, state)?.checked_add(k),
            Self::Step(x, k, y) => var(x, state)?.checked_add(var(y, state)?.checked_mul(k)?),
            Self::Operands(a, b) => operand(a, state)?.checked_add(operand(b, state)?),
            Self::Sum(mut sum, ref terms) => {
                for (factor, term) in terms {
                    sum = sum.checked_add(term.term(state)?.checked_mul(*factor)?)?;
                }
                Some(sum)
            }
            _ => self.term(state),
        }
    }

    /// The commonest terms are evaluated in the caller's own code.
    #[inline(always)]
    fn term(&self, state: &Cesk) -> Option<i64> {
        match self {
            &Self::Var(x) => var(x, state),
            Self::Field(..) => state.store.cells.small(self.address(state)?),
            &Self::Operand(position) => operand(position, state),
            _ => self.deeper(state),
        }
    }

    #[inline(never)]
    fn deeper(&self, state: &Cesk) -> Option<i64> {
        match self {
            Self::Sum(..) | Self::Constant(_) => self.int(state),
            Self::Binary(op @ (Op::Mul | Op::Div | Op::Mod), pair) => {
                let (a, b) = (pair[0].term(state)?, pair[1].term(state)?);
                match op {
                    Op::Mul => a.checked_mul(b),
                    Op::Div => a.checked_div(b),
                    _ => a.checked_rem(b),
                }
            }
            Self::Limit => small(state.eval().limit()?),
            &Self::Far(name, home) => state.store.cells.small(far(name, home, state)?),
            _ => state.store.cells.small(self.address(state)?),
        }
    }

    #[inline(always)]
    pub fn address(&self, state: &Cesk) -> Option<Address> {
        if let &Self::Var(slot) = self {
            return Some(own(slot, state));
        }
        match self {
            &Self::Field(slot, index) => {
                state.store.cells.field(state.store.cells.location(own(slot, state))?, index)
            }
            _ => self.other_address(state),
        }
    }

    /// The header of the array that is the value.
    #[inline(never)]
    pub fn location(&self, state: &Cesk) -> Option<Address> {
        state.store.cells.location(self.address(state)?)
    }

    #[inline(never)]
    fn other_address(&self, state: &Cesk) -> Option<Address> {
        let cells = &state.store.cells;
        match self {
            Self::Index(both) => {
                cells.field(cells.location(both[0].address(state)?)?, both[1].int(state)?)
            }
            &Self::Far(name, home) => far(name, home, state),
            _ => None,
        }
    }
}

#[inline(always)]
fn var(slot: u32, state: &Cesk) -> Option<i64> {
    state.store.cells.small(own(slot, state))
}

#[inline(always)]
fn own(slot: u32, state: &Cesk) -> Address {
    state.env[(state.scope.base + slot) as usize].address
}

#[inline(always)]
fn far(name: Name, home: Home, state: &Cesk) -> Option<Address> {
    Some(state.env[state.slot_of(name, home)?].address).filter(|&address| address != NO_CELL)
}

#[inline(always)]
fn operand(position: u32, state: &Cesk) -> Option<i64> {
    small(&state.eval().kept_at(position)?.value)
}

fn small(value: &Value) -> Option<i64> {
    if let Value::Int(Int::Small(n)) = *value { Some(n) } else { None }
}

#[cfg(test)]
proptest::proptest! {
    #![proptest_config(crate::testing::seeded(2000))]
    #[test]
    fn the_shortcut_agrees_with_the_interpreter(code in crate::testing::expressions(
        "0 1 2 -3 x y big a a[0] a[2] t 9223372036854775807 -9223372036854775808",
        "(_+_) (_-_) (_*_) (_/_) (_%_) (-_) a[_] _[_] (_<_) (_=_) (_>=_) (_&&_) (_||_) (!_)",
    )) {
        use crate::languages::while_lang::syntax;
        let source = format!("x := 7; y := -1; big := 99999999999999999999; t := true; vec b = [4]; vec a = [1, 5, b]; x := {code}");
        let tree = syntax::read_textbook(&source, syntax::FileKind::Imp, &Default::default()).unwrap();
        let mut state = Cesk::start(tree.into(), &Default::default()).unwrap();
        crate::machine::Machine::run(&mut state, 7);
        let syntax::Item::Assign { value: expr, .. } = state.tree[state.control] else { panic!("{source}") };
        let [quick, exact] = [state.eval().value(expr), state.eval().exact(expr, &mut |_, _| {})]
            .map(|value| value.map(|value| state.identity_of(&value)).map_err(|error| error.headline()));
        assert_eq!(quick, exact);
        for keyword in [Keyword::If, Keyword::Until, Keyword::If0, Keyword::Do0] {
            std::rc::Rc::make_mut(&mut state.tree).add_test_shortcut(keyword, expr);
            let holds = state.eval().exact_test(keyword, expr).ok();
            assert_eq!(state.eval().passes(keyword, expr).ok(), holds.map(|it| it == keyword.passes_on()));
        }
    }
}
