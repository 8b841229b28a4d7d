//! From s-expressions to terms: curries, and finds each variable's binding.

use super::ast::{Lambda, Op, Program, Term, TermId};
use crate::error::Error;
use crate::limits;
use crate::source::deep::deep;
use crate::source::sexp::{self, Sexp, Shape};
use crate::source::{Name, Scope, unbound};

/// Adds a term to `program` as its new root. `bound` is the names around it, outermost first.
pub fn parse(source: &str, program: Program, bound: &[Name]) -> Result<Program, Error> {
    let forms = sexp::read(source)?;
    if let Some(second) = forms.get(1) {
        return Err(Error::syntax(second.span, "a second term starts here; a file holds only one"));
    }
    let mut parser = Parser { program, scope: Scope::default() };
    bound.iter().for_each(|&name| parser.scope.bind(name, parser.scope.len()));
    parser.program.root = parser.term(&forms[0], 0)?;
    Ok(parser.program)
}

struct Parser {
    program: Program,
    /// Each name's position in E.
    scope: Scope<usize>,
}

impl Parser {
    /// `level` counts the brackets of the curried form.
    fn term(&mut self, sexp: &Sexp, level: usize) -> Result<TermId, Error> {
        if level > limits::NESTING {
            return Err(limits::nesting().within(sexp.span));
        }
        let term = match &sexp.shape {
            Shape::Int(n) => Term::Int(n.clone()),
            Shape::Symbol(_) => self.variable(sexp)?,
            Shape::List(items) => return deep(|| self.compound(sexp, items, level)),
            Shape::Bool(_) => return Err(sexp.refusal("booleans")),
            Shape::Foreign(what) => return Err(sexp.refusal(what)),
        };
        Ok(self.program.add(term, sexp.span))
    }

    fn compound(&mut self, whole: &Sexp, items: &[Sexp], level: usize) -> Result<TermId, Error> {
        let expected = |what: &str| Err(Error::syntax(whole.span, format!("expected {what}")));
        match (items.first().and_then(Sexp::as_symbol), items) {
            (Some("λ" | "lambda"), [_, params, body])
                if params.as_list().is_some_and(|list| !list.is_empty()) =>
            {
                self.lambda(whole, params.as_list().unwrap_or_default(), body, level)
            }
            (Some("λ" | "lambda"), _) => {
                expected("(λ (x …) body), with at least one parameter and one body")
            }
            (Some(symbol @ ("+" | "*")), [_, left, right]) => {
                let op = if symbol == "+" { Op::Add } else { Op::Mul };
                let term = Term::Op(op, self.term(left, level + 1)?, self.term(right, level + 1)?);
                Ok(self.program.add(term, whole.span))
            }
            (Some(symbol @ ("+" | "*")), _) => {
                expected(&format!("({symbol} e e), with exactly two operands"))
            }
            (_, [function, arguments @ ..]) if !arguments.is_empty() => {
                let mut applied = self.term(function, level + arguments.len())?;
                for (at, argument) in arguments.iter().enumerate() {
                    let outer = arguments.len() - at;
                    let term = Term::App(applied, self.term(argument, level + outer)?);
                    let span =
                        if outer == 1 { whole.span } else { function.span.to(argument.span) };
                    applied = self.program.add(term, span);
                }
                Ok(applied)
            }
            _ => expected("(function argument …), with at least one argument"),
        }
    }

    fn lambda(
        &mut self,
        whole: &Sexp,
        params: &[Sexp],
        body: &Sexp,
        level: usize,
    ) -> Result<TermId, Error> {
        let outer = self.scope.len();
        let names = params.iter().map(|param| self.name(param)).collect::<Result<Vec<_>, _>>()?;
        names.iter().for_each(|&name| self.scope.bind(name, self.scope.len()));
        let mut body = self.term(body, level + names.len())?;
        self.scope.truncate(outer);
        for (at, &param) in names.iter().enumerate().rev() {
            let span = if at == 0 { whole.span } else { params[at].span.to(whole.span) };
            body = self.program.add(Term::Lambda(Lambda { param, body }), span);
        }
        Ok(body)
    }

    fn variable(&mut self, sexp: &Sexp) -> Result<Term, Error> {
        let name = self.name(sexp)?;
        let position = self.scope.get(name).ok_or_else(|| {
            unbound(&self.program.names[name], self.scope.names(&self.program.names))
                .within(sexp.span)
        })?;
        Ok(Term::Var { name, hops: (self.scope.len() - 1 - position) as u32 })
    }

    fn name(&mut self, sexp: &Sexp) -> Result<Name, Error> {
        match sexp.as_symbol() {
            Some(word @ ("λ" | "lambda" | "+" | "*")) => Err(Error::syntax(
                sexp.span,
                format!("`{word}` starts a form; it is not a variable"),
            )),
            Some(name) => Ok(self.program.names.intern(name)),
            None => Err(Error::syntax(sexp.span, "expected a variable")),
        }
    }
}
