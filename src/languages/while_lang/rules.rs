//! The CESK machine for While: its state, and one function for each row of the rule table.

use std::rc::Rc;

use super::ast::{ExprId, Fields, Item, ItemId, Items, Program};
use super::eval::Eval;
use super::store::{Address, Binding, Env, Store, Value};
use crate::error::Error;
use crate::machine::{Machine, Manual, Status, Stop, rules};
use crate::memory::Stack;
use crate::source::{Name, Site, Writer};

rules! {
    Block "block" ["⟨{ i₁ i₂ … }, E, S, K⟩", "→ ⟨i₁, E, S, block(i₂ …, E) : K⟩"],
    Let "let" ["⟨let x = e, E, S, K⟩", "→ next(E[x ↦ a], S[a ↦ v], K)", "where e ⇓ v and a is fresh"],
    Vec "vec" [
        "⟨vec x = [e₁ … eₙ], E, S, K⟩",
        "→ next(E[x ↦ a], S′[a ↦ h], K)",
        "where S′ = S[h ↦ n, h+i ↦ vᵢ], eᵢ ⇓ vᵢ",
    ],
    Assign "assign" ["⟨l = e, E, S, K⟩", "→ next(E, S[a ↦ v], K)", "where l is at a and e ⇓ v"],
    If0Then "if0-then" ["⟨if0 (e) s₁ else s₂, E, S, K⟩", "→ ⟨s₁, E, S, K⟩", "where e ⇓ v and v = 0"],
    If0Else "if0-else" ["⟨if0 (e) s₁ else s₂, E, S, K⟩", "→ ⟨s₂, E, S, K⟩", "where e ⇓ v and v ≠ 0"],
    Do0Enter "do0-enter" [
        "⟨do0 (e) s, E, S, K⟩",
        "→ ⟨s, E, S, loop(do0 (e) s) : K⟩",
        "where e ⇓ v and v ≠ 0",
    ],
    Do0Exit "do0-exit" ["⟨do0 (e) s, E, S, K⟩", "→ next(E, S, K)", "where e ⇓ v and v = 0"],
    Result "result" [
        "⟨e, E, S, block(·, E′) : K⟩",
        "→ next(E′, S, K), or v if K is empty",
        "where e ⇓ v",
    ],
    Collect "collect" ["⟨C, E, S, K⟩", "→ ⟨C, E′, S′, K′⟩", "where S′ holds just what E and K reach"],
    Error "error" ["⟨C, E, S, K⟩", "→ error", "E, S and K stay as they are"],
}

pub static MANUAL: Manual = Manual {
    title: "While",
    kinds: &["block", "let", "vec", "assign", "if0", "do0", "result", "collect"],
    rules: RULES,
    halt: "halt",
    answers_in_json: true,
};

#[derive(Clone)]
pub struct Cesk<S> {
    pub program: Rc<Program>,
    pub control: ItemId,
    pub env: Env,
    pub store: S,
    pub kont: Stack<Frame>,
    pub outcome: Option<Result<Value, Error>>,
    /// The rule that led here, and the cell of the latest `assign`. No rule reads them.
    pub rule: Option<Rule>,
    pub assigned: Address,
    /// Room for a `vec`'s values.
    fields: Vec<Value>,
}

#[derive(Clone, Copy)]
pub enum Frame {
    /// E only grows within a block, so the saved E is the first `saved` bindings of E.
    Block {
        left: Items,
        saved: u32,
    },
    Loop(ItemId),
}

impl<S: Store> Cesk<S> {
    /// Step 0: C is the program, and the rest is empty.
    pub fn new(program: Rc<Program>, store: S) -> Self {
        let (control, env, kont) = (program.root, Env::default(), Stack::default());
        let fields = Vec::new();
        Self { program, control, env, store, kont, outcome: None, rule: None, assigned: 0, fields }
    }

    /// Fires the rule for C. A rule that stops has changed nothing.
    #[inline(always)]
    pub fn fire(&mut self) -> Result<Rule, Stop> {
        match self.program[self.control] {
            Item::Block(items) => self.block(items),
            Item::Let { name, value } => self.let_(name, value),
            Item::Vec { name, fields } => self.vec(name, fields),
            Item::Assign { target, value } => self.assign(target, value),
            Item::If0 { test, then, otherwise } => self.if0(test, then, otherwise),
            Item::Do0 { test, body } => self.do0(test, body),
            Item::Result(value) => self.result(value),
        }
    }

    /// `block`: push `block(all items but the first, E)`; C = the first item.
    #[inline(always)]
    fn block(&mut self, mut left: Items) -> Result<Rule, Stop> {
        let first = left.take_first();
        self.kont.push(|| Frame::Block { left, saved: self.env.len() as u32 })?;
        self.control = first;
        Ok(Rule::Block)
    }

    /// `let`: allocate, bind x; *next*.
    fn let_(&mut self, name: Name, value: ExprId) -> Result<Rule, Stop> {
        let value = self.eval().value(value)?;
        self.store.reserve(1)?;
        self.bind(name, value);
        self.next();
        Ok(Rule::Let)
    }

