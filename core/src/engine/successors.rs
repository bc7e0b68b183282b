//! The paper's X_σ and Y_σ for the tuned engines: the next position of one symbol, in about constant time.

use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::{Simd, WINDOW};
use crate::runtime::sys::Buf;

/// One position in this many is entered in the buckets, of which each spans about half a window of positions.
const SAMPLING: usize = WINDOW / 4;

pub struct Successors<'m> {
    /// The symbol's positions, after a 0 and before padding of `u32::MAX`.
    positions: Buf<'m, u32>,
    /// For each bucket of 2^`shift` positions, where to search from: the last sample of an earlier bucket.
    buckets: Buf<'m, u32>,
    shift: u32,
}

impl<'m> Successors<'m> {
    /// For a symbol that occurs at `own`.
    pub fn new(cx: &Cx<'m, '_>, own: &[u32]) -> Result<Self> {
        let (len, last) = (own.len(), own[own.len() - 1]);
        let shift = (u64::from(last) * 2 * SAMPLING as u64 / len as u64).ilog2().min(31);
        let mut positions = cx.with_capacity(1 + len + WINDOW)?;
        positions.push(0)?;
        let mut buckets = cx.filled((last >> shift) as usize + 2, 0)?;
        cx.stretches(len, 2, |range| {
            for index in range.clone().step_by(SAMPLING) {
                buckets[(own[index] >> shift) as usize + 1] = 1 + index as u32;
            }
            positions.extend_from_slice(&own[range])
        })?;
        positions.pad_to(1 + len + WINDOW, u32::MAX)?;
        let mut latest = 0;
        for bucket in buckets.iter_mut() {
            latest = latest.max(*bucket);
            *bucket = latest;
        }
        Ok(Self { positions, buckets, shift })
    }

    /// The index in `positions` of the first that is past `position`. If there is none, it is that of the padding.
    #[inline(always)]
    pub fn first_after(&self, simd: impl Simd, position: u32) -> u32 {
        let start = self.buckets[((position >> self.shift) as usize).min(self.buckets.len() - 1)];
        simd.skip_below(&self.positions, start as usize, position + 1) as u32
    }

    #[inline(always)]
    pub fn positions(&self) -> &[u32] {
        &self.positions
    }

    #[inline(always)]
    pub fn position(&self, index: u32) -> u32 {
        self.positions[index as usize]
    }

    /// The first position past `position`, or `u32::MAX` if there is none.
    #[inline(always)]
    pub fn after(&self, simd: impl Simd, position: u32) -> u32 {
        self.position(self.first_after(simd, position))
    }
}
