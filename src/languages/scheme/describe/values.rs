//! Values, described: what each is, which one it is, and what it points to.

use super::print;
use crate::languages::scheme::machine::{Env, Eval, Style, Value};
use crate::languages::scheme::syntax::{Atom, AtomId, Exp, ExpId, VarId};
use crate::machine::{self, CAPTURE_SEARCH, Link, ROOMY, Target, closure_label};
use crate::source::Writer;

/// The most variables of a closure or a frame that are told.
const MOST_USES: usize = 64;

impl Eval<'_> {
    pub fn describe(self, value: &Value) -> machine::Value {
        let described = |label| machine::Value::new(value.kind(), self.identity(value), label);
        let titled =
            |label| machine::Value { title: Some(self.brief(value).into()), ..described(label) };
        match value {
            Value::Closure(lambda, env) => {
                let addresses =
                    self.addresses(self.mentions(vec![*lambda], vec![], *env), *env, true);
                let captured = addresses.iter().map(|&address| match &self.store[address].value {
                    plain @ (Value::Int(_) | Value::Bool(_)) => {
                        (self.tree.name(self.store[address].var), self.brief(plain))
                    }
                    _ => (self.tree.name(self.store[address].var), format!("@{address}")),
                });
                let label = closure_label(
                    |room| Writer::phrase(room, |out| print::atom(self.tree, *lambda, out)),
                    captured,
                );
                let link = |&address: &usize| Link {
                    name: self.source_name(self.store[address].var).to_owned(),
                    target: Target::Cell(address),
                    is_obvious: self.is_obvious(address),
                };
                let defined_as =
                    self.tree.lambda(*lambda).name.map(|name| self.tree.names[name].to_owned());
                machine::Value {
                    links: addresses.iter().map(link).collect(),
                    defined_as,
                    ..titled(label)
                }
            }
            Value::Continuation(kont) => titled(Writer::label(ROOMY, |out| {
                let frames =
                    kont.iter_from(0).map(|frame| format!("letk {}", self.tree.name(frame.var)));
                out.put("cont(");
                out.list(frames.chain(["halt".to_owned()]), ", ", |out, frame| out.put(&frame));
                out.put(")");
            })),
            Value::Prim(_) => described(self.brief(value).into()),
            Value::Void => titled("#<void>".to_owned().into()),
            _ => value.as_number().map(machine::Value::number).unwrap_or_else(|| {
                let written =
                    described(Writer::label(ROOMY, |out| self.write(value, Style::Describe, out)));
                value.cells().take(1).fold(written, machine::Value::stored_at)
            }),
        }
    }

    /// A cell that nobody needs to be told of: a made-up variable's, or a procedure's under its own name.
    pub fn is_obvious(self, address: usize) -> bool {
        let cell = &self.store[address];
        let var = self.tree[self.store[address].var];
        var.written.is_none()
            || !var.is_assigned
                && matches!(cell.value, Value::Closure(id, _) if self.tree.lambda(id).name == var.written)
    }

    pub fn size(self, env: Env) -> u32 {
        env.newest().map_or(0, |address| self.tree[self.store[address].var].depth)
    }

    pub fn address_of(self, var: VarId, env: Env) -> usize {
        self.store.lookup(env, self.size(env) - self.tree[var].depth).0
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
        vars.sort_by_key(|&var| if is_by_age { self.tree[var].depth } else { 0 });
        vars.into_iter().map(|var| self.address_of(var, env)).collect()
    }

    /// Where some code mentions the variables of `env`, in the order of evaluation, as far as a bounded search goes.
    pub fn mentions(
        self,
        mut atoms: Vec<AtomId>,
        mut exps: Vec<ExpId>,
        env: Env,
    ) -> Vec<(AtomId, VarId)> {
        let size = self.size(env);
        let mut found = Vec::new();
        for _ in 0..CAPTURE_SEARCH {
            match atoms.pop().map(|id| (id, &self.tree[id])) {
                Some((id, &Atom::Var { var, .. })) if self.tree[var].depth <= size => {
                    found.push((id, var))
                }
                Some((_, Atom::Lambda(lambda))) => exps.push(lambda.body),
                Some((_, &Atom::Apply(_, operands, _))) => {
                    atoms.extend(self.tree[operands].iter().take(CAPTURE_SEARCH).rev())
                }
                Some(_) => {}
                None => {
                    let Some(exp) = exps.pop() else { break };
                    atoms.extend(self.tree.atoms_of(exp).take(CAPTURE_SEARCH));
                    atoms.reverse();
                    match self.tree[exp] {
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
