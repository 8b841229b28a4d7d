//! Environments: shared lists of bindings, newest first.

use std::rc::Rc;

use crate::languages::lambda::syntax::TermId;
use crate::memory::{Int, meter};

#[derive(Clone)]
pub enum Value {
    Int(Int),
    Closure(TermId, Env),
}

#[derive(Clone, Default)]
pub struct Env(Option<Rc<Node>>);

/// One binding, and the environment that it extends.
pub struct Node {
    /// The λ or `let` whose variable this is.
    pub binder: TermId,
    /// How many bindings the run made before it, which tells it from the others. No rule reads it.
    pub serial: u32,
    pub value: Value,
    older: Env,
}

/// With the reference counts and the allocator's header.
const BYTES: usize = size_of::<Node>() + 24;

impl Env {
    #[inline]
    pub fn bind(self, binder: TermId, serial: u32, value: Value) -> Self {
        meter::hold(BYTES);
        Self(Some(Rc::new(Node { binder, serial, value, older: self })))
    }

    #[inline]
    pub fn get(&self, hops: u32) -> &Value {
        &self.iter().nth(hops as usize).expect("the parser found the variable").value
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = &Node> {
        std::iter::successors(self.0.as_deref(), |binding| binding.older.0.as_deref())
    }

    /// Equal for two environments of a run only if they are the very same one.
    pub fn identity(&self) -> u64 {
        self.0.as_ref().map_or(u64::MAX, |binding| binding.serial.into())
    }

    /// Takes the first binding, if nothing else shares it.
    #[inline]
    fn take_unshared(&mut self) -> Option<Rc<Node>> {
        self.0.take().filter(|binding| Rc::strong_count(binding) == 1)
    }
}

impl Node {
    /// Lets go of what this binding refers to, and returns the parts that would die with it.
    #[inline]
    fn unlink(&mut self) -> [Option<Rc<Self>>; 2] {
        let closed =
            if let Value::Closure(_, env) = &mut self.value { env.take_unshared() } else { None };
        [closed, self.older.take_unshared()]
    }
}

impl Drop for Node {
    /// Frees a long chain in a loop; the default drop would recurse.
    #[inline]
    fn drop(&mut self) {
        #[inline(never)]
        fn free(mut dying: [Option<Rc<Node>>; 2]) {
            let mut waiting = Vec::new();
            loop {
                let next = match dying {
                    [Some(first), Some(second)] => {
                        waiting.push(second);
                        Some(first)
                    }
                    [first, second] => first.or(second).or_else(|| waiting.pop()),
                };
                let Some(mut binding) = next.and_then(Rc::into_inner) else { return };
                dying = binding.unlink();
            }
        }
        meter::release(BYTES);
        match self.unlink() {
            [None, None] => {}
            dying => free(dying),
        }
    }
}
