//! Random programs with procedures, against a direct evaluator, under every scope rule and every
//! way of passing. The evaluator has closures and a cell for everything, and no stack of its own.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use cesk::{Options, Passing, Scoping};

use crate::random::{Dice, for_all};
use crate::support::*;

const NAMES: [&str; 3] = ["x", "y", "z"];
const MARKS: [&str; 6] = ["", "val ", "res ", "val res ", "ref ", "name "];

enum Expr {
    Int(i64),
    Var(usize),
    /// A field of the global array `a`, which has two.
    Field(Box<Expr>),
    Binary(char, Box<[Expr; 2]>),
    /// Procedure n has n + 1 parameters.
    Call(usize, Vec<Expr>),
}

enum Stmt {
    Assign(Expr, Expr),
    Print(Expr),
    /// `if a < b and c < d`
    If([Expr; 4], Group),
    For(usize, Expr, Group),
    Try(Group, usize, Group),
    Call(Expr),
    Return(Expr),
    Throw(Expr),
    Break,
    Continue,
}

/// A variable, then procedures, then statements.
struct Group(Option<(usize, Expr)>, Vec<Procedure>, Vec<Stmt>);

/// The name, each parameter's mark, and the body. The parameters are the first of [`NAMES`].
struct Procedure(usize, Vec<usize>, Group);

struct Maker<'a> {
    dice: &'a mut Dice,
    in_procedure: bool,
    in_loop: bool,
}

impl Maker<'_> {
    fn place(&mut self) -> Expr {
        match self.dice.below(4) {
            3 => Expr::Field(
                if self.dice.below(6) == 5 {
                    self.expr(1)
                } else {
                    Expr::Int(self.dice.below(2) as i64)
                }
                .into(),
            ),
            name => Expr::Var(name),
        }
    }

    fn call(&mut self, depth: usize) -> Expr {
        let name = self.dice.below(2);
        // Only a first parameter is ever marked as needing a cell.
        let first = self.place();
        Expr::Call(name, [first].into_iter().chain((0..name).map(|_| self.expr(depth))).collect())
    }

    fn expr(&mut self, depth: usize) -> Expr {
        match self.dice.below(if depth == 0 { 3 } else { 6 }) {
            0 => Expr::Int(1 + self.dice.below(4) as i64),
            1 | 2 => self.place(),
            3 | 4 => Expr::Binary(
                self.dice.pick(&['+', '+', '-', '/']),
                [self.expr(depth - 1), self.expr(depth - 1)].into(),
            ),
            _ => self.call(depth - 1),
        }
    }

    fn procedure(&mut self, name: usize, depth: usize) -> Procedure {
        let marks = [self.dice.pick(&[0, 0, 0, 1, 2, 3, 4, 5]), self.dice.pick(&[0, 0, 1])];
        let mut inner = Maker { dice: self.dice, in_procedure: true, in_loop: false };
        let mut body = inner.group(depth);
        body.2.push(Stmt::Return(inner.expr(0)));
        Procedure(name, marks[..=name].to_vec(), body)
    }

    fn group(&mut self, depth: usize) -> Group {
        // The variable's value has no call, which could reach the variable before it exists.
        let variable =
            (self.dice.below(3) == 2).then(|| (self.dice.below(3), Expr::Var(self.dice.below(3))));
        let name = self.dice.below(2);
        let inner = (depth > 0 && self.dice.below(4) == 3).then(|| self.procedure(name, depth - 1));
        let statements = (0..1 + self.dice.below(3)).map(|_| self.statement(depth)).collect();
        Group(variable, inner.into_iter().collect(), statements)
    }

    fn statement(&mut self, depth: usize) -> Stmt {
        let calls = usize::from(!self.in_procedure || self.dice.below(4) == 3) * 2;
        match self.dice.below(if depth == 0 { 7 } else { 11 }) {
            2 => Stmt::Print(self.expr(calls)),
            3 if calls > 0 => Stmt::Call(self.call(1)),
            4 if self.in_procedure => Stmt::Return(self.expr(calls)),
            5 if self.dice.below(3) == 2 => Stmt::Throw(self.expr(0)),
            6 if self.in_loop => {
                if self.dice.below(2) == 0 {
                    Stmt::Break
                } else {
                    Stmt::Continue
                }
            }
            7 => {
                Stmt::If([0, calls, calls, 0].map(|depth| self.expr(depth)), self.group(depth - 1))
            }
            8 => {
                let (counter, limit) = (self.dice.below(3), self.expr(calls));
                Stmt::For(
                    counter,
                    limit,
                    Maker { dice: self.dice, in_loop: true, ..*self }.group(depth - 1),
                )
            }
            9 | 10 => Stmt::Try(self.group(depth - 1), self.dice.below(3), self.group(depth - 1)),
            _ => Stmt::Assign(self.place(), self.expr(calls)),
        }
    }
}

