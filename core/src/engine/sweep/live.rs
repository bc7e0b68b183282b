//! The list of live pairs, cut into slices by x so that the stages of a round can follow each other along it.
//!
//! Within a level, y falls as x rises: this is the paper's invariant for a queue.

use crate::model::pair::LivePair;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::pipeline::InTurn;
use crate::runtime::sys::Buf;
use crate::runtime::team;
use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering};

/// About what `retain` costs for each pair, in cycles. It decides only on threads.
const PRUNING_COST: u64 = 8;

/// The live pairs from the end of the slice before up to, but not including, x = `end`.
pub struct Slice<'m> {
    pub end: u32,
    pub pairs: Buf<'m, LivePair>,
}

pub struct Live<'m> {
    pub slices: Buf<'m, InTurn<Slice<'m>>>,
    pub len: usize,
    /// The lowest level that `retain` kept.
    pub lowest: u32,
    /// No level is higher.
    pub highest: u32,
}

impl<'m> Live<'m> {
    /// What these pairs, which are sorted by x, are to a band of `rows`. Those of earlier rows stand in the row before
    /// it, where the last of each level dominates the others.
    pub fn new(cx: &Cx<'m, '_>, all: &[LivePair], rows: &Range<u32>) -> Result<Self> {
        let left_of = |x: u32| all.partition_point(|pair| pair.x < x);
        let (earlier, own) = all[..left_of(rows.end)].split_at(left_of(rows.start));
        let mut pairs = cx.buf();
        for &pair in earlier {
            // A pair comes after one of the level below, unless it is of the lowest, as the first is.
            let place = (pair.level - earlier[0].level) as usize;
            let moved = LivePair { x: rows.start - 1, ..pair };
            pairs.pad_to(place + 1, moved)?;
            pairs[place] = moved;
            cx.tick(4)?;
        }
        pairs.reserve(own.len())?;
        cx.stretches(own.len(), 4, |range| pairs.extend_from_slice(&own[range]))?;
        let highest = pairs.iter().map(|pair| pair.level).max().unwrap_or(0);
        let (len, mut slices) = (pairs.len(), cx.buf());
        slices.push(InTurn::new(Slice { end: u32::MAX, pairs }))?;
        Ok(Self { slices, len, lowest: 0, highest })
    }

    pub fn pairs(&mut self) -> impl Iterator<Item = &mut LivePair> {
        self.slices.iter_mut().flat_map(|slice| slice.get_mut().pairs.iter_mut())
    }

    /// Drops the pairs that fail `keep`.
    pub fn retain(&mut self, cx: &Cx, keep: impl Fn(LivePair) -> bool + Sync) -> Result<()> {
        let lowest = AtomicU32::new(self.highest);
        team::each(cx, PRUNING_COST * self.len as u64, self.slices.iter_mut(), |cx, _, slice| {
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
            let left_of_end = |slice: &mut InTurn<Slice>| slice.get_mut().pairs.partition_point(|pair| pair.x < end);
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
            self.slices.push(InTurn::new(Slice { end, pairs }))?;
        }
        Ok(())
    }
}
