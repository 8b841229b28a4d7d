//! Random Scheme programs, with effects and shadowing, against a direct evaluator.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use num_bigint::BigInt;
use serde_json::{Value as Tree, json};

use crate::random::{Dice, for_all};
use crate::support::*;

/// Among them a primitive, and names that the normaliser might make up.
const NAMES: [&str; 6] = ["x", "y", "t1", "t2", "*", "_"];

struct Generator<'a> {
    dice: &'a mut Dice,
    /// Each variable, and whether it is a function of one number.
    scope: Vec<(&'static str, bool)>,
}

impl Generator<'_> {
    fn kind(&self, name: &str) -> Option<bool> {
        self.scope.iter().rfind(|it| it.0 == name).map(|it| it.1)
    }

    fn variable(&mut self, is_function: bool) -> Option<Tree> {
        let names =
            Vec::from_iter(NAMES.into_iter().filter(|name| self.kind(name) == Some(is_function)));
        (!names.is_empty()).then(|| json!(self.dice.pick(&names)))
    }

    fn within(&mut self, bound: &[(&'static str, bool)], depth: usize) -> Tree {
        self.scope.extend(bound);
        let body = self.number(depth);
        self.scope.truncate(self.scope.len() - bound.len());
        body
    }

    fn function(&mut self, depth: usize) -> Tree {
        self.variable(true).filter(|_| self.dice.below(2) == 0).unwrap_or_else(|| {
            let x = self.dice.pick(&NAMES);
            json!(["λ", [x], self.within(&[(x, false)], depth)])
        })
    }

    fn test(&mut self, depth: usize) -> Tree {
        match self.dice.below(if depth == 0 { 1 } else { 3 }) {
            0 => json!(["<", self.number(depth), self.number(depth)]),
            _ => {
                json!([self.dice.pick(&["and", "or"]), self.test(depth - 1), self.test(depth - 1)])
            }
        }
    }

    fn number(&mut self, depth: usize) -> Tree {
        let (d, first) = (depth.saturating_sub(1), self.dice.below(NAMES.len()));
        let (x, y) = (NAMES[first], NAMES[(first + 1) % NAMES.len()]);
        match self.dice.below(if depth == 0 { 3 } else { 16 }) {
            0 => None,
            1 | 2 => self.variable(false),
            3 if self.kind("*").is_none() => Some(json!(["*", self.number(d), self.number(d)])),
            3..6 => Some(json!(["-", self.number(d), self.number(d), self.number(d)])),
            6 | 7 => self
                .variable(false)
                .map(|x| json!(["begin", ["set!", x, self.number(d)], self.number(d)])),
            8 => Some(json!(["if", self.test(d), self.number(d), self.number(d)])),
            9 | 10 => Some(json!([self.function(d), self.number(d)])),
            11 => {
                let bindings = json!([[x, self.number(d)], [y, self.function(d)]]);
                Some(json!(["let", bindings, self.within(&[(x, false), (y, true)], d)]))
            }
            12 | 13 => {
                let bindings = json!([[x, self.number(d)], [y, self.within(&[(x, false)], d)]]);
                Some(json!(["let*", bindings, self.within(&[(x, false), (y, false)], d)]))
            }
            14 => {
                // The first value may read the second too early.
                let both = [(x, false), (y, false)];
                let bindings = json!([[x, self.number(0)], [y, self.within(&both, d)]]);
                Some(json!(["letrec", bindings, self.within(&both, d)]))
            }
            _ => Some(json!(["call/cc", ["λ", [x], self.within(&[(x, true)], d)]])),
        }
        .unwrap_or_else(|| json!(self.dice.below(20)))
    }
}

#[derive(Clone)]
enum Value<'a> {
    Int(BigInt),
    Bool(bool),
    Closure(&'a Tree, Env<'a>),
    Escape(&'a Tree),
}

type Env<'a> = Vec<(&'a Tree, Rc<RefCell<Option<Value<'a>>>>)>;

enum Abort<'a> {
    /// To the `call/cc` with this code. No generated program re-enters one, or recurses.
    Jump(&'a Tree, Value<'a>),
    Unassigned,
}

fn with<'a>(env: &Env<'a>, name: &'a Tree, value: Option<Value<'a>>) -> Env<'a> {
    [&env[..], &[(name, Rc::new(value.into()))]].concat()
}

