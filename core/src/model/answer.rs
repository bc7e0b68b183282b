//! What is asked of an engine, and what it gives back.

use super::pair::Chain;
use super::problem::Region;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;
use std::ops::Range;

/// What is asked of an engine.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    /// A shorter answer is of no interest, and may come back shorter still.
    pub least: usize,
    /// The answer is known to be no longer.
    pub most: usize,
    /// Whether the chain is wanted, and not only its length.
    pub trace: bool,
}

/// How an engine ended, if it did not fail. What happens next is for `strategy` to say.
#[must_use]
pub enum Outcome<T> {
    Done(T),
    /// It has spent its budget, or seems to need more.
    TooCostly,
    /// It needs more memory than it was given.
    OutOfRoom,
}

impl<T> Outcome<T> {
    pub fn done(self) -> Option<T> {
        if let Self::Done(value) = self { Some(value) } else { None }
    }
}

/// A stretch of a longest chain.
pub struct Part<'m> {
    /// Where its pairs stand in the chain.
    pub places: Range<usize>,
    pub pairs: Pairs<'m>,
}

pub enum Pairs<'m> {
    Known(Chain<'m>),
    /// Any longest chain of this region. Leaving it for later is what keeps memory linear.
    Within(Region),
}

pub struct Answer<'m> {
    pub length: usize,
    /// If the goal was to trace, the parts of the chain, in any order.
    pub parts: Buf<'m, Part<'m>>,
    /// For the progress bar, about what the regions among them will cost, in cycles.
    pub unfolding_cost: u64,
}

impl<'m> Answer<'m> {
    pub fn of_length(cx: &Cx<'m, '_>, length: usize) -> Self {
        Self { length, parts: cx.buf(), unfolding_cost: 0 }
    }

    pub fn of_chain(cx: &Cx<'m, '_>, chain: Chain<'m>) -> Result<Self> {
        let mut answer = Self::of_length(cx, chain.len());
        answer.parts.push(Part { places: 0..chain.len(), pairs: Pairs::Known(chain) })?;
        Ok(answer)
    }
}
