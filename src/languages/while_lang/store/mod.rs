//! The store interface, of which the machine is a client.

mod cells;
mod cheney;
mod copying;
mod film;
mod plain;

pub use cells::{Address, Cell, Cells, Value};
pub use copying::Copying;
pub use plain::Plain;

use crate::machine::Quota;
use crate::machine::{CellId, Collection, Stop};
use crate::memory::Pages;
use crate::memory::meter::ExtraBytes;
use crate::source::{Name, Names};

/// Bindings, oldest first. Their addresses ascend, before and after any collection.
pub type Env = Pages<Binding>;

#[derive(Clone, Copy, Default)]
pub struct Binding {
    pub name: Name,
    pub address: Address,
}

pub trait Store: Clone + 'static {
    fn cells(&self) -> &Cells;
    fn cells_mut(&mut self) -> &mut Cells;

    /// Succeeds if `need` more cells can be allocated now.
    fn reserve(&self, need: usize) -> Result<(), Stop>;

    /// Keeps only what `roots` reach, and updates their addresses.
    fn collect(&mut self, roots: &mut Env, need: usize);

    #[inline(always)]
    fn allocate(&mut self, value: Value) -> Address {
        self.weigh(0, value.extra_bytes());
        self.cells_mut().push(Cell::Value(value))
    }

    /// Allocates a header and the fields after it, which it takes, if there is room for them and
    /// for a variable. Returns the header's address.
    #[inline(always)]
    fn allocate_array(&mut self, fields: &mut [Value]) -> Result<Address, Stop> {
        self.reserve(fields.len() + 2)?;
        let header = self.cells_mut().push(Cell::Header(fields.len()));
        for field in fields {
            self.allocate(std::mem::replace(field, Value::Bool(false)));
        }
        Ok(header)
    }

    #[inline(always)]
    fn write(&mut self, address: Address, value: Value) {
        if let Some(value) = self.cells_mut().overwrite_alike(address, value) {
            let new = value.extra_bytes();
            if let Cell::Value(old) = self.cells_mut().replace(address, Cell::Value(value)) {
                self.weigh(old.extra_bytes().bytes, new);
            }
        }
    }

    /// Hears that a cell's contents went from `old` to `new` bytes of big integer.
    fn weigh(&mut self, old: usize, new: ExtraBytes);

    // The rest is for those who watch: no rule calls it.

    fn quota(&self) -> Option<&Quota>;
    fn identify(&self, address: Address) -> CellId;
    fn find(&self, cell: CellId) -> Option<Address>;
    /// The collection that [`Store::collect`] would make, to be taken move by move.
    fn film(&self, roots: &Env, names: &Names) -> Option<Box<dyn Collection>>;
}
