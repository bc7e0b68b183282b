//! The stage for one frequent symbol, as in the paper: each live pair offers the first pair of the symbol after it.
//!
//! Of the pairs of one level between two rows, only the last can make a significant offer. In a non-strict order the
//! symbol's own pairs make offers too. The cost is a constant for each pair that is streamed or significant.

use super::levels::{BorderPair, Found, Levels, Stream};
use super::outlook::Outlook;
use crate::bounds::seek;
use crate::engine::successors::Successors;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::Simd;
use crate::runtime::sys::Buf;
use std::ops::Range;

pub struct Frequent<'m> {
    symbol: u32,
    /// The band's elements in `a` that are not passed yet.
    rows: Range<usize>,
    columns: Successors<'m>,
    /// At each level, the least y among the symbol's own pairs.
    own: Buf<'m, u32>,
    /// The levels that gained a pair since the last row: the first `changes` of `changed`, as `is_changed` flags them.
    changed: Buf<'m, u32>,
    changes: usize,
    is_changed: Buf<'m, bool>,
    /// The current row's significant pairs.
    found_ys: Buf<'m, u32>,
    found_levels: Buf<'m, u32>,
}

/// A set of levels, borrowed from `Frequent` so that its count can stay in a register.
struct Changed<'c> {
    levels: &'c mut [u32],
    count: usize,
    flags: &'c mut [bool],
}

impl Changed<'_> {
    /// It does not branch: the level is written in any case, and counted if it is new.
    #[inline(always)]
    fn insert(&mut self, level: usize) {
        self.levels[self.count] = level as u32;
        self.count += usize::from(!self.flags[level]);
        self.flags[level] = true;
    }
}

impl<'m> Frequent<'m> {
    pub fn new(
        cx: &Cx<'m, '_>,
        outlook: &Outlook,
        band: &Range<u32>,
        symbol: usize,
        levels: &mut Levels,
    ) -> Result<Self> {
        let rows = outlook.elements_in(band, symbol);
        let ys = outlook.problem.sides[1].of(symbol);
        levels.tally.cost += outlook.costs.frequent_element_cost * (rows.len() + ys.len()) as u64;
        let height = levels.old.len();
        Ok(Self {
            symbol: symbol as u32,
            rows,
            columns: Successors::new(cx, ys)?,
            own: cx.filled(height, u32::MAX)?,
            changed: cx.filled(height, 0)?,
            changes: 0,
            is_changed: cx.filled(height, false)?,
            found_ys: cx.filled(height, 0)?,
            found_levels: cx.filled(height, 0)?,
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
        self.enter_border(cx, outlook, levels, border, stream)?;
        let (costs, strict) = (outlook.costs, outlook.problem.strict);
        let xs = &outlook.problem.sides[0].positions[..self.rows.end];
        let own = &mut self.own[..];
        let mut changed = Changed { levels: &mut self.changed, count: self.changes, flags: &mut self.is_changed };
        while let Some(&x) = xs.get(self.rows.start).filter(|&&x| x < stream.end) {
            levels.stream(cx, stream, x, |level| changed.insert(level))?;
            levels.retire(x);
            if changed.count == 0 {
                // No row has an offer until one follows the next live pair.
                let next = stream.input.first().map_or(stream.end - 1, |pair| pair.x);
                self.rows.start += seek::near(&xs[self.rows.start..], 1, |&x| x <= next);
                cx.tick(costs.frequent_row_cost as usize)?;
                continue;
            }
            let need = outlook.need(0, self.rows.start, levels.lowest);
            self.rows.start += 1;

            let offers = std::mem::take(&mut changed.count);
            let old = &levels.old[..own.len()];
            let (found_ys, found_levels) = (&mut self.found_ys[..], &mut self.found_levels[..]);
            let mut count = 0;
            for &level in &changed.levels[..offers] {
                let at = level as usize;
                changed.flags[at] = false;
                let from = if strict { old[at] } else { old[at].min(own[at]) };
                let y = self.columns.after(simd, from);
                found_ys[count] = y;
                found_levels[count] = level + 1;
                // An old pair of the level above that precedes it makes a better offer of its own.
                count += usize::from((y < old[at + 1].min(own[at + 1])) & (level >= need));
            }

            let found = Found { x, symbol: self.symbol, ys: &found_ys[..count], levels: &found_levels[..count] };
            keep_own(found, own, &mut changed, strict);
            levels.emit(cx, stream, found)?;
            levels.charge_row(cx, costs.frequent_row_cost + costs.offer_cost * offers as u64)?;
            if levels.is_overloaded(stream) {
                return Ok(());
            }
        }
        levels.stream(cx, stream, stream.end, |level| changed.insert(level))?;
        self.changes = changed.count;
        Ok(())
    }

    fn enter_border(
        &mut self,
        cx: &Cx,
        outlook: &Outlook,
        levels: &mut Levels,
        border: &[BorderPair],
        stream: &mut Stream,
    ) -> Result<()> {
        let mut count = 0;
        for pair in border.iter().filter(|pair| pair.level > levels.lowest) {
            self.found_ys[count] = pair.y;
            self.found_levels[count] = pair.level - levels.lowest;
            count += 1;
            cx.tick(8)?;
        }
        let (ys, found_levels) = (&self.found_ys[..count], &self.found_levels[..count]);
        let found = Found { x: levels.border_x(), symbol: self.symbol, ys, levels: found_levels };
        let mut changed = Changed { levels: &mut self.changed, count: self.changes, flags: &mut self.is_changed };
        keep_own(found, &mut self.own, &mut changed, outlook.problem.strict);
        self.changes = changed.count;
        levels.write(stream, found)
    }

    /// Appends the pairs that the next band needs.
    pub fn leave_border(&self, cx: &Cx, levels: &Levels, border: &mut Buf<BorderPair>) -> Result<()> {
        // From the top down, so that a pair can be left out if one of a higher level has no greater y.
        let mut least_above = u32::MAX;
        for (level, &y) in self.own[..=levels.highest].iter().enumerate().rev() {
            if y < least_above && levels.belongs_on_border(y, level) {
                border.push(BorderPair { symbol: self.symbol, y, level: levels.lowest + level as u32 })?;
                least_above = y;
            }
            cx.tick(2)?;
        }
        border.reverse();
        Ok(())
    }
}

/// Records the symbol's newest pairs. In a non-strict order they will make offers to the next row.
#[inline(always)]
fn keep_own(found: Found, own: &mut [u32], changed: &mut Changed, strict: bool) {
    for (&y, &level) in found.ys.iter().zip(found.levels) {
        own[level as usize] = y;
        if !strict {
            changed.insert(level as usize);
        }
    }
}
