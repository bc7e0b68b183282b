//! The paper's algorithm (Section 4), to be read beside it. `docs/paper.md` lists where the two differ.
//!
//! After each symbol, queue Q_k holds the pairs of level k that no other dominates, so y falls as x rises. The expected
//! time is O(n² (log log n)² / log^(1/6) n). The memory is O(n + L) if the queues hold at most L pairs at once, and a
//! chain also needs a record of each significant pair.

mod clusters;
mod pool;
pub mod queue;
mod tree;

use super::trail::{self, TrailPair};
use crate::model::answer::{Answer, Goal};
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;
use queue::{Entry, Forest, Queue};

/// About what one operation on a queue costs, in cycles.
const QUEUE_COST: usize = 100;
/// And what one matching pair of an infrequent symbol does.
const PAIR_COST: u64 = 20 * QUEUE_COST as u64;
/// And what one position of a frequent symbol does: it enters a queue, and leaves it.
const POSITION_COST: u64 = 2 * QUEUE_COST as u64;

pub struct Duraj<'m, 'p> {
    problem: &'p Problem<'p>,
    forest: Forest<'m>,
    /// Q_0, Q_1, ..., as far as they are not empty. The key is x and the value y.
    queues: Buf<'m, Queue>,
    /// A symbol that occurs more often than this in `b` is frequent.
    threshold: usize,
    /// The paper's T: the current symbol's new pairs. It is never longer than the queues are before or after it.
    new_pairs: Buf<'m, TrailPair>,
    /// Every pair that entered a queue, which is every significant pair, if the chain is wanted.
    trail: Option<Buf<'m, TrailPair>>,
}

/// The paper's threshold for a frequent symbol is divided by `divisor`. At 0 no symbol is frequent.
pub fn solve<'m>(cx: &Cx<'m, '_>, problem: &Problem, goal: Goal, divisor: usize) -> Result<Answer<'m>> {
    let mut duraj = Duraj::new(cx, problem, goal.trace, divisor)?;
    cx.expect(duraj.expected_cost(cx)?);
    for symbol in 0..problem.symbols() {
        duraj.pass(cx, symbol)?;
    }
    let (length, trail) = duraj.finish();
    trail::answer(cx, trail.as_deref(), true, length)
}

/// n / √t, where t = log^(1/3) n. Any constant share of it gives the paper's bound too.
pub fn threshold(n: usize) -> usize {
    // A sixth root by bisection: the C library's `pow` could round differently from one system to the next.
    let log = f64::from(n.max(2).ilog2());
    let (mut low, mut high) = (1.0f64, 2.0);
    for _ in 0..30 {
        let root = (low + high) / 2.0;
        (low, high) = if root * root * root * root * root * root <= log { (root, high) } else { (low, root) };
    }
    (n as f64 / low) as usize
}

impl<'m, 'p> Duraj<'m, 'p> {
    pub fn new(cx: &Cx<'m, '_>, problem: &'p Problem, trace: bool, divisor: usize) -> Result<Self> {
        let [a_len, b_len] = problem.lengths();
        let greatest = problem.sides[0].end.max(problem.sides[1].end);
        let mut forest = Forest::new(cx, greatest, a_len.max(b_len) as u32)?;
        let mut queues = cx.with_capacity(problem.symbols() + 1)?;
        queues.push(Queue::EMPTY)?;
        forest.insert(&mut queues[0], Entry { key: 0, value: 0 })?;
        // Counts leave out what ranking has dropped, so the length that they are measured against must too.
        let threshold = threshold(b_len).checked_div(divisor).unwrap_or(usize::MAX);
        // Every symbol has a significant pair.
        let trail = trace.then(|| cx.with_capacity(problem.symbols())).transpose()?;
        Ok(Self { problem, forest, queues, threshold, new_pairs: cx.buf(), trail })
    }

    pub fn is_frequent(&self, symbol: usize) -> bool {
        self.problem.counts(symbol)[1] > self.threshold
    }

    fn expected_cost(&self, cx: &Cx) -> Result<u64> {
        let mut cost = 0u64;
        for symbol in 0..self.problem.symbols() {
            let [in_a, in_b] = self.problem.counts(symbol).map(|count| count as u64);
            let of_symbol = match self.is_frequent(symbol) {
                true => (in_a + in_b) * POSITION_COST,
                false => (in_a * in_b).saturating_mul(PAIR_COST),
            };
            cost = cost.saturating_add(of_symbol);
            cx.tick(4)?;
        }
        Ok(cost)
    }

    /// The highest level, and the trail. The queues are given back, to make room for the chain.
    fn finish(self) -> (usize, Option<Buf<'m, TrailPair>>) {
        (self.queues.len() - 1, self.trail)
    }

    /// The body of the main loop.
    pub fn pass(&mut self, cx: &Cx<'m, '_>, symbol: usize) -> Result<()> {
        self.new_pairs.truncate(0);
        if self.is_frequent(symbol) {
            self.frequent_step(cx, symbol)?;
        } else {
            self.infrequent_step(cx, symbol)?;
        }
        for index in 0..self.new_pairs.len() {
            self.insert_inv(cx, self.new_pairs[index])?;
        }
        Ok(())
    }

