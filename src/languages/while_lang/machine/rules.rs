//! The CESK machine for While: its state, and one function for each rule of its statements.
//! `calls.rs`, `unwinding.rs` and `threads.rs` have the others. The rules go by the course's names here.

use std::rc::Rc;

use super::calls::{Call, Operand, Scope};
use super::choices::Turn;
use super::io::next_value;
use super::store::{Address, Env, Slot, Store, Value};
use super::threads::Threads;
use crate::languages::while_lang::syntax::{
    ExprId, Fields, Item, ItemId, Items, Keyword, Tree, VarId,
};
use crate::machine::{Input, Log, NoStep, Output, rules};
use crate::memory::{Pages, Stack};

rules! {
    Block "block", Seq "seq", Let "let", Vec "vec", Assign "assign",
    Then "if0-then", Else "if0-else", Enter "do0-enter", Exit "do0-exit",
    Skip "skip", Read "read", Write "write", Result "result", Collect "collect", Error "error",
    Count "for-start", Repeat "repeat", Assert "assert", Array "array",
    Call "call", Name "name", Argument "argument",
    Return "return", Break "break", Continue "continue", Try "try", Throw "throw",
    Or "or", Par "par", Atomic "atomic", Await "await",
}

/// The rule that has fired, or why none has.
pub type Step = Result<Rule, NoStep>;

#[derive(Clone)]
pub struct Cesk {
    pub tree: Rc<Tree>,
    /// C is this item, of whose parts the first `done` have their values.
    pub control: ItemId,
    pub done: u32,
    /// E is the part of `env` that `scope` picks.
    pub env: Env,
    pub scope: Scope,
    pub store: Store,
    /// K's frames are small. What they hold beyond that is on the two stacks beside them.
    pub kont: Stack<Frame>,
    pub calls: Pages<Call, 0>,
    pub operands: Pages<Operand, 0>,
    /// Where C's own operands start.
    pub first: u32,
    pub threads: Threads,
    pub turn: Turn,
    pub input: Input,
    pub output: Output,
    pub answer: Option<Answer>,
    /// No rule reads the rest: the last step, and what it wrote.
    pub log: Log<Rule>,
    pub assigned: Address,
    pub copied: Vec<Address>,
    pub was_done: u32,
    /// The first `write` that ran two numbers together.
    pub ran_together: Option<ItemId>,
}

#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Frame {
    /// E only grows within a block, so the saved E is the first `saved` bindings of E.
    Block { left: Items, saved: u32 },
    /// The frame goes with its last statement, so some are always left.
    Seq(Items),
    Loop(ItemId),
    /// What a loop does between its body and its test.
    After(Items),
    /// A counting loop's limit, which is an operand.
    Limit(ItemId),
    Try(ItemId),
    /// The end of a thread of this `par`, and the end of an `atomic`.
    Join(ItemId),
    Atomic(ItemId),
    /// Each of these two has a [`Call`].
    Call,
    Argument,
}

#[derive(Clone)]
pub enum Answer {
    Value(Value),
    /// The variables of E.
    FinalState,
}

impl Frame {
    fn is_spent(self) -> bool {
        match self {
            Self::Block { left, .. } => left.is_empty(),
            Self::Limit(_) | Self::Try(_) | Self::Atomic(_) | Self::Argument => true,
            _ => false,
        }
    }
}

impl Cesk {
    /// C picks the rule.
    #[inline(always)]
    pub(super) fn step(&mut self) -> Step {
        if self.answer.is_some() {
            return Err(NoStep::Idle);
        }
        let mut item = self.tree.to_run(self.control);
        loop {
            return match *item {
                Item::Block(items) => self.block(items),
                Item::Seq(items) => self.seq(items),
                Item::Let { var, value, .. } => self.let_(var, value),
                Item::Vec { var, fields } => self.vec(var, fields),
                Item::Assign { target, value } => self.assign(target, value),
                Item::If { keyword, test, then, otherwise } => {
                    self.if_(keyword, test, then, otherwise)
                }
                Item::Loop { keyword, test, body, after } => self.loop_(keyword, test, body, after),
                Item::Result(value) => self.result(value),
                Item::Return(value) => self.return_(value),
                // An item's own rule comes after those of its calls.
                Item::InParts => match self.work_on_parts()? {
                    Some(rule) => Ok(rule),
                    None => {
                        item = &self.tree[self.control];
                        continue;
                    }
                },
                Item::Abort => Err(super::faults::aborted().into()),
                _ => Ok(self.rarer_step()?),
            };
        }
    }

