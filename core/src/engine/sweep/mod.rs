//! The significant-pair method, arranged for caches and vectors. `tests/reference.rs` is its plain form, and
//! `docs/internals.md` leads from that to this.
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
//!     live = the head: the origin, or what the probe left
//!     for each round of symbols:
//!         drop the live pairs that can no longer matter
//!         for each stage of the round:
//!             live = merge(live, the stage's pairs on the border, the stage's significant pairs in the band)
//! ```

// Each of these uses only those after it.
mod forecast;

mod band;

mod planner;
mod round;

mod batch;
mod frequent;

mod stage;

mod outlook;
mod plan;
mod stream;

mod border;
mod costs;
mod list;
mod live;

pub use costs::{BatchCosts, Costs};
pub use live::Live;

use super::head::Head;
use super::trail::{Sampling, Searched, Trail, TrailPair};
use crate::bounds::Bounds;
use crate::model::answer::Outcome;
use crate::model::pair::LivePair;
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sort::sort_by_key;
use band::{Advance, Band};
use border::Border;
use forecast::Forecast;
use outlook::Outlook;

/// When `Sweep::advance` stops short of the end.
#[derive(Clone, Copy)]
pub struct Limits {
    /// It stops once the rest seems to need more cycles than this, or once it has spent this many and is not nearly done.
    pub budget: u64,
    /// The most live pairs.
    pub room: usize,
    /// Whether to go on in a narrower band when one outgrows that.
    pub takes_bands: bool,
}

pub struct Sweep<'m, 'p> {
    outlook: Outlook<'m, 'p>,
    head: Head<'m>,
    /// The band under way, and what the bands before it left.
    band: Band<'m>,
    border: Border<'m>,
    /// Whether the band under way has had to be narrowed.
    was_cut: bool,
    /// A pair of the highest level in the head and in those bands.
    top: LivePair,
    forecast: Forecast,
}

impl<'m, 'p> Sweep<'m, 'p> {
    /// A sweep of the symbols after the `head`, for chains of at most `most` pairs.
    pub fn new(
        cx: &Cx<'m, '_>,
        costs: &'p Costs,
        problem: &'p Problem<'p>,
        most: usize,
        head: Head<'m>,
    ) -> Result<Self> {
        let outlook = Outlook::new(cx, costs, problem, most)?;
        Ok(Self {
            band: Band::new(cx, &head, outlook.rows())?,
            forecast: Forecast::new(cx, &outlook, head.symbols)?,
            outlook,
            top: head.top,
            head,
            border: Border::new(cx),
            was_cut: false,
        })
    }

    /// From now on, looks only where the `bounds` allow a chain of `target` pairs. The target may not fall, unless the
    /// sweep has just been restarted.
    pub fn aim(&mut self, cx: &Cx<'m, '_>, bounds: &'p Bounds, target: usize) -> Result<()> {
        self.outlook.aim(cx, bounds, target)?;
        self.forecast.forget_rate();
        Ok(())
    }

    /// Tells the progress bar nothing. That is for a sweep which is a small part of the work that the bar expects.
    pub fn silence(&mut self) {
        self.forecast.silence();
    }

    /// Goes on until every band is done. After any other outcome it can be called again, with other limits.
    pub fn advance(&mut self, cx: &Cx<'m, '_>, limits: Limits) -> Result<Outcome<()>> {
        loop {
            if self.band.is_finished(&self.outlook, &self.border) && !self.start_next_band(cx, limits.room)? {
                return Ok(Outcome::Done(()));
            }
            if self.forecast.exceeds(&self.outlook, &self.band, limits.budget) {
                return Ok(Outcome::TooCostly);
            }
            self.forecast.announce(cx, &self.outlook, &self.band, self.head.trail.is_some());

            // A single row cannot be narrowed, and has at most two live pairs of each level.
            let room = if self.band.rows.len() == 1 { usize::MAX } else { self.beside_borders(limits.room) };
            let stages = self.outlook.costs.round_stages;
            let advance =
                self.band.advance(cx, &mut self.outlook, &self.border, self.head.trail.as_mut(), stages, room)?;
            match advance {
                Advance::Done(round) => self.forecast.record(cx, &self.outlook, &self.band, &round)?,
                Advance::Overflow { x, cost } => {
                    self.forecast.record_waste(cost);
                    // Later stages are likely to need more than the one that overflowed. The cut stays even if the
                    // caller comes back with more room: a band too many costs little, and another overflow much.
                    let fitted = (x - self.band.rows.start) as usize;
                    self.forecast.abandon_band();
                    self.start_band(cx, self.band.rows.start, (fitted / self.outlook.costs.band_cut).max(1))?;
                    self.was_cut = true;
                    if !limits.takes_bands {
                        return Ok(Outcome::OutOfRoom);
                    }
                }
            }
        }
    }

