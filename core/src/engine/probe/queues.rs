//! The paper's queues: for each level, the pairs that no other dominates, by rising x and falling y.
//!
//! Most queues hold one pair, which takes no space beyond the level's *corner*. Others are a sorted block, and the few
//! that outgrow one are a sorted directory of blocks, so that an insertion moves little however long the queue is.

use super::Costs;
use super::blocks::{Block, Pool};
use crate::model::pair::Pair;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::prefetch;
use crate::runtime::sys::Buf;

/// The bytes that a level takes, and a place in a block.
pub const LEVEL_BYTES: usize = size_of::<Queue>() + size_of::<Pair>();
pub const PLACE_BYTES: usize = size_of::<Pair>();

/// This many levels count as near the top.
const NEAR_TOP: usize = 8;
/// One corner in this many is sampled. Those between two samples fill four cache lines.
const SAMPLING: usize = 32;

/// The fields of a block are spelt out, since the tag then fits beside them in eight bytes.
#[derive(Clone, Copy)]
enum Queue {
    Corner,
    Block { start: u32, len: u8, room: u8 },
    Directory(u32),
}

impl From<Block> for Queue {
    fn from(Block { start, len, room }: Block) -> Self {
        Self::Block { start, len, room }
    }
}

/// A block of a directory, which is never empty, and the x of its first pair.
#[derive(Clone, Copy)]
struct Entry {
    first_x: u32,
    block: Block,
}

pub struct Queues<'m> {
    queues: Buf<'m, Queue>,
    /// The least x and the least y of each queue. Both rise with the level.
    corners: Buf<'m, Pair>,
    /// With these, a search of the corners stays in cache for all but its last steps.
    sampled_corners: Buf<'m, Pair>,
    /// Where the last search of those ended.
    last_sample: usize,
    directories: Buf<'m, Buf<'m, Entry>>,
    pool: Pool<'m>,
    /// The pairs in all queues.
    pub live: u64,
    /// Cycles spent so far.
    pub spent: u64,
    step_cost: u64,
    block_pairs: u8,
    cached_levels: usize,
}

impl<'m> Queues<'m> {
    /// The origin alone, with room for so many `levels` above it, and for blocks of so many `places`.
    pub fn new(cx: &Cx<'m, '_>, costs: &Costs, levels: usize, places: usize) -> Result<Self> {
        let (mut queues, mut corners) = (cx.with_capacity(levels + 1)?, cx.with_capacity(levels + 1)?);
        queues.push(Queue::Corner)?;
        corners.push(Pair::ORIGIN)?;
        Ok(Self {
            queues,
            corners,
            sampled_corners: cx.filled(1, Pair::ORIGIN)?,
            last_sample: 0,
            directories: cx.buf(),
            pool: Pool::new(cx, places)?,
            live: 1,
            spent: 0,
            step_cost: costs.step_cost,
            block_pairs: costs.block_pairs,
            cached_levels: costs.cached_levels,
        })
    }

    pub fn directories(&self) -> usize {
        self.directories.len()
    }

    pub fn highest(&self) -> usize {
        self.queues.len() - 1
    }

    /// Whether so many more pairs are likely to fit in the room that it has.
    pub fn has_room_for(&self, levels: usize, pairs: u64) -> bool {
        levels <= self.queues.spare() && pairs + 2 * u64::from(self.block_pairs) <= self.pool.spare() as u64
    }

    /// The pairs of one level.
    pub fn blocks(&self, level: usize) -> impl Iterator<Item = &[Pair]> {
        let (only, entries) = match self.queues[level] {
            Queue::Corner => (&self.corners[level..=level], &[][..]),
            Queue::Block { start, len, room } => (self.pool.pairs(Block { start, len, room }), &[][..]),
            Queue::Directory(index) => (&[][..], &self.directories[index as usize][..]),
        };
        std::iter::once(only).chain(entries.iter().map(|entry| self.pool.pairs(entry.block)))
    }

    /// The highest level with a pair that precedes `pair`. It is most often the highest whose corner does, or is next
    /// to that or to `hint`.
    #[inline(always)]
    pub fn level_before(&mut self, pair: Pair, hint: usize) -> usize {
        let top = self.highest_corner_before(pair);
        // The answer lies in `low..=high`. A guess that wraps round is outside that, and is passed over.
        let (mut low, mut high) = (0, top);
        for guess in [top, top.wrapping_sub(1), hint, hint + 1, hint.wrapping_sub(1), top.wrapping_sub(NEAR_TOP)] {
            if low == high {
                return low;
            } else if low < guess && guess <= high {
                (low, high) = if self.reaches(guess, pair) { (guess, high) } else { (low, guess - 1) };
            }
        }
        while low < high {
            let middle = (low + high).div_ceil(2);
            (low, high) = if self.reaches(middle, pair) { (middle, high) } else { (low, middle - 1) };
        }
        low
    }

