//! The stage for one frequent symbol, as in the paper: each live pair offers the first pair of the symbol after it.
//!
//! Of the pairs of one level between two rows, only the last can make a significant offer. In a non-strict order the
//! symbol's own pairs make offers too.

use super::levels::{Levels, Outlook, Stream};
use crate::engine::successors::Successors;
use crate::runtime::context::Cx;
use crate::runtime::error::{Error, Result};
use crate::runtime::simd::Simd;
use crate::runtime::sys::Buf;
use std::ops::Range;

/// In cycles: an element, a row that has offers, and an offer.
pub const ELEMENT_COST: u64 = 4;
pub const ROW_COST: u64 = 80;
const OFFER_COST: u64 = 16;

pub struct Frequent<'m> {
    symbol: u32,
    /// The elements in `a` not passed yet.
    rows: Range<usize>,
    ys: Successors<'m>,
    /// The first `changes` of `changed` are the levels that gained a pair since the last row, as `is_changed` flags.
    changed: Buf<'m, u32>,
    changes: usize,
    is_changed: Buf<'m, bool>,
    /// The current row's significant pairs, as (y, level).
    found: Buf<'m, (u32, u32)>,
}

impl<'m> Frequent<'m> {
    pub fn new(cx: &Cx<'m, '_>, view: &Outlook, symbol: usize, levels: &mut Levels) -> Result<Self> {
        let [a, b] = &view.sides;
        let (rows, columns) = (a.elements(symbol..symbol + 1), b.elements(symbol..symbol + 1));
        let ys = Successors::new(cx, b, symbol)?;
        let height = levels.old.len();
        levels.tally.cost += ELEMENT_COST * (rows.len() + columns.len()) as u64;
        let (changed, is_changed, found) =
            (cx.filled(height, 0)?, cx.filled(height, false)?, cx.filled(height, (0, 0))?);
        Ok(Self { symbol: symbol as u32, rows, ys, changed, changes: 0, is_changed, found })
    }

    /// Passes the rows left of `end`. Gives up if it writes more than `room` pairs.
    #[inline(always)]
    #[expect(clippy::too_many_arguments)]
    pub fn run(
        &mut self,
        simd: impl Simd,
        cx: &Cx,
        view: &Outlook,
        levels: &mut Levels,
        stream: &mut Stream,
        end: u32,
        room: usize,
    ) -> Result<()> {
        let (changed, is_changed, found) = (&mut self.changed[..], &mut self.is_changed[..], &mut self.found[..]);
        let mut changes = self.changes;
        let note = |changed: &mut [u32], is_changed: &mut [bool], changes: &mut usize, level: usize| {
            changed[*changes] = level as u32;
            *changes += usize::from(!std::mem::replace(&mut is_changed[level], true));
        };
        loop {
            let row = self.rows.clone().next().map(|element| (element, view.sides[0].position(element)));
            let row = row.filter(|&(_, x)| x < end);
            levels.stream(cx, stream, row.map_or(end, |(_, x)| x), |level| {
                note(changed, is_changed, &mut changes, level)
            })?;
            let Some((element, x)) = row else { break };
            self.rows.start += 1;
            if changes == 0 {
                let next = stream.input.first().map_or(end - 1, |pair| pair.x);
                self.rows.start = view.sides[0].first_past(self.rows.clone(), next);
                cx.tick(ROW_COST as usize)?;
                continue;
            }

            let (need, mut count) = (view.need(0, element, levels.lowest), 0);
            let (old, new) = (&levels.old[..], &levels.new[..]);
            for &level in &changed[..changes] {
                let at = level as usize;
                is_changed[at] = false;
                let y = self.ys.after(simd, if view.strict { old[at] } else { old[at].min(new[at]) });
                found[count] = (y, level + 1);
                count += usize::from((y < old[at + 1].min(new[at + 1])) & (level >= need));
            }
            levels.emit(stream, (x, self.symbol), found[..count].iter().copied())?;
            levels.charge(cx, ROW_COST + OFFER_COST * std::mem::take(&mut changes) as u64)?;
            if !view.strict {
                found[..count].iter().for_each(|&(_, level)| note(changed, is_changed, &mut changes, level as usize));
            }
            if stream.written > room {
                return Err(Error::GaveUp);
            }
        }
        self.changes = changes;
        Ok(())
    }
}
