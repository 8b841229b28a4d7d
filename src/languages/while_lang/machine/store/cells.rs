//! A row of cells: the whole of the plain store, or one half-space of the copying one.

use std::ops::{Index, Range};

use crate::memory::meter::ExtraBytes;
use crate::memory::{Int, Pages, seldom};

/// As wide as an integer, so that every value is copied in whole words.
pub type Address = usize;

#[derive(Clone)]
pub enum Value {
    Int(Int),
    Bool(bool),
    /// Core's only kind of value.
    Float(f64),
    /// The location of an array's header.
    Array(Address),
}

#[derive(Clone)]
pub enum Cell {
    Value(Value),
    /// An array's length. Its fields are the cells that follow.
    Header(usize),
    /// Where the collector has copied this cell. Only in a from-space.
    Forward(Address),
}

#[derive(Clone, Default)]
pub struct Cells {
    cells: Pages<Cell>,
    /// Every header's address, ascending, so that a field's array is quick to find.
    headers: Pages<Address>,
}

impl Default for Cell {
    fn default() -> Self {
        Self::Header(0)
    }
}

impl Default for Value {
    fn default() -> Self {
        Self::Int(Int::Small(0))
    }
}

impl Value {
    /// Only the number 0 is zero; an array is not, and that is no error.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Int(Int::Small(0)) | Self::Float(0.0))
    }

    #[inline]
    pub fn extra_bytes(&self) -> ExtraBytes {
        if let Self::Int(n) = self { n.extra_bytes() } else { ExtraBytes::default() }
    }
}

impl Cells {
    #[inline]
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    #[inline(always)]
    pub fn push(&mut self, cell: Cell) -> Address {
        let address = self.len();
        if let Cell::Header(_) = cell {
            self.headers.push(address);
        }
        self.cells.push(cell);
        address
    }

    #[inline(always)]
    pub fn replace(&mut self, address: Address, cell: Cell) -> Cell {
        std::mem::replace(&mut self.cells[address], cell)
    }

    /// The commonest writes: a small integer or a location over another. Hands any other value back.
    #[inline(always)]
    pub fn overwrite_alike(&mut self, address: Address, value: Value) -> Option<Value> {
        let cell = &mut self.cells[address];
        if let Value::Int(Int::Small(new)) = value
            && let Cell::Value(Value::Int(Int::Small(old))) = cell
        {
            *old = new;
            return None;
        }
        seldom();
        if let Value::Array(new) = value
            && let Cell::Value(Value::Array(old)) = cell
        {
            *old = new;
            return None;
        }
        Some(value)
    }

    /// The value of a variable or a field.
    #[inline]
    pub fn get(&self, address: Address) -> Value {
        match &self[address] {
            Cell::Value(value) => value.clone(),
            _ => unreachable!("variables and fields hold values"),
        }
    }

    #[inline(always)]
    pub fn small(&self, address: Address) -> Option<i64> {
        if let Cell::Value(Value::Int(Int::Small(n))) = self[address] { Some(n) } else { None }
    }

    #[inline(always)]
    pub fn location(&self, address: Address) -> Option<Address> {
        if let Cell::Value(Value::Array(header)) = self[address] { Some(header) } else { None }
    }

    #[inline(always)]
    pub fn length(&self, header: Address) -> usize {
        if let Cell::Header(length) = self[header] { length } else { 0 }
    }

    /// The address of an array's field, if the index is in range.
    #[inline(always)]
    pub fn field(&self, header: Address, index: i64) -> Option<Address> {
        // A negative index becomes a huge one.
        if (index as u64) < self.length(header) as u64 {
            Some(header + 1 + index as usize)
        } else {
            None
        }
    }

    pub fn fields(&self, header: Address) -> Range<Address> {
        header + 1..header + 1 + self.length(header)
    }

    pub fn headers(&self) -> &Pages<Address> {
        &self.headers
    }

    /// The header of the array that this cell is part of.
    pub fn array_at(&self, address: Address) -> Option<Address> {
        // Most arrays are short, so the header is near and needs no search.
        let is_header = |&at: &Address| at < self.len() && matches!(self[at], Cell::Header(_));
        let near = (address.saturating_sub(8)..=address).rev().find(is_header);
        let covers = |&header: &Address| address < self.fields(header).end;
        near.filter(covers).or_else(|| {
            let at = self.headers.partition_point(|&header| header <= address).checked_sub(1)?;
            Some(self.headers[at]).filter(covers)
        })
    }
}

impl Index<Address> for Cells {
    type Output = Cell;

    #[inline(always)]
    fn index(&self, address: Address) -> &Cell {
        &self.cells[address]
    }
}
