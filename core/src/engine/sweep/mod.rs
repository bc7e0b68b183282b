//! The significant-pair method, arranged for caches and vectors. `docs/internals.md` follows a small pair through it.
//!
//! The paper's queues become one list of *live* pairs, sorted by x. A *stage* streams that list once, and merges in the
//! significant pairs of its symbols: a whole `batch` of infrequent ones, or one that is `frequent`. A `round` is a few
//! stages that follow each other along the list.
//!
//! If the list outgrows its room, the sweep takes the rows a `band` at a time, each through all the symbols. What a
//! band needs from those before it is at most one pair for each column. So memory is linear, however many pairs are
//! significant, and time follows their number.
//!
//! ```text
//! for each band of x, as wide as the room allows:
//!     live = the origin
//!     for each round of symbols:
//!         drop the live pairs that can no longer matter
//!         for each stage of the round:
//!             live = merge(live, the stage's pairs on the border, the stage's significant pairs in the band)
//! ```

mod band;
mod batch;
mod costs;
mod forecast;
mod frequent;
mod live;
mod outlook;
mod plan;
mod round;
mod stage;
mod stream;
pub mod trace;

pub use costs::{BatchCosts, Costs};
pub use live::{Live, LivePair};

use super::trail::{Sampling, Searched, Trail, TrailPair};
use crate::bounds::runs::Runs;
use crate::model::answer::Outcome;
use crate::model::pair::Pair;
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::{Error, Result};
use crate::runtime::sort::sort_by_key;
use crate::runtime::sys::Buf;
use band::{Advance, Band};
use forecast::Forecast;
use outlook::Outlook;
use stage::BorderPair;

/// When `Sweep::advance` stops short of the end.
#[derive(Clone, Copy)]
pub struct Limits {
    /// It pauses once the rest seems to need more cycles than this, or once it has spent this many and is not nearly done.
    pub budget: u64,
    /// The most live pairs.
    pub room: usize,
    pub narrowing: Narrowing,
}

/// When a band that does not fit is tried again, narrower. If it is not, the sweep is out of room.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Narrowing {
    Never,
    /// Unless it was narrowed before, and still meets the memory limit. The borders then take the memory, and they do
    /// not shrink with the band.
    WhileItHelps,
    Always,
}

pub struct Sweep<'m, 'p> {
    outlook: Outlook<'m, 'p>,
    /// The band under way, and what the bands before it left.
    band: Band<'m>,
    border: Buf<'m, BorderPair>,
    /// Whether the band under way has had to be narrowed.
    was_cut: bool,
    /// A pair of the highest level in those bands.
    top: LivePair,
    /// Whether it has met the memory limit on several threads, and now keeps to one.
    is_alone: bool,
    /// If the chain is wanted, what it will be read from.
    trail: Option<Trail<'m>>,
    forecast: Forecast,
}

impl<'m, 'p> Sweep<'m, 'p> {
    /// A sweep for chains of at most `most` pairs. It keeps a trail if it is given a `sampling`.
    pub fn new(
        cx: &Cx<'m, '_>,
        costs: &'p Costs,
        problem: &'p Problem<'p>,
        most: usize,
        sampling: Option<Sampling>,
    ) -> Result<Self> {
        let outlook = Outlook::new(cx, costs, problem, most)?;
        Ok(Self {
            band: Band::new(cx, outlook.rows())?,
            forecast: Forecast::new(cx, &outlook)?,
            outlook,
            border: cx.buf(),
            was_cut: false,
            top: LivePair::ORIGIN,
            is_alone: false,
            trail: sampling.map(|sampling| Trail::new(cx, sampling)),
        })
    }

    /// From now on, looks only where the `runs` allow a chain of `target` pairs.
    pub fn aim(&mut self, cx: &Cx<'m, '_>, runs: &'p Runs, target: usize) -> Result<()> {
        self.outlook.aim(cx, runs, target)?;
        self.forecast.forget_rate();
        Ok(())
    }

