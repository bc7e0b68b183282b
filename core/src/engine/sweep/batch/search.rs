//! The offers to a sparse batch's row. A column's is the greater of what the batch's own pairs have raised it to, and
//! the first level that has no old pair before it.

use super::columns::Columns;
#[cfg(target_arch = "x86_64")]
use crate::runtime::simd::{Isa, shuffle::Shuffle};
use crate::runtime::simd::{Simd, WINDOW, Word};
use std::hint::select_unpredictable;

/// The room that a vector may need past the end of `Old::least_ys`.
pub const PADDING: usize = 2 * WINDOW;

/// From this many levels for each column, a search from the column's last level is likely to be a long one.
const FAR: usize = 12;
/// Columns abreast walk through all the levels between them. With sixteen lanes that pays up to here.
#[cfg(target_arch = "x86_64")]
const FAR_ABREAST: usize = 20;

/// The old pairs that a row can follow.
#[derive(Clone, Copy)]
pub struct Old<'a> {
    /// `Stage::old`. From `need` on they rise, and the last `PADDING` are above every y.
    pub least_ys: &'a [u32],
    /// A pair of this row is of use only above this level.
    pub need: u32,
    /// No pair is of a higher level, and no column is.
    pub highest: u32,
}

/// As `Offers::look_up`. `raised` has the offers of the batch's own pairs, by place.
#[inline(always)]
pub fn look_up<W: Word>(simd: impl Simd, old: Old, raised: &[W], columns: Columns, offered: &mut [u32]) {
    debug_assert!(old.least_ys[old.need as usize..].iter().take(2 * PADDING).is_sorted());
    debug_assert!(columns.levels.iter().take(2 * PADDING).is_sorted());
    // The three ways find the same pairs. Which is quickest depends on how far a column has to look.
    let lowest = old.need.max(columns.levels[0]) as usize;
    let levels = old.highest as usize + 1 - lowest;
    let is_far = |levels_per_column: usize| levels > levels_per_column * columns.ys.len();
    match simd.isa() {
        #[cfg(target_arch = "x86_64")]
        Isa::Avx512(simd) if !is_far(FAR_ABREAST) => return abreast(simd, old, raised, columns, offered),
        #[cfg(target_arch = "x86_64")]
        Isa::Avx2(simd) if !is_far(FAR) => return abreast(simd, old, raised, columns, offered),
        _ => {}
    }
    if is_far(FAR) {
        // Every column takes the same steps, so no branch is mispredicted and their searches overlap.
        for ((offer, &y), &place) in offered.iter_mut().zip(&*columns.ys).zip(&*columns.places) {
            let after_old = bisect(simd, old.least_ys, lowest, levels, y);
            *offer = (after_old as u32).max(raised[place as usize].into());
        }
    } else {
        let columns = columns.ys.iter().zip(&*columns.places).zip(&*columns.levels);
        for (offer, ((&y, &place), &level)) in offered.iter_mut().zip(columns) {
            let after_old = simd.skip_below(old.least_ys, old.need.max(level) as usize, y);
            *offer = (after_old as u32).max(raised[place as usize].into());
        }
    }
}

/// The first level with no old pair before `y`, of the `size` from `start` on.
#[inline(always)]
fn bisect(simd: impl Simd, least_ys: &[u32], mut start: usize, mut size: usize, y: u32) -> usize {
    while size > WINDOW {
        let half = size / 2;
        start = select_unpredictable(least_ys[start + half - 1] < y, start + half, start);
        size -= half;
    }
    start + simd.count_below(least_ys[start..].first_chunk().expect("the levels are padded"), y)
}

/// A vector of columns at a time.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn abreast<S: Shuffle, W: Word>(simd: S, old: Old, raised: &[W], columns: Columns, offered: &mut [u32]) {
    // Plain loads beat a gather.
    for (offer, &place) in offered.iter_mut().zip(&*columns.places) {
        *offer = raised[place as usize].into();
    }
    let lanes = simd.lanes::<u32>();
    // No column to come need look below this level.
    let mut passed = old.need as usize;
    let groups = columns.ys.chunks(lanes).zip(columns.levels.chunks(lanes));
    for ((ys, levels), offers) in groups.zip(offered.chunks_exact_mut(lanes)) {
        // From the first column's level on, count the levels that have an old pair before each column.
        let y = simd.load_some(ys);
        let mut level = passed.max(levels[0] as usize);
        let mut after_old = simd.splat(level as u32);
        while old.least_ys[level] < ys[ys.len() - 1] {
            let window = old.least_ys[level..].first_chunk().expect("the levels are padded");
            after_old = simd.add(after_old, simd.bisect(window, y));
            passed = level + 1;
            level += S::SPAN;
        }
        simd.store(offers, simd.max::<u32>(after_old, simd.load(offers)));
    }
}
