//! `return`, `break`, `continue` and `throw` are one idea: drop frames until one answers.

use super::rules::{Answer, Cesk, Frame, Rule, Step};
use super::store::Value;
use crate::error::Error;
use crate::languages::while_lang::syntax::{ExprId, Item, ItemId};
use crate::machine::Stop;
use crate::memory::meter;

impl Frame {
    /// Whether a rule that unwinds K stops at this frame.
    pub fn answers(self, rule: Rule) -> bool {
        matches!(
            (rule, self),
            (Rule::Return, Self::Call)
                | (Rule::Break, Self::Loop(_))
                | (Rule::Continue, Self::Loop(_) | Self::After(_))
                | (Rule::Throw, Self::Try(_))
        )
    }
}

impl Cesk {
    /// Drops frames until the top one answers the rule.
    #[inline(always)]
    fn unwind(&mut self, rule: Rule) {
        while self.kont.top().is_some_and(|frame| !frame.answers(rule)) {
            self.drop_frame();
        }
    }

    /// Pops a frame, and restores what it has saved. A call has saved C too.
    pub fn drop_frame(&mut self) {
        match self.kont.pop() {
            Some(Frame::Block { saved, .. }) => self.env.truncate(saved as usize),
            Some(Frame::Limit(_)) => self.first -= 1,
            Some(Frame::Call | Frame::Argument) => {
                let call = *self.newest_call();
                self.calls.truncate(self.calls.len() - 1);
                self.env.truncate(call.base as usize);
                self.scope = call.caller;
                self.control = call.item;
                self.done = call.done;
                self.first = call.first;
            }
            _ => {}
        }
    }

    /// `return`: evaluate it; unwind to the call; copy the results out; pop the frame and restore
    /// its E. The value fills the hole or, if the call was a statement, *next*.
    #[inline(never)]
    pub(super) fn return_(&mut self, value: Option<ExprId>) -> Step {
        let value = value.map(|value| self.eval().value(value)).transpose()?;
        let call = self.newest_call();
        let is_last = match self.tree[call.item] {
            Item::Call { call: whole, is_last } if whole == call.site => Some(is_last),
            _ if value.is_none() => return Err(self.eval().no_value(call).into()),
            _ => None,
        };
        self.unwind(Rule::Return);
        self.copy_results();
        self.drop_frame();
        match (value, is_last) {
            (Some(value), None) => self.give(value.into()),
            (Some(value), Some(true)) => self.answer = Some(Answer::Value(value)),
            _ => {
                self.made = 0..0;
                self.next(Rule::Return);
            }
        }
        Ok(Rule::Return)
    }

    /// Copies each result parameter, from left to right, to the cell that its argument named.
    fn copy_results(&mut self) {
        self.copied.clear();
        let call = *self.newest_call();
        let arguments = (call.first + call.done) as usize..;
        for (parameter, argument) in self.tree[call.procedure].parameters.iter().zip(arguments) {
            if parameter.mode.is_copied_back()
                && let Some(cell) = self.operands[argument].cell
            {
                let own = self.env[(call.base + self.tree[parameter.var].slot) as usize].address;
                self.store.write(cell, self.store.cells.get(own));
                self.copied.push(cell);
            }
        }
    }

    /// `break`: unwind to the loop, and pop it; *next*.
    #[inline(never)]
    pub(super) fn break_(&mut self) -> Step {
        self.unwind(Rule::Break);
        self.drop_frame();
        Ok(self.next(Rule::Break))
    }

    /// `continue`: unwind to the loop, or to its step; *next*.
    #[inline(never)]
    pub(super) fn continue_(&mut self) -> Step {
        self.unwind(Rule::Continue);
        Ok(self.next(Rule::Continue))
    }

    /// `try`: push `try(the handler)`; C = the body.
    pub(super) fn try_(&mut self, body: ItemId) -> Step {
        self.kont.push(|| Frame::Try(self.control));
        self.go_to(body);
        Ok(Rule::Try)
    }

    /// `throw`: evaluate it; unwind to the `try`, and pop it; bind x; C = the handler. With no
    /// `try` on K the run fails.
    #[inline(never)]
    pub(super) fn throw(&mut self, value: Option<ExprId>) -> Step {
        let value = value.map_or(Ok(Value::default()), |value| self.eval().value(value))?;
        let handler = self.handler().ok_or_else(|| self.eval().uncaught(&value))?;
        self.throw_to(handler, value)
    }

    /// Inside a `try`, a division by zero or an indexing error throws 0.
    #[cold]
    pub(super) fn catch(&mut self, error: Error) -> Step {
        let is_exception = super::faults::EXCEPTIONS.contains(&error.words());
        let handler = is_exception.then(|| self.handler()).flatten().ok_or(Stop::Fail(error))?;
        self.throw_to(handler, Value::default())
    }

    fn handler(&self) -> Option<Item> {
        let mut frames = self.kont.iter_from(0).inspect(|_| meter::work(16));
        frames.find_map(
            |&frame| if let Frame::Try(item) = frame { Some(self.tree[item]) } else { None },
        )
    }

    fn throw_to(&mut self, try_: Item, value: Value) -> Step {
        let Item::Try { var, handler, .. } = try_ else {
            unreachable!("only a try pushes its frame")
        };
        self.store.reserve(var.iter().len())?;
        self.unwind(Rule::Throw);
        self.drop_frame();
        self.assigned = self.store.cells.len();
        if let Some(var) = var {
            let mut left = handler;
            left.take_first();
            self.kont.push(|| Frame::Block { left, saved: self.env.len() as u32 });
            self.bind(var, value);
        }
        self.go_to(handler.last());
        Ok(Rule::Throw)
    }
}
