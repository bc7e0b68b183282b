//! The steps of a call on a pair: rank, bound, solve, write out.

use super::call::{Call, Route};
use super::{Algorithm, auto};
use crate::bounds::runs;
use crate::engine::prefix_table::PrefixTable;
use crate::engine::quadratic::{self, Rules};
use crate::engine::sweep::{self, LivePair};
use crate::engine::{UNFOLDING_SHARE, duraj, tiny};
use crate::model::answer::{Answer, Goal, Pairs};
use crate::model::pair::{Chain, Pair, SignificantPair};
use crate::model::problem::Problem;
use crate::model::subsequence::Subsequence;
use crate::prepare::{Keys, rank, scan};
use crate::runtime::context::Cx;
use crate::runtime::error::{Error, Result};
use std::ops::ControlFlow;

/// Until an engine knows better, the progress bar takes a call to cost this many rankings.
const FIRST_GUESS: u64 = 16;
/// Beyond this many values, ranking is small beside what it can save.
const SHORT: usize = 2048;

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
            let length = |cx: &Cx, route| self.pair_length(cx, route, inputs);
            self.try_routes(input_size(inputs), self.pair_routes(), length)?
        };
        Ok(self.screened(length))
    }

    pub fn solve(&self, inputs: Inputs) -> Result<Subsequence> {
        self.check_algorithm()?;
        self.try_routes(input_size(inputs), self.pair_routes(), |cx, route| {
            Subsequence::of_chain(cx, &self.pair_chain(cx, route, inputs)?)
        })
    }

    pub fn significant_pairs(&self, inputs: Inputs, visit: Option<Visitor>) -> Result<u64> {
        self.require_strict_order()?;
        // Pairs once shown cannot be taken back, so there is no second try: under a limit, the first is the lean one.
        let route = Route { algorithm: Algorithm::Auto, lean: self.arena.is_limited() };
        self.try_routes(input_size(inputs), [route], |cx, _| {
            let show = |LivePair { x, y, level }| {
                let pair = SignificantPair { a_index: x as usize - 1, b_index: y as usize - 1, length: level as usize };
                if visit.is_some_and(|visit| visit(pair).is_break()) { Err(Error::Cancelled) } else { Ok(()) }
            };
            Ok(sweep::exhaust(cx, &self.rank(cx, inputs)?, visit.and(Some(&show)))?.0)
        })
    }

    pub fn prefix_table(&self, inputs: Inputs) -> Result<PrefixTable> {
        self.require_strict_order()?;
        self.try_routes(input_size(inputs), self.own_routes(), |cx, _| {
            let (_, live) = sweep::exhaust(cx, &self.rank(cx, inputs)?, None)?;
            PrefixTable::new(cx, live)
        })
    }

    /// The length within a call that is under way. One below the minimum may come back shorter still.
    pub fn pair_length(&self, cx: &Cx, route: Route, inputs: Inputs) -> Result<usize> {
        if self.is_tiny(inputs) {
            return tiny::solve(self.isa, inputs, self.options.order.is_strict(), None);
        }
        if route.algorithm == Algorithm::Auto && scan::are_equal(cx, inputs)? {
            return self.twin_length(cx, inputs[0]);
        }
        if let Some(length) = self.short_length(cx, route.algorithm, inputs)? {
            return Ok(length);
        }
        Ok(self.search(cx, route.algorithm, inputs, false)?.map_or(0, |(_, answer)| answer.length))
    }

    /// The chain within a call that is under way. It is empty if it would be below the minimum length.
    pub fn pair_chain<'m>(&self, cx: &Cx<'m, '_>, route: Route, inputs: Inputs) -> Result<Chain<'m>> {
        if self.is_tiny(inputs) {
            let mut chain = [Pair::ORIGIN; tiny::COLUMNS];
            let length = tiny::solve(self.isa, inputs, self.options.order.is_strict(), Some(&mut chain))?;
            return cx.collect(self.screened(length), |place| chain[place]);
        }
        if route.algorithm == Algorithm::Auto && scan::are_equal(cx, inputs)? {
            return self.twin_chain(cx, inputs[0]);
        }
        match self.search(cx, route.algorithm, inputs, true)? {
            Some((problem, answer)) => route.algorithm.unfold(cx, &problem, answer),
            None => Ok(cx.buf()),
        }
    }

    /// What to try, in turn, while the memory limit is met.
    pub fn pair_routes(&self) -> impl Iterator<Item = Route> {
        let last_resort = Route { algorithm: Algorithm::Quadratic, lean: true };
        self.own_routes().into_iter().chain((self.options.algorithm == Algorithm::Auto).then_some(last_resort))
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
        self.options.algorithm != Algorithm::Duraj && n.min(m) <= tiny::COLUMNS && n.max(m) <= self.tuning.tiny_rows
    }

    /// The length straight from the dynamic program, if that is about as cheap as ranking.
    fn short_length(&self, cx: &Cx, algorithm: Algorithm, inputs: Inputs) -> Result<Option<usize>> {
        let (lengths, strict) = (inputs.map(|input| input.len()), self.options.order.is_strict());
        let (most, size) = (lengths[0].min(lengths[1]), input_size(inputs));
        let is_short = quadratic::cost(cx, lengths, most) <= cx.tuning.element_cost / 3 * size as u64;
        if algorithm == Algorithm::Duraj || !is_short || most < self.options.min_length || size > SHORT {
            return Ok(None);
        }
        let Some(([a, b], symbols)) = rank::elements(cx, inputs, strict)? else { return Ok(None) };
        quadratic::length(cx, [&a, &b], Rules { symbols, strict, most }).map(Some)
    }

    fn rank<'m>(&self, cx: &Cx<'m, '_>, inputs: Inputs) -> Result<Problem<'m>> {
        cx.expect(FIRST_GUESS * rank::COST * input_size(inputs) as u64);
        rank::rank(cx, inputs, self.options.order.is_strict())
    }

    /// The answer, unless it is empty or below the minimum length. Bounds are tried from the cheapest.
    fn search<'m>(
        &self,
        cx: &Cx<'m, '_>,
        algorithm: Algorithm,
        inputs: Inputs,
        trace: bool,
    ) -> Result<Option<(Problem<'m>, Answer<'m>)>> {
        // The paper's algorithm runs on one thread, its ranking included.
        let cx = if algorithm == Algorithm::Duraj && cx.threads > 1 { &cx.alone() } else { cx };
        let least = self.options.min_length.max(1);
        if inputs.iter().any(|input| input.len() < least) {
            return rank::refuse_nan(cx, inputs).map(|()| None);
        }
        let problem = self.rank(cx, inputs)?;
        let mut most = problem.ceiling(cx)?;
        if 1 < least && least <= most {
            most = most.min(runs::bound(cx, &problem, least)?);
        }
        if most < least {
            return Ok(None);
        }
        let answer = algorithm.solve(cx, &problem, Goal { least, most, trace })?;
        Ok((answer.length >= least).then_some((problem, answer)))
    }
}

