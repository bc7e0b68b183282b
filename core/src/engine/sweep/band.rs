//! One band of rows on its way through the symbols, a round at a time.
//!
//! To a band, all pairs of earlier bands might as well lie in the one row just before it: its *border*. Each stage
//! first adds its own symbols' pairs in that row to the live list, and at its end leaves the next band's.

use super::border::Border;
use super::live::Live;
use super::outlook::Outlook;
use super::plan::Plan;
use super::planner::{Planner, Rates};
use super::round;
use super::stage::Round;
use crate::engine::head::Head;
use crate::engine::trail::Trail;
use crate::model::pair::LivePair;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;
use std::ops::Range;

pub struct Band<'m> {
    /// The x of its rows.
    pub rows: Range<u32>,
    pub live: Live<'m>,
    /// The border for the next band. The last band leaves none.
    pub border: Border<'m>,
    /// The greatest load of a stage so far: see `Tally::load`.
    pub peak_load: usize,
    /// The first pair of the highest level that has been live.
    pub top: LivePair,
    /// The symbols passed.
    pub passed: usize,
    floor: u32,
    rates: Rates,
}

pub enum Advance {
    Done(RoundCost),
    /// A stage outgrew the room in the row at `x`, when the round had taken `cost` cycles.
    Overflow {
        x: u32,
        cost: u64,
    },
}

/// What a round did.
pub struct RoundCost {
    pub symbols: Range<usize>,
    pub cost: u64,
    pub significant: u64,
}

impl<'m> Band<'m> {
    pub fn new(cx: &Cx<'m, '_>, head: &Head, rows: Range<u32>) -> Result<Self> {
        let (live, passed) = (Live::new(cx, &head.pairs, &rows)?, head.symbols);
        Ok(Self {
            rows,
            live,
            border: Border::new(cx),
            peak_load: 1,
            top: LivePair::ORIGIN,
            passed,
            floor: 0,
            rates: Rates::WORST,
        })
    }

    /// Gives its memory back, so that the next band has room to start.
    pub fn release(&mut self) {
        self.live.slices.take();
        self.border.take();
    }

    /// Whether no symbol is left, or nothing that one could extend.
    pub fn is_finished(&self, outlook: &Outlook, border: &Border) -> bool {
        let border_is_spent = border.last().is_none_or(|pair| (pair.symbol as usize) < self.passed);
        self.passed == outlook.problem.symbols() || (self.live.len == 0 && border_is_spent)
    }

    /// Looks for a higher `top` among the live pairs, before any is pruned.
    fn raise_top(&mut self, cx: &Cx) -> Result<()> {
        if self.live.highest <= self.top.level {
            return Ok(());
        }
        for slice in self.live.slices.iter_mut() {
            let pairs = &slice.get_mut().pairs;
            cx.stretches(pairs.len(), 1, |range| {
                self.top =
                    pairs[range].iter().fold(self.top, |top, &pair| if pair.level > top.level { pair } else { top });
                Ok(())
            })?;
        }
        Ok(())
    }

    /// Runs a round of up to `count` stages. If a stage's load exceeds `room`, the band is of no more use.
    pub fn advance(
        &mut self,
        cx: &Cx<'m, '_>,
        outlook: &mut Outlook<'m, '_>,
        border: &Border,
        mut trail: Option<&mut Trail<'m>>,
        count: usize,
        room: usize,
    ) -> Result<Advance> {
        let first = self.passed;
        let floor = outlook.prune(cx, &mut self.live, self.rows.start, first)?;
        self.floor = self.floor.max(floor);
        if self.live.len == 0 {
            self.skip_to_border(cx, outlook, border)?;
        }
        if self.passed == outlook.problem.symbols() {
            return Ok(Advance::Done(RoundCost { symbols: first..self.passed, cost: 0, significant: 0 }));
        }
        let planner = Planner { outlook, band: &self.rows, live: self.live.len as u64, rates: self.rates };
        let mut stages = planner.plan(cx, self.passed, count)?;
        let symbols = first..stages[stages.len() - 1].symbols.end;
        let ends = self.slice_ends(cx, outlook, &stages)?;
        self.live.recut(cx, &ends)?;
        let lowest = self.set_heights(cx, outlook, &mut stages, border, &symbols)?;

        let sampling = trail.as_ref().map(|trail| trail.sampling);
        let round = Round { band: self.rows.clone(), lowest, border, sampling, room };
        let mut reports = round::pass(cx, outlook, &round, &self.live, &stages)?;
        let mut cost = 0;
        for report in reports.iter() {
            cost += report.tally.cost + outlook.costs.stage_cost;
            if let Some(x) = report.overflow {
                return Ok(Advance::Overflow { x, cost });
            }
        }

        let mut done = RoundCost { symbols, cost, significant: 0 };
        for report in reports.iter_mut() {
            done.significant += report.tally.significant;
            self.peak_load = self.peak_load.max(report.tally.load(outlook.costs));
            self.live.len = report.tally.live;
            self.live.highest = self.live.highest.max(report.highest);
            self.border.append(cx, &report.border.take())?;
            if let (Some(trail), Some(part)) = (&mut trail, report.trail.take()) {
                trail.append(cx, part)?;
            }
        }
        self.raise_top(cx)?;
        self.rates.learn(outlook.costs, &stages, reports.iter().map(|report| report.tally));
        self.passed = done.symbols.end;
        Ok(Advance::Done(done))
    }

