//! A vector whose clones share their pages until one of them writes.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use super::meter::Weight;

const PAGE: usize = 256;

/// Elements below `shared` sit in a tree of fixed depth; the rest are in `tail`.
pub struct Pages<T> {
    tail: Vec<T>,
    shared: usize,
    tables: Vec<Rc<Table<T>>>,
    _weight: Weight,
}

type Table<T> = Page<Option<Rc<Page<T>>>>;

#[derive(Clone)]
struct Page<T> {
    items: [T; PAGE],
    _weight: Weight,
}

impl<T> Page<T> {
    fn new(items: [T; PAGE]) -> Rc<Self> {
        Rc::new(Self { items, _weight: Weight::new(size_of::<Self>() + 32) })
    }
}

impl<T: Clone> Pages<T> {
    #[inline]
    pub fn len(&self) -> usize {
        self.shared + self.tail.len()
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        // The tail holds two pages, so that growing and shrinking at a page's edge stays cheap.
        if self.tail.len() == 2 * PAGE {
            self.share_page();
        }
        self.tail.push(item);
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        while len < self.shared {
            self.own_page();
        }
        self.tail.truncate(len - self.shared);
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> + ExactSizeIterator {
        (0..self.len()).map(|at| &self[at])
    }

    /// How many leading elements satisfy `before`, which must hold for a prefix only.
    pub fn partition_point(&self, before: impl Fn(&T) -> bool) -> usize {
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = low.midpoint(high);
            if before(&self[middle]) { low = middle + 1 } else { high = middle }
        }
        low
    }

    #[inline]
    fn page(&self, at: usize) -> &Page<T> {
        let entry = &self.tables[at / PAGE / PAGE].items[at / PAGE % PAGE];
        entry.as_ref().expect("every page below the tail is present")
    }

    #[inline]
    fn entry(&mut self, at: usize) -> &mut Option<Rc<Page<T>>> {
        &mut unshare(&mut self.tables[at / PAGE / PAGE]).items[at / PAGE % PAGE]
    }

    #[cold]
    fn share_page(&mut self) {
        if self.shared / PAGE / PAGE == self.tables.len() {
            self.tables.push(Page::new([const { None }; PAGE]));
        }
        let mut items = self.tail.drain(..PAGE);
        let page = Page::new(std::array::from_fn(|_| items.next().expect("the tail is full")));
        drop(items);
        *self.entry(self.shared) = Some(page);
        self.shared += PAGE;
    }

    #[cold]
    fn own_page(&mut self) {
        self.shared -= PAGE;
        self.tail = self.page(self.shared).items.to_vec();
        *self.entry(self.shared) = None;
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

impl<T: Clone> Index<usize> for Pages<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, at: usize) -> &T {
        match self.tail.get(at.wrapping_sub(self.shared)) {
            Some(item) => item,
            None => &self.page(at).items[at % PAGE],
        }
    }
}

impl<T: Clone> IndexMut<usize> for Pages<T> {
    #[inline(always)]
    fn index_mut(&mut self, at: usize) -> &mut T {
        if at >= self.shared {
            return &mut self.tail[at - self.shared];
        }
        let page = self.entry(at).as_mut().expect("every page below the tail is present");
        &mut unshare(page).items[at % PAGE]
    }
}

impl<T> Default for Pages<T> {
    fn default() -> Self {
        Self { tail: Vec::new(), shared: 0, tables: Vec::new(), _weight: Weight::default() }
    }
}

impl<T: Clone> Clone for Pages<T> {
    fn clone(&self) -> Self {
        let _weight = Weight::new(size_of_val(&self.tail[..]) + size_of_val(&self.tables[..]));
        Self { tail: self.tail.clone(), shared: self.shared, tables: self.tables.clone(), _weight }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::memory::meter;

    #[test]
    fn a_clone_keeps_its_contents_and_shares_its_memory() {
        let mut pages = Pages::default();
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