    #[inline(always)]
    fn highest_corner_before(&mut self, pair: Pair) -> usize {
        let top = self.highest();
        if self.corners[top].precedes(pair) {
            return top;
        }
        let mut from = top.saturating_sub(NEAR_TOP);
        if !self.corners[from].precedes(pair) {
            self.spent += self.step_cost * u64::from(top.ilog2());
            if top < self.cached_levels {
                return self.corners.partition_point(|corner| corner.precedes(pair)) - 1;
            }
            from = SAMPLING * self.last_sample_before(pair);
            // The queue that is wanted next is one of these, and as likely as their corners to be out of the cache.
            (0..SAMPLING).step_by(8).for_each(|offset| prefetch(&self.queues, from + offset));
        }
        let between = &self.corners[from + 1..top.min(from + SAMPLING)];
        from + between.iter().filter(|corner| corner.precedes(pair)).count()
    }

    /// The last sampled corner that precedes `pair`. Where the input is smooth, it is the same as last time.
    #[inline(always)]
    fn last_sample_before(&mut self, pair: Pair) -> usize {
        let is_same = match self.sampled_corners[self.last_sample..] {
            [sample, next, ..] => sample.precedes(pair) & !next.precedes(pair),
            _ => false,
        };
        if !is_same {
            self.last_sample = self.sampled_corners.partition_point(|corner| corner.precedes(pair)) - 1;
        }
        self.last_sample
    }

    /// Whether a pair of this level precedes `pair`, given that its corner does.
    #[inline(always)]
    fn reaches(&mut self, level: usize, pair: Pair) -> bool {
        self.spent += self.step_cost;
        let block = match self.queues[level] {
            Queue::Corner => return true,
            Queue::Block { start, len, room } => Block { start, len, room },
            Queue::Directory(index) => {
                let entry = self.find_entry(index as usize, pair.x);
                self.directories[index as usize][entry].block
            }
        };
        // The corner's x is the first pair's, so some pair lies to the left. The last of those has the least y.
        let left = self.count_left(block, pair.x);
        self.pool.pairs(block)[left - 1].y < pair.y
    }

    /// The last block of a directory that starts left of `x`, or else the first.
    #[inline(always)]
    fn find_entry(&mut self, directory: usize, x: u32) -> usize {
        let entries = &self.directories[directory][..];
        // A long queue most often grows at one of its ends.
        if entries.get(1).is_none_or(|second| x <= second.first_x) {
            return 0;
        } else if entries[entries.len() - 1].first_x < x {
            return entries.len() - 1;
        }
        self.spent += self.step_cost * u64::from(entries.len().ilog2());
        entries.partition_point(|entry| entry.first_x < x) - 1
    }

    /// How many pairs of a block lie left of `x`.
    #[inline(always)]
    fn count_left(&mut self, block: Block, x: u32) -> usize {
        let pairs = self.pool.pairs(block);
        if x <= pairs[0].x {
            return 0;
        } else if pairs[pairs.len() - 1].x < x {
            return pairs.len();
        }
        self.spent += self.step_cost * u64::from(block.len.ilog2());
        pairs.partition_point(|pair| pair.x < x)
    }

    /// The paper's Insert-Inv. Returns false if the pair is dominated.
    #[inline(always)]
    pub fn insert(&mut self, cx: &Cx<'m, '_>, pair: Pair, level: usize) -> Result<bool> {
        self.spent += 2 * self.step_cost;
        if level > self.highest() {
            self.queues.push(Queue::Corner)?;
            self.corners.push(pair)?;
            self.live += 1;
        } else if self.insert_at(cx, pair, level)? {
            let corner = &mut self.corners[level];
            *corner = Pair { x: corner.x.min(pair.x), y: corner.y.min(pair.y) };
        } else {
            return Ok(false);
        }
        if level.is_multiple_of(SAMPLING) {
            self.sampled_corners.pad_to(level / SAMPLING + 1, pair)?;
            self.sampled_corners[level / SAMPLING] = self.corners[level];
        }
        Ok(true)
    }

