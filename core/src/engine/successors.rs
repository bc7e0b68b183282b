//! The paper's X_σ and Y_σ for the tuned engines: the next position of one symbol, in about constant time.

use crate::model::directed::DirectedSide;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::{Simd, WINDOW};
use crate::runtime::sys::Buf;

/// One position in this many is entered in the buckets, of which each spans about half a window of positions.
const SAMPLING: usize = WINDOW / 4;

pub struct Successors<'m> {
    /// The symbol's positions, padded.
    positions: Buf<'m, u32>,
    /// For each bucket of 2^`shift` positions, where to search from: the last sample of an earlier bucket.
    buckets: Buf<'m, u32>,
    shift: u32,
}

impl<'m> Successors<'m> {
    pub fn new(cx: &Cx<'m, '_>, directed: &DirectedSide, symbol: usize) -> Result<Self> {
        let elements = directed.elements(symbol..symbol + 1);
        let (len, last) = (elements.len(), directed.position(elements.end - 1));
        let shift = (u64::from(last) * 2 * SAMPLING as u64 / len as u64).ilog2().min(31);
        let (mut positions, mut buckets) =
            (cx.with_capacity(len + WINDOW)?, cx.filled((last >> shift) as usize + 2, 0)?);
        cx.stretches(len, 2, |range| {
            positions.extend(range.clone().map(|index| directed.position(elements.start + index)))?;
            range.step_by(SAMPLING).for_each(|index| buckets[(positions[index] >> shift) as usize + 1] = index as u32);
            Ok(())
        })?;
        positions.pad_to(len + WINDOW, u32::MAX)?;
        let mut latest = 0;
        for bucket in buckets.iter_mut() {
            latest = latest.max(*bucket);
            *bucket = latest;
        }
        Ok(Self { positions, buckets, shift })
    }

    /// The first position past `position`, or `u32::MAX` if there is none.
    #[inline(always)]
    pub fn after(&self, simd: impl Simd, position: u32) -> u32 {
        let start = self.buckets[((position >> self.shift) as usize).min(self.buckets.len() - 1)];
        self.positions[simd.skip_below(&self.positions, start as usize, position + 1)]
    }
}
