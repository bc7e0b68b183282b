//! The joint bound: an upper bound from all the sides together, for a non-strict order.
//!
//! A chain takes the same number of each symbol from every side. So split each symbol's weight of 1 among the sides, in
//! any way. A chain then weighs its length, and it is a run of every side. No chain is therefore longer than the sum of
//! the sides' heaviest runs, and the same holds for what can follow any pair.
//!
//! `runs` gives all the weight to one side. That is far off if each side has a long run that the others cannot follow.
//! Here a symbol's weight goes mostly to the side on which it is rarest: a side's part is in proportion to its *tilt*,
//! divided by the symbol's count there. The bound is sharp in the tilts, so it takes the least over several `Lanes` of
//! them, around those that do best on a sample.
//!
//! Weights are whole numbers that add up to exactly one `unit`, so the bound holds however the tilts were rounded.
//! It costs O(log k) for each element, with k symbols.

use crate::model::pair::Pair;
use crate::model::side::{Element, Side};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::dispatch;
use crate::runtime::sys::Buf;
use crate::runtime::team;
use std::array::from_fn;
use std::hint::select_unpredictable;

/// A weight for each choice of tilts.
type Lanes = [u32; LANES];
const LANES: usize = 8;

/// How many steps each lane's tilts lie from the first lane's. Near lanes serve long chains, and far ones their ends.
const STEPS: [f64; LANES] = [0.0, 1.0, -1.0, 6.0, -6.0, 36.0, -36.0, 216.0];
/// The search for tilts halves its step from the first of these, so many times.
const FIRST_STEP: f64 = 0.25;
const HALVINGS: usize = 8;
/// The step between the lanes of the table.
const TABLE_STEP: f64 = 0.1;
/// A finer unit would gain nothing.
const MOST_UNIT_BITS: u32 = 20;

/// The constants that the bound's choices rest on. `strategy::tuning` has their values.
#[derive(Clone, Copy, Debug)]
pub struct Costs {
    /// The sample has one in so many of each symbol's elements.
    pub sample_divisor: usize,
    /// With fewer elements than this for each symbol of a side, its counts say too little.
    pub least_repeats: usize,
    /// The bound is wanted only if it seems to beat the runs by this many parts in a thousand.
    pub least_gain: u64,
}

pub struct Joint<'m> {
    /// No chain is longer.
    pub bound: usize,
    tables: Buf<'m, Table<'m>>,
    /// A weight of 1 is 2^`unit_bits`.
    unit_bits: u32,
}

/// For one side, the heaviest run from a symbol up and a position on. A row stands for 2^`symbol_shift` symbols, and a
/// column for 2^`position_shift` positions. Each has the weight from the first of those, which only loosens the bound.
struct Table<'m> {
    cells: Buf<'m, Lanes>,
    width: usize,
    begin: u32,
    symbol_shift: u32,
    position_shift: u32,
}

/// One row of a table.
#[derive(Clone, Copy)]
struct Row<'j> {
    cells: &'j [Lanes],
    begin: u32,
    position_shift: u32,
}

/// The bound for two sides and the symbols from some one up.
#[derive(Clone, Copy)]
pub struct Onward<'j> {
    rows: [Row<'j>; 2],
    unit_bits: u32,
}

impl<'m> Joint<'m> {
    /// The bound for these sides, in about `cells` cells. It is `None` if it would hardly beat their `longest` runs.
    pub fn new(
        cx: &Cx<'m, '_>,
        costs: &Costs,
        sides: &[Side],
        longest: &[usize],
        cells: usize,
    ) -> Result<Option<Self>> {
        // With more sides than lanes, too few tilts could be tried.
        let size: usize = sides.iter().map(|side| side.positions.len()).sum();
        if sides.len() > LANES || size / sides.len() / sides[0].symbols() < costs.least_repeats {
            return Ok(None);
        }
        // No side's run weighs more than its longest run in units, so no sum of runs can overflow.
        let all_runs: u64 = longest.iter().map(|&length| length as u64).sum();
        let Some(unit_bits) = (u64::from(u32::MAX) / all_runs.max(1)).checked_ilog2() else { return Ok(None) };
        let unit_bits = unit_bits.min(MOST_UNIT_BITS);
        let Some(tilts) = find_tilts(cx, costs, sides, unit_bits)? else { return Ok(None) };

        let weights = split(cx, sides, &spread(cx, &tilts, TABLE_STEP, 0)?, unit_bits)?;
        let mut tables = cx.collect(sides.len(), |side| Table::sized(cx, &sides[side], cells / sides.len()))?;
        let cost = element_cost(sides[0].symbols()) as u64 * size as u64;
        team::each(cx, cost, tables.iter_mut(), |cx, side, table| table.fill(cx, &sides[side], &weights[side]))?;
        let mut joint = Self { bound: 0, tables, unit_bits };
        joint.bound = joint.after(0, std::iter::repeat(0));
        Ok(Some(joint))
    }