fn apply<'a>(function: Value<'a>, argument: Value<'a>) -> Result<Value<'a>, Abort<'a>> {
    match function {
        Value::Closure(lambda, env) => eval(&lambda[2], &with(&env, &lambda[1][0], Some(argument))),
        Value::Escape(to) => Err(Abort::Jump(to, argument)),
        _ => unreachable!("only functions are called"),
    }
}

fn eval<'a>(e: &'a Tree, env: &Env<'a>) -> Result<Value<'a>, Abort<'a>> {
    let cell =
        |name: &Tree, env: &Env<'a>| env.iter().rfind(|it| it.0 == name).map(|it| it.1.clone());
    let int = |at: usize| match eval(&e[at], env)? {
        Value::Int(n) => Ok(n),
        _ => unreachable!("operands are numbers"),
    };
    let holds = |at: usize| Ok(!matches!(eval(&e[at], env)?, Value::Bool(false)));
    Ok(match e[0].as_str().filter(|_| cell(&e[0], env).is_none()) {
        _ if e.is_number() => Value::Int(e.as_u64().unwrap().into()),
        _ if e.is_string() => cell(e, env).unwrap().borrow().clone().ok_or(Abort::Unassigned)?,
        Some("λ") => Value::Closure(e, env.clone()),
        Some("*") => Value::Int(int(1)? * int(2)?),
        Some("-") => Value::Int(int(1)? - int(2)? - int(3)?),
        Some("<") => Value::Bool(int(1)? < int(2)?),
        Some("and") => Value::Bool(holds(1)? && holds(2)?),
        Some("or") => Value::Bool(holds(1)? || holds(2)?),
        Some("if") => eval(&e[if holds(1)? { 2 } else { 3 }], env)?,
        Some("begin") => eval(&e[1], env).and_then(|_| eval(&e[2], env))?,
        Some("set!") => {
            cell(&e[1], env).unwrap().replace(Some(eval(&e[2], env)?));
            Value::Bool(false)
        }
        Some(form @ ("let" | "let*" | "letrec")) => {
            let [(x, a), (y, b)] = [0, 1].map(|at| (&e[1][at][0], &e[1][at][1]));
            let first = with(env, x, None);
            let both = with(&first, y, None);
            let scopes = match form {
                "let" => [env, env],
                "let*" => [env, &first],
                _ => [&both, &both],
            };
            cell(x, &both).unwrap().replace(Some(eval(a, scopes[0])?));
            cell(y, &both).unwrap().replace(Some(eval(b, scopes[1])?));
            eval(&e[2], &both)?
        }
        Some("call/cc") => match apply(eval(&e[1], env)?, Value::Escape(e)) {
            Err(Abort::Jump(to, value)) if std::ptr::eq(to, e) => value,
            other => other?,
        },
        _ => apply(eval(&e[0], env)?, eval(&e[1], env)?)?,
    })
}

#[test]
fn normaliser_and_machine_agree_with_the_direct_evaluator() {
    let (cases, answers) = (Cell::new(0), Cell::new(0));
    for_all(1500, |dice| {
        let tree = json!([
            "let*",
            [["x", 1], ["y", 2]],
            Generator { dice, scope: vec![("x", false), ("y", false)] }.number(5)
        ]);
        let program = tree.to_string().replace('"', "").replace(',', " ");
        let expected = match eval(&tree, &Vec::new()) {
            Ok(Value::Int(n)) => n.to_string(),
            _ => "unassigned variable".to_owned(),
        };
        assert_eq!(answer("a.scm", &program), expected, "{program}");
        let cramped = answer_with("a.scm", &program, &space(6 + dice.below(24)));
        assert!(cramped == expected || cramped == "out of space", "{program}");
        // The printed names must mean what the machine ran.
        if cases.replace(cases.get() + 1) % 8 == 0 {
            let anf = cesk("fmt - --lang scheme --to anf", &program).ok();
            assert_eq!(answer("a.scm", &anf), expected, "{program}\n{anf}");
        }
        answers.set(answers.get() + usize::from(!cramped.contains(' ')));
    });
    assert!(answers.get() > 500, "{answers:?}");
}
