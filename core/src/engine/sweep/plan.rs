//! How the next symbols are divided into stages.
//!
//! A stage pays for one *pass* over the live pairs. A symbol is frequent if scanning its matching pairs would cost more
//! than a pass of its own. A batch grows until its work on blocks of slots, which is quadratic in its size, costs as
//! much as the pass, or until all its work costs `passes_per_batch` passes. It is dense if that is the cheaper. How
//! much is scanned, found and raised is counted in each round, and used in the next.

use super::batch;
use super::outlook::Outlook;
use super::stage::Tally;
use super::{BatchCosts, Costs};
use crate::engine::rank_table;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Frequent,
    Sparse,
    Dense,
}

impl Kind {
    pub fn batch_costs(self, costs: &Costs) -> BatchCosts {
        debug_assert!(self != Self::Frequent);
        if self == Self::Dense { costs.dense } else { costs.sparse }
    }
}

/// A stage before it runs.
#[derive(Clone)]
pub struct Plan {
    pub symbols: Range<usize>,
    pub kind: Kind,
    /// The most pairs that it can add to a chain.
    pub gain: usize,
    /// No pair is more levels above the round's lowest when the stage ends. The band sets this.
    pub height: usize,
    /// The cycles expected.
    pub cost: u64,
    /// For a batch: its matching pairs, and its rows times its columns.
    pairs: u64,
    cells: u64,
    /// How much it gets done: what its symbols would cost by themselves, each frequent or in a sparse batch.
    worth: f64,
}

impl Plan {
    /// One that has no symbols yet.
    fn empty(kind: Kind, first: usize) -> Self {
        Self { symbols: first..first, kind, gain: 0, height: 0, cost: 0, pairs: 0, cells: 0, worth: 0.0 }
    }

    fn of_frequent(outlook: &Outlook, band: &Range<u32>, symbol: usize, live: u64) -> Self {
        let counts = Counts::of(outlook, band, symbol);
        let (gain, cost) = (counts.gain(outlook.problem.strict), counts.cost_alone(outlook, live));
        Self { symbols: symbol..symbol + 1, gain, cost, worth: cost as f64, ..Self::empty(Kind::Frequent, symbol) }
    }

    /// Stages take different symbols, so they are compared by what they cost for what they get done.
    fn price(&self) -> f64 {
        self.cost as f64 / self.worth
    }
}

pub struct Planner {
    /// For each matching pair of a batch: the columns scanned, and the significant pairs.
    scanned: f64,
    significant: f64,
    /// For each cell of a sparse batch, the blocks raised.
    raised: f64,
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
        pass_cost(outlook, Kind::Frequent, live) + costs.expected_offer_cost * live + own
    }
}

fn pass_cost(outlook: &Outlook, kind: Kind, live: u64) -> u64 {
    let (costs, columns) = (outlook.costs, &outlook.problem.sides[1]);
    let streaming = costs.stage_cost + costs.stream_cost * live;
    if kind != Kind::Dense {
        return streaming;
    }
    // A dense batch also fills a table that spans the columns.
    let table = u64::from((columns.end - columns.begin) / rank_table::SPAN);
    streaming + costs.dense.old_cost * live + costs.dense.scan_cost * table
}

/// The blocks for each cell, if every row passes every slot. A dense batch always does.
const ALL_BLOCKS: f64 = 1.0 / batch::BLOCK as f64;

impl Planner {
    /// What it assumes until it has measured: the worst, but for the significant pairs. Of random values' matching pairs,
    /// about a third are.
    pub const CAUTIOUS: Self = Self { scanned: 1.0, significant: 1.0 / 3.0, raised: ALL_BLOCKS };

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
        let is_surely_frequent = |symbol| {
            let counts = Counts::of(outlook, band, symbol);
            let alone = counts.cost_alone(outlook, outlook.problem.size() as u64);
            self.cost_in_batch(outlook.costs, Kind::Sparse, counts) > alone as f64
        };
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

    /// What it costs to list and scan a symbol. Its significant pairs cost about the same in a stage of its own.
    #[inline]
    fn cost_in_batch(&self, costs: &Costs, kind: Kind, counts: Counts) -> f64 {
        let scanned = self.scanned * (counts.rows * counts.columns) as f64;
        kind.batch_costs(costs).scan_cost as f64 * scanned
            + (costs.element_cost * (counts.rows + counts.columns)) as f64
    }

