//! What each rule does, in a sentence with this state's values.

use std::ops::Range;

use crate::languages::while_lang::machine::{Answer, Cesk, Frame, Rule, Value};
use crate::languages::while_lang::syntax::{Dialect, Expr, ExprId, Item, Unary};
use crate::machine::{BRIEF, Explain, Narration, Observed};
use crate::source::text::{count, fit, quote};

impl Explain for Cesk {
    fn observe(&self) -> Observed {
        let mut after = self.clone();
        let rule = crate::machine::try_rule(&mut after).ok();
        let mut observed = self.watch_interpreter(rule, &after);
        if let Some(rule @ (Rule::Return | Rule::Break | Rule::Continue | Rule::Throw)) = rule {
            observed.moves.extend(self.unwinding_moves(rule));
            observed.failed_in = None;
        }
        observed
    }

    fn waiting(&self) -> Option<Narration> {
        self.answer.is_none().then_some(())?;
        let target = self.tree[self.control].target();
        let who = target.map_or_else(
            || self.tree.statement(self.control, BRIEF),
            |target| self.tree.code(target),
        );
        let sentence = format!("{who} needs a value from the input");
        Some(Narration { rule: "read", sentence, ..Narration::default() })
    }

    fn tell(&self, rule: Rule, after: &Self, step: &mut Narration) {
        if !self.tell_of_calls(rule, after, step) && !self.tell_of_threads(after, step) {
            self.tell_of_statement(rule, after, step);
        }
        self.name_the_thread(rule, after, step);
    }
}

