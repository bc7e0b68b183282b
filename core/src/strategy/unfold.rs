//! Writes out the chain of an answer, by solving the regions that its engine left for later.

use crate::model::answer::{Answer, Goal, Pairs};
use crate::model::pair::{Chain, Pair};
use crate::model::problem::{Problem, Region};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use std::ops::Range;

/// A region that is still to be solved.
struct Pending {
    region: Region,
    /// Where its pairs stand in the whole chain.
    places: Range<usize>,
    /// For the progress bar, the cycles that it should take.
    cost: f64,
}

/// The chain of a traced `answer` to `problem`. `solve` gives the answer for a part of that.
pub fn unfold<'m>(
    cx: &Cx<'m, '_>,
    problem: &Problem<'m>,
    mut answer: Answer<'m>,
    solve: impl Fn(&Problem<'m>, Goal) -> Result<Answer<'m>>,
) -> Result<Chain<'m>> {
    let mut chain = cx.filled(answer.length, Pair::ORIGIN)?;
    let mut pending = cx.buf();
    let mut pending_cost = 0.0;
    // Where the pairs of `answer` start in the chain.
    let mut offset = 0;
    loop {
        let cost = answer.unfolding_cost as f64 / answer.parts.len() as f64;
        while let Some(part) = answer.parts.pop() {
            let places = offset + part.places.start..offset + part.places.end;
            match part.pairs {
                Pairs::Known(pairs) => chain[places].copy_from_slice(&pairs),
                Pairs::Within(region) => {
                    pending.push(Pending { region, places, cost })?;
                    pending_cost += cost;
                }
            }
        }
        let Some(Pending { region, places, cost }) = pending.pop() else { return Ok(chain) };
        pending_cost -= cost;
        if let Some(meter) = cx.meter {
            meter.expect(cost);
            meter.expect_later(pending_cost.max(0.0));
        }
        let goal = Goal { least: places.len(), most: places.len(), trace: true };
        answer = solve(&problem.restrict(cx, &region)?, goal)?;
        assert_eq!(answer.length, places.len(), "a region holds the chain that was found in it");
        offset = places.start;
    }
}
