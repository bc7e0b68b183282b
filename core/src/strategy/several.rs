//! The steps of a call on any number of sequences, and the searches that three or more take.
//!
//! Fronts can grow exponentially with the number of sequences, but only with the slack between the length that a
//! search aims at and the bound. So a narrow search finds a chain to beat, and if that is near the bound, exact
//! searches aim ever lower from the bound down.

use super::Algorithm;
use super::call::Call;
use crate::engine::several::bounds::{Runs, take_everything};
use crate::engine::several::{Found, Plan, search};
use crate::model::group::Group;
use crate::model::subsequence::Subsequence;
use crate::prepare::scan::total_len;
use crate::prepare::{Keys, group};
use crate::runtime::context::Cx;
use crate::runtime::error::{Error, Result};

/// These take a number of inputs that has passed `check_algorithm_for`.
impl Call<'_> {
    pub fn length_n(&self, inputs: &[&dyn Keys]) -> Result<usize> {
        match *inputs {
            [input] => self.length_of_one(input),
            [a, b] => self.length([a, b]),
            _ => self.try_routes(total_len(inputs), self.own_routes(), |cx, _| {
                let group = self.rank_group(cx, inputs)?;
                Ok(self.screened(self.longest_chain(cx, &group, false)?.length))
            }),
        }
    }

    pub fn solve_n(&self, inputs: &[&dyn Keys]) -> Result<Subsequence> {
        match *inputs {
            [input] => self.solve_one(input),
            [a, b] => self.solve([a, b]),
            _ => self.try_routes(total_len(inputs), self.own_routes(), |cx, _| {
                let group = self.rank_group(cx, inputs)?;
                let found = self.longest_chain(cx, &group, true)?;
                write_out(cx, &group, &found.symbols[..self.screened(found.length)])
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
        group::rank(cx, inputs, self.options.order.is_strict())
    }

    /// A longest chain. If that is below the minimum length, it may be a shorter one.
    fn longest_chain<'m>(&self, cx: &Cx<'m, '_>, group: &Group, trace: bool) -> Result<Found<'m>> {
        let tuning = self.tuning.several;
        if let Some(symbols) = take_everything(cx, group)? {
            return Ok(Found { length: symbols.len(), symbols, is_exact: true });
        }
        let least = self.options.min_length;
        let exact = Plan {
            least,
            most: group.ceiling - 1,
            runs: None,
            width: usize::MAX,
            trace,
            is_last: true,
            cached_levels: tuning.cached_levels,
        };
        if !group.has_repeats {
            // With one matching tuple for each symbol, bounds would cost about as much as they could save.
            return search(cx, group, exact);
        }
        let mut best = search(cx, group, Plan { width: tuning.narrow_width, is_last: false, ..exact })?;
        if best.is_exact || best.length >= exact.most {
            return Ok(best);
        }

        let runs = Runs::new(cx, group, tuning.cached_tails)?;
        let mut most = exact.most.min(runs.bound);
        let is_near = most - best.length <= most / tuning.near_divisor;
        let mut slack = if is_near { 0 } else { most };
        while most > best.length && most >= least {
            let target = most.saturating_sub(slack).max(best.length + 1).max(least);
            let is_last = target == least.max(best.length + 1);
            let found = search(cx, group, Plan { least: target, most, runs: Some(&runs), is_last, ..exact })?;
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

/// The earliest indices of a chain's symbols in each member.
fn write_out(cx: &Cx, group: &Group, symbols: &[u32]) -> Result<Subsequence> {
    Subsequence::filled_by(cx, group.members.len(), symbols.len(), |indices| {
        for (member, indices) in group.members.iter().zip(indices.chunks_mut(symbols.len().max(1))) {
            let mut position = 0;
            for (index, &symbol) in indices.iter_mut().zip(symbols) {
                position = member.positions[member.successor(symbol, position).expect("the chain is common")];
                *index = position as usize - 1;
                cx.tick(20)?;
            }
        }
        Ok(())
    })
}
