//! Expands ordinary Scheme to the core forms, and reports what is malformed or unbound.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::body::Uses;
use super::core::{Core, Form};
use super::standard::Definitions;
use super::{Atom, Choice, Literal, Tree, UNASSIGNED, VarId};
use crate::error::Error;
use crate::limits;
use crate::memory::Text;
use crate::source::deep::deep;
use crate::source::sexp::{Sexp, Shape};
use crate::source::text::fit;
use crate::source::{NamesInScope, Span, unbound};

/// Each keyword with its shape.
const FORMS: &[(&str, &str)] = &[
    ("λ", "(λ (x …) body …)"),
    ("lambda", "(lambda (x …) body …)"),
    ("define", "(define x value) or (define (f x …) body …), among the forms of a body"),
    ("let", "(let ((x value) …) body …) or (let name ((x value) …) body …)"),
    ("let*", "(let* ((x value) …) body …)"),
    ("letrec", "(letrec ((x value) …) body …)"),
    ("letrec*", "(letrec* ((x value) …) body …)"),
    ("if", "(if test then else) or (if test then)"),
    ("cond", "(cond (test body …) … (else body …))"),
    ("else", "(else body …), as the last clause of a cond"),
    ("and", "(and test …)"),
    ("or", "(or test …)"),
    ("when", "(when test body …)"),
    ("unless", "(unless test body …)"),
    ("begin", "(begin expression …), with at least one"),
    ("set!", "(set! variable value)"),
    ("quote", "(quote datum), or 'datum"),
    ("quasiquote", "(quasiquote datum), or `datum"),
    ("unquote", ",expression inside a quasiquote"),
    ("unquote-splicing", ",@expression inside a list in a quasiquote"),
    ("case", "(case key ((datum …) body …) … (else body …))"),
    ("do", "(do ((x first next) …) (test result …) body …)"),
    ("local", "(local (definition …) body …)"),
    ("let/cc", "(let/cc k body …)"),
    ("delay", "(delay expression)"),
    ("cons-stream", "(cons-stream first rest)"),
];

const SMOL_FORMS: &[(&str, &str)] = &[
    ("defvar", "(defvar x value), among the forms of a body"),
    ("deffun", "(deffun (f x …) body …), among the forms of a body"),
];

pub type Expanded = Result<Core, Error>;

/// From the start of the first form to the end of the last.
pub fn extent(forms: &[Sexp]) -> Span {
    forms
        .first()
        .zip(forms.last())
        .map_or(Span::default(), |(first, last)| first.span.to(last.span))
}

pub struct Expander<'p> {
    pub tree: &'p mut Tree,
    pub scope: NamesInScope<VarId>,
    pub uses: Uses,
    /// Where the top-level expressions start and end whose values are printed.
    pub printed: HashSet<(usize, usize)>,
    /// The variables that a `letrec` in A-normal form leaves `unassigned`.
    marked: Vec<VarId>,
    /// The expressions met so far.
    size: usize,
    pub texts: HashMap<String, Rc<Text>>,
    /// The library, once a name has been looked for in it.
    pub definitions: Option<Definitions>,
    /// For each mention of the library, its procedure and then the helpers, with their numbers.
    pub copies: Vec<Vec<(usize, Core)>>,
    /// The first procedure of the copy that is being expanded.
    pub copy: Option<usize>,
}

impl<'p> Expander<'p> {
    pub fn new(tree: &'p mut Tree, visible: &[VarId]) -> Self {
        let mut scope = NamesInScope::default();
        for &var in visible {
            tree[var].written.into_iter().for_each(|name| scope.bind(name, var));
        }
        let (uses, marked, texts, copies) = Default::default();
        Self {
            printed: HashSet::new(),
            tree,
            scope,
            uses,
            marked,
            size: 0,
            texts,
            definitions: None,
            copies,
            copy: None,
        }
    }
    pub fn expr(&mut self, sexp: &Sexp) -> Expanded {
        self.size += 1;
        match &sexp.shape {
            _ if self.size > limits::EXPRESSIONS => Err(limits::expressions().within(sexp.span)),
            Shape::Symbol(name) => self.reference(name, sexp.span),
            Shape::Dotted(_) => Err(Error::syntax(
                sexp.span,
                "a dot is for parameters and quoted pairs, and makes no expression",
            )),
            Shape::List(items) => {
                deep(|| match items.first().and_then(|head| self.keyword(head)) {
                    Some(keyword) => self.special(keyword, &items[1..], sexp.span),
                    None => self.call(items, sexp.span),
                })
            }
            _ => self.quoted(sexp, sexp.span),
        }
    }

