//! Bodies: definitions and expressions in sequence.
//!
//! As in Racket, a definition that nothing before it mentions becomes a `let`. Only those that are
//! mentioned early, or by themselves, need a `letrec`, which reaches back to the first mention.

use std::collections::{HashMap, HashSet};

use super::core::{Core, Form};
use super::expand::{Expanded, Expander, extent, malformed};
use super::{Literal, VarId};
use crate::error::Error;
use crate::source::Span;
use crate::source::deep::deep;
use crate::source::sexp::{Sexp, Shape};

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
        self.sequence(&[forms], whole, false)
    }

    pub fn local<'s>(
        &mut self,
        definitions: &'s [Sexp<'s>],
        body: &'s [Sexp<'s>],
        whole: Span,
    ) -> Expanded {
        self.sequence(&[definitions, body], whole, false)
    }

    /// A program may end in a definition, and outside SMoL it may define a name again.
    pub fn top_level(&mut self, forms: &[Sexp]) -> Expanded {
        self.sequence(&[forms], Span::default(), true)
    }

    fn sequence<'s>(
        &mut self,
        stretches: &[&'s [Sexp<'s>]],
        whole: Span,
        is_top: bool,
    ) -> Expanded {
        let mut flat = Vec::new();
        let mut names = Vec::new();
        let mut hidden = Vec::new();
        stretches
            .iter()
            .try_for_each(|forms| self.splice(forms, &mut flat, &mut names, &mut hidden))?;
        let end = flat.last().map_or(whole, |form| form.span);
        let lacks_value = names.last().is_none_or(Option::is_some);
        if lacks_value && !is_top {
            return Err(Error::syntax(end, "a body must end in an expression"));
        }
        let outer = self.scope.len();
        let mut seen = HashSet::new();
        let is_smol = self.tree.is_smol;
        let is_new = |name: &Option<&'s Sexp<'s>>| {
            name.is_some_and(|name| seen.insert(name.as_symbol()) || !is_top || is_smol)
        };
        let news = Vec::from_iter(names.iter().map(is_new));
        let declared =
            names.iter().zip(&news).filter_map(|(&name, &is_new)| name.filter(|_| is_new));
        let mut vars = self
            .declare(declared, if stretches.len() == 1 { extent(stretches[0]) } else { whole })?
            .into_iter();

        // Each member with the time at which it began, and whether it is used by then.
        let mut members = Vec::new();
        for ((form, name), is_new) in flat.iter().zip(&names).zip(news) {
            self.uses.clock += 1;
            let began = self.uses.clock;
            let var = is_new.then(|| vars.next()).flatten();
            let value = match (var, name) {
                (Some(var), _) => self.defined_value(form).map(|value| self.named(var, value))?,
                (None, Some(name)) => self.redefinition(name, form)?,
                _ if is_top && is_smol => {
                    Core::apply(form.span, self.prim("%show"), vec![self.expr(form)?])
                }
                _ => self.expr(form)?,
            };
            if is_top && name.is_none() && self.tree.is_module && !value.is_effect() {
                self.printed.insert((value.span.start(), value.span.end()));
            }
            let used = var.and_then(|var| self.uses.first.get(&var.0).copied());
            members.push((began, used, (var, form.span, value)));
        }
        self.scope.truncate(outer);
        members.extend(lacks_value.then(|| (0, None, (None, end, self.void(end)))));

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
                began = earlier;
                first_use = used.map_or(first_use, |used| used.min(first_use));
                group.push(member);
            }
            group.reverse();
            let span = group[0].1.to(group[group.len() - 1].1);
            rest = self.recursive(group, rest, span, is_top);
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
                    let definer =
                        keyword.filter(|keyword| ["define", "defvar", "deffun"].contains(keyword));
                    let name =
                        definer.map(|keyword| Self::defined_name(keyword, form)).transpose()?;
                    hidden.extend(name.and_then(|name| self.keyword(name)));
                    flat.push(form);
                    names.push(name);
                }
            }
        }
        Ok(())
    }

    fn defined_name<'s>(keyword: &str, form: &'s Sexp<'s>) -> Result<&'s Sexp<'s>, Error> {
        let rest = &form.as_list().unwrap_or_default()[1..];
        let innermost = std::iter::successors(rest.first(), |outer| header(outer)?.first()).last();
        match (
            rest,
            rest.first().and_then(header),
            innermost.filter(|name| name.as_symbol().is_some()),
        ) {
            ([_, _], None, Some(name)) if keyword != "deffun" => Ok(name),
            ([_, _, ..], Some(_), Some(name)) if keyword != "defvar" => Ok(name),
            _ => Err(malformed(keyword, form.span)),
        }
    }

    pub fn defined_value(&mut self, definition: &Sexp) -> Expanded {
        let parts = definition.as_list().unwrap_or_default();
        let headers =
            Vec::from_iter(std::iter::successors(Some(&parts[1]), |outer| header(outer)?.first()));
        if headers.len() == 1 {
            self.expr(&parts[2])
        } else {
            self.curried(&headers[..headers.len() - 1], &parts[2..], definition.span)
        }
    }

    /// `(define ((f a) b) …)` is a λ of a, around a λ of b. The innermost header is the last.
    fn curried(&mut self, headers: &[&Sexp], body: &[Sexp], span: Span) -> Expanded {
        let Some((first, later)) = headers.split_last() else { return self.body(body, span) };
        let outer = self.scope.len();
        let params = self.declare(&header(first).unwrap_or_default()[1..], extent(body))?;
        let inside = deep(|| self.curried(later, body, span))?;
        self.scope.truncate(outer);
        Ok(Core::new(
            span,
            Form::Lambda { params, has_rest: first.as_list().is_none(), name: None },
            vec![inside],
        ))
    }

    fn is_standard(&self, var: VarId) -> bool {
        self.tree[var].written.map(|name| &self.tree.names[name]).is_some_and(|name| {
            self.tree.primitive(name).is_some()
                || super::LIBRARY.contains(&format!("\n(define ({name} "))
        })
    }

    /// A second definition of a name assigns to its variable.
    fn redefinition(&mut self, name: &Sexp, form: &Sexp) -> Expanded {
        let var = name
            .as_symbol()
            .and_then(|name| self.lookup(name))
            .expect("the first definition has declared it");
        self.tree[var].is_assigned = true;
        let value = self.defined_value(form)?;
        Ok(Core::new(
            form.span,
            Form::Set { initialises: true },
            vec![Core::var(name.span, var), self.named(var, value)],
        ))
    }

    /// `first` for its effect, and then `later`.
    pub fn then(&mut self, first: Core, later: Core) -> Core {
        let name = self.tree.names.intern("_");
        let var = self.tree.add_var(Some(name));
        self.tree[var].is_printed = self.printed.contains(&(first.span.start(), first.span.end()));
        self.tree.prints_values |= self.tree[var].is_printed;
        Core::bind(first.span, var, first, later)
    }

    /// A `letrec` with any right-hand sides. The machine's takes only atomic ones, so from the
    /// first that is not, the variables start unassigned and a `set!` gives each its value in turn.
    /// At the top level, a built-in's name keeps its old meaning until its definition has run.
    pub fn recursive(
        &mut self,
        mut group: Vec<Member>,
        mut body: Core,
        span: Span,
        is_top: bool,
    ) -> Core {
        let vars: Vec<VarId> = group.iter().filter_map(|member| member.0).collect();
        let is_standard = |var: VarId| is_top && self.is_standard(var);
        let atomic = group
            .iter()
            .take_while(|(var, _, value)| {
                var.is_some_and(|own| {
                    value.is_atomic && !value.reads(&|other| other.0 >= own.0 && is_standard(other))
                })
            })
            .count();
        for (var, span, value) in group.drain(atomic..).rev() {
            let effect = match var {
                Some(var) => {
                    self.tree[var].is_assigned = true;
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
        for &var in &vars[atomic..] {
            let name = self.tree[var].written.filter(|_| is_top && self.is_standard(var));
            let old = name
                .map(|name| self.tree.names[name].to_owned())
                .and_then(|name| self.standard(&name, span)?.ok());
            parts.push(old.unwrap_or(Core::literal(span, Literal::Unassigned)));
        }
        parts.push(body);
        Core::new(span, Form::Letrec(vars), parts)
    }
}

/// `(f x …)` or `(f x … . rest)`.
fn header<'s>(sexp: &'s Sexp<'s>) -> Option<&'s [Sexp<'s>]> {
    if let Shape::List(items) | Shape::Dotted(items) = &sexp.shape { Some(items) } else { None }
}
