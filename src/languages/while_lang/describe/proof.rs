//! The derivation tree. A node opens when its statement becomes C, and closes when the machine has
//! done all its premises; so the open nodes are what K holds. It may start in the middle of a run.

use std::rc::Rc;

use super::notation::{later_variables, plain, test_rule};
use crate::error::Error;
use crate::languages::while_lang::machine::{Cesk, NO_CELL, Rule, Scope, Slot};
use crate::languages::while_lang::syntax::{ExprId, Item, ItemId};
use crate::machine::{BRIEF, Deriver, Later, Line, Machine, Statement, state_of};

#[derive(Default)]
pub struct Proof {
    lines: Vec<Line>,
    open: Vec<Open>,
    step: u64,
}

struct Open {
    line: usize,
    kind: Kind,
    /// How many of its premises are still to be proved, once its rule has fired.
    left: usize,
    /// What was visible at its start.
    scope: Scope,
    calls: usize,
    bindings: usize,
}

#[derive(Clone)]
enum Kind {
    /// Its own rule has not fired yet.
    Pending(ItemId),
    /// `S₁; S₂`, with all the group's statements and where S₂ starts among them.
    Composition(Rc<[ItemId]>, usize),
    Block,
    Loop,
    Try,
    Call,
    Other,
}

impl Proof {
    pub fn new(state: &Cesk, step: u64) -> Result<Self, Error> {
        if state.tree.has_threads {
            return Err(Error::usage(
                "as in the textbook, a program with `par` has no derivation tree",
            ));
        }
        let mut proof = Self { step, ..Self::default() };
        proof.begin(state.control, &Rc::new(state.clone()));
        Ok(proof)
    }

    fn add(
        &mut self,
        rule: Option<&'static str>,
        statements: Later<Vec<Statement>>,
        kind: Kind,
        left: usize,
        state: &Rc<Cesk>,
    ) {
        let (scope, calls, bindings) = (state.scope, state.calls.len(), state.env.len());
        let line = Line {
            depth: self.open.len(),
            rule,
            step: self.step,
            statements,
            before: later_variables(state),
            after: None,
            exit: None,
        };
        self.open.push(Open { line: self.lines.len(), kind, left, scope, calls, bindings });
        self.lines.push(line);
    }

    fn add_text(&mut self, rule: &'static str, text: String, kind: Kind, state: &Rc<Cesk>) {
        self.add(Some(rule), Rc::new(move |_| vec![plain(&*text)]), kind, 1, state);
    }

    /// An item has become C.
    fn begin(&mut self, item: ItemId, state: &Rc<Cesk>) {
        if state.answer.is_some() || state.is_silent(item) {
            return;
        }
        let shown = state.clone();
        let text: Later<_> = Rc::new(move |room| shown.statements([item].into_iter(), room));
        let members = Rc::<[ItemId]>::from_iter(
            state.tree[item].children().filter(|&child| !state.is_silent(child)),
        );
        if !matches!(state.tree[item], Item::Block(_) | Item::Seq(_)) || members.is_empty() {
            return self.add(None, text, Kind::Pending(item), 0, state);
        }
        if state.is_scope(item) {
            self.add(Some("block"), text, Kind::Block, 1, state);
        }
        self.compose(members, 0, state);
    }

    /// Opens a composition for a group's statements from one on, if they are several.
    fn compose(&mut self, members: Rc<[ItemId]>, from: usize, state: &Rc<Cesk>) {
        if members.len() > from + 1 {
            let (shown, all) = (state.clone(), members.clone());
            let text = Rc::new(move |room| shown.statements(all[from..].iter().copied(), room));
            self.add(Some("comp"), text, Kind::Composition(members, from + 1), 2, state);
        }
    }

    /// Gives the newest node its rule.
    fn settle(&mut self, rule: &'static str, kind: Kind, premises: usize) {
        if let Some(open) = self.open.last_mut() {
            self.lines[open.line].rule = Some(rule);
            open.kind = kind;
            open.left = premises;
        }
    }

    /// Closes the newest node. `end` is the state there, and loses the names that the node has added.
    fn close(&mut self, end: &mut Rc<Cesk>, exit: Option<&str>) {
        let Some(Open { line, kind, scope, calls, bindings, .. }) = self.open.pop() else { return };
        if matches!(kind, Kind::Block | Kind::Try | Kind::Call) || calls < end.calls.len() {
            let end = Rc::make_mut(end);
            end.scope = scope;
            end.calls.truncate(calls);
            end.env.truncate(bindings);
        }
        self.lines[line].after = Some(later_variables(end));
        self.lines[line].exit = exit.map(str::to_owned);
    }

    /// A premise of the newest node is proved; so perhaps the node is, and those below it.
    fn proved(&mut self, end: &mut Rc<Cesk>, exit: Option<&str>) {
        while let Some(open) =
            self.open.last_mut().filter(|open| !matches!(open.kind, Kind::Call | Kind::Pending(_)))
        {
            open.left -= 1;
            match open.kind.clone() {
                _ if open.left == 0 => self.close(end, exit),
                Kind::Composition(members, from) => return self.compose(members, from, end),
                _ => return,
            }
        }
    }

    /// Closes the nodes that are left early, up to one that answers.
    fn unwind(&mut self, end: &mut Rc<Cesk>, exit: &str, answers: fn(&Kind) -> bool) {
        while let Some(open) = self.open.last().filter(|open| !answers(&open.kind)) {
            // An exception from one of its calls left the statement before its own rule fired.
            if let Kind::Pending(item) = open.kind {
                let item = end.tree[item];
                let is_assignment = matches!(item, Item::Assign { .. });
                self.lines[open.line].rule = Some(if is_assignment { "ass" } else { item.kind() });
            }
            self.close(end, Some(exit));
        }
    }

