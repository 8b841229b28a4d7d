//! Which value a value is, as `eq?` sees it, and what an error's message calls it.

use std::hash::Hash;

use super::eval::Eval;
use super::value::{Env, Value};
use super::write::Style;
use crate::languages::scheme::syntax::{AtomId, VarId};
use crate::machine::{BRIEF, Identity, structure};
use crate::memory::Int;
use crate::source::Writer;
use crate::source::text::count;

impl Eval<'_> {
    pub fn identity(self, value: &Value) -> Identity {
        let cell = |address: Option<usize>| {
            address.and_then(|at| self.store.identify(at)).unwrap_or(u64::MAX)
        };
        let (first, second) = match value {
            Value::Int(_) | Value::Ratio(_) | Value::Float(_) => {
                return value.as_number().map_or(Identity::NEW, Identity::number);
            }
            Value::Symbol(name) => return Identity::symbol(name.clone()),
            Value::String(text) => return Identity::string(text.clone()),
            Value::Prim(prim) => (prim.name().as_ptr().addr() as u64, 0),
            Value::Bool(holds) => (u64::from(*holds), 0),
            Value::Char(c) => (u64::from(*c), 0),
            Value::Continuation(kont) => (kont.identity() as u64, 0),
            // All copies of a library procedure are the same one.
            Value::Closure(id, Env::EMPTY) if self.tree.is_library(id.site()) => {
                (self.tree.written_at.get(id.site()).start() as u64, 0)
            }
            Value::Closure(id, env) => (id.site().0.into(), cell(env.newest())),
            _ => (cell(value.cells().next()), 0),
        };
        Identity::object(value.kind(), first, second)
    }

    /// A number that is the same for two cells whose values are `equal?`. All procedures count as alike.
    pub fn structure(self, address: usize) -> u64 {
        if let Value::Int(Int::Small(n)) = self.store[address].value {
            return n as u64;
        }
        structure(address, |cell, hasher| {
            let value = &self.store[cell].value;
            value.kind().name().hash(hasher);
            match value {
                Value::Symbol(text) | Value::String(text) => text.text.hash(hasher),
                Value::Bool(holds) => holds.hash(hasher),
                Value::Char(c) => c.hash(hasher),
                _ => value.as_number().map(|number| number.brief(usize::MAX)).hash(hasher),
            }
            value.cells()
        })
    }

    /// The variable's name in the source, or else the one that was made up for it.
    pub fn source_name(&self, var: VarId) -> &str {
        self.tree[var].written.map_or(self.tree.name(var), |name| &self.tree.names[name])
    }

    /// What a λ was defined as. A helper of the library goes by the procedure that the program called.
    pub fn procedure_name(&self, id: AtomId) -> Option<&str> {
        let mut copies = self.tree.procedures.iter().filter(|_| self.tree.is_library(id.site()));
        let id = copies.find(|copy| copy.sites.contains(&id.site())).map_or(id, |copy| copy.lambda);
        self.tree.lambda(id).name.map(|name| &self.tree.names[name])
    }

    /// A value for use in a sentence.
    pub fn brief(self, value: &Value) -> String {
        Writer::phrase(BRIEF, |out| match value {
            Value::Closure(id, _) => {
                let lambda = self.tree.lambda(*id);
                out.put(
                    &self.procedure_name(*id).map_or("λ(".to_owned(), |name| format!("λ {name}(")),
                );
                out.list(&self.tree[lambda.params], " ", |out, &param| {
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
}
