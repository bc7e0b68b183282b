//! Ranking: two sequences of keys become the positions of each common symbol.
//!
//! Keys that one side lacks are dropped. For a strict order so is an element equal to the one before it, which is in
//! no significant pair. A narrow range of keys is ranked by counting and any other by sorting, both in linear time.

use super::Keys;
use super::scan::{BLOCK, blocks};
use crate::model::problem::{Element, Problem, Side};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::dispatch;
use crate::runtime::sort::sort_by_key;
use crate::runtime::sys::Buf;
use crate::runtime::team::both;

/// Counting is used up to this many table slots for each input value, and `SPARE_SLOTS` more.
const SLOTS_PER_VALUE: u64 = 2;
const SPARE_SLOTS: u64 = 1024;

/// The keys `low + (slot << shift)`, for slots below `waste`, include every key that the sides share. If they are all
/// 2^64 keys then `waste` is a slot too.
#[derive(Clone, Copy)]
struct Grid {
    low: u64,
    waste: u64,
    shift: u32,
    is_full: bool,
}

impl Grid {
    fn suits_counting(&self, inputs: [&dyn Keys; 2]) -> bool {
        self.waste <= SLOTS_PER_VALUE * (inputs[0].len() as u64 + inputs[1].len() as u64) + SPARE_SLOTS
    }
}

pub fn rank<'m>(cx: &Cx<'m, '_>, inputs: [&dyn Keys; 2], strict: bool) -> Result<Problem<'m>> {
    let sides = match find_grid(cx, inputs)? {
        None => [Side::new(cx, 0, 0, 1..1)?, Side::new(cx, 0, 0, 1..1)?],
        Some(grid) if grid.suits_counting(inputs) => by_counting(cx, inputs, grid, strict)?,
        Some(grid) => by_sorting(cx, inputs, grid, strict)?,
    };
    Ok(Problem::new(cx, sides, strict))
}

/// The grid of the common keys, or `None` if the sides' ranges do not meet. This pass finds any NaN, and runs on one
/// thread so that the one reported is always the first.
fn find_grid(cx: &Cx, inputs: [&dyn Keys; 2]) -> Result<Option<Grid>> {
    let (mut low, mut high, mut differing, mut first) = (0, u64::MAX, 0, None);
    for input in inputs {
        let mut range = (u64::MAX, 0);
        blocks(cx, input, 2, |keys| {
            let first = *first.get_or_insert(keys[0]);
            let widen = |(low, high, bits): (u64, u64, u64), &key| (low.min(key), high.max(key), bits | (key ^ first));
            (range.0, range.1, differing) =
                dispatch!(cx.isa, _simd => keys.iter().fold((range.0, range.1, differing), widen));
            Ok(())
        })?;
        (low, high) = (low.max(range.0), high.min(range.1));
    }
    // Low bits that no key differs in say nothing. Dropping them lets whole numbers stored as floats be counted.
    let shift = differing.trailing_zeros() % u64::BITS;
    let last = high.checked_sub(low).map(|range| range >> shift);
    Ok(last.map(|last| Grid { low, waste: last.saturating_add(1), shift, is_full: last == u64::MAX }))
}

/// Calls `visit(position, slot)` on each element. One that is to be dropped has the slot `grid.waste`.
#[inline(always)]
fn slots(cx: &Cx, input: &dyn Keys, grid: Grid, strict: bool, mut visit: impl FnMut(u32, u64)) -> Result<()> {
    let (mut start, mut before, mut slots) = (0, 0, [0; BLOCK]);
    blocks(cx, input, 5, |keys| {
        let slot = move |key: u64, previous: u64| {
            let repeats = u64::from(strict & (key == previous)).wrapping_neg();
            (key.wrapping_sub(grid.low) >> grid.shift | repeats).min(grid.waste)
        };
        slots[0] = slot(keys[0], if start == 0 { !keys[0] } else { before });
        let rest = slots[1..].iter_mut().zip(keys[1..].iter().zip(keys));
        dispatch!(cx.isa, _simd => rest.for_each(move |(place, (&key, &previous))| *place = slot(key, previous)));
        (start as u32 + 1..).zip(&slots[..keys.len()]).for_each(|(position, &slot)| visit(position, slot));
        start += keys.len();
        before = keys[keys.len() - 1];
        Ok(())
    })
}

