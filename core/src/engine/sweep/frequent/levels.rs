//! What a frequent stage knows of each level, and the two loops that take most of its time: one over the *old* pairs,
//! which are streamed, and one over the offers to a row. Levels count from the stage's lowest.

use super::super::list::List;
use super::super::stage::Stage;
use super::super::stream::{self, Passed};
use crate::engine::successors::Successors;
use crate::model::pair::LivePair;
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
struct Cutoffs {
    /// If it is of the symbol, it is not significant. This is the lesser of `Old::offered`, as of the last row, and the
    /// least y among the symbol's own pairs. So it is such a y just if it is below `Old::offered`.
    dominated: u32,
    /// It is not written. This starts as `Stage::new` does.
    unwanted: u32,
}

/// What the old pairs of a level have offered. It is seldom needed, and so is kept apart from the cutoffs.
#[derive(Clone, Copy)]
struct Old {
    /// From this y on, a pair offers no earlier column than they do. It starts as `Stage::old` does.
    offered: u32,
    /// Whether one has come since the last row. `offered` is then its y.
    is_waiting: bool,
}

/// An old pair that has a new offer.
#[derive(Clone, Copy, Default)]
struct Arrival {
    y: u32,
    level: u32,
}

pub struct Levels<'m> {
    lowest: u32,
    cutoffs: Buf<'m, Cutoffs>,
    old: Buf<'m, Old>,
    /// Scratch space for `pass_on`.
    arrivals: List<'m, Arrival>,
    /// The levels at which an old pair waits.
    waiting: List<'m, u32>,
}

impl<'m> Levels<'m> {
    /// It takes over the stage's `old` and `new`.
    pub fn new(cx: &Cx<'m, '_>, stage: &mut Stage) -> Result<Self> {
        let (old, new) = (stage.old.take(), stage.new.take());
        Ok(Self {
            lowest: stage.lowest,
            cutoffs: cx.collect(old.len(), |at| Cutoffs { dominated: old[at], unwanted: new[at] })?,
            old: cx.collect(old.len(), |at| Old { offered: old[at], is_waiting: false })?,
            arrivals: List::new(cx),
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
        let (cutoffs, old) = (&self.cutoffs[..], &mut self.old[..self.cutoffs.len()]);
        let (output, arrivals) = (&mut output[..input.len()], self.arrivals.room_for(input.len())?);
        let lowest = self.lowest;
        let (mut read, mut kept, mut arrived) = (0, 0, 0);
        while let Some(pair) = stream::next_left_of(input, read, x) {
            let level = pair.level - lowest;
            let Cutoffs { dominated, unwanted } = cutoffs[level as usize];
            output[kept] = pair;
            kept += usize::from(pair.y < unwanted);
            // In a non-strict order the symbol's own pairs have made offers too.
            let offered = if STRICT { old[level as usize].offered } else { dominated };
            arrivals[arrived] = Arrival { y: pair.y, level };
            arrived += usize::from(pair.y < offered);
            read += 1;
        }

        let waiting = self.waiting.room_for(arrived)?;
        let mut count = 0;
        for arrival in &arrivals[..arrived] {
            let old = &mut old[arrival.level as usize];
            debug_assert!(arrival.y < old.offered, "y falls along a level");
            waiting[count] = arrival.level;
            count += usize::from(!old.is_waiting);
            *old = Old { offered: arrival.y, is_waiting: true };
        }
        self.waiting.accept(count);
        Ok(Passed { read, kept })
    }

    /// Moves the old pairs that wait to the end of the `sources`.
    #[inline(always)]
    pub fn gather(&mut self, simd: impl Simd, columns: &Successors, sources: &mut List<Source>) -> Result<()> {
        let (cutoffs, old) = (&mut self.cutoffs[..], &mut self.old[..]);
        for (source, &level) in sources.room_for(self.waiting.len())?.iter_mut().zip(self.waiting.iter()) {
            let (cutoffs, old) = (&mut cutoffs[level as usize], &mut old[level as usize]);
            let column = columns.first_after(simd, old.offered) - 1;
            // Any y after that column leads to the same offer, and the old pair dominates every later column.
            *old = Old { offered: columns.position(column) + 1, is_waiting: false };
            cutoffs.dominated = cutoffs.dominated.min(old.offered);
            *source = Source { level, column };
        }
        sources.accept(self.waiting.len());
        self.waiting.clear();
        Ok(())
    }

    /// Adds the significant offers of the `sources` to `found`, and writes those that are wanted. `ys` has the y of each
    /// column. Returns how many pairs it wrote. It is out of line for the same reason as `pass_on`.
    #[inline(never)]
    pub fn sift(
        &mut self,
        row: Row,
        ys: &[u32],
        sources: &[Source],
        found: &mut List<Source>,
        output: &mut [LivePair],
    ) -> Result<usize> {
        let (output, significant) = (&mut output[..sources.len()], found.room_for(sources.len())?);
        let (cutoffs, lowest) = (&mut self.cutoffs[..], self.lowest);
        let (mut count, mut kept) = (0, 0);
        // Where a level has two sources, the earlier is from the last row and the later is an old pair that has come
        // since, with a lesser y. Taking that first makes the other fail, where both would otherwise count.
        for source in sources.iter().rev() {
            let offer = Source { level: source.level + 1, column: source.column + 1 };
            let (y, cutoffs) = (ys[offer.column as usize], &mut cutoffs[offer.level as usize]);
            let is_significant = (y < cutoffs.dominated) & (offer.level > row.need);
            significant[count] = offer;
            count += usize::from(is_significant);
            // Any other offer goes on with a y that changes nothing.
            let y = select_unpredictable(is_significant, y, u32::MAX);
            output[kept] = LivePair { x: row.x, y, level: lowest + offer.level };
            kept += usize::from(y < cutoffs.unwanted);
            *cutoffs = Cutoffs { dominated: cutoffs.dominated.min(y), unwanted: cutoffs.unwanted.min(y) };
        }
        found.accept(count);
        Ok(kept)
    }

    /// The least y among the symbol's pairs of this level, unless an old pair has a lesser one.
    #[inline(always)]
    pub fn own(&self, level: usize) -> Option<u32> {
        let y = self.cutoffs[level].dominated;
        (y < self.old[level].offered).then_some(y)
    }

    /// The highest level that has such a y, or 0 if none does.
    pub fn highest(&self) -> usize {
        (0..self.cutoffs.len()).rfind(|&level| self.own(level).is_some()).unwrap_or(0)
    }
}
