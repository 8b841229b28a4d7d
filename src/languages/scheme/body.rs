//! Bodies: definitions and expressions in sequence.
//!
//! As in Racket, a definition that nothing before it mentions becomes a `let`. Only those that are
//! mentioned early, or by themselves, need a `letrec`, which reaches back to the first mention.

use std::collections::HashMap;

use super::ast::{Atom, VarId};
use super::core::{Core, Form};
use super::expand::{Expanded, Expander, extent, malformed};
use crate::error::Error;
use crate::source::Span;
use crate::source::deep::deep;
use crate::source::sexp::Sexp;

/// When each variable was first mentioned, on a clock that ticks at every form of a body.
#[derive(Default)]
pub struct Uses {
    clock: usize,
    first: HashMap<u32, usize>,
}

impl Uses {
    pub fn note(&mut self, var: VarId) {
        self.first.entry(var.0).or_insert(self.clock);
    }
}

/// A form of a body, expanded: the variable if it is a definition, its place, and its value.
pub type Member = (Option<VarId>, Span, Core);

impl Expander<'_> {
    pub fn body(&mut self, forms: &[Sexp], whole: Span) -> Expanded {
        let (mut flat, mut names) = (Vec::new(), Vec::new());
        self.splice(forms, &mut flat, &mut names, &mut Vec::new())?;
        if names.last().is_none_or(Option::is_some) {
            let place = flat.last().map_or(whole, |form| form.span);
            return Err(Error::syntax(place, "a program or a body must end in an expression"));
        }
        let outer = self.scope.len();
        let mut vars = self.declare(names.iter().flatten().copied(), extent(forms))?.into_iter();
        // Each member with the time at which it began, and whether it is used by then.
        let mut members = Vec::new();
        for (form, name) in flat.iter().zip(&names) {
            self.uses.clock += 1;
            let (began, var) = (self.uses.clock, name.and_then(|_| vars.next()));
            let value = if var.is_some() { self.defined_value(form)? } else { self.expr(form)? };
            let used = var.and_then(|var| self.uses.first.get(&var.0).copied());
            members.push((began, used, (var, form.span, value)));
        }
        self.scope.truncate(outer);

        let mut rest = members.pop().expect("the body ends in an expression").2.2;
        while let Some((mut began, used, member)) = members.pop() {
            let Some(mut first_use) = used else {
                let (var, span, value) = member;
                rest = match var {
                    Some(var) => Core::bind(span, var, value, rest),
                    None => self.then(value, rest),
                };
                continue;
            };
            let mut group = vec![member];
            while let Some((earlier, used, member)) = members.pop_if(|_| first_use < began) {
                (began, first_use) = (earlier, used.map_or(first_use, |used| used.min(first_use)));
                group.push(member);
            }
            group.reverse();
            let span = group[0].1.to(group[group.len() - 1].1);
            rest = self.recursive(group, rest, span);
        }
        Ok(rest)
    }

    /// A `begin` among the forms of a body stands for its own forms. Each form gets its name, if it
    /// is a definition. A keyword that is defined is `hidden` from the forms after it.
    fn splice<'s>(
        &self,
        forms: &'s [Sexp<'s>],
        flat: &mut Vec<&'s Sexp<'s>>,
        names: &mut Vec<Option<&'s Sexp<'s>>>,
        hidden: &mut Vec<&'static str>,
    ) -> Result<(), Error> {
        for form in forms {
            let parts = form.as_list().unwrap_or_default();
            match parts
                .first()
                .and_then(|head| self.keyword(head))
                .filter(|keyword| !hidden.contains(keyword))
            {
                Some("begin") => deep(|| self.splice(&parts[1..], flat, names, hidden))?,
                keyword => {
                    let name =
                        if keyword == Some("define") { Self::defined_name(form)? } else { None };
                    hidden.extend(name.and_then(|name| self.keyword(name)));
                    flat.push(form);
                    names.push(name);
                }
            }
        }
        Ok(())
    }

    fn defined_name<'s>(form: &'s Sexp<'s>) -> Result<Option<&'s Sexp<'s>>, Error> {
        let rest = &form.as_list().unwrap_or_default()[1..];
        match (rest, rest.first().and_then(Sexp::as_list)) {
            ([name, _], None) | ([_, _, ..], Some([name, ..])) => Ok(Some(name)),
            _ => Err(malformed("define", form.span)),
        }
    }

    fn defined_value(&mut self, definition: &Sexp) -> Expanded {
        let parts = definition.as_list().unwrap_or_default();
        match parts[1].as_list() {
            Some(header) => deep(|| self.lambda(&header[1..], &parts[2..], definition.span)),
            None => self.expr(&parts[2]),
        }
    }

    /// `first` for its effect, and then `later`.
    pub fn then(&mut self, first: Core, later: Core) -> Core {
        let name = self.program.names.intern("_");
        Core::bind(first.span, self.program.add_var(Some(name)), first, later)
    }

    /// A `letrec` with any right-hand sides. The machine's takes only atomic ones, so from the
    /// first that is not, the variables start unassigned and a `set!` gives each its value in turn.
    pub fn recursive(&mut self, mut group: Vec<Member>, mut body: Core, span: Span) -> Core {
        let vars: Vec<VarId> = group.iter().filter_map(|member| member.0).collect();
        let atomic =
            group.iter().take_while(|(var, _, value)| var.is_some() && value.is_atomic).count();
        for (var, span, value) in group.drain(atomic..).rev() {
            let effect = match var {
                Some(var) => {
                    self.program[var].is_assigned = true;
                    Core::new(
                        span,
                        Form::Set { initialises: true },
                        vec![Core::var(span, var), value],
                    )
                }
                None => value,
            };
            body = self.then(effect, body);
        }
        let mut parts: Vec<Core> = group.into_iter().map(|member| member.2).collect();
        parts.resize_with(vars.len(), || Core::leaf(span, Atom::Unassigned));
        parts.push(body);
        Core::new(span, Form::Letrec(vars), parts)
    }
}
