//! The CESK machine for Scheme: its state, and one function for each row of the rule table.

use std::rc::Rc;

use super::ast::{AtomId, Atoms, Exp, ExpId, Program, VarId, Vars};
use super::eval::Eval;
use super::mark::Marker;
use super::prims::{Arity, Prim};
use super::store::{Env, Frame, Store, Value};
use crate::error::Error;
use crate::machine::{Log, Stop, rules};
use crate::memory::Stack;

rules! {
    Return "return" [
        "⟨a, E, S, letk(x, E′, b, K)⟩",
        "→ ⟨b, E′[x ↦ l], S[l ↦ v], K⟩",
        "where a ⇓ v; at halt, v is the answer",
    ],
    Let "let" ["⟨(let ((x e)) b), E, S, K⟩", "→ ⟨e, E, S, letk(x, E, b, K)⟩"],
    IfTrue "if-true" ["⟨(if a e₁ e₂), E, S, K⟩", "→ ⟨e₁, E, S, K⟩", "where a ⇓ v and v ≠ #f"],
    IfFalse "if-false" ["⟨(if a e₁ e₂), E, S, K⟩", "→ ⟨e₂, E, S, K⟩", "where a ⇓ v and v = #f"],
    Set "set!" ["⟨(set! x a), E, S, K⟩", "→ give(void, S[E(x) ↦ v], K)", "where a ⇓ v"],
    Letrec "letrec" [
        "⟨(letrec ((x a) …) b), E, S, K⟩",
        "→ ⟨b, E′, S[l ↦ v, …], K⟩",
        "where E′ = E[x ↦ l, …], a ⇓ v in E′",
    ],
    CallCc "call/cc" ["⟨(call/cc a), E, S, K⟩", "→ apply(f, cont(K), S, K)", "where a ⇓ f"],
    Call "call" ["⟨(a₁ a₂ …), E, S, K⟩", "→ apply(f, v …, S, K)", "where a₁ ⇓ f and a₂ … ⇓ v …"],
    Collect "collect" ["⟨C, E, S, K⟩", "→ ⟨C, E, S′, K⟩", "where S′ holds just what E and K reach"],
    Error "error" ["⟨C, E, S, K⟩", "→ error", "E, S and K stay as they are"],
}

#[derive(Clone)]
pub struct Cesk {
    pub program: Rc<Program>,
    pub control: ExpId,
    pub env: Env,
    pub store: Store,
    pub kont: Stack<Frame>,
    pub answer: Option<Value>,
    /// For those who watch: the last step, how many bindings it made, and the cell of the latest `set!`.
    pub log: Log<Rule>,
    pub fresh: usize,
    pub assigned: usize,
}

impl Cesk {
    /// C picks the rule.
    #[inline(always)]
    pub fn rule(&mut self) -> Result<Rule, Stop> {
        if self.answer.is_some() {
            return Err(Stop::Idle);
        }
        self.fresh = 0;
        match self.program[self.control] {
            Exp::Return(atom) => self.return_(atom),
            Exp::Let { var, value, body } => self.let_(var, value, body),
            Exp::If { test, then, otherwise } => self.if_(test, then, otherwise),
            Exp::Set { target, value, initialises } => self.set(target, value, initialises),
            Exp::Letrec { vars, values, body } => self.letrec(vars, values, body),
            Exp::CallCc(function) => self.call_cc(function),
            Exp::Call { function, arguments } => self.call(function, arguments),
        }
    }

    /// `return`: give the value to K.
    #[inline(always)]
    fn return_(&mut self, atom: AtomId) -> Result<Rule, Stop> {
        self.give(self.eval().value(atom)?)?;
        Ok(Rule::Return)
    }

    /// `let`: C = e; K = letk(v, E, body, K).
    #[inline(always)]
    fn let_(&mut self, var: VarId, value: ExpId, body: ExpId) -> Result<Rule, Stop> {
        self.kont.push(|| Frame { var, body, env: self.env })?;
        self.control = value;
        Ok(Rule::Let)
    }

    /// `if-false`, when the test is `#f`: C = e₂.
    /// `if-true`, otherwise: C = e₁.
    #[inline(always)]
    fn if_(&mut self, test: AtomId, then: ExpId, otherwise: ExpId) -> Result<Rule, Stop> {
        if self.eval().value(test)?.is_false() {
            self.control = otherwise;
            Ok(Rule::IfFalse)
        } else {
            self.control = then;
            Ok(Rule::IfTrue)
        }
    }

    /// `set!`: overwrite v's address; give void to K.
    fn set(&mut self, target: AtomId, value: AtomId, initialises: bool) -> Result<Rule, Stop> {
        let value = self.eval().value(value)?;
        if !initialises && self.eval().value(target).is_err() {
            let cause = format!("{} is set before it is defined", self.eval().code(target));
            return Err(Error::runtime("unassigned variable", cause).into());
        }
        let address = self.eval().address(target).expect("the target is a variable");
        // Giving goes first, as it may stop for a collection.
        self.give(Value::Void)?;
        self.store.write(address, value);
        self.assigned = address;
        Ok(Rule::Set)
    }

