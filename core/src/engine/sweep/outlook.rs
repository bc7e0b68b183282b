//! The problem as the sweep sees it: what lies ahead, and so which pairs can no longer matter.
//!
//! A pair is useless if it lies below the *floor*, the level of a pair that precedes all elements to come. With a
//! *target*, it is also useless if on either side no run after it is long enough to bring its chain that far.

use super::Costs;
use super::live::Live;
use crate::bounds::caps::Caps;
use crate::bounds::runs::Runs;
use crate::model::pair::Pair;
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;
use std::ops::Range;

/// The first positions to come are tabled for at most this many places along the symbols.
const FIRSTS: usize = 4096;

pub struct Outlook<'m, 'p> {
    pub costs: &'p Costs,
    pub problem: &'p Problem<'p>,
    /// No chain is longer.
    pub most: usize,
    /// Present if there is a target. The stages of a round move them on, in turn.
    pub caps: Option<Caps<'m, 'p>>,
    runs: Option<&'p Runs<'p>>,
    /// The least length of interest, or 0 without `runs`.
    target: u32,
    /// The least x and the least y from each `firsts_step`-th symbol on. Empty if no pair is to be dropped.
    firsts: Buf<'m, Pair>,
    firsts_step: usize,
}

impl<'m, 'p> Outlook<'m, 'p> {
    /// One in which every pair matters.
    pub fn exhaustive(cx: &Cx<'m, '_>, costs: &'p Costs, problem: &'p Problem) -> Self {
        debug_assert!(problem.strict);
        let most = problem.symbols();
        Self { costs, problem, most, caps: None, runs: None, target: 0, firsts: cx.buf(), firsts_step: 1 }
    }

    /// One with a floor, and as yet no target.
    pub fn new(cx: &Cx<'m, '_>, costs: &'p Costs, problem: &'p Problem, most: usize) -> Result<Self> {
        let symbols = problem.symbols();
        let firsts_step = symbols / FIRSTS + 1;
        let mut firsts = cx.filled(symbols.div_ceil(firsts_step), Pair::BEYOND)?;
        let mut first = Pair::BEYOND;
        for (index, slot) in firsts.iter_mut().enumerate().rev() {
            for symbol in index * firsts_step..symbols.min((index + 1) * firsts_step) {
                first.x = first.x.min(problem.sides[0].of(symbol)[0]);
                first.y = first.y.min(problem.sides[1].of(symbol)[0]);
            }
            *slot = first;
            cx.tick(4 * firsts_step)?;
        }
        Ok(Self { costs, problem, most, caps: None, runs: None, target: 0, firsts, firsts_step })
    }

    pub fn aim(&mut self, cx: &Cx<'m, '_>, runs: &'p Runs, target: usize) -> Result<()> {
        debug_assert!(target <= runs.bound);
        self.caps = Some(Caps::new(cx, self.problem, runs)?);
        self.runs = Some(runs);
        self.target = target as u32;
        self.most = self.most.min(runs.bound);
        Ok(())
    }

    /// Back to the first symbol, for a new band.
    pub fn rewind(&mut self) {
        if let Some(caps) = &mut self.caps {
            caps.rewind();
        }
    }

    pub fn target(&self) -> u32 {
        self.target
    }

    /// Every x.
    pub fn rows(&self) -> Range<u32> {
        self.problem.sides[0].begin..self.problem.sides[0].end
    }

    /// The elements of a symbol in `a` that lie in a band.
    #[inline(always)]
    pub fn elements_in(&self, band: &Range<u32>, symbol: usize) -> Range<usize> {
        let side = &self.problem.sides[0];
        if *band == self.rows() { side.elements(symbol) } else { side.elements_within(symbol, band) }
    }

    /// No pair of this symbol in the band is of a higher level.
    pub fn most_in(&self, band: &Range<u32>, symbol: usize) -> usize {
        let Some(runs) = self.runs else { return self.most };
        let Some(last) = self.elements_in(band, symbol).last() else { return 0 };
        // Its chain, and then the run that starts at its row, make one run of `a`.
        runs.longest[0] + 1 - runs.onward(0, last) as usize
    }

    /// The least level that is worth extending by this element, counted from `lowest`.
    #[inline(always)]
    pub fn need(&self, side: usize, element: usize, lowest: u32) -> u32 {
        let Some(runs) = self.runs else { return 0 };
        self.target.saturating_sub(runs.onward(side, element) + lowest)
    }

    /// The floor of a band that starts at x = `start`, before `symbol`.
    pub fn floor(&self, live: &mut Live, start: u32, symbol: usize) -> u32 {
        let Some(first) = self.firsts.get(symbol / self.firsts_step) else { return 0 };
        let first_x = first.x.max(start);
        let left = live.pairs().take_while(|pair| pair.x < first_x);
        let before = left.filter(|pair| pair.y < first.y);
        before.map(|pair| pair.level).max().unwrap_or(0)
    }
}
