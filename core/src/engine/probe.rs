//! The paper's algorithm with each queue as a sorted array, for inputs with few matching pairs or few live ones.
//!
//! It guesses a pair's level before it searches, so a chain that mostly runs along the diagonal costs a constant for
//! each element. It counts its work, and gives up once the sweep would have been cheaper.

use super::successors::Successors;
use super::trail::{self, TrailPair};
use crate::model::answer::{Answer, Goal};
use crate::model::directed::DirectedSide;
use crate::model::pair::Pair;
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::{Error, Result};
use crate::runtime::simd::{Simd, dispatch};
use crate::runtime::sys::Buf;

/// What one step of a binary search costs, and one pair of the frequent step, in cycles.
const STEP_COST: u64 = 8;
const OFFER_COST: u64 = 40;
/// This many levels count as near the top.
const NEAR_TOP: usize = 8;
/// The corners between two landmarks fill four cache lines.
const LANDMARK: usize = 32;

/// The pairs of one level that no other dominates, by rising x and falling y, at `start..start + len` of the pool.
/// It has room up to the next power of two.
#[derive(Clone, Copy)]
struct Queue {
    start: u32,
    len: u32,
}

struct Queues<'m> {
    queues: Buf<'m, Queue>,
    /// The least x and the least y of each queue. Both rise with the level.
    corners: Buf<'m, Pair>,
    /// Every `LANDMARK`-th corner, so that a search stays in cache for all but its last steps.
    landmarks: Buf<'m, Pair>,
    pool: Buf<'m, Pair>,
    trail: Option<Buf<'m, TrailPair>>,
    live: u64,
    /// Cycles spent so far.
    spent: u64,
}

pub fn solve<'m>(cx: &Cx<'m, '_>, problem: &Problem, goal: Goal) -> Result<Answer<'m>> {
    let room = cx.tuning.trail_room.given(cx.input_size).min(u32::MAX as usize / 8);
    let mut state = Queues::new(cx, goal, room.min(problem.size()))?;
    let (mut offers, mut allowed, mut rate, mut level) = (cx.buf(), cx.tuning.probe_slack, 0, 0);
    for symbol in 0..problem.symbols() {
        let (xs, ys) = (problem.sides[0].of(symbol), problem.sides[1].of(symbol));
        if symbol % 64 == 0 {
            // The sweep's cost for each element grows with the square root of the live pairs.
            rate = cx.tuning.element_cost / 3 + state.live.isqrt() / 4;
        }
        // Past the first few symbols, it is likely to see the problem through.
        if symbol % 1024 == 0 && symbol > problem.symbols() / 8 {
            cx.expect(state.spent / symbol as u64 * (problem.symbols() - symbol) as u64);
        }
        let pairs = xs.len() as u64 * ys.len() as u64;
        let frequent = problem.strict && pairs > 2 * state.live;
        // The sweep's frequent step is far quicker than this one, which is here for the odd frequent symbol.
        let elements = (xs.len() + ys.len()) as u64;
        let (allowance, least_cost) = match frequent {
            true => (OFFER_COST / 2 * state.live + elements, OFFER_COST * state.live + elements),
            false => (rate * elements, pairs.saturating_mul(2 * STEP_COST)),
        };
        allowed += allowance;
        let mut check = {
            let mut reported = state.spent;
            move |state: &Queues, ahead: u64| {
                let kept = state.pool.len().max(state.trail.as_ref().map_or(0, |trail| trail.len()));
                if state.spent.saturating_add(ahead) > allowed || kept > room {
                    return Err(Error::GaveUp);
                }
                cx.tick((state.spent - std::mem::replace(&mut reported, state.spent)) as usize)
            }
        };
        check(&state, least_cost)?;
        if frequent {
            let next = |side: usize| Successors::new(cx, &DirectedSide::new(&problem.sides[side], false), symbol);
            let next = [next(0)?, next(1)?];
            dispatch!(cx.isa, simd => state.offer(simd, cx, &next, &mut offers))?;
            for &(link, level) in offers.iter() {
                state.insert(link, level as usize, symbol)?;
                check(&state, 0)?;
            }
            state.spent += least_cost;
            continue;
        }
        // In a strict order, going backwards keeps a pair from following one of its own symbol.
        for row in 0..xs.len() {
            let x = xs[if problem.strict { xs.len() - 1 - row } else { row }];
            for &y in ys {
                level = state.level_before(Pair { x, y }, level) + 1;
                state.insert(Pair { x, y }, level, symbol)?;
                check(&state, 0)?;
            }
        }
    }
    trail::answer(cx, state.trail.as_deref(), problem.strict, state.queues.len() - 1)
}

impl<'m> Queues<'m> {
    fn new(cx: &Cx<'m, '_>, goal: Goal, pairs: usize) -> Result<Self> {
        let (mut queues, mut pool) = (cx.with_capacity(goal.most + 1)?, cx.with_capacity(pairs)?);
        queues.push(Queue { start: 0, len: 1 })?;
        pool.push(Pair::default())?;
        let mut corners = cx.with_capacity(goal.most + 1)?;
        corners.push(Pair::default())?;
        let trail = if goal.trace { Some(cx.with_capacity(pairs)?) } else { None };
        Ok(Self { queues, corners, landmarks: cx.filled(1, Pair::default())?, pool, trail, live: 1, spent: 0 })
    }

