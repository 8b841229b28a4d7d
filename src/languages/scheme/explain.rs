//! Says what the next step does, by letting a copy of the state take it.

use super::ast::{AtomId, Atoms, Exp};
use super::rules::{Cesk, Rule};
use super::value::{Frame, Value};
use super::wording::shortened;
use crate::machine::{BRIEF, Narration, RuleSet, Rules, Stop, StoreView};
use crate::memory::Frozen;
use crate::source::Writer;
use crate::source::text::{count, fit, quote};

impl Cesk {
    pub fn narration(&self) -> Option<Narration> {
        let mut after = self.clone();
        let mut narration = match after.fire() {
            Ok(rule) => self.fired(rule, &after),
            Err(Stop::Collect { need }) => {
                Narration::collect(Some(&self.store.quota), self.store.used(), need)
            }
            Err(Stop::Fail(error)) => Narration::error(&error),
            Err(Stop::Idle) => return None,
        };
        self.observe().reads.into_iter().for_each(|read| narration.add_read(read));
        Some(narration)
    }

    fn fired(&self, rule: Rule, after: &Self) -> Narration {
        let (program, eval) = (&self.program, self.eval());
        let mut narration = Narration::new(rule.name());
        let written = after
            .store
            .overwritten()
            .next()
            .or(after.env.newest().filter(|_| after.fresh().len() == 1));
        narration.written = written.and_then(|address| after.cell(address)).map(|cell| {
            (
                cell.place.map_or(format!("@{}", cell.address), |place| {
                    format!("{place} (@{})", cell.address)
                }),
                cell.value,
            )
        });
        let gives = Some(if self.kont.len() == 0 {
            "give: K is halt, so that is the answer"
        } else {
            "give: pop letk(x, E′, b); C = b, E = E′ with x"
        });
        let given = || after.given(self.kont.top());
        (narration.sentence, narration.letters, narration.case) = match program[self.control] {
            Exp::Return(atom) => (
                format!("{}, {}", self.is(atom), given()),
                vec![("a", self.atom_text(atom)), ("v", self.shown(atom))],
                gives,
            ),
            Exp::Let { var, value, body } => {
                let (frame, e) = (
                    Frame { var, body, env: self.env },
                    shortened(&self.exp_text(value, self.env, BRIEF), BRIEF - 8),
                );
                let waiting = match (
                    self.is_hidden(var),
                    program[var].scope.start() < program[var].scope.end(),
                ) {
                    (true, true) => format!("{} waits on K", self.frame_text(&frame)),
                    (true, false) => "the rest waits on K".to_owned(),
                    _ => format!("a frame waits to bind {}", self.name(var)),
                };
                let x = if self.is_hidden(var) { "□".to_owned() } else { self.name(var) };
                (format!("{e} runs first; {waiting}"), vec![("x", x), ("e", e)], None)
            }
            Exp::If { test, .. } => {
                let source = self.exp_text(self.control, self.env, BRIEF);
                let form = source.get(1..).and_then(|rest| rest.split([' ', '(', '[', '{']).next());
                let consequence = match (form, rule == Rule::IfTrue) {
                    (Some("if"), true) => "the first branch runs",
                    (Some("if"), false) => "the second branch runs",
                    (Some("and"), true) | (Some("or"), false) => "the next operand is tried",
                    (Some("and" | "or"), _) => "that settles it",
                    (Some("when"), true) | (Some("unless"), false) => "the body runs",
                    (Some("when" | "unless"), _) => "the body is passed over",
                    (Some("do"), true) => "the loop ends",
                    (Some("do"), false) => "the loop goes on",
                    (_, true) => "this clause is taken",
                    (_, false) => "this clause is passed over",
                };
                (
                    format!("{}, so {consequence}", self.is(test)),
                    vec![("a", self.atom_text(test)), ("v", self.shown(test))],
                    None,
                )
            }
            Exp::Set { target, value, .. } => {
                let (x, address) = (self.atom_text(target), after.store.overwritten().start);
                let sentence = format!(
                    "{}, written to {x} (@{address}){}",
                    self.is(value),
                    self.void_given(after)
                );
                (
                    sentence,
                    vec![("x", x), ("a", self.atom_text(value)), ("v", self.shown(value))],
                    gives,
                )
            }
            Exp::Letrec { .. } => {
                let (made, bound) = (count(after.fresh().len(), "cell"), after.bound(false));
                (
                    format!("{made} made first, so that a definition can be recursive: {bound}"),
                    vec![("x …", bound)],
                    None,
                )
            }
            Exp::Quote(number) => {
                let value = after.constant(number).unwrap_or(Value::Void);
                let how = if self.constant(number).is_some() {
                    "was made before"
                } else {
                    "is made, once and for all"
                };
                (
                    format!(
                        "the constant {} {how}, at @{}; it is {}",
                        after.eval().brief(&value),
                        value.cells().start,
                        given()
                    ),
                    vec![("p", "quote".to_owned())],
                    gives,
                )
            }
            Exp::Change(prim, operands) => (
                self.changed(after),
                vec![("p", prim.name().to_owned()), ("v …", self.listed(operands))],
                gives,
            ),
            Exp::CallCc(function) => {
                let frames = count(self.kont.len(), "frame");
                let (fate, case) = match eval.value(function) {
                    Ok(Value::Closure(..)) => {
                        (format!("bound to {}", after.bound(false)), Some(ENTERS))
                    }
                    _ => (format!("passed to {}", self.shown(function)), None),
                };
                (
                    format!("K ({frames}) becomes a value, {fate}"),
                    vec![("f", self.shown(function)), ("K", frames)],
                    case,
                )
            }
            Exp::Call { function, arguments } => {
                let (sentence, case) = self.called(function, arguments, after);
                (
                    sentence,
                    vec![("f", self.shown(function)), ("v …", self.listed(arguments))],
                    Some(case),
                )
            }
        };
        narration
    }