fn code(expr: &Expr) -> String {
    match expr {
        Expr::Int(n) => n.to_string(),
        Expr::Var(name) => NAMES[*name].to_owned(),
        Expr::Field(index) => format!("a[{}]", code(index)),
        Expr::Binary(op, sides) => format!("({} {op} {})", code(&sides[0]), code(&sides[1])),
        Expr::Call(name, arguments) => {
            format!("p{name}({})", Vec::from_iter(arguments.iter().map(code)).join(", "))
        }
    }
}

fn text(Group(variable, procedures, statements): &Group) -> String {
    let variable =
        variable.iter().map(|(name, value)| format!("var {} := {}", NAMES[*name], code(value)));
    let procedures = procedures.iter().map(|Procedure(name, marks, body)| {
        let list = Vec::from_iter(
            marks.iter().zip(NAMES).map(|(&mark, name)| format!("{}{name}", MARKS[mark])),
        );
        format!("proc p{name}({}) {}", list.join(", "), text(body))
    });
    let statements = statements.iter().map(|statement| match statement {
        Stmt::Assign(target, value) => format!("{} := {}", code(target), code(value)),
        Stmt::Print(value) => format!("print {}", code(value)),
        Stmt::If(tests, body) => {
            let [a, b, c, d] = tests.each_ref().map(code);
            format!("if {a} < {b} and {c} < {d} then {}", text(body))
        }
        Stmt::For(name, limit, body) => {
            format!("for {} := 1 to {} do {}", NAMES[*name], code(limit), text(body))
        }
        Stmt::Try(body, name, handler) => {
            format!("try {} catch ({}) {}", text(body), NAMES[*name], text(handler))
        }
        Stmt::Call(call) => code(call),
        Stmt::Return(value) => format!("return {}", code(value)),
        Stmt::Throw(value) => format!("throw {}", code(value)),
        Stmt::Break => "break".to_owned(),
        Stmt::Continue => "continue".to_owned(),
    });
    format!("{{\n{}\n}}", Vec::from_iter(variable.chain(procedures).chain(statements)).join(";\n"))
}

type Place = Rc<Cell<i64>>;

#[derive(Clone)]
enum Meaning<'a> {
    Cell(Place),
    Thunk(&'a Expr, Rc<Env<'a>>),
}

/// Each procedure has the environment of its declaration, which is filled in once that is whole.
#[derive(Clone)]
struct Env<'a> {
    variables: [Meaning<'a>; 3],
    procedures: [Option<(&'a Procedure, Home<'a>)>; 2],
}

type Home<'a> = Rc<RefCell<Option<Env<'a>>>>;

enum Exit {
    Return(i64),
    Throw(i64),
    Break,
    Continue,
    /// The run is too long, or its numbers too big, to be a test.
    GiveUp,
}

struct Evaluator {
    scope: Scoping,
    pass: Passing,
    fields: [Place; 2],
    output: String,
    fuel: u32,
}

