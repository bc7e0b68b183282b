//! The undominated tuples of every level.
//!
//! There can be a million fronts of one tuple, or fifty of a million. A small front is one block, which doubles up to
//! `NARROW` lanes, and any other is `Large`. A block's last row holds the tuples' labels. All share one pool of words.

use super::block::{Narrow, Rows, VACANT, lanes_of};
use super::large::{self, Large, WIDTH};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::dispatch;
use crate::runtime::sys::Buf;

const NARROW: usize = 8;
/// Large fronts start on a multiple of this many words, which is a cache line.
const LINE: usize = 16;
/// About what a question to one block costs for each row, in cycles.
const ROW_COST: usize = 6;

#[derive(Clone, Copy)]
struct Front {
    /// Its first word in the pool.
    start: usize,
    /// The slots in use. In a large front some may be holes.
    len: u32,
    /// It has 2^`class` slots.
    class: u32,
}

impl Front {
    #[inline(always)]
    fn capacity(self) -> usize {
        1 << self.class
    }

    #[inline(always)]
    fn is_large(self) -> bool {
        self.capacity() > NARROW
    }
}

pub struct Fronts<'m> {
    /// The number of coordinates, and one for the label.
    rows: usize,
    levels: Buf<'m, Front>,
    pool: Buf<'m, u32>,
    /// Room that fronts have left, by class.
    free: [Buf<'m, usize>; 32],
    /// The slots of a front that is being moved, in their low halves.
    moving: Buf<'m, u64>,
    /// The cycles that questions have taken since `take_cost`.
    cost: usize,
}

impl<'m> Fronts<'m> {
    pub fn new(cx: &Cx<'m, '_>, coordinates: usize) -> Self {
        let free = std::array::from_fn(|_| cx.buf());
        Self { rows: coordinates + 1, levels: cx.buf(), pool: cx.buf(), free, moving: cx.buf(), cost: 0 }
    }

    /// Makes room for so many levels of few tuples, so that similar sides never have their pool copied.
    pub fn reserve_levels(&mut self, count: usize) -> Result<()> {
        self.levels.reserve(count)?;
        self.pool.reserve(count.saturating_mul(2 * self.rows))
    }

    /// The lowest level that has no tuple.
    pub fn height(&self) -> usize {
        self.levels.len()
    }

    /// The slots that a level uses. The first coordinate of a hole is past every position.
    pub fn len(&self, level: usize) -> usize {
        self.levels.get(level).map_or(0, |front| front.len as usize)
    }

    pub fn is_hole(&self, level: usize, slot: usize) -> bool {
        self.coordinate(level, slot, 0) == VACANT
    }

    pub fn take_cost(&mut self) -> usize {
        std::mem::take(&mut self.cost)
    }

    #[inline(always)]
    pub fn coordinate(&self, level: usize, slot: usize, row: usize) -> u32 {
        self.pool[self.word(self.levels[level], slot, row)]
    }

    #[inline(always)]
    pub fn tuple(&self, level: usize, slot: usize) -> impl Iterator<Item = u32> {
        (0..self.rows - 1).map(move |row| self.coordinate(level, slot, row))
    }

    #[inline(always)]
    pub fn label(&self, level: usize, slot: usize) -> u32 {
        self.coordinate(level, slot, self.rows - 1)
    }

    /// The slot of a tuple of this level whose every coordinate is less than that of `bound`.
    #[inline(always)]
    pub fn find_before(&mut self, cx: &Cx, level: usize, bound: &[u32]) -> Option<usize> {
        let front = *self.levels.get(level)?;
        let (block, limits) = (&self.pool[front.start..], bound.iter().copied());
        self.cost += ROW_COST * self.rows;
        let bits = match front.capacity() {
            1 => Narrow::<1>.before(block, limits),
            2 => Narrow::<2>.before(block, limits),
            4 => Narrow::<4>.before(block, limits),
            NARROW => Narrow::<NARROW>.before(block, limits),
            _ => {
                let (found, steps) = dispatch!(cx.isa, simd => self.large(front).find_before(simd, bound));
                self.cost += ROW_COST * self.rows * steps;
                return found;
            }
        };
        lanes_of(bits).next()
    }

    /// Adds a tuple to a level up to `height`, and removes those that it dominates. It may move the others.
    pub fn insert(&mut self, cx: &Cx, level: usize, tuple: &[u32], label: u32) -> Result<()> {
        debug_assert!(tuple.len() + 1 == self.rows && tuple.iter().all(|&position| position < VACANT));
        if level == self.height() {
            let start = self.allocate(cx, 0)?;
            self.levels.push(Front { start, len: 0, class: 0 })?;
        }
        // A tuple that this one dominates is likely to be near it, so its slot widens no box by much.
        let slot = match self.remove_dominated(cx, level, tuple) {
            Some(hole) => hole,
            None => {
                if self.len(level) == self.levels[level].capacity() {
                    self.relocate(cx, level, false)?;
                }
                self.levels[level].len += 1;
                self.len(level) - 1
            }
        };
        let front = self.levels[level];
        for (row, &value) in tuple.iter().chain([&label]).enumerate() {
            let word = self.word(front, slot, row);
            self.pool[word] = value;
        }
        if front.is_large() {
            let mut large = self.large(front);
            large.enclose(slot);
            if large.needs_sorting() {
                self.relocate(cx, level, true)?;
            }
        }
        Ok(())
    }

