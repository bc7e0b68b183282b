//! The stage for one frequent symbol, as in the paper: each live pair *offers* the first pair of the symbol after it.
//!
//! Of the pairs of one level between two rows, only the last can make a significant offer, and only if that is of an
//! earlier column than the level's last offer. In a non-strict order the symbol's own pairs make offers too, each of
//! the next row and the next column. The cost is a constant for each pair that is streamed or significant.

mod levels;

use super::border::BorderPair;
use super::list::List;
use super::outlook::Outlook;
use super::stage::Stage;
use super::stream::Stream;
use crate::bounds::seek;
use crate::engine::successors::Successors;
use crate::engine::trail::TrailPair;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::Simd;
use crate::runtime::sys::Buf;
use levels::{Levels, Row, Source};
use std::ops::Range;

pub struct Frequent<'m> {
    symbol: u32,
    strict: bool,
    /// The band's elements in `a` that are not passed yet.
    rows: Range<usize>,
    columns: Successors<'m>,
    levels: Levels<'m>,
    /// What makes an offer to the next row, and the significant pairs of the current one.
    sources: List<'m, Source>,
    found: List<'m, Source>,
}

impl<'m> Frequent<'m> {
    pub fn new(cx: &Cx<'m, '_>, outlook: &Outlook, symbol: usize, stage: &mut Stage) -> Result<Self> {
        let rows = outlook.elements_in(&stage.band, symbol);
        let ys = outlook.problem.sides[1].of(symbol);
        stage.tally.cost += outlook.costs.frequent_element_cost * (rows.len() + ys.len()) as u64;
        Ok(Self {
            symbol: symbol as u32,
            strict: outlook.problem.strict,
            rows,
            columns: Successors::new(cx, ys)?,
            levels: Levels::new(cx, stage)?,
            sources: List::new(cx),
            found: List::new(cx),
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
            self.take_offers(stream, Row { x: stage.border_x(), need: 0 })?;
            self.leave_row();
        }
        let costs = outlook.costs;
        let joint = outlook.joint(self.symbol as usize);
        let xs = &outlook.problem.sides[0].positions[..self.rows.end];
        while let Some(&x) = xs.get(self.rows.start).filter(|&&x| x < stream.end) {
            self.stream(cx, stage, stream, x)?;
            // An old pair's offer costs twice as much as one of the symbol's own, whose column is known.
            let offers = 2 * self.levels.waiting() + self.sources.len();
            if offers == 0 {
                // No row has an offer until one follows the next live pair.
                let next = stream.input.first().map_or(stream.end - 1, |pair| pair.x);
                self.rows.start += seek::near(&xs[self.rows.start..], 1, |&x| x <= next);
                cx.tick(costs.frequent_row_cost as usize / 2)?;
                continue;
            }
            let need = outlook.need(0, self.rows.start, stage.lowest);
            self.rows.start += 1;

            self.levels.gather(simd, &self.columns, &mut self.sources)?;
            self.take_offers(stream, Row { x, need })?;
            if let Some(joint) = &joint {
                let (missing, ys) = (outlook.target().saturating_sub(stage.lowest), self.columns.positions());
                self.found.retain(
                    #[inline(always)]
                    |found| found.level + joint.after(x, ys[found.column as usize]) >= missing,
                );
            }
            let pair = |found: &Source| TrailPair {
                x,
                y: self.columns.position(found.column),
                level: found.level,
                symbol: self.symbol,
            };
            stage.record(cx, self.found.iter().map(pair))?;
            self.leave_row();
            stage.charge_row(cx, x, costs.frequent_row_cost + costs.offer_cost * offers as u64)?;
            if stage.is_overloaded(stream) {
                return Ok(());
            }
        }
        self.stream(cx, stage, stream, stream.end)
    }

    /// Reads the pairs left of `x`.
    #[inline(always)]
    fn stream(&mut self, cx: &Cx, stage: &mut Stage, stream: &mut Stream, x: u32) -> Result<()> {
        let read = stream.advance(cx, x, |input, output| match self.strict {
            true => self.levels.pass_on::<true>(input, output, x),
            false => self.levels.pass_on::<false>(input, output, x),
        })?;
        stage.charge_streaming(read);
        Ok(())
    }

    /// Lists sources that offer just these pairs of the border.
    #[inline(always)]
    fn offer_border(&mut self, simd: impl Simd, cx: &Cx, border: &[BorderPair], lowest: u32) -> Result<()> {
        debug_assert!(self.sources.is_empty());
        for pair in border.iter().filter(|pair| pair.level > lowest) {
            let column = self.columns.first_after(simd, pair.y - 1);
            self.sources.room_for(1)?[0] = Source { level: pair.level - lowest - 1, column: column - 1 };
            self.sources.accept(1);
            cx.tick(16)?;
        }
        Ok(())
    }

    /// Lists a row's significant pairs in `found`, and writes them.
    #[inline(always)]
    fn take_offers(&mut self, stream: &mut Stream, row: Row) -> Result<()> {
        let output = stream.output.room_for(self.sources.len())?;
        let written = self.levels.sift(row, self.columns.positions(), &self.sources, &mut self.found, output)?;
        stream.output.accept(written);
        Ok(())
    }

    /// In a non-strict order, a row's pairs are the first sources of the next.
    #[inline(always)]
    fn leave_row(&mut self) {
        match self.strict {
            true => self.sources.clear(),
            false => std::mem::swap(&mut self.sources, &mut self.found),
        }
        self.found.clear();
    }

    /// No pair of the symbol is of a higher level, unless an old pair is too.
    pub fn highest(&self) -> usize {
        self.levels.highest()
    }

    /// Appends the pairs that the next band needs.
    pub fn leave_border(&self, cx: &Cx, stage: &Stage, border: &mut Buf<BorderPair>) -> Result<()> {
        // From the top down, so that a pair can be left out if one of a higher level has no greater y.
        let mut least_above = u32::MAX;
        for at in (stage.least_on_border..=stage.highest).rev() {
            if let Some(y) = self.levels.own(at).filter(|&y| y < least_above) {
                border.push(BorderPair { symbol: self.symbol, y, level: stage.lowest + at as u32 })?;
                least_above = y;
            }
            cx.tick(2)?;
        }
        border.reverse();
        Ok(())
    }
}