/// For short inputs: the elements that `rank` would keep, in order, and a bound on their symbols. This skips grouping
/// them by symbol, which would cost more than the dynamic program. `None` if the range of keys is too wide.
pub fn elements<'m>(
    cx: &Cx<'m, '_>,
    inputs: [&dyn Keys; 2],
    strict: bool,
) -> Result<Option<([Buf<'m, Element>; 2], usize)>> {
    let Some(grid) = find_grid(cx, inputs)?.filter(|grid| grid.suits_counting(inputs)) else { return Ok(None) };
    let mut seen = cx.filled(grid.waste as usize + 1, [false; 2])?;
    let blank = Element { position: 0, symbol: 0 };
    let mut sides = [cx.filled(inputs[0].len(), blank)?, cx.filled(inputs[1].len(), blank)?];
    let seen = &mut seen[..];
    for (side, elements) in sides.iter_mut().enumerate() {
        let elements = &mut elements[..];
        slots(cx, inputs[side], grid, strict, |position, slot| {
            elements[position as usize - 1] = Element { position, symbol: slot as u32 };
            seen[slot as usize][side] = true;
        })?;
    }
    seen[grid.waste as usize] = [false; 2];
    for elements in &mut sides {
        cx.retain(elements, |element| seen[element.symbol as usize] == [true; 2])?;
    }
    Ok(Some((sides, grid.waste as usize)))
}

fn span(input: &dyn Keys) -> std::ops::Range<u32> {
    1..input.len() as u32 + 1
}

fn by_counting<'m>(cx: &Cx<'m, '_>, inputs: [&dyn Keys; 2], grid: Grid, strict: bool) -> Result<[Side<'m>; 2]> {
    let cost = cx.pacing.ranking_cost / 2 * inputs[0].len().min(inputs[1].len()) as u64;
    // One more slot takes the elements that are dropped, which spares the loops a branch.
    let waste = grid.waste;
    let mut tables = both(cx, cost, |cx, side| {
        let mut table = cx.filled(waste as usize + 1, 0u32)?;
        let counts = &mut table[..];
        slots(cx, inputs[side], grid, strict, |_, slot| counts[slot as usize] += 1)?;
        counts[waste as usize] = 0;
        Ok(table)
    })?;

    // Counts become cursors. A dropped slot's cursor is `DROPPED`.
    const DROPPED: u32 = u32::MAX;
    let most = (waste as usize).min(inputs[0].len()).min(inputs[1].len());
    let mut starts = [cx.filled(most + 1, 0u32)?, cx.filled(most + 1, 0u32)?];
    let (mut symbols, mut totals) = (0, [0u32; 2]);
    let [table_a, table_b] = &mut tables;
    let (starts_a, starts_b) = starts.split_at_mut(1);
    let (starts_a, starts_b) = (&mut starts_a[0][..], &mut starts_b[0][..]);
    cx.stretches(table_a.len(), 4, |range| {
        for (a, b) in table_a[range.clone()].iter_mut().zip(&mut table_b[range]) {
            let common = u32::from((*a != 0) & (*b != 0));
            (starts_a[symbols], starts_b[symbols]) = (totals[0], totals[1]);
            let next = [totals[0] + *a * common, totals[1] + *b * common];
            (*a, *b) = (totals[0] | (DROPPED * (1 - common)), totals[1] | (DROPPED * (1 - common)));
            (totals, symbols) = (next, symbols + common as usize);
        }
        Ok(())
    })?;

    let mut sides = starts.map(|starts| Side { starts, positions: cx.buf(), begin: 0, end: 0 });
    crate::runtime::team::each(cx, cost, sides.iter_mut().zip(&mut tables), |cx, index, (side, cursors)| {
        let total = totals[index];
        side.starts.truncate(symbols + 1);
        (side.begin, side.end) = (span(inputs[index]).start, span(inputs[index]).end);
        side.positions = cx.filled(total as usize + 1, 0)?;
        let (positions, cursors) = (&mut side.positions[..], &mut cursors[..]);
        slots(cx, inputs[index], grid, strict, |position, slot| {
            let cursor = &mut cursors[slot as usize];
            positions[(*cursor).min(total) as usize] = position;
            *cursor = cursor.saturating_add(1);
        })?;
        side.positions.truncate(total as usize);
        Ok(())
    })?;
    Ok(sides)
}

/// Packed into 12 bytes, as sorting is bound by memory.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Entry {
    slot: u64,
    position: u32,
}

fn by_sorting<'m>(cx: &Cx<'m, '_>, inputs: [&dyn Keys; 2], grid: Grid, strict: bool) -> Result<[Side<'m>; 2]> {
    let cost = 4 * cx.pacing.ranking_cost * inputs[0].len().min(inputs[1].len()) as u64;
    let [a, b]: [Buf<Entry>; 2] = both(cx, cost, |cx, side| {
        let mut entries = cx.filled(inputs[side].len(), Entry { slot: 0, position: 0 })?;
        let (room, mut kept) = (&mut entries[..], 0);
        // With no slot to spare, repeats stay. They cost a little time, and change no answer.
        slots(cx, inputs[side], grid, strict && !grid.is_full, |position, slot| {
            room[kept] = Entry { slot, position };
            kept += usize::from(slot != grid.waste || grid.is_full);
        })?;
        entries.truncate(kept);
        sort_by_key(cx, &mut entries, |entry| entry.slot)?;
        Ok(entries)
    })?;

    let most = a.len().min(b.len());
    let mut sides = [Side::new(cx, most, a.len(), span(inputs[0]))?, Side::new(cx, most, b.len(), span(inputs[1]))?];
    let mut rest = [&a[..], &b[..]];
    while let [[first_a, ..], [first_b, ..]] = rest {
        let (slot, other) = (first_a.slot, first_b.slot);
        cx.tick(6)?;
        if slot != other {
            rest = [&rest[0][usize::from(slot < other)..], &rest[1][usize::from(other < slot)..]];
            continue;
        }
        for (side, rest) in sides.iter_mut().zip(&mut rest) {
            while let Some(entry) = rest.first().filter(|entry| entry.slot == slot) {
                side.positions.push(entry.position)?;
                *rest = &rest[1..];
                cx.tick(3)?;
            }
            side.close_symbol()?;
        }
    }
    Ok(sides)
}
