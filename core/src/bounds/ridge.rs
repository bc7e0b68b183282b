//! A chain to beat in a non-strict order, by the *search by level*: the paper's method with one promising pair in each queue.
//!
//! A pair's promise is judged by a bound on what can follow it. Each symbol offers its pairs to the levels from the
//! lowest up, and skips the levels that would all lead to one pair. So it takes a step or two for each element,
//! whatever the alphabet. The chain is most often within 3% of the longest.

use super::caps::Caps;
use super::joint::Joint;
use super::runs::Runs;
use super::seek;
use crate::model::pair::{Chain, Pair};
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::dispatch;
use crate::runtime::sys::Buf;
use std::ops::Range;

/// What makes a pair's promise.
#[derive(Clone, Copy)]
pub enum Promise<'j> {
    /// The shorter of the runs that follow it. That is best where a chain can be almost as long as a run.
    Shorter,
    /// Both runs. That is best where much of each will be lost.
    Product,
    /// The joint bound. That is best wherever it is the tighter.
    Joint(&'j Joint<'j>),
}

struct Ridge<'m, 'p> {
    problem: &'p Problem<'p>,
    /// The pair that is kept at each level.
    levels: Buf<'m, Pair>,
    /// The stretches of levels whose pairs each symbol replaced, by symbol and then rising.
    replaced: Buf<'m, (u32, Range<u32>)>,
}

/// The best chain that this search finds.
pub fn search<'m>(cx: &Cx<'m, '_>, problem: &Problem, runs: &Runs, promise: Promise) -> Result<Chain<'m>> {
    debug_assert!(!problem.strict);
    let mut ridge = Ridge { problem, levels: cx.with_capacity(runs.bound + 1)?, replaced: cx.buf() };
    ridge.levels.push(Pair::ORIGIN)?;
    if let Promise::Joint(joint) = promise {
        for symbol in 0..problem.symbols() {
            let onward = joint.onward(symbol);
            dispatch!(cx.isa, _simd => ridge.pass(
                cx,
                symbol,
                #[inline(always)]
                |own, _, rival| onward.promise(own) > onward.promise(rival),
            ))?;
        }
    } else {
        let mut caps = Caps::new(cx, problem, runs)?;
        let worth = |[a, b]: [u32; 2]| match promise {
            Promise::Shorter => u64::from(a.min(b)) << 32 | u64::from(a.max(b)),
            _ => (u64::from(a) + 1) * (u64::from(b) + 1),
        };
        for symbol in 0..problem.symbols() {
            caps.pass_to(cx, symbol)?;
            ridge.pass(cx, symbol, |_, elements, rival| {
                let own = [0, 1].map(|side| runs.onward(side, elements[side]) - 1);
                worth(own) > worth([caps.run_after(0, rival.x, own[0]), caps.run_after(1, rival.y, own[1])])
            })?;
        }
    }
    ridge.chain(cx)
}

impl<'m> Ridge<'m, '_> {
    /// `beats(own, elements, rival)` says whether a pair of the symbol, of those elements, promises more than another.
    #[inline(always)]
    fn pass(&mut self, cx: &Cx, symbol: usize, beats: impl Fn(Pair, [usize; 2], Pair) -> bool) -> Result<()> {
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
                let Some(&next) = self.levels.get(level) else { break };
                end = next;
                continue;
            };
            let own = Pair { x, y };
            let elements = [a.elements(symbol).start + row, b.elements(symbol).start + column];
            // The first level above that does not precede it.
            level += 1 + seek::at(&self.levels[level + 1..], 0, |kept| kept.precedes(own));
            let rival = self.levels.get(level).copied();
            let is_better = match rival {
                Some(rival) => !rival.dominates(own) && (own.dominates(rival) || beats(own, elements, rival)),
                None => true,
            };
            if is_better {
                self.keep(own, symbol as u32, level as u32)?;
                // Most often the next step takes the next row and column.
                (row, column) = (row + 1, column + 1);
            }
            end = self.levels[level];
        }
        Ok(())
    }

    #[inline(always)]
    fn keep(&mut self, pair: Pair, symbol: u32, level: u32) -> Result<()> {
        match self.levels.get_mut(level as usize) {
            Some(kept) => *kept = pair,
            None => self.levels.push(pair)?,
        }
        match self.replaced.last_mut() {
            Some((last, levels)) if *last == symbol && levels.end == level => levels.end += 1,
            _ => self.replaced.push((symbol, level..level + 1))?,
        }
        Ok(())
    }

    /// The chain that ends at the highest level. Its symbols are enough to find it: each takes the first pair it can.
    fn chain(self, cx: &Cx<'m, '_>) -> Result<Chain<'m>> {
        let Self { problem, levels, replaced } = self;
        let length = levels.len() - 1;
        drop(levels);
        let mut counts = cx.filled(problem.symbols(), 0u32)?;
        let mut level = length as u32;
        // A pair's predecessor is the last that was kept at the level below.
        for (symbol, levels) in replaced.iter().rev() {
            if levels.contains(&level) {
                counts[*symbol as usize] = level + 1 - levels.start;
                level = levels.start - 1;
            }
            cx.tick(2)?;
        }
        debug_assert_eq!(level, 0);
        // No pair of the greedy chain is later than the one that was kept.
        super::greedy::chain(cx, problem, length, |symbol| counts[symbol] as usize)
    }
}
