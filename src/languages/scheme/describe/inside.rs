//! Watches the interpreter of `eval.rs` at work on C: what it reads, and each move that it makes.

use super::wording::Fillers;
use crate::languages::scheme::machine::{Cesk, Value};
use crate::languages::scheme::syntax::{Atom, AtomId, Exp};
use crate::machine::{MOST_TOLD, Move, Observed, ROOMY, Read};

struct Observer<'a> {
    state: &'a Cesk,
    /// The parts of C that have their values.
    done: Fillers,
    seen: Observed,
}

impl Cesk {
    pub fn watch_interpreter(&self) -> Observed {
        let done = self.fillers(vec![], vec![self.control], self.env, false);
        let mut observer = Observer { state: self, done, seen: Observed::default() };
        let atoms = match self.tree[self.control] {
            Exp::Set { value, .. } => vec![value],
            // A letrec's atoms belong to an E that does not exist yet.
            Exp::Letrec { .. } => Vec::new(),
            _ => self.tree.atoms_of(self.control).take(MOST_TOLD).collect(),
        };
        for atom in atoms {
            let watcher = &mut |id, value: &Value, address| observer.hear(id, value, address);
            if self.eval().exact(atom, watcher).is_err() {
                observer.seen.failed_in = Some(observer.code());
                break;
            }
        }
        observer.seen
    }
}

impl Observer<'_> {
    fn so_far(&self, site: crate::source::Site) -> String {
        self.state.filled(self.state.tree.written_at.get(site), self.done.clone(), ROOMY)
    }

    /// The part of C that is being evaluated.
    fn code(&self) -> String {
        self.so_far(match self.state.tree[self.state.control] {
            Exp::If { test, .. } => test.site(),
            _ => self.state.control.site(),
        })
    }

    fn hear(&mut self, id: AtomId, value: &Value, address: Option<usize>) {
        if self.seen.moves.len() >= MOST_TOLD {
            return;
        }
        let state = self.state;
        let span = self.state.tree.written_at.get(id.site());
        let held = state.eval().brief(value);
        let code = self.so_far(id.site());
        let mut name = code.clone();
        let sentence = match (&state.tree[id], address) {
            (&Atom::Var { var, .. }, Some(address)) if state.is_hidden(var) => {
                name = state.filled(span, Vec::new(), ROOMY);
                format!("the value of {name} was kept in @{address}, which holds {held}")
            }
            (&Atom::Var { var, .. }, Some(address)) => {
                name = state.name(var);
                format!("{name} is @{address} in E, which holds {held}")
            }
            (_, Some(address)) => format!("{code} is the cell @{address}, which holds {held}"),
            (Atom::Apply(..), None) => format!("{code} is {held}"),
            (Atom::Lambda(_), _) => format!("{held} is closed over E"),
            _ => return,
        };
        self.seen.moves.push(Move { code: self.code(), sentence, address });
        // What lives in the store, or has code, keeps its name.
        let is_procedure =
            matches!(value, Value::Closure(..) | Value::Continuation(_) | Value::Prim(_));
        if value.cells().is_empty() && !is_procedure {
            self.done.push((span, state.as_code(value)));
        }
        if let Some((address, cell)) =
            address.and_then(|address| Some((address, state.store.identify(address)?)))
        {
            let is_called =
                matches!(state.tree[state.control], Exp::Call { function, .. } if function == id);
            self.seen.reads.push(Read {
                name,
                address: Some(address),
                cell,
                value: state.eval().describe(value),
                is_path: is_called,
            });
        }
    }
}
