//! Finding the level of the tuple at hand: the lowest, from the floor up, whose front has no tuple before it.

use super::Search;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;

/// A matching tuple's level, and the label of a tuple before it on the level below.
#[derive(Clone, Copy)]
pub struct Reach {
    pub level: u32,
    /// `None` if the tuple is dominated by another of its symbol, or too low to matter.
    pub before: Option<u32>,
}

impl Search<'_, '_> {
    /// The reach of the tuple at hand. It looks at the top first, where similar sides have nearly all their tuples.
    pub(super) fn reach(&mut self, cx: &Cx) -> Result<Reach> {
        /// The longest step down from the top.
        const NEAR_TOP: usize = 4;
        let mut high = self.fronts.height();
        if let Some(reach) = self.step_down(cx, &mut high, NEAR_TOP)? {
            return Ok(reach);
        }
        let guess = if high - self.floor < self.plan.cached_levels { high } else { self.guesses.level_of(&self.tuple) };
        if (self.floor..high).contains(&guess) {
            if let Some(before) = self.find_before(cx, guess)? {
                return self.reach_from(cx, guess + 1, Some(before));
            }
            high = guess;
            if let Some(reach) = self.step_down(cx, &mut high, self.plan.cached_levels)? {
                return Ok(reach);
            }
        }
        self.bisect(cx, self.floor, high, None)
    }

    /// The reach, if the level is at most `high` and steps that double up to `longest` get below it. Otherwise `high` is
    /// lowered to where they got.
    fn step_down(&mut self, cx: &Cx, high: &mut usize, longest: usize) -> Result<Option<Reach>> {
        let mut step = 1;
        while step <= longest && self.floor + step <= *high {
            if let Some(before) = self.find_before(cx, *high - step)? {
                return self.bisect(cx, *high - step + 1, *high, Some(before)).map(Some);
            }
            *high -= step;
            step *= 2;
        }
        Ok(None)
    }

    /// The reach, given that the level is at least `low`, and mostly just that. `before` goes with the level `low`.
    pub(super) fn reach_from(&mut self, cx: &Cx, mut low: usize, mut before: Option<u32>) -> Result<Reach> {
        let mut step = 1;
        while let Some(found) = self.find_before(cx, low + step - 1)? {
            before = Some(found);
            low += step;
            step *= 2;
        }
        self.bisect(cx, low, low + step - 1, before)
    }

    /// The reach, given that the level is in `low..=high`. `before` goes with the level `low`.
    fn bisect(&mut self, cx: &Cx, mut low: usize, mut high: usize, mut before: Option<u32>) -> Result<Reach> {
        while low < high {
            let middle = low + (high - low) / 2;
            match self.find_before(cx, middle)? {
                Some(found) => (low, before) = (middle + 1, Some(found)),
                None => high = middle,
            }
        }
        Ok(Reach { level: low as u32, before })
    }

    /// The label of a tuple of this level that precedes the one at hand.
    pub(super) fn find_before(&mut self, cx: &Cx, level: usize) -> Result<Option<u32>> {
        let found = self.fronts.find_before(cx, level, &self.tuple);
        self.spend(cx, 0)?;
        Ok(found.map(|slot| self.fronts.label(level, slot)))
    }
}
