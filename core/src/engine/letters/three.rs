//! Two or three letters, in O(n log n) time and with no search.
//!
//! Call the letters low, middle and high. A chain takes the first `lows` low letters of both sides, the last `highs`
//! high ones, and all the middle ones that both sides have in between. With two letters there are no high ones.
//!
//! Say that the lows end after (x, y) middle letters of the two sides, and the highs start after (X, Y). The chain then
//! has lows + highs + min(X − x, Y − y) pairs, and the first side is the shorter just if x − y ≥ X − Y. So for each
//! number of highs, the best number of lows is the best of lows − x above that *skew*, or of lows − y below it.

use super::counter::Counter;
use crate::engine::fenwick::PrefixMax;
use crate::model::answer::{Answer, Goal};
use crate::model::pair::Pair;
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::dispatch;

pub const MOST_SYMBOLS: usize = 3;

/// How many pairs a chain has of each letter.
#[derive(Clone, Copy, Default)]
struct Counts {
    lows: usize,
    middles: usize,
    highs: usize,
}

impl Counts {
    fn length(self) -> usize {
        self.lows + self.middles + self.highs
    }
}

pub fn solve<'m>(cx: &Cx<'m, '_>, problem: &Problem, goal: Goal) -> Result<Answer<'m>> {
    debug_assert!(!problem.strict && (2..=MOST_SYMBOLS).contains(&problem.symbols()));
    cx.expect(if problem.symbols() == MOST_SYMBOLS { 30 } else { 4 } * problem.size() as u64);
    // Only for the instruction that counts bits.
    let best = dispatch!(cx.isa, _simd => best_counts(cx, problem))?;
    super::answer(cx, problem, goal, &[best.lows, best.middles, best.highs])
}

#[inline(always)]
fn best_counts(cx: &Cx, problem: &Problem) -> Result<Counts> {
    let most_lows = problem.most_of(0);
    let most_highs = if problem.symbols() == MOST_SYMBOLS { problem.most_of(2) } else { 0 };
    let middles = Counter::new(cx, problem, 1)?;
    let [a, b] = &problem.sides;
    // The low letters are a side's first elements, and the high ones its last.
    let last_low = |lows: usize| match lows {
        0 => Pair::ORIGIN,
        _ => Pair { x: a.positions[lows - 1], y: b.positions[lows - 1] },
    };
    let first_high = |highs: usize| match highs {
        0 => Pair { x: a.end, y: b.end },
        _ => Pair { x: a.positions[a.positions.len() - highs], y: b.positions[b.positions.len() - highs] },
    };
    // Given the middle letters before the last low, and before the highs.
    let counts_of = |lows: usize, highs: usize, [x, y]: [i64; 2], [end_x, end_y]: [i64; 2]| Counts {
        lows,
        middles: (end_x - x).min(end_y - y) as usize,
        highs,
    };
    let mut best = Counts::default();
    let mut consider = |counts: Counts| {
        if counts.length() > best.length() {
            best = counts;
        }
    };
    if most_highs == 0 {
        let ends = middles.before(first_high(0));
        for lows in 0..=most_lows {
            consider(counts_of(lows, 0, middles.before(last_low(lows)), ends));
            cx.tick(10)?;
        }
        return Ok(best);
    }

    let (mut least_skew, mut greatest_skew) = (0, 0);
    for lows in 0..=most_lows {
        let [x, y] = middles.before(last_low(lows));
        least_skew = least_skew.min(x - y);
        greatest_skew = greatest_skew.max(x - y);
        cx.tick(10)?;
    }
    let skews = (greatest_skew - least_skew) as usize + 1;
    // Each value is a gain and the number of lows that gives it. The tree for the first side counts skews downwards.
    let mut first_shorter = PrefixMax::<(i32, u32)>::new(cx, skews)?;
    let mut second_shorter = PrefixMax::<(i32, u32)>::new(cx, skews)?;
    let mut lows = 0;
    // With fewer highs, more lows fit before them.
    for highs in (0..=most_highs).rev() {
        while lows <= most_lows && last_low(lows).precedes(first_high(highs)) {
            let [x, y] = middles.before(last_low(lows));
            let place = (x - y - least_skew) as usize;
            first_shorter.raise(skews - 1 - place, ((lows as i64 - x) as i32, lows as u32));
            second_shorter.raise(place, ((lows as i64 - y) as i32, lows as u32));
            lows += 1;
            cx.tick(100)?;
        }
        let ends @ [end_x, end_y] = middles.before(first_high(highs));
        let below = (end_x - end_y - least_skew).clamp(0, skews as i64) as usize;
        for (_, lows) in [first_shorter.before(skews - below), second_shorter.before(below)].into_iter().flatten() {
            consider(counts_of(lows as usize, highs, middles.before(last_low(lows as usize)), ends));
        }
        cx.tick(100)?;
    }
    Ok(best)
}
