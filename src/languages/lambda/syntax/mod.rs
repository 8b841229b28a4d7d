//! From s-expressions to terms: curries, and finds each variable's binding.

mod lexer;
pub mod print;
mod tree;
mod usual;

pub use self::tree::{Lambda, Op, Term, TermId, Tree};
use crate::error::{Error, ErrorKind};
use crate::limits;
use crate::memory::Number;
use crate::source::deep::deep;
use crate::source::sexp::{self, Sexp, Shape};
use crate::source::{Name, NamesInScope, unbound};

/// Reads a file: in s-expressions if it is that, and otherwise in the usual syntax.
pub fn read(source: &str) -> Result<Tree, Error> {
    let attempt = |is_usual| {
        let mut tree = Tree::default();
        tree.is_usual = is_usual;
        tree.root = add_term(source, &mut tree, &[])?;
        Ok(tree)
    };
    attempt(false).or_else(|first: Error| match first.kind() {
        ErrorKind::Limit => Err(first),
        _ => {
            attempt(true).map_err(|second| if usual::seems_meant(source) { second } else { first })
        }
    })
}

/// Adds a term in the program's own syntax. `bound` is the names around it, outermost first.
pub fn add_term(source: &str, tree: &mut Tree, bound: &[Name]) -> Result<TermId, Error> {
    let mut scope = NamesInScope::default();
    bound.iter().for_each(|&name| scope.bind(name, scope.len()));
    if tree.is_usual {
        return usual::add_term(source, tree, scope);
    }
    let document = sexp::read(source)?;
    if let Some(second) = document.forms.get(1) {
        return Err(Error::syntax(second.span, "a second term starts here; a file holds only one"));
    }
    tree.comments = document.comments;
    Parser { tree, scope }.term(&document.forms[0], 0)
}

struct Parser<'p> {
    tree: &'p mut Tree,
    /// Each name's position in E.
    scope: NamesInScope<usize>,
}

impl Parser<'_> {
    /// `level` counts the brackets of the curried form.
    fn term(&mut self, sexp: &Sexp, level: usize) -> Result<TermId, Error> {
        if level > limits::NESTING {
            return Err(limits::nesting().within(sexp.span));
        }
        let term = match &sexp.shape {
            Shape::Number(Number::Int(n)) => Term::Int(n.clone()),
            Shape::Symbol(_) => self.variable(sexp)?,
            Shape::List(items) => return deep(|| self.compound(sexp, items, level)),
            _ => return Err(sexp.refusal()),
        };
        Ok(self.tree.add(term, sexp.span))
    }

    fn compound(&mut self, whole: &Sexp, items: &[Sexp], level: usize) -> Result<TermId, Error> {
        let expected = |what: &str| Err(Error::syntax(whole.span, format!("expected {what}")));
        // A variable called `-`, `let` or `if0` hides the form of that name.
        let is_free = |word: &&str| {
            self.tree.names.find(word).and_then(|name| self.scope.get(name)).is_none()
        };
        match (items.first().and_then(Sexp::as_symbol).filter(is_free), items) {
            (Some("let"), [_, bindings, body]) => match bindings.as_list() {
                Some([binding]) if binding.as_list().is_some_and(|parts| parts.len() == 2) => {
                    let parts = binding.as_list().unwrap_or_default();
                    let param = self.name(&parts[0])?;
                    let value = self.term(&parts[1], level + 1)?;
                    self.scope.bind(param, self.scope.len());
                    let body = self.term(body, level + 1)?;
                    self.scope.truncate(self.scope.len() - 1);
                    Ok(self.tree.add(Term::Let(value, Lambda { param, body }), whole.span))
                }
                _ => expected("(let ((x e)) body), with one binding"),
            },
            (Some("let"), _) => expected("(let ((x e)) body)"),
            (Some("if0"), [_, test, then, otherwise]) => {
                let term = Term::If0(
                    self.term(test, level + 1)?,
                    self.term(then, level + 1)?,
                    self.term(otherwise, level + 1)?,
                );
                Ok(self.tree.add(term, whole.span))
            }
            (Some("if0"), _) => expected("(if0 test then else)"),
            (Some("λ" | "lambda"), [_, params, body])
                if params.as_list().is_some_and(|list| !list.is_empty()) =>
            {
                self.lambda(whole, params.as_list().unwrap_or_default(), body, level)
            }
            (Some("λ" | "lambda"), _) => {
                expected("(λ (x …) body), with at least one parameter and one body")
            }
            (Some(symbol @ ("+" | "-" | "*")), [_, left, right]) => {
                let op = [Op::Add, Op::Sub]
                    .into_iter()
                    .find(|op| op.symbol() == symbol)
                    .unwrap_or(Op::Mul);
                let term = Term::Op(op, self.term(left, level + 1)?, self.term(right, level + 1)?);
                Ok(self.tree.add(term, whole.span))
            }
            (Some(symbol @ ("+" | "-" | "*")), _) => {
                expected(&format!("({symbol} e e), with exactly two operands"))
            }
            (_, [function, arguments @ ..]) if !arguments.is_empty() => {
                let mut applied = self.term(function, level + arguments.len())?;
                for (at, argument) in arguments.iter().enumerate() {
                    let outer = arguments.len() - at;
                    let term = Term::App(applied, self.term(argument, level + outer)?);
                    let span =
                        if outer == 1 { whole.span } else { function.span.to(argument.span) };
                    applied = self.tree.add(term, span);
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
            body = self.tree.add(Term::Lambda(Lambda { param, body }), span);
        }
        Ok(body)
    }

    fn variable(&mut self, sexp: &Sexp) -> Result<Term, Error> {
        let name = self.name(sexp)?;
        let position = self.scope.get(name).ok_or_else(|| {
            unbound(&self.tree.names[name], self.scope.names(&self.tree.names)).within(sexp.span)
        })?;
        Ok(Term::Var { name, hops: (self.scope.len() - 1 - position) as u32 })
    }

    fn name(&mut self, sexp: &Sexp) -> Result<Name, Error> {
        match sexp.as_symbol() {
            Some(word @ ("λ" | "lambda" | "+" | "*")) => Err(Error::syntax(
                sexp.span,
                format!("`{word}` starts a form; it is not a variable"),
            )),
            Some(name) => Ok(self.tree.names.intern(name)),
            None => Err(Error::syntax(sexp.span, "expected a variable")),
        }
    }
}
