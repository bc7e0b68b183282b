//! The undominated tuples of every level, laid out for scanning with vectors.
//!
//! A level's *front* is a list of blocks. A block has a row for each coordinate and a lane for each tuple, and a last
//! row with the tuples' labels. There can be a million fronts of one tuple or fifty of a million, so blocks come in
//! several widths, and all fronts share one pool of words.
//!
//! Positions are below 2^31, so the top bit of a difference says which is less. The compiler turns that into vectors on
//! any CPU.

use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::dispatch;
use crate::runtime::sys::Buf;

const TOP_BIT: u32 = 1 << 31;
/// Fills the lanes that hold no tuple. It is past every position.
const VACANT: u32 = TOP_BIT;
/// A small front has one block, which doubles up to `NARROW` lanes. A larger one has blocks of `WIDE` lanes.
const NARROW: usize = 8;
const WIDE: usize = 64;

#[derive(Clone, Copy)]
struct Front {
    /// Its first word in the pool.
    start: usize,
    len: u32,
    /// It has room for 2^`class` tuples.
    class: u32,
}

impl Front {
    #[inline(always)]
    fn width(self) -> usize {
        WIDE.min(1 << self.class)
    }
}

pub struct Fronts<'m> {
    /// The number of coordinates, and one for the label.
    rows: usize,
    levels: Buf<'m, Front>,
    pool: Buf<'m, u32>,
    /// Room that fronts have outgrown, by class.
    free: [Buf<'m, usize>; 32],
}

impl<'m> Fronts<'m> {
    pub fn new(cx: &Cx<'m, '_>, coordinates: usize) -> Self {
        Self { rows: coordinates + 1, levels: cx.buf(), pool: cx.buf(), free: std::array::from_fn(|_| cx.buf()) }
    }

    /// Makes room for so many levels of few tuples, so that similar members never have their pool copied.
    pub fn reserve_levels(&mut self, count: usize) -> Result<()> {
        self.levels.reserve(count)?;
        self.pool.reserve(count.saturating_mul(2 * self.rows))
    }

    /// The lowest level that has no tuple.
    pub fn height(&self) -> usize {
        self.levels.len()
    }

    /// The number of tuples of a level.
    pub fn len(&self, level: usize) -> usize {
        self.levels.get(level).map_or(0, |front| front.len as usize)
    }

    /// About what a scan of a level costs, in cycles.
    pub fn scan_cost(&self, level: usize) -> usize {
        self.rows * (4 + self.len(level) / 16)
    }

    #[inline(always)]
    pub fn coordinate(&self, level: usize, index: usize, row: usize) -> u32 {
        let front = self.levels[level];
        self.pool[self.first_word(front, index) + row * front.width()]
    }

    #[inline(always)]
    pub fn tuple(&self, level: usize, index: usize) -> impl Iterator<Item = u32> {
        (0..self.rows - 1).map(move |row| self.coordinate(level, index, row))
    }

    #[inline(always)]
    pub fn label(&self, level: usize, index: usize) -> u32 {
        self.coordinate(level, index, self.rows - 1)
    }

    /// A tuple of this level whose every coordinate is less than that of `bound`.
    #[inline(always)]
    pub fn find_before(&self, cx: &Cx, level: usize, bound: &[u32]) -> Option<usize> {
        let front = *self.levels.get(level)?;
        let words = self.words(front);
        match front.width() {
            1 => find_before::<1>(words, bound),
            2 => find_before::<2>(words, bound),
            4 => find_before::<4>(words, bound),
            NARROW => find_before::<NARROW>(words, bound),
            _ => dispatch!(cx.isa, _simd => find_before::<WIDE>(words, bound)),
        }
    }

    /// Adds a tuple to a level up to `height`, and removes those that it dominates.
    pub fn insert(&mut self, cx: &Cx, level: usize, tuple: &[u32], label: u32) -> Result<()> {
        debug_assert!(tuple.len() + 1 == self.rows && tuple.iter().all(|&position| position < VACANT));
        if level == self.height() {
            let start = self.allocate(cx, 0)?;
            self.levels.push(Front { start, len: 0, class: 0 })?;
        }
        // From the end, so that the tuple which fills a gap has been tested already.
        let mut untested = self.len(level);
        while let Some(index) = self.last_dominated(cx, level, untested, tuple) {
            self.remove(level, index);
            untested = index;
            cx.tick(8 * self.rows)?;
        }
        if self.len(level) == 1 << self.levels[level].class {
            self.grow(cx, level)?;
        }
        let front = self.levels[level];
        let first = self.first_word(front, front.len as usize);
        for (row, &word) in tuple.iter().chain([&label]).enumerate() {
            self.pool[first + row * front.width()] = word;
        }
        self.levels[level].len += 1;
        Ok(())
    }

    /// Moves the last tuple of a level into the place of another.
    pub fn remove(&mut self, level: usize, index: usize) {
        self.levels[level].len -= 1;
        let front = self.levels[level];
        let (gap, last) = (self.first_word(front, index), self.first_word(front, front.len as usize));
        for offset in (0..self.rows).map(|row| row * front.width()) {
            self.pool[gap + offset] = self.pool[last + offset];
            self.pool[last + offset] = VACANT;
        }
    }

