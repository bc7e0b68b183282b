//! The stage for a batch of infrequent symbols: it finds the level of each of their matching pairs, row by row.
//!
//! A *row* is a position in `a`, and a *column* one in `b`. A pair's predecessor is either from before the batch, and
//! then one vector comparison with `Levels::old` finds its level, or it is of the batch. For those, each column holds
//! the level on offer to it, and each significant pair raises the offers to the later columns of higher symbols. It
//! can stop where an old pair of its level takes over, which is soon.

use super::levels::{Levels, Outlook, Stream};
use crate::runtime::context::Cx;
use crate::runtime::error::{Error, Result};
use crate::runtime::simd::climb::{Columns, Holds, PADDING};
use crate::runtime::simd::{MAX_LANES, Simd, Word};
use crate::runtime::sort::sort_by_key;
use crate::runtime::sys::Buf;
use std::ops::Range;

/// The most symbols in a batch: their numbers must be positive in a narrow lane.
pub const MAX_SYMBOLS: usize = 0x7FFE;
/// In cycles: an element, a matching pair, a significant pair, and raising `STEP` offers.
pub const ELEMENT_COST: u64 = 60;
pub const SCAN_COST: u64 = 7;
const SIGNIFICANT_COST: u64 = 18;
pub const RAISE_COST: u64 = 4;
/// Offers are raised this many at a time, whatever the vector's width, so that counted costs do not depend on it.
pub const STEP: usize = MAX_LANES;
/// The y of one slot in this many is kept.
const FENCE: usize = 8;

#[derive(Clone, Copy)]
struct Row {
    x: u32,
    /// Counted from the batch's first.
    symbol: u32,
    need: u32,
}

/// The y of each column, its place in the order of y, and the level that a pair there must exceed to be of use.
struct Table<'m>([Buf<'m, u32>; 3]);

impl<'m> Table<'m> {
    fn new(cx: &Cx<'m, '_>, len: usize) -> Result<Self> {
        Ok(Self([cx.filled(len, 0)?, cx.filled(len, 0)?, cx.filled(len, 0)?]))
    }

    #[inline(always)]
    fn part(&mut self, range: Range<usize>) -> Columns<'_> {
        let [ys, slots, levels] = &mut self.0;
        Columns { ys: &mut ys[range.clone()], slots: &mut slots[range.clone()], levels: &mut levels[range] }
    }
}

pub struct Batch<'m, W> {
    first_symbol: u32,
    strict: bool,
    rows: Buf<'m, Row>,
    next_row: usize,
    /// By symbol, as `starts` divides them.
    columns: Table<'m>,
    starts: Buf<'m, u32>,
    /// By slot: the symbol plus one, and the level that a pair of the batch lets a pair there have.
    symbols: Buf<'m, W>,
    offers: Buf<'m, W>,
    /// The y of every `FENCE`-th slot.
    fences: Buf<'m, u32>,
    /// The current row's significant pairs.
    found: Table<'m>,
}

impl<'m, W: Word> Batch<'m, W> {
    pub fn new(cx: &Cx<'m, '_>, view: &Outlook, symbols: Range<usize>, levels: &mut Levels) -> Result<Self> {
        let [a, b] = &view.sides;
        let (first, slots) = (b.start(symbols.start), b.elements(symbols.clone()).len());
        let starts = cx.collect(symbols.len() + 1, |symbol| (b.start(symbols.start + symbol) - first) as u32)?;
        let (mut rows, mut by_y) = (cx.with_capacity(a.elements(symbols.clone()).len())?, cx.with_capacity(slots)?);
        let mut widest = 0;
        for (symbol, name) in (0..).zip(symbols.clone()) {
            let (xs, ys) = (a.elements(name..name + 1), b.elements(name..name + 1));
            widest = widest.max(ys.len());
            cx.tick(4 * (xs.len() + ys.len()))?;
            rows.extend(xs.map(|element| Row {
                x: a.position(element),
                symbol,
                need: view.need(0, element, levels.lowest),
            }))?;
            by_y.extend(ys.map(|element| (b.position(element), (element - first) as u32, symbol)))?;
        }
        sort_by_key(cx, &mut rows, |row| row.x.into())?;
        sort_by_key(cx, &mut by_y, |column| column.0.into())?;

        let padded = slots + 2 * STEP;
        let mut columns = Table::new(cx, slots)?;
        let all = columns.part(0..slots);
        cx.stretches(slots, 4, |range| {
            for (slot, &(y, index, _)) in range.clone().zip(&by_y[range]) {
                let at = index as usize;
                (all.ys[at], all.slots[at], all.levels[at]) = (y, slot as u32, view.need(1, first + at, levels.lowest));
            }
            Ok(())
        })?;
        levels.tally.cost += ELEMENT_COST * (rows.len() + slots) as u64;
        Ok(Self {
            first_symbol: symbols.start as u32,
            strict: view.strict,
            rows,
            next_row: 0,
            columns,
            starts,
            symbols: cx.collect(padded, |slot| by_y.get(slot).map_or(W::ZERO, |column| W::truncate(column.2 + 1)))?,
            offers: cx.filled(padded, W::ZERO)?,
            fences: cx.collect(padded / FENCE + 1, |fence| by_y.get(fence * FENCE).map_or(u32::MAX, |at| at.0))?,
            found: Table::new(cx, widest + PADDING)?,
        })
    }

