//! The Continuation pane while there are threads: a stack for each, over the frames that they share.

use super::{Row, View};
use crate::snapshot::Thread;

/// A thread's row shows so many of its own variables.
const MOST_NAMES: usize = 4;

impl View {
    pub(super) fn thread_rows(&self, height: usize) -> Vec<Row> {
        let next = self.threads.iter().position(Thread::is_next).unwrap_or(0);
        let threads = &self.threads[super::window(self.threads.len(), next, height)];
        let halt = self.now.continuation().len();
        let shared = self.threads.get(next).map_or(0, |thread| thread.own_frames)..halt + 1;
        // The threads get a frame each in turn, and what they share gets the rest.
        let mut spare = height - threads.len();
        let mut frames = vec![0; threads.len()];
        for (at, thread) in threads.iter().enumerate().cycle().take(height * threads.len()) {
            if spare > 0 && frames[at] < thread.own_frames {
                frames[at] += 1;
                spare -= 1;
            }
        }
        let stacks =
            threads.iter().zip(frames).flat_map(|(thread, frames)| self.stack_of(thread, frames));
        stacks.chain(self.frames(shared.start..shared.end.min(shared.start + spare))).collect()
    }

    fn stack_of(&self, thread: &Thread, frames: usize) -> Vec<Row> {
        let view =
            Self { hidden: self.hidden.clone(), ..Self::still(thread.state.clone(), self.listing) };
        let names = thread.environment().len();
        let own =
            thread.environment().skip(names.saturating_sub(thread.own_bindings.min(MOST_NAMES)));
        let mut notes = Vec::from_iter((!thread.can_move()).then(|| "waits".to_owned()));
        notes.extend(own.map(|binding| {
            format!("{}={}", binding.spelling, view.value(&binding.value, Some(binding.cell), 12))
        }));
        notes.extend(
            (frames < thread.own_frames).then(|| format!("⋮{}", thread.own_frames - frames)),
        );
        let key = format!("{} {}", if thread.is_next() { "▶" } else { "▸" }, thread.name());
        let head = Row {
            text: thread.control().text().to_owned(),
            notes,
            dim: !thread.can_move(),
            ..Row::label(usize::MAX, key)
        };
        let frame = |row: Row| Row {
            key: format!("  {}", row.key),
            item: if thread.is_next() { row.item } else { usize::MAX },
            aside: String::new(),
            ..row
        };
        [head].into_iter().chain(view.frames(0..frames).into_iter().map(frame)).collect()
    }

    /// The rows that all the threads' stacks would take.
    pub fn thread_height(&self) -> usize {
        self.threads.iter().map(|thread| 1 + thread.own_frames).sum::<usize>()
            + usize::from(!self.threads.is_empty())
    }
}
