//! The store. It has two half-spaces and a collector, or else it only appends.

mod cells;
pub mod cheney;

pub use self::cells::{Address, Cell, Cells, Value};
use self::cheney::Cheney;
use super::calls::Operand;
use crate::error::Error;
use crate::languages::while_lang::syntax::VarId;
use crate::limits;
use crate::machine::{CellId, NoStep, Quota, StoreKind};
use crate::memory::Pages;
use crate::memory::meter::ExtraBytes;

/// What stands for the address of a parameter that passes by name.
pub const NO_CELL: Address = Address::MAX;

/// The bindings of the top level and of every call under way, oldest first.
pub type Env = Pages<Slot>;

/// One binding of E.
#[derive(Clone, Copy, Default)]
pub struct Slot {
    pub var: VarId,
    pub address: Address,
}

#[derive(Clone)]
pub struct Store {
    /// The half-space that is in use. It takes memory only for the cells that are in it.
    pub cells: Cells,
    /// The plain store has no quota, and never collects.
    pub quota: Option<Quota>,
    /// A cell's identity is the number of cells allocated before it. These are the identities
    /// of the cells that the last collection kept; those after them count on from `first_new`.
    survivors: Pages<CellId>,
    first_new: CellId,
}

impl Store {
    pub fn new(kind: Option<StoreKind>, space: Option<usize>) -> Result<Self, Error> {
        let quota = (kind != Some(StoreKind::Plain)).then(|| Quota::new(space));
        if quota.is_none() && space.is_some() {
            return Err(Error::usage(
                "the plain store has no bound; drop the space or use --store copying",
            ));
        }
        Ok(Self { cells: Cells::default(), quota, survivors: Pages::default(), first_new: 0 })
    }

    /// Succeeds if `need` more cells can be allocated now.
    #[inline(always)]
    pub fn reserve(&self, need: usize) -> Result<(), NoStep> {
        match &self.quota {
            Some(quota) => quota.admit(self.cells.len(), need),
            None if self.cells.len() + need <= limits::CELLS => Ok(()),
            None => Err(limits::cells().into()),
        }
    }

    #[inline(always)]
    pub fn allocate(&mut self, value: Value) -> Address {
        self.weigh(0, value.extra_bytes());
        self.cells.push(Cell::Value(value))
    }

    /// Allocates a header and the fields after it, if there is room for them and `more` cells.
    /// Returns the header's address.
    #[inline(always)]
    pub fn allocate_array(&mut self, fields: &mut [Value], more: usize) -> Result<Address, NoStep> {
        self.reserve(fields.len() + 1 + more)?;
        let header = self.cells.push(Cell::Header(fields.len()));
        for field in fields {
            self.allocate(std::mem::replace(field, Value::Bool(false)));
        }
        Ok(header)
    }

    #[inline(always)]
    pub fn write(&mut self, address: Address, value: Value) {
        if let Some(value) = self.cells.overwrite_alike(address, value) {
            let new = value.extra_bytes();
            if let Cell::Value(old) = self.cells.replace(address, Cell::Value(value)) {
                self.weigh(old.extra_bytes().bytes, new);
            }
        }
    }

    /// Keeps only what `roots` reach, and updates their addresses.
    pub fn collect(&mut self, roots: &mut Env, operands: &mut Pages<Operand, 0>, need: usize) {
        let first_new = self.identify(self.cells.len());
        let mut cheney = Cheney::new(
            std::mem::take(&mut self.cells),
            std::mem::take(roots),
            std::mem::take(operands),
        );
        let mut survivors = Pages::default();
        while let Some(made) = cheney.advance() {
            made.copied().for_each(|address| survivors.push(self.identify(address)));
        }
        *roots = cheney.roots;
        *operands = cheney.operands;
        self.cells = cheney.to;
        self.survivors = survivors;
        self.first_new = first_new;
        self.quota.iter_mut().for_each(|quota| quota.after_collection(self.cells.len(), need));
    }

    /// Notes that a cell's contents went from `old` to `new` bytes of big integer.
    #[inline(always)]
    fn weigh(&mut self, old: usize, new: ExtraBytes) {
        self.quota.iter_mut().for_each(|quota| quota.weigh(old, new));
    }

    pub fn identify(&self, address: Address) -> CellId {
        match address.checked_sub(self.survivors.len()) {
            Some(offset) => self.first_new + offset as u64,
            None => self.survivors[address],
        }
    }

    pub fn find(&self, cell: CellId) -> Option<Address> {
        let address = match cell.checked_sub(self.first_new) {
            Some(offset) => self.survivors.len() as u64 + offset,
            None => self.survivors.iter().position(|&survivor| survivor == cell)? as u64,
        };
        (address < self.cells.len() as u64).then_some(address as Address)
    }
}
