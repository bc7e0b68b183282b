//! Where a sweep starts: from nothing, or from where the probe stopped.

use super::trail::{Sampling, Trail};
use crate::model::pair::LivePair;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;

/// The first symbols of a problem, already passed.
pub struct Head<'m> {
    /// How many they are.
    pub symbols: usize,
    /// The paper's queues after them, sorted by x. The first pair is the only one of the lowest level, and precedes all
    /// the elements to come.
    pub pairs: Buf<'m, LivePair>,
    /// A pair of the highest level.
    pub top: LivePair,
    /// If the chain is wanted, what it will be read from. The sweep adds to it.
    pub trail: Option<Trail<'m>>,
}

impl<'m> Head<'m> {
    /// No symbol is passed. It has a trail if it is given a `sampling`.
    pub fn origin(cx: &Cx<'m, '_>, sampling: Option<Sampling>) -> Result<Self> {
        let trail = sampling.map(|sampling| Trail::new(cx, sampling));
        Ok(Self { symbols: 0, pairs: cx.filled(1, LivePair::ORIGIN)?, top: LivePair::ORIGIN, trail })
    }
}
