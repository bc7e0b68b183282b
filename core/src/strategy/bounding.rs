//! Which bounds are worth finding before the exact search.

use super::tuning::Tuning;
use crate::bounds::joint::Joint;
use crate::bounds::ridge::{self, Promise};
use crate::bounds::runs::Runs;
use crate::bounds::{Bounds, beam};
use crate::model::answer::Goal;
use crate::model::pair::Chain;
use crate::model::problem::Problem;
use crate::model::side::Side;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;

/// The bounds from above, and a chain to beat unless the `goal` fixes the length.
///
/// There are none if they are not worth their memory. In a strict order the sweep does better with a small room than with
/// bounds and none, while in a non-strict one it is lost without them.
pub fn find<'m>(
    cx: &Cx<'m, '_>,
    tuning: &Tuning,
    problem: &Problem,
    goal: Goal,
) -> Result<(Option<Bounds<'m>>, Chain<'m>)> {
    let costs = &tuning.auto;
    let is_too_tight = || problem.strict && cx.arena.available() / costs.bounds_bytes < problem.size();
    if !costs.has_bounds || is_too_tight() {
        return Ok((None, cx.buf()));
    }
    let runs = Runs::new(cx, &problem.sides, problem.strict)?;
    let wants_chain = goal.least < goal.most.min(runs.bound);
    let mut best = if wants_chain { chain_by_runs(cx, tuning, problem, &runs)? } else { cx.buf() };
    // Loose bounds are not worth the little that is left.
    if wants_chain && !is_near(tuning, best.len(), &runs) && is_too_tight() {
        return Ok((None, best));
    }
    let joint = joint(cx, tuning, &problem.sides, problem.strict, &runs, goal.least.max(best.len()))?;
    if let Some(joint) = joint.as_ref().filter(|_| wants_chain) {
        let other = by_level(cx, tuning, problem, &runs, Promise::Joint(joint))?;
        if other.len() > best.len() {
            best = other;
        }
    }
    Ok((Some(Bounds { runs, joint }), best))
}

/// The joint bound, where it may help. It cannot if the order is strict, or a `known` length nearly meets the runs.
pub fn joint<'m>(
    cx: &Cx<'m, '_>,
    tuning: &Tuning,
    sides: &[Side],
    strict: bool,
    runs: &Runs,
    known: usize,
) -> Result<Option<Joint<'m>>> {
    if strict || is_near(tuning, known, runs) {
        return Ok(None);
    }
    Joint::new(cx, &tuning.joint, sides, &runs.longest, tuning.joint_room.given(cx))
}

fn chain_by_runs<'m>(cx: &Cx<'m, '_>, tuning: &Tuning, problem: &Problem, runs: &Runs) -> Result<Chain<'m>> {
    if problem.strict {
        return beam::search(cx, &tuning.beam, problem, runs);
    }
    let is_few = problem.effective_symbols(cx)? <= tuning.auto.few_letters;
    by_level(cx, tuning, problem, runs, if is_few { Promise::Shorter } else { Promise::Product })
}

fn by_level<'m>(
    cx: &Cx<'m, '_>,
    tuning: &Tuning,
    problem: &Problem,
    runs: &Runs,
    promise: Promise,
) -> Result<Chain<'m>> {
    if tuning.auto.searches_by_level { ridge::search(cx, problem, runs, promise) } else { Ok(cx.buf()) }
}

/// Whether a length nearly meets the runs.
fn is_near(tuning: &Tuning, length: usize, runs: &Runs) -> bool {
    length >= runs.bound - runs.bound / tuning.auto.near_divisor
}
