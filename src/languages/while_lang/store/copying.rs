//! The two-space store. A half-space takes memory only for the cells that are in it.

use super::cheney::Cheney;
use super::film::Film;
use super::{Address, Cells, Env, Store};
use crate::machine::Quota;
use crate::machine::{CellId, Collection, Stop};
use crate::memory::Pages;
use crate::memory::meter::ExtraBytes;
use crate::source::Names;

#[derive(Clone)]
pub struct Copying {
    cells: Cells,
    quota: Quota,
    /// A cell's identity is the number of cells allocated before it. These are the identities
    /// of the cells that the last collection kept; those after them count on from `first_new`.
    survivors: Pages<CellId>,
    first_new: CellId,
}

impl Copying {
    pub fn new(space: Option<usize>) -> Self {
        let quota = Quota::new(space);
        Self { cells: Cells::default(), quota, survivors: Pages::default(), first_new: 0 }
    }
}

impl Store for Copying {
    #[inline]
    fn cells(&self) -> &Cells {
        &self.cells
    }

    #[inline]
    fn cells_mut(&mut self) -> &mut Cells {
        &mut self.cells
    }

    #[inline]
    fn reserve(&self, need: usize) -> Result<(), Stop> {
        self.quota.admit(self.cells.len(), need)
    }

    fn collect(&mut self, roots: &mut Env, need: usize) {
        let first_new = self.identify(self.cells.len());
        let mut cheney = Cheney::new(std::mem::take(&mut self.cells), std::mem::take(roots));
        let mut survivors = Pages::default();
        while let Some(made) = cheney.advance() {
            made.copied().for_each(|address| survivors.push(self.identify(address)));
        }
        (self.cells, *roots) = (cheney.to, cheney.roots);
        (self.survivors, self.first_new) = (survivors, first_new);
        self.quota.after_collection(self.cells.len(), need);
    }

    #[inline]
    fn weigh(&mut self, old: usize, new: ExtraBytes) {
        self.quota.weigh(old, new);
    }

    fn quota(&self) -> Option<&Quota> {
        Some(&self.quota)
    }

    fn identify(&self, address: Address) -> CellId {
        match address.checked_sub(self.survivors.len()) {
            Some(offset) => self.first_new + offset as u64,
            None => self.survivors[address],
        }
    }

    fn find(&self, cell: CellId) -> Option<Address> {
        let address = match cell.checked_sub(self.first_new) {
            Some(offset) => self.survivors.len() as u64 + offset,
            None => self.survivors.iter().position(|&survivor| survivor == cell)? as u64,
        };
        (address < self.cells.len() as u64).then_some(address as Address)
    }

    fn film(&self, roots: &Env, names: &Names) -> Option<Box<dyn Collection>> {
        Some(Box::new(Film::new(Cheney::new(self.cells.clone(), roots.clone()), names)))
    }
}
