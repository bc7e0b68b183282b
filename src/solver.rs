//! The options of a call, and the order of its steps: rank, bound, solve, write out.

use crate::context::{Cx, Shared};
use crate::engine::prefix_table::PrefixTable;
use crate::engine::quadratic::{self, Rules};
use crate::engine::sweep::{self, Pair};
use crate::engine::{Algorithm, Answer, Goal, Link, tiny};
use crate::error::{Error, Result};
use crate::prepare::problem::Problem;
use crate::prepare::{Keys, rank, runs};
use crate::progress::{Callback, Meter};
use crate::simd::Isa;
use crate::sys::{Arena, core_count};
use crate::tuning::Tuning;

/// Until an engine knows better, the progress bar takes a call to cost this many rankings.
const FIRST_GUESS: u64 = 16;
/// Beyond this many values, ranking is small beside what it can save.
const SHORT: usize = 2048;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub algorithm: Algorithm,
    pub strict: bool,
    /// 0 means every core.
    pub threads: usize,
    pub min_length: usize,
}

impl Options {
    pub const DEFAULT: Self = Self { algorithm: Algorithm::Auto, strict: true, threads: 1, min_length: 0 };
}

/// Everything that one call runs with.
pub struct Solver<'a> {
    pub inputs: [&'a dyn Keys; 2],
    pub options: Options,
    pub arena: &'a Arena,
    pub isa: Isa,
    pub tuning: &'a Tuning,
    pub progress: Option<Callback<'a>>,
}

/// A chain as the caller gets it: its indices in `a`, then those in `b`.
pub struct Indices(Vec<usize>);

impl Indices {
    fn new(cx: &Cx, chain: &[Link]) -> Result<Self> {
        let mut indices = cx.arena.output(2 * chain.len(), size_of::<Self>())?;
        for position in [|link: &Link| link.x, |link: &Link| link.y] {
            cx.stretches(chain.len(), 2, |range| {
                indices.extend(chain[range].iter().map(|link| position(link) as usize - 1));
                Ok(())
            })?;
        }
        Ok(Self(indices))
    }

    pub fn of(&self, side: usize) -> &[usize] {
        let len = self.0.len() / 2;
        &self.0[side * len..][..len]
    }
}

/// Receives a significant pair's indices and level, and returns whether to cancel.
pub type Visitor<'a> = &'a dyn Fn(usize, usize, usize) -> bool;