impl Cesk {
    fn tell_of_statement(&self, rule: Rule, after: &Self, step: &mut Narration) {
        let tree = &self.tree;
        let cells = &after.store.cells;
        let newest = cells.len().saturating_sub(1);
        let first = tree.statement(after.control, BRIEF);
        let e = |expr| ("e", tree.code(expr));
        let v = |expr| ("v", self.shown(expr));
        let a = |address| ("a", format!("@{address}"));
        let mut goes_on = true;
        match tree[self.control] {
            Item::Block(items) => {
                let written = items.iter().len() - usize::from(tree.is_closing_brace(items.last()));
                let sentence = match (written.saturating_sub(1), tree[after.control]) {
                    (0, Item::Result(_)) if written > 0 => {
                        "a block begins, with only its result; a frame saves E"
                    }
                    (0, _) => "a block begins; a frame saves E",
                    (n, _) => {
                        &format!("a block begins; a frame saves E and {}", count(n, "more item"))
                    }
                };
                let letter = if tree.dialect == Dialect::Textbook { "s₁" } else { "i₁" };
                step.say(sentence.to_owned(), [(letter, first)]);
                goes_on = false;
            }
            Item::Seq(items) if items.is_empty() => {
                step.say("there is nothing to do".to_owned(), [])
            }
            Item::Seq(items) => {
                let more = items.iter().len() - 1;
                let verb = if more == 1 { "waits" } else { "wait" };
                let sentence =
                    format!("{first} goes first; {} {verb} on K", count(more, "more statement"));
                step.say(sentence, [("s₁", first)]);
                goes_on = false;
            }
            Item::Count { target, from, limit, .. } => {
                let sentence = format!(
                    "{} starts at {}; the limit {} is kept on K",
                    tree.code(target),
                    self.shown(from),
                    self.shown(limit)
                );
                step.say(
                    sentence,
                    [("i", tree.code(target)), ("v₁", self.shown(from)), ("v₂", self.shown(limit))],
                );
                goes_on = false;
            }
            Item::Repeat(_) => {
                step.say("the body runs first, and its test waits on K".to_owned(), [("s", first)]);
                goes_on = false;
            }
            Item::Try { .. } => {
                step.say("the body runs, and the handler waits on K".to_owned(), [("s₁", first)]);
                goes_on = false;
            }
            Item::Assert { test, .. } => {
                step.say(format!("{}, so the run goes on", self.working(test)), [e(test), v(test)])
            }
            // The rules of these have been told of already.
            Item::Call { .. }
            | Item::Argument(_)
            | Item::Return(_)
            | Item::Break
            | Item::Continue
            | Item::Throw(_)
            | Item::Or(_)
            | Item::Par(_)
            | Item::Atomic(_)
            | Item::Await(_)
            | Item::Abort
            | Item::InParts => {}
            Item::Skip => step.say("nothing happens".to_owned(), []),
            Item::Read(target) => {
                let l = tree.code(target);
                let value = cells.brief(&cells.get(after.assigned), BRIEF);
                let sentence = format!("the input {value} is written to {l} (@{})", after.assigned);
                step.say(sentence, [("l", l), a(after.assigned), ("v", value)]);
            }
            Item::Write { parts, .. } => {
                let text = after.output.since(self.output.len());
                let line = fit(text.strip_suffix('\n').unwrap_or(&text), BRIEF);
                let sentence = match tree[parts] {
                    [only] if !matches!(self.eval().value(only), Err(_) | Ok(Value::Array(_))) => {
                        format!("{}, which joins the output", self.working(only))
                    }
                    _ => format!("{} joins the output", quote(&line)),
                };
                let ending = if text.ends_with('\n') { ", and the line ends" } else { "" };
                step.say(sentence + ending, [("v", line)]);
                if self.ran_together != after.ran_together {
                    step.sentence += &format!("; {}", super::RUN_TOGETHER);
                }
            }
            Item::Let { var, value, .. } => {
                let x = tree.spelt(tree[var].name);
                step.written = Some((x.clone(), after.value_at(newest)));
                let sentence =
                    format!("{}, stored in a new cell @{newest} for {x}", self.working(value));
                step.say(sentence, [("x", x), e(value), v(value), a(newest)]);
            }
            Item::Vec { var, fields } => {
                let x = tree.spelt(tree[var].name);
                let h = self.store.cells.len();
                let array = cells.brief(&cells.get(newest), BRIEF);
                let sentence = format!("a new array {array} at @{h}; {x} (@{newest}) points to it");
                let n = tree[fields].len().to_string();
                step.say(sentence, [("x", x), ("n", n), ("h", format!("@{h}")), a(newest)]);
            }
            Item::Assign { target, value } => {
                let place = format!("{} (@{})", tree.code(target), after.assigned);
                let sentence = format!("{}, written to {place}", self.working(value));
                step.say(
                    sentence,
                    [("l", tree.code(target)), a(after.assigned), e(value), v(value)],
                );
                step.written = Some((place, after.value_at(after.assigned)));
            }
            item @ (Item::If { keyword, test, .. } | Item::Loop { keyword, test, .. }) => {
                let is_zero = self.eval().value(test).is_ok_and(|value| value.is_zero());
                let reason = if keyword.wants_boolean() || is_zero { "" } else { ", not 0" };
                let consequence;
                (consequence, goes_on) = match (rule, item) {
                    (Rule::Then, _) => ("the first branch runs", false),
                    (_, Item::If { otherwise: None, .. }) => ("the branch is passed over", true),
                    (Rule::Else, _) if tree.dialect == Dialect::Core => {
                        ("the second branch runs", false)
                    }
                    (Rule::Else, _) => ("the else branch runs", false),
                    (Rule::Enter, _) => ("the body runs and the loop waits on K", false),
                    _ => ("the loop ends", true),
                };
                step.say(
                    format!("{}{reason}, so {consequence}", self.working(test)),
                    [e(test), v(test)],
                );
            }
            Item::Result(value) => {
                let sentence = match (&after.answer, after.env.len()..self.env.len()) {
                    (Some(Answer::Value(Value::Array(_))), _) => format!(
                        "{}; K is now empty, so that array is the answer",
                        self.working(value)
                    ),
                    (Some(Answer::Value(_)), _) => {
                        format!("{}; K is now empty, so that is the answer", self.working(value))
                    }
                    (_, gone) if tree.is_closing_brace(self.control) => match gone.is_empty() {
                        true => "the block ends".to_owned(),
                        false => format!("the block ends; {}", self.out_of_scope(gone)),
                    },
                    (_, gone) if gone.is_empty() => {
                        format!("the block ends; its value {} is dropped", self.shown(value))
                    }
                    (_, gone) => format!(
                        "the block ends; {}; {} is dropped",
                        self.out_of_scope(gone),
                        self.shown(value)
                    ),
                };
                step.say(sentence, [e(value), v(value)]);
            }
        }
        step.case =
            goes_on.then(|| match self.kont.iter_from(usize::from(rule == Rule::Result)).next() {
                None => "next: K is empty, so the run ends",
                Some(Frame::Loop(_)) => "next: pop loop(d), and C = d",
                Some(Frame::Block { left, .. }) if left.is_empty() => {
                    "next: pop the spent block, restore its E, go on"
                }
                Some(Frame::Call) => "next: the body has ended, so C = its return",
                Some(Frame::Join(_)) => {
                    "next: the thread ends; the last one pops join, and goes on"
                }
                Some(Frame::Try(_) | Frame::Limit(_) | Frame::Atomic(_)) => {
                    "next: pop the spent frame, go on"
                }
                Some(_) => "next: C = the top frame's first item",
            });
        if rule != Rule::Result && after.env.len() < self.env.len() {
            let gone = self.out_of_scope(after.env.len()..self.env.len());
            step.sentence += &format!("; the block ends, and {gone}");
        }
    }
    /// An expression's value; nothing if it has none, as an operand that `and` guards may not.
    pub fn shown(&self, expr: ExprId) -> String {
        self.eval().value(expr).map(|value| self.spoken(&value)).unwrap_or_default()
    }

