//! Three or more sequences as their engine takes them: the positions of each symbol in each.
//!
//! A *tuple* has a position in every sequence, and is to a group what a pair is to two sequences. Positions count from
//! 1, so that the tuple of zeros precedes every other.

use crate::runtime::sys::Buf;
use std::ops::Range;

/// One sequence. Its *elements* are numbered by symbol, and within a symbol by position.
pub struct Member<'m> {
    /// The first element of each symbol, then the number of elements.
    pub starts: Buf<'m, u32>,
    /// The position of each element.
    pub positions: Buf<'m, u32>,
    /// The length of the caller's sequence, which no position exceeds.
    pub len: usize,
}

impl Member<'_> {
    #[inline(always)]
    pub fn elements(&self, symbol: u32) -> Range<usize> {
        self.starts[symbol as usize] as usize..self.starts[symbol as usize + 1] as usize
    }

    /// The first element of `symbol` that lies past `position`.
    #[inline(always)]
    pub fn successor(&self, symbol: u32, position: u32) -> Option<usize> {
        let elements = self.elements(symbol);
        let found = elements.start + self.positions[elements.clone()].partition_point(|&other| other <= position);
        (found < elements.end).then_some(found)
    }
}

pub struct Group<'m> {
    pub members: Buf<'m, Member<'m>>,
    /// The symbols that every member has, rising.
    pub common: Buf<'m, u32>,
    /// Whether a chain's symbols must differ.
    pub strict: bool,
    /// The length of a chain that takes all it can of every symbol.
    pub ceiling: usize,
    /// Whether some member has a common symbol twice.
    pub has_repeats: bool,
}

/// A chain as its symbols alone. Taking each as early as possible gives its positions.
pub type Symbols<'m> = Buf<'m, u32>;

impl Group<'_> {
    /// The most links that a chain can have of a common symbol.
    #[inline(always)]
    pub fn links(&self, symbol: u32) -> usize {
        if self.strict { 1 } else { self.members.iter().map(|member| member.elements(symbol).len()).min().unwrap_or(0) }
    }

    /// The number of elements in all members.
    pub fn size(&self) -> u64 {
        self.members.iter().map(|member| member.positions.len() as u64).sum()
    }
}
