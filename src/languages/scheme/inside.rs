//! Watches the interpreter of `eval.rs` at work on C: what it reads, and each move that it makes.

use super::ast::{Atom, AtomId, Exp};
use super::rules::Cesk;
use super::value::Value;
use super::wording::Fillers;
use crate::machine::{MOST_TOLD, Move, ROOMY, Read};

pub struct Observer<'a> {
    state: &'a Cesk,
    /// The parts of C that have their values.
    done: Fillers,
    pub moves: Vec<Move>,
    pub reads: Vec<Read>,
}

impl Cesk {
    pub fn observe(&self) -> Observer<'_> {
        let done = self.fillers(vec![], vec![self.control], self.env, false);
        let mut observer = Observer { state: self, done, moves: Vec::new(), reads: Vec::new() };
        let atoms = match self.program[self.control] {
            Exp::Set { value, .. } => vec![value],
            // Its atoms belong to an E that does not exist yet.
            Exp::Letrec { .. } => Vec::new(),
            _ => self.program.atoms_of(self.control).take(MOST_TOLD).collect(),
        };
        for atom in atoms {
            if let Err(error) =
                self.eval().exact(atom, &mut |id, value, address| observer.hear(id, value, address))
            {
                observer.tell(error.cause().to_owned(), None);
                break;
            }
        }
        observer
    }
}

impl Observer<'_> {
    fn so_far(&self, site: crate::source::Site) -> String {
        self.state.filled(self.state.program.written_at.get(site), self.done.clone(), ROOMY)
    }

    fn tell(&mut self, sentence: String, address: Option<usize>) {
        let site = match self.state.program[self.state.control] {
            Exp::If { test, .. } => test.site(),
            _ => self.state.control.site(),
        };
        self.moves.push(Move { code: self.so_far(site), sentence, address });
    }

    fn hear(&mut self, id: AtomId, value: &Value, address: Option<usize>) {
        if self.moves.len() >= MOST_TOLD {
            return;
        }
        let (state, span) = (self.state, self.state.program.written_at.get(id.site()));
        let (held, code) = (state.eval().brief(value), self.so_far(id.site()));
        let mut name = code.clone();
        let sentence = match (&state.program[id], address) {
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
        self.tell(sentence, address);
        // What lives in the store, or has code, keeps its name.
        let is_procedure =
            matches!(value, Value::Closure(..) | Value::Continuation(_) | Value::Prim(_));
        if value.cells().is_empty() && !is_procedure {
            self.done.push((span, state.as_code(value)));
        }
        if let Some((address, cell)) =
            address.and_then(|address| Some((address, state.store.identify(address)?)))
        {
            let is_called = matches!(state.program[state.control], Exp::Call { function, .. } if function == id);
            self.reads.push(Read {
                name,
                address: Some(address),
                cell,
                value: state.eval().describe(value),
                is_path: is_called,
            });
        }
    }
}
