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

mod heaviest;
mod tilts;

pub use tilts::Costs;

use crate::model::pair::Pair;
use crate::model::side::Side;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::dispatch;
use crate::runtime::sys::Buf;
use crate::runtime::team;
use heaviest::{Heaviest, LANES, Lanes, add, element_cost, least};
use std::array::from_fn;
use tilts::{around, find_tilts, split};

/// The step between the lanes of the table.
const TABLE_STEP: f64 = 0.1;
/// A finer unit would gain nothing.
const MOST_UNIT_BITS: u32 = 20;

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

        let weights = split(cx, sides, &around(cx, &tilts, TABLE_STEP, 0)?, unit_bits)?;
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
