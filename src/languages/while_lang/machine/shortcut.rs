//! A shortcut for speed: expressions compiled to flat sums, and evaluated in `i64`.
//!
//! The shortcut gives up at anything unusual, be it an overflow, an array or an error, and `eval.rs` then
//! starts afresh. So it can make a step faster, but never different.

use super::Cesk;
use super::eval::Eval;
use super::store::{Address, Cells, Env, Value};
use crate::error::Error;
use crate::languages::while_lang::syntax::shortcut::Shortcut;
use crate::languages::while_lang::syntax::{ExprId, Fields, Keyword, Op};
use crate::machine::Stop;
use crate::memory::Int;

impl Eval<'_> {
    /// The value of an expression.
    #[inline(always)]
    pub fn value(self, expr: ExprId) -> Result<Value, Error> {
        let shortcut = self.tree.shortcut(expr);
        if let Some(n) = shortcut.int(self.env, self.cells) {
            return Ok(Value::Int(Int::Small(n)));
        }
        if let Some(header) = shortcut.location(self.env, self.cells) {
            return Ok(Value::Array(header));
        }
        // A copy, so that only the slow path needs `self` in memory.
        Self { ..self }.slow_value(expr)
    }

    #[cold]
    #[inline(never)]
    fn slow_value(self, expr: ExprId) -> Result<Value, Error> {
        match self.tree.shortcut(expr).address(self.env, self.cells) {
            Some(address) => Ok(self.cells.get(address)),
            None => self.exact(expr, &mut |_, _| {}),
        }
    }

    /// Whether a test picks the first branch, or enters the loop.
    #[inline(always)]
    pub fn passes(self, keyword: Keyword, test: ExprId) -> Result<bool, Error> {
        let shortcut = self.tree.shortcut(test);
        let quick = match keyword.wants_boolean() {
            true => shortcut.truth(self.env, self.cells),
            false => shortcut.int(self.env, self.cells).map(|n| n == 0),
        };
        Ok(quick.map_or_else(|| Self { ..self }.exact_test(keyword, test), Ok)?
            == keyword.passes_on())
    }

    /// The address of a left-hand side.
    #[inline(always)]
    pub fn address(self, target: ExprId) -> Result<Address, Error> {
        let quick = self.tree.shortcut(target).address(self.env, self.cells);
        quick.map_or_else(|| Self { ..self }.exact_address(target, &mut |_, _| {}), Ok)
    }
}

impl Cesk {
    /// Evaluates the fields from left to right, and allocates their array.
    #[inline(always)]
    pub fn new_array(&mut self, fields: Fields) -> Result<Address, Stop> {
        if let [a, b] = self.tree[fields] {
            // Two values fit in registers.
            return self.store.allocate_array(&mut [self.eval().value(a)?, self.eval().value(b)?]);
        }
        let values = self.tree[fields].iter().map(|&field| self.eval().value(field));
        self.store.allocate_array(&mut values.collect::<Result<smallvec::SmallVec<[_; 4]>, _>>()?)
    }
}

impl Shortcut {
    #[inline(never)]
    pub fn truth(&self, env: &Env, cells: &Cells) -> Option<bool> {
        Some(match self {
            Self::Binary(Op::And, pair) => {
                pair[0].truth(env, cells)? && pair[1].truth(env, cells)?
            }
            Self::Binary(Op::Or, pair) => {
                pair[0].truth(env, cells)? || pair[1].truth(env, cells)?
            }
            Self::Binary(Op::Mul | Op::Div | Op::Mod, _) => return None,
            Self::Binary(op, pair) => {
                op.accepts(pair[0].int(env, cells)?.cmp(&pair[1].int(env, cells)?))
            }
            Self::Not(operand) => !operand.truth(env, cells)?,
            _ => return None,
        })
    }

    #[inline(always)]
    pub fn int(&self, env: &Env, cells: &Cells) -> Option<i64> {
        match *self {
            Self::Constant(k) => Some(k),
            Self::Var(x) => var(x, env, cells),
            Self::Offset(x, k) => var(x, env, cells)?.checked_add(k),
            Self::Step(x, k, y) => {
                var(x, env, cells)?.checked_add(var(y, env, cells)?.checked_mul(k)?)
            }
            Self::Sum(mut sum, ref terms) => {
                for (factor, term) in terms {
                    sum = sum.checked_add(term.term(env, cells)?.checked_mul(*factor)?)?;
                }
                Some(sum)
            }
            _ => self.term(env, cells),
        }
    }

    /// The commonest terms are evaluated in the caller's own code.
    #[inline(always)]
    fn term(&self, env: &Env, cells: &Cells) -> Option<i64> {
        match self {
            Self::Var(_) | Self::Field(..) => cells.small(self.address(env, cells)?),
            _ => self.deeper(env, cells),
        }
    }

    #[inline(never)]
    fn deeper(&self, env: &Env, cells: &Cells) -> Option<i64> {
        match self {
            Self::Sum(..) => self.int(env, cells),
            Self::Binary(op @ (Op::Mul | Op::Div | Op::Mod), pair) => {
                let (a, b) = (pair[0].int(env, cells)?, pair[1].int(env, cells)?);
                match op {
                    Op::Mul => a.checked_mul(b),
                    Op::Div => a.checked_div(b),
                    _ => a.checked_rem(b),
                }
            }
            _ => cells.small(self.address(env, cells)?),
        }
    }

    #[inline(always)]
    pub fn address(&self, env: &Env, cells: &Cells) -> Option<Address> {
        match self {
            &Self::Var(slot) => Some(env[slot as usize].address),
            &Self::Field(slot, index) => {
                cells.field(cells.location(env[slot as usize].address)?, index)
            }
            Self::Index(operands) => Self::indexed(operands, env, cells),
            _ => None,
        }
    }

    /// The header of the array that is the value.
    #[inline(never)]
    pub fn location(&self, env: &Env, cells: &Cells) -> Option<Address> {
        cells.location(self.address(env, cells)?)
    }

    #[inline(never)]
    fn indexed([array, index]: &[Self; 2], env: &Env, cells: &Cells) -> Option<Address> {
        cells.field(cells.location(array.address(env, cells)?)?, index.int(env, cells)?)
    }
}

#[inline(always)]
fn var(slot: u32, env: &Env, cells: &Cells) -> Option<i64> {
    cells.small(env[slot as usize].address)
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
        let tree = syntax::read_textbook(&source, false).unwrap();
        let mut state = Cesk::start(tree.into(), &Default::default()).unwrap();
        crate::machine::Machine::run(&mut state, 7);
        let syntax::Item::Assign { value: expr, .. } = state.tree[state.control] else { panic!("{source}") };
        let [quick, exact] = [state.eval().value(expr), state.eval().exact(expr, &mut |_, _| {})]
            .map(|value| value.map(|value| state.identity_of(&value)).map_err(|error| error.headline()));
        assert_eq!(quick, exact);
        let holds = state.eval().exact_test(Keyword::If, expr).ok();
        assert_eq!(state.eval().passes(Keyword::If, expr).ok(), holds);
    }
}
