//! How the chain itself is found in linear memory, from the trail of a sweep or of a probe.
//!
//! If the trail has every level, the chain is read from it. If not, the levels that it has are *checkpoints*, and the
//! chain is followed back from one to the next. Of a checkpoint's pairs, the *candidates* are those that precede the
//! chain's known end. A small sweep, backwards through the box around them, shows which of them reaches that end in
//! the right number of steps. What lies between the two is left as a region.
//!
//! With c checkpoints, a box is about c times smaller than the problem in x, in y and in symbols. So all the boxes
//! together cost a small share of the sweep.

use super::bounding;
use super::tuning::Tuning;
use crate::engine::fenwick::PrefixMax;
use crate::engine::head::Head;
use crate::engine::sweep::{Limits, Sweep};
use crate::engine::trail::{self, Sampling, Searched, TRACE_SHARE, TrailPair};
use crate::model::answer::{Answer, Goal, Pairs, Part};
use crate::model::problem::{Problem, Region};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sort::sort_by_key;
use crate::runtime::sys::Buf;
use std::cmp::Reverse;

/// The answer to a search, with a longest chain if it kept a trail.
pub fn answer<'m>(cx: &Cx<'m, '_>, tuning: &Tuning, problem: &Problem, searched: Searched<'m>) -> Result<Answer<'m>> {
    let Searched { top, trail, spent } = searched;
    let (costs, length) = (&tuning.auto, top.level);
    let Some(mut trail) = trail.filter(|_| length > 0) else { return Ok(Answer::of_length(cx, length as usize)) };
    if trail.sampling.stride() == 1 {
        return trail::answer(cx, Some(&trail.pairs), problem.strict, length as usize);
    }
    sort_by_key(cx, &mut trail.pairs, |pair| pair.level.into())?;
    let stride = trail.sampling.stride();
    debug_assert!(stride < length, "a checkpoint splits the chain");

    // Finding the checkpoints' pairs and solving the regions between them cost about the same.
    let cost = (TRACE_SHARE * spent as f64) as u64;
    cx.expect(cost);
    let mut answer = Answer { unfolding_cost: cost / 2, ..Answer::of_length(cx, length as usize) };
    let symbol = problem.sides[0].symbol_at(cx, top.x)? as u32;
    let mut end = TrailPair { x: top.x, y: top.y, level: length, symbol };
    let trail_len = trail.pairs.len();
    // The share of the trail since `end` is also the share of the sweep's work that went into those levels.
    let mut work_share = 0.0;
    for checkpoint in trail.pairs.chunk_by_mut(|pair, next| pair.level == next.level).rev() {
        let level = checkpoint[0].level;
        work_share += checkpoint.len() as f64 / trail_len as f64;
        // The lowest checkpoint is always used, so that no region is the whole problem again.
        let is_optional = level > stride;
        // Each has a fixed cost, which levels that were cheap to find do not bear.
        if level == length || (is_optional && work_share * (spent as f64) < costs.checkpoint_cost as f64) {
            continue;
        }
        let candidates = predecessors(cx, checkpoint, end, problem.strict)?;
        let corner = candidates.iter().copied().reduce(least_of_each).expect("the chain passes every level");
        let region = between(problem, corner, end);
        let starts = chain_starts(cx, tuning, problem, &region, end.level - level)?;
        let start = first_that_precedes(cx, problem, candidates, starts)?;
        let places = level as usize..end.level as usize;
        answer.parts.push(Part { places, pairs: Pairs::Within(between(problem, start, end)) })?;
        end = start;
        work_share = 0.0;
    }
    let first = problem.region(0..end.symbol as usize + 1, [0..end.x + 1, 0..end.y + 1]);
    answer.parts.push(Part { places: 0..end.level as usize, pairs: Pairs::Within(first) })?;
    Ok(answer)
}

