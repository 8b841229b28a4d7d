//! Random programs, aimed at what students get wrong. Most are sound; the rest have one kind of fault.

use fastrand::Rng;

use super::pairs::TestLanguage;
use super::sketch::{Sketch, list};

const NAMES: [&str; 5] = ["x", "y", "z", "a", "b"];
/// Legal, though they look like something else.
const ODD_NAMES: [&str; 10] =
    ["if", "do", "X", "cycle", "null", "-", "lets", "IN", "long-name", "x1"];
const ODD_JSON_NAMES: [&str; 5] = ["", "1", "x y", "é", "do0 "];
const EDGES: [&str; 9] = [
    "2147483647",
    "-2147483649",
    "4294967296",
    "9007199254740993",
    "9223372036854775807",
    "-9223372036854775808",
    "18446744073709551616",
    "123456789012345678901234567890",
    "-1000000007",
];
const FLOATS: [&str; 14] = [
    "0.0",
    "0.0",
    "1.0",
    "1.0",
    "2.0",
    "-1.0",
    "0.1",
    "0.2",
    "0.3",
    "-2.5",
    "3.0",
    "0.0000000001",
    "0.00001",
    "123456789.125",
];

#[derive(Clone, PartialEq)]
enum Type {
    Number,
    /// A loop's own, which nothing else assigns.
    Counter,
    Array(Vec<Type>),
    /// A cell that may come to hold anything, which is how cycles arise.
    Any,
}

struct Generator<'a> {
    random: &'a mut Rng,
    is_core: bool,
    space: Option<usize>,
    /// Oldest first.
    scope: Vec<(&'static str, Type)>,
    /// The chance that an operand is of the wrong type, and that a name is taken at random.
    misuse: f32,
    stray: f32,
}

pub fn program(random: &mut Rng, language: TestLanguage, space: Option<usize>) -> Sketch {
    let plan = random.u8(..10);
    let misuse = if plan < 2 { 0.15 } else { 0.0 };
    let stray = if plan == 2 { 0.1 } else { 0.0 };
    let depth = if plan > 7 { random.u8(..2) } else { random.u8(..4) };
    let mut generator = Generator {
        random,
        is_core: language == TestLanguage::Core,
        space,
        scope: Vec::new(),
        misuse,
        stray,
    };
    let sketch = generator.block(depth, true);
    if plan > 7 { generator.spoilt(&sketch) } else { sketch }
}

