//! Prints programs, in the readable syntax and as JSON.

use super::ast::{Expr, ExprId, Item, ItemId, Items, Program};
use super::lexer::is_plain_name;
use crate::machine::BRIEF;
use crate::memory::Int;
use crate::source::Writer;
use crate::source::text::quote;

/// A name as the readable syntax writes it.
pub fn spelling(name: &str) -> String {
    if is_plain_name(name) { name.to_owned() } else { quote(name) }
}

pub fn expr_phrase(program: &Program, expr: ExprId) -> String {
    Writer::phrase(BRIEF, |out| Readable::new(program).expr(expr, out))
}

/// An item on one line, with `…` for the items inside it.
pub fn item_phrase(program: &Program, item: ItemId, room: usize) -> String {
    Writer::phrase(room, |out| Readable::new(program).item(item, out))
}

pub fn readable(program: &Program, out: &mut Writer) {
    if let Some(space) = program.space {
        out.put(&format!("space {space}"));
        out.line();
    }
    let Item::Block(items) = program[program.root] else { return };
    out.node(program.root.site(), |out| Readable::new(program).lines(items.iter(), out));
}

/// Says whether it has written something else in an expression's place.
type Substitute<'a> = &'a dyn Fn(ExprId, &mut Writer) -> bool;

pub struct Readable<'a> {
    pub program: &'a Program,
    pub substitute: Substitute<'a>,
}

impl<'a> Readable<'a> {
    fn new(program: &'a Program) -> Self {
        Self { program, substitute: &|_, _| false }
    }

    fn lines(&self, items: impl Iterator<Item = ItemId>, out: &mut Writer) {
        for (at, item) in items.enumerate() {
            if at > 0 {
                out.line();
            }
            self.item(item, out);
        }
    }

    fn item(&self, id: ItemId, out: &mut Writer) {
        let program = self.program;
        out.node(id.site(), |out| match program[id] {
            Item::Block(_) if out.is_phrase() => out.put("{ … }"),
            Item::Block(items) => self.block(items, out),
            Item::Let { name, value } => {
                out.put(&format!("let {} = ", spelling(&program.names[name])));
                self.expr(value, out);
            }
            Item::Vec { name, fields } => {
                out.put(&format!("vec {} = [", spelling(&program.names[name])));
                out.list(&program[fields], ", ", |out, &field| self.expr(field, out));
                out.put("]");
            }
            Item::Assign { target, value } => {
                self.expr(target, out);
                out.put(" = ");
                self.expr(value, out);
            }
            Item::If0 { test, then, otherwise } => {
                self.branch("if0", test, then, out);
                if matches!(program[then], Item::Block(_)) {
                    out.put(" ")
                } else {
                    out.line()
                }
                out.put("else");
                self.body(otherwise, out);
            }
            Item::Do0 { test, body } => self.branch("do0", test, body, out),
            Item::Result(value) => self.expr(value, out),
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
        if matches!(self.program[body], Item::Block(_)) {
            out.put(" ");
            return self.item(body, out);
        }
        out.indented(2, |out| {
            out.line();
            self.item(body, out);
        });
    }

    fn block(&self, items: Items, out: &mut Writer) {
        let Item::Result(value) = self.program[items.result()] else { return };
        // A result of 0 goes without saying; the closing brace then stands for it.
        let implicit = matches!(self.program[value], Expr::Int(Int::Small(0)));
        let shown = items.iter().len() - usize::from(implicit);
        out.put("{");
        if shown > 0 {
            out.indented(2, |out| {
                out.line();
                self.lines(items.iter().take(shown), out);
            });
            out.line();
        }
        if implicit { out.node(items.result().site(), |out| out.put("}")) } else { out.put("}") }
    }

    pub fn expr(&self, id: ExprId, out: &mut Writer) {
        let infix = |left, operator, right, out: &mut Writer| {
            self.operand(left, self.tightness(id), out);
            out.put(operator);
            self.operand(right, self.tightness(id) + 1, out);
        };
        out.node(id.site(), |out| match self.program[id] {
            _ if (self.substitute)(id, out) => {}
            Expr::Int(ref n) => out.int(n),
            Expr::Var { name, .. } => out.put(&spelling(&self.program.names[name])),
            Expr::Add(left, right) => infix(left, " + ", right, out),
            Expr::Mul(left, right) => infix(left, " * ", right, out),
            Expr::Index(array, index) => {
                self.operand(array, self.tightness(id), out);
                out.put("[");
                self.expr(index, out);
                out.put("]");
            }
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
            Expr::Add(..) => 0,
            Expr::Mul(..) => 1,
            _ => 2,
        }
    }
}

pub fn json(program: &Program, out: &mut Writer) {
    let Some(space) = program.space else { return json_item(program, program.root, out) };
    out.put(&format!("{{\"space\": {space}, \"program\":"));
    out.indented(1, |out| {
        out.line();
        json_item(program, program.root, out);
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
        Item::Block(items) => out.indented(1, |out| json_block(program, items, out)),
        Item::Let { name, value } => {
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
        Item::If0 { test, then, otherwise } => compound("if0", test, &[then, otherwise], out),
        Item::Do0 { test, body } => compound("do0", test, &[body], out),
        Item::Result(value) => json_expr(program, value, out),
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
        if item != items.result() {
            out.put(",");
            out.line();
        }
    }
    out.put("]");
}

fn json_expr(program: &Program, id: ExprId, out: &mut Writer) {
    out.node(id.site(), |out| match program[id] {
        Expr::Int(ref n) => out.int(n),
        Expr::Var { name, .. } => out.put(&quote(&program.names[name])),
        Expr::Add(left, right) => json_pair(program, left, ", \"+\", ", right, out),
        Expr::Mul(left, right) => json_pair(program, left, ", \"*\", ", right, out),
        Expr::Index(array, index) => json_pair(program, array, ", ", index, out),
    });
}

fn json_pair(program: &Program, left: ExprId, between: &str, right: ExprId, out: &mut Writer) {
    out.put("[");
    out.list([left, right], between, |out, expr| json_expr(program, expr, out));
    out.put("]");
}
