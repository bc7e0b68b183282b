//! A log of pairs in the order found, from which a chain is read back. It needs no parent links: a pair's predecessor
//! was found before it, so one backward scan meets a whole chain.
//!
//! Where all pairs would take too much room, a `Trail` keeps those of some levels only.

use crate::model::answer::Answer;
use crate::model::pair::{Chain, LivePair, Pair};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;

/// For the progress bar: what it costs to find the chain from a sampled trail, as a share of the search.
pub const TRACE_SHARE: f64 = 0.15;

#[derive(Clone, Copy, Debug, Default)]
pub struct TrailPair {
    pub x: u32,
    pub y: u32,
    pub level: u32,
    pub symbol: u32,
}

impl TrailPair {
    /// Whether `next` can follow it in a chain.
    #[inline(always)]
    pub fn precedes(self, next: Self, strict: bool) -> bool {
        (self.x < next.x) & (self.y < next.y) & (self.symbol < next.symbol.saturating_add(u32::from(!strict)))
    }
}

/// Which levels a trail keeps.
#[derive(Clone, Copy, Debug)]
pub enum Sampling {
    /// The multiples of `stride`, a power of two. It doubles whenever there are more than `room` pairs.
    Multiples {
        stride: u32,
        room: usize,
    },
    OneLevel(u32),
}

impl Sampling {
    /// Every level, for as long as they fit.
    pub fn all_within(room: usize) -> Self {
        Self::Multiples { stride: 1, room }
    }

    /// The same, for a part of a trail that gets this share of its room.
    pub fn share(self, share: f64) -> Self {
        match self {
            Self::Multiples { stride, room } => Self::Multiples { stride, room: (room as f64 * share) as usize },
            Self::OneLevel(_) => self,
        }
    }

    /// A test for the levels kept, which takes no branch.
    #[inline(always)]
    pub fn filter(self) -> impl Fn(u32) -> bool {
        let (mask, rest) = match self {
            Self::Multiples { stride, .. } => (stride - 1, 0),
            Self::OneLevel(level) => (u32::MAX, level),
        };
        move |level| level & mask == rest
    }

    /// The distance between two levels that are kept.
    pub fn stride(self) -> u32 {
        match self {
            Self::Multiples { stride, .. } | Self::OneLevel(stride) => stride,
        }
    }
}

pub struct Trail<'m> {
    pub pairs: Buf<'m, TrailPair>,
    pub sampling: Sampling,
    /// The length at which thinning is next tried, if that is more than the room.
    retry_at: usize,
}

/// What a search that may keep a sampled trail leaves. `strategy::trace` makes an answer of it.
pub struct Searched<'m> {
    /// The last pair of a longest chain, or the origin if none is of interest.
    pub top: LivePair,
    pub trail: Option<Trail<'m>>,
    /// The cycles that it took.
    pub spent: u64,
}

impl<'m> Trail<'m> {
    pub fn new(cx: &Cx<'m, '_>, sampling: Sampling) -> Self {
        Self { pairs: cx.buf(), sampling, retry_at: 0 }
    }

    /// Keeps fewer levels, if the pairs have outgrown their room.
    #[inline(always)]
    pub fn fit_room(&mut self, cx: &Cx) -> Result<()> {
        if self.is_crowded(0) { self.thin(cx, None) } else { Ok(()) }
    }

    /// From now on it has this room, and holds no more memory than that.
    pub fn set_room(&mut self, cx: &Cx<'m, '_>, room: usize) -> Result<()> {
        self.sampling = Sampling::Multiples { stride: self.sampling.stride(), room };
        self.fit_room(cx)?;
        if self.pairs.len() + self.pairs.spare() > room + 1 {
            let old = self.pairs.take();
            self.pairs = cx.collect(old.len(), |index| old[index])?;
        }
        Ok(())
    }

    /// Adds one pair, of a level that it keeps.
    #[inline(always)]
    pub fn push(&mut self, cx: &Cx, pair: TrailPair) -> Result<()> {
        if self.pairs.spare() == 0 {
            self.make_room(cx, 1)?;
        }
        self.pairs.push(pair)?;
        self.fit_room(cx)
    }

    #[inline(always)]
    fn is_crowded(&self, more: usize) -> bool {
        match self.sampling {
            Sampling::Multiples { room, .. } => self.pairs.len() + more > room.max(self.retry_at),
            Sampling::OneLevel(_) => false,
        }
    }

