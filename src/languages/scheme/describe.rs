//! Values, described: what each is, which one it is, and what it points to.

use super::ast::{Atom, AtomId, Exp, ExpId, VarId};
use super::eval::Eval;
use super::print;
use super::value::{Env, Value};
use super::write::Style;
use crate::machine::{self, BRIEF, CAPTURE_SEARCH, Identity, Link, ROOMY, Target, closure_text};
use crate::source::Writer;
use crate::source::text::count;

/// The most variables of a closure or a frame that are told.
const MOST_USES: usize = 64;

impl Eval<'_> {
    pub fn identity(self, value: &Value) -> Identity {
        let cell = |address: Option<usize>| {
            address.and_then(|at| self.store.identify(at)).unwrap_or(u64::MAX)
        };
        let (first, second) = match value {
            Value::Int(_) | Value::Ratio(_) | Value::Float(_) => {
                return value.as_number().map_or(Identity::word(""), Identity::number);
            }
            Value::Symbol(name) => return Identity::word(name.text.to_string()),
            Value::Prim(prim) => (prim.name().as_ptr().addr() as u64, 0),
            Value::Bool(holds) => (u64::from(*holds), 0),
            Value::Char(c) => (u64::from(*c), 0),
            Value::String(text) => (std::rc::Rc::as_ptr(text).addr() as u64, 0),
            Value::Continuation(kont) => (kont.identity() as u64, 0),
            // All copies of a library procedure are the same one.
            Value::Closure(id, Env::EMPTY) if self.program.is_library(id.site()) => {
                (self.program.written_at.get(id.site()).start() as u64, 0)
            }
            Value::Closure(id, env) => (id.site().0.into(), cell(env.newest())),
            _ => (cell(value.cells().next()), 0),
        };
        Identity::object(value.kind(), first, second)
    }

    /// The variable's name in the source, or else the one that was made up for it.
    pub fn source_name(&self, var: VarId) -> &str {
        self.program[var].written.map_or(self.program.name(var), |name| &self.program.names[name])
    }

    /// A value for use in a sentence.
    pub fn brief(self, value: &Value) -> String {
        Writer::phrase(BRIEF, |out| match value {
            Value::Closure(id, _) => {
                let lambda = self.program.lambda(*id);
                out.put(
                    &lambda.name.map_or("λ(".to_owned(), |name| {
                        format!("λ {}(", &self.program.names[name])
                    }),
                );
                out.list(&self.program[lambda.params], " ", |out, &param| {
                    out.put(self.source_name(param))
                });
                out.put(if lambda.has_rest { "*)" } else { ")" });
            }
            Value::Continuation(kont) => out.put(&format!("cont({})", count(kont.len(), "frame"))),
            Value::Prim(prim) => out.put(&format!("prim({})", prim.name())),
            Value::Void => out.put("void"),
            _ => self.write(value, Style::Describe, out),
        })
    }

    pub fn describe(self, value: &Value) -> machine::Value {
        let described = |text| machine::Value::new(value.kind(), self.identity(value), text);
        let titled = |text| machine::Value { title: Some(self.brief(value)), ..described(text) };
        match value {
            Value::Closure(lambda, env) => {
                let addresses =
                    self.addresses(self.mentions(vec![*lambda], vec![], *env), *env, true);
                let captured = addresses.iter().map(|&address| match &self.store[address].value {
                    plain @ (Value::Int(_) | Value::Bool(_)) => {
                        (self.program.name(self.store[address].var), self.brief(plain))
                    }
                    _ => (self.program.name(self.store[address].var), format!("@{address}")),
                });
                let text = closure_text(
                    |room| Writer::phrase(room, |out| print::atom(self.program, *lambda, out)),
                    captured,
                );
                let link = |&address: &usize| Link {
                    name: self.source_name(self.store[address].var).to_owned(),
                    target: Target::Cell(address),
                    is_obvious: self.is_obvious(address),
                };
                machine::Value { links: addresses.iter().map(link).collect(), ..titled(text) }
            }
            Value::Continuation(kont) => titled(Writer::phrase(ROOMY, |out| {
                let frames =
                    kont.iter_from(0).map(|frame| format!("letk {}", self.program.name(frame.var)));
                out.put("cont(");
                out.list(frames.chain(["halt".to_owned()]), ", ", |out, frame| out.put(&frame));
                out.put(")");
            })),
            Value::Prim(_) => described(self.brief(value)),
            Value::Void => titled("#<void>".to_owned()),
            _ => value.as_number().map(machine::Value::number).unwrap_or_else(|| {
                let written =
                    described(Writer::phrase(ROOMY, |out| self.write(value, Style::Describe, out)));
                value.cells().take(1).fold(written, machine::Value::stored_at)
            }),
        }
    }

    /// A cell that nobody needs to be told of: a made-up variable's, or a procedure's under its own name.
    pub fn is_obvious(self, address: usize) -> bool {
        let (cell, var) = (&self.store[address], self.program[self.store[address].var]);
        var.written.is_none()
            || !var.is_assigned
                && matches!(cell.value, Value::Closure(id, _) if self.program.lambda(id).name == var.written)
    }

    pub fn size(self, env: Env) -> u32 {
        env.newest().map_or(0, |address| self.program[self.store[address].var].depth)
    }

    pub fn address_of(self, var: VarId, env: Env) -> usize {
        self.store.lookup(env, self.size(env) - self.program[var].depth).0
    }

    /// The cells of the variables mentioned, each once: oldest first, or as they come.
    pub fn addresses(
        self,
        mentions: Vec<(AtomId, VarId)>,
        env: Env,
        is_by_age: bool,
    ) -> Vec<usize> {
        let mut vars: Vec<VarId> = Vec::new();
        for (_, var) in mentions {
            vars.extend(Some(var).filter(|var| vars.len() < MOST_USES && !vars.contains(var)));
        }
        vars.sort_by_key(|&var| if is_by_age { self.program[var].depth } else { 0 });
        vars.into_iter().map(|var| self.address_of(var, env)).collect()
    }

    /// Where some code mentions the variables of `env`, in the order of evaluation, as far as a bounded search goes.
    pub fn mentions(
        self,
        mut atoms: Vec<AtomId>,
        mut exps: Vec<ExpId>,
        env: Env,
    ) -> Vec<(AtomId, VarId)> {
        let (size, mut found) = (self.size(env), Vec::new());
        for _ in 0..CAPTURE_SEARCH {
            match atoms.pop().map(|id| (id, &self.program[id])) {
                Some((id, &Atom::Var { var, .. })) if self.program[var].depth <= size => {
                    found.push((id, var))
                }
                Some((_, Atom::Lambda(lambda))) => exps.push(lambda.body),
                Some((_, &Atom::Apply(_, operands, _))) => {
                    atoms.extend(self.program[operands].iter().take(CAPTURE_SEARCH).rev())
                }
                Some(_) => {}
                None => {
                    let Some(exp) = exps.pop() else { break };
                    atoms.extend(self.program.atoms_of(exp).take(CAPTURE_SEARCH));
                    atoms.reverse();
                    match self.program[exp] {
                        Exp::Let { value: a, body: b, .. }
                        | Exp::If { then: a, otherwise: b, .. } => exps.extend([b, a]),
                        Exp::Letrec { body, .. } => exps.push(body),
                        _ => {}
                    }
                }
            }
        }
        found
    }
}
