//! The chain that has a given number of pairs of each symbol. It is found greedily: an earlier pair is never worse.

use crate::model::pair::{Chain, Pair};
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;

/// A chain with `count(symbol)` pairs of each symbol, if there is one.
pub fn chain_of<'m>(cx: &Cx<'m, '_>, problem: &Problem, count: impl Fn(usize) -> usize) -> Result<Option<Chain<'m>>> {
    let mut chain = cx.buf();
    let mut last = Pair::ORIGIN;
    for symbol in 0..problem.symbols() {
        let count = count(symbol);
        cx.tick(4)?;
        if count == 0 {
            continue;
        }
        let after = |side: usize, position: u32| {
            let positions = problem.sides[side].of(symbol);
            &positions[positions.partition_point(|&other| other <= position)..]
        };
        let (xs, ys) = (after(0, last.x), after(1, last.y));
        if xs.len().min(ys.len()) < count {
            return Ok(None);
        }
        chain.reserve(count)?;
        cx.stretches(count, 6, |range| chain.extend(range.map(|index| Pair { x: xs[index], y: ys[index] })))?;
        last = Pair { x: xs[count - 1], y: ys[count - 1] };
    }
    Ok(Some(chain))
}
