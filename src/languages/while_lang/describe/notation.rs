//! Statements and states as the textbook writes them, whatever the program's dialect.

use std::rc::Rc;

use crate::languages::while_lang::machine::{Cesk, NO_CELL, Rule};
use crate::languages::while_lang::syntax::{Expr, ExprId, Item, ItemId, Keyword, Op};
use crate::machine::{Later, NamedValue, Statement, Variables};
use crate::source::Writer;
use crate::source::deep::deep;
use crate::source::text::quote;

/// A state shows at most this many names where its room is bounded.
const MOST_NAMES: usize = 200;

pub fn later_variables(state: &Rc<Cesk>) -> Later<Variables> {
    let state = state.clone();
    Rc::new(move |room| state.variables(room))
}

pub fn plain(text: impl Into<String>) -> Statement {
    Statement { text: text.into(), is_loop: false }
}

/// The name in a derivation of a rule that is about a test, by whether the test has held.
pub fn test_rule(keyword: Keyword, rule: Rule) -> &'static str {
    let names = match keyword {
        Keyword::If => ["if-tt", "if-ff"],
        Keyword::If0 => ["if0-tt", "if0-ff"],
        Keyword::Do0 => ["do0-tt", "do0-ff"],
        Keyword::While0 => ["while0-tt", "while0-ff"],
        Keyword::For => ["for-tt", "for-ff"],
        Keyword::Until => ["until-ff", "until-tt"],
        _ => ["while-tt", "while-ff"],
    };
    names[usize::from(matches!(rule, Rule::Else | Rule::Exit))]
}

impl Cesk {
    /// E through S, in the order of the names' first appearance. Each value gets `room` columns.
    pub fn variables(&self, room: usize) -> Variables {
        let name = |slot: usize| self.tree[self.env[slot].var].name;
        let most = if room == usize::MAX { room } else { MOST_NAMES };
        let names =
            self.tree.names.iter().filter_map(|name| self.visible(self.tree.names.find(name)?));
        let variable = |slot: usize| {
            let value = match (self.env[slot].address, self.argument_at(slot)) {
                (NO_CELL, argument) => {
                    quote(&argument.map(|it| self.tree.statement(it.1, 200)).unwrap_or_default())
                }
                (address, _) => Writer::phrase(room.min(1 << 24), |out| {
                    self.store.cells.unload(&self.store.cells.get(address), out)
                }),
            };
            NamedValue {
                name: self.tree.names[name(slot)].to_owned(),
                spelling: self.name_at(slot),
                value,
            }
        };
        names.take(most).map(variable).collect()
    }

    /// Whether an item is only the machine's way to end a block or a body, or to evaluate an argument.
    pub fn is_silent(&self, item: ItemId) -> bool {
        match self.tree[item] {
            Item::Result(value) => {
                matches!(self.tree[value], Expr::Int(_) | Expr::Float(_))
                    && self.tree[self.tree.root].children().next_back() != Some(item)
                    && item != self.tree.root
            }
            Item::Return(None) => {
                self.tree.procedures.iter().any(|procedure| procedure.end == item)
            }
            other => matches!(other, Item::Argument(_)),
        }
    }