    fn shown(&self, atom: AtomId) -> String {
        self.eval().brief(&self.eval().value(atom).unwrap_or(Value::Void))
    }

    fn is(&self, atom: AtomId) -> String {
        match (self.atom_text(atom), self.shown(atom)) {
            (code, value) if code.trim_start_matches('\'') == value => {
                format!("the value is {value}")
            }
            (code, value) => format!("{code} is {value}"),
        }
    }

    fn listed(&self, atoms: Atoms) -> String {
        Writer::phrase(BRIEF, |out| {
            out.list(&self.program[atoms], " ", |out, &atom| out.put(&self.shown(atom)))
        })
    }

    fn called(&self, function: AtomId, arguments: Atoms, after: &Self) -> (String, &'static str) {
        let (f, arguments) = (shortened(&self.atom_text(function), 24), self.listed(arguments));
        let with =
            || if after.fresh().is_empty() { "no arguments".to_owned() } else { after.bound(true) };
        match self.eval().value(function) {
            Ok(Value::Closure(..)) if self.program.position(self.control).is_tail => {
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
        let (eval, text) = (after.eval(), after.output.since(self.output.len()));
        let result = after
            .answer
            .as_ref()
            .or_else(|| Some(&after.store[after.env.newest()?].value))
            .unwrap_or(&Value::Void);
        let made = after.store.used() - self.store.used() - self.kont.top().iter().len();
        match after.store.overwritten().next() {
            Some(address) => {
                let cell = after.cell(address).and_then(|cell| cell.part).map(|(whole, label)| {
                    match &*label {
                        "car" | "cdr" => format!(", the {label} of the pair at @{}", whole.start),
                        field if field.starts_with('[') => {
                            format!(", field {field} of the vector at @{}", whole.start)
                        }
                        _ => format!(", the {label} of @{}", whole.start),
                    }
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
            .is_some_and(|frame| self.is_hidden(frame.var) && self.program.name(frame.var) == "_");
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
            Some(frame) if self.program.name(frame.var) == "_" => {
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
