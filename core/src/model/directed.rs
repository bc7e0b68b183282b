//! A side as a search sees it, whichever way that goes.

use super::problem::Side;
use std::ops::Range;

/// A side read from one end. Read backwards, symbols and elements count from the top and positions from `end`, which
/// turns a chain that starts somewhere into one that ends there.
#[derive(Clone, Copy)]
pub struct DirectedSide<'p> {
    starts: &'p [u32],
    positions: &'p [u32],
    end: u32,
    backward: bool,
}

impl<'p> DirectedSide<'p> {
    pub fn new(side: &'p Side, backward: bool) -> Self {
        Self { starts: &side.starts, positions: &side.positions, end: side.end, backward }
    }

    pub fn symbols(&self) -> usize {
        self.starts.len() - 1
    }

    /// The first element of `symbol`, or with `symbols()` the number of elements.
    #[inline(always)]
    pub fn start(&self, symbol: usize) -> usize {
        if self.backward {
            self.positions.len() - self.starts[self.symbols() - symbol] as usize
        } else {
            self.starts[symbol] as usize
        }
    }

    #[inline(always)]
    pub fn elements(&self, symbols: Range<usize>) -> Range<usize> {
        self.start(symbols.start)..self.start(symbols.end)
    }

    #[inline(always)]
    pub fn position(&self, element: usize) -> u32 {
        if self.backward {
            self.end - self.positions[self.positions.len() - 1 - element]
        } else {
            self.positions[element]
        }
    }
}
