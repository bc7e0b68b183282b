//! The two questions that are asked of a *block*: tuples laid out with a row for each coordinate and a lane for each.
//! Rows beyond the coordinates are ignored.

use crate::runtime::simd::{Simd, WINDOW};

/// Fills the lanes that hold no tuple. It is past every position.
pub const VACANT: u32 = 1 << 31;

/// A way to compare the rows of a block of `WIDTH` lanes.
pub trait Rows<const WIDTH: usize>: Copy {
    /// A bit for each lane that is less than `limit`.
    fn below(self, row: &[u32; WIDTH], limit: u32) -> u64;

    /// A bit for each tuple whose every coordinate is less than that of `bound`.
    #[inline(always)]
    fn before(self, block: &[u32], bound: impl Iterator<Item = u32>) -> u64 {
        let mut bits = u64::MAX;
        for (row, limit) in block.as_chunks().0.iter().zip(bound) {
            bits &= self.below(row, limit);
        }
        bits
    }

    /// A bit for each tuple that `tuple` dominates.
    #[inline(always)]
    fn dominated(self, block: &[u32], tuple: &[u32]) -> u64 {
        let rows = block.as_chunks().0;
        let mut bits = self.below(&rows[0], VACANT);
        for (row, &position) in rows.iter().zip(tuple) {
            bits &= !self.below(row, position);
        }
        bits
    }
}

/// For blocks too narrow to pay for the call of a function that uses vectors.
#[derive(Clone, Copy)]
pub struct Narrow<const WIDTH: usize>;

impl<const WIDTH: usize> Rows<WIDTH> for Narrow<WIDTH> {
    #[inline(always)]
    fn below(self, row: &[u32; WIDTH], limit: u32) -> u64 {
        row.iter().rev().fold(0, |bits, &word| 2 * bits + u64::from(word < limit))
    }
}

/// For blocks of whole windows.
#[derive(Clone, Copy)]
pub struct Wide<const WIDTH: usize, S>(pub S);

impl<const WIDTH: usize, S: Simd> Rows<WIDTH> for Wide<WIDTH, S> {
    #[inline(always)]
    fn below(self, row: &[u32; WIDTH], limit: u32) -> u64 {
        let mut bits = 0;
        for (number, window) in row.as_chunks().0.iter().enumerate() {
            bits |= u64::from(self.0.which_below(window, limit)) << (number * WINDOW);
        }
        bits
    }
}

/// The places of the set bits, from the highest.
#[inline(always)]
pub fn lanes_of(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = bits.checked_ilog2()?;
        bits ^= 1 << lane;
        Some(lane as usize)
    })
}
