//! The paper's algorithm with plain sorted queues, for inputs with few matching pairs.
//!
//! It guesses a pair's level before it searches, so a chain that mostly runs along the diagonal costs a constant for
//! each element. It counts its work, and stops between two symbols once the sweep would be cheaper. The sweep goes on
//! from there.

mod blocks;
mod queues;

use super::head::Head;
use super::successors::Successors;
use super::trail::{Searched, Trail, TrailPair};
use crate::model::pair::{LivePair, Pair};
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::{Simd, dispatch};
use crate::runtime::sort::sort_by_key;
use queues::{LEVEL_BYTES, PLACE_BYTES, Queues};

/// The constants that the probe's choices rest on, in cycles. `strategy::tuning` has their values.
#[derive(Clone, Copy, Debug)]
pub struct Costs {
    /// One step of a binary search, and one pair of the frequent step.
    pub step_cost: u64,
    pub offer_cost: u64,
    /// It may spend this much on each element, and one cycle more for each `root_divisor` of the square root of the live
    /// pairs. That is about what the sweep would.
    pub element_allowance: u64,
    pub root_divisor: u64,
    /// What it may spend beyond that.
    pub slack: u64,
    /// The most pairs in one block of a queue: a power of two from 2 to 128.
    pub block_pairs: u8,
    /// The blocks get no more places than this for each element.
    pub places_per_element: usize,
    /// It stops when more queues than this have outgrown one block.
    pub most_directories: usize,
    /// From this many levels on, their search starts with a sample.
    pub cached_levels: usize,
}

pub struct Probe<'m, 'p> {
    costs: &'p Costs,
    problem: &'p Problem<'p>,
    queues: Queues<'m>,
    /// If the chain is wanted, what it will be read from.
    trail: Option<Trail<'m>>,
    /// The symbols passed.
    passed: usize,
    /// The cycles that it may have spent by now, and those already ticked.
    allowed: u64,
    ticked: u64,
    /// The level of the last pair.
    hint: usize,
}

impl<'m, 'p> Probe<'m, 'p> {
    /// A search for chains of at most `most` pairs, whose queues take up about `room` bytes at most.
    pub fn new(
        cx: &Cx<'m, '_>,
        costs: &'p Costs,
        problem: &'p Problem,
        most: usize,
        room: usize,
        trail: Option<Trail<'m>>,
    ) -> Result<Self> {
        // All is reserved at once. What is never written costs nothing, while growing would hold two copies.
        let levels = most.min(room / 4 * 3 / LEVEL_BYTES);
        let wanted = costs.places_per_element.saturating_mul(problem.size() + usize::from(costs.block_pairs));
        // The places are counted in 32 bits.
        let places = wanted.min((room - levels * LEVEL_BYTES) / PLACE_BYTES).min(u32::MAX as usize / 2);
        let queues = Queues::new(cx, costs, levels, places)?;
        Ok(Self { costs, problem, queues, trail, passed: 0, allowed: costs.slack, ticked: 0, hint: 0 })
    }

    /// Passes symbols for as long as it has the cycles and the room, and says whether it got to the end.
    pub fn advance(&mut self, cx: &Cx<'m, '_>) -> Result<bool> {
        /// The symbols between two updates of the allowance and the forecast.
        const UPDATE: usize = 64;
        /// For the progress bar. Where it runs long enough to be watched, its arrays are out of the cache.
        const SLOWDOWN: f64 = 4.0;
        let symbols = self.problem.symbols();
        let weight = if cx.meter.is_some() { self.problem.weight(cx, 0..symbols)? } else { 0 };
        let mut weight_passed = 0;
        while self.passed < symbols {
            let next = self.passed..symbols.min(self.passed + UPDATE);
            let allowance = self.costs.element_allowance + self.queues.live.isqrt() / self.costs.root_divisor;
            // What it has saved so far is no reason to lose more than handing over to the sweep would cost.
            let elements_left: usize = self.problem.sides.iter().map(|side| side.elements_from(self.passed)).sum();
            let handover = self.costs.offer_cost * self.queues.live + allowance * elements_left as u64 / 2;
            self.allowed = self.allowed.min(self.queues.spent + self.costs.slack + handover);
            for symbol in next.clone() {
                if !self.try_symbol(cx, symbol, allowance)? {
                    return Ok(false);
                }
                self.passed += 1;
            }
            if cx.meter.is_some() {
                weight_passed += self.problem.weight(cx, next)?;
                // Past the first eighth, it is likely to see the problem through.
                if weight_passed > weight / 8 {
                    let left = (weight - weight_passed) as f64 / weight_passed as f64;
                    cx.expect((SLOWDOWN * left * self.queues.spent as f64) as u64);
                }
            }
        }
        Ok(true)
    }

    /// Adds a symbol's significant pairs, and says so, if there is room for them and `allowance` for each of its elements
    /// is likely to pay for them.
    #[inline(always)]
    fn try_symbol(&mut self, cx: &Cx<'m, '_>, symbol: usize, allowance: u64) -> Result<bool> {
        let [rows, columns] = self.problem.counts(symbol).map(|count| count as u64);
        let (pairs, live) = (rows * columns, self.queues.live);
        let is_frequent = self.problem.strict && pairs > 2 * live;
        let (least_cost, most_added) = if is_frequent {
            // The sweep's frequent step is far quicker than this one, which is here for the odd frequent symbol.
            self.allowed += self.costs.offer_cost * live / 2;
            (self.costs.offer_cost * live, live)
        } else {
            self.allowed += allowance * (rows + columns);
            (pairs.saturating_mul(2 * self.costs.step_cost), pairs)
        };
        let has_room = self.queues.has_room_for(self.problem.most_of(symbol), most_added)
            && self.queues.directories() <= self.costs.most_directories;
        if !has_room || self.queues.spent.saturating_add(least_cost) > self.allowed {
            return Ok(false);
        }
        if is_frequent { self.pass_frequent(cx, symbol) } else { self.pass_infrequent(cx, symbol) }.map(|()| true)
    }

