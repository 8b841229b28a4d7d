//! The reader for Core, the s-expression language of the course's homework in 2025.

use super::{Dialect, Expr, ExprId, Item, ItemId, Keyword, Op, Tree};
use crate::error::Error;
use crate::source::deep::deep;
use crate::source::sexp::{self, Sexp, Shape};
use crate::source::{Name, Span, without_comments};

const KEYWORDS: [&str; 8] = ["def", "=", "if0", "while0", "block", "+", "/", "=="];

pub fn parse(source: &str) -> Result<Tree, Error> {
    let (mut parser, whole) = Parser::new(source)?;
    let Some([body @ .., result]) = whole.as_list() else {
        return Err(expected("a program: (declarations… statements… expression)", &whole));
    };
    let mut items = parser.items(body)?;
    items.push((Item::Result(parser.expr(result)?), result.span));
    let block = Item::Block(parser.0.add_items(items));
    parser.0.root = parser.0.add_item((block, whole.span));
    Ok(parser.0)
}

pub fn parse_expression(source: &str, tree: Tree) -> Result<(Tree, ExprId), Error> {
    let whole = Parser::new(source)?.1;
    let mut parser = Parser(tree);
    let expr = parser.expr(&whole)?;
    Ok((parser.0, expr))
}

/// Whether a text that is no Scheme program was meant as Core: it is one list, which starts with
/// a list, a number or a lone variable, and which has one of Core's forms or is very short.
pub fn has_shape(source: &str) -> bool {
    let Ok(document) = sexp::read(source) else {
        return source.contains("(def ") && !source.contains("(define");
    };
    let [whole] = &document.forms[..] else { return false };
    let is_core = |form: &Sexp| match form.as_list() {
        Some([head, ..])
            if matches!(head.as_symbol(), Some("def" | "if0" | "while0" | "block")) =>
        {
            true
        }
        Some([_, middle, _]) => matches!(middle.as_symbol(), Some("=" | "+" | "/" | "==")),
        _ => false,
    };
    whole.as_list().is_some_and(|forms| {
        forms.iter().any(is_core) || matches!(forms, [Sexp { shape: Shape::Number(_), .. }])
    })
}

struct Parser(Tree);

fn expected(what: &str, found: &Sexp) -> Error {
    Error::syntax(found.span, format!("expected {what}"))
}

fn head<'s>(form: &'s Sexp) -> Option<&'s str> {
    form.as_list()?.first()?.as_symbol()
}

impl Parser {
    fn new(source: &str) -> Result<(Self, Sexp<'_>), Error> {
        let mut document = sexp::read(source)?;
        if let Some(second) = document.forms.get(1) {
            return Err(Error::syntax(
                second.span,
                "a second form starts here; a Core program is one list",
            ));
        }
        let mut tree = Tree::default();
        tree.source = without_comments(source, &document.comments);
        tree.dialect = Dialect::Core;
        tree.comments = document.comments;
        Ok((Self(tree), document.forms.remove(0)))
    }

    /// Declarations, and then statements.
    fn items(&mut self, forms: &[Sexp]) -> Result<Vec<(Item, Span)>, Error> {
        let declarations = forms.iter().take_while(|form| head(form) == Some("def")).count();
        let item = |(at, form): (usize, &Sexp)| match form.as_list() {
            _ if at >= declarations => Ok((self.statement(form)?, form.span)),
            Some([_, name, value]) => {
                let name = self.name(name)?;
                let value = self.expr(value)?;
                Ok((
                    Item::Let { keyword: Keyword::Def, var: self.0.add_variable(name), value },
                    form.span,
                ))
            }
            _ => Err(expected("a declaration: (def x expression)", form)),
        };
        forms.iter().enumerate().map(item).collect()
    }

    fn statement(&mut self, form: &Sexp) -> Result<Item, Error> {
        if let (Some("if0" | "while0"), Some([_, test, ..])) = (head(form), form.as_list()) {
            self.0.heads.insert(form.span.start(), vec![form.span.to(test.span)]);
        }
        deep(|| match (head(form), form.as_list().unwrap_or_default()) {
            (Some("if0"), [_, test, then, otherwise]) => {
                let test = self.expr(test)?;
                let then = self.body(then)?;
                Ok(Item::If {
                    keyword: Keyword::If0,
                    test,
                    then,
                    otherwise: Some(self.body(otherwise)?),
                })
            }
            (Some("while0"), [_, test, body]) => Ok(Item::Loop {
                keyword: Keyword::While0,
                test: self.expr(test)?,
                body: self.body(body)?,
                after: Default::default(),
            }),
            (_, [target, equals, value]) if equals.as_symbol() == Some("=") => {
                let name = self.name(target)?;
                Ok(Item::Assign {
                    target: self.0.add_var(name, target.span),
                    value: self.expr(value)?,
                })
            }
            (Some("if0"), _) => Err(expected("(if0 test then else)", form)),
            (Some(word @ ("class" | "module" | "import" | "method")), _) => Err(Error::syntax(
                form.span,
                format!("`{word}` is refused: Core has no classes or modules"),
            )),
            (Some("while0"), _) => Err(expected("(while0 test body)", form)),
            (Some("def"), _) => Err(Error::syntax(
                form.span,
                "declarations come first, in the program or in a block",
            )),
            (Some("block"), _) => {
                Err(Error::syntax(form.span, "a block can only be the body of an if0 or a while0"))
            }
            _ => Err(expected("a statement: (x = e), (if0 e s s) or (while0 e s)", form)),
        })
    }

    fn body(&mut self, form: &Sexp) -> Result<ItemId, Error> {
        let item = match form.as_list().filter(|_| head(form) == Some("block")) {
            Some(forms) => {
                let items = self.items(&forms[1..])?;
                if items.last().is_none_or(|last| last.0.declared().is_some()) {
                    return Err(Error::syntax(form.span, "a block needs at least one statement"));
                }
                Item::Block(self.0.add_items(items))
            }
            None => self.statement(form)?,
        };
        Ok(self.0.add_item((item, form.span)))
    }

    fn expr(&mut self, form: &Sexp) -> Result<ExprId, Error> {
        let wrong = || expected("an expression: a number, x, (x + y), (x / y) or (x == y)", form);
        let expr = match (&form.shape, form.as_list()) {
            (Shape::Number(n), _) => Expr::Float(n.to_f64()),
            (Shape::Symbol(_), _) => return self.variable(form),
            (_, Some([left, operator, right])) => {
                let op = match operator.as_symbol() {
                    Some("+") => Op::Add,
                    Some("/") => Op::Div,
                    Some("==") => Op::Eq,
                    _ => return Err(wrong()),
                };
                Expr::Binary(op, self.variable(left)?, self.variable(right)?)
            }
            _ => return Err(wrong()),
        };
        Ok(self.0.add_expr(expr, form.span))
    }

    fn variable(&mut self, form: &Sexp) -> Result<ExprId, Error> {
        let name = self.name(form)?;
        Ok(self.0.add_var(name, form.span))
    }

    fn name(&mut self, form: &Sexp) -> Result<Name, Error> {
        match form.as_symbol() {
            Some(word) if KEYWORDS.contains(&word) => {
                Err(Error::syntax(form.span, format!("`{word}` is a keyword, not a variable")))
            }
            Some(word) => Ok(self.0.names.intern(word)),
            None => Err(expected("a variable; Core takes nothing else here", form)),
        }
    }
}