    /// The other rules stand apart only so that the loop of the common ones stays small.
    #[inline(never)]
    fn rarer_step(&mut self) -> Step {
        match self.tree[self.control] {
            Item::Count { target, from, limit, rounds } => self.count(target, from, limit, rounds),
            Item::Repeat(until) => self.repeat(until),
            Item::Skip => Ok(self.next(Rule::Skip)),
            Item::Read(target) => self.read(target),
            Item::Write { keyword, parts } => self.write(keyword, parts),
            Item::Assert { keyword, test } => self.assert(keyword, test),
            Item::Argument(argument) => self.argument(argument),
            Item::Break => Ok(self.break_()),
            Item::Continue => Ok(self.continue_()),
            Item::Try { body, .. } => self.try_(body),
            Item::Throw(value) => self.throw(value),
            Item::Or(sides) => self.or(sides),
            Item::Par(branches) => self.par(branches),
            Item::Atomic(body) => self.atomic(body),
            Item::Await(_) => self.await_(),
            _ => unreachable!("a call is its item's last part"),
        }
    }

    /// `block`: push `block(all items but the first, E)`; C = the first item.
    fn block(&mut self, mut left: Items) -> Step {
        let first = left.take_first().expect("a block has an item");
        self.kont.push(|| Frame::Block { left, saved: self.env.len() as u32 });
        self.go_to(first);
        Ok(Rule::Block)
    }

    /// `seq`: push `seq(the statements)`, if there are any; *next* takes the first.
    fn seq(&mut self, statements: Items) -> Step {
        if !statements.is_empty() {
            self.kont.push(|| Frame::Seq(statements));
        }
        Ok(self.next(Rule::Seq))
    }

    /// `let`: allocate, bind x; *next*.
    fn let_(&mut self, var: VarId, value: ExprId) -> Step {
        let value = self.eval().value(value)?;
        self.store.reserve(1)?;
        self.bind(var, value);
        Ok(self.next(Rule::Let))
    }

    /// `vec`: evaluate the fields, allocate, bind x; *next*.
    fn vec(&mut self, var: VarId, fields: Fields) -> Step {
        let header = self.new_array(fields)?;
        self.bind(var, Value::Array(header));
        Ok(self.next(Rule::Vec))
    }

    /// `assign`: write the cell; *next*. The left side goes first, bounds check included.
    fn assign(&mut self, target: ExprId, value: ExprId) -> Step {
        let address = self.eval().address(target)?;
        let value = self.eval().value(value)?;
        self.assigned = address;
        self.store.write(address, value);
        Ok(self.next(Rule::Assign))
    }

    /// `if0-then`, when the test passes: C = the first branch.
    /// `if0-else`, otherwise: C = the second branch, or *next* if there is none.
    fn if_(
        &mut self,
        keyword: Keyword,
        test: ExprId,
        then: ItemId,
        otherwise: Option<ItemId>,
    ) -> Step {
        let (rule, branch) = match (self.eval().passes(keyword, test)?, otherwise) {
            (true, _) => (Rule::Then, then),
            (false, Some(otherwise)) => (Rule::Else, otherwise),
            (false, None) => return Ok(self.next(Rule::Else)),
        };
        self.go_to(branch);
        Ok(rule)
    }

    /// `do0-enter`, when the test passes: push `loop(C)`; C = the body.
    /// `do0-exit`, otherwise: *next*.
    fn loop_(&mut self, keyword: Keyword, test: ExprId, body: ItemId, after: Items) -> Step {
        if !self.eval().passes(keyword, test)? {
            return Ok(self.next(Rule::Exit));
        }
        self.enter(self.control, body, after);
        Ok(Rule::Enter)
    }

    /// `for-start`: evaluate both ends; write the first; push the limit and the loop; *next*.
    fn count(&mut self, target: ExprId, from: ExprId, limit: ExprId, rounds: Items) -> Step {
        let counter = self.eval().operand(target)?;
        let from = self.eval().operand(from)?;
        let limit = self.eval().operand(limit)?;
        self.assigned = counter.cell.ok_or_else(|| self.eval().no_cell(target))?;
        self.store.write(self.assigned, from.value);
        self.set_operand(0, limit.value.into());
        self.first += 1;
        self.kont.push(|| Frame::Limit(self.control));
        self.kont.push(|| Frame::Seq(rounds));
        Ok(self.next(Rule::Count))
    }

