//! Values in words: as answers, and with their insides for the panes.

use super::ast::{Atom, AtomId, Exp, ExpId, VarId};
use super::eval::Eval;
use super::print;
use super::store::{Env, Frame, Value};
use crate::machine::{BRIEF, CAPTURE_SEARCH, Datum, ROOMY, closure_text};
use crate::source::Writer;

/// The columns for a λ inside a sentence.
const CODE: usize = 28;

pub fn answer(value: &Value, out: &mut Writer) {
    out.put(match value {
        Value::Int(n) => return out.int(n),
        Value::Bool(true) => "#t",
        Value::Bool(false) => "#f",
        Value::Void => "#<void>",
        Value::Closure(..) | Value::Prim(_) => "#<procedure>",
        Value::Continuation(_) => "#<continuation>",
        Value::Unassigned => "unassigned",
    });
}

impl Eval<'_> {
    pub fn code(self, atom: AtomId) -> String {
        Writer::phrase(CODE, |out| print::atom(self.program, atom, out))
    }

    /// A value for use in a sentence.
    pub fn brief(self, value: &Value) -> String {
        match value {
            Value::Closure(lambda, _) => self.code(*lambda),
            _ => self.datum(value).brief(BRIEF),
        }
    }

    /// A closure shows its code and what it captures, and a continuation its frames.
    pub fn datum(self, value: &Value) -> Datum {
        Datum::Other(match value {
            Value::Int(n) => return Datum::Int(n.clone()),
            Value::Closure(lambda, env) => {
                let captured = self.captured(*lambda, *env).map(|address| {
                    let cell = &self.store[address];
                    let value = match cell.value {
                        Value::Int(_) | Value::Bool(_) => self.brief(&cell.value),
                        _ => format!("@{address}"),
                    };
                    (self.program.name(cell.var), value)
                });
                closure_text(
                    |room| Writer::phrase(room, |out| print::atom(self.program, *lambda, out)),
                    captured,
                )
            }
            Value::Continuation(kont) => Writer::phrase(ROOMY, |out| {
                out.put("cont(");
                let frames =
                    kont.iter_from(0).map(|frame| format!("letk {}", self.program.name(frame.var)));
                out.list(frames.chain(["halt".to_owned()]), ", ", |out, frame| out.put(&frame));
                out.put(")");
            }),
            Value::Prim(prim) => format!("prim({})", prim.name()),
            _ => Writer::phrase(BRIEF, |out| answer(value, out)),
        })
    }

    pub fn frame_text(self, frame: &Frame) -> String {
        format!(
            "{} ← □ in {}",
            self.program.name(frame.var),
            print::phrase(self.program, frame.body, BRIEF)
        )
    }

    pub fn size(self, env: Env) -> u32 {
        env.newest().map_or(0, |address| self.program[self.store[address].var].depth)
    }

    /// The addresses in `env` of a λ's free variables.
    pub fn captured(self, lambda: AtomId, env: Env) -> impl Iterator<Item = usize> {
        let size = self.size(env);
        let mut free: Vec<VarId> = Vec::new();
        let (mut atoms, mut exps): (_, Vec<ExpId>) = (vec![lambda], Vec::new());
        for _ in 0..CAPTURE_SEARCH {
            match atoms.pop().map(|atom| &self.program[atom]) {
                Some(&Atom::Var { var, .. })
                    if self.program[var].depth <= size && !free.contains(&var) =>
                {
                    free.push(var)
                }
                Some(Atom::Lambda(lambda)) => exps.push(lambda.body),
                Some(&Atom::Apply(_, operands)) => {
                    atoms.extend(self.program[operands].iter().take(CAPTURE_SEARCH))
                }
                Some(_) => {}
                None => {
                    let Some(exp) = exps.pop() else { break };
                    atoms.extend(self.program.atoms_of(exp).take(CAPTURE_SEARCH));
                    match self.program[exp] {
                        Exp::Let { value: a, body: b, .. }
                        | Exp::If { then: a, otherwise: b, .. } => exps.extend([b, a]),
                        Exp::Letrec { body, .. } => exps.push(body),
                        _ => {}
                    }
                }
            }
        }
        free.sort_by_key(|&var| self.program[var].depth);
        free.into_iter().map(move |var| self.store.lookup(env, size - self.program[var].depth).0)
    }
}
