//! The dynamic program: O(nm) time, and O(n + m) memory for the chain too.
//!
//! To trace, it splits as Sakai does. It goes forwards over the first half of the rows and backwards over the second,
//! and joins a chain that ends in one column to one that starts in a later column of a higher symbol. The two halves
//! are left as regions, which together have at most half the cells.

mod strips;

use super::fenwick::PrefixMax;
use super::tiny;
use crate::model::answer::{Answer, Goal, Pairs, Part};
use crate::model::pair::Pair;
use crate::model::problem::Problem;
use crate::model::side::Element;
use crate::prepare::Keys;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use std::ops::Range;
use strips::last_row;

/// The constants that the program's choices rest on. `strategy::tuning` has their values.
#[derive(Clone, Copy, Debug)]
pub struct Costs {
    /// What 64 cells cost, in cycles.
    pub cells_cost: u64,
    /// The greatest level kept in a 16-bit lane.
    pub narrow_limit: usize,
    /// The most columns in a strip, and rows in a block.
    pub strip_columns: usize,
    pub block_rows: usize,
    /// The longest side that `tiny` takes.
    pub tiny_rows: usize,
    /// For the progress bar: what the regions cost, as a share of what the length did.
    pub unfolding_share: f64,
}

/// What the program needs to know beside the two sequences.
#[derive(Clone, Copy)]
pub struct Rules {
    pub symbols: usize,
    pub strict: bool,
    /// No chain is longer.
    pub most: usize,
}

/// The part of a chain that lies in one half of the rows, and its column that is nearest the other half.
#[derive(Clone, Copy)]
struct Half {
    length: u32,
    column: Element,
}

/// About what the length costs, in cycles, for sides of these lengths.
pub fn cost(costs: &Costs, [n, m]: [usize; 2], most: usize) -> u64 {
    strips::cost(costs, n.max(m), n.min(m), most)
}

pub fn length(cx: &Cx, costs: &Costs, [a, b]: [&[Element]; 2], rules: Rules) -> Result<usize> {
    let ending = last_row(cx, costs, if a.len() < b.len() { [b, a] } else { [a, b] }, rules)?;
    Ok(ending.iter().copied().max().unwrap_or(0) as usize)
}

pub fn solve<'m>(cx: &Cx<'m, '_>, costs: &Costs, problem: &Problem, goal: Goal) -> Result<Answer<'m>> {
    let cost = cost(costs, problem.lengths(), goal.most);
    let unfolding_cost = if goal.trace { (costs.unfolding_share * cost as f64) as u64 } else { 0 };
    cx.expect(cost.saturating_add(unfolding_cost));
    let mut a = problem.sides[0].in_order(cx)?;
    let mut b = problem.sides[1].in_order(cx)?;
    let rules = Rules { symbols: problem.symbols(), strict: problem.strict, most: goal.most };
    if !goal.trace {
        return Ok(Answer::of_length(cx, length(cx, costs, [&a, &b], rules)?));
    }
    if a.len().min(b.len()) <= tiny::COLUMNS && a.len().max(b.len()) <= costs.tiny_rows.max(1) {
        return solve_tiny(cx, [&a, &b], problem.strict);
    }

    // The longer side is the one that is halved.
    let turned = a.len() < b.len();
    let (rows, columns) = if turned { (&mut b[..], &mut a[..]) } else { (&mut a[..], &mut b[..]) };
    let (upper_rows, lower_rows) = rows.split_at_mut(rows.len() / 2);
    let middle = lower_rows[0].position;
    let ending = last_row(cx, costs, [upper_rows, columns], rules)?;
    let flip = |element: Element| Element { symbol: rules.symbols as u32 - 1 - element.symbol, ..element };
    cx.reverse_with(lower_rows, flip)?;
    cx.reverse_with(columns, flip)?;
    let mut starting = last_row(cx, costs, [lower_rows, columns], rules)?;
    cx.reverse_with(columns, flip)?;
    cx.reverse_with(&mut starting, |length| length)?;

    let [upper, lower] = best_split(cx, problem, columns, &ending, &starting)?;
    let (split, length) = (upper.length as usize, (upper.length + lower.length) as usize);
    let mut answer = Answer { unfolding_cost, ..Answer::of_length(cx, length) };
    let mut leave = |places: Range<usize>, symbols: Range<usize>, rows: Range<u32>, columns: Range<u32>| {
        let region = problem.region(symbols, if turned { [columns, rows] } else { [rows, columns] });
        answer.parts.push(Part { places, pairs: Pairs::Within(region) })
    };
    if upper.length > 0 {
        leave(0..split, 0..upper.column.symbol as usize + 1, 0..middle, 0..upper.column.position + 1)?;
    }
    if lower.length > 0 {
        let symbols = lower.column.symbol as usize..rules.symbols;
        leave(split..length, symbols, middle..u32::MAX, lower.column.position..u32::MAX)?;
    }
    Ok(answer)
}

/// The two halves that make the longest chain, given the longest that ends and that starts in each column.
fn best_split(cx: &Cx, problem: &Problem, columns: &[Element], ending: &[u32], starting: &[u32]) -> Result<[Half; 2]> {
    // By symbol, the length and column of the best upper half that ends left of the current column.
    let mut uppers = PrefixMax::<(u32, u32)>::new(cx, problem.symbols())?;
    let mut best = [Half { length: 0, column: Element { position: 0, symbol: 0 } }; 2];
    for (index, &column) in columns.iter().enumerate() {
        let (length, before) = uppers.before(column.symbol as usize + usize::from(!problem.strict)).unwrap_or((0, 0));
        let both = [Half { length, column: columns[before as usize] }, Half { length: starting[index], column }];
        let upper_alone = [Half { length: ending[index], column }, Half { length: 0, column }];
        for halves in [both, upper_alone] {
            if halves[0].length + halves[1].length > best[0].length + best[1].length {
                best = halves;
            }
        }
        uppers.raise(column.symbol as usize, (ending[index], index as u32));
        cx.tick(60)?;
    }
    Ok(best)
}

fn solve_tiny<'m>(cx: &Cx<'m, '_>, [a, b]: [&[Element]; 2], strict: bool) -> Result<Answer<'m>> {
    let mut chain = [Pair::default(); tiny::COLUMNS];
    let length = tiny::solve(cx.isa, [&a, &b], strict, Some(&mut chain))?;
    cx.tick(2000 + 30 * (a.len() + b.len()))?;
    let place = |Pair { x, y }| Pair { x: a[x as usize - 1].position, y: b[y as usize - 1].position };
    Answer::of_chain(cx, cx.collect(length, |index| place(chain[index]))?)
}

impl Keys for &[Element] {
    fn len(&self) -> usize {
        <[Element]>::len(self)
    }

    fn read(&self, start: usize, keys: &mut [u64]) -> Result<()> {
        keys.iter_mut().zip(&self[start..]).for_each(|(key, element)| *key = element.symbol.into());
        Ok(())
    }

    fn may_hold_nan(&self) -> bool {
        false
    }
}
