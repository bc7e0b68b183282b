//! The stage for a batch of infrequent symbols: it finds the level of each of their matching pairs, row by row.
//!
//! A *row* is a position in `a`, and a *column* one in `b`. A pair's predecessor is either from before the batch, and
//! then `Stage::old` gives its level, or it is of the batch, and then `Offers` does.
//!
//! A column has three numbers. Its *element* is the problem's, and orders all columns by symbol and then by y. Its
//! *index* is the element less the batch's first: a row scans a range of indices. Its *slot* orders the batch's columns
//! by y alone: a significant pair raises a range of slots.

use super::live::LivePair;
use super::offers::{Offers, Slot};
use super::outlook::Outlook;
use super::scan::{self, PADDING, Predecessors, Table};
use super::stage::{BorderPair, Stage};
use super::stream::{self, Passed, Stream};
use crate::engine::trail::TrailPair;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::{Simd, Word};
use crate::runtime::sort::sort_by_key;
use crate::runtime::sys::Buf;
use std::ops::Range;

/// The most symbols in a batch: their numbers must be positive in a narrow lane.
pub const MAX_SYMBOLS: usize = 0x7FFE;

#[derive(Clone, Copy)]
struct Row {
    x: u32,
    /// Counted from the batch's first.
    symbol: u32,
    need: u32,
}

pub struct Batch<'m, W> {
    first_symbol: u32,
    /// By x.
    rows: Buf<'m, Row>,
    next_row: usize,
    /// By index. A column's level is the one that a pair there must exceed to be of use.
    columns: Table<'m>,
    /// The first index of each symbol, and then the number of columns.
    starts: Buf<'m, u32>,
    offers: Offers<'m, W>,
    /// The current row's significant pairs.
    found: Table<'m>,
}

impl<'m, W: Word> Batch<'m, W> {
    pub fn new(cx: &Cx<'m, '_>, outlook: &Outlook, symbols: Range<usize>, stage: &mut Stage) -> Result<Self> {
        let rows = list_rows(cx, outlook, &stage.band, symbols.clone(), stage.lowest)?;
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
            by_y.extend(indices.map(|index| Slot { y: ys[index as usize], symbol, index }))?;
        }
        sort_by_key(cx, &mut by_y, |slot| slot.y.into())?;

        let need = |index| outlook.need(1, first_element as usize + index, stage.lowest);
        let mut columns = Table {
            ys: cx.collect(len, |index| ys[index])?,
            slots: cx.filled(len, 0)?,
            levels: cx.collect(len, need)?,
        };
        cx.stretches(len, 2, |slots| {
            slots.for_each(|slot| columns.slots[by_y[slot].index as usize] = slot as u32);
            Ok(())
        })?;

        stage.tally.cost += outlook.costs.element_cost * (rows.len() + len) as u64;
        Ok(Self {
            first_symbol: symbols.start as u32,
            rows,
            next_row: 0,
            columns,
            starts,
            offers: Offers::new(cx, &by_y, widest, outlook.problem.strict)?,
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
        stage: &mut Stage,
        border: &[BorderPair],
        stream: &mut Stream,
    ) -> Result<()> {
        let costs = outlook.costs;
        for pairs in border.chunk_by(|pair, next| pair.symbol == next.symbol) {
            let symbol = pairs[0].symbol - self.first_symbol;
            let count = self.enter_border(cx, symbol, pairs, stage.lowest)?;
            let raised = self.offers.raise(simd, symbol, self.found.part(0..count + 1), &stage.old);
            self.write(stage, stream, stage.border_x(), count)?;
            cx.tick((costs.raise_cost * raised + costs.significant_cost * count as u64) as usize)?;
        }
        while let Some(&row) = self.rows.get(self.next_row).filter(|row| row.x < stream.end) {
            self.next_row += 1;
            stream_to(cx, stage, stream, row.x)?;

            let window = self.window(stage, row);
            let scanning = costs.scan_cost * window.len() as u64;
            let count = if window.is_empty() {
                0
            } else {
                let before = Predecessors {
                    old: &stage.old,
                    offers: &self.offers.levels,
                    need: row.need,
                    highest: stage.highest as u32,
                };
                let found = self.found.part(0..window.len() + PADDING);
                scan::scan(simd, before, self.columns.part(window), found)
            };
            let raised = self.offers.raise(simd, row.symbol, self.found.part(0..count + 1), &stage.old);
            let raising = costs.raise_cost * raised;
            self.write(stage, stream, row.x, count)?;
            let (x, symbol) = (row.x, self.first_symbol + row.symbol);
            let found = self.found.ys[..count].iter().zip(&self.found.levels[..count]);
            stage.record(cx, found.map(|(&y, &level)| TrailPair { x, y, level, symbol }))?;

            stage.tally.scanning += scanning;
            stage.tally.raising += raising;
            stage.charge_row(
                cx,
                row.x,
                costs.element_cost / 2 + scanning + raising + costs.significant_cost * count as u64,
            )?;
            if stage.is_overloaded(stream) {
                return Ok(());
            }
        }
        stream_to(cx, stage, stream, stream.end)
    }

    #[inline(always)]
    fn indices(&self, symbol: u32) -> Range<usize> {
        self.starts[symbol as usize] as usize..self.starts[symbol as usize + 1] as usize
    }

    /// The indices of the columns in which this row can have a significant pair.
    #[inline(always)]
    fn window(&self, stage: &Stage, row: Row) -> Range<usize> {
        let highest = stage.highest as u32;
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
            let least = stage.old[row.need as usize].min(stage.new[row.need as usize]);
            window.start += self.columns.ys[window.clone()].partition_point(|&y| y <= least);
        }
        window
    }

