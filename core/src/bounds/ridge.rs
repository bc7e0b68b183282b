//! A chain to beat: the paper's method with each queue cut down to its one most promising pair.
//!
//! A pair's promise is judged by the runs that follow it on the two sides. Each symbol offers its pairs to the levels
//! from the lowest up, and skips the levels that would all lead to one pair. So it takes a step or two for each element,
//! whatever the alphabet. In a non-strict order the chain is most often within a percent or two of the longest.

use super::caps::Caps;
use super::runs::Runs;
use super::seek;
use crate::model::pair::{Chain, Pair};
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;

/// How the runs that follow a pair on its two sides make its promise.
#[derive(Clone, Copy)]
pub enum Promise {
    /// The shorter counts. That is best where a chain can be almost as long as a run, as on a few letters.
    Shorter,
    /// Both count. That is best where much of each run will be lost.
    Product,
}

impl Promise {
    fn of(self, [a, b]: [usize; 2]) -> u64 {
        let (a, b) = (a as u64, b as u64);
        match self {
            Self::Shorter => a.min(b) << 32 | a.max(b),
            Self::Product => (a + 1) * (b + 1),
        }
    }
}

struct Ridge<'m> {
    /// The pair that is kept at each level.
    ends: Buf<'m, Pair>,
    /// The levels whose pairs each symbol replaced, rising, and where each symbol's start among them.
    replaced: Buf<'m, u32>,
    starts: Buf<'m, u32>,
}

/// The best chain that this search finds.
pub fn search<'m>(cx: &Cx<'m, '_>, problem: &Problem, runs: &Runs, promise: Promise) -> Result<Chain<'m>> {
    debug_assert!(!problem.strict);
    let mut caps = Caps::new(cx, problem, runs)?;
    let mut ridge = Ridge { ends: cx.filled(1, Pair::ORIGIN)?, replaced: cx.buf(), starts: cx.buf() };
    for symbol in 0..problem.symbols() {
        caps.pass_to(cx, symbol)?;
        ridge.starts.push(ridge.replaced.len() as u32)?;
        ridge.pass(cx, problem, &caps, symbol, promise)?;
    }
    drop(caps);
    ridge.chain(cx, problem)
}

impl<'m> Ridge<'m> {
    fn pass(&mut self, cx: &Cx, problem: &Problem, caps: &Caps, symbol: usize, promise: Promise) -> Result<()> {
        let (xs, ys) = (problem.sides[0].of(symbol), problem.sides[1].of(symbol));
        // Each search starts where the one before it ended.
        let (mut row, mut column) = (0, 0);
        let (mut own_runs, mut rival_runs) = ([0; 2], [0; 2]);
        let promise_of = |pair: Pair, runs: &mut [usize; 2]| {
            *runs = [caps.run_after(0, pair.x, runs[0]), caps.run_after(1, pair.y, runs[1])];
            promise.of(*runs)
        };
        let mut level = 0;
        // The kept pairs rise only roughly, so a step may find no new row or column. This bounds such steps.
        for _ in 0..2 * (xs.len() + ys.len()) {
            let Some(&end) = self.ends.get(level) else { break };
            cx.tick(60)?;
            row = seek::near(xs, row + 1, |&x| x <= end.x);
            column = seek::near(ys, column + 1, |&y| y <= end.y);
            let (Some(&x), Some(&y)) = (xs.get(row), ys.get(column)) else {
                level += 1;
                continue;
            };
            let own = Pair { x, y };
            // The first level above that does not precede it.
            level += 1 + seek::near(&self.ends[level + 1..], 0, |end| end.precedes(own));
            let Some(rival) = self.ends.get_mut(level) else {
                self.ends.push(own)?;
                self.replaced.push(level as u32)?;
                continue;
            };
            let is_better = own.dominates(*rival)
                || (!rival.dominates(own) && promise_of(own, &mut own_runs) > promise_of(*rival, &mut rival_runs));
            if is_better {
                *rival = own;
                self.replaced.push(level as u32)?;
            }
        }
        Ok(())
    }

    /// The chain that ends at the highest level. Its symbols are enough to find it: each takes the first pair it can.
    fn chain(mut self, cx: &Cx<'m, '_>, problem: &Problem) -> Result<Chain<'m>> {
        let mut level = self.ends.len() - 1;
        let mut counts = cx.filled(problem.symbols(), 0u32)?;
        for (count, &start) in counts.iter_mut().zip(self.starts.iter()).rev() {
            // A pair's predecessor is the last that was kept at the level below.
            for &replaced in self.replaced[start as usize..].iter().rev() {
                if replaced as usize == level {
                    *count += 1;
                    level -= 1;
                }
                cx.tick(2)?;
            }
            self.replaced.truncate(start as usize);
        }
        debug_assert_eq!(level, 0);
        let chain = super::greedy::chain_of(cx, problem, |symbol| counts[symbol] as usize)?;
        Ok(chain.expect("no pair of it is later than the one that was kept"))
    }
}
