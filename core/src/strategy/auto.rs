//! The choice of method for a pair. `docs/algorithm.md` has the same numbered steps.
//!
//! Each engine is tried in order of its least cost, counts its work as it goes, and stops when the next would have been
//! cheaper. So a wrong guess, or an input that changes character, costs a constant factor.

use super::survey::{self, Survey};
use super::tuning::Tuning;
use crate::bounds::greedy;
use crate::bounds::runs::Runs;
use crate::engine::letters::grid;
use crate::engine::sweep::{Limits, Narrowing, Sweep, trace};
use crate::engine::trail::{Sampling, Searched};
use crate::engine::{letters, probe, quadratic};
use crate::model::answer::{Answer, Goal, Outcome};
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::{Error, Result, if_it_fits};

pub fn solve<'m>(cx: &Cx<'m, '_>, tuning: &Tuning, problem: &Problem<'m>, goal: Goal) -> Result<Answer<'m>> {
    // 1. The ceiling: no chain has more than all it can take of every symbol, and one may have just that.
    let ceiling = problem.ceiling(cx)?;
    let goal = Goal { most: goal.most.min(ceiling), ..goal };
    if goal.most < goal.least.max(1) {
        return Ok(Answer::of_length(cx, 0));
    }
    let all_of = |symbol| problem.most_of(symbol);
    if greedy::fits(cx, problem, all_of)? {
        if !goal.trace {
            return Ok(Answer::of_length(cx, ceiling));
        }
        return Answer::of_chain(cx, greedy::chain(cx, problem, ceiling, all_of)?);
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

    // 4. Four letters, by a grid of cuts, unless very many of those tie.
    if !problem.strict && problem.symbols() == letters::four::SYMBOLS {
        let budget = estimate.quadratic.min(tuning.auto.four_allowance * problem.size() as u64);
        let refined = letters::four::solve(cx, problem, goal, tuning.auto.four_visit_cost, budget);
        if let Some(Outcome::Done(answer)) = if_it_fits(refined)? {
            return Ok(answer);
        }
        cx.expect_at_least(estimate.linear);
    }

    // 5. The probe, for as long as its cost stays about linear.
    if let Outcome::Done(searched) = run_probe(cx, tuning, problem, goal)? {
        return answer(cx, tuning, problem, searched);
    }
    cx.expect_at_least(estimate.linear);

    // 6. The sweep without bounds. Those cost a sort or so, which a sweep with few pairs would not win back.
    let mut sweep = new_sweep(cx, tuning, problem, goal)?;
    if let Outcome::Done(()) = sweep.advance(cx, estimate.trial_limits(cx, tuning))? {
        return answer(cx, tuning, problem, sweep.finish());
    }
    cx.expect_at_least(estimate.linear);

    // 7. Bounds from above and below. From here on, only a chain that beats the best one so far is of interest.
    let Some(Survey { runs, best }) = run_survey(cx, tuning, problem, goal, estimate.likely)? else {
        return finish(cx, tuning, problem, sweep, None, goal);
    };
    let goal = Goal { least: goal.least.max(best.len() + 1), most: goal.most.min(runs.bound), ..goal };
    if goal.least > goal.most {
        return Answer::of_chain(cx, best);
    }

    let better = finish(cx, tuning, problem, sweep, Some(runs), goal)?;
    if better.length >= goal.least { Ok(better) } else { Answer::of_chain(cx, best) }
}

/// The last three steps. The sweep goes on from where its trial paused.
fn finish<'m>(
    cx: &Cx<'m, '_>,
    tuning: &Tuning,
    problem: &Problem,
    sweep: Sweep<'m, '_>,
    runs: Option<Runs>,
    goal: Goal,
) -> Result<Answer<'m>> {
    let quadratic = quadratic::cost(&tuning.quadratic, problem.lengths(), goal.most);
    let patience = patience_before_grid(tuning, problem).filter(|&patience| patience < quadratic);

    // 8. The sweep, pruned by the bounds, and in bands if it outgrows its room.
    // In a strict order it can do without them, and does if it needs their memory.
    let can_spare_runs = problem.strict && runs.is_some();
    let narrowing = if can_spare_runs { Narrowing::WhileItHelps } else { Narrowing::Always };
    let mut searched = match run_sweep(cx, tuning, sweep, runs.as_ref(), goal, patience.unwrap_or(quadratic), narrowing)
    {
        Err(Error::MemoryLimit) if can_spare_runs => {
            drop(runs);
            return finish(cx, tuning, problem, new_sweep(cx, tuning, problem, goal)?, None, goal);
        }
        outcome => outcome?,
    };

    // 9. For a few letters on which that is slow, a grid of all their cuts. If very many tie, the sweep once more.
    if searched.is_none() && patience.is_some() {
        let limits = grid::Limits { budget: quadratic / tuning.auto.grid_divisor, room: tuning.grid_room.given(cx) };
        if let Some(Outcome::Done(answer)) = if_it_fits(grid::solve(cx, &tuning.grid, problem, goal, limits))? {
            return Ok(answer);
        }
        let sweep = new_sweep(cx, tuning, problem, goal)?;
        searched = run_sweep(cx, tuning, sweep, runs.as_ref(), goal, quadratic, narrowing)?;
    }
    drop(runs);
    match searched {
        Some(searched) => answer(cx, tuning, problem, searched),
        // 10. The dynamic program, where the significant pairs are so many that it is the cheaper.
        None => quadratic::solve(cx, &tuning.quadratic, problem, goal),
    }
}

