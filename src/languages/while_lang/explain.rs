//! Says what the next step does, by letting a copy of the state take it.

use super::ast::{Expr, ExprId, Item, ItemId};
use super::dialect::Dialect;
use super::print::{expr_phrase, filled_phrase, item_phrase, spelling};
use super::rules::{Cesk, Frame, Rule};
use super::store::Store;
use crate::machine::Rules;
use crate::machine::{BRIEF, Narration, Stop};
use crate::source::text::count;
use crate::source::text::{fit, quote};

impl<S: Store> Cesk<S> {
    pub fn narration(&self) -> Option<Narration> {
        let mut after = self.clone();
        after.log.from = self.control.site();
        let mut narration = match after.fire() {
            Ok(rule) => self.fired(rule, &after),
            Err(Stop::Collect { need }) => {
                Narration::collect(self.store.quota(), self.store.cells().len(), need)
            }
            Err(Stop::Fail(error)) => Narration::error(&error),
            Err(Stop::Idle) => {
                let target =
                    self.program[self.control].target().filter(|_| self.answer.is_none())?;
                let sentence =
                    format!("{} needs a value from the input", expr_phrase(&self.program, target));
                Narration { sentence, ..Narration::new("read") }
            }
        };
        self.observe().reads.into_iter().for_each(|read| narration.add_read(read));
        Some(narration)
    }

