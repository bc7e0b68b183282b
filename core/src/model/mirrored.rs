//! A side read from its far end, without a copy.

use super::problem::Side;
use std::ops::Range;

/// Symbols and elements count from the top, and positions from `end`. That turns a run that starts somewhere into one
/// that ends there.
#[derive(Clone, Copy)]
pub struct MirroredSide<'p> {
    starts: &'p [u32],
    positions: &'p [u32],
    end: u32,
}

impl<'p> MirroredSide<'p> {
    pub fn new(side: &'p Side) -> Self {
        Self { starts: &side.starts, positions: &side.positions, end: side.end }
    }

    pub fn symbols(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    pub fn elements(&self, symbol: usize) -> Range<usize> {
        let start = |symbol: usize| self.positions.len() - self.starts[self.symbols() - symbol] as usize;
        start(symbol)..start(symbol + 1)
    }

    #[inline(always)]
    pub fn position(&self, element: usize) -> u32 {
        self.end - self.positions[self.positions.len() - 1 - element]
    }
}
