//! The choice of method for a pair. `docs/algorithm.md` has the same numbered steps.
//!
//! Each engine is tried in order of its least cost, counts its work as it goes, and stops when the next would have been
//! cheaper. So a wrong guess, or an input that changes character, costs a constant factor.

use super::tuning::Tuning;
use super::{bounding, trace};
use crate::bounds::{Bounds, greedy};
use crate::engine::letters::grid;
use crate::engine::probe::Probe;
use crate::engine::sweep::{Limits, Sweep};
use crate::engine::trail::{Sampling, Searched, Trail};
use crate::engine::{letters, quadratic};
use crate::model::answer::{Answer, Goal, Outcome};
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;

pub fn solve<'m>(cx: &Cx<'m, '_>, tuning: &Tuning, problem: &Problem<'m>, goal: Goal) -> Result<Answer<'m>> {
    // 1. The ceiling: no chain has more than all it can take of every symbol, and one may have just that.
    let ceiling = problem.ceiling(cx)?;
    let goal = Goal { most: goal.most.min(ceiling), ..goal };
    if goal.most < goal.least.max(1) {
        return Ok(Answer::of_length(cx, 0));
    }
    let all_of = |symbol| problem.most_of(symbol);
    if tuning.auto.checks_ceiling && greedy::fits(cx, &problem.sides, all_of)? {
        return greedy::answer(cx, problem, goal, ceiling, all_of);
    }

    // 2. Two or three letters need no search.
    if !problem.strict && problem.symbols() <= tuning.auto.most_letters {
        return letters::three::solve(cx, problem, goal);
    }

    // 3. The dynamic program, if it is cheaper than any other method could be.
    let estimate = Estimate::of(cx, tuning, problem, goal)?;
    if estimate.quadratic <= estimate.linear {
        return quadratic::solve(cx, &tuning.quadratic, problem, goal);
    }
    cx.expect_at_least(estimate.linear);

    // 4. A grid of cuts. Four letters need only the middle one. More get a trial, which is enough for signals that dwell.
    if let Some(answer) = by_cuts(cx, tuning, problem, goal, &estimate)? {
        return Ok(answer);
    }
    cx.expect_at_least(estimate.linear);

    // 5. The probe, for as long as its cost stays about linear.
    let trail = goal.trace.then(|| Trail::new(cx, Sampling::all_within(tuning.probe_trail_room.given(cx))));
    let room = if goal.trace { tuning.traced_probe_room } else { tuning.probe_room };
    let mut probe = Probe::new(cx, &tuning.probe, problem, goal.most, room.given(cx), trail)?;
    if probe.advance(cx)? {
        return trace::answer(cx, tuning, problem, probe.finish());
    }
    cx.expect_at_least(estimate.linear);
    let mut head = probe.into_head(cx, if tuning.auto.hands_over { tuning.live_room.given(cx) } else { 0 })?;
    if let Some(trail) = &mut head.trail {
        trail.set_room(cx, tuning.trail_room.given(cx))?;
    }

    // 6. The sweep from there on, without bounds. Those cost a sort or so, which a sweep with few pairs would not win back.
    let mut sweep = Sweep::new(cx, &tuning.sweep, problem, goal.most, head)?;
    if let Outcome::Done(()) = sweep.advance(cx, estimate.trial_limits(cx, tuning))? {
        return trace::answer(cx, tuning, problem, sweep.finish());
    }
    cx.expect_at_least(estimate.linear);
    with_bounds(cx, tuning, problem, goal, &estimate, sweep)
}

/// The remaining steps. The `sweep` goes on from where its trial stopped.
fn with_bounds<'m>(
    cx: &Cx<'m, '_>,
    tuning: &Tuning,
    problem: &Problem<'m>,
    goal: Goal,
    estimate: &Estimate,
    sweep: Sweep<'m, '_>,
) -> Result<Answer<'m>> {
    // 7. Bounds from above and below. From here on, only a chain that beats the best one so far is of interest.
    let (bounds, chain) = bounding::find(cx, tuning, problem, goal)?;
    let mut best = Answer::of_chain(cx, chain)?;
    if !goal.trace {
        best = Answer::of_length(cx, best.length);
    }
    let most = bounds.as_ref().map_or(goal.most, |bounds| bounds.most().min(goal.most));
    let goal = Goal { least: goal.least.max(best.length + 1), most, ..goal };
    if goal.least > goal.most {
        return Ok(best);
    }

    let ending = beat(cx, tuning, problem, goal, estimate, sweep, bounds.as_ref())?;
    drop(bounds);
    let better = match ending {
        Ending::Swept(searched) => trace::answer(cx, tuning, problem, searched)?,
        Ending::Answered(answer) => answer,
        // 11. The dynamic program, where the significant pairs are so many that it is the cheaper.
        Ending::TooCostly => quadratic::solve(cx, &tuning.quadratic, problem, goal)?,
    };
    Ok(if better.length >= goal.least { better } else { best })
}

