//! How many of one letter come before any position, in constant time.

use crate::model::pair::Pair;
use crate::model::problem::{Problem, Side};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;

/// For one letter, on both sides.
pub struct Counter<'m>([Bits<'m>; 2]);

impl<'m> Counter<'m> {
    pub fn new(cx: &Cx<'m, '_>, problem: &Problem, letter: usize) -> Result<Self> {
        Ok(Self([Bits::new(cx, &problem.sides[0], letter)?, Bits::new(cx, &problem.sides[1], letter)?]))
    }

    /// How many come before each of two positions, which are at most their sides' `end`.
    #[inline(always)]
    pub fn before(&self, pair: Pair) -> [i64; 2] {
        [self.0[0].before(pair.x), self.0[1].before(pair.y)]
    }
}

/// A bit for each position of a side, set where the letter is.
struct Bits<'m> {
    begin: u32,
    words: Buf<'m, u64>,
    /// How many are set before each word.
    before: Buf<'m, u32>,
}

impl<'m> Bits<'m> {
    fn new(cx: &Cx<'m, '_>, side: &Side, letter: usize) -> Result<Self> {
        let positions = side.of(letter);
        let mut words = cx.filled((side.end - side.begin) as usize / 64 + 1, 0u64)?;
        cx.stretches(positions.len(), 2, |range| {
            for offset in positions[range].iter().map(|position| position - side.begin) {
                words[offset as usize / 64] |= 1 << (offset % 64);
            }
            Ok(())
        })?;
        let mut count = 0;
        let before = cx.collect(words.len(), |word| {
            let before = count;
            count += words[word].count_ones();
            before
        })?;
        Ok(Self { begin: side.begin, words, before })
    }

    #[inline(always)]
    fn before(&self, position: u32) -> i64 {
        let offset = position.saturating_sub(self.begin) as usize;
        let earlier_bits = self.words[offset / 64] & ((1 << (offset % 64)) - 1);
        i64::from(self.before[offset / 64] + earlier_bits.count_ones())
    }
}
