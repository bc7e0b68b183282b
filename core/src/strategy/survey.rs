//! Which bounds are worth finding before the exact search.

use super::tuning::Tuning;
use crate::bounds::beam;
use crate::bounds::ridge::{self, Promise};
use crate::bounds::runs::Runs;
use crate::model::answer::Goal;
use crate::model::pair::Chain;
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::team;

pub struct Survey<'m> {
    pub runs: Runs<'m>,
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
    let runs = Runs::new(cx, problem)?;
    let most = goal.most.min(runs.bound);
    let budget = (likely / costs.search_divisor).min(costs.search_cost * problem.size() as u64);
    let search = |cx: &Cx<'m, '_>, search: Search| match search {
        Search::Beam { budget } if goal.least < most => beam::search(cx, &tuning.beam, problem, &runs, budget),
        Search::Ridge(promise) if goal.least < most => ridge::search(cx, problem, &runs, promise),
        _ => Ok(cx.buf()),
    };
    let (quick, thorough) = match problem.strict {
        true => (Search::Beam { budget: budget / costs.scout_divisor }, Search::Beam { budget }),
        false => (Search::Ridge(Promise::Shorter), Search::Ridge(Promise::Product)),
    };

    // Near the bound, another search would gain little.
    let wants_more = |chain: &Chain| most.saturating_sub(chain.len()) > most / costs.near_divisor;

    // A spare thread starts the second search before it is known to be wanted, unless its memory might be missed. An
    // unwanted chain is dropped, which keeps the indices the same.
    let (mut best, early) = match cx.arena.is_limited() {
        true => (search(cx, quick)?, None),
        false => team::with_spare(cx, budget, |cx| search(cx, quick), wants_more, |cx| search(cx, thorough))?,
    };
    if wants_more(&best) {
        best = longer(best, early.map_or_else(|| search(cx, thorough), Ok)?);
    }

    // A beam loses its way where the symbols' frequencies or places are very uneven. The search by level does not.
    let is_lost = problem.strict && best.len() < most.min(runs.bound / costs.lost_divisor);
    if is_lost && likely >= costs.ridge_cost.saturating_mul(problem.size() as u64) {
        best = longer(best, search(cx, Search::Ridge(Promise::Product))?);
    }
    Ok(Survey { runs, best })
}

fn longer<'m>(first: Chain<'m>, second: Chain<'m>) -> Chain<'m> {
    if second.len() > first.len() { second } else { first }
}
