//! Expands ordinary Scheme to the core forms, and reports what is malformed or unbound.

use super::ast::{Atom, Program, UNASSIGNED, VarId};
use super::body::Uses;
use super::core::{Core, Form};
use super::prims::Prim;
use crate::error::Error;
use crate::limits;
use crate::source::deep::deep;
use crate::source::sexp::{Sexp, Shape};
use crate::source::text::fit;
use crate::source::{Scope, Span, unbound};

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
];

/// Racket's names that people reach for, by what they belong to.
const REFUSED: &[(&str, &str)] = &[
    ("quoting and symbols", "quote quasiquote unquote symbol?"),
    (
        "pairs and lists",
        "cons car cdr cadr list null null? pair? empty empty? first rest append map apply",
    ),
    (
        "macros",
        "define-syntax define-syntax-rule let-syntax letrec-syntax syntax-rules define-macro",
    ),
    (
        "strings, input and output",
        "display displayln newline print printf write read error string-append",
    ),
    ("vectors, boxes and structures", "vector make-vector vector-ref vector-set! box unbox struct"),
    ("multiple values", "values define-values let-values call-with-values"),
    ("such forms", "case do for match case-lambda let/cc dynamic-wind require provide module"),
];

pub type Expanded = Result<Core, Error>;

/// From the start of the first form to the end of the last.
pub fn extent(forms: &[Sexp]) -> Span {
    forms
        .first()
        .zip(forms.last())
        .map_or(Span::default(), |(first, last)| first.span.to(last.span))
}

pub fn expand(forms: &[Sexp], program: &mut Program, bound: &[VarId]) -> Expanded {
    let mut expander = Expander {
        program,
        scope: Scope::default(),
        uses: Uses::default(),
        marked: Vec::new(),
        size: 0,
    };
    for &var in bound {
        expander.program[var].written.into_iter().for_each(|name| expander.scope.bind(name, var));
    }
    expander.body(forms, Span::default())
}

pub struct Expander<'p> {
    pub program: &'p mut Program,
    pub scope: Scope<VarId>,
    pub uses: Uses,
    /// The variables that a `letrec` in A-normal form leaves `unassigned`.
    marked: Vec<VarId>,
    /// The expressions met so far.
    size: usize,
}

