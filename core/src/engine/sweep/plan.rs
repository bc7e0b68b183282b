//! The cost model that divides the next symbols into stages.
//!
//! A stage pays for one pass over the live pairs. A symbol is frequent if scanning its matching pairs would cost more
//! than a pass of its own. A batch grows until raising its offers, which is quadratic in its size, costs as much as the
//! pass. What scanning and raising really cost is measured in each round, by counting, and used in the next.

use super::levels::{Outlook, STREAM_COST, Tally};
use super::live::Live;
use super::{batch, frequent};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;
use std::ops::Range;

/// A batch also ends when its own work is this many passes: a larger one would save little, and leave the cache.
const PASSES_PER_BATCH: f64 = 8.0;
/// A measured rate is believed down to this share of its worst case, which bounds what a change in the input costs.
const LEAST_SHARE: f64 = 1.0 / 32.0;
/// Choices are made between rounds, so even a few symbols are spread over about this many.
const LEAST_ROUNDS: usize = 12;

#[derive(Clone)]
pub struct Stage {
    pub symbols: Range<usize>,
    pub frequent: bool,
    /// No pair is more levels above the lowest when the stage ends.
    pub height: usize,
    /// The cycles expected.
    pub cost: u64,
    /// For a batch: its matching pairs, and its rows times its columns.
    pairs: u64,
    cells: u64,
}

pub struct Planner {
    /// Cycles of scanning for each matching pair, and of raising for each cell.
    scan_rate: f64,
    raise_rate: f64,
}

const WORST: Planner =
    Planner { scan_rate: batch::SCAN_COST as f64, raise_rate: batch::RAISE_COST as f64 / batch::STEP as f64 };

impl Planner {
    pub fn new() -> Self {
        WORST
    }

    /// Up to `count` stages for the first of `symbols`. No chain is longer than `most`.
    pub fn plan<'m>(
        &self,
        cx: &Cx<'m, '_>,
        view: &Outlook,
        live: &Live,
        mut symbols: Range<usize>,
        (count, most): (usize, usize),
    ) -> Result<Buf<'m, Stage>> {
        let mut stages = cx.with_capacity(count)?;
        let mut height = (live.highest - live.lowest) as usize;
        let enough = symbols.end.min(symbols.start + view.sides[0].symbols().div_ceil(LEAST_ROUNDS));
        while stages.len() < count && symbols.start < enough {
            let pass = (cx.tuning.stage_cost + STREAM_COST * live.len as u64 + height as u64) as f64;
            let alone = pass + cx.tuning.offer_cost as f64 * live.len as f64;
            let mut stage =
                Stage { symbols: symbols.start..symbols.start, frequent: false, height, cost: 0, pairs: 0, cells: 0 };
            let (mut rows, mut columns, mut work) = (0, 0, 0.0);
            for symbol in symbols.clone().take(batch::MAX_SYMBOLS) {
                let [n, m] = view.counts(symbol);
                let own = frequent::ELEMENT_COST * (n + m) + frequent::ROW_COST * n.min(live.len as u64);
                let frequent =
                    self.scan_rate * (n * m) as f64 + (batch::ELEMENT_COST * (n + m)) as f64 > alone + own as f64;
                if frequent && rows > 0 {
                    break;
                }
                (rows, columns, stage.symbols.end) = (rows + n, columns + m, symbol + 1);
                height += if view.strict { 1 } else { n.min(m) as usize };
                if frequent {
                    (stage.frequent, work) = (true, alone - pass + own as f64);
                    break;
                }
                (stage.pairs, stage.cells) = (stage.pairs + n * m, rows * columns);
                let raising = self.raise_rate * stage.cells as f64;
                work = raising
                    + 2.0 * self.scan_rate * stage.pairs as f64
                    + (batch::ELEMENT_COST * (rows + columns)) as f64;
                if raising > pass || work > PASSES_PER_BATCH * pass {
                    break;
                }
            }
            cx.tick(10 * stage.symbols.len())?;
            height = height.min(most - live.lowest as usize);
            (stage.height, stage.cost, symbols.start) = (height, (pass + work) as u64, stage.symbols.end);
            stages.push(stage)?;
        }
        Ok(stages)
    }

    /// Takes the rates from a round's stages and the sum of their tallies.
    pub fn learn(&mut self, stages: &[Stage], tally: &Tally) {
        let pairs: f64 = stages.iter().map(|stage| stage.pairs as f64).sum();
        let cells: f64 = stages.iter().map(|stage| stage.cells as f64).sum();
        if pairs > 0.0 {
            self.scan_rate = (tally.scanning as f64 / pairs).max(LEAST_SHARE * WORST.scan_rate);
            self.raise_rate = (tally.raising as f64 / cells).max(LEAST_SHARE * WORST.raise_rate);
        }
    }
}

/// A measure of symbols that their cost is about proportional to, for forecasts.
pub fn weight(cx: &Cx, view: &Outlook, symbols: Range<usize>) -> Result<u64> {
    let (cap, mut weight) = (view.sides[0].start(view.sides[0].symbols()) as u64, 0);
    cx.stretches(symbols.len(), 3, |range| {
        let counts = range.map(|index| view.counts(symbols.start + index));
        weight += counts.map(|[n, m]| 4 * (n + m) + cap.min(n * m)).sum::<u64>();
        Ok(())
    })?;
    Ok(weight)
}
