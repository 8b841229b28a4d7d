//! The append-only store. It never frees a cell, so a cell's address is its identity.

use super::{Address, Cells, Env, Store};
use crate::limits;
use crate::machine::Quota;
use crate::machine::{CellId, Collection, Stop};
use crate::memory::meter::ExtraBytes;
use crate::source::Names;

#[derive(Clone, Default)]
pub struct Plain(Cells);

impl Store for Plain {
    #[inline]
    fn cells(&self) -> &Cells {
        &self.0
    }

    #[inline]
    fn cells_mut(&mut self) -> &mut Cells {
        &mut self.0
    }

    #[inline]
    fn reserve(&self, need: usize) -> Result<(), Stop> {
        if self.0.len() + need <= limits::CELLS { Ok(()) } else { Err(limits::cells().into()) }
    }

    /// Never called: `reserve` asks for no collection.
    fn collect(&mut self, _: &mut Env, _: usize) {}

    fn weigh(&mut self, _: usize, _: ExtraBytes) {}

    fn quota(&self) -> Option<&Quota> {
        None
    }

    fn identify(&self, address: Address) -> CellId {
        address as CellId
    }

    fn find(&self, cell: CellId) -> Option<Address> {
        (cell < self.0.len() as u64).then_some(cell as Address)
    }

    fn film(&self, _: &Env, _: &Names) -> Option<Box<dyn Collection>> {
        None
    }
}
