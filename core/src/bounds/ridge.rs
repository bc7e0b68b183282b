//! A chain to beat, by the *search by level*: the paper's method with one promising pair in each queue.
//!
//! A pair's promise is judged by the runs that follow it on the two sides. Each symbol offers its pairs to the levels
//! from the lowest up, and skips the levels that would all lead to one pair. So it takes a step or two for each element,
//! whatever the alphabet. In a non-strict order the chain is most often within 3% of the longest.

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
    fn of(self, runs: [u32; 2]) -> u64 {
        let [a, b] = runs.map(u64::from);
        match self {
            Self::Shorter => a.min(b) << 32 | a.max(b),
            Self::Product => (a + 1) * (b + 1),
        }
    }
}

/// The pair that is kept at a level.
#[derive(Clone, Copy)]
struct Kept {
    pair: Pair,
    /// The runs that followed it on the two sides when it was last judged. They only shrink as symbols pass.
    runs: [u32; 2],
}

struct Ridge<'m, 'p> {
    problem: &'p Problem<'p>,
    runs: &'p Runs<'p>,
    promise: Promise,
    levels: Buf<'m, Kept>,
    /// The levels whose pairs each symbol replaced, rising, and where each symbol's start among them.
    replaced: Buf<'m, u32>,
    starts: Buf<'m, u32>,
}

/// The best chain that this search finds.
pub fn search<'m>(cx: &Cx<'m, '_>, problem: &Problem, runs: &Runs, promise: Promise) -> Result<Chain<'m>> {
    let mut caps = Caps::new(cx, problem, runs)?;
    let levels = cx.filled(1, Kept { pair: Pair::ORIGIN, runs: [0; 2] })?;
    let mut ridge = Ridge { problem, runs, promise, levels, replaced: cx.buf(), starts: cx.buf() };
    for symbol in 0..problem.symbols() {
        // What can follow this symbol's pairs.
        caps.pass_to(cx, symbol + usize::from(problem.strict))?;
        ridge.starts.push(ridge.replaced.len() as u32)?;
        ridge.pass(cx, &caps, symbol)?;
    }
    drop(caps);
    ridge.chain(cx)
}

impl<'m> Ridge<'m, '_> {
    fn pass(&mut self, cx: &Cx, caps: &Caps, symbol: usize) -> Result<()> {
        let [a, b] = &self.problem.sides;
        let (xs, ys) = (a.of(symbol), b.of(symbol));
        // The pair to extend, and its level. Each search starts where the one before it ended.
        let (mut end, mut level) = (Pair::ORIGIN, 0);
        let (mut row, mut column) = (0, 0);
        // The kept pairs rise only roughly, so a step may find no new row or column. This bounds such steps.
        for _ in 0..2 * (xs.len() + ys.len()) {
            cx.tick(120)?;
            row = seek::at(xs, row, |&x| x <= end.x);
            column = seek::at(ys, column, |&y| y <= end.y);
            let (Some(&x), Some(&y)) = (xs.get(row), ys.get(column)) else {
                level += 1;
                let Some(next) = self.levels.get(level) else { break };
                end = next.pair;
                continue;
            };
            let elements = [a.elements(symbol).start + row, b.elements(symbol).start + column];
            let own = Kept { pair: Pair { x, y }, runs: [0, 1].map(|side| self.runs.onward(side, elements[side]) - 1) };
            // The first level above that does not precede it.
            level += 1 + seek::at(&self.levels[level + 1..], 0, |kept| kept.pair.precedes(own.pair));
            let rival = self.levels.get(level).map(|kept| kept.pair);
            if rival.is_none() || self.beats(own, level, caps) {
                self.levels.pad_to(level + 1, own)?;
                self.levels[level] = own;
                self.replaced.push(level as u32)?;
                // Most often the next step takes the next row and column.
                (row, column) = (row + 1, column + 1);
            }
            // In a strict order the next step extends the pair from before this symbol, even if that is now replaced.
            let Some(next) = (if self.problem.strict { rival } else { Some(self.levels[level].pair) }) else { break };
            end = next;
        }
        Ok(())
    }

    /// Whether `own` is better than the pair that is kept at `level`.
    #[inline(always)]
    fn beats(&mut self, own: Kept, level: usize, caps: &Caps) -> bool {
        let rival = &mut self.levels[level];
        if rival.pair.dominates(own.pair) {
            return false;
        }
        let promise = self.promise.of(own.runs);
        if own.pair.dominates(rival.pair) || promise > self.promise.of(rival.runs) {
            return true;
        }
        rival.runs = [caps.run_after(0, rival.pair.x, rival.runs[0]), caps.run_after(1, rival.pair.y, rival.runs[1])];
        promise > self.promise.of(rival.runs)
    }

    /// The chain that ends at the highest level. Its symbols are enough to find it: each takes the first pair it can.
    fn chain(mut self, cx: &Cx<'m, '_>) -> Result<Chain<'m>> {
        let problem = self.problem;
        let mut level = self.levels.len() - 1;
        let mut counts = cx.filled(problem.symbols(), 0u32)?;
        for (count, &start) in counts.iter_mut().zip(self.starts.iter()).rev() {
            // A pair's predecessor is the last that was kept at the level below.
            for &replaced in self.replaced[start as usize..].iter().rev() {
                if replaced as usize == level && (*count == 0 || !problem.strict) {
                    *count += 1;
                    level -= 1;
                }
                cx.tick(2)?;
            }
            self.replaced.truncate(start as usize);
        }
        debug_assert_eq!(level, 0);
        // No pair of the greedy chain is later than the one that was kept.
        super::greedy::chain(cx, problem, self.levels.len() - 1, |symbol| counts[symbol] as usize)
    }
}
