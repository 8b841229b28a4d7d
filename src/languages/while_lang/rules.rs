//! The CESK machine for While: its state, its rule table, and one function for each rule.
//! The table is in the course's notation; `dialect.rs` has the other dialects' words and tests.

use std::rc::Rc;

use super::ast::{ExprId, Fields, Item, ItemId, Items, Program};
use super::dialect::Keyword;
use super::io::next_value;
use super::store::{Address, Binding, Env, Store, Value};
use crate::machine::{Input, Log, Output, Stop, rules};
use crate::memory::Stack;
use crate::source::Name;

rules! {
    Block "block" ["⟨{ i₁ i₂ … }, E, S, K⟩", "→ ⟨i₁, E, S, block(i₂ …, E) : K⟩"],
    Seq "seq" ["⟨s₁; s₂; …, E, S, K⟩", "→ ⟨s₁, E, S, seq(s₂; …) : K⟩"],
    Let "let" ["⟨let x = e, E, S, K⟩", "→ next(E[x ↦ a], S[a ↦ v], K)", "where e ⇓ v and a is fresh"],
    Vec "vec" ["⟨vec x = [e₁ … eₙ], E, S, K⟩", "→ next(E[x ↦ a], S′[a ↦ h], K)", "where S′ = S[h ↦ n, h+i ↦ vᵢ], eᵢ ⇓ vᵢ"],
    Assign "assign" ["⟨l = e, E, S, K⟩", "→ next(E, S[a ↦ v], K)", "where l is at a and e ⇓ v"],
    Then "if0-then" ["⟨if0 (e) s₁ else s₂, E, S, K⟩", "→ ⟨s₁, E, S, K⟩", "where e ⇓ v and v = 0"],
    Else "if0-else" ["⟨if0 (e) s₁ else s₂, E, S, K⟩", "→ ⟨s₂, E, S, K⟩", "where e ⇓ v and v ≠ 0"],
    Enter "do0-enter" ["⟨do0 (e) s, E, S, K⟩", "→ ⟨s, E, S, loop(do0 (e) s) : K⟩", "where e ⇓ v and v ≠ 0"],
    Exit "do0-exit" ["⟨do0 (e) s, E, S, K⟩", "→ next(E, S, K)", "where e ⇓ v and v = 0"],
    Skip "skip" ["⟨skip, E, S, K⟩", "→ next(E, S, K)"],
    Read "read" ["⟨read l, E, S, K⟩", "→ next(E, S[a ↦ v], K)", "where l is at a; v leaves the input"],
    Write "write" ["⟨write e, E, S, K⟩", "→ next(E, S, K)", "where e ⇓ v; v joins the output"],
    Result "result" ["⟨e, E, S, block(·, E′) : K⟩", "→ next(E′, S, K), or v if K is empty", "where e ⇓ v"],
    Collect "collect" ["⟨C, E, S, K⟩", "→ ⟨C, E′, S′, K′⟩", "where S′ holds just what E and K reach"],
    Error "error" ["⟨C, E, S, K⟩", "→ error", "E, S and K stay as they are"],
}

#[derive(Clone)]
pub struct Cesk<S> {
    pub program: Rc<Program>,
    pub control: ItemId,
    pub env: Env,
    pub store: S,
    pub kont: Stack<Frame>,
    pub input: Input,
    pub output: Output,
    pub answer: Option<Answer>,
    /// For those who watch: the last step, and the cell of the latest `assign` or `read`.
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
    /// Never with nothing left.
    Seq(Items),
    Loop(ItemId),
}

#[derive(Clone)]
pub enum Answer {
    Value(Value),
    /// The variables of E.
    FinalState,
}