impl Solver<'_> {
    pub fn length(&self) -> Result<usize> {
        let length = if self.is_tiny() {
            self.reporting(|_| tiny::solve(self.isa, self.inputs, self.options.strict, None))
        } else {
            self.run(&self.routes(), |cx, algorithm| match self.short_length(cx, algorithm)? {
                Some(length) => Ok(length),
                None => Ok(self.search(cx, algorithm, false)?.map_or(0, |(_, answer)| answer.length)),
            })
        };
        length.map(|length| if length < self.options.min_length { 0 } else { length })
    }

    pub fn solve(&self) -> Result<Indices> {
        self.run(&self.routes(), |cx, algorithm| {
            if self.is_tiny() {
                let mut chain = [Link::default(); tiny::COLUMNS];
                let length = tiny::solve(self.isa, self.inputs, self.options.strict, Some(&mut chain))?;
                return Indices::new(cx, &chain[..if length < self.options.min_length { 0 } else { length }]);
            }
            let chain = match self.search(cx, algorithm, true)? {
                Some((problem, answer)) => algorithm.unfold(cx, &problem, answer)?,
                None => cx.buf(),
            };
            Indices::new(cx, &chain)
        })
    }

    pub fn significant_pairs(&self, visit: Option<Visitor>) -> Result<u64> {
        // Pairs once shown cannot be taken back, so there is no second try: under a limit, the first is the lean one.
        self.run(&[Some((Algorithm::Auto, self.arena.is_limited()))], |cx, _| {
            let show = |Pair { x, y, level }| match visit
                .is_some_and(|visit| visit(x as usize - 1, y as usize - 1, level as usize))
            {
                true => Err(Error::Cancelled),
                false => Ok(()),
            };
            Ok(sweep::exhaust(cx, &self.rank(cx)?, visit.and(Some(&show)))?.0)
        })
    }

    pub fn prefix_table(&self) -> Result<PrefixTable> {
        self.run(&self.routes()[..2], |cx, _| {
            let (_, live) = sweep::exhaust(cx, &self.rank(cx)?, None)?;
            PrefixTable::new(cx, live)
        })
    }

    /// What to try while the memory limit is met: an algorithm, and whether to be lean, on one thread.
    fn routes(&self) -> [Option<(Algorithm, bool)>; 3] {
        let own = self.options.algorithm;
        [Some((own, false)), Some((own, true)), (own == Algorithm::Auto).then_some((Algorithm::Quadratic, true))]
    }

    /// Runs `work` between the first progress report and the last.
    #[inline(always)]
    fn reporting<T>(&self, work: impl for<'c> FnOnce(Option<&'c Meter<'c>>) -> Result<T>) -> Result<T> {
        let Some(callback) = self.progress else { return work(None) };
        let meter = Meter::start(callback, self.tuning.report_interval)?;
        let value = work(Some(&meter))?;
        meter.finish().map(|()| value)
    }

    /// Kept out of line, so that a tiny call does not pay for its frame.
    #[inline(never)]
    fn run<T>(&self, routes: &[Option<(Algorithm, bool)>], work: impl Fn(&Cx, Algorithm) -> Result<T>) -> Result<T> {
        let input_size = self.inputs[0].len() + self.inputs[1].len();
        let shared = Shared { arena: self.arena, isa: self.isa, tuning: self.tuning, input_size };
        let threads = if self.options.threads == 0 { core_count() } else { self.options.threads };
        self.reporting(|meter| {
            let mut outcomes = routes.iter().flatten().map(|&(algorithm, lean)| {
                let _lean = lean.then(|| self.arena.lean());
                work(&Cx::new(shared, if lean { 1 } else { threads }, meter), algorithm)
            });
            outcomes.find(|outcome| !matches!(outcome, Err(Error::MemoryLimit))).unwrap_or(Err(Error::MemoryLimit))
        })
    }

    fn is_tiny(&self) -> bool {
        let [n, m] = self.inputs.map(|input| input.len());
        self.options.algorithm != Algorithm::Duraj && n.min(m) <= tiny::COLUMNS && n.max(m) <= self.tuning.tiny_rows
    }

    /// The length straight from the dynamic program, if that is about as cheap as ranking.
    fn short_length(&self, cx: &Cx, algorithm: Algorithm) -> Result<Option<usize>> {
        let (lengths, strict) = (self.inputs.map(|input| input.len()), self.options.strict);
        let most = lengths[0].min(lengths[1]);
        let is_short = quadratic::cost(cx, lengths, most) <= cx.tuning.element_cost / 3 * cx.input_size as u64;
        if algorithm == Algorithm::Duraj || !is_short || most < self.options.min_length || cx.input_size > SHORT {
            return Ok(None);
        }
        let Some(([a, b], symbols)) = rank::spots(cx, self.inputs, strict)? else { return Ok(None) };
        quadratic::length(cx, [&a, &b], Rules { symbols, strict, most }).map(Some)
    }

    fn rank<'m>(&self, cx: &Cx<'m, '_>) -> Result<Problem<'m>> {
        cx.expect(FIRST_GUESS * rank::COST * cx.input_size as u64);
        rank::rank(cx, self.inputs, self.options.strict)
    }

    /// The answer, unless it is empty or below the minimum length. Bounds are tried from the cheapest.
    fn search<'m>(
        &self,
        cx: &Cx<'m, '_>,
        algorithm: Algorithm,
        trace: bool,
    ) -> Result<Option<(Problem<'m>, Answer<'m>)>> {
        let least = self.options.min_length.max(1);
        if self.inputs.iter().any(|input| input.len() < least) {
            return rank::refuse_nan(cx, self.inputs).map(|()| None);
        }
        let problem = self.rank(cx)?;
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
