//! What a name means under each scope rule: which binding, and which procedure.

use std::ops::Range;

use super::calls::{Call, Scope};
use super::eval::Eval;
use super::rules::Cesk;
use super::store::NO_CELL;
use crate::error::Error;
use crate::languages::while_lang::syntax::{Expr, ExprId, Home, ItemId, ProcId, VarId};
use crate::machine::Scoping;
use crate::memory::meter;
use crate::source::Name;

impl Cesk {
    /// The call that a scope is in; none at the top level.
    pub fn call_of(&self, scope: Scope) -> Option<Call> {
        scope.call.checked_sub(1).map(|call| self.calls[call as usize])
    }

    /// The scopes that E is made of, innermost first, each with its slots of `env`.
    pub fn scopes(&self) -> impl Iterator<Item = (Scope, Range<usize>)> {
        let outer = |&scope: &Scope| {
            let call = self.call_of(scope)?;
            if self.tree.scoping != Scoping::Static {
                meter::work(32);
                return Some(call.scope_of_caller());
            }
            // A body sees the variables above it, as far as their declarations have run.
            let procedure = &self.tree[call.procedure];
            let base = self.base_of(call.link);
            let above = std::iter::successors(procedure.sees, |&var| self.tree[var].outer);
            let newest = above
                .take_while(|&var| self.tree[var].owner == procedure.owner)
                .find_map(|var| self.slot_in(call.link, var));
            Some(Scope {
                call: call.link,
                base,
                end: Some(newest.map_or(base, |slot| slot as u32 + 1)),
            })
        };
        std::iter::successors(Some(self.scope), outer).map(|scope| {
            (scope, scope.base as usize..scope.end.map_or(self.env.len(), |end| end as usize))
        })
    }

    /// The slot of a name's newest binding in E.
    pub fn visible(&self, name: Name) -> Option<usize> {
        let offsets = self.tree.slots.get(name.number())?;
        if self.scope.call > 0 {
            return self.visible_in_call(name, offsets);
        }
        self.newest_in(0..self.scope.end.map_or(self.env.len(), |end| end as usize), name, offsets)
    }

    #[inline(never)]
    fn visible_in_call(&self, name: Name, offsets: &[u32]) -> Option<usize> {
        // Under dynamic scope, a name that no procedure declares needs no walk through the calls.
        if self.tree.scoping != Scoping::Static && !self.tree.is_local[name.number()] {
            return self.newest_in(0..self.calls[0].base as usize, name, offsets);
        }
        self.scopes().find_map(|(_, slots)| self.newest_in(slots, name, offsets))
    }

    /// Looks among one scope's slots, only at the offsets where the name is ever bound.
    #[inline(always)]
    fn newest_in(&self, slots: Range<usize>, name: Name, offsets: &[u32]) -> Option<usize> {
        let within = offsets.partition_point(|&offset| (offset as usize) < slots.len());
        let mut candidates =
            offsets[..within].iter().rev().map(|&offset| slots.start + offset as usize);
        candidates.find(|&slot| self.tree[self.env[slot].var].name == name)
    }

    /// The slot of a variable's binding, unless its declaration has not run.
    #[inline]
    pub fn slot_of(&self, name: Name, home: Home) -> Option<usize> {
        match home {
            Home::Own(slot) => Some((self.scope.base + slot) as usize),
            Home::Outer(var) => self.slot_in(self.call_to(self.tree[var].owner), var),
            Home::Newest => self.visible(name),
        }
    }

    /// The slot of a variable in one call, if that very declaration has made it.
    fn slot_in(&self, call: u32, var: VarId) -> Option<usize> {
        let slot = (self.base_of(call) + self.tree[var].slot) as usize;
        (slot < self.env.len() && self.env[slot].var == var).then_some(slot)
    }

    fn base_of(&self, call: u32) -> u32 {
        call.checked_sub(1).map_or(0, |call| self.calls[call as usize].base)
    }

    /// Under static scope, the call of `owner` that is around C.
    #[inline]
    pub(super) fn call_to(&self, owner: Option<ProcId>) -> u32 {
        let Some(owner) = owner else { return 0 };
        let mut call = self.scope.call;
        while call > 0 && self.calls[call as usize - 1].procedure != owner {
            call = self.calls[call as usize - 1].link;
        }
        call
    }

    /// The call that made a binding.
    pub fn maker_of(&self, slot: usize) -> Option<Call> {
        let after = self.calls.partition_point(|call| call.base as usize <= slot);
        after.checked_sub(1).map(|call| self.calls[call])
    }

    /// For a parameter that passes by name: the call that bound it, and the item for its argument.
    pub fn argument_at(&self, slot: usize) -> Option<(Call, ItemId)> {
        let binding = Some(self.env[slot]).filter(|binding| binding.address == NO_CELL)?;
        let call = self.maker_of(slot)?;
        let Expr::Call(site) = self.tree[call.site] else { return None };
        Some((
            call,
            self.tree.calls[site as usize].items.iter().nth(self.tree[binding.var].position?)?,
        ))
    }
}

impl Eval<'_> {
    pub fn named_argument(self, expr: ExprId) -> Option<(Call, ItemId)> {
        let Expr::Var { name, home } = self.tree[expr] else { return None };
        self.state.argument_at(self.state.slot_of(name, home)?)
    }

    /// The procedure that a call means.
    pub fn callee(self, site: ExprId, call: usize) -> Result<ProcId, Error> {
        self.tree.calls[call].callee.map_or_else(|| self.newest_procedure(site, call), Ok)
    }

    /// Under dynamic scope: the procedure of that name around the call, or around its callers' calls.
    fn newest_procedure(self, site: ExprId, call: usize) -> Result<ProcId, Error> {
        let Self { tree, state } = self;
        let call = &tree.calls[call];
        let callers =
            state.scopes().filter_map(|(scope, _)| match tree[state.call_of(scope)?.site] {
                Expr::Call(outer) => Some(tree.calls[outer as usize].group),
                _ => None,
            });
        // A name that only the top level declares needs no search.
        let mut named = tree.procedures.iter().filter(|procedure| procedure.name == call.name);
        let top = crate::languages::while_lang::syntax::TOP_GROUP;
        let groups = named.all(|procedure| procedure.group == top).then_some(top).into_iter();
        let found = groups
            .chain([call.group])
            .chain(callers)
            .find_map(|group| tree.procedure_for(call, group));
        found
            .unwrap_or_else(|| Err(tree.unknown_procedure(call)))
            .map_err(|error| error.in_the_run().at(site.site()))
    }
}
