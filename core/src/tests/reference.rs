//! The sweep at its plainest, for all four orders: no batches, bands, bounds, threads or vectors.
//!
//! Read this before `engine/sweep`, which `stages.rs` compares with it after every stage.
//!
//! A *pair* (x, y) has a[x] = b[y], with positions counted from 1. Its *level* is the length of the longest chain that
//! ends in it. It *dominates* another of its level if neither of its positions is later. The sweep takes the values in
//! the order of the chain, each in a *stage*, and keeps the *live* list. Between stages:
//!
//! 1. The list holds the origin (0, 0) at level 0, and just those pairs of the values so far that nothing dominates.
//! 2. It is sorted by x. So within a level y falls: the level is one of the paper's queues.
//! 3. Each pair above level 0 comes after one of the level below, with a lesser x and a lesser y.
//!
//! A stage goes down its value's *rows*, the positions in `a`, and *streams* the list as it goes. Of the pairs left of
//! a row it needs only the least y at each level. By 3, those rise with the level, so they can be searched.

use crate::model::pair::LivePair;
use lcis_testkit::oracle::Order;

/// The two ways to find a row's pairs. They find the same ones.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// For each column, search the levels. This is the cheaper for a value that has few columns.
    Infrequent,
    /// For each level, search the columns.
    Frequent,
}

/// The live list after each value that both sides have. The answer is the highest level in the last.
pub fn sweep([a, b]: [&[i64]; 2], order: Order, step: Step) -> Vec<Vec<LivePair>> {
    let mut values: Vec<i64> = a.iter().copied().filter(|value| b.contains(value)).collect();
    values.sort_unstable();
    values.dedup();
    if order.falling {
        values.reverse();
    }
    let mut live = vec![LivePair::ORIGIN];
    let mut lists = Vec::new();
    for value in values {
        live = stage(&live, &positions(a, value), &positions(b, value), order.strict, step);
        assert_invariants(&live);
        lists.push(live.clone());
    }
    lists
}

fn positions(side: &[i64], value: i64) -> Vec<u32> {
    (1..).zip(side).filter(|&(_, &other)| other == value).map(|(position, _)| position).collect()
}

/// The least y at each level among some pairs.
#[derive(Clone, Default)]
struct LeastYs(Vec<u32>);

impl LeastYs {
    /// Past every y, if the level has no pair.
    fn at(&self, level: u32) -> u32 {
        self.0.get(level as usize).copied().unwrap_or(u32::MAX)
    }

    fn take_in(&mut self, pair: LivePair) {
        let level = pair.level as usize;
        if self.0.len() <= level {
            self.0.resize(level + 1, u32::MAX);
        }
        self.0[level] = self.0[level].min(pair.y);
    }
}

/// Merges the pairs of one value, which has these `rows` and `columns`, into the list.
fn stage(live: &[LivePair], rows: &[u32], columns: &[u32], strict: bool, step: Step) -> Vec<LivePair> {
    let mut unread = live.iter().copied().peekable();
    let mut written = Vec::new();
    // The pairs so far that a row can follow, and the value's own.
    let mut before = LeastYs::default();
    let mut own = LeastYs::default();
    // A row past the last streams the rest of the list.
    for &x in rows.iter().chain(&[u32::MAX]) {
        while let Some(pair) = unread.next_if(|pair| pair.x < x) {
            before.take_in(pair);
            // A new pair of its level is in an earlier row, so it dominates this one unless its y is greater.
            if pair.y < own.at(pair.level) {
                written.push(pair);
            }
        }
        if x == u32::MAX {
            break;
        }

        let offers = match step {
            Step::Infrequent => by_columns(x, columns, &before),
            Step::Frequent => by_levels(x, columns, &before),
        };
        for pair in offers {
            // It is *significant* if no pair of its own value dominates it. An older one cannot: it would precede it.
            if pair.y < own.at(pair.level) {
                own.take_in(pair);
                written.push(pair);
                // In a non-strict order the next rows may follow it. This row's offers are made already.
                if !strict {
                    before.take_in(pair);
                }
            }
        }
    }
    written
}

/// Every pair of a row, by rising y. Its level is the first that has no pair before it.
fn by_columns(x: u32, columns: &[u32], before: &LeastYs) -> Vec<LivePair> {
    let pair_at = |&y: &u32| LivePair { x, y, level: before.0.partition_point(|&least| least < y) as u32 };
    columns.iter().map(pair_at).collect()
}

/// The first pair of each level in a row. Each level *offers* the next one to the first column after it.
fn by_levels(x: u32, columns: &[u32], before: &LeastYs) -> Vec<LivePair> {
    let mut offers = Vec::new();
    for (level, &least) in (1..).zip(&before.0) {
        let Some(&y) = columns.get(columns.partition_point(|&y| y <= least)) else { break };
        // If the next level has a pair before that column too, it has a better offer for it.
        if y <= before.at(level) {
            offers.push(LivePair { x, y, level });
        }
    }
    offers
}

fn assert_invariants(live: &[LivePair]) {
    assert!(live.is_sorted_by_key(|pair| pair.x));
    let mut earlier_rows = LeastYs::default();
    for row in live.chunk_by(|pair, next| pair.x == next.x) {
        for pair in row {
            assert!(pair.y < earlier_rows.at(pair.level), "y falls along a level");
            assert!(pair.level == 0 || earlier_rows.at(pair.level - 1) < pair.y, "it follows the level below");
        }
        row.iter().for_each(|&pair| earlier_rows.take_in(pair));
    }
}
