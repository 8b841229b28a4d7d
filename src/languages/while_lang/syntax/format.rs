//! Prints programs in the course's two syntaxes: readable, and JSON.

use super::phrase::quoted;
use super::{Expr, ExprId, Item, ItemId, Items, Op, Tree, text};
use crate::error::Error;
use crate::memory::Int;
use crate::source::Writer;
use crate::source::text::quote;

/// Names the first piece of a program that the course's language lacks.
pub fn lacking(tree: &Tree) -> Option<Error> {
    let mut pieces = Vec::new();
    for (id, item) in tree.items() {
        let mut exprs = Vec::from_iter(tree.exprs_of(item));
        while let Some(expr) = exprs.pop() {
            exprs.extend(tree.children(expr));
            match tree[expr] {
                Expr::Int(_)
                | Expr::Var { .. }
                | Expr::Index(..)
                | Expr::Binary(Op::Add | Op::Mul, ..) => {}
                Expr::Binary(op, ..) => pieces.push((expr.site(), format!("`{}`", op.sign()))),
                _ => pieces.push((expr.site(), format!("`{}`", tree.code(expr)))),
            }
        }
        if !["block", "seq", "let", "vec", "assign", "if0", "do0", "result"].contains(&item.kind())
        {
            pieces.push((id.site(), format!("`{}`", item.kind())));
        }
        let after_statement = item.children().skip_while(|&child| tree[child].declared().is_some());
        let late = after_statement.filter(|&child| tree[child].declared().is_some());
        pieces.extend(
            late.take(1).map(|child| (child.site(), "declarations after statements".to_owned())),
        );
    }
    pieces
        .extend(tree.procedures.first().map(|first| (first.body.site(), "procedures".to_owned())));
    let first = pieces.into_iter().min_by_key(|piece| tree.spans.get(piece.0).start());
    let root = tree[tree.root];
    let last = if let Item::Block(_) | Item::Seq(_) = root {
        root.children().next_back()
    } else {
        Some(tree.root)
    };
    let (site, piece) = first.or_else(|| match tree.globals.first() {
        // A program that is the course's but for its undeclared names can still be printed.
        Some(global) if text::course(&tree.source).is_err() => Some((
            tree.root.site(),
            format!("globals, such as `{}`", &tree.names[tree[global.0].name]),
        )),
        _ if last.is_some_and(|last| matches!(tree[last], Item::Result(_))) => None,
        _ => Some((
            last.unwrap_or(tree.root).site(),
            "programs without a last expression".to_owned(),
        )),
    })?;
    Some(
        Error::usage(format!(
            "this program cannot be put in the course's syntax, which lacks {piece}"
        ))
        .at(site),
    )
}

pub fn readable(tree: &Tree, out: &mut Writer) {
    if let Some(space) = tree.space {
        out.put(&format!("space {space}"));
        out.line();
    }
    let printer = Readable(tree);
    match tree[tree.root] {
        Item::Block(items) | Item::Seq(items) => {
            out.node(tree.root.site(), |out| printer.lines(items.iter(), out))
        }
        _ => printer.item(tree.root, out),
    }
}

pub struct Readable<'a>(pub &'a Tree);

impl Readable<'_> {
    fn lines(&self, items: impl Iterator<Item = ItemId>, out: &mut Writer) {
        for (at, item) in items.enumerate() {
            if at > 0 {
                out.line();
            }
            self.item(item, out);
        }
    }

    pub fn item(&self, id: ItemId, out: &mut Writer) {
        let tree = self.0;
        out.node(id.site(), |out| match tree[id] {
            Item::Block(_) if out.is_phrase() => out.put("{ … }"),
            Item::Block(items) | Item::Seq(items) => self.block(items, out),
            Item::Let { var, value, .. } => {
                out.put(&format!("let {} = ", quoted(&tree.names[tree[var].name])));
                self.expr(value, out);
            }
            Item::Vec { var, fields } => {
                out.put(&format!("vec {} = [", quoted(&tree.names[tree[var].name])));
                out.list(&tree[fields], ", ", |out, &field| self.expr(field, out));
                out.put("]");
            }
            Item::Assign { target, value } => {
                self.expr(target, out);
                out.put(" = ");
                self.expr(value, out);
            }
            Item::If { test, then, otherwise: Some(otherwise), .. } => {
                self.branch("if0", test, then, out);
                if matches!(tree[then], Item::Block(_) | Item::Seq(_)) {
                    out.put(" ")
                } else {
                    out.line()
                }
                out.put("else");
                self.body(otherwise, out);
            }
            Item::Loop { test, body, .. } => self.branch("do0", test, body, out),
            Item::Result(value) => self.expr(value, out),
            // `lacking` has refused the rest.
            _ => {}
        });
    }

    fn branch(&self, keyword: &str, test: ExprId, body: ItemId, out: &mut Writer) {
        out.put(&format!("{keyword} ("));
        self.expr(test, out);
        out.put(")");
        self.body(body, out);
    }

    /// Each statement gets a line of its own, so that a line breakpoint can pick it.
    fn body(&self, body: ItemId, out: &mut Writer) {
        if matches!(self.0[body], Item::Block(_) | Item::Seq(_)) {
            out.put(" ");
            return self.item(body, out);
        }
        out.indented(2, |out| {
            out.line();
            self.item(body, out);
        });
    }

    fn block(&self, items: Items, out: &mut Writer) {
        // A result of 0 goes without saying; the closing brace then stands for it.
        let implicit = items.iter().next_back().is_some_and(|last| {
            matches!(self.0[last], Item::Result(value) if matches!(self.0[value], Expr::Int(Int::Small(0))))
        });
        let shown = items.iter().len() - usize::from(implicit);
        out.put("{");
        if shown > 0 {
            out.indented(2, |out| {
                out.line();
                self.lines(items.iter().take(shown), out);
            });
            out.line();
        }
        if implicit { out.node(items.last().site(), |out| out.put("}")) } else { out.put("}") }
    }

    fn expr(&self, id: ExprId, out: &mut Writer) {
        self.0.write_expr(id, &|_| None, out);
    }
}