    /// Passes the rows left of `end`. Gives up if it writes more than `room` pairs.
    #[inline(always)]
    pub fn run(
        &mut self,
        simd: impl Simd,
        cx: &Cx,
        levels: &mut Levels,
        stream: &mut Stream,
        end: u32,
        room: usize,
    ) -> Result<()> {
        while let Some(&row) = self.rows.get(self.next_row).filter(|row| row.x < end) {
            self.next_row += 1;
            levels.stream(cx, stream, row.x, |_| {})?;
            let (scanned, count) = self.scan(simd, levels, row);
            let raised = self.raise(simd, &levels.old, row, count);
            let found = self.found.part(0..count);
            let found = found.ys.iter().copied().zip(found.levels.iter().copied());
            levels.emit(stream, (row.x, self.first_symbol + row.symbol), found)?;
            levels.tally.scanning += SCAN_COST * scanned;
            levels.tally.raising += RAISE_COST * raised;
            levels.charge(cx, 30 + SCAN_COST * scanned + RAISE_COST * raised + SIGNIFICANT_COST * count as u64)?;
            if stream.written > room {
                return Err(Error::GaveUp);
            }
        }
        levels.stream(cx, stream, end, |_| {})
    }

    /// Puts a row's significant pairs in `found`. Returns how many columns it looked at, and how many pairs it found.
    #[inline(always)]
    fn scan(&mut self, simd: impl Simd, levels: &Levels, row: Row) -> (u64, usize) {
        let highest = levels.highest as u32;
        if row.need > highest {
            return (0, 0);
        }
        let mut window = self.starts[row.symbol as usize] as usize..self.starts[row.symbol as usize + 1] as usize;
        let all = self.columns.part(window.clone());
        if all.levels.last().is_some_and(|&level| level > highest) {
            window.end = window.start + all.levels.partition_point(|&level| level <= highest);
        }
        if row.need > 0 {
            let least = levels.old[row.need as usize].min(levels.new[row.need as usize]);
            window.start += all.ys[..window.len()].partition_point(|&y| y <= least);
        }
        let holds = Holds { least_ys: &levels.old, offers: &self.offers, floor: row.need };
        let found = self.found.part(0..window.len() + PADDING);
        (window.len() as u64, simd.climb(holds, self.columns.part(window), found))
    }

    /// Lets each of the first `count` pairs of `found` raise the offers after it. Returns the number of steps beyond
    /// each one's first.
    #[inline(always)]
    fn raise(&mut self, simd: impl Simd, old: &[u32], row: Row, count: usize) -> u64 {
        let (own, lanes) = (simd.splat(W::truncate(row.symbol + u32::from(self.strict))), simd.lanes::<W>());
        let (offers, fences) = (&mut self.offers[..], &self.fences[..]);
        let symbols = &self.symbols[..offers.len()];
        let found = self.found.part(0..count + 1);
        found.ys[count] = u32::MAX - 1;
        let mut steps = 0;
        for ((&slot, &level), &next_y) in found.slots.iter().zip(&*found.levels).zip(&found.ys[1..]) {
            let (offer, last_y) = (simd.splat(W::truncate(level + 1)), next_y.min(old[level as usize]));
            let mut at = slot as usize + 1;
            loop {
                let (offers, symbols) = (&mut offers[at..at + STEP], &symbols[at..at + STEP]);
                for start in (0..STEP / lanes).map(|vector| vector * lanes) {
                    let operands = [simd.load(&offers[start..]), offer, own, simd.load(&symbols[start..])];
                    simd.store(&mut offers[start..], simd.max_where_less::<W>(operands));
                }
                (at, steps) = (at + STEP, steps + 1);
                if fences[at / FENCE] > last_y {
                    break;
                }
            }
        }
        steps - count as u64
    }
}