    /// Passes the symbols that have no pair on the border. With an empty list, they have nothing to extend.
    fn skip_to_border(&mut self, cx: &Cx, outlook: &mut Outlook, border: &Border) -> Result<()> {
        let rest = self.passed..outlook.problem.symbols();
        let Some(next) = border.pieces(&rest).flatten().next() else {
            self.passed = rest.end;
            return Ok(());
        };
        self.passed = next.symbol as usize;
        // The next stage starts from the caps as they are before its own symbols.
        outlook.caps.as_mut().map_or(Ok(()), |caps| caps.pass_to(cx, self.passed))
    }

    /// Sets how high each stage can get above the lowest level that any of them needs, and returns that level.
    fn set_heights(
        &self,
        cx: &Cx,
        outlook: &Outlook,
        stages: &mut [Plan],
        border: &Border,
        symbols: &Range<usize>,
    ) -> Result<u32> {
        let mut lowest = if self.live.len == 0 { u32::MAX } else { self.live.lowest };
        let mut highest = self.live.highest;
        for pair in border.pieces(symbols).flatten() {
            // It comes in as if it had just been offered from the level below.
            lowest = lowest.min(pair.level - 1);
            highest = highest.max(pair.level);
            cx.tick(2)?;
        }
        debug_assert!(lowest < u32::MAX, "the list or the border has a pair");
        lowest = lowest.max(self.floor);
        let mut highest = highest as usize;
        for stage in stages {
            highest = outlook.most.min(highest + stage.gain);
            stage.height = highest - lowest as usize;
        }
        Ok(lowest)
    }

    /// Where to cut the list so that the slices have about equally many of these stages' rows.
    fn slice_ends(&self, cx: &Cx<'m, '_>, outlook: &Outlook, stages: &[Plan]) -> Result<Buf<'m, u32>> {
        /// The rows sampled for each slice.
        const SAMPLES: usize = 4;
        /// 2^32 divided by the golden ratio. Its multiples spread evenly, and never fall in step with the symbols.
        const GOLDEN: u32 = 0x9E37_79B9;
        let stage_cost = stages.iter().map(|stage| stage.cost).sum::<u64>() / stages.len() as u64;
        // In a narrowed band the list is sure to grow long within the round, whatever the plan expects.
        let slices = match self.rows == outlook.rows() {
            true => (stage_cost / outlook.costs.slice_cost).clamp(1, outlook.costs.most_slices as u64) as usize,
            false => self.rows.len().min(outlook.costs.band_slices),
        };

        let side = &outlook.problem.sides[0];
        let first = side.elements(stages[0].symbols.start).start;
        let elements = first..side.elements(stages[stages.len() - 1].symbols.end - 1).end;
        let mut xs = cx.collect(SAMPLES * slices, |sample| {
            let share = u64::from((sample as u32).wrapping_mul(GOLDEN));
            let x = side.positions[elements.start + ((share * elements.len() as u64) >> 32) as usize];
            // A row outside the band stands for one that is inside it.
            if self.rows.contains(&x) { x } else { self.rows.start + x % self.rows.len() as u32 }
        })?;
        xs.sort_unstable();
        cx.collect(slices, |slice| xs.get(SAMPLES * (slice + 1)).copied().unwrap_or(u32::MAX))
    }
}