impl Evaluator {
    /// An expression's value, and its cell if it has one.
    fn find<'a>(&mut self, expr: &'a Expr, env: &Env<'a>) -> Result<(i64, Option<Place>), Exit> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Exit::GiveUp)?;
        let cell = match expr {
            Expr::Int(n) => return Ok((*n, None)),
            Expr::Var(name) => match &env.variables[*name] {
                Meaning::Cell(cell) => cell.clone(),
                Meaning::Thunk(expr, env) => return self.find(expr, env),
            },
            Expr::Field(index) => {
                let index = self.find(index, env)?.0;
                self.fields.get(index as usize).ok_or(Exit::Throw(0))?.clone()
            }
            Expr::Binary(op, sides) => {
                let (a, b) = (self.find(&sides[0], env)?.0, self.find(&sides[1], env)?.0);
                let value = match op {
                    '+' => a.checked_add(b),
                    '-' => a.checked_sub(b),
                    _ => Some(a.checked_div(b).ok_or(Exit::Throw(0))?),
                };
                return Ok((value.ok_or(Exit::GiveUp)?, None));
            }
            Expr::Call(name, arguments) => return Ok((self.call(*name, arguments, env)?, None)),
        };
        Ok((cell.get(), Some(cell)))
    }

    fn call<'a>(
        &mut self,
        name: usize,
        arguments: &'a [Expr],
        caller: &Env<'a>,
    ) -> Result<i64, Exit> {
        let (Procedure(_, marks, body), home) = caller.procedures[name].clone().unwrap();
        let home = home.borrow().clone().unwrap();
        let mut env = match self.scope {
            Scoping::Static => home,
            Scoping::Dynamic => caller.clone(),
            _ => Env { variables: caller.variables.clone(), ..home },
        };
        let unmarked = [(Passing::ValueResult, 3), (Passing::Reference, 4), (Passing::Name, 5)];
        let unmarked = unmarked.iter().find(|way| way.0 == self.pass).map_or(1, |way| way.1);
        let mut results = Vec::new();
        for (at, (argument, &mark)) in arguments.iter().zip(marks).enumerate() {
            let way = MARKS[if mark == 0 { unmarked } else { mark }];
            if way == "name " {
                env.variables[at] = Meaning::Thunk(argument, Rc::new(caller.clone()));
                continue;
            }
            let (value, cell) = self.find(argument, caller)?;
            if cell.is_none() && mark >= 2 {
                return Err(Exit::GiveUp);
            }
            let fresh = Rc::new(Cell::new(if way == "res " { 0 } else { value }));
            results.extend(
                cell.clone().filter(|_| way.ends_with("res ")).map(|cell| (fresh.clone(), cell)),
            );
            env.variables[at] = Meaning::Cell(cell.filter(|_| way == "ref ").unwrap_or(fresh));
        }
        match self.group(body, &env) {
            Err(Exit::Return(value)) => {
                results.iter().for_each(|(own, cell)| cell.set(own.get()));
                Ok(value)
            }
            other => other.map(|()| unreachable!("every body ends in a return")),
        }
    }

    fn group<'a>(
        &mut self,
        Group(variable, procedures, statements): &'a Group,
        outer: &Env<'a>,
    ) -> Result<(), Exit> {
        let mut env = outer.clone();
        let home = Rc::new(RefCell::new(None));
        procedures.iter().for_each(|it| env.procedures[it.0] = Some((it, home.clone())));
        if let Some((name, value)) = variable {
            let value = self.find(value, &env)?.0;
            env.variables[*name] = Meaning::Cell(Rc::new(Cell::new(value)));
        }
        *home.borrow_mut() = Some(env.clone());
        statements.iter().try_for_each(|statement| self.run(statement, &env))
    }

    fn place<'a>(&mut self, target: &'a Expr, env: &Env<'a>) -> Result<Place, Exit> {
        self.find(target, env)?.1.ok_or(Exit::GiveUp)
    }

    fn run<'a>(&mut self, statement: &'a Stmt, env: &Env<'a>) -> Result<(), Exit> {
        match statement {
            Stmt::Assign(target, value) => self.place(target, env)?.set(self.find(value, env)?.0),
            Stmt::Print(value) => {
                let value = self.find(value, env)?.0;
                self.output += &format!("{value}\n");
            }
            Stmt::If([a, b, c, d], body) => {
                if self.find(a, env)?.0 < self.find(b, env)?.0
                    && self.find(c, env)?.0 < self.find(d, env)?.0
                {
                    self.group(body, env)?;
                }
            }
            Stmt::For(name, limit, body) => {
                static VARIABLES: [Expr; 3] = [Expr::Var(0), Expr::Var(1), Expr::Var(2)];
                let counter = &VARIABLES[*name];
                let first = self.place(counter, env)?;
                let limit = self.find(limit, env)?.0;
                first.set(1);
                while self.find(counter, env)?.0 <= limit {
                    match self.group(body, env) {
                        Err(Exit::Break) => break,
                        Err(Exit::Continue) => {}
                        other => other?,
                    }
                    self.place(counter, env)?.set(self.find(counter, env)?.0 + 1);
                }
            }
            Stmt::Try(body, name, handler) => match self.group(body, env) {
                Err(Exit::Throw(value)) => {
                    let mut env = env.clone();
                    env.variables[*name] = Meaning::Cell(Rc::new(Cell::new(value)));
                    self.group(handler, &env)?;
                }
                other => other?,
            },
            Stmt::Call(call) => _ = self.find(call, env)?,
            Stmt::Return(value) => return Err(Exit::Return(self.find(value, env)?.0)),
            Stmt::Throw(value) => return Err(Exit::Throw(self.find(value, env)?.0)),
            Stmt::Break => return Err(Exit::Break),
            Stmt::Continue => return Err(Exit::Continue),
        }
        Ok(())
    }
}

