//! The list of live pairs, cut into slices by x so that the stages of a round can follow each other along it.
//!
//! Within a level, y falls as x rises: this is the paper's invariant for a queue.

use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::pipeline::Relay;
use crate::runtime::sys::Buf;
use crate::runtime::team;
use std::sync::atomic::{AtomicU32, Ordering};

/// A matching pair with its level, as the list holds it.
#[derive(Clone, Copy, Debug)]
pub struct LivePair {
    pub x: u32,
    pub y: u32,
    pub level: u32,
}

impl LivePair {
    /// The end of the empty chain.
    pub const ORIGIN: Self = Self { x: 0, y: 0, level: 0 };
}

/// The live pairs from the end of the slice before up to, but not including, x = `end`.
pub struct Slice<'m> {
    pub end: u32,
    pub pairs: Buf<'m, LivePair>,
}

pub struct Live<'m> {
    pub slices: Buf<'m, Relay<Slice<'m>>>,
    pub len: usize,
    /// The lowest level that `retain` kept.
    pub lowest: u32,
    /// No level is higher.
    pub highest: u32,
}

impl<'m> Live<'m> {
    /// The origin alone, moved to this `x`.
    pub fn new(cx: &Cx<'m, '_>, x: u32) -> Result<Self> {
        let mut slices = cx.buf();
        slices.push(Relay::new(Slice { end: u32::MAX, pairs: cx.filled(1, LivePair { x, ..LivePair::ORIGIN })? }))?;
        Ok(Self { slices, len: 1, lowest: 0, highest: 0 })
    }

    pub fn pairs(&mut self) -> impl Iterator<Item = LivePair> {
        self.slices.iter_mut().flat_map(|slice| slice.get_mut().pairs.iter().copied())
    }

    /// Drops the pairs that fail `keep`.
    pub fn retain(&mut self, cx: &Cx, keep: impl Fn(LivePair) -> bool + Sync) -> Result<()> {
        let lowest = AtomicU32::new(self.highest);
        team::each(cx, cx.pacing.pruning_cost * self.len as u64, self.slices.iter_mut(), |cx, _, slice| {
            let mut own_lowest = u32::MAX;
            cx.retain(&mut slice.get_mut().pairs, |pair| {
                let is_kept = keep(pair);
                own_lowest = own_lowest.min(if is_kept { pair.level } else { u32::MAX });
                is_kept
            })?;
            lowest.fetch_min(own_lowest, Ordering::Relaxed);
            Ok(())
        })?;
        self.len = self.slices.iter_mut().map(|slice| slice.get_mut().pairs.len()).sum();
        self.lowest = lowest.into_inner();
        Ok(())
    }

    /// Cuts the list anew at `ends`, which rise to `u32::MAX`.
    pub fn recut(&mut self, cx: &Cx<'m, '_>, ends: &[u32]) -> Result<()> {
        debug_assert!(ends.is_sorted() && ends.last() == Some(&u32::MAX));
        let mut old = std::mem::replace(&mut self.slices, cx.with_capacity(ends.len())?);
        // The old slice being read, and how many of its pairs have been moved.
        let (mut source, mut moved) = (0, 0);
        for &end in ends {
            let left_of_end = |slice: &mut Relay<Slice>| slice.get_mut().pairs.partition_point(|pair| pair.x < end);
            let mut wanted = old[source..].iter_mut().map(left_of_end).sum::<usize>() - moved;
            // A little room to grow spares most slices a move.
            let mut pairs = cx.with_capacity(wanted + wanted / 4)?;
            while wanted > 0 {
                let rest = &old[source].get_mut().pairs[moved..];
                let taken = rest.len().min(wanted);
                pairs.extend_from_slice(&rest[..taken])?;
                wanted -= taken;
                moved += taken;
                if taken == rest.len() {
                    old[source].get_mut().pairs.take();
                    source += 1;
                    moved = 0;
                }
                cx.tick(taken)?;
            }
            self.slices.push(Relay::new(Slice { end, pairs }))?;
        }
        Ok(())
    }
}
