//! Plans the items whose expressions take steps of their own: a call, a use of a parameter that
//! passes by name, an input or a new array. Such an item has a list of parts, which the machine
//! works through first. Each part leaves an operand, and the item's own rule then reads those.

use std::collections::{HashMap, HashSet};

use super::{CallSite, Expr, ExprId, Home, Item, ItemId, Mode, Op, ResolvedCall, Tree, VarId};
use crate::error::Error;
use crate::source::Name;
use crate::source::deep::deep;

/// An expression that takes a step, or one that is evaluated before such a step and so is kept.
#[derive(Clone)]
pub struct Part {
    pub expr: ExprId,
    /// The part is passed over unless this earlier operand has this value, as behind an `and`.
    pub guard: Option<(u32, bool)>,
    /// The part is a call that is always made, of a procedure that is known before the run.
    pub call: Option<ResolvedCall>,
}

/// Plans the items and expressions from these numbers on, and gives them their shortcuts.
pub fn plan_from(tree: &mut Tree, first_expr: usize, first_item: usize) {
    let variables = (0..tree.variables.len() as u32).map(VarId);
    let by_name: HashSet<Name> = variables
        .filter(|&var| tree.mode(var) == Some(Mode::Name))
        .map(|var| tree[var].name)
        .collect();
    let mut modes = HashMap::<_, Vec<Vec<bool>>>::new();
    for procedure in &tree.procedures {
        let passes = Vec::from_iter(procedure.parameters.iter().map(|it| it.mode == Mode::Name));
        modes.entry((procedure.name, passes.len())).or_default().push(passes);
    }
    let mut planner = Planner {
        has_step: vec![false; tree.expr_count()],
        tree,
        modes,
        parts: vec![],
        waiting: vec![],
        kept: 0,
    };
    // An expression comes after its own parts.
    for expr in planner.tree.exprs().skip(first_expr) {
        let tree = &*planner.tree;
        planner.has_step[expr.number()] = match tree[expr] {
            Expr::Call(_) | Expr::Input | Expr::Array(_) | Expr::Zeros(_) => true,
            Expr::Var { name, home: Home::Newest } => by_name.contains(&name),
            Expr::Var { .. } => tree.by_name.contains(&expr),
            _ => tree.children(expr).any(|child| planner.has_step[child.number()]),
        };
    }
    // Planning an item adds the items for its arguments that pass by name.
    let mut next = first_item;
    while let Some(id) = planner.tree.item_numbered(next) {
        planner.item(id);
        next += 1;
    }
}

struct Planner<'a> {
    tree: &'a mut Tree,
    has_step: Vec<bool>,
    /// By name and number of parameters: for each such procedure, which of them pass by name.
    modes: HashMap<(Name, usize), Vec<Vec<bool>>>,
    parts: Vec<Part>,
    /// The operands that have been evaluated and not used yet, of which the first `kept` are parts.
    waiting: Vec<Part>,
    kept: usize,
}

impl Planner<'_> {
    fn item(&mut self, id: ItemId) {
        let exprs = Vec::from_iter(self.tree.exprs_of(self.tree[id]));
        if exprs.iter().any(|expr| self.has_step[expr.number()]) {
            exprs.iter().for_each(|&expr| self.walk(expr, None));
            self.waiting.clear();
            self.kept = 0;
        }
        for expr in exprs.into_iter().chain(self.parts.iter().map(|part| part.expr)) {
            self.tree.add_shortcut(expr);
            if let Expr::Call(call) = self.tree[expr] {
                let arguments = self.tree[self.tree.calls[call as usize].arguments].to_vec();
                arguments.into_iter().for_each(|argument| self.tree.add_shortcut(argument));
            }
        }
        if let Item::If { keyword, test, .. } | Item::Loop { keyword, test, .. } = self.tree[id] {
            self.tree.add_test_shortcut(keyword, test);
        }
        if matches!(self.tree[id], Item::Await(_)) && !self.parts.is_empty() {
            let cause = "the test of an `await` is made all at once, so it can have no call, input, new array or `name` parameter";
            self.tree
                .refusal
                .get_or_insert(Error::scope(cause).called("misplaced call").at(id.site()));
        }
        self.tree.set_parts(id, std::mem::take(&mut self.parts));
    }

    /// Goes through an expression in the order of its evaluation.
    fn walk(&mut self, expr: ExprId, guard: Option<(u32, bool)>) {
        let before = self.waiting.len();
        let has_step = self.has_step[expr.number()];
        deep(|| match self.tree[expr] {
            // The target of `+=` is its left operand too.
            _ if !has_step || self.tree.operand(expr).is_some() => {}
            Expr::Binary(op @ (Op::And | Op::Or | Op::Implies), left, right)
                if self.has_step[right.number()] =>
            {
                self.walk(left, guard);
                self.keep_waiting();
                self.walk(right, self.tree.operand(left).map(|left| (left, op != Op::Or)));
            }
            Expr::Call(call) => self.arguments(expr, call as usize, guard),
            _ => Vec::from_iter(self.tree.children(expr))
                .into_iter()
                .for_each(|child| self.walk(child, guard)),
        });
        self.waiting.truncate(before);
        self.kept = self.kept.min(before);
        if !matches!(self.tree[expr], Expr::Text(_)) {
            self.waiting.push(Part {
                expr,
                guard,
                call: self.resolved_call(expr).filter(|_| guard.is_none()),
            });
        }
        if has_step
            && !matches!(self.tree[expr], Expr::Binary(..) | Expr::Unary(..) | Expr::Index(..))
        {
            self.keep_waiting();
        }
    }

    fn resolved_call(&self, expr: ExprId) -> Option<ResolvedCall> {
        let Expr::Call(number) = self.tree[expr] else { return None };
        let call = &self.tree.calls[number as usize];
        Some(self.tree.resolve_call(call, call.callee?))
    }

    fn keep_waiting(&mut self) {
        for part in &self.waiting[self.kept..] {
            if self.tree.operand(part.expr).is_none() {
                self.tree.set_operand(part.expr, self.parts.len() as u32);
                self.parts.push(part.clone());
            }
        }
        self.kept = self.waiting.len();
    }

    /// An argument that passes by name is not evaluated at the call, but by an item of its own.
    fn arguments(&mut self, expr: ExprId, number: usize, guard: Option<(u32, bool)>) {
        let CallSite { name, arguments, callee, .. } = self.tree.calls[number];
        let arguments = self.tree[arguments].to_vec();
        let candidates = match callee {
            Some(callee) => {
                vec![self.tree[callee].parameters.iter().map(|it| it.mode == Mode::Name).collect()]
            }
            None => self.modes.get(&(name, arguments.len())).cloned().unwrap_or_default(),
        };
        let has_steps = arguments.iter().any(|argument| self.has_step[argument.number()]);
        if has_steps && candidates.windows(2).any(|two| two[0] != two[1]) {
            let cause = "under dynamic scope, an argument with a call in it needs all the procedures of this name to agree on their `name` parameters";
            self.tree
                .refusal
                .get_or_insert(Error::scope(cause).called("unclear call").at(expr.site()));
        }
        let mut items = Vec::new();
        for (at, &argument) in arguments.iter().enumerate() {
            let is_by_name = candidates.iter().any(|modes| modes[at]);
            let item = if is_by_name { Item::Argument(argument) } else { Item::Skip };
            items.push((item, self.tree.spans.get(argument.site())));
            if !is_by_name {
                self.walk(argument, guard);
            }
        }
        if items.iter().any(|item| matches!(item.0, Item::Argument(_))) {
            self.tree.calls[number].items = self.tree.add_items(items);
        }
    }
}
