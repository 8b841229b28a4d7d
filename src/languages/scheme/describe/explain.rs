//! What each rule does, in a sentence with this state's values.

use std::ops::Range;

use super::wording::shortened;
use crate::languages::scheme::machine::{Cesk, Frame, Rule, Value};
use crate::languages::scheme::syntax::{Atom, AtomId, Atoms, Choice, Exp};
use crate::machine::{BRIEF, Explain, Field, Narration, Observed, StoreView};
use crate::memory::Frozen;
use crate::source::Writer;
use crate::source::text::{count, fit, quote};

impl Explain for Cesk {
    fn observe(&self) -> Observed {
        self.watch_interpreter()
    }

    fn tell(&self, rule: Rule, after: &Self, step: &mut Narration) {
        let bound = after.env.newest().filter(|_| after.fresh().len() == 1);
        let written = after.store.overwritten().next().or(bound);
        step.written =
            written.and_then(|address| after.cell(address)).map(|cell| match cell.place {
                Some(place) => (format!("{place} (@{})", cell.address), cell.value),
                None => (format!("@{}", cell.address), cell.value),
            });
        if matches!(rule, Rule::Return | Rule::Set | Rule::Alloc | Rule::Effect) {
            step.case = Some(match self.kont.top() {
                None => "give: K is halt, so that is the answer",
                Some(_) => "give: pop letk(x, E′, b); C = b, E = E′ with x",
            });
        }
        let given = || after.given(self.kont.top());
        let a = |atom| ("a", self.atom_text(atom));
        let v = |atom| ("v", self.shown(atom));
        match self.tree[self.control] {
            Exp::Return(atom) => {
                step.say(format!("{}, {}", self.is(atom), given()), [a(atom), v(atom)])
            }
            Exp::Let { var, value, body } => {
                let frame = Frame { var, body, env: self.env };
                let e = shortened(&self.exp_text(value, self.env, BRIEF), BRIEF - 8);
                let is_operand = self.tree[var].scope.start() < self.tree[var].scope.end();
                let waiting = match self.is_hidden(var) {
                    true if is_operand => format!("{} waits on K", self.frame_text(&frame)),
                    true => "the rest waits on K".to_owned(),
                    false => format!("a frame waits to bind {}", self.name(var)),
                };
                let x = if self.is_hidden(var) { "□".to_owned() } else { self.name(var) };
                step.say(format!("{e} runs first; {waiting}"), [("x", x), ("e", e)]);
            }
            Exp::If { form, test, .. } => {
                let form = if self.is_as_written { form } else { Choice::If };
                let consequence = match (form, rule == Rule::IfTrue) {
                    (Choice::If, true) => "the first branch runs",
                    (Choice::If, false) => "the second branch runs",
                    (Choice::And, true) | (Choice::Or, false) => "the next operand is tried",
                    (Choice::And | Choice::Or, _) => "that settles it",
                    (Choice::When, true) | (Choice::Unless, false) => "the body runs",
                    (Choice::When | Choice::Unless, _) => "the body is passed over",
                    (Choice::Do, true) => "the loop ends",
                    (Choice::Do, false) => "the loop goes on",
                    (Choice::Clause, true) => "this clause is taken",
                    (Choice::Clause, false) => "this clause is passed over",
                };
                step.say(format!("{}, so {consequence}", self.is(test)), [a(test), v(test)]);
            }
            Exp::Set { target, value, .. } => {
                let x = self.atom_text(target);
                let address = after.store.overwritten().start;
                let void = self.void_given(after);
                let sentence = format!("{}, written to {x} (@{address}){void}", self.is(value));
                step.say(sentence, [("x", x), a(value), v(value)]);
            }
            Exp::Letrec { .. } => {
                let (made, bound) = (count(after.fresh().len(), "cell"), after.bound(false));
                let sentence =
                    format!("{made} made first, so that a definition can be recursive: {bound}");
                step.say(sentence, [("x …", bound)]);
            }
            Exp::Quote(number) => {
                let value = after.constant(number).unwrap_or(Value::Void);
                let how = self
                    .constant(number)
                    .map_or("is made, once and for all", |_| "was made before");
                let constant = after.eval().brief(&value);
                let at = value.cells().start;
                let sentence =
                    format!("the constant {constant} {how}, at @{at}; it is {}", given());
                step.say(sentence, [("p", "quote".to_owned())]);
            }
            Exp::Change(prim, operands) => {
                let letters = [("p", prim.name().to_owned()), ("v …", self.listed(operands))];
                step.say(self.changed(after), letters);
            }
            Exp::CallCc(function) => {
                let frames = count(self.kont.len(), "frame");
                let mut fate = format!("passed to {}", self.shown(function));
                if let Ok(Value::Closure(..)) = self.eval().value(function) {
                    fate = format!("bound to {}", after.bound(false));
                    step.case = Some(ENTERS);
                }
                let sentence = format!("K ({frames}) becomes a value, {fate}");
                step.say(sentence, [("f", self.shown(function)), ("K", frames)]);
            }
            Exp::Call { function, arguments } => {
                let (sentence, case) = self.called(function, arguments, after);
                step.say(sentence, [("f", self.shown(function)), ("v …", self.listed(arguments))]);
                step.case = Some(case);
            }
        }
    }
}

