//! Pieces of a program on one line. The course's are printed, and the other dialects' are quoted.

use super::format::Readable;
use super::text::is_plain_name;
use super::{Dialect, Expr, ExprId, Item, ItemId, Tree};
use crate::machine::BRIEF;
use crate::source::text::quote;
use crate::source::{Name, Span, Writer};

/// What to write in an expression's place, if anything.
pub type Substitute<'a> = &'a dyn Fn(ExprId) -> Option<String>;

/// A name as the course's readable syntax writes it.
pub fn quoted(name: &str) -> String {
    if is_plain_name(name) { name.to_owned() } else { quote(name) }
}

impl Tree {
    /// A name as the program would write it.
    pub fn spelt(&self, name: Name) -> String {
        let name = &self.names[name];
        match self.dialect {
            Dialect::Core => name.to_owned(),
            Dialect::Textbook if is_plain_name(&name.replace(['\'', '′'], "")) => name.to_owned(),
            _ => quoted(name),
        }
    }

    pub fn code(&self, expr: ExprId) -> String {
        self.filled(expr, BRIEF, &|_| None)
    }

    pub fn filled(&self, expr: ExprId, room: usize, substitute: Substitute) -> String {
        Writer::phrase(room, |out| self.write_expr(expr, substitute, out))
    }

    /// An item with `…` for the items inside it.
    pub fn statement(&self, item: ItemId, room: usize) -> String {
        Writer::phrase(room, |out| match self.dialect {
            Dialect::Course => Readable(self).item(item, out),
            _ => self.quote_item(item, out),
        })
    }

    fn quote_item(&self, id: ItemId, out: &mut Writer) {
        let span = self.spans.get(id.site());
        let is_core = self.dialect == Dialect::Core;
        out.node(id.site(), |out| match (self[id], self[id].children().next()) {
            (Item::Block(_), _) if is_core => {
                out.put(if id == self.root { "(…)" } else { "(block …)" })
            }
            (Item::Block(_) | Item::Seq(_), Some(first)) => {
                self.quote_item(first, out);
                out.put("; …");
            }
            (_, first) => {
                let head = self
                    .heads
                    .get(&span.start())
                    .map_or(std::slice::from_ref(&span), Vec::as_slice);
                out.list(head, " ", |out, piece| out.squeezed(piece.of(&self.source)));
                out.put(first.map_or("", |_| if is_core { " …)" } else { " …" }));
            }
        });
    }

    pub fn write_expr(&self, id: ExprId, substitute: Substitute, out: &mut Writer) {
        if let Some(text) = substitute(id) {
            return out.put(&text);
        }
        let operand = |part: ExprId, least: u8, out: &mut Writer| {
            let is_loose = matches!(self[part], Expr::Binary(op, ..) if op.tightness() < least);
            out.put(if is_loose { "(" } else { "" });
            self.write_expr(part, substitute, out);
            out.put(if is_loose { ")" } else { "" });
        };
        let is_printed =
            !out.is_phrase() || self.dialect == Dialect::Course || self.implied.contains(&id);
        out.node(id.site(), |out| match self[id] {
            Expr::Int(ref n) if is_printed => out.int(n),
            Expr::Var { name, .. } if !out.is_phrase() => out.put(&quoted(&self.names[name])),
            Expr::Var { name, .. } if is_printed => out.put(&self.spelt(name)),
            Expr::Binary(op, left, right) if is_printed => {
                operand(left, op.tightness(), out);
                out.put(&format!(" {} ", op.sign()));
                operand(right, op.tightness() + 1, out);
            }
            Expr::Index(array, index) if is_printed => {
                operand(array, u8::MAX, out);
                out.put("[");
                operand(index, 0, out);
                out.put("]");
            }
            ref expr => self.quote(self.spans.get(id.site()), expr.children(), substitute, out),
        });
    }

    /// The source of a span, with its own signs and brackets around whatever is substituted.
    fn quote(
        &self,
        span: Span,
        parts: impl Iterator<Item = ExprId>,
        substitute: Substitute,
        out: &mut Writer,
    ) {
        let mut at = span.start();
        for part in parts {
            let inner = self.spans.get(part.site());
            out.squeezed(&self.source[at..inner.start()]);
            self.write_expr(part, substitute, out);
            at = inner.end();
        }
        out.squeezed(&self.source[at..span.end()]);
    }
}
