//! What the rules for calls and for unwinding do, in sentences.

use crate::languages::while_lang::machine::{Answer, Cesk, Frame, NO_CELL, Rule, Value};
use crate::languages::while_lang::syntax::{ExprId, Item};
use crate::machine::{BRIEF, Describe, MOST_TOLD, Move, Narration, ROOMY, Tie};
use crate::source::Writer;
use crate::source::text::count;

impl Cesk {
    /// Tells of a step that is not the rule of C's own statement, and says whether this is one.
    pub fn tell_of_calls(&self, rule: Rule, after: &Self, step: &mut Narration) -> bool {
        let tree = &self.tree;
        let newest = || after.operands[(after.first + after.done) as usize - 1].clone();
        let brief = |value: &Value| after.store.cells.brief(value, BRIEF);
        match (rule, tree[self.control]) {
            (Rule::Call, _) => {
                let call = after.call_text();
                let bound = after.bound_since(self.env.len());
                let with = if bound.is_empty() { String::new() } else { format!(" with {bound}") };
                step.say(
                    format!("{call} is called{with}; the caller waits on K"),
                    [("p(e …)", call), ("x …", bound)],
                );
            }
            (Rule::Name, _) => {
                let x = tree.code(after.newest_call().site);
                let e = tree.statement(after.control, BRIEF);
                step.say(
                    format!("{x} stands for {e}, which is evaluated now, in the caller's E"),
                    [("x", x), ("e", e)],
                );
            }
            (Rule::Argument, Item::Argument(argument)) => {
                let sentence = format!("{}, so C is {}", self.working(argument), after.control());
                step.say(sentence, [("e", tree.code(argument)), ("v", self.shown(argument))]);
            }
            (Rule::Read, _) if after.assigned == NO_CELL => {
                let v = brief(&newest().value);
                step.say(format!("the input is {v}, so C is {}", after.control()), [("v", v)]);
            }
            (Rule::Array, _) => {
                let h = format!("@{}", after.assigned);
                step.say(
                    format!("a new array {} is made at {h}", brief(&newest().value)),
                    [("h", h)],
                );
            }
            (Rule::Return, Item::Return(value)) => self.tell_of_return(value, after, step),
            (Rule::Break, _) => step.say(format!("the loop is left{}", self.dropped(rule)), []),
            (Rule::Continue, _) => {
                step.say(format!("this round ends{}; the loop goes on", self.dropped(rule)), [])
            }
            (Rule::Throw, item) => {
                let thrown = match (self.failure(), item) {
                    (Some(cause), _) => format!("{cause}, so 0 is thrown"),
                    (_, Item::Throw(Some(value))) => {
                        format!("{}, which is thrown", self.working(value))
                    }
                    _ => "0 is thrown".to_owned(),
                };
                let bound = after.bound_since(after.env.len() - step.writes.len());
                let with = if bound.is_empty() { String::new() } else { format!(" with {bound}") };
                step.say(
                    format!("{thrown}{}; the handler runs{with}", self.dropped(rule)),
                    [("s", tree.statement(after.control, BRIEF))],
                );
            }
            _ => return false,
        }
        true
    }

    fn tell_of_return(&self, value: Option<ExprId>, after: &Self, step: &mut Narration) {
        let call = self.call_text();
        let v = value.map(|value| self.shown(value));
        let mut sentence = match value {
            Some(value)
                if self.tree.children(value).next().is_some()
                    && self.eval().kept(value).is_none() =>
            {
                format!("{}, which {call} returns", self.working(value))
            }
            _ => format!("{call} returns {}", v.as_deref().unwrap_or("no value")),
        };
        sentence += &self.dropped(Rule::Return);
        for &cell in after.copied().iter().take(6) {
            let value = after.spoken(&after.store.cells.get(cell));
            sentence += &format!("; {value} is copied to {} (@{cell})", after.place_at(cell));
        }
        match after.answer {
            Some(Answer::Value(_)) => sentence += "; that is the answer",
            None if after.done > 0 => sentence += &format!("; C is {}", after.control()),
            _ => {}
        }
        step.say(sentence, [("p(…)", call), ("v", v.unwrap_or("none".to_owned()))]);
    }

    /// The bindings from a slot of `env` on.
    fn bound_since(&self, first: usize) -> String {
        Writer::phrase(ROOMY, |out| {
            out.list(first..self.env.len(), ", ", |out, slot| {
                let binding = self.binding(slot);
                let x = &binding.spelling;
                let address = binding.address.unwrap_or_default();
                out.put(&match &binding.tie {
                    Some(Tie::Code(code)) => format!("{x} for {code}"),
                    Some(Tie::SameCell(place)) => {
                        format!("{x} at the cell of {place} (@{address})")
                    }
                    _ => format!(
                        "{x} = {} (@{address})",
                        self.spoken(&self.store.cells.get(address))
                    ),
                });
            })
        })
    }

    /// The cause of the error that C's evaluation meets, if it meets one.
    fn failure(&self) -> Option<String> {
        let mut copy = self.clone();
        copy.kont = Default::default();
        let failed = crate::machine::try_rule(&mut copy).err();
        let Some(crate::machine::NoStep::Fail(error)) = failed else { return None };
        crate::languages::while_lang::machine::EXCEPTIONS
            .contains(&error.words())
            .then(|| error.cause().to_owned())
    }

    /// Says which frames a rule drops on its way to the one that answers.
    fn dropped(&self, rule: Rule) -> String {
        let frames = self.kont.iter_from(0).take_while(|frame| !frame.answers(rule));
        let (all, calls) = frames.fold((0, 0), |(all, calls), frame| {
            (all + 1, calls + usize::from(matches!(frame, Frame::Call)))
        });
        match (all, calls) {
            (0, _) => String::new(),
            (1, _) => self
                .kont
                .top()
                .map(|&top| format!("; the {} frame is dropped", self.frame_words(top).0))
                .unwrap_or_default(),
            (_, 0) => format!("; {all} frames are dropped"),
            _ if all == calls => format!("; {calls} calls are dropped"),
            _ => format!("; {all} frames are dropped, with {}", count(calls, "call")),
        }
    }

    /// A move for each frame that a rule meets as it unwinds K.
    pub fn unwinding_moves(&self, rule: Rule) -> Vec<Move> {
        let mut below = self.below(0);
        let mut moves = Vec::new();
        while let Some(&frame) = below.kont.top().filter(|_| moves.len() < MOST_TOLD) {
            let (kind, text) = below.frame_words(frame);
            let fate =
                if frame.answers(rule) { "answers" } else { "does not answer, and is dropped" };
            moves.push(Move {
                code: format!("{kind} {text}"),
                sentence: format!("this frame {fate}"),
                address: None,
            });
            if frame.answers(rule) {
                break;
            }
            below.drop_frame();
        }
        moves
    }
}
