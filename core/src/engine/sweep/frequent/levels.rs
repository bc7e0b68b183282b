//! What a frequent stage knows of each level, and the two loops that take most of its time: one over the *old* pairs,
//! which are streamed, and one over the offers to a row. Levels count from the stage's lowest.

use super::super::live::LivePair;
use super::super::stage::Stage;
use super::super::stream::{self, Passed};
use super::list::List;
use crate::engine::successors::Successors;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::Simd;
use crate::runtime::sys::Buf;
use std::hint::select_unpredictable;

/// A pair that offers the next row one more level, in the next column.
#[derive(Clone, Copy, Default)]
pub struct Source {
    pub level: u32,
    /// The last that is not after the pair, as `Successors` counts them.
    pub column: u32,
}

/// A row that takes offers above the level `need`.
#[derive(Clone, Copy)]
pub struct Row {
    pub x: u32,
    pub need: u32,
}

/// The y from which a pair of some level fails each of two tests.
#[derive(Clone, Copy)]
struct Bars {
    /// If it is of the symbol, it is not significant. This is below `Old::offered` just if it is the y of such a pair.
    dominated: u32,
    /// It is not written. This starts as `Stage::new` does.
    unwanted: u32,
}

/// What the old pairs of a level have offered. It is seldom needed, and so is kept apart from the bars.
#[derive(Clone, Copy)]
struct Old {
    /// From this y on, a pair offers no earlier column than they do. It starts as `Stage::old` does.
    offered: u32,
    /// Whether one has come since the last row. `offered` is then its y.
    is_waiting: bool,
}

/// An old pair that has a new offer.
#[derive(Clone, Copy, Default)]
struct Bidder {
    y: u32,
    level: u32,
}

pub struct Levels<'m> {
    lowest: u32,
    bars: Buf<'m, Bars>,
    old: Buf<'m, Old>,
    /// The levels at which nothing is written any more.
    retired: usize,
    /// Scratch space for `pass_on`.
    bidders: List<'m, Bidder>,
    /// The levels at which an old pair waits.
    waiting: List<'m, u32>,
}

impl<'m> Levels<'m> {
    /// It takes over the stage's `old` and `new`.
    pub fn new(cx: &Cx<'m, '_>, stage: &mut Stage) -> Result<Self> {
        let (old, new) = (stage.old.take(), stage.new.take());
        Ok(Self {
            lowest: stage.lowest,
            bars: cx.collect(old.len(), |at| Bars { dominated: old[at], unwanted: new[at] })?,
            old: cx.collect(old.len(), |at| Old { offered: old[at], is_waiting: false })?,
            retired: 0,
            bidders: List::new(cx),
            waiting: List::new(cx),
        })
    }

    /// How many old pairs wait for the next row.
    #[inline(always)]
    pub fn waiting(&self) -> usize {
        self.waiting.len()
    }

    /// Reads the old pairs left of `x`, writes those that are wanted, and lets those that have a new offer wait. It is
    /// kept out of line, so that its loops have the registers to themselves.
    #[inline(never)]
    pub fn pass_on<const STRICT: bool>(
        &mut self,
        input: &[LivePair],
        output: &mut [LivePair],
        x: u32,
    ) -> Result<Passed> {
        // With equal lengths, the bounds checks share a register.
        let (bars, old) = (&self.bars[..], &mut self.old[..self.bars.len()]);
        let (output, bidders) = (&mut output[..input.len()], self.bidders.room_for(input.len())?);
        let lowest = self.lowest;
        let (mut read, mut kept, mut bids) = (0, 0, 0);
        while let Some(pair) = stream::next_left_of(input, read, x) {
            let level = pair.level - lowest;
            let Bars { dominated, unwanted } = bars[level as usize];
            output[kept] = pair;
            kept += usize::from(pair.y < unwanted);
            // In a non-strict order the symbol's own pairs have made offers too.
            let offered = if STRICT { old[level as usize].offered } else { dominated };
            bidders[bids] = Bidder { y: pair.y, level };
            bids += usize::from(pair.y < offered);
            read += 1;
        }

        let waiting = self.waiting.room_for(bids)?;
        let mut count = 0;
        for bidder in &bidders[..bids] {
            let old = &mut old[bidder.level as usize];
            debug_assert!(bidder.y < old.offered, "y falls along a level");
            waiting[count] = bidder.level;
            count += usize::from(!old.is_waiting);
            *old = Old { offered: bidder.y, is_waiting: true };
        }
        self.waiting.accept(count);
        Ok(Passed { read, kept })
    }

