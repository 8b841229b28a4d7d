//! The CESK machine for Scheme: its state, and one function for each rule.

use std::rc::Rc;

use super::eval::Eval;
use super::mark::Marker;
use super::prims::{self, Action, Change};
use super::store::Store;
use super::value::{Env, Frame, Value};
use crate::languages::scheme::syntax::{AtomId, Atoms, Exp, ExpId, Prim, Tree, VarId, Vars};
use crate::machine::{Log, NoStep, Output, rules};
use crate::memory::{Pages, Stack};

rules! {
    Return "return", Let "let", IfTrue "if-true", IfFalse "if-false", Set "set!",
    Letrec "letrec", CallCc "call/cc", Call "call", Collect "collect",
    Error "error", Alloc "alloc", Effect "effect",
}

#[derive(Clone)]
pub struct Cesk {
    pub tree: Rc<Tree>,
    pub control: ExpId,
    pub env: Env,
    pub store: Store,
    pub kont: Stack<Frame>,
    pub output: Output,
    /// Each quoted constant, from the first time that it is evaluated.
    pub constants: Pages<Option<Value>>,
    pub answer: Option<Value>,
    /// For those who watch: the last step, and whether to describe the state in the source's words.
    pub log: Log<Rule>,
    pub is_as_written: bool,
}

impl Cesk {
    /// C picks the rule.
    pub(super) fn step(&mut self) -> Result<Rule, NoStep> {
        match self.tree[self.control] {
            Exp::Return(atom) => self.return_(atom),
            Exp::Let { var, value, body } => self.let_(var, value, body),
            Exp::If { test, then, otherwise, .. } => self.if_(test, then, otherwise),
            Exp::Set { target, value, initialises } => self.set(target, value, initialises),
            Exp::Letrec { vars, values, body } => self.letrec(vars, values, body),
            Exp::Change(prim, operands) => self.change(prim, operands),
            Exp::Quote(constant) => self.perform(Change::Constant(constant)).map(|()| Rule::Alloc),
            Exp::CallCc(function) => self.call_cc(function),
            Exp::Call { function, arguments } => self.call(function, arguments),
        }
    }

    /// `return`: give the value to K.
    fn return_(&mut self, atom: AtomId) -> Result<Rule, NoStep> {
        self.give(self.eval().value(atom)?)?;
        Ok(Rule::Return)
    }

    /// `let`: C = e; K = letk(x, E, body, K).
    fn let_(&mut self, var: VarId, value: ExpId, body: ExpId) -> Result<Rule, NoStep> {
        self.kont.check_room()?;
        self.kont.push(|| Frame { var, body, env: self.env });
        self.control = value;
        Ok(Rule::Let)
    }

    /// `if-false`, when the test is `#f`: C = e₂.
    /// `if-true`, otherwise: C = e₁.
    fn if_(&mut self, test: AtomId, then: ExpId, otherwise: ExpId) -> Result<Rule, NoStep> {
        let passes = self.eval().passes(test)?;
        self.control = if passes { then } else { otherwise };
        Ok(if passes { Rule::IfTrue } else { Rule::IfFalse })
    }

    /// `set!`: overwrite x's address; give void to K.
    #[inline(never)]
    fn set(&mut self, target: AtomId, value: AtomId, initialises: bool) -> Result<Rule, NoStep> {
        let value = self.eval().value(value)?;
        let address = self.eval().target(target, initialises)?;
        self.perform(Change::Write(address..address + 1, value))?;
        Ok(Rule::Set)
    }

    /// `letrec`: bind every x to a fresh address; evaluate each a in the extended E, left to
    /// right, storing it before the next; C = body.
    #[inline(never)]
    fn letrec(&mut self, vars: Vars, values: Atoms, body: ExpId) -> Result<Rule, NoStep> {
        let vars = &self.tree[vars];
        let values = &self.tree[values];
        self.store.reserve(vars.len())?;
        let env =
            vars.iter().fold(self.env, |env, &var| self.store.bind(env, var, Value::Unassigned));
        let addresses: Vec<usize> = self.store.chain(env).take(vars.len()).collect();
        for (&address, &atom) in addresses.iter().rev().zip(values) {
            let value = Eval { env, ..self.eval() }.value(atom);
            let value = value.inspect_err(|_| self.store.take_back(vars.len()))?;
            self.store.initialise(address, value);
        }
        self.control = body;
        self.env = env;
        Ok(Rule::Letrec)
    }