/// How the search for a better chain ended.
enum Ending<'m> {
    Swept(Searched<'m>),
    Answered(Answer<'m>),
    TooCostly,
}

fn beat<'m, 'p>(
    cx: &Cx<'m, '_>,
    tuning: &Tuning,
    problem: &Problem,
    goal: Goal,
    estimate: &Estimate,
    mut sweep: Sweep<'m, 'p>,
    bounds: Option<&'p Bounds>,
) -> Result<Ending<'m>> {
    let quadratic = quadratic::cost(&tuning.quadratic, problem.lengths(), goal.most);
    let ends_within = |sweep: &mut Sweep<'m, 'p>, budget: u64| {
        let limits = Limits { budget: budget.min(quadratic), room: tuning.live_room.given(cx), takes_bands: true };
        sweep.advance(cx, limits).map(|outcome| outcome.done().is_some())
    };

    if let Some(bounds) = bounds {
        // 8. If the chain to beat is poor, the sweep aimed near the bound. That soon fails, unless the sides share a
        // long stretch that the search for a chain has missed.
        let high = goal.most - goal.most / tuning.auto.high_aim_divisor;
        if goal.least < high.min(goal.most / 3 * 2) {
            sweep.aim(cx, bounds, high)?;
            if ends_within(&mut sweep, estimate.by_pairs)? && sweep.has_reached_target() {
                return Ok(Ending::Swept(sweep.finish()));
            }
            sweep.restart(cx)?;
        }
        sweep.aim(cx, bounds, goal.least)?;
    }

    // 9. The sweep, pruned by the bounds.
    let by_grid = estimate.grid.filter(|&by_grid| by_grid < quadratic);
    if ends_within(&mut sweep, by_grid.unwrap_or(quadratic))? {
        return Ok(Ending::Swept(sweep.finish()));
    }

    // 10. If that is slow and the letters are few, the grid of cuts. If very many tie, the sweep once more.
    if by_grid.is_some() {
        sweep.restart(cx)?;
        let (budget, room) = (quadratic / tuning.auto.grid_divisor, tuning.grid_room.given(cx));
        let limits = grid::Limits { budget, room, is_trial: false };
        if let Outcome::Done(answer) = grid::solve(cx, &tuning.grid, problem, goal, limits)? {
            return Ok(Ending::Answered(answer));
        }
        if ends_within(&mut sweep, quadratic)? {
            return Ok(Ending::Swept(sweep.finish()));
        }
    }
    Ok(Ending::TooCostly)
}

/// Step 4. `None` if it does not apply, or very many cuts tie.
fn by_cuts<'m>(
    cx: &Cx<'m, '_>,
    tuning: &Tuning,
    problem: &Problem,
    goal: Goal,
    estimate: &Estimate,
) -> Result<Option<Answer<'m>>> {
    let (costs, size) = (&tuning.auto, problem.size() as u64);
    if estimate.grid.is_none() {
        return Ok(None);
    }
    let outcome = if problem.symbols() == letters::four::SYMBOLS && costs.four_allowance > 0 {
        let budget = estimate.quadratic.min(costs.four_allowance * size);
        letters::four::solve(cx, problem, goal, costs.four_visit_cost, budget)?
    } else {
        let limits =
            grid::Limits { budget: costs.grid_trial_cost * size, room: tuning.grid_room.given(cx), is_trial: true };
        grid::solve(cx, &tuning.grid, problem, goal, limits)?
    };
    Ok(outcome.done())
}

/// What a problem will cost, in cycles, as far as its counts tell.
struct Estimate {
    /// By the dynamic program.
    quadratic: u64,
    /// By another method: at the least, and if it has to look at every matching pair.
    linear: u64,
    by_pairs: u64,
    /// Whether there are only a few matching pairs for each element.
    is_sparse: bool,
    /// By the grid of cuts, were the letters random. `None` if it does not apply.
    grid: Option<u64>,
}

impl Estimate {
    fn of(cx: &Cx, tuning: &Tuning, problem: &Problem, goal: Goal) -> Result<Self> {
        let (costs, size, pairs) = (&tuning.auto, problem.size() as u64, problem.matching_pairs(cx)?);
        let quadratic = quadratic::cost(&tuning.quadratic, problem.lengths(), goal.most);
        let linear = costs.element_cost * size;
        let by_pairs = pairs.saturating_mul(costs.pair_cost).saturating_add(linear);
        let is_sparse = pairs <= costs.sparse_pairs.saturating_mul(size);

        let mut grid = None;
        if !problem.strict && problem.symbols() <= costs.grid_symbols {
            let letters = problem.effective_symbols(cx)?;
            let cuts = costs.grid_letters.min(problem.symbols() as u64);
            grid = (letters <= costs.grid_letters).then(|| costs.grid_cost * letters * cuts * size);
        }
        Ok(Self { quadratic, linear, by_pairs, is_sparse, grid })
    }

    /// How far the sweep may go without bounds.
    fn trial_limits(&self, cx: &Cx, tuning: &Tuning) -> Limits {
        let room = tuning.live_room.given(cx);
        if self.is_sparse {
            return Limits { budget: self.quadratic, room, takes_bands: true };
        }
        let affordable = usize::try_from(self.linear / tuning.auto.live_pair_cost).unwrap_or(usize::MAX);
        Limits { budget: self.linear, room: room.min(affordable), takes_bands: false }
    }
}
