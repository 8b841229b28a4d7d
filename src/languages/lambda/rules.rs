//! The CEK machine: its state, and one function for each row of the rule table.

use std::mem::take;
use std::rc::Rc;

use super::ast::{Op, Program, Term, TermId};
use super::env::{Env, Value};
use super::print;
use crate::error::Error;
use crate::machine::{Machine, Manual, Status, rules};
use crate::memory::Int;
use crate::memory::Stack;
use crate::source::{Site, Writer};

rules! {
    Var "var" ["⟨x, E, K⟩", "→ ⟨n, E, K⟩ if E(x) = n", "→ ⟨λ, E′, K⟩ if E(x) = clo(λ, E′)"],
    App "app" ["⟨(e₁ e₂), E, K⟩", "→ ⟨e₁, E, Ar(e₂, E, K)⟩"],
    Arg "arg" ["⟨λ, E, Ar(e, E′, K)⟩", "→ ⟨e, E′, Fn(λ, E, K)⟩"],
    Call "call" ["⟨v, E, Fn((λ (x) b), E′, K)⟩", "→ ⟨b, E′[x ↦ v], K⟩", "where a λ is closed over E"],
    OpLeft "op-left" ["⟨(op e₁ e₂), E, K⟩", "→ ⟨e₁, E, Op(op, e₂, E, K)⟩"],
    OpRight "op-right" ["⟨n, E, Op(op, e, E′, K)⟩", "→ ⟨e, E′, Op(op, n, K)⟩"],
    OpApply "op-apply" ["⟨m, E, Op(op, n, K)⟩", "→ ⟨n op m, empty, K⟩"],
    Error "error" ["⟨n, E, Ar(…)⟩ or ⟨λ, E, Op(…)⟩", "→ error"],
}

pub static MANUAL: Manual = Manual {
    title: "λ-calculus",
    kinds: &["var", "app", "lambda", "op", "integer"],
    rules: RULES,
    halt: "Mt",
    answers_in_json: false,
};

#[derive(Clone)]
pub struct Cek {
    pub program: Rc<Program>,
    /// C is this term, unless there is a `number`: then the term is where that came from.
    pub term: TermId,
    pub number: Option<Int>,
    pub env: Env,
    pub kont: Stack<Frame>,
    pub error: Option<Error>,
    /// The rule that led here. No rule reads it.
    pub rule: Option<Rule>,
}

#[derive(Clone)]
pub enum Frame {
    /// `Ar(e, E)`
    Ar(TermId, Env),
    /// `Fn(λ, E)`
    Fn(TermId, Env),
    /// `Op(op, e, E)`, where the term is the whole `(op _ e)`.
    OpRight(TermId, Env),
    /// `Op(op, n)`, likewise.
    OpApply(TermId, Int),
}

impl Cek {
    pub fn new(program: Rc<Program>, env: Env) -> Self {
        let (term, kont) = (program.root, Stack::default());
        Self { program, term, number: None, env, kont, error: None, rule: None }
    }

    /// Fires the rule for C and K's top; `None` in a final state. A failure changes nothing.
    #[inline(always)]
    pub fn fire(&mut self) -> Option<Result<Rule, Error>> {
        Some(match self.program[self.term] {
            _ if self.number.is_some() => return self.integer(),
            Term::Var { hops, .. } => Ok(self.var(hops)),
            Term::App(function, argument) => self.app(function, argument),
            Term::Op(_, left, _) => self.op_left(left),
            Term::Lambda(_) => return self.lambda(),
            Term::Int(ref n) => {
                self.number = Some(n.clone());
                return self.integer();
            }
        })
    }

    /// C is a λ, so K's top picks the rule.
    #[inline(always)]
    fn lambda(&mut self) -> Option<Result<Rule, Error>> {
        Some(match *self.kont.top_mut()? {
            Frame::Ar(argument, _) => Ok(self.arg(argument)),
            Frame::Fn(..) => {
                let closure = Value::Closure(self.term, take(&mut self.env));
                Ok(self.call(closure))
            }
            Frame::OpRight(..) | Frame::OpApply(..) => Err(self.not_a_number()),
        })
    }

    /// C is an integer, so K's top picks the rule.
    #[inline(always)]
    fn integer(&mut self) -> Option<Result<Rule, Error>> {
        Some(match *self.kont.top_mut()? {
            Frame::Ar(..) => Err(self.not_a_function()),
            Frame::Fn(..) => {
                let number = Value::Int(self.number.take()?);
                Ok(self.call(number))
            }
            Frame::OpRight(whole, _) => {
                let n = self.number.take()?;
                Ok(self.op_right(whole, n))
            }
            Frame::OpApply(whole, _) => self.op_apply(whole),
        })
    }

