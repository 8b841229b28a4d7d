//! The reader for the usual syntax: `λx y. x`, with definitions.

use std::collections::HashSet;

use super::lexer::{Token, is_letter, tokens};
use super::{Lambda, Op, Term, TermId, Tree};
use crate::error::Error;
use crate::limits;
use crate::memory::Int;
use crate::source::deep::deep;
use crate::source::text::fit;
use crate::source::{EMPTY, Name, NamesInScope, Span, stray_character, unbound};

const LAMBDAS: [&str; 3] = ["λ", "\\", "lambda"];
/// `let` and `if0` are keywords only where no variable has their name.
const STOPS: [&str; 3] = ["in", "then", "else"];

/// For a text that neither syntax can read: does it have a mark of this one?
pub fn seems_meant(source: &str) -> bool {
    let code = source.lines().map(str::trim_start).find(|line| !line.is_empty());
    let starts_as_sexp = code.is_none_or(|line| {
        line.starts_with(['(', '[', ';']) || line.starts_with("#|") || line.starts_with("#lang")
    });
    let uncommented = source.lines().map(|line| line.split(';').next().unwrap_or(line));
    !starts_as_sexp
        || uncommented
            .into_iter()
            .any(|line| line.contains(['\\', '.', '=']) || line.contains("->"))
}

pub fn add_term(
    source: &str,
    tree: &mut Tree,
    scope: NamesInScope<usize>,
) -> Result<TermId, Error> {
    let (tokens, comments) = tokens(source)?;
    if tokens.len() == 1 {
        return Err(Error::syntax(Span::default(), EMPTY));
    }
    tree.comments = comments;
    let margin = tokens[0].column;
    Parser {
        source,
        tokens,
        at: 0,
        tree,
        scope,
        defining: Vec::new(),
        plain: HashSet::new(),
        margin,
        brackets: 0,
        level: 0,
    }
    .document()
}

struct Parser<'a> {
    source: &'a str,
    tokens: Vec<Token>,
    at: usize,
    tree: &'a mut Tree,
    /// Each name's position in E.
    scope: NamesInScope<usize>,
    /// The names whose definitions are being read.
    defining: Vec<Name>,
    /// Where the definitions start that have no `let`.
    plain: HashSet<usize>,
    /// Outside brackets, a line that is indented no further than this starts something new.
    margin: usize,
    brackets: usize,
    level: usize,
}

/// A variable, where its definition starts, and its value.
type NamedTerm = (Name, Span, TermId);