    /// `vec`: evaluate the fields, allocate, bind x; *next*.
    #[inline(always)]
    fn vec(&mut self, name: Name, fields: Fields) -> Result<Rule, Stop> {
        self.fields.clear();
        for &field in &self.program[fields] {
            let value = self.eval().value(field)?;
            self.fields.push(value);
        }
        self.store.reserve(self.fields.len() + 2)?;
        let header = self.store.allocate_array(self.fields.drain(..));
        self.bind(name, Value::Array(header));
        self.next();
        Ok(Rule::Vec)
    }

    /// `assign`: write the cell; *next*. The left side goes first, bounds check included.
    #[inline(always)]
    fn assign(&mut self, target: ExprId, value: ExprId) -> Result<Rule, Stop> {
        let address = self.eval().address(target)?;
        let value = self.eval().value(value)?;
        self.store.write(address, value);
        self.assigned = address;
        self.next();
        Ok(Rule::Assign)
    }

    /// `if0-then`, when the test is 0: C = the first branch.
    /// `if0-else`, otherwise: C = the second branch.
    #[inline(always)]
    fn if0(&mut self, test: ExprId, then: ItemId, otherwise: ItemId) -> Result<Rule, Stop> {
        if self.eval().value(test)?.is_zero() {
            self.control = then;
            Ok(Rule::If0Then)
        } else {
            self.control = otherwise;
            Ok(Rule::If0Else)
        }
    }

    /// `do0-exit`, when the test is 0: *next*.
    /// `do0-enter`, otherwise: push `loop(C)`; C = the body.
    #[inline(always)]
    fn do0(&mut self, test: ExprId, body: ItemId) -> Result<Rule, Stop> {
        if self.eval().value(test)?.is_zero() {
            self.next();
            Ok(Rule::Do0Exit)
        } else {
            self.kont.push(|| Frame::Loop(self.control))?;
            self.control = body;
            Ok(Rule::Do0Enter)
        }
    }

    /// `result`: evaluate it; pop the frame and restore its E. If K is now empty the value is
    /// the answer; otherwise drop the value; *next*.
    #[inline(always)]
    fn result(&mut self, value: ExprId) -> Result<Rule, Stop> {
        let value = self.eval().value(value)?;
        if let Some(Frame::Block { saved, .. }) = self.kont.pop() {
            self.env.truncate(saved as usize);
        }
        if self.kont.top().is_none() {
            self.outcome = Some(Ok(value));
        } else {
            self.next();
        }
        Ok(Rule::Result)
    }

    /// `collect`: collect garbage; C stays. Every saved E is a prefix of E, so E is all the roots.
    #[cold]
    fn collect(&mut self, need: usize) -> Rule {
        self.fields.clear();
        self.store.collect(&mut self.env, need);
        Rule::Collect
    }

    /// `error`: the run ends; E, S and K stay as they were.
    #[cold]
    fn error(&mut self, error: Error) -> Rule {
        self.outcome = Some(Err(error.at(self.control.site())));
        Rule::Error
    }

    /// *next*: if K's top is `loop(d)`, pop it and C = d. If it is `block(i :: rest, E′)`, C = i
    /// and the frame becomes `block(rest, E′)`.
    #[inline(always)]
    fn next(&mut self) {
        match self.kont.top_mut() {
            Some(&mut Frame::Loop(do0)) => {
                self.kont.pop();
                self.control = do0;
            }
            Some(Frame::Block { left, .. }) => self.control = left.take_first(),
            None => {}
        }
    }

    #[inline(always)]
    fn bind(&mut self, name: Name, value: Value) {
        let address = self.store.allocate(value);
        self.env.push(Binding { name, address });
    }

    #[inline(always)]
    pub fn eval(&self) -> Eval<'_> {
        Eval { program: &self.program, env: &self.env, cells: self.store.cells() }
    }
}

impl<S: Store> Machine for Cesk<S> {
    #[inline(always)]
    fn step(&mut self) -> bool {
        if self.outcome.is_some() {
            return false;
        }
        self.rule = Some(match self.fire() {
            Ok(rule) => rule,
            Err(Stop::Collect { need }) => self.collect(need),
            Err(Stop::Fail(error)) => self.error(error),
        });
        true
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }

    fn status(&self) -> Status<'_> {
        Status::of(&self.outcome)
    }

    fn answer(&self, out: &mut Writer) {
        if let Some(Ok(value)) = &self.outcome {
            self.store.cells().unload(value, out);
        }
    }

    fn rule(&self) -> Option<&'static str> {
        self.rule.map(Rule::name)
    }

    fn site(&self) -> Site {
        self.control.site()
    }

    fn kind(&self) -> &'static str {
        self.program[self.control].kind()
    }

    fn depth(&self) -> usize {
        self.kont.len()
    }

    fn footprint(&self) -> usize {
        self.store.cells().len() * size_of::<Value>()
    }
}
