//! The offers to a *dense* batch's columns: for each row, the dynamic program's running maximum over all of them.
//!
//! That takes a few vector instructions for 32 columns. Where symbols have hundreds of columns each, it is less than
//! searching `Stage::old` for each column and raising slots for each significant pair.
//!
//! The slots are cut into 32 stretches, one for each lane, so that the maximum runs down the lanes and never across
//! them. Here the columns' slots count from 1, and slot 0 lies before them all.

use super::columns::{BLOCK, Columns, Slot};
use crate::engine::rank_table::RankTable;
use crate::model::pair::LivePair;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::{Simd, Word};
use crate::runtime::sys::Buf;

/// A block has a slot of each lane.
const LANES: usize = BLOCK;
/// No vector holds fewer than four words.
const MOST_VECTORS: usize = LANES / 4;

pub struct Dense<'m, W> {
    layout: Layout,
    /// The number of columns before a y is the last slot before it.
    ys: RankTable<'m>,
    /// By place: what the old pairs between this slot and the next offer, what the column's own pairs offer, and the
    /// column's symbol plus one.
    from_old: Buf<'m, W>,
    from_own: Buf<'m, W>,
    symbols: Buf<'m, W>,
    /// By place: the best offer to the current row from the earlier slots of the same lane.
    in_lane: Buf<'m, W>,
    strict: bool,
}

#[derive(Clone, Copy)]
struct Layout {
    /// The slots in a lane, and so the number of blocks.
    depth: u64,
    /// 2^`POINT` divided by the depth, rounded up. A multiplication is far quicker than a division.
    reciprocal: u64,
}

impl Layout {
    /// A quotient is exact while slot × depth is below 2^`POINT`, and its five bits fit above that.
    const POINT: u32 = 58;

    fn new(slots: usize) -> Self {
        let depth = slots.div_ceil(LANES) as u64;
        Self { depth, reciprocal: (1u64 << Self::POINT).div_ceil(depth) }
    }

    #[inline(always)]
    fn place(self, slot: u32) -> usize {
        let slot = u64::from(slot);
        let lane = (slot * self.reciprocal) >> Self::POINT;
        debug_assert_eq!(lane, slot / self.depth);
        let block = slot - lane * self.depth;
        block as usize * LANES + lane as usize
    }
}

impl<'m, W: Word> Dense<'m, W> {
    /// No offers yet. It sets `places` to the place of each column, by index.
    pub fn new(cx: &Cx<'m, '_>, slots: &[Slot], strict: bool, places: &mut [u32]) -> Result<Self> {
        let layout = Layout::new(slots.len() + 1);
        let zeros = || cx.filled(layout.depth as usize * LANES, W::ZERO);
        let mut symbols = zeros()?;
        for (slot, column) in (1..).zip(slots) {
            let place = layout.place(slot);
            places[column.index as usize] = place as u32;
            symbols[place] = W::truncate(column.symbol + 1);
            cx.tick(4)?;
        }
        let ys = RankTable::new(cx, slots, |column| column.y)?;
        Ok(Self { layout, ys, from_old: zeros()?, from_own: zeros()?, symbols, in_lane: zeros()?, strict })
    }

    /// How many blocks `look_up` passes.
    pub fn blocks(&self) -> u64 {
        self.layout.depth
    }

    /// Takes in the offers of these streamed pairs.
    #[inline(always)]
    pub fn add_old(&mut self, pairs: &[LivePair], lowest: u32) {
        let (from_old, layout, columns_before) = (&mut self.from_old[..], self.layout, self.ys.counter());
        for pair in pairs {
            let offer = &mut from_old[layout.place(columns_before(pair.y))];
            *offer = W::truncate(pair.level - lowest + 1).max(*offer);
        }
    }

    /// Takes in the offers of a row's significant pairs. Each beats the last of its column.
    #[inline(always)]
    pub fn add_own(&mut self, found: Columns) {
        let from_own = &mut self.from_own[..];
        for (&place, &level) in found.places.iter().zip(&*found.levels) {
            from_own[place as usize] = W::truncate(level + 1);
        }
    }

    /// Sets `offered` to the best offer that a row of this symbol has at each of these `places`.
    #[inline(always)]
    pub fn look_up(&mut self, simd: impl Simd, symbol: u32, places: &[u32], offered: &mut [u32]) {
        let whole_lanes = self.run_down_lanes(simd, symbol);
        let mut earlier_lanes = [0; LANES];
        for lane in 1..LANES {
            earlier_lanes[lane] = earlier_lanes[lane - 1].max(whole_lanes[lane - 1].into());
        }
        let in_lane = &self.in_lane[..];
        for (offer, &place) in offered.iter_mut().zip(places) {
            *offer = earlier_lanes[place as usize % LANES].max(in_lane[place as usize].into());
        }
    }

    /// Fills `in_lane`, and returns the best offer of each whole lane.
    #[inline(always)]
    fn run_down_lanes(&mut self, simd: impl Simd, symbol: u32) -> [W; LANES] {
        // `symbols` counts from 1. So just those that may be followed are below this, in either kind of order.
        let bound = simd.splat(W::truncate(symbol + 1 + u32::from(!self.strict)));
        let lanes = simd.lanes::<W>();
        let mut best = [simd.splat(W::ZERO); MOST_VECTORS];
        let best = &mut best[..LANES / lanes];
        let offers = self.from_old.as_chunks::<LANES>().0.iter().zip(self.from_own.as_chunks::<LANES>().0);
        let blocks = self.in_lane.as_chunks_mut::<LANES>().0.iter_mut().zip(self.symbols.as_chunks::<LANES>().0);
        for ((in_lane, symbols), (from_old, from_own)) in blocks.zip(offers) {
            for (vector, best) in best.iter_mut().enumerate() {
                let at = vector * lanes;
                simd.store(&mut in_lane[at..], *best);
                let (old, own) = (simd.load(&from_old[at..]), simd.load(&from_own[at..]));
                let here = simd.max_where_less::<W>([old, own, simd.load(&symbols[at..]), bound]);
                *best = simd.max::<W>(*best, here);
            }
        }
        let mut whole_lanes = [W::ZERO; LANES];
        for (vector, &best) in best.iter().enumerate() {
            simd.store(&mut whole_lanes[vector * lanes..], best);
        }
        whole_lanes
    }
}