    /// The stage that starts at the symbol `first`.
    fn plan_stage(&self, outlook: &Outlook, band: &Range<u32>, first: usize, live: u64) -> Plan {
        let sparse = self.plan_batch(outlook, Kind::Sparse, band, first, live);
        let usual = sparse.unwrap_or_else(|| Plan::of_frequent(outlook, band, first, live));
        let starts = &outlook.problem.sides[1].starts;
        let columns = starts[usual.symbols.end] - starts[first];
        if u64::from(columns) < outlook.costs.dense_columns * usual.symbols.len() as u64 {
            return usual;
        }
        let dense = self.plan_batch(outlook, Kind::Dense, band, first, live);
        dense.filter(|dense| dense.price() < usual.price()).unwrap_or(usual)
    }

    /// `None` if the first symbol is cheaper in a stage of its own.
    #[inline(always)]
    fn plan_batch(&self, outlook: &Outlook, kind: Kind, band: &Range<u32>, first: usize, live: u64) -> Option<Plan> {
        let (costs, own) = (outlook.costs, kind.batch_costs(outlook.costs));
        let blocks_per_cell = if kind == Kind::Dense { ALL_BLOCKS } else { self.raised };
        let pass = pass_cost(outlook, kind, live) as f64;
        let mut plan = Plan::empty(kind, first);
        let mut sum = Counts { rows: 0, columns: 0 };
        // The work that is in proportion to the symbols.
        let mut linear = 0.0;
        for symbol in (first..outlook.problem.symbols()).take(batch::MAX_SYMBOLS) {
            let counts = Counts::of(outlook, band, symbol);
            let (in_batch, alone) = (self.cost_in_batch(costs, kind, counts), counts.cost_alone(outlook, live) as f64);
            if in_batch > alone {
                break;
            }
            sum.rows += counts.rows;
            sum.columns += counts.columns;
            plan.symbols.end = symbol + 1;
            plan.gain += counts.gain(outlook.problem.strict);
            plan.pairs += counts.rows * counts.columns;
            plan.cells = sum.rows * sum.columns;

            let significant = self.significant * (counts.rows * counts.columns) as f64;
            linear += in_batch + own.significant_cost as f64 * significant;
            if kind == Kind::Dense {
                plan.worth += self.cost_in_batch(costs, Kind::Sparse, counts).min(alone);
                plan.worth += costs.sparse.significant_cost as f64 * significant;
            } else {
                // A sparse batch is the measure itself.
                plan.worth = linear;
            }

            let quadratic = own.block_cost as f64 * blocks_per_cell * plan.cells as f64;
            plan.cost = (pass + linear + quadratic) as u64;
            if quadratic > pass || linear + quadratic > costs.passes_per_batch as f64 * pass {
                break;
            }
        }
        (!plan.symbols.is_empty()).then_some(plan)
    }

    /// Takes the rates from a round's stages and their tallies.
    pub fn learn(&mut self, costs: &Costs, stages: &[Plan], tallies: impl Iterator<Item = Tally> + Clone) {
        let batches = stages.iter().zip(tallies).filter(|(plan, _)| plan.kind != Kind::Frequent);
        let (mut pairs, mut scanned, mut significant, mut cells, mut raised) = (0.0, 0, 0, 0.0, 0);
        for (plan, tally) in batches {
            pairs += plan.pairs as f64;
            scanned += tally.scanned;
            significant += tally.significant;
            if plan.kind == Kind::Sparse {
                cells += plan.cells as f64;
                raised += tally.blocks;
            }
        }
        // A lower limit on the rates bounds what a change in the input can cost.
        let rate =
            |count: u64, total: f64, cautious: f64| (count as f64 / total).max(cautious / costs.rate_range as f64);
        if pairs > 0.0 {
            self.scanned = rate(scanned, pairs, Self::CAUTIOUS.scanned);
            self.significant = rate(significant, pairs, Self::CAUTIOUS.significant);
        }
        if cells > 0.0 {
            self.raised = rate(raised, cells, Self::CAUTIOUS.raised);
        }
    }
}