    /// `alloc`: make new cells; give their value to K.
    /// `effect`: overwrite a cell, or add to the output; give void to K.
    #[inline(never)]
    fn change(&mut self, prim: Prim, operands: Atoms) -> Result<Rule, NoStep> {
        self.apply_other(Value::Prim(prim), &mut self.eval().values(operands)?)?;
        Ok(if prim.allocates() { Rule::Alloc } else { Rule::Effect })
    }

    /// `call/cc`: apply the value to cont(K).
    #[inline(never)]
    fn call_cc(&mut self, function: AtomId) -> Result<Rule, NoStep> {
        self.apply_other(Value::Prim(*prims::CALL_CC), &mut [self.eval().value(function)?])?;
        Ok(Rule::CallCc)
    }

    /// `call`: apply f's value to the arguments.
    fn call(&mut self, function: AtomId, arguments: Atoms) -> Result<Rule, NoStep> {
        let function = self.eval().value(function)?;
        // A few arguments fit in registers.
        match self.tree[arguments] {
            [a] => self.apply(function, &mut [self.eval().value(a)?])?,
            [a, b] => self.apply(function, &mut [self.eval().value(a)?, self.eval().value(b)?])?,
            [a, b, c] => self.apply(
                function,
                &mut [self.eval().value(a)?, self.eval().value(b)?, self.eval().value(c)?],
            )?,
            _ => self.apply(function, &mut self.eval().values(arguments)?)?,
        }
        Ok(Rule::Call)
    }

    /// `collect`: free the addresses that E and K do not reach; C stays.
    pub fn collect_garbage(&mut self, need: usize) -> Rule {
        self.store.sweep(Marker::new(self).finish(&self.store), need);
        Rule::Collect
    }

    /// *Apply* a closure: C = its body, E = its E with each parameter at a fresh address.
    /// K is unchanged, so tail calls take no stack.
    #[inline(always)]
    fn apply(&mut self, function: Value, arguments: &mut [Value]) -> Result<(), NoStep> {
        let Value::Closure(id, mut env) = function else {
            return self.apply_other(function, arguments);
        };
        let lambda = self.tree.lambda(id);
        let params = &self.tree[lambda.params];
        let fixed = params.len() - usize::from(lambda.has_rest);
        if arguments.len() < fixed || arguments.len() > fixed && !lambda.has_rest {
            return Err(self.eval().wrong_count(id, arguments.len()).into());
        }
        let (arguments, rest) = arguments.split_at_mut(fixed);
        self.store.reserve(params.len() + 2 * rest.len())?;
        for (&param, argument) in params.iter().zip(arguments) {
            env = self.store.bind(env, param, argument.take());
        }
        if lambda.has_rest {
            let list = self.store.list(rest.iter_mut().map(Value::take), Value::Nil);
            env = self.store.bind(env, params[fixed], list);
        }
        self.control = lambda.body;
        self.env = env;
        Ok(())
    }

    /// *Apply* cont(K′) to one value: give the value to K′; K is abandoned.
    /// *Apply* a primitive: do what its row of the table says.
    #[inline(never)]
    fn apply_other(&mut self, function: Value, arguments: &mut [Value]) -> Result<(), NoStep> {
        match (function, arguments) {
            (Value::Continuation(kont), [value]) => {
                self.store.reserve(kont.top().iter().len())?;
                self.kont.resume(kont);
                self.give(value.take())
            }
            (Value::Prim(prim), arguments) => match prims::apply(prim, self.eval(), arguments)? {
                Action::Give(value) => self.give(value),
                Action::Read(address) => self.give(self.store[address].value.clone()),
                Action::Change(change) => self.perform(change),
                Action::Call(function, mut arguments) => self.apply(function, &mut arguments),
                Action::CallCc(function) => {
                    let kont = Value::Continuation(self.kont.freeze());
                    self.apply(function, &mut [kont])
                }
            },
            (other, arguments) => Err(self.eval().cannot_apply(&other, arguments.len()).into()),
        }
    }

    /// *Give* a value to letk(x, E′, body, K′): C = body, E = E′ with x at a fresh address, K = K′.
    /// Given to halt, it is the answer.
    #[inline(always)]
    fn give(&mut self, value: Value) -> Result<(), NoStep> {
        self.store.reserve(self.kont.top().iter().len())?;
        self.give_reserved(value);
        Ok(())
    }

    #[inline(always)]
    pub fn give_reserved(&mut self, value: Value) {
        match self.kont.pop() {
            Some(Frame { var, body, env }) => {
                self.control = body;
                self.env = self.store.bind(env, var, value);
                if self.tree.prints_values {
                    self.print_if_top_level();
                }
            }
            None => self.answer = Some(value),
        }
    }
}