    /// `letrec`: bind every v to a fresh address; evaluate each a in the extended E, left to
    /// right, storing it before the next; C = body.
    fn letrec(&mut self, vars: Vars, values: Atoms, body: ExpId) -> Result<Rule, Stop> {
        let (vars, values) = (&self.program[vars], &self.program[values]);
        self.store.reserve(vars.len())?;
        let env =
            vars.iter().fold(self.env, |env, &var| self.store.bind(env, var, Value::Unassigned));
        let addresses: Vec<usize> = self.store.chain(env).take(vars.len()).collect();
        for (&address, &atom) in addresses.iter().rev().zip(values) {
            let value = Eval { program: &self.program, store: &self.store, env }.value(atom);
            let value = value.inspect_err(|_| self.store.unbind(env, vars.len()))?;
            self.store.write(address, value);
        }
        (self.control, self.env, self.fresh) = (body, env, vars.len());
        Ok(Rule::Letrec)
    }

    /// `call/cc`: apply the value to cont(K).
    fn call_cc(&mut self, function: AtomId) -> Result<Rule, Stop> {
        self.apply_to_continuation(self.eval().value(function)?)?;
        Ok(Rule::CallCc)
    }

    /// `call`: apply f's value to the arguments.
    #[inline(always)]
    fn call(&mut self, function: AtomId, arguments: Atoms) -> Result<Rule, Stop> {
        let function = self.eval().value(function)?;
        let mut values = smallvec::SmallVec::<[Value; 4]>::new();
        for &argument in &self.program[arguments] {
            values.push(self.eval().value(argument)?);
        }
        self.apply(function, &mut values)?;
        Ok(Rule::Call)
    }

    /// `collect`: free the addresses that E and K do not reach; C stays.
    pub fn collect_garbage(&mut self, need: usize) -> Rule {
        self.store.sweep(Marker::new(self).finish(&self.store), need);
        Rule::Collect
    }

    /// *Apply* a closure: C = its body, E = its E with each parameter at a
    /// fresh address. K is unchanged, so tail calls take no stack.
    #[inline(always)]
    fn apply(&mut self, function: Value, arguments: &mut [Value]) -> Result<(), Stop> {
        let Value::Closure(id, mut env) = function else {
            return self.apply_other(function, arguments);
        };
        let lambda = self.program.lambda(id);
        let params = &self.program[lambda.params];
        Arity::Exactly(params.len()).check(arguments.len(), || self.eval().code(id))?;
        self.store.reserve(params.len())?;
        for (&param, argument) in params.iter().zip(arguments) {
            env = self.store.bind(env, param, std::mem::replace(argument, Value::Void));
        }
        (self.control, self.env, self.fresh) = (lambda.body, env, params.len());
        Ok(())
    }

    /// *Apply* cont(K′) to one value: give the value to K′; K is abandoned.
    /// *Apply* prim(op): give its result to K.
    #[inline(never)]
    fn apply_other(&mut self, function: Value, arguments: &mut [Value]) -> Result<(), Stop> {
        match function {
            Value::Continuation(kont) => {
                Arity::Exactly(1).check(arguments.len(), || "a continuation".to_owned())?;
                self.store.reserve(kont.top().iter().len())?;
                self.kont.resume(kont);
                let value = arguments[0].clone();
                self.give(value)
            }
            Value::Prim(Prim::CallCc) => {
                Prim::CallCc.check_arity(arguments.len())?;
                let function = arguments[0].clone();
                self.apply_to_continuation(function)
            }
            Value::Prim(prim) => self.give(self.eval().primitive(prim, arguments)?),
            other => {
                let cause =
                    format!("{} is called, but it is not a procedure", self.eval().brief(&other));
                Err(Error::runtime("procedure expected", cause).into())
            }
        }
    }

    fn apply_to_continuation(&mut self, function: Value) -> Result<(), Stop> {
        let kont = Value::Continuation(self.kont.freeze());
        self.apply(function, &mut [kont])
    }

    /// *Give* a value to letk(v, E′, body, K′): C = body, E = E′ with v at a fresh address,
    /// K = K′. Given to halt, it is the answer.
    #[inline(always)]
    fn give(&mut self, value: Value) -> Result<(), Stop> {
        let Some(&Frame { var, body, env }) = self.kont.top() else {
            self.answer = Some(value);
            return Ok(());
        };
        self.store.reserve(1)?;
        self.kont.pop();
        (self.control, self.env, self.fresh) = (body, self.store.bind(env, var, value), 1);
        Ok(())
    }
}
