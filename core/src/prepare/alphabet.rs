//! Symbols for the sequences of a matrix, which stay in order: the distinct keys of some of them, in which those of any other can be looked up.
//!
//! A key that the alphabet lacks matches nothing in the sequences that it was made from, so it can be dropped.

use super::Keys;
use super::scan::{BLOCK, Spread, blocks, total_len};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sort::sort_by_key;
use crate::runtime::sys::Buf;

/// The symbol of an element that is dropped. The others count from 1.
pub const DROPPED: u32 = 0;
/// The most elements that an alphabet can be made from.
pub const MAX_SOURCE: usize = i32::MAX as usize;

/// A table with a slot for every key in the range is used up to this many slots for each element, and `SPARE_SLOTS`.
const SLOTS_PER_VALUE: u64 = 4;
const SPARE_SLOTS: u64 = 2048;

pub struct Alphabet<'m> {
    /// A key's slot is `(key - low) >> shift`.
    low: u64,
    shift: u32,
    index: Index<'m>,
    len: usize,
}

enum Index<'m> {
    /// The symbol in each slot, then `DROPPED`. The bits that `shift` discards are 0 in every key of the alphabet.
    Dense { symbols: Buf<'m, u32> },
    /// The keys in order. `starts` has the first of them in each slot, then their number twice.
    Sparse { keys: Buf<'m, u64>, starts: Buf<'m, u32> },
}

impl<'m> Alphabet<'m> {
    /// The alphabet of `sources`, which have at most `MAX_SOURCE` elements together.
    pub fn new(cx: &Cx<'m, '_>, sources: &[&dyn Keys]) -> Result<Self> {
        let size = total_len(sources);
        debug_assert!(size <= MAX_SOURCE);
        let (mut spread, mut low, mut high) = (Spread::default(), u64::MAX, 0);
        for &source in sources {
            let (own_low, own_high) = spread.take_in(cx, source)?;
            low = low.min(own_low);
            high = high.max(own_high);
        }
        let (range, shift) = (high.saturating_sub(low), spread.shift());
        if range >> shift <= SLOTS_PER_VALUE * size as u64 + SPARE_SLOTS {
            Self::dense(cx, sources, low, range, shift)
        } else {
            Self::sparse(cx, sources, low, range)
        }
    }

    fn dense(cx: &Cx<'m, '_>, sources: &[&dyn Keys], low: u64, range: u64, shift: u32) -> Result<Self> {
        let slots = usize::try_from((range >> shift) + 2).unwrap_or(usize::MAX);
        let mut symbols = cx.filled(slots, DROPPED)?;
        each_block(cx, sources, &mut |keys| {
            keys.iter().for_each(|key| symbols[((key - low) >> shift) as usize] = 1);
            Ok(())
        })?;
        let mut len = 0;
        cx.stretches(slots, 2, |slots| {
            for symbol in &mut symbols[slots] {
                len += *symbol;
                *symbol *= len;
            }
            Ok(())
        })?;
        Ok(Self { low, shift, index: Index::Dense { symbols }, len: len as usize })
    }

    fn sparse(cx: &Cx<'m, '_>, sources: &[&dyn Keys], low: u64, range: u64) -> Result<Self> {
        let mut keys = cx.with_capacity(total_len(sources))?;
        each_block(cx, sources, &mut |block| keys.extend_from_slice(block))?;
        sort_keys(cx, &mut keys)?;
        let mut len = 1;
        cx.stretches(keys.len(), 2, |indices| {
            for index in indices {
                let key = keys[index];
                len += usize::from(key != keys[len - 1]);
                keys[len - 1] = key;
            }
            Ok(())
        })?;
        keys.truncate(len);

        // One to four slots for each key.
        let shift = range.ilog2().saturating_sub(len.ilog2() + 1);
        let mut starts = cx.filled((range >> shift) as usize + 3, 0u32)?;
        cx.stretches(len, 2, |indices| {
            keys[indices].iter().for_each(|key| starts[((key - low) >> shift) as usize] += 1);
            Ok(())
        })?;
        counts_to_starts(cx, &mut starts)?;
        Ok(Self { low, shift, index: Index::Sparse { keys, starts }, len })
    }

    /// The highest symbol.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Passes the symbols of `input` to `visit`, a block at a time. For a `strict` order it also drops an element that
    /// equals the one before, which can always take its place.
    pub fn translate(
        &self,
        cx: &Cx,
        input: &dyn Keys,
        strict: bool,
        visit: &mut dyn FnMut(&[u32]) -> Result<()>,
    ) -> Result<()> {
        let mut symbols = [DROPPED; BLOCK];
        let mut before = DROPPED;
        let cost = if matches!(self.index, Index::Dense { .. }) { 6 } else { 40 };
        blocks(cx, input, cost, |keys| {
            let symbols = &mut symbols[..keys.len()];
            self.look_up(keys, symbols);
            if strict {
                for symbol in symbols.iter_mut() {
                    let is_new = std::mem::replace(&mut before, *symbol) != *symbol;
                    *symbol *= u32::from(is_new);
                }
            }
            visit(symbols)
        })
    }

    fn look_up(&self, wanted: &[u64], found: &mut [u32]) {
        let offsets = wanted.iter().map(|key| key.wrapping_sub(self.low));
        match &self.index {
            Index::Dense { symbols } => {
                let beyond = symbols.len() as u64 - 1;
                // Rotating sends a key that lies between two slots far beyond the last.
                for (symbol, offset) in found.iter_mut().zip(offsets) {
                    *symbol = symbols[offset.rotate_right(self.shift).min(beyond) as usize];
                }
            }
            Index::Sparse { keys, starts } => {
                let beyond = starts.len() as u64 - 2;
                for ((symbol, offset), key) in found.iter_mut().zip(offsets).zip(wanted) {
                    let slot = (offset >> self.shift).min(beyond) as usize;
                    let start = starts[slot];
                    let place = keys[start as usize..starts[slot + 1] as usize].binary_search(key);
                    *symbol = place.map_or(DROPPED, |place| start + place as u32 + 1);
                }
            }
        }
    }
}

/// One copy of the sort, for all who sort bare keys.
pub fn sort_keys(cx: &Cx, keys: &mut [u64]) -> Result<()> {
    sort_by_key(cx, keys, |&key| key)
}

fn each_block(cx: &Cx, inputs: &[&dyn Keys], visit: &mut dyn FnMut(&[u64]) -> Result<()>) -> Result<()> {
    inputs.iter().try_for_each(|&input| blocks(cx, input, 4, &mut *visit))
}

/// Replaces each count with the sum of those before it.
fn counts_to_starts(cx: &Cx, counts: &mut [u32]) -> Result<()> {
    let mut total = 0;
    cx.stretches(counts.len(), 1, |range| {
        counts[range].iter_mut().for_each(|count| total += std::mem::replace(count, total));
        Ok(())
    })
}