pub fn json(tree: &Tree, out: &mut Writer) {
    let whole = |out: &mut Writer| match tree[tree.root] {
        Item::Result(value) => {
            out.put("[\"in\", ");
            json_expr(tree, value, out);
            out.put("]");
        }
        _ => json_item(tree, tree.root, out),
    };
    let Some(space) = tree.space else { return whole(out) };
    out.put(&format!("{{\"space\": {space}, \"program\":"));
    out.indented(1, |out| {
        out.line();
        whole(out);
    });
    out.put("}");
}

fn json_item(tree: &Tree, id: ItemId, out: &mut Writer) {
    let compound = |keyword: &str, test, bodies: &[ItemId], out: &mut Writer| {
        out.put(&format!("[\"{keyword}\", "));
        json_expr(tree, test, out);
        for &body in bodies {
            out.put(",");
            out.indented(2, |out| {
                out.line();
                json_item(tree, body, out);
            });
        }
        out.put("]");
    };
    out.node(id.site(), |out| match tree[id] {
        Item::Block(items) | Item::Seq(items) => {
            out.indented(1, |out| json_block(tree, items, out))
        }
        Item::Let { var, value, .. } => {
            out.put(&format!("[\"let\", {}, \"=\", ", quote(&tree.names[tree[var].name])));
            json_expr(tree, value, out);
            out.put("]");
        }
        Item::Vec { var, fields } => {
            out.put(&format!("[\"vec\", {}, \"=\", [", quote(&tree.names[tree[var].name])));
            out.list(&tree[fields], ", ", |out, &field| json_expr(tree, field, out));
            out.put("]]");
        }
        Item::Assign { target, value } => json_pair(tree, target, ", \"=\", ", value, out),
        Item::If { test, then, otherwise: Some(otherwise), .. } => {
            compound("if0", test, &[then, otherwise], out)
        }
        Item::Loop { test, body, .. } => compound("do0", test, &[body], out),
        Item::Result(value) => json_expr(tree, value, out),
        _ => {}
    });
}

fn json_block(tree: &Tree, items: Items, out: &mut Writer) {
    out.put("[");
    let mut declaring = true;
    for item in items.iter() {
        if declaring && !matches!(tree[item], Item::Let { .. } | Item::Vec { .. }) {
            declaring = false;
            out.put("\"in\",");
            out.line();
        }
        json_item(tree, item, out);
        if matches!(tree[item], Item::Result(_)) {
            return out.put("]");
        }
        out.put(",");
        out.line();
    }
    out.put(if declaring { "\"in\", 0]" } else { "0]" });
}

fn json_expr(tree: &Tree, id: ExprId, out: &mut Writer) {
    out.node(id.site(), |out| match tree[id] {
        Expr::Int(ref n) => out.int(n),
        Expr::Var { name, .. } => out.put(&quote(&tree.names[name])),
        Expr::Binary(Op::Add, left, right) => json_pair(tree, left, ", \"+\", ", right, out),
        Expr::Binary(Op::Mul, left, right) => json_pair(tree, left, ", \"*\", ", right, out),
        Expr::Index(array, index) => json_pair(tree, array, ", ", index, out),
        _ => {}
    });
}

fn json_pair(tree: &Tree, left: ExprId, between: &str, right: ExprId, out: &mut Writer) {
    out.put("[");
    out.list([left, right], between, |out, expr| json_expr(tree, expr, out));
    out.put("]");
}
