//! All that differs between the dialects: their tests, their words and how their rules are spelt.
//! `rules.rs` states each rule once, in the course's notation.

use super::ast::Program;
use super::rules::Rule;
use super::store::Value;
use crate::error::{Error, ErrorKind};
use crate::machine::{COLLECT, Definition, RuleCard, RuleSet};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Dialect {
    /// The course's While of 2020, readable or in JSON. Its answer is its last expression.
    #[default]
    Course,
    /// Without a last expression, its answer is the final state.
    Textbook,
    Core,
}

/// The word that starts an item, where several words share one rule.
#[derive(Clone, Copy, PartialEq)]
pub enum Keyword {
    Let,
    Int,
    Var,
    Def,
    If0,
    If,
    Do0,
    While,
    While0,
    Write,
    Print,
}

/// Pairs of the course's notation and another.
type Respelling = &'static [(&'static str, &'static str)];

impl Keyword {
    /// Whether a test's value picks the first branch, or enters the loop. `None` if it is no test.
    #[inline(always)]
    pub fn accepts(self, value: &Value) -> Option<bool> {
        match (self, value) {
            (Self::If | Self::While, Value::Bool(holds)) => Some(*holds),
            (Self::If | Self::While, _) => None,
            _ => Some(self.accepts_zero(value.is_zero())),
        }
    }

    #[inline(always)]
    pub fn accepts_zero(self, is_zero: bool) -> bool {
        is_zero != (self == Self::Do0)
    }

    #[inline(always)]
    pub fn wants_boolean(self) -> bool {
        matches!(self, Self::If | Self::While)
    }

    /// Its kind, its rules by their names, and how their cards are spelt.
    fn entry(self) -> (&'static str, &'static [(Rule, &'static str)], Respelling) {
        use Rule::{Else, Enter, Exit, Let, Then, Write};
        match self {
            Self::Let => ("let", &[(Let, "let")], &[]),
            Self::Int => (
                "int",
                &[(Let, "int")],
                &[("let x = e", "int x = e"), ("e ⇓ v", "e ⇓ v (0 if absent)")],
            ),
            Self::Var => ("var", &[(Let, "var")], &[("let x", "var x")]),
            Self::Def => ("def", &[(Let, "def")], &[("let x = e", "(def x e)")]),
            Self::If0 => ("if0", &[(Then, "if0-then"), (Else, "if0-else")], &[]),
            Self::If => (
                "if",
                &[(Then, "if-true"), (Else, "if-false")],
                &[
                    ("if0 (e)", "if e then"),
                    ("v and v = 0", "true"),
                    ("v and v ≠ 0", "false; with no s₂, next"),
                ],
            ),
            Self::Do0 => ("do0", &[(Enter, "do0-enter"), (Exit, "do0-exit")], &[]),
            Self::While => (
                "while",
                &[(Enter, "while-enter"), (Exit, "while-exit")],
                &[("do0 (e)", "while e do"), ("v and v ≠ 0", "true"), ("v and v = 0", "false")],
            ),
            Self::While0 => (
                "while0",
                &[(Enter, "while0-enter"), (Exit, "while0-exit")],
                &[("do0 (e) s", "(while0 e s)"), ("≠ 0", "is 0"), ("= 0", "is not 0")],
            ),
            Self::Write => ("write", &[(Write, "write")], &[]),
            Self::Print => (
                "print",
                &[(Write, "print")],
                &[("write", "print"), ("output", "output, and the line ends")],
            ),
        }
    }

    pub fn word(self) -> &'static str {
        self.entry().0
    }

    pub fn rule_name(self, rule: Rule) -> &'static str {
        self.entry().1.iter().find(|named| named.0 == rule).map_or(rule.name(), |named| named.1)
    }
}

/// A kind of item: one that a keyword starts, or one whose only rule has its name.
#[derive(Clone, Copy)]
enum Kind {
    Of(Keyword),
    Just(Rule),
}

