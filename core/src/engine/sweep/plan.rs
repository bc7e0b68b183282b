//! How the next symbols are divided into stages.
//!
//! A stage pays for one *pass* over the live pairs. A symbol is frequent if scanning its matching pairs would cost more
//! than a pass of its own. A batch grows until raising its offers, which is quadratic in its size, costs as much as the
//! pass, or until all its work costs `passes_per_batch` passes. What scanning and raising really cost is measured in each
//! round, by counting, and used in the next.

use super::Costs;
use super::outlook::Outlook;
use super::stage::Tally;
use super::{batch, offers};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;
use std::ops::Range;

/// A stage before it runs.
#[derive(Clone)]
pub struct Plan {
    pub symbols: Range<usize>,
    pub frequent: bool,
    /// The most pairs that it can add to a chain.
    pub gain: usize,
    /// No pair is more levels above the round's lowest when the stage ends. The band sets this.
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

/// How often a symbol occurs: in the band's rows, and in the columns.
#[derive(Clone, Copy)]
struct Counts {
    rows: u64,
    columns: u64,
}

impl Counts {
    fn of(outlook: &Outlook, band: &Range<u32>, symbol: usize) -> Self {
        let rows = outlook.elements_in(band, symbol).len() as u64;
        Self { rows, columns: outlook.problem.counts(symbol)[1] as u64 }
    }

    fn gain(self, strict: bool) -> usize {
        if strict { 1 } else { self.rows.min(self.columns) as usize }
    }

    /// What a stage of its own costs, with this many live pairs.
    fn cost_alone(self, outlook: &Outlook, live: u64) -> u64 {
        let costs = outlook.costs;
        // A row has work only if a pair came before it. In a non-strict order, that of the row before will do.
        let busy_rows = if outlook.problem.strict { self.rows.min(live) } else { self.rows };
        let own = costs.frequent_element_cost * (self.rows + self.columns) + costs.frequent_row_cost * busy_rows;
        pass_cost(costs, live) + costs.expected_offer_cost * live + own
    }
}

fn pass_cost(costs: &Costs, live: u64) -> u64 {
    costs.stage_cost + costs.stream_cost * live
}

impl Planner {
    /// Until it has measured them, it takes the rates to be at their worst.
    pub fn new(costs: &Costs) -> Self {
        Self { scan_rate: costs.scan_cost as f64, raise_rate: costs.raise_cost as f64 / offers::BLOCK as f64 }
    }

    /// Up to `count` stages, for the symbols from `first` on, when `live` pairs are in the list.
    pub fn plan<'m>(
        &self,
        cx: &Cx<'m, '_>,
        outlook: &Outlook,
        band: &Range<u32>,
        first: usize,
        live: usize,
        count: usize,
    ) -> Result<Buf<'m, Plan>> {
        let symbols = outlook.problem.symbols();
        // The list may grow a lot in a round. So only a share of the symbols is planned with one figure for its length,
        // unless they would be frequent with as many live pairs as elements.
        let share_end = first + symbols.div_ceil(outlook.costs.least_rounds);
        let is_surely_frequent =
            |symbol| self.is_frequent(outlook, Counts::of(outlook, band, symbol), outlook.problem.size() as u64);
        let mut stages: Buf<Plan> = cx.with_capacity(count)?;
        let mut next = first;
        while stages.len() < count && next < symbols && (next < share_end || is_surely_frequent(next)) {
            let plan = self.plan_stage(outlook, band, next, live as u64);
            cx.tick(10 * plan.symbols.len())?;
            next = plan.symbols.end;
            stages.push(plan)?;
        }
        Ok(stages)
    }

    #[inline]
    fn is_frequent(&self, outlook: &Outlook, counts: Counts, live: u64) -> bool {
        let scanning = self.scan_rate * (counts.rows * counts.columns) as f64;
        let listing = outlook.costs.element_cost * (counts.rows + counts.columns);
        scanning + listing as f64 > counts.cost_alone(outlook, live) as f64
    }

    /// The stage that starts at the symbol `first`.
    fn plan_stage(&self, outlook: &Outlook, band: &Range<u32>, first: usize, live: u64) -> Plan {
        let (costs, strict) = (outlook.costs, outlook.problem.strict);
        let mut plan =
            Plan { symbols: first..first + 1, frequent: false, gain: 0, height: 0, cost: 0, pairs: 0, cells: 0 };
        let pass = pass_cost(costs, live) as f64;
        let mut sum = Counts { rows: 0, columns: 0 };
        for symbol in (first..outlook.problem.symbols()).take(batch::MAX_SYMBOLS) {
            let counts = Counts::of(outlook, band, symbol);
            if self.is_frequent(outlook, counts, live) {
                if symbol == first {
                    plan.frequent = true;
                    plan.gain = counts.gain(strict);
                    plan.cost = counts.cost_alone(outlook, live);
                }
                break;
            }
            sum.rows += counts.rows;
            sum.columns += counts.columns;
            plan.symbols.end = symbol + 1;
            plan.gain += counts.gain(strict);
            plan.pairs += counts.rows * counts.columns;
            plan.cells = sum.rows * sum.columns;

            let raising = self.raise_rate * plan.cells as f64;
            // The significant pairs are taken to cost as much again as scanning does.
            let scanning = 2.0 * self.scan_rate * plan.pairs as f64;
            let work = raising + scanning + (costs.element_cost * (sum.rows + sum.columns)) as f64;
            plan.cost = (pass + work) as u64;
            if raising > pass || work > costs.passes_per_batch as f64 * pass {
                break;
            }
        }
        plan
    }

    /// Takes the rates from a round's stages and their tallies.
    pub fn learn(&mut self, costs: &Costs, stages: &[Plan], tallies: impl Iterator<Item = Tally> + Clone) {
        let pairs: f64 = stages.iter().map(|plan| plan.pairs as f64).sum();
        let cells: f64 = stages.iter().map(|plan| plan.cells as f64).sum();
        if pairs > 0.0 {
            let scanning: u64 = tallies.clone().map(|tally| tally.scanning).sum();
            let raising: u64 = tallies.map(|tally| tally.raising).sum();
            // A lower limit on the rates bounds what a change in the input can cost.
            let (worst, range) = (Self::new(costs), costs.rate_range as f64);
            self.scan_rate = (scanning as f64 / pairs).max(worst.scan_rate / range);
            self.raise_rate = (raising as f64 / cells).max(worst.raise_rate / range);
        }
    }
}
