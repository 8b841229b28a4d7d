//! Random While programs, against a big-step evaluator that shares no code with the machine.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::rc::Rc;

use cesk::{Options, Snapshot, StoreKind};
use num_bigint::BigInt;
use serde_json::{Value as Json, json};

use crate::random::{Dice, for_all};
use crate::support::*;

pub struct Generator<'a> {
    dice: &'a mut Dice,
    names: &'a [&'a str],
    /// Each variable, and whether it was declared as an array.
    scope: Vec<(&'a str, bool)>,
}

impl<'a> Generator<'a> {
    pub fn program(dice: &'a mut Dice, names: &'a [&'a str]) -> Json {
        Self { dice, names, scope: Vec::new() }.block(3)
    }

    /// Mostly one of the kind asked for, so that most programs run a while before they fail.
    fn variable(&mut self, is_array: bool) -> Option<Json> {
        let any = self.dice.below(30) == 29;
        let kind = |name| self.scope.iter().rfind(|it| it.0 == name).map(|it| it.1);
        let fits = |name: &&'a str| kind(*name).is_some_and(|kind| any || kind == is_array);
        let names = Vec::from_iter(self.names.iter().copied().filter(fits));
        (!names.is_empty()).then(|| json!(self.dice.pick(&names)))
    }

    /// Field 0 mostly holds a number, and field 1 anything.
    fn field(&mut self, index: i64) -> Option<Json> {
        let index = if self.dice.below(25) == 24 { self.number(1) } else { json!(index) };
        Some(json!([self.variable(true)?, index]))
    }

    fn number(&mut self, depth: usize) -> Json {
        match self.dice.below(if depth == 0 { 4 } else { 7 }) {
            0 => None,
            1 | 2 => self.variable(false),
            3 => self.field(0),
            _ => Some(json!([self.number(depth - 1), self.dice.pick(&["+", "*"]), self.number(0)])),
        }
        .unwrap_or_else(|| json!(self.dice.pick(&[0, 1, -1, 2, 7, i64::MAX, i64::MIN, 1 << 32])))
    }

    fn any(&mut self) -> Json {
        match self.dice.below(4) {
            0 => None,
            1 => self.field(1),
            _ => self.variable(true),
        }
        .unwrap_or_else(|| self.number(2))
    }

    fn block(&mut self, depth: usize) -> Json {
        let (outer, mut items) = (self.scope.len(), Vec::new());
        for _ in 0..self.dice.below(3) + if outer == 0 { 2 } else { 0 } {
            let (name, kind) = (self.dice.pick(self.names), self.dice.below(20));
            items.push(match kind {
                0..8 => json!(["let", name, "=", self.number(2)]),
                19 => json!(["vec", name, "=", []]),
                _ => json!(["vec", name, "=", [self.number(1), self.any()]]),
            });
            self.scope.push((name, kind >= 8));
        }
        items.push(json!("in"));
        (0..self.dice.below(5)).for_each(|_| items.push(self.statement(depth)));
        items.push(self.any());
        self.scope.truncate(outer);
        items.into()
    }

    fn statement(&mut self, depth: usize) -> Json {
        match self.dice.below(if depth == 0 { 4 } else { 9 }) {
            0 => self.variable(false).map(|x| json!([x, "=", self.number(2)])),
            1 => self.field(0).map(|field| json!([field, "=", self.number(2)])),
            2 | 3 => self.field(1).map(|field| json!([field, "=", self.any()])),
            4 => Some(json!(["if0", self.any(), self.block(depth - 1), self.statement(depth - 1)])),
            5 | 6 => Some(self.block(depth - 1)),
            _ => {
                let body = json!(["in", self.block(depth - 1), ["i", "=", ["i", "+", -1]], 0]);
                Some(json!([["let", "i", "=", self.dice.below(4)], "in", ["do0", "i", body], 0]))
            }
        }
        .unwrap_or(json!(["in", 0]))
    }
}

#[derive(Clone)]
enum Value {
    Int(BigInt),
    Array(Rc<[Place]>),
}

type Place = Rc<RefCell<Value>>;
type Evaluated<T> = Result<T, &'static str>;

const TOO_BIG: &str = "too big to be worth running";

#[derive(Default)]
struct BigStep {
    env: Vec<(Json, Place)>,
    /// The most cells that were live or needed at a declaration.
    peak: usize,
}

impl BigStep {
    fn place(&self, target: &Json) -> Evaluated<Place> {
        if target.is_string() {
            return Ok(self.env.iter().rfind(|it| it.0 == *target).unwrap().1.clone());
        }
        match (self.value(&target[0])?, self.value(&target[1])?) {
            (Value::Array(fields), Value::Int(at)) => {
                usize::try_from(at).ok().and_then(|at| fields.get(at).cloned())
            }
            _ => None,
        }
        .ok_or("indexing error")
    }

    fn value(&self, expr: &Json) -> Evaluated<Value> {
        if expr.is_number() {
            return Ok(Value::Int(expr.to_string().parse().unwrap()));
        }
        if expr.get(2).is_none() {
            return Ok(self.place(expr)?.borrow().clone());
        }
        match (self.value(&expr[0])?, self.value(&expr[2])?) {
            (Value::Int(a), _) if a.bits() > 2000 => Err(TOO_BIG),
            (Value::Int(a), Value::Int(b)) => {
                Ok(Value::Int(if expr[1] == "+" { a + b } else { a * b }))
            }
            _ => Err("number expected"),
        }
    }

