//! A guess at a tuple's level, which spares a bisection over more fronts than the cache holds.
//!
//! Where sides are alike, levels rise along each of them. A tuple far below the top is then held down by its earliest
//! position, and lies near the level that was the top when the search passed that position.

use super::fronts::Fronts;
use crate::model::group::Group;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;

/// Positions share a guess in stretches of this many.
const STRETCH: usize = 8;
/// The very top is often held by tuples that have strayed far ahead in one side. This far down they have company.
const LAG: usize = 3;
/// So many tuples of a front tell well enough where it lies.
const SAMPLE: usize = 4;
const UNKNOWN: u32 = u32::MAX;

pub struct Guesses<'m> {
    /// For each side and stretch, the last level whose earliest position was seen there.
    levels: Buf<'m, Buf<'m, u32>>,
}

impl<'m> Guesses<'m> {
    pub fn new(cx: &Cx<'m, '_>, group: &Group) -> Result<Self> {
        let mut levels = cx.with_capacity(group.sides.len())?;
        for side in group.sides.iter() {
            levels.push(cx.filled(side.end as usize / STRETCH + 1, UNKNOWN)?)?;
        }
        Ok(Self { levels })
    }

    /// Takes note that the fronts are about to grow by a level.
    pub fn note(&mut self, fronts: &Fronts) {
        let Some(level) = fronts.height().checked_sub(LAG + 1) else { return };
        for (side, levels) in self.levels.iter_mut().enumerate() {
            let slots = (0..fronts.len(level).min(SAMPLE)).filter(|&slot| !fronts.is_hole(level, slot));
            let earliest = slots.map(|slot| fronts.coordinate(level, slot, side)).min();
            levels[earliest.unwrap_or(0) as usize / STRETCH] = level as u32;
        }
    }

    /// The guess for a tuple. Any number may come back.
    pub fn level_of(&self, tuple: &[u32]) -> usize {
        let guesses = self.levels.iter().zip(tuple).map(|(levels, &position)| levels[position as usize / STRETCH]);
        guesses.min().unwrap_or(0) as usize
    }
}