    fn fired(&self, rule: Rule, after: &Self) -> Narration {
        let program = &self.program;
        let cells = after.store.cells();
        let code = |expr| expr_phrase(program, expr);
        let statement = |item: ItemId| item_phrase(program, item, BRIEF);
        let newest = cells.len().saturating_sub(1);
        let mut narration = Narration::new(after.rule_name(rule));
        (narration.sentence, narration.letters) = match program[self.control] {
            Item::Block(items) => {
                let sentence = match (items.iter().len() - 1, program[after.control]) {
                    (0, Item::Result(_)) => {
                        "a block begins, with only its result; a frame saves E".to_owned()
                    }
                    (0, _) => "a block begins; a frame saves E".to_owned(),
                    (n, _) => {
                        format!("a block begins; a frame saves E and {}", count(n, "more item"))
                    }
                };
                (
                    sentence,
                    vec![(
                        if program.dialect == Dialect::Textbook { "s₁" } else { "i₁" },
                        statement(after.control),
                    )],
                )
            }
            Item::Seq(items) if items.is_empty() => ("there is nothing to do".to_owned(), vec![]),
            Item::Seq(items) => {
                let (first, more) = (statement(after.control), items.iter().len() - 1);
                let verb = if more == 1 { "waits" } else { "wait" };
                (
                    format!("{first} goes first; {} {verb} on K", count(more, "more statement")),
                    vec![("s₁", first)],
                )
            }
            Item::Skip => ("nothing happens".to_owned(), vec![]),
            Item::Read(target) => {
                let (l, a) = (code(target), format!("@{}", after.assigned));
                let v = cells.brief(&cells.get(after.assigned), BRIEF);
                (
                    format!("the input {v} is written to {l} ({a})"),
                    vec![("l", l), ("a", a), ("v", v)],
                )
            }
            Item::Write { parts, .. } => {
                let text = after.output.since(self.output.len());
                let (line, ending) = text
                    .strip_suffix('\n')
                    .map_or((&*text, ""), |line| (line, ", and the line ends"));
                let sentence = match program[parts] {
                    [only] if !matches!(program[only], Expr::Text(_)) => {
                        format!("{}, which joins the output", self.working(only))
                    }
                    _ => format!("{} joins the output", quote(&fit(line, BRIEF))),
                };
                (sentence + ending, vec![("v", fit(line, BRIEF))])
            }
            Item::Let { name, value, .. } => {
                let x = spelling(program, name);
                narration.written = Some((x.clone(), after.value_at(newest)));
                let sentence =
                    format!("{}, stored in a new cell @{newest} for {x}", self.working(value));
                let a = format!("@{newest}");
                (sentence, vec![("x", x), ("e", code(value)), ("v", self.shown(value)), ("a", a)])
            }
            Item::Vec { name, fields } => {
                let (x, h) = (spelling(program, name), self.store.cells().len());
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
                narration.written = Some((format!("{l} ({a})"), after.value_at(after.assigned)));
                let sentence = format!("{}, written to {l} ({a})", self.working(value));
                (sentence, vec![("l", l), ("a", a), ("e", code(value)), ("v", self.shown(value))])
            }
            Item::If { keyword, test, .. } | Item::Loop { keyword, test, .. } => {
                let is_zero = self.eval().value(test).is_ok_and(|value| value.is_zero());
                let reason = if keyword.wants_boolean() || is_zero { "" } else { ", not 0" };
                let consequence = match (rule, program[self.control]) {
                    (Rule::Then, _) => "the first branch runs",
                    (_, Item::If { otherwise: None, .. }) => "the branch is passed over",
                    (Rule::Else, _) if program.dialect == Dialect::Core => "the second branch runs",
                    (Rule::Else, _) => "the else branch runs",
                    (Rule::Enter, _) => "the body runs and the loop waits on K",
                    _ => "the loop ends",
                };
                let sentence = format!("{}{reason}, so {consequence}", self.working(test));
                (sentence, vec![("e", code(test)), ("v", self.shown(test))])
            }
            Item::Result(value) => {
                let v = self.shown(value);
                let sentence = match self.env.len() - after.env.len() {
                    _ if matches!(after.answer, Some(super::rules::Answer::Value(_))) => {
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
        let goes_on = !matches!(
            (rule, program[self.control]),
            (Rule::Block | Rule::Seq | Rule::Then | Rule::Enter, _)
                | (Rule::Else, Item::If { otherwise: Some(_), .. })
        );
        narration.case =
            goes_on.then(|| match self.kont.iter_from(usize::from(rule == Rule::Result)).next() {
                None => "next: K is empty, so the run ends",
                Some(Frame::Loop(_)) => "next: pop loop(d), and C = d",
                Some(Frame::Block { left, .. }) if left.is_empty() => {
                    "next: pop the spent block, restore its E, go on"
                }
                Some(_) => "next: C = the top frame's first item",
            });
        if rule != Rule::Result && after.env.len() < self.env.len() {
            let gone = after.env.len()..self.env.len();
            let verb = if gone.len() == 1 { "goes" } else { "go" };
            narration.sentence +=
                &format!("; the block ends, and {} {verb} out of scope", self.name_list(gone));
        }
        narration
    }

    fn shown(&self, expr: ExprId) -> String {
        let value = self.eval().value(expr);
        value.map(|value| self.store.cells().brief(&value, BRIEF)).unwrap_or_default()
    }

    /// The expression, then with values for its variables, then its value; each said once.
    fn stages(&self, expr: ExprId) -> Vec<String> {
        let filled = filled_phrase(&self.program, expr, BRIEF, &|id| {
            // An operand that `and` or `or` guards may have no value.
            Some(id)
                .filter(|&id| self.program[id].is_place())
                .map(|id| self.shown(id))
                .filter(|text| !text.is_empty())
        });
        let mut stages = vec![expr_phrase(&self.program, expr), filled, self.shown(expr)];
        stages.retain(|stage| !stage.is_empty());
        stages.dedup();
        stages
    }

    /// `n + -1 is 2 + -1 = 1`, as a clause.
    fn working(&self, expr: ExprId) -> String {
        match &self.stages(expr)[..] {
            // After a comparison, another `=` would be misread.
            [code, filled, value] if filled.contains(['=', '<', '>', '≤', '≥', '≠']) => {
                format!("{code} is {filled}, which is {value}")
            }
            [code, rest @ ..] if !rest.is_empty() => format!("{code} is {}", rest.join(" = ")),
            stages => format!("the value is {}", stages.concat()),
        }
    }

    /// The last few names of some slots of E.
    fn name_list(&self, slots: std::ops::Range<usize>) -> String {
        let names = Vec::from_iter(
            slots.clone().skip(slots.len().saturating_sub(6)).map(|slot| self.name_at(slot)),
        );
        format!("{}{}", if slots.len() > names.len() { "…, " } else { "" }, names.join(", "))
    }
}
