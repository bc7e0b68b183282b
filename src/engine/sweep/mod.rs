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

use super::trail::{self, Mark};
use super::{Answer, Goal, Link, Part};
use crate::context::Cx;
use crate::error::{Error, Result};
use crate::prepare::problem::Problem;
use crate::prepare::runs::Runs;
use crate::sort::sort_by_key;
use front::Front;
pub use live::{Live, Pair};
use prune::Pruner;

/// A forecast is believed once this share of the budget has been spent.
const PATIENCE: u64 = 16;

/// Gives up if the work left seems to exceed `budget` cycles, or the live pairs their room.
pub fn solve<'m>(
    cx: &Cx<'m, '_>,
    problem: &Problem,
    runs: Option<&Runs>,
    goal: Goal,
    budget: u64,
) -> Result<Answer<'m>> {
    let (symbols, size) = (problem.symbols(), cx.input_size);
    let start = |backward| {
        let pruner = Pruner::new(cx, problem, backward, runs, goal.least)?;
        let trail_room = if goal.trace { cx.tuning.trail_room.given(size) / 2 } else { 0 };
        Front::new(cx, problem, backward, Some(pruner), goal.most, trail_room)
    };
    let mut fronts = [start(false)?, start(true)?];
    // A region left for later must be smaller by a fair share.
    let reach = if goal.trace { (symbols - symbols / 4).min(symbols - 1).max(1) } else { symbols };
    let (mut weight, mut spent) = (plan::weight(cx, &fronts[0].view, 0..symbols)?, 0u64);
    while fronts[0].done + fronts[1].done < symbols {
        let side = usize::from(fronts[0].done == reach || fronts[1].done < reach && fronts[1].rate < fronts[0].rate);
        let room = cx.tuning.live_room.given(size).saturating_sub(fronts[1 - side].live.len);
        let end = reach.min(symbols - fronts[1 - side].done);
        let round = fronts[side].advance(cx, end, cx.tuning.round_stages, room)?;
        if fronts[side].live.len == 0 {
            return Ok(Answer::default());
        }
        (weight, spent) = (weight - round.weight, spent + round.cost);
        let forecast = (fronts[0].rate.min(fronts[1].rate) * weight as f64) as u64;
        if spent > budget || (spent > budget / PATIENCE && forecast > budget) {
            return Err(Error::GaveUp);
        } else if forecast > 0 {
            // Rates rise as the live pairs grow.
            cx.expect(forecast.saturating_add(forecast / 2));
        }
    }

    let ends = problem.sides.each_ref().map(|side| side.end);
    let mirror = |x: u32, y: u32| Link { x: ends[0] - x, y: ends[1] - y };
    let Some([low, high]) = join(cx, &mut fronts, mirror, goal.least)? else { return Ok(Answer::default()) };
    let mut answer = Answer::of_length((low.level + high.level) as usize);
    let (split, first) = (fronts[0].done, mirror(high.x, high.y));
    let regions = [(0..split, [0..low.x + 1, 0..low.y + 1]), (split..symbols, [first.x..u32::MAX, first.y..u32::MAX])];
    for (side, (end, (symbols, positions))) in [low, high].into_iter().zip(regions).enumerate() {
        let length = end.level as usize;
        answer.parts[side] = match &fronts[side].trail {
            _ if length == 0 || !goal.trace => None,
            None => Some(Part::Within(problem.region(symbols, positions), length)),
            Some(marks) => {
                let mut chain = trail::follow(cx, marks, problem.strict, Link { x: end.x, y: end.y }, length)?;
                if side == 1 {
                    chain.reverse();
                    chain.iter_mut().for_each(|link| *link = mirror(link.x, link.y));
                }
                Some(Part::Known(chain))
            }
        };
    }
    Ok(answer)
}

/// The pair of each front that together make the longest chain, if that has at least `least` links.
fn join(
    cx: &Cx,
    fronts: &mut [Front; 2],
    mirror: impl Fn(u32, u32) -> Link,
    least: usize,
) -> Result<Option<[Pair; 2]>> {
    let [rising, falling] = fronts;
    let lowest = rising.live.lowest as usize;
    // At each level, the pair with the least y among those left of the current pair of the falling front.
    let nowhere = Pair { x: 0, y: u32::MAX, level: 0 };
    let mut base = cx.filled(rising.live.highest as usize + 1 - lowest, nowhere)?;
    let (mut lows, mut best, mut wanted) = (rising.live.pairs().peekable(), None, least);
    for high in falling.live.pairs().rev() {
        let first = mirror(high.x, high.y);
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
    visit: Option<&dyn Fn(Pair) -> Result<()>>,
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
            for &Mark { x, y, level, .. } in marks.iter() {
                visit(Pair { x, y, level })?;
                cx.tick(20)?;
            }
        }
    }
    Ok((count, front.live))
}