/// Those of the pairs that precede `end`. They overwrite the others, since the box needs all the memory that is left.
fn predecessors<'p>(cx: &Cx, pairs: &'p mut [TrailPair], end: TrailPair, strict: bool) -> Result<&'p mut [TrailPair]> {
    let mut count = 0;
    for index in 0..pairs.len() {
        if pairs[index].precedes(end, strict) {
            pairs[count] = pairs[index];
            count += 1;
        }
        cx.tick(3)?;
    }
    Ok(&mut pairs[..count])
}

fn least_of_each(pair: TrailPair, other: TrailPair) -> TrailPair {
    TrailPair { x: pair.x.min(other.x), y: pair.y.min(other.y), symbol: pair.symbol.min(other.symbol), ..pair }
}

/// The pairs that can follow `start`, up to and including `end`.
fn between(problem: &Problem, start: TrailPair, end: TrailPair) -> Region {
    let first_symbol = start.symbol as usize + usize::from(problem.strict);
    problem.region(first_symbol..end.symbol as usize + 1, [start.x + 1..end.x + 1, start.y + 1..end.y + 1])
}

/// The first pairs of the chains of `steps` pairs within `region`, but for dominated ones. Their symbols are given by name.
fn chain_starts<'m>(
    cx: &Cx<'m, '_>,
    tuning: &Tuning,
    problem: &Problem<'m>,
    region: &Region,
    steps: u32,
) -> Result<Buf<'m, TrailPair>> {
    let mut backwards = problem.restrict(cx, region)?;
    backwards.mirror(cx)?;
    let goal = Goal { least: steps as usize, most: steps as usize, trace: false };
    let (bounds, _) = bounding::find(cx, tuning, &backwards, goal)?;
    let head = Head::origin(cx, Some(Sampling::OneLevel(steps)))?;
    let mut sweep = Sweep::new(cx, &tuning.sweep, &backwards, backwards.ceiling(cx)?, head)?;
    if let Some(bounds) = &bounds {
        sweep.aim(cx, bounds, goal.least)?;
    }
    sweep.silence();
    let limits = Limits { budget: u64::MAX, room: tuning.live_room.given(cx), takes_bands: true };
    sweep.advance(cx, limits)?.done().expect("it has no budget, and takes bands");
    let mut starts = sweep.finish().trail.expect("it was given a sampling").pairs;
    for pair in starts.iter_mut() {
        pair.x = backwards.sides[0].mirrored(pair.x);
        pair.y = backwards.sides[1].mirrored(pair.y);
        pair.symbol = backwards.name(pair.symbol as usize);
        cx.tick(4)?;
    }
    Ok(starts)
}

/// A candidate that precedes one of the `starts`, whose symbols are given by name.
fn first_that_precedes(
    cx: &Cx,
    problem: &Problem,
    candidates: &mut [TrailPair],
    mut starts: Buf<TrailPair>,
) -> Result<TrailPair> {
    sort_by_key(cx, candidates, |pair| pair.x.into())?;
    sort_by_key(cx, &mut starts, |pair| pair.x.into())?;
    let name = |pair: &TrailPair| problem.name(pair.symbol as usize) + u32::from(problem.strict);
    let mut names = cx.collect(candidates.len(), |index| name(&candidates[index]))?;
    sort_by_key(cx, &mut names, |&name| name.into())?;

    // Of the candidates left of the current start, the one with the least y among those up to each symbol.
    let mut lowest = PrefixMax::new(cx, names.len())?;
    let mut passed = 0;
    for start in starts.iter() {
        while let Some(candidate) = candidates.get(passed).filter(|candidate| candidate.x < start.x) {
            let place = names.partition_point(|&other| other < name(candidate));
            lowest.raise(place, (Reverse(candidate.y), passed));
            passed += 1;
            cx.tick(60)?;
        }
        let allowed = names.partition_point(|&name| name <= start.symbol);
        if let Some((_, index)) = lowest.before(allowed).filter(|(y, _)| y.0 < start.y) {
            return Ok(candidates[index]);
        }
        cx.tick(60)?;
    }
    unreachable!("the chain's end was reached from some pair of every level")
}
