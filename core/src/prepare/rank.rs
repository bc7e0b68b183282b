//! Ranking: sequences of keys become the positions of each common symbol.
//!
//! Keys that some side lacks are dropped. For a strict order so is an element equal to the one before it, which is in
//! no significant pair. A narrow range of keys is ranked by counting and any other by sorting, both in linear time.

use super::Keys;
use super::scan::{BLOCK, Spread, blocks, total_len};
use crate::model::problem::Problem;
use crate::model::side::{Element, Side};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::dispatch;
use crate::runtime::sort::sort_by_key;
use crate::runtime::sys::Buf;
use crate::runtime::team;
use std::hint::select_unpredictable;

/// About what ranking costs for each value, in cycles. It decides only on threads.
const COST: u64 = 12;
/// Counting is used while the sides' tables together have up to this many slots for each value, and `SPARE_SLOTS` more.
const SLOTS_PER_VALUE: u64 = 4;
const SPARE_SLOTS: u64 = 2048;

/// The keys `low + (slot << shift)`, for slots below `waste`, include every key that the sides share. If they are all
/// 2^64 keys then `waste` is a slot too.
#[derive(Clone, Copy)]
struct KeyRange {
    low: u64,
    waste: u64,
    shift: u32,
    is_full: bool,
}

impl KeyRange {
    /// `None` if the sides' ranges do not meet. This pass finds any NaN, and runs on one thread so that the one reported
    /// is always the first.
    fn find(cx: &Cx, inputs: &[&dyn Keys]) -> Result<Option<Self>> {
        let (mut spread, mut low, mut high) = (Spread::default(), 0, u64::MAX);
        for &input in inputs {
            let (own_low, own_high) = spread.take_in(cx, input)?;
            low = low.max(own_low);
            high = high.min(own_high);
        }
        let shift = spread.shift();
        let last = high.checked_sub(low).map(|range| range >> shift);
        Ok(last.map(|last| Self { low, waste: last.saturating_add(1), shift, is_full: last == u64::MAX }))
    }

    fn suits_counting(&self, inputs: &[&dyn Keys]) -> bool {
        self.waste <= (SLOTS_PER_VALUE * total_len(inputs) as u64 + SPARE_SLOTS) / inputs.len() as u64
    }
}

/// A side for each input.
pub fn sides<'m>(cx: &Cx<'m, '_>, inputs: &[&dyn Keys], strict: bool) -> Result<Buf<'m, Side<'m>>> {
    let mut sides = cx.with_capacity(inputs.len())?;
    for input in inputs {
        sides.push(Side::new(cx, 0, 0, 1..input.len() as u32 + 1)?)?;
    }
    match KeyRange::find(cx, inputs)? {
        None => {}
        Some(range) if range.suits_counting(inputs) => by_counting(cx, inputs, range, strict, &mut sides)?,
        Some(range) => by_sorting(cx, inputs, range, strict, &mut sides)?,
    }
    Ok(sides)
}

pub fn rank<'m>(cx: &Cx<'m, '_>, inputs: [&dyn Keys; 2], strict: bool) -> Result<Problem<'m>> {
    let mut sides = sides(cx, &inputs, strict)?;
    let [b, a] = [sides.pop(), sides.pop()].map(|side| side.expect("there are two"));
    Ok(Problem::new(cx, [a, b], strict))
}

