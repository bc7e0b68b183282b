//! The textbook recurrence as a wavefront of vector lanes.
//!
//! Along a row goes its *carry*: the best chain that ends in an earlier column of a lower symbol. That
//! dependence keeps one row from using a vector, so each lane takes its own segment of the columns and works one step
//! behind the lane to its left. Every cell then costs the same, whatever the input.
//!
//! Columns are taken in strips that fit the cache. A strip needs only the carry of each row from the strip before, so
//! strips follow each other down the blocks of rows on as many threads as there are.

use super::{Costs, Rules};
use crate::model::side::Element;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::pipeline::InTurn;
use crate::runtime::simd::{MAX_LANES, Simd, Word, dispatch};
use crate::runtime::sys::Buf;
use crate::runtime::team;
use std::array::from_fn;

/// The rows in one step of a lane. Their chains of dependent instructions overlap, and they share loads and stores.
const ROWS: usize = 4;
/// The code of a column that only pads a strip: above every row's, so that it neither matches nor precedes.
const NO_COLUMN: u32 = 0x7FFF;

pub fn cost(costs: &Costs, rows: usize, columns: usize, most: usize) -> u64 {
    // The wavefront takes some rows to fill, and each step costs as much as some more columns would.
    let cells = (rows + ROWS * MAX_LANES) as u64 * (columns + 4 * MAX_LANES) as u64;
    (cells / 64).saturating_mul(costs.cells_cost << u32::from(most > costs.narrow_limit))
}

/// For each column, the length of the longest chain that ends in it.
pub fn last_row<'m>(cx: &Cx<'m, '_>, costs: &Costs, sides: [&[Element]; 2], rules: Rules) -> Result<Buf<'m, u32>> {
    if rules.most <= costs.narrow_limit {
        fill::<u16>(cx, costs, sides, rules)
    } else {
        fill::<u32>(cx, costs, sides, rules)
    }
}

/// The words for one of a step's rows in a block of `rows`: one for each step, between two margins for the wavefront.
fn stride(rows: usize) -> usize {
    rows.div_ceil(ROWS) + 2 * MAX_LANES
}

fn fill<'m, W: Word>(
    cx: &Cx<'m, '_>,
    costs: &Costs,
    [rows, columns]: [&[Element]; 2],
    rules: Rules,
) -> Result<Buf<'m, u32>> {
    let cost = cost(costs, rows.len(), columns.len(), rules.most);
    let blocks = rows.chunks(costs.block_rows);
    let mut carries = cx.with_capacity(blocks.len())?;
    for block in blocks.clone() {
        carries.push(InTurn::new(cx.filled(ROWS * stride(block.len()), W::ZERO)?))?;
    }
    let mut lengths = cx.filled(columns.len(), 0)?;
    let strips = columns.len().div_ceil(costs.strip_columns).max(1);
    let width = columns.len().div_ceil(strips).next_multiple_of(MAX_LANES).clamp(1, costs.strip_columns);
    team::each(cx, cost, columns.chunks(width).zip(lengths.chunks_mut(width)), |cx, turn, (columns, lengths)| {
        let mut strip = Strip::<W>::new(cx, columns, rules.symbols)?;
        let mut codes = cx.filled(ROWS * stride(rows.len().min(costs.block_rows)), W::ZERO)?;
        for (block, carries) in blocks.clone().zip(carries.iter()) {
            let codes = &mut codes[..ROWS * stride(block.len())];
            strip.encode(block, codes);
            carries.visit(cx, turn, |carries| match rules.strict {
                true => dispatch!(cx.isa, simd => strip.descend::<true>(simd, cx, codes, carries)),
                false => dispatch!(cx.isa, simd => strip.descend::<false>(simd, cx, codes, carries)),
            })?;
        }
        lengths.iter_mut().zip(strip.places()).for_each(|(length, place)| *length = strip.best[place].into());
        Ok(())
    })?;
    Ok(lengths)
}

