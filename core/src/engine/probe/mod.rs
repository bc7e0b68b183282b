//! The paper's algorithm with plain sorted queues, for inputs with few matching pairs or few live ones.
//!
//! It guesses a pair's level before it searches, so a chain that mostly runs along the diagonal costs a constant for
//! each element. It counts its work, and stops once the sweep would have been cheaper.

mod blocks;
mod growth;
mod queues;

use super::successors::Successors;
use super::trail::{Sampling, Searched, Trail, TrailPair};
use crate::model::answer::Outcome;
use crate::model::pair::Pair;
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::{Simd, dispatch};
use crate::runtime::sys::Buf;
use growth::Growth;
use queues::Queues;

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
}

/// Why it stopped short.
enum Stop {
    TooCostly,
    OutOfRoom,
}

struct Probe<'m, 'p> {
    costs: &'p Costs,
    problem: &'p Problem<'p>,
    queues: Queues<'m>,
    trail: Option<Trail<'m>>,
    /// The most pairs that the queues may take up.
    room: usize,
    /// The cycles that it may have spent by the end of the current symbol, and those already ticked.
    allowed: u64,
    ticked: u64,
    /// The level of the last pair.
    hint: usize,
}

/// Searches for chains of at most `most` pairs, with queues that take up at most `room`. It keeps a trail if it is given a
/// `sampling`.
pub fn search<'m>(
    cx: &Cx<'m, '_>,
    costs: &Costs,
    problem: &Problem,
    most: usize,
    sampling: Option<Sampling>,
    room: usize,
) -> Result<Outcome<Searched<'m>>> {
    /// The symbols between two updates of the allowance and the forecasts.
    const UPDATE: usize = 64;
    /// For the progress bar. Where it runs long enough to be watched, its arrays are out of the cache and still growing.
    const SLOWDOWN: f64 = 4.0;
    let symbols = problem.symbols();
    // The queues' places are counted in 32 bits.
    let room = room.min(u32::MAX as usize / 2);
    let mut probe = Probe {
        costs,
        problem,
        queues: Queues::new(cx, costs, most, room)?,
        trail: sampling.map(|sampling| Trail::new(cx, sampling)),
        room,
        allowed: costs.slack,
        ticked: 0,
        hint: 0,
    };
    let weight = if cx.meter.is_some() { problem.weight(cx, 0..symbols)? } else { 0 };
    let mut weight_passed = 0;
    for first in (0..symbols).step_by(UPDATE) {
        let group = first..symbols.min(first + UPDATE);
        probe.queues.growth = Growth::at(cx, first as f64 / symbols as f64);
        let allowance = costs.element_allowance + probe.queues.live.isqrt() / costs.root_divisor;
        for symbol in group.clone() {
            match probe.pass(cx, symbol, allowance)? {
                None => {}
                Some(Stop::TooCostly) => return Ok(Outcome::TooCostly),
                Some(Stop::OutOfRoom) => return Ok(Outcome::OutOfRoom),
            }
        }
        if cx.meter.is_some() {
            weight_passed += problem.weight(cx, group)?;
            // Past the first eighth, it is likely to see the problem through.
            if weight_passed > weight / 8 {
                let left = (weight - weight_passed) as f64 / weight_passed as f64;
                cx.expect((SLOWDOWN * left * probe.queues.spent as f64) as u64);
            }
        }
    }
    let Probe { queues, trail, .. } = probe;
    let top = *queues.blocks(queues.highest()).flatten().next().expect("no queue is empty");
    Ok(Outcome::Done(Searched { length: queues.highest() as u32, top, trail, spent: queues.spent }))
}