    fn call(&mut self, before: &Rc<Cesk>, after: &Rc<Cesk>) {
        let call = after.newest_call();
        match before.tree[call.item] {
            Item::Call { call: whole, .. } if whole == call.site => {
                self.settle("call", Kind::Call, 1)
            }
            _ => self.add_text(
                "call",
                before.tree.filled(call.site, 200, &|_| None),
                Kind::Call,
                before,
            ),
        }
        let body = after.tree[call.procedure].body;
        if body != after.control {
            self.begin(body, after);
        }
    }

    fn leave(&mut self, rule: Rule, before: &Cesk, after: &Cesk, end: &mut Rc<Cesk>) {
        let shown = |value: Option<ExprId>| {
            value
                .and_then(|value| before.eval().value(value).ok())
                .map(|value| before.store.cells.brief(&value, BRIEF))
        };
        let item = before.tree[before.control];
        let value =
            if let Item::Return(value) | Item::Throw(value) = item { shown(value) } else { None };
        let name = rule.name_with(None);
        if !before.is_silent(before.control) {
            self.settle(name, Kind::Other, 0);
        }
        match rule {
            Rule::Return => {
                // The results are copied only as the call ends.
                let copied = std::mem::replace(&mut Rc::make_mut(end).store, before.store.clone());
                self.unwind(
                    end,
                    &value.iter().fold(name.to_owned(), |name, value| format!("{name} {value}")),
                    |kind| matches!(kind, Kind::Call),
                );
                Rc::make_mut(end).store = copied;
                let is_statement = after.done == 0 || after.answer.is_some();
                self.close(
                    end,
                    value.as_deref().filter(|_| after.done > 0 || after.answer.is_some()),
                );
                if is_statement {
                    self.proved(end, None);
                }
            }
            Rule::Throw => {
                self.unwind(end, &format!("throw {}", value.as_deref().unwrap_or("0")), |kind| {
                    matches!(kind, Kind::Try)
                });
                // An exception in the handler goes past this `try`.
                self.open.last_mut().into_iter().for_each(|open| open.kind = Kind::Block);
            }
            _ => {
                self.unwind(end, name, |kind| matches!(kind, Kind::Loop));
                if rule == Rule::Break {
                    self.close(end, None);
                }
                self.proved(end, None);
            }
        }
    }
}

impl Deriver for Proof {
    fn hear(&mut self, before: &dyn Machine, after: &dyn Machine, step: u64) {
        let [before, after] = [before, after].map(|state| Rc::new(state_of::<Cesk>(state).clone()));
        let Some((rule, _)) = after.log.last else { return };
        let item = before.tree[before.control];
        let is_group = matches!(item, Item::Block(_) | Item::Seq(_));
        let is_pending = matches!(self.open.last(), Some(&Open { kind: Kind::Pending(own), .. }) if own == before.control);
        if !is_pending && !is_group {
            // The statement began before this tree did.
            self.begin(before.control, &before);
        }
        self.step = step;
        // The state where the statement ends: the new S, and E before any block is left.
        let mut end = Rc::new(Cesk { store: after.store.clone(), ..(*before).clone() });
        if let (Rule::Let | Rule::Vec, Some(var)) = (rule, item.declared()) {
            Rc::make_mut(&mut end).env.push(Slot { var, address: after.store.cells.len() - 1 });
        }
        let premises = item.children().count();
        match (rule, item) {
            (Rule::Collect | Rule::Error | Rule::Array | Rule::Name | Rule::Argument, _) => return,
            (Rule::Read, _) if after.assigned == NO_CELL => return,
            (Rule::Edit, _) => {
                self.add_text("set", "an edit".to_owned(), Kind::Other, &before);
                return self.close(&mut end, None);
            }
            (Rule::Call, _) => self.call(&before, &after),
            (Rule::Return | Rule::Throw | Rule::Break | Rule::Continue, _) => {
                self.leave(rule, &before, &after, &mut end)
            }
            _ if before.is_silent(before.control) || is_group && !is_pending => {}
            (Rule::Else, Item::If { keyword, otherwise: None, .. }) => {
                self.settle(test_rule(keyword, rule), Kind::Other, 1);
                self.add_text("skip", "skip".to_owned(), Kind::Other, &end);
                self.proved(&mut end, None);
            }
            (_, Item::If { keyword, .. }) => self.settle(test_rule(keyword, rule), Kind::Other, 1),
            (Rule::Enter, Item::Loop { keyword, .. }) => {
                self.settle(test_rule(keyword, rule), Kind::Loop, premises + 1)
            }
            (_, Item::Repeat(until)) => {
                self.settle("repeat", Kind::Loop, before.tree[until].children().count() + 1)
            }
            (Rule::Count, _) => self.settle("for", Kind::Other, premises),
            (Rule::Try, _) => self.settle("try", Kind::Try, 1),
            (Rule::Or, _) => self.settle(before.or_rule(after.control), Kind::Other, 1),
            (Rule::Atomic, _) => self.settle("atomic", Kind::Other, 1),
            _ => {
                let name = if let Item::Loop { keyword, .. } = item {
                    test_rule(keyword, rule)
                } else {
                    before.axiom(rule)
                };
                let answer = if let Item::Result(value) = item {
                    before.eval().value(value).ok()
                } else {
                    None
                };
                let answer = answer
                    .filter(|_| after.answer.is_some())
                    .map(|value| before.store.cells.brief(&value, 200));
                self.settle(name, Kind::Other, 1);
                self.proved(&mut end, answer.as_deref());
            }
        }
        if after.done == 0 {
            self.begin(after.control, &after);
        }
    }

    fn lines(&self) -> &[Line] {
        &self.lines
    }
}
