//! The significant-pair method, arranged for caches and vectors.
//!
//! The paper's queues become one list of *live* pairs, sorted by x. A *stage* streams that list once, and merges in the
//! significant pairs of its symbols: a whole `batch` of infrequent ones, or one that is `frequent`. A `front` runs
//! rounds of stages, and prunes the list between them.
//!
//! One front rises from the lowest symbol and another, in mirrored coordinates, falls from the highest. Where they
//! meet, the best two pairs that fit together give the answer and split the problem, as in Hirschberg's method.

mod batch;
mod frequent;
mod front;
mod levels;
mod live;
mod plan;
mod prune;
mod trace;

use super::trail::TrailPair;
use crate::bounds::runs::Runs;
use crate::model::answer::{Answer, Goal};
use crate::model::pair::Pair;
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sort::sort_by_key;
use crate::runtime::team;
use front::Front;
pub use live::{Live, LivePair};
use prune::Pruner;
use std::ops::Range;
use trace::Snapshots;

/// A forecast is believed once this share of the budget has been spent.
const PATIENCE: u64 = 16;

pub struct Sweep<'m, 'p> {
    problem: &'p Problem<'p>,
    goal: Goal,
    /// The rising front and the falling one, with the cycles that each has spent.
    fronts: [Front<'m, 'p>; 2],
    spent: [u64; 2],
    snapshots: [Snapshots<'m>; 2],
    /// The weight of the symbols between the fronts.
    weight: u64,
}

impl<'m, 'p> Sweep<'m, 'p> {
    pub fn new(cx: &Cx<'m, '_>, problem: &'p Problem, goal: Goal) -> Result<Self> {
        let start = |backward| {
            let trail_room = if goal.trace { cx.tuning.trail_room.given(cx.input_size) / 3 } else { 0 };
            Front::new(cx, problem, backward, Some(Pruner::new(cx, problem, backward, None, 0)?), goal.most, trail_room)
        };
        let mut fronts = [start(false)?, start(true)?];
        let snapshots = [Snapshots::new(cx, &mut fronts[0])?, Snapshots::new(cx, &mut fronts[1])?];
        let weight = plan::weight(cx, &fronts[0].view, 0..problem.symbols())?;
        Ok(Self { problem, goal, fronts, spent: [0; 2], snapshots, weight })
    }

    /// From now on, looks only for chains of at least `least` links, and prunes by the runs if there are any.
    pub fn aim(&mut self, cx: &Cx<'m, '_>, runs: Option<&'p [Runs; 2]>, least: usize) -> Result<()> {
        self.goal.least = least;
        let (Some(runs), problem) = (runs, self.problem) else { return Ok(()) };
        team::each(cx, 10 * problem.size() as u64, self.fronts.iter_mut(), |cx, side, front| {
            Pruner::new(cx, problem, side == 1, Some(&runs[side]), least).map(|pruner| front.view.pruner = Some(pruner))
        })
    }

    /// Goes on until the fronts meet, and returns true, or until the work seems to exceed `budget` cycles. Gives up for
    /// good if the live pairs outgrow `room`.
    pub fn run(&mut self, cx: &Cx<'m, '_>, budget: u64, room: usize) -> Result<bool> {
        let Self { fronts, spent, .. } = self;
        let symbols = self.problem.symbols();
        // A region left for later must have fewer symbols.
        let reach = (symbols - usize::from(self.goal.trace)).max(1);
        while fronts[0].done + fronts[1].done < symbols && fronts[0].live.len > 0 && fronts[1].live.len > 0 {
            let (forecast, so_far) =
                ((fronts[0].rate.min(fronts[1].rate) * self.weight as f64) as u64, spent[0] + spent[1]);
            if forecast > budget && so_far > budget / PATIENCE || forecast > so_far / 4 && so_far > budget {
                return Ok(false);
            } else if forecast > 0 {
                // Rates rise as the live pairs grow.
                self.goal.expect(cx, so_far, forecast.saturating_add(forecast / 4));
            }
            // Spending the same on each front costs at most twice what the best meeting point would.
            let side = usize::from(fronts[0].done == reach || fronts[1].done < reach && spent[1] < spent[0]);
            let room = room.saturating_sub(fronts[1 - side].live.len);
            let end = reach.min(symbols - fronts[1 - side].done);
            let round = fronts[side].advance(cx, end, cx.tuning.round_stages, room)?;
            self.snapshots[side].update(cx, &mut fronts[side], round.significant)?;
            (self.weight, spent[side]) = (self.weight - round.weight, spent[side] + round.cost);
        }
        Ok(true)
    }