impl Expander<'_> {
    pub fn expr(&mut self, sexp: &Sexp) -> Expanded {
        self.size += 1;
        match &sexp.shape {
            _ if self.size > limits::EXPRESSIONS => Err(limits::expressions().within(sexp.span)),
            Shape::Number(crate::memory::Number::Int(n)) => {
                Ok(Core::leaf(sexp.span, Atom::Int(n.clone())))
            }
            Shape::Bool(b) => Ok(Core::leaf(sexp.span, Atom::Bool(*b))),
            Shape::Symbol(name) => self.reference(name, sexp.span),
            Shape::Foreign(_)
            | Shape::Number(_)
            | Shape::String(_)
            | Shape::Char(_)
            | Shape::Dotted(_)
            | Shape::Vector(_) => Err(sexp.refusal()),
            Shape::List(items) => {
                deep(|| match items.first().and_then(|head| self.keyword(head)) {
                    Some(keyword) => self.special(keyword, &items[1..], sexp.span),
                    None => self.call(items, sexp.span),
                })
            }
        }
    }

    fn exprs(&mut self, sexps: &[Sexp]) -> Result<Vec<Core>, Error> {
        sexps.iter().map(|sexp| self.expr(sexp)).collect()
    }

    fn lookup(&self, name: &str) -> Option<VarId> {
        self.scope.get(self.program.names.find(name)?)
    }

    /// The keyword that this is, unless a variable shadows it.
    pub fn keyword(&self, sexp: &Sexp) -> Option<&'static str> {
        let name = sexp.as_symbol()?;
        FORMS
            .iter()
            .map(|form| form.0)
            .find(|&keyword| keyword == name && self.lookup(name).is_none())
    }

    fn reference(&mut self, name: &str, span: Span) -> Expanded {
        if let Some(var) = self.lookup(name) {
            self.uses.note(var);
            return Ok(Core::var(span, var));
        }
        if let Some(prim) = Prim::named(name) {
            return Ok(Core::leaf(span, Atom::Prim(prim)));
        }
        if FORMS.iter().any(|form| form.0 == name) {
            return Err(malformed(name, span));
        }
        if let Some((what, _)) =
            REFUSED.iter().find(|group| group.1.split(' ').any(|word| word == name))
        {
            return Err(Error::syntax(
                span,
                format!("`{name}` is refused: {what} are not supported"),
            ));
        }
        let builtin =
            Prim::names().chain(FORMS.iter().map(|form| form.0)).map(|name| -> &str { name });
        Err(unbound(name, self.scope.names(&self.program.names).chain(builtin)).within(span))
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
            Some(Form::Leaf(Atom::Prim(Prim::CallCc))) if parts.len() == 2 => Form::CallCc,
            Some(&Form::Leaf(Atom::Prim(prim))) if prim != Prim::CallCc => Form::Apply(prim),
            Some(_) => return Ok(Core::new(span, Form::Call, parts)),
        };
        parts.remove(0);
        Ok(Core::new(span, form, parts))
    }

    fn special(&mut self, keyword: &str, rest: &[Sexp], span: Span) -> Expanded {
        let outer = self.scope.len();
        let core = match (keyword, rest) {
            ("λ" | "lambda", [params, body @ ..]) if !body.is_empty() => {
                let params = params.as_list().ok_or_else(|| params.refusal())?;
                self.lambda(params, body, span)?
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
            ("if", [_, _, _]) => Core::new(span, Form::If, self.exprs(rest)?),
            ("if", [test, then]) => {
                Core::branch(span, self.expr(test)?, self.expr(then)?, Core::void(span))
            }
            ("when", [test, body @ ..]) if !body.is_empty() => {
                Core::branch(span, self.expr(test)?, self.body(body, span)?, Core::void(span))
            }
            ("unless", [test, body @ ..]) if !body.is_empty() => {
                Core::branch(span, self.expr(test)?, Core::void(span), self.body(body, span)?)
            }
            ("cond", clauses) => self.cond(clauses, span)?,
            ("and" | "or", []) => Core::leaf(span, Atom::Bool(keyword == "and")),
            ("and" | "or" | "begin", [_, ..]) => {
                let last_first = self.exprs(rest)?.into_iter().rev();
                let joined = last_first.reduce(|later, first| match keyword {
                    "and" => Core::branch(span, first, later, Core::leaf(span, Atom::Bool(false))),
                    "or" => self.either(first, None, later),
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
                self.program[var].is_assigned = true;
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
        body: &[Sexp],
        span: Span,
    ) -> Expanded {
        let outer = self.scope.len();
        let (vars, body) = (self.declare(params, extent(body))?, self.body(body, span)?);
        self.scope.truncate(outer);
        Ok(Core::new(span, Form::Lambda(vars), vec![body]))
    }

    fn let_(&mut self, pairs: &[Pair], body: &[Sexp], span: Span) -> Expanded {
        let mut parts =
            pairs.iter().map(|pair| self.expr(pair.1)).collect::<Result<Vec<_>, _>>()?;
        let vars = self.declare(pairs.iter().map(|pair| pair.0), extent(body))?;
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
        Ok(bound
            .into_iter()
            .rfold(body, |body, (span, value, var)| Core::bind(span, var, value, body)))
    }

    fn letrec(&mut self, pairs: &[Pair], body: &[Sexp], span: Span) -> Expanded {
        let vars = self.declare(pairs.iter().map(|pair| pair.0), span)?;
        let mut group = Vec::new();
        for (var, &(_, value)) in vars.into_iter().zip(pairs) {
            let is_mark =
                value.as_symbol() == Some(UNASSIGNED) && self.lookup(UNASSIGNED).is_none();
            self.marked.extend(is_mark.then_some(var));
            let core =
                if is_mark { Core::leaf(value.span, Atom::Unassigned) } else { self.expr(value)? };
            group.push((Some(var), value.span, core));
        }
        let body = self.body(body, span)?;
        Ok(self.recursive(group, body, span))
    }

    fn named_let(&mut self, name: &Sexp, pairs: &[Pair], body: &[Sexp], span: Span) -> Expanded {
        let mut call = pairs.iter().map(|pair| self.expr(pair.1)).collect::<Result<Vec<_>, _>>()?;
        let vars = self.declare([name], extent(body))?;
        call.insert(0, Core::var(name.span, vars[0]));
        let function = self.lambda(pairs.iter().map(|pair| pair.0), body, span)?;
        Ok(Core::new(span, Form::Letrec(vars), vec![function, Core::new(span, Form::Call, call)]))
    }

    fn cond(&mut self, clauses: &[Sexp], span: Span) -> Expanded {
        let (mut tests, mut otherwise) = (Vec::new(), Core::void(span));
        for (at, clause) in clauses.iter().enumerate() {
            match clause.as_list() {
                Some([head, body @ ..])
                    if self.keyword(head) == Some("else") && at + 1 == clauses.len() =>
                {
                    otherwise = self.body(body, clause.span)?;
                }
                Some([test, arrow, function])
                    if arrow.as_symbol() == Some("=>") && self.lookup("=>").is_none() =>
                {
                    tests.push((self.expr(test)?, Err(Some(self.expr(function)?))));
                }
                Some([test]) => tests.push((self.expr(test)?, Err(None))),
                Some([test, body @ ..]) => {
                    tests.push((self.expr(test)?, Ok(self.body(body, clause.span)?)))
                }
                _ => return Err(malformed("cond", clause.span)),
            }
        }
        Ok(tests.into_iter().rfold(otherwise, |later, (test, clause)| match clause {
            Ok(body) => Core::branch(test.span.to(body.span), test, body, later),
            Err(receiver) => self.either(test, receiver, later),
        }))
    }

    /// The test's value, given to `receiver` if there is one, unless it is `#f`; then `later`.
    fn either(&mut self, test: Core, receiver: Option<Core>, later: Core) -> Core {
        let (span, var) = (test.span, self.program.add_var(None));
        let then = match receiver {
            Some(function) => {
                Core::new(function.span, Form::Call, vec![function, Core::var(span, var)])
            }
            None => Core::var(span, var),
        };
        Core::bind(span, var, test, Core::branch(span, Core::var(span, var), then, later))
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
            let name = self.program.names.intern(text);
            let var = self.program.add_var(Some(name));
            (self.program[var].written, self.program[var].scope) = (Some(name), scope);
            self.scope.bind(name, var);
            vars.push(var);
        }
        Ok(vars)
    }
}

/// A variable and its value.
type Pair<'s> = (&'s Sexp<'s>, &'s Sexp<'s>);

fn pairs<'s>(bindings: &'s Sexp) -> Result<Vec<Pair<'s>>, Error> {
    let expected = |span| Error::syntax(span, "expected bindings, each in brackets: ((x value) …)");
    let pair = |binding: &'s Sexp| match binding.as_list() {
        Some([name, value]) => Ok((name, value)),
        _ => Err(expected(binding.span)),
    };
    bindings.as_list().ok_or_else(|| expected(bindings.span))?.iter().map(pair).collect()
}

pub fn malformed(keyword: &str, span: Span) -> Error {
    let shape = FORMS.iter().find(|form| form.0 == keyword).map_or("", |form| form.1);
    Error::syntax(span, format!("this `{keyword}` is malformed; expected {shape}"))
}
