//! The dynamic program on many pairs at once: one sequence against a *bundle* of short ones, each in a vector lane.
//!
//! The lanes never meet, so unlike the program for one pair this needs no wavefront, and wastes nothing on short sides.
//! In every lane, `best[j]` is the longest chain that ends in column j, and `run` the longest that ends in an earlier
//! column of a symbol that may precede the row's.

use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::{MAX_LANES, Simd, Word, dispatch};
use crate::runtime::sys::Buf;

/// The rows in one pass. Their chains of dependent instructions overlap, and they share loads and stores.
const ROWS: usize = 4;
/// Pads the rows. Symbols count from 1, so it matches nothing.
const NO_ROW: u32 = 0;

/// Pads the columns, and is above every symbol that a lane of this width can hold. The top bit must stay clear.
pub const fn past<W: Word>() -> u32 {
    if W::NARROW { i16::MAX as u32 } else { i32::MAX as u32 }
}

/// How many sequences a bundle holds.
pub fn lanes<W: Word>(cx: &Cx) -> usize {
    dispatch!(cx.isa, simd => simd.lanes::<W>())
}

/// About what it costs to pass `rows` over a bundle whose longest sequence has `columns`, in cycles.
pub fn cost(rows: usize, columns: usize) -> u64 {
    (rows + 2 * ROWS) as u64 * (columns as u64 + 4) * 3 / 2 + 4 * MAX_LANES as u64
}

/// Appends a bundle to `words`: the first symbols of its sequences, then their second ones, and so on for `columns`.
pub fn bundle<'s, W: Word>(
    cx: &Cx,
    sequences: impl Iterator<Item = &'s [u32]>,
    columns: usize,
    words: &mut Buf<W>,
) -> Result<()> {
    let (start, lanes) = (words.len(), lanes::<W>(cx));
    words.pad_to(start + columns * lanes, W::truncate(past::<W>()))?;
    for (lane, sequence) in sequences.enumerate() {
        debug_assert!(lane < lanes && sequence.len() <= columns);
        for (column, &symbol) in words[start..].chunks_exact_mut(lanes).zip(sequence) {
            debug_assert!(NO_ROW < symbol && symbol < past::<W>());
            column[lane] = W::truncate(symbol);
        }
    }
    cx.tick(2 * columns * lanes)
}

/// Passes more `rows` over a bundle, and returns the length so far in each lane. `best` is as long as the bundle, and
/// starts as zeros.
pub fn descend<W: Word>(cx: &Cx, rows: &[u32], bundle: &[W], best: &mut [W], strict: bool) -> [W; MAX_LANES] {
    dispatch!(cx.isa, simd => descend_with(simd, rows, bundle, best, strict))
}

#[inline(always)]
fn descend_with<W: Word>(simd: impl Simd, rows: &[u32], bundle: &[W], best: &mut [W], strict: bool) -> [W; MAX_LANES] {
    let lanes = simd.lanes::<W>();
    let zero = simd.splat(W::ZERO);
    for pass in rows.chunks(ROWS) {
        let (mut symbol, mut bound, mut run) = ([zero; ROWS], [zero; ROWS], [zero; ROWS]);
        for row in 0..ROWS {
            let own = pass.get(row).copied().unwrap_or(NO_ROW);
            symbol[row] = simd.splat(W::truncate(own));
            bound[row] = simd.splat(W::truncate(own + u32::from(!strict)));
        }
        for (column, best) in bundle.chunks_exact(lanes).zip(best.chunks_exact_mut(lanes)) {
            let column = simd.load(column);
            let mut here = simd.load(best);
            for row in 0..ROWS {
                let extended = simd.succ_where_equal::<W>([here, run[row], column, symbol[row]]);
                run[row] = simd.max_where_less::<W>([run[row], here, column, bound[row]]);
                here = extended;
            }
            simd.store(best, here);
        }
    }
    let one = simd.splat(W::truncate(1));
    let mut longest = zero;
    for best in best.chunks_exact(lanes) {
        longest = simd.max_where_less::<W>([longest, simd.load(best), zero, one]);
    }
    let mut lengths = [W::ZERO; MAX_LANES];
    simd.store(&mut lengths, longest);
    lengths
}
