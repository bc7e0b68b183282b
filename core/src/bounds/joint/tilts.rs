//! How each symbol's weight is split among the sides, and the search for the tilts that split it best.

use super::heaviest::{Heaviest, LANES, Lanes, add, least};
use crate::model::side::Side;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;
use std::array::from_fn;

/// How many steps each lane's tilts lie from the first lane's. Near lanes serve long chains, and far ones their ends.
const STEPS: [f64; LANES] = [0.0, 1.0, -1.0, 6.0, -6.0, 36.0, -36.0, 216.0];
/// The search for tilts halves its step from the first of these, so many times.
const FIRST_STEP: f64 = 0.25;
const HALVINGS: usize = 8;

/// The constants that the bound's choices rest on. `strategy::tuning` has their values.
#[derive(Clone, Copy, Debug)]
pub struct Costs {
    /// The sample has one in so many of each symbol's elements.
    pub sample_divisor: usize,
    /// With fewer elements than this for each symbol of a side, its counts say too little.
    pub least_repeats: usize,
    /// The bound is wanted only if it seems to beat the runs by this many parts in a thousand.
    pub least_gain: u64,
}

/// The tilt of each side that gives a sample the least bound. `None` if that is hardly below the sample's runs.
pub fn find_tilts<'m>(cx: &Cx<'m, '_>, costs: &Costs, sides: &[Side], unit_bits: u32) -> Result<Option<Buf<'m, f64>>> {
    let mut samples = cx.with_capacity(sides.len())?;
    for side in sides {
        samples.push(side.thinned(cx, costs.sample_divisor)?.in_order(cx)?)?;
    }
    let bounds_for = |tilts: &[[f64; LANES]]| {
        let mut sum = [0; LANES];
        for (sample, weights) in samples.iter().zip(split(cx, sides, tilts, unit_bits)?.iter()) {
            let mut runs = Heaviest::new(cx, weights.len())?;
            runs.prepend(cx, sample, weights)?;
            sum = add(sum, runs.from(0));
        }
        Ok(sum)
    };

    let (mut tilts, mut bound, mut step) = (cx.filled(sides.len(), 1.0)?, u32::MAX, FIRST_STEP);
    for _ in 0..HALVINGS {
        // Only the tilts' ratios matter, so one side need not have a turn.
        for side in 1..sides.len() {
            let tried = around(cx, &tilts, step, side)?;
            let bounds = bounds_for(&tried)?;
            bound = least(bounds);
            let best = bounds.iter().position(|&other| other == bound).expect("one is the least");
            tilts.iter_mut().zip(tried.iter()).for_each(|(tilt, tried)| *tilt = tried[best]);
        }
        step /= 2.0;
    }
    let each_alone = cx.collect(sides.len(), |side| from_fn(|lane| f64::from(lane % sides.len() == side)))?;
    let by_runs = u64::from(least(bounds_for(&each_alone)?));
    let gain = by_runs.saturating_sub(bound.into());
    Ok((1000 * gain >= costs.least_gain * by_runs).then_some(tilts))
}

/// By side and lane, tilts around these. Lane 0 has them as they are.
///
/// In each other lane, one side's tilt is moved by that lane's `STEPS`. The sides take turns, from `first` on, with two
/// lanes each: one up and one down.
pub fn around<'m>(cx: &Cx<'m, '_>, tilts: &[f64], step: f64, first: usize) -> Result<Buf<'m, [f64; LANES]>> {
    let mut lanes = cx.collect(tilts.len(), |side| [tilts[side]; LANES])?;
    for (lane, steps) in STEPS.into_iter().enumerate().skip(1) {
        let turn = (lane - 1) / 2;
        let tilt = &mut lanes[(first + turn) % tilts.len()][lane];
        let factor = 1.0 + step * steps.abs();
        *tilt = if steps > 0.0 { *tilt * factor } else { *tilt / factor };
    }
    Ok(lanes)
}

/// By side and symbol, the weights for these tilts.
pub fn split<'m>(
    cx: &Cx<'m, '_>,
    sides: &[Side],
    tilts: &[[f64; LANES]],
    unit_bits: u32,
) -> Result<Buf<'m, Buf<'m, Lanes>>> {
    let mut weights = cx.with_capacity(sides.len())?;
    for side in sides {
        weights.push(cx.filled(side.symbols(), [0; LANES])?)?;
    }
    for symbol in 0..sides[0].symbols() {
        for lane in 0..LANES {
            let claim = |side: usize| tilts[side][lane] / sides[side].elements(symbol).len() as f64;
            let all_claims: f64 = (0..sides.len()).map(claim).sum();
            // The first side gets what the others leave, so the parts add up exactly.
            let mut left = 1 << unit_bits;
            for side in 1..sides.len() {
                let part = (claim(side) / all_claims * f64::from(1 << unit_bits)) as u32;
                weights[side][symbol][lane] = part.min(left);
                left -= part.min(left);
            }
            weights[0][symbol][lane] = left;
        }
        cx.tick(20 * LANES * sides.len())?;
    }
    Ok(weights)
}
