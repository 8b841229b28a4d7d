//! Says what the next step does, by letting a copy of the state take it.

use super::ast::{Atom, AtomId, Exp};
use super::print::phrase;
use super::rules::{Cesk, Rule};
use super::store::Value;
use crate::machine::RuleSet;
use crate::machine::{BRIEF, Narration, Stop};
use crate::source::Writer;
use crate::source::text::count;

/// The most atoms of an expression that are searched for the cells it reads.
const READ_SEARCH: usize = 256;

impl Cesk {
    pub fn narration(&self) -> Option<Narration> {
        let mut after = self.clone();
        let mut narration = match after.rule() {
            Ok(rule) => self.fired(rule, &after),
            Err(Stop::Collect { need }) => {
                Narration::collect(Some(&self.store.quota), self.store.used(), need)
            }
            Err(Stop::Fail(error)) => Narration::error(&error),
            Err(Stop::Idle) => return None,
        };
        narration.reads = self.reads();
        Some(narration)
    }

    fn fired(&self, rule: Rule, after: &Self) -> Narration {
        let (program, eval) = (&self.program, self.eval());
        let value = |atom| eval.value(atom).unwrap_or(Value::Void);
        let shown = |atom| eval.brief(&value(atom));
        let is = |atom| match (eval.code(atom), shown(atom)) {
            (code, value) if code == value => format!("the value is {value}"),
            (code, value) => format!("{code} is {value}"),
        };
        let mut narration = Narration::new(rule.name());
        if let (1, Some(address)) = (after.fresh, after.env.newest()) {
            narration.written = Some(after.eval().datum(&after.store[address].value));
        }
        (narration.sentence, narration.letters) = match program[self.control] {
            Exp::Return(atom) => {
                let mut letters = vec![("a", eval.code(atom)), ("v", shown(atom))];
                letters
                    .extend(self.kont.top().map(|frame| ("x", program.name(frame.var).to_owned())));
                (format!("{}, {}", is(atom), after.given()), letters)
            }
            Exp::Let { var, value, .. } => {
                let (x, e) = (program.name(var).to_owned(), phrase(program, value, BRIEF));
                (format!("{e} runs first; a frame waits to bind {x}"), vec![("x", x), ("e", e)])
            }
            Exp::If { test, .. } => {
                let branch = if rule == Rule::IfTrue { "first" } else { "second" };
                (
                    format!("{}, so the {branch} branch runs", is(test)),
                    vec![("a", eval.code(test)), ("v", shown(test))],
                )
            }
            Exp::Set { target, value: atom, .. } => {
                narration.written = Some(eval.datum(&value(atom)));
                let x = eval.code(target);
                let sentence = format!(
                    "{}, written to {x} (@{}); void is {}",
                    is(atom),
                    after.assigned,
                    after.given()
                );
                (sentence, vec![("x", x), ("a", eval.code(atom)), ("v", shown(atom))])
            }
            Exp::Letrec { .. } => {
                let sentence = format!(
                    "{} made first, so the values can refer to them: {}",
                    count(after.fresh, "cell"),
                    after.bound(false)
                );
                (sentence, vec![("x …", after.bound(false))])
            }
            Exp::CallCc(function) => {
                let k = format!("K ({}) becomes a value", count(self.kont.len(), "frame"));
                let sentence = match value(function) {
                    Value::Closure(..) => format!("{k}, bound to {}", after.bound(false)),
                    _ => format!("{k}, {}", after.given()),
                };
                (sentence, vec![("f", shown(function)), ("K", count(self.kont.len(), "frame"))])
            }
            Exp::Call { function, arguments } => {
                let arguments = Writer::phrase(BRIEF, |out| {
                    out.list(&program[arguments], " ", |out, &it| out.put(&shown(it)))
                });
                let sentence = self.call_sentence(function, &value(function), &arguments, after);
                (sentence, vec![("f", shown(function)), ("v …", arguments)])
            }
        };
        narration
    }

    fn call_sentence(
        &self,
        function: AtomId,
        callee: &Value,
        arguments: &str,
        after: &Self,
    ) -> String {
        let f = self.eval().code(function);
        match callee {
            Value::Closure(..) => {
                let with =
                    if after.fresh == 0 { "no arguments".to_owned() } else { after.bound(true) };
                format!("{f} is called with {with}; K stays at {}", count(self.kont.len(), "frame"))
            }
            Value::Continuation(_) => {
                format!(
                    "{f} is a continuation: K is abandoned for it, and {arguments} is {}",
                    after.given()
                )
            }
            Value::Prim(super::prims::Prim::CallCc) if after.answer.is_none() => {
                format!(
                    "{f} is call/cc: {arguments} is called with K as a value, which binds {}",
                    after.bound(false)
                )
            }
            _ => {
                format!("{f} is a primitive, applied to {arguments}; a value is {}", after.given())
            }
        }
    }

    /// Where the step that led here put the value that it gave.
    fn given(&self) -> String {
        match self.answer {
            Some(_) => "given to halt as the answer".to_owned(),
            None => format!("given to K, which binds {}", self.bound(false)),
        }
    }

    /// The bindings that the step which led here made.
    fn bound(&self, with_values: bool) -> String {
        let addresses: Vec<usize> = self.store.chain(self.env).take(self.fresh).collect();
        Writer::phrase(2 * BRIEF, |out| {
            out.list(addresses.into_iter().rev(), ", ", |out, address| {
                let cell = &self.store[address];
                let value = if with_values {
                    format!(" = {}", self.eval().brief(&cell.value))
                } else {
                    String::new()
                };
                out.put(&format!("{}{value} (@{address})", self.program.name(cell.var)));
            });
        })
    }

    fn reads(&self) -> Vec<usize> {
        let mut pending: Vec<AtomId> = match self.program[self.control] {
            Exp::Set { value, .. } => vec![value],
            // Its atoms belong to an E that does not exist yet.
            Exp::Letrec { .. } => Vec::new(),
            _ => self.program.atoms_of(self.control).take(READ_SEARCH).collect(),
        };
        let mut reads = Vec::new();
        for _ in 0..READ_SEARCH {
            let Some(atom) = pending.pop() else { break };
            if let Atom::Apply(_, operands) = self.program[atom] {
                pending.extend(self.program[operands].iter().take(READ_SEARCH));
            }
            reads.extend(self.eval().address(atom));
        }
        reads.sort_unstable();
        reads.dedup();
        reads
    }
}
