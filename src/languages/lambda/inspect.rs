//! The CEK machine's state as the debugger sees it.

use std::ops::Range;

use super::ast::{Term, TermId};
use super::env::{self, Env, Value};
use super::print::{ARGUMENT, Piece, closed, phrase, pieces, placed};
use super::rules::{Cek, Control, Frame, Rule};
use crate::machine::{
    self, BRIEF, Binding, CAPTURE_SEARCH, CellId, FrameInfo, Identity, Inspect, Link, Move,
    Narration, Opened, ROOMY, Read, Selection, Target, ValueKind, closure_text, context_of,
    shadowed,
};
use crate::memory::Number;
use crate::source::{Name, Site, Writer};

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
    pub fn name_of(&self, binding: &env::Binding) -> Name {
        self.program.binder(binding.binder).param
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
                    format!("λ{}", &self.program.names[self.program.binder(*lambda).param])
                }
            };
            (&self.program.names[name], value)
        });
        let captured = Vec::from_iter(captured);
        let text =
            closure_text(|room| phrase(&self.program, lambda, room), captured.iter().cloned());
        let links = captured.into_iter().map(|(name, value)| Link {
            name: name.to_owned(),
            target: Target::Value(value),
            is_obvious: false,
        });
        let title = Some(phrase(&self.program, lambda, ROOMY));
        machine::Value {
            title,
            links: links.collect(),
            ..machine::Value::new(ValueKind::Closure, value.identity(), text)
        }
    }

    fn binding(&self, binding: &env::Binding, shadowed: bool) -> Binding {
        let name = self.program.names[self.name_of(binding)].to_owned();
        Binding {
            spelling: name.clone(),
            name,
            address: None,
            cell: binding.serial.into(),
            value: self.describe(&binding.value),
            shadowed,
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

    /// Each with its hops in the environment around the term.
    fn free_variables(&self, term: TermId) -> Vec<(Name, u32)> {
        let (mut free, mut left) = (Vec::new(), vec![(term, 0)]);
        for _ in 0..CAPTURE_SEARCH {
            let Some((term, inner)) = left.pop() else { break };
            match self.program[term] {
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
    fn contents<'a>(&self, frame: &'a Frame) -> (TermId, Option<&'a Env>) {
        match frame {
            Frame::Ar(term, env)
            | Frame::Fn(term, env)
            | Frame::Let(term, env)
            | Frame::If(term, env) => (*term, Some(env)),
            Frame::OpRight(whole, env) => (self.program.operation(*whole).1, Some(env)),
            Frame::OpApply(whole, _) => (*whole, None),
        }
    }

    /// A frame as a term with a hole, in which `hole` stands.
    fn with_hole(&self, frame: &Frame, hole: &str) -> String {
        let (program, is_usual) = (&*self.program, self.program.is_usual);
        let code = |term, least| Writer::phrase(BRIEF, |out| placed(program, term, least, out));
        let hole =
            if is_usual && hole.contains(' ') { format!("({hole})") } else { hole.to_owned() };
        let (open, close) = if is_usual { ("", "") } else { ("(", ")") };
        let (whole, mut fillers) = match frame {
            Frame::Ar(argument, _) => {
                return format!("{open}{hole} {}{close}", code(*argument, ARGUMENT));
            }
            Frame::Fn(function, _) => {
                return format!("{open}{} {hole}{close}", code(*function, ARGUMENT));
            }
            Frame::OpApply(whole, n) => (*whole, vec![hole, n.brief(BRIEF)]),
            Frame::OpRight(whole, _) | Frame::Let(whole, _) | Frame::If(whole, _) => {
                (*whole, vec![hole])
            }
        };
        let text = |piece| match piece {
            Piece::Text(text) => text.to_owned(),
            Piece::Part(term, least, _) => fillers.pop().unwrap_or_else(|| code(term, least)),
            Piece::Gap | Piece::Int(_) => " ".to_owned(),
        };
        pieces(program, whole, 0).into_iter().map(text).collect()
    }

    fn looking_at(&self, term: TermId, env: Option<&Env>) -> Box<Self> {
        Box::new(Self {
            kont: self.kont.clone(),
            ..Self::new(self.program.clone(), term, env.cloned().unwrap_or_default())
        })
    }
}

impl Inspect for Cek {
    #[inline(always)]
    fn site(&self) -> Site {
        self.control.id().site()
    }

    fn kind(&self) -> &'static str {
        self.term().kind()
    }

    #[inline]
    fn depth(&self) -> usize {
        self.kont.len()
    }

    fn footprint(&self) -> usize {
        self.kont.len() * size_of::<Frame>()
    }

    fn answer(&self, out: &mut Writer) {
        match self.value() {
            Some(Value::Int(n)) => out.int(&n),
            Some(Value::Closure(lambda, env)) => {
                out.put("closure ");
                closed(&self.program, lambda, &env, out);
            }
            None => {}
        }
    }

    fn control(&self) -> String {
        self.computed().unwrap_or_else(|| phrase(&self.program, self.control.id(), ROOMY))
    }

    fn computed(&self) -> Option<String> {
        if let Control::Computed(_, Term::Int(n)) = &self.control {
            Some(n.brief(BRIEF))
        } else {
            None
        }
    }

    fn binding_count(&self) -> usize {
        self.env.iter().count()
    }

    fn bindings(&self, range: Range<usize>) -> Vec<Binding> {
        let newest_first = self.env.iter().take(self.binding_count() - range.start);
        let rows = shadowed(newest_first, |binding| self.name_of(binding), range.len());
        rows.into_iter().map(|(binding, shadowed)| self.binding(binding, shadowed)).collect()
    }

    #[inline]
    fn wrote(&self, cell: CellId) -> bool {
        matches!(self.log.rule, Some(Rule::Call | Rule::Bind)) && self.env.identity() == cell
    }

    fn moves(&self) -> Vec<Move> {
        let Term::Var { name, hops } = *self.term() else { return Vec::new() };
        let code = &self.program.names[name];
        let search = |(passed, binding): (usize, &env::Binding)| {
            let sentence = match &self.program.names[self.name_of(binding)] {
                other if passed < hops as usize => {
                    format!("E is searched from its newest binding: {other} is not {code}")
                }
                _ => format!(
                    "{code} is found in E, bound to {}",
                    self.describe(&binding.value).brief(BRIEF)
                ),
            };
            Move { code: code.to_owned(), sentence, address: None }
        };
        self.env
            .iter()
            .enumerate()
            .take(hops as usize + 1)
            .skip((hops as usize).saturating_sub(8))
            .map(search)
            .collect()
    }

    fn operand_variables(&self) -> Vec<Read> {
        let (Term::App(_, operand) | Term::Let(operand, _)) = *self.term() else {
            return Vec::new();
        };
        self.uses(operand, &self.env).into_iter().map(Read::from).collect()
    }

    fn frames(&self, range: Range<usize>) -> Vec<FrameInfo> {
        let info = |frame: &Frame| {
            let (term, env) = self.contents(frame);
            let kind = match frame {
                Frame::Ar(..) => "Ar",
                Frame::Fn(..) => "Fn",
                Frame::OpRight(..) | Frame::OpApply(..) => "Op",
                Frame::Let(..) => "Let",
                Frame::If(..) => "If",
            };
            FrameInfo {
                kind,
                text: self.with_hole(frame, "□"),
                site: term.site(),
                owner: None,
                uses: env.map(|env| self.uses(term, env)).unwrap_or_default(),
            }
        };
        self.kont.iter_from(range.start).take(range.len()).map(info).collect()
    }

    fn context(&self) -> Option<String> {
        Some(context_of(self.kont.iter_from(0), self.kont.len(), |frame, inner| {
            self.with_hole(frame, inner)
        }))
    }

    fn explain(&self) -> Option<Narration> {
        self.log.error.is_none().then(|| self.narration())?
    }

    fn open(&self, selection: Selection) -> Option<Opened> {
        match selection {
            Selection::Binding(index) => {
                match &self.env.iter().nth(self.binding_count() - 1 - index)?.value {
                    Value::Closure(lambda, env) => {
                        Some(Opened::Code("closure", self.looking_at(*lambda, Some(env))))
                    }
                    Value::Int(_) => None,
                }
            }
            Selection::Frame(index) | Selection::Saved(index) => {
                let (term, env) = self.contents(self.kont.iter_from(index).next()?);
                Some(Opened::Code("frame", self.looking_at(term, env)))
            }
            Selection::Cell(_) => None,
        }
    }
}