    #[inline(always)]
    fn queue(&self, level: usize) -> &[Pair] {
        let Queue { start, len } = self.queues[level];
        &self.pool[start as usize..][..len as usize]
    }

    /// Whether a pair of this level precedes `link`.
    #[inline(always)]
    fn reaches(&mut self, level: usize, link: Pair) -> bool {
        self.spent += STEP_COST * u64::from((2 * self.queues[level].len).ilog2());
        let queue = self.queue(level);
        let before = queue.partition_point(|other| other.x < link.x);
        (before > 0) & (queue[before.saturating_sub(1)].y < link.y)
    }

    /// The highest level with a pair that precedes `link`. It is most often the highest whose corner does, or is next
    /// to that or to `hint`.
    #[inline(always)]
    fn level_before(&mut self, link: Pair, hint: usize) -> usize {
        let precedes = |corner: &Pair| (corner.x < link.x) & (corner.y < link.y);
        let mut top = self.corners.len() - 1;
        if !precedes(&self.corners[top]) {
            let mut from = top.saturating_sub(NEAR_TOP);
            if !precedes(&self.corners[from]) {
                from = LANDMARK * (self.landmarks.partition_point(precedes) - 1);
                self.spent += STEP_COST * u64::from(top.ilog2());
            }
            top = from
                + self.corners[from + 1..top.min(from + LANDMARK)].iter().filter(|corner| precedes(corner)).count();
        }
        let (mut low, mut high) = (0, top);
        for guess in [top, top.wrapping_sub(1), hint, hint + 1, hint.wrapping_sub(1), top.wrapping_sub(NEAR_TOP)] {
            if low == high {
                return low;
            } else if low < guess && guess <= high {
                (low, high) = if self.reaches(guess, link) { (guess, high) } else { (low, guess - 1) };
            }
        }
        while low < high {
            let middle = (low + high).div_ceil(2);
            (low, high) = if self.reaches(middle, link) { (middle, high) } else { (low, middle - 1) };
        }
        low
    }

    /// The frequent step: each live pair offers the first pair of the symbol that follows it.
    #[inline(always)]
    fn offer(&self, simd: impl Simd, cx: &Cx, next: &[Successors; 2], offers: &mut Buf<(Pair, u32)>) -> Result<()> {
        offers.truncate(0);
        offers.reserve(self.live as usize)?;
        for level in 0..self.queues.len() {
            for link in self.queue(level) {
                let offer = Pair { x: next[0].after(simd, link.x), y: next[1].after(simd, link.y) };
                if offer.x.max(offer.y) != u32::MAX {
                    offers.push((offer, level as u32 + 1))?;
                }
                cx.tick(OFFER_COST as usize)?;
            }
        }
        Ok(())
    }

    /// The paper's Insert-Inv.
    #[inline(always)]
    fn insert(&mut self, link: Pair, level: usize, symbol: usize) -> Result<()> {
        self.spent += 2 * STEP_COST;
        if level == self.queues.len() {
            self.queues.push(Queue { start: self.pool.len() as u32, len: 1 })?;
            self.pool.push(link)?;
            self.corners.push(link)?;
            self.live += 1;
        } else {
            let queue = self.queue(level);
            let (len, at) = (queue.len(), queue.partition_point(|other| other.x < link.x));
            let dominates = |other: &Pair| other.dominates(link);
            if queue[at.saturating_sub(1)..len.min(at + 1)].iter().any(dominates) {
                return Ok(());
            }
            let kept = at + queue[at..].iter().take_while(|other| other.y >= link.y).count();
            let mut start = self.queues[level].start as usize;
            if kept == at && len.is_power_of_two() {
                let moved = self.pool.len();
                self.pool.pad_to(moved + 2 * len, link)?;
                self.pool.copy_within(start..start + len, moved);
                start = moved;
            }
            if kept != at + 1 && kept < len {
                self.pool.copy_within(start + kept..start + len, start + at + 1);
                self.spent += (len - kept) as u64 / 4;
            }
            self.pool[start + at] = link;
            let corner = &mut self.corners[level];
            *corner = Pair { x: corner.x.min(link.x), y: corner.y.min(link.y) };
            self.queues[level] = Queue { start: start as u32, len: (len + 1 - (kept - at)) as u32 };
            self.live = self.live + 1 - (kept - at) as u64;
        }
        if level.is_multiple_of(LANDMARK) {
            self.landmarks.pad_to(level / LANDMARK + 1, link)?;
            self.landmarks[level / LANDMARK] = self.corners[level];
        }
        let mark = TrailPair { x: link.x, y: link.y, level: level as u32, symbol: symbol as u32 };
        self.trail.as_mut().map_or(Ok(()), |trail| trail.push(mark))
    }
}