impl<'m> Probe<'m, '_> {
    /// Adds one symbol's significant pairs. It may spend `allowance` for each of its elements.
    #[inline(always)]
    fn pass(&mut self, cx: &Cx<'m, '_>, symbol: usize, allowance: u64) -> Result<Option<Stop>> {
        let (xs, ys) = (self.problem.sides[0].of(symbol), self.problem.sides[1].of(symbol));
        let pairs = xs.len() as u64 * ys.len() as u64;
        let elements = (xs.len() + ys.len()) as u64;
        if self.problem.strict && pairs > 2 * self.queues.live {
            return self.pass_frequent(cx, symbol, elements);
        }
        self.allowed += allowance * elements;
        let least_cost = pairs.saturating_mul(2 * self.costs.step_cost);
        if self.queues.spent.saturating_add(least_cost) > self.allowed {
            return Ok(Some(Stop::TooCostly));
        }
        for row in 0..xs.len() {
            // In a strict order, going backwards keeps a pair from following one of its own symbol.
            let x = xs[if self.problem.strict { xs.len() - 1 - row } else { row }];
            for &y in ys {
                let pair = Pair { x, y };
                self.hint = self.queues.level_before(pair, self.hint) + 1;
                if let Some(stop) = self.add(cx, TrailPair { x, y, level: self.hint as u32, symbol: symbol as u32 })? {
                    return Ok(Some(stop));
                }
            }
        }
        Ok(None)
    }

    /// The paper's frequent step: each live pair offers the first pair of the symbol that follows it.
    #[inline(never)]
    fn pass_frequent(&mut self, cx: &Cx<'m, '_>, symbol: usize, elements: u64) -> Result<Option<Stop>> {
        // The sweep's frequent step is far quicker than this one, which is here for the odd frequent symbol.
        let cost = self.costs.offer_cost * self.queues.live;
        self.allowed += cost / 2 + elements;
        self.queues.spent += cost + elements;
        if self.queues.spent > self.allowed {
            return Ok(Some(Stop::TooCostly));
        }
        let successors = |side: usize| Successors::new(cx, self.problem.sides[side].of(symbol));
        let next = [successors(0)?, successors(1)?];
        self.ticked = self.queues.spent;
        dispatch!(cx.isa, simd => self.take_offers(simd, cx, &next, symbol))
    }

    #[inline(always)]
    fn take_offers(
        &mut self,
        simd: impl Simd,
        cx: &Cx<'m, '_>,
        next: &[Successors; 2],
        symbol: usize,
    ) -> Result<Option<Stop>> {
        let mut offers: Buf<Pair> = cx.buf();
        // From the top down, so that a queue has made its offers before it gains pairs of this symbol.
        for level in (0..=self.queues.highest()).rev() {
            offers.truncate(0);
            for block in self.queues.blocks(level) {
                for pair in block {
                    let (x, y) = (next[0].after(simd, pair.x), next[1].after(simd, pair.y));
                    if x.max(y) != u32::MAX {
                        offers.push(Pair { x, y })?;
                    }
                }
                cx.tick(self.costs.offer_cost as usize * block.len())?;
            }
            for &Pair { x, y } in offers.iter() {
                if let Some(stop) = self.add(cx, TrailPair { x, y, level: level as u32 + 1, symbol: symbol as u32 })? {
                    return Ok(Some(stop));
                }
            }
        }
        Ok(None)
    }

    /// Puts a pair in its queue and in the trail, unless it is dominated.
    #[inline(always)]
    fn add(&mut self, cx: &Cx<'m, '_>, pair: TrailPair) -> Result<Option<Stop>> {
        let is_new = self.queues.insert(cx, Pair { x: pair.x, y: pair.y }, pair.level as usize)?;
        if let Some(trail) = self.trail.as_mut().filter(|trail| is_new && trail.sampling.filter()(pair.level)) {
            // It is thinned once it is over its room, so it needs one place more.
            let most = trail.most().saturating_add(1);
            self.queues.growth.make_room(cx, &mut trail.pairs, 1, most)?;
            trail.pairs.push(pair)?;
            trail.fit_room(cx)?;
        }
        cx.tick((self.queues.spent - self.ticked) as usize)?;
        self.ticked = self.queues.spent;
        if self.queues.spent > self.allowed {
            return Ok(Some(Stop::TooCostly));
        }
        Ok((self.queues.places() > self.room).then_some(Stop::OutOfRoom))
    }
}
