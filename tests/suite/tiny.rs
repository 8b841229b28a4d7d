//! Nielson and Nielson's While over two variables, with their small-step rules written out.

use fastrand::Rng;

pub type State = [i64; 2];
const NAMES: [&str; 2] = ["x", "y"];

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Statement {
    Skip,
    /// `x := (y + k) % 3`, by the variables' numbers.
    Assign(usize, usize, i64),
    Comp(Box<Self>, Box<Self>),
    If(Test, Box<Self>, Box<Self>),
    While(Test, Box<Self>),
    Or(Box<Self>, Box<Self>),
    Par(Box<Self>, Box<Self>),
    Atomic(Box<Self>),
    Await(Test),
}
use Statement::*;

/// `x < k`
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Test(usize, i64);

impl Test {
    pub fn holds(self, state: State) -> bool {
        state[self.0] < self.1
    }

    fn text(self) -> String {
        format!("{} < {}", NAMES[self.0], self.1)
    }
}

/// `;` groups to the right.
pub fn comp(first: Statement, second: Statement) -> Statement {
    match first {
        Comp(a, b) => Comp(a, comp(*b, second).into()),
        first => Comp(first.into(), second.into()),
    }
}

/// `forms` has a letter for each compound form that may be used.
pub fn random(rng: &mut Rng, depth: u32, forms: &str) -> Statement {
    let test = Test(rng.usize(..2), rng.i64(1..3));
    let form = if depth == 0 {
        rng.choice(Vec::from_iter("===s".chars()))
    } else {
        rng.choice(Vec::from_iter(forms.chars()))
    };
    let assign = Assign(rng.usize(..2), rng.usize(..2), rng.i64(0..3));
    let mut part = |forms: &str| Box::new(random(rng, depth.saturating_sub(1), forms));
    match form.unwrap() {
        ';' => comp(*part(forms), *part(forms)),
        'i' => If(test, part(forms), part(forms)),
        'w' => While(test, part(forms)),
        'o' => Or(part(forms), part(forms)),
        'p' => Par(part(forms), part(forms)),
        'a' => Atomic(part("=;i")),
        'g' => Atomic(comp(Await(test), *part("=;")).into()),
        '?' => Await(test),
        's' => Skip,
        _ => assign,
    }
}

impl Statement {
    pub fn text(&self) -> String {
        let part = |part: &Self| {
            if matches!(part, Comp(..) | Or(..) | Par(..)) {
                format!("({})", part.text())
            } else {
                part.text()
            }
        };
        match self {
            Skip => "skip".to_owned(),
            &Assign(x, y, k) => format!("{} := ({} + {k}) % 3", NAMES[x], NAMES[y]),
            Comp(a, b) => format!("{}; {}", a.text(), b.text()),
            If(test, a, b) => format!("if {} then {} else {}", test.text(), part(a), part(b)),
            While(test, body) => format!("while {} do {}", test.text(), part(body)),
            Or(a, b) => format!("{} or {}", part(a), part(b)),
            Par(a, b) => format!("{} par {}", part(a), part(b)),
            Atomic(body) => format!("atomic {}", part(body)),
            Await(test) => format!("await {}", test.text()),
        }
    }

    /// Every transition: its axiom, what is left, and the state.
    pub fn transitions(&self, mut state: State) -> Vec<(&'static str, Option<Self>, State)> {
        let within = |inner: &Self, around: &dyn Fn(Option<Self>) -> Self| {
            Vec::from_iter(
                inner
                    .transitions(state)
                    .into_iter()
                    .map(|(rule, left, state)| (rule, Some(around(left)), state)),
            )
        };
        match self.clone() {
            Skip => vec![("skip", None, state)],
            Assign(x, y, k) => {
                state[x] = (state[y] + k) % 3;
                vec![("ass", None, state)]
            }
            Comp(a, b) => {
                within(&a, &|left| left.map_or(*b.clone(), |left| comp(left, *b.clone())))
            }
            If(test, a, _) if test.holds(state) => vec![("if-tt", Some(*a), state)],
            If(_, _, b) => vec![("if-ff", Some(*b), state)],
            While(test, body) => vec![(
                "while",
                Some(If(test, comp(*body, self.clone()).into(), Skip.into())),
                state,
            )],
            Or(a, b) => vec![("or-1", Some(*a), state), ("or-2", Some(*b), state)],
            Par(a, b) => [
                within(&a, &|left| left.map_or(*b.clone(), |left| Par(left.into(), b.clone()))),
                within(&b, &|left| left.map_or(*a.clone(), |left| Par(a.clone(), left.into()))),
            ]
            .concat(),
            Await(test) => Vec::from_iter(test.holds(state).then_some(("await", None, state))),
            Atomic(body) => {
                let mut left = Some(*body);
                while let Some(statement) = left {
                    let Some(next) = statement.transitions(state).pop() else { return Vec::new() };
                    (_, left, state) = next;
                }
                vec![("atomic", None, state)]
            }
        }
    }
}