    /// No chain of the symbols from `symbol` up that follows these positions, one of each side, is longer.
    #[inline(always)]
    pub fn after(&self, symbol: usize, positions: impl Iterator<Item = u32>) -> usize {
        let weights = self.tables.iter().zip(positions).map(|(table, position)| table.row(symbol).at(position));
        (least(weights.fold([0; LANES], add)) >> self.unit_bits) as usize
    }

    /// The same for two sides, where it is asked many times for one symbol.
    pub fn onward(&self, symbol: usize) -> Onward<'_> {
        Onward { rows: [0, 1].map(|side| self.tables[side].row(symbol)), unit_bits: self.unit_bits }
    }
}

impl Onward<'_> {
    /// No chain that follows (x, y) is longer.
    #[inline(always)]
    pub fn after(&self, x: u32, y: u32) -> u32 {
        least(add(self.rows[0].at(x), self.rows[1].at(y))) >> self.unit_bits
    }

    /// A number that rises with the bound, for comparing pairs. It is no bound itself.
    #[inline(always)]
    pub fn promise(&self, pair: Pair) -> u32 {
        least(add(self.rows[0].between(pair.x), self.rows[1].between(pair.y)))
    }
}

impl Row<'_> {
    #[inline(always)]
    fn at(&self, position: u32) -> Lanes {
        self.cells[(position.saturating_sub(self.begin) >> self.position_shift) as usize]
    }

    /// As `at`, but falling evenly from one column to the next. Otherwise all the pairs of a cell would seem as good,
    /// and a search would waste up to a cell at each symbol.
    #[inline(always)]
    fn between(&self, position: u32) -> Lanes {
        let offset = position.saturating_sub(self.begin);
        let column = (offset >> self.position_shift) as usize;
        let into_column = offset - ((column as u32) << self.position_shift);
        let (here, next) = (self.cells[column], self.cells[column + 1]);
        from_fn(|lane| here[lane] - ((here[lane] - next[lane]) >> self.position_shift) * into_column)
    }
}

impl<'m> Table<'m> {
    /// An empty one, for about this many cells.
    fn sized(cx: &Cx<'m, '_>, side: &Side, cells: usize) -> Self {
        // A step along the symbols and a step along the positions lose about the same, so the table is at most square.
        let shift_for = |len: usize, most: usize| len.div_ceil(most.max(1)).next_power_of_two().ilog2().min(31);
        let symbol_shift = shift_for(side.symbols(), cells.isqrt());
        let span = (side.end - side.begin) as usize;
        let position_shift = shift_for(span, cells / ((side.symbols() >> symbol_shift) + 1));
        // The last column lies past every position, and stays empty.
        Self { cells: cx.buf(), width: (span >> position_shift) + 2, begin: side.begin, symbol_shift, position_shift }
    }

    fn fill(&mut self, cx: &Cx<'m, '_>, side: &Side, weights: &[Lanes]) -> Result<()> {
        let elements = side.in_order(cx)?;
        let rows = (side.symbols() >> self.symbol_shift) + 1;
        self.cells = cx.filled(rows * self.width, [0; LANES])?;
        let mut runs = Heaviest::new(cx, side.symbols())?;
        let mut rest = &elements[..];
        for column in (0..self.width - 1).rev() {
            let start = self.begin + ((column as u32) << self.position_shift);
            let own = rest.iter().rev().take_while(|element| element.position >= start).count();
            let (earlier, own) = rest.split_at(rest.len() - own);
            runs.prepend(cx, own, weights)?;
            rest = earlier;
            dispatch!(cx.isa, _simd => for row in 0..rows {
                self.cells[row * self.width + column] = runs.from(row << self.symbol_shift);
            });
            cx.tick(element_cost(side.symbols()) * rows)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn row(&self, symbol: usize) -> Row<'_> {
        let cells = &self.cells[(symbol >> self.symbol_shift) * self.width..][..self.width];
        Row { cells, begin: self.begin, position_shift: self.position_shift }
    }
}

/// The heaviest run among the elements so far, from each symbol up.
///
/// It is a binary tree of maxima with its root at 1, and a leaf for each symbol and one past them. Unlike a Fenwick
/// tree's, its loops always take the same number of steps, so none is mispredicted.
struct Heaviest<'m>(Buf<'m, Lanes>);

impl<'m> Heaviest<'m> {
    fn new(cx: &Cx<'m, '_>, symbols: usize) -> Result<Self> {
        cx.filled(2 * (symbols + 1).next_power_of_two(), [0; LANES]).map(Self)
    }

    #[inline(always)]
    fn from(&self, symbol: usize) -> Lanes {
        let mut node = self.0.len() / 2 + symbol;
        let mut heaviest = self.0[node];
        while node > 1 {
            // A left child's sibling has higher symbols. Node 0 stays empty, and so adds nothing.
            heaviest = max(heaviest, self.0[select_unpredictable(node.is_multiple_of(2), node + 1, 0)]);
            node /= 2;
        }
        heaviest
    }