impl<S: Store> Cesk<S> {
    /// C picks the rule.
    #[inline(always)]
    pub fn rule(&mut self) -> Result<Rule, Stop> {
        match self.program[self.control] {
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
    #[inline(always)]
    fn block(&mut self, mut left: Items) -> Result<Rule, Stop> {
        let first = left.take_first().expect("a block has an item");
        self.kont.push(|| Frame::Block { left, saved: self.env.len() as u32 })?;
        self.control = first;
        Ok(Rule::Block)
    }

    /// `seq`: push `seq(the statements)`, if there are any; *next* takes the first.
    #[inline(always)]
    fn seq(&mut self, statements: Items) -> Result<Rule, Stop> {
        if !statements.is_empty() {
            self.kont.push(|| Frame::Seq(statements))?;
        }
        Ok(self.next(Rule::Seq))
    }

    /// `let`: allocate, bind x; *next*.
    fn let_(&mut self, name: Name, value: ExprId) -> Result<Rule, Stop> {
        let value = self.eval().value(value)?;
        self.store.reserve(1)?;
        self.bind(name, value);
        Ok(self.next(Rule::Let))
    }

    /// `vec`: evaluate the fields, allocate, bind x; *next*.
    #[inline(always)]
    fn vec(&mut self, name: Name, fields: Fields) -> Result<Rule, Stop> {
        let header = match self.program[fields] {
            // Two values fit in registers.
            [a, b] => {
                self.store.allocate_array(&mut [self.eval().value(a)?, self.eval().value(b)?])?
            }
            _ => self.store.allocate_array(&mut self.eval().values(fields)?)?,
        };
        self.bind(name, Value::Array(header));
        Ok(self.next(Rule::Vec))
    }

    /// `assign`: write the cell; *next*. The left side goes first, bounds check included.
    #[inline(always)]
    fn assign(&mut self, target: ExprId, value: ExprId) -> Result<Rule, Stop> {
        let address = self.eval().address(target)?;
        let value = self.eval().value(value)?;
        self.assigned = address;
        self.store.write(address, value);
        Ok(self.next(Rule::Assign))
    }

    /// `if0-then`, when the test passes: C = the first branch.
    /// `if0-else`, otherwise: C = the second branch, or *next* if there is none.
    #[inline(always)]
    fn if_(
        &mut self,
        keyword: Keyword,
        test: ExprId,
        then: ItemId,
        otherwise: Option<ItemId>,
    ) -> Result<Rule, Stop> {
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
    #[inline(always)]
    fn loop_(&mut self, keyword: Keyword, test: ExprId, body: ItemId) -> Result<Rule, Stop> {
        if !self.eval().passes(keyword, test)? {
            return Ok(self.next(Rule::Exit));
        }
        self.kont.push(|| Frame::Loop(self.control))?;
        self.control = body;
        Ok(Rule::Enter)
    }

    /// `read`: write the input's next value to the cell; *next*.
    #[inline(never)]
    fn read(&mut self, target: ExprId) -> Result<Rule, Stop> {
        let value = next_value(&self.input)?;
        self.assigned = self.eval().address(target)?;
        self.store.write(self.assigned, value);
        self.input.advance();
        Ok(self.next(Rule::Read))
    }

    /// `write`: add the text to the output; *next*.
    #[inline(never)]
    fn write(&mut self, keyword: Keyword, parts: Fields) -> Result<Rule, Stop> {
        let text = self.eval().text(keyword, parts)?;
        self.output.admit(&text)?;
        self.output.push(&text);
        Ok(self.next(Rule::Write))
    }

    /// `result`: evaluate it; pop the frame and restore its E. If K is now empty the value is
    /// the answer; otherwise drop the value; *next*.
    #[inline(always)]
    fn result(&mut self, value: ExprId) -> Result<Rule, Stop> {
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

    /// `collect`: collect garbage; C stays. Every saved E is a prefix of E, so E is all the roots.
    pub fn collect_garbage(&mut self, need: usize) -> Rule {
        self.store.collect(&mut self.env, need);
        Rule::Collect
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
        self.env.push(Binding { name, address });
    }
}
