//! The list of live pairs, cut into slices by x so that the stages of a round can follow each other along it.
//!
//! Within a level, y falls as x rises: this is the paper's invariant for a queue.

use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;
use crate::runtime::team::Relay;
use std::ops::Range;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct LivePair {
    pub x: u32,
    pub y: u32,
    pub level: u32,
}

/// The live pairs from the end of the slice before up to, but not including, x = `end`.
pub struct Slice<'m> {
    pub end: u32,
    pub pairs: Buf<'m, LivePair>,
}

pub struct Live<'m> {
    pub slices: Buf<'m, Relay<Slice<'m>>>,
    pub len: usize,
    /// No level lies outside these.
    pub lowest: u32,
    pub highest: u32,
}

impl<'m> Live<'m> {
    pub fn new(cx: &Cx<'m, '_>, only: LivePair) -> Result<Self> {
        let mut slices = cx.buf();
        slices.push(Relay::new(Slice { end: u32::MAX, pairs: cx.filled(1, only)? }))?;
        Ok(Self { slices, len: 1, lowest: only.level, highest: only.level })
    }

    pub fn levels(&self) -> Range<u32> {
        self.lowest..self.highest + 1
    }

    pub fn pairs(&mut self) -> impl DoubleEndedIterator<Item = LivePair> {
        self.slices.iter_mut().flat_map(|slice| slice.get_mut().pairs.iter().copied())
    }

    /// Drops the pairs that fail `keep`, and cuts the rest anew at `ends`, which rise to `u32::MAX`.
    pub fn recut(&mut self, cx: &Cx<'m, '_>, ends: &[u32], keep: impl Fn(LivePair) -> bool) -> Result<()> {
        let (mut len, mut lowest) = (0, self.highest);
        for slice in self.slices.iter_mut() {
            let pairs = &mut slice.get_mut().pairs;
            cx.tick(4 * pairs.len())?;
            pairs.retain(|pair| {
                let useful = keep(pair);
                lowest = lowest.min(if useful { pair.level } else { u32::MAX });
                useful
            });
            len += pairs.len();
        }
        (self.len, self.lowest) = (len, lowest);

        let mut old = std::mem::replace(&mut self.slices, cx.with_capacity(ends.len())?);
        let (mut source, mut from) = (0, 0);
        for &end in ends {
            let left_of_end = |slice: &mut Relay<Slice>| slice.get_mut().pairs.partition_point(|pair| pair.x < end);
            let mut wanted = old[source..].iter_mut().map(left_of_end).sum::<usize>() - from;
            // A little room to grow spares most slices a move.
            let mut pairs = cx.with_capacity(wanted + wanted / 4)?;
            while wanted > 0 {
                let rest = &old[source].get_mut().pairs[from..];
                let taken = rest.len().min(wanted);
                pairs.extend_from_slice(&rest[..taken])?;
                (wanted, from) = (wanted - taken, from + taken);
                if taken == rest.len() {
                    old[source].get_mut().pairs.take();
                    (source, from) = (source + 1, 0);
                }
                cx.tick(taken)?;
            }
            self.slices.push(Relay::new(Slice { end, pairs }))?;
        }
        Ok(())
    }
}
