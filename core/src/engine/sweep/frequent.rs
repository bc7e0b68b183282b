//! The stage for one frequent symbol, as in the paper: each live pair *offers* the first pair of the symbol after it.
//!
//! Of the pairs of one level between two rows, only the last can make a significant offer, and only if that is of an
//! earlier column than the level's last offer. In a non-strict order the symbol's own pairs make offers too, each of
//! the next row and the next column. The cost is a constant for each pair that is streamed or significant.

use super::live::LivePair;
use super::outlook::Outlook;
use super::stage::{BorderPair, Stage};
use super::stream::{self, Passed, Stream};
use crate::bounds::seek;
use crate::engine::successors::Successors;
use crate::engine::trail::TrailPair;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::Simd;
use crate::runtime::sys::Buf;
use std::hint::select_unpredictable;
use std::ops::Range;

/// What is known of one level, in one place since it is read and written together. Each is a y.
#[derive(Clone, Copy)]
struct Level {
    /// The least among the pairs that the symbol can follow. It starts as `Stage::old` does.
    least: u32,
    /// From here on, a pair offers no earlier column than the level already has. An offer waits just if `least` is below.
    offered: u32,
    /// From here on, a pair is not written. It starts as `Stage::new` does.
    unwanted: u32,
    /// The least among the symbol's own pairs.
    own: u32,
}

/// A pair of the next row, if nothing there dominates it.
#[derive(Clone, Copy, Default)]
struct Offer {
    level: u32,
    /// As `Successors` counts them.
    column: u32,
}

/// A row that takes offers. Its `need` is counted from the stage's `lowest` level, as the offers' levels are.
#[derive(Clone, Copy)]
struct Row {
    x: u32,
    need: u32,
    lowest: u32,
}

/// Values in a buffer that always has room for one more, so that one can be added on a condition without a branch.
struct List<'m, T> {
    values: Buf<'m, T>,
    len: usize,
}

impl<'m, T: Copy + Default> List<'m, T> {
    fn new(cx: &Cx<'m, '_>, most: usize) -> Result<Self> {
        Ok(Self { values: cx.filled(most + 1, T::default())?, len: 0 })
    }
}

pub struct Frequent<'m> {
    symbol: u32,
    strict: bool,
    /// The band's elements in `a` that are not passed yet.
    rows: Range<usize>,
    columns: Successors<'m>,
    levels: Buf<'m, Level>,
    /// The levels at which nothing is written any more.
    retired: usize,
    /// For the next row: the levels at which a streamed pair's offer waits, and the offers of the last row's pairs.
    waiting: List<'m, u32>,
    own_offers: List<'m, Offer>,
    /// For the current row: all offers, and then the pairs that were significant.
    offers: List<'m, Offer>,
}