/// What the sweep may cost before the grid is tried: about what that takes on random letters. `None` if it does not
/// apply.
fn patience_before_grid(tuning: &Tuning, problem: &Problem) -> Option<u64> {
    let (letters, size) = (problem.symbols() as u64, problem.size() as u64);
    let applies = !problem.strict && problem.symbols() <= tuning.auto.grid_letters;
    applies.then(|| tuning.auto.grid_patience * letters * letters * size)
}

/// `None` if it seems to need more than `budget` cycles.
fn run_sweep<'m, 'p>(
    cx: &Cx<'m, '_>,
    tuning: &Tuning,
    mut sweep: Sweep<'m, 'p>,
    runs: Option<&'p Runs>,
    goal: Goal,
    budget: u64,
    narrowing: Narrowing,
) -> Result<Option<Searched<'m>>> {
    // If the caps do not fit, it goes on unpruned. The runs are then dead weight, but the sweep may borrow them.
    if let Some(runs) = runs {
        if_it_fits(sweep.aim(cx, runs, goal.least))?;
    }
    match sweep.advance(cx, Limits { budget, room: tuning.live_room.given(cx), narrowing })? {
        Outcome::Done(()) => Ok(Some(sweep.finish())),
        Outcome::Paused | Outcome::TooCostly => Ok(None),
        // The call's next route wastes less memory.
        Outcome::OutOfRoom => Err(Error::MemoryLimit),
    }
}

/// If the probe meets the memory limit with its trail, it tries again with a thinner one.
fn run_probe<'m>(cx: &Cx<'m, '_>, tuning: &Tuning, problem: &Problem, goal: Goal) -> Result<Outcome<Searched<'m>>> {
    let room = tuning.probe_room.given(cx);
    let search = |trail_room: usize| {
        let sampling = goal.trace.then(|| Sampling::all_within(trail_room));
        if_it_fits(probe::search(cx, &tuning.probe, problem, goal.most, sampling, room))
    };
    let mut outcome = search(room)?;
    if outcome.is_none() && goal.trace {
        outcome = search(room / tuning.auto.thin_trail_divisor)?;
    }
    Ok(outcome.unwrap_or(Outcome::OutOfRoom))
}

/// `None` if the memory limit leaves no room for bounds.
fn run_survey<'m>(
    cx: &Cx<'m, '_>,
    tuning: &Tuning,
    problem: &Problem,
    goal: Goal,
    likely: u64,
) -> Result<Option<Survey<'m>>> {
    if !survey::is_affordable(cx, tuning, problem) {
        return Ok(None);
    }
    if_it_fits(survey::survey(cx, tuning, problem, goal, likely))
}

fn answer<'m>(cx: &Cx<'m, '_>, tuning: &Tuning, problem: &Problem, searched: Searched<'m>) -> Result<Answer<'m>> {
    trace::answer(cx, &tuning.sweep, problem, searched, tuning.live_room.given(cx))
}

fn new_sweep<'m, 'p>(cx: &Cx<'m, '_>, tuning: &'p Tuning, problem: &'p Problem, goal: Goal) -> Result<Sweep<'m, 'p>> {
    let sampling = goal.trace.then(|| Sampling::all_within(tuning.trail_room.given(cx)));
    Sweep::new(cx, &tuning.sweep, problem, goal.most, sampling)
}

/// What a problem will cost, in cycles, as far as its counts tell.
struct Estimate {
    /// By the dynamic program.
    quadratic: u64,
    /// By another method: at the least, and if it has to look at every matching pair.
    linear: u64,
    likely: u64,
    /// Whether there are only a few matching pairs for each element.
    is_sparse: bool,
}

impl Estimate {
    fn of(cx: &Cx, tuning: &Tuning, problem: &Problem, goal: Goal) -> Result<Self> {
        let (size, pairs) = (problem.size() as u64, problem.matching_pairs(cx)?);
        let quadratic = quadratic::cost(&tuning.quadratic, problem.lengths(), goal.most);
        let linear = tuning.auto.element_cost * size;
        let by_pairs = pairs.saturating_mul(tuning.auto.pair_cost).saturating_add(linear);
        let is_sparse = pairs <= tuning.auto.sparse_pairs.saturating_mul(size);
        Ok(Self { quadratic, linear, likely: quadratic.min(by_pairs), is_sparse })
    }

    /// How far the sweep may go without bounds.
    fn trial_limits(&self, cx: &Cx, tuning: &Tuning) -> Limits {
        let room = tuning.live_room.given(cx);
        if self.is_sparse {
            return Limits { budget: self.quadratic, room, narrowing: Narrowing::Always };
        }
        let affordable = usize::try_from(self.linear / tuning.auto.live_pair_cost).unwrap_or(usize::MAX);
        Limits { budget: self.linear, room: room.min(affordable), narrowing: Narrowing::Never }
    }
}
