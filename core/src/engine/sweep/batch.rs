//! The stage for a batch of infrequent symbols: it finds the level of each of their matching pairs, row by row.
//!
//! A *row* is a position in `a`, and a *column* one in `b`. A pair's predecessor is either from before the batch, and
//! then `Levels::old` gives its level, or it is of the batch. For those, each column holds the level on *offer* to it,
//! and each significant pair raises the offers to the later columns of higher symbols. It can stop where an old pair of
//! its level takes over, which is soon.
//!
//! A column has three numbers. Its *element* is the problem's, and orders all columns by symbol and then by y. Its
//! *index* is the element less the batch's first: a row scans a range of indices. Its *slot* orders the batch's columns
//! by y alone: a significant pair raises a range of slots.

use super::levels::{BorderPair, Found, Levels, Stream};
use super::outlook::Outlook;
use super::scan::{self, PADDING, Predecessors, Table};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::{MAX_LANES, Simd, Word};
use crate::runtime::sort::sort_by_key;
use crate::runtime::sys::Buf;
use std::ops::Range;

/// The most symbols in a batch: their numbers must be positive in a narrow lane.
pub const MAX_SYMBOLS: usize = 0x7FFE;
/// Offers are raised this many at a time, whatever the vector's width, so that counted costs do not depend on it.
pub const STEP: usize = MAX_LANES;
/// The y of one slot in this many is kept, to tell where raising can stop.
const SAMPLING: usize = 8;
/// Stands for the y of a slot past the last.
const NO_SLOT: u32 = u32::MAX;
/// Stands for the y of a pair after a row's last. It is below `NO_SLOT`, so that raising stops at the padding.
const NO_PAIR: u32 = NO_SLOT - 1;

#[derive(Clone, Copy)]
struct Row {
    x: u32,
    /// Counted from the batch's first.
    symbol: u32,
    need: u32,
}

#[derive(Clone, Copy)]
struct Column {
    y: u32,
    index: u32,
    symbol: u32,
}

pub struct Batch<'m, W> {
    first_symbol: u32,
    strict: bool,
    /// By x.
    rows: Buf<'m, Row>,
    next_row: usize,
    /// By index. A column's level is the one that a pair there must exceed to be of use.
    columns: Table<'m>,
    /// The first index of each symbol, and then the number of columns.
    starts: Buf<'m, u32>,
    /// By slot: the symbol plus one, and the level that a pair of the batch lets a pair there have.
    symbols: Buf<'m, W>,
    offers: Buf<'m, W>,
    /// The y of every `SAMPLING`-th slot.
    sampled_ys: Buf<'m, u32>,
    /// The current row's significant pairs.
    found: Table<'m>,
}

impl<'m, W: Word> Batch<'m, W> {
    pub fn new(
        cx: &Cx<'m, '_>,
        outlook: &Outlook,
        band: &Range<u32>,
        symbols: Range<usize>,
        levels: &mut Levels,
    ) -> Result<Self> {
        let rows = list_rows(cx, outlook, band, symbols.clone(), levels.lowest)?;
        let side = &outlook.problem.sides[1];
        let first_element = side.starts[symbols.start];
        let starts = cx.collect(symbols.len() + 1, |symbol| side.starts[symbols.start + symbol] - first_element)?;
        let len = starts[symbols.len()] as usize;
        let ys = &side.positions[first_element as usize..][..len];

        let mut by_y = cx.with_capacity(len)?;
        let mut widest = 0;
        for (symbol, bounds) in (0..).zip(starts.windows(2)) {
            let indices = bounds[0]..bounds[1];
            widest = widest.max(indices.len());
            cx.tick(4 * indices.len())?;
            by_y.extend(indices.map(|index| Column { y: ys[index as usize], index, symbol }))?;
        }
        sort_by_key(cx, &mut by_y, |column| column.y.into())?;

        let need = |index| outlook.need(1, first_element as usize + index, levels.lowest);
        let mut columns = Table {
            ys: cx.collect(len, |index| ys[index])?,
            slots: cx.filled(len, 0)?,
            levels: cx.collect(len, need)?,
        };
        cx.stretches(len, 2, |slots| {
            slots.for_each(|slot| columns.slots[by_y[slot].index as usize] = slot as u32);
            Ok(())
        })?;

        levels.tally.cost += outlook.costs.element_cost * (rows.len() + len) as u64;
        let padded = len + 3 * STEP;
        let symbol_of = |slot| by_y.get(slot).map_or(W::ZERO, |column: &Column| W::truncate(column.symbol + 1));
        let sampled_y = |sample| by_y.get(sample * SAMPLING).map_or(NO_SLOT, |column: &Column| column.y);
        Ok(Self {
            first_symbol: symbols.start as u32,
            strict: outlook.problem.strict,
            rows,
            next_row: 0,
            columns,
            starts,
            symbols: cx.collect(padded, symbol_of)?,
            offers: cx.filled(padded, W::ZERO)?,
            sampled_ys: cx.collect(padded / SAMPLING + 1, sampled_y)?,
            found: Table::new(cx, widest + PADDING)?,
        })
    }

