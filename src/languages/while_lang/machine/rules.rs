//! The CESK machine for While: its state, and one function for each rule.
//! The rules have the course's names here; the other dialects' words share them.

use std::rc::Rc;

use super::io::next_value;
use super::store::{Address, Env, Slot, Store, Value};
use crate::languages::while_lang::syntax::{ExprId, Fields, Item, ItemId, Items, Keyword, Tree};
use crate::machine::{Input, Log, Output, Stop, rules};
use crate::memory::Stack;
use crate::source::Name;

rules! {
    Block "block", Seq "seq", Let "let", Vec "vec", Assign "assign",
    Then "if0-then", Else "if0-else", Enter "do0-enter", Exit "do0-exit",
    Skip "skip", Read "read", Write "write", Result "result", Collect "collect", Error "error",
}

/// The rule that has fired, or why none has.
pub type Step = Result<Rule, Stop>;

#[derive(Clone)]
pub struct Cesk {
    pub tree: Rc<Tree>,
    pub control: ItemId,
    pub env: Env,
    pub store: Store,
    pub kont: Stack<Frame>,
    pub input: Input,
    pub output: Output,
    pub answer: Option<Answer>,
    /// No rule reads these two: the last step, and the cell of the latest `assign` or `read`.
    pub log: Log<Rule>,
    pub assigned: Address,
}

#[derive(Clone, Copy)]
pub enum Frame {
    /// E only grows within a block, so the saved E is the first `saved` bindings of E.
    Block {
        left: Items,
        saved: u32,
    },
    /// The frame goes with its last statement, so some are always left.
    Seq(Items),
    Loop(ItemId),
}

#[derive(Clone)]
pub enum Answer {
    Value(Value),
    /// The variables of E.
    FinalState,
}

impl Cesk {
    /// C picks the rule.
    #[inline(always)]
    pub(super) fn step(&mut self) -> Step {
        match self.tree[self.control] {
            _ if self.answer.is_some() => Err(Stop::Idle),
            Item::Block(items) => self.block(items),
            Item::Seq(items) => self.seq(items),
            Item::Let { name, value, .. } => self.let_(name, value),
            Item::Vec { name, fields } => self.vec(name, fields),
            Item::Assign { target, value } => self.assign(target, value),
            Item::If { keyword, test, then, otherwise } => self.if_(keyword, test, then, otherwise),
            Item::Loop { keyword, test, body } => self.loop_(keyword, test, body),
            Item::Skip => Ok(self.next(Rule::Skip)),
            Item::Read(target) => self.read(target),
            Item::Write { keyword, parts } => self.write(keyword, parts),
            Item::Result(value) => self.result(value),
        }
    }

    /// `block`: push `block(all items but the first, E)`; C = the first item.
    fn block(&mut self, mut left: Items) -> Step {
        let first = left.take_first().expect("a block has an item");
        self.kont.push(Frame::Block { left, saved: self.env.len() as u32 });
        self.control = first;
        Ok(Rule::Block)
    }

    /// `seq`: push `seq(the statements)`, if there are any; *next* takes the first.
    fn seq(&mut self, statements: Items) -> Step {
        if !statements.is_empty() {
            self.kont.push(Frame::Seq(statements));
        }
        Ok(self.next(Rule::Seq))
    }

    /// `let`: allocate, bind x; *next*.
    fn let_(&mut self, name: Name, value: ExprId) -> Step {
        let value = self.eval().value(value)?;
        self.store.reserve(1)?;
        self.bind(name, value);
        Ok(self.next(Rule::Let))
    }

    /// `vec`: evaluate the fields, allocate, bind x; *next*.
    fn vec(&mut self, name: Name, fields: Fields) -> Step {
        let header = self.new_array(fields)?;
        self.bind(name, Value::Array(header));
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
        self.control = branch;
        Ok(rule)
    }

    /// `do0-enter`, when the test passes: push `loop(C)`; C = the body.
    /// `do0-exit`, otherwise: *next*.
    fn loop_(&mut self, keyword: Keyword, test: ExprId, body: ItemId) -> Step {
        if !self.eval().passes(keyword, test)? {
            return Ok(self.next(Rule::Exit));
        }
        self.kont.push(Frame::Loop(self.control));
        self.control = body;
        Ok(Rule::Enter)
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
        let text = self.eval().text(keyword, parts)?;
        self.output.admit(&text)?;
        self.output.push(&text);
        Ok(self.next(Rule::Write))
    }

    /// `result`: evaluate it; pop the frame and restore its E. If K is now empty the value is
    /// the answer; otherwise drop the value; *next*.
    fn result(&mut self, value: ExprId) -> Step {
        let value = self.eval().value(value)?;
        if let Some(Frame::Block { saved, .. }) = self.kont.pop() {
            self.env.truncate(saved as usize);
        }
        if self.kont.top().is_some() {
            return Ok(self.next(Rule::Result));
        }
        self.answer = Some(Answer::Value(value));
        Ok(Rule::Result)
    }

    /// *next*, which ends a rule: K's top says what C becomes.
    #[inline(always)]
    fn next(&mut self, rule: Rule) -> Rule {
        loop {
            match self.kont.top_mut() {
                // loop(d): pop it; C = d.
                Some(&mut Frame::Loop(again)) => {
                    self.kont.pop();
                    self.control = again;
                }
                // block(i :: rest, E′): C = i. With nothing left: pop it, restore E′, and go on.
                Some(Frame::Block { left, saved }) => match left.take_first() {
                    Some(item) => self.control = item,
                    None => {
                        self.env.truncate(*saved as usize);
                        self.kont.pop();
                        continue;
                    }
                },
                // seq(s :: rest): C = s. The frame goes with its last statement.
                Some(Frame::Seq(left)) => {
                    self.control = left.take_first().expect("a seq frame has a statement left");
                    if left.is_empty() {
                        self.kont.pop();
                    }
                }
                None => self.answer = Some(Answer::FinalState),
            }
            return rule;
        }
    }

    #[inline(always)]
    pub fn bind(&mut self, name: Name, value: Value) {
        let address = self.store.allocate(value);
        self.env.push(Slot { name, address });
    }
}
