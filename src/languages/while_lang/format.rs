//! Prints programs in the course's two syntaxes: readable, and JSON.

use super::ast::{Expr, ExprId, Item, ItemId, Items, Op, Program};
use super::print::Substitute;
use super::syntax::is_plain_name;
use crate::error::Error;
use crate::machine::BRIEF;
use crate::memory::Int;
use crate::source::Writer;
use crate::source::text::{fit, quote};

/// A name as the readable syntax writes it.
pub fn quoted(name: &str) -> String {
    if is_plain_name(name) { name.to_owned() } else { quote(name) }
}

/// Names the first piece of a program that the course's language lacks.
pub fn lacking(program: &Program) -> Option<Error> {
    let mut pieces = Vec::new();
    for (id, item) in program.items() {
        let mut exprs = Vec::from_iter(program.exprs_of(item));
        while let Some(expr) = exprs.pop() {
            exprs.extend(program[expr].children());
            if !matches!(
                program[expr],
                Expr::Int(_)
                    | Expr::Var { .. }
                    | Expr::Index(..)
                    | Expr::Binary(Op::Add | Op::Mul, ..)
            ) {
                let (span, mut parts) = (program.spans.get(expr.site()), program[expr].children());
                let gap = parts.next().zip(parts.next()).map(|(a, b)| {
                    program.spans.get(a.site()).end()..program.spans.get(b.site()).start()
                });
                let sign =
                    gap.map(|gap| program.source[gap].replace(['(', ')'], "").trim().to_owned());
                pieces.push((
                    expr.site(),
                    format!("`{}`", sign.unwrap_or_else(|| fit(span.of(&program.source), BRIEF))),
                ));
            }
        }
        if !["block", "seq", "let", "vec", "assign", "if0", "do0", "result"].contains(&item.kind())
        {
            pieces.push((id.site(), format!("`{}`", item.kind())));
        }
        let after_statement =
            item.children().skip_while(|&child| program[child].declared().is_some());
        let late = after_statement.filter(|&child| program[child].declared().is_some());
        pieces.extend(
            late.take(1).map(|child| (child.site(), "declarations after statements".to_owned())),
        );
    }
    let first = pieces.into_iter().min_by_key(|piece| program.spans.get(piece.0).start());
    let root = program[program.root];
    let last = if let Item::Block(_) | Item::Seq(_) = root {
        root.children().next_back()
    } else {
        Some(program.root)
    };
    let (site, piece) = first.or_else(|| match program.globals.first() {
        Some(global) => {
            Some((program.root.site(), format!("globals, such as `{}`", &program.names[global.0])))
        }
        None if last.is_some_and(|last| matches!(program[last], Item::Result(_))) => None,
        None => Some((
            last.unwrap_or(program.root).site(),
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

pub fn readable(program: &Program, out: &mut Writer) {
    if let Some(space) = program.space {
        out.put(&format!("space {space}"));
        out.line();
    }
    let printer = Readable { program, substitute: &|_| None };
    match program[program.root] {
        Item::Block(items) | Item::Seq(items) => {
            out.node(program.root.site(), |out| printer.lines(items.iter(), out))
        }
        _ => printer.item(program.root, out),
    }
}

pub struct Readable<'a> {
    pub program: &'a Program,
    pub substitute: Substitute<'a>,
}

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
        let program = self.program;
        out.node(id.site(), |out| match program[id] {
            Item::Block(_) if out.is_phrase() => out.put("{ … }"),
            Item::Block(items) | Item::Seq(items) => self.block(items, out),
            Item::Let { name, value, .. } => {
                out.put(&format!("let {} = ", quoted(&program.names[name])));
                self.expr(value, out);
            }
            Item::Vec { name, fields } => {
                out.put(&format!("vec {} = [", quoted(&program.names[name])));
                out.list(&program[fields], ", ", |out, &field| self.expr(field, out));
                out.put("]");
            }
            Item::Assign { target, value } => {
                self.expr(target, out);
                out.put(" = ");
                self.expr(value, out);
            }
            Item::If { test, then, otherwise: Some(otherwise), .. } => {
                self.branch("if0", test, then, out);
                if matches!(program[then], Item::Block(_) | Item::Seq(_)) {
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
        if matches!(self.program[body], Item::Block(_) | Item::Seq(_)) {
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
            matches!(self.program[last], Item::Result(value) if matches!(self.program[value], Expr::Int(Int::Small(0))))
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

    pub fn expr(&self, id: ExprId, out: &mut Writer) {
        let infix = |left, operator, right, out: &mut Writer| {
            self.operand(left, self.tightness(id), out);
            out.put(operator);
            self.operand(right, self.tightness(id) + 1, out);
        };
        if let Some(text) = (self.substitute)(id) {
            return out.put(&text);
        }
        out.node(id.site(), |out| match self.program[id] {
            Expr::Int(ref n) => out.int(n),
            Expr::Var { name, .. } => out.put(&quoted(&self.program.names[name])),
            Expr::Binary(Op::Add, left, right) => infix(left, " + ", right, out),
            Expr::Binary(Op::Mul, left, right) => infix(left, " * ", right, out),
            Expr::Index(array, index) => {
                self.operand(array, self.tightness(id), out);
                out.put("[");
                self.expr(index, out);
                out.put("]");
            }
            _ => {}
        });
    }

    fn operand(&self, id: ExprId, tightness: u8, out: &mut Writer) {
        let (open, close) = if self.tightness(id) < tightness { ("(", ")") } else { ("", "") };
        out.put(open);
        self.expr(id, out);
        out.put(close);
    }

    fn tightness(&self, id: ExprId) -> u8 {
        match self.program[id] {
            Expr::Binary(Op::Add, ..) => 0,
            Expr::Binary(Op::Mul, ..) => 1,
            _ => 2,
        }
    }
}

pub fn json(program: &Program, out: &mut Writer) {
    let whole = |out: &mut Writer| match program[program.root] {
        Item::Result(value) => {
            out.put("[\"in\", ");
            json_expr(program, value, out);
            out.put("]");
        }
        _ => json_item(program, program.root, out),
    };
    let Some(space) = program.space else { return whole(out) };
    out.put(&format!("{{\"space\": {space}, \"program\":"));
    out.indented(1, |out| {
        out.line();
        whole(out);
    });
    out.put("}");
}

fn json_item(program: &Program, id: ItemId, out: &mut Writer) {
    let compound = |keyword: &str, test, bodies: &[ItemId], out: &mut Writer| {
        out.put(&format!("[\"{keyword}\", "));
        json_expr(program, test, out);
        for &body in bodies {
            out.put(",");
            out.indented(2, |out| {
                out.line();
                json_item(program, body, out);
            });
        }
        out.put("]");
    };
    out.node(id.site(), |out| match program[id] {
        Item::Block(items) | Item::Seq(items) => {
            out.indented(1, |out| json_block(program, items, out))
        }
        Item::Let { name, value, .. } => {
            out.put(&format!("[\"let\", {}, \"=\", ", quote(&program.names[name])));
            json_expr(program, value, out);
            out.put("]");
        }
        Item::Vec { name, fields } => {
            out.put(&format!("[\"vec\", {}, \"=\", [", quote(&program.names[name])));
            out.list(&program[fields], ", ", |out, &field| json_expr(program, field, out));
            out.put("]]");
        }
        Item::Assign { target, value } => json_pair(program, target, ", \"=\", ", value, out),
        Item::If { test, then, otherwise: Some(otherwise), .. } => {
            compound("if0", test, &[then, otherwise], out)
        }
        Item::Loop { test, body, .. } => compound("do0", test, &[body], out),
        Item::Result(value) => json_expr(program, value, out),
        _ => {}
    });
}

fn json_block(program: &Program, items: Items, out: &mut Writer) {
    out.put("[");
    let mut declaring = true;
    for item in items.iter() {
        if declaring && !matches!(program[item], Item::Let { .. } | Item::Vec { .. }) {
            declaring = false;
            out.put("\"in\",");
            out.line();
        }
        json_item(program, item, out);
        if matches!(program[item], Item::Result(_)) {
            return out.put("]");
        }
        out.put(",");
        out.line();
    }
    out.put(if declaring { "\"in\", 0]" } else { "0]" });
}

fn json_expr(program: &Program, id: ExprId, out: &mut Writer) {
    out.node(id.site(), |out| match program[id] {
        Expr::Int(ref n) => out.int(n),
        Expr::Var { name, .. } => out.put(&quote(&program.names[name])),
        Expr::Binary(Op::Add, left, right) => json_pair(program, left, ", \"+\", ", right, out),
        Expr::Binary(Op::Mul, left, right) => json_pair(program, left, ", \"*\", ", right, out),
        Expr::Index(array, index) => json_pair(program, array, ", ", index, out),
        _ => {}
    });
}

fn json_pair(program: &Program, left: ExprId, between: &str, right: ExprId, out: &mut Writer) {
    out.put("[");
    out.list([left, right], between, |out, expr| json_expr(program, expr, out));
    out.put("]");
}
