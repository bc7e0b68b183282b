//! How a batch holds its rows and columns, and the significant pairs of a row.
//!
//! A column has three numbers. Its *element* is the problem's, and orders all columns by symbol and then by y. Its
//! *index* is the element less the batch's first: a row scans a range of indices. Its *slot* orders the batch's columns
//! by y alone: a pair makes its offer to a range of slots.

use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::MAX_LANES;
use crate::runtime::sys::Buf;
use std::ops::Range;

/// The slots in a block, whatever the vector's width, so that counted costs do not depend on it.
pub const BLOCK: usize = MAX_LANES;

#[derive(Clone, Copy)]
pub struct Row {
    pub x: u32,
    /// Counted from the batch's first.
    pub symbol: u32,
    pub need: u32,
}

/// A column, as the slots list it.
#[derive(Clone, Copy)]
pub struct Slot {
    pub y: u32,
    /// Counted from the batch's first.
    pub symbol: u32,
    pub index: u32,
}

/// Columns as three arrays of one length: the y of each, its *place*, and its level. A place is where `Offers` keeps
/// a slot.
pub struct Table<'m> {
    pub ys: Buf<'m, u32>,
    pub places: Buf<'m, u32>,
    pub levels: Buf<'m, u32>,
}

/// A part of a table.
pub struct Columns<'a> {
    pub ys: &'a mut [u32],
    pub places: &'a mut [u32],
    pub levels: &'a mut [u32],
}

impl<'m> Table<'m> {
    pub fn new(cx: &Cx<'m, '_>, len: usize) -> Result<Self> {
        Ok(Self { ys: cx.filled(len, 0)?, places: cx.filled(len, 0)?, levels: cx.filled(len, 0)? })
    }

    /// With one known length, the compiler checks an index once for all three arrays.
    #[inline(always)]
    pub fn part(&mut self, range: Range<usize>) -> Columns<'_> {
        Columns {
            ys: &mut self.ys[range.clone()],
            places: &mut self.places[range.clone()],
            levels: &mut self.levels[range],
        }
    }
}
