//! A stack of frames that owns its top and shares the rest in frozen chunks.

use std::rc::Rc;

use super::meter::Weight;
use crate::error::Error;
use crate::limits;

const CHUNK: usize = 64;

pub struct Stack<T> {
    top: Vec<T>,
    below: Frozen<T>,
    _weight: Weight,
}

/// An immutable stack: what `call/cc` captures.
pub struct Frozen<T>(Option<Rc<Chunk<T>>>);

struct Chunk<T> {
    /// Bottom first, and never empty.
    frames: Vec<T>,
    below: Frozen<T>,
    /// A chunk further down, chosen as in Myers's random-access stack, so that any is quick to reach.
    jump: Frozen<T>,
    chunks: usize,
    /// The frames here and below.
    len: usize,
    _weight: Weight,
}

impl<T: Clone> Stack<T> {
    #[inline]
    pub fn len(&self) -> usize {
        self.top.len() + self.below.len()
    }

    /// Fails at the limit on frames.
    #[inline(always)]
    pub fn check_room(&self) -> Result<(), Error> {
        let is_full = self.top.len() >= 2 * CHUNK && self.len() >= limits::CELLS;
        if is_full { Err(limits::frames()) } else { Ok(()) }
    }

    /// The frame is made only once there is room, which lets it be built in place.
    #[inline(always)]
    pub fn push(&mut self, frame: impl FnOnce() -> T) {
        if self.top.len() == self.top.capacity() {
            self.make_room();
            self.top.push(frame());
        } else {
            self.top.push(frame());
        }
    }

    /// The top never has room for more than two chunks.
    #[cold]
    fn make_room(&mut self) {
        if self.top.len() >= 2 * CHUNK {
            self.freeze_lowest(CHUNK);
        }
        self.top.reserve_exact((2 * self.top.len()).clamp(8, 2 * CHUNK) - self.top.len());
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        if self.top.is_empty() {
            self.thaw();
        }
        self.top.pop()
    }

    #[inline(always)]
    pub fn top(&self) -> Option<&T> {
        self.top.last().or_else(|| self.below.top())
    }

    #[inline(always)]
    pub fn top_mut(&mut self) -> Option<&mut T> {
        if self.top.is_empty() {
            self.thaw();
        }
        self.top.last_mut()
    }

    /// The frames, top first, from the `skip`th on.
    pub fn iter_from(&self, skip: usize) -> impl Iterator<Item = &T> {
        let below = self.below.iter_from(skip.saturating_sub(self.top.len()));
        self.top.iter().rev().skip(skip).chain(below)
    }

    /// Keeps the lowest `len` frames.
    pub fn truncate(&mut self, len: usize) {
        if len < self.below.len() {
            self.resume(self.below.reaching(len).clone());
            self.thaw();
        }
        self.top.truncate(len - self.below.len());
    }

    /// The whole stack as a value. Copies only frames that were not frozen before.
    pub fn freeze(&mut self) -> Frozen<T> {
        if !self.top.is_empty() {
            self.freeze_lowest(self.top.len());
        }
        self.below.clone()
    }

    /// Abandons the frames for those of `frozen`.
    pub fn resume(&mut self, frozen: Frozen<T>) {
        self.top.clear();
        self.below = frozen;
    }

    #[cold]
    fn freeze_lowest(&mut self, count: usize) {
        let frames: Vec<T> = self.top.drain(..count).collect();
        let below = Frozen(self.below.0.take());
        let _weight = Weight::new(size_of_val(&frames[..]) + size_of::<Chunk<T>>() + 48);
        let (near, far) = (below.jump(), below.jump().jump());
        let is_even = below.count() - near.count() == near.count() - far.count();
        let jump = if is_even { far } else { &below }.clone();
        let (len, chunks) = (below.len() + count, below.count() + 1);
        self.below.0 = Some(Rc::new(Chunk { frames, below, jump, chunks, len, _weight }));
    }

    #[cold]
    fn thaw(&mut self) {
        if let Some(chunk) = self.below.0.take() {
            self.top.reserve_exact(chunk.frames.len());
            self.top.extend_from_slice(&chunk.frames);
            self.below = chunk.below.clone();
        }
    }
}

impl<T> Frozen<T> {
    #[inline]
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |chunk| chunk.len)
    }

    pub fn top(&self) -> Option<&T> {
        self.0.as_ref()?.frames.last()
    }

    fn count(&self) -> usize {
        self.0.as_ref().map_or(0, |chunk| chunk.chunks)
    }

    fn jump(&self) -> &Self {
        self.0.as_ref().map_or(self, |chunk| &chunk.jump)
    }

    /// The lowest part that still has `len` frames.
    fn reaching(&self, len: usize) -> &Self {
        let mut part = self;
        while let Some(chunk) = part.0.as_ref().filter(|chunk| chunk.below.len() >= len) {
            part = if chunk.jump.len() >= len { &chunk.jump } else { &chunk.below };
        }
        part
    }

    /// Equal for two stacks only if they are the very same one.
    pub fn identity(&self) -> usize {
        self.0.as_ref().map_or(0, |chunk| Rc::as_ptr(chunk).addr())
    }

    /// Each chunk's identity and frames, top chunk first.
    pub fn chunks(&self) -> impl Iterator<Item = (usize, &[T])> {
        std::iter::successors(self.0.as_ref(), |chunk| chunk.below.0.as_ref())
            .map(|chunk| (Rc::as_ptr(chunk).addr(), &chunk.frames[..]))
    }

    pub fn iter_from(&self, skip: usize) -> impl Iterator<Item = &T> {
        let left = self.len().saturating_sub(skip);
        let part = self.reaching(left);
        let mut skip = part.len() - left;
        part.chunks().flat_map(move |(_, frames)| {
            let skipped = skip.min(frames.len());
            skip -= skipped;
            frames[..frames.len() - skipped].iter().rev()
        })
    }
}

impl<T> Drop for Chunk<T> {
    /// Unlinks a long chain in a loop; the default drop would recurse.
    fn drop(&mut self) {
        self.jump.0 = None;
        let mut below = self.below.0.take();
        while let Some(mut chunk) = below.and_then(Rc::into_inner) {
            below = chunk.below.0.take();
        }
    }
}

impl<T> Clone for Frozen<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Default for Stack<T> {
    fn default() -> Self {
        Self { top: Vec::new(), below: Frozen(None), _weight: Weight::default() }
    }
}

impl<T: Clone> Clone for Stack<T> {
    fn clone(&self) -> Self {
        let _weight = Weight::new(size_of_val(&self.top[..]));
        Self { top: self.top.clone(), below: self.below.clone(), _weight }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_frozen_stack_can_be_resumed_again_and_again() {
        let mut stack = Stack::default();
        (0..1000).for_each(|n| stack.push(|| n));
        let frozen = stack.freeze();
        for _ in 0..2 {
            assert!(std::iter::from_fn(|| stack.pop()).eq((0..1000).rev()));
            stack.resume(frozen.clone());
        }
        stack.push(|| 1000);
        assert!(stack.iter_from(700).copied().eq((0..=300).rev()));
        assert_eq!((stack.len(), frozen.len()), (1001, 1000));
        for len in [1000, 937, 128, 64, 1, 0] {
            stack.truncate(len);
            assert!(stack.iter_from(0).copied().eq((0..len).rev()));
        }
    }
}
