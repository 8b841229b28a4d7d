//! While's K, described. A frame is looked at in a copy of the state that has dropped those above it.

use std::collections::BTreeSet;

use crate::languages::while_lang::machine::{Cesk, Frame};
use crate::languages::while_lang::syntax::{Expr, Item, ItemId, Items, Mode};
use crate::machine::{BRIEF, Binding, Describe, FrameInfo, Log};
use crate::source::Writer;

/// The most items and expressions of a frame that are searched for the variables it uses.
const USE_SEARCH: usize = 200;
const MOST_USES: usize = 12;

impl Cesk {
    /// The state without its top `frames`.
    pub fn below(&self, frames: usize) -> Self {
        let mut below = Self { answer: None, log: Log::default(), ..self.clone() };
        (0..frames.min(self.kont.len())).for_each(|_| below.drop_frame());
        below
    }

    /// The state in which the top frame's code will run or, if `is_saved`, the one that it saved.
    pub fn inside_top_frame(mut self, is_saved: bool) -> Option<Self> {
        match *self.kont.top()? {
            Frame::Call | Frame::Argument => self.drop_frame(),
            frame => {
                self.go_to(self.next_item(frame));
                if is_saved {
                    self.drop_frame();
                }
            }
        }
        Some(self)
    }

    /// Describes the top frame, and drops it. `now` is the state on show.
    pub fn take_frame(&mut self, now: &Self) -> Option<FrameInfo> {
        let frame = *self.kont.top()?;
        let site = self.next_item(frame).site();
        let (kind, mut text) = self.frame_words(frame);
        let mut call = None;
        let mut uses = self.uses(frame);
        let owner = self.owner();
        self.drop_frame();
        if let Frame::Call | Frame::Argument = frame {
            let waiting = self.hole();
            call = Some((text.clone(), waiting.clone()));
            text = format!("{text} {waiting}");
            // The frame shows the caller's own variables, as it is the one that brings them back.
            let own = self
                .scopes()
                .next()
                .filter(|_| self.scope.call > 0)
                .map_or(0..0, |(_, slots)| slots);
            uses = own.take(MOST_USES).map(|slot| self.binding(slot)).collect();
        } else {
            let is_hidden = |binding: &Binding| {
                binding
                    .address
                    .and_then(|at| now.slot_at(at))
                    .is_some_and(|slot| now.is_shadowed(slot))
            };
            uses.iter_mut().for_each(|binding| binding.shadowed = is_hidden(binding));
            // Among calls the rows are too few to repeat what E or a call's frame shows.
            uses.retain(|binding| {
                now.calls.len() == 0 || binding.shadowed && self.scope.call == now.scope.call
            });
        }
        Some(FrameInfo {
            kind,
            text,
            call,
            site,
            owner: owner.filter(|_| self.scope.call != now.scope.call),
            uses,
        })
    }

    /// A frame's kind, and what it holds.
    pub fn frame_words(&self, frame: Frame) -> (&'static str, String) {
        match frame {
            Frame::Loop(again) => ("loop", self.tree.statement(again, BRIEF)),
            Frame::Seq(left) => ("seq", self.items_left(left)),
            Frame::After(left) => ("step", self.items_left(left)),
            Frame::Block { left, .. } => ("block", self.items_left(left)),
            Frame::Limit(_) => (
                "limit",
                self.eval()
                    .limit()
                    .map(|limit| self.store.cells.brief(limit, BRIEF))
                    .unwrap_or_default(),
            ),
            Frame::Try(_) => {
                ("try", format!("catch: {}", self.tree.statement(self.next_item(frame), BRIEF)))
            }
            Frame::Call => ("call", self.call_text()),
            Frame::Argument => ("name", self.tree.code(self.newest_call().site)),
        }
    }

    /// The newest call, with the values that it was given, or the places or code.
    pub fn call_text(&self) -> String {
        let call = self.newest_call();
        let procedure = &self.tree[call.procedure];
        let arguments = self
            .tree
            .children(call.site)
            .zip(&procedure.parameters)
            .zip((call.first + call.done) as usize..);
        let list = Writer::phrase(BRIEF, |out| {
            out.list(arguments, ", ", |out, ((argument, parameter), at)| match &self.operands[at] {
                operand if operand.cell.is_some() || parameter.mode == Mode::Name => {
                    out.put(&self.tree.code(argument))
                }
                operand => self.store.cells.unload(&operand.value, out),
            })
        });
        format!("{}({list})", self.tree.spelt(procedure.name))
    }

    /// What C does with the value of its next part.
    fn hole(&self) -> String {
        let next = self.tree.parts(self.control).get(self.done as usize).map(|part| part.expr);
        let substitute =
            |expr| if Some(expr) == next { Some("□".to_owned()) } else { self.kept_text(expr) };
        match self.tree[self.control] {
            Item::Call { call, .. } if Some(call) == next => "returns".to_owned(),
            Item::Return(Some(value)) if Some(value) != next => {
                format!("returns to {}", self.tree.filled(value, BRIEF, &substitute))
            }
            _ => format!(
                "returns to {}",
                self.tree.filled_statement(self.control, BRIEF, &substitute)
            ),
        }
    }

    /// The item that a frame will run next, or its last if it has none left.
    fn next_item(&self, frame: Frame) -> ItemId {
        match frame {
            Frame::Loop(item) | Frame::Limit(item) => item,
            Frame::Try(item) => self.tree[item].children().next_back().unwrap_or(item),
            Frame::Block { left, .. } | Frame::Seq(left) | Frame::After(left) => {
                left.iter().next().unwrap_or(left.last())
            }
            Frame::Call | Frame::Argument => self.newest_call().item,
        }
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

    /// The bindings that the top frame's code mentions: those of its next item, then the rest.
    fn uses(&self, frame: Frame) -> Vec<Binding> {
        let mut items: Vec<ItemId> = match frame {
            Frame::Loop(again) => vec![again],
            Frame::Block { left, .. } | Frame::Seq(left) => {
                left.iter().take(USE_SEARCH).rev().collect()
            }
            _ => Vec::new(),
        };
        let mut exprs = Vec::new();
        let mut seen = BTreeSet::new();
        let mut slots = Vec::new();
        for _ in 0..USE_SEARCH {
            if let Some(expr) = exprs.pop() {
                if let Expr::Var { name, home } = self.tree[expr] {
                    slots.extend(
                        self.slot_of(name, home)
                            .filter(|&slot| slot < self.env.len() && seen.insert(slot)),
                    );
                }
                exprs.extend(
                    Vec::from_iter(self.tree.children(expr).take(USE_SEARCH)).into_iter().rev(),
                );
            } else if let Some(item) = items.pop().map(|item| self.tree[item]) {
                exprs.extend(
                    Vec::from_iter(self.tree.exprs_of(item).take(USE_SEARCH)).into_iter().rev(),
                );
                items.extend(Vec::from_iter(item.children().take(USE_SEARCH)).into_iter().rev());
            }
        }
        slots.into_iter().take(MOST_USES).map(|slot| self.binding(slot)).collect()
    }
}
