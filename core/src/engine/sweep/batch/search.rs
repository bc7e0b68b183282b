//! The offers to a sparse batch's row. A column's is the greater of what the batch's own pairs have raised it to, and
//! the first level that has no old pair before it.

use super::super::stage::PADDING;
use super::columns::Columns;
#[cfg(target_arch = "x86_64")]
use crate::runtime::simd::{Isa, shuffle::Shuffle};
use crate::runtime::simd::{Simd, Word};

/// Columns abreast walk through all the levels between them. That pays up to this many levels for each column.
const FAR: usize = 20;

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
pub fn look_up<W: Word>(
    simd: impl Simd,
    may_go_abreast: bool,
    old: Old,
    raised: &[W],
    columns: Columns,
    offered: &mut [u32],
) {
    debug_assert!(old.least_ys[old.need as usize..].iter().take(2 * PADDING).is_sorted());
    debug_assert!(columns.levels.iter().take(2 * PADDING).is_sorted());
    // The two ways find the same pairs. Which is the quicker depends on how far a column has to look.
    let levels = old.highest - old.need.max(columns.levels[0]);
    let is_worth_it = may_go_abreast && levels as usize <= FAR * columns.ys.len();
    match (simd.isa(), is_worth_it) {
        #[cfg(target_arch = "x86_64")]
        (Isa::Avx512(simd), true) => abreast(simd, old, raised, columns, offered),
        #[cfg(target_arch = "x86_64")]
        (Isa::Avx2(simd), true) => abreast(simd, old, raised, columns, offered),
        _ => one_by_one(simd, old, raised, columns, offered),
    }
}

#[inline(always)]
fn one_by_one<W: Word>(simd: impl Simd, old: Old, raised: &[W], columns: Columns, offered: &mut [u32]) {
    let columns = columns.ys.iter().zip(&*columns.places).zip(&*columns.levels);
    for (offer, ((&y, &place), &level)) in offered.iter_mut().zip(columns) {
        let after_old = simd.skip_below(old.least_ys, old.need.max(level) as usize, y);
        *offer = (after_old as u32).max(raised[place as usize].into());
    }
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
