//! The interpreter for `aexp`s. It reads E and S, and changes nothing.

use smallvec::SmallVec;

use super::prims::{self, Action, arity_error};
use super::store::Store;
use super::value::{Env, Value};
use crate::error::Error;
use crate::languages::scheme::syntax::{Atom, AtomId, Atoms, Tree};
use crate::source::deep::deep;

#[derive(Clone, Copy)]
pub struct Eval<'a> {
    pub tree: &'a Tree,
    pub store: &'a Store,
    pub env: Env,
}

/// Hears each value that the interpreter works out, and the cell that it came from, if any.
pub type Watcher<'a> = &'a mut dyn FnMut(AtomId, &Value, Option<usize>);

impl Eval<'_> {
    #[inline(always)]
    pub fn value(self, id: AtomId) -> Result<Value, Error> {
        // A copy, so that only the slow path needs `self` in memory.
        self.quick_value(id).map_or_else(|| Self { ..self }.exact(id, &mut |_, _, _| {}), Ok)
    }

    #[inline(always)]
    pub fn values(self, atoms: Atoms) -> Result<SmallVec<[Value; 4]>, Error> {
        let mut values = SmallVec::new();
        for &atom in &self.tree[atoms] {
            values.push(self.value(atom)?);
        }
        Ok(values)
    }

    /// Only `#f` fails a test.
    #[inline(always)]
    pub fn passes(self, test: AtomId) -> Result<bool, Error> {
        self.quick_test(test)
            .map_or_else(|| Ok(!Self { ..self }.exact(test, &mut |_, _, _| {})?.is_false()), Ok)
    }

    /// A variable goes through E and then S; a λ becomes a closure over E; operands go left to right.
    #[inline(never)]
    pub fn exact(self, id: AtomId, watcher: Watcher) -> Result<Value, Error> {
        let action = match self.tree[id] {
            Atom::Literal(ref value) => Action::Give(value.into()),
            Atom::Lambda(_) => Action::Give(Value::Closure(id, self.env)),
            Atom::Library(number) => Action::Give(Value::Closure(
                self.tree.procedures[number as usize].lambda,
                Env::EMPTY,
            )),
            Atom::Var { .. } => Action::Read(self.assigned(id, "is read before it has a value")?),
            Atom::Apply(prim, operands, _) => {
                let operands =
                    self.tree[operands].iter().map(|&operand| self.exact(operand, watcher));
                let mut values = deep(|| operands.collect::<Result<SmallVec<[_; 4]>, _>>())?;
                prims::apply(prim, self, &mut values).map_err(|error| error.at(id.site()))?
            }
        };
        let (value, address) = match action {
            Action::Give(value) => (value, None),
            Action::Read(address) => (self.store[address].value.clone(), Some(address)),
            _ => unreachable!("only a primitive that changes nothing is in an atom"),
        };
        watcher(id, &value, address);
        Ok(value)
    }

    /// The address of a variable.
    pub fn address(self, id: AtomId) -> Option<usize> {
        if let Atom::Var { hops, .. } = self.tree[id] { Some(self.lookup(hops).0) } else { None }
    }

    /// The address that a `set!` writes. Only one that stands for a definition may find it unassigned.
    pub fn target(self, id: AtomId, initialises: bool) -> Result<usize, Error> {
        self.address(id)
            .filter(|_| initialises)
            .map_or_else(|| self.assigned(id, "is set before it is defined"), Ok)
    }

    fn assigned(self, id: AtomId, misuse: &str) -> Result<usize, Error> {
        let address = self.address(id).expect("it is a variable");
        if let Value::Unassigned = self.store[address].value {
            let name = self.source_name(self.store[address].var);
            return Err(
                Error::runtime("unassigned variable", format!("{name} {misuse}")).at(id.site())
            );
        }
        Ok(address)
    }

    #[cold]
    pub fn wrong_count(self, id: AtomId, given: usize) -> Error {
        let lambda = self.tree.lambda(id);
        let params = self.tree[lambda.params].len();
        let callee = self.brief(&Value::Closure(id, self.env));
        arity_error(
            &callee,
            if lambda.has_rest { params - 1..=usize::MAX } else { params..=params },
            given,
        )
    }

    #[cold]
    pub fn cannot_apply(self, value: &Value, given: usize) -> Error {
        match value {
            Value::Continuation(_) => arity_error("a continuation", 1..=1, given),
            _ => Error::runtime(
                "procedure expected",
                format!("{} is called, but it is not a procedure", self.brief(value)),
            ),
        }
    }
}

impl<'a> Eval<'a> {
    /// The address and the cell of the binding that has `hops` newer ones in E.
    #[inline(always)]
    pub fn lookup(self, hops: u32) -> (usize, &'a super::store::Cell) {
        if hops > super::store::FAR {
            self.far_lookup(hops)
        } else {
            self.store.lookup(self.env, hops)
        }
    }

    /// The newest bindings, which differ from call to call, are passed one by one.
    #[cold]
    #[inline(never)]
    fn far_lookup(self, hops: u32) -> (usize, &'a super::store::Cell) {
        const PASSED: u32 = 32;
        let (older, cell) = self.store.lookup(self.env, PASSED);
        let size = self.tree[cell.var].depth as usize;
        let address =
            self.store.far_lookup(Env(older as u32), size, size - 1 - (hops - PASSED) as usize);
        (address, &self.store[address])
    }
}