/// The output, and the answer unless an exception ends the run.
fn expected(program: &Group, scope: Scoping, pass: Passing) -> Option<(String, Option<String>)> {
    let cells = [1, 2, 3, 4, 5].map(|n| Rc::new(Cell::new(n)));
    let env = Env {
        variables: [0, 1, 2].map(|at| Meaning::Cell(cells[at].clone())),
        procedures: [None, None],
    };
    let fields = [cells[3].clone(), cells[4].clone()];
    let mut evaluator = Evaluator { scope, pass, fields, output: String::new(), fuel: 200 };
    let ending = evaluator.group(program, &env);
    let [x, y, z, a, b] = cells.map(|cell| cell.get());
    let answer = format!(r#"{{"x": {x}, "y": {y}, "z": {z}, "a": [{a},{b}]}}"#);
    (!matches!(ending, Err(Exit::GiveUp))).then(|| (evaluator.output, ending.ok().map(|()| answer)))
}

#[test]
fn procedures_mean_what_the_direct_evaluator_says_under_every_rule() {
    let [runs, calls, collections] = [(); 3].map(|()| Cell::new(0));
    for_all(500, |dice| {
        let mut maker = Maker { dice, in_procedure: false, in_loop: false };
        let procedures = vec![maker.procedure(0, 1), maker.procedure(1, 1)];
        let program = Group(None, procedures, (0..4).map(|_| maker.statement(2)).collect());
        let text = format!("x := 1; y := 2; z := 3; a := [4, 5];\n{}", text(&program));
        for scope in [Scoping::Static, Scoping::Dynamic, Scoping::Mixed] {
            for pass in [Passing::Value, Passing::Reference, Passing::ValueResult, Passing::Name] {
                let Some(expected) = expected(&program, scope, pass) else { continue };
                // The smallest of these stores that the run fits in collects most often.
                let in_space = |cells| {
                    let options: Options = space(cells).with_scope(scope).with_pass(pass);
                    let states = Vec::from_iter(states("a.imp", &text, &options)?.take(5000));
                    let outcome = states.last().unwrap().outcome().unwrap();
                    Ok::<_, cesk::Error>((states, outcome))
                };
                let fits = |run: &Result<(_, Result<_, cesk::Error>), _>| !matches!(run, Ok((_, Err(error))) if error.words() == "out of space");
                let (states, outcome) =
                    match [9, 12, 20, 1000].into_iter().map(in_space).find(fits).unwrap() {
                        Err(error) if error.words() == "unclear call" => continue,
                        run => run.unwrap_or_else(|error| panic!("{error}\n{text}")),
                    };
                let got = (states.last().unwrap().output(), outcome.clone().ok());
                assert_eq!(got, expected, "{scope:?} {pass:?} {outcome:?}\n{text}");
                for (count, rule) in [(&calls, "call"), (&collections, "collect")] {
                    count.set(
                        count.get()
                            + states.iter().filter(|state| state.rule() == Some(rule)).count(),
                    );
                }
                // Describing a state must never fail, whatever is on K.
                for state in states.iter().skip(runs.replace(runs.get() + 1) % 7).step_by(7) {
                    assert_eq!(state.explain().is_none(), state.outcome().is_some());
                    assert!(state.continuation().all(|frame| frame.environment().last().is_some()));
                    assert!(state.environment().len() >= 4 && state.store().count() >= 4);
                }
            }
        }
    });
    let counts = [runs, calls, collections].map(Cell::into_inner);
    assert!(counts[0] > 4000 && counts[1] > 5000 && counts[2] > 1000, "{counts:?}");
}
