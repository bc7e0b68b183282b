//! The methods that find a longest chain. All take symbols and positions, and none knows about C.
//!
//! A *chain* is a common increasing subsequence. The *level* of a matching pair is the length of the longest chain that
//! ends in it. A pair *dominates* another of its level if neither of its positions is later.

mod auto;
pub mod duraj;
pub mod prefix_table;
mod probe;
pub mod quadratic;
mod successors;
pub mod sweep;
pub mod tiny;
mod trail;

use crate::context::Cx;
use crate::error::Result;
use crate::prepare::problem::{Problem, Region};
use crate::sys::Buf;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    Auto,
    Duraj,
    Quadratic,
}

/// A matching pair: a position in `a` and one in `b`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Link {
    pub x: u32,
    pub y: u32,
}

pub type Chain<'m> = Buf<'m, Link>;

/// What is asked of an engine.
#[derive(Clone, Copy)]
pub struct Goal {
    /// A shorter answer is of no interest, and may come back shorter still.
    pub least: usize,
    /// The answer is known to be no longer.
    pub most: usize,
    /// Whether the chain is wanted, and not only its length.
    pub trace: bool,
}

/// For the progress bar: about what writing out a chain costs, as a share of what finding its length did.
const UNFOLDING_SHARE: f64 = 0.6;

impl Goal {
    /// Tells the progress bar that the length needs `left` more cycles after `spent`, and that any regions follow.
    fn expect(self, cx: &Cx, spent: u64, left: u64) {
        let unfolding = if self.trace { UNFOLDING_SHARE * (spent as f64 + left as f64) } else { 0.0 };
        cx.expect(left.saturating_add(unfolding as u64));
    }
}

/// A stretch of a longest chain.
pub enum Part<'m> {
    Known(Chain<'m>),
    /// Any longest chain of this region. Leaving it for later is what keeps memory linear.
    Within(Region),
}

pub struct Answer<'m> {
    pub length: usize,
    /// If the goal was to trace, the parts of the chain, each with its place in it.
    pub parts: Buf<'m, (Range<usize>, Part<'m>)>,
}

impl<'m> Answer<'m> {
    fn of_length(cx: &Cx<'m, '_>, length: usize) -> Self {
        Self { length, parts: cx.buf() }
    }

    fn of_chain(cx: &Cx<'m, '_>, chain: Chain<'m>) -> Result<Self> {
        let mut answer = Self::of_length(cx, chain.len());
        answer.parts.push((0..chain.len(), Part::Known(chain)))?;
        Ok(answer)
    }
}

impl Algorithm {
    pub fn solve<'m>(self, cx: &Cx<'m, '_>, problem: &Problem<'m>, goal: Goal) -> Result<Answer<'m>> {
        match self {
            Self::Auto => auto::solve(cx, problem, goal),
            Self::Duraj => duraj::solve(cx, problem, goal),
            Self::Quadratic => quadratic::solve(cx, problem, goal),
        }
    }

    /// Writes out the chain of a traced answer to `problem`, solving the regions that it left for later.
    pub fn unfold<'m>(self, cx: &Cx<'m, '_>, problem: &Problem<'m>, mut answer: Answer<'m>) -> Result<Chain<'m>> {
        let mut chain = cx.filled(answer.length, Link::default())?;
        let (mut pending, mut offset, mut expected) = (cx.buf(), 0, 0.0);
        loop {
            let share = cx.meter.map_or(0.0, |meter| UNFOLDING_SHARE * meter.spent() / answer.parts.len() as f64);
            while let Some((place, part)) = answer.parts.pop() {
                let place = offset + place.start..offset + place.end;
                match part {
                    Part::Known(links) => chain[place].copy_from_slice(&links),
                    Part::Within(region) => {
                        pending.push((region, place, share))?;
                        expected += share;
                    }
                }
            }
            let Some((region, place, share)) = pending.pop() else { return Ok(chain) };
            expected -= share;
            if let Some(meter) = cx.meter {
                meter.expect(share);
                meter.expect_later(expected.max(0.0));
            }
            let goal = Goal { least: place.len(), most: place.len(), trace: true };
            (answer, offset) = (self.solve(cx, &problem.restrict(cx, &region)?, goal)?, place.start);
            assert_eq!(answer.length, place.len(), "a region holds the chain that was found in it");
        }
    }
}
