//! A front of many tuples: wide blocks, and an index of the box around each.
//!
//! A question passes over the blocks whose boxes rule them out. The boxes of a *group* of blocks are laid out as two
//! blocks themselves, so one step tests them all. A removed tuple leaves a hole, and boxes only grow, so the front is
//! sorted into new boxes when the blocks that were searched have cost more than that would.

use super::block::{Rows, VACANT, Wide, lanes_of};
use crate::runtime::simd::Simd;

/// The lanes of a block, and the blocks of a group.
pub const WIDTH: usize = 64;
const GROUP: usize = 16;

/// Sorting a tuple costs about a third of what searching this many blocks does.
const SEARCHES_PER_TUPLE: usize = 24;
/// Sorting cannot gain much until one tuple in this many is new.
const STALE_DIVISOR: usize = 16;

/// The counters, which count since the last sorting. They take a cache line, which keeps the next front aligned.
const SEARCHED: usize = 0;
const ADDED: usize = 1;
const COUNTERS: usize = 16;

pub struct Large<'p> {
    /// The number of coordinates, and one for the label.
    rows: usize,
    /// The slots in use, holes included.
    len: usize,
    blocks: &'p mut [u32],
    /// For each group, a block of the least coordinates and one of the greatest. Those are kept as their distance from
    /// the last position, so that both only fall, and both start as `VACANT`.
    boxes: &'p mut [u32],
    counters: &'p mut [u32],
}

/// The words of a front with room for `capacity` tuples.
pub fn size(rows: usize, capacity: usize) -> usize {
    let boxes = capacity.div_ceil(WIDTH * GROUP).saturating_mul(2 * (rows - 1) * GROUP);
    rows.saturating_mul(capacity).saturating_add(boxes).saturating_add(COUNTERS)
}

impl<'p> Large<'p> {
    /// The front that starts `words`.
    #[inline(always)]
    pub fn new(words: &'p mut [u32], rows: usize, capacity: usize, len: usize) -> Self {
        let (blocks, rest) = words[..size(rows, capacity)].split_at_mut(rows * capacity);
        let (counters, boxes) = rest.split_at_mut(COUNTERS);
        Self { rows, len, blocks, boxes, counters }
    }

    /// The slot of a tuple that precedes `bound`, and the number of steps that it took.
    #[inline(always)]
    pub fn find_before(&mut self, simd: impl Simd, bound: &[u32]) -> (Option<usize>, usize) {
        let mut searched = 0;
        let mut found = None;
        // The latest tuples are the likeliest.
        'groups: for group in (0..self.groups()).rev() {
            for lane in lanes_of(Wide::<GROUP, _>(simd).before(&self.boxes[self.lows(group)..], bound.iter().copied()))
            {
                let first = (group * GROUP + lane) * WIDTH;
                searched += 1;
                let bits = Wide::<WIDTH, _>(simd).before(&self.blocks[first * self.rows..], bound.iter().copied());
                if bits != 0 {
                    found = Some(first + bits.trailing_zeros() as usize);
                    break 'groups;
                }
            }
        }
        (found, self.count(searched))
    }

    /// Removes the tuples that `tuple` dominates. Returns the slot of one, and the number of steps that it took.
    #[inline(always)]
    pub fn remove_dominated(&mut self, simd: impl Simd, tuple: &[u32]) -> (Option<usize>, usize) {
        let mut searched = 0;
        let mut hole = None;
        for group in 0..self.groups() {
            let distances = tuple.iter().map(|position| VACANT - position);
            for lane in lanes_of(Wide::<GROUP, _>(simd).before(&self.boxes[self.highs(group)..], distances)) {
                let first = (group * GROUP + lane) * WIDTH;
                let block = &mut self.blocks[first * self.rows..][..self.rows * WIDTH];
                searched += 1;
                for lane in lanes_of(Wide::<WIDTH, _>(simd).dominated(block, tuple)) {
                    // One vacant coordinate is enough to fail both questions.
                    block[lane] = VACANT;
                    hole = Some(first + lane);
                }
            }
        }
        (hole, self.count(searched))
    }

    /// Widens a box to hold the tuple that was put in this slot.
    #[inline(always)]
    pub fn enclose(&mut self, slot: usize) {
        let (group, lane) = (slot / WIDTH / GROUP, slot / WIDTH % GROUP);
        let (lows, highs) = (self.lows(group) + lane, self.highs(group) + lane);
        let first = slot / WIDTH * WIDTH * self.rows + slot % WIDTH;
        for row in 0..self.rows - 1 {
            let position = self.blocks[first + row * WIDTH];
            let low = &mut self.boxes[lows + row * GROUP];
            *low = position.min(*low);
            let high = &mut self.boxes[highs + row * GROUP];
            *high = (VACANT - 1 - position).min(*high);
        }
        self.counters[ADDED] = self.counters[ADDED].saturating_add(1);
    }

    pub fn needs_sorting(&self) -> bool {
        let (searched, added) = (self.counters[SEARCHED] as usize, self.counters[ADDED] as usize);
        self.len > 2 * WIDTH && searched / SEARCHES_PER_TUPLE > self.len && added > self.len / STALE_DIVISOR
    }

    pub fn reset_counters(&mut self) {
        self.counters.fill(0);
    }

    /// Records the blocks that a question searched, and returns its steps.
    #[inline(always)]
    fn count(&mut self, searched: usize) -> usize {
        self.counters[SEARCHED] = self.counters[SEARCHED].saturating_add(searched as u32);
        searched + self.groups()
    }

    #[inline(always)]
    fn groups(&self) -> usize {
        self.len.div_ceil(WIDTH * GROUP)
    }

    #[inline(always)]
    fn lows(&self, group: usize) -> usize {
        2 * group * (self.rows - 1) * GROUP
    }

    #[inline(always)]
    fn highs(&self, group: usize) -> usize {
        self.lows(group) + (self.rows - 1) * GROUP
    }
}
