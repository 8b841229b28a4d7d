//! The forms that are made of tests and loops: `cond`, `case`, `or`, named `let` and `do`.

use super::core::{Core, Form};
use super::expand::{Expanded, Expander, Pair, extent, malformed};
use super::{Choice, Literal, VarId};
use crate::error::Error;
use crate::source::Span;
use crate::source::sexp::Sexp;

/// What a clause does once its test has passed.
enum Consequence {
    Body(Core),
    /// The test's value, given to a procedure if there is one.
    Value(Option<Core>),
}

impl Expander<'_> {
    pub fn cond(&mut self, clauses: &[Sexp], span: Span) -> Expanded {
        self.clauses("cond", clauses, span, &mut Self::test)
    }

    pub fn case(&mut self, key: &Sexp, clauses: &[Sexp], span: Span) -> Expanded {
        let value = self.expr(key)?;
        let var = self.temporary(key.span, span);
        let branches = self.clauses("case", clauses, span, &mut |expander, choices| {
            let mut tests = Vec::new();
            for choice in choices.as_list().ok_or_else(|| malformed("case", choices.span))? {
                let operands =
                    vec![Core::var(key.span, var), expander.quoted(choice, choice.span)?];
                tests.push(Core::apply(choices.span, expander.prim("equal?"), operands));
            }
            let literal = |holds: bool| Core::literal(choices.span, Literal::Bool(holds));
            let any = tests.into_iter().rev().reduce(|later, first| {
                Core::branch(Choice::Clause, choices.span, [first, literal(true), later])
            });
            Ok(any.unwrap_or_else(|| literal(false)))
        })?;
        Ok(Core::bind(span, var, value, branches))
    }

    fn clauses(
        &mut self,
        keyword: &str,
        clauses: &[Sexp],
        span: Span,
        test_of: &mut dyn FnMut(&mut Self, &Sexp) -> Expanded,
    ) -> Expanded {
        let mut tests = Vec::new();
        let fallen = if self.is_strict() && keyword == "cond" { "%no-clause" } else { "void" };
        let mut otherwise = Core::apply(span, self.prim(fallen), Vec::new());
        for (at, clause) in clauses.iter().enumerate() {
            let Some([head, body @ ..]) = clause.as_list() else {
                return Err(malformed(keyword, clause.span));
            };
            if self.keyword(head) == Some("else") && at + 1 == clauses.len() {
                otherwise = self.body(body, clause.span)?;
                break;
            }
            let test = test_of(self, head)?;
            let consequence = match body {
                [arrow, function]
                    if keyword == "cond"
                        && arrow.as_symbol() == Some("=>")
                        && self.lookup("=>").is_none() =>
                {
                    Consequence::Value(Some(self.expr(function)?))
                }
                [] if keyword == "cond" => Consequence::Value(None),
                _ => Consequence::Body(self.body(body, clause.span)?),
            };
            tests.push((clause.span, test, consequence));
        }
        Ok(tests.into_iter().rfold(
            otherwise,
            |later, (span, test, consequence)| match consequence {
                Consequence::Body(body) => Core::branch(Choice::Clause, span, [test, body, later]),
                Consequence::Value(receiver) => {
                    self.either(Choice::Clause, span, test, receiver, later)
                }
            },
        ))
    }

    /// The test's value, given to `receiver` if there is one, unless it is `#f`; then `later`.
    pub fn either(
        &mut self,
        form: Choice,
        whole: Span,
        test: Core,
        receiver: Option<Core>,
        later: Core,
    ) -> Core {
        let span = test.span;
        let var = self.temporary(test.span, whole);
        let then = match receiver {
            Some(function) => {
                Core::new(function.span, Form::Call, vec![function, Core::var(span, var)])
            }
            None => Core::var(span, var),
        };
        Core::bind(span, var, test, Core::branch(form, whole, [Core::var(span, var), then, later]))
    }

    pub fn named_let(
        &mut self,
        name: &Sexp,
        pairs: &[Pair],
        body: &[Sexp],
        span: Span,
    ) -> Expanded {
        let arguments =
            pairs.iter().map(|pair| self.expr(pair.1)).collect::<Result<Vec<_>, _>>()?;
        let var = self.declare([name], extent(body))?[0];
        let function = self.lambda(pairs.iter().map(|pair| pair.0), false, body, span)?;
        Ok(Self::started(var, self.named(var, function), arguments, name.span, span))
    }

    pub fn do_loop(
        &mut self,
        variables: &[Sexp],
        ending: &[Sexp],
        body: &[Sexp],
        span: Span,
    ) -> Expanded {
        let mut triples = Vec::new();
        for variable in variables {
            match variable.as_list() {
                Some([name, first]) => triples.push((name, self.expr(first)?, name)),
                Some([name, first, next]) => triples.push((name, self.expr(first)?, next)),
                _ => return Err(malformed("do", variable.span)),
            }
        }
        let again = self.temporary(span, span);
        let inside = Span::new(extent(variables).start(), span.end());
        let params = self.declare(triples.iter().map(|triple| triple.0), inside)?;
        let test = self.expr(&ending[0])?;
        let result =
            if ending.len() == 1 { self.void(span) } else { self.body(&ending[1..], span)? };
        let work = self.exprs(body)?;
        let next =
            triples.iter().map(|triple| self.expr(triple.2)).collect::<Result<Vec<_>, Error>>()?;
        let call = Core::new(
            span,
            Form::Call,
            std::iter::once(Core::var(span, again)).chain(next).collect(),
        );
        let round = work.into_iter().rfold(call, |later, first| self.then(first, later));
        let form =
            Form::Lambda { params, has_rest: false, name: Some(self.tree.names.intern("do")) };
        let function =
            Core::new(span, form, vec![Core::branch(Choice::Do, span, [test, result, round])]);
        Ok(Self::started(
            again,
            function,
            triples.into_iter().map(|triple| triple.1).collect(),
            span,
            span,
        ))
    }

    /// A loop's procedure, and its first call.
    fn started(var: VarId, function: Core, mut call: Vec<Core>, name: Span, span: Span) -> Core {
        call.insert(0, Core::var(name, var));
        Core::new(span, Form::Letrec(vec![var]), vec![function, Core::new(span, Form::Call, call)])
    }

    fn temporary(&mut self, operand: Span, context: Span) -> VarId {
        let var = self.tree.add_var(None);
        self.tree[var].scope = operand;
        self.tree[var].context = context;
        var
    }
}
