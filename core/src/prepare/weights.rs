//! Weights become whole numbers of a unit, so that their sums are exact and do not depend on the order of adding.
//!
//! The unit is a power of two, chosen for each group so that its positive weights come to between 2^61 and 2^62 units.
//! It is thus at most 1 while they add up to less than 2^62, and whole weights are not rounded.

use super::line::Gather;
use super::scan::{BLOCK, blocks};
use crate::runtime::context::Cx;
use crate::runtime::error::{Error, Result};

/// About what a weight costs in each pass, in cycles.
const COST: usize = 6;
/// The units in the greatest power of two that a total reaches. The bits to spare absorb all rounding.
const UNITS: f64 = (1u64 << 61) as f64;
/// The least positive `f64`, of which all others are multiples.
const LEAST_UNIT: f64 = f64::from_bits(1);

/// A column of weights.
#[derive(Clone, Copy)]
pub struct Weights<'a> {
    pub keys: &'a dyn Gather,
    /// Replaces each key with the bits of the `f64` that it stands for.
    pub decode: fn(&mut [u64]),
}

/// The weight that a 1 stands for.
#[derive(Clone, Copy)]
pub struct Unit(f64);

impl Unit {
    pub const ONE: Self = Self(1.0);

    fn for_total(total: f64) -> Self {
        let exponent_bits = f64::INFINITY.to_bits();
        // A total that passed `Weights::check` may still overflow when it is added in another order.
        let power_of_two = f64::from_bits(total.min(f64::MAX).to_bits() & exponent_bits);
        Self((power_of_two / UNITS).max(LEAST_UNIT))
    }

    /// The nearest number of units, but at least one for a positive weight.
    fn count(self, weight: f64) -> u64 {
        // Twice the count, cut to a whole number, shows which way to round without a call to the maths library.
        let halves = (weight.max(0.0) / self.0 * 2.0) as i64 as u64;
        halves.div_ceil(2).max(u64::from(weight > 0.0))
    }

    /// What `count` units weigh. Rounding must not carry that to infinity.
    #[inline]
    pub fn times(self, count: u64) -> f64 {
        (count as i64 as f64 * self.0).min(f64::MAX)
    }
}

impl Weights<'_> {
    /// Refuses an infinite weight, and positive weights whose total overflows.
    pub fn check(&self, cx: &Cx) -> Result<()> {
        if !self.keys.may_hold_nan() {
            // They are integers.
            return Ok(());
        }
        let (mut index, mut total) = (0, 0.0);
        let mut decoded = [0; BLOCK];
        blocks(cx, self.keys, COST, |keys| {
            let decoded = &mut decoded[..keys.len()];
            decoded.copy_from_slice(keys);
            (self.decode)(decoded);
            for weight in decoded.iter().copied().map(f64::from_bits) {
                if weight.is_infinite() {
                    return Err(Error::InfiniteWeight(index));
                }
                total += weight.max(0.0);
                index += 1;
            }
            Ok(())
        })?;
        // An x87 register holds a greater total without becoming infinite.
        if total <= f64::MAX { Ok(()) } else { Err(Error::WeightOverflow) }
    }

    /// Turns the keys of one group's weights into numbers of a unit. A weight of 0 or less becomes 0.
    pub fn count_units(&self, cx: &Cx, keys: &mut [u64]) -> Result<Unit> {
        let mut total = 0.0;
        cx.stretches(keys.len(), COST, |stretch| {
            let keys = &mut keys[stretch];
            (self.decode)(keys);
            total += keys.iter().map(|&bits| f64::from_bits(bits).max(0.0)).sum::<f64>();
            Ok(())
        })?;
        let unit = Unit::for_total(total);
        cx.stretches(keys.len(), COST, |stretch| {
            keys[stretch].iter_mut().for_each(|bits| *bits = unit.count(f64::from_bits(*bits)));
            Ok(())
        })?;
        Ok(unit)
    }
}
