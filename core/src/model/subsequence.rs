//! A result as the caller gets it.

use super::pair::Pair;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Arena;

/// A longest common subsequence, as its indices in each sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subsequence {
    /// Those of the first sequence, then those of the second, and so on.
    indices: Vec<usize>,
    sequence_count: usize,
    /// The bits of the weight, unless that is the length. An `f64` would not be `Eq`.
    weight: Option<u64>,
}

impl Subsequence {
    /// `index(sequence, place)` gives each index. This must be the last allocation of its call.
    pub(crate) fn new(
        cx: &Cx,
        sequence_count: usize,
        len: usize,
        index: impl Fn(usize, usize) -> usize,
    ) -> Result<Self> {
        let mut indices = cx.arena.output(sequence_count.saturating_mul(len), size_of::<Self>())?;
        for sequence in 0..sequence_count {
            cx.stretches(len, 2, |places| {
                indices.extend(places.map(|place| index(sequence, place)));
                Ok(())
            })?;
        }
        Ok(Self { indices, sequence_count, weight: None })
    }

    /// `fill` is given room for the indices of each sequence in turn. This too must be the last allocation of its call.
    pub(crate) fn filled_by(
        cx: &Cx,
        sequence_count: usize,
        len: usize,
        fill: impl FnOnce(&mut [usize]) -> Result<()>,
    ) -> Result<Self> {
        let mut found = Self::new(cx, sequence_count, len, |_, _| 0)?;
        fill(&mut found.indices)?;
        Ok(found)
    }

    /// The same for one sequence, and so few indices that no context is needed.
    pub(crate) fn of_short(arena: &Arena, len: usize, fill: impl FnOnce(&mut [usize])) -> Result<Self> {
        let mut indices = arena.output(len, size_of::<Self>())?;
        indices.resize(len, 0);
        fill(&mut indices);
        Ok(Self { indices, sequence_count: 1, weight: None })
    }

    pub(crate) fn of_chain(cx: &Cx, chain: &[Pair]) -> Result<Self> {
        debug_assert!(chain.is_sorted_by(|pair, next| pair.precedes(*next)));
        Self::new(cx, 2, chain.len(), |sequence, place| {
            let position = if sequence == 0 { chain[place].x } else { chain[place].y };
            position as usize - 1
        })
    }

    pub(crate) fn with_weight(self, weight: f64) -> Self {
        let weight = (weight != self.len() as f64).then_some(weight.to_bits());
        Self { weight, ..self }
    }

    /// The total weight of the rows that [`Solver::chain`](crate::Solver::chain) gave. For any other call, the length.
    pub fn weight(&self) -> f64 {
        self.weight.map_or(self.len() as f64, f64::from_bits)
    }

    /// The number of elements in the subsequence.
    pub fn len(&self) -> usize {
        self.indices.len() / self.sequence_count
    }

    /// Whether it has no elements.
    pub fn is_empty(&self) -> bool {
        self.indices.is_empty()
    }

    /// The number of sequences that it is common to.
    pub fn sequence_count(&self) -> usize {
        self.sequence_count
    }

    /// Its indices in one of the sequences, counted from 0. For a pair, `a` is 0 and `b` is 1. They rise, but for
    /// points with an x or groups.
    ///
    /// # Panics
    /// If `sequence` is not below [`sequence_count`](Self::sequence_count).
    pub fn indices(&self, sequence: usize) -> &[usize] {
        assert!(sequence < self.sequence_count, "there is no sequence {sequence}");
        let len = self.len();
        &self.indices[sequence * len..][..len]
    }
}
