//! Watches the interpreters of `eval.rs` at work on C: what they read, and each move that they make.

use crate::languages::while_lang::machine::{Address, Cesk, Found, Rule, Value};
use crate::languages::while_lang::syntax::{Expr, ExprId, Item, Mode};
use crate::machine::{BRIEF, MOST_TOLD, Move, Observed, ROOMY, Read};

struct Observer<'a> {
    state: &'a Cesk,
    /// The expression of C that is being evaluated.
    root: ExprId,
    /// The parts that have their values.
    done: Vec<(ExprId, Value)>,
    /// The expression that made each of the reads.
    readers: Vec<ExprId>,
    seen: Observed,
}

impl Cesk {
    /// `rule` is the one that fires, and leads to `after`.
    pub fn watch_interpreter(&self, rule: Option<Rule>, after: &Self) -> Observed {
        let item = self.tree[self.control];
        let mut observer = Observer {
            state: self,
            root: ExprId::default(),
            done: vec![],
            readers: vec![],
            seen: Observed::default(),
        };
        let exprs = self
            .evaluated(rule, after)
            .into_iter()
            .filter(|&expr| !matches!(self.tree[expr], Expr::Text(_)));
        for expr in exprs.take(MOST_TOLD) {
            observer.root = expr;
            let watcher = &mut |id, found: Found| observer.hear(item, id, found);
            let has_failed = match item.target() == Some(expr) {
                true => self.eval().exact_address(expr, watcher).is_err(),
                false => self.eval().exact(expr, watcher).is_err(),
            };
            if has_failed {
                observer.seen.failed_in = Some(observer.so_far(expr));
                break;
            }
        }
        if let (Some(Rule::Return), true) = (rule, !after.copied().is_empty()) {
            let own = self.newest_call().base as usize..self.env.len();
            let results = own.filter(|&slot| {
                self.tree.mode(self.env[slot].var).is_some_and(Mode::is_copied_back)
            });
            observer.seen.reads.extend(results.map(|slot| Read::from(self.binding(slot))));
        }
        observer.seen
    }

    /// The expressions that the next step evaluates: all of C's, or those up to a part that takes a step.
    fn evaluated(&self, rule: Option<Rule>, after: &Self) -> Vec<ExprId> {
        let tree = &self.tree;
        let parts = tree.parts(self.control);
        let stop = match rule {
            _ if self.done as usize >= parts.len() => {
                return tree.exprs_of(tree[self.control]).collect();
            }
            Some(Rule::Call | Rule::Name) => after.newest_call().done,
            Some(Rule::Read | Rule::Array) => after.done.saturating_sub(1),
            _ => return tree.exprs_of(tree[self.control]).collect(),
        };
        let kept = parts
            .iter()
            .take(stop as usize)
            .skip(self.done as usize)
            .filter(|part| part.guard.is_none());
        let callee =
            (rule == Some(Rule::Call)).then(|| &tree[after.newest_call().procedure].parameters);
        let operands = parts
            .get(stop as usize)
            .into_iter()
            .flat_map(|part| tree.children(part.expr))
            .enumerate();
        let passed = operands.filter(|&(at, _)| {
            callee.is_none_or(|all| !matches!(all[at].mode, Mode::Name | Mode::Result))
        });
        kept.map(|part| part.expr).chain(passed.map(|operand| operand.1)).collect()
    }
}

impl Observer<'_> {
    fn value_of(&self, expr: ExprId) -> Option<&Value> {
        self.done.iter().rfind(|done| done.0 == expr).map(|done| &done.1)
    }

    /// An array keeps its name, which says more than its contents would.
    fn so_far(&self, expr: ExprId) -> String {
        let plain = |id| self.value_of(id).filter(|value| !matches!(value, Value::Array(_)));
        self.state
            .tree
            .filled(expr, ROOMY, &|id| Some(self.state.store.cells.brief(plain(id)?, BRIEF)))
    }

    fn tell(&mut self, sentence: String, address: Option<Address>) {
        self.seen.moves.push(Move { code: self.so_far(self.root), sentence, address });
    }

    fn hear(&mut self, item: Item, id: ExprId, found: Found) {
        let tree = &self.state.tree;
        let cells = &self.state.store.cells;
        match found {
            _ if self.done.len() + self.seen.moves.len() >= 4 * MOST_TOLD => {}
            Found::Address(address) => {
                self.look_up(id, address, item.target() == Some(id) && !self.is_updated(item))
            }
            Found::Value(value) => {
                let state = self.state;
                if let Some(position) = tree.operand(id).filter(|&position| position < state.done) {
                    let cell = state.operand_id(state.first + position);
                    let value = state.describe_value(value);
                    self.readers.push(id);
                    self.seen.reads.push(Read {
                        name: tree.code(id),
                        address: None,
                        cell,
                        value,
                        is_path: false,
                    });
                } else if matches!(tree[id], Expr::Binary(..) | Expr::Unary(..)) {
                    self.tell(
                        format!("{} is {}", self.so_far(id), cells.brief(value, BRIEF)),
                        None,
                    );
                }
                self.done.push((id, value.clone()));
            }
        }
    }

    /// In `x += 1` one expression is both the target and an operand.
    fn is_updated(&self, item: Item) -> bool {
        item.target() != Some(self.root)
    }

    fn look_up(&mut self, id: ExprId, address: Address, is_target: bool) {
        let state = self.state;
        let name = self.so_far(id);
        let mut sentence = format!("{} is @{address} in E", state.tree.code(id));
        if let Expr::Index(array, _) = state.tree[id]
            && let Some(&Value::Array(header)) = self.value_of(array)
        {
            sentence =
                format!("field {} of the array at @{header} is @{}", address - header - 1, address);
            if let Some(read) = self.readers.iter().rposition(|&reader| reader == array) {
                self.seen.reads[read].is_path = true;
            }
        }
        let value = state.value_at(address);
        if is_target {
            return self.tell(sentence + ", the cell to be written", Some(address));
        }
        let held = value.in_cell(BRIEF);
        self.tell(format!("{sentence}, which holds {held}"), Some(address));
        self.readers.push(id);
        self.seen.reads.push(Read {
            name,
            address: Some(address),
            cell: state.store.identify(address),
            value,
            is_path: false,
        });
    }
}
