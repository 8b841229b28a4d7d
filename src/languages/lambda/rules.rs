//! The CEK machine: its state, its rule table, and one match with an arm for each rule.

// A frame is spent once its E or its integer has been taken: there is nothing left in it to drop.
use std::mem::{forget as spent, replace, take};
use std::rc::Rc;

use super::ast::{Program, Term, TermId};
use super::env::{Env, Value};
use crate::machine::{Log, Stop, rules};
use crate::memory::{Int, Stack};

rules! {
    Var "var" ["⟨x, E, K⟩", "→ ⟨n, E, K⟩ if E(x) = n", "→ ⟨λ, E′, K⟩ if E(x) = clo(λ, E′)"],
    App "app" ["⟨(e₁ e₂), E, K⟩", "→ ⟨e₁, E, Ar(e₂, E, K)⟩"],
    Arg "arg" ["⟨λ, E, Ar(e, E′, K)⟩", "→ ⟨e, E′, Fn(λ, E, K)⟩"],
    Call "call" ["⟨v, E, Fn((λ (x) b), E′, K)⟩", "→ ⟨b, E′[x ↦ v], K⟩", "where a λ is closed over E"],
    OpLeft "op-left" ["⟨(op e₁ e₂), E, K⟩", "→ ⟨e₁, E, Op(op, e₂, E, K)⟩"],
    OpRight "op-right" ["⟨n, E, Op(op, e, E′, K)⟩", "→ ⟨e, E′, Op(op, n, K)⟩"],
    OpApply "op-apply" ["⟨m, E, Op(op, n, K)⟩", "→ ⟨n op m, empty, K⟩"],
    Let "let" ["⟨(let ((x e)) b), E, K⟩", "→ ⟨e, E, Let(x, b, E, K)⟩"],
    Bind "let-bind" ["⟨v, E, Let(x, b, E′, K)⟩", "→ ⟨b, E′[x ↦ v], K⟩", "where a λ is closed over E"],
    If0 "if0" ["⟨(if0 e a b), E, K⟩", "→ ⟨e, E, If(a, b, E, K)⟩"],
    Then "if0-then" ["⟨0, E, If(a, b, E′, K)⟩", "→ ⟨a, E′, K⟩"],
    Else "if0-else" ["⟨n, E, If(a, b, E′, K)⟩", "→ ⟨b, E′, K⟩", "where n ≠ 0"],
    Error "error" ["⟨n, E, Ar(…)⟩ or ⟨λ, E, Op(…)⟩", "→ error"],
}

#[derive(Clone)]
pub struct Cek {
    pub program: Rc<Program>,
    pub control: Control,
    pub env: Env,
    pub kont: Stack<Frame>,
    /// For those who watch: the last step, and how many bindings have been made.
    pub log: Log<Rule>,
    pub bound: u32,
}

#[derive(Clone)]
pub enum Control {
    Written(TermId),
    /// The term that an integer came from, and the integer.
    Computed(TermId, Term),
}

/// Each has the term that its code is found in.
#[derive(Clone)]
pub enum Frame {
    Ar(TermId, Env),
    Fn(TermId, Env),
    OpRight(TermId, Env),
    OpApply(TermId, Int),
    Let(TermId, Env),
    If(TermId, Env),
}

impl Cek {
    /// C and K's top pick the rule.
    #[inline(always)]
    pub fn rule(&mut self) -> Result<Rule, Stop> {
        use Control::{Computed, Written};
        let Self { program, control, env, kont, bound, .. } = self;
        let here = control.id();
        Ok(match (control.term(program), kont.top_mut()) {
            // `var`: C = its value; for a closure, E = the closure's.
            (&Term::Var { hops, .. }, _) => {
                match env.get(hops) {
                    Value::Int(n) => *control = Computed(here, Term::Int(n.clone())),
                    &Value::Closure(lambda, ref closed) => {
                        (*control, *env) = (Written(lambda), closed.clone())
                    }
                }
                Rule::Var
            }
            // `app`: C = e₁; push Ar(e₂, E).
            (&Term::App(function, argument), _) => {
                kont.push(|| Frame::Ar(argument, env.clone()))?;
                *control = Written(function);
                Rule::App
            }
            // `op-left`: C = e₁; push Op(op, e₂, E).
            (&Term::Op(_, left, _), _) => {
                kont.push(|| Frame::OpRight(here, env.clone()))?;
                *control = Written(left);
                Rule::OpLeft
            }
            // `let`: C = e; push Let(x, b, E).
            (&Term::Let(value, _), _) => {
                kont.push(|| Frame::Let(here, env.clone()))?;
                *control = Written(value);
                Rule::Let
            }
            // `if0`: C = e; push If(a, b, E).
            (&Term::If0(test, ..), _) => {
                kont.push(|| Frame::If(here, env.clone()))?;
                *control = Written(test);
                Rule::If0
            }
            // `arg`: C = e, E = E′; the frame becomes Fn(λ, E).
            (Term::Lambda(_), Some(&mut Frame::Ar(argument, ref mut saved))) => {
                let closed = replace(env, take(saved));
                spent(kont.replace_top(|| Frame::Fn(here, closed)));
                *control = Written(argument);
                Rule::Arg
            }
            // `call` and `let-bind`: C = b, E = E′ with x bound to the value; pop.
            (
                term,
                Some(&mut (Frame::Fn(binder, ref mut saved) | Frame::Let(binder, ref mut saved))),
            ) => {
                let value = if let Term::Int(n) = term {
                    Value::Int(n.clone())
                } else {
                    Value::Closure(here, take(env))
                };
                *env = take(saved).bind(binder, replace(bound, bound.wrapping_add(1)), value);
                let frame = kont.pop();
                let rule = if let Some(Frame::Fn(..)) = frame { Rule::Call } else { Rule::Bind };
                spent(frame);
                *control = Written(program.binder(binder).body);
                rule
            }
            // `op-right`: C = e, E = E′; the frame becomes Op(op, n).
            (Term::Int(n), Some(&mut Frame::OpRight(whole, ref mut saved))) => {
                *env = take(saved);
                spent(kont.replace_top(|| Frame::OpApply(whole, n.clone())));
                *control = Written(program.operation(whole).1);
                Rule::OpRight
            }
            // `op-apply`: C = n op m, E = empty; pop.
            (Term::Int(m), Some(&mut Frame::OpApply(whole, ref mut n))) => {
                let result = program.operation(whole).0.apply(n, m)?;
                (*env, *n) = (Env::default(), Int::Small(0));
                spent(kont.pop());
                *control = Computed(whole, Term::Int(result));
                Rule::OpApply
            }
            // `if0-then` and `if0-else`: C = a branch, E = E′; pop.
            (Term::Int(n), Some(&mut Frame::If(whole, ref mut saved))) => {
                *env = take(saved);
                kont.pop();
                let (then, otherwise) = program.branches(whole);
                let (rule, branch) =
                    if n.is_zero() { (Rule::Then, then) } else { (Rule::Else, otherwise) };
                *control = Written(branch);
                rule
            }
            // `error`
            (Term::Int(_), Some(Frame::Ar(..))) => return Err(self.not_a_function()),
            (Term::Lambda(_), Some(Frame::OpRight(..) | Frame::OpApply(..) | Frame::If(..))) => {
                return Err(self.not_a_number());
            }
            // A λ or an integer with K = Mt is final.
            (Term::Lambda(_) | Term::Int(_), None) => return Err(Stop::Idle),
        })
    }
}
