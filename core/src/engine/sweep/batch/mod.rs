//! The stage for a batch of infrequent symbols: it finds the level of each of their matching pairs, row by row.
//!
//! A *row* is a position in `a`, and a *column* one in `b`. For each row, `offers` says what level each column could
//! reach, and `select` which of those pairs are significant. They then make their own offers, and join the list.

mod columns;
mod dense;
mod offers;
mod search;
mod select;
mod sparse;

pub use columns::BLOCK;

use super::border::BorderPair;
use super::costs::BatchCosts;
use super::outlook::Outlook;
use super::plan::Plan;
use super::stage::Stage;
use super::stream::{self, Passed, Stream};
use crate::engine::trail::TrailPair;
use crate::model::pair::LivePair;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::{Simd, Word};
use crate::runtime::sort::sort_by_key;
use crate::runtime::sys::Buf;
use columns::{Row, Slot, Table};
use offers::Offers;
use select::OVERHANG;
use std::ops::Range;

/// The most symbols in a batch: their numbers must be positive in a narrow lane.
pub const MAX_SYMBOLS: usize = 0x7FFE;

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
    costs: BatchCosts,
    /// For the current row: the level on offer to each column, and the significant pairs.
    offered: Buf<'m, u32>,
    found: Table<'m>,
}

impl<'m, W: Word> Batch<'m, W> {
    pub fn new(cx: &Cx<'m, '_>, outlook: &Outlook, plan: &Plan, stage: &mut Stage) -> Result<Self> {
        let symbols = &plan.symbols;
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

        let mut columns = Table::new(cx, len + OVERHANG)?;
        cx.stretches(len, 2, |indices| {
            columns.ys[indices.clone()].copy_from_slice(&ys[indices.clone()]);
            for (level, index) in columns.levels[indices.clone()].iter_mut().zip(indices) {
                *level = outlook.need(1, first_element as usize + index, stage.lowest);
            }
            Ok(())
        })?;
        let offers = Offers::new(cx, plan.kind, &by_y, widest, outlook.problem.strict, &mut columns.places)?;

        stage.tally.cost += outlook.costs.element_cost * (rows.len() + len) as u64;
        Ok(Self {
            first_symbol: symbols.start as u32,
            rows,
            next_row: 0,
            columns,
            starts,
            offers,
            costs: plan.kind.batch_costs(outlook.costs),
            offered: cx.filled(widest + OVERHANG, 0)?,
            found: Table::new(cx, widest + OVERHANG)?,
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
        let costs = self.costs;
        for pairs in border.chunk_by(|pair, next| pair.symbol == next.symbol) {
            let symbol = pairs[0].symbol - self.first_symbol;
            let count = self.enter_border(cx, symbol, pairs, stage.lowest)?;
            let raised = self.offers.add_own(simd, stage, symbol, &mut self.found, count);
            self.write(stage, stream, stage.border_x(), count)?;
            cx.tick((costs.block_cost * raised + costs.significant_cost * count as u64) as usize)?;
        }
        while let Some(&row) = self.rows.get(self.next_row).filter(|row| row.x < stream.end) {
            self.next_row += 1;
            self.stream_to(cx, stage, stream, row.x)?;

            let window = self.window(stage, row);
            let cost = if window.is_empty() { 0 } else { self.pass_row(simd, cx, stage, stream, row, window)? };
            stage.charge_row(cx, row.x, outlook.costs.element_cost / 2 + cost)?;
            if stage.is_overloaded(stream) {
                return Ok(());
            }
        }
        self.stream_to(cx, stage, stream, stream.end)
    }

    /// Finds a row's significant pairs in a `window` of its columns, and adds them everywhere. Returns the cost.
    #[inline(always)]
    fn pass_row(
        &mut self,
        simd: impl Simd,
        cx: &Cx,
        stage: &mut Stage,
        stream: &mut Stream,
        row: Row,
        window: Range<usize>,
    ) -> Result<u64> {
        let scanned = window.len() as u64;
        let passed = self.offers.look_up(simd, stage, row, self.columns.part(window.clone()), &mut self.offered);
        let count = select::select(
            simd,
            stage.goes_abreast,
            &mut self.offered,
            row.need,
            &mut self.columns,
            window,
            &mut self.found,
        );
        let raised = self.offers.add_own(simd, stage, row.symbol, &mut self.found, count);
        self.write(stage, stream, row.x, count)?;
        let (x, symbol) = (row.x, self.first_symbol + row.symbol);
        let found = self.found.ys[..count].iter().zip(&self.found.levels[..count]);
        stage.record(cx, found.map(|(&y, &level)| TrailPair { x, y, level, symbol }))?;

        let blocks = passed + raised;
        stage.tally.scanned += scanned;
        stage.tally.blocks += blocks;
        let BatchCosts { scan_cost, block_cost, significant_cost, .. } = self.costs;
        Ok(scan_cost * scanned + block_cost * blocks + significant_cost * count as u64)
    }

    /// Reads the pairs left of `x` into `Stage::old`, and passes on those that no pair of the batch dominates.
    #[inline(always)]
    fn stream_to(&mut self, cx: &Cx, stage: &mut Stage, stream: &mut Stream, x: u32) -> Result<()> {
        let read = stream.advance(
            cx,
            x,
            #[inline(always)]
            |input, output| {
                let passed = pass_on(stage, input, output, x);
                self.offers.add_old(&input[..passed.read], stage.lowest);
                Ok(passed)
            },
        )?;
        stage.charge_streaming(read);
        stage.tally.cost += self.costs.old_cost * read as u64;
        Ok(())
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
        let Range { start, mut end } = self.indices(row.symbol);
        let known = &self.columns.levels[start..end];
        // A pair is at most one level above the highest, which must then beat its column's.
        if known.last().is_some_and(|&level| level > highest) {
            end = start + known.partition_point(|&level| level <= highest);
        }
        start..end
    }

    /// Adds the first `count` pairs of `found` to the list, but for those that an earlier pair of the batch dominates.
    #[inline(always)]
    fn write(&self, stage: &mut Stage, stream: &mut Stream, x: u32, count: usize) -> Result<()> {
        let (ys, levels) = (&self.found.ys[..count], &self.found.levels[..count]);
        let Some(&highest) = levels.last() else { return Ok(()) };
        stage.highest = stage.highest.max(highest as usize);
        let written = write_row(&mut stage.new, stream.output.room_for(count)?, x, ys, levels, stage.lowest);
        stream.output.accept(written);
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
                self.found.places[count] = self.columns.places[index];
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

/// Returns how many pairs it kept. It is out of line for the same reason.
#[inline(never)]
fn write_row(new: &mut [u32], output: &mut [LivePair], x: u32, ys: &[u32], levels: &[u32], lowest: u32) -> usize {
    let mut kept = 0;
    for (&y, &level) in ys.iter().zip(levels) {
        let least = new[level as usize];
        new[level as usize] = y.min(least);
        output[kept] = LivePair { x, y, level: lowest + level };
        kept += usize::from(y < least);
    }
    kept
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
