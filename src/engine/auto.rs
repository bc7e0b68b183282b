//! The choice of method. Each is tried in order of its least cost, counts its work as it goes, and gives up when the
//! next would have been cheaper. So a wrong guess, or an input that changes character, costs a constant factor.

use super::{Answer, Goal, probe, quadratic, sweep};
use crate::context::Cx;
use crate::error::{Error, Result};
use crate::prepare::beam;
use crate::prepare::problem::Problem;
use crate::prepare::runs::Runs;

/// About what the sweep costs for each matching pair, in cycles.
const PAIR_COST: u64 = 16;
/// The share of the expected cost that goes to finding a lower bound.
const BEAM_SHARE: u64 = 16;
/// Dropping elements tightens the bounds on the rest. It pays to start afresh if at most this many in ten are left.
const RESTART_TENTHS: usize = 7;

pub fn solve<'m>(cx: &Cx<'m, '_>, problem: &Problem, goal: Goal) -> Result<Answer<'m>> {
    let goal = Goal { most: goal.most.min(problem.ceiling(cx)?), ..goal };
    if goal.most < goal.least.max(1) {
        return Ok(Answer::default());
    }
    if let Some(chain) = beam::take_everything(cx, problem)? {
        return Ok(chain.into());
    }
    let (size, quadratic_cost) = (problem.size() as u64, quadratic::cost(cx, problem, goal.most));
    if quadratic_cost <= cx.tuning.element_cost * size {
        return quadratic::solve(cx, problem, goal);
    }
    let pairs = problem.matching_pairs(cx)?;
    let expected = quadratic_cost.min(pairs.saturating_mul(PAIR_COST).saturating_add(cx.tuning.element_cost * size));
    cx.expect(expected);
    or_else(probe::solve(cx, problem, goal), || {
        if pairs > cx.tuning.sparse_pairs.saturating_mul(size) {
            return solve_bounded(cx, problem, goal, expected);
        }
        or_else(sweep::solve(cx, problem, None, goal, quadratic_cost), || solve_bounded(cx, problem, goal, expected))
    })
}

fn or_else<T>(first: Result<T>, second: impl FnOnce() -> Result<T>) -> Result<T> {
    if matches!(first, Err(Error::GaveUp)) { second() } else { first }
}

/// Finds a good chain, and then looks only where a longer one can be.
fn solve_bounded<'m>(cx: &Cx<'m, '_>, problem: &Problem, goal: Goal, expected: u64) -> Result<Answer<'m>> {
    let runs = Runs::new(cx, problem)?;
    let most = goal.most.min(runs.bound);
    let budget = (expected / BEAM_SHARE).min(cx.tuning.beam_cost * problem.size() as u64);
    let good = if goal.least < most { beam::search(cx, problem, &runs, budget)? } else { cx.buf() };
    let goal = Goal { least: goal.least.max(good.len() + 1), most, ..goal };
    if goal.least > most {
        return Ok(good.into());
    }

    let useful = |side: usize, element: usize| runs.through(side, element) >= goal.least;
    let mut left = 0;
    for (index, side) in problem.sides.iter().enumerate() {
        cx.stretches(side.positions.len(), 2, |elements| {
            left += elements.filter(|&element| useful(index, element)).count();
            Ok(())
        })?;
    }
    let better = if 10 * left <= RESTART_TENTHS * problem.size() {
        let smaller = problem.filter(cx, useful)?;
        drop(runs);
        solve(cx, &smaller, goal)?
    } else {
        let swept = sweep::solve(cx, problem, Some(&runs), goal, quadratic::cost(cx, problem, most));
        drop(runs);
        or_else(swept, || quadratic::solve(cx, problem, goal))?
    };
    Ok(if better.length >= goal.least { better } else { good.into() })
}
