//! The CEK machine's state as the debugger sees it.

use std::ops::Range;

use super::ast::{Term, TermId};
use super::env::{self, Env, Value};
use super::parse::parse;
use super::print::{closed, phrase};
use super::rules::{Cek, Frame};
use crate::error::Error;
use crate::machine::{
    Account, BRIEF, Binding, CAPTURE_SEARCH, Datum, Destination, FrameInfo, Inspect, ROOMY, Spot,
    StoreView, closure_text, name_list, run_aside, shadowed,
};
use crate::source::{Name, Writer};

/// The evaluation context shows this many of the innermost frames.
const CONTEXT_FRAMES: usize = 40;

impl Cek {
    fn name_of(&self, binding: &env::Binding) -> Name {
        self.program.lambda(binding.lambda).param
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
                    format!("λ{}", &self.program.names[self.program.lambda(*lambda).param])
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
                    free.push((name, hops - inner));
                }
                Term::Lambda(lambda) => left.push((lambda.body, inner + 1)),
                Term::App(a, b) | Term::Op(_, a, b) => left.extend([(b, inner), (a, inner)]),
                Term::Var { .. } | Term::Int(_) => {}
            }
        }
        free
    }

    /// A frame's term, and its environment if it saves one.
    fn contents<'a>(&self, frame: &'a Frame) -> (TermId, Option<&'a Env>) {
        match frame {
            Frame::Ar(term, env) | Frame::Fn(term, env) => (*term, Some(env)),
            Frame::OpRight(whole, env) => (self.program.operation(*whole).1, Some(env)),
            Frame::OpApply(whole, _) => (*whole, None),
        }
    }

    /// The text before and after a frame's hole, given the text of its term.
    fn around(&self, frame: &Frame, term: &str) -> (String, String) {
        let op = |whole: &TermId| self.program.operation(*whole).0.symbol();
        match frame {
            Frame::Ar(..) => ("(".to_owned(), format!(" {term})")),
            Frame::Fn(..) => (format!("({term} "), ")".to_owned()),
            Frame::OpRight(whole, _) => (format!("({} ", op(whole)), format!(" {term})")),
            Frame::OpApply(whole, n) => {
                (format!("({} {} ", op(whole), n.brief(BRIEF)), ")".to_owned())
            }
        }
    }

    fn looking_at(&self, term: TermId, env: Option<&Env>) -> Box<Self> {
        Box::new(Self {
            term,
            number: None,
            env: env.cloned().unwrap_or_default(),
            error: None,
            ..self.clone()
        })
    }
}

impl Inspect for Cek {
    fn control(&self) -> String {
        self.computed().unwrap_or_else(|| phrase(&self.program, self.term, ROOMY))
    }

    fn computed(&self) -> Option<String> {
        self.number.as_ref().map(|n| n.brief(BRIEF))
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
            let (before, after) = self.around(frame, &phrase(&self.program, term, BRIEF));
            let names = |env: &Env| {
                name_list(env.iter().map(|it| self.program.names[self.name_of(it)].to_owned()))
            };
            let kind = match frame {
                Frame::Ar(..) => "Ar",
                Frame::Fn(..) => "Fn",
                Frame::OpRight(..) | Frame::OpApply(..) => "Op",
            };
            FrameInfo {
                kind,
                text: format!("{before}□{after}"),
                site: term.site(),
                saved: env.map(names),
            }
        };
        self.kont.iter_from(range.start).take(range.len()).map(info).collect()
    }

    fn context(&self) -> Option<String> {
        let term =
            self.kont.iter_from(0).take(CONTEXT_FRAMES).fold("□".to_owned(), |inner, frame| {
                let (term, env) = self.contents(frame);
                let term = env
                    .map(|env| Writer::phrase(ROOMY, |out| closed(&self.program, term, env, out)));
                let (before, after) = self.around(frame, &term.unwrap_or_default());
                format!("{before}{inner}{after}")
            });
        Some(if self.kont.len() > CONTEXT_FRAMES { format!("… {term} …") } else { term })
    }

    fn store(&self) -> Option<&dyn StoreView> {
        None
    }

    fn explain(&self) -> Option<Account> {
        self.error.is_none().then(|| self.account())?
    }

    fn evaluate(&self, expression: &str) -> Result<Datum, Error> {
        let scope = self.env.iter().next().map_or(u32::MAX, |newest| newest.lambda.site().0);
        let query = self.program.queries.get(expression, scope, || {
            let mut bound: Vec<Name> =
                self.env.iter().map(|binding| self.name_of(binding)).collect();
            bound.reverse();
            parse(expression, (*self.program).clone(), &bound)
        })?;
        let mut aside = Self::new(query, self.env.clone());
        run_aside(&mut aside)?;
        Ok(aside.datum(&aside.value().expect("a final state holds a value")))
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
