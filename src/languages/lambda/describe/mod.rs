//! The CEK machine's state as the debugger sees it.

mod cards;
mod explain;
mod query;

use std::ops::Range;

pub use self::cards::definition;
pub use self::query::Expression;
use super::machine::{Cek, Env, Frame, Node, Value};
use super::syntax::print::{ARGUMENT, Piece, phrase, pieces, placed};
use super::syntax::{Term, TermId, Tree};
use crate::machine::{
    self, BRIEF, Binding, CAPTURE_SEARCH, Describe, FrameInfo, Identity, Link, Opened, ROOMY,
    Reach, Read, Selection, Target, ValueKind, closure_label, context_of, shadowed,
};
use crate::memory::{Int, Number};
use crate::source::text::clean;
use crate::source::{Name, Writer};

impl Value {
    pub fn identity(&self) -> Identity {
        match self {
            Self::Int(n) => Identity::number(Number::Int(n.clone())),
            Self::Closure(lambda, env) => {
                Identity::object(ValueKind::Closure, lambda.site().0.into(), env.identity())
            }
        }
    }
}

impl Cek {
    pub fn name_of(&self, binding: &Node) -> Name {
        self.tree.binder(binding.binder).param
    }

    pub fn describe(&self, value: &Value) -> machine::Value {
        let (lambda, env) = match value {
            Value::Int(n) => return machine::Value::number(Number::Int(n.clone())),
            Value::Closure(lambda, env) => (*lambda, env),
        };
        let captured = self.free_variables(lambda).into_iter().map(|(name, hops)| {
            let value = match env.get(hops) {
                Value::Int(n) => n.brief(BRIEF),
                Value::Closure(lambda, _) => {
                    format!("λ{}", &self.tree.names[self.tree.binder(*lambda).param])
                }
            };
            (&self.tree.names[name], value)
        });
        let captured = Vec::from_iter(captured);
        let text = closure_label(|room| phrase(&self.tree, lambda, room), captured.iter().cloned());
        let links = captured.into_iter().map(|(name, value)| Link {
            name: name.to_owned(),
            target: Target::Value(value.into()),
            is_obvious: false,
        });
        let title = Some(Writer::label(ROOMY, |out| placed(&self.tree, lambda, 0, out)));
        machine::Value {
            title,
            links: links.collect(),
            ..machine::Value::new(ValueKind::Closure, value.identity(), text)
        }
    }

    fn binding(&self, binding: &Node, shadowed: bool) -> Binding {
        let name = self.tree.names[self.name_of(binding)].to_owned();
        Binding {
            spelling: name.clone(),
            name,
            address: None,
            cell: binding.serial.into(),
            value: self.describe(&binding.value),
            shadowed,
            tie: None,
            reach: Reach::Top,
        }
    }

    /// The bindings of a term's free variables.
    pub fn uses(&self, term: TermId, env: &Env) -> Vec<Binding> {
        let found = self
            .free_variables(term)
            .into_iter()
            .take(12)
            .filter_map(|(_, hops)| env.iter().nth(hops as usize));
        found.map(|binding| self.binding(binding, false)).collect()
    }

    /// A frame's environment, with the bindings that its term uses first.
    fn saved(&self, term: TermId, env: &Env) -> Vec<Binding> {
        let mut saved = self.uses(term, env);
        for node in env.iter().take(12) {
            if saved.iter().all(|own| own.cell != u64::from(node.serial)) {
                saved.push(self.binding(node, false));
            }
        }
        saved
    }