struct Strip<'m, W> {
    /// Each symbol's rank among the strip's own, which fits a narrow lane: 2r + 1 if it is there, and 2r if not.
    codes: Buf<'m, u16>,
    /// The code of each column and the longest chain that ends there, in the order of `places`.
    columns: Buf<'m, W>,
    best: Buf<'m, W>,
    lanes: usize,
}

impl<'m, W: Word> Strip<'m, W> {
    fn new(cx: &Cx<'m, '_>, columns: &[Element], symbols: usize) -> Result<Self> {
        let mut codes = cx.filled(symbols, 0u16)?;
        columns.iter().for_each(|element| codes[element.symbol as usize] = 1);
        let mut below = 0;
        cx.stretches(codes.len(), 2, |range| {
            for code in &mut codes[range] {
                (*code, below) = (below + *code, below + 2 * *code);
            }
            Ok(())
        })?;
        let lanes = dispatch!(cx.isa, simd => simd.lanes::<W>());
        let len = columns.len().next_multiple_of(lanes);
        let mut strip =
            Self { codes, columns: cx.filled(len, W::truncate(NO_COLUMN))?, best: cx.filled(len, W::ZERO)?, lanes };
        for (element, place) in columns.iter().zip(strip.places()) {
            strip.columns[place] = W::truncate(strip.codes[element.symbol as usize].into());
        }
        Ok(strip)
    }

    /// Where each column is kept. The last lane has the first segment, so that the lanes' rows lie in rising order.
    fn places(&self) -> impl Iterator<Item = usize> + use<W> {
        let (lanes, len) = (self.lanes, self.best.len());
        let next = move |&place: &usize| {
            Some(if place + lanes < len { place + lanes } else { (place + lanes - len).saturating_sub(1) })
        };
        std::iter::successors(Some(lanes - 1), next)
    }

    /// Lays out the codes of a block's rows as its carries are.
    fn encode(&self, block: &[Element], codes: &mut [W]) {
        codes.fill(W::ZERO);
        for (row, codes) in codes.chunks_exact_mut(stride(block.len())).enumerate() {
            let own = block.iter().skip(row).step_by(ROWS).map(|element| self.codes[element.symbol as usize]);
            codes[MAX_LANES..].iter_mut().zip(own).for_each(|(slot, code)| *slot = W::truncate(code.into()));
        }
    }

    /// Passes a block of rows over the strip. Moving one word along `carries` at each step hands a row to the next lane.
    #[inline(always)]
    fn descend<const STRICT: bool>(&mut self, simd: impl Simd, cx: &Cx, codes: &[W], carries: &mut [W]) -> Result<()> {
        let (lanes, stride) = (simd.lanes::<W>(), codes.len() / ROWS);
        let (columns, best) = (&self.columns[..], &mut self.best[..]);
        let zero = simd.splat(W::ZERO);
        for step in MAX_LANES + 1 - lanes..stride - MAX_LANES {
            let at: [usize; ROWS] = from_fn(|row| row * stride + step);
            let (mut code, mut bound, mut carry) = ([zero; ROWS], [zero; ROWS], [zero; ROWS]);
            for row in 0..ROWS {
                (code[row], carry[row]) = (simd.load(&codes[at[row]..]), simd.load(&carries[at[row]..]));
                bound[row] = if STRICT { code[row] } else { simd.succ_where_equal::<W>([zero, code[row], zero, zero]) };
            }
            for (column, best) in columns.chunks_exact(lanes).zip(best.chunks_exact_mut(lanes)) {
                let (column, mut here) = (simd.load(column), simd.load(best));
                for row in 0..ROWS {
                    let extended = simd.succ_where_equal::<W>([here, carry[row], column, code[row]]);
                    carry[row] = simd.max_where_less::<W>([carry[row], here, column, bound[row]]);
                    here = extended;
                }
                simd.store(best, here);
            }
            for row in 0..ROWS {
                simd.store(&mut carries[at[row]..], carry[row]);
            }
            cx.tick((ROWS * (columns.len() + 4 * MAX_LANES) * size_of::<W>() * 5).div_ceil(128))?;
        }
        Ok(())
    }
}