impl<'m> Frequent<'m> {
    pub fn new(cx: &Cx<'m, '_>, outlook: &Outlook, symbol: usize, stage: &mut Stage) -> Result<Self> {
        let rows = outlook.elements_in(&stage.band, symbol);
        let ys = outlook.problem.sides[1].of(symbol);
        stage.tally.cost += outlook.costs.frequent_element_cost * (rows.len() + ys.len()) as u64;
        let (old, new) = (stage.old.take(), stage.new.take());
        let level = |at: usize| Level { least: old[at], offered: old[at], unwanted: new[at], own: u32::MAX };
        // A row has at most one significant pair for each level, and one for each column.
        let most_found = old.len().min(ys.len());
        Ok(Self {
            symbol: symbol as u32,
            strict: outlook.problem.strict,
            rows,
            columns: Successors::new(cx, ys)?,
            levels: cx.collect(old.len(), level)?,
            retired: 0,
            waiting: List::new(cx, old.len())?,
            own_offers: List::new(cx, most_found)?,
            offers: List::new(cx, old.len() + most_found)?,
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
        if !border.is_empty() {
            self.offer_border(simd, cx, border, stage.lowest)?;
            self.take_offers(simd, stream, Row { x: stage.border_x(), need: 0, lowest: stage.lowest })?;
        }
        let costs = outlook.costs;
        let xs = &outlook.problem.sides[0].positions[..self.rows.end];
        while let Some(&x) = xs.get(self.rows.start).filter(|&&x| x < stream.end) {
            self.stream(cx, stage, stream, x)?;
            self.retire(&stage.x_caps, x);
            if self.waiting.len + self.own_offers.len == 0 {
                // No row has an offer until one follows the next live pair.
                let next = stream.input.first().map_or(stream.end - 1, |pair| pair.x);
                self.rows.start += seek::near(&xs[self.rows.start..], 1, |&x| x <= next);
                cx.tick(costs.frequent_row_cost as usize / 2)?;
                continue;
            }
            let need = outlook.need(0, self.rows.start, stage.lowest);
            self.rows.start += 1;

            let cost = costs.frequent_row_cost + costs.offer_cost * (2 * self.waiting.len + self.own_offers.len) as u64;
            self.gather_offers(simd);
            self.take_offers(simd, stream, Row { x, need, lowest: stage.lowest })?;
            let pair = |found: &Offer| TrailPair {
                x,
                y: self.columns.position(found.column),
                level: found.level,
                symbol: self.symbol,
            };
            stage.record(cx, self.offers.values[..self.offers.len].iter().map(pair))?;
            stage.charge_row(cx, x, cost)?;
            if stage.is_overloaded(stream) {
                return Ok(());
            }
        }
        self.stream(cx, stage, stream, stream.end)
    }

    /// Reads the pairs left of `x`, passes on those that are wanted, and notes the levels that have a new offer.
    #[inline(always)]
    fn stream(&mut self, cx: &Cx, stage: &mut Stage, stream: &mut Stream, x: u32) -> Result<()> {
        let read = stream.advance(cx, x, |input, output| self.pass_on(input, output, x, stage.lowest))?;
        stage.charge_streaming(read);
        Ok(())
    }

    /// Kept out of line, so that its loop has the registers to itself.
    #[inline(never)]
    fn pass_on(&mut self, input: &[LivePair], output: &mut [LivePair], x: u32, lowest: u32) -> Passed {
        let (levels, waiting) = (&mut self.levels[..], &mut self.waiting.values[..]);
        let (mut read, mut kept, mut count) = (0, 0, self.waiting.len);
        while let Some(pair) = stream::next_left_of(input, read, x) {
            let at = pair.level - lowest;
            let Level { least, offered, unwanted, .. } = levels[at as usize];
            levels[at as usize].least = least.min(pair.y);
            output[kept] = pair;
            kept += usize::from(pair.y < unwanted);
            // A level starts to wait when its least y crosses `offered`, so it is listed once.
            waiting[count] = at;
            count += usize::from((pair.y < offered) & (offered <= least));
            read += 1;
        }
        self.waiting.len = count;
        Passed { read, kept }
    }

    /// Stops writing the levels at which no pair from `x` on is of use to later symbols.
    #[inline(always)]
    fn retire(&mut self, x_caps: &[u32], x: u32) {
        while x_caps.get(self.retired).is_some_and(|&cap| cap <= x) {
            self.levels[self.retired].unwanted = 0;
            self.retired += 1;
        }
    }

    /// Lists a row's offers. Those of streamed pairs come first: where a level has both kinds, theirs is the better.
    #[inline(always)]
    fn gather_offers(&mut self, simd: impl Simd) {
        let waiting = &self.waiting.values[..std::mem::take(&mut self.waiting.len)];
        let own = &self.own_offers.values[..self.own_offers.len];
        self.offers.len = waiting.len() + own.len();
        let (first, rest) = self.offers.values[..self.offers.len].split_at_mut(waiting.len());
        let levels = &mut self.levels[..];
        for (offer, &at) in first.iter_mut().zip(waiting) {
            let level = &mut levels[at as usize];
            let column = self.columns.first_after(simd, level.least);
            level.offered = self.columns.position(column - 1);
            *offer = Offer { level: at + 1, column };
        }
        rest.copy_from_slice(own);
    }

    #[inline(always)]
    fn offer_border(&mut self, simd: impl Simd, cx: &Cx, border: &[BorderPair], lowest: u32) -> Result<()> {
        self.offers.len = 0;
        for pair in border.iter().filter(|pair| pair.level > lowest) {
            let column = self.columns.first_after(simd, pair.y - 1);
            self.offers.values[self.offers.len] = Offer { level: pair.level - lowest, column };
            self.offers.len += 1;
            cx.tick(16)?;
        }
        Ok(())
    }

    /// Keeps the offers to a row that are significant and above its need. It writes their pairs, and lists
    /// what those offer in turn. It is out of line for the same reason as `pass_on`.
    #[inline(never)]
    fn take_offers(&mut self, simd: impl Simd, stream: &mut Stream, row: Row) -> Result<()> {
        let output = stream.room_for(self.offers.len)?;
        // With vectors, a level's four minima are one instruction.
        stream.written += simd.run(
            #[inline(always)]
            || if self.strict { self.sift::<true>(output, row) } else { self.sift::<false>(output, row) },
        );
        Ok(())
    }

    /// The loop of `take_offers`. Returns how many pairs it wrote. No step branches, as none could be predicted.
    #[inline(always)]
    fn sift<const STRICT: bool>(&mut self, output: &mut [LivePair], Row { x, need, lowest }: Row) -> usize {
        let offers = &mut self.offers.values[..self.offers.len];
        let (output, own_offers) = (&mut output[..offers.len()], &mut self.own_offers.values[..]);
        let (levels, ys) = (&mut self.levels[..], self.columns.positions());
        let (mut found, mut kept, mut count) = (0, 0, 0);
        for index in 0..offers.len() {
            let offer = offers[index];
            let (y, level) = (ys[offer.column as usize], &mut levels[offer.level as usize]);
            let before = *level;
            // A pair of that level which precedes it makes a better offer of its own.
            let to_beat = if STRICT { before.least.min(before.own) } else { before.least };
            let is_significant = (y < to_beat) & (offer.level > need);
            offers[found] = offer;
            found += usize::from(is_significant);

            // Any other offer goes on with a y that changes nothing.
            let y = select_unpredictable(is_significant, y, u32::MAX);
            output[kept] = LivePair { x, y, level: lowest + offer.level };
            kept += usize::from(y < before.unwanted);
            if STRICT {
                level.unwanted = before.unwanted.min(y);
                level.own = before.own.min(y);
            } else {
                own_offers[count] = Offer { level: offer.level + 1, column: offer.column + 1 };
                count += usize::from(y < before.offered);
                *level = Level {
                    least: before.least.min(y),
                    offered: before.offered.min(y),
                    unwanted: before.unwanted.min(y),
                    own: before.own.min(y),
                };
            }
        }
        self.offers.len = found;
        self.own_offers.len = count;
        kept
    }

    /// The highest level of the symbol's pairs, or 0 if it has none.
    pub fn highest(&self) -> usize {
        self.levels.iter().rposition(|level| level.own != u32::MAX).unwrap_or(0)
    }

    /// Appends the pairs that the next band needs.
    pub fn leave_border(&self, cx: &Cx, stage: &Stage, border: &mut Buf<BorderPair>) -> Result<()> {
        // From the top down, so that a pair can be left out if one of a higher level has no greater y.
        let mut least_above = u32::MAX;
        for at in (stage.least_on_border..=stage.highest).rev() {
            let Level { least, own, .. } = self.levels[at];
            if own < least_above && own <= least {
                border.push(BorderPair { symbol: self.symbol, y: own, level: stage.lowest + at as u32 })?;
                least_above = own;
            }
            cx.tick(2)?;
        }
        border.reverse();
        Ok(())
    }
}