impl<'a> Parser<'a> {
    fn text(&self, ahead: usize) -> &'a str {
        match self.tokens.get(self.at + ahead).map_or("", |token| token.span.of(self.source)) {
            "−" => "-",
            "×" | "∗" => "*",
            "fn" | "fun" if self.is_lambda_word(ahead) => "λ",
            word => word,
        }
    }

    /// Whether an `fn` here has parameters and an arrow after it, as no variable could.
    fn is_lambda_word(&self, ahead: usize) -> bool {
        let mut later = self.tokens[self.at + ahead + 1..]
            .iter()
            .take(64)
            .map(|token| token.span.of(self.source));
        later
            .find(|word| !word.starts_with(is_letter))
            .is_some_and(|word| ["=>", "->", "⇒"].contains(&word))
            && self
                .at
                .checked_sub(1)
                .is_none_or(|last| !LAMBDAS.contains(&self.tokens[last].span.of(self.source)))
    }

    fn span(&self) -> Span {
        self.tokens[self.at].span
    }

    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at - 1].span)
    }

    fn eat(&mut self, words: &[&str]) -> bool {
        let found = words.contains(&self.text(0));
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, words: &[&str]) -> Result<(), Error> {
        if self.eat(words) { Ok(()) } else { Err(self.expected(&format!("`{}`", words[0]))) }
    }

    fn expected(&self, wanted: &str) -> Error {
        let cause =
            match self.text(0) {
                "" => format!("expected {wanted}, but found the end of the text"),
                ":" => "types are not supported: this is the untyped λ-calculus".to_owned(),
                "?" => "if this was a λ, write `\\`, or save the file as UTF-8".to_owned(),
                found => found.chars().next().and_then(stray_character).unwrap_or_else(|| {
                    format!("expected {wanted}, but found `{}`", fit(found, 30))
                }),
            };
        Error::syntax(self.span(), cause)
    }

    fn is_bound(&self, word: &str) -> bool {
        self.tree.names.find(word).and_then(|name| self.scope.get(name)).is_some()
    }

    fn is_name(&self, ahead: usize) -> bool {
        let word = self.text(ahead);
        word.starts_with(is_letter) && word != "lambda" && word != "in"
    }

    fn starts_definition(&self) -> bool {
        // Only a line of its own can start with a name and its parameters.
        let has_parameters = |ahead: &usize| {
            self.starts_anew()
                && self.is_name(*ahead)
                && self.tokens[self.at + ahead].column == usize::MAX
        };
        let names = 1 + (1..64).take_while(has_parameters).count();
        self.is_name(0) && ["=", ":="].contains(&self.text(names))
    }

    fn starts_anew(&self) -> bool {
        self.brackets == 0 && self.tokens[self.at].column <= self.margin
    }

    fn document(mut self) -> Result<TermId, Error> {
        let mut definitions = Vec::new();
        let last = loop {
            let start = self.span();
            if let word @ ("eval" | "import" | "include" | "open" | "module") = self.text(0)
                && self.is_name(1)
                && !self.is_bound(word)
            {
                let cause = format!(
                    "`{word}` is refused: a file is its own definitions, and then the one term to evaluate"
                );
                return Err(Error::syntax(start, cause));
            }
            let is_let = self.text(0) == "let" && self.is_name(1) && !self.is_bound("let");
            self.at += usize::from(is_let);
            if !is_let && !self.starts_definition() {
                break match definitions.last() {
                    Some(&(name, span, _)) if self.text(0).is_empty() => {
                        self.tree.add(Term::Var { name, hops: 0 }, span)
                    }
                    _ => self.term()?,
                };
            }
            self.plain.extend((!is_let).then_some(start.start()));
            definitions.push(self.definition(start)?);
            if definitions.len() > limits::NESTING {
                return Err(limits::nesting().within(start));
            }
            let is_ended = self.eat(&[";"]) | self.eat(&["in"]);
            if !is_ended && !self.starts_anew() {
                return Err(self.expected("`;`, `in` or a new line"));
            }
        };
        let end = self.at;
        while self.eat(&[";"]) {}
        match self.text(0) {
            "" => Ok(self.bind_all(definitions, last)),
            ")" => Err(Error::syntax(self.span(), "this `)` closes nothing")),
            _ if self.at > end || self.starts_anew() => Err(Error::syntax(
                self.span(),
                "something more starts here, but a file has one last term; indent a line that goes on",
            )),
            _ => Err(self.expected("the end of the term")),
        }
    }

    /// `x = e`, after which x is in scope.
    fn definition(&mut self, start: Span) -> Result<NamedTerm, Error> {
        let name = self.name()?;
        self.defining.push(name);
        let value = match self.is_name(0) {
            true => self.lambda(self.span(), &["=", ":="])?,
            false => self.expect(&["=", ":="]).and_then(|()| self.term())?,
        };
        self.defining.pop();
        self.scope.bind(name, self.scope.len());
        Ok((name, self.since(start), value))
    }

    fn bind_all(&mut self, definitions: Vec<NamedTerm>, body: TermId) -> TermId {
        self.scope.truncate(self.scope.len() - definitions.len());
        definitions.into_iter().rfold(body, |body, (param, span, value)| {
            let id = self.tree.add(Term::Let(value, Lambda { param, body }), span);
            self.tree.definitions.extend(self.plain.contains(&span.start()).then_some(id));
            id
        })
    }

    fn name(&mut self) -> Result<Name, Error> {
        if !self.is_name(0) {
            return Err(self.expected("a variable"));
        }
        self.at += 1;
        Ok(self.tree.names.intern(self.tokens[self.at - 1].span.of(self.source)))
    }

    /// Each operator and each argument is one more level of the term, as each bracket is.
    fn deeper(&mut self) -> Result<(), Error> {
        self.level += 1;
        if self.level > limits::NESTING {
            Err(limits::nesting().within(self.span()))
        } else {
            Ok(())
        }
    }

    fn term(&mut self) -> Result<TermId, Error> {
        let level = self.level;
        self.deeper()?;
        let term = deep(|| {
            self.operation(&[Op::Add, Op::Sub], |parser| {
                parser.operation(&[Op::Mul], Self::application)
            })
        });
        self.level = level;
        term
    }

    fn operation(
        &mut self,
        ops: &[Op],
        operand: fn(&mut Self) -> Result<TermId, Error>,
    ) -> Result<TermId, Error> {
        let start = self.span();
        let mut left = operand(self)?;
        while let Some(&op) = ops.iter().find(|op| op.symbol() == self.text(0)) {
            self.at += 1;
            self.deeper()?;
            let right = operand(self)?;
            left = self.tree.add(Term::Op(op, left, right), self.since(start));
        }
        Ok(left)
    }

    fn application(&mut self) -> Result<TermId, Error> {
        let start = self.span();
        let level = self.level;
        let mut applied = self.atom()?;
        loop {
            let word = self.text(0);
            let is_stop = STOPS.contains(&word) && !self.is_bound(word);
            let starts_atom =
                (self.is_name(0) && !is_stop) || word == "(" || LAMBDAS.contains(&word);
            // Without definitions there is nothing else that a new line could start.
            let is_new = self.starts_anew() && !self.defining.is_empty();
            if !starts_atom || is_new || self.starts_definition() {
                self.level = level;
                return Ok(applied);
            }
            if self.starts_anew() {
                let cause = "this line is read as an argument of the term before it; indent it if that is meant, as a file has one last term";
                self.tree.warnings.push(Error::warning(self.span(), cause));
            }
            self.deeper()?;
            let argument = self.atom()?;
            applied = self.tree.add(Term::App(applied, argument), self.since(start));
        }
    }

    fn atom(&mut self) -> Result<TermId, Error> {
        let start = self.span();
        let word = self.text(0);
        let term = match word {
            _ if self.eat(&LAMBDAS) => return self.lambda(start, &[".", "->", "→", "=>", "⇒"]),
            "(" => {
                self.at += 1;
                self.brackets += 1;
                let inside = self.term()?;
                if self.text(0).is_empty() || self.starts_definition() || self.text(0) == ";" {
                    return Err(Error::syntax(start, "this `(` is never closed"));
                }
                self.brackets -= 1;
                return self.expect(&[")"]).map(|()| inside);
            }
            _ if self.is_bound(word) => self.variable()?,
            "let" => return self.let_(start),
            "if0" => {
                self.at += 1;
                let test = self.term()?;
                let then = self.expect(&["then"]).and_then(|()| self.term())?;
                Term::If0(test, then, self.expect(&["else"]).and_then(|()| self.term())?)
            }
            _ => {
                let signed =
                    if word == "-" { format!("-{}", self.text(1)) } else { word.to_owned() };
                match Int::parse(&signed) {
                    Some(n) => Term::Int(
                        n.map_err(|error| error.within(start))
                            .inspect(|_| self.at += 1 + usize::from(word == "-"))?,
                    ),
                    None if self.is_name(0) => self.variable()?,
                    None => return Err(self.expected("a term")),
                }
            }
        };
        Ok(self.tree.add(term, self.since(start)))
    }

    /// What follows a λ sign.
    fn lambda(&mut self, start: Span, arrows: &[&str]) -> Result<TermId, Error> {
        let outer = self.scope.len();
        let level = self.level;
        let mut params = vec![(start, self.name()?)];
        while !self.eat(arrows) {
            let span = self.span();
            if !self.eat(&LAMBDAS) && !self.is_name(0) {
                return Err(self.expected("`.` or `->`"));
            }
            self.deeper()?;
            params.push((span, self.name()?));
        }
        params.iter().for_each(|param| self.scope.bind(param.1, self.scope.len()));
        let body = self.term()?;
        self.scope.truncate(outer);
        self.level = level;
        Ok(params.into_iter().rfold(body, |body, (span, param)| {
            self.tree.add(Term::Lambda(Lambda { param, body }), self.since(span))
        }))
    }

    fn let_(&mut self, mut start: Span) -> Result<TermId, Error> {
        self.at += 1;
        let mut definitions = Vec::new();
        loop {
            self.deeper()?;
            definitions.push(self.definition(start)?);
            self.eat(&[";"]);
            start = self.span();
            if !self.starts_definition() {
                self.expect(&["in"])?;
                let body = self.term()?;
                return Ok(self.bind_all(definitions, body));
            }
        }
    }

    fn variable(&mut self) -> Result<Term, Error> {
        let span = self.span();
        let word = self.text(0);
        let name = self.name()?;
        if let Some(position) = self.scope.get(name) {
            return Ok(Term::Var { name, hops: (self.scope.len() - 1 - position) as u32 });
        }
        let names = &self.tree.names;
        let joined = self
            .scope
            .names(names)
            .find(|bound| word.chars().count() == 1 && bound.contains(word) && bound.len() <= 4);
        let hint = match joined {
            _ if self.defining.contains(&name) => {
                "definitions are not recursive; `cesk examples fixed-point` shows what to do"
                    .to_owned()
            }
            Some(joined) => {
                let apart = Vec::from_iter(joined.chars().map(String::from)).join(" ");
                format!("`λ{joined}` binds the one name `{joined}`; for several, write `λ{apart}`")
            }
            None => return Err(unbound(word, self.scope.names(names)).within(span)),
        };
        Err(Error::scope(format!("the variable `{}` is unbound here: {hint}", fit(word, 60)))
            .within(span))
    }
}
