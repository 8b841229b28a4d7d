//! The rules for choice and threads. Threads share S. The one that goes next has its C, E and K in
//! the machine's registers, and the others are parked.

use std::rc::Rc;

use super::calls::{Call, Operand, Scope};
use super::rules::{Cesk, Frame, Rule, Step};
use super::store::Env;
use crate::error::Error;
use crate::languages::while_lang::syntax::{Item, ItemId, Items, Keyword};
use crate::limits;
use crate::memory::{Pages, Stack};

#[derive(Clone, Default)]
pub struct Threads {
    /// From left to right; none outside a `par`. The `current` one's registers are out of date here.
    pub all: Vec<Rc<Thread>>,
    pub current: usize,
    /// The current thread has come to its end, and another of its `par` has not.
    pub has_finished: bool,
    /// How many `atomic`s the current thread is in.
    pub atomic: u32,
    /// How many threads there have been.
    pub started: u32,
}

#[derive(Clone)]
pub struct Thread {
    /// For each `par` that it is in, outermost first.
    pub path: Vec<Fork>,
    pub serial: u32,
    pub control: ItemId,
    pub done: u32,
    pub first: u32,
    pub scope: Scope,
    pub env: Env,
    pub kont: Stack<Frame>,
    pub calls: Pages<Call, 0>,
    pub operands: Pages<Operand, 0>,
}

/// A thread's number in a `par`, and the sizes of K and `env` at its start.
#[derive(Clone, Copy, PartialEq)]
pub struct Fork {
    pub number: u32,
    pub frames: usize,
    pub bindings: usize,
}

impl Cesk {
    /// `or`: C = the side that is chosen.
    pub(super) fn or(&mut self, sides: Items) -> Step {
        let side = self.choose_side(sides.iter().len())?;
        self.go_to(sides.iter().nth(side).expect("the choice is in range"));
        Ok(Rule::Or)
    }

    /// `par`: push `join`; this thread becomes one for each branch, all with its E and K.
    pub(super) fn par(&mut self, branches: Items) -> Step {
        let Threads { all, current, atomic, started, .. } = &self.threads;
        let (at, started) = (*current, *started);
        let path = all.get(at).map(|parent| parent.path.clone()).unwrap_or_default();
        if *atomic > 0 {
            return Err(misplaced("an `atomic` cannot start threads").into());
        }
        if all.len().max(path.len()) + branches.iter().len() > limits::THREADS {
            return Err(limits::threads().into());
        }
        self.kont.push(|| Frame::Join(self.control));
        let thread = |(number, control)| {
            let fork = Fork { number, frames: self.kont.len(), bindings: self.env.len() };
            let Self { first, scope, env, kont, calls, operands, .. } = self.clone();
            let path = [&path[..], &[fork]].concat();
            Rc::new(Thread {
                path,
                serial: started + number,
                control,
                done: 0,
                first,
                scope,
                env,
                kont,
                calls,
                operands,
            })
        };
        let new = Vec::from_iter((1..).zip(branches.iter()).map(thread));
        self.go_to(new[0].control);
        self.threads.started += new.len() as u32;
        self.threads.all.splice(at..self.threads.all.len().min(at + 1), new);
        Ok(Rule::Par)
    }

    /// *next* at a `join`: the last thread of a `par` pops it and goes on. Any other is finished.
    pub(super) fn join(&mut self, rule: Rule) {
        let Threads { all, current, has_finished, .. } = &mut self.threads;
        let path = &all[*current].path;
        let parent = &path[..path.len() - 1];
        *has_finished = all.iter().filter(|thread| thread.path.starts_with(parent)).count() > 1;
        if !*has_finished {
            Rc::make_mut(&mut all[*current]).path.pop();
            all.retain(|thread| !thread.path.is_empty());
            self.kont.pop();
            self.next(rule);
        }
    }

    /// `atomic`: push `atomic`; C = the body. No other thread moves while that frame is on K.
    pub(super) fn atomic(&mut self, body: ItemId) -> Step {
        self.check_guard()?;
        self.kont.push(|| Frame::Atomic(self.control));
        self.threads.atomic += 1;
        self.go_to(body);
        Ok(Rule::Atomic)
    }

