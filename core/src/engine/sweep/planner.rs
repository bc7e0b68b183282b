//! How the next symbols are divided into stages.
//!
//! A stage pays for one *pass* over the live pairs. A symbol is frequent if scanning its matching pairs would cost more
//! than a pass of its own. A batch grows until its work on blocks of slots, which is quadratic in its size, costs as
//! much as the pass, or until all its work costs `passes_per_batch` passes. It is dense if that is the cheaper. How
//! much is scanned and raised is counted in each round, and used in the next.

use super::batch;
use super::costs::Costs;
use super::outlook::Outlook;
use super::plan::{Kind, Plan};
use super::stage::Tally;
use crate::engine::rank_table;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;
use std::ops::Range;

/// The share of the pairs that a batch scans that is taken to be significant. Of random values', about that many are.
const SIGNIFICANT: f64 = 1.0 / 3.0;

/// What the last round's batches did, as shares of the most that they could have.
#[derive(Clone, Copy)]
pub struct Rates {
    /// Of the matching pairs, those scanned.
    scanned: f64,
    /// Of a sparse batch's blocks for each row, those raised.
    raised: f64,
}

impl Rates {
    pub const WORST: Self = Self { scanned: 1.0, raised: 1.0 };

    pub fn learn(&mut self, costs: &Costs, stages: &[Plan], tallies: impl Iterator<Item = Tally>) {
        let (mut pairs, mut scanned, mut blocks, mut raised) = (0.0, 0.0, 0.0, 0.0);
        for (plan, tally) in stages.iter().zip(tallies) {
            pairs += plan.pairs as f64;
            scanned += tally.scanned as f64;
            if plan.kind == Kind::Sparse {
                blocks += plan.blocks;
                raised += tally.blocks as f64;
            }
        }
        // The least rate bounds what a change in the input can cost.
        if pairs > 0.0 {
            self.scanned = costs.least_rate.max(scanned / pairs);
        }
        if blocks > 0.0 {
            self.raised = costs.least_rate.max(raised / blocks);
        }
    }
}

/// Plans stages for a band of rows, while `live` pairs are in the list.
pub struct Planner<'a> {
    pub outlook: &'a Outlook<'a, 'a>,
    pub band: &'a Range<u32>,
    pub live: u64,
    pub rates: Rates,
}

/// How often some symbols occur: in the band's rows, and in the columns.
#[derive(Clone, Copy)]
struct Counts {
    rows: u64,
    columns: u64,
}

