//! The stage for a batch of infrequent symbols: it finds the level of each of their matching pairs, row by row.
//!
//! A *row* is a position in `a`, and a *column* one in `b`. A pair's predecessor is either from before the batch, and
//! then one vector comparison with `Levels::old` finds its level, or it is of the batch. For those, each column holds
//! the level on offer to it, and each significant pair raises the offers to the later columns of higher symbols. It
//! can stop where an old pair of its level takes over, which is soon.

use super::levels::{Levels, Stream, View};
use crate::context::Cx;
use crate::error::{Error, Result};
use crate::simd::{MAX_LANES, Simd, Word};
use crate::sort::sort_by_key;
use crate::sys::Buf;
use std::ops::Range;

/// The most symbols in a batch: their numbers must be positive in a narrow lane.
pub const MAX_SYMBOLS: usize = 0x7FFE;
/// In cycles: an element, a matching pair, a significant pair, and raising `STEP` offers.
pub const ELEMENT_COST: u64 = 60;
pub const SCAN_COST: u64 = 7;
const SIGNIFICANT_COST: u64 = 18;
pub const RAISE_COST: u64 = 5;
/// Offers are raised in aligned chunks of the widest vector, this many offers at a time.
pub const STEP: usize = 2 * MAX_LANES;

#[derive(Clone, Copy)]
struct Row {
    x: u32,
    /// Counted from the batch's first.
    symbol: u32,
    need: u32,
}

#[derive(Clone, Copy, Default)]
struct Column {
    y: u32,
    /// Its place in the order of y.
    slot: u32,
    /// A pair here is significant and useful only above this level.
    level: u32,
}

pub struct Batch<'m, W> {
    first_symbol: u32,
    strict: bool,
    rows: Buf<'m, Row>,
    next_row: usize,
    /// By symbol, as `starts` divides them.
    columns: Buf<'m, Column>,
    starts: Buf<'m, u32>,
    /// By slot: the symbol plus one, and the level that a pair of the batch lets a pair there have.
    symbols: Buf<'m, W>,
    offers: Buf<'m, W>,
    /// The y of each chunk's first slot.
    fences: Buf<'m, u32>,
    /// The current row's significant pairs.
    found: Buf<'m, Column>,
}

impl<'m, W: Word> Batch<'m, W> {
    pub fn new(cx: &Cx<'m, '_>, view: &View, symbols: Range<usize>, levels: &mut Levels) -> Result<Self> {
        let [a, b] = &view.courses;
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

        let padded = slots.next_multiple_of(MAX_LANES) + STEP;
        let mut columns = cx.filled(slots, Column::default())?;
        cx.stretches(slots, 4, |range| {
            for (slot, &(y, index, _)) in range.clone().zip(&by_y[range]) {
                let level = view.need(1, first + index as usize, levels.lowest);
                columns[index as usize] = Column { y, slot: slot as u32, level };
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
            fences: cx
                .collect(padded / MAX_LANES + 1, |chunk| by_y.get(chunk * MAX_LANES).map_or(u32::MAX, |at| at.0))?,
            found: cx.filled(widest + 1, Column::default())?,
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
            let found = self.found[..count].iter().map(|pair| (pair.y, pair.level));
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
        let (old, offers, found) = (&levels.old[..], &self.offers[..], &mut self.found[..]);
        let symbol = row.symbol as usize;
        let mut columns = &mut self.columns[self.starts[symbol] as usize..self.starts[symbol + 1] as usize];
        if row.need > 0 {
            let least = old[row.need as usize].min(levels.new[row.need as usize]);
            let from = columns.partition_point(|column| column.y <= least);
            columns = &mut columns[from..];
        }
        let (mut scanned, mut count, mut before) = (0, 0, 0);
        for column in columns {
            let known = column.level.max(row.need);
            let beaten = known.max(before);
            if beaten > highest {
                break;
            }
            let level =
                (simd.skip_below(old, known as usize, column.y) as u32).max(offers[column.slot as usize].into());
            before = level.max(beaten);
            column.level = before;
            found[count] = *column;
            count += usize::from(level > beaten);
            scanned += 1;
        }
        (scanned, count)
    }

    /// Lets each of the first `count` pairs of `found` raise the offers after it. Returns the number of steps beyond
    /// each one's first.
    #[inline(always)]
    fn raise(&mut self, simd: impl Simd, old: &[u32], row: Row, count: usize) -> u64 {
        let own = simd.splat(W::truncate(row.symbol + u32::from(self.strict)));
        let (offers, fences) = (&mut self.offers[..], &self.fences[..]);
        let symbols = &self.symbols[..offers.len()];
        self.found[count].y = u32::MAX - 1;
        let mut steps = 0;
        for pairs in self.found[..=count].windows(2) {
            let Column { slot, level, .. } = pairs[0];
            let (offer, last_y) = (simd.splat(W::truncate(level + 1)), pairs[1].y.min(old[level as usize]));
            let mut at = slot as usize / MAX_LANES * MAX_LANES;
            raise_step(simd, &mut offers[at..], &symbols[at..], [offer, own], Some(slot % MAX_LANES as u32));
            while fences[(at + STEP) / MAX_LANES] <= last_y {
                at += STEP;
                raise_step(simd, &mut offers[at..], &symbols[at..], [offer, own], None);
                steps += 1;
            }
        }
        steps
    }
}

/// Raises the first `STEP` offers to `offer`, where the symbol is above `own` and the index above `after`.
#[inline(always)]
fn raise_step<S: Simd, W: Word>(
    simd: S,
    offers: &mut [W],
    symbols: &[W],
    [offer, own]: [S::Vector<W>; 2],
    after: Option<u32>,
) {
    let (offers, symbols, lanes) = (&mut offers[..STEP], &symbols[..STEP], simd.lanes::<W>());
    for start in (0..STEP / lanes).map(|vector| vector * lanes) {
        let offer = match after.filter(|_| start < MAX_LANES) {
            Some(after) => {
                let (zero, after) = (simd.splat(W::ZERO), simd.splat(W::truncate(after)));
                simd.max_where_less::<W>([zero, offer, after, simd.load(&W::IOTA[start..])])
            }
            None => offer,
        };
        let operands = [simd.load(&offers[start..]), offer, own, simd.load(&symbols[start..])];
        simd.store(&mut offers[start..], simd.max_where_less::<W>(operands));
    }
}
