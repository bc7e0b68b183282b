//! The *outlook*: what lies ahead of the sweep, and so which pairs can no longer matter.
//!
//! A pair is useless if no element to come follows it on one side. It is also useless if it is no higher than the
//! *floor*, a pair that precedes all elements to come. With a *target*, it is useless too if the bounds say that no
//! chain after it is long enough to get that far.

use super::costs::Costs;
use super::live::Live;
use crate::bounds::Bounds;
use crate::bounds::caps::Caps;
use crate::bounds::joint::Onward;
use crate::model::pair::{LivePair, Pair};
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;
use std::ops::Range;

/// The extent of the elements to come is tabled for at most this many places along the symbols.
const EXTENTS: usize = 4096;

/// The least x and y of some elements, and the greatest.
#[derive(Clone, Copy)]
struct Extent {
    first: Pair,
    last: Pair,
}

pub struct Outlook<'m, 'p> {
    pub costs: &'p Costs,
    pub problem: &'p Problem<'p>,
    /// No chain is longer.
    pub most: usize,
    /// Present if there is a target. The stages of a round move them on, in turn.
    pub caps: Option<Caps<'m, 'p>>,
    bounds: Option<&'p Bounds<'p>>,
    /// The least length of interest, or 0 without `bounds`.
    target: u32,
    /// That of the elements from each `extents_step`-th symbol on. Empty if no pair is to be dropped.
    extents: Buf<'m, Extent>,
    extents_step: usize,
}

impl<'m, 'p> Outlook<'m, 'p> {
    /// One in which every pair matters.
    pub fn exhaustive(cx: &Cx<'m, '_>, costs: &'p Costs, problem: &'p Problem, most: usize) -> Self {
        Self { costs, problem, most, caps: None, bounds: None, target: 0, extents: cx.buf(), extents_step: 1 }
    }

    /// One that knows where the elements to come lie, and has as yet no target.
    pub fn new(cx: &Cx<'m, '_>, costs: &'p Costs, problem: &'p Problem, most: usize) -> Result<Self> {
        let symbols = problem.symbols();
        let extents_step = symbols / EXTENTS + 1;
        let mut extent = Extent { first: Pair::BEYOND, last: Pair::ORIGIN };
        let mut extents = cx.filled(symbols.div_ceil(extents_step), extent)?;
        for (index, slot) in extents.iter_mut().enumerate().rev() {
            for symbol in index * extents_step..symbols.min((index + 1) * extents_step) {
                let (xs, ys) = (problem.sides[0].of(symbol), problem.sides[1].of(symbol));
                extent.first = Pair { x: extent.first.x.min(xs[0]), y: extent.first.y.min(ys[0]) };
                extent.last = Pair { x: extent.last.x.max(xs[xs.len() - 1]), y: extent.last.y.max(ys[ys.len() - 1]) };
            }
            *slot = extent;
            cx.tick(4 * extents_step)?;
        }
        Ok(Self { extents, extents_step, ..Self::exhaustive(cx, costs, problem, most) })
    }

    pub fn aim(&mut self, cx: &Cx<'m, '_>, bounds: &'p Bounds, target: usize) -> Result<()> {
        debug_assert!(target <= bounds.runs.bound);
        if self.caps.is_none() {
            self.caps = Some(Caps::new(cx, self.problem, &bounds.runs)?.rewindable(cx)?);
        }
        self.bounds = Some(bounds);
        self.target = target as u32;
        self.most = self.most.min(bounds.most());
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

    /// The joint bound for the symbols from this one up, if there is one.
    pub fn joint(&self, symbol: usize) -> Option<Onward<'p>> {
        Some(self.bounds?.joint.as_ref()?.onward(symbol))
    }

    /// Whether a live pair may have lost all its predecessors of some level, with no stand-in for them. The joint bound
    /// does that, and `Stage::old` then need not rise.
    #[inline(always)]
    pub fn has_gaps(&self) -> bool {
        self.bounds.is_some_and(|bounds| bounds.joint.is_some())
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

    /// The least level that is worth extending by this element, counted from `lowest`.
    #[inline(always)]
    pub fn need(&self, side: usize, element: usize, lowest: u32) -> u32 {
        let Some(Bounds { runs, .. }) = self.bounds else { return 0 };
        self.target.saturating_sub(runs.onward(side, element) + lowest)
    }

    /// Drops the pairs of a band that starts at x = `start` which the symbols from this one up cannot use. Returns the
    /// level of the floor, or 0 if there is none.
    pub fn prune(&mut self, cx: &Cx, live: &mut Live, start: u32, symbol: usize) -> Result<u32> {
        let Some(&Extent { first, last }) = self.extents.get(symbol / self.extents_step) else { return Ok(0) };
        let mut highest: Option<&mut LivePair> = None;
        for pair in live.pairs().take_while(|pair| pair.x < first.x.max(start)) {
            if pair.y < first.y && highest.as_ref().is_none_or(|highest| pair.level >= highest.level) {
                highest = Some(pair);
            }
            cx.tick(2)?;
        }
        // To the elements to come the floor might as well have y = 0. That marks it, and keeps `Stage::old` rising when
        // the others of its level are gone.
        let floor = highest.map_or(0, |pair| {
            pair.y = 0;
            pair.level
        });
        let has_use = move |pair: LivePair| {
            let is_high_enough = (pair.level > floor) | ((pair.level == floor) & (pair.y == 0));
            is_high_enough & (pair.x < last.x) & (pair.y < last.y)
        };
        let Some(caps) = &mut self.caps else { return live.retain(cx, has_use).map(|()| floor) };
        caps.pass_to(cx, symbol)?;
        let (caps, target): (&Caps, _) = (caps, self.target);
        live.retain(cx, |pair| {
            let missing = target.saturating_sub(pair.level);
            has_use(pair) & (pair.x < caps.last_start(0, missing)) & (pair.y < caps.last_start(1, missing))
        })?;
        Ok(floor)
    }
}
