//! The CEK machine. C is either a term to compute, or a value to return to K's top frame.

use std::rc::Rc;

use super::env::{Env, Value};
use crate::languages::lambda::syntax::{Term, TermId, Tree};
use crate::machine::{Log, NoStep, rules};
use crate::memory::{Int, Stack};

rules! {
    Var "var", App "app", Arg "arg", Call "call",
    OpLeft "op-left", OpRight "op-right", OpApply "op-apply",
    Let "let", Bind "let-bind", If0 "if0", Then "if0-then", Else "if0-else", Error "error",
}

#[derive(Clone)]
pub struct Cek {
    pub tree: Rc<Tree>,
    pub control: TermId,
    /// C is this integer, if there is one, and `control` is the term that it came from.
    pub computed: Option<Int>,
    pub env: Env,
    pub kont: Stack<Frame>,
    /// No rule reads these two: the last step, and how many bindings have been made.
    pub log: Log<Rule>,
    pub bound: u32,
}

/// A frame owns its operands. `whole` is the term that pushed it.
#[derive(Clone)]
pub enum Frame {
    Ar { argument: TermId, env: Env },
    Fn { lambda: TermId, env: Env },
    OpRight { whole: TermId, env: Env },
    OpApply { whole: TermId, left: Int },
    Let { whole: TermId, env: Env },
    If { whole: TermId, env: Env },
}

impl Cek {
    pub(super) fn step(&mut self) -> Result<Rule, NoStep> {
        match (&self.computed, &self.tree[self.control]) {
            (Some(n), _) | (_, Term::Int(n)) => self.return_integer(n.clone()),
            (_, Term::Lambda(_)) => self.return_closure(self.control),
            _ => self.compute(),
        }
    }

    /// C is not a value yet, so its form picks the rule.
    fn compute(&mut self) -> Result<Rule, NoStep> {
        let whole = self.control;
        match self.tree[whole] {
            // `var`: C becomes the variable's value. A closure brings its own E.
            Term::Var { hops, .. } => {
                match self.env.get(hops).clone() {
                    Value::Int(n) => self.computed = Some(n),
                    Value::Closure(lambda, env) => self.go_to(lambda, env),
                }
                Ok(Rule::Var)
            }
            // `app`: the function goes first, and the argument waits.
            Term::App(function, argument) => {
                self.descend(function, |env| Frame::Ar { argument, env })?;
                Ok(Rule::App)
            }
            // `op-left`: the left operand goes first, and the right one waits.
            Term::Op(_, left, _) => {
                self.descend(left, |env| Frame::OpRight { whole, env })?;
                Ok(Rule::OpLeft)
            }
            // `let`: the value goes first, and the body waits.
            Term::Let(value, _) => {
                self.descend(value, |env| Frame::Let { whole, env })?;
                Ok(Rule::Let)
            }
            // `if0`: the test goes first, and the branches wait.
            Term::If0(test, ..) => {
                self.descend(test, |env| Frame::If { whole, env })?;
                Ok(Rule::If0)
            }
            Term::Int(_) | Term::Lambda(_) => unreachable!("a value is returned"),
        }
    }

    /// C is a λ, which E closes, so K's top frame picks the rule. With no frame it is the answer.
    fn return_closure(&mut self, lambda: TermId) -> Result<Rule, NoStep> {
        match self.kont.pop().ok_or(NoStep::Idle)? {
            // `arg`: the function waits, and the argument is computed in the E that it saved.
            Frame::Ar { argument, env } => {
                self.kont.push(|| Frame::Fn { lambda, env: self.env.clone() });
                self.go_to(argument, env);
                Ok(Rule::Arg)
            }
            // `call`: the body runs in the closure's E, with the parameter bound to the value.
            Frame::Fn { lambda: function, env } => {
                self.enter(function, env, Value::Closure(lambda, self.env.clone()));
                Ok(Rule::Call)
            }
            // `let-bind`: the body runs in the saved E, with the variable bound to the value.
            Frame::Let { whole, env } => {
                self.enter(whole, env, Value::Closure(lambda, self.env.clone()));
                Ok(Rule::Bind)
            }
            frame => Err(self.stuck_at(frame)),
        }
    }

    /// C is an integer, so K's top frame picks the rule. With no frame it is the answer.
    fn return_integer(&mut self, n: Int) -> Result<Rule, NoStep> {
        match self.kont.pop().ok_or(NoStep::Idle)? {
            // `call` and `let-bind` take an integer as they take a closure.
            Frame::Fn { lambda, env } => {
                self.enter(lambda, env, Value::Int(n));
                Ok(Rule::Call)
            }
            Frame::Let { whole, env } => {
                self.enter(whole, env, Value::Int(n));
                Ok(Rule::Bind)
            }
            // `op-right`: the left operand's value waits, and the right operand is computed.
            Frame::OpRight { whole, env } => {
                self.kont.push(|| Frame::OpApply { whole, left: n });
                self.go_to(self.tree.operation(whole).1, env);
                Ok(Rule::OpRight)
            }
            // `op-apply`: C becomes the result, which needs no E.
            Frame::OpApply { whole, left } => {
                let result = self.tree.operation(whole).0.apply(&left, &n);
                let result =
                    result.inspect_err(|_| self.kont.push(|| Frame::OpApply { whole, left }))?;
                self.go_to(whole, Env::default());
                self.computed = Some(result);
                Ok(Rule::OpApply)
            }
            // `if0-then`: the test is 0, so the first branch runs.
            Frame::If { whole, env } if n.is_zero() => {
                self.go_to(self.tree.branches(whole).0, env);
                Ok(Rule::Then)
            }
            // `if0-else`: the test is any other integer, so the second branch runs.
            Frame::If { whole, env } => {
                self.go_to(self.tree.branches(whole).1, env);
                Ok(Rule::Else)
            }
            frame => Err(self.stuck_at(frame)),
        }
    }

    /// `error`: the frame cannot take a value of this type, and stays on K.
    fn stuck_at(&mut self, frame: Frame) -> NoStep {
        self.kont.push(|| frame);
        self.stuck().into()
    }

    #[inline(always)]
    fn descend(&mut self, part: TermId, rest: impl FnOnce(Env) -> Frame) -> Result<(), NoStep> {
        self.kont.check_room()?;
        self.kont.push(|| rest(self.env.clone()));
        self.control = part;
        Ok(())
    }

    #[inline(always)]
    fn enter(&mut self, binder: TermId, env: Env, value: Value) {
        self.go_to(self.tree.binder(binder).body, env.bind(binder, self.bound, value));
        self.bound = self.bound.wrapping_add(1);
    }

    #[inline(always)]
    fn go_to(&mut self, term: TermId, env: Env) {
        self.control = term;
        self.computed = None;
        self.env = env;
    }
}