    /// Moves the last tuple of a small front into the slot of another.
    pub fn remove(&mut self, level: usize, slot: usize) {
        self.levels[level].len -= 1;
        let front = self.levels[level];
        debug_assert!(!front.is_large());
        for row in 0..self.rows {
            let (gap, last) = (self.word(front, slot, row), self.word(front, front.len as usize, row));
            self.pool[gap] = self.pool[last];
            self.pool[last] = VACANT;
        }
    }

    /// Returns one of the holes that this leaves, if any.
    #[inline(always)]
    fn remove_dominated(&mut self, cx: &Cx, level: usize, tuple: &[u32]) -> Option<usize> {
        let front = self.levels[level];
        let block = &self.pool[front.start..];
        self.cost += 2 * ROW_COST * self.rows;
        let bits = match front.capacity() {
            1 => Narrow::<1>.dominated(block, tuple),
            2 => Narrow::<2>.dominated(block, tuple),
            4 => Narrow::<4>.dominated(block, tuple),
            NARROW => Narrow::<NARROW>.dominated(block, tuple),
            _ => {
                let (hole, steps) = dispatch!(cx.isa, simd => self.large(front).remove_dominated(simd, tuple));
                self.cost += ROW_COST * self.rows * steps;
                return hole;
            }
        };
        // From the end, so that the tuple which fills a gap is one that stays.
        lanes_of(bits).for_each(|slot| self.remove(level, slot));
        None
    }

    #[inline(always)]
    fn word(&self, front: Front, slot: usize, row: usize) -> usize {
        front.start + slot / WIDTH * WIDTH * self.rows + row * WIDTH.min(front.capacity()) + slot % WIDTH
    }

    #[inline(always)]
    fn large(&mut self, front: Front) -> Large<'_> {
        Large::new(&mut self.pool[front.start..], self.rows, front.capacity(), front.len as usize)
    }
}

/// # Room in the pool
impl Fronts<'_> {
    /// Moves a front to where it has room to grow, closing its holes.
    #[cold]
    fn relocate(&mut self, cx: &Cx, level: usize, sorted: bool) -> Result<()> {
        let old = self.levels[level];
        let mut slots = self.moving.take();
        slots.truncate(0);
        slots.reserve(old.len as usize)?;
        cx.stretches(old.len as usize, 4, |range| {
            range.filter(|&slot| !self.is_hole(level, slot)).try_for_each(|slot| slots.push(slot as u64))
        })?;
        if sorted {
            self.sort_into_boxes(cx, level, &mut slots, 0)?;
        }
        let wanted = slots.len() + slots.len() / 4 + 1;
        let capacity = if wanted > NARROW { wanted.max(WIDTH) } else { wanted };
        let class = capacity.next_power_of_two().ilog2().min(u32::BITS - 1);
        let new = Front { start: self.allocate(cx, class)?, len: slots.len() as u32, class };
        for (slot, &old_slot) in slots.iter().enumerate() {
            for row in 0..self.rows {
                let (from, to) = (self.word(old, old_slot as u32 as usize, row), self.word(new, slot, row));
                self.pool[to] = self.pool[from];
            }
            if new.is_large() {
                self.large(new).enclose(slot);
            }
            cx.tick(2 * ROW_COST * self.rows)?;
        }
        // Growing leaves the tuples as badly sorted as they were, but the count of searches soon shows that again.
        if new.is_large() {
            self.large(new).reset_counters();
        }
        self.levels[level] = new;
        self.moving = slots;
        self.free[old.class as usize].push(old.start)
    }

    /// Orders `slots` as the leaves of a k-d tree, so that each block's tuples lie close together.
    fn sort_into_boxes(&self, cx: &Cx, level: usize, slots: &mut [u64], row: usize) -> Result<()> {
        if slots.len() <= WIDTH {
            return Ok(());
        }
        for entry in slots.iter_mut() {
            let slot = *entry as u32;
            *entry = u64::from(self.coordinate(level, slot as usize, row)) << 32 | u64::from(slot);
        }
        let middle = (slots.len() / 2).next_multiple_of(WIDTH);
        slots.select_nth_unstable(middle);
        cx.tick(16 * slots.len())?;
        let (low, high) = slots.split_at_mut(middle);
        let next_row = (row + 1) % (self.rows - 1);
        self.sort_into_boxes(cx, level, low, next_row)?;
        self.sort_into_boxes(cx, level, high, next_row)
    }

    /// The start of vacant room for 2^`class` tuples.
    fn allocate(&mut self, cx: &Cx, class: u32) -> Result<usize> {
        let capacity = 1 << class;
        let (size, alignment) =
            if capacity > NARROW { (large::size(self.rows, capacity), LINE) } else { (self.rows * capacity, 1) };
        if let Some(start) = self.free[class as usize].pop() {
            self.pool[start..start + size].fill(VACANT);
            return Ok(start);
        }
        let start = self.pool.len().next_multiple_of(alignment);
        cx.reserve(&mut self.pool, size.saturating_add(LINE))?;
        cx.stretches(size, 1, |words| self.pool.pad_to(start + words.end, VACANT))?;
        Ok(start)
    }
}
