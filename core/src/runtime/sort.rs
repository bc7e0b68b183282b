//! A stable radix sort that can be cancelled, and that takes its memory from the arena.
//!
//! Each pass splits by the top bits of the range that the keys really span, so clustered keys, such as those of
//! floats, cost a pass or two more than even ones, and equal keys cost none.

use crate::runtime::context::Cx;
use crate::runtime::error::Result;

/// More buckets than 2^11 would not keep their write positions in the first-level cache.
const MAX_BITS: u32 = 11;
/// Up to here, insertion beats another pass.
const SMALL: usize = 24;

pub fn sort_by_key<T: Copy>(cx: &Cx, items: &mut [T], key: impl Fn(&T) -> u64 + Copy) -> Result<()> {
    if items.len() <= SMALL {
        insertion_sort(items, key);
        return Ok(());
    }
    let mut spare = cx.collect(items.len(), |index| items[index])?;
    sort_into(cx, &mut spare, items, key)
}

/// Leaves the items of `from` sorted in `to`, and `from` in any state.
fn sort_into<T: Copy>(cx: &Cx, from: &mut [T], to: &mut [T], key: impl Fn(&T) -> u64 + Copy) -> Result<()> {
    let len = from.len();
    let (mut low, mut high) = (u64::MAX, 0);
    cx.stretches(len, 2, |range| {
        (low, high) = from[range].iter().map(key).fold((low, high), |(low, high), key| (low.min(key), high.max(key)));
        Ok(())
    })?;
    if low == high {
        // Both callers start with the same items in `from` and `to`.
        return Ok(());
    }
    let shift = ((high - low).ilog2() + 1).saturating_sub(MAX_BITS.min(len.ilog2() + 2));
    let bucket = |item: &T| ((key(item) - low) >> shift) as usize;
    let mut ends = cx.filled(((high - low) >> shift) as usize + 1, 0usize)?;
    let ends = &mut ends[..];
    cx.stretches(len, 2, |range| {
        from[range].iter().for_each(|item| ends[bucket(item)] += 1);
        Ok(())
    })?;
    let (mut total, mut largest) = (0, 0);
    for end in ends.iter_mut() {
        largest = largest.max(*end);
        total += std::mem::replace(end, total);
    }
    cx.stretches(len, 8, |range| {
        for item in &from[range] {
            let end = &mut ends[bucket(item)];
            to[*end] = *item;
            *end += 1;
        }
        Ok(())
    })?;
    if shift == 0 {
        return Ok(());
    }
    // Runs of small buckets are finished together: no item has far to go.
    let (mut unfinished, mut start) = (0, 0);
    for &end in ends.iter().take(if largest > SMALL { usize::MAX } else { 0 }) {
        if end - start > SMALL {
            insertion_sort(&mut to[unfinished..start], key);
            let (from, to) = (&mut from[start..end], &mut to[start..end]);
            cx.stretches(end - start, 1, |range| {
                from[range.clone()].copy_from_slice(&to[range]);
                Ok(())
            })?;
            sort_into(cx, from, to, key)?;
            unfinished = end;
        }
        start = end;
    }
    insertion_sort(&mut to[unfinished..], key);
    Ok(())
}

fn insertion_sort<T: Copy>(items: &mut [T], key: impl Fn(&T) -> u64) {
    for index in 1..items.len() {
        let (item, mut at) = (items[index], index);
        while at > 0 && key(&items[at - 1]) > key(&item) {
            items[at] = items[at - 1];
            at -= 1;
        }
        items[at] = item;
    }
}