    /// The paper's infrequent step: it finds the level of each matching pair.
    #[inline(always)]
    fn pass_infrequent(&mut self, cx: &Cx<'m, '_>, symbol: usize) -> Result<()> {
        let (xs, ys) = (self.problem.sides[0].of(symbol), self.problem.sides[1].of(symbol));
        for row in 0..xs.len() {
            // In a strict order, going backwards keeps a pair from following one of its own symbol.
            let x = xs[if self.problem.strict { xs.len() - 1 - row } else { row }];
            for &y in ys {
                self.hint = self.queues.level_before(Pair { x, y }, self.hint) + 1;
                self.add(cx, TrailPair { x, y, level: self.hint as u32, symbol: symbol as u32 })?;
            }
        }
        Ok(())
    }

    /// The paper's frequent step: each live pair offers the first pair of the symbol that follows it.
    #[inline(never)]
    fn pass_frequent(&mut self, cx: &Cx<'m, '_>, symbol: usize) -> Result<()> {
        let successors = |side: usize| Successors::new(cx, self.problem.sides[side].of(symbol));
        let (rows, columns) = (successors(0)?, successors(1)?);
        dispatch!(cx.isa, simd => self.take_offers(simd, cx, [&rows, &columns], symbol))?;
        self.queues.spent += self.costs.offer_cost * self.queues.live;
        self.ticked = self.queues.spent;
        Ok(())
    }

    #[inline(always)]
    fn take_offers(
        &mut self,
        simd: impl Simd,
        cx: &Cx<'m, '_>,
        [rows, columns]: [&Successors; 2],
        symbol: usize,
    ) -> Result<()> {
        let mut offers = cx.buf();
        // From the top down, so that a queue has made its offers before it gains pairs of this symbol.
        for level in (0..=self.queues.highest()).rev() {
            offers.truncate(0);
            for block in self.queues.blocks(level) {
                for pair in block {
                    let (x, y) = (rows.after(simd, pair.x), columns.after(simd, pair.y));
                    if x.max(y) != u32::MAX {
                        offers.push(Pair { x, y })?;
                    }
                }
                cx.tick(self.costs.offer_cost as usize * block.len())?;
            }
            for &Pair { x, y } in offers.iter() {
                self.add(cx, TrailPair { x, y, level: level as u32 + 1, symbol: symbol as u32 })?;
            }
        }
        Ok(())
    }

    /// Puts a pair in its queue and in the trail, unless it is dominated.
    #[inline(always)]
    fn add(&mut self, cx: &Cx<'m, '_>, pair: TrailPair) -> Result<()> {
        let is_new = self.queues.insert(cx, Pair { x: pair.x, y: pair.y }, pair.level as usize)?;
        if let Some(trail) = self.trail.as_mut().filter(|trail| is_new && trail.sampling.filter()(pair.level)) {
            trail.push(cx, pair)?;
        }
        let ticked = std::mem::replace(&mut self.ticked, self.queues.spent);
        cx.tick((self.queues.spent - ticked) as usize)
    }

    /// What it found, once `advance` has got to the end.
    pub fn finish(self) -> Searched<'m> {
        Searched { top: self.top(), spent: self.queues.spent, trail: self.trail }
    }

    /// A pair of the highest level.
    fn top(&self) -> LivePair {
        let level = self.queues.highest();
        let pair = self.queues.blocks(level).flatten().next().expect("no queue is empty");
        LivePair { x: pair.x, y: pair.y, level: level as u32 }
    }

    /// What the sweep needs to go on from here. If that is more than `room` pairs, it must start from the origin.
    pub fn into_head(mut self, cx: &Cx<'m, '_>, room: usize) -> Result<Head<'m>> {
        let mut first = Pair::BEYOND;
        for symbol in self.passed..self.problem.symbols() {
            first.x = first.x.min(self.problem.sides[0].of(symbol)[0]);
            first.y = first.y.min(self.problem.sides[1].of(symbol)[0]);
            cx.tick(4)?;
        }
        // One pair that precedes all the elements to come does for its own level and all below. To those elements it
        // might as well be at the origin.
        let floor = self.queues.level_before(first, self.hint);
        let mut pairs = cx.filled(1, LivePair { level: floor as u32, ..LivePair::ORIGIN })?;
        for level in floor + 1..=self.queues.highest() {
            for block in self.queues.blocks(level) {
                if pairs.len() + block.len() > room {
                    return Head::origin(cx, self.trail.map(|trail| trail.sampling));
                }
                pairs.extend(block.iter().map(|pair| LivePair { x: pair.x, y: pair.y, level: level as u32 }))?;
                cx.tick(10 + 4 * block.len())?;
            }
        }
        let (symbols, top, trail) = (self.passed, self.top(), self.trail.take());
        drop(self);
        sort_by_key(cx, &mut pairs, |pair| pair.x.into())?;
        Ok(Head { symbols, pairs, top, trail })
    }
}
