//! The CEK machine's state as the debugger sees it.

use std::ops::Range;

use super::ast::{Term, TermId};
use super::env::{self, Env, Value};
use super::print::{ARGUMENT, Piece, closed, phrase, pieces, placed};
use super::rules::{Cek, Control, Frame};
use crate::machine::{
    BRIEF, Binding, CAPTURE_SEARCH, Datum, Destination, FrameInfo, Inspect, Narration, ROOMY, Spot,
    StoreView, closure_text, name_list, shadowed,
};
use crate::source::{Name, Site, Writer};

/// The evaluation context shows this many of the innermost frames.
const CONTEXT_FRAMES: usize = 40;

impl Cek {
    pub fn name_of(&self, binding: &env::Binding) -> Name {
        self.program.binder(binding.binder).param
    }

    pub fn datum(&self, value: &Value) -> Datum {
        let (lambda, env) = match value {
            Value::Int(n) => return Datum::Int(n.clone()),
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
        Datum::Other(closure_text(|room| phrase(&self.program, lambda, room), captured))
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
        if let Control::Computed(Term::Int(n), _) = &self.control {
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
        let binding = |(binding, shadowed): (&env::Binding, bool)| {
            let name = self.program.names[self.name_of(binding)].to_owned();
            Binding {
                spelling: name.clone(),
                name,
                address: None,
                value: self.datum(&binding.value),
                shadowed,
            }
        };
        rows.into_iter().map(binding).collect()
    }

    fn binding_at(&self, _: usize) -> Option<usize> {
        None
    }

    fn frames(&self, range: Range<usize>) -> Vec<FrameInfo> {
        let info = |frame: &Frame| {
            let (term, env) = self.contents(frame);
            let names = |env: &Env| {
                name_list(env.iter().map(|it| self.program.names[self.name_of(it)].to_owned()))
            };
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
                saved: env.map(names),
            }
        };
        self.kont.iter_from(range.start).take(range.len()).map(info).collect()
    }

    fn context(&self) -> Option<String> {
        let term = self
            .kont
            .iter_from(0)
            .take(CONTEXT_FRAMES)
            .fold("□".to_owned(), |inner, frame| self.with_hole(frame, &inner));
        Some(if self.kont.len() > CONTEXT_FRAMES { format!("… {term} …") } else { term })
    }

    fn store(&self) -> Option<&dyn StoreView> {
        None
    }

    fn explain(&self) -> Option<Narration> {
        self.log.error.is_none().then(|| self.narration())?
    }

    fn follow(&self, from: Spot) -> Option<Destination> {
        match from {
            Spot::Binding(index) => {
                match &self.env.iter().nth(self.binding_count() - 1 - index)?.value {
                    Value::Closure(lambda, env) => {
                        Some(Destination::Code("closure", self.looking_at(*lambda, Some(env))))
                    }
                    Value::Int(_) => None,
                }
            }
            Spot::Frame(index) => {
                let (term, env) = self.contents(self.kont.iter_from(index).next()?);
                Some(Destination::Code("frame", self.looking_at(term, env)))
            }
            Spot::Cell(_) => None,
        }
    }
}
