//! The levels that a sparse batch's own pairs offer to its columns.
//!
//! A significant pair of level k offers k + 1 to every later column whose symbol may follow its own. It can stop where
//! another pair of at least its level takes over: the next of its row, or an old one. That is soon, so a pair raises a
//! block or two of slots, and a vector raises a whole block at once. Blocks are aligned, since a load that half
//! overlaps a recent store has to wait for it.

use super::columns::{BLOCK, Columns, Slot};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::{Simd, Word};
use crate::runtime::sys::Buf;

/// Stands for the y of a slot past the last.
const NO_SLOT: u32 = u32::MAX;
/// Stands for the y of a pair after a row's last. It is below `NO_SLOT`, so that raising stops after the last block.
const NO_PAIR: u32 = NO_SLOT - 1;

/// A pair that has more blocks to raise.
#[derive(Clone, Copy, Default)]
struct Unfinished {
    block: u32,
    offer: u32,
    /// It need not raise a block that starts after this y.
    last_y: u32,
}

pub struct Sparse<'m, W> {
    /// By slot: the level on offer, and the symbol plus one.
    pub levels: Buf<'m, W>,
    symbols: Buf<'m, W>,
    /// The y of each block's first slot, and then `NO_SLOT`.
    first_ys: Buf<'m, u32>,
    unfinished: Buf<'m, Unfinished>,
    strict: bool,
}

impl<'m, W: Word> Sparse<'m, W> {
    /// No offers yet. A row has at most `widest` pairs. A column's place is its slot.
    pub fn new(cx: &Cx<'m, '_>, slots: &[Slot], widest: usize, strict: bool, places: &mut [u32]) -> Result<Self> {
        cx.stretches(slots.len(), 2, |range| {
            range.for_each(|slot| places[slots[slot].index as usize] = slot as u32);
            Ok(())
        })?;
        let blocks = slots.len().div_ceil(BLOCK);
        let symbol_of = |at: usize| slots.get(at).map_or(W::ZERO, |slot| W::truncate(slot.symbol + 1));
        Ok(Self {
            levels: cx.filled(blocks * BLOCK, W::ZERO)?,
            symbols: cx.collect(blocks * BLOCK, symbol_of)?,
            first_ys: cx.collect(blocks + 1, |block| slots.get(block * BLOCK).map_or(NO_SLOT, |slot| slot.y))?,
            unfinished: cx.filled(widest, Unfinished::default())?,
            strict,
        })
    }

    /// Raises the offers by a row's significant pairs, which are all of `found` but its last place. `old` has the least
    /// y of each level. Returns how many blocks it raised beyond each pair's own.
    #[inline(always)]
    pub fn raise(&mut self, simd: impl Simd, symbol: u32, found: Columns, old: &[u32]) -> u64 {
        // `symbols` counts from 1. So this is below just the symbols that may follow, in either kind of order.
        let own = simd.splat(W::truncate(symbol + u32::from(self.strict)));
        let lanes = simd.lanes::<W>();
        let vectors = || (0..BLOCK / lanes).map(|vector| vector * lanes);
        let offsets: [W; BLOCK] = std::array::from_fn(|offset| W::truncate(offset as u32));
        let levels = self.levels.as_chunks_mut::<BLOCK>().0;
        let symbols = &self.symbols.as_chunks::<BLOCK>().0[..levels.len()];
        let next_ys = &self.first_ys[1..=levels.len()];
        let unfinished = &mut self.unfinished[..];

        // First each pair raises the rest of its own block. Whether it has more to do cannot be predicted, so instead of
        // a branch there is a list.
        found.ys[found.ys.len() - 1] = NO_PAIR;
        let mut count = 0;
        for ((&slot, &level), &next_pair_y) in found.places.iter().zip(&*found.levels).zip(&found.ys[1..]) {
            let (block, offer) = (slot as usize / BLOCK, level + 1);
            let (own_offset, offers) = (simd.splat(W::truncate(slot % BLOCK as u32)), simd.splat(W::truncate(offer)));
            for at in vectors() {
                let later =
                    simd.max_where_less::<W>([simd.splat(W::ZERO), offers, own_offset, simd.load(&offsets[at..])]);
                let operands = [simd.load(&levels[block][at..]), later, own, simd.load(&symbols[block][at..])];
                simd.store(&mut levels[block][at..], simd.raise_where_less::<W>(operands));
            }
            let last_y = next_pair_y.min(old[level as usize]);
            unfinished[count] = Unfinished { block: block as u32 + 1, offer, last_y };
            count += usize::from(next_ys[block] <= last_y);
        }

        let mut raised = 0;
        while count > 0 {
            raised += count as u64;
            let turn = &mut unfinished[..std::mem::take(&mut count)];
            for index in 0..turn.len() {
                let pair = turn[index];
                let (block, offers) = (pair.block as usize, simd.splat(W::truncate(pair.offer)));
                for at in vectors() {
                    let operands = [simd.load(&levels[block][at..]), offers, own, simd.load(&symbols[block][at..])];
                    simd.store(&mut levels[block][at..], simd.raise_where_less::<W>(operands));
                }
                turn[count] = Unfinished { block: pair.block + 1, ..pair };
                count += usize::from(next_ys[block] <= pair.last_y);
            }
        }
        raised
    }
}
