//! What every stage keeps as it moves along x: the least y at each level, its trail, and its tally.
//!
//! A stage counts levels from `lowest`. Its arrays are then small, and stay in cache while the list streams by.

use super::border::Border;
use super::costs::Costs;
use super::outlook::Outlook;
use super::stream::Stream;
use crate::bounds::caps::Caps;
use crate::engine::trail::{Sampling, Trail, TrailPair};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::WINDOW;
use crate::runtime::sys::Buf;
use std::ops::Range;

/// The room that a vector may need past the highest level.
pub const PADDING: usize = 2 * WINDOW;

/// What the stages of a round share.
pub struct Round<'r> {
    /// The x of the band's rows.
    pub band: Range<u32>,
    /// The level from which the stages count.
    pub lowest: u32,
    /// What the earlier bands left.
    pub border: &'r Border<'r>,
    /// How the sweep's trail is sampled, if it has one.
    pub sampling: Option<Sampling>,
    /// The greatest load that a stage may have.
    pub room: usize,
}

/// What a stage did.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    /// The pairs in the list that it wrote.
    pub live: usize,
    pub significant: u64,
    /// Cycles: in all, and on its rows.
    pub cost: u64,
    pub row_cost: u64,
    /// For a batch, the columns scanned, and the blocks: see `BatchCosts`.
    pub scanned: u64,
    pub blocks: u64,
}

impl Tally {
    /// What counts against the room. Work does too, as the sweep can be stopped, and its end foreseen, only between
    /// rounds.
    pub fn load(&self, costs: &Costs) -> usize {
        self.live.max(usize::try_from(self.row_cost / costs.load_cost).unwrap_or(usize::MAX))
    }
}

pub struct Stage<'m> {
    pub band: Range<u32>,
    pub lowest: u32,
    /// The highest level met so far, counted from `lowest`. A frequent stage sets it only at its end.
    pub highest: usize,
    /// At each level, the least y among the pairs from before this stage. A frequent stage takes this and `new` into
    /// its `Levels`.
    ///
    /// With a target, it starts at the y from which a pair of that level is useless. That *stands in* for the pairs that
    /// were pruned there, and so keeps the array rising. A level that rests on a stand-in may be too high, but no chain
    /// through it reaches the target. `docs/internals.md` has the argument.
    pub old: Buf<'m, u32>,
    /// At each level, the y from which a pair is not written: that of the stage's own last pair, or that from which the
    /// symbols after the stage cannot use it.
    pub new: Buf<'m, u32>,
    /// The next band has no use for a lower level.
    pub least_on_border: usize,
    pub trail: Option<Trail<'m>>,
    pub tally: Tally,
    /// The x of the last row that was charged.
    pub row: u32,
    pub goes_abreast: bool,
    stream_cost: u64,
    /// The most pairs that it may write, and the most that it may spend on its rows.
    room: usize,
    row_budget: u64,
}

impl<'m> Stage<'m> {
    /// For a stage that gets at most `height` levels above the round's lowest, and has this `share` of the round's work.
    pub fn new(cx: &Cx<'m, '_>, outlook: &Outlook, round: &Round, height: usize, share: f64) -> Result<Self> {
        // Levels from 0 to `height`, and one more for an offer from the highest to be compared with.
        let len = height + 2 + PADDING;
        Ok(Self {
            band: round.band.clone(),
            lowest: round.lowest,
            highest: 0,
            old: cx.filled(len, u32::MAX)?,
            new: cx.filled(len, u32::MAX)?,
            least_on_border: 0,
            trail: round.sampling.map(|sampling| Trail::new(cx, sampling.share(share))),
            tally: Tally { cost: len as u64, ..Tally::default() },
            row: round.band.start,
            goes_abreast: outlook.costs.goes_abreast,
            stream_cost: outlook.costs.stream_cost,
            room: round.room,
            row_budget: (round.room as u64).saturating_mul(outlook.costs.load_cost),
        })
    }

    /// Takes the caps from before these symbols and from after them, and leaves `caps` at the latter.
    pub fn apply_caps(&mut self, cx: &Cx, outlook: &Outlook, caps: &mut Caps, symbols: &Range<usize>) -> Result<()> {
        // The pairs that a chain still lacks, at each level that is below the target.
        let missing = (1..outlook.target().saturating_sub(self.lowest) + 1).rev().take(self.old.len() - PADDING);
        for (old, missing) in self.old.iter_mut().zip(missing.clone()) {
            *old = caps.last_start(1, missing);
        }
        self.least_on_border =
            missing.clone().take_while(|&missing| caps.last_start(0, missing) < self.band.end).count();

        caps.pass_to(cx, symbols.end)?;
        for (new, missing) in self.new.iter_mut().zip(missing.clone()) {
            *new = caps.last_start(1, missing);
        }
        cx.tick(2 * missing.len())
    }

    /// The x at which the border's pairs stand.
    pub fn border_x(&self) -> u32 {
        self.band.start - 1
    }

    #[inline(always)]
    pub fn is_overloaded(&self, stream: &Stream) -> bool {
        self.tally.live + stream.output.len() > self.room || self.tally.row_cost > self.row_budget
    }

    /// Records the cycles that a row took.
    #[inline(always)]
    pub fn charge_row(&mut self, cx: &Cx, x: u32, cost: u64) -> Result<()> {
        self.row = x;
        self.tally.cost += cost;
        self.tally.row_cost += cost;
        cx.tick(cost as usize)
    }

    #[inline(always)]
    pub fn charge_streaming(&mut self, pairs: usize) {
        self.tally.cost += self.stream_cost * pairs as u64;
    }

    /// Counts a row's significant pairs, and logs those that the trail samples. Their levels count from `lowest`.
    #[inline(always)]
    pub fn record(&mut self, cx: &Cx, found: impl ExactSizeIterator<Item = TrailPair>) -> Result<()> {
        self.tally.significant += found.len() as u64;
        let Some(trail) = &mut self.trail else { return Ok(()) };
        let is_sampled = trail.sampling.filter();
        for pair in found {
            let level = self.lowest + pair.level;
            if is_sampled(level) {
                trail.pairs.push(TrailPair { level, ..pair })?;
            }
        }
        trail.fit_room(cx)
    }
}
