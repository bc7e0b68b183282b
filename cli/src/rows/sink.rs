//! Where the rows go.

use std::ops::Range;

use crate::error::{Error, Result};

pub const MAX_CELL_BYTES: usize = 1 << 20;

pub fn cell_too_long(line: u64) -> Error {
    Error::at(line, format!("a cell is longer than the limit of {} MiB", MAX_CELL_BYTES >> 20))
}

pub trait Sink {
    /// Takes the row's cell for the choice at this index. It is empty if the row has none.
    fn take_cell(&mut self, choice: usize, cell: &[u8], line: u64) -> Result<()>;

    fn end_row(&mut self, lines: Range<u64>);

    /// Whether it has all the rows that it wants.
    fn is_full(&self) -> bool;
}
