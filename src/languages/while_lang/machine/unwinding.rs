//! `return`, `break`, `continue` and `throw` are one idea: drop frames until one answers.

use super::calls::Call;
use super::rules::{Answer, Cesk, Frame, Rule, Step};
use super::store::Value;
use crate::error::Error;
use crate::languages::while_lang::syntax::{ExprId, Item, ItemId};
use crate::machine::NoStep;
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
        while self.kont.top_mut().is_some_and(|frame| !frame.answers(rule)) {
            self.drop_frame();
        }
    }

    /// Pops a frame, and restores what it has saved. A call has saved C too.
    #[inline(always)]
    pub fn drop_frame(&mut self) {
        match self.kont.pop() {
            Some(Frame::Block { saved, .. }) => self.env.truncate(saved as usize),
            Some(Frame::Limit(_)) => self.first -= 1,
            Some(Frame::Atomic(_)) => self.threads.atomic = self.threads.atomic.saturating_sub(1),
            Some(Frame::Call | Frame::Argument) => _ = self.restore_caller(),
            _ => {}
        }
    }

    #[inline(always)]
    fn restore_caller(&mut self) -> Call {
        let call @ Call { item, done, first, caller, base, .. } = self.calls.pop();
        self.env.truncate(base as usize);
        self.scope = caller;
        self.control = item;
        self.done = done;
        self.first = first;
        call
    }

    /// `return`: evaluate it; copy the results out; unwind to the call; pop the frame and restore
    /// its E. The value fills the hole or, if the call was a statement, *next*.
    pub(super) fn return_(&mut self, value: Option<ExprId>) -> Step {
        let value = match value {
            Some(value) => Some(self.eval().value(value)?),
            None if self.is_statement(self.newest_call()).is_some() => None,
            None => return Err(self.eval().no_value(self.newest_call()).into()),
        };
        if self.tree.has_results {
            self.copy_results();
        }
        self.unwind(Rule::Return);
        self.kont.pop();
        let call = self.restore_caller();
        match (value, self.is_statement(&call)) {
            (Some(value), None) => self.fill_hole(value.into()),
            (Some(value), Some(true)) => self.answer = Some(Answer::Value(value)),
            _ => _ = self.next(Rule::Return),
        }
        Ok(Rule::Return)
    }

    /// For a call that is a whole statement: whether it is the one that gives the answer.
    fn is_statement(&self, waiting: &Call) -> Option<bool> {
        match self.tree[waiting.item] {
            Item::Call { call, is_last } if call == waiting.site => Some(is_last),
            _ => None,
        }
    }

    /// Copies each result parameter, from left to right, to the cell that its argument named.
    #[cold]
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
    pub(super) fn break_(&mut self) -> Rule {
        self.unwind(Rule::Break);
        self.drop_frame();
        self.next(Rule::Break)
    }

    /// `continue`: unwind to the loop, or to its step; *next*.
    pub(super) fn continue_(&mut self) -> Rule {
        self.unwind(Rule::Continue);
        self.next(Rule::Continue)
    }

    /// `try`: push `try(the handler)`; C = the body.
    pub(super) fn try_(&mut self, body: ItemId) -> Step {
        self.kont.push(|| Frame::Try(self.control));
        self.go_to(body);
        Ok(Rule::Try)
    }

    /// `throw`: evaluate it; unwind to the `try`, and pop it; bind x; C = the handler. With no
    /// `try` on K the run fails.
    pub(super) fn throw(&mut self, value: Option<ExprId>) -> Step {
        let value = value.map_or(Ok(Value::default()), |value| self.eval().value(value))?;
        let handler = self.handler().ok_or_else(|| self.eval().uncaught(&value))?;
        self.throw_to(handler, value)
    }

    /// Inside a `try`, a division by zero or an indexing error throws 0.
    #[cold]
    pub(super) fn catch(&mut self, error: Error) -> Step {
        let is_exception = super::faults::EXCEPTIONS.contains(&error.words());
        let handler = is_exception.then(|| self.handler()).flatten().ok_or(NoStep::Fail(error))?;
        self.throw_to(handler, Value::default())
    }

    fn handler(&self) -> Option<Item> {
        // An exception does not leave its thread.
        let own = self.kont.iter_from(0).take_while(|frame| !matches!(frame, Frame::Join(_)));
        let mut frames = own.inspect(|_| meter::work(16));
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
