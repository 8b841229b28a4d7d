//! Follows some expressions through a run, and tells when their values change.

use std::collections::HashSet;

use crate::machine::{Machine, Query, State, StoreView, Value};
use crate::memory::meter;

pub struct Tracker {
    queries: Vec<Box<dyn Query>>,
    /// Each query's last value that was reported, with the state to read it in.
    last: Vec<Option<(Value, Box<dyn Machine>)>>,
    /// A field has been written since the values were last looked into.
    is_stale: bool,
}

impl Tracker {
    pub fn new(queries: Vec<Box<dyn Query>>) -> Self {
        Self { last: queries.iter().map(|_| None).collect(), queries, is_stale: false }
    }

    /// The values in a state; `None` where there is none.
    pub fn values(&self, state: &State) -> Vec<Option<Value>> {
        self.queries.iter().map(|query| query.value(&*state.machine).ok()).collect()
    }

    /// Call it with every state in turn. It gives the values if any differs from the last ones.
    pub fn changes(&mut self, state: &State) -> Option<Vec<Option<Value>>> {
        let now = &*state.machine;
        self.is_stale |= now.describe().store().is_some_and(|store| {
            store.written().iter().any(|cells| store.parts(cells.start).is_some())
        });
        let found = Vec::from_iter(self.queries.iter().map(|query| query.evaluate(now).ok()));
        found.iter().find(|found| found.is_some())?;
        let is_stale = std::mem::take(&mut self.is_stale);
        let is_same = self.last.iter().zip(&found).all(|pair| match pair {
            (Some((old, _)), Some((new, None))) if !is_stale && old.identity == new.identity => {
                true
            }
            (Some((old, then)), Some((new, aside))) => {
                is_alike((old, &**then), (new, aside.as_deref().unwrap_or(now)))
            }
            (old, new) => old.is_none() && new.is_none(),
        });
        if is_same {
            return None;
        }
        let keep =
            |(value, aside): (Value, Option<_>)| (value, aside.unwrap_or_else(|| now.fork()));
        self.last = found.into_iter().map(|found| found.map(keep)).collect();
        Some(self.last.iter().map(|last| Some(last.as_ref()?.0.clone())).collect())
    }
}

/// Whether two values, each in its own state, have the same contents all the way down.
pub fn is_alike(old: (&Value, &dyn Machine), new: (&Value, &dyn Machine)) -> bool {
    let Some((then, now)) = old.1.describe().store().zip(new.1.describe().store()) else {
        return old.0.identity.resembles(&new.0.identity);
    };
    let cells = |value: &Value, store: &dyn StoreView| store.parts(value.home()?);
    let mut met = HashSet::new();
    let mut left = Vec::new();
    let mut next = Some((old.0.clone(), new.0.clone()));
    while let Some((a, b)) = next {
        meter::work(256);
        match cells(&a, then).zip(cells(&b, now)) {
            Some((x, y)) if a.kind == b.kind && x.len() == y.len() => {
                left.extend(met.insert((x.start, y.start)).then(|| x.zip(y)));
            }
            None if a.identity.resembles(&b.identity) => {}
            _ => return false,
        }
        next = left.last_mut().and_then(Iterator::next).map(|(x, y)| (then.value(x), now.value(y)));
        left.pop_if(|fields| fields.len() == 0);
    }
    true
}
