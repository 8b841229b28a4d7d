//! Pieces of a program on one line, in its own notation.

use super::ast::{Expr, ExprId, Item, ItemId, Op, Program};
use super::dialect::Dialect;
use super::format::{Readable, quoted};
use crate::machine::BRIEF;
use crate::source::deep::deep;
use crate::source::{Name, Span, Writer};

/// What to write in an expression's place, if anything.
pub type Substitute<'a> = &'a dyn Fn(ExprId) -> Option<String>;

/// A name as the program would write it.
pub fn spelling(program: &Program, name: Name) -> String {
    let name = &program.names[name];
    match program.dialect {
        Dialect::Core => name.to_owned(),
        Dialect::Textbook if super::syntax::is_plain_name(&name.replace(['\'', '′'], "")) => {
            name.to_owned()
        }
        _ => quoted(name),
    }
}

pub fn expr_phrase(program: &Program, expr: ExprId) -> String {
    filled_phrase(program, expr, BRIEF, &|_| None)
}

pub fn filled_phrase(
    program: &Program,
    expr: ExprId,
    room: usize,
    substitute: Substitute,
) -> String {
    Writer::phrase(room, |out| match program.dialect {
        Dialect::Course => Readable { program, substitute }.expr(expr, out),
        _ => written_expr(program, expr, substitute, out),
    })
}

/// An item with `…` for the items inside it.
pub fn item_phrase(program: &Program, item: ItemId, room: usize) -> String {
    Writer::phrase(room, |out| match program.dialect {
        Dialect::Course => Readable { program, substitute: &|_| None }.item(item, out),
        _ => written_item(program, item, out),
    })
}

fn written_item(program: &Program, id: ItemId, out: &mut Writer) {
    let (item, span) = (program[id], program.spans.get(id.site()));
    let (text, is_core) = (span.of(&program.source), program.dialect == Dialect::Core);
    let Some(first) = item.children().next() else {
        // In `int x, y`, only the first name stands beside its keyword.
        let keyword = match item {
            Item::Let { keyword, .. } if !is_core => keyword.word(),
            Item::Read(_) if !text.contains("read") && !text.contains("input") => "read",
            _ => "",
        };
        if text.split(|c: char| !c.is_alphanumeric()).next() != Some(keyword) && !keyword.is_empty()
        {
            out.put(&format!("{keyword} "));
        }
        return out.squeezed(text);
    };
    match item {
        Item::Block(_) if is_core => {
            out.put(if id == program.root { "(…)" } else { "(block …)" })
        }
        Item::Block(_) | Item::Seq(_) => {
            deep(|| {
                if out.is_full() {
                } else {
                    written_item(program, first, out)
                }
            });
            out.put("; …");
        }
        _ => {
            let head = &program.source[span.start()..program.spans.get(first.site()).start()];
            let head = head.trim_end_matches(|c: char| c.is_whitespace() || "{(;".contains(c));
            out.squeezed(
                head.strip_suffix("begin")
                    .filter(|head| head.ends_with(char::is_whitespace))
                    .unwrap_or(head)
                    .trim_end(),
            );
            out.put(if is_core { " …)" } else { " …" });
        }
    }
}

/// The source text, with its own signs and brackets around whatever is substituted.
fn written_expr(program: &Program, id: ExprId, substitute: Substitute, out: &mut Writer) {
    if let Some(text) = substitute(id) {
        return out.put(&text);
    }
    let span = program.spans.get(id.site());
    let mut at = span.start();
    for child in program[id].children() {
        if out.is_full() {
            return;
        }
        let inner = program.spans.get(child.site());
        let gap = &program.source[at..inner.start()];
        // The value of `x *= a + b` is that of `x * (a + b)`.
        let is_update = matches!(program[id], Expr::Binary(Op::Add | Op::Sub | Op::Mul, ..))
            && gap.contains('=');
        let needs_brackets =
            is_update && matches!(program[child], Expr::Binary(..)) && !gap.contains('(');
        out.squeezed(&if is_update { gap.replace('=', "") } else { gap.to_owned() });
        out.put(if needs_brackets { "(" } else { "" });
        deep(|| written_expr(program, child, substitute, out));
        out.put(if needs_brackets { ")" } else { "" });
        at = inner.end();
    }
    out.squeezed(Span::new(at, span.end()).of(&program.source));
}