    /// `await`: *next*. A thread gets its turn only if the test holds, or if no thread can move.
    pub(super) fn await_(&mut self) -> Step {
        if self.threads.atomic > 0 && !self.tree.guards.contains(&self.control) {
            return Err(misplaced("in an `atomic`, an `await` can only come first").into());
        }
        self.check_guard()?;
        Ok(self.next(Rule::Await))
    }

    fn check_guard(&self) -> Result<(), Error> {
        if self.is_blocked()? {
            let cause = format!(
                "no thread can move, and this one waits at `{}`",
                self.tree.statement(self.tree.guard(self.control).unwrap_or(self.control), 40)
            );
            return Err(Error::runtime("deadlock", cause));
        }
        Ok(())
    }

    /// Whether C begins with an `await` whose test is false.
    pub(super) fn is_blocked(&self) -> Result<bool, Error> {
        let Some(Item::Await(test)) = self.tree.guard(self.control).map(|guard| self.tree[guard])
        else {
            return Ok(false);
        };
        Ok(!self.eval().passes(Keyword::If, test)?)
    }

    /// Parks the current thread, and takes up another.
    pub fn switch_to(&mut self, thread: usize) {
        if thread != self.threads.current {
            self.exchange_registers();
            self.threads.current = thread;
            self.exchange_registers();
        }
    }

    pub(super) fn exchange_registers(&mut self) {
        let parked = Rc::make_mut(&mut self.threads.all[self.threads.current]);
        std::mem::swap(&mut self.control, &mut parked.control);
        std::mem::swap(&mut self.done, &mut parked.done);
        std::mem::swap(&mut self.first, &mut parked.first);
        std::mem::swap(&mut self.scope, &mut parked.scope);
        std::mem::swap(&mut self.env, &mut parked.env);
        std::mem::swap(&mut self.kont, &mut parked.kont);
        std::mem::swap(&mut self.calls, &mut parked.calls);
        std::mem::swap(&mut self.operands, &mut parked.operands);
    }

    pub fn parked(&self) -> impl Iterator<Item = &Thread> {
        let all = self.threads.all.iter().enumerate();
        all.filter(|(at, _)| *at != self.threads.current).map(|(_, thread)| &**thread)
    }

    /// The collector's roots: all of `env`, and the operands that are still needed, of every thread.
    pub fn roots(&self) -> (Env, Pages<Operand, 0>) {
        let mut env = self.env.clone();
        let mut operands = self.operands.clone();
        operands.truncate((self.first + self.done) as usize);
        for thread in self.parked() {
            thread.env.iter().for_each(|&slot| env.push(slot));
            thread
                .operands
                .iter()
                .take((thread.first + thread.done) as usize)
                .for_each(|operand| operands.push(operand.clone()));
        }
        (env, operands)
    }

    /// `collect`: collect garbage; C stays. Each thread then gets its own roots back.
    pub(super) fn collect_garbage(&mut self, need: usize) -> Rule {
        let (mut env, mut operands) = self.roots();
        let own = (std::mem::take(&mut self.env).len(), (self.first + self.done) as usize);
        self.store.collect(&mut env, &mut operands, need);
        let (mut slots, mut values) = (own.0.., own.1..);
        for at in (0..self.threads.all.len()).filter(|&at| at != self.threads.current) {
            let thread = Rc::make_mut(&mut self.threads.all[at]);
            (0..thread.env.len()).zip(&mut slots).for_each(|(own, at)| thread.env[own] = env[at]);
            (0..(thread.first + thread.done) as usize)
                .zip(&mut values)
                .for_each(|(own, at)| thread.operands[own] = operands[at].clone());
        }
        env.truncate(own.0);
        operands.truncate(own.1);
        self.env = env;
        self.operands = operands;
        Rule::Collect
    }
}

fn misplaced(cause: &str) -> Error {
    Error::runtime("misplaced statement", cause)
}
