//! While's K, described. A frame is looked at in a copy of the state that has dropped those above it.

use std::ops::Range;

use crate::languages::while_lang::machine::{Cesk, Frame};
use crate::languages::while_lang::syntax::{Item, ItemId, Items, Mode};
use crate::machine::{BRIEF, Describe, FrameInfo, Log, ends_first};
use crate::source::Writer;

/// The newest bindings that are searched for those that a frame brings back.
const SAVED_SEARCH: usize = 32;
/// The frames at each end of K that are searched for a handler.
const HANDLER_SEARCH: usize = 256;

impl Cesk {
    /// The state without its top `frames`.
    pub fn below(&self, frames: usize) -> Self {
        let mut below = Self { answer: None, log: Log::default(), ..self.clone() };
        let depth = self.kont.len().saturating_sub(frames);
        // The oldest call that goes has saved all that the frames above it would restore.
        let kept = self.calls_below(depth);
        if kept < self.calls.len() {
            below.calls.truncate(kept + 1);
            below.kont.truncate(self.calls[kept].depth as usize + 1);
        }
        (depth..below.kont.len()).for_each(|_| below.drop_frame());
        below
    }

    fn calls_below(&self, depth: usize) -> usize {
        self.calls.partition_point(|call| (call.depth as usize) < depth)
    }

    pub fn calls_among(&self, frames: Range<usize>) -> usize {
        let depth = self.kont.len();
        self.calls_below(depth - frames.start) - self.calls_below(depth - frames.end)
    }

    /// The newest and oldest calls, the nearest handler, the other calls, and then the rest.
    pub fn landmark_frames(&self, most: usize) -> Vec<usize> {
        let depth = self.kont.len();
        let index =
            |newer: usize| depth - 1 - self.calls[self.calls.len() - 1 - newer].depth as usize;
        let mut calls = ends_first(self.calls.len()).take(most).map(index);
        let handler = [0, depth.saturating_sub(HANDLER_SEARCH)].into_iter().find_map(|start| {
            let mut frames = self.kont.iter_from(start).take(HANDLER_SEARCH);
            Some(start + frames.position(|frame| matches!(frame, Frame::Try(_)))?)
        });
        let first = Vec::from_iter(calls.by_ref().take(4));
        first.into_iter().chain(handler).chain(calls).chain(0..depth.min(most)).collect()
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
        let owner = self.owner();
        let before = self.clone();
        self.drop_frame();
        let call =
            matches!(frame, Frame::Call | Frame::Argument).then(|| (text.clone(), self.hole()));
        if let Some((_, waiting)) = &call {
            text = format!("{text} {waiting}");
        }
        // A binding shows on the frame that brings it back, unless E has it already.
        let is_hidden =
            |state: &Self, slot| state.visible(self.tree[self.env[slot].var].name) != Some(slot);
        let newest = self.scopes().take(2).flat_map(|(_, slots)| slots.rev()).take(SAVED_SEARCH);
        let mut slots = Vec::from_iter(newest.filter(|&slot| {
            !is_hidden(self, slot) && is_hidden(&before, slot) && is_hidden(now, slot)
        }));
        slots.reverse();
        Some(FrameInfo {
            kind,
            text,
            call,
            site,
            owner: owner.filter(|_| before.scope.call != now.scope.call),
            saved: (!slots.is_empty())
                .then(|| slots.into_iter().map(|slot| self.binding(slot)).collect()),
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
            Frame::Try(item) => {
                let Item::Try { var, .. } = self.tree[item] else {
                    unreachable!("only a try pushes its frame")
                };
                let x = var.map(|var| format!(" ({})", self.tree.spelt(self.tree[var].name)));
                let handler = self.tree.statement(self.next_item(frame), BRIEF);
                ("try", format!("catch{} {handler}", x.unwrap_or_default()))
            }
            Frame::Join(_) => ("join", "waits for every thread".to_owned()),
            Frame::Atomic(_) => ("atomic", "keeps the others waiting".to_owned()),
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
            Item::Call { call, .. } if Some(call) == next => {
                let start = self.tree.spans.get(self.control.site()).start();
                format!("returns to line {}", self.tree.line_at(start))
            }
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
            Frame::Loop(item) | Frame::Limit(item) | Frame::Join(item) | Frame::Atomic(item) => {
                item
            }
            Frame::Try(item) => self.tree[item].children().next_back().unwrap_or(item),
            Frame::Block { left, .. } | Frame::Seq(left) | Frame::After(left) => {
                left.iter().next().unwrap_or(left.last())
            }
            Frame::Call | Frame::Argument => self.newest_call().item,
        }
    }

    fn items_left(&self, left: Items) -> String {
        let phrase = |item| self.tree.statement(item, BRIEF);
        let written =
            left.iter().len().saturating_sub(self.tree.is_closing_brace(left.last()).into());
        match (left.iter().next(), written) {
            (None, _) | (_, 0) => "ends".to_owned(),
            (Some(item), 1) if matches!(self.tree[item], Item::Result(_)) => {
                format!("then the result {}", phrase(item))
            }
            (Some(item), 1) => format!("then {}", phrase(item)),
            (Some(item), n) => format!("then {}, {} more", phrase(item), n - 1),
        }
    }
}
