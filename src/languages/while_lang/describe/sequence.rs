//! The derivation sequence: C plugged into K is the statement, and E through S is the state. One
//! step of the machine may be several of the textbook's, or none.

use std::rc::Rc;

use super::notation::{later_variables, plain, test_rule};
use crate::error::Error;
use crate::languages::while_lang::machine::{Answer, Cesk, Frame, NO_CELL, Rule};
use crate::languages::while_lang::syntax::{Item, ItemId, Keyword};
use crate::machine::{Deriver, Line, Machine, Statement, state_of};
use crate::source::Writer;

pub struct Sequence(Vec<Line>);

/// What stands in C's place.
#[derive(Clone, Copy)]
enum Head {
    Control,
    /// C's loop, unfolded into an `if`.
    Unfolded,
    /// The `repeat` that C's `until` belongs to.
    Repeat,
    Skip,
}

impl Sequence {
    pub fn new(state: &Cesk, step: u64) -> Result<Self, Error> {
        let tree = &state.tree;
        let lacking = tree.items().find_map(|(id, item)| match item {
            _ if !tree.procedures.is_empty() => Some("procedures"),
            Item::Try { .. } | Item::Throw(_) => Some("exceptions"),
            _ => state.is_scope(id).then_some("inner declarations"),
        });
        if let Some(what) = lacking {
            return Err(Error::usage(format!(
                "as in the textbook, a program with {what} has no derivation sequence"
            )));
        }
        let mut sequence = Self(Vec::new());
        sequence.add(None, &Rc::new(state.clone()), Head::Control, step);
        Ok(sequence)
    }

    fn add(&mut self, rule: Option<&'static str>, state: &Rc<Cesk>, head: Head, step: u64) {
        let shown = state.clone();
        let statements =
            Rc::new(
                move |room| {
                    if shown.answer.is_some() { Vec::new() } else { shown.plugged(head, room) }
                },
            );
        self.0.push(Line {
            depth: 0,
            rule,
            step,
            statements,
            before: later_variables(state),
            after: None,
            exit: None,
        });
    }
}

impl Deriver for Sequence {
    fn hear(&mut self, before: &dyn Machine, after: &dyn Machine, step: u64) {
        let (before, after): (&Cesk, &Cesk) = (state_of(before), state_of(after));
        let Some((rule, _)) = after.log.last else { return };
        let item = before.tree[before.control];
        let old = Rc::new(before.clone());
        let mut through = |rule, head| self.add(Some(rule), &old, head, step - 1);
        let last = match (rule, item) {
            (Rule::Edit, _) => "set",
            (Rule::Collect | Rule::Error | Rule::Array | Rule::Par, _) => return,
            (Rule::Read, _) if after.assigned == NO_CELL => return,
            _ if before.is_silent(before.control) => return,
            (Rule::Seq | Rule::Block, _)
                if item.children().any(|child| !before.is_silent(child)) =>
            {
                return;
            }
            (Rule::Else, Item::If { keyword, otherwise: None, .. }) => {
                through(test_rule(keyword, rule), Head::Skip);
                "skip"
            }
            (_, Item::If { keyword, .. }) => test_rule(keyword, rule),
            (Rule::Enter, Item::Loop { keyword: Keyword::Until, .. }) => {
                through("if-ff", Head::Repeat);
                "repeat"
            }
            (_, Item::Loop { keyword: Keyword::Until, .. }) => {
                through("if-tt", Head::Skip);
                "skip"
            }
            (_, Item::Loop { keyword, .. }) => {
                through(
                    if keyword == Keyword::For { "while" } else { keyword.word() },
                    Head::Unfolded,
                );
                let holds = (rule == Rule::Enter) == keyword.passes_on();
                let branch = test_rule(
                    if keyword.wants_boolean() { Keyword::If } else { Keyword::If0 },
                    if holds { Rule::Then } else { Rule::Else },
                );
                if rule == Rule::Exit {
                    through(branch, Head::Skip);
                }
                if rule == Rule::Exit { "skip" } else { branch }
            }
            (Rule::Or, _) => before.or_rule(after.control_after(before)),
            _ => before.axiom(rule),
        };
        // A final state still has the names that the program's own block has just dropped.
        let env =
            if rule == Rule::Result && after.answer.is_some() { &before.env } else { &after.env };
        self.add(
            Some(last),
            &Rc::new(Cesk { env: env.clone(), ..after.clone() }),
            Head::Control,
            step,
        );
        if let (Some(Answer::Value(value)), Some(line)) = (&after.answer, self.0.last_mut()) {
            line.exit = Some(after.store.cells.brief(value, 200));
        }
    }

