//! A stage before it runs.

use super::costs::{BatchCosts, Costs};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Frequent,
    Sparse,
    Dense,
}

impl Kind {
    pub fn batch_costs(self, costs: &Costs) -> BatchCosts {
        debug_assert!(self != Self::Frequent);
        if self == Self::Dense { costs.dense } else { costs.sparse }
    }
}

#[derive(Clone)]
pub struct Plan {
    pub symbols: Range<usize>,
    pub kind: Kind,
    /// The most pairs that it can add to a chain.
    pub gain: usize,
    /// No pair is more levels above the round's lowest when the stage ends. The band sets this.
    pub height: usize,
    /// The cycles expected.
    pub cost: u64,
    /// For a batch: its matching pairs, and its rows times its blocks of slots.
    pub pairs: u64,
    pub blocks: f64,
    /// How much it gets done: what its symbols would cost by themselves, each frequent or in a sparse batch.
    pub worth: f64,
}

impl Plan {
    /// One that has no symbols yet.
    pub fn empty(kind: Kind, first: usize) -> Self {
        Self { symbols: first..first, kind, gain: 0, height: 0, cost: 0, pairs: 0, blocks: 0.0, worth: 0.0 }
    }

    /// Stages take different symbols, so they are compared by what they cost for what they get done.
    pub fn price(&self) -> f64 {
        self.cost as f64 / self.worth
    }
}
