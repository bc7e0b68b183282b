//! The inner loop of a batch: the levels of one row's matching pairs, and which of those pairs are significant.
//!
//! A pair's level is the greater of what the batch offers to its column, and the first level that has no old pair
//! before it. It is significant if that beats both the column's level so far and the level of the column before.

use crate::runtime::context::Cx;
use crate::runtime::error::Result;
#[cfg(target_arch = "x86_64")]
use crate::runtime::simd::{Isa, shuffle::Shuffle};
use crate::runtime::simd::{Simd, WINDOW, Word};
use crate::runtime::sys::Buf;
use std::hint::select_unpredictable;
use std::ops::Range;

/// The room that a vector may need past the end of `Predecessors::old`, and of the pairs found.
pub const PADDING: usize = 2 * WINDOW;

/// From this many levels for each column, a search from the column's last level is likely to be a long one.
const SPARSE: usize = 12;
/// Columns abreast walk through all the levels between them. With sixteen lanes that pays up to here.
#[cfg(target_arch = "x86_64")]
const SPARSE_ABREAST: usize = 20;

/// Columns as three arrays of one length: the y of each, its slot, and its level.
pub struct Table<'m> {
    pub ys: Buf<'m, u32>,
    pub slots: Buf<'m, u32>,
    pub levels: Buf<'m, u32>,
}

/// A part of a table that is of one symbol, and so by rising y.
pub struct Columns<'a> {
    pub ys: &'a mut [u32],
    pub slots: &'a mut [u32],
    pub levels: &'a mut [u32],
}

/// What a row's pairs can follow.
#[derive(Clone, Copy)]
pub struct Predecessors<'a, W> {
    /// `Stage::old`. From `need` on they rise, and the last `PADDING` are above every y.
    pub old: &'a [u32],
    /// The level on offer to each slot.
    pub offers: &'a [W],
    /// A pair of this row is of use only above this level.
    pub need: u32,
    /// No pair is of a higher level, and no column is.
    pub highest: u32,
}

impl<'m> Table<'m> {
    pub fn new(cx: &Cx<'m, '_>, len: usize) -> Result<Self> {
        Ok(Self { ys: cx.filled(len, 0)?, slots: cx.filled(len, 0)?, levels: cx.filled(len, 0)? })
    }

    #[inline(always)]
    pub fn part(&mut self, range: Range<usize>) -> Columns<'_> {
        Columns {
            ys: &mut self.ys[range.clone()],
            slots: &mut self.slots[range.clone()],
            levels: &mut self.levels[range],
        }
    }
}

/// Raises the levels of `columns` to this row's, copies the significant ones to `found`, and returns their number.
/// `found` is `PADDING` longer than `columns`.
#[inline(always)]
pub fn scan<W: Word>(simd: impl Simd, before: Predecessors<W>, columns: Columns, found: Columns) -> usize {
    debug_assert!(before.old[before.need as usize..].iter().take(2 * PADDING).is_sorted());
    debug_assert!(columns.levels.iter().take(2 * PADDING).is_sorted());
    // The three ways give the same levels. Which is quickest depends on how far a column has to look.
    let lowest = before.need.max(columns.levels[0]) as usize;
    let levels = before.highest as usize + 1 - lowest;
    let is_sparse = |levels_per_column: usize| levels > levels_per_column * columns.ys.len();
    match simd.isa() {
        #[cfg(target_arch = "x86_64")]
        Isa::Avx512(simd) if !is_sparse(SPARSE_ABREAST) => return abreast(simd, before, columns, found),
        #[cfg(target_arch = "x86_64")]
        Isa::Avx2(simd) if !is_sparse(SPARSE) => return abreast(simd, before, columns, found),
        _ => {}
    }
    if is_sparse(SPARSE) {
        // Every column takes the same steps, so no branch is mispredicted and their searches overlap.
        one_by_one(
            before,
            columns,
            found,
            #[inline(always)]
            |_, y| {
                let (mut start, mut size) = (lowest, levels);
                while size > WINDOW {
                    let half = size / 2;
                    start = select_unpredictable(before.old[start + half - 1] < y, start + half, start);
                    size -= half;
                }
                start + simd.count_below(before.old[start..].first_chunk().expect("the levels are padded"), y)
            },
        )
    } else {
        one_by_one(
            before,
            columns,
            found,
            #[inline(always)]
            |known, y| simd.skip_below(before.old, known, y),
        )
    }
}

/// `first_level(known, y)` finds the first level with no old pair before `y`. It may look from `known` on only.
#[inline(always)]
fn one_by_one<W: Word>(
    before: Predecessors<W>,
    columns: Columns,
    found: Columns,
    first_level: impl Fn(usize, u32) -> usize,
) -> usize {
    let len = columns.ys.len();
    let found = Columns { ys: &mut found.ys[..len], slots: &mut found.slots[..len], levels: &mut found.levels[..len] };
    let (mut count, mut level_before) = (0, 0);
    for ((&y, &slot), level) in columns.ys.iter().zip(&*columns.slots).zip(columns.levels) {
        let known = before.need.max(*level);
        let after_old = first_level(known as usize, y) as u32;
        *level = known.max(after_old).max(before.offers[slot as usize].into());
        // It does not branch: the pair is written in any case, and counted if it is significant.
        found.ys[count] = y;
        found.slots[count] = slot;
        found.levels[count] = *level;
        count += usize::from(*level > known.max(level_before));
        level_before = *level;
    }
    count
}

/// As `one_by_one`, a vector of columns at a time.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn abreast<S: Shuffle, W: Word>(simd: S, before: Predecessors<W>, columns: Columns, found: Columns) -> usize {
    let lanes = simd.lanes::<u32>();
    let Predecessors { old, offers, need, .. } = before;
    // Plain loads beat a gather. The offers wait in `found`, which the pairs found never overtake: see below.
    let waiting = lanes..lanes + columns.slots.len();
    for (offer, &slot) in found.levels[waiting].iter_mut().zip(&*columns.slots) {
        *offer = offers[slot as usize].into();
    }

    let (mut count, mut levels_before) = (0, simd.splat(0u32));
    let groups = columns.ys.chunks(lanes).zip(columns.slots.chunks(lanes)).zip(columns.levels.chunks_mut(lanes));
    for (group, ((ys, slots), levels)) in groups.enumerate() {
        let y = simd.load_some(ys);
        let known = simd.greatest(simd.load_some(levels), simd.splat(need));

        // From the first column's level on, count the levels that have an old pair before each column.
        let mut level = simd.skip_below(old, need.max(levels[0]) as usize, ys[0]);
        let mut after_old = simd.splat(level as u32);
        while old[level] < ys[ys.len() - 1] {
            let window = old[level..].first_chunk().expect("the levels are padded");
            after_old = simd.add(after_old, simd.bisect(window, y));
            level += S::SPAN;
        }
        let offered = simd.load(&found.levels[lanes * (group + 1)..]);
        let reached = simd.greatest(simd.greatest(after_old, known), offered);
        simd.store_some(levels, reached);

        let to_beat = simd.greatest(known, simd.shift_in(levels_before, reached));
        let significant = simd.greater(reached, to_beat, ys.len());
        // At most `lanes * group` pairs are found, so these stores end before the offers that are still to be read.
        simd.store(&mut found.ys[count..], simd.compress(y, significant));
        simd.store(&mut found.slots[count..], simd.compress(simd.load_some(slots), significant));
        simd.store(&mut found.levels[count..], simd.compress(reached, significant));
        count += significant.count_ones() as usize;
        levels_before = reached;
    }
    count
}
