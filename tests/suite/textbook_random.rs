//! Random textbook programs, in random mixes of the spellings, against a big-step evaluator.

use std::cell::Cell;

use cesk::Options;
use num_bigint::BigInt;

use crate::random::{Dice, for_all};
use crate::support::*;

/// The last three count the rounds of loops, and nothing else assigns them.
const NAMES: [&str; 6] = ["x", "y", "z", "i", "j", "k"];
/// Keywords and closers can be variables too.
const ODD_NAMES: [&str; 6] = ["done", "end", "write", "int", "fi", "vec"];

/// Each operator's precedence and spellings.
const OPERATORS: [(u8, &[&str]); 13] = [
    (1, &["or", "||", "∨"]),
    (2, &["and", "&&", "&", "∧"]),
    (4, &["=", "=="]),
    (4, &["!=", "<>", "≠"]),
    (4, &["<"]),
    (4, &["<=", "≤"]),
    (4, &[">"]),
    (4, &[">=", "≥"]),
    (5, &["+"]),
    (5, &["-", "−"]),
    (6, &["*", "×"]),
    (6, &["/"]),
    (6, &["%", "mod"]),
];

enum Expr {
    Int(usize),
    Bool(bool),
    Var(usize),
    /// A field of the one array, which has three.
    Field(Box<Expr>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(usize, Box<[Expr; 2]>),
}

enum Stmt {
    Skip,
    Assign(usize, Expr),
    /// `+=`, `-=` or `*=`, by its operator's number.
    Update(usize, usize, Expr),
    SetField(Expr, Expr),
    Print(Expr),
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    While(Expr, Vec<Stmt>),
}

fn binary(operator: usize, left: Expr, right: Expr) -> Expr {
    Expr::Binary(operator, Box::new([left, right]))
}

/// An index, which is now and then out of range.
fn index(dice: &mut Dice) -> Expr {
    if dice.below(8) == 7 { number(dice, 0) } else { Expr::Int(dice.below(3)) }
}

fn number(dice: &mut Dice, depth: usize) -> Expr {
    match dice.below(if depth == 0 { 2 } else { 7 }) {
        6 => Expr::Field(index(dice).into()),
        0 => Expr::Int(1 + dice.below(12)),
        1 => Expr::Var(dice.below(4)),
        2 => Expr::Negate(number(dice, depth - 1).into()),
        _ => binary(8 + dice.below(5), number(dice, depth - 1), number(dice, depth - 1)),
    }
}

fn test(dice: &mut Dice, depth: usize) -> Expr {
    match dice.below(if depth == 0 { 3 } else { 6 }) {
        0 => Expr::Bool(dice.below(2) == 0),
        1 | 2 => binary(2 + dice.below(6), number(dice, 1), number(dice, 1)),
        3 => Expr::Not(test(dice, depth - 1).into()),
        _ => binary(dice.below(2), test(dice, depth - 1), test(dice, depth - 1)),
    }
}

fn statements(dice: &mut Dice, depth: usize) -> Vec<Stmt> {
    let mut all = Vec::new();
    for _ in 0..1 + dice.below(3) {
        let next = match dice.below(if depth == 0 { 4 } else { 7 }) {
            0 => Stmt::Skip,
            1 => Stmt::Assign(dice.below(3), number(dice, 2)),
            2 if dice.below(2) == 0 => {
                Stmt::Update(dice.below(3), 8 + dice.below(3), number(dice, 1))
            }
            2 => Stmt::SetField(index(dice), number(dice, 2)),
            3 => Stmt::Print(number(dice, 2)),
            4 => Stmt::If(test(dice, 2), statements(dice, depth - 1), Vec::new()),
            5 => Stmt::If(test(dice, 2), statements(dice, depth - 1), statements(dice, depth - 1)),
            _ => {
                let (counter, mut body) = (2 + depth, statements(dice, depth - 1));
                body.push(Stmt::Assign(counter, binary(8, Expr::Var(counter), Expr::Int(1))));
                Stmt::While(
                    binary(1, binary(4, Expr::Var(counter), Expr::Int(2)), test(dice, 1)),
                    body,
                )
            }
        };
        all.push(next);
    }
    all
}

#[derive(Default)]
struct Evaluator {
    variables: [BigInt; 6],
    fields: [BigInt; 3],
    output: String,
    /// The error, if there is one, was an index out of range.
    has_bad_index: Cell<bool>,
}

/// `None` is an error. A boolean is 0 or 1, as the programs are well typed.
impl Evaluator {
    fn holds(&self, e: &Expr) -> Option<bool> {
        Some(self.value(e)? != BigInt::ZERO)
    }

