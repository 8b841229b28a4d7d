//! A vector whose clones share their pages until one of them writes.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use super::meter::Weight;
use super::seldom;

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
            if self.tail.len() == self.tail.capacity() {
                self.make_room();
                self.tail.push(item);
            } else {
                self.tail.push(item);
            }
        }
        self.len += 1;
    }

    /// The tail never has room for more than a page.
    #[cold]
    fn make_room(&mut self) {
        let is_full = self.tail.len() == PAGE;
        if is_full {
            self.share_page();
        }
        let capacity = if is_full { PAGE } else { (2 * self.tail.len()).clamp(8, PAGE) };
        self.tail.reserve_exact(capacity - self.tail.len());
    }

    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        if self.len > HEAD {
            if len.max(HEAD) < self.tail_start {
                self.own_page_of(len.max(HEAD));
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

    /// Makes the page of an element the tail, and lets go of those after it.
    #[cold]
    fn own_page_of(&mut self, element: usize) {
        let at = (element - HEAD) / PAGE * PAGE;
        self.tail_start = HEAD + at;
        self.tail = self.page(at).items.to_vec();
        self.tables.truncate(at / PAGE / PAGE + 1);
        let table = unshare(&mut self.tables[at / PAGE / PAGE]);
        table.items[at / PAGE % PAGE..]
            .iter_mut()
            .take_while(|page| page.is_some())
            .for_each(|page| *page = None);
    }
}

impl<T: Clone> Pages<T, 0> {
    #[inline(always)]
    pub fn pop(&mut self) -> T {
        if self.tail.is_empty() {
            self.own_page_of(self.len - 1);
        }
        self.len -= 1;
        self.tail.pop().expect("an element is left")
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
            return &self.head[at];
        }
        if let Some(item) = self.tail.get(at.wrapping_sub(self.tail_start)) {
            item
        } else {
            seldom();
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
            seldom();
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