    /// Each with its hops in the environment around the term.
    fn free_variables(&self, term: TermId) -> Vec<(Name, u32)> {
        let mut free = Vec::new();
        let mut left = vec![(term, 0)];
        for _ in 0..CAPTURE_SEARCH {
            let Some((term, inner)) = left.pop() else { break };
            match self.tree[term] {
                Term::Var { name, hops }
                    if hops >= inner && !free.contains(&(name, hops - inner)) =>
                {
                    free.push((name, hops - inner))
                }
                Term::Lambda(lambda) => left.push((lambda.body, inner + 1)),
                Term::Let(value, lambda) => left.extend([(lambda.body, inner + 1), (value, inner)]),
                Term::App(a, b) | Term::Op(_, a, b) => left.extend([(b, inner), (a, inner)]),
                Term::If0(a, b, c) => left.extend([(c, inner), (b, inner), (a, inner)]),
                Term::Var { .. } | Term::Int(_) => {}
            }
        }
        free
    }

    /// A frame's term, and its environment if it saves one.
    pub fn contents<'a>(&self, frame: &'a Frame) -> (TermId, Option<&'a Env>) {
        match frame {
            Frame::Ar { argument: term, env }
            | Frame::Fn { lambda: term, env }
            | Frame::Let { whole: term, env }
            | Frame::If { whole: term, env } => (*term, Some(env)),
            Frame::OpRight { whole, env } => (self.tree.operation(*whole).1, Some(env)),
            Frame::OpApply { whole, .. } => (*whole, None),
        }
    }

    /// A frame as a term with a hole, in which `hole` stands.
    fn with_hole(&self, frame: &Frame, hole: &str) -> String {
        let tree = &*self.tree;
        let is_usual = self.tree.is_usual;
        let code = |term, least| Writer::phrase(BRIEF, |out| placed(tree, term, least, out));
        let hole =
            if is_usual && hole.contains(' ') { format!("({hole})") } else { hole.to_owned() };
        let (open, close) = if is_usual { ("", "") } else { ("(", ")") };
        let (whole, mut fillers) = match frame {
            Frame::Ar { argument, .. } => {
                return format!("{open}{hole} {}{close}", code(*argument, ARGUMENT));
            }
            Frame::Fn { lambda: function, .. } => {
                return format!("{open}{} {hole}{close}", code(*function, ARGUMENT));
            }
            Frame::OpApply { whole, left } => (*whole, vec![hole, left.brief(BRIEF)]),
            Frame::OpRight { whole, .. } | Frame::Let { whole, .. } | Frame::If { whole, .. } => {
                (*whole, vec![hole])
            }
        };
        let text = |piece| match piece {
            Piece::Text(text) => text.to_owned(),
            Piece::Part(term, least, _) => fillers.pop().unwrap_or_else(|| code(term, least)),
            Piece::Gap | Piece::Int(_) => " ".to_owned(),
        };
        pieces(tree, whole, 0, true).into_iter().map(text).collect()
    }

    fn looking_at(&self, term: TermId, env: Option<&Env>) -> Box<Self> {
        Box::new(Self {
            kont: self.kont.clone(),
            ..Self::new(self.tree.clone(), term, env.cloned().unwrap_or_default())
        })
    }
}

impl Describe for Cek {
    fn is_answer_json(&self) -> bool {
        matches!(self.value(), Some(Value::Int(_)))
    }

    fn answer(&self, out: &mut Writer) {
        match self.value() {
            Some(Value::Int(n)) => out.int(&n),
            Some(Value::Closure(lambda, env)) => {
                out.put("closure ");
                // A numeral may be a name, and must not be taken for a number that the term closes over.
                let has_numerals = self.tree.names.iter().any(Int::is_literal);
                let mut clashes = false;
                if has_numerals {
                    Writer::phrase(1 << 16, |out| {
                        clashes = closed(&self.tree, lambda, &env, false, out)
                    });
                }
                closed(&self.tree, lambda, &env, clashes, out);
            }
            None => {}
        }
    }

    fn control(&self) -> String {
        self.computed().unwrap_or_else(|| phrase(&self.tree, self.control, ROOMY))
    }

    fn computed(&self) -> Option<String> {
        self.computed.as_ref().map(|n| n.brief(BRIEF))
    }

    fn binding_count(&self) -> usize {
        self.env.iter().count()
    }

