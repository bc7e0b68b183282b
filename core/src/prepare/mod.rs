//! Element types and orders become symbols here, so no engine knows about them.

pub mod alphabet;
pub mod compare;
pub mod line;
pub mod rank;
pub mod scan;
pub mod weights;

use crate::runtime::error::Result;

/// A sequence as keys: `u64`s that rise where the chain must rise, and are equal just where the values are.
pub trait Keys: Sync {
    fn len(&self) -> usize;

    /// Fills `keys` with those of the elements from `start` on. Fails at the first NaN among them.
    fn read(&self, start: usize, keys: &mut [u64]) -> Result<()>;

    /// Whether `read` can fail.
    fn may_hold_nan(&self) -> bool;
}
