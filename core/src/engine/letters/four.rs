//! Four letters, by a coarse grid that is refined where it can still win.
//!
//! A chain passes some *cut* (x, y), with its two low letters before that and its two high ones from there on. Each of
//! those *halves* has only two letters, so its best length is quick to find. The low half only grows as the cut moves
//! on, and the high one only shrinks. So no cut in a box beats the low half at its far corner plus the high half at its
//! near one, and a box is split only if that beats the best so far.
//!
//! On random letters the cuts' lengths differ by about √n, so boxes of that size are ruled out, and there are about n
//! of those. If very many cuts tie, it is quadratic, and stops at its budget.
//!
//! `grid` does the like for any number of letters, but it must refine every cut. Here a half's best is exact, so ties
//! within it cost nothing, and no list of boxes is kept.

use super::counter::Counter;
use crate::model::answer::{Answer, Goal, Outcome};
use crate::model::pair::Pair;
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;

pub const SYMBOLS: usize = 4;

/// The best of a half: its length, and how many of its pairs are of the outer letter.
#[derive(Clone, Copy)]
struct Best {
    length: i64,
    outers: usize,
}

/// The two letters at one end of the alphabet. A chain takes the `outer` one nearest to that end of the sequences, and
/// then all the `inner` ones that both sides have between those and the cut.
struct Half<'m, 'p> {
    outer: Counter<'m, 'p>,
    inner: Counter<'m, 'p>,
    /// Where it counts from: the start of the sides, or their end.
    edge: Pair,
    /// A binary tree of maxima, with its root at 1. Leaf c has, by side, c less the inner letters that c outer ones pass.
    gains: Buf<'m, [i32; 2]>,
    /// The nodes visited so far.
    visits: u64,
}

/// The cuts from `near` to `far`, both included.
#[derive(Clone, Copy)]
struct Cuts {
    near: Pair,
    far: Pair,
    /// The low half at `far`, and the high half at `near`.
    low: Best,
    high: Best,
    /// For the progress bar, the share of the search that it stands for.
    share: f64,
}

impl Cuts {
    fn bound(&self) -> i64 {
        self.low.length + self.high.length
    }
}

/// It stops when it has spent `budget` cycles, at `visit_cost` for each node of a tree.
pub fn solve<'m>(
    cx: &Cx<'m, '_>,
    problem: &Problem,
    goal: Goal,
    visit_cost: u64,
    budget: u64,
) -> Result<Outcome<Answer<'m>>> {
    debug_assert!(!problem.strict && problem.symbols() == SYMBOLS);
    let [a, b] = &problem.sides;
    let (near, far) = (Pair { x: a.begin, y: b.begin }, Pair { x: a.end, y: b.end });
    let mut low = Half::new(cx, problem, [0, 1], near)?;
    let mut high = Half::new(cx, problem, [3, 2], far)?;

    let mut best: Option<Cuts> = None;
    let mut to_beat = goal.least as i64 - 1;
    let mut stack = cx.filled(1, Cuts { near, far, low: low.best(far), high: high.best(near), share: 1.0 })?;
    let (mut spent, mut share_done) = (0, 0.0);
    while let Some(cuts) = stack.pop() {
        if cuts.bound() > to_beat && cuts.near == cuts.far {
            to_beat = cuts.bound();
            best = Some(cuts);
        }
        if cuts.bound() <= to_beat {
            share_done += cuts.share;
            continue;
        }
        let [mut worse, mut better] = split(cuts, &mut low, &mut high);
        if worse.bound() > better.bound() {
            std::mem::swap(&mut worse, &mut better);
        }
        // The better goes first, since what it finds may rule the other out.
        if worse.bound() > to_beat {
            worse.share /= 2.0;
            better.share /= 2.0;
            stack.push(worse)?;
        }
        stack.push(better)?;

        let cost = visit_cost * (low.visits + high.visits) - spent;
        spent += cost;
        if spent > budget {
            return Ok(Outcome::TooCostly);
        }
        if share_done > 1.0 / 16.0 {
            cx.expect((spent as f64 * (1.0 - share_done) / share_done) as u64);
        }
        cx.tick(cost as usize)?;
    }
    let Some(Cuts { low, high, .. }) = best else { return Ok(Outcome::Done(Answer::of_length(cx, 0))) };
    let counts = [low.outers, low.length as usize - low.outers, high.length as usize - high.outers, high.outers];
    super::answer(cx, problem, goal, &counts).map(Outcome::Done)
}