    fn bindings(&self, range: Range<usize>) -> Vec<Binding> {
        let newest_first = self.env.iter().take(self.binding_count() - range.start);
        let rows = shadowed(newest_first, |binding| self.name_of(binding), range.len());
        rows.into_iter().map(|(binding, shadowed)| self.binding(binding, shadowed)).collect()
    }

    fn operand_variables(&self) -> Vec<Read> {
        let (Term::App(_, operand) | Term::Let(operand, _)) = self.tree[self.control] else {
            return Vec::new();
        };
        self.uses(operand, &self.env).into_iter().map(Read::from).collect()
    }

    fn frames(&self, range: Range<usize>) -> Vec<FrameInfo> {
        let info = |frame: &Frame| {
            let (term, env) = self.contents(frame);
            let kind = match frame {
                Frame::Ar { .. } => "Ar",
                Frame::Fn { .. } => "Fn",
                Frame::OpRight { .. } | Frame::OpApply { .. } => "Op",
                Frame::Let { .. } => "Let",
                Frame::If { .. } => "If",
            };
            FrameInfo {
                kind,
                text: self.with_hole(frame, "□"),
                call: None,
                site: term.site(),
                owner: None,
                saved: env.map(|env| self.saved(term, env)),
            }
        };
        self.kont.iter_from(range.start).take(range.len()).map(info).collect()
    }

    fn context(&self) -> Option<String> {
        Some(context_of(self.kont.iter_from(0), self.kont.len(), |frame, inner| {
            self.with_hole(frame, inner)
        }))
    }

    fn open(&self, selection: Selection) -> Option<Opened> {
        match selection {
            Selection::Binding(index) => {
                match &self.env.iter().nth(self.binding_count() - 1 - index)?.value {
                    Value::Closure(lambda, env) => {
                        Some(Opened::code("closure", self.looking_at(*lambda, Some(env))))
                    }
                    Value::Int(_) => None,
                }
            }
            Selection::Frame(index) | Selection::Saved(index) => {
                let (term, env) = self.contents(self.kont.iter_from(index).next()?);
                Some(Opened::code("frame", self.looking_at(term, env)))
            }
            Selection::Cell(_) => None,
        }
    }
}

/// Writes a term with the values that it closes over in their variables' places. Closures can nest
/// without bound, so the work left is kept in a list. The values are closed, so none is captured.
/// Says whether it has written a number that is also a name.
fn closed(tree: &Tree, term: TermId, env: &Env, marks_numerals: bool, out: &mut Writer) -> bool {
    let mut clashes = false;
    // Each piece has its environment, and the number of binders between the two.
    let mut left = vec![(Piece::Part(term, 0, false), env, 0)];
    while let Some((piece, env, inner)) = left.pop().filter(|_| !out.is_full()) {
        match piece {
            Piece::Text(text) if marks_numerals && Int::is_literal(text) => {
                out.put(&format!("_{text}"))
            }
            Piece::Text(text) => out.put(&clean(text)),
            Piece::Int(n) => {
                clashes |= tree.names.find(&n.brief(BRIEF)).is_some();
                out.int(n);
            }
            Piece::Gap => out.put(" "),
            Piece::Part(term, least, is_bound) => {
                let inner = inner + u32::from(is_bound);
                let value = match tree[term] {
                    Term::Var { hops, .. } if hops >= inner => Some(env.get(hops - inner)),
                    _ => None,
                };
                let parts = match value {
                    None => pieces(tree, term, least, false),
                    Some(Value::Int(n)) if tree.is_usual && n.is_negative() && least > 0 => {
                        vec![Piece::Text("("), Piece::Int(n), Piece::Text(")")]
                    }
                    Some(Value::Int(n)) => vec![Piece::Int(n)],
                    Some(Value::Closure(lambda, env)) => {
                        left.push((Piece::Part(*lambda, least, false), env, 0));
                        continue;
                    }
                };
                left.extend(parts.into_iter().rev().map(|piece| (piece, env, inner)));
            }
        }
    }
    clashes
}
