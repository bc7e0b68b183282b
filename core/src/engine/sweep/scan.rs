//! The inner loop of a batch: the levels of one row's matching pairs, and which of those pairs are significant.
//!
//! A pair's level is the greater of what the batch offers to its column, and the first level that has no old pair
//! before it. It is significant if that beats both the column's level so far and the level of the column before.

use crate::runtime::context::Cx;
use crate::runtime::error::Result;
#[cfg(target_arch = "x86_64")]
use crate::runtime::simd::Avx512;
use crate::runtime::simd::{Simd, WINDOW, Word};
use crate::runtime::sys::Buf;
use std::ops::Range;

/// The room that a vector may need past the end of `Predecessors::least_ys`, and of the pairs found.
pub const PADDING: usize = 2 * WINDOW;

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
    /// The least y of an old pair at each level. From `need` on they rise, and the last `PADDING` are above every y.
    pub least_ys: &'a [u32],
    /// The level on offer to each slot.
    pub offers: &'a [W],
    /// A pair of this row is of use only above this level.
    pub need: u32,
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
    debug_assert!(before.least_ys[before.need as usize..].iter().take(2 * PADDING).is_sorted());
    debug_assert!(columns.levels.iter().take(2 * PADDING).is_sorted());
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = simd.as_avx512().filter(|_| suits_abreast(before, &columns)) {
        return abreast(simd, before, columns, found);
    }
    one_by_one(simd, before, columns, found)
}

#[inline(always)]
fn one_by_one<W: Word>(simd: impl Simd, before: Predecessors<W>, columns: Columns, found: Columns) -> usize {
    let len = columns.ys.len();
    let found = Columns { ys: &mut found.ys[..len], slots: &mut found.slots[..len], levels: &mut found.levels[..len] };
    let (mut count, mut level_before) = (0, 0);
    for ((&y, &slot), level) in columns.ys.iter().zip(&*columns.slots).zip(columns.levels) {
        let known = before.need.max(*level);
        let after_old = simd.skip_below(before.least_ys, known as usize, y) as u32;
        *level = after_old.max(before.offers[slot as usize].into());
        // It does not branch: the pair is written in any case, and counted if it is significant.
        found.ys[count] = y;
        found.slots[count] = slot;
        found.levels[count] = *level;
        count += usize::from(*level > known.max(level_before));
        level_before = *level;
    }
    count
}

/// Whether there are enough columns to fill some lanes, and few enough levels between them to walk through.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn suits_abreast<W>(before: Predecessors<W>, columns: &Columns) -> bool {
    const LEAST_COLUMNS: usize = 4;
    const MOST_LEVELS_PER_COLUMN: usize = 64;
    let len = columns.ys.len();
    if len < LEAST_COLUMNS {
        return false;
    }
    let too_far = before.need.max(columns.levels[0]) as usize + MOST_LEVELS_PER_COLUMN * len;
    before.least_ys.get(too_far).is_none_or(|&y| y >= columns.ys[len - 1])
}

/// As `one_by_one`, sixteen columns at a time.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn abreast<W: Word>(simd: Avx512, before: Predecessors<W>, columns: Columns, found: Columns) -> usize {
    const LANES: usize = 16;
    let Predecessors { least_ys, offers, need } = before;
    // Plain loads beat a gather. The offers wait in `found`, which the pairs found never overtake: see below.
    let waiting = LANES..LANES + columns.slots.len();
    for (offer, &slot) in found.levels[waiting].iter_mut().zip(&*columns.slots) {
        *offer = offers[slot as usize].into();
    }

    let (mut count, mut levels_before) = (0, simd.splat(0u32));
    let groups = columns.ys.chunks(LANES).zip(columns.slots.chunks(LANES)).zip(columns.levels.chunks_mut(LANES));
    for (group, ((ys, slots), levels)) in groups.enumerate() {
        let y = simd.load_some(ys);
        let known = simd.greatest(simd.load_some(levels), simd.splat(need));

        // From the first column's level on, count the levels that have an old pair before each column.
        let mut level = simd.skip_below(least_ys, need.max(levels[0]) as usize, ys[0]);
        let mut after_old = simd.splat(level as u32);
        while least_ys[level] < ys[ys.len() - 1] {
            let window = least_ys[level..].first_chunk().expect("the levels are padded");
            after_old = simd.add(after_old, simd.bisect(window, y));
            level += window.len() - 1;
        }
        let offered = simd.load(&found.levels[LANES * (group + 1)..]);
        let reached = simd.greatest(simd.greatest(after_old, known), offered);
        simd.store_some(levels, reached);

        let to_beat = simd.greatest(known, simd.shift_in(levels_before, reached));
        let significant = simd.greater(reached, to_beat, ys.len());
        // At most `LANES * group` pairs are found, so these stores end before the offers that are still to be read.
        simd.store(&mut found.ys[count..], simd.compress(y, significant));
        simd.store(&mut found.slots[count..], simd.compress(simd.load_some(slots), significant));
        simd.store(&mut found.levels[count..], simd.compress(reached, significant));
        count += significant.count_ones() as usize;
        levels_before = reached;
    }
    count
}