    /// Takes in elements that lie before all so far.
    fn prepend(&mut self, cx: &Cx, elements: &[Element], weights: &[Lanes]) -> Result<()> {
        cx.stretches(elements.len(), element_cost(weights.len()), |range| {
            let from_the_end = &elements[elements.len() - range.end..elements.len() - range.start];
            dispatch!(cx.isa, _simd => for element in from_the_end.iter().rev() {
                let symbol = element.symbol as usize;
                let own = add(self.from(symbol), weights[symbol]);
                let nodes = &mut self.0[..];
                let mut node = nodes.len() / 2 + symbol;
                while node > 1 {
                    nodes[node] = max(nodes[node], own);
                    node /= 2;
                }
            });
            Ok(())
        })
    }
}

/// The cycles for one element.
fn element_cost(symbols: usize) -> usize {
    10 + 4 * (symbols + 1).ilog2() as usize
}

/// The tilt of each side that gives a sample the least bound. `None` if that is hardly below the sample's runs.
fn find_tilts<'m>(cx: &Cx<'m, '_>, costs: &Costs, sides: &[Side], unit_bits: u32) -> Result<Option<Buf<'m, f64>>> {
    let mut samples = cx.with_capacity(sides.len())?;
    for side in sides {
        samples.push(side.thinned(cx, costs.sample_divisor)?.in_order(cx)?)?;
    }
    let bounds_for = |tilts: &[[f64; LANES]]| {
        let mut sum = [0; LANES];
        for (sample, weights) in samples.iter().zip(split(cx, sides, tilts, unit_bits)?.iter()) {
            let mut runs = Heaviest::new(cx, weights.len())?;
            runs.prepend(cx, sample, weights)?;
            sum = add(sum, runs.from(0));
        }
        Ok(sum)
    };

    let (mut tilts, mut bound, mut step) = (cx.filled(sides.len(), 1.0)?, u32::MAX, FIRST_STEP);
    for _ in 0..HALVINGS {
        // Only the tilts' ratios matter, so one side need not have a turn.
        for side in 1..sides.len() {
            let tried = spread(cx, &tilts, step, side)?;
            let bounds = bounds_for(&tried)?;
            bound = least(bounds);
            let best = bounds.iter().position(|&other| other == bound).expect("one is the least");
            tilts.iter_mut().zip(tried.iter()).for_each(|(tilt, tried)| *tilt = tried[best]);
        }
        step /= 2.0;
    }
    let each_alone = cx.collect(sides.len(), |side| from_fn(|lane| f64::from(lane % sides.len() == side)))?;
    let by_runs = u64::from(least(bounds_for(&each_alone)?));
    let gain = by_runs.saturating_sub(bound.into());
    Ok((1000 * gain >= costs.least_gain * by_runs).then_some(tilts))
}

/// By side and lane, tilts around these. Each two lanes move one side's, starting with that of `first`.
fn spread<'m>(cx: &Cx<'m, '_>, tilts: &[f64], step: f64, first: usize) -> Result<Buf<'m, [f64; LANES]>> {
    let moved = |side: usize, lane: usize| {
        let factor = 1.0 + step * STEPS[lane].abs();
        match (first + lane.saturating_sub(1) / 2) % tilts.len() == side {
            true if STEPS[lane] > 0.0 => tilts[side] * factor,
            true => tilts[side] / factor,
            false => tilts[side],
        }
    };
    cx.collect(tilts.len(), |side| from_fn(|lane| moved(side, lane)))
}

/// By side and symbol, the weights for these tilts.
fn split<'m>(
    cx: &Cx<'m, '_>,
    sides: &[Side],
    tilts: &[[f64; LANES]],
    unit_bits: u32,
) -> Result<Buf<'m, Buf<'m, Lanes>>> {
    let mut weights = cx.with_capacity(sides.len())?;
    for side in sides {
        weights.push(cx.filled(side.symbols(), [0; LANES])?)?;
    }
    for symbol in 0..sides[0].symbols() {
        for lane in 0..LANES {
            let claim = |side: usize| tilts[side][lane] / sides[side].elements(symbol).len() as f64;
            let all_claims: f64 = (0..sides.len()).map(claim).sum();
            // The first side gets what the others leave, so the parts add up exactly.
            let mut left = 1 << unit_bits;
            for side in 1..sides.len() {
                let part = (claim(side) / all_claims * f64::from(1 << unit_bits)) as u32;
                weights[side][symbol][lane] = part.min(left);
                left -= part.min(left);
            }
            weights[0][symbol][lane] = left;
        }
        cx.tick(20 * LANES * sides.len())?;
    }
    Ok(weights)
}

#[inline(always)]
fn add(left: Lanes, right: Lanes) -> Lanes {
    from_fn(|lane| left[lane] + right[lane])
}

#[inline(always)]
fn max(left: Lanes, right: Lanes) -> Lanes {
    from_fn(|lane| left[lane].max(right[lane]))
}

#[inline(always)]
fn least(lanes: Lanes) -> u32 {
    lanes.into_iter().fold(u32::MAX, u32::min)
}
