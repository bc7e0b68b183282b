//! The choice of method. Each is tried in order of its least cost, counts its work as it goes, and gives up when the
//! next would have been cheaper. So a wrong guess, or an input that changes character, costs a constant factor.

use crate::bounds::beam;
use crate::bounds::runs::{self, Runs};
use crate::engine::sweep::Sweep;
use crate::engine::{probe, quadratic};
use crate::model::answer::{Answer, Goal};
use crate::model::pair::Chain;
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::{Result, attempt};
use crate::runtime::team;

/// About what the sweep costs for each matching pair, in cycles.
const PAIR_COST: u64 = 16;
/// About what two rounds of the sweep cost for each live pair.
const ROUND_COST: u64 = 1024;
/// The share of the expected cost that goes to finding a lower bound.
const BEAM_SHARE: u64 = 16;
/// A first, narrow search gets this share of that.
const SCOUT_SHARE: u64 = 5;

pub fn solve<'m>(cx: &Cx<'m, '_>, problem: &Problem<'m>, goal: Goal) -> Result<Answer<'m>> {
    let goal = Goal { most: goal.most.min(problem.ceiling(cx)?), ..goal };
    if goal.most < goal.least.max(1) {
        return Ok(Answer::of_length(cx, 0));
    }
    if let Some(chain) = beam::take_everything(cx, problem)? {
        return Answer::of_chain(cx, chain);
    }
    let (size, quadratic_cost) = (problem.size() as u64, quadratic::cost(cx, problem.lengths(), goal.most));
    let linear_cost = cx.tuning.element_cost * size;
    if quadratic_cost <= linear_cost {
        return quadratic::solve(cx, problem, goal);
    }
    let pairs = problem.matching_pairs(cx)?;
    let expected = quadratic_cost.min(pairs.saturating_mul(PAIR_COST).saturating_add(linear_cost));
    goal.expect(cx, 0, expected);
    if let Some(answer) = attempt(probe::solve(cx, problem, goal))? {
        return Ok(answer);
    }

    // Bounds cost a sort or so, which a sweep with few matching pairs, or few live ones, would not win back.
    let room = cx.tuning.live_room.given(cx.input_size);
    let (budget, room) = match pairs <= cx.tuning.sparse_pairs.saturating_mul(size) {
        true => (quadratic_cost, room),
        false => (linear_cost, room.min((linear_cost / ROUND_COST) as usize)),
    };
    let mut sweep = Sweep::new(cx, problem, goal)?;
    let finished = attempt(sweep.run(cx, budget, room))?;
    if finished == Some(true) {
        return sweep.finish(cx);
    }
    let paused = finished.and(Some(sweep));
    goal.expect(cx, 0, expected);
    let ahead = Runs::ahead(cx, problem, false)?;
    let goal = Goal { most: goal.most.min(ahead.bound), ..goal };
    let (good, behind) = survey(cx, problem, &ahead, goal, (expected / BEAM_SHARE).min(cx.tuning.beam_cost * size))?;
    let runs = Some(ahead).zip(behind).map(<[Runs; 2]>::from);
    let goal = Goal { least: goal.least.max(good.len() + 1), ..goal };
    if goal.least <= goal.most {
        let better = solve_bounded(cx, problem, paused, runs, goal)?;
        if better.length >= goal.least {
            return Ok(better);
        }
    }
    Answer::of_chain(cx, good)
}

/// A chain to beat, and the runs in the other direction if they are worth having. They are not if a quick search finds
/// the answer, or falls so far below the bound that next to nothing would be pruned.
fn survey<'m>(
    cx: &Cx<'m, '_>,
    problem: &Problem,
    ahead: &Runs,
    goal: Goal,
    budget: u64,
) -> Result<(Chain<'m>, Option<Runs<'m>>)> {
    let search = |cx: &Cx<'m, '_>, budget| {
        if goal.least < goal.most { beam::search(cx, problem, ahead, budget) } else { Ok(cx.buf()) }
    };
    let scouted = search(cx, budget / SCOUT_SHARE)?;
    let target = goal.least.max(scouted.len() + 1);
    if target > goal.most || 2 * target < ahead.bound {
        return Ok((scouted, None));
    }
    let (searched, behind) =
        team::side_by_side(cx, budget, |cx| search(cx, budget), |cx| Runs::ahead(cx, problem, true))?;
    Ok((std::cmp::max_by_key(searched, scouted, |chain| chain.len()), Some(behind)))
}

/// Looks only where a chain of `goal.least` links can be, going on with the `paused` sweep if there is one.
fn solve_bounded<'m>(
    cx: &Cx<'m, '_>,
    problem: &Problem<'m>,
    paused: Option<Sweep<'m, '_>>,
    runs: Option<[Runs<'m>; 2]>,
    goal: Goal,
) -> Result<Answer<'m>> {
    if let Some(smaller) = runs.as_ref().map_or(Ok(None), |runs| shrink(cx, problem, runs, goal.least))? {
        drop((paused, runs));
        return solve(cx, &smaller, goal);
    }
    {
        let mut sweep = paused.map_or_else(|| Sweep::new(cx, problem, goal), Ok)?;
        sweep.aim(cx, runs.as_ref(), goal.least)?;
        let budget = quadratic::cost(cx, problem.lengths(), goal.most);
        if attempt(sweep.run(cx, budget, cx.tuning.live_room.given(cx.input_size)))? == Some(true) {
            return sweep.finish(cx);
        }
    }
    drop(runs);
    quadratic::solve(cx, problem, goal)
}

/// The elements that a chain of `least` links can use, if they are at most half. Without the rest, their bounds are
/// tighter and another method may be the best, so it pays to start afresh.
fn shrink<'m>(cx: &Cx<'m, '_>, problem: &Problem<'m>, runs: &[Runs; 2], least: usize) -> Result<Option<Problem<'m>>> {
    let useful = |side: usize, element: usize| runs::through(runs, side, element) >= least;
    let mut left = 0;
    for (side, len) in problem.lengths().into_iter().enumerate() {
        cx.stretches(len, 2, |elements| {
            left += elements.filter(|&element| useful(side, element)).count();
            Ok(())
        })?;
    }
    (2 * left <= problem.size()).then(|| problem.filter(cx, useful)).transpose()
}