    /// `var`: C = its value; for a closure, E = the closure's.
    #[inline(always)]
    fn var(&mut self, hops: u32) -> Rule {
        match self.env.get(hops) {
            Value::Int(n) => self.number = Some(n.clone()),
            Value::Closure(lambda, env) => (self.term, self.env) = (*lambda, env.clone()),
        }
        Rule::Var
    }

    /// `app`: C = e₁; push Ar(e₂, E).
    #[inline(always)]
    fn app(&mut self, function: TermId, argument: TermId) -> Result<Rule, Error> {
        self.kont.push(|| Frame::Ar(argument, self.env.clone()))?;
        self.term = function;
        Ok(Rule::App)
    }

    /// `arg`: C = e, E = E′; the frame becomes Fn(λ, E).
    #[inline(always)]
    fn arg(&mut self, argument: TermId) -> Rule {
        let function = Frame::Fn(self.term, take(&mut self.env));
        if let Some(Frame::Ar(_, saved)) = self.kont.replace_top(function) {
            (self.term, self.env) = (argument, saved);
        }
        Rule::Arg
    }

    /// `call`: C = b, E = E′ with x bound to the value; pop.
    #[inline(always)]
    fn call(&mut self, value: Value) -> Rule {
        if let Some(Frame::Fn(lambda, saved)) = self.kont.pop() {
            (self.term, self.env) = (self.program.lambda(lambda).body, saved.bind(lambda, value));
        }
        Rule::Call
    }

    /// `op-left`: C = e₁; push Op(op, e₂, E).
    #[inline(always)]
    fn op_left(&mut self, left: TermId) -> Result<Rule, Error> {
        self.kont.push(|| Frame::OpRight(self.term, self.env.clone()))?;
        self.term = left;
        Ok(Rule::OpLeft)
    }

    /// `op-right`: C = e, E = E′; the frame becomes Op(op, n).
    #[inline(always)]
    fn op_right(&mut self, whole: TermId, n: Int) -> Rule {
        if let Some(Frame::OpRight(_, saved)) = self.kont.replace_top(Frame::OpApply(whole, n)) {
            (self.term, self.env) = (self.program.operation(whole).1, saved);
        }
        Rule::OpRight
    }

    /// `op-apply`: C = n op m, E = empty; pop.
    #[inline(always)]
    fn op_apply(&mut self, whole: TermId) -> Result<Rule, Error> {
        if let (Some(Frame::OpApply(_, n)), Some(m)) = (self.kont.top(), &self.number) {
            let result = match self.program.operation(whole).0 {
                Op::Add => n.add(m)?,
                Op::Mul => n.mul(m)?,
            };
            (self.term, self.number, self.env) = (whole, Some(result), Env::default());
            self.kont.pop();
        }
        Ok(Rule::OpApply)
    }

    /// C as a value, if it is an integer or a λ.
    pub fn value(&self) -> Option<Value> {
        match (&self.number, &self.program[self.term]) {
            (Some(n), _) | (None, Term::Int(n)) => Some(Value::Int(n.clone())),
            (None, Term::Lambda(_)) => Some(Value::Closure(self.term, self.env.clone())),
            _ => None,
        }
    }
}

impl Machine for Cek {
    #[inline(always)]
    fn step(&mut self) -> bool {
        if self.error.is_some() {
            return false;
        }
        self.rule = Some(match self.fire() {
            None => return false,
            Some(Ok(rule)) => rule,
            Some(Err(error)) => {
                self.error = Some(error.at(self.term.site()));
                Rule::Error
            }
        });
        true
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }

    /// A λ or an integer with K = Mt is final.
    fn status(&self) -> Status<'_> {
        match &self.error {
            Some(error) => Status::Failed(error),
            None if self.kont.len() == 0 && self.value().is_some() => Status::Answered,
            None => Status::Running,
        }
    }

    fn answer(&self, out: &mut Writer) {
        match self.value() {
            Some(Value::Int(n)) => out.int(&n),
            Some(Value::Closure(lambda, env)) => {
                out.put("closure ");
                print::closed(&self.program, lambda, &env, out);
            }
            None => {}
        }
    }

    fn rule(&self) -> Option<&'static str> {
        self.rule.map(Rule::name)
    }

    fn site(&self) -> Site {
        self.term.site()
    }

    fn kind(&self) -> &'static str {
        if self.number.is_some() { "integer" } else { self.program[self.term].kind() }
    }

    fn depth(&self) -> usize {
        self.kont.len()
    }

    fn footprint(&self) -> usize {
        self.kont.len() * size_of::<Frame>()
    }
}
