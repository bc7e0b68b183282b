//! Ranking by comparison alone, for elements that are not numbers.
//!
//! It is a merge sort, which takes O(n log n) comparisons and moves each element to one place whatever they say. So an
//! inconsistent order gives ranks that mean nothing, and does no other harm.

use crate::runtime::context::Cx;
use crate::runtime::error::{Error, Result};
use crate::runtime::sys::Buf;
use std::cmp::Ordering;

/// What one comparison is taken to cost, in cycles. One that is a thousand times dearer still leaves time to report.
const COMPARISON_COST: usize = 600;

/// An element of one of the caller's sequences.
#[derive(Clone, Copy)]
pub struct Place {
    pub sequence: u32,
    pub index: u32,
}

pub type Compare<'a> = &'a mut dyn FnMut(Place, Place) -> Ordering;

/// Appends to `ranks` those of all elements. The elements of sequence `k` get the places `starts[k]..starts[k + 1]`.
pub fn rank(cx: &Cx, starts: &[usize], compare: Compare, ranks: &mut Buf<u64>) -> Result<()> {
    let size = starts[starts.len() - 1];
    cx.expect((COMPARISON_COST as u64).saturating_mul(size as u64 * u64::from(size.max(2).ilog2())));
    let mut places = cx.with_capacity(size)?;
    for (sequence, span) in starts.windows(2).enumerate() {
        let sequence = u32::try_from(sequence).map_err(|_| Error::OutOfMemory)?;
        cx.stretches(span[1] - span[0], 1, |indices| {
            places.extend(indices.map(|index| Place { sequence, index: index as u32 }))
        })?;
    }
    sort(cx, &mut places, &mut cx.filled(size / 2, Place { sequence: 0, index: 0 })?, compare)?;

    ranks.reserve(size)?;
    cx.stretches(size, 1, |indices| ranks.pad_to(indices.end, 0))?;
    let mut rank = 0;
    for neighbours in places.windows(2) {
        let place = neighbours[1];
        rank += u64::from(compare(neighbours[0], place).is_ne());
        ranks[starts[place.sequence as usize] + place.index as usize] = rank;
        cx.tick(COMPARISON_COST)?;
    }
    Ok(())
}

/// `spare` has room for half of `places`.
fn sort(cx: &Cx, places: &mut [Place], spare: &mut [Place], compare: Compare) -> Result<()> {
    if places.len() < 2 {
        return Ok(());
    }
    let half = places.len() / 2;
    sort(cx, &mut places[..half], spare, compare)?;
    sort(cx, &mut places[half..], spare, compare)?;
    // Sorted input then takes one comparison for each element. Short runs would lose more by the test than they gain.
    if half >= 4 && compare(places[half - 1], places[half]).is_le() {
        return cx.tick(COMPARISON_COST * places.len());
    }
    cx.stretches(half, 1, |range| {
        spare[range.clone()].copy_from_slice(&places[range]);
        Ok(())
    })?;
    let (mut left, mut right) = (0, half);
    while left < half {
        let takes_right = right < places.len() && compare(spare[left], places[right]).is_gt();
        places[left + right - half] = if takes_right { places[right] } else { spare[left] };
        left += usize::from(!takes_right);
        right += usize::from(takes_right);
        cx.tick(COMPARISON_COST)?;
    }
    Ok(())
}
