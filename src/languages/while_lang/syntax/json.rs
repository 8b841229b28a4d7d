//! The parser for the JSON syntax.

use super::{Expr, ExprId, Item, KEYWORDS, Keyword, Op, Tree};
use crate::error::Error;
use crate::machine::parse_space;
use crate::memory::Int;
use crate::source::deep::deep;
use crate::source::json::{self, Json, Shape};
use crate::source::text::fit;
use crate::source::{Name, Span};

const BLOCK: &str = r#"a block [declarations…, "in", statements…, expression]"#;
const DECLARATION: &str = r#"a declaration ["let", x, "=", e] or ["vec", x, "=", [e, …]]"#;
const STATEMENT: &str = r#"a statement [lhs, "=", e], ["if0", e, s, s], ["do0", e, s] or a block"#;
const EXPRESSION: &str =
    r#"an expression: an integer, a variable, [e, "+", e], [e, "*", e] or [e, e]"#;
const WRAPPER: &str = r#"{"space": N, "program": […]}"#;

pub fn parse(source: &str) -> Result<Tree, Error> {
    let document = json::read(source)?;
    let mut parser = Parser { source, tree: Tree::default() };
    let block = parser.unwrap_space(&document)?;
    let root = parser.block(block)?;
    parser.tree.root = parser.tree.add_item(root);
    parser.tree.is_json = true;
    Ok(parser.tree)
}

pub fn parse_expression(source: &str, tree: Tree) -> Result<(Tree, ExprId), Error> {
    let mut parser = Parser { source, tree };
    let expr = parser.expr(&json::read(source)?)?;
    Ok((parser.tree, expr))
}

struct Parser<'a> {
    source: &'a str,
    tree: Tree,
}

/// The string at a position of a list.
fn word(list: &[Json], at: usize) -> Option<&str> {
    list.get(at)?.as_str()
}

fn position_of_in(list: &[Json]) -> Option<usize> {
    list.iter().position(|part| part.as_str() == Some("in"))
}

fn is_declaration(json: &Json) -> bool {
    json.as_array().is_some_and(|list| matches!(word(list, 0), Some("let" | "vec")))
}