impl Dialect {
    fn kinds(self) -> &'static [Kind] {
        use Keyword::{Def, Do0, If, If0, Int, Let, Print, Var, While, While0, Write};
        use Kind::{Just, Of};
        use Rule::{Assign, Block, Read, Result, Seq, Skip, Vec};
        match self {
            Self::Course => {
                &[Just(Block), Of(Let), Just(Vec), Just(Assign), Of(If0), Of(Do0), Just(Result)]
            }
            Self::Core => &[Just(Block), Of(Def), Just(Assign), Of(If0), Of(While0), Just(Result)],
            Self::Textbook => &[
                Just(Seq),
                Just(Assign),
                Of(If),
                Of(While),
                Just(Skip),
                Just(Read),
                Of(Write),
                Of(Print),
                Just(Block),
                Of(Int),
                Of(Var),
                Of(Let),
                Just(Vec),
                Of(If0),
                Of(Do0),
                Just(Result),
            ],
        }
    }

    /// An error in this dialect's words.
    pub fn reword(self, error: Error) -> Error {
        match (self, error.kind(), error.words()) {
            (Self::Core, ErrorKind::Scope, _) => error.called("undeclared variable error"),
            (Self::Core, _, "division by zero") => error.called("run-time error"),
            _ => error,
        }
    }

    fn respelling(self) -> Respelling {
        match self {
            Self::Course => &[],
            Self::Textbook => &[("i₁ i₂ …", "s₁; s₂; …"), ("i₁", "s₁"), ("i₂", "s₂")],
            Self::Core => &[
                ("{ i₁ i₂ … }", "(block i₁ i₂ …)"),
                ("l = e", "(x = e)"),
                ("l is", "x is"),
                ("if0 (e) s₁ else s₂", "(if0 e s₁ s₂)"),
            ],
        }
    }
}

/// The machine as this program's dialect and spelling would have it.
pub fn definition(program: &Program) -> Definition {
    let (dialect, cards) = (program.dialect, Rule::cards());
    let used: std::collections::HashSet<_> = program.items().map(|(_, item)| item.kind()).collect();
    let card = |rule: Rule, name, own: Respelling| {
        let pairs = || own.iter().chain(dialect.respelling()).chain(&program.spellings);
        let respell =
            |line: &String| pairs().fold(line.clone(), |line, (from, to)| line.replace(from, to));
        RuleCard {
            name,
            number: rule.number(),
            formal: cards[rule.number()].formal.iter().map(respell).collect(),
        }
    };
    let (mut kinds, mut rules) = (Vec::new(), Vec::new());
    for &kind in dialect.kinds() {
        let (word, named, own) = match kind {
            Kind::Of(keyword) => (keyword.word(), keyword.entry().1.to_vec(), keyword.entry().2),
            Kind::Just(rule) => (rule.name(), vec![(rule, rule.name())], &[][..]),
        };
        // A textbook program's menus and quiz do not name what it does not contain.
        if dialect != Dialect::Textbook
            || used.contains(word)
            || ["assign", "if", "while", "skip"].contains(&word)
        {
            kinds.push(word);
            rules.extend(named.into_iter().map(|(rule, name)| card(rule, name, own)));
        }
    }
    kinds.push(COLLECT);
    rules.extend([Rule::Collect, Rule::Error].map(|rule| card(rule, rule.name(), &[])));
    Definition {
        title: if dialect == Dialect::Core { "Core" } else { "While" },
        kinds,
        rules,
        halt: "halt",
        answers_in_json: dialect != Dialect::Core,
        compares: dialect != Dialect::Core,
        first_view: 0,
        notation: match dialect {
            Dialect::Core => "core",
            _ if program.is_json => "json",
            Dialect::Textbook if program.has_globals => "imp",
            _ => "while",
        },
        prints: used.contains("write") || used.contains("print"),
    }
}
