//! Which of a row's matching pairs are significant, once the level on offer to each column is known.
//!
//! Those are the pairs that beat the row's need, their column's level so far, and the level of the column before.

use super::columns::{Columns, Table};
#[cfg(target_arch = "x86_64")]
use crate::runtime::simd::{Isa, shuffle::Shuffle};
use crate::runtime::simd::{Simd, WINDOW};
use std::ops::Range;

/// The columns past a row's last that a vector may take in. They are offered nothing, and so stay as they are.
pub const OVERHANG: usize = WINDOW;

/// Up to this many columns, a vector would mostly wait for the stores of the offers that it loads.
const FEW: usize = 4;

/// Raises the `window` of `columns` to the levels `offered`, copies the significant pairs to `found`, and returns their
/// number. All three have `OVERHANG` places more.
#[inline(always)]
pub fn select(
    simd: impl Simd,
    may_go_abreast: bool,
    offered: &mut [u32],
    need: u32,
    columns: &mut Table,
    window: Range<usize>,
    found: &mut Table,
) -> usize {
    let len = window.len();
    match (simd.isa(), may_go_abreast && len > FEW) {
        #[cfg(target_arch = "x86_64")]
        (Isa::Avx512(simd), true) => abreast(simd, offered, need, columns, window, found),
        #[cfg(target_arch = "x86_64")]
        (Isa::Avx2(simd), true) => abreast(simd, offered, need, columns, window, found),
        _ => one_by_one(offered, need, columns.part(window), found.part(0..len)),
    }
}

#[inline(always)]
fn one_by_one(offered: &[u32], need: u32, columns: Columns, found: Columns) -> usize {
    let (mut count, mut level_before) = (0, 0);
    for (((&y, &place), level), &offer) in columns.ys.iter().zip(&*columns.places).zip(columns.levels).zip(offered) {
        let to_beat = need.max(*level).max(level_before);
        *level = offer.max(*level);
        // It does not branch: the pair is written in any case, and counted if it is significant.
        found.ys[count] = y;
        found.places[count] = place;
        found.levels[count] = offer;
        count += usize::from(offer > to_beat);
        level_before = *level;
    }
    count
}

/// As `one_by_one`, a vector of columns at a time.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn abreast(
    simd: impl Shuffle,
    offered: &mut [u32],
    need: u32,
    columns: &mut Table,
    window: Range<usize>,
    found: &mut Table,
) -> usize {
    let lanes = simd.lanes::<u32>();
    let len = window.len().next_multiple_of(lanes);
    simd.store(&mut offered[window.len()..], simd.splat(0u32));
    let (columns, found) = (columns.part(window.start..window.start + len), found.part(0..len));
    let offered = offered.chunks_exact(lanes);
    let groups = columns.ys.chunks_exact(lanes).zip(columns.places.chunks_exact(lanes));
    let (mut count, mut levels_before) = (0, simd.splat(0u32));
    for (((ys, places), levels), offers) in groups.zip(columns.levels.chunks_exact_mut(lanes)).zip(offered) {
        let (known, offers) = (simd.load(levels), simd.load(offers));
        let reached = simd.max::<u32>(known, offers);
        simd.store(levels, reached);

        let needed = simd.max::<u32>(known, simd.splat(need));
        let to_beat = simd.max::<u32>(needed, simd.shift_in(levels_before, reached));
        let significant = simd.greater(offers, to_beat);
        let free = count..count + lanes;
        simd.store(&mut found.ys[free.clone()], simd.compress(simd.load(ys), significant));
        simd.store(&mut found.places[free.clone()], simd.compress(simd.load(places), significant));
        simd.store(&mut found.levels[free], simd.compress(offers, significant));
        count += significant.count_ones() as usize;
        levels_before = reached;
    }
    count
}
