//! The paper's lcis(x, y) for any two prefixes, from the final queues.
//!
//! Two prefixes have a chain of k links just if a pair of queue k lies within them. A query bisects the levels, and
//! each level's pairs: O(log² n).

use super::sweep::Live;
use crate::model::pair::Pair;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;

/// The answer for every two prefixes of a pair of sequences.
#[derive(Clone, Debug)]
pub struct PrefixTable {
    /// The pairs by level and then by x. Those of each level end where `ends` says.
    pairs: Vec<Pair>,
    ends: Vec<usize>,
}

impl PrefixTable {
    pub(crate) fn new(cx: &Cx, mut live: Live) -> Result<Self> {
        let levels = live.highest as usize + 1;
        let mut ends = cx.arena.output(levels, size_of::<Self>())?;
        let mut pairs = cx.arena.output(live.len, size_of::<Self>() + levels * size_of::<usize>())?;
        ends.resize(levels, 0);
        cx.stretches(live.len, 2, |range| {
            pairs.resize(range.end, Pair::default());
            Ok(())
        })?;
        for pair in live.pairs() {
            ends[pair.level as usize] += 1;
            cx.tick(3)?;
        }
        let mut start = 0;
        for end in &mut ends {
            start += std::mem::replace(end, start);
        }
        for pair in live.pairs() {
            let end = &mut ends[pair.level as usize];
            pairs[*end] = Pair { x: pair.x, y: pair.y };
            *end += 1;
            cx.tick(8)?;
        }
        Ok(Self { pairs, ends })
    }

    /// The answer for the first `a_len` elements of `a` and the first `b_len` of `b`, in O(log² n) time. A prefix
    /// longer than its sequence means the whole sequence.
    pub fn length(&self, a_len: usize, b_len: usize) -> usize {
        let (mut low, mut high) = (0, self.ends.len() - 1);
        while low < high {
            let level = (low + high).div_ceil(2);
            let queue = &self.pairs[self.ends[level - 1]..self.ends[level]];
            let within = &queue[..queue.partition_point(|pair| pair.x as usize <= a_len)];
            let reached = within.last().is_some_and(|pair| pair.y as usize <= b_len);
            (low, high) = if reached { (level, high) } else { (low, level - 1) };
        }
        low
    }
}
