//! Says what the next step does, by letting a copy of the state take it.

use super::ast::{Expr, ExprId, Item, ItemId};
use super::print::{Readable, expr_phrase, item_phrase, spelling};
use super::rules::{Cesk, Rule};
use super::store::{Address, Store};
use crate::machine::{Account, BRIEF, Stop};
use crate::source::Writer;
use crate::source::text::count;

/// The most nodes of an item that are searched for the cells it reads.
const READ_SEARCH: usize = 256;

impl<S: Store> Cesk<S> {
    pub fn account(&self) -> Account {
        let mut after = self.clone();
        let mut account = match after.fire() {
            Ok(rule) => self.fired(rule, &after),
            Err(Stop::Collect { need }) => {
                Account::collect(self.store.quota(), self.store.cells().len(), need)
            }
            Err(Stop::Fail(error)) => Account::error(&error),
        };
        account.reads = self.reads();
        account
    }

    fn fired(&self, rule: Rule, after: &Self) -> Account {
        let program = &self.program;
        let cells = after.store.cells();
        let code = |expr| expr_phrase(program, expr);
        let statement = |item: ItemId| item_phrase(program, item, BRIEF);
        let newest = cells.len().saturating_sub(1) as Address;
        let mut account = Account::new(rule.name());
        (account.sentence, account.letters) = match program[self.control] {
            Item::Block(items) => {
                let first = statement(after.control);
                let sentence = match items.iter().len() - 1 {
                    0 => "a block begins, with only its result; a frame saves E".to_owned(),
                    n => format!("a block begins; a frame saves E and {}", count(n, "more item")),
                };
                (sentence, vec![("i₁", first)])
            }
            Item::Let { name, value } => {
                let x = spelling(&program.names[name]);
                account.written = Some(cells.datum(&cells.get(newest)));
                let sentence =
                    format!("{}, stored in a new cell @{newest} for {x}", self.working(value));
                let a = format!("@{newest}");
                (sentence, vec![("x", x), ("e", code(value)), ("v", self.shown(value)), ("a", a)])
            }
            Item::Vec { name, fields } => {
                let (x, h) = (spelling(&program.names[name]), self.store.cells().len());
                let array = cells.brief(&cells.get(newest), BRIEF);
                let sentence = format!("a new array {array} at @{h}; {x} (@{newest}) points to it");
                let n = program[fields].len().to_string();
                (
                    sentence,
                    vec![("x", x), ("n", n), ("h", format!("@{h}")), ("a", format!("@{newest}"))],
                )
            }
            Item::Assign { target, value } => {
                let (l, a) = (code(target), format!("@{}", after.assigned));
                account.written = Some(cells.datum(&cells.get(after.assigned)));
                let sentence = format!("{}, written to {l} ({a})", self.working(value));
                (sentence, vec![("l", l), ("a", a), ("e", code(value)), ("v", self.shown(value))])
            }
            Item::If0 { test, .. } | Item::Do0 { test, .. } => {
                let consequence = match rule {
                    Rule::If0Then => ", so the first branch runs",
                    Rule::If0Else => ", not 0, so the else branch runs",
                    Rule::Do0Enter => ", not 0, so the body runs and the loop waits on K",
                    _ => ", so the loop ends",
                };
                let sentence = format!("{}{consequence}", self.working(test));
                (sentence, vec![("e", code(test)), ("v", self.shown(test))])
            }
            Item::Result(value) => {
                let v = self.shown(value);
                let sentence = match self.env.len() - after.env.len() {
                    _ if after.outcome.is_some() => {
                        format!("{}; K is now empty, so that is the answer", self.working(value))
                    }
                    0 => format!("the block ends; its value {v} is dropped"),
                    n => {
                        let gone = self.name_list(after.env.len()..self.env.len());
                        let verb = if n == 1 { "goes" } else { "go" };
                        format!("the block ends; {gone} {verb} out of scope; {v} is dropped")
                    }
                };
                (sentence, vec![("e", code(value)), ("v", v)])
            }
        };
        account
    }

    fn shown(&self, expr: ExprId) -> String {
        let value = self.eval().value(expr);
        value.map(|value| self.store.cells().brief(&value, BRIEF)).unwrap_or_default()
    }

    /// The expression, then with values for its variables, then its value; each said once.
    fn stages(&self, expr: ExprId) -> Vec<String> {
        let substitute = |id, out: &mut Writer| {
            let reads = matches!(self.program[id], Expr::Var { .. } | Expr::Index(..));
            if reads {
                out.put(&self.shown(id));
            }
            reads
        };
        let printer = Readable { program: &self.program, substitute: &substitute };
        let filled = Writer::phrase(BRIEF, |out| printer.expr(expr, out));
        let mut stages = vec![expr_phrase(&self.program, expr), filled, self.shown(expr)];
        stages.dedup();
        stages
    }

    /// `n + -1 is 2 + -1 = 1`, as a clause.
    fn working(&self, expr: ExprId) -> String {
        match &self.stages(expr)[..] {
            [code, rest @ ..] if !rest.is_empty() => format!("{code} is {}", rest.join(" = ")),
            stages => format!("the value is {}", stages.concat()),
        }
    }

    fn reads(&self) -> Vec<usize> {
        let mut pending = match self.program[self.control] {
            Item::Block(_) => vec![],
            Item::Vec { fields, .. } => {
                self.program[fields].iter().take(READ_SEARCH).rev().copied().collect()
            }
            Item::Assign { target, value } => match self.program[target] {
                Expr::Index(array, index) => vec![value, index, array],
                _ => vec![value],
            },
            Item::Let { value, .. } | Item::Result(value) => vec![value],
            Item::If0 { test, .. } | Item::Do0 { test, .. } => vec![test],
        };
        let mut reads = Vec::new();
        for _ in 0..READ_SEARCH {
            let Some(expr) = pending.pop() else { break };
            if let Expr::Add(a, b) | Expr::Mul(a, b) | Expr::Index(a, b) = self.program[expr] {
                pending.extend([b, a]);
            }
            if let Expr::Var { .. } | Expr::Index(..) = self.program[expr] {
                reads.extend(self.eval().address(expr).ok().map(|address| address as usize));
            }
        }
        reads.sort_unstable();
        reads.dedup();
        reads
    }
}