    /// Passes these pairs of the border, and then the rows of a slice. It stops early if the stage is overloaded.
    #[inline(always)]
    pub fn pass(
        &mut self,
        simd: impl Simd,
        cx: &Cx,
        outlook: &Outlook,
        levels: &mut Levels,
        border: &[BorderPair],
        stream: &mut Stream,
    ) -> Result<()> {
        let costs = outlook.costs;
        for pairs in border.chunk_by(|pair, next| pair.symbol == next.symbol) {
            let symbol = pairs[0].symbol - self.first_symbol;
            let count = self.enter_border(cx, symbol, pairs, levels.lowest)?;
            let steps = self.raise(simd, &levels.old, symbol, count);
            levels.write(stream, self.found(levels.border_x(), symbol, count))?;
            cx.tick((costs.raise_cost * steps + costs.significant_cost * count as u64) as usize)?;
        }
        while let Some(&row) = self.rows.get(self.next_row).filter(|row| row.x < stream.end) {
            self.next_row += 1;
            levels.stream(cx, stream, row.x, |_| {})?;

            let window = self.window(levels, row);
            let scanning = costs.scan_cost * window.len() as u64;
            let count = if window.is_empty() {
                0
            } else {
                let before = Predecessors { least_ys: &levels.old, offers: &self.offers, need: row.need };
                let found = self.found.part(0..window.len() + PADDING);
                scan::scan(simd, before, self.columns.part(window), found)
            };
            let raising = costs.raise_cost * self.raise(simd, &levels.old, row.symbol, count);
            levels.emit(cx, stream, self.found(row.x, row.symbol, count))?;

            levels.tally.scanning += scanning;
            levels.tally.raising += raising;
            levels
                .charge_row(cx, costs.element_cost / 2 + scanning + raising + costs.significant_cost * count as u64)?;
            if levels.is_overloaded(stream) {
                return Ok(());
            }
        }
        levels.stream(cx, stream, stream.end, |_| {})
    }

    #[inline(always)]
    fn indices(&self, symbol: u32) -> Range<usize> {
        self.starts[symbol as usize] as usize..self.starts[symbol as usize + 1] as usize
    }