    /// A value in a sentence. What is copied of an array is only its location.
    pub fn spoken(&self, value: &Value) -> String {
        match value {
            Value::Array(header) => format!("the location @{header}"),
            _ => self.store.cells.brief(value, BRIEF),
        }
    }

    /// `n + -1 is 2 + -1 = 1`: the expression, then with values for its variables, then its value.
    pub fn working(&self, expr: ExprId) -> String {
        let tree = &self.tree;
        let has_variables = std::cell::Cell::new(false);
        let filled = tree.filled(expr, BRIEF, &|part| {
            let is_named = tree[part].is_place()
                || matches!(tree[part], Expr::Limit)
                || self.eval().kept(part).is_some();
            let value = is_named.then(|| self.eval().value(part))?.ok()?;
            has_variables.set(true);
            Some(self.store.cells.brief(&value, BRIEF))
        });
        let code = tree.code(expr);
        let value = self.shown(expr);
        match tree[expr] {
            Expr::Int(_) | Expr::Bool(_) | Expr::Float(_) => format!("the value is {value}"),
            Expr::Unary(Unary::Minus, operand) if tree[operand].is_place() => {
                format!("{code} is {value}")
            }
            _ if tree[expr].is_place()
                || self.eval().kept(expr).is_some()
                || !has_variables.get() =>
            {
                format!("{code} is {value}")
            }
            // After a comparison, another `=` would be misread.
            _ if tree[expr].is_test() => format!("{code} is {filled}, which is {value}"),
            _ => format!("{code} is {filled} = {value}"),
        }
    }

    /// Says that some slots of E go out of scope, and names the last few.
    fn out_of_scope(&self, slots: Range<usize>) -> String {
        let names = Vec::from_iter(
            slots.clone().skip(slots.len().saturating_sub(6)).map(|slot| self.name_at(slot)),
        );
        let more = if slots.len() > names.len() { "…, " } else { "" };
        let verb = if slots.len() == 1 { "goes" } else { "go" };
        format!("{more}{} {verb} out of scope", names.join(", "))
    }
}
