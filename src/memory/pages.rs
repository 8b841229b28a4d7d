//! A vector whose clones share their pages until one of them writes.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use super::meter::Weight;

const PAGE: usize = 256;

/// The first elements and the newest are the busiest, and are owned: they are in `head` and `tail`.
/// Those between sit in a shared tree of fixed depth.
pub struct Pages<T, const HEAD: usize = 32> {
    /// Past `len` it holds leftovers, which callers never ask for.
    head: [T; HEAD],
    len: usize,
    tables: Vec<Rc<Table<T>>>,
    tail_start: usize,
    tail: Vec<T>,
    _weight: Weight,
}

type Table<T> = Page<Option<Rc<Page<T>>>>;

#[derive(Clone)]
struct Page<T> {
    /// Boxed, so that a page and the tail change places without a copy.
    items: Box<[T; PAGE]>,
    _weight: Weight,
}

impl<T> Page<T> {
    fn new(items: Box<[T; PAGE]>) -> Rc<Self> {
        Rc::new(Self { items, _weight: Weight::new(size_of::<[T; PAGE]>() + 64) })
    }
}

impl<T: Clone, const HEAD: usize> Pages<T, HEAD> {
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        if self.len < HEAD {
            self.head[self.len] = item;
        } else {
            if self.tail.len() == PAGE {
                self.share_page();
                self.tail.reserve_exact(PAGE);
            }
            self.tail.push(item);
        }
        self.len += 1;
    }

    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        if self.len > HEAD {
            while len.max(HEAD) < self.tail_start {
                self.own_page();
            }
            self.tail.truncate(len.saturating_sub(self.tail_start));
        }
        self.len = self.len.min(len);
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> + ExactSizeIterator {
        (0..self.len()).map(|at| &self[at])
    }

    /// How many leading elements satisfy `before`, which must hold for a prefix only.
    pub fn partition_point(&self, before: impl Fn(&T) -> bool) -> usize {
        let mut low = 0;
        let mut high = self.len();
        while low < high {
            let middle = low.midpoint(high);
            if before(&self[middle]) { low = middle + 1 } else { high = middle }
        }
        low
    }

    /// `at` counts from the end of the head.
    #[inline(always)]
    fn page(&self, at: usize) -> &Page<T> {
        let entry = &self.tables[at / PAGE / PAGE].items[at / PAGE % PAGE];
        entry.as_ref().expect("every page below the tail is present")
    }

    #[inline(always)]
    fn entry(&mut self, at: usize) -> &mut Option<Rc<Page<T>>> {
        &mut unshare(&mut self.tables[at / PAGE / PAGE]).items[at / PAGE % PAGE]
    }

    #[cold]
    fn share_page(&mut self) {
        let at = self.tail_start - HEAD;
        if at / PAGE / PAGE == self.tables.len() {
            self.tables.push(Page::new(Box::new([const { None }; PAGE])));
        }
        *self.entry(at) = std::mem::take(&mut self.tail).try_into().ok().map(Page::new);
        self.tail_start += PAGE;
    }

    /// Replaces an element, and makes its page the owned one, so that its neighbours are quick to
    /// reach. Pages are filled with defaults as they are first met. It is instead of [`Pages::push`].
    #[inline(always)]
    pub fn put(&mut self, at: usize, item: T) -> T
    where
        T: Default,
    {
        if at < HEAD {
            self.len = self.len.max(at + 1);
            return std::mem::replace(&mut self.head[at], item);
        }
        if at.wrapping_sub(self.tail_start) >= self.tail.len() {
            self.move_tail(at);
        }
        std::mem::replace(&mut self.tail[at - self.tail_start], item)
    }

    #[cold]
    fn move_tail(&mut self, to: usize)
    where
        T: Default,
    {
        if !self.tail.is_empty() {
            self.share_page();
        }
        self.tail_start = to - (to - HEAD) % PAGE;
        match (self.tail_start < self.len).then(|| self.entry(to - HEAD).take()).flatten() {
            Some(page) => self.tail = (Rc::unwrap_or_clone(page).items as Box<[T]>).into(),
            None => self.tail.resize_with(PAGE, T::default),
        }
        self.len = self.len.max(self.tail_start + PAGE);
    }

    #[cold]
    fn own_page(&mut self) {
        self.tail_start -= PAGE;
        self.tail = self.page(self.tail_start - HEAD).items.to_vec();
        *self.entry(self.tail_start - HEAD) = None;
    }
}

/// `Rc::make_mut`, with its rare copy kept out of the callers' code.
#[inline]
fn unshare<T: Clone>(page: &mut Rc<T>) -> &mut T {
    #[cold]
    #[inline(never)]
    fn copy<T: Clone>(page: &mut Rc<T>) {
        Rc::make_mut(page);
    }
    if Rc::get_mut(page).is_none() {
        copy(page);
    }
    Rc::get_mut(page).expect("a fresh copy has one owner")
}

impl<T: Clone, const HEAD: usize> Index<usize> for Pages<T, HEAD> {
    type Output = T;

    #[inline(always)]
    fn index(&self, at: usize) -> &T {
        debug_assert!(at < self.len);
        if at < HEAD {
            &self.head[at]
        } else if let Some(item) = self.tail.get(at.wrapping_sub(self.tail_start)) {
            item
        } else {
            &self.page(at - HEAD).items[(at - HEAD) % PAGE]
        }
    }
}

impl<T: Clone, const HEAD: usize> IndexMut<usize> for Pages<T, HEAD> {
    #[inline(always)]
    fn index_mut(&mut self, at: usize) -> &mut T {
        debug_assert!(at < self.len);
        if at < HEAD {
            &mut self.head[at]
        } else if at.wrapping_sub(self.tail_start) < self.tail.len() {
            &mut self.tail[at - self.tail_start]
        } else {
            let page =
                self.entry(at - HEAD).as_mut().expect("every page below the tail is present");
            &mut unshare(page).items[(at - HEAD) % PAGE]
        }
    }
}

impl<T: Default, const HEAD: usize> Default for Pages<T, HEAD> {
    fn default() -> Self {
        let head = std::array::from_fn(|_| T::default());
        let _weight = Weight::default();
        Self { head, len: 0, tables: Vec::new(), tail_start: HEAD, tail: Vec::new(), _weight }
    }
}

impl<T: Clone, const HEAD: usize> Clone for Pages<T, HEAD> {
    fn clone(&self) -> Self {
        let head = self.head.clone();
        let tables = self.tables.clone();
        let tail = self.tail.clone();
        let _weight = Weight::new(size_of_val(&tail[..]) + size_of_val(&tables[..]));
        Self { head, tables, tail, _weight, ..*self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::memory::meter;

    #[test]
    fn a_clone_keeps_its_contents_and_shares_its_memory() {
        let mut pages: Pages<_> = Pages::default();
        (0..200_000).for_each(|n| pages.push(n));
        let before = meter::held();
        let kept = pages.clone();
        pages[7] = 0;
        assert!(meter::held() - before < 16 << 10);
        pages.truncate(300);
        (300..1000).for_each(|n| pages.push(n + 1));
        assert!(kept.iter().copied().eq(0..200_000));
        assert_eq!((pages[7], pages[299], pages[300], pages.len()), (0, 299, 301, 1000));
        drop((pages, kept));
        assert_eq!(meter::held(), 0);
    }
}