impl Cesk {
    fn shown(&self, atom: AtomId) -> String {
        self.eval().brief(&self.eval().value(atom).unwrap_or(Value::Void))
    }

    fn is(&self, atom: AtomId) -> String {
        match self.tree[atom] {
            Atom::Literal(_) | Atom::Lambda(_) => format!("the value is {}", self.shown(atom)),
            Atom::Var { var, .. } if self.is_hidden(var) => {
                format!("the value is {}", self.shown(atom))
            }
            Atom::Apply(prim, ..) if prim.name() == "void" => "the value is void".to_owned(),
            _ => format!("{} is {}", self.atom_text(atom), self.shown(atom)),
        }
    }

    fn listed(&self, atoms: Atoms) -> String {
        Writer::phrase(BRIEF, |out| {
            out.list(&self.tree[atoms], " ", |out, &atom| out.put(&self.shown(atom)))
        })
    }

    fn called(&self, function: AtomId, arguments: Atoms, after: &Self) -> (String, &'static str) {
        let f = shortened(&self.atom_text(function), 24);
        let arguments = self.listed(arguments);
        let with =
            || if after.fresh().is_empty() { "no arguments".to_owned() } else { after.bound(true) };
        match self.eval().value(function) {
            Ok(Value::Closure(..)) if self.tree.position(self.control).is_tail => {
                (format!("{f} is called with {}: a tail call, so K does not grow", with()), ENTERS)
            }
            Ok(Value::Closure(..)) => (format!("{f} is called with {}", with()), ENTERS),
            Ok(Value::Continuation(kont)) => {
                let sentence = format!(
                    "{f} is a continuation: {}; {arguments} is {}",
                    self.exchange(&kont),
                    after.given(kont.top())
                );
                (sentence, "apply: K = the continuation's; give v to it")
            }
            Ok(Value::Prim(prim)) if prim.name() == "call/cc" => {
                (format!("{f} is call/cc, so {arguments} is called with K as a value"), ENTERS)
            }
            Ok(Value::Prim(prim)) if prim.is_control() => {
                (format!("{f} calls a procedure with the items of a list: {arguments}"), ENTERS)
            }
            Ok(Value::Prim(prim)) if !prim.is_atomic() => {
                (format!("{f} is {}: {}", prim.name(), self.changed(after)), PRIMITIVE)
            }
            _ => (
                format!(
                    "{f} is a primitive, applied to {arguments}; its value is {}",
                    after.given(self.kont.top())
                ),
                PRIMITIVE,
            ),
        }
    }

