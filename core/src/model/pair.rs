//! Matching pairs.

use crate::runtime::sys::Buf;

/// A matching pair: a position in `a` and one in `b` that hold the same symbol. Positions count from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pair {
    pub x: u32,
    pub y: u32,
}

impl Pair {
    /// Precedes every matching pair: it is the end of the empty chain.
    pub const ORIGIN: Self = Self { x: 0, y: 0 };
    /// Follows every matching pair.
    pub const BEYOND: Self = Self { x: u32::MAX, y: u32::MAX };

    /// Whether both positions are earlier.
    #[inline(always)]
    pub fn precedes(self, other: Self) -> bool {
        (self.x < other.x) & (self.y < other.y)
    }

    /// Whether neither position is later.
    #[inline(always)]
    pub fn dominates(self, other: Self) -> bool {
        (self.x <= other.x) & (self.y <= other.y)
    }
}

/// A matching pair with its level, as the paper's queues hold it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct LivePair {
    pub x: u32,
    pub y: u32,
    pub level: u32,
}

impl LivePair {
    /// The end of the empty chain.
    pub const ORIGIN: Self = Self { x: 0, y: 0, level: 0 };
}

/// Pairs of which each precedes the next, with their symbols in order.
pub type Chain<'m> = Buf<'m, Pair>;

/// Two equal elements such that no other two of that value, with neither index later, end as long a subsequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SignificantPair {
    /// The index in `a`, from 0.
    pub a_index: usize,
    /// The index in `b`, from 0.
    pub b_index: usize,
    /// The length of the longest common increasing subsequence that ends in these two elements.
    pub length: usize,
}