    /// Goes on until every band is done. After any other outcome it can be called again, with other limits.
    pub fn advance(&mut self, cx: &Cx<'m, '_>, limits: Limits) -> Result<Outcome<()>> {
        let alone = cx.alone();
        loop {
            let cx = if self.is_alone { &alone } else { cx };
            if self.band.is_finished(&self.outlook, &self.border) && !self.start_next_band(cx, limits.room)? {
                return Ok(Outcome::Done(()));
            }
            if self.forecast.exceeds(&self.outlook, &self.band, limits.budget) {
                return Ok(Outcome::Paused);
            }
            self.forecast.announce(cx, &self.outlook, &self.band, self.trail.is_some());

            // A single row cannot be narrowed, and has at most two live pairs of each level.
            let width = self.band.rows.len();
            let room = if width == 1 { usize::MAX } else { limits.room };
            let stages = self.outlook.costs.round_stages;
            let advance = self.band.advance(cx, &mut self.outlook, &self.border, self.trail.as_mut(), stages, room);
            // How many rows had been passed when the room ran out.
            let fitted = match advance {
                Ok(Advance::Done(round)) => {
                    self.forecast.record(cx, &self.outlook, &round)?;
                    continue;
                }
                Ok(Advance::Overflow { x, cost }) => {
                    self.forecast.record_waste(cost);
                    (x - self.band.rows.start) as usize
                }
                // Each thread has arrays for every level, and a narrower band would not shorten those.
                Err(Error::MemoryLimit) if cx.threads > 1 => {
                    self.is_alone = true;
                    self.restart_band(cx, width)?;
                    continue;
                }
                Err(Error::MemoryLimit) if self.was_cut && limits.narrowing == Narrowing::WhileItHelps => {
                    self.restart_band(cx, width)?;
                    return Ok(Outcome::OutOfRoom);
                }
                // Which stage met the limit, and where, may depend on the threads. So neither is used.
                Err(Error::MemoryLimit) => width,
                Err(error) => return Err(error),
            };
            // Later stages are likely to need more than the one that overflowed. The cut stays even if the caller comes
            // back with more room: a band too many costs little, and another overflow much.
            self.restart_band(cx, (fitted / self.outlook.costs.band_cut).max(1))?;
            self.was_cut = true;
            if limits.narrowing == Narrowing::Never || width == 1 {
                return Ok(Outcome::OutOfRoom);
            }
        }
    }

    /// Takes over what the finished band leaves, and starts the next. Returns false if there is none.
    fn start_next_band(&mut self, cx: &Cx<'m, '_>, room: usize) -> Result<bool> {
        // Pairs from the border are no higher than `top`. So a higher one is of this band, and has its true x.
        let top = self.band.top(cx)?;
        if top.level > self.top.level {
            self.top = top;
        }
        if self.band.rows.end == self.outlook.rows().end {
            return Ok(false);
        }
        // Aiming at half of the room leaves a margin for bands that grow denser, as most do. A band that had to be
        // narrowed lies just before denser rows, however light it was itself.
        let step = if std::mem::take(&mut self.was_cut) { 1.0 } else { self.outlook.costs.band_step as f64 };
        let growth = (room as f64 / 2.0 / self.band.peak_load as f64).clamp(0.5, step);
        let width = (self.band.rows.len() as f64 * growth).ceil() as usize;
        self.forecast.close_band(&self.band);
        self.border = self.band.border.take();
        self.start_band(cx, self.band.rows.end, width)?;
        Ok(true)
    }

    /// Forgets all that was found in the current band, and starts it again with this width.
    fn restart_band(&mut self, cx: &Cx<'m, '_>, width: usize) -> Result<()> {
        let start = self.band.rows.start;
        if let Some(trail) = &mut self.trail {
            trail.forget_from(cx, start)?;
        }
        self.forecast.abandon_band();
        self.start_band(cx, start, width)
    }

    fn start_band(&mut self, cx: &Cx<'m, '_>, start: u32, width: usize) -> Result<()> {
        let width = width.min((self.outlook.rows().end - start) as usize);
        self.band.release();
        self.outlook.rewind();
        self.band = Band::new(cx, start..start + width as u32)?;
        Ok(())
    }

    /// What it found, once `advance` is done.
    pub fn finish(self) -> Searched<'m> {
        let LivePair { x, y, level } = self.top;
        // Below the target, levels are not to be trusted: see `Stage::old`.
        let length = if level < self.outlook.target() { 0 } else { level };
        Searched { length, top: Pair { x, y }, trail: self.trail, spent: self.forecast.spent() }
    }
}

/// All that `exhaust` finds.
pub struct Exhausted<'m> {
    pub significant: u64,
    /// The paper's final queues.
    pub live: Live<'m>,
}

/// Sweeps every symbol, in one band and with no pruning. It shows each significant pair to `visit`, symbol by symbol.
pub fn exhaust<'m>(
    cx: &Cx<'m, '_>,
    costs: &Costs,
    problem: &Problem,
    visit: Option<&dyn Fn(TrailPair) -> Result<()>>,
) -> Result<Exhausted<'m>> {
    let mut outlook = Outlook::exhaustive(cx, costs, problem);
    let mut band = Band::new(cx, outlook.rows())?;
    let mut forecast = Forecast::new(cx, &outlook)?;
    let mut significant = 0;
    // A trail is kept to one stage, since a round's could outweigh the live pairs many times.
    let stages = if visit.is_some() { 1 } else { costs.round_stages };
    while !band.is_finished(&outlook, &[]) {
        let mut trail = visit.map(|_| Trail::new(cx, Sampling::all_within(usize::MAX)));
        let Advance::Done(round) = band.advance(cx, &mut outlook, &[], trail.as_mut(), stages, usize::MAX)? else {
            unreachable!("the room has no end");
        };
        significant += round.significant;
        forecast.record(cx, &outlook, &round)?;
        forecast.announce(cx, &outlook, &band, false);
        if let (Some(visit), Some(mut trail)) = (visit, trail) {
            sort_by_key(cx, &mut trail.pairs, |pair| pair.symbol.into())?;
            for &pair in trail.pairs.iter() {
                visit(pair)?;
                cx.tick(20)?;
            }
        }
    }
    Ok(Exhausted { significant, live: band.live })
}
