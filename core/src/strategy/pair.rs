//! The steps of a call on a pair: rank, bound, solve, write out.

use super::call::Call;
use super::ladder::{ONE_METHOD, Rung};
use super::unfold::unfold;
use super::{Algorithm, auto};
use crate::bounds::runs;
use crate::engine::prefix_table::PrefixTable;
use crate::engine::quadratic::{self, Rules};
use crate::engine::trail::TrailPair;
use crate::engine::{duraj, sweep, tiny};
use crate::model::answer::{Answer, Goal};
use crate::model::pair::{Chain, Pair, SignificantPair};
use crate::model::problem::Problem;
use crate::model::subsequence::Subsequence;
use crate::prepare::{Keys, rank, scan};
use crate::runtime::context::Cx;
use crate::runtime::error::{Error, Result};
use std::ops::ControlFlow;

type Inputs<'a> = [&'a dyn Keys; 2];

/// Receives a significant pair, and says whether to go on.
pub type Visitor<'a> = &'a dyn Fn(SignificantPair) -> ControlFlow<()>;

fn input_size([a, b]: Inputs) -> usize {
    a.len() + b.len()
}

impl Call<'_> {
    #[inline]
    pub fn length(&self, inputs: Inputs) -> Result<usize> {
        self.check_algorithm()?;
        let length = if self.is_tiny(inputs) {
            // No context is needed, and making one would double the time.
            self.reporting(|_| tiny::solve(self.isa, inputs, self.options.order.is_strict(), None))?
        } else {
            let _steady = self.arena.steady(input_size(inputs));
            let length = |cx: &Cx, rung| self.pair_length(cx, rung, inputs);
            self.descend(input_size(inputs), self.pair_ladder(), length)?
        };
        Ok(self.screened(length))
    }

    pub fn solve(&self, inputs: Inputs) -> Result<Subsequence> {
        self.check_algorithm()?;
        self.descend(input_size(inputs), self.pair_ladder(), |cx, rung| {
            Subsequence::of_chain(cx, &self.pair_chain(cx, rung, inputs)?)
        })
    }

    pub fn significant_pairs(&self, inputs: Inputs, visit: Option<Visitor>) -> Result<u64> {
        self.require_strict_order()?;
        // Pairs once shown cannot be taken back, so there is no second try: under a limit, the first is the lean one.
        let rung = if self.arena.is_limited() { Rung::Lean } else { Rung::Roomy };
        self.descend(input_size(inputs), &[rung], |cx, _| {
            let show = |TrailPair { x, y, level, .. }| {
                let pair = SignificantPair { a_index: x as usize - 1, b_index: y as usize - 1, length: level as usize };
                if visit.is_some_and(|visit| visit(pair).is_break()) { Err(Error::Cancelled) } else { Ok(()) }
            };
            let problem = self.rank(cx, inputs)?;
            Ok(sweep::exhaust(cx, &self.tuning.sweep, &problem, visit.and(Some(&show)))?.significant)
        })
    }

    pub fn prefix_table(&self, inputs: Inputs) -> Result<PrefixTable> {
        self.require_strict_order()?;
        self.descend(input_size(inputs), ONE_METHOD, |cx, _| {
            let swept = sweep::exhaust(cx, &self.tuning.sweep, &self.rank(cx, inputs)?, None)?;
            PrefixTable::new(cx, swept.live)
        })
    }

    /// The length within a call that is under way. One below the minimum may come back shorter still.
    pub fn pair_length(&self, cx: &Cx, rung: Rung, inputs: Inputs) -> Result<usize> {
        if self.is_tiny(inputs) {
            return tiny::solve(self.isa, inputs, self.options.order.is_strict(), None);
        }
        if self.are_twins(cx, rung, inputs)? {
            return self.twin_length(cx, inputs[0]);
        }
        if let Some(length) = self.short_length(cx, self.algorithm_on(rung), inputs)? {
            return Ok(length);
        }
        Ok(self.search(cx, rung, inputs, false)?.map_or(0, |(_, answer)| answer.length))
    }

    /// The chain within a call that is under way. It is empty if it would be below the minimum length.
    pub fn pair_chain<'m>(&self, cx: &Cx<'m, '_>, rung: Rung, inputs: Inputs) -> Result<Chain<'m>> {
        if self.is_tiny(inputs) {
            let mut chain = [Pair::ORIGIN; tiny::COLUMNS];
            let length = tiny::solve(self.isa, inputs, self.options.order.is_strict(), Some(&mut chain))?;
            return cx.collect(self.screened(length), |place| chain[place]);
        }
        if self.are_twins(cx, rung, inputs)? {
            return self.twin_chain(cx, inputs[0]);
        }
        let Some((problem, answer)) = self.search(cx, rung, inputs, true)? else { return Ok(cx.buf()) };
        unfold(cx, &problem, answer, |part, goal| self.solve_problem(cx, rung, part, goal))
    }

    #[inline]
    pub fn check_algorithm(&self) -> Result<()> {
        if self.options.algorithm == Algorithm::Duraj { self.require_strict_order() } else { Ok(()) }
    }

    #[inline]
    fn require_strict_order(&self) -> Result<()> {
        if self.options.order.is_strict() { Ok(()) } else { Err(Error::NeedsStrictOrder) }
    }

    #[inline]
    fn is_tiny(&self, inputs: Inputs) -> bool {
        let [n, m] = inputs.map(|input| input.len());
        let fits = n.min(m) <= tiny::COLUMNS && n.max(m) <= self.tuning.quadratic.tiny_rows;
        fits && self.options.algorithm != Algorithm::Duraj
    }

    /// Whether the sides are equal, and are to be solved as one sequence.
    fn are_twins(&self, cx: &Cx, rung: Rung, inputs: Inputs) -> Result<bool> {
        Ok(self.algorithm_on(rung) == Algorithm::Auto && self.tuning.auto.checks_twins && scan::are_equal(cx, inputs)?)
    }

    /// The length straight from the dynamic program, if that is about as cheap as ranking.
    fn short_length(&self, cx: &Cx, algorithm: Algorithm, inputs: Inputs) -> Result<Option<usize>> {
        let (lengths, strict) = (inputs.map(|input| input.len()), self.options.order.is_strict());
        let (most, size) = (lengths[0].min(lengths[1]), input_size(inputs));
        let (auto, costs) = (&self.tuning.auto, &self.tuning.quadratic);
        let is_short =
            size <= auto.short_size && quadratic::cost(costs, lengths, most) <= auto.short_cost * size as u64;
        if algorithm == Algorithm::Duraj || !is_short || most < self.options.min_length {
            return Ok(None);
        }
        let Some(([a, b], symbols)) = rank::elements(cx, inputs, strict)? else { return Ok(None) };
        quadratic::length(cx, costs, [&a, &b], Rules { symbols, strict, most }).map(Some)
    }

    fn rank<'m>(&self, cx: &Cx<'m, '_>, inputs: Inputs) -> Result<Problem<'m>> {
        cx.expect_at_least(self.tuning.auto.first_guess * input_size(inputs) as u64);
        rank::rank(cx, inputs, self.options.order.is_strict())
    }

    /// The answer, unless it is empty or below the minimum length. Bounds are tried from the cheapest.
    fn search<'m>(
        &self,
        cx: &Cx<'m, '_>,
        rung: Rung,
        inputs: Inputs,
        trace: bool,
    ) -> Result<Option<(Problem<'m>, Answer<'m>)>> {
        // The paper's algorithm runs on one thread, its ranking included.
        let cx = if self.options.algorithm == Algorithm::Duraj { &cx.with_threads(1) } else { cx };
        let least = self.options.min_length.max(1);
        if inputs.iter().any(|input| input.len() < least) {
            return scan::refuse_nan(cx, &inputs).map(|()| None);
        }
        let problem = self.rank(cx, inputs)?;
        let mut most = problem.ceiling(cx)?;
        if 1 < least && least <= most {
            most = most.min(runs::bound(cx, &problem.sides, problem.strict, least)?);
        }
        if most < least {
            return Ok(None);
        }
        let answer = self.solve_problem(cx, rung, &problem, Goal { least, most, trace })?;
        Ok((answer.length >= least).then_some((problem, answer)))
    }

    fn solve_problem<'m>(&self, cx: &Cx<'m, '_>, rung: Rung, problem: &Problem<'m>, goal: Goal) -> Result<Answer<'m>> {
        match self.algorithm_on(rung) {
            Algorithm::Auto => auto::solve(cx, &rung.adapt(self.tuning), problem, goal),
            Algorithm::Duraj => duraj::solve(cx, problem, goal, self.tuning.frequent_divisor),
            Algorithm::Quadratic => quadratic::solve(cx, &self.tuning.quadratic, problem, goal),
        }
    }
}
