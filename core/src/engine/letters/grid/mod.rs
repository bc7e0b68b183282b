//! A few letters, by a coarse grid that is refined where it can still win.
//!
//! A chain is known by its *cuts*: cut k is a point (x, y) with the chain's letters below k before it, and the rest
//! from there on. Between two cuts the chain takes all of their letter that both sides have. Each cut is only known to
//! lie in some `tiles` of a grid. Measuring from the near corner of one tile to the far corner of the next gives an
//! upper bound, and a tile whose bound does not beat the best chain so far is dropped. The rest are halved, until they
//! are points.
//!
//! ```text
//! until the tiles are points, or a cut has none:
//!     now and then, dive: refine only the most promising tiles down to points, for a chain to beat
//!     halve every tile, and turn round
//!     for each letter, in that direction:
//!         take the bounds across it, from the tiles of one cut to those of the next
//! ```
//!
//! On random letters the chains' lengths differ by about √n, so the tiles are most numerous at about that size, when
//! there are about n of them. If very many cuts tie, it stops at its limits.

mod cross;
mod frame;
mod tiles;

use super::counter::Counter;
use crate::model::answer::{Answer, Goal, Outcome};
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;
use tiles::Tiles;

#[derive(Clone, Copy, Debug)]
pub struct Costs {
    /// The cycles for each tile, each time that it is halved.
    pub tile_cost: u64,
    /// A dive keeps one in so many of the tiles, and no fewer than `least_dive` for each cut.
    pub dive_divisor: usize,
    pub least_dive: usize,
}

/// When `solve` gives up.
#[derive(Clone, Copy)]
pub struct Limits {
    /// In cycles.
    pub budget: u64,
    /// In bytes.
    pub room: usize,
    /// Whether to give up as soon as the first dive has failed to rule out most tiles.
    pub is_trial: bool,
}

struct Search<'m, 'p> {
    costs: &'p Costs,
    /// One for each letter.
    counters: Buf<'m, Counter<'m, 'p>>,
    /// How many pairs the best chain so far has of each letter. Empty until there is one.
    best: Buf<'m, usize>,
    /// The least length that is of interest.
    target: usize,
    spent: u64,
}

pub fn solve<'m>(
    cx: &Cx<'m, '_>,
    costs: &Costs,
    problem: &Problem,
    goal: Goal,
    limits: Limits,
) -> Result<Outcome<Answer<'m>>> {
    debug_assert!(!problem.strict);
    let mut search = Search::new(cx, costs, problem, goal)?;
    let mut tiles = Tiles::new(cx, problem, goal.most)?;
    let (mut halvings, mut peak, mut next_dive) = (0, 0, 0);
    while !tiles.is_settled() {
        let count = tiles.count();
        let cost = costs.tile_cost * count as u64;
        if tiles.bytes_to_halve() > limits.room {
            return Ok(Outcome::OutOfRoom);
        }
        let per_cut = count / problem.symbols();
        let kept = costs.least_dive.max(per_cut / costs.dive_divisor);
        let dive_cost = costs.tile_cost * (kept * problem.symbols()) as u64 * u64::from(tiles.halvings_left());
        let dives = per_cut > kept && search.spent >= next_dive;
        // Had none been ruled out, a cut would have 2^`halvings` tiles.
        let most_are_left = per_cut > 4 * kept && (4 * per_cut as u64) >> halvings > 0;
        if search.spent + cost + u64::from(dives) * dive_cost > limits.budget || (limits.is_trial && most_are_left) {
            return Ok(Outcome::TooCostly);
        }
        if !limits.is_trial {
            announce(cx, problem, count, peak, cost);
        }
        peak = peak.max(count);
        halvings += 1;
        if dives {
            search.dive(cx, &tiles, kept)?;
            // Two halvings pass before the next, and more if they are cheap beside a dive.
            next_dive = search.spent + (cost + 1).max(dive_cost);
        }
        search.halve(cx, &mut tiles)?;
    }
    search.take_best(cx, &tiles)?;
    if search.best.is_empty() {
        return Ok(Outcome::Done(Answer::of_length(cx, 0)));
    }
    super::answer(cx, problem, goal, &search.best).map(Outcome::Done)
}

/// Tells the progress bar what is left, before `count` tiles are halved at this `cost`. There have been up to `peak`.
fn announce(cx: &Cx, problem: &Problem, count: usize, peak: usize, cost: u64) {
    /// From near the peak on, the rest costs about so many times the next halving.
    const HALVINGS_LEFT: u64 = 3;
    // Until near their peak, the tiles almost double each time. While they are few, a pause in that says nothing.
    let is_near_peak = count < peak + peak / 2 && peak > problem.size() / 16;
    if is_near_peak {
        cx.expect(HALVINGS_LEFT * cost);
    } else {
        cx.expect_at_least(HALVINGS_LEFT * cost);
    }
}

impl<'m, 'p> Search<'m, 'p> {
    fn new(cx: &Cx<'m, '_>, costs: &'p Costs, problem: &'p Problem, goal: Goal) -> Result<Self> {
        let mut counters = cx.with_capacity(problem.symbols())?;
        for letter in 0..problem.symbols() {
            counters.push(Counter::new(cx, problem, letter)?)?;
        }
        Ok(Self { costs, counters, best: cx.buf(), target: goal.least, spent: 0 })
    }

    fn halve(&mut self, cx: &Cx<'m, '_>, tiles: &mut Tiles<'m>) -> Result<()> {
        self.spent += self.costs.tile_cost * tiles.count() as u64;
        tiles.halve(cx, &self.counters, self.target)
    }

    /// Looks for a better chain among the `kept` best tiles of each cut. It may find none.
    fn dive(&mut self, cx: &Cx<'m, '_>, tiles: &Tiles<'m>, kept: usize) -> Result<()> {
        let mut few = tiles.most_promising(cx, kept)?;
        while !few.is_settled() {
            few = few.most_promising(cx, kept)?;
            self.halve(cx, &mut few)?;
        }
        self.take_best(cx, &few)
    }

    /// If any tiles are left when they are settled, they hold a chain that meets the target.
    fn take_best(&mut self, cx: &Cx<'m, '_>, tiles: &Tiles<'m>) -> Result<()> {
        if !tiles.is_exhausted() {
            self.best = tiles.trace(cx, &self.counters)?;
            let length: usize = self.best.iter().sum();
            debug_assert!(length >= self.target);
            self.target = length + 1;
        }
        Ok(())
    }
}