    fn is_zero(&self, expr: &Json) -> Evaluated<bool> {
        Ok(matches!(self.value(expr)?, Value::Int(n) if n == BigInt::ZERO))
    }

    fn declare(&mut self, name: &Json, value: Value, need: usize) {
        let mut pending = Vec::from_iter(self.env.iter().map(|it| it.1.clone()));
        let (mut live, mut seen) = (0, HashSet::new());
        while let Some(place) = pending.pop() {
            live += 1;
            if let Value::Array(fields) = &*place.borrow()
                && seen.insert(Rc::as_ptr(fields))
            {
                live += 1;
                pending.extend(fields.iter().cloned());
            }
        }
        self.peak = self.peak.max(live + need);
        self.env.push((name.clone(), Rc::new(value.into())));
    }

    fn item(&mut self, item: &Json) -> Evaluated<()> {
        match item[0].as_str() {
            _ if item == "in" => {}
            Some("let") => self.declare(&item[1], self.value(&item[3])?, 1),
            Some("vec") => {
                let fields = item[3].as_array().unwrap().iter();
                let need = fields.len() + 2;
                let fields = fields.map(|field| Ok(Rc::new(self.value(field)?.into())));
                self.declare(&item[1], Value::Array(fields.collect::<Evaluated<_>>()?), need);
            }
            Some("if0") => self.item(&item[if self.is_zero(&item[1])? { 2 } else { 3 }])?,
            Some("do0") => {
                while !self.is_zero(&item[1])? {
                    self.item(&item[2])?;
                }
            }
            _ if item[1] == "=" => _ = self.place(&item[0])?.replace(self.value(&item[2])?),
            _ => _ = self.block(item)?,
        }
        Ok(())
    }

    fn block(&mut self, block: &Json) -> Evaluated<Value> {
        let (outer, (result, items)) =
            (self.env.len(), block.as_array().unwrap().split_last().unwrap());
        items.iter().try_for_each(|item| self.item(item))?;
        let value = self.value(result);
        self.env.truncate(outer);
        value
    }
}

fn unload(value: &Value, open: &[*const [Place]]) -> Json {
    match value {
        Value::Int(n) => n.to_string().parse().unwrap(),
        Value::Array(fields) if open.contains(&Rc::as_ptr(fields)) => json!("cycle"),
        Value::Array(fields) => {
            let open = [open, &[Rc::as_ptr(fields)]].concat();
            fields.iter().map(|field| unload(&field.borrow(), &open)).collect()
        }
    }
}

/// A program, its answer or error, and the least space in which it runs.
pub fn solved(dice: &mut Dice) -> Option<(String, String, usize)> {
    let (program, mut evaluator) =
        (Generator::program(dice, &["a", "b", "c", "d"]), BigStep::default());
    let answer = match evaluator.block(&program) {
        Ok(value) => unload(&value, &[]).to_string(),
        Err(TOO_BIG) => return None,
        Err(words) => words.to_owned(),
    };
    Some((program.to_string(), answer, evaluator.peak))
}

#[test]
fn the_machine_agrees_with_the_big_step_evaluator() {
    let (failures, cycles) = (Cell::new(0), Cell::new(0));
    for_all(1000, |dice| {
        let Some((program, expected, _)) = solved(dice) else { return };
        for store in [StoreKind::Plain, StoreKind::Copying] {
            let options = Options::default().with_store(store);
            assert_eq!(answer_with("a.json", &program, &options), expected, "{program}");
        }
        failures.set(failures.get() + usize::from(expected.contains(' ')));
        cycles.set(cycles.get() + usize::from(expected.contains("cycle")));
    });
    assert!((50..600).contains(&failures.get()) && cycles.get() > 20, "{failures:?} {cycles:?}");
}

#[test]
fn going_back_and_forth_gives_equal_states() {
    let seen = |state: &Snapshot| {
        let values = ["a", "b", "c", "d", "i"].map(|name| state.evaluate(name).ok());
        (values, state.explain(), state.outcome().map(Result::ok))
    };
    for_all(100, |dice| {
        let Some((program, _, peak)) = solved(dice) else { return };
        let states = states("a.json", &program, &space(peak + 2)).unwrap();
        let history = Vec::from_iter(states.map(|state| (seen(&state), state)));
        for (at, (then, state)) in history.iter().enumerate().rev() {
            assert_eq!(seen(state), *then, "{program}");
            assert_eq!(
                state.step().map(|next| seen(&next)).as_ref(),
                history.get(at + 1).map(|it| &it.0)
            );
        }
    });
}

#[test]
fn json_survives_a_trip_through_the_readable_syntax() {
    const ODD: [&str; 16] = [
        "else",
        "space",
        "n-1",
        "",
        "a b",
        "1",
        "é",
        "変数",
        "\"\\",
        "\n\t",
        "\u{1b}[2J",
        "//",
        "while",
        "}",
        "\u{202e}",
        "x\u{301}",
    ];
    for_all(80, |dice| {
        let names = [(); 4].map(|()| dice.pick(&ODD));
        let bounded = dice.below(3) == 2;
        let mut program = Generator::program(dice, &names);
        if bounded {
            program = json!({ "space": 40, "program": program });
        }
        let readable = cesk("fmt - --lang json --to while", program.to_string()).ok();
        let back = cesk("fmt - --lang while --to json", &readable).ok();
        assert_eq!(back.parse::<Json>().unwrap(), program, "{readable}");
    });
}