    /// The last of a level's first `count` tuples that `tuple` dominates. It dominates none after those.
    #[inline(always)]
    fn last_dominated(&self, cx: &Cx, level: usize, count: usize, tuple: &[u32]) -> Option<usize> {
        let front = Front { len: count as u32, ..self.levels[level] };
        let words = self.words(front);
        match front.width() {
            1 => last_dominated::<1>(words, tuple),
            2 => last_dominated::<2>(words, tuple),
            4 => last_dominated::<4>(words, tuple),
            NARROW => last_dominated::<NARROW>(words, tuple),
            _ => dispatch!(cx.isa, _simd => last_dominated::<WIDE>(words, tuple)),
        }
    }

    #[inline(always)]
    fn first_word(&self, front: Front, index: usize) -> usize {
        front.start + index / WIDE * WIDE * self.rows + index % WIDE
    }

    /// The blocks that hold tuples.
    #[inline(always)]
    fn words(&self, front: Front) -> &[u32] {
        let lanes = (front.len as usize + front.width() - 1) & !(front.width() - 1);
        &self.pool[front.start..][..lanes * self.rows]
    }

    #[cold]
    fn grow(&mut self, cx: &Cx, level: usize) -> Result<()> {
        let old = self.levels[level];
        let class = if old.width() == NARROW { WIDE.ilog2() } else { old.class + 1 };
        let new = Front { start: self.allocate(cx, class)?, len: old.len, class };
        for index in 0..old.len as usize {
            let (from, to) = (self.first_word(old, index), self.first_word(new, index));
            for row in 0..self.rows {
                self.pool[to + row * new.width()] = self.pool[from + row * old.width()];
            }
            cx.tick(2 * self.rows)?;
        }
        self.levels[level] = new;
        self.free[old.class as usize].push(old.start)
    }

    /// The start of vacant room for 2^`class` tuples.
    fn allocate(&mut self, cx: &Cx, class: u32) -> Result<usize> {
        let size = self.rows.saturating_mul(1 << class);
        if let Some(start) = self.free[class as usize].pop() {
            self.pool[start..start + size].fill(VACANT);
            return Ok(start);
        }
        // Wide blocks start on a cache line.
        let start = self.pool.len().next_multiple_of(if 1 << class >= WIDE { 16 } else { 1 });
        reserve(cx, &mut self.pool, size.saturating_add(16))?;
        cx.stretches(size, 1, |words| self.pool.pad_to(start + words.end, VACANT))?;
        Ok(start)
    }
}

/// `Buf::reserve` for a buffer that can grow to gigabytes: the call can be stopped while it is copied.
#[inline(always)]
pub fn reserve<'m, T: Copy>(cx: &Cx, buffer: &mut Buf<'m, T>, more: usize) -> Result<()> {
    /// A buffer of up to this many elements is copied in a few milliseconds.
    const SMALL: usize = 1 << 21;
    if buffer.len() <= SMALL || more <= buffer.spare() {
        return buffer.reserve(more);
    }
    let old = buffer.take();
    buffer.reserve(old.len().saturating_add(more.max(old.len() / 2)))?;
    cx.stretches(old.len(), 4, |range| buffer.extend_from_slice(&old[range]))
}

#[inline(always)]
fn find_before<const WIDTH: usize>(words: &[u32], bound: &[u32]) -> Option<usize> {
    let mut rows = words.as_chunks::<WIDTH>().0;
    let mut first = 0;
    while let Some((block, rest)) = rows.split_at_checked(bound.len() + 1) {
        let mut before = [TOP_BIT; WIDTH];
        for (row, &limit) in block.iter().zip(bound) {
            for lane in 0..WIDTH {
                before[lane] &= row[lane].wrapping_sub(limit);
            }
        }
        if before.iter().fold(0, |any, lane| any | lane) != 0 {
            return Some(first + last_lane(&before));
        }
        rows = rest;
        first += WIDTH;
    }
    None
}

#[inline(always)]
fn last_dominated<const WIDTH: usize>(words: &[u32], tuple: &[u32]) -> Option<usize> {
    let mut rows = words.as_chunks::<WIDTH>().0;
    while let Some(start) = rows.len().checked_sub(tuple.len() + 1) {
        let (rest, block) = rows.split_at(start);
        // A vacant lane starts with its top bit set, as if it had a lesser coordinate.
        let mut spared = block[0];
        for (row, &position) in block.iter().zip(tuple) {
            for lane in 0..WIDTH {
                spared[lane] |= row[lane].wrapping_sub(position);
            }
        }
        if spared.iter().fold(TOP_BIT, |all, lane| all & lane) == 0 {
            return Some(start / block.len() * WIDTH + last_lane(&spared.map(|lane| !lane)));
        }
        rows = rest;
    }
    None
}

/// The last lane whose top bit is set.
#[inline(always)]
fn last_lane<const WIDTH: usize>(lanes: &[u32; WIDTH]) -> usize {
    let mut last = 0;
    for (lane, &word) in lanes.iter().enumerate() {
        last = last.max(lane as u32 * (word >> 31));
    }
    last as usize
}
