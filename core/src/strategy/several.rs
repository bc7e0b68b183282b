//! The steps of a call on any number of sequences, and the searches that three or more take.
//!
//! Fronts can grow exponentially with the number of sequences, but only with the slack between the length that a
//! search aims at and the bound. So a narrow search finds a chain to beat, and if that is near the bound, exact
//! searches aim ever lower from the bound down.

use super::call::Call;
use super::ladder::ONE_METHOD;
use super::{Algorithm, bounding};
use crate::bounds::runs::Runs;
use crate::bounds::{Bounds, greedy};
use crate::engine::several::{Found, Plan, search};
use crate::model::group::Group;
use crate::model::subsequence::Subsequence;
use crate::prepare::scan::total_len;
use crate::prepare::{Keys, rank};
use crate::runtime::context::Cx;
use crate::runtime::error::{Error, Result};

/// These take a number of inputs that has passed `check_algorithm_for`.
impl Call<'_> {
    pub fn length_n(&self, inputs: &[&dyn Keys]) -> Result<usize> {
        match *inputs {
            [input] => self.length_of_one(input),
            [a, b] => self.length([a, b]),
            _ => self.descend(total_len(inputs), ONE_METHOD, |cx, _| {
                let group = self.rank_group(cx, inputs)?;
                Ok(self.screened(self.longest_chain(cx, &group, false)?.length))
            }),
        }
    }

    pub fn solve_n(&self, inputs: &[&dyn Keys]) -> Result<Subsequence> {
        match *inputs {
            [input] => self.solve_one(input),
            [a, b] => self.solve([a, b]),
            _ => self.descend(total_len(inputs), ONE_METHOD, |cx, _| {
                let group = self.rank_group(cx, inputs)?;
                let found = self.longest_chain(cx, &group, true)?;
                write_out(cx, &group, self.screened(found.length), &found.counts)
            }),
        }
    }

    /// Whether the algorithm can take this many sequences, in the solver's order.
    #[inline]
    pub fn check_algorithm_for(&self, count: usize) -> Result<()> {
        if count != 2 && self.options.algorithm != Algorithm::Auto {
            return Err(Error::NeedsAutoAlgorithm);
        }
        self.check_algorithm()
    }

    fn rank_group<'m>(&self, cx: &Cx<'m, '_>, inputs: &[&dyn Keys]) -> Result<Group<'m>> {
        cx.expect_at_least(self.tuning.several.first_guess.saturating_mul(total_len(inputs) as u64));
        let strict = self.options.order.is_strict();
        Group::new(cx, rank::sides(cx, inputs, strict)?, strict)
    }

    /// A longest chain. If that is below the minimum length, it may be a shorter one.
    fn longest_chain<'m>(&self, cx: &Cx<'m, '_>, group: &Group, trace: bool) -> Result<Found<'m>> {
        let tuning = self.tuning.several;
        // Long sequences of few symbols mostly have a chain that takes all it can of each.
        if greedy::fits(cx, &group.sides, |symbol| group.most_of(symbol))? {
            let counts = cx.collect(if trace { group.symbols() } else { 0 }, |symbol| group.most_of(symbol) as u32)?;
            return Ok(Found { length: group.ceiling, counts, is_exact: true });
        }
        let least = self.options.min_length;
        let exact = Plan {
            least,
            most: group.ceiling - 1,
            bounds: None,
            width: usize::MAX,
            trace,
            is_last: true,
            cached_levels: tuning.cached_levels,
        };
        if !group.has_repeats() {
            // With one matching tuple for each symbol, bounds would cost about as much as they could save.
            return search(cx, group, exact);
        }
        let mut best = search(cx, group, Plan { width: tuning.narrow_width, is_last: false, ..exact })?;
        if best.is_exact || best.length >= exact.most {
            return Ok(best);
        }

        let runs = Runs::new(cx, &group.sides, group.strict)?;
        let joint = bounding::joint(cx, self.tuning, &group.sides, group.strict, &runs, best.length)?;
        let bounds = Bounds { runs, joint };
        let mut most = exact.most.min(bounds.most());
        // The narrow search knows nothing of the joint bound, so it may be far off where that is near.
        let is_near = bounds.joint.is_some() || most - best.length <= most / tuning.near_divisor;
        let mut slack = if is_near { 0 } else { most };
        while most > best.length && most >= least {
            let target = most.saturating_sub(slack).max(best.length + 1).max(least);
            let is_last = target == least.max(best.length + 1);
            let found = search(cx, group, Plan { least: target, most, bounds: Some(&bounds), is_last, ..exact })?;
            if found.length > best.length {
                best = found;
            }
            // Either that was the longest chain, or none reaches the target.
            most = target - 1;
            slack += slack / 2 + 1;
        }
        Ok(best)
    }
}

/// The earliest indices in each side of a chain that has these counts, or none if its `length` is 0.
fn write_out(cx: &Cx, group: &Group, length: usize, counts: &[u32]) -> Result<Subsequence> {
    Subsequence::filled_by(cx, group.sides.len(), length, |indices| {
        for (side, indices) in group.sides.iter().zip(indices.chunks_mut(length.max(1))) {
            let count = |symbol: usize| counts[symbol] as usize;
            greedy::write(cx, side, count, indices, |index, position| *index = position as usize - 1)?;
        }
        Ok(())
    })
}