    /// The answer, once `run` has returned true.
    pub fn finish(mut self, cx: &Cx<'m, '_>) -> Result<Answer<'m>> {
        let budget = 2 * (self.spent[0] + self.spent[1]);
        let [rising, falling] = &mut self.fronts;
        let levels = rising.live.levels();
        match join(cx, Ends::of(self.problem), (rising.live.pairs(), levels), &mut falling.live, self.goal.least)? {
            Some(met) if self.goal.trace => trace::chain(cx, self.problem, self.fronts, self.snapshots, met, budget),
            met => Ok(Answer::of_length(cx, met.map_or(0, |[low, high]| (low.level + high.level) as usize))),
        }
    }
}

/// The positions just past the two sides.
#[derive(Clone, Copy)]
struct Ends([u32; 2]);

impl Ends {
    fn of(problem: &Problem) -> Self {
        Self(problem.sides.each_ref().map(|side| side.end))
    }

    /// Turns either front's coordinates into the other's.
    fn mirror(self, x: u32, y: u32) -> Pair {
        Pair { x: self.0[0] - x, y: self.0[1] - y }
    }
}

/// Of two fronts that have met, the pair of each that together make the longest chain, if that has `least` links.
fn join(
    cx: &Cx,
    ends: Ends,
    (lows, levels): (impl Iterator<Item = LivePair>, Range<u32>),
    highs: &mut Live,
    least: usize,
) -> Result<Option<[LivePair; 2]>> {
    // At each level, the low pair with the least y among those left of the current high one.
    let mut base = cx.filled(levels.len(), LivePair { x: 0, y: u32::MAX, level: 0 })?;
    let (mut lows, lowest, mut best, mut wanted) = (lows.peekable(), levels.start as usize, None, least);
    for high in highs.pairs().rev() {
        let first = ends.mirror(high.x, high.y);
        while let Some(low) = lows.next_if(|low| low.x < first.x) {
            base[low.level as usize - lowest] = low;
            cx.tick(4)?;
        }
        let enough = wanted.saturating_sub(high.level as usize + lowest).min(base.len());
        for &low in base[enough..].iter().take_while(|low| low.y < first.y) {
            (best, wanted) = (Some([low, high]), (low.level + high.level) as usize + 1);
        }
        cx.tick(10)?;
    }
    Ok(best)
}

/// Sweeps every symbol with no pruning. Returns the number of significant pairs and the paper's final queues, and shows
/// each pair to `visit`, symbol by symbol.
pub fn exhaust<'m>(
    cx: &Cx<'m, '_>,
    problem: &Problem,
    visit: Option<&dyn Fn(LivePair) -> Result<()>>,
) -> Result<(u64, Live<'m>)> {
    let symbols = problem.symbols();
    let mut front = Front::new(cx, problem, false, None, symbols, 0)?;
    let (mut weight, mut count) = (plan::weight(cx, &front.view, 0..symbols)?, 0);
    while front.done < symbols {
        if visit.is_some() {
            front.trail_room = usize::MAX;
            front.trail.get_or_insert(cx.buf()).truncate(0);
        }
        // A trail is kept to one stage, since a round's could outweigh the live pairs many times.
        let round = front.advance(cx, symbols, if visit.is_some() { 1 } else { cx.tuning.round_stages }, usize::MAX)?;
        (weight, count) = (weight - round.weight, count + round.significant);
        cx.expect((1.5 * front.rate * weight as f64) as u64);
        if let (Some(visit), Some(marks)) = (visit, &mut front.trail) {
            sort_by_key(cx, marks, |mark| mark.symbol.into())?;
            for &TrailPair { x, y, level, .. } in marks.iter() {
                visit(LivePair { x, y, level })?;
                cx.tick(20)?;
            }
        }
    }
    Ok((count, front.live))
}
