//! Pieces of a program on one line. The course's are printed, and the other dialects' are quoted.

use super::format::Readable;
use super::text::is_plain_name;
use super::{Dialect, Expr, ExprId, Item, ItemId, Tree, Unary};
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

    /// The line, from 1, of a place in the source.
    pub fn line_at(&self, at: usize) -> usize {
        1 + self.source.bytes().take(at).filter(|&byte| byte == b'\n').count()
    }

    pub fn code(&self, expr: ExprId) -> String {
        self.filled(expr, BRIEF, &|_| None)
    }

    pub fn filled(&self, expr: ExprId, room: usize, substitute: Substitute) -> String {
        Writer::phrase(room, |out| self.write_expr(expr, substitute, out))
    }

    /// Whether an item is the 0 that the course's syntax supplies for a block without a result.
    pub fn is_closing_brace(&self, item: ItemId) -> bool {
        matches!(self[item], Item::Result(value) if self.implied.contains(&value))
    }

    /// An item with `…` for the items inside it.
    pub fn statement(&self, item: ItemId, room: usize) -> String {
        self.filled_statement(item, room, &|_| None)
    }

    pub fn filled_statement(&self, item: ItemId, room: usize, substitute: Substitute) -> String {
        Writer::phrase(room, |out| match self.dialect {
            _ if self.is_closing_brace(item) => out.put("}"),
            Dialect::Course => Readable(self).item(item, out),
            _ => self.quote_item(item, substitute, out),
        })
    }

    fn quote_item(&self, id: ItemId, substitute: Substitute, out: &mut Writer) {
        let item = self[id];
        let span = self.spans.get(id.site());
        let is_core = self.dialect == Dialect::Core;
        out.node(id.site(), |out| match (item, item.children().next()) {
            (Item::Block(_), _) if is_core => {
                out.put(if id == self.root { "(…)" } else { "(block …)" })
            }
            (Item::Block(_) | Item::Seq(_), Some(first)) => {
                self.quote_item(first, substitute, out);
                out.put("; …");
            }
            (Item::Or(sides) | Item::Par(sides), _) => {
                out.list(sides.iter(), &format!(" {} ", item.kind()), |out, side| {
                    self.quote_item(side, substitute, out)
                });
            }
            // Nobody wrote the step of a counting loop, the call of `main`, or a body's last return.
            (Item::Assign { target, value }, _) if self.spans.get(target.site()) == span => out
                .list([target, value], " := ", |out, side| self.write_expr(side, substitute, out)),
            (Item::Call { call: expr, .. } | Item::Argument(expr), _)
                if self.implied.contains(&expr) =>
            {
                self.write_expr(expr, substitute, out)
            }
            (Item::Return(None), _) if self.procedures.iter().any(|it| it.end == id) => {
                out.put("the end of the body")
            }
            (_, first) => {
                let written = self.exprs_of(item).flat_map(|expr| {
                    let is_implied = self.implied.contains(&expr);
                    (!is_implied)
                        .then_some(expr)
                        .into_iter()
                        .chain(self.children(expr).filter(move |_| is_implied))
                });
                let parts = Vec::from_iter(written.take(100));
                let head = self
                    .heads
                    .get(&span.start())
                    .map_or(std::slice::from_ref(&span), Vec::as_slice);
                out.list(head, " ", |out, &piece| {
                    self.quote(piece, parts.iter().copied(), substitute, out)
                });
                let has_body = first.is_some() && item.keyword() != Some(super::Keyword::Until);
                out.put(match (has_body, is_core) {
                    (false, _) => "",
                    (true, true) => " …)",
                    (true, false) => " …",
                });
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
            _ if !is_printed => {
                self.quote(self.spans.get(id.site()), self.children(id), substitute, out)
            }
            ref other => {
                let (before, after) = match *other {
                    Expr::Bool(holds) => (holds.to_string(), ""),
                    Expr::Float(x) => (format!("{x:?}"), ""),
                    Expr::Unary(Unary::Minus, _) => ("-(".to_owned(), ")"),
                    Expr::Unary(Unary::Not, _) => ("not (".to_owned(), ")"),
                    Expr::Unary(Unary::Len, _) => ("len(".to_owned(), ")"),
                    Expr::Call(call) => (self.spelt(self.calls[call as usize].name) + "(", ")"),
                    Expr::Input => ("input".to_owned(), ""),
                    Expr::Limit => ("the limit".to_owned(), ""),
                    Expr::Zeros(_) => ("an array of ".to_owned(), " zeros"),
                    _ => ("[".to_owned(), "]"),
                };
                out.put(&before);
                out.list(self.children(id), ", ", |out, part| operand(part, 0, out));
                out.put(after);
            }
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
            if inner.start() < at || !span.contains(inner) || self.implied.contains(&part) {
                continue;
            }
            out.squeezed(&self.source[at..inner.start()]);
            self.write_expr(part, substitute, out);
            at = inner.end();
        }
        out.squeezed(&self.source[at..span.end()]);
    }
}
