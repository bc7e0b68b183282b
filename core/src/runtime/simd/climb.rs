//! The inner loop of the sweep: the levels of one row's matching pairs.

use super::{Simd, WINDOW, Word};

/// Matching pairs of one row, by rising y, as three arrays of one length.
pub struct Columns<'a> {
    pub ys: &'a mut [u32],
    pub slots: &'a mut [u32],
    pub levels: &'a mut [u32],
}

/// What a row's pairs can climb on.
#[derive(Clone, Copy)]
pub struct Holds<'a, W> {
    /// The least y at each level. From `floor` on they rise, and the last `PADDING` are above every y.
    pub least_ys: &'a [u32],
    /// A level for each slot, and for one more.
    pub offers: &'a [W],
    pub floor: u32,
}

/// The room that a vector may need past the end of `Holds::least_ys`, and of the pairs found.
pub const PADDING: usize = 2 * WINDOW;

/// See `Simd::climb`.
#[inline(always)]
pub fn one_by_one<W: Word>(simd: impl Simd, holds: Holds<W>, columns: Columns, found: Columns) -> usize {
    let len = columns.ys.len();
    let (found_ys, found_slots, found_levels) =
        (&mut found.ys[..len], &mut found.slots[..len], &mut found.levels[..len]);
    let (mut count, mut before) = (0, 0);
    for ((&y, &slot), level) in columns.ys.iter().zip(&*columns.slots).zip(columns.levels) {
        let known = holds.floor.max(*level);
        *level = (simd.skip_below(holds.least_ys, known as usize, y) as u32).max(holds.offers[slot as usize].into());
        (found_ys[count], found_slots[count], found_levels[count]) = (y, slot, *level);
        count += usize::from(*level > known.max(before));
        before = *level;
    }
    count
}