    /// What becomes of K when a continuation is called. Frames that both have are not counted.
    fn exchange(&self, other: &Frozen<Frame>) -> String {
        let (own, lower) = (self.kont.len(), self.kont.len().min(other.len()));
        let mut aligned =
            self.kont.iter_from(own - lower).zip(other.iter_from(other.len() - lower)).take(1000);
        let shared = aligned.position(|(a, b)| a == b).map_or(0, |different| lower - different);
        let dropped = match own - shared {
            0 => "no frame is dropped".to_owned(),
            1 => "1 frame is dropped".to_owned(),
            n => format!("{n} frames are dropped"),
        };
        match (other.len() - shared, other.top()) {
            (1, Some(top)) => format!("{dropped}, and {} comes back", self.frame_text(top)),
            (n @ 2.., Some(top)) => {
                format!("{dropped}, and {n} come back, with {} on top", self.frame_text(top))
            }
            _ => format!("{dropped}, and none is added"),
        }
    }

    /// What a primitive that allocates, overwrites or prints did on the way to `after`.
    fn changed(&self, after: &Self) -> String {
        let eval = after.eval();
        let text = after.output.since(self.output.len());
        let result = after
            .answer
            .as_ref()
            .or_else(|| Some(&after.store[after.env.newest()?].value))
            .unwrap_or(&Value::Void);
        let made = after.store.used() - self.store.used() - self.kont.top().iter().len();
        match after.store.overwritten().next() {
            Some(address) => {
                let part = after.cell(address).and_then(|cell| cell.part);
                let cell = part.map(|(Range { start, .. }, field)| match field {
                    Field::Named("car" | "cdr") => format!(", the {field} of the pair at @{start}"),
                    Field::Index(_) => format!(", field {field} of the vector at @{start}"),
                    _ => format!(", the {field} of @{start}"),
                });
                format!(
                    "{} is written to @{address}{}{}",
                    eval.brief(&after.store[address].value),
                    cell.unwrap_or_default(),
                    self.void_given(after)
                )
            }
            None if made > 0 => {
                format!(
                    "{} takes {} from @{}, and is {}",
                    eval.brief(result),
                    count(made, "new cell"),
                    result.cells().start,
                    after.given(self.kont.top())
                )
            }
            None if !matches!(result, Value::Void) => format!(
                "{} needs no new cell, and is {}",
                eval.brief(result),
                after.given(self.kont.top())
            ),
            None if text.is_empty() => format!("nothing is printed{}", self.void_given(after)),
            None => {
                format!("{} joins the output{}", quote(&fit(&text, BRIEF)), self.void_given(after))
            }
        }
    }

    /// A void that is only dropped goes without saying.
    fn void_given(&self, after: &Self) -> String {
        let is_dropped = self
            .kont
            .top()
            .is_some_and(|frame| self.is_hidden(frame.var) && self.tree.name(frame.var) == "_");
        if is_dropped {
            String::new()
        } else {
            format!("; void is {}", after.given(self.kont.top()))
        }
    }

    /// What became of the value that the step which led here gave to this frame.
    fn given(&self, frame: Option<&Frame>) -> String {
        match frame {
            None => "given to halt as the answer".to_owned(),
            Some(frame) if !self.is_hidden(frame.var) => {
                format!("given to K, which binds {}", self.bound(false))
            }
            Some(frame) if self.tree[frame.var].is_printed => {
                "given to the top level, which prints all but void".to_owned()
            }
            Some(frame) if self.tree.name(frame.var) == "_" => {
                "given to K, which drops it".to_owned()
            }
            Some(frame) => format!("given to {}", self.frame_text(frame)),
        }
    }

    /// The cells of the bindings that the step which led here made, newest first.
    fn fresh(&self) -> Vec<usize> {
        self.store.chain(self.env).take_while(|&address| self.store.is_fresh(address)).collect()
    }

    fn bound(&self, with_values: bool) -> String {
        Writer::phrase(2 * BRIEF, |out| {
            out.list(self.fresh().into_iter().rev(), ", ", |out, address| {
                let cell = &self.store[address];
                let value = if with_values {
                    format!(" = {}", self.eval().brief(&cell.value))
                } else {
                    String::new()
                };
                let name = if self.is_hidden(cell.var) {
                    "the loop".to_owned()
                } else {
                    self.name(cell.var)
                };
                out.put(&format!("{name}{value} (@{address})"));
            });
        })
    }
}

const ENTERS: &str = "apply: C = f's body, E = f's E with the parameters";
const PRIMITIVE: &str = "apply: give the primitive's result to K";