    fn infrequent_step(&mut self, cx: &Cx<'m, '_>, symbol: usize) -> Result<()> {
        let ys = self.problem.sides[1].of(symbol);
        // The level at each y in the row before. A pair no higher than that, or than the one to its left, is dominated
        // and kept out of T, which would otherwise hold every matching pair.
        let mut above = cx.filled(ys.len(), 0)?;
        for &x in self.problem.sides[0].of(symbol) {
            let mut k = 0;
            for (&y, above) in ys.iter().zip(above.iter_mut()) {
                let level = self.compute_next_pair(cx, x, y, k)?;
                if level > k.max(*above) {
                    self.new_pairs.push(TrailPair { x, y, level: level as u32, symbol: symbol as u32 })?;
                }
                (k, *above) = (level, level);
            }
        }
        Ok(())
    }

    fn frequent_step(&mut self, cx: &Cx, symbol: usize) -> Result<()> {
        // X_σ and Y_σ.
        let mut positions = [Queue::EMPTY; 2];
        for (queue, side) in positions.iter_mut().zip(&self.problem.sides) {
            for &key in side.of(symbol) {
                self.forest.insert(queue, Entry { key, value: 0 })?;
                cx.tick(QUEUE_COST)?;
            }
        }
        for (k, &queue) in self.queues.iter().enumerate() {
            let level = k as u32 + 1;
            let mut at = self.forest.min(queue);
            while let Some(Entry { key: x, value: y }) = at {
                if let (Some(x), Some(y)) = (self.forest.next(positions[0], x), self.forest.next(positions[1], y)) {
                    // As y falls along the queue, an offer dominates the one before it if they share x. That one would
                    // enter its queue only to leave it, and lengthen the trail.
                    if self.new_pairs.last().is_some_and(|last| last.level == level && last.x == x.key) {
                        self.new_pairs.pop();
                    }
                    self.new_pairs.push(TrailPair { x: x.key, y: y.key, level, symbol: symbol as u32 })?;
                }
                at = self.forest.next(queue, x);
                cx.tick(3 * QUEUE_COST)?;
            }
        }
        for (queue, side) in positions.iter_mut().zip(&self.problem.sides) {
            for &key in side.of(symbol) {
                self.forest.delete(queue, key);
                cx.tick(QUEUE_COST)?;
            }
        }
        Ok(())
    }

    /// The level of (x, y), given that it is at least `k`.
    fn compute_next_pair(&self, cx: &Cx, x: u32, y: u32, k: usize) -> Result<usize> {
        let precedes = |level: usize| {
            let before = self.queues.get(level).and_then(|&queue| self.forest.prev(queue, x));
            cx.tick(QUEUE_COST).map(|()| before.is_some_and(|pair| pair.value < y))
        };
        let (k, mut d) = (k.saturating_sub(1), 1);
        while precedes(k + d)? {
            d *= 2;
        }
        let (mut p, mut q) = (k + d / 2, k + d - 1);
        while p < q {
            let s = (p + q).div_ceil(2);
            (p, q) = if precedes(s)? { (s, q) } else { (p, s - 1) };
        }
        Ok(p + 1)
    }

    /// Inserts a pair unless another dominates it, and removes those that it dominates.
    fn insert_inv(&mut self, cx: &Cx, pair: TrailPair) -> Result<()> {
        let TrailPair { x, y, level, .. } = pair;
        self.queues.pad_to(level as usize + 1, Queue::EMPTY)?;
        let (forest, queue) = (&mut self.forest, &mut self.queues[level as usize]);
        cx.tick(4 * QUEUE_COST)?;
        match forest.find(*queue, x) {
            Some(same_x) if same_x.value <= y => return Ok(()),
            Some(_) => forest.delete(queue, x),
            None => {}
        }
        if forest.prev(*queue, x).is_some_and(|before| before.value <= y) {
            return Ok(());
        }
        forest.insert(queue, Entry { key: x, value: y })?;
        while let Some(dominated) = forest.next(*queue, x).filter(|after| after.value >= y) {
            forest.delete(queue, dominated.key);
            cx.tick(2 * QUEUE_COST)?;
        }
        self.trail.as_mut().map_or(Ok(()), |trail| trail.push(pair))
    }

    #[cfg(test)]
    pub fn trail_len(&self) -> Option<usize> {
        self.trail.as_ref().map(|trail| trail.len())
    }

    /// The pairs of each queue from Q_1 on, in order.
    #[cfg(test)]
    pub fn contents(&self) -> Vec<Vec<(u32, u32)>> {
        let entries = |queue| std::iter::successors(self.forest.min(queue), move |at| self.forest.next(queue, at.key));
        self.queues[1..].iter().map(|&queue| entries(queue).map(|entry| (entry.key, entry.value)).collect()).collect()
    }
}
