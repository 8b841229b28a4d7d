//! Chooses the variables, closures and continuations that the heap picture draws.

use super::print;
use super::rules::Cesk;
use super::store::Value;
use crate::machine::{HEAP_PART, Heap, Inspect, Object, ROOMY, Slot, window};
use crate::source::Writer;

/// A closure or a continuation shows this many of its variables or frames.
const SLOTS: usize = 8;

/// These values have no address of their own, so each goes by the first cell seen to hold it.
struct Drawing<'a> {
    state: &'a Cesk,
    holders: Vec<usize>,
}

impl Cesk {
    pub fn picture(&self, around: Option<usize>) -> Heap {
        let mut drawing = Drawing { state: self, holders: Vec::new() };
        let (size, used) = (self.binding_count(), self.store.used());
        let addresses: Vec<usize> = if used <= HEAP_PART {
            // The whole store, so that calls and returns move no box.
            (0..self.store.extent()).filter(|&at| self.store.identify(at).is_some()).collect()
        } else {
            let centre = around.and_then(|address| self.binding_at(address));
            let shown = window(size, centre.unwrap_or(size), HEAP_PART);
            let newest_first = self.store.chain(self.env).skip(size - shown.end).take(shown.len());
            let selected =
                around.filter(|&at| centre.is_none() && self.store.identify(at).is_some());
            Vec::from_iter(selected.into_iter().chain(newest_first)).into_iter().rev().collect()
        };
        let variables: Vec<Slot> =
            addresses.into_iter().map(|address| drawing.slot(address)).collect();
        let selected = variables.iter().filter(|slot| slot.address == around);
        let seeds = selected.chain(&variables).filter_map(|slot| slot.target);
        let mut objects = Heap::explore(seeds, |address| drawing.object(address));
        objects.sort_by_key(|object| self.store.identify(object.address));
        Heap {
            partial: variables.len() < used || objects.len() < drawing.holders.len(),
            variables,
            objects,
        }
    }
}

impl Drawing<'_> {
    fn slot(&mut self, address: usize) -> Slot {
        let (store, cell) = (&self.state.store, &self.state.store[address]);
        let target = matches!(cell.value, Value::Closure(..) | Value::Continuation(_)).then(|| {
            self.holders
                .iter()
                .copied()
                .find(|&at| store[at].value.is_same(&cell.value))
                .unwrap_or_else(|| {
                    self.holders.push(address);
                    address
                })
        });
        let label = self.state.program.name(cell.var).to_owned();
        let text = if let Value::Void = cell.value {
            "void".to_owned()
        } else {
            self.state.eval().brief(&cell.value)
        };
        Slot { label, text, address: Some(address), target }
    }

    fn object(&mut self, address: usize) -> Object {
        let eval = self.state.eval();
        let text = |text| Slot { text, ..Slot::default() };
        let (title, code, mut slots, total) = match &self.state.store[address].value {
            Value::Closure(lambda, env) => {
                let code = Writer::phrase(ROOMY, |out| print::atom(eval.program, *lambda, out));
                let captured: Vec<usize> = eval.captured(*lambda, *env).collect();
                let slots = captured.iter().take(SLOTS).map(|&at| self.slot(at)).collect();
                ("closure", code, slots, captured.len())
            }
            Value::Continuation(kont) => {
                let frames = kont
                    .iter_from(0)
                    .map(|frame| eval.frame_text(frame))
                    .chain(["halt".to_owned()]);
                (
                    "continuation",
                    String::new(),
                    frames.take(SLOTS).map(text).collect(),
                    kont.len() + 1,
                )
            }
            _ => ("", String::new(), Vec::new(), 0),
        };
        slots.extend(Slot::more(total.saturating_sub(SLOTS)));
        Object { title: title.to_owned(), address, code: Some(code), slots }
    }
}
