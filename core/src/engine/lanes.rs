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

/// The highest symbol that a 16-bit lane can hold.
pub const NARROW_SYMBOLS: usize = past::<u16>() as usize - 1;

/// Pads the columns, and is above every symbol. The top bit must stay clear.
const fn past<W: Word>() -> u32 {
    if W::NARROW { i16::MAX as u32 } else { i32::MAX as u32 }
}

/// About what it costs to pass `rows` over a bundle whose longest sequence has `columns`, in cycles.
pub fn cost(rows: usize, columns: usize) -> u64 {
    (rows + 2 * ROWS) as u64 * (columns as u64 + 4) * 3 / 2 + 4 * MAX_LANES as u64
}

/// A list of columns, each with a word for every lane. It holds bundles one after another, or the `best` of one.
pub enum Columns<'m> {
    Narrow(Buf<'m, u16>),
    Wide(Buf<'m, u32>),
}

impl<'m> Columns<'m> {
    pub fn new(cx: &Cx<'m, '_>, is_narrow: bool) -> Self {
        if is_narrow { Self::Narrow(cx.buf()) } else { Self::Wide(cx.buf()) }
    }

    /// How many sequences a bundle holds.
    pub fn lanes(&self, cx: &Cx) -> usize {
        match self {
            Self::Narrow(_) => dispatch!(cx.isa, simd => simd.lanes::<u16>()),
            Self::Wide(_) => dispatch!(cx.isa, simd => simd.lanes::<u32>()),
        }
    }

    pub fn reserve(&mut self, cx: &Cx, columns: usize) -> Result<()> {
        let count = columns.saturating_mul(self.lanes(cx));
        match self {
            Self::Narrow(words) => words.reserve(count),
            Self::Wide(words) => words.reserve(count),
        }
    }

    /// Appends a bundle: the first symbols of its sequences, then their second ones, and so on for `columns`.
    pub fn bundle<'s>(&mut self, cx: &Cx, sequences: impl Iterator<Item = &'s [u32]>, columns: usize) -> Result<()> {
        let lanes = self.lanes(cx);
        match self {
            Self::Narrow(words) => interleave(words, sequences, columns, lanes)?,
            Self::Wide(words) => interleave(words, sequences, columns, lanes)?,
        }
        cx.tick(2 * columns * lanes)
    }

    /// Makes this the `best` of a bundle of so many columns that no row has passed yet.
    pub fn clear(&mut self, cx: &Cx, columns: usize) -> Result<()> {
        fn zeros<W: Word>(words: &mut Buf<W>, count: usize) -> Result<()> {
            words.truncate(0);
            words.pad_to(count, W::ZERO)
        }
        let count = columns * self.lanes(cx);
        match self {
            Self::Narrow(words) => zeros(words, count),
            Self::Wide(words) => zeros(words, count),
        }
    }

    /// Passes more `rows` over the bundle that starts at column `first`, and returns the length so far in each lane.
    pub fn descend(&self, cx: &Cx, first: usize, rows: &[u32], best: &mut Columns, strict: bool) -> [u32; MAX_LANES] {
        match (self, best) {
            (Self::Narrow(words), Columns::Narrow(best)) => {
                dispatch!(cx.isa, simd => descend(simd, rows, &words[first * simd.lanes::<u16>()..], best, strict))
            }
            (Self::Wide(words), Columns::Wide(best)) => {
                dispatch!(cx.isa, simd => descend(simd, rows, &words[first * simd.lanes::<u32>()..], best, strict))
            }
            _ => unreachable!("a matrix has one width of lane"),
        }
    }
}

fn interleave<'s, W: Word>(
    words: &mut Buf<W>,
    sequences: impl Iterator<Item = &'s [u32]>,
    columns: usize,
    lanes: usize,
) -> Result<()> {
    let start = words.len();
    words.pad_to(start + columns * lanes, W::truncate(past::<W>()))?;
    for (lane, sequence) in sequences.enumerate() {
        debug_assert!(lane < lanes && sequence.len() <= columns);
        for (column, &symbol) in words[start..].chunks_exact_mut(lanes).zip(sequence) {
            debug_assert!(NO_ROW < symbol && symbol < past::<W>());
            column[lane] = W::truncate(symbol);
        }
    }
    Ok(())
}

/// The bundle is as long as `best`.
#[inline(always)]
fn descend<W: Word>(simd: impl Simd, rows: &[u32], bundle: &[W], best: &mut [W], strict: bool) -> [u32; MAX_LANES] {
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
    lengths.map(W::into)
}
