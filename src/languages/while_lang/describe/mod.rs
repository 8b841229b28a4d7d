//! While's C, E and K, described.

mod cards;
mod collection;
mod explain;
mod inside;
mod query;
mod store;

use std::collections::BTreeSet;
use std::ops::Range;

pub use self::cards::definition;
pub use self::query::Expression;
use super::machine::{Answer, Cesk, Frame, Slot};
use super::syntax::{Dialect, Expr, Item, ItemId, Items};
use crate::machine::{
    BRIEF, Binding, Describe, FrameInfo, Log, Opened, ROOMY, Selection, StoreView,
};
use crate::source::Writer;
use crate::source::text::quote;

/// The most items and expressions of a frame that are searched for the variables it uses.
const USE_SEARCH: usize = 200;

impl Cesk {
    pub fn name_at(&self, slot: usize) -> String {
        self.tree.spelt(self.env[slot].name)
    }

    pub fn is_shadowed(&self, slot: usize) -> bool {
        self.tree.visible(self.env[slot].name, &self.env) != Some(slot)
    }

    fn binding(&self, slot: usize) -> Binding {
        let Slot { name, address } = self.env[slot];
        Binding {
            name: self.tree.names[name].to_owned(),
            spelling: self.name_at(slot),
            address: Some(address),
            cell: self.store.identify(address),
            value: self.value_at(address),
            shadowed: self.is_shadowed(slot),
        }
    }

    /// The variables as a JSON object, in the order of their first appearance.
    fn final_state(&self, out: &mut Writer) {
        let cells = &self.store.cells;
        let mut slots = Vec::from_iter((0..self.env.len()).filter(|&slot| !self.is_shadowed(slot)));
        slots.sort_by_key(|&slot| self.env[slot].name.number());
        out.put("{");
        out.list(slots, ", ", |out, slot| {
            out.put(&format!("{}: ", quote(&self.tree.names[self.env[slot].name])));
            cells.unload(&cells.get(self.env[slot].address), out);
        });
        out.put("}");
    }

    fn items_left(&self, left: Items) -> String {
        let phrase = |item| self.tree.statement(item, BRIEF);
        match (left.iter().next(), left.iter().len()) {
            (None, _) => "nothing left".to_owned(),
            (Some(item), 1) if matches!(self.tree[item], Item::Result(_)) => {
                format!("then result {}", phrase(item))
            }
            (Some(item), 1) => format!("then {}", phrase(item)),
            (Some(item), n) => format!("then {}, {} more", phrase(item), n - 1),
        }
    }

    /// Each frame, top first, with the size that E will have when its turn comes: a block above it
    /// restores E as it ends.
    fn frames_with_scopes(&self) -> impl Iterator<Item = (Frame, usize)> {
        self.kont.iter_from(0).scan(self.env.len(), |size, &frame| {
            let own = *size;
            if let Frame::Block { saved, .. } = frame {
                *size = own.min(saved as usize);
            }
            Some((frame, own))
        })
    }

    /// The first `size` bindings that a frame's code mentions: those of its next item, then the rest.
    fn uses(&self, frame: Frame, size: usize) -> Vec<Binding> {
        let mut items: Vec<ItemId> = match frame {
            Frame::Loop(again) => vec![again],
            Frame::Block { left, .. } | Frame::Seq(left) => {
                left.iter().take(USE_SEARCH).rev().collect()
            }
        };
        let mut exprs = Vec::new();
        let mut seen = BTreeSet::new();
        let mut slots = Vec::new();
        for _ in 0..USE_SEARCH {
            if let Some(expr) = exprs.pop() {
                let expr: &Expr = &self.tree[expr];
                if let Expr::Var { slot, .. } = *expr
                    && (slot as usize) < size
                    && seen.insert(slot)
                {
                    slots.push(slot as usize);
                }
                exprs.extend(expr.children().rev());
            } else if let Some(item) = items.pop().map(|item| self.tree[item]) {
                exprs.extend(
                    Vec::from_iter(self.tree.exprs_of(item).take(USE_SEARCH)).into_iter().rev(),
                );
                items.extend(Vec::from_iter(item.children().take(USE_SEARCH)).into_iter().rev());
            }
        }
        slots.into_iter().take(12).map(|slot| self.binding(slot)).collect()
    }
}

impl Describe for Cesk {
    fn is_answer_json(&self) -> bool {
        self.tree.dialect != Dialect::Core
    }

    fn answer(&self, out: &mut Writer) {
        match &self.answer {
            Some(Answer::Value(value)) => self.store.cells.unload(value, out),
            Some(Answer::FinalState) => self.final_state(out),
            None => {}
        }
    }

    fn control(&self) -> String {
        self.tree.statement(self.control, ROOMY)
    }

    fn binding_count(&self) -> usize {
        self.env.len()
    }

    fn bindings(&self, slots: Range<usize>) -> Vec<Binding> {
        slots.map(|slot| self.binding(slot)).collect()
    }

    fn binding_at(&self, address: usize) -> Option<usize> {
        let slot = self.env.partition_point(|binding| binding.address < address);
        (slot < self.env.len() && self.env[slot].address == address).then_some(slot)
    }

    fn frames(&self, range: Range<usize>) -> Vec<FrameInfo> {
        let info = |(frame, size): (Frame, usize)| {
            let (kind, text) = match frame {
                Frame::Loop(again) => ("loop", self.tree.statement(again, BRIEF)),
                Frame::Seq(left) => ("seq", self.items_left(left)),
                Frame::Block { left, .. } => ("block", self.items_left(left)),
            };
            FrameInfo {
                kind,
                text,
                site: frame.next_item().site(),
                owner: None,
                uses: self.uses(frame, size),
            }
        };
        self.frames_with_scopes().skip(range.start).take(range.len()).map(info).collect()
    }

    fn store(&self) -> Option<&dyn StoreView> {
        Some(self)
    }

    fn open(&self, selection: Selection) -> Option<Opened> {
        let (Selection::Frame(index) | Selection::Saved(index)) = selection else { return None };
        let (frame, size) = self.frames_with_scopes().nth(index)?;
        let mut inside =
            Self { control: frame.next_item(), answer: None, log: Log::default(), ..self.clone() };
        inside.env.truncate(
            if let (Selection::Saved(_), Frame::Block { saved, .. }) = (selection, frame) {
                saved as usize
            } else {
                size
            },
        );
        Some(Opened::code("frame", Box::new(inside)))
    }
}

impl Frame {
    /// The item that the frame will run next, or its last if it has none left.
    fn next_item(self) -> ItemId {
        match self {
            Self::Loop(again) => again,
            Self::Block { left, .. } | Self::Seq(left) => left.iter().next().unwrap_or(left.last()),
        }
    }
}
