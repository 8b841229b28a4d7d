//! What machines with closures have in common when they are looked at.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::hash::Hash;
use std::rc::Rc;

use super::{Machine, ROOMY, Status};
use crate::error::{Error, ErrorKind};
use crate::memory::meter;
use crate::source::{Label, Writer};

/// The most nodes of a λ that are searched for the variables it captures.
pub const CAPTURE_SEARCH: usize = 1000;
/// The work that an expression typed in the debugger may take: some millions of steps.
const ASIDE_WORK: usize = 128 << 20;

/// A closure's code, cut short if there are captured variables to show after it.
pub fn closure_label<'a>(
    code: impl FnOnce(usize) -> String,
    captured: impl Iterator<Item = (&'a str, String)>,
) -> Label {
    let captured = Writer::phrase(ROOMY / 2, |out| {
        out.list(captured, " ", |out, (name, value)| out.put(&format!("{name}={value}")));
    });
    if captured.is_empty() {
        return code(ROOMY).into();
    }
    format!("{} {{{captured}}}", code(ROOMY / 2)).into()
}

/// Nests frames, given top first, into one term with a hole. `around` puts a frame round a term.
pub fn context_of<F>(
    frames: impl Iterator<Item = F>,
    depth: usize,
    around: impl Fn(F, &str) -> String,
) -> String {
    const SHOWN: usize = 40;
    let term = frames.take(SHOWN).fold("□".to_owned(), |inner, frame| around(frame, &inner));
    if depth > SHOWN { format!("… {term} …") } else { term }
}

/// The last `count` of some bindings, oldest first, each with whether a newer one has its name.
pub fn shadowed<B, N: Hash + Eq>(
    newest_first: impl Iterator<Item = B>,
    name: impl Fn(&B) -> N,
    count: usize,
) -> Vec<(B, bool)> {
    let mut seen = HashSet::new();
    let marked = newest_first.map(|binding| (!seen.insert(name(&binding)), binding));
    Vec::from_iter(marked)
        .into_iter()
        .rev()
        .take(count)
        .map(|(hidden, binding)| (binding, hidden))
        .collect()
}

/// One copy of a program, to which a query's text is added once for each scope that it meets.
/// The copy must be the whole program, as the query may call the closures that it finds in E.
pub struct Scratch<P, Root> {
    text: String,
    program: RefCell<Rc<P>>,
    roots: RefCell<HashMap<(u32, u32), Result<Root, Error>>>,
}

impl<P: Clone, Root: Copy> Scratch<P, Root> {
    pub fn new(program: P, text: &str) -> Self {
        Self {
            text: text.to_owned(),
            program: RefCell::new(Rc::new(program)),
            roots: RefCell::default(),
        }
    }

    /// Every name is known to be the program's, so one that `add` cannot find is out of scope.
    pub fn compiled(
        &self,
        scope: (u32, u32),
        add: impl FnOnce(&str, &mut P) -> Result<Root, Error>,
    ) -> Result<(Rc<P>, Root), Error> {
        let mut program = self.program.borrow_mut();
        let mut roots = self.roots.borrow_mut();
        let root = roots.entry(scope).or_insert_with(|| {
            add(&self.text, Rc::make_mut(&mut program)).map_err(|error| {
                match (error.kind(), error.span()) {
                    (ErrorKind::Scope, Some(span)) => Error::out_of_scope(span.of(&self.text)),
                    _ => error,
                }
            })
        });
        Ok((program.clone(), root.clone()?))
    }
}

/// Runs a scratch machine to its answer, giving up if that takes long.
pub fn run_aside(machine: &mut dyn Machine) -> Result<(), Error> {
    let earlier = meter::take_work();
    let mut work = 0;
    while matches!(machine.status(), Status::Running) && work < ASIDE_WORK {
        work += 16 * machine.run(1 << 12) as usize + meter::take_work();
    }
    meter::work(earlier.saturating_add(work));
    match machine.status() {
        Status::Answered => Ok(()),
        Status::Failed(error) => Err(error.clone()),
        _ => Err(Error::limit("the expression takes too long to evaluate")),
    }
}
