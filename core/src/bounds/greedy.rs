//! The chain that has a given number of pairs of each symbol. It is found greedily: an earlier pair is never worse.

use crate::model::pair::{Chain, Pair};
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;

/// Whether some chain has `count(symbol)` pairs of each symbol. This takes no memory.
pub fn fits(cx: &Cx, problem: &Problem, count: impl Fn(usize) -> usize) -> Result<bool> {
    walk(cx, problem, count, |_, _| Ok(()))
}

/// Such a chain, which must fit. It has `length` pairs in all.
pub fn chain<'m>(
    cx: &Cx<'m, '_>,
    problem: &Problem,
    length: usize,
    count: impl Fn(usize) -> usize,
) -> Result<Chain<'m>> {
    let mut chain = cx.with_capacity(length)?;
    let fitted = walk(cx, problem, count, |xs, ys| {
        cx.stretches(xs.len(), 6, |range| chain.extend(range.map(|index| Pair { x: xs[index], y: ys[index] })))
    })?;
    assert!(fitted && chain.len() == length, "these counts fit");
    Ok(chain)
}

/// Shows `take` the rows and columns of each symbol's pairs, for as long as they fit. Returns whether all did.
#[inline(always)]
fn walk(
    cx: &Cx,
    problem: &Problem,
    count: impl Fn(usize) -> usize,
    mut take: impl FnMut(&[u32], &[u32]) -> Result<()>,
) -> Result<bool> {
    let mut last = Pair::ORIGIN;
    for symbol in 0..problem.symbols() {
        let count = count(symbol);
        cx.tick(10)?;
        if count == 0 {
            continue;
        }
        let first_after = |side: usize, position: u32| {
            let positions = problem.sides[side].of(symbol);
            positions[positions.partition_point(|&other| other <= position)..].get(..count)
        };
        let (Some(xs), Some(ys)) = (first_after(0, last.x), first_after(1, last.y)) else { return Ok(false) };
        take(xs, ys)?;
        last = Pair { x: xs[count - 1], y: ys[count - 1] };
    }
    Ok(true)
}