impl Planner<'_> {
    /// Up to `count` stages, for the symbols from `first` on.
    pub fn plan<'m>(&self, cx: &Cx<'m, '_>, first: usize, count: usize) -> Result<Buf<'m, Plan>> {
        let Outlook { costs, problem, .. } = self.outlook;
        // The list may grow a lot in a round. So only a share of the symbols is planned with one figure for its length,
        // unless they would be frequent with as many live pairs as elements.
        let share_end = first + problem.symbols().div_ceil(costs.least_rounds);
        let crowded = Self { live: problem.size() as u64, ..*self };
        let is_surely_frequent = |symbol| {
            let counts = self.counts(symbol);
            self.cost_in_batch(Kind::Sparse, counts) > crowded.cost_alone(counts) as f64
        };
        let mut stages: Buf<Plan> = cx.with_capacity(count)?;
        let mut next = first;
        while stages.len() < count && next < problem.symbols() && (next < share_end || is_surely_frequent(next)) {
            let plan = self.stage(next);
            cx.tick(10 * plan.symbols.len())?;
            next = plan.symbols.end;
            stages.push(plan)?;
        }
        Ok(stages)
    }

    /// The stage that starts at the symbol `first`.
    fn stage(&self, first: usize) -> Plan {
        // A sparse batch searches `Stage::old`, which must rise for that.
        let has_gaps = self.outlook.has_gaps();
        let sparse = if has_gaps { None } else { self.batch(Kind::Sparse, first) };
        let usual = sparse.unwrap_or_else(|| self.frequent(first));
        let starts = &self.outlook.problem.sides[1].starts;
        let columns = starts[usual.symbols.end] - starts[first];
        if !has_gaps && u64::from(columns) < self.outlook.costs.dense_columns * usual.symbols.len() as u64 {
            return usual;
        }
        self.batch(Kind::Dense, first).filter(|dense| dense.price() < usual.price()).unwrap_or(usual)
    }

    fn frequent(&self, symbol: usize) -> Plan {
        let counts = self.counts(symbol);
        let (gain, cost) = (self.gain(counts), self.cost_alone(counts));
        Plan { symbols: symbol..symbol + 1, gain, cost, worth: cost as f64, ..Plan::empty(Kind::Frequent, symbol) }
    }

    /// `None` if the first symbol is cheaper in a stage of its own.
    #[inline(always)]
    fn batch(&self, kind: Kind, first: usize) -> Option<Plan> {
        let (costs, own) = (self.outlook.costs, kind.batch_costs(self.outlook.costs));
        let pass = self.pass_cost(kind) as f64;
        let mut plan = Plan::empty(kind, first);
        let mut sum = Counts { rows: 0, columns: 0 };
        // The work that is in proportion to the symbols.
        let mut linear = 0.0;
        for symbol in (first..self.outlook.problem.symbols()).take(batch::MAX_SYMBOLS) {
            let counts = self.counts(symbol);
            let (in_batch, alone) = (self.cost_in_batch(kind, counts), self.cost_alone(counts) as f64);
            if in_batch > alone {
                break;
            }
            sum.rows += counts.rows;
            sum.columns += counts.columns;
            plan.symbols.end = symbol + 1;
            plan.gain += self.gain(counts);
            plan.pairs += counts.rows * counts.columns;
            plan.blocks = (sum.rows * sum.columns) as f64 / batch::BLOCK as f64;

            let significant = SIGNIFICANT * self.rates.scanned * (counts.rows * counts.columns) as f64;
            linear += in_batch + own.significant_cost as f64 * significant;
            let in_sparse = if self.outlook.has_gaps() { alone } else { self.cost_in_batch(Kind::Sparse, counts) };
            plan.worth += in_sparse.min(alone) + costs.sparse.significant_cost as f64 * significant;

            // In a dense batch every row passes every block.
            let passed = if kind == Kind::Dense { plan.blocks } else { self.rates.raised * plan.blocks };
            let quadratic = own.block_cost as f64 * passed;
            plan.cost = (pass + linear + quadratic) as u64;
            if quadratic > pass || linear + quadratic > costs.passes_per_batch as f64 * pass {
                break;
            }
        }
        (!plan.symbols.is_empty()).then_some(plan)
    }

    #[inline(always)]
    fn counts(&self, symbol: usize) -> Counts {
        let rows = self.outlook.elements_in(self.band, symbol).len() as u64;
        Counts { rows, columns: self.outlook.problem.counts(symbol)[1] as u64 }
    }

    /// The most pairs that a symbol can add to a chain.
    fn gain(&self, counts: Counts) -> usize {
        if self.outlook.problem.strict { 1 } else { counts.rows.min(counts.columns) as usize }
    }

    /// What it costs to list and scan a symbol. Its significant pairs cost about the same in a stage of its own.
    #[inline]
    fn cost_in_batch(&self, kind: Kind, Counts { rows, columns }: Counts) -> f64 {
        let costs = self.outlook.costs;
        let scanned = self.rates.scanned * (rows * columns) as f64;
        kind.batch_costs(costs).scan_cost as f64 * scanned + (costs.element_cost * (rows + columns)) as f64
    }

    /// What a symbol costs in a stage of its own.
    fn cost_alone(&self, Counts { rows, columns }: Counts) -> u64 {
        let costs = self.outlook.costs;
        // A row has work only if a pair came before it. In a non-strict order, that of the row before will do.
        let busy_rows = if self.outlook.problem.strict { rows.min(self.live) } else { rows };
        let own = costs.frequent_element_cost * (rows + columns) + costs.frequent_row_cost * busy_rows;
        self.pass_cost(Kind::Frequent) + costs.expected_offer_cost * self.live + own
    }

    fn pass_cost(&self, kind: Kind) -> u64 {
        let (costs, columns) = (self.outlook.costs, &self.outlook.problem.sides[1]);
        let streaming = costs.stage_cost + costs.stream_cost * self.live;
        if kind != Kind::Dense {
            return streaming;
        }
        // A dense batch also fills a table that spans the columns.
        let table = u64::from((columns.end - columns.begin) / rank_table::SPAN);
        streaming + costs.dense.old_cost * self.live + costs.dense.scan_cost * table
    }
}