    /// Forgets all but the head, and gives that memory back.
    pub fn restart(&mut self, cx: &Cx<'m, '_>) -> Result<()> {
        self.border.take();
        self.top = self.head.top;
        self.was_cut = false;
        self.forecast = Forecast::new(cx, &self.outlook, self.head.symbols)?;
        self.start_band(cx, self.outlook.rows().start, usize::MAX)
    }

    /// Takes over what the finished band leaves, and starts the next. Returns false if there is none.
    fn start_next_band(&mut self, cx: &Cx<'m, '_>, room: usize) -> Result<bool> {
        // Pairs from the border are no higher than `top`. So a higher one is of this band, and has its true x.
        if self.band.top.level > self.top.level {
            self.top = self.band.top;
        }
        if self.band.rows.end == self.outlook.rows().end {
            return Ok(false);
        }
        self.border = self.band.border.take();
        // Aiming at half of the room leaves a margin for bands that grow denser, as most do. A band that had to be
        // narrowed lies just before denser rows, however light it was itself.
        let step = if std::mem::take(&mut self.was_cut) { 1.0 } else { self.outlook.costs.band_step as f64 };
        let growth = (self.beside_borders(room) as f64 / 2.0 / self.band.peak_load as f64).clamp(0.5, step);
        let width = (self.band.rows.len() as f64 * growth).ceil() as usize;
        self.forecast.close_band(&self.band);
        self.start_band(cx, self.band.rows.end, width)?;
        Ok(true)
    }

    /// What the border, and the one that will replace it, leave of a room. A pair of each takes half the memory of a
    /// live pair. They do not shrink with the band, so it keeps a quarter in any case.
    fn beside_borders(&self, room: usize) -> usize {
        room.saturating_sub(self.border.len() / 2).max(room / 4)
    }

    /// Starts a band at x = `start`, and forgets whatever was found from there on.
    fn start_band(&mut self, cx: &Cx<'m, '_>, start: u32, width: usize) -> Result<()> {
        if let Some(trail) = self.head.trail.as_mut().filter(|_| start < self.band.rows.end) {
            trail.forget_from(cx, start, self.head.symbols)?;
        }
        let width = width.min((self.outlook.rows().end - start) as usize);
        self.band.release();
        self.outlook.rewind();
        self.band = Band::new(cx, &self.head, start..start + width as u32)?;
        Ok(())
    }

    /// Whether it has found a chain that reaches the target. Lower levels are not to be trusted: see `Stage::old`.
    pub fn has_reached_target(&self) -> bool {
        self.top.level >= self.outlook.target()
    }

    /// What it found, once `advance` is done.
    pub fn finish(self) -> Searched<'m> {
        let top = if self.has_reached_target() { self.top } else { LivePair::ORIGIN };
        Searched { top, trail: self.head.trail, spent: self.forecast.spent() }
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
    let mut outlook = Outlook::exhaustive(cx, costs, problem, problem.ceiling(cx)?);
    let mut band = Band::new(cx, &Head::origin(cx, None)?, outlook.rows())?;
    let mut forecast = Forecast::new(cx, &outlook, 0)?;
    let mut significant = 0;
    // A trail is kept to one stage, since a round's could outweigh the live pairs many times.
    let stages = if visit.is_some() { 1 } else { costs.round_stages };
    while !band.is_finished(&outlook, &Border::new(cx)) {
        let mut trail = visit.map(|_| Trail::new(cx, Sampling::all_within(usize::MAX)));
        let Advance::Done(round) =
            band.advance(cx, &mut outlook, &Border::new(cx), trail.as_mut(), stages, usize::MAX)?
        else {
            unreachable!("the room has no end");
        };
        significant += round.significant;
        forecast.record(cx, &outlook, &band, &round)?;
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

/// The symbols passed and the live list after each stage, with no pruning.
#[cfg(test)]
pub fn after_each_stage(cx: &Cx, costs: &Costs, problem: &Problem) -> Result<Vec<(usize, Vec<LivePair>)>> {
    let mut outlook = Outlook::exhaustive(cx, costs, problem, problem.ceiling(cx)?);
    let (mut band, mut lists) = (Band::new(cx, &Head::origin(cx, None)?, outlook.rows())?, Vec::new());
    while !band.is_finished(&outlook, &Border::new(cx)) {
        band.advance(cx, &mut outlook, &Border::new(cx), None, 1, usize::MAX)?;
        lists.push((band.passed, band.live.pairs().map(|pair| *pair).collect()));
    }
    Ok(lists)
}
