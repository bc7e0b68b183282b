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

/// A way to find a chain to beat.
#[derive(Clone, Copy)]
enum Search {
    None,
    Beam { budget: u64 },
    Ridge(Promise),
}

/// Bounds for a problem whose exact search may cost `likely` cycles.
pub fn survey<'m>(cx: &Cx<'m, '_>, tuning: &Tuning, problem: &Problem, goal: Goal, likely: u64) -> Result<Survey<'m>> {
    let costs = &tuning.auto;
    let ahead = Runs::ahead(cx, problem, false)?;
    let most = goal.most.min(ahead.bound);
    let budget = (likely / costs.search_divisor).min(costs.search_cost * problem.size() as u64);
    let search = |cx: &Cx<'m, '_>, search: Search| match search {
        Search::Beam { budget } if goal.least < most => beam::search(cx, &tuning.beam, problem, &ahead, budget),
        Search::Ridge(promise) if goal.least < most => ridge::search(cx, problem, &ahead, promise),
        _ => Ok(cx.buf()),
    };
    let scout = Search::Beam { budget: budget / costs.scout_divisor };
    let first = search(cx, if problem.strict { scout } else { Search::Ridge(Promise::Shorter) })?;
    let target = goal.least.max(first.len() + 1);
    if target > most {
        return Ok(Survey { ahead, behind: None, best: first });
    }

    let is_near = most - first.len() <= most / costs.near_divisor;
    // So far below the bound, hardly any element is ruled out. A beam has then most often lost its way, too.
    let is_far = 2 * target < ahead.bound;
    let ridge_pays = likely >= costs.ridge_cost.saturating_mul(problem.size() as u64);
    let second = if is_near {
        Search::None
    } else if !problem.strict || (is_far && ridge_pays) {
        Search::Ridge(Promise::Product)
    } else if is_far {
        Search::None
    } else {
        Search::Beam { budget }
    };
    let behind = |cx: &Cx<'m, '_>| (!is_far).then(|| Runs::ahead(cx, problem, true)).transpose();
    let (second, behind) = team::side_by_side(cx, budget, |cx| search(cx, second), behind)?;
    let best = if second.len() > first.len() { second } else { first };
    Ok(Survey { ahead, behind, best })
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