    /// `repeat`: push `loop(its until)`; C = the body.
    fn repeat(&mut self, until: ItemId) -> Step {
        let Item::Loop { body, after, .. } = self.tree[until] else {
            unreachable!("an until is a loop")
        };
        self.enter(until, body, after);
        Ok(Rule::Repeat)
    }

    /// `read`: write the input's next value to the cell; *next*.
    fn read(&mut self, target: ExprId) -> Step {
        let value = next_value(&self.input)?;
        self.assigned = self.eval().address(target)?;
        self.store.write(self.assigned, value);
        self.input.advance();
        Ok(self.next(Rule::Read))
    }

    /// `write`: add the text to the output; *next*.
    fn write(&mut self, keyword: Keyword, parts: Fields) -> Step {
        self.print(keyword, parts)?;
        Ok(self.next(Rule::Write))
    }

    /// `assert`: *next*, if the test holds. Otherwise the run fails.
    fn assert(&mut self, keyword: Keyword, test: ExprId) -> Step {
        if !self.eval().exact_test(keyword, test)? {
            return Err(self.eval().false_assertion(keyword, test).into());
        }
        Ok(self.next(Rule::Assert))
    }

    /// `result`: evaluate it; pop the frame and restore its E. If K is now empty the value is
    /// the answer; otherwise drop the value; *next*.
    fn result(&mut self, value: ExprId) -> Step {
        let value = self.eval().value(value)?;
        if let Some(Frame::Block { saved, .. }) = self.kont.pop() {
            self.env.truncate(saved as usize);
        }
        if self.kont.top_mut().is_some() {
            return Ok(self.next(Rule::Result));
        }
        self.answer = Some(Answer::Value(value));
        Ok(Rule::Result)
    }

    /// *next*, which ends a rule: K's top says what C becomes.
    #[inline(always)]
    pub(super) fn next(&mut self, rule: Rule) -> Rule {
        match self.kont.top_mut() {
            // loop(d): pop it; C = d.
            Some(&mut Frame::Loop(again)) => {
                self.kont.pop();
                self.go_to(again);
            }
            // block(i :: rest, E′): C = i.
            Some(Frame::Block { left, .. }) if !left.is_empty() => {
                let item = left.take_first().expect("an item is left");
                self.go_to(item);
            }
            // seq(s :: rest): C = s. The frame goes with its last statement.
            Some(Frame::Seq(left)) => {
                let statement = left.take_first().expect("a statement is left");
                if left.is_empty() {
                    self.kont.pop();
                }
                self.go_to(statement);
            }
            _ => self.next_for_other_frames(rule),
        }
        rule
    }

    #[cold]
    fn next_for_other_frames(&mut self, rule: Rule) {
        // A spent block, a limit or a handler has nothing left to do: drop it, and go on.
        while self.kont.top().is_some_and(|frame| frame.is_spent()) {
            self.drop_frame();
        }
        match self.kont.top_mut() {
            // step(s :: rest): the round's body has ended, so the rest is a plain sequence.
            Some(frame @ &mut Frame::After(left)) => *frame = Frame::Seq(left),
            // call(…): the body has ended, so C = its return.
            Some(Frame::Call) => return self.go_to(self.tree[self.newest_call().procedure].end),
            Some(Frame::Join(_)) => return self.join(rule),
            Some(_) => {}
            None => return self.answer = Some(Answer::FinalState),
        }
        self.next(rule);
    }

    #[inline(always)]
    fn enter(&mut self, again: ItemId, body: ItemId, after: Items) {
        self.kont.push(|| Frame::Loop(again));
        if !after.is_empty() {
            self.kont.push(|| Frame::After(after));
        }
        self.go_to(body);
    }

    pub fn go_to(&mut self, item: ItemId) {
        self.control = item;
        self.done = 0;
    }

    #[inline(always)]
    pub fn bind(&mut self, var: VarId, value: Value) {
        let address = self.store.allocate(value);
        self.env.push(Slot { var, address });
    }
}