    fn lines(&self) -> &[Line] {
        &self.0
    }
}

impl Cesk {
    /// Where the thread that has stepped from `before` is now.
    fn control_after(&self, before: &Self) -> ItemId {
        if self.threads.all.is_empty() {
            self.control
        } else {
            self.in_thread(before.threads.current).control
        }
    }

    /// All that is left to do: the threads side by side, and then what they share of K.
    fn plugged(&self, head: Head, room: usize) -> Vec<Statement> {
        self.below_fork(0..self.threads.all.len().max(1), 0, head, room)
    }

    /// The rest of the thread that is `level` forks down, which has become these `threads`.
    fn below_fork(
        &self,
        threads: std::ops::Range<usize>,
        level: usize,
        head: Head,
        room: usize,
    ) -> Vec<Statement> {
        let path = |at: usize| self.threads.all.get(at).map_or(&[][..], |thread| &thread.path);
        let mut state =
            if self.threads.all.is_empty() { self.clone() } else { self.in_thread(threads.start) };
        let mut all = match path(threads.start).get(level) {
            None => state.head(
                if threads.start == self.threads.current { head } else { Head::Control },
                room,
            ),
            Some(fork) => {
                state = state.below(state.kont.len() + 1 - fork.frames);
                let threads = Vec::from_iter(threads.clone());
                let sides = threads.chunk_by(|&a, &b| path(a)[level] == path(b)[level]);
                let mut sides = Vec::from_iter(sides.map(|side| {
                    self.below_fork(side[0]..side[0] + side.len(), level + 1, head, room)
                }));
                let text = |side: &Vec<Statement>| match &side[..] {
                    [only] => only.text.clone(),
                    _ => {
                        format!("({})", Vec::from_iter(side.iter().map(|it| &*it.text)).join("; "))
                    }
                };
                if sides.len() == 1 {
                    sides.remove(0)
                } else {
                    vec![plain(Vec::from_iter(sides.iter().map(text)).join(" par "))]
                }
            }
        };
        while let Some(&frame) = state.kont.top().filter(|frame| !matches!(frame, Frame::Join(_))) {
            match frame {
                Frame::Seq(left) | Frame::After(left) | Frame::Block { left, .. } => {
                    all.extend(state.statements(left.iter(), room))
                }
                Frame::Loop(again) => all.extend(state.statements([again].into_iter(), room)),
                _ => {}
            }
            state.drop_frame();
        }
        all
    }

    fn head(&self, head: Head, room: usize) -> Vec<Statement> {
        let own = || self.statements([self.control].into_iter(), room);
        let item = self.tree[self.control];
        let rounds = |out: &mut Writer| self.write_body(item.children().chain([self.control]), out);
        match (head, item) {
            (Head::Skip, _) => vec![plain("skip")],
            (Head::Repeat, Item::Loop { body, test, .. }) => {
                let body = Writer::phrase(room, |out| self.write_body([body].into_iter(), out));
                vec![Statement {
                    text: format!("repeat {body} until {}", self.test_text(test, room)),
                    is_loop: true,
                }]
            }
            (Head::Unfolded, Item::Loop { keyword, test, .. }) => {
                let (test, rounds) = (self.test_text(test, room), Writer::phrase(room, rounds));
                vec![plain(match keyword {
                    Keyword::Do0 => format!("if0 {test} then skip else {rounds}"),
                    Keyword::While0 => format!("if0 {test} then {rounds} else skip"),
                    _ => format!("if {test} then {rounds} else skip"),
                })]
            }
            _ => own(),
        }
    }
}