    /// Soon takes all of its room at once. Growing by many steps would leave holes in the arena, while room that is
    /// never written costs no memory.
    fn make_room(&mut self, cx: &Cx, more: usize) -> Result<()> {
        match self.sampling {
            Sampling::Multiples { room, .. } if self.pairs.len() + more > room / 16 => {
                // It is thinned once it is over its room, so it needs one place more.
                let wanted = (room.saturating_sub(self.pairs.len()) + 1).max(more);
                cx.reserve(&mut self.pairs, wanted)
            }
            _ => self.pairs.reserve(more),
        }
    }

    /// Doubles the stride until the pairs fit, with those of a `part` that is to be appended.
    #[cold]
    fn thin(&mut self, cx: &Cx, mut part: Option<&mut Self>) -> Result<()> {
        let more = |part: &Option<&mut Self>| part.as_ref().map_or(0, |part| part.pairs.len());
        let highest = self.highest(cx)?.max(part.as_ref().map_or(Ok(0), |part| part.highest(cx))?);
        self.retry_at = 0;
        while self.is_crowded(more(&part)) {
            let wider = 2 * self.sampling.stride();
            // A level that is kept must lie below the answer, or it would split nothing. The last one or two levels may
            // then overfill the room, but each has at most one pair in a row.
            if wider >= highest {
                self.retry_at = 2 * (self.pairs.len() + more(&part));
                break;
            }
            self.keep_multiples(cx, wider)?;
            if let Some(part) = &mut part {
                part.keep_multiples(cx, wider)?;
            }
        }
        Ok(())
    }

    fn highest(&self, cx: &Cx) -> Result<u32> {
        let mut highest = 0;
        cx.stretches(self.pairs.len(), 1, |range| {
            highest = self.pairs[range].iter().map(|pair| pair.level).fold(highest, u32::max);
            Ok(())
        })?;
        Ok(highest)
    }

    /// Keeps only the multiples of `wider`, a power of two, if that is fewer levels than it keeps now.
    fn keep_multiples(&mut self, cx: &Cx, wider: u32) -> Result<()> {
        let Sampling::Multiples { stride, .. } = &mut self.sampling else { return Ok(()) };
        if wider <= *stride {
            return Ok(());
        }
        *stride = wider;
        let is_kept = self.sampling.filter();
        cx.retain(&mut self.pairs, |pair| is_kept(pair.level))
    }

    /// Adds pairs that were found after its own.
    pub fn append(&mut self, cx: &Cx, mut part: Self) -> Result<()> {
        self.keep_multiples(cx, part.sampling.stride())?;
        part.keep_multiples(cx, self.sampling.stride())?;
        // Thinning first keeps the buffer within the room.
        if self.is_crowded(part.pairs.len()) {
            self.thin(cx, Some(&mut part))?;
        }
        self.make_room(cx, part.pairs.len())?;
        cx.tick(2 * part.pairs.len())?;
        self.pairs.extend_from_slice(&part.pairs)
    }

    /// Forgets the pairs from `x` on, of the symbols from `symbol` up.
    pub fn forget_from(&mut self, cx: &Cx, x: u32, symbol: usize) -> Result<()> {
        cx.retain(&mut self.pairs, |pair| (pair.x < x) | (pair.symbol < symbol as u32))
    }
}

/// A chain of `length` pairs, from a trail that has every level.
pub fn follow<'m>(cx: &Cx<'m, '_>, trail: &[TrailPair], strict: bool, length: usize) -> Result<Chain<'m>> {
    let mut chain = cx.filled(length, Pair::ORIGIN)?;
    let mut next = TrailPair { x: u32::MAX, y: u32::MAX, level: length as u32 + 1, symbol: u32::MAX };
    cx.stretches(trail.len(), 2, |range| {
        let from_the_end = trail.len() - range.end..trail.len() - range.start;
        for &pair in trail[from_the_end].iter().rev() {
            if (pair.level + 1 == next.level) & pair.precedes(next, strict) {
                chain[pair.level as usize - 1] = Pair { x: pair.x, y: pair.y };
                next = pair;
            }
        }
        Ok(())
    })?;
    assert_eq!(next.level, 1, "every pair of a longest chain has a predecessor in the trail");
    Ok(chain)
}

/// The answer of an engine whose highest level is `length`, with its chain if there is a trail.
pub fn answer<'m>(cx: &Cx<'m, '_>, trail: Option<&[TrailPair]>, strict: bool, length: usize) -> Result<Answer<'m>> {
    let Some(trail) = trail else { return Ok(Answer::of_length(cx, length)) };
    Answer::of_chain(cx, follow(cx, trail, strict, length)?)
}