    /// The name of the axiom for C, which takes `rule`.
    pub fn axiom(&self, rule: Rule) -> &'static str {
        match rule {
            Rule::Assign => "ass",
            Rule::Seq | Rule::Block => "skip",
            Rule::Count => "for",
            _ => rule.name_with(self.tree[self.control].keyword()),
        }
    }

    /// The name of the rule by which an `or` has led to `after`.
    pub fn or_rule(&self, after: ItemId) -> &'static str {
        let side = self.tree[self.control].children().position(|side| side == after);
        side.and_then(|side| ["or-1", "or-2", "or-3", "or-4"].get(side).copied()).unwrap_or("or")
    }

    /// Some items as the statements that `;` joins, as far as they fill `room`. A group that declares nothing is spelt out.
    pub fn statements(&self, items: impl Iterator<Item = ItemId>, room: usize) -> Vec<Statement> {
        let mut all = Vec::new();
        let mut left = room;
        for item in items.filter(|&item| !self.is_silent(item)) {
            let is_open =
                matches!(self.tree[item], Item::Seq(_) | Item::Block(_)) && !self.is_scope(item);
            let mut more = if is_open {
                deep(|| self.statements(self.tree[item].children(), left))
            } else {
                Vec::new()
            };
            if more.is_empty() {
                let is_loop = matches!(
                    self.tree[item],
                    Item::Loop { .. } | Item::Count { .. } | Item::Repeat(_)
                );
                more.push(Statement {
                    text: Writer::phrase(room, |out| self.write_statement(item, out)),
                    is_loop,
                });
            }
            left = left.saturating_sub(more.iter().map(|statement| statement.text.len()).sum());
            all.extend(more);
            if left == 0 {
                all.push(plain("…"));
                break;
            }
        }
        all
    }

    /// Whether an item is a block within the program that declares something.
    pub fn is_scope(&self, item: ItemId) -> bool {
        let declares =
            || self.tree[item].children().any(|child| self.tree[child].declared().is_some());
        matches!(self.tree[item], Item::Block(_)) && item != self.tree.root && declares()
    }

    /// A test, with the limit that a counting loop has kept if that loop is under way.
    pub fn test_text(&self, test: ExprId, room: usize) -> String {
        let limit = |expr| {
            matches!(self.tree[expr], Expr::Limit)
                .then(|| Some(self.spoken(self.eval().limit()?)))
                .flatten()
        };
        self.tree.filled(test, room, &limit)
    }

    /// Some items in the place of one statement.
    pub fn write_body(&self, items: impl Iterator<Item = ItemId>, out: &mut Writer) {
        let items = Vec::from_iter(
            items.filter(|&item| !self.is_silent(item)).take(out.room().saturating_add(1)),
        );
        match items[..] {
            [] => out.put("skip"),
            [only] => self.write_statement(only, out),
            _ => {
                out.put("(");
                out.list(self.statements(items.into_iter(), out.room()), "; ", |out, statement| {
                    out.put(&statement.text)
                });
                out.put(")");
            }
        }
    }

    fn write_statement(&self, id: ItemId, out: &mut Writer) {
        let tree = &self.tree;
        let room = out.room();
        let body = |word: &str, item: ItemId, out: &mut Writer| {
            let is_loose = matches!(tree[item], Item::Or(_) | Item::Par(_));
            out.put(word);
            out.put(if is_loose { "(" } else { "" });
            self.write_statement(item, out);
            out.put(if is_loose { ")" } else { "" });
        };
        out.node(id.site(), |out| match tree[id] {
            item @ Item::Block(_) if self.is_scope(id) => {
                out.put("{");
                out.list(self.statements(item.children(), room), "; ", |out, statement| {
                    out.put(&statement.text)
                });
                out.put("}");
            }
            item @ (Item::Block(_) | Item::Seq(_)) => self.write_body(item.children(), out),
            Item::If { keyword, test, then, otherwise } => {
                body(
                    &format!("{} {} then ", keyword.word(), self.test_text(test, room)),
                    then,
                    out,
                );
                match otherwise {
                    Some(otherwise) => body(" else ", otherwise, out),
                    None => out.put(" else skip"),
                }
            }
            Item::Loop { keyword: Keyword::Until, test, body: inside, .. } => {
                let test = self.test_text(test, room);
                body(&format!("if {test} then skip else repeat "), inside, out);
                out.put(&format!(" until {test}"));
            }
            item @ Item::Loop { keyword, test, .. } => {
                let word = if keyword == Keyword::For { "while" } else { keyword.word() };
                out.put(&format!("{word} {} do ", self.test_text(test, room)));
                match item.children().count() {
                    1 => item.children().for_each(|only| body("", only, out)),
                    _ => self.write_body(item.children(), out),
                }
            }
            Item::Count { target, from, limit, rounds } => {
                let Item::Loop { test, body: inside, .. } = tree[rounds.last()] else { return };
                let way =
                    if matches!(tree[test], Expr::Binary(Op::Le, ..)) { "to" } else { "downto" };
                let [i, from, limit] =
                    [target, from, limit].map(|expr| tree.filled(expr, room, &|_| None));
                body(&format!("for {i} := {from} {way} {limit} do "), inside, out);
            }
            Item::Repeat(until) => {
                tree[until].children().take(1).for_each(|inside| body("repeat ", inside, out));
                out.put(&format!(" {}", tree.statement(until, room)));
            }
            Item::Try { body: inside, var, handler } => {
                body("try ", inside, out);
                let x = var.map(|var| format!("({}) ", tree.spelt(tree[var].name)));
                body(&format!(" catch {}", x.unwrap_or_default()), handler.last(), out);
            }
            item @ (Item::Or(sides) | Item::Par(sides)) => {
                out.list(sides.iter(), &format!(" {} ", item.kind()), |out, side| {
                    body("", side, out)
                })
            }
            Item::Atomic(inside) => body("atomic ", inside, out),
            _ => out.put(&tree.statement(id, room)),
        });
    }
}