    fn field(&self, index: &Expr) -> Option<usize> {
        let field = usize::try_from(self.value(index)?).ok().filter(|&field| field < 3);
        self.has_bad_index.set(field.is_none());
        field
    }

    fn value(&self, e: &Expr) -> Option<BigInt> {
        Some(match e {
            Expr::Field(index) => self.fields[self.field(index)?].clone(),
            Expr::Int(n) => (*n).into(),
            Expr::Bool(b) => (*b).into(),
            Expr::Var(x) => self.variables[*x].clone(),
            Expr::Negate(e) => -self.value(e)?,
            Expr::Not(e) => (!self.holds(e)?).into(),
            Expr::Binary(0, sides) => (self.holds(&sides[0])? || self.holds(&sides[1])?).into(),
            Expr::Binary(1, sides) => (self.holds(&sides[0])? && self.holds(&sides[1])?).into(),
            Expr::Binary(operator, sides) => {
                match (operator, self.value(&sides[0])?, self.value(&sides[1])?) {
                    (..8, a, b) => {
                        [a == b, a != b, a < b, a <= b, a > b, a >= b][operator - 2].into()
                    }
                    (8, a, b) => a + b,
                    (9, a, b) => a - b,
                    (10, a, b) => a * b,
                    (11, a, b) => a.checked_div(&b)?,
                    (_, a, b) => &a - a.checked_div(&b)? * b,
                }
            }
        })
    }

    fn run(&mut self, statements: &[Stmt]) -> Option<()> {
        for statement in statements {
            match statement {
                Stmt::Skip => {}
                Stmt::Assign(x, e) => self.variables[*x] = self.value(e)?,
                Stmt::Update(x, 8, e) => self.variables[*x] += self.value(e)?,
                Stmt::Update(x, 9, e) => self.variables[*x] -= self.value(e)?,
                Stmt::Update(x, _, e) => self.variables[*x] *= self.value(e)?,
                Stmt::SetField(index, e) => {
                    let field = self.field(index)?;
                    self.fields[field] = self.value(e)?;
                }
                Stmt::Print(e) => self.output += &format!("{}\n", self.value(e)?),
                Stmt::If(e, yes, no) => self.run(if self.holds(e)? { yes } else { no })?,
                Stmt::While(e, body) => {
                    while self.holds(e)? {
                        self.run(body)?;
                    }
                }
            }
        }
        Some(())
    }
}

struct Printer<'a> {
    dice: &'a mut Dice,
    has_closers: bool,
    names: [&'static str; 6],
}

impl Printer<'_> {
    fn expr(&mut self, e: &Expr, least: u8) -> String {
        let (level, text) = match e {
            Expr::Int(n) => (8, format!("{}{n}", self.dice.pick(&["", "", "00"]))),
            Expr::Bool(b) => (8, b.to_string()),
            Expr::Var(x) => (8, self.names[*x].to_owned()),
            Expr::Field(index) => (8, format!("a[{}]", self.expr(index, 0))),
            Expr::Negate(e) => (7, format!("-{}", self.expr(e, 8))),
            Expr::Not(e) => {
                (3, format!("{}{}", self.dice.pick(&["not ", "!", "¬", "~"]), self.expr(e, 3)))
            }
            Expr::Binary(operator, sides) => {
                let (level, spellings) = OPERATORS[*operator];
                let (left, gap) =
                    (self.expr(&sides[0], level), self.dice.pick(&[" ", " ", " ", "\n"]));
                (
                    level,
                    format!(
                        "{left}{gap}{} {}",
                        self.dice.pick(spellings),
                        self.expr(&sides[1], level + 1)
                    ),
                )
            }
        };
        if level < least || self.dice.below(10) == 9 { format!("({text})") } else { text }
    }

    fn sequence(&mut self, statements: &[Stmt]) -> String {
        let mut text = String::new();
        for statement in statements {
            if !text.is_empty() {
                text += self.dice.pick(&[
                    "; ",
                    "\n",
                    ";\n",
                    " // end\n",
                    "; /* fi */ ",
                    " # x\n",
                    " -- y\n",
                ]);
            }
            text += &self.statement(statement);
        }
        text
    }

