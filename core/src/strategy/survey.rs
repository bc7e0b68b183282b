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
    Beam { budget: u64 },
    Ridge(Promise),
}

/// Whether the memory limit leaves room for bounds. In a strict order the sweep does better with that room than with
/// them, while in a non-strict one it is lost without them.
pub fn is_affordable(cx: &Cx, tuning: &Tuning, problem: &Problem) -> bool {
    !problem.strict || cx.arena.available() / tuning.sweep.bounds_bytes >= problem.size()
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
    let (quick, thorough) = match problem.strict {
        true => (Search::Beam { budget: budget / costs.scout_divisor }, Search::Beam { budget }),
        false => (Search::Ridge(Promise::Shorter), Search::Ridge(Promise::Product)),
    };

    // Near the bound, another search would gain little.
    let is_near = |chain: &Chain| most.saturating_sub(chain.len()) <= most / costs.near_divisor;

    // The two searches by level cost about the same. So a spare thread runs the second before it is known to be
    // wanted, unless its memory might be missed. An unwanted chain is dropped, which keeps the indices the same.
    let may_overlap = !problem.strict && !cx.arena.is_limited();
    let (first, early) = match may_overlap {
        true => {
            team::with_spare(cx, budget, |cx| search(cx, quick), |first| !is_near(first), |cx| search(cx, thorough))?
        }
        false => (search(cx, quick)?, None),
    };
    let target = goal.least.max(first.len() + 1);
    if target > most {
        return Ok(Survey { ahead, behind: None, best: first });
    }

    // Far below the bound, hardly any element can be ruled out.
    let is_far = costs.far_divisor * target < ahead.bound;
    let behind = |cx: &Cx<'m, '_>| (!is_far).then(|| Runs::ahead(cx, problem, true)).transpose();
    let (second, behind) = match early {
        _ if is_near(&first) => (cx.buf(), behind(cx)?),
        Some(second) => (second, behind(cx)?),
        None => team::side_by_side(cx, budget, |cx| search(cx, thorough), behind)?,
    };
    let mut best = longer(first, second);

    // A beam loses its way where the symbols' frequencies or places are very uneven. The search by level does not.
    let is_lost = problem.strict && best.len() < ahead.bound / costs.lost_divisor;
    if is_lost && likely >= costs.ridge_cost.saturating_mul(problem.size() as u64) {
        best = longer(best, search(cx, Search::Ridge(Promise::Product))?);
    }
    Ok(Survey { ahead, behind, best })
}

fn longer<'m>(first: Chain<'m>, second: Chain<'m>) -> Chain<'m> {
    if second.len() > first.len() { second } else { first }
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
