//! Random Scheme programs, with effects, shadowing, data and re-entry, against a direct evaluator.

use std::cell::Cell;

use cesk::Options;
use serde_json::{Value as Tree, json};

use self::Kind::*;
use crate::random::{Dice, for_all};
use crate::scheme_oracle;
use crate::support::*;

/// Among them a primitive, and names that the normaliser might make up.
const NAMES: [&str; 6] = ["x", "y", "t1", "t2", "*", "_"];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Number,
    /// Of one number.
    Function,
    Pair,
    /// To use it would be to recurse, perhaps for ever.
    Hidden,
}

struct Generator<'a> {
    dice: &'a mut Dice,
    scope: Vec<(&'static str, Kind)>,
}

impl Generator<'_> {
    fn kind(&self, name: &str) -> Option<Kind> {
        self.scope.iter().rfind(|it| it.0 == name).map(|it| it.1)
    }

    fn variable(&mut self, kind: Kind) -> Option<Tree> {
        let names = Vec::from_iter(NAMES.into_iter().filter(|name| self.kind(name) == Some(kind)));
        (!names.is_empty()).then(|| json!(self.dice.pick(&names)))
    }

    fn within(&mut self, bound: &[(&'static str, Kind)], depth: usize) -> Tree {
        self.scope.extend(bound);
        let body = self.number(depth);
        self.scope.truncate(self.scope.len() - bound.len());
        body
    }

    fn function(&mut self, depth: usize) -> Tree {
        self.variable(Function).filter(|_| self.dice.below(2) == 0).unwrap_or_else(|| {
            let x = self.dice.pick(&NAMES);
            json!(["λ", [x], self.within(&[(x, Number)], depth)])
        })
    }

    fn pair(&mut self, depth: usize) -> Tree {
        self.variable(Pair)
            .unwrap_or_else(|| json!(["cons", self.number(depth), self.number(depth)]))
    }

    fn test(&mut self, depth: usize) -> Tree {
        match self.dice.below(if depth == 0 { 1 } else { 3 }) {
            0 => json!(["<", self.number(depth), self.number(depth)]),
            _ => {
                json!([self.dice.pick(&["and", "or"]), self.test(depth - 1), self.test(depth - 1)])
            }
        }
    }

    /// An expression of depth `d + 1` that binds `x` and `y`.
    fn binder(&mut self, x: &'static str, y: &'static str, d: usize) -> Tree {
        let both = [(x, Number), (y, Number)];
        match self.dice.below(8) {
            0 => json!([
                "let",
                [[x, self.number(d)], [y, self.function(d)]],
                self.within(&[(x, Number), (y, Function)], d)
            ]),
            1 => json!([
                "let",
                [[x, self.pair(d)], [y, self.number(d)]],
                self.within(&[(x, Pair), (y, Number)], d)
            ]),
            2 => json!([
                "let*",
                [[x, self.number(d)], [y, self.within(&both[..1], d)]],
                self.within(&both, d)
            ]),
            // A value may read a variable too early.
            3 => json!([
                "letrec",
                [[x, self.dice.below(9)], [y, self.within(&both, d)]],
                self.within(&both, d)
            ]),
            4 => {
                let early = [(x, Number), (y, Hidden)];
                let definitions = [
                    json!(["define", x, self.within(&early, d.min(1))]),
                    json!(["define", [y, "p"], ["-", "p", 0, self.within(&early, d)]]),
                ];
                json!([
                    "let",
                    [],
                    definitions[0],
                    definitions[1],
                    self.within(&[(x, Number), (y, Function)], d)
                ])
            }
            5 => {
                let again =
                    json!([x, ["-", "n", 1, 0], self.within(&[(x, Hidden), (y, Number)], d)]);
                json!(["let", x, [["n", 2], [y, self.number(d)]], ["if", ["<", "n", 1], y, again]])
            }
            6 => {
                let entry =
                    json!(["call/cc", ["λ", ["c"], ["begin", ["set!", "k", "c"], self.number(d)]]]);
                let again = json!([
                    "if",
                    ["<", "n", 2],
                    ["k", self.within(&both, 0)],
                    self.within(&both, d)
                ]);
                let body = json!([
                    "begin",
                    self.within(&both, d),
                    ["set!", "n", ["-", "n", -1, 0]],
                    again
                ]);
                json!([
                    "let",
                    [["k", 0], ["n", 0]],
                    [
                        "let",
                        [[x, self.number(0)], [y, ["-", self.number(0), entry, self.number(0)]]],
                        body
                    ]
                ])
            }
            _ => json!(["call/cc", ["λ", [x], self.within(&[(x, Function)], d)]]),
        }
    }

    fn number(&mut self, depth: usize) -> Tree {
        let (d, first) = (depth.saturating_sub(1), self.dice.below(NAMES.len()));
        match self.dice.below(if depth == 0 { 3 } else { 25 }) {
            0 => None,
            1 | 2 => self.variable(Number),
            3 if self.kind("*").is_none() => Some(json!(["*", self.number(d), self.number(d)])),
            3..5 => Some(json!(["-", self.number(d), self.number(d), self.number(d)])),
            5 | 6 => self
                .variable(Number)
                .map(|x| json!(["begin", ["set!", x, self.number(d)], self.number(d)])),
            7 => Some(json!(["if", self.test(d), self.number(d), self.number(d)])),
            8 => Some(json!([
                "cond",
                [self.test(0), self.number(d)],
                [self.test(d), self.number(d)],
                ["else", self.number(d)]
            ])),
            9 | 10 => Some(json!([self.function(d), self.number(d)])),
            11 => Some(json!([self.dice.pick(&["car", "cdr"]), self.pair(d)])),
            12 => Some(json!([
                "begin",
                ["set-car!", self.pair(d), self.number(d)],
                ["car", self.pair(0)]
            ])),
            13 => Some(json!(["vector-ref", ["vector", self.number(d), self.number(d)], 1])),
            14 => Some(json!([
                "cadr",
                ["map", self.function(d), ["list", self.number(d), self.number(d)]]
            ])),
            // It prints an expression's source beside its value.
            15 | 16 => {
                let probe = json!(["-", self.number(0), self.number(0), self.number(0)]);
                Some(json!([
                    "begin",
                    ["displayln", ["list", ["quote", probe], probe]],
                    self.number(d)
                ]))
            }
            _ => Some(self.binder(NAMES[first], NAMES[(first + 1) % NAMES.len()], d)),
        }
        .unwrap_or_else(|| json!(self.dice.below(20)))
    }
}

fn program(dice: &mut Dice) -> (Tree, String) {
    let body = Generator { dice, scope: vec![("x", Number), ("y", Number)] }.number(4);
    let tree = json!(["let*", [["x", 1], ["y", 2]], body]);
    let text = tree.to_string().replace('"', "").replace(',', " ");
    (tree, text)
}

#[test]
fn normaliser_and_machine_agree_with_the_direct_evaluator() {
    let (cases, answers) = (Cell::new(0), Cell::new(0));
    for_all(1500, |dice| {
        let room = space(8 + dice.below(40));
        let (tree, program) = program(dice);
        let expected = scheme_oracle::outcome(&tree);
        assert_eq!(answer("a.scm", &program), expected, "{program}");
        let cramped = answer_with("a.scm", &program, &room);
        assert!(cramped == expected || cramped == "out of space", "{program}");
        // The printed names must mean what the machine ran. An early `set!` prints as the first one does.
        if cases.replace(cases.get() + 1) % 8 == 0 && expected != "unassigned variable" {
            let anf = cesk("fmt - --lang scheme --to anf", &program).ok();
            assert_eq!(answer("a.scm", &anf), expected, "{program}\n{anf}");
        }
        answers.set(answers.get() + usize::from(!cramped.contains(' ')));
    });
    assert!(answers.get() > 500, "{answers:?}");
}

#[test]
fn a_query_gives_the_value_that_the_machine_then_computes() {
    let probes = Cell::new(0);
    for_all(600, |dice| {
        let (_, program) = program(dice);
        let states = Vec::from_iter(states("a.scm", &program, &Options::default()).unwrap());
        for pair in states.windows(2).filter(|pair| pair[1].output() != pair[0].output()) {
            let line = pair[1].output().split_off(pair[0].output().len());
            let (source, value) = line[1..line.len() - 2].rsplit_once(' ').unwrap();
            assert_eq!(pair[0].evaluate(source).unwrap(), value, "{source} in {program}");
            probes.set(probes.get() + 1);
        }
    });
    assert!(probes.get() > 300, "{probes:?}");
}