impl Generator<'_> {
    fn chance(&mut self, of: f32) -> bool {
        self.random.f32() < of
    }

    fn pick<T: Clone>(&mut self, among: &[T]) -> T {
        among[self.random.usize(..among.len())].clone()
    }

    fn name(&mut self) -> &'static str {
        match self.random.u8(..25) {
            0 => self.pick(&ODD_NAMES),
            1 if !self.is_core => self.pick(&ODD_JSON_NAMES),
            _ => self.pick(&NAMES),
        }
    }

    fn literal(&mut self) -> Sketch {
        match self.random.u8(..12) {
            _ if self.is_core => Sketch::Literal(self.pick(&FLOATS).to_owned()),
            0 => Sketch::Literal(self.pick(&EDGES).to_owned()),
            1 | 2 => 0.into(),
            _ => self.random.i64(-4..10).into(),
        }
    }

    /// A variable in scope, or a field of one, whose type suits.
    fn place(&mut self, suits: impl Fn(&Type) -> bool) -> Option<(Sketch, Type)> {
        if self.chance(self.stray) {
            return Some((self.name().into(), Type::Number));
        }
        let is_visible =
            |at: &usize| self.scope[at + 1..].iter().all(|newer| newer.0 != self.scope[*at].0);
        let mut places = Vec::from_iter(
            (0..self.scope.len())
                .filter(is_visible)
                .map(|at| (Sketch::from(self.scope[at].0), self.scope[at].1.clone())),
        );
        let mut at = 0;
        while let Some((array, kind)) = places.get(at).filter(|_| places.len() < 60).cloned() {
            for (index, field) in
                (0..).zip(if let Type::Array(fields) = kind { fields } else { Vec::new() })
            {
                let index = if self.chance(0.2) { list![index + 1, "+", -1] } else { index.into() };
                places.push((list![array.clone(), index], field));
            }
            at += 1;
        }
        places.retain(|place| suits(&place.1));
        (!places.is_empty()).then(|| self.pick(&places))
    }

    fn array(&mut self) -> Option<(Sketch, Type)> {
        self.place(|kind| matches!(kind, Type::Array(_)))
    }

    fn variable(&mut self) -> Sketch {
        match self.place(|kind| matches!(kind, Type::Number | Type::Counter)) {
            Some(place) => place.0,
            None => self.literal(),
        }
    }

    fn number(&mut self, depth: u8) -> Sketch {
        match self.random.u8(..5) {
            _ if !self.is_core && self.chance(self.misuse) => self.misused(depth),
            0 => self.literal(),
            3 | 4 if self.is_core && !self.scope.is_empty() => {
                list![self.variable(), self.pick(&["+", "+", "/", "=="]), self.variable()]
            }
            3 | 4 if !self.is_core && depth > 0 => {
                list![self.number(depth - 1), self.pick(&["+", "+", "*"]), self.number(depth - 1)]
            }
            _ => self.variable(),
        }
    }

    /// An expression with an error, or with two, so that their order shows.
    fn misused(&mut self, depth: u8) -> Sketch {
        let Some((array, Type::Array(fields))) = self.array() else {
            return list![self.variable(), 0];
        };
        match self.random.u8(..9) {
            0 => array,
            1 => list![array, "+", 1],
            2 => list![self.random.i64(0..2), "*", array],
            3 => list![array, fields.len() as i64],
            4 => list![array, -1],
            5 => list![self.pick(&[array.clone(), 0.into()]), array],
            _ if depth == 0 => list![array, self.literal()],
            6 => list![self.misused(depth - 1), self.misused(depth - 1)],
            _ => list![self.misused(depth - 1), self.pick(&["+", "*"]), self.misused(depth - 1)],
        }
    }

    fn value(&mut self) -> (Sketch, Type) {
        let place = self
            .chance(0.35)
            .then(|| self.place(|kind| matches!(kind, Type::Array(_) | Type::Any)));
        place.flatten().unwrap_or_else(|| (self.number(2), Type::Number))
    }

    fn declaration(&mut self) -> Sketch {
        let name = self.name();
        let (sketch, kind) = if self.is_core {
            (list!["def", name, self.number(0)], Type::Number)
        } else if self.chance(0.5) {
            let (value, kind) = self.value();
            (list!["let", name, "=", value], kind)
        } else {
            let fields = (0..self.random.u8(..4)).map(|_| {
                if self.chance(0.25) { (self.literal(), Type::Any) } else { self.value() }
            });
            let (fields, kinds) = fields.unzip();
            (list!["vec", name, "=", Sketch::List(fields)], Type::Array(kinds))
        };
        self.scope.push((name, kind));
        sketch
    }

    /// A loop that leaves a store's worth of garbage, so that the collector runs in this scope.
    fn litter(space: usize) -> Sketch {
        let fields = (space / 8).min(100);
        let rounds = (space / (fields + 2) + 1).min(100);
        let zeros = "0 ".repeat(fields);
        Sketch::read(&format!(
            "((let i = {rounds}) in (do0 i ((vec _ = ({zeros})) in (i = (i + -1)) 0)) 0)"
        ))
    }

    fn statement(&mut self, depth: u8, may_be_block: bool) -> Sketch {
        if let Some(space) = self.space.filter(|_| self.chance(0.2)) {
            return Self::litter(space);
        }
        match self.random.u8(..if depth == 0 { 4 } else { 10 }) {
            4 | 5 => list![
                "if0",
                self.value().0,
                self.statement(depth - 1, true),
                self.statement(depth - 1, true)
            ],
            6 | 7 => self.repetition(depth - 1, may_be_block),
            8 | 9 if may_be_block => self.block(depth - 1, false),
            _ => self.assignment(),
        }
    }

    fn assignment(&mut self) -> Sketch {
        let Some((mut target, kind)) = self.place(|kind| *kind != Type::Counter) else {
            return Sketch::read(if self.is_core {
                "(while0 1.0 (x = x))"
            } else {
                "(do0 0 (in 0))"
            });
        };
        let mut value = match &kind {
            Type::Number => self.number(2),
            Type::Any => self.array().map_or(0.into(), |array| array.0),
            _ => self.place(|other| *other == kind).map_or(target.clone(), |alias| alias.0),
        };
        if !self.is_core && self.chance(self.misuse) {
            target = list![self.array().map_or(0.into(), |array| array.0), self.literal()];
            value = self.misused(0);
        }
        list![target, "=", value]
    }

    /// A loop that counts to its end.
    fn repetition(&mut self, depth: u8, may_be_block: bool) -> Sketch {
        let counter = ["i", "j", "k"][usize::from(depth % 3)];
        let rounds = self.random.i64(-2..5);
        if !self.is_core
            && let Some((array, _)) = self.chance(0.1).then(|| self.array()).flatten()
        {
            return list![
                list!["let", counter, "=", array],
                "in",
                list![
                    "do0",
                    counter,
                    list![
                        list!["let", "_", "=", 0],
                        "in",
                        self.assignment(),
                        list![counter, "=", 0],
                        0
                    ]
                ],
                0
            ];
        }
        self.scope.push((counter, Type::Counter));
        let work = self.statement(depth, !self.is_core);
        self.scope.pop();
        if !self.is_core {
            let step = list![counter, "=", list![counter, "+", -rounds.signum()]];
            return list![
                list!["let", counter, "=", rounds],
                "in",
                list!["do0", counter, list!["in", work, step, 0]],
                0
            ];
        }
        // Core has no `<`: the loop goes on while `(counter == end)` is 1, so the test is turned over.
        let float = |n: i64| Sketch::Literal(format!("{n}.0"));
        let test = [
            list!["go", "=", list![counter, "==", "end"]],
            list!["go", "=", list!["go", "==", "one"]],
        ];
        let body = list![
            "block",
            work,
            list![counter, "=", list![counter, "+", "one"]],
            test[0].clone(),
            test[1].clone()
        ];
        let definitions = [(counter, 0), ("end", rounds.abs() + 1), ("one", 1), ("go", 0)]
            .map(|(name, n)| list!["def", name, float(n)]);
        let block = Sketch::List(
            [&["block".into()], &definitions[..], &[list!["while0", "go", body]]].concat(),
        );
        if may_be_block { block } else { list!["if0", float(0), block.clone(), block] }
    }

    fn block(&mut self, depth: u8, is_program: bool) -> Sketch {
        let outer = self.scope.len();
        let mut parts = Vec::new();
        parts.extend((self.is_core && !is_program).then(|| "block".into()));
        let declarations =
            if is_program && depth > 0 { self.random.u8(2..6) } else { self.random.u8(..3) };
        parts.extend((0..declarations).map(|_| self.declaration()));
        parts.extend((!self.is_core).then(|| "in".into()));
        let statements = self.random.u8(u8::from(self.is_core && !is_program)..3 + depth);
        parts.extend((0..statements).map(|_| self.statement(depth, !self.is_core)));
        if is_program && !self.is_core && depth > 0 && self.chance(0.8) {
            // An answer that shows every variable.
            let names = Vec::from_iter(self.scope.iter().map(|bound| Sketch::from(bound.0)));
            parts.insert(
                declarations.into(),
                list!["vec", "all", "=", Sketch::List(vec![0.into(); names.len()])],
            );
            parts.extend(
                (0..).zip(names).map(|(index, name)| list![list!["all", index], "=", name]),
            );
            parts.push("all".into());
        } else if is_program || !self.is_core {
            parts.push(self.value().0);
        }
        self.scope.truncate(outer);
        Sketch::List(parts)
    }

    /// A near miss of the grammar.
    fn spoilt(&mut self, sketch: &Sketch) -> Sketch {
        let (keywords, foreign): (&[&str], &[&str]) = if self.is_core {
            (
                &["def", "=", "if0", "while0", "block", "+", "/", "=="],
                &["()", "(block)", "(1.0 + 1.0)", "(block (def x 1.0))"],
            )
        } else {
            (
                &["=", "if0", "do0", "in", "+", "*", "let", "vec"],
                &["1.5", "true", "false", "null", "{}", "[]"],
            )
        };
        let path = self.pick(&sketch.paths());
        let node = sketch.at(&path).clone();
        let keyword = Sketch::from(self.pick(keywords));
        let nodes = match self.random.u8(..9) {
            0 | 1 => {
                let name = self.scope_name(sketch).unwrap_or("x".into());
                return sketch.substituted(&name, &keyword);
            }
            2 => vec![],
            3 => vec![node.clone(), node],
            4 => vec![list![node]],
            5 => vec![keyword],
            6 => vec![node, self.declaration()],
            7 => vec![node, self.literal()],
            _ => vec![Sketch::Literal(self.pick(foreign).to_owned())],
        };
        sketch.spliced(&path, nodes)
    }

    /// The first variable that a program declares.
    fn scope_name(&self, sketch: &Sketch) -> Option<Sketch> {
        sketch.parts().first()?.parts().get(1).cloned()
    }
}