    /// Adds the first `count` pairs of `found` to the list, but for those that an earlier pair of the batch dominates.
    #[inline(always)]
    fn write(&self, stage: &mut Stage, stream: &mut Stream, x: u32, count: usize) -> Result<()> {
        let (ys, levels) = (&self.found.ys[..count], &self.found.levels[..count]);
        let Some(&highest) = levels.last() else { return Ok(()) };
        stage.highest = stage.highest.max(highest as usize);
        let (output, new) = (stream.room_for(count)?, &mut stage.new[..]);
        let (mut kept, lowest) = (0, stage.lowest);
        for (&y, &level) in ys.iter().zip(levels) {
            let least = &mut new[level as usize];
            output[kept] = LivePair { x, y, level: lowest + level };
            kept += usize::from(y < *least);
            *least = y.min(*least);
        }
        stream.written += kept;
        Ok(())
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
    pub fn leave_border(&self, cx: &Cx, outlook: &Outlook, stage: &Stage, border: &mut Buf<BorderPair>) -> Result<()> {
        let first_element = outlook.problem.sides[1].starts[self.first_symbol as usize] as usize;
        for symbol in 0..self.starts.len() as u32 - 1 {
            let mut level_before = 0;
            for index in self.indices(symbol) {
                let (y, level) = (self.columns.ys[index], self.columns.levels[index]);
                let at_start = outlook.need(1, first_element + index, stage.lowest);
                let has_risen = level > level_before.max(at_start);
                if has_risen && level as usize >= stage.least_on_border && y < stage.old[level as usize] {
                    border.push(BorderPair { symbol: self.first_symbol + symbol, y, level: stage.lowest + level })?;
                }
                level_before = level;
                cx.tick(6)?;
            }
        }
        Ok(())
    }
}

/// Reads the pairs left of `x` into `Stage::old`, and passes on those that no pair of the batch dominates.
#[inline(always)]
fn stream_to(cx: &Cx, stage: &mut Stage, stream: &mut Stream, x: u32) -> Result<()> {
    let read = stream.advance(cx, x, |input, output| pass_on(stage, input, output, x))?;
    stage.charge_streaming(read);
    Ok(())
}

/// Kept out of line, so that its loop has the registers to itself.
#[inline(never)]
fn pass_on(stage: &mut Stage, input: &[LivePair], output: &mut [LivePair], x: u32) -> Passed {
    let old = &mut stage.old[..];
    let new = &stage.new[..old.len()];
    let (lowest, mut highest) = (stage.lowest, stage.highest);
    let (mut read, mut kept) = (0, 0);
    while let Some(pair) = stream::next_left_of(input, read, x) {
        let level = (pair.level - lowest) as usize;
        debug_assert!(pair.y < old[level], "y falls along a level");
        old[level] = pair.y;
        output[kept] = pair;
        kept += usize::from(pair.y < new[level]);
        highest = highest.max(level);
        read += 1;
    }
    stage.highest = highest;
    Passed { read, kept }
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
    for (offset, symbol) in (0..).zip(symbols) {
        let elements = outlook.elements_in(band, symbol);
        cx.tick(10 + 4 * elements.len())?;
        rows.extend(elements.map(|element| Row {
            x: xs[element],
            symbol: offset,
            need: outlook.need(0, element, lowest),
        }))?;
    }
    sort_by_key(cx, &mut rows, |row| row.x.into())?;
    Ok(rows)
}