/// Calls `visit(position, slot)` on each element. One that is to be dropped has the slot `range.waste`.
#[inline(always)]
fn each_slot(cx: &Cx, input: &dyn Keys, range: KeyRange, strict: bool, mut visit: impl FnMut(u32, u64)) -> Result<()> {
    let (mut start, mut before, mut slots) = (0, 0, [0; BLOCK]);
    blocks(cx, input, 5, |keys| {
        let slot = move |key: u64, previous: u64| {
            let repeats = u64::from(strict & (key == previous)).wrapping_neg();
            (key.wrapping_sub(range.low) >> range.shift | repeats).min(range.waste)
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
    let Some(range) = KeyRange::find(cx, &inputs)?.filter(|range| range.suits_counting(&inputs)) else {
        return Ok(None);
    };
    let mut seen = cx.filled(range.waste as usize + 1, [false; 2])?;
    let blank = Element { position: 0, symbol: 0 };
    let mut sides = [cx.filled(inputs[0].len(), blank)?, cx.filled(inputs[1].len(), blank)?];
    let seen = &mut seen[..];
    for (side, elements) in sides.iter_mut().enumerate() {
        let elements = &mut elements[..];
        each_slot(cx, inputs[side], range, strict, |position, slot| {
            elements[position as usize - 1] = Element { position, symbol: slot as u32 };
            seen[slot as usize][side] = true;
        })?;
    }
    seen[range.waste as usize] = [false; 2];
    for elements in &mut sides {
        cx.retain(elements, |element| seen[element.symbol as usize] == [true; 2])?;
    }
    Ok(Some((sides, range.waste as usize)))
}

/// What a step on each input is worth sharing for, if it costs this much for each value. The longest cannot be shared.
fn shared_cost(inputs: &[&dyn Keys], cost: u64) -> u64 {
    let longest = inputs.iter().map(|input| input.len()).max().unwrap_or(0);
    cost.saturating_mul((total_len(inputs) - longest) as u64)
}

fn by_counting<'m>(
    cx: &Cx<'m, '_>,
    inputs: &[&dyn Keys],
    range: KeyRange,
    strict: bool,
    sides: &mut [Side<'m>],
) -> Result<()> {
    let cost = shared_cost(inputs, COST / 2);
    // One more slot takes the elements that are dropped, which spares the loops a branch.
    let waste = range.waste as usize;
    let mut tables = cx.collect(inputs.len(), |_| cx.buf::<u32>())?;
    team::each(cx, cost, tables.iter_mut(), |cx, side, table| {
        *table = cx.filled(waste + 1, 0)?;
        let counts = &mut table[..];
        each_slot(cx, inputs[side], range, strict, |_, slot| counts[slot as usize] += 1)?;
        counts[waste] = 0;
        Ok(())
    })?;

    let (mut is_common, mut symbols) = (cx.filled(waste + 1, true)?, 0);
    cx.stretches(waste + 1, inputs.len(), |slots| {
        let is_common = &mut is_common[slots.clone()];
        for table in tables.iter() {
            is_common.iter_mut().zip(&table[slots.clone()]).for_each(|(is_common, &count)| *is_common &= count > 0);
        }
        symbols += is_common.iter().filter(|&&is_common| is_common).count();
        Ok(())
    })?;

    team::each(cx, cost, sides.iter_mut().zip(tables.iter_mut()), |cx, index, (side, table)| {
        // Counts become cursors. A dropped slot's is past every element, and stays there.
        side.starts = cx.filled(symbols + 1, 0)?;
        let (starts, cursors) = (&mut side.starts[..], &mut table[..]);
        let (mut symbol, mut total) = (0, 0);
        cx.stretches(cursors.len(), 2, |slots| {
            for (cursor, &is_common) in cursors[slots.clone()].iter_mut().zip(&is_common[slots]) {
                let count = select_unpredictable(is_common, *cursor, 0);
                *cursor = select_unpredictable(is_common, total, u32::MAX);
                starts[symbol] = total;
                symbol += usize::from(is_common);
                total += count;
            }
            Ok(())
        })?;
        // The dropped elements all go to one place past the others.
        side.positions = cx.filled(total as usize + 1, 0)?;
        let positions = &mut side.positions[..];
        each_slot(cx, inputs[index], range, strict, |position, slot| {
            let cursor = &mut cursors[slot as usize];
            positions[(*cursor).min(total) as usize] = position;
            *cursor = cursor.saturating_add(1);
        })?;
        side.positions.truncate(total as usize);
        Ok(())
    })
}

/// Packed into 12 bytes, as sorting is bound by memory.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Entry {
    slot: u64,
    position: u32,
}

fn by_sorting<'m>(
    cx: &Cx<'m, '_>,
    inputs: &[&dyn Keys],
    range: KeyRange,
    strict: bool,
    sides: &mut [Side<'m>],
) -> Result<()> {
    let mut sorted = cx.collect(inputs.len(), |_| cx.buf())?;
    team::each(cx, shared_cost(inputs, 4 * COST), sorted.iter_mut(), |cx, side, entries| {
        *entries = cx.filled(inputs[side].len(), Entry { slot: 0, position: 0 })?;
        let (room, mut kept) = (&mut entries[..], 0);
        // With no slot to spare, repeats stay. They cost a little time, and change no answer.
        each_slot(cx, inputs[side], range, strict && !range.is_full, |position, slot| {
            room[kept] = Entry { slot, position };
            kept += usize::from(slot != range.waste || range.is_full);
        })?;
        entries.truncate(kept);
        sort_by_key(cx, entries, |entry| entry.slot)
    })?;

    let most = sorted.iter().map(|entries| entries.len()).min().unwrap_or(0);
    for (side, entries) in sides.iter_mut().zip(sorted.iter()) {
        side.starts.reserve(most)?;
        side.positions.reserve(entries.len())?;
    }
    let mut rests = cx.collect(sorted.len(), |side| &sorted[side][..])?;
    loop {
        let (mut least, mut greatest) = (u64::MAX, 0);
        for rest in rests.iter() {
            let Some(&Entry { slot, .. }) = rest.first() else { return Ok(()) };
            least = least.min(slot);
            greatest = greatest.max(slot);
        }
        cx.tick(3 * rests.len())?;
        if least < greatest {
            rests.iter_mut().for_each(|rest| *rest = &rest[usize::from(rest[0].slot < greatest)..]);
            continue;
        }
        for (side, rest) in sides.iter_mut().zip(rests.iter_mut()) {
            while let Some(entry) = rest.first().filter(|entry| entry.slot == least) {
                side.positions.push(entry.position)?;
                *rest = &rest[1..];
                cx.tick(3)?;
            }
            side.close_symbol()?;
        }
    }
}