impl Parser<'_> {
    fn unwrap_space<'j>(&mut self, document: &'j Json) -> Result<&'j Json, Error> {
        let Shape::Object(parts) = &document.shape else { return Ok(document) };
        let (space, tree) = match (&parts[..], word(parts, 0), word(parts, 2)) {
            ([_, space, _, tree], Some("space"), Some("program"))
            | ([_, tree, _, space], Some("program"), Some("space")) => (space, tree),
            _ => return Err(self.expected(&format!("exactly the keys of {WRAPPER}"), document)),
        };
        let cells = parse_space(space.span.of(self.source));
        self.tree.space = Some(cells.map_err(|error| error.within(space.span))?);
        Ok(tree)
    }

    fn block(&mut self, json: &Json) -> Result<(Item, Span), Error> {
        let list = json.as_array().ok_or_else(|| self.expected(BLOCK, json))?;
        let split = position_of_in(list).ok_or_else(|| self.missing_in(json, list))?;
        let Some((result, statements)) = list[split + 1..].split_last() else {
            let cause = "a block must end in a result expression; add one after \"in\", such as 0";
            return Err(Error::syntax(list[split].span, cause));
        };
        let mut items = Vec::with_capacity(list.len() - 1);
        for declaration in &list[..split] {
            items.push((self.declaration(declaration)?, declaration.span));
        }
        for statement in statements {
            items.push(self.statement(statement)?);
        }
        items.push((Item::Result(self.result(result)?), result.span));
        Ok((Item::Block(self.tree.add_items(items)), json.span))
    }

    fn declaration(&mut self, json: &Json) -> Result<Item, Error> {
        let list = json.as_array().unwrap_or_default();
        match (list, word(list, 0), word(list, 2)) {
            ([_, name, _, value], Some("let"), Some("=")) => Ok(Item::Let {
                keyword: Keyword::Let,
                var: self.variable(name)?,
                value: self.expr(value)?,
            }),
            ([_, name, _, fields], Some("vec"), Some("=")) => {
                let var = self.variable(name)?;
                let list =
                    fields.as_array().ok_or_else(|| self.expected("fields [e, …]", fields))?;
                let fields = list.iter().map(|field| self.expr(field)).collect::<Result<_, _>>()?;
                Ok(Item::Vec { var, fields: self.tree.add_fields(fields) })
            }
            _ => Err(self.expected(DECLARATION, json)),
        }
    }

    fn statement(&mut self, json: &Json) -> Result<(Item, Span), Error> {
        let list = json.as_array().unwrap_or_default();
        let item = deep(|| match (list, word(list, 0), word(list, 1)) {
            ([target, _, value], _, Some("=")) => {
                Ok(Item::Assign { target: self.target(target)?, value: self.expr(value)? })
            }
            ([_, test, then, otherwise], Some("if0"), _) => {
                let test = self.expr(test)?;
                let then = self.statement(then)?;
                let (then, otherwise) = (self.tree.add_item(then), self.statement(otherwise)?);
                Ok(Item::If {
                    keyword: Keyword::If0,
                    test,
                    then,
                    otherwise: Some(self.tree.add_item(otherwise)),
                })
            }
            ([_, test, body], Some("do0"), _) => {
                let test = self.expr(test)?;
                let body = self.statement(body)?;
                Ok(Item::Loop {
                    keyword: Keyword::Do0,
                    test,
                    body: self.tree.add_item(body),
                    after: Default::default(),
                })
            }
            (_, Some("if0"), _) => Err(self.expected(r#"["if0", test, then, else]"#, json)),
            (_, Some("do0"), _) => Err(self.expected(r#"["do0", test, body]"#, json)),
            (_, Some("let" | "vec"), _) => {
                Err(Error::syntax(json.span, "a declaration must come before its block's \"in\""))
            }
            ([first, ..], None, _) if first.as_array().is_some() && list.len() > 1 => {
                Ok(self.block(json)?.0)
            }
            _ if position_of_in(list).is_some() => Ok(self.block(json)?.0),
            _ => Err(self.expected(STATEMENT, json)),
        })?;
        Ok((item, json.span))
    }

    fn target(&mut self, json: &Json) -> Result<ExprId, Error> {
        let target = self.expr(json)?;
        match self.tree[target] {
            Expr::Var { .. } | Expr::Index(..) => Ok(target),
            _ => Err(self.expected("a variable or [array, index] to assign to", json)),
        }
    }

    fn result(&mut self, json: &Json) -> Result<ExprId, Error> {
        let list = json.as_array().unwrap_or_default();
        let is_statement = word(list, 1) == Some("=")
            || matches!(word(list, 0), Some("if0" | "do0"))
            || position_of_in(list).is_some();
        if is_statement {
            let cause = "a block must end in an expression, not a statement; add one, such as 0";
            return Err(Error::syntax(json.span, cause));
        }
        self.expr(json)
    }

    fn expr(&mut self, json: &Json) -> Result<ExprId, Error> {
        if json.as_str().is_some() {
            let name = self.name(json)?;
            return Ok(self.tree.add_var(name, json.span));
        }
        let list = json.as_array().unwrap_or_default();
        let expr = deep(|| match (list, word(list, 1)) {
            ([left, _, right], Some("+")) => {
                Ok(Expr::Binary(Op::Add, self.expr(left)?, self.expr(right)?))
            }
            ([left, _, right], Some("*")) => {
                Ok(Expr::Binary(Op::Mul, self.expr(left)?, self.expr(right)?))
            }
            ([_, minus, _], Some("-")) => {
                Err(Error::syntax(minus.span, r#"there is no subtraction; write [n, "+", -1]"#))
            }
            ([array, index], _) => Ok(Expr::Index(self.expr(array)?, self.expr(index)?)),
            _ => self.integer(json).map(Expr::Int),
        })?;
        Ok(self.tree.add_expr(expr, json.span))
    }

    fn integer(&self, json: &Json) -> Result<Int, Error> {
        let text = json.span.of(self.source);
        match Int::parse(text) {
            Some(n) => n.map_err(|error| error.within(json.span)),
            None if text.starts_with(|c: char| c == '-' || c.is_ascii_digit()) => {
                let whole = match text.trim_end_matches('0').strip_suffix('.') {
                    Some(whole) => format!("; write {}", fit(whole, 30)),
                    None => String::new(),
                };
                let found = fit(text, 30);
                let cause = format!("an integer has no fraction or exponent, but this is {found}");
                Err(Error::syntax(json.span, cause + &whole))
            }
            None => Err(self.expected(EXPRESSION, json)),
        }
    }

    fn name(&mut self, json: &Json) -> Result<Name, Error> {
        let text = json.as_str().ok_or_else(|| self.expected("a variable", json))?;
        self.tree.add_name(text, json.span)
    }

    fn variable(&mut self, json: &Json) -> Result<super::VarId, Error> {
        let name = self.name(json)?;
        Ok(self.tree.add_variable(name))
    }

    fn missing_in(&self, block: &Json, list: &[Json]) -> Error {
        let place = list.iter().find(|part| !is_declaration(part)).unwrap_or(block);
        let cause = "this block has no \"in\"; put one after its declarations, even if it has none";
        misspelt_keyword(list).unwrap_or_else(|| Error::syntax(place.span, cause))
    }

    fn expected(&self, what: &str, found: &Json) -> Error {
        misspelt_keyword(found.as_array().unwrap_or_default()).unwrap_or_else(|| {
            let text = found.span.of(self.source);
            let words: Vec<_> = text.split_whitespace().take(20).collect();
            let cause = format!("expected {what}, but found {}", fit(&words.join(" "), 40));
            Error::syntax(found.span, cause)
        })
    }
}

/// Blames a string in the list that was probably meant as a keyword.
fn misspelt_keyword(list: &[Json]) -> Option<Error> {
    list.iter().enumerate().find_map(|(at, part)| {
        let text = part.as_str().filter(|text| !KEYWORDS.contains(text))?;
        let lower = text.trim().to_lowercase();
        let meant = match (at, lower.as_str()) {
            (_, keyword) if KEYWORDS.contains(&keyword) => keyword,
            (0, "if" | "ifo" | "ifz") => "if0",
            (0, "while" | "while0" | "do" | "doo") => "do0",
            (1 | 2, ":=") => "=",
            _ => return None,
        };
        let cause = format!("\"{}\" is not a keyword; write \"{meant}\"", fit(text, 30));
        Some(Error::syntax(part.span, cause))
    })
}
