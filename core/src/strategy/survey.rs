//! Which bounds are worth finding before the exact search, and what they leave of the problem.

use super::tuning::Tuning;
use crate::bounds::beam;
use crate::bounds::ridge::{self, Promise};
use crate::bounds::runs::{self, Runs};
use crate::model::answer::Goal;
use crate::model::pair::Chain;
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::team;

pub struct Survey<'m> {
    /// The runs that start at each element.
    pub ahead: Runs<'m>,
    /// Those that end there, if they are worth having.
    pub behind: Option<Runs<'m>>,
    /// The chain to beat.
    pub best: Chain<'m>,
}

/// Bounds for a problem whose exact search may cost `likely` cycles.
pub fn survey<'m>(cx: &Cx<'m, '_>, tuning: &Tuning, problem: &Problem, goal: Goal, likely: u64) -> Result<Survey<'m>> {
    let costs = &tuning.auto;
    let ahead = Runs::ahead(cx, problem, false)?;
    let most = goal.most.min(ahead.bound);
    let budget = (likely / costs.search_divisor).min(costs.search_cost * problem.size() as u64);
    // A quick search comes first, and then a thorough one, or one that suits a looser bound.
    let search = |cx: &Cx<'m, '_>, is_first: bool| match (problem.strict, is_first) {
        _ if goal.least >= most => Ok(cx.buf()),
        (true, true) => beam::search(cx, &tuning.beam, problem, &ahead, budget / costs.scout_divisor),
        (true, false) => beam::search(cx, &tuning.beam, problem, &ahead, budget),
        (false, true) => ridge::search(cx, problem, &ahead, Promise::Shorter),
        (false, false) => ridge::search(cx, problem, &ahead, Promise::Product),
    };
    let first = search(cx, true)?;

    // There is no more to gain if it found the answer, or a chain so near the bound that another would be no better. In
    // a strict order, nor is there if it fell so far below that next to nothing would be pruned.
    let target = goal.least.max(first.len() + 1);
    let is_near = !problem.strict && most - first.len() <= most / costs.near_divisor;
    let is_far = problem.strict && 2 * target < ahead.bound;
    if target > most || is_far {
        return Ok(Survey { ahead, behind: None, best: first });
    }
    let second_search = |cx: &Cx<'m, '_>| if is_near { Ok(cx.buf()) } else { search(cx, false) };
    let (second, behind) = team::side_by_side(cx, budget, second_search, |cx| Runs::ahead(cx, problem, true))?;
    let best = if second.len() > first.len() { second } else { first };
    Ok(Survey { ahead, behind: Some(behind), best })
}

/// The elements that a chain of `least` pairs can use, if they are at most half. Without the rest, their bounds are
/// tighter and another method may be the best, so it pays to start afresh.
pub fn shrink<'m>(
    cx: &Cx<'m, '_>,
    problem: &Problem<'m>,
    ahead: &Runs,
    behind: Option<Runs>,
    least: usize,
) -> Result<Option<Problem<'m>>> {
    let Some(behind) = &behind else { return Ok(None) };
    let is_useful = |side: usize, element: usize| runs::through(ahead, behind, side, element) >= least;
    let mut useful = 0;
    for (side, len) in problem.lengths().into_iter().enumerate() {
        cx.stretches(len, 2, |elements| {
            useful += elements.filter(|&element| is_useful(side, element)).count();
            Ok(())
        })?;
    }
    (2 * useful <= problem.size()).then(|| problem.filter(cx, is_useful)).transpose()
}