impl Algorithm {
    fn solve<'m>(self, cx: &Cx<'m, '_>, problem: &Problem<'m>, goal: Goal) -> Result<Answer<'m>> {
        match self {
            Self::Auto => auto::solve(cx, problem, goal),
            Self::Duraj => duraj::solve(cx, problem, goal, cx.tuning.frequent_divisor),
            Self::Quadratic => quadratic::solve(cx, problem, goal),
        }
    }

    /// Writes out the chain of a traced answer to `problem`, solving the regions that it left for later.
    fn unfold<'m>(self, cx: &Cx<'m, '_>, problem: &Problem<'m>, mut answer: Answer<'m>) -> Result<Chain<'m>> {
        let mut chain = cx.filled(answer.length, Pair::default())?;
        let (mut pending, mut offset, mut expected) = (cx.buf(), 0, 0.0);
        loop {
            let share = cx.meter.map_or(0.0, |meter| UNFOLDING_SHARE * meter.spent() / answer.parts.len() as f64);
            while let Some(part) = answer.parts.pop() {
                let place = offset + part.places.start..offset + part.places.end;
                match part.pairs {
                    Pairs::Known(links) => chain[place].copy_from_slice(&links),
                    Pairs::Within(region) => {
                        pending.push((region, place, share))?;
                        expected += share;
                    }
                }
            }
            let Some((region, place, share)) = pending.pop() else { return Ok(chain) };
            expected -= share;
            if let Some(meter) = cx.meter {
                meter.expect(share);
                meter.expect_later(expected.max(0.0));
            }
            let goal = Goal { least: place.len(), most: place.len(), trace: true };
            (answer, offset) = (self.solve(cx, &problem.restrict(cx, &region)?, goal)?, place.start);
            assert_eq!(answer.length, place.len(), "a region holds the chain that was found in it");
        }
    }
}
