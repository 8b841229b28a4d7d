//! The rows of K. When they run short, calls and handlers stay, and the rest folds.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Row, View};
use crate::machine::{Binding, Tie};
use crate::snapshot::Frame;
use crate::source::text::count;

/// The columns that a value gets in a frame's row.
const IN_FRAME: usize = 18;

impl View {
    pub(super) fn frames(&self, range: Range<usize>) -> Vec<Row> {
        let depth = self.now.continuation().len();
        let halt =
            Row { item: depth, key: self.program().definition().halt.to_owned(), ..Row::default() };
        let frames = range.clone().zip(self.now.continuation().skip(range.start));
        frames
            .map(|(item, frame)| self.frame(item, &frame))
            .chain(range.contains(&depth).then_some(halt))
            .collect()
    }

    fn frame(&self, item: usize, frame: &Frame) -> Row {
        let info = &frame.info;
        let line = self.program().listing(self.listing).line_of(info.site) + 1;
        let has_store = self.store().is_some();
        let aside = match &info.owner {
            _ if info.call.is_some() => String::new(),
            Some(owner) => format!("in {owner}"),
            None if has_store && !info.kind.is_empty() => format!("line {line}"),
            None => String::new(),
        };
        let mut notes =
            Vec::from_iter(info.saved.iter().flatten().map(|binding| self.saved(binding)));
        if !has_store && info.saved.is_some() && notes.is_empty() {
            notes.push("E is empty".to_owned());
        }
        let (key, text) =
            info.call.clone().unwrap_or_else(|| (info.kind.to_owned(), info.text.clone()));
        Row {
            item,
            key,
            text,
            aside,
            notes,
            changed: self.is_pushed(item, frame),
            ..Row::default()
        }
    }

    /// The same frame has the same height in both states; those above the old top are new.
    fn is_pushed(&self, index: usize, frame: &Frame) -> bool {
        self.earlier.as_ref().is_some_and(|before| {
            let old =
                (index + before.continuation().len()).checked_sub(self.now.continuation().len());
            let old = old.and_then(|index| before.continuation().nth(index));
            old.is_none_or(|old| old.info.site != frame.info.site || old.kind() != frame.kind())
        })
    }

    fn saved(&self, binding: &Binding) -> String {
        if let Some(Tie::Code(code)) = &binding.tie {
            return format!("{} is {code}", binding.spelling);
        }
        let address = binding.address.map(|at| format!("@{at}  ")).unwrap_or_default();
        format!("{} → {address}{}", binding.spelling, self.held(binding, IN_FRAME))
    }

    /// The work depends on `height` alone, however deep K is.
    pub(super) fn relevant_frames(&self, height: usize, selected: Option<usize>) -> Vec<Row> {
        let halt = self.now.continuation().len();
        let mut chosen = BTreeSet::new();
        let mut landmarks = self.now.landmarks(height).into_iter();
        let first = selected.into_iter().chain(landmarks.next()).chain([halt]);
        for index in Vec::from_iter(first.chain(landmarks)) {
            if chosen.insert(index)
                && chosen.len() > 1
                && chosen.len() + self.gaps(&chosen).count() > height
            {
                chosen.remove(&index);
            }
        }
        let mut rows = Vec::from_iter(self.gaps(&chosen));
        rows.extend(chosen.into_iter().flat_map(|index| self.frames(index..index + 1)));
        rows.sort_by_key(|row| row.item);
        rows.truncate(height);
        rows
    }

    /// A row for each run of frames that is left out. Among calls, lesser frames need none.
    fn gaps(&self, chosen: &BTreeSet<usize>) -> impl Iterator<Item = Row> {
        let has_calls = self.now.calls_in(0..self.now.continuation().len()) > 0;
        let starts = [0].into_iter().chain(chosen.iter().map(|index| index + 1));
        starts.zip(chosen).filter_map(move |(start, &end)| {
            let (number, noun) = if has_calls {
                (self.now.calls_in(start..end), "more call")
            } else {
                (end - start, "more frame")
            };
            (number > 0).then(|| Row::label(start, format!("⋮ {}", count(number, noun))))
        })
    }

    /// A continuation as the frames that it holds, top first.
    pub(super) fn frames_held(&self, address: usize) -> Option<String> {
        let inner = self.now.open(crate::machine::Selection::Cell(address))?;
        let mut frames = inner.state.continuation();
        let top = frames.next().map(|top| format!("{}, ", top.text())).unwrap_or_default();
        let more = (frames.len() > 0).then(|| format!("{} more, ", frames.len()));
        Some(format!("cont[{top}{}{}]", more.unwrap_or_default(), self.program().definition().halt))
    }
}