    /// Stops writing the levels at which no pair from `x` on is of use to later symbols.
    #[inline(always)]
    pub fn retire(&mut self, x_caps: &[u32], x: u32) {
        while x_caps.get(self.retired).is_some_and(|&cap| cap <= x) {
            self.bars[self.retired].unwanted = 0;
            self.retired += 1;
        }
    }

    /// Moves the old pairs that wait to the end of the `sources`.
    #[inline(always)]
    pub fn gather(&mut self, simd: impl Simd, columns: &Successors, sources: &mut List<Source>) -> Result<()> {
        let (bars, old) = (&mut self.bars[..], &mut self.old[..]);
        for (source, &level) in sources.room_for(self.waiting.len())?.iter_mut().zip(self.waiting.iter()) {
            let (bars, old) = (&mut bars[level as usize], &mut old[level as usize]);
            let column = columns.first_after(simd, old.offered) - 1;
            // Any y after that column leads to the same offer, and the old pair dominates every later column.
            *old = Old { offered: columns.position(column) + 1, is_waiting: false };
            bars.dominated = bars.dominated.min(old.offered);
            *source = Source { level, column };
        }
        sources.accept(self.waiting.len());
        self.waiting.clear();
        Ok(())
    }

    /// Adds the significant offers of the `sources` to `found`, and writes those that are wanted. `ys` has the y of each
    /// column. Returns how many pairs it wrote. It is out of line for the same reason as `pass_on`.
    ///
    /// `BRANCHES` changes only its speed: it is the quicker if nearly all offers are significant.
    #[inline(never)]
    pub fn sift<const BRANCHES: bool>(
        &mut self,
        row: Row,
        ys: &[u32],
        sources: &[Source],
        found: &mut List<Source>,
        output: &mut [LivePair],
    ) -> Result<usize> {
        let (output, significant) = (&mut output[..sources.len()], found.room_for(sources.len())?);
        let (bars, lowest) = (&mut self.bars[..], self.lowest);
        let (mut count, mut kept) = (0, 0);
        // Where a level has two sources, the later is an old pair, and its offer is the better.
        for source in sources.iter().rev() {
            let offer = Source { level: source.level + 1, column: source.column + 1 };
            let (y, bars) = (ys[offer.column as usize], &mut bars[offer.level as usize]);
            let is_significant = (y < bars.dominated) & (offer.level > row.need);
            if BRANCHES && !is_significant {
                continue;
            }
            significant[count] = offer;
            count += usize::from(is_significant);
            // Any other offer goes on with a y that changes nothing.
            let y = select_unpredictable(is_significant, y, u32::MAX);
            output[kept] = LivePair { x: row.x, y, level: lowest + offer.level };
            kept += usize::from(y < bars.unwanted);
            *bars = Bars { dominated: bars.dominated.min(y), unwanted: bars.unwanted.min(y) };
        }
        found.accept(count);
        Ok(kept)
    }

    /// The least y among the symbol's pairs of this level, unless an old pair has a lesser one.
    #[inline(always)]
    pub fn own(&self, level: usize) -> Option<u32> {
        let y = self.bars[level].dominated;
        (y < self.old[level].offered).then_some(y)
    }

    /// The highest level that has such a y, or 0 if none does.
    pub fn highest(&self) -> usize {
        (0..self.bars.len()).rfind(|&level| self.own(level).is_some()).unwrap_or(0)
    }
}