    fn body(&mut self, statements: &[Stmt]) -> String {
        match statements {
            _ if self.has_closers => {
                self.sequence(statements) + self.dice.pick(&[" ", "\n", ";\n"])
            }
            [simple @ (Stmt::Skip | Stmt::Assign(..))] if self.dice.below(2) == 0 => {
                self.statement(simple)
            }
            _ => {
                let (open, close) =
                    self.dice.pick(&[("{", "}"), ("(", ")"), ("begin", "end"), ("{\n", ";\n}")]);
                format!("{open} {} {close}", self.sequence(statements))
            }
        }
    }

    fn closer(&mut self, words: &[&'static str]) -> &'static str {
        if self.has_closers { self.dice.pick(words) } else { "" }
    }

    fn statement(&mut self, statement: &Stmt) -> String {
        match statement {
            Stmt::Skip => "skip".to_owned(),
            Stmt::Assign(x, e) => {
                format!(
                    "{} {} {}",
                    { self.names[*x] },
                    self.dice.pick(&[":=", "=", "←"]),
                    self.expr(e, 0)
                )
            }
            Stmt::Update(x, operator, e) => {
                format!("{} {}= {}", { self.names[*x] }, OPERATORS[*operator].1[0], self.expr(e, 0))
            }
            Stmt::SetField(index, e) => {
                format!("a[{}] := {}", self.expr(index, 0), self.expr(e, 0))
            }
            Stmt::Print(e) => format!("print({})", self.expr(e, 0)),
            Stmt::If(e, yes, no) => {
                let head = format!(
                    "if {}{}{}",
                    self.expr(e, 0),
                    self.dice.pick(&[" then ", "\nthen\n"]),
                    self.body(yes)
                );
                let rest = if no.is_empty() {
                    String::new()
                } else {
                    format!("{}{}", self.dice.pick(&[" else ", "\nelse "]), self.body(no))
                };
                head + &rest + self.closer(&["end", "fi", "endif"])
            }
            Stmt::While(e, body) => {
                let head = if self.dice.below(3) == 0 {
                    format!("while ({})\n", self.expr(e, 0))
                } else {
                    format!("while {} do ", self.expr(e, 0))
                };
                head + &self.body(body) + self.closer(&["end", "od", "done", "endwhile"])
            }
        }
    }
}

/// A query about what is printed next gives the value that the machine then prints.
fn foretells(state: &cesk::Snapshot) {
    let control = state.control();
    let printed = control
        .text()
        .strip_prefix("print")
        .filter(|text| control.kind() == "print" && !text.contains('…'));
    if let Some((source, next)) = printed.zip(state.step()) {
        let foretold = state.evaluate(source).map(|value| value + "\n").unwrap_or_default();
        assert_eq!(state.output() + &foretold, next.output(), "{source}");
    }
}

#[test]
fn any_mix_of_spellings_means_what_the_big_step_evaluator_says() {
    let answers = Cell::new(0);
    for_all(2000, |dice| {
        let (has_closers, program) = (dice.below(2) == 0, statements(dice, 3));
        let names = dice.pick(&[NAMES, NAMES, ODD_NAMES]);
        let start =
            dice.pick(&[format!("int {};", names.join(", ")), names.join(" := 0; ") + " := 0"]);
        let body = Printer { dice, has_closers, names }.sequence(&program);
        // A last word that is also a variable could be read as the answer.
        let text = format!("{start}\nvec a = [0, 0, 0]\n{body}\nskip");
        let mut evaluator = Evaluator::default();
        let ending = evaluator.run(&program);
        let error =
            if evaluator.has_bad_index.get() { "indexing error" } else { "division by zero" };
        let expected = ending.map_or(error.to_owned(), |()| {
            answers.set(answers.get() + 1);
            let [first, second, third] = &evaluator.fields;
            let fields = names
                .iter()
                .zip(&evaluator.variables)
                .map(|(name, value)| format!("\"{name}\": {value}"));
            format!("{{{}, \"a\": [{first},{second},{third}]}}", Vec::from_iter(fields).join(", "))
        });
        let states = states("a.imp", &text, &Options::default());
        let last = states
            .unwrap_or_else(|error| panic!("{error}\n{text}"))
            .take(20_000)
            .inspect(foretells)
            .last()
            .unwrap();
        let got = last.outcome().unwrap().unwrap_or_else(|error| error.words().to_owned());
        assert_eq!((got, last.output()), (expected, evaluator.output), "{text}");
    });
    assert!(answers.get() > 1000, "{answers:?}");
}
