//! What every stage keeps as it moves along x: the least y at each level so far, and the list that it is writing.
//!
//! Levels are counted here from the lowest live one. The arrays are small, and stay in cache while the list streams by.

use super::live::LivePair;
use super::prune::Pruner;
use crate::engine::trail::TrailPair;
use crate::model::directed::DirectedSide;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::climb::PADDING;
use crate::runtime::sys::Buf;

/// What streaming one live pair costs, in cycles.
pub const STREAM_COST: u64 = 4;

/// The problem as one front sees it.
pub struct Outlook<'m, 'p> {
    pub sides: [DirectedSide<'p>; 2],
    pub strict: bool,
    pub pruner: Option<Pruner<'m, 'p>>,
}

impl Outlook<'_, '_> {
    #[inline(always)]
    pub fn counts(&self, symbol: usize) -> [u64; 2] {
        self.sides.each_ref().map(|directed| directed.elements(symbol..symbol + 1).len() as u64)
    }

    /// The least level above `lowest` that is worth extending by this element.
    #[inline(always)]
    pub fn need(&self, side: usize, element: usize, lowest: u32) -> u32 {
        self.pruner.as_ref().map_or(0, |pruner| pruner.need(side, element).saturating_sub(lowest))
    }
}

/// What a stage did.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    /// The pairs in the list that it wrote.
    pub live: usize,
    pub significant: u64,
    /// Cycles in all, and those that went to scanning columns and to raising them.
    pub cost: u64,
    pub scanning: u64,
    pub raising: u64,
}

pub struct Levels<'m> {
    pub lowest: u32,
    /// The highest level met so far.
    pub highest: usize,
    /// At each level, the least y among the pairs from before this stage, and among its own. Both start at the y from
    /// which a pair is useless. That stands in for the pairs pruned there, and so keeps `old` rising.
    pub old: Buf<'m, u32>,
    pub new: Buf<'m, u32>,
    /// This stage's significant pairs, unless they are not wanted or have outgrown `trail_room`.
    pub trail: Option<Buf<'m, TrailPair>>,
    trail_room: usize,
    pub tally: Tally,
}

/// One slice on its way through a stage.
pub struct Stream<'s, 'm> {
    /// The pairs not read yet.
    pub input: &'s [LivePair],
    /// Its first `written` pairs are the slice so far. The rest is room to write in without a branch.
    pub output: &'s mut Buf<'m, LivePair>,
    pub written: usize,
}

impl<'m> Levels<'m> {
    /// For pairs of levels from `lowest` to `lowest + height`.
    pub fn new(cx: &Cx<'m, '_>, view: &Outlook, lowest: u32, height: usize, trail_room: usize) -> Result<Self> {
        let len = height + 2 + PADDING;
        let mut old = cx.filled(len, u32::MAX)?;
        if let Some(pruner) = &view.pruner {
            (lowest..pruner.target()).zip(&mut old[..=height]).for_each(|(level, y)| *y = pruner.cap(1, level));
        }
        let mut new = cx.buf();
        new.extend_from_slice(&old)?;
        let (trail, tally) = ((trail_room > 0).then(|| cx.buf()), Tally { cost: len as u64, ..Tally::default() });
        Ok(Self { lowest, highest: 0, old, new, trail, trail_room, tally })
    }

    /// Records `cost` cycles of work.
    #[inline(always)]
    pub fn charge(&mut self, cx: &Cx, cost: u64) -> Result<()> {
        self.tally.cost += cost;
        cx.tick(cost as usize)
    }

    /// Reads the pairs left of `x`, and passes on those that no new pair dominates. `met` is told each one's level.
    #[inline(always)]
    pub fn stream(&mut self, cx: &Cx, stream: &mut Stream, x: u32, mut met: impl FnMut(usize)) -> Result<()> {
        /// The most pairs between two ticks.
        const STRETCH: usize = 1 << 16;
        loop {
            let input = &stream.input[..stream.input.len().min(STRETCH)];
            stream.output.pad_to(stream.written + input.len(), LivePair::default())?;
            let (output, old) = (&mut stream.output[stream.written..], &mut self.old[..]);
            let new = &self.new[..old.len()];
            let (mut read, mut kept, lowest, mut highest) = (0, 0, self.lowest, self.highest);
            while let Some(&pair) = input.get(read).filter(|pair| pair.x < x) {
                let level = (pair.level - lowest) as usize;
                old[level] = pair.y;
                output[kept] = pair;
                kept += usize::from(pair.y < new[level]);
                highest = highest.max(level);
                met(level);
                read += 1;
            }
            (stream.input, stream.written, self.highest) = (&stream.input[read..], stream.written + kept, highest);
            self.charge(cx, STREAM_COST * read as u64)?;
            if read < STRETCH {
                return Ok(());
            }
        }
    }

    /// Adds the significant pairs of one position `x` of `symbol`, as (y, level), but for those already dominated.
    #[inline(always)]
    pub fn emit(
        &mut self,
        stream: &mut Stream,
        (x, symbol): (u32, u32),
        found: impl ExactSizeIterator<Item = (u32, u32)> + Clone,
    ) -> Result<()> {
        let (count, lowest) = (found.len(), self.lowest);
        self.tally.significant += count as u64;
        stream.output.pad_to(stream.written + count, LivePair::default())?;
        let (output, new) = (&mut stream.output[stream.written..], &mut self.new[..]);
        let (mut kept, mut highest) = (0, self.highest);
        for (y, level) in found.clone() {
            let least = &mut new[level as usize];
            output[kept] = LivePair { x, y, level: lowest + level };
            kept += usize::from(y < *least);
            *least = y.min(*least);
            highest = highest.max(level as usize);
        }
        (stream.written, self.highest) = (stream.written + kept, highest);
        match &mut self.trail {
            Some(trail) if trail.len() + count <= self.trail_room => {
                trail.extend(found.map(|(y, level)| TrailPair { x, y, level: lowest + level, symbol }))?
            }
            Some(_) => self.trail = None,
            None => {}
        }
        Ok(())
    }
}