    pub fn exprs(&mut self, sexps: &[Sexp]) -> Result<Vec<Core>, Error> {
        sexps.iter().map(|sexp| self.expr(sexp)).collect()
    }

    pub fn lookup(&self, name: &str) -> Option<VarId> {
        self.scope.get(self.tree.names.find(name)?)
    }

    /// The keyword that this is, unless a variable shadows it.
    pub fn keyword(&self, sexp: &Sexp) -> Option<&'static str> {
        let name = sexp.as_symbol()?;
        self.keywords().find(|&keyword| keyword == name && self.lookup(name).is_none())
    }

    fn keywords(&self) -> impl Iterator<Item = &'static str> + use<> {
        FORMS.iter().chain(if self.tree.is_smol { SMOL_FORMS } else { &[] }).map(|form| form.0)
    }

    fn reference(&mut self, name: &str, span: Span) -> Expanded {
        if let Some(var) = self.lookup(name) {
            self.uses.note(var);
            return Ok(Core::var(span, var));
        }
        if self.keywords().any(|keyword| keyword == name) {
            return Err(malformed(name, span));
        }
        self.standard(name, span).unwrap_or_else(|| {
            if SMOL_FORMS.iter().any(|form| form.0 == name) {
                let cure = "start the file with `#lang smol/fun`, or end its name in .smol";
                return Err(Error::scope(format!("`{name}` is SMoL's: {cure}")).within(span));
            }
            let builtin = self.standard_names().chain(self.keywords().map(|name| -> &str { name }));
            Err(unbound(name, self.scope.names(&self.tree.names).chain(builtin)).within(span))
        })
    }

    fn call(&mut self, items: &[Sexp], span: Span) -> Expanded {
        let mut parts = self.exprs(items)?;
        let form = match parts.first().map(|function| &function.form) {
            None => {
                return Err(Error::syntax(
                    span,
                    "() is not an expression: a call needs a procedure",
                ));
            }
            Some(Form::Leaf(Atom::Literal(Literal::Prim(prim))))
                if prim.name() == "call/cc" && parts.len() == 2 =>
            {
                Form::CallCc
            }
            Some(&Form::Leaf(Atom::Literal(Literal::Prim(prim)))) if !prim.is_control() => {
                Form::Apply(prim)
            }
            Some(_) => return Ok(Core::new(span, Form::Call, parts)),
        };
        parts.remove(0);
        if matches!(form, Form::Apply(prim) if prim.name() == "cons")
            && let Some(rest) = parts.pop()
        {
            parts.push(self.checked("%list", rest));
        }
        Ok(Core::new(span, form, parts))
    }

    fn special(&mut self, keyword: &str, rest: &[Sexp], span: Span) -> Expanded {
        let outer = self.scope.len();
        let core = match (keyword, rest) {
            ("λ" | "lambda", [params, body @ ..]) if !body.is_empty() => match &params.shape {
                Shape::List(names) | Shape::Dotted(names) => {
                    self.lambda(names.iter(), params.as_list().is_none(), body, span)?
                }
                _ => self.lambda([params], true, body, span)?,
            },
            ("quote", [datum]) => self.quoted(datum, span)?,
            ("quasiquote", [datum]) => self.template(datum, 0)?,
            ("case", [key, clauses @ ..]) => self.case(key, clauses, span)?,
            ("do", [variables, ending, body @ ..]) => match (variables.as_list(), ending.as_list())
            {
                (Some(variables), Some(ending @ [_, ..])) => {
                    self.do_loop(variables, ending, body, span)?
                }
                _ => return Err(malformed(keyword, span)),
            },
            ("local", [definitions, body @ ..])
                if !body.is_empty() && definitions.as_list().is_some() =>
            {
                self.local(definitions.as_list().unwrap_or_default(), body, span)?
            }
            ("let/cc", [name, body @ ..]) if !body.is_empty() => {
                Core::new(span, Form::CallCc, vec![self.lambda([name], false, body, span)?])
            }
            ("delay", [_]) => {
                Core::apply(span, self.prim("%delay"), vec![self.lambda([], false, rest, span)?])
            }
            ("cons-stream", [first, later]) => {
                let first = self.expr(first)?;
                let thunk = self.lambda([], false, &rest[1..], later.span)?;
                Core::apply(
                    span,
                    self.prim("cons"),
                    vec![first, Core::apply(later.span, self.prim("%delay"), vec![thunk])],
                )
            }
            ("let", [name, bindings, body @ ..])
                if name.as_symbol().is_some() && !body.is_empty() =>
            {
                self.named_let(name, &pairs(bindings)?, body, span)?
            }
            ("let" | "let*" | "letrec" | "letrec*", [bindings, body @ ..]) if !body.is_empty() => {
                match (keyword, pairs(bindings)?) {
                    ("let", pairs) => self.let_(&pairs, body, span)?,
                    ("let*", pairs) => self.let_star(&pairs, body, span)?,
                    (_, pairs) => self.letrec(&pairs, body, span)?,
                }
            }
            ("if", [test, then, otherwise]) => Core::branch(
                Choice::If,
                span,
                [self.test(test)?, self.expr(then)?, self.expr(otherwise)?],
            ),
            ("if", [test, then]) => Core::branch(
                Choice::If,
                span,
                [self.expr(test)?, self.expr(then)?, self.void(span)],
            ),
            ("when", [test, body @ ..]) if !body.is_empty() => Core::branch(
                Choice::When,
                span,
                [self.expr(test)?, self.body(body, span)?, self.void(span)],
            ),
            ("unless", [test, body @ ..]) if !body.is_empty() => Core::branch(
                Choice::Unless,
                span,
                [self.expr(test)?, self.void(span), self.body(body, span)?],
            ),
            ("cond", clauses) => self.cond(clauses, span)?,
            ("and" | "or", []) => Core::literal(span, Literal::Bool(keyword == "and")),
            ("and" | "or" | "begin", [_, ..]) => {
                let last_first = self.exprs(rest)?.into_iter().rev();
                let joined = last_first.reduce(|later, first| match keyword {
                    "and" => Core::branch(
                        Choice::And,
                        span,
                        [
                            self.checked("%boolean", first),
                            later,
                            Core::literal(span, Literal::Bool(false)),
                        ],
                    ),
                    "or" => {
                        self.either(Choice::Or, span, self.checked("%boolean", first), None, later)
                    }
                    _ => self.then(first, later),
                });
                joined.expect("there is at least one")
            }
            ("set!", [target, _]) if target.as_symbol().is_some() => {
                let parts = self.exprs(rest)?;
                let Form::Leaf(Atom::Var { var, .. }) = parts[0].form else {
                    return Err(Error::syntax(
                        target.span,
                        "a primitive cannot be set!; define your own",
                    ));
                };
                self.tree[var].is_assigned = true;
                Core::new(span, Form::Set { initialises: self.marked.contains(&var) }, parts)
            }
            _ => return Err(malformed(keyword, span)),
        };
        self.scope.truncate(outer);
        Ok(core)
    }

    pub fn lambda<'s>(
        &mut self,
        params: impl IntoIterator<Item = &'s Sexp<'s>>,
        has_rest: bool,
        body: &[Sexp],
        span: Span,
    ) -> Expanded {
        let outer = self.scope.len();
        let params = self.declare(params, extent(body))?;
        let body = self.body(body, span)?;
        self.scope.truncate(outer);
        Ok(Core::new(span, Form::Lambda { params, has_rest, name: None }, vec![body]))
    }

    /// A λ takes the name of the variable whose value it is.
    pub fn named(&self, var: VarId, mut value: Core) -> Core {
        if let Form::Lambda { name, .. } = &mut value.form {
            *name = self.tree[var].written;
        }
        value
    }

    fn let_(&mut self, pairs: &[Pair], body: &[Sexp], span: Span) -> Expanded {
        let mut parts =
            pairs.iter().map(|pair| self.expr(pair.1)).collect::<Result<Vec<_>, _>>()?;
        let vars = self.declare(pairs.iter().map(|pair| pair.0), extent(body))?;
        parts = vars.iter().zip(parts).map(|(&var, value)| self.named(var, value)).collect();
        parts.push(self.body(body, span)?);
        Ok(if vars.is_empty() { parts.remove(0) } else { Core::new(span, Form::Let(vars), parts) })
    }

    fn let_star(&mut self, pairs: &[Pair], body: &[Sexp], span: Span) -> Expanded {
        let mut bound = Vec::new();
        for &(name, value) in pairs {
            bound.push((
                name.span.to(value.span),
                self.expr(value)?,
                self.declare([name], Span::new(value.span.end(), span.end()))?[0],
            ));
        }
        let body = self.body(body, span)?;
        Ok(bound.into_iter().rfold(body, |body, (span, value, var)| {
            Core::bind(span, var, self.named(var, value), body)
        }))
    }

    fn letrec(&mut self, pairs: &[Pair], body: &[Sexp], span: Span) -> Expanded {
        let vars = self.declare(pairs.iter().map(|pair| pair.0), span)?;
        let mut group = Vec::new();
        for (var, &(_, value)) in vars.into_iter().zip(pairs) {
            let is_mark =
                value.as_symbol() == Some(UNASSIGNED) && self.lookup(UNASSIGNED).is_none();
            self.marked.extend(is_mark.then_some(var));
            let core = if is_mark {
                Core::literal(value.span, Literal::Unassigned)
            } else {
                self.expr(value)?
            };
            group.push((Some(var), value.span, self.named(var, core)));
        }
        let body = self.body(body, span)?;
        Ok(self.recursive(group, body, span, false))
    }

    /// Brings new variables into scope. They must differ from each other.
    pub fn declare<'s>(
        &mut self,
        names: impl IntoIterator<Item = &'s Sexp<'s>>,
        scope: Span,
    ) -> Result<Vec<VarId>, Error> {
        let mut vars: Vec<VarId> = Vec::new();
        for sexp in names {
            let text =
                sexp.as_symbol().ok_or_else(|| Error::syntax(sexp.span, "expected a variable"))?;
            if self.lookup(text).zip(vars.first()).is_some_and(|(old, first)| old.0 >= first.0) {
                return Err(Error::syntax(
                    sexp.span,
                    format!("`{}` is bound twice here", fit(text, 60)),
                ));
            }
            let name = self.tree.names.intern(text);
            let var = self.tree.add_var(Some(name));
            self.tree[var].written = Some(name);
            self.tree[var].scope = scope;
            self.scope.bind(name, var);
            vars.push(var);
        }
        Ok(vars)
    }
}

/// A variable and its value.
pub type Pair<'s> = (&'s Sexp<'s>, &'s Sexp<'s>);

fn pairs<'s>(bindings: &'s Sexp) -> Result<Vec<Pair<'s>>, Error> {
    let expected = |span| Error::syntax(span, "expected bindings, each in brackets: ((x value) …)");
    let pair = |binding: &'s Sexp| match binding.as_list() {
        Some([name, value]) => Ok((name, value)),
        _ => Err(expected(binding.span)),
    };
    bindings.as_list().ok_or_else(|| expected(bindings.span))?.iter().map(pair).collect()
}

pub fn malformed(keyword: &str, span: Span) -> Error {
    let shape =
        FORMS.iter().chain(SMOL_FORMS).find(|form| form.0 == keyword).map_or("", |form| form.1);
    Error::syntax(span, format!("this `{keyword}` is malformed; expected {shape}"))
}