    #[inline(always)]
    fn found(&self, x: u32, symbol: u32, count: usize) -> Found<'_> {
        let (ys, levels) = (&self.found.ys[..count], &self.found.levels[..count]);
        Found { x, symbol: self.first_symbol + symbol, ys, levels }
    }

    /// The indices of the columns in which this row can have a significant pair.
    #[inline(always)]
    fn window(&self, levels: &Levels, row: Row) -> Range<usize> {
        let highest = levels.highest as u32;
        if row.need > highest {
            return 0..0;
        }
        let mut window = self.indices(row.symbol);
        // A pair is at most one level above the highest, which must then beat its column's.
        let known = &self.columns.levels[window.clone()];
        if known.last().is_some_and(|&level| level > highest) {
            window.end = window.start + known.partition_point(|&level| level <= highest);
        }
        // And it must follow some pair of the level that the row needs.
        if row.need > 0 {
            let least = levels.old[row.need as usize].min(levels.new[row.need as usize]);
            window.start += self.columns.ys[window.clone()].partition_point(|&y| y <= least);
        }
        window
    }

    /// Lets each of the first `count` pairs of `found` raise the offers after it. Returns the number of steps beyond
    /// each one's first.
    #[inline(always)]
    fn raise(&mut self, simd: impl Simd, old: &[u32], symbol: u32, count: usize) -> u64 {
        // `symbols` counts from 1. So this is below just the symbols that may follow, in either kind of order.
        let own = simd.splat(W::truncate(symbol + u32::from(self.strict)));
        let lanes = simd.lanes::<W>();
        let (offers, sampled_ys) = (&mut self.offers[..], &self.sampled_ys[..]);
        let symbols = &self.symbols[..offers.len()];
        let found = self.found.part(0..count + 1);
        found.ys[count] = NO_PAIR;
        let mut steps = 0;
        for ((&slot, &level), &next_y) in found.slots.iter().zip(&*found.levels).zip(&found.ys[1..]) {
            let offer = simd.splat(W::truncate(level + 1));
            // Beyond this y, the row's next pair or an old one offers as much. Going on a little does no harm.
            let last_y = next_y.min(old[level as usize]);
            let mut at = slot as usize + 1;
            loop {
                let (offers, symbols) = (&mut offers[at..at + STEP], &symbols[at..at + STEP]);
                for start in (0..STEP / lanes).map(|vector| vector * lanes) {
                    let operands = [simd.load(&offers[start..]), offer, own, simd.load(&symbols[start..])];
                    simd.store(&mut offers[start..], simd.max_where_less::<W>(operands));
                }
                at += STEP;
                steps += 1;
                if sampled_ys[at / SAMPLING] > last_y {
                    break;
                }
            }
        }
        steps - count as u64
    }

    /// Puts one symbol's pairs of the border in `found`, as if a row had found them. Returns their number.
    fn enter_border(&mut self, cx: &Cx, symbol: u32, pairs: &[BorderPair], lowest: u32) -> Result<usize> {
        debug_assert!(pairs.is_sorted_by(|pair, next| pair.y < next.y && pair.level < next.level));
        let mut pairs = pairs.iter().filter(|pair| pair.level > lowest).peekable();
        let (mut count, mut level) = (0, 0);
        for index in self.indices(symbol) {
            if let Some(pair) = pairs.next_if(|pair| pair.y == self.columns.ys[index]) {
                level = pair.level - lowest;
                self.found.ys[count] = pair.y;
                self.found.slots[count] = self.columns.slots[index];
                self.found.levels[count] = level;
                count += 1;
            }
            self.columns.levels[index] = self.columns.levels[index].max(level);
            cx.tick(4)?;
        }
        Ok(count)
    }

    /// Appends the pairs that the next band needs: each column that has risen, and stands above the one before.
    pub fn leave_border(
        &self,
        cx: &Cx,
        outlook: &Outlook,
        levels: &Levels,
        border: &mut Buf<BorderPair>,
    ) -> Result<()> {
        let first_element = outlook.problem.sides[1].starts[self.first_symbol as usize] as usize;
        for symbol in 0..self.starts.len() as u32 - 1 {
            let mut level_before = 0;
            for index in self.indices(symbol) {
                let (y, level) = (self.columns.ys[index], self.columns.levels[index]);
                let at_start = outlook.need(1, first_element + index, levels.lowest);
                if level > level_before.max(at_start) && levels.belongs_on_border(y, level as usize) {
                    border.push(BorderPair { symbol: self.first_symbol + symbol, y, level: levels.lowest + level })?;
                }
                level_before = level;
                cx.tick(6)?;
            }
        }
        Ok(())
    }
}

/// The rows of these symbols in a band, by x.
fn list_rows<'m>(
    cx: &Cx<'m, '_>,
    outlook: &Outlook,
    band: &Range<u32>,
    symbols: Range<usize>,
    lowest: u32,
) -> Result<Buf<'m, Row>> {
    let xs = &outlook.problem.sides[0].positions;
    let mut rows = cx.with_capacity(symbols.clone().map(|symbol| outlook.elements_in(band, symbol).len()).sum())?;
    for (symbol, name) in (0..).zip(symbols) {
        let elements = outlook.elements_in(band, name);
        cx.tick(10 + 4 * elements.len())?;
        rows.extend(elements.map(|element| Row { x: xs[element], symbol, need: outlook.need(0, element, lowest) }))?;
    }
    sort_by_key(cx, &mut rows, |row| row.x.into())?;
    Ok(rows)
}