    /// Inserts into a queue that exists. Its corner is left to the caller.
    #[inline(always)]
    fn insert_at(&mut self, cx: &Cx<'m, '_>, pair: Pair, level: usize) -> Result<bool> {
        let mut block = match self.queues[level] {
            Queue::Corner if self.corners[level].dominates(pair) => return Ok(false),
            Queue::Corner if pair.dominates(self.corners[level]) => return Ok(true),
            Queue::Corner => {
                let mut block = self.pool.take(2)?;
                self.pool.splice(&mut block, 0, 0, self.corners[level]);
                block
            }
            Queue::Block { start, len, room } => Block { start, len, room },
            Queue::Directory(index) => return self.insert_in_directory(index as usize, pair),
        };
        if block.len == self.block_pairs {
            let entry = Entry { first_x: self.corners[level].x, block };
            self.directories.push(cx.filled(1, entry)?)?;
            self.queues[level] = Queue::Directory(self.directories.len() as u32 - 1);
            return self.insert_in_directory(self.directories.len() - 1, pair);
        }
        if block.len == block.room {
            let mut larger = self.pool.take(2 * block.room)?;
            self.pool.move_tail(&mut block, 0, &mut larger);
            self.pool.give_back(block);
            block = larger;
        }
        let is_new = self.insert_in_block(&mut block, pair);
        self.queues[level] = block.into();
        Ok(is_new)
    }

    /// Inserts into a block that is not full, and removes the pairs there that the new one dominates.
    #[inline(always)]
    fn insert_in_block(&mut self, block: &mut Block, pair: Pair) -> bool {
        let at = self.count_left(*block, pair.x);
        let pairs = self.pool.pairs(*block);
        // Only the pair on its left, or one in its own row, can dominate it.
        if pairs[at.saturating_sub(1)..pairs.len().min(at + 1)].iter().any(|other| other.dominates(pair)) {
            return false;
        }
        let removed = pairs[at..].iter().take_while(|other| other.y >= pair.y).count();
        self.spent += (pairs.len() - at - removed) as u64 / 8;
        self.live = self.live + 1 - removed as u64;
        self.pool.splice(block, at, removed, pair);
        true
    }

    #[inline(never)]
    fn insert_in_directory(&mut self, directory: usize, pair: Pair) -> Result<bool> {
        // A block that starts in the pair's own row is the one to take it.
        let mut index = self.find_entry(directory, pair.x + 1);
        if self.directories[directory][index].block.len == self.block_pairs {
            self.split(directory, index)?;
            index += usize::from(self.directories[directory][index + 1].first_x <= pair.x);
        }
        let mut block = self.directories[directory][index].block;
        // An earlier block cannot dominate it: if there is one, this block's first pair is no later in x, and lower.
        if !self.insert_in_block(&mut block, pair) {
            return Ok(false);
        }
        let pairs = self.pool.pairs(block);
        let is_last_of_block = pairs[pairs.len() - 1] == pair;
        self.directories[directory][index] = Entry { first_x: pairs[0].x, block };
        if is_last_of_block {
            self.remove_dominated(directory, index + 1, pair.y);
        }
        Ok(true)
    }

    /// Gives half of a full block to a new one after it.
    fn split(&mut self, directory: usize, index: usize) -> Result<()> {
        let mut block = self.pool.take(self.block_pairs)?;
        let entries = &mut self.directories[directory];
        self.pool.move_tail(&mut entries[index].block, self.block_pairs / 2, &mut block);
        entries.push(Entry { first_x: self.pool.pairs(block)[0].x, block })?;
        entries[index + 1..].rotate_right(1);
        self.spent += (entries.len() - index) as u64 / 4;
        Ok(())
    }

    /// Removes the pairs whose y is at least `y` from the blocks that start at `first`.
    fn remove_dominated(&mut self, directory: usize, first: usize, y: u32) {
        let entries = &mut self.directories[directory];
        let mut kept_from = first;
        while let Some(entry) = entries.get_mut(kept_from) {
            let pairs = self.pool.pairs(entry.block);
            let removed = pairs.iter().take_while(|pair| pair.y >= y).count();
            self.live -= removed as u64;
            if removed < pairs.len() {
                entry.first_x = pairs[removed].x;
                if removed > 0 {
                    self.pool.remove_first(&mut entry.block, removed);
                }
                break;
            }
            self.pool.give_back(entry.block);
            kept_from += 1;
        }
        if kept_from > first {
            entries.copy_within(kept_from.., first);
            entries.truncate(entries.len() - (kept_from - first));
            self.spent += (entries.len() - first) as u64 / 4;
        }
    }
}
