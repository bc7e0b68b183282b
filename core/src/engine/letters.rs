//! A non-strict order on two or three letters, in O(n log n) time and with no search.
//!
//! Call the letters low, middle and high. A chain takes the first `lows` low letters of both sides, the last `highs`
//! high ones, and all the middle ones that both sides have in between. With two letters there are no high ones.
//!
//! Say that the lows end after (x, y) middle letters of the two sides, and the highs start after (X, Y). The chain then
//! has lows + highs + min(X − x, Y − y) pairs, and the first side is the shorter just if x − y ≥ X − Y. So for each
//! number of highs, the best number of lows is the best of lows − x above that *skew*, or of lows − y below it.

use super::fenwick::PrefixMax;
use crate::bounds::greedy;
use crate::model::answer::{Answer, Goal};
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;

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

/// By side, how many middle letters come before each of some letters.
struct Middles<'m>([Buf<'m, u32>; 2]);

impl<'m> Middles<'m> {
    /// For the places `edge(side, 0)`, ..., `edge(side, count - 1)`, which rise.
    fn before(cx: &Cx<'m, '_>, problem: &Problem, count: usize, edge: impl Fn(usize, usize) -> u32) -> Result<Self> {
        let count_side = |side: usize| {
            let middles = problem.sides[side].of(1);
            let mut before = cx.filled(count, middles.len() as u32)?;
            // A merge of the two lists. Every step moves on in one of them, without a branch.
            let (mut index, mut passed) = (0, 0);
            while index < count && passed < middles.len() {
                let is_middle_first = middles[passed] < edge(side, index);
                before[index] = (passed + usize::from(is_middle_first)) as u32;
                passed += usize::from(is_middle_first);
                index += usize::from(!is_middle_first);
                cx.tick(6)?;
            }
            Ok(before)
        };
        Ok(Self([count_side(0)?, count_side(1)?]))
    }

    fn at(&self, index: usize) -> [i64; 2] {
        [self.0[0][index].into(), self.0[1][index].into()]
    }

    fn skew(&self, index: usize) -> i64 {
        let [x, y] = self.at(index);
        x - y
    }
}

pub fn solve<'m>(cx: &Cx<'m, '_>, problem: &Problem, goal: Goal) -> Result<Answer<'m>> {
    debug_assert!(!problem.strict && (2..=MOST_SYMBOLS).contains(&problem.symbols()));
    cx.expect(20 * problem.size() as u64);
    let best = best_counts(cx, problem)?;
    if !goal.trace {
        return Ok(Answer::of_length(cx, best.length()));
    }
    let counts = [best.lows, best.middles, best.highs];
    let chain = greedy::chain_of(cx, problem, |symbol| counts[symbol])?;
    Answer::of_chain(cx, chain.expect("these counts fit"))
}

fn best_counts(cx: &Cx, problem: &Problem) -> Result<Counts> {
    let most_lows = problem.most_of(0);
    let most_highs = if problem.symbols() == MOST_SYMBOLS { problem.most_of(2) } else { 0 };
    let low_positions = problem.sides.each_ref().map(|side| side.of(0));
    let lows_end = |side: usize, lows: usize| if lows == 0 { 0 } else { low_positions[side][lows - 1] };
    // The highs are indexed by how many of them are left out, so that their start rises.
    let highs_start = |side: usize, left_out: usize| match most_highs - left_out {
        0 => u32::MAX,
        highs => problem.sides[side].positions[problem.lengths()[side] - highs],
    };
    let after_lows = Middles::before(cx, problem, most_lows + 1, lows_end)?;
    let before_highs = Middles::before(cx, problem, most_highs + 1, highs_start)?;
    let counts_of = |lows: usize, left_out: usize| {
        let ([x, y], [end_x, end_y]) = (after_lows.at(lows), before_highs.at(left_out));
        Counts { lows, middles: (end_x - x).min(end_y - y) as usize, highs: most_highs - left_out }
    };
    let mut best = Counts::default();
    let mut consider = |counts: Counts| {
        if counts.length() > best.length() {
            best = counts;
        }
    };
    if most_highs == 0 {
        cx.stretches(most_lows + 1, 4, |range| {
            range.for_each(|lows| consider(counts_of(lows, 0)));
            Ok(())
        })?;
        return Ok(best);
    }

    let (mut least_skew, mut greatest_skew) = (0, 0);
    cx.stretches(most_lows + 1, 2, |range| {
        for skew in range.map(|lows| after_lows.skew(lows)) {
            least_skew = least_skew.min(skew);
            greatest_skew = greatest_skew.max(skew);
        }
        Ok(())
    })?;
    let skews = (greatest_skew - least_skew) as usize + 1;
    // Each value is a gain and the number of lows that gives it. The tree for the first side counts skews downwards.
    let mut first_shorter = PrefixMax::<(i32, u32)>::new(cx, skews)?;
    let mut second_shorter = PrefixMax::<(i32, u32)>::new(cx, skews)?;
    let mut lows = 0;
    for left_out in 0..=most_highs {
        while lows <= most_lows && (0..2).all(|side| lows_end(side, lows) < highs_start(side, left_out)) {
            let [x, y] = after_lows.at(lows);
            let place = (x - y - least_skew) as usize;
            first_shorter.raise(skews - 1 - place, ((lows as i64 - x) as i32, lows as u32));
            second_shorter.raise(place, ((lows as i64 - y) as i32, lows as u32));
            lows += 1;
            cx.tick(40)?;
        }
        let below = (before_highs.skew(left_out) - least_skew).clamp(0, skews as i64) as usize;
        for (_, lows) in [first_shorter.before(skews - below), second_shorter.before(below)].into_iter().flatten() {
            consider(counts_of(lows as usize, left_out));
        }
        cx.tick(60)?;
    }
    Ok(best)
}
