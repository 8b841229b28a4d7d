//! Watches the interpreters of `eval.rs` at work on C: what they read, and each move that they make.

use super::ast::{Expr, ExprId, Item};
use super::eval::Found;
use super::print::{expr_phrase, filled_phrase};
use super::rules::Cesk;
use super::store::{Address, Store, Value};
use crate::machine::{BRIEF, MOST_TOLD, Move, ROOMY, Read};

pub struct Observer<'a, S> {
    state: &'a Cesk<S>,
    /// The expression of C that is being evaluated.
    root: ExprId,
    /// The parts that have their values.
    done: Vec<(ExprId, Value)>,
    pub moves: Vec<Move>,
    pub reads: Vec<Read>,
}

impl<S: Store> Cesk<S> {
    pub fn observe(&self) -> Observer<'_, S> {
        let item = self.program[self.control];
        let mut observer = Observer {
            state: self,
            root: ExprId::default(),
            done: vec![],
            moves: vec![],
            reads: vec![],
        };
        let exprs = self
            .program
            .exprs_of(item)
            .filter(|&expr| !matches!(self.program[expr], Expr::Text(_)));
        for expr in exprs.take(MOST_TOLD) {
            observer.root = expr;
            let watcher = &mut |id, found: Found| observer.hear(item, id, found);
            let is_target = item.target() == Some(expr);
            let failure = if is_target {
                self.eval().exact_address(expr, watcher).err()
            } else {
                self.eval().exact(expr, watcher).err()
            };
            if let Some(error) = failure {
                observer.tell(error.cause().to_owned(), None);
                break;
            }
        }
        observer
    }
}

impl<S: Store> Observer<'_, S> {
    fn value_of(&self, expr: ExprId) -> Option<&Value> {
        self.done.iter().rfind(|done| done.0 == expr).map(|done| &done.1)
    }

    /// An array keeps its name, which says more than its contents would.
    fn so_far(&self, expr: ExprId) -> String {
        let plain = |id| self.value_of(id).filter(|value| !matches!(value, Value::Array(_)));
        filled_phrase(&self.state.program, expr, ROOMY, &|id| {
            Some(self.state.store.cells().brief(plain(id)?, BRIEF))
        })
    }

    fn tell(&mut self, sentence: String, address: Option<Address>) {
        self.moves.push(Move { code: self.so_far(self.root), sentence, address });
    }

    fn hear(&mut self, item: Item, id: ExprId, found: Found) {
        let (program, cells) = (&self.state.program, self.state.store.cells());
        match found {
            _ if self.done.len() + self.moves.len() >= 4 * MOST_TOLD => {}
            Found::Address(address) => {
                self.look_up(id, address, item.target() == Some(id) && !self.is_updated(item))
            }
            Found::Value(value) => {
                if matches!(program[id], Expr::Binary(..) | Expr::Unary(..)) {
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
        let (state, name) = (self.state, self.so_far(id));
        let mut sentence = format!("{} is @{address} in E", expr_phrase(&state.program, id));
        if let Expr::Index(array, _) = state.program[id]
            && let Some(&Value::Array(header)) = self.value_of(array)
        {
            sentence =
                format!("field {} of the array at @{header} is @{}", address - header - 1, address);
            let path = self.so_far(array);
            self.reads
                .iter_mut()
                .filter(|read| read.name == path)
                .for_each(|read| read.is_path = true);
        }
        let value = state.value_at(address);
        if is_target {
            return self.tell(sentence + ", the cell to be written", Some(address));
        }
        let held = value.home().map_or_else(|| value.brief(BRIEF), |header| format!("→ @{header}"));
        self.tell(format!("{sentence}, which holds {held}"), Some(address));
        self.reads.push(Read {
            name,
            address: Some(address),
            cell: state.store.identify(address),
            value,
            is_path: false,
        });
    }
}