/// Halves the longer edge of a box. Each part keeps one of its corners.
fn split(cuts: Cuts, low: &mut Half, high: &mut Half) -> [Cuts; 2] {
    let Cuts { near, far, .. } = cuts;
    let (first_far, second_near) = if far.x - near.x > far.y - near.y {
        let middle = near.x.midpoint(far.x);
        (Pair { x: middle, ..far }, Pair { x: middle + 1, ..near })
    } else {
        let middle = near.y.midpoint(far.y);
        (Pair { y: middle, ..far }, Pair { y: middle + 1, ..near })
    };
    let first = Cuts { far: first_far, low: low.best(first_far), ..cuts };
    let second = Cuts { near: second_near, high: high.best(second_near), ..cuts };
    [first, second]
}

impl<'m, 'p> Half<'m, 'p> {
    fn new(cx: &Cx<'m, '_>, problem: &'p Problem, [outer, inner]: [usize; 2], edge: Pair) -> Result<Self> {
        let leaves = (problem.most_of(outer) + 1).next_power_of_two();
        let mut half = Self {
            outer: Counter::new(cx, problem, outer)?,
            inner: Counter::new(cx, problem, inner)?,
            edge,
            gains: cx.filled(2 * leaves, [i32::MIN; 2])?,
            visits: 0,
        };
        half.gains[leaves] = [0; 2];
        for outers in 1..=problem.most_of(outer) {
            let from_edge = |side: usize| {
                let positions = problem.sides[side].of(outer);
                positions[if outer < inner { outers - 1 } else { positions.len() - outers }]
            };
            let passed = half.between_edge(&half.inner, Pair { x: from_edge(0), y: from_edge(1) });
            half.gains[leaves + outers] = passed.map(|passed| (outers as i64 - passed) as i32);
            cx.tick(20)?;
        }
        for node in (1..leaves).rev() {
            let (left, right) = (half.gains[2 * node], half.gains[2 * node + 1]);
            half.gains[node] = [left[0].max(right[0]), left[1].max(right[1])];
            cx.tick(2)?;
        }
        Ok(half)
    }

    /// By side, how many of a letter lie between the edge and a cut.
    fn between_edge(&self, letter: &Counter, cut: Pair) -> [i64; 2] {
        let (at_cut, at_edge) = (letter.before(cut), letter.before(self.edge));
        [(at_cut[0] - at_edge[0]).abs(), (at_cut[1] - at_edge[1]).abs()]
    }

    fn best(&mut self, cut: Pair) -> Best {
        let outers = self.between_edge(&self.outer, cut);
        let inners = self.between_edge(&self.inner, cut);
        let mut best = Best { length: -1, outers: 0 };
        self.search(1, self.gains.len() / 2, inners, outers[0].min(outers[1]) as usize, &mut best);
        best
    }

    /// The longest that a half with these `inners` can be, for any number of outers under a node.
    fn bound(&self, node: usize, inners: [i64; 2]) -> i64 {
        let [a, b] = self.gains[node].map(i64::from);
        (a + inners[0]).min(b + inners[1])
    }

    /// Improves `best` by the `width` leaves under a node, up to the leaf `most_outers`.
    fn search(&mut self, node: usize, width: usize, inners: [i64; 2], most_outers: usize, best: &mut Best) {
        self.visits += 1;
        let first_leaf = node * width - self.gains.len() / 2;
        let length = self.bound(node, inners);
        if first_leaf > most_outers || length <= best.length {
            return;
        }
        if width == 1 {
            *best = Best { length, outers: first_leaf };
            return;
        }
        // Two siblings differ in their last bit.
        let better = 2 * node + usize::from(self.bound(2 * node + 1, inners) >= self.bound(2 * node, inners));
        self.search(better, width / 2, inners, most_outers, best);
        self.search(better ^ 1, width / 2, inners, most_outers, best);
    }
}
